//! Times builds to Wasm beside GHC's: hello world, and generated projects of 20 and 200 modules.

use anyhow::{Result, ensure};
use gic_harness::{Outcome, edit_one_body, execute, generate_project};
use std::fs;
use std::path::Path;
use std::process::Command;

pub struct Builds {
    /// What was built, and the seconds that gic and GHC took.
    pub rows: Vec<(String, f64, f64)>,
    /// The time of a full build of the larger project, over that of the smaller.
    pub scaling: f64,
    pub hello_bytes: u64,
}

/// A folder with a program, its outputs and gic's cache.
struct Project<'a> {
    gic: &'a Path,
    folder: tempfile::TempDir,
}

impl Project<'_> {
    fn run(&self, program: &Path, arguments: &str) -> Result<Outcome> {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.folder.path())
            .env("GIC_CACHE_DIR", "cache");
        let outcome = execute(&mut command, b"");
        ensure!(outcome.code == 0, "`{} {arguments}` failed; {outcome}", program.display());
        Ok(outcome)
    }

    fn gic(&self, arguments: &str) -> Result<f64> {
        Ok(self.run(self.gic, arguments)?.elapsed.as_secs_f64())
    }

    fn ghc(&self, level: &str) -> Result<f64> {
        Ok(self
            .run(Path::new("ghc"), &format!("--make {level} -v0 -outputdir ghc Main.hs -o main"))?
            .elapsed
            .as_secs_f64())
    }

    /// Empties the cache, and builds another program, which puts the library in it.
    fn compile_only_the_library(&self) -> Result<()> {
        fs::write(
            self.folder.path().join("Other.hs"),
            "import Data.List ()\nimport Data.Ord ()\nmain = print ()\n",
        )?;
        self.gic("clean").and_then(|_| self.gic("Other.hs")).map(drop)
    }

    fn check_that_both_agree(&self) -> Result<()> {
        let expected = self.run(&self.folder.path().join("main"), "")?.stdout;
        ensure!(self.run(self.gic, "run Main.wasm")?.stdout == expected, "gic's program and GHC's disagree");
        Ok(())
    }
}

fn best(runs: u32, mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..runs).try_fold(f64::INFINITY, |least, _| Ok(least.min(measure()?)))
}

pub fn measure(gic: &Path, runs: u32) -> Result<Builds> {
    let hello = Project { gic, folder: tempfile::tempdir()? };
    fs::write(hello.folder.path().join("Main.hs"), "main = putStrLn \"Hello, world!\"\n")?;
    let ghc = best(runs, || hello.ghc("-O2 -fforce-recomp"))?;
    let cold = best(runs, || hello.gic("clean").and_then(|_| hello.gic("Main.hs")))?;
    let warm = best(runs, || hello.compile_only_the_library().and_then(|()| hello.gic("Main.hs")))?;
    hello.gic("Main.hs -O2")?;
    hello.check_that_both_agree()?;
    let hello_bytes = hello.folder.path().join("Main.wasm").metadata()?.len();
    let mut rows =
        vec![("Hello world, with an empty cache".into(), cold, ghc), ("Hello world".into(), warm, ghc)];

    let mut full = Vec::new();
    for count in [20, 200] {
        eprintln!("a project of {count} modules");
        let project = Project { gic, folder: tempfile::tempdir()? };
        generate_project(project.folder.path(), count);
        let seconds =
            best(runs, || project.compile_only_the_library().and_then(|()| project.gic("Main.hs")))?;
        full.push(seconds);
        rows.push((format!("{count} modules"), seconds, project.ghc("-O1")?));
        let mut constants = 2000..;
        let mut edit = || edit_one_body(project.folder.path(), constants.next().unwrap_or_default());
        let again = best(runs, || {
            edit();
            project.gic("Main.hs")
        })?;
        rows.push((format!("{count} modules, after an edit to one function"), again, project.ghc("-O1")?));
        project.check_that_both_agree()?;
    }
    Ok(Builds { rows, scaling: full[1] / full[0], hello_bytes })
}
