//! Measures how the cost of a build grows with the size of a large program.

use anyhow::{Result, ensure};
use gic_harness::{LARGE_PROGRAMS, Large, execute};
use std::fs;
use std::path::Path;
use std::process::Command;

pub struct Growth {
    pub program: &'static Large,
    /// CPU seconds and megabytes of a build to Wasm, at a tenth of the full size and at all of it.
    pub costs: [(f64, u64); 2],
}

pub fn measure(gic: &Path, runs: u32) -> Result<Vec<Growth>> {
    let folder = tempfile::tempdir()?;
    let gic = |arguments: &[&str]| {
        let mut command = Command::new(gic);
        let outcome =
            execute(command.args(arguments).current_dir(&folder).env("GIC_CACHE_DIR", "cache"), b"");
        ensure!(outcome.code == 0, "`gic {}` failed; {outcome}", arguments.join(" "));
        Ok(outcome)
    };
    let cost = |program: &Large, size: usize| {
        let mut best = (f64::INFINITY, u64::MAX);
        for run in 0..runs {
            // A new name keeps the cache from answering for any pass.
            let source = program.source(size).replace("zero", &format!("zero{run}"));
            fs::write(folder.path().join("Main.hs"), source)?;
            let built = gic(&["Main.hs"])?;
            best = (best.0.min(built.cpu.as_secs_f64()), best.1.min(built.megabytes));
        }
        ensure!(gic(&["run", "Main.wasm"])?.text() == program.output(size), "{} is wrong", program.name);
        Ok(best)
    };
    let growth = |program: &'static Large| {
        eprintln!("{}", program.name);
        // This compiles the library modules that it imports.
        cost(program, 4)?;
        Ok(Growth { program, costs: [cost(program, program.size / 10)?, cost(program, program.size)?] })
    };
    LARGE_PROGRAMS.iter().map(growth).collect()
}
