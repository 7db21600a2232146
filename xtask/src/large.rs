//! Measures how the cost of a build grows with the size of a large program.

use crate::bench::LONGEST_REPEATED;
use anyhow::{Result, ensure};
use gic_harness::{LARGE_PROGRAMS, Large, execute};
use std::fs;
use std::path::Path;
use std::process::Command;

pub struct Growth {
    pub program: &'static Large,
    /// CPU seconds and megabytes of a build, at a tenth of the full size and at all of it.
    pub costs: [(f64, u64); 2],
}

/// For Wasm, and then for the native target.
pub fn measure(gic: &Path, runs: u32) -> Result<[Vec<Growth>; 2]> {
    Ok([measure_for("wasm32", gic, runs)?, measure_for("native", gic, runs)?])
}

fn measure_for(target: &str, gic: &Path, runs: u32) -> Result<Vec<Growth>> {
    let folder = tempfile::tempdir()?;
    let run = |program: &Path, arguments: &[&str]| {
        let mut command = Command::new(program);
        let outcome =
            execute(command.args(arguments).current_dir(&folder).env("GIC_CACHE_DIR", "cache"), b"");
        ensure!(outcome.code == 0, "`{} {}` failed; {outcome}", program.display(), arguments.join(" "));
        Ok(outcome)
    };
    let cost = |program: &Large, size: usize| {
        let mut best = (f64::INFINITY, u64::MAX);
        for round in 0..runs {
            // A new name keeps the cache from answering for any pass.
            let source = program.source(size).replace("zero", &format!("zero{round}"));
            fs::write(folder.path().join("Main.hs"), source)?;
            let built = run(gic, &["Main.hs", "--target", target])?;
            best = (best.0.min(built.cpu.as_secs_f64()), best.1.min(built.megabytes));
            if best.0 > LONGEST_REPEATED {
                break;
            }
        }
        let ran = match target {
            "native" => run(&folder.path().join("Main"), &[])?,
            _ => run(gic, &["run", "Main.wasm"])?,
        };
        ensure!(ran.text() == program.output(size), "{} is wrong", program.name);
        Ok(best)
    };
    let growth = |program: &'static Large| {
        eprintln!("{} for {target}", program.name);
        // This compiles the library modules that it imports.
        cost(program, 4)?;
        Ok(Growth { program, costs: [cost(program, program.size / 10)?, cost(program, program.size)?] })
    };
    LARGE_PROGRAMS.iter().map(growth).collect()
}
