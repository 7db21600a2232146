//! Gives the passes a stack in linear memory that outlasts the engine's own.

#![allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    reason = "a build script is not part of the compiler"
)]

const STACK_BYTES: usize = 32 << 20;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        println!("cargo::rustc-link-arg=-zstack-size={STACK_BYTES}");
    }
}
