//! Hints that spell out code: following one must give a program that works.

use crate::sandbox::Sandbox;

/// Replaces `faulty` by what the first hint says to write, and gives what the program then prints.
fn follow_hint(sandbox: &Sandbox, program: &str, faulty: &str) -> String {
    sandbox.write("Main.hs", program);
    let errors = sandbox.bare("check Main.hs").failed(1, &["write `"]).stderr;
    let (_, advice) = errors.split_once("write `").unwrap();
    let (mended, _) = advice.split_once('`').unwrap();
    sandbox.write("Main.hs", program.replace(faulty, mended));
    sandbox.bare("eval Main.hs").succeeded().text()
}

#[test]
fn the_hint_for_a_mean_gives_the_mean() {
    let (sandbox, mean) = (Sandbox::wasm(), "sum xs / length xs");
    for (signature, element, printed) in [
        ("mean :: [Int] -> Double", "Int", "1.5\n"),
        ("mean :: [Integer] -> Float", "Integer", "1.5\n"),
        ("mean :: [Double] -> Double", "Double", "1.5\n"),
        ("mean :: [Float] -> Double", "Float", "1.5\n"),
        ("mean :: Fractional a => [a] -> a", "Double", "1.5\n"),
        ("mean :: Integral a => [a] -> Double", "Int", "1.5\n"),
        ("mean :: [Int] -> Int", "Int", "1\n"),
        ("mean :: [Double] -> Int", "Double", "2\n"),
        ("", "Int", "1.5\n"),
        ("", "Double", "1.5\n"),
    ] {
        let program = format!("{signature}\nmean xs = {mean}\nmain = print (mean [1, 2 :: {element}])\n");
        assert_eq!(follow_hint(&sandbox, &program, mean), printed, "{program}");
    }
}

#[test]
fn the_hint_for_a_division_converts_only_what_needs_it() {
    let sandbox = Sandbox::wasm();
    for (division, rest, printed) in [
        ("length xs / sum xs", "", "0.5\n"),
        ("(sum xs + 1) / length xs", "", "2.5\n"),
        ("fromIntegral n / length xs", "", "1.5\n"),
        ("n / 2", " * 100", "150.0\n"),
    ] {
        let program =
            format!("f :: Int -> [Double] -> Double\nf n xs = {division}{rest}\nmain = print (f 3 [1, 3])\n");
        assert_eq!(follow_hint(&sandbox, &program, division), printed, "{program}");
    }
}

#[test]
fn the_hint_for_patterns_adds_all_their_parentheses() {
    let (sandbox, left) = (Sandbox::wasm(), "heads n x:_ y:z:[] m");
    let program = format!("{left} = [n, x, y, z, m]\nmain = putStrLn (heads 'a' \"bx\" \"cd\" 'e')\n");
    assert_eq!(follow_hint(&sandbox, &program, left), "abcde\n");
}
