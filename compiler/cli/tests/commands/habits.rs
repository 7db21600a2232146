//! GHC's flags. Which builds fail, and on which warnings, is as in GHC.

use crate::sandbox::{GIC, HELLO, Sandbox, on_both_targets};
use gic_harness::{Terminal, execute};

on_both_targets!(a_program_can_go_to_standard_output);

#[test]
fn ghcs_ways_to_build_give_the_same_program() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", "import A\nimport B\nmain :: IO ()\nmain = print (a + b)\n");
    sandbox.write("one/A.hs", "module A where\na :: Int\na = 1\n");
    sandbox.write("two/B.hs", "module B where\nb :: Int\nb = 2\n");
    sandbox.bare("Main.hs -O1 -i one -i two -o program.wasm").succeeded();
    assert_eq!(sandbox.output(), "3\n");
    // What an earlier native build left.
    sandbox.write("Main", "\x7fELF");
    for line in
        ["-O Main.hs", "build Main.hs -O 1", "--make Main -j -v0", "-Wall -Werror -Wcompat build Main.hs"]
    {
        assert_eq!(sandbox.bare(&format!("{line} -ione:two -o other.wasm")).succeeded().stderr, "", "{line}");
        assert!(sandbox.read("other.wasm") == sandbox.read("program.wasm"), "{line}");
    }
}

/// The exit code, and each message as `severity code`.
fn messages(sandbox: &Sandbox, line: &str) -> (i32, Vec<String>) {
    let ran = sandbox.bare(&format!("{line} --message-format json"));
    let summary = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).unwrap();
        format!("{} {}", message["severity"], message["code"]).replace('"', "")
    };
    (ran.code, ran.stderr.lines().map(summary).collect())
}

#[test]
fn warnings_are_chosen_and_made_errors() {
    let sandbox = Sandbox::wasm();
    let main = "import Data.Void ()\nimport Data.Maybe\nmain = print (f True)\nf _ = 'a'\nf True = 'b'\n";
    sandbox.write("Main.hs", main);
    let (unused, redundant) = ("warning unused-import", "warning redundant-pattern");
    let (bad_unused, bad_redundant) = ("error unused-import", "error redundant-pattern");
    // All but the first two find the module in the cache.
    for (flags, code, expected) in [
        ("", 0, &[][..]),
        ("-Wall", 0, &[unused, redundant]),
        ("-Wall -Werror", 1, &[bad_unused, bad_redundant]),
        ("-Werror -W", 1, &[bad_unused, bad_redundant]),
        ("-Werror", 1, &[bad_redundant]),
        ("-Wall -Werror -w", 0, &[]),
        ("-Wall -Werror -Wwarn", 0, &[unused, redundant]),
        ("-Wall -Werror -Wno-error=unused-imports", 1, &[unused, bad_redundant]),
        ("-Wall -Wno-unused-imports -Wname-shadowing", 0, &[redundant]),
        ("-Wall -fno-warn-overlapping-patterns", 0, &[unused]),
        ("-w -fwarn-unused-imports", 0, &[unused]),
        ("-w -Werror=unused-imports", 1, &[bad_unused]),
    ] {
        let expected = (code, expected.iter().map(|it| it.to_string()).collect());
        assert_eq!(messages(&sandbox, &format!("Main.hs {flags}")), expected, "{flags}");
        assert_eq!(std::fs::remove_file(sandbox.path("Main.wasm")).is_ok(), code == 0, "{flags}");
    }
    for command in ["check", "run", "eval", "compile --out-dir out"] {
        let refused = sandbox.bare(&format!("{command} Main.hs -Werror")).failed(1, &["-Werror makes"]);
        assert_eq!(refused.text(), "");
    }
    sandbox.write("Main.hs", format!("{{-# OPTIONS_GHC -Wno-unused-imports -Wwarn #-}}\n{main}"));
    assert_eq!(messages(&sandbox, "check Main.hs -Wall -Werror"), (0, vec![redundant.to_owned()]));
}

#[test]
fn the_prompt_has_no_warnings_of_its_own_to_fail_on() {
    let sandbox = Sandbox::wasm();
    let ran = execute(sandbox.command(GIC).args(["repl", "-Wall", "-Werror"]), b"x = 'x'\n:t True\n");
    assert_eq!((ran.text().as_str(), ran.stderr.as_str()), ("True :: Bool\n", ""));
}

fn write_configurable(sandbox: &Sandbox) {
    let main = "{-# LANGUAGE CPP #-}\n#include \"size.h\"\n#include <unit.h>\n#ifndef WORD\n#define WORD \"none\"\n#endif\n\
                main = putStrLn (unwords [WORD, show (SIZE * ON), UNIT])\n";
    sandbox.write("src/Main.hs", main);
    sandbox.write("small/size.h", "#define SIZE 2\n");
    sandbox.write("small/unit.h", "#define UNIT \"cm\"\n");
    // A header finds the one beside it first.
    sandbox.write("large/size.h", "#include \"more.h\"\n");
    sandbox.write("large/more.h", "#define SIZE 100\n");
    sandbox.write("src/more.h", "#error not this one\n");
}

#[test]
fn macros_and_include_folders_are_inputs_of_a_build() {
    let sandbox = Sandbox::wasm();
    write_configurable(&sandbox);
    let output = |flags: &str| sandbox.bare(&format!("run src/Main.hs {flags}")).succeeded().text();
    assert_eq!(output("-DON -Ismall -Ilarge"), "none 2 cm\n");
    assert_eq!(output("-D ON=3 -DWORD=\"a=b\" -I small/"), "a=b 6 cm\n");
    assert_eq!(output("-DON -Ilarge -Ismall"), "none 100 cm\n");
    sandbox.write("large/more.h", "#define SIZE 7\n");
    assert_eq!(output("-DON -Ilarge -Ismall"), "none 7 cm\n");
    sandbox.bare("src/Main.hs -DON").failed(1, &["cannot find the included file `size.h`"]);
    sandbox.bare("src/Main.hs -DON -Ismall -o small/unit.h").failed(1, &["an input of this build"]);
}

#[test]
fn a_makefile_keeps_macros_include_folders_and_warnings() {
    let sandbox = Sandbox::wasm();
    write_configurable(&sandbox);
    let mut deps = sandbox.command(GIC);
    deps.args("deps src/Main.hs --out-dir out -o program.wasm -DON -Ilarge -Ismall -Wall -Werror".split(' '));
    let rules = execute(deps.arg("-DWORD=\"it's $HOME; #1\""), b"").succeeded().text();
    assert!(rules.contains(" large/more.h") && rules.contains(" -Wall -Werror "), "{rules}");
    sandbox.write("Makefile", rules);
    execute(sandbox.command("make").env_remove("MAKEFLAGS"), b"").succeeded();
    assert_eq!(sandbox.output(), "it's $HOME; #1 100 cm\n");
}

fn a_program_can_go_to_standard_output(sandbox: &Sandbox) {
    sandbox.write("Main.hs", HELLO);
    let printed = sandbox.gic("Main.hs -o -").succeeded().stdout;
    assert!(sandbox.gic("Main.hs --emit core -o -").succeeded().text().contains("main"));
    let mut terminal = Terminal::start(sandbox.command(GIC).args(["Main.hs", "-o", "-"]));
    terminal.wait_for("will not write a program to a terminal");
    assert_eq!(terminal.finish(), Some(1));
    assert_eq!(sandbox.list(""), ["Main.hs"]);
    sandbox.build("").succeeded();
    assert!(printed == sandbox.read(sandbox.program()));
}

#[test]
fn a_refusal_names_what_was_typed() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", HELLO);
    for (line, phrase) in [
        ("Main.hs -threaded", "`-threaded`"),
        ("Main.hs -outputdir build", "`-outputdir`"),
        ("Main.hs -hide-all-packages", "`-hide-all-packages`"),
        ("Main.hs -fllvm", "`-fllvm`"),
        ("--interactive Main.hs", "gic repl"),
        ("Main.hs Other.hs", "`Other.hs`"),
        ("Main.hs -Weror", "did you mean `-Werror`"),
        ("Main.hs -D 1x", "`1x`"),
        ("Main.hs -DF(x", "`F(x`"),
        ("Main.hs --js -o -", "`-o -`"),
        ("link --split -o -", "`-o -`"),
        ("deps Main.hs --out-dir out -o -", "-o names the program"),
        ("build", "<FILE>"),
    ] {
        sandbox.bare(line).failed(2, &[phrase]);
    }
    assert_eq!(sandbox.list(""), ["Main.hs"]);
}
