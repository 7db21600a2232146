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

#[test]
fn a_large_program_is_several_files_and_only_arithmetic_gets_every_pass() {
    let sandbox = Sandbox::native();
    sandbox.write("Main.hs", MAIN);
    sandbox.write("recorder.sh", RECORDER);
    std::fs::create_dir(sandbox.path("records")).unwrap();
    let mut gic = sandbox.command(GIC);
    gic.env("CC", format!("sh {}", sandbox.path("recorder.sh").display()))
        .env("RECORDS", sandbox.path("records"));
    execute(gic.args("Main.hs -O2 --target native --gc copying -o program".split(' ')), b"").succeeded();
    assert_eq!(sandbox.output(), "111 2.50 abc\n");

    let read = |name: &String| String::from_utf8(sandbox.read(&format!("records/{name}"))).unwrap();
    let mut files: Vec<String> = sandbox.list("records").iter().map(read).collect();
    files.retain(|text| text.contains("#include \"program.h\""));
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
