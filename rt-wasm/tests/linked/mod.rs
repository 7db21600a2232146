//! The harness, linked with the Wasm runtime.

#[allow(dead_code, reason = "each test uses some of the settings")]
#[path = "../../../rt-core/tests/harness/mod.rs"]
pub mod harness;

use gic_rt_wasm::{Role, Settings};
use gic_wasm_link::{Input, Options};
use std::path::{Path, PathBuf};

/// Writes the split program to a folder, and beside it the merged one, whose path it gives.
pub fn write(folder: &Path, settings: &Settings) -> PathBuf {
    let runtime = gic_rt_wasm::module(settings, gic_rt_wasm::Makes::ANYTHING);
    let dispatcher = gic_rt_wasm::translate(&harness::source(), &[], Role::Dispatcher).unwrap();
    let inputs =
        [Input { name: "dispatcher", bytes: &dispatcher }, Input { name: "runtime", bytes: &runtime }];
    for (name, bytes) in gic_wasm_link::split::files(&inputs, gic_wasm_link::TailCalls::Used).unwrap() {
        std::fs::write(folder.join(name), bytes).unwrap();
    }
    let exports: Vec<_> = gic_rt_wasm::EXPORTS.iter().map(|name| ("runtime", *name)).collect();
    let program = folder.join("harness.wasm");
    std::fs::write(
        &program,
        gic_wasm_link::merge(&inputs, &Options { exports: &exports, names: false }).unwrap(),
    )
    .unwrap();
    program
}
