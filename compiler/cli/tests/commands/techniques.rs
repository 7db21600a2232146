//! What the techniques do that a program's output does not show, and what they refuse.

use crate::sandbox::{HELLO, Sandbox, on_both_targets};

on_both_targets!(full_laziness_shares_what_does_not_depend_on_a_parameter);

fn full_laziness_shares_what_does_not_depend_on_a_parameter(sandbox: &Sandbox) {
    let library = "module Scale where\nimport Debug.Trace\n\
        scale :: Int -> Int -> Int\nscale x y = trace \"square\" (x * x) + y\n{-# NOINLINE scale #-}\n";
    sandbox.write("Scale.hs", library);
    sandbox.write("Main.hs", "import Scale\nmain = print (map (scale 3) [1, 2, 3])\n");
    for (flags, squares) in [("-O0", 3), ("-O0 --full-laziness", 1), ("-O1 --full-laziness", 1)] {
        sandbox.build(&format!("--verify {flags}")).succeeded();
        let ran = sandbox.run(sandbox.program()).succeeded();
        assert_eq!((ran.text().as_str(), ran.stderr.lines().count()), ("[10,11,12]\n", squares), "{flags}");
    }
}

/// `--defunc specialized` fails with these phrases, and `--defunc typed` gives this output.
#[track_caller]
fn only_typed(source: &str, phrases: &[&str], output: &str) {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", source);
    sandbox.build("--defunc specialized").failed(1, phrases).failed(1, &["--defunc typed"]);
    assert_eq!(sandbox.list(""), ["Main.hs"]);
    assert_eq!(sandbox.bare("eval Main.hs --defunc typed --verify").succeeded().text(), output);
}

#[test]
fn endless_cloning_names_the_definition() {
    let source = "main = print (deep 3 (const 1) ())\n\
        deep :: Int -> (a -> Int) -> a -> Int\n\
        deep 0 f x = f x\ndeep n f x = deep (n - 1) (\\(a, b) -> f a + f b) (x, x)\n";
    only_typed(source, &["cloning `deep` cannot end", "Main.hs:3:1"], "8\n");
}

#[test]
fn endless_cloning_names_a_method() {
    let source = "data Nested a = Flat a | Nest (Nested [a])\n\
        instance Functor Nested where\n  fmap f (Flat x) = Flat (f x)\n  fmap f (Nest n) = Nest (fmap (map f) n)\n\
        main = case fmap succ (Nest (Flat \"ab\")) of Nest (Flat text) -> putStrLn text\n";
    only_typed(source, &["`fmap` of the instance `Functor Nested`", "Main.hs:3:3"], "bc\n");
}

#[test]
fn specialization_refuses_a_coercion_between_closure_types() {
    let source = "import Unsafe.Coerce\nmain = putStrLn (disguised \"ab\")\n\
        disguised :: String -> String\ndisguised = unsafeCoerce (reverse :: [Int] -> [Int])\n";
    only_typed(source, &["`disguised` converts `[Int] -> [Int]`", "Main.hs:4:1"], "ba\n");
}

#[test]
fn separate_compilation_refuses_the_whole_program_flags() {
    let sandbox = Sandbox::cold("wasm32");
    sandbox.write("Main.hs", HELLO);
    for command in ["compile Main.hs --out-dir out", "link -L out -o x.wasm", "deps Main.hs --out-dir out"] {
        for flag in ["--defunc typed", "--classes concretized"] {
            sandbox.bare(&format!("{command} {flag}")).failed(2, &["whole program"]);
        }
    }
}
