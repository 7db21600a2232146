//! Long programs take little stack, and those that nest too deeply are refused.

use crate::{accepted, attempt};
use gic_syntax::ast::{Binding, ExprKind, NESTING_LIMIT};

fn with_stack(kilobytes: usize, test: fn()) {
    std::thread::Builder::new().stack_size(kilobytes << 10).spawn(test).unwrap().join().unwrap();
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn long_sequences_are_not_recursive() {
    with_stack(256, || {
        accepted(&format!("f = [0{}]", ", 1".repeat(50_000)));
        accepted(&format!("f = do\n{}  f", "  x <- f\n  let y = x\n".repeat(10_000)));
        accepted(&format!("data T = A{}", numbered(1_000, |n| format!(" | C{n} {{ x, y{n} :: T }}"))));
        let chained = numbered(10_000, |n| format!(" f{n} = f{}\n", (n + 1) % 10_000));
        assert!(accepted(&chained).module.bindings.groups[0].recursive);
        accepted(&format!("f = f0 where\n{chained}"));
    });
}

#[test]
fn a_long_chain_of_operators_becomes_bindings() {
    with_stack(256, || {
        for link in [" + 1", " : 1", " * 2 - 1"] {
            let module = accepted(&format!("f = 0{}", link.repeat(10_000))).module;
            let Binding::Function(function) = &module.bindings.groups[0].parts[0].bindings[0] else {
                panic!()
            };
            let body = &function.clauses[0].rhs.alternatives[0].body.kind;
            assert!(matches!(body, ExprKind::Let(links, _) if links.groups.len() > 100));
        }
    });
}

#[test]
fn nesting_is_limited() {
    with_stack(4096, || {
        let forms = [
            ("f = ", "(f ", "1", ")"),
            ("f = ", "[", "1", "]"),
            ("f = ", "\\x -> ", "1", ""),
            ("f = ", "if f then 1 else ", "1", ""),
            ("f = ", "let a = 1 in ", "1", ""),
            ("f = ", "do {", "1", "}"),
            ("f = ", "1 where { f = ", "1", "}"),
            ("f = \\", "(Just ", "x", ")"),
            ("f = \\(", "_ : ", "x)", ""),
            ("type T = ", "Int -> ", "Int", ""),
            ("type T = ", "(Maybe ", "Int", ")"),
            ("type T = ", "Int `Maybe` ", "Int", ""),
        ];
        for (start, open, middle, close) in forms {
            let end = if start.contains('\\') { " -> 1" } else { "" };
            let program =
                |depth| format!("{start}{}{middle}{}{end}", open.repeat(depth), close.repeat(depth));
            accepted(&program(NESTING_LIMIT - 5));
            for depth in [NESTING_LIMIT + 5, 50_000] {
                assert!(attempt(&program(depth)).err().unwrap().contains("nested too deeply"), "{open}");
            }
        }
        let views = format!("f ({}x) = x", "f -> ".repeat(50_000));
        assert!(attempt(&views).err().unwrap().contains("nested too deeply"));
        let updates = format!("import Shapes\nf = f{}", " {width = 1}".repeat(50_000));
        assert!(attempt(&updates).err().unwrap().contains("nested too deeply"));
    });
}
