//! Runs a target of tests/fuzz under libFuzzer.

use crate::tools::{self, Need, command, provide, run};
use anyhow::Result;
use gic_harness::repository;
use std::fs;

const TARGETS: [&str; 7] = ["lexer", "layout", "parser", "cpp", "objects", "cabal", "compiler"];
const CPP_COMPILER: Need = Need { package: "g++", probe: "${CXX:-c++} --version" };
/// Coverage counters and comparisons, which need no nightly compiler.
const INSTRUMENTS: &str = "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares";

#[derive(clap::Args)]
pub struct Options {
    #[arg(value_parser = TARGETS)]
    target: String,
    #[arg(long, default_value_t = 10)]
    minutes: u32,
    /// For libFuzzer, such as -max_len=400
    #[arg(last = true)]
    flags: Vec<String>,
}

pub fn every_target(minutes: u32) -> Result<()> {
    TARGETS
        .iter()
        .try_for_each(|&target| fuzz(&Options { target: target.into(), minutes, flags: Vec::new() }))
}

pub fn fuzz(Options { target, minutes, flags }: &Options) -> Result<()> {
    provide(&[CPP_COMPILER])?;
    // Naming the machine keeps the instruments out of build scripts.
    let machine = tools::output("rustc --print host-tuple")?;
    let build = "cargo build --locked --package gic-fuzz --features libfuzzer --target";
    run(command(build).arg(&machine).env("RUSTFLAGS", INSTRUMENTS))?;
    let corpus = format!("target/fuzz/{target}");
    fs::create_dir_all(repository().join(&corpus))?;
    let mut fuzzer = command(&format!("target/{machine}/debug/gic-fuzz {corpus}"));
    fuzzer.args([format!("-max_total_time={}", 60 * minutes), format!("-artifact_prefix={corpus}-")]);
    fuzzer.args(["-timeout=60", "-malloc_limit_mb=1000", "-rss_limit_mb=4000", "-print_final_stats=1"]);
    run(fuzzer.args(flags).env("GIC_FUZZ_TARGET", target).env("GIC_FUZZ_CORPUS", &corpus))
}
