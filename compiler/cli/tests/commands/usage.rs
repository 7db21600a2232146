//! The commands' flags, outputs and exit codes.

use crate::sandbox::{GIC, HELLO, Sandbox, on_both_targets};
use gic_harness::execute;
use std::os::unix::fs::symlink;

on_both_targets!(
    run_passes_on_streams_arguments_and_the_exit_code,
    programs_report_and_limit_their_heap,
    a_suspension_may_need_more_stack_than_the_budget,
    names_are_kept_on_request
);

fn run_passes_on_streams_arguments_and_the_exit_code(sandbox: &Sandbox) {
    let main = "import System.Environment\nimport System.Exit\nimport System.IO\n\
                main = do\n  getArgs >>= print\n  getLine >>= hPutStrLn stderr\n  exitWith (ExitFailure 7)\n";
    sandbox.write("Main.hs", main);
    let arguments = ["run", "Main.hs", "--target", sandbox.target, "--", "-O2", "two words", ""];
    let ran = execute(sandbox.command(GIC).args(arguments), b"echo\n");
    assert_eq!(
        (ran.code, ran.text().as_str(), ran.stderr.as_str()),
        (7, "[\"-O2\",\"two words\",\"\"]\n", "echo\n")
    );
    assert_eq!(sandbox.list(""), ["Main.hs"]);
}

fn programs_report_and_limit_their_heap(sandbox: &Sandbox) {
    sandbox.write("Main.hs", "main = let xs = [1 .. 3000000 :: Int] in print (sum (reverse xs))\n");
    assert_eq!(
        sandbox.gic("run Main.hs --stats").failed(0, &["allocated", "collections"]).text(),
        "4500001500000\n"
    );
    let limited = sandbox.gic("run Main.hs --max-heap 24M");
    assert!(limited.code != 0 && limited.stderr.to_lowercase().contains("heap"), "{limited}");
}

fn names_are_kept_on_request(sandbox: &Sandbox) {
    sandbox.write("Main.hs", "{-# NOINLINE collatz #-}\ncollatz :: Int -> Int\ncollatz n = if n == 1 then 0 else 1 + collatz (if even n then n `div` 2 else 3 * n + 1)\nmain = print (collatz 27 + collatz 7)\n");
    for (flags, kept) in [("", false), ("-g", true)] {
        sandbox.build(flags).succeeded();
        assert_eq!(
            sandbox.read(sandbox.program()).windows(7).any(|bytes| bytes == b"collatz"),
            kept,
            "{flags}"
        );
    }
}

#[test]
fn wasm_programs_see_only_the_folders_given() {
    let sandbox = Sandbox::wasm();
    sandbox.write("data/word.txt", "outside");
    sandbox.write("app/Main.hs", format!("main = readFile {:?} >>= putStr\n", sandbox.path("data/word.txt")));
    let mut command = sandbox.command(GIC);
    command.current_dir(sandbox.path("app")).args(["run", "Main.hs"]);
    execute(&mut command, b"").failed(1, &["word.txt"]);
    assert_eq!(execute(command.arg("--dir").arg(sandbox.path("data")), b"").succeeded().text(), "outside");
}

#[test]
fn an_output_never_replaces_an_input() {
    let sandbox = Sandbox::wasm();
    for name in ["Main.hs", "Unrelated.hs", "script"] {
        sandbox.write(name, HELLO);
    }
    symlink("Main.hs", sandbox.path("link")).unwrap();
    for arguments in [
        "Main.hs -o Main.hs",
        "Main.hs -o ./Unrelated.hs",
        "Main.hs -o link",
        "script -o script",
        "script --target native",
    ] {
        sandbox.bare(arguments).failed(1, &["will not write"]);
    }
    for name in ["Main.hs", "Unrelated.hs", "script"] {
        assert_eq!(sandbox.read(name), HELLO.as_bytes());
    }
    sandbox.gic("compile Main.hs --out-dir out").succeeded();
    for output in ["out/Main.gi", "out/Main.o.wasm"] {
        sandbox.gic(&format!("link -L out -o {output}")).failed(1, &["an input of this build"]);
    }
    sandbox.gic("Main.hs -o out").failed(1, &["cannot write out"]);
}

#[test]
fn emit_prints_any_stage_and_writes_nothing() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", "{-# NOINLINE triple #-}\ntriple :: Int -> Int\ntriple n = 3 * n\nmain = mapM_ (print . triple) [1, 2]\n");
    for stage in [
        "core",
        "optimized",
        "combinators",
        "lifted",
        "first-order",
        "nvil",
        "graph",
        "lar",
        "machine",
        "wat",
        "c",
        "dispatcher",
    ] {
        let emit = || sandbox.gic(&format!("Main.hs --emit {stage}")).succeeded().text();
        let text = emit();
        assert!(text.contains(if stage == "dispatcher" { "force" } else { "triple" }), "{stage}:\n{text}");
        assert_eq!(emit(), text, "{stage}, from the cache");
    }
    assert_eq!(sandbox.list(""), ["Main.hs"]);
}

#[test]
fn misuse_exits_with_two() {
    let sandbox = Sandbox::cold("wasm32");
    sandbox.write("Main.hs", HELLO);
    let misuses = [
        ("", "Usage"),
        ("Main.hs -O3", "3"),
        ("Main.hs --target arm", "wasm32, native"),
        ("Main.hs --emit tokens", "first-order"),
        ("Main.hs -XTemplateHaskell", "TemplateHaskell"),
        ("Main.hs --max-heap lots", "512M"),
        ("Main.hs -j0", "--jobs"),
        ("compile Main.hs", "--out-dir"),
        ("compile Main.hs --out-dir out --shared", "--target native"),
        ("link -L out -o out --split --target native", "--shared"),
        ("check Main.hs --emit nvil", "stops at Core"),
        ("run program.wasm --stats", "built already"),
    ];
    for (arguments, phrase) in misuses {
        sandbox.bare(arguments).failed(2, &[phrase]);
    }
}

#[test]
fn unusable_files_are_named() {
    let sandbox = Sandbox::cold("wasm32");
    sandbox.write("text.wasm", "not Wasm");
    sandbox.write("folder/empty", "");
    for (arguments, phrase) in [
        ("Absent.hs", "cannot read Absent.hs: No such file"),
        ("check folder", "cannot read folder"),
        ("run text.wasm", "cannot run text.wasm"),
        ("run folder", "manifest.json"),
        ("inspect text.wasm", "not an interface"),
    ] {
        sandbox.bare(arguments).failed(1, &[phrase]);
    }
}

#[test]
fn help_has_examples_and_completions_work() {
    let sandbox = Sandbox::cold("wasm32");
    let help = sandbox.bare("--help").succeeded().text();
    assert!(help.contains("Examples:\n  gic run Main.hs") && !help.contains("nursery"), "{help}");
    for shell in ["bash", "zsh", "fish"] {
        sandbox.write(shell, sandbox.bare(&format!("completions {shell}")).succeeded().stdout);
        assert!(String::from_utf8_lossy(&sandbox.read(shell)).contains("message-format"), "{shell}");
    }
    let complete = "source ./bash; COMP_WORDS=(gic ins); COMP_CWORD=1; _gic gic ins gic; echo $COMPREPLY";
    assert_eq!(execute(sandbox.command("bash").args(["-c", complete]), b"").succeeded().text(), "inspect\n");
}

fn a_suspension_may_need_more_stack_than_the_budget(sandbox: &Sandbox) {
    let names: Vec<String> = (1..=100).map(|at| format!("x{at}")).collect();
    let (pattern, sum) = (names.join(", "), names.join(" + "));
    sandbox.write("Main.hs", format!("main = print (case [1 .. 100 :: Int] of [{pattern}] -> {sum})\n"));
    sandbox.build("-O0 --stack-budget=512").succeeded();
    assert_eq!(sandbox.output(), "5050\n");
}
