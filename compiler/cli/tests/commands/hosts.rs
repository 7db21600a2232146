//! Programs in other engines, and in those without tail calls, with the programs in tests/hosts.

use crate::sandbox::Sandbox;
use gic_harness::{Outcome, execute, repository};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// The settings with which JavaScriptCore keeps to its interpreter, keeps to its baseline compiler,
/// and moves up through all its tiers.
const TIERS: [&[&str]; 3] =
    [&["BUN_JSC_useBBQJIT", "BUN_JSC_useOMGJIT"], &["BUN_JSC_useWasmIPInt", "BUN_JSC_useOMGJIT"], &[]];

const DEEP_OUTPUT: &str = include_str!("../../../../tests/hosts/Deep.stdout");
const TAIL_CALLS_OUTPUT: &str = include_str!("../../../../tests/hosts/TailCalls.stdout");

fn fixture(name: &str) -> PathBuf {
    repository().join("tests/hosts").join(name)
}

fn sandbox_with(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::wasm();
    names.iter().for_each(|name| sandbox.write(name, fs::read(fixture(name)).unwrap()));
    sandbox
}

/// One that `npm ci` installs.
fn engine(sandbox: &Sandbox, name: &str) -> Command {
    let path = repository().join("node_modules/.bin").join(name);
    assert!(path.exists(), "{name} is missing: run `npm ci`");
    let mut command = sandbox.command(path);
    command.envs([("DO_NOT_TRACK", "1"), ("DENO_NO_UPDATE_CHECK", "1")]);
    command.env("BUN_RUNTIME_TRANSPILER_CACHE_PATH", "0").env("DENO_DIR", sandbox.path("deno"));
    command
}

#[track_caller]
fn assert_prints(outcome: Outcome, expected: &str) {
    assert_eq!(outcome.succeeded().text(), expected);
}

/// Bun has Safari's engine, and here the stack of Safari's workers.
#[track_caller]
fn assert_safari_prints(sandbox: &Sandbox, arguments: &[&str], expected: &str) {
    for turned_off in TIERS {
        let mut bun = engine(sandbox, "bun");
        bun.env("BUN_JSC_maxPerThreadStackUsage", "524288").envs(turned_off.iter().map(|name| (name, "0")));
        assert_prints(execute(bun.args(arguments), b""), expected);
    }
}

fn deno(sandbox: &Sandbox, module: &str) -> Outcome {
    execute(engine(sandbox, "deno").args(["run", "--allow-read", "--allow-env", module]), b"")
}

/// By default it refuses tail calls.
fn validate(sandbox: &Sandbox, file: &str) -> Outcome {
    execute(sandbox.command("wasm-validate").arg(file), b"")
}

#[test]
fn only_memory_limits_recursion() {
    let sandbox = sandbox_with(&["Deep.hs"]);
    let stock = fixture("stock.js");
    for flags in ["-O0", "-O2", "-O1 --no-tail-calls --dispatch pointers"] {
        sandbox.gic(&format!("Deep.hs --js -o deep.mjs {flags}")).succeeded();
        assert_safari_prints(&sandbox, &["deep.mjs"], DEEP_OUTPUT);
        assert_safari_prints(&sandbox, &[stock.to_str().unwrap(), "deep.wasm"], DEEP_OUTPUT);
        assert_prints(deno(&sandbox, "deep.mjs"), DEEP_OUTPUT);
    }
}

#[test]
fn nested_entries_share_the_stack() {
    let sandbox = sandbox_with(&["Nested.hs"]);
    let expected = format!("{}\n", (5001..=5040).sum::<u32>());
    sandbox.gic("Nested.hs --js -o nested.mjs").succeeded();
    assert_safari_prints(&sandbox, &["nested.mjs"], &expected);
    assert_prints(deno(&sandbox, "nested.mjs"), &expected);
}

#[test]
fn a_long_chain_of_calls_is_checked() {
    let sandbox = Sandbox::wasm();
    let link = |n: u32| format!("{{-# NOINLINE f{n} #-}}\nf{n} :: Int -> Int\nf{n} x = 1 + f{} x\n", n - 1);
    let chain: String = (1..=800).map(link).collect();
    sandbox.write("Main.hs", format!("f0 :: Int -> Int\nf0 x = x\n{chain}main = print (f800 1)\n"));
    sandbox.gic("Main.hs --js -o main.mjs").succeeded();
    assert_safari_prints(&sandbox, &["main.mjs"], "801\n");
}

#[test]
fn without_tail_calls_loops_take_constant_space() {
    let sandbox = sandbox_with(&["TailCalls.hs", "Steps.hs"]);
    sandbox.gic("TailCalls.hs -o usual.wasm").succeeded();
    assert_eq!(validate(&sandbox, "usual.wasm").code, 1);
    for flags in ["-O0", "-O1 --nursery=4K --stack-budget=1K", "-O2", "-O2 --dispatch pointers"] {
        sandbox
            .gic(&format!("TailCalls.hs -o plain.wasm --no-tail-calls --max-heap 16M {flags}"))
            .succeeded();
        validate(&sandbox, "plain.wasm").succeeded();
        assert_prints(sandbox.run("plain.wasm"), TAIL_CALLS_OUTPUT);
    }
    assert_prints(sandbox.gic("run TailCalls.hs --no-tail-calls"), TAIL_CALLS_OUTPUT);
}

#[test]
fn modules_compiled_apart_agree_on_tail_calls() {
    let sandbox = sandbox_with(&["TailCalls.hs", "Steps.hs"]);
    let mismatch = ["compiled for another target", "--no-tail-calls"];
    sandbox.gic("compile Steps.hs --out-dir out").succeeded();
    sandbox.gic("compile TailCalls.hs --out-dir out --no-tail-calls").failed(1, &mismatch);
    sandbox.gic("compile TailCalls.hs --out-dir out").succeeded();
    sandbox.gic("link -L out -o main.wasm --no-tail-calls").failed(1, &mismatch);

    for source in ["Steps.hs", "TailCalls.hs"] {
        sandbox.gic(&format!("compile {source} --out-dir out --no-tail-calls")).succeeded();
    }
    // The link follows the main module.
    sandbox.gic("link -L out -o main.wasm").succeeded();
    validate(&sandbox, "main.wasm").succeeded();
    assert_prints(sandbox.run("main.wasm"), TAIL_CALLS_OUTPUT);

    sandbox.gic("link -L out -o split --split --no-tail-calls").succeeded();
    let files = sandbox.list("split");
    assert!(files.contains(&"gic-forwarder.wasm".to_owned()), "{files:?}");
    for file in files.iter().filter(|file| file.ends_with(".wasm")) {
        validate(&sandbox, &format!("split/{file}")).succeeded();
    }
    assert_safari_prints(&sandbox, &[fixture("split.js").to_str().unwrap(), "split"], TAIL_CALLS_OUTPUT);
}

#[test]
fn dead_handles_are_freed_though_little_is_allocated() {
    let sandbox = sandbox_with(&["Handles.hs"]);
    sandbox.gic("Handles.hs --js -o Handles.mjs").succeeded();
    execute(sandbox.command("node").arg("--expose-gc").arg(fixture("handles.js")), b"").succeeded();
}
