//! How imports are found.

use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::execute;

on_both_targets!(a_module_may_have_the_name_of_one_in_the_library, paths_may_have_spaces_and_accents);

/// The library's `Data.List` is still in the program, through its other modules.
fn a_module_may_have_the_name_of_one_in_the_library(sandbox: &Sandbox) {
    let list = "module Data.List (module Data.List) where\nsort :: [Int] -> [Int]\nsort = Data.List.nub . reverse\n{-# NOINLINE nub #-}\nnub :: a -> a\nnub = id\n";
    sandbox.write("Data/List.hs", list);
    let main = "import Data.List\nimport qualified Data.List.NonEmpty as N\nmain = print (sort [2, 1, 1], N.toList (N.nub (N.sort (N.fromList [2, 1, 1]))))\n";
    sandbox.write("Main.hs", main);
    assert_eq!(sandbox.gic("run Main.hs --verify").succeeded().text(), "([1,1,2],[1,2])\n");
    for source in ["Data/List.hs", "Main.hs"] {
        sandbox.gic(&format!("compile {source} --out-dir out")).succeeded();
    }
    sandbox.gic(&format!("link -L out -o {}", sandbox.program())).succeeded();
    assert_eq!(sandbox.output(), "([1,1,2],[1,2])\n");
}

fn paths_may_have_spaces_and_accents(sandbox: &Sandbox) {
    sandbox.write("mes données/été \"1\".hs", "import Größe\nmain = print größe\n");
    sandbox.write("mes données/Größe.hs", "module Größe where\n{-# NOINLINE größe #-}\ngröße = 3 :: Int\n");
    execute(sandbox.command(GIC).args(["mes données/été \"1\".hs", "--target", sandbox.target]), b"")
        .succeeded();
    let program = if sandbox.is_wasm() { "été \"1\".wasm" } else { "été \"1\"" };
    assert_eq!(sandbox.run(program).succeeded().text(), "3\n");
    assert_eq!(sandbox.list("mes données"), ["Größe.hs", "été \"1\".hs"]);
}

#[test]
fn imports_are_found_beside_the_root_and_then_in_order() {
    let sandbox = Sandbox::wasm();
    sandbox.write("app/Main.hs", "import A\nimport B\nimport Deep.C\nmain = putStrLn (unwords [a, b, c])\n");
    for (folder, modules) in [("app", "A"), ("first", "AB"), ("second", "AB")] {
        for module in modules.chars() {
            sandbox.write(
                &format!("{folder}/{module}.hs"),
                format!("module {module} where\n{} = {folder:?}\n", module.to_lowercase()),
            );
        }
    }
    sandbox.write("second/Deep/C.lhs", "> module Deep.C where\n> import A\n> c = \"literate\"\n");
    assert_eq!(sandbox.gic("run app/Main.hs -i first -isecond").succeeded().text(), "app first literate\n");
    // A root that is not at the top of its hierarchy still finds the modules there.
    sandbox.gic("check second/Deep/C.lhs").succeeded();
    execute(sandbox.command(GIC).args(["check", "C.lhs"]).current_dir(sandbox.path("second/Deep")), b"")
        .succeeded();
}

#[test]
fn only_a_program_needs_main() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Lib.hs", "module Lib where\nsize = 1 :: Int\n");
    sandbox.write("Main.hs", "size = 1 :: Int\n");
    for file in ["Lib.hs", "Main.hs"] {
        assert_eq!(sandbox.gic(&format!("check {file}")).succeeded().stderr, "");
        sandbox.gic(file).failed(1, &[&format!("{file}:1:"), "`main`"]);
    }
    sandbox.write("Paper.hs", "result = 6 * 7\n");
    assert_eq!(sandbox.gic("run Paper.hs").succeeded().text(), "42\n");
}
