//! Times the programs in tests/bench beside `ghc -O2`.

use crate::tools::{self, C_COMPILER, GHC, GHC_MTL, LIBGC};
use crate::{builds, chart, large, page};
use anyhow::{Result, anyhow, ensure};
use gic_harness::{Case, Engine, Way, repository};
use std::path::{self, PathBuf};
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

/// GHC comes first: the others are measured against it.
pub const ENGINES: [(Engine, &str); 4] = [
    (Engine::Ghc, "GHC"),
    (Engine::Wasmtime, "Wasm"),
    (Engine::Copying, "Native, copying"),
    (Engine::Boehm, "Native, Boehm"),
];

/// Each is measured on Wasm, with its heading.
pub const TECHNIQUES: [(&str, &str); 5] = [
    ("--defunc=typed", "Typed"),
    ("--defunc=specialized", "Specialized"),
    ("--classes=concretized", "Concretized"),
    ("--dispatch=pointers", "Pointers"),
    ("--full-laziness", "Full laziness"),
];

#[derive(clap::Args)]
pub struct Options {
    /// Measure only the programs with this in their names, or only the `builds` or the `large` programs, and write no page
    filter: Option<String>,
    /// Measure this gic, and build none
    #[arg(long, value_name = "FILE")]
    gic: Option<PathBuf>,
    /// How often to repeat each measurement. The best counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

pub struct Measurement {
    pub seconds: f64,
    pub megabytes: u64,
    pub build_seconds: f64,
    pub kilobytes: u64,
}

pub struct Row {
    pub name: String,
    /// In the order of `ENGINES`.
    pub measurements: Vec<Measurement>,
    /// In the order of `TECHNIQUES`. Nothing where one refuses the program.
    pub techniques: Vec<Option<Measurement>>,
}

impl Row {
    pub fn ratio(&self, engine: usize) -> f64 {
        self.measurements[engine].seconds / self.measurements[0].seconds
    }
}

pub fn geometric_mean(rows: &[Row], engine: usize) -> f64 {
    (rows.iter().map(|row| row.ratio(engine).ln()).sum::<f64>() / rows.len() as f64).exp()
}

pub fn run(Options { filter, gic, runs }: &Options) -> Result<()> {
    tools::provide(&[C_COMPILER, LIBGC, GHC, GHC_MTL])?;
    let binary = match gic {
        Some(binary) => path::absolute(binary)?,
        None => {
            tools::run(&mut tools::command("cargo build --release"))?;
            repository().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join("release/gic")
        }
    };
    let cache = tempfile::tempdir()?;
    let gic = || {
        let mut command = Command::new(&binary);
        command.env("GIC_CACHE_DIR", cache.path());
        command
    };
    let wanted = |name: &str| filter.as_ref().is_none_or(|filter| name.contains(filter));
    let cases: Vec<_> = Case::find("tests/bench").into_iter().filter(|case| wanted(&case.name)).collect();
    ensure!(!cases.is_empty() || wanted("builds") || wanted("large"), "no benchmark has such a name");
    let mut rows = Vec::new();
    for case in cases {
        eprintln!("{}", case.name);
        rows.push(measure(&gic, &case, *runs)?);
    }
    if !rows.is_empty() {
        println!("{}\n{}", page::speed_table(&rows), page::technique_table(&rows));
    }
    let builds = wanted("builds").then(|| builds::measure(&binary, *runs)).transpose()?;
    builds.iter().for_each(|builds| println!("{}", page::build_table(builds)));
    let growth = wanted("large").then(|| large::measure(&binary, *runs)).transpose()?;
    growth.iter().flatten().for_each(|growth| println!("{}", page::growth_table(growth)));
    if let (None, Some(builds), Some(growth)) = (filter, builds, growth) {
        fs::write(repository().join("docs/performance.svg"), chart::draw(&rows))?;
        fs::write(repository().join("docs/performance.md"), page::write(&rows, &builds, &growth, *runs)?)?;
    }
    Ok(())
}

/// In seconds. Some techniques make some programs take minutes.
pub const LONGEST_REPEATED: f64 = 5.0;

/// A built program, and its best figures so far.
struct Contender {
    way: Way,
    folder: TempDir,
    best: Measurement,
}

/// Nothing if a technique cannot transform the program.
fn build(
    gic: &dyn Fn() -> Command,
    case: &Case,
    engine: Engine,
    flags: &[&str],
) -> Result<Option<Contender>> {
    let (way, folder) = (Way::new(engine, 2), tempfile::tempdir()?);
    let built = way.build(gic, case, folder.path(), flags);
    if built.stderr.contains("error[endless-cloning]") {
        return Ok(None);
    }
    ensure!(built.code == 0, "{} did not compile for {way} {flags:?}; {built}", case.name);
    let kilobytes = way.program(folder.path()).metadata()?.len().div_ceil(1000);
    let best = Measurement {
        seconds: f64::INFINITY,
        megabytes: u64::MAX,
        build_seconds: built.elapsed.as_secs_f64(),
        kilobytes,
    };
    Ok(Some(Contender { way, folder, best }))
}

fn measure(gic: &dyn Fn() -> Command, case: &Case, runs: u32) -> Result<Row> {
    let engines = ENGINES.iter().map(|&(engine, _)| build(gic, case, engine, &[]));
    let techniques = TECHNIQUES.iter().map(|&(flag, _)| build(gic, case, Engine::Wasmtime, &[flag]));
    let mut contenders = engines.chain(techniques).collect::<Result<Vec<_>>>()?;
    // They take turns, so that a change in the machine's speed reaches them all.
    for _ in 0..runs {
        for Contender { way, folder, best } in contenders.iter_mut().flatten() {
            if best.seconds.is_finite() && best.seconds > LONGEST_REPEATED {
                continue;
            }
            let ran = way
                .run(gic, case, folder.path())
                .map_err(|fault| anyhow!("{} on {way}: {fault}", case.name))?;
            best.seconds = best.seconds.min(ran.cpu.as_secs_f64());
            best.megabytes = best.megabytes.min(ran.megabytes);
        }
    }
    let mut bests = contenders.into_iter().map(|contender| contender.map(|it| it.best));
    let measurements = bests.by_ref().take(ENGINES.len()).flatten().collect();
    Ok(Row { name: case.title().to_owned(), measurements, techniques: bests.collect() })
}
