//! Times a build with nothing to do beside cabal's, in a generated project of many packages.

use crate::builds::{Time, best, succeeded};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub const PACKAGES: usize = 30;
pub const MODULES: usize = 500;

pub struct Rebuilds {
    pub gic: Time,
    pub cabal: Time,
    pub cabal_version: String,
    /// The least time that a call of cabal takes, with any script that wraps it.
    pub cabal_start: Time,
}

pub fn measure(gic: &Path, runs: u32) -> Result<Rebuilds> {
    eprintln!("a project of {PACKAGES} packages");
    let scratch = tempfile::tempdir()?;
    let (folder, home) = (scratch.path().join("project"), scratch.path().join("cabal"));
    generate(&folder)?;
    // Without this, cabal would write a configuration that names Hackage.
    write(&home.join("config"), "jobs: 1\n")?;
    let run = |program: &Path, arguments: &str| {
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(&folder).env("CABAL_DIR", &home);
        succeeded(command.env("GIC_CACHE_DIR", scratch.path().join("cache")))
    };
    let cabal = env::var_os("CABAL").map_or("cabal".into(), PathBuf::from);
    let time = |program: &Path, arguments| {
        run(program, arguments)?;
        best(runs, || run(program, arguments).map(Time::of))
    };
    let rebuilds = Rebuilds {
        cabal_version: run(&cabal, "--numeric-version")?.text().trim().to_owned(),
        cabal_start: time(&cabal, "--numeric-version")?,
        cabal: time(&cabal, "build all -v0 --offline")?,
        gic: time(gic, "build all --offline")?,
    };
    let expected = run(&cabal, "run app -v0 --offline")?.stdout;
    ensure!(run(gic, "run app --offline")?.stdout == expected, "gic's program and cabal's disagree");
    Ok(rebuilds)
}

fn write(path: &Path, text: &str) -> Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    Ok(fs::write(path, text)?)
}

/// The last package is a program of one module, and the libraries share the other modules.
fn generate(folder: &Path) -> Result<()> {
    let libraries = PACKAGES - 1;
    write(&folder.join("cabal.project"), "packages: */*.cabal\noptimization: False\n")?;
    for number in 0..libraries {
        library(folder, number, (MODULES - 1 + number) / libraries)?;
    }
    let last = libraries - 1;
    let stanza = format!("executable app\n  main-is: Main.hs\n  build-depends: base, p{last}");
    write(&folder.join("app/app.cabal"), &description("app", &stanza))?;
    write(
        &folder.join("app/Main.hs"),
        &format!("import P{last}.M0\n\nmain :: IO ()\nmain = print (step 1)\n"),
    )
}

fn description(name: &str, stanza: &str) -> String {
    format!("cabal-version: 3.0\nname: {name}\nversion: 1.0\n\n{stanza}\n  default-language: Haskell2010\n")
}

/// It depends on the package before it, and on the one of half its number. Each module calls the
/// next, and the last calls into the package before.
fn library(folder: &Path, number: usize, modules: usize) -> Result<()> {
    let names: Vec<_> = (0..modules).map(|module| format!("P{number}.M{module}")).collect();
    let previous = number.checked_sub(1);
    let dependencies = previous.map(|previous| format!(", p{previous} ^>=1.0, p{} ^>=1.0", number / 2));
    let (listed, dependencies) = (names.join(", "), dependencies.unwrap_or_default());
    let stanza = format!("library\n  exposed-modules: {listed}\n  build-depends: base{dependencies}");
    write(&folder.join(format!("p{number}/p{number}.cabal")), &description(&format!("p{number}"), &stanza))?;
    for (position, name) in names.iter().enumerate() {
        let callee = names.get(position + 1).cloned().or(previous.map(|previous| format!("P{previous}.M0")));
        let (import, call) = callee
            .map_or((String::new(), "id"), |it| (format!("import qualified {it} as Next"), "Next.step"));
        let body = format!("step :: Int -> Int\nstep n = {call} ((n * 31 + {position}) `mod` 65521)");
        let path = folder.join(format!("p{number}/P{number}/M{position}.hs"));
        write(
            &path,
            &format!("module {name} (step) where\n\n{import}\n\n{{-# NOINLINE step #-}}\n{body}\n"),
        )?;
    }
    Ok(())
}
