//! Foreign declarations, with the programs in tests/foreign.

use crate::sandbox::{Sandbox, on_both_targets};
use gic_harness::{Outcome, execute, repository};
use std::fs;
use std::path::PathBuf;

const TINY: &str = "--nursery=4K --stack-budget=1K";

fn fixture(name: &str) -> PathBuf {
    repository().join("tests/foreign").join(name)
}

fn copy(sandbox: &Sandbox, from: &str, to: &str) {
    sandbox.write(to, fs::read(fixture(from)).unwrap());
}

fn node(sandbox: &Sandbox, script: PathBuf, arguments: &[&str]) -> Outcome {
    let flags = ["--no-warnings", "--no-turbo-fast-api-calls", "--expose-gc"];
    execute(sandbox.command("node").args(flags).arg(script).args(arguments), b"typed")
}

#[track_caller]
fn assert_fails(outcome: Outcome, message: &str) {
    assert!(outcome.code == 1 && outcome.stderr.contains(message), "{outcome}");
}

fn c_and_haskell_call_each_other(sandbox: &Sandbox) {
    copy(sandbox, "Scalars.hs", "Main.hs");
    copy(sandbox, "scalars.c", "scalars.c");
    let link = if sandbox.is_wasm() { "" } else { "--link scalars.c" };
    for flags in ["-O0".to_owned(), format!("-O2 --gc copying {TINY}")] {
        sandbox.build(&format!("--verify {flags} {link}")).succeeded();
        let ran = match sandbox.is_wasm() {
            true => node(sandbox, fixture("scalars.js"), &[sandbox.program()]),
            false => sandbox.run(sandbox.program()),
        };
        assert_eq!(ran.succeeded().text(), fs::read_to_string(fixture("Scalars.stdout")).unwrap());
    }
}

fn a_missing_c_function_is_named(sandbox: &Sandbox) {
    sandbox.write("Main.hs", "foreign import ccall nowhere :: IO ()\nmain = nowhere\n");
    assert_fails(sandbox.gic("run Main.hs"), "nowhere");
}

on_both_targets!(c_and_haskell_call_each_other, a_missing_c_function_is_named);

#[test]
fn a_c_program_calls_a_module_without_main() {
    let sandbox = Sandbox::native();
    sandbox.write("Lib.hs", "module Lib where\nforeign export ccall say :: Int -> IO Int\nsay n = length (show (2 ^ n)) <$ print n\n");
    sandbox.write(
        "main.c",
        "#include <stdio.h>\nlong say(long);\nint main(void) { printf(\"%ld\\n\", say(10) + say(100)); }\n",
    );
    sandbox.gic("Lib.hs -o program --link main.c").succeeded();
    assert_eq!(sandbox.output(), "10\n100\n35\n");
}

#[test]
fn an_unsafe_import_may_not_call_back() {
    let sandbox = Sandbox::native();
    let source = "foreign import ccall unsafe back :: IO ()\nforeign export ccall \"back\" rest :: IO ()\n";
    sandbox.write("Main.hs", format!("{source}rest = pure ()\nmain = back\n"));
    assert_fails(sandbox.gic("run Main.hs"), "marked unsafe");
}

#[test]
fn javascript_and_haskell_call_each_other() {
    let sandbox = Sandbox::wasm();
    ["Interop.hs", "Imported.hs"].into_iter().for_each(|name| copy(&sandbox, name, name));
    for flags in ["-O0 --nursery=256K --stack-budget=1K", "-O2"] {
        sandbox.gic(&format!("Interop.hs --js -o Interop.mjs --verify --verify-library {flags}")).succeeded();
        let report = node(&sandbox, fixture("interop.test.js"), &[]);
        assert!(report.code == 0 && report.text().contains("pass 9"), "{}{report}", report.text());
    }
    let types = String::from_utf8(sandbox.read("Interop.d.mts")).unwrap();
    for line in ["(first: number): Promise<number>;", "(first: bigint): bigint;", " as class "] {
        assert!(types.replace("a1", "first").contains(line), "{types}");
    }
}

#[test]
fn a_module_runs_main_under_any_name() {
    let sandbox = Sandbox::wasm();
    let sleep = "foreign import javascript \"new Promise((done) => setTimeout(done))\" sleep :: IO ()";
    let main = "main = getArgs >>= print >> sleep >> getContents >>= putStrLn >> exitWith (ExitFailure 3)";
    sandbox.write("Main.hs", format!("import System.Environment\nimport System.Exit\n{sleep}\n{main}\n"));
    let name = "a \"b\" #1%`${x}`.mjs";
    execute(sandbox.command(crate::sandbox::GIC).args(["Main.hs", "--js", "-o", name]), b"").succeeded();
    let ran = node(&sandbox, sandbox.path(name), &["one"]);
    assert_eq!((ran.text().as_str(), ran.code), ("[\"one\"]\ntyped\n", 3), "{ran}");
}

#[test]
fn javascript_needs_its_host() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", "foreign import javascript \"1 +* 2\" broken :: Int\nmain = print broken\n");
    assert_fails(sandbox.bare("Main.hs --target native"), "`Main.broken` needs JavaScript");
    assert_fails(sandbox.gic("run Main.hs"), "--js");
    sandbox.gic("Main.hs --js -o main.mjs").succeeded();
    assert_fails(
        node(&sandbox, sandbox.path("main.mjs"), &[]),
        "cannot compile the JavaScript of Main.broken",
    );
}
