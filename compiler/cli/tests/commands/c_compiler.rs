//! What a native build asks of the C compiler.

use crate::sandbox::{GIC, Sandbox};
use gic_harness::execute;

/// It keeps each file that it is given, after its flags, and does not optimize.
const RECORDER: &str = r#"[ -f code.c ] && { echo "$@"; cat code.c; } > "$(mktemp "$RECORDS/XXXXXX")"
exec cc "$@" -O0
"#;

const MAIN: &str = r#"import Text.Printf
{-# NOINLINE collatz #-}
collatz :: Int -> Int -> Int
collatz steps n = if n == 1 then steps else collatz (steps + 1) (if even n then n `div` 2 else 3 * n + 1)
{-# NOINLINE mirror #-}
mirror :: [a] -> [a] -> [a]
mirror done rest = case rest of { [] -> done; x : xs -> mirror (x : done) xs }
main :: IO ()
main = printf "%d %.2f %s\n" (collatz 0 (read "27")) half (mirror "" "cba")
  where half = fromRational (sum (fst (read "([1 % 2, 4 % 2], Just 'x')" :: ([Rational], Maybe Char)))) :: Double
"#;

/// Builds `program`, and gives the generated files that the C compiler was given.
fn compiled_files(sandbox: &Sandbox, flags: &str) -> Vec<String> {
    sandbox.write("recorder.sh", RECORDER);
    std::fs::create_dir(sandbox.path("records")).unwrap();
    let mut gic = sandbox.command(GIC);
    gic.env("CC", format!("sh {}", sandbox.path("recorder.sh").display()))
        .env("RECORDS", sandbox.path("records"));
    execute(gic.args("Main.hs --target native -o program".split(' ')).args(flags.split(' ')), b"")
        .succeeded();
    let read = |name: &String| String::from_utf8(sandbox.read(&format!("records/{name}"))).unwrap();
    let mut files: Vec<String> = sandbox.list("records").iter().map(read).collect();
    std::fs::remove_dir_all(sandbox.path("records")).unwrap();
    files.retain(|text| text.contains("#include \"program.h\""));
    files
}

#[test]
fn programs_share_the_library_and_collectors_share_all_generated_code() {
    let sandbox = Sandbox::native();
    let defines_digits = |text: &String| {
        text.lines()
            .any(|line| line.ends_with('{') && !line.starts_with(' ') && line.contains("shortestDecimal"))
    };
    sandbox.write("Main.hs", "main = print (sqrt 6.25 :: Double)");
    assert!(compiled_files(&sandbox, "-O1 --gc copying").iter().any(defines_digits));
    assert_eq!(sandbox.output(), "2.5\n");

    sandbox.write("Main.hs", "main = mapM_ print (scanl1 (/) [1, 2, 4 :: Double])");
    assert!(!compiled_files(&sandbox, "-O1 --gc copying").iter().any(defines_digits));
    assert_eq!(sandbox.output(), "1.0\n0.5\n0.125\n");

    assert_eq!(compiled_files(&sandbox, "-O1 --gc boehm").len(), 0);
    assert_eq!(sandbox.output(), "1.0\n0.5\n0.125\n");
}

#[test]
fn a_large_program_is_several_files_and_only_arithmetic_gets_every_pass() {
    let sandbox = Sandbox::native();
    sandbox.write("Main.hs", MAIN);
    let files = compiled_files(&sandbox, "-O2 --gc copying");
    assert_eq!(sandbox.output(), "111 2.50 abc\n");
    assert!(files.len() > 1);
    let is_thorough = |name: &str| {
        let lines = files.iter().flat_map(|text| text.lines());
        let mut heads = lines
            .filter(|line| line.ends_with('{') && !line.starts_with(' ') && line.contains(name))
            .peekable();
        assert!(heads.peek().is_some(), "{name}");
        heads.any(|line| line.starts_with("THOROUGH"))
    };
    assert_eq!((is_thorough("collatz"), is_thorough("mirror")), (true, false));
}
