//! Times builds beside GHC's: hello world, generated projects of 20 and 200 modules, and the benchmarks.

use anyhow::{Result, ensure};
use gic_harness::{Case, Outcome, edit_one_body, execute, generate_project, ghc};
use std::fs;
use std::path::Path;
use std::process::Command;

const HELLO: &str = "main = putStrLn \"Hello, world!\"\n";

/// In seconds. The CPU time includes that of the programs that a build runs.
#[derive(Clone, Copy, Default)]
pub struct Time {
    pub elapsed: f64,
    pub cpu: f64,
}

impl Time {
    pub fn of(outcome: Outcome) -> Time {
        Time { elapsed: outcome.elapsed.as_secs_f64(), cpu: outcome.cpu.as_secs_f64() }
    }

    fn add(&mut self, other: Time) {
        *self = Time { elapsed: self.elapsed + other.elapsed, cpu: self.cpu + other.cpu };
    }
}

pub struct Comparison {
    pub name: String,
    pub gic: Time,
    pub ghc: Time,
}

pub struct Builds {
    pub rows: Vec<Comparison>,
    /// The time of a full build of the larger project, over that of the smaller.
    pub scaling: f64,
}

/// The GHC that gic is measured against.
pub struct Peer {
    pub version: String,
    /// The least time that a call takes, with any script that wraps it.
    pub start_seconds: f64,
}

pub fn peer() -> Result<Peer> {
    let ask = || succeeded(Command::new(ghc()).arg("--numeric-version"));
    let works = Command::new(ghc()).arg("--version").output().is_ok_and(|output| output.status.success());
    ensure!(works, "cannot run {}: set GHC to the name or the path of a GHC", ghc().display());
    let start_seconds = best(3, || ask().map(Time::of))?.elapsed;
    Ok(Peer { version: ask()?.text().trim().to_owned(), start_seconds })
}

pub fn succeeded(command: &mut Command) -> Result<Outcome> {
    let outcome = execute(command, b"");
    ensure!(outcome.code == 0, "{command:?} failed; {outcome}");
    Ok(outcome)
}

/// A folder with a program, its outputs and gic's cache.
struct Project<'a> {
    gic: &'a Path,
    folder: tempfile::TempDir,
}

impl Project<'_> {
    fn new(gic: &Path) -> Result<Project<'_>> {
        Ok(Project { gic, folder: tempfile::tempdir()? })
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.folder.path().join(name), text)?)
    }

    /// Its root becomes `Main.hs`, beside any other modules that it has.
    fn copy(&self, case: &Case) -> Result<()> {
        let (from, to) = match case.source.ends_with("Main.hs") {
            true => (case.source.with_file_name("."), "."),
            false => (case.source.clone(), "Main.hs"),
        };
        succeeded(Command::new("cp").arg("-R").arg(from).arg(to).current_dir(&self.folder)).map(drop)
    }

    fn run(&self, program: &Path, arguments: &str) -> Result<Outcome> {
        let mut command = Command::new(program);
        succeeded(
            command
                .args(arguments.split_whitespace())
                .current_dir(&self.folder)
                .env("GIC_CACHE_DIR", "cache"),
        )
    }

    fn gic(&self, arguments: &str) -> Result<Time> {
        self.run(self.gic, arguments).map(Time::of)
    }

    /// A timed build has no `-o`: a script that wraps GHC may then do more, to make a program that can leave its system.
    fn ghc(&self, flags: &str) -> Result<Time> {
        self.run(&ghc(), &format!("--make {flags} -v0 -outputdir ghc Main.hs")).map(Time::of)
    }

    /// Empties the cache, and builds another program, which puts the library in it.
    fn compile_only_the_library(&self) -> Result<()> {
        self.write("Other.hs", "import Data.List ()\nimport Data.Ord ()\nmain = print ()\n")?;
        self.gic("clean").and_then(|_| self.gic("Other.hs")).map(drop)
    }

    fn check_that_both_agree(&self, level: &str) -> Result<()> {
        self.ghc(&format!("{level} -o peer"))?;
        let expected = self.run(&self.folder.path().join("peer"), "")?.stdout;
        ensure!(self.run(self.gic, "run Main.wasm")?.stdout == expected, "gic's program and GHC's disagree");
        Ok(())
    }
}

pub fn best(runs: u32, mut measure: impl FnMut() -> Result<Time>) -> Result<Time> {
    (1..runs).try_fold(measure()?, |least, _| {
        measure().map(|time| Time { elapsed: least.elapsed.min(time.elapsed), cpu: least.cpu.min(time.cpu) })
    })
}

pub fn hello_bytes(gic: &Path) -> Result<u64> {
    let hello = Project::new(gic)?;
    hello.write("Main.hs", HELLO)?;
    hello.gic("Main.hs -O2")?;
    Ok(hello.folder.path().join("Main.wasm").metadata()?.len())
}

pub fn measure(gic: &Path, cases: &[Case], runs: u32) -> Result<Builds> {
    let groups =
        [hello(gic, runs)?, modules(gic, 20, runs)?, modules(gic, 200, runs)?, benchmarks(gic, cases)?];
    let scaling = groups[2][0].gic.elapsed / groups[1][0].gic.elapsed;
    Ok(Builds { rows: groups.into_iter().flatten().collect(), scaling })
}

fn hello(gic: &Path, runs: u32) -> Result<[Comparison; 2]> {
    let hello = Project::new(gic)?;
    hello.write("Main.hs", HELLO)?;
    let ghc = best(runs, || hello.ghc("-O2 -fforce-recomp"))?;
    let cold = best(runs, || hello.gic("clean").and_then(|_| hello.gic("Main.hs")))?;
    let warm = best(runs, || hello.compile_only_the_library().and_then(|()| hello.gic("Main.hs")))?;
    hello.check_that_both_agree("-O2")?;
    Ok([
        Comparison { name: "Hello world, with an empty cache".into(), gic: cold, ghc },
        Comparison { name: "Hello world".into(), gic: warm, ghc },
    ])
}

/// A full build, and one after an edit.
fn modules(gic: &Path, count: usize, runs: u32) -> Result<[Comparison; 2]> {
    eprintln!("a project of {count} modules");
    let project = Project::new(gic)?;
    generate_project(project.folder.path(), count);
    let full = Comparison {
        name: format!("{count} modules"),
        gic: best(runs, || project.compile_only_the_library().and_then(|()| project.gic("Main.hs")))?,
        ghc: project.ghc("-O1")?,
    };
    let mut constants = 2000..;
    let edited = Comparison {
        name: format!("{count} modules, after an edit to one function"),
        gic: best(runs, || {
            edit_one_body(project.folder.path(), constants.next().unwrap_or_default());
            project.gic("Main.hs")
        })?,
        ghc: project.ghc("-O1")?,
    };
    project.check_that_both_agree("-O1")?;
    Ok([full, edited])
}

/// The sums over the programs, for each target.
fn benchmarks(gic: &Path, cases: &[Case]) -> Result<[Comparison; 2]> {
    eprintln!("builds of the benchmarks");
    let projects = [Project::new(gic)?, Project::new(gic)?];
    let [mut wasm, mut native, mut ghc] = [Time::default(); 3];
    for case in cases {
        projects.iter().try_for_each(|project| project.copy(case))?;
        wasm.add(projects[0].gic("Main.hs -O2")?);
        ghc.add(projects[0].ghc("-O2 -fforce-recomp")?);
        native.add(projects[1].gic("Main.hs -O2 --target native")?);
    }
    Ok([
        Comparison { name: "All the benchmarks at `-O2`".into(), gic: wasm, ghc },
        Comparison { name: "All the benchmarks at `-O2`, native".into(), gic: native, ghc },
    ])
}
