//! The forms of gic's messages. Their wording is in the snapshots of tests/diagnostics.

use crate::sandbox::{GIC, HELLO, Sandbox};
use gic_harness::{execute, execute_on_terminal};
use serde_json::{Value, json};

const MISSPELT: &str = "main :: IO ()\nmain = putStrLm \"é\" >> prnt 1\n";

#[test]
fn colour_is_for_terminals() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", MISSPELT);
    assert!(!sandbox.gic("check Main.hs").failed(1, &["Main.hs:2:8"]).stderr.contains('\x1b'));
    let mut command = sandbox.command(GIC);
    execute_on_terminal(command.args(["check", "Main.hs"])).failed(1, &["\x1b[0m"]);
    assert!(!execute_on_terminal(command.env("NO_COLOR", "1")).stderr.contains("\x1b[0m"));
}

#[test]
fn json_has_one_message_a_line() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", MISSPELT);
    let messages = |arguments| -> Vec<Value> {
        sandbox
            .gic(arguments)
            .failed(1, &[])
            .stderr
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    };
    let errors = messages("check Main.hs --message-format json");
    let places: Vec<_> =
        errors.iter().map(|error| (&error["severity"], &error["file"], &error["primary"]["start"])).collect();
    let (error, file) = (&json!("error"), &json!("Main.hs"));
    assert_eq!(
        places,
        [
            (error, file, &json!({ "line": 2, "column": 8 })),
            (error, file, &json!({ "line": 2, "column": 24 }))
        ]
    );
    assert_eq!(errors[0]["primary"]["end"], json!({ "line": 2, "column": 16 }));

    let errors = messages("Absent.hs --message-format json");
    assert_eq!(
        (&errors[0]["code"], &errors[0]["file"], &errors[0]["primary"]),
        (&json!("file"), &Value::Null, &Value::Null)
    );
}

#[test]
fn warnings_need_their_flag_and_survive_the_cache() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", "module Main (main) where\nmain = print (f (Just 1))\nf (Just x) = x :: Int\n");
    assert_eq!(sandbox.build("").succeeded().stderr, "");
    let warned = sandbox.build("-W").failed(0, &["warning", "Main.hs:3:1", "Nothing"]).stderr;
    assert_eq!(sandbox.build("-W").succeeded().stderr, warned);
}

/// A long build shows progress on a terminal, and leaves none behind. The C compiler makes it long.
#[test]
fn progress_is_for_terminals() {
    let sandbox = Sandbox::native();
    sandbox.write("slow.sh", "[ \"$1\" != --version ] || sleep 1\nexec cc \"$@\" -O0\n");
    sandbox.write("Main.hs", HELLO);
    let mut command = sandbox.command(GIC);
    command
        .args(["Main.hs", "--target", "native"])
        .env("CC", format!("sh {}", sandbox.path("slow.sh").display()));
    let shown = execute_on_terminal(&mut command).succeeded().stderr;
    assert!(shown.contains("%] link natively") && shown.ends_with("\r\x1b[K"), "{shown:?}");
    assert_eq!(execute(&mut command, b"").succeeded().stderr, "");
}

/// With this `runMain`, the library breaks a promise that the passes rely on.
#[test]
fn an_internal_error_names_its_pass() {
    let sandbox = Sandbox::wasm();
    let library = gic_harness::repository().join("stdlib");
    execute(sandbox.command("cp").arg("-R").arg(library).arg("broken"), b"").succeeded();
    sandbox.write(
        "broken/base/Gic/Main.hs",
        "{-# LANGUAGE NoImplicitPrelude #-}\nmodule Gic.Main where\nrunMain = ()\n",
    );
    sandbox.write("Main.hs", HELLO);
    let built = execute(sandbox.command(GIC).args(["Main.hs", "--verify"]).env("GIC_STDLIB", "broken"), b"");
    built.failed(70, &["internal error in the pass `", "on the module `Main`", "not in your program"]);
}

#[test]
fn missing_native_tools_are_named() {
    let sandbox = Sandbox::native();
    sandbox.write("Main.hs", HELLO);
    let build = |compiler: &str| {
        execute(sandbox.command(GIC).args(["Main.hs", "--target", "native"]).env("CC", compiler), b"")
    };
    build("no-such-compiler").failed(1, &["needs a C compiler", "no-such-compiler", "apt-get install gcc"]);
    sandbox.write("bare.sh", "echo '/usr/bin/ld: cannot find -lgc: No such file or directory' >&2\nexit 1\n");
    build(&format!("sh {}", sandbox.path("bare.sh").display())).failed(1, &["libgc-dev", "--gc copying"]);
    build("false").failed(1, &["`false` failed to compile"]);
}
