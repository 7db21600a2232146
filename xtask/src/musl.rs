//! Builds gic for musl, and checks that it runs a Wasm program and builds a native one.

use crate::tools::{Need, command, provide, run, succeeds};
use anyhow::{Context, Result, ensure};
use gic_harness::{execute, repository};
use std::env::consts::ARCH;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const FOLDER: &str = "target/musl";
const MUSL_GCC: Need = Need { package: "musl-tools", probe: "musl-gcc --version" };

/// Where rustup has not added the target, Debian's Rust builds the standard library from its sources.
const DEBIAN_RUST: [Need; 4] = [
    Need { package: "rustc-web", probe: "dpkg -s rustc-web && /usr/bin/rustc --version" },
    Need { package: "cargo-web", probe: "dpkg -s cargo-web && /usr/bin/cargo --version" },
    Need { package: "rust-web-src", probe: "test -f /usr/lib/rustlib/src/rust/library/std/Cargo.toml" },
    Need { package: "libunwind-14-dev", probe: "test -f /usr/lib/llvm-14/lib/libunwind.a" },
];

/// They stand in for the start files and the unwinder that come with rustup's target.
const DEBIAN_LINK_FLAGS: [&str; 5] = [
    "-Clinker=musl-gcc",
    "-Clink-self-contained=no",
    // musl-gcc cannot link a static executable that is also position-independent.
    "-Crelocation-model=static",
    "-Clink-arg=-L/usr/lib/llvm-14/lib",
    // This unwinder was compiled for glibc. It prints only when it is about to abort.
    "-Clink-arg=-Wl,--defsym=__fprintf_chk=abort",
];

pub fn check() -> Result<()> {
    provide(&[MUSL_GCC])?;
    let (gic, folder) = (build()?, tempfile::tempdir()?);
    let in_folder = |program: &Path| {
        let mut command = Command::new(program);
        command.current_dir(&folder).env("GIC_CACHE_DIR", folder.path().join("cache")).env("CC", "musl-gcc");
        command
    };
    fs::write(folder.path().join("Hello.hs"), "main = putStrLn \"hello\"\n")?;
    expect(in_folder(&gic).args(["run", "Hello.hs"]), "hello\n")?;

    // It collects, and recurses past the stack budget.
    fs::write(folder.path().join("Sum.hs"), "main = print (foldr (+) 0 (reverse [1 .. 1000000 :: Int]))\n")?;
    run(in_folder(&gic).args(["Sum.hs", "--target", "native", "--gc", "copying"]))?;
    expect(&mut in_folder(&folder.path().join("Sum")), "500000500000\n")?;
    eprintln!("{} works", gic.display());
    Ok(())
}

/// Nothing is optimized, since the build would take several times as long.
fn build() -> Result<PathBuf> {
    let target = format!("{ARCH}-unknown-linux-musl");
    let arguments = format!(
        "rustc --locked --package gic --bin gic --config profile.dev.opt-level=0 --target {target} --target-dir {FOLDER}"
    );
    let has_target =
        succeeds(&format!(r#"ls "$(rustc --print target-libdir --target {target})"/libstd-*.rlib"#));
    let mut cargo = if has_target {
        command(&format!("cargo {arguments}"))
    } else {
        provide(&DEBIAN_RUST)
            .with_context(|| format!("Rust has no musl target: run `rustup target add {target}`"))?;
        let mut cargo = command(&format!("/usr/bin/cargo {arguments} -Zbuild-std=std --"));
        cargo.args(DEBIAN_LINK_FLAGS).envs([("RUSTC", "/usr/bin/rustc"), ("RUSTC_BOOTSTRAP", "1")]);
        cargo
    };
    run(cargo.env(format!("CC_{}", target.replace('-', "_")), "musl-gcc").env("CARGO_INCREMENTAL", "0"))?;
    Ok(repository().join(FOLDER).join(target).join("debug/gic"))
}

fn expect(command: &mut Command, text: &str) -> Result<()> {
    let ran = execute(command, b"");
    ensure!(ran.code == 0 && ran.text() == text, "{command:?} printed {:?}, not {text:?}; {ran}", ran.text());
    Ok(())
}
