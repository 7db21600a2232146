//! `gic eval --combinators`: its memory, its world and its failures. `cases.rs` tests its results.

use crate::sandbox::Sandbox;
use gic_harness::Outcome;

fn reduce(source: &str, flags: &str) -> Outcome {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", source);
    sandbox.bare(&format!("eval Main.hs --combinators {flags}"))
}

fn prints_in_little_memory(source: &str, expected: &str) {
    for level in ["-O0", "-O1"] {
        assert_eq!(reduce(source, &format!("--max-heap 1M {level}")).succeeded().text(), expected, "{level}");
    }
}

#[test]
fn streams_and_loops_run_in_constant_space() {
    let source = "import Control.Monad\nimport Data.IORef\nimport Data.List\n\
        numbers :: [Int]\nnumbers = [1 .. 100000]\n\
        count :: Int -> Bool\ncount n = n == 0 || count (n - 1)\n\
        main = do\n  print (foldl' (+) 0 numbers)\n  print (count 100000)\n  total <- newIORef (0 :: Int)\n  \
        forM_ [1 .. 100000] (\\n -> modifyIORef' total (+ n))\n  readIORef total >>= print\n";
    prints_in_little_memory(source, "5000050000\nTrue\n5000050000\n");
}

#[test]
fn a_selection_does_not_keep_its_tuple() {
    let source = "main = let (small, large) = span (< 100000) [1 .. 100005 :: Int] in \
        print (length small) >> print (length large)\n";
    prints_in_little_memory(source, "99999\n6\n");
}

#[test]
fn calls_of_a_function_share_no_part_of_its_body() {
    let source = "position :: Int -> Int\nposition n = length (takeWhile (< n) [1 ..])\n\
        main = print (position 100000) >> print (position 3)\n";
    assert_eq!(reduce(source, "--max-heap 1M").succeeded().text(), "99999\n2\n");
}

#[test]
fn a_lambda_is_a_value_whatever_its_body() {
    let source = "wrap :: (a -> b) -> a -> b\nwrap f = \\x -> f x\n\
        main = wrap undefined `seq` (\\x -> undefined x) `seq` putStrLn \"values\"\n";
    assert_eq!(reduce(source, "").succeeded().text(), "values\n");
}

#[test]
fn only_memory_limits_recursion() {
    let source = "main = putStrLn \"before\" >> print (foldr (+) 0 [1 .. 500000 :: Int])\n";
    assert_eq!(reduce(source, "").succeeded().text(), "before\n125000250000\n");
    assert_eq!(reduce(source, "--max-heap 1M").failed(251, &["heap exhausted"]).text(), "before\n");
}

#[test]
fn a_program_has_arguments_files_and_an_exit_code() {
    let source = "import System.Environment\nimport System.Exit\n\
        main = do\n  [name] <- getArgs\n  writeFile name \"one\\n\"\n  readFile name >>= putStr\n  \
        exitWith (ExitFailure 3)\n";
    assert_eq!(reduce(source, "-- notes.txt").failed(3, &[]).text(), "one\n");
}

#[test]
fn a_failed_value_fails_again() {
    let source = "import Control.Exception\n\
        attempt :: Int -> IO ()\nattempt x = try (evaluate x) >>= putStrLn . either (\\e -> show (e :: SomeException)) show\n\
        main = let { broken = 1 + div 1 0; looping = looping + 1; (a, b) = (b, a) } in \
        mapM_ attempt [broken, broken, looping, a] >> print broken\n";
    let output = reduce(source, "").failed(1, &["Main: divide by zero"]).text();
    assert_eq!(output, "divide by zero\ndivide by zero\n<<loop>>\n<<loop>>\n");
}

#[test]
fn a_value_of_the_wrong_type_is_an_error() {
    for misuse in ["unsafeCoerce True ()", "fst (unsafeCoerce not)", "1 + unsafeCoerce \"text\""] {
        let source = format!("import Unsafe.Coerce\nmain = print ({misuse} :: Int)\n");
        reduce(&source, "").failed(1, &["undefined-behaviour", "a type that it does not have"]);
    }
}

#[test]
fn it_has_no_trace() {
    reduce("main = print 1\n", "--trace").failed(2, &["--trace", "--combinators"]);
}

#[test]
fn many_live_variables_take_linear_space() {
    let size = |count: usize| {
        let bindings: String = (0..count).map(|n| format!("    x{n} = f {n}\n")).collect();
        let uses: String = (0..count).map(|n| format!("x{n}, ")).collect();
        let source = format!(
            "values :: (Int -> Int) -> [Int]\nvalues f = [{uses}0]\n  where\n{bindings}main = print (sum (values succ))\n"
        );
        let text = reduce(&source, "--emit combinators").succeeded().text();
        assert!(text.ends_with(&format!("\n{}\n", count * (count + 1) / 2)), "{text}");
        text.len()
    };
    assert!(size(400) < 5 * size(100));
}
