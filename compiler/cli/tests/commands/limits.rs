//! Large programs work, and those past a limit are refused in bounded memory.

use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::{LARGE_PROGRAMS, execute};

on_both_targets!(large_programs, long_blocks_keep_their_variables_and_scopes);

/// These sizes are still cut into pieces. The browser's tests and a benchmark have the full ones.
fn large_programs(sandbox: &Sandbox) {
    for (large, level) in LARGE_PROGRAMS.iter().zip(["-O1", "-O2", "-O0"].iter().cycle()) {
        let size = large.size / 25;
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
fn past_a_limit_a_program_is_refused() {
    let sandbox = Sandbox::wasm();
    let each = |count: usize, part: fn(usize) -> String| (1..=count).map(part).collect::<String>();
    let nested =
        |open: &str, middle: &str, close: &str| open.repeat(100_000) + middle + &close.repeat(100_000);
    let instances = "{-# LANGUAGE UndecidableInstances #-}\nclass C a where c :: a -> Int\n";
    let programs = [
        (format!("x = {}", nested("(", "1", ")")), "1000"),
        (format!("x = {}", nested("[", "1", "]")), "1000"),
        (format!("x :: {}\nx = x", nested("[", "Int", "]")), "1000"),
        (format!("f0 x = (x, x)\n{}", each(30, |n| format!("f{n} = f{0} . f{0}\n", n - 1))), "100000"),
        (
            format!(
                "type T0 = Int\n{}x :: T60\nx = x",
                each(60, |n| format!("type T{n} = (T{0}, T{0})\n", n - 1))
            ),
            "100000",
        ),
        (format!("x = {}id", "id ".repeat(200)), "100000"),
        (format!("{instances}instance C [[a]] => C [a]\nx = c \"\""), "200"),
        (
            format!(
                "{instances}instance (C (Maybe [a]), C (Maybe (Maybe a))) => C (Maybe a)\nx = c (Just ())"
            ),
            "limit",
        ),
        (
            format!(
                "{{-# LANGUAGE CPP #-}}\n#define A0 1\n{}x = A40",
                each(40, |n| format!("#define A{n} A{0}+A{0}\n", n - 1))
            ),
            "limit",
        ),
        ("x = 1e999999999 :: Rational".to_owned(), "100000"),
    ];
    for (source, limit) in programs {
        sandbox.write("Huge.hs", &source);
        let refused = execute(sandbox.command(GIC).args(["check", "Huge.hs"]), b"");
        let names_limit =
            refused.stderr.replace(',', "").contains(limit) && refused.stderr.contains("Huge.hs:");
        assert!(refused.code == 1 && names_limit, "{source:.100}\n{refused}");
        assert!(refused.megabytes < 1000, "{source:.100} took {} MB", refused.megabytes);
    }
}

#[test]
fn a_function_with_too_many_parameters_is_refused() {
    let (sandbox, names) = (Sandbox::wasm(), (0..1200).map(|n| format!("x{n}")).collect::<Vec<_>>());
    sandbox.write("Wide.hs", format!("module Wide where\nf {} = [{}]\n", names.join(" "), names.join(", ")));
    sandbox
        .bare("compile Wide.hs --out-dir out")
        .failed(1, &["Wide.hs", "`f` has 1200 parameters", "limit is 900"]);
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
