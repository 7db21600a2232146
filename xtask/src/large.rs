//! Measures how the cost of a build grows with the size of a large program.

use crate::bench::LONGEST_REPEATED;
use anyhow::{Result, ensure};
use gic_harness::{LARGE_PROGRAMS, Large, execute};
use std::fs;
use std::path::Path;
use std::process::Command;

/// A build of this size puts the library modules that a program imports in the caches.
const SMALLEST: usize = 4;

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
    // Each round has a cache of its own, which cannot answer for any pass or for the C compiler.
    let run = |program: &Path, arguments: &[&str], round: u32| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&folder).env("GIC_CACHE_DIR", format!("cache{round}"));
        let outcome = execute(&mut command, b"");
        ensure!(outcome.code == 0, "`{} {}` failed; {outcome}", program.display(), arguments.join(" "));
        Ok(outcome)
    };
    let cost = |program: &Large, size: usize| {
        let mut best = (f64::INFINITY, u64::MAX);
        fs::write(folder.path().join("Main.hs"), program.source(size))?;
        for round in 0..runs {
            let built = run(gic, &["Main.hs", "--target", target], round)?;
            best = (best.0.min(built.cpu.as_secs_f64()), best.1.min(built.megabytes));
            if size > SMALLEST && best.0 > LONGEST_REPEATED {
                break;
            }
        }
        let ran = match target {
            "native" => run(&folder.path().join("Main"), &[], 0)?,
            _ => run(gic, &["run", "Main.wasm"], 0)?,
        };
        ensure!(ran.text() == program.output(size), "{} is wrong", program.name);
        Ok(best)
    };
    let growth = |program: &'static Large| {
        eprintln!("{} for {target}", program.name);
        cost(program, SMALLEST)?;
        Ok(Growth { program, costs: [cost(program, program.size / 10)?, cost(program, program.size)?] })
    };
    LARGE_PROGRAMS.iter().map(growth).collect()
}
