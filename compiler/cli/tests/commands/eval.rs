//! `gic eval`: its memory, its world and its failures. The programs in `cases.rs` test its results.

use crate::sandbox::{Sandbox, write_three_modules};
use gic_harness::Outcome;

fn eval(source: &str, flags: &str) -> Outcome {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", source);
    sandbox.bare(&format!("eval Main.hs {flags}"))
}

#[test]
fn streams_and_loops_run_in_constant_space() {
    let source = "import Control.Monad\nimport Data.IORef\nimport Data.List\n\
        numbers :: [Int]\nnumbers = [1 .. 200000]\n\
        count :: Int -> Bool\ncount n = n == 0 || count (n - 1)\n\
        main = do\n  print (foldl' (+) 0 numbers)\n  print (count 200000)\n  total <- newIORef (0 :: Int)\n  \
        forM_ [1 .. 100000] (\\n -> modifyIORef' total (+ n))\n  readIORef total >>= print\n";
    for level in ["-O0", "-O1"] {
        let output = eval(source, &format!("--max-heap 1M {level}")).succeeded().text();
        assert_eq!(output, "20000100000\nTrue\n5000050000\n", "{level}");
    }
}

#[test]
fn only_memory_limits_recursion() {
    let source = "main = putStrLn \"before\" >> print (foldr (+) 0 [1 .. 500000 :: Int])\n";
    assert_eq!(eval(source, "").succeeded().text(), "before\n125000250000\n");
    assert_eq!(eval(source, "--max-heap 1M").failed(251, &["heap exhausted"]).text(), "before\n");
}

#[test]
fn a_program_has_arguments_files_and_an_exit_code() {
    let source = "import Control.Exception\nimport System.Environment\nimport System.Exit\nimport System.IO\n\
        import System.IO.Error\n\
        main = do\n  [name] <- getArgs\n  writeFile name \"one\\n\" >> appendFile name \"two\\n\"\n  \
        withFile name ReadMode (\\h -> hFileSize h >>= print >> hSeek h AbsoluteSeek 4 >> hGetLine h >>= putStrLn)\n  \
        try (readFile \"missing\") >>= print . either isDoesNotExistError null\n  exitWith (ExitFailure 3)\n";
    assert_eq!(eval(source, "-- notes.txt").failed(3, &[]).text(), "8\ntwo\nTrue\n");
}

#[test]
fn a_failed_value_fails_again() {
    let source = "import Control.Exception\n\
        attempt :: Int -> IO ()\nattempt x = try (evaluate x) >>= putStrLn . either (\\e -> show (e :: SomeException)) show\n\
        main = let { broken = 1 + div 1 0; looping = looping + 1 } in mapM_ attempt [broken, broken, looping] >> print broken\n";
    let output = eval(source, "").failed(1, &["Main: divide by zero"]).text();
    assert_eq!(output, "divide by zero\ndivide by zero\n<<loop>>\n");
}

#[test]
fn a_value_of_the_wrong_type_is_an_error() {
    let source =
        "import Unsafe.Coerce\ncall :: Bool -> Int\ncall b = unsafeCoerce b ()\nmain = print (call True)\n";
    eval(source, "").failed(1, &["undefined-behaviour", "a type that it does not have"]);
}

#[test]
fn a_trace_shows_that_a_value_is_computed_once() {
    let source = "result :: Int\nresult = double (double 5)\ndouble :: Int -> Int\ndouble n = n + n\n";
    let traced = eval(source, "--trace").succeeded();
    assert_eq!(traced.text(), "20\n");
    let count = |text| traced.stderr.matches(text).count();
    assert_eq!(
        [count("EVAL(double, "), count("EVAL(double.n, "), count("= 10 (from the warehouse)")],
        [2, 4, 1]
    );
}

#[test]
fn it_needs_the_source_of_every_module() {
    let sandbox = Sandbox::wasm();
    write_three_modules(&sandbox, "hello");
    assert_eq!(sandbox.bare("eval Main.hs").succeeded().text(), "hello\n30\n");
    sandbox.bare("compile Base.hs --out-dir lib").succeeded();
    std::fs::remove_file(sandbox.path("Base.hs")).unwrap();
    sandbox.bare("eval Main.hs -L lib").failed(1, &["needs the source of `Base`"]);
}
