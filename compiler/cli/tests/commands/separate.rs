//! `gic compile`, `gic link` and `gic inspect`.

use crate::sandbox::{Sandbox, on_both_targets};
use gic_harness::execute;
use std::fs;
use std::process::Command;

on_both_targets!(
    a_library_applies_the_closures_of_a_later_program,
    one_library_serves_programs_written_later,
    objects_are_standard_files,
    a_module_needs_only_the_interfaces_of_its_imports,
    levels_and_main_modules_can_be_mixed,
    a_build_takes_compiled_modules,
    inspect_prints_every_part_of_an_interface,
);

const SHAPES: &str = "\
module Shapes where
infixr 5 +++
class Shape a where
  area :: a -> Int
newtype Square = Square Int
instance Shape Square where
  area (Square side) = side * side
{-# NOINLINE total #-}
total :: Shape a => (Int -> Int) -> [a] -> Int
total scale shapes = sum (map (scale . area) shapes)
{-# NOINLINE scaler #-}
scaler :: Int -> [Int -> Int]
scaler factor = [\\n -> n * factor + 1]
(+++) :: Int -> Int -> Int
a +++ b = a + b
";

/// Prints 2 * (3 + 4) and 5 * 5 * 3 + 1.
const LINES: &str = "\
import Shapes
data Line = Line Int
instance Shape Line where
  area (Line size) = size
main = print (total (* 2) [Line 3, Line 4], total (head (scaler 3)) [Square 5])
";

/// Prints 6 - 1 + 20 - 1.
const BOXES: &str = "\
import Shapes
data Box = Box Int Int
instance Shape Box where
  area (Box width height) = width * height
main = print (total (subtract 1) [Box 2 3, Box 4 5])
";

fn compile_library(sandbox: &Sandbox, flags: &str) {
    sandbox.write("source/Shapes.hs", SHAPES);
    sandbox.gic(&format!("compile source/Shapes.hs --out-dir lib {flags}")).succeeded();
    fs::remove_dir_all(sandbox.path("source")).unwrap();
}

fn compile_program(sandbox: &Sandbox, source: &str) {
    sandbox.write("Main.hs", source);
    sandbox.gic("compile Main.hs --out-dir app -L lib --verify").succeeded();
    fs::remove_file(sandbox.path("Main.hs")).unwrap();
}

/// The target comes from the objects.
fn link(sandbox: &Sandbox, flags: &str) -> String {
    sandbox.bare(&format!("link -L app -L lib -o {} {flags}", sandbox.program())).succeeded();
    sandbox.output()
}

/// After the two-module example of the paper on separate compilation. Without optimization, `high`
/// can only reach `Main`'s closures through the dispatcher that the link step generates.
fn a_library_applies_the_closures_of_a_later_program(sandbox: &Sandbox) {
    let library = "module Lib where\nhigh g x = g x\nh :: Int -> Int\nh y = y + 1\ntest = high h 1\nadd :: Int -> Int -> Int\nadd a b = a + b\n";
    sandbox.write("Lib.hs", library);
    sandbox.gic("compile Lib.hs --out-dir lib -O0").succeeded();
    fs::remove_file(sandbox.path("Lib.hs")).unwrap();
    sandbox.write(
        "Main.hs",
        "import Lib\nresult = f 10 + test\nf a = a + high (add 1) a + high double a\ndouble n = n * 2\n",
    );
    sandbox.gic("compile Main.hs --out-dir app -L lib -O0").succeeded();
    fs::remove_file(sandbox.path("Main.hs")).unwrap();
    assert_eq!(link(sandbox, ""), "43\n");
}

fn one_library_serves_programs_written_later(sandbox: &Sandbox) {
    compile_library(sandbox, "");
    let files =
        || sandbox.list("lib").iter().map(|name| sandbox.read(&format!("lib/{name}"))).collect::<Vec<_>>();
    let before = files();
    for (source, expected) in [(LINES, "(14,76)\n"), (BOXES, "24\n")] {
        compile_program(sandbox, source);
        assert_eq!(link(sandbox, ""), expected);
    }
    assert!(files() == before);
}

fn objects_are_standard_files(sandbox: &Sandbox) {
    compile_library(sandbox, "");
    assert_eq!(sandbox.list("lib"), ["Shapes.gi".into(), sandbox.object("Shapes")]);
    let object = format!("lib/{}", sandbox.object("Shapes"));
    let validate = "new WebAssembly.Module(require('node:fs').readFileSync(process.argv[1]))";
    match sandbox.is_wasm() {
        true => execute(sandbox.command("node").args(["-e", validate, &object]), b"").succeeded(),
        false => execute(sandbox.command("nm").arg(&object), b"").succeeded(),
    };
}

fn a_module_needs_only_the_interfaces_of_its_imports(sandbox: &Sandbox) {
    compile_library(sandbox, "");
    let object = sandbox.path(&format!("lib/{}", sandbox.object("Shapes")));
    fs::rename(&object, sandbox.path("elsewhere")).unwrap();
    compile_program(sandbox, BOXES);
    fs::rename(sandbox.path("elsewhere"), &object).unwrap();
    assert_eq!(link(sandbox, ""), "24\n");
}

fn levels_and_main_modules_can_be_mixed(sandbox: &Sandbox) {
    compile_library(sandbox, "-O0");
    sandbox.write("Tool.hs", format!("module Tool where\n{LINES}"));
    sandbox.gic("compile Tool.hs --out-dir app -L lib").succeeded();
    assert_eq!(link(sandbox, "--main Tool"), "(14,76)\n");
    assert_eq!(link(sandbox, "--main Tool -O2"), "(14,76)\n");
    sandbox.bare("link -L lib --main Shapes -o nothing").failed(1, &["`Shapes`", "`main`"]);
}

fn a_build_takes_compiled_modules(sandbox: &Sandbox) {
    compile_library(sandbox, "");
    sandbox.write("Main.hs", BOXES);
    assert_eq!(sandbox.gic("run Main.hs -L lib").succeeded().text(), "24\n");
}

fn inspect_prints_every_part_of_an_interface(sandbox: &Sandbox) {
    compile_library(sandbox, "");
    let text = sandbox.bare("inspect lib/Shapes.gi").succeeded().text();
    let parts = [
        "module Shapes",
        sandbox.target,
        "method area of Shape",
        "infixr 5 +++",
        "total ::",
        "instance Shape Square",
        "unfoldings",
        "closures",
    ];
    for part in parts {
        assert!(text.contains(part), "expected {part:?} in\n{text}");
    }
    assert_eq!(sandbox.bare(&format!("inspect lib/{}", sandbox.object("Shapes"))).succeeded().text(), text);
}

#[test]
fn a_library_works_as_a_shared_object() {
    for collector in ["--gc boehm", "--gc copying"] {
        let sandbox = &Sandbox::native();
        compile_library(sandbox, &format!("--shared {collector}"));
        assert_eq!(sandbox.list("lib"), ["Shapes.gi", "Shapes.so"]);
        sandbox.write("Main.hs", LINES);
        sandbox.gic(&format!("compile Main.hs --out-dir app -L lib {collector}")).succeeded();
        assert_eq!(link(sandbox, ""), "(14,76)\n");
        assert_eq!(sandbox.gic(&format!("run Main.hs -L lib {collector}")).succeeded().text(), "(14,76)\n");

        // It is loaded when the program starts, from where it was or from beside the program.
        fs::rename(sandbox.path("lib/Shapes.so"), sandbox.path("Shapes.so")).unwrap();
        assert_eq!(sandbox.output(), "(14,76)\n");
        fs::remove_file(sandbox.path("Shapes.so")).unwrap();
        assert!(sandbox.run("program").stderr.contains("Shapes.so"));

        sandbox.write("Shapes.hs", format!("{SHAPES}extra :: [Int -> Int]\nextra = [negate]\n"));
        sandbox.gic(&format!("compile Shapes.hs --out-dir lib --shared {collector}")).succeeded();
        let refused = sandbox.run("program");
        assert!(
            refused.code != 0 && refused.stdout.is_empty() && refused.stderr.contains("symbol"),
            "{refused}"
        );
    }
}

/// Builds the JavaScript host into the sandbox, with a script that runs a split program.
fn install_javascript_host(sandbox: &Sandbox) {
    let (top, package) = (gic_harness::repository(), gic_harness::repository().join("rt-wasm/js"));
    if !top.join("node_modules").exists() {
        execute(Command::new("npm").arg("ci").current_dir(top), b"").succeeded();
    }
    let mut compiler = Command::new(top.join("node_modules/.bin/tsc"));
    execute(compiler.arg("--outDir").arg(sandbox.path("host")).current_dir(&package), b"").succeeded();
    sandbox.write("host/package.json", r#"{ "type": "module" }"#);
    let script = r#"
        import { readFile } from "node:fs/promises";
        import { runSplit } from "./src/index.js";
        const { stdout, exitCode } = await runSplit((file) => readFile(`${process.argv[2]}/${file}`));
        process.stdout.write(stdout);
        process.exitCode = exitCode;"#;
    sandbox.write("host/run.js", script);
}

#[test]
fn split_programs_share_the_files_of_their_modules() {
    let sandbox = &Sandbox::wasm();
    install_javascript_host(sandbox);
    // Without unfoldings, so that the programs must call its code.
    compile_library(sandbox, "-O0");
    for (folder, source, expected) in [("lines", LINES, "(14,76)\n"), ("boxes", BOXES, "24\n")] {
        compile_program(sandbox, source);
        sandbox.bare(&format!("link -L app -L lib --split -o {folder}")).succeeded();
        assert_eq!(sandbox.run(folder).succeeded().text(), expected);
        assert_eq!(
            execute(sandbox.command("node").args(["host/run.js", folder]), b"").succeeded().text(),
            expected
        );
    }
    let (lines, boxes) = (sandbox.list("lines"), sandbox.list("boxes"));
    let common = lines.iter().filter(|name| boxes.contains(name));
    let (same, different): (Vec<_>, Vec<_>) = common
        .partition(|name| sandbox.read(&format!("lines/{name}")) == sandbox.read(&format!("boxes/{name}")));
    for name in ["Shapes.wasm", "gic-runtime.wasm", "Gic.Base.wasm"] {
        assert!(same.iter().any(|same| *same == name), "{name} is not in {same:?}");
    }
    let own = ["Main.wasm", "gic-dispatcher.wasm", "gic-forwarder.wasm", "manifest.json"];
    assert!(different.iter().all(|name| own.contains(&name.as_str())), "{different:?}");
}

#[test]
fn a_result_that_cannot_be_printed_is_fine_in_a_library() {
    let sandbox = &Sandbox::wasm();
    sandbox.write("Lib.hs", "module Lib where\nresult :: Int -> Int\nresult = (+ 1)\n");
    sandbox.gic("compile Lib.hs --out-dir lib").succeeded();
    sandbox.gic("check Lib.hs").succeeded();
    sandbox.gic("Lib.hs").failed(1, &["Lib.hs:", "Show"]);
}
