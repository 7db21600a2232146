//! The three tiers of checks: `quick` after an edit, `test` for CI, and `full` before a release.

use crate::steps::Steps;
use crate::tools::{
    self, C_COMPILER, CHROMIUM, GIT, LIBGC, MAKE, Need, OPENSSL, STRACE, TAR, WABT, both, command, provide,
    run,
};
use crate::{fuzz, large, lint, musl, web};
use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use gic_harness::SAMPLE_VARIABLE;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::{fs, thread};

/// The harness has no tests, and its benchmark would change the features of what `cargo build` made.
const CARGO_TEST: &str = "cargo test --locked --workspace --exclude gic-harness --no-fail-fast";
/// What cargo's tests need from the system. They also use the JavaScript engines in package.json.
const TEST_TOOLS: [Need; 8] = [C_COMPILER, GIT, LIBGC, MAKE, OPENSSL, STRACE, TAR, WABT];
/// `quick` leaves out the tests with one of these in their names.
const SLOW_TESTS: [&str; 8] =
    ["cache::", "hosts::", "installed::", "large::", "limits::", "make::", "native::", "constant_space"];

pub fn lint(steps: &Steps) -> Result<()> {
    steps.run("format", lint::sources)?;
    both(
        || {
            steps.run("system packages", || provide(&[C_COMPILER, LIBGC]))?;
            steps.run("C warnings", lint::c_runtime)?;
            steps.run("clippy", lint::rust)
        },
        || {
            steps.run("npm packages", web::install)?;
            steps.run("tsc and eslint", lint::javascript)
        },
    )
}

pub fn quick(steps: &Steps) -> Result<()> {
    steps.run("format", lint::sources)?;
    steps.run("tools", || provide(&TEST_TOOLS).and_then(|()| web::install()))?;
    steps.run("clippy", lint::rust)?;
    steps.run("build", build_tests)?;
    let skips = SLOW_TESTS.iter().flat_map(|name| ["--skip", name]);
    steps.run("sample of the tests", || {
        run(cargo_test().args(["--", "--quiet"]).args(skips).env(SAMPLE_VARIABLE, "1"))
    })
}

/// The native side and the web's run side by side. Each waits only before its tests, for what the other provides.
pub fn test(steps: &Steps) -> Result<()> {
    steps.run("format", lint::sources)?;
    let (built, wait_for_build) = mpsc::channel();
    let (installed, wait_for_packages) = mpsc::channel();
    // Held back, so that the two reports do not mix.
    let report = tempfile::NamedTempFile::new()?;
    let output = report.reopen()?;
    let outcome = both(
        move || {
            steps.run("system packages", || provide(&TEST_TOOLS))?;
            steps.run("C warnings", lint::c_runtime)?;
            steps.run("clippy", lint::rust)?;
            steps.run("build", build_tests)?;
            built.send(()).ok();
            wait_for_packages.recv().context("cargo's tests need the npm packages")?;
            steps.run("cargo's tests", || run(&mut cargo_test()))
        },
        move || {
            steps.run("npm packages", web::install)?;
            installed.send(()).ok();
            steps.run("tsc and eslint", lint::javascript)?;
            both(
                || steps.run("npm package and playground", || web::package().and_then(|()| web::page())),
                || steps.run("Chromium", || provide(&[CHROMIUM])),
            )?;
            wait_for_build.recv().context("the web's tests need the native gic")?;
            steps.run("the web's tests", || run(command("npm test").stdout(output)))
        },
    );
    print!("{}", String::from_utf8_lossy(&fs::read(report.path())?));
    outcome
}

fn cargo_test() -> std::process::Command {
    let mut cargo = command(CARGO_TEST);
    cargo.env("INSTA_UPDATE", "no");
    cargo
}

fn build_tests() -> Result<()> {
    run(cargo_test().arg("--no-run"))
}

#[derive(clap::Args)]
pub struct Full {
    /// Run only these
    steps: Vec<Part>,
    /// How many programs to generate
    #[arg(long, default_value_t = 40)]
    programs: u64,
    /// How long to fuzz each target
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    minutes: u32,
    /// Give the generated and the large programs to this gic, and not to a release build
    #[arg(long, value_name = "FILE")]
    gic: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Part {
    /// All of `cargo xtask test`
    Test,
    /// Each test program in every way, and with every technique
    Ways,
    /// Generated programs, on combinators, and on Wasm and both collectors at each level
    Generated,
    /// Each fuzz target
    Fuzz,
    /// The large programs at their full size, on both targets
    Large,
    /// gic built for musl
    Musl,
}

/// A part that fails does not stop those after it.
pub fn full(steps: &Steps, options: &Full) -> Result<()> {
    let parts = if options.steps.is_empty() { Part::value_variants() } else { &options.steps };
    let mut failed = Vec::new();
    for &part in parts {
        let name = format!("{part:?}").to_lowercase();
        if let Err(error) = steps.run(&name, || run_part(steps, part, options)) {
            eprintln!("error: {error:#}");
            failed.push(name);
        }
    }
    ensure!(failed.is_empty(), "to repeat what failed, run: cargo xtask full {}", failed.join(" "));
    Ok(())
}

fn run_part(steps: &Steps, part: Part, options: &Full) -> Result<()> {
    let gic = || provide(&[C_COMPILER, LIBGC]).and_then(|()| tools::gic(options.gic.as_deref()));
    match part {
        Part::Test => test(steps),
        Part::Ways => every_way(),
        Part::Generated => generated(&gic()?, options.programs),
        Part::Fuzz => fuzz::every_target(options.minutes),
        Part::Large => large::check(&gic()?),
        Part::Musl => musl::check(),
    }
}

fn every_way() -> Result<()> {
    provide(&TEST_TOOLS).and_then(|()| web::install())?;
    run(cargo_test().args(["--test", "cases"]).env("GIC_EVERY_WAY", "1"))
}

fn generated(gic: &Path, count: u64) -> Result<()> {
    let jobs = thread::available_parallelism()?;
    let line = format!("cargo run --locked --quiet --package gic-generator -- 0 {count} --jobs {jobs} --gic");
    run(command(&line).arg(gic))
}
