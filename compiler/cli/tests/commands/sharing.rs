//! What the optimizer computes only once, which a program's output does not show.

use crate::sandbox::{Sandbox, on_both_targets};
use std::fs;

on_both_targets!(what_is_costly_and_invariant_is_computed_once);

fn what_is_costly_and_invariant_is_computed_once(sandbox: &Sandbox) {
    let case = gic_harness::repository().join("tests/programs/backend/invariants");
    sandbox.write("Main.hs", fs::read(case.with_extension("hs")).unwrap());
    let times = |flags: &str, names: &str| {
        sandbox.build(&format!("--verify {flags}")).succeeded();
        let ran = sandbox.run(sandbox.program()).succeeded();
        assert_eq!(ran.stdout, fs::read(case.with_extension("stdout")).unwrap());
        names
            .split(' ')
            .map(|name| ran.stderr.lines().filter(|line| *line == name).count())
            .collect::<Vec<_>>()
    };
    let hoisted = "generator bind array action strict state nested argument guarded memo sieve";
    for level in ["-O1", "-O2"] {
        assert_eq!(times(level, &format!("{hoisted} twice repeated")), [1; 13], "{level}");
        let unshared = times(&format!("{level} --no-full-laziness"), hoisted);
        assert_eq!(unshared, [3, 3, 2, 4, 4, 4, 4, 3, 3, 34, 8], "{level}");
    }
}

#[test]
fn powers_of_literals_are_folded() {
    let sandbox = Sandbox::wasm();
    let source = "main = interact (\\s -> show (length s `mod` (10 ^ 9 + 7), read s + 3 ^ 20 :: Integer, read s * 0.5 ^ 4 :: Double))";
    sandbox.write("Main.hs", source);
    let code = sandbox.bare("Main.hs --emit optimized").succeeded().text();
    assert!(["1000000007#", "3486784401#", "0.0625#"].iter().all(|value| code.contains(value)), "{code}");
}
