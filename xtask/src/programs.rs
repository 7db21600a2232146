//! Times the programs in tests/bench: beside `ghc -O2`, and with each technique.

use anyhow::{Result, anyhow, ensure};
use gic_harness::{Case, Engine, Way};
use std::iter;
use std::process::Command;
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

pub struct Measurement {
    pub seconds: f64,
    pub megabytes: u64,
    pub kilobytes: u64,
}

pub struct Row {
    pub name: String,
    /// In the order of `ENGINES`.
    pub measurements: Vec<Measurement>,
}

impl Row {
    pub fn ratio(&self, engine: usize) -> f64 {
        self.measurements[engine].seconds / self.measurements[0].seconds
    }
}

pub struct TechniqueRow {
    pub name: String,
    /// Time and size, over those without the technique, in the order of `TECHNIQUES`. Nothing where one
    /// refuses the program.
    pub ratios: Vec<Option<[f64; 2]>>,
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = values.map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

pub fn mean_ratio(rows: &[Row], engine: usize) -> f64 {
    geometric_mean(rows.iter().map(|row| row.ratio(engine)))
}

pub fn beside_ghc(gic: &dyn Fn() -> Command, case: &Case, runs: u32) -> Result<Row> {
    let contenders =
        ENGINES.iter().map(|&(engine, _)| build(gic, case, engine, &[])).collect::<Result<_>>()?;
    let measurements = race(gic, case, contenders, runs)?.into_iter().flatten().collect();
    Ok(Row { name: case.title().to_owned(), measurements })
}

pub fn with_techniques(gic: &dyn Fn() -> Command, case: &Case, runs: u32) -> Result<TechniqueRow> {
    let techniques = TECHNIQUES.iter().map(|&(flag, _)| build(gic, case, Engine::Wasmtime, &[flag]));
    let contenders =
        iter::once(build(gic, case, Engine::Wasmtime, &[])).chain(techniques).collect::<Result<_>>()?;
    let bests = race(gic, case, contenders, runs)?;
    let ratios = |own: &Option<Measurement>| {
        let (usual, own) = (bests[0].as_ref()?, own.as_ref()?);
        Some([own.seconds / usual.seconds, own.kilobytes as f64 / usual.kilobytes as f64])
    };
    Ok(TechniqueRow { name: case.title().to_owned(), ratios: bests[1..].iter().map(ratios).collect() })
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
    let best = Measurement { seconds: f64::INFINITY, megabytes: u64::MAX, kilobytes };
    Ok(Some(Contender { way, folder, best }))
}

fn race(
    gic: &dyn Fn() -> Command,
    case: &Case,
    mut contenders: Vec<Option<Contender>>,
    runs: u32,
) -> Result<Vec<Option<Measurement>>> {
    eprintln!("{}", case.name);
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
    Ok(contenders.into_iter().map(|contender| contender.map(|it| it.best)).collect())
}
