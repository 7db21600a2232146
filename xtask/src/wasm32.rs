//! Builds the compiler itself for wasm32, and generates its JavaScript bindings.

use crate::tools::{Need, both, command, provide, run, succeeds};
use anyhow::{Context, Result};
use std::path::Path;

const BUILD: &str =
    "build --locked --package gic-web --profile web --target wasm32-unknown-unknown --target-dir target/web";
const BUILT: &str = "target/web/wasm32-unknown-unknown/web/gic_web.wasm";
const BINDGEN: &str = "--locked --manifest-path xtask/bindgen/Cargo.toml --target-dir target/bindgen";

const HAS_TARGET: &str =
    r#"ls "$(rustc --print target-libdir --target wasm32-unknown-unknown)"/libstd-*.rlib"#;

/// Where rustup has not added the target, Debian's Rust builds the standard library from its sources.
const DEBIAN_RUST: [Need; 4] = [
    Need { package: "rustc-web", probe: "dpkg -s rustc-web && /usr/bin/rustc --version" },
    Need { package: "cargo-web", probe: "dpkg -s cargo-web && /usr/bin/cargo --version" },
    Need { package: "rust-web-src", probe: "test -f /usr/lib/rustlib/src/rust/library/std/Cargo.toml" },
    Need { package: "lld-22", probe: "wasm-ld-22 --version" },
];

/// Writes `bindings.js` and `compiler.wasm`.
pub fn build_into(folder: &Path) -> Result<()> {
    both(compile, || run(&mut command(&format!("cargo build {BINDGEN}"))))?;
    run(command(&format!("cargo run --quiet {BINDGEN} -- {BUILT}")).arg(folder))?;
    Ok(std::fs::rename(folder.join("bindings_bg.wasm"), folder.join("compiler.wasm"))?)
}

fn compile() -> Result<()> {
    if succeeds(HAS_TARGET) {
        return run(&mut command(&format!("cargo {BUILD}")));
    }
    provide(&DEBIAN_RUST)
        .context("Rust has no wasm32 target: run `rustup target add wasm32-unknown-unknown`")?;
    run(command(&format!("/usr/bin/cargo {BUILD} -Zbuild-std=std,panic_abort -Zbuild-std-features=")).envs([
        ("RUSTC", "/usr/bin/rustc"),
        ("RUSTC_BOOTSTRAP", "1"),
        ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22"),
    ]))
}
