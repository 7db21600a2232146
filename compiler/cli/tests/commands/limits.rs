//! Programs past a limit are refused in bounded memory.

use crate::sandbox::{GIC, Sandbox, each};
use gic_harness::execute;

#[test]
fn past_a_limit_a_program_is_refused() {
    let sandbox = Sandbox::wasm();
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
fn a_constructor_whose_position_no_header_holds_is_refused() {
    let sandbox = Sandbox::wasm();
    let others = each(65_536, |n| format!("C{n} | "));
    sandbox.write("Many.hs", format!("module Many where\ndata T = {others}Last Int\n"));
    sandbox.bare("compile Many.hs --out-dir out").failed(1, &["Many.hs", "`T`", "65536"]);
}

#[test]
fn hello_world_is_small() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", "main = putStrLn \"Hello, world\"");
    sandbox.build("-O2").succeeded();
    let size = sandbox.read(sandbox.program()).len();
    assert!(size <= 20_000, "{size} bytes");
}
