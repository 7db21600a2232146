//! Large programs work, and what gic makes of them stays within what engines and C compilers can take.

use crate::sandbox::{GIC, Sandbox, each, on_both_targets};
use gic_harness::{LARGE_PROGRAMS, execute};

on_both_targets!(
    large_programs,
    long_blocks_keep_their_variables_and_scopes,
    wide_cases_are_cut,
    wide_records_survive_unwinding
);

/// The browser's tests and a benchmark have the full sizes.
fn large_programs(sandbox: &Sandbox) {
    for (large, level) in LARGE_PROGRAMS.iter().zip(["-O1", "-O2", "-O0"].iter().cycle()) {
        let size = (large.size / 25).max(100);
        sandbox.write("Main.hs", large.source(size));
        sandbox.build(&format!("--verify {level}")).succeeded();
        assert_eq!(sandbox.output(), large.output(size), "{}", large.name);
    }
}

#[test]
fn large_programs_are_checked_at_their_full_size() {
    let sandbox = Sandbox::wasm();
    for large in &LARGE_PROGRAMS {
        sandbox.write("Main.hs", large.source(large.size));
        let checked = sandbox.bare("check Main.hs");
        assert!(checked.code == 0 && checked.megabytes < 1000, "{}: {checked}", large.name);
    }
}

fn long_blocks_keep_their_variables_and_scopes(sandbox: &Sandbox) {
    let filler = "  (n, Just _) <- return (n + 1, Just ())\n".repeat(130);
    let main = format!(
        "{{-# LANGUAGE GADTs #-}}\ndata Box a where Box :: Show b => b -> Box Int\n\
         run :: Box a -> a -> IO Int\nrun box value = do\n  let twice f = f . f\n  n <- return (0 :: Int)\n{filler}  \
         Box hidden <- return box\n  ~(early, _) <- return (n, undefined)\n{filler}  \
         putStrLn (twice ('*' :) (show hidden))\n{filler}  return (twice (+ value) early + n)\n\
         main = run (Box 'c') 1000 >>= print\n"
    );
    sandbox.write("Main.hs", main);
    for level in ["-O0", "-O1"] {
        sandbox.build(&format!("--verify {level}")).succeeded();
        assert_eq!(sandbox.output(), "**'c'\n2520\n");
    }
}

#[test]
fn a_switch_may_be_longer_than_an_engine_allows() {
    let sandbox = Sandbox::wasm();
    let clauses: String = (0..66_000).map(|n| format!("f {n} = {}\n", n % 7)).collect();
    let main = "main = print (map f [3, 64999, 65000, 65999, 66000])\nf :: Int -> Int\n";
    sandbox.write("Main.hs", format!("{main}{clauses}f _ = 9\n"));
    sandbox.gic("Main.hs -O0 --js").succeeded();
    let script = "import('./Main.js')";
    sandbox.write("package.json", r#"{"type": "module"}"#);
    assert_eq!(
        execute(sandbox.command("node").args(["-e", script]), b"").succeeded().text(),
        "[3,4,5,3,9]\n"
    );
}

#[test]
fn the_c_compiler_does_not_inline_a_chain_of_functions_without_end() {
    let sandbox = Sandbox::native();
    let link = |n: usize| {
        format!("f{n} :: Int -> Int\nf{n} x = if x > {n} then f{0} (x - 1) else f{0} x + 1\n", n - 1)
    };
    let chain: String = (1..=100).map(link).collect();
    sandbox.write("Chain.hs", format!("module Chain where\nf0 :: Int -> Int\nf0 x = x\n{chain}"));
    sandbox.write("bounded.sh", "ulimit -v 1000000\nexec cc \"$@\"\n");
    let mut gic = sandbox.command(GIC);
    gic.env("CC", format!("sh {}", sandbox.path("bounded.sh").display()));
    execute(gic.args(["compile", "Chain.hs", "--target", "native", "--out-dir", "out"]), b"").succeeded();
}

fn wide_cases_are_cut(sandbox: &Sandbox) {
    // Each half of the constructors refines the type in its own way, so most pieces see only one.
    let constructor = |n| format!("  C{n} :: Int -> T {}\n", if n <= 300 { "Int" } else { "[Int]" });
    let clause = |n| match n <= 300 {
        true => format!("f (C{n} x) y = mix (mix (mix x y) {n}) (same (same (same x)))\n"),
        false => format!("f (C{n} x) y = mix (mix x {n}) (same (same (same x))) : y\n"),
    };
    let main = format!(
        "{{-# LANGUAGE GADTs #-}}\ndata T a where\n{}  Other :: T a\n\
         {{-# NOINLINE mix #-}}\nmix :: Int -> Int -> Int\nmix = (+)\nsame x = mix x 0\n\
         f :: T a -> a -> a\n{}f _ y = y\ng :: Int -> Int -> Int\n{}g 0 _ = 7\ng _ y = y\n\
         main = print ([f (c 1) 10 | c <- [C1, C150, C300, const Other]], [f (c 2) [5] | c <- [C301, C600]])\n  \
         >> print [g n 1 | n <- [0, 1, 2, 3, 600, 1199, 1200, 1202]]\n",
        each(600, constructor),
        each(600, clause),
        each(600, |n| format!("g {} y = mix (mix (mix y y) {n}) (same (same (same y)))\n", 2 * n))
    );
    sandbox.write("Main.hs", main);
    let optimized = sandbox.build("--verify --emit optimized").succeeded().text();
    assert!(optimized.contains("\nf$piece9") && optimized.contains("\ng$piece9"), "they are not cut");
    assert_eq!(sandbox.output(), "([13,162,312,10],[[305,5],[604,5]])\n[7,1,4,1,303,1,603,1]\n");
}

/// In C, these functions are not optimized, and their frames and objects are made from tables.
fn wide_records_survive_unwinding(sandbox: &Sandbox) {
    let main = format!(
        "data R = R{} R\n{{-# NOINLINE make #-}}\nmake :: Int -> Double -> R\nmake i d = let r = R{} r in r\n\
         {{-# NOINLINE total #-}}\ntotal :: Int -> R -> Double\ntotal 0 _ = 0\n\
         total k (R{} r) = total (k - 1) r{}\nmain = print (sum [total 50 (make i 0.5) | i <- [1 .. 20]])\n",
        " Int !Double Double".repeat(100),
        each(100, |n| format!(" (i + {n}) d 0.25")),
        each(100, |n| format!(" a{n} b{n} c{n}")),
        each(100, |n| format!(" + fromIntegral a{n} + b{n} + c{n}")),
    );
    sandbox.write("Main.hs", main);
    let collectors: &[&str] = if sandbox.is_wasm() { &[""] } else { &["--gc copying", "--gc boehm"] };
    for collector in collectors {
        sandbox.build(&format!("--verify --nursery=4096 --stack-budget=4096 {collector}")).succeeded();
        assert_eq!(sandbox.output(), "6175000.0\n");
    }
    if !sandbox.is_wasm() {
        let code = sandbox.build("--emit c").succeeded().text();
        assert!(["gic_load(", "gic_store(", "gic_make("].iter().all(|reader| code.contains(reader)));
    }
}

#[test]
fn a_long_lazy_chain_takes_few_functions() {
    let sandbox = Sandbox::wasm();
    let chain = each(1000, |n| format!("\n  ++ show x ++ \"{}\"", n % 10));
    sandbox.write("Main.hs", format!("main = getContents >>= putStr . f . length\nf x = \"\"{chain}\n"));
    let code = sandbox.build("--emit wat").succeeded().text();
    let functions = code.matches("\n  (func ").count();
    assert!((1..300).contains(&functions), "{functions}");
    assert_eq!(sandbox.output(), each(1000, |n| format!("0{}", n % 10)));
}

#[test]
fn the_rest_of_a_block_does_not_hold_the_actions_before_it() {
    let (sandbox, statements) = (Sandbox::wasm(), "  x <- return $! length (show x)\n".repeat(200));
    sandbox.write("Main.hs", format!("main = do\n  x <- length <$> getContents\n{statements}  print x\n"));
    assert!(!sandbox.build("--emit optimized").succeeded().text().contains("Pack#"));
    assert_eq!(sandbox.output(), "1\n");
}
