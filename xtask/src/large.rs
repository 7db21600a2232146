//! Measures how the cost of a build grows with the size of a large program.

use crate::programs::LONGEST_REPEATED;
use anyhow::{Result, ensure};
use gic_harness::{LARGE_PROGRAMS, Large, Outcome, execute};
use std::fs;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

const TARGETS: [&str; 2] = ["wasm32", "native"];
/// A build of this size puts the library modules that a program imports in the caches.
const SMALLEST: usize = 4;

pub struct Growth {
    pub program: &'static Large,
    /// CPU seconds and megabytes of a build, at a tenth of the full size and at all of it.
    pub costs: [(f64, u64); 2],
}

/// Builds and runs each program at its full size, on both targets.
pub fn check(gic: &Path) -> Result<()> {
    for target in TARGETS {
        let builder = Builder { gic, target, runs: 1, folder: tempfile::tempdir()? };
        for program in &LARGE_PROGRAMS {
            let (seconds, megabytes) = builder.cost(program, program.size)?;
            eprintln!("{} for {target}: {seconds:.1} s, {megabytes} MB", program.name);
        }
    }
    Ok(())
}

/// For Wasm, and then for the native target.
pub fn measure(gic: &Path, runs: u32) -> Result<[Vec<Growth>; 2]> {
    let measure_for = |target| -> Result<_> {
        let builder = Builder { gic, target, runs, folder: tempfile::tempdir()? };
        LARGE_PROGRAMS.iter().map(|program| builder.growth(program)).collect()
    };
    Ok([measure_for(TARGETS[0])?, measure_for(TARGETS[1])?])
}

struct Builder<'a> {
    gic: &'a Path,
    target: &'static str,
    runs: u32,
    folder: TempDir,
}

impl Builder<'_> {
    fn growth(&self, program: &'static Large) -> Result<Growth> {
        eprintln!("{} for {}", program.name, self.target);
        self.cost(program, SMALLEST)?;
        Ok(Growth {
            program,
            costs: [self.cost(program, program.size / 10)?, self.cost(program, program.size)?],
        })
    }

    /// The CPU seconds and megabytes of the best build. It fails if the program then prints the wrong text.
    fn cost(&self, program: &Large, size: usize) -> Result<(f64, u64)> {
        let mut best = (f64::INFINITY, u64::MAX);
        fs::write(self.folder.path().join("Main.hs"), program.source(size))?;
        for round in 0..self.runs {
            let built = self.run(self.gic, &["Main.hs", "--target", self.target], round)?;
            best = (best.0.min(built.cpu.as_secs_f64()), best.1.min(built.megabytes));
            if size > SMALLEST && best.0 > LONGEST_REPEATED {
                break;
            }
        }
        let ran = match self.target {
            "native" => self.run(&self.folder.path().join("Main"), &[], 0)?,
            _ => self.run(self.gic, &["run", "Main.wasm"], 0)?,
        };
        ensure!(ran.text() == program.output(size), "{} is wrong on {}", program.name, self.target);
        Ok(best)
    }

    /// Each round has a cache of its own, which cannot answer for any pass or for the C compiler.
    fn run(&self, program: &Path, arguments: &[&str], round: u32) -> Result<Outcome> {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.folder).env("GIC_CACHE_DIR", format!("cache{round}"));
        let outcome = execute(&mut command, b"");
        ensure!(outcome.code == 0, "`{} {}` failed; {outcome}", program.display(), arguments.join(" "));
        Ok(outcome)
    }
}
