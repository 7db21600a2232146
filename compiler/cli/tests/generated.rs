//! A fixed batch of generated programs. Each must print what it prints by eduction.

use gic_generator::{Route, Runner, generate};
use gic_harness::only_a_sample;
use std::ops::Range;
use std::path::Path;

/// Each program takes the next of the ways.
fn batch(seeds: Range<u64>, ways: &[&str]) {
    // The cache of the `cases` test, which has compiled the library.
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cases");
    let mut runner = Runner::new(env!("CARGO_BIN_EXE_gic").into(), cache);
    for (seed, way) in seeds.zip(ways.iter().cycle()).take(if only_a_sample() { 1 } else { usize::MAX }) {
        let route: Route = way.parse().unwrap();
        if let Err(fault) = runner.compare(&generate(seed), &[route]) {
            panic!("{fault}\nTo shrink it: cargo run -p gic-generator -- {seed} 1 --ways {route}");
        }
    }
    let (defined, undefined) = runner.checks;
    assert!(defined > 3 * undefined, "{undefined} checks are undefined, and only {defined} are not");
}

#[test]
fn wasm() {
    batch(0..10, &["node-O2", "node-O1-tiny", "node-O0-tiny", "node-O1", "wasm-O2-tiny", "node-O1-tiny"]);
}

#[test]
fn native() {
    batch(10..12, &["boehm-O1-tiny", "copying-O2-tiny"]);
}

#[test]
fn combinators() {
    batch(12..18, &["combinators-O0", "combinators-O0", "combinators-O1"]);
}

/// An eager suspension in it has a join point that no jump reaches.
#[test]
fn unreachable_code() {
    batch(17..18, &["wasm-O2-tiny"]);
}
