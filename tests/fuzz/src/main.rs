//! Runs the target that `GIC_FUZZ_TARGET` names under libFuzzer, with its seeds in `GIC_FUZZ_CORPUS`.
#![no_main]

use gic_fuzz::{TARGETS, Target};
use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs, process};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = env::var("GIC_FUZZ_TARGET").unwrap_or_default();
    TARGETS.iter().find(|target| target.name == name).unwrap_or_else(|| {
        eprintln!("error: the targets are {}", TARGETS.map(|target| target.name).join(", "));
        process::exit(2)
    })
});

fn write_seeds() {
    let Some(folder) = env::var_os("GIC_FUZZ_CORPUS") else { return };
    for (number, seed) in (TARGET.seeds)().into_iter().enumerate() {
        fs::write(Path::new(&folder).join(format!("seed-{number}")), seed).expect("a seed is written");
    }
}

libfuzzer_sys::fuzz_target!(init: write_seeds(), |bytes: &[u8]| {
    (TARGET.run)(bytes);
});
