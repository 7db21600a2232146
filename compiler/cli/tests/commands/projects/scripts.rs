//! One file that uses packages.

use super::{module, package, publish};
use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::execute;

on_both_targets!(a_file_names_its_packages_in_a_flag_or_a_header);

const MAIN: &str = "import Data.List.Split\nimport Helper\nmain = print (chunksOf size \"abc\")\n";

fn write_files(sandbox: &Sandbox) {
    package(sandbox, "sources/split-1.0", "split", &["library; exposed-modules: Data.List.Split"]);
    let chunks = "chunksOf n xs = if null xs then [] else take n xs : chunksOf n (drop n xs)";
    module(sandbox, "sources/split-1.0", "Data.List.Split", chunks);
    publish(sandbox, "split", "sources/*");
    let project = String::from_utf8(sandbox.read("cabal.project")).unwrap();
    sandbox.write("cabal.project", project.split_once('\n').unwrap().1);
    module(sandbox, ".", "Helper", "size = 2 :: Int");
    sandbox.write("Main.hs", MAIN);
}

fn a_file_names_its_packages_in_a_flag_or_a_header(sandbox: &Sandbox) {
    write_files(sandbox);
    sandbox.gic("run Main.hs").failed(1, &["`gic run Main.hs --package split`"]);
    assert_eq!(sandbox.gic("run Main.hs --package split").succeeded().text(), "[\"ab\",\"c\"]\n");
    sandbox.gic("run Main.hs --package split-2.0").failed(1, &["split", "2.0"]);
    sandbox.write(
        "Script.hs",
        format!("#!/usr/bin/env cabal\n{{- cabal:\nbuild-depends: base, split\n-}}\n{MAIN}"),
    );
    assert_eq!(sandbox.gic("run Script.hs argument").succeeded().text(), "[\"ab\",\"c\"]\n");
    sandbox.write("Helper.hs", "module Helper where\nimport Data.Vector\n");
    sandbox.gic("check Main.hs --package split").failed(1, &["--package vector`"]);
    sandbox.gic("check Script.hs").failed(1, &["add `vector` to `build-depends`"]);
    assert!(!sandbox.path("dist-gic").exists());
}

#[test]
fn the_other_commands_take_packages_too() {
    let sandbox = Sandbox::wasm();
    write_files(&sandbox);
    assert_eq!(sandbox.gic("eval Main.hs --package split").succeeded().text(), "[\"ab\",\"c\"]\n");
    let typed = b"import Data.List.Split\nchunksOf 1 \"ab\"\n";
    let said = execute(sandbox.command(GIC).args(["repl", "--package", "split"]), typed);
    assert_eq!(said.succeeded().text(), "[\"a\",\"b\"]\n");
    sandbox.write("Makefile", sandbox.gic("deps Main.hs --package split --out-dir out").succeeded().stdout);
    execute(sandbox.command("make").env_remove("MAKEFLAGS"), b"").succeeded();
    assert_eq!(sandbox.run("out/Main.wasm").succeeded().text(), "[\"ab\",\"c\"]\n");
}
