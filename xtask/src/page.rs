//! Writes the measurements as Markdown.

use crate::bench::{ENGINES, Row, TECHNIQUES, geometric_mean};
use crate::builds::Builds;
use crate::large::Growth;
use crate::tools::output;
use anyhow::Result;
use std::{fs, iter, thread};

/// The first column is text, and the others are numbers.
fn table(rows: Vec<Vec<String>>) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).skip(1).map(|(cell, &width)| format!(" {cell:>width$} |"));
        format!("| {:1$} |", row[0], widths[0]) + &cells.collect::<String>() + "\n"
    };
    let rule: String = widths[1..].iter().map(|&width| format!("{}:|", "-".repeat(width + 1))).collect();
    format!(
        "{}|{}|{rule}\n{}",
        line(&rows[0]),
        "-".repeat(widths[0] + 2),
        rows[1..].iter().map(line).collect::<String>()
    )
}

fn by_engine(first: &str, cell: impl Fn(usize) -> String) -> Vec<String> {
    iter::once(first.to_owned()).chain((0..ENGINES.len()).map(cell)).collect()
}

fn program_table(rows: &[Row], cell: impl Fn(&Row, usize) -> String, last: Option<Vec<String>>) -> String {
    let header = by_engine("Program", |engine| ENGINES[engine].1.into());
    let body = rows.iter().map(|row| by_engine(&row.name, |engine| cell(row, engine)));
    table(iter::once(header).chain(body).chain(last).collect())
}

pub fn speed_table(rows: &[Row]) -> String {
    let cell = |row: &Row, engine| match engine {
        0 => format!("{:.2} s", row.measurements[0].seconds),
        _ => format!("{:.2}", row.ratio(engine)),
    };
    let mean =
        |engine| if engine == 0 { String::new() } else { format!("**{:.2}**", geometric_mean(rows, engine)) };
    program_table(rows, cell, Some(by_engine("**Geometric mean**", mean)))
}

pub fn technique_table(rows: &[Row]) -> String {
    let ratios = |row: &Row, at: usize| {
        let (usual, own) = (&row.measurements[1], row.techniques[at].as_ref()?);
        Some([own.seconds / usual.seconds, own.kilobytes as f64 / usual.kilobytes as f64])
    };
    let line = |first: &str, cell: &dyn Fn(usize) -> String| {
        iter::once(first.to_owned()).chain((0..TECHNIQUES.len()).map(cell)).collect()
    };
    let pair = |[time, size]: [f64; 2]| format!("{time:.2} / {size:.2}");
    let mean = |at| {
        let all: Vec<_> = rows.iter().filter_map(|row| ratios(row, at)).collect();
        let mean = |part: usize| (all.iter().map(|it| it[part].ln()).sum::<f64>() / all.len() as f64).exp();
        format!("**{}**", pair([0, 1].map(mean)))
    };
    let body = rows.iter().map(|row| line(&row.name, &|at| ratios(row, at).map_or("refused".into(), pair)));
    table(
        iter::once(line("Program", &|at| TECHNIQUES[at].1.into()))
            .chain(body)
            .chain([line("**Geometric mean**", &mean)])
            .collect(),
    )
}

pub fn build_table(builds: &Builds) -> String {
    let header = ["Build", "gic", "GHC", "Ratio"].map(String::from).to_vec();
    let body = builds.rows.iter().map(|(name, gic, ghc)| {
        vec![name.clone(), format!("{gic:.2} s"), format!("{ghc:.2} s"), format!("{:.2}", gic / ghc)]
    });
    let scaling = builds.scaling;
    table(iter::once(header).chain(body).collect())
        + &format!("\nTen times the modules take {scaling:.1} times as long to build.\n")
}

pub fn growth_table(rows: &[Growth]) -> String {
    let header = ["Program", "Size", "Time", "Growth", "Memory", "Growth"].map(String::from).to_vec();
    let body = rows.iter().map(|Growth { program, costs: [small, full] }| {
        let (time, memory) = (full.0 / small.0, full.1 as f64 / small.1 as f64);
        let costs = [
            format!("{:.2} s", full.0),
            format!("{time:.1}"),
            format!("{} MB", full.1),
            format!("{memory:.1}"),
        ];
        [program.name.to_owned(), program.size.to_string()].into_iter().chain(costs).collect()
    });
    table(iter::once(header).chain(body).collect())
}

pub fn write(rows: &[Row], builds: &Builds, growth: &[Vec<Growth>; 2], runs: u32) -> Result<String> {
    let (speed, techniques) = (speed_table(rows), technique_table(rows));
    let memory = program_table(rows, |row, engine| row.measurements[engine].megabytes.to_string(), None);
    let sizes = program_table(rows, |row, engine| row.measurements[engine].kilobytes.to_string(), None);
    let (build_times, [wasm_growth, native_growth]) =
        (build_table(builds), growth.each_ref().map(|rows| growth_table(rows)));
    let total = |engine: usize| rows.iter().map(|row| row.measurements[engine].build_seconds).sum::<f64>();
    let (ghc_total, wasm_total, hello) = (total(0), total(1), builds.hello_bytes as f64 / 1000.0);
    let information = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = information.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let processor = model.map_or(std::env::consts::ARCH, |(_, name)| name);
    let (cores, system) = (thread::available_parallelism()?, std::env::consts::OS);
    let (ghc, cc) = (output("ghc --numeric-version")?, output("cc --version")?);
    let cc = cc.lines().next().unwrap_or_default();
    Ok(format!(
        "\
# Performance

`cargo xtask bench` measures everything here, and writes this page.

## Speed

The CPU time of each program in `tests/bench`, divided by that of `ghc -O2`. Less is faster.

![The ratios of the table below](performance.svg)

{speed}
## Memory

Peak resident memory, in MB. The Wasm figures include the engine.

{memory}
## Size

Hello world is {hello:.1} KB of Wasm at `-O2`. The benchmarks, in KB:

{sizes}
## Techniques

The CPU time and the size of Wasm with each of the [techniques](techniques.md), divided by those without it.

{techniques}
## Build time

Elapsed time to build for Wasm at `-O1`, with the library in the cache unless the row says otherwise.
GHC builds hello world with `-O2`, and the generated projects with `--make -O1`.

{build_times}
Building all the benchmarks for Wasm at `-O2` takes {wasm_total:.1} s, from an empty cache. GHC takes {ghc_total:.1} s.

## Large programs

The CPU time and peak memory of a build at `-O1`. Growth is each divided by that for a tenth of the size. For Wasm:

{wasm_growth}
For the native target, with the C compiler. It optimizes only [the smaller definitions](architecture.md#large-definitions),
so growth is uneven.

{native_growth}
## Method

- The machine has {cores} cores ({processor}) and runs {system}. The tools are GHC {ghc} and {cc}.
- Programs are built with `-O2`. Wasm runs in `gic run`, which caches wasmtime's machine code.
- A figure is the best of {runs} runs, in which the ways take turns, but one of over 5 s is not repeated.
  Every run's output is checked. GHC's builds of the projects, and the builds of the benchmarks, are timed once.
- `cargo xtask bench NAME` measures only the programs with `NAME` in their names. The names `builds`
  and `large` select the last two sections. `cargo bench -p gic-harness` times the compiler's own stages.
"
    ))
}
