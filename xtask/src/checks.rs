//! The linters and the tests.

use crate::tools::{self, C_COMPILER, LIBGC, MAKE, NODE, NPM, command, provide, run};
use anyhow::{Result, ensure};
use gic_harness::repository;
use std::{env, fs};

const JAVASCRIPT: &str = "rt-wasm/js";

pub fn lint() -> Result<()> {
    provide(&[C_COMPILER, LIBGC, MAKE, NODE, NPM])?;
    let major = tools::output("node -p parseInt(process.versions.node)")?;
    ensure!(major.parse::<u32>()? >= 20, "the tests need Node 20 or later, and this is Node {major}");
    ensure!(
        tools::succeeds("cargo fmt --version && cargo clippy --version"),
        "run: rustup component add rustfmt clippy"
    );
    lock_files()?;
    run(&mut command("cargo fmt --all --check"))?;
    c_runtime()?;
    for step in [
        "npm ci --no-audit --no-fund",
        "npx --no-install eslint --max-warnings 0 .",
        "npx --no-install tsc --strict --noEmit",
    ] {
        run(command(step).current_dir(repository().join(JAVASCRIPT)))?;
    }
    run(&mut command("cargo clippy --locked --workspace --all-targets -- -D warnings"))
}

pub fn test() -> Result<()> {
    run(command("cargo test --locked --workspace --no-fail-fast").env("INSTA_UPDATE", "no"))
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

fn c_runtime() -> Result<()> {
    let compiler = env::var("CC").unwrap_or_else(|_| "cc".into());
    let object = tempfile::NamedTempFile::new()?;
    for settings in
        ["", " -DGIC_STATS=1 -DGIC_MAX_HEAP=9000000", " -DGIC_COPYING", " -DGIC_COPYING -DGIC_STATS=1"]
    {
        run(command(&format!("{compiler} -O2 -Wall -Wextra -Werror{settings} -c rt-native/c/native.c -o"))
            .arg(object.path()))?;
    }
    Ok(())
}
