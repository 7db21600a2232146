//! The linters.

use crate::tools::{self, command, run};
use anyhow::{Result, ensure};
use gic_harness::repository;
use std::fs;

/// The checks that need no build.
pub fn sources() -> Result<()> {
    ensure!(
        tools::succeeds("cargo fmt --version && cargo clippy --version"),
        "run: rustup component add rustfmt clippy"
    );
    lock_files()?;
    unit_tests_are_run()?;
    run(&mut command("cargo fmt --all --check"))?;
    run(&mut command("cargo fmt --check --manifest-path xtask/bindgen/Cargo.toml"))
}

/// The feature brings in the code that is otherwise compiled only for wasm32.
pub fn rust() -> Result<()> {
    run(&mut command(
        "cargo clippy --locked --workspace --all-targets --features gic-web/lint -- -D warnings",
    ))
}

pub fn javascript() -> Result<()> {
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

pub fn c_runtime() -> Result<()> {
    let compiler = tools::c_compiler();
    let object = tempfile::NamedTempFile::new()?;
    for settings in [
        "",
        " -DGIC_STATS=1 -DGIC_MAX_HEAP=9000000 -DGIC_IMAGE=1",
        " -DGIC_COPYING",
        " -DGIC_COPYING -DGIC_STATS=1",
    ] {
        run(command(&format!(
            "{compiler} -O2 -Wall -Wextra -Werror{settings} -Irt-core/c -c rt-native/c/native.c -o"
        ))
        .arg(object.path()))?;
    }
    Ok(())
}
