//! The linters and the tests.

use crate::tools::{self, C_COMPILER, CHROMIUM, LIBGC, MAKE, STRACE, both, command, provide, run};
use crate::web;
use anyhow::{Context, Result, ensure};
use gic_harness::repository;
use std::sync::mpsc;
use std::{env, fs};

/// The harness has no tests, and its benchmark would change the features of what `cargo build` made.
const CARGO_TEST: &str = "cargo test --locked --workspace --exclude gic-harness --no-fail-fast";

pub fn lint() -> Result<()> {
    quick_checks()?;
    both(lint_native, || web::install().and_then(|()| lint_javascript()))
}

/// The native side and the web's run side by side. Only the web's tests wait, for the native gic.
pub fn test() -> Result<()> {
    quick_checks()?;
    web::install()?;
    let (built, wait_for_build) = mpsc::channel();
    // Held back, so that the two reports do not mix.
    let report = tempfile::NamedTempFile::new()?;
    let output = report.reopen()?;
    let outcome = both(
        move || {
            lint_native()?;
            run(command(CARGO_TEST).arg("--no-run"))?;
            built.send(()).ok();
            run(command(CARGO_TEST).env("INSTA_UPDATE", "no"))
        },
        move || {
            lint_javascript()?;
            both(|| web::package().and_then(|()| web::page()), || provide(&[CHROMIUM]))?;
            wait_for_build.recv().context("the web's tests need the native gic")?;
            run(command("npm test").stdout(output))
        },
    );
    print!("{}", String::from_utf8_lossy(&fs::read(report.path())?));
    outcome
}

fn quick_checks() -> Result<()> {
    ensure!(
        tools::succeeds("cargo fmt --version && cargo clippy --version"),
        "run: rustup component add rustfmt clippy"
    );
    lock_files()?;
    unit_tests_are_run()?;
    run(&mut command("cargo fmt --all --check"))?;
    run(&mut command("cargo fmt --check --manifest-path xtask/bindgen/Cargo.toml"))
}

fn lint_native() -> Result<()> {
    provide(&[C_COMPILER, LIBGC, MAKE, STRACE])?;
    c_runtime()?;
    run(&mut command("cargo clippy --locked --workspace --all-targets -- -D warnings"))
}

fn lint_javascript() -> Result<()> {
    run(&mut command("node rt-wasm/js/tools/bundle.js --check"))?;
    run(&mut command("npx --no-install tsc --strict --noEmit"))?;
    run(&mut command("npx --no-install eslint --max-warnings 0 ."))
}

/// A lock file that names a mirror works only where that mirror is reachable.
fn lock_files() -> Result<()> {
    for path in
        tools::output("git ls-files *.lock *lock.json").unwrap_or_else(|_| "Cargo.lock".into()).lines()
    {
        let text = fs::read_to_string(repository().join(path))?;
        let is_address = |line: &&str| {
            line.starts_with("source = ") || line.trim_start().starts_with("\"resolved\": \"http")
        };
        let address = text
            .lines()
            .filter(is_address)
            .find(|line| !line.contains("github.com/rust-lang/crates.io-index"));
        ensure!(address.is_none(), "{path} names a registry's host: {}", address.unwrap_or_default().trim());
    }
    Ok(())
}

/// A library without unit tests is not compiled a second time for them, so a new one must say so.
fn unit_tests_are_run() -> Result<()> {
    for path in tools::output("git grep -lF #[test] -- */src/*.rs").unwrap_or_default().lines() {
        let manifest = format!("{}/Cargo.toml", path.split("/src/").next().unwrap_or_default());
        let text = fs::read_to_string(repository().join(&manifest))?;
        ensure!(!text.contains("[lib]\ntest = false"), "{path} has a test, which {manifest} turns off");
    }
    Ok(())
}

fn c_runtime() -> Result<()> {
    let compiler = env::var("CC").unwrap_or_else(|_| "cc".into());
    let object = tempfile::NamedTempFile::new()?;
    for settings in
        ["", " -DGIC_STATS=1 -DGIC_MAX_HEAP=9000000", " -DGIC_COPYING", " -DGIC_COPYING -DGIC_STATS=1"]
    {
        run(command(&format!(
            "{compiler} -O2 -Wall -Wextra -Werror{settings} -Irt-core/c -c rt-native/c/native.c -o"
        ))
        .arg(object.path()))?;
    }
    Ok(())
}
