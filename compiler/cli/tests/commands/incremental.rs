//! A build compiles only what changed, and gives the same bytes however it is run.

use crate::sandbox::{GIC, Sandbox, compiled_modules, on_both_targets, write_three_modules};
use gic_harness::{execute, generate_project};

on_both_targets!(an_edit_recompiles_only_what_it_affects, builds_are_reproducible);

fn an_edit_recompiles_only_what_it_affects(sandbox: &Sandbox) {
    let build = || compiled_modules(sandbox.build("--timings"));
    write_three_modules(sandbox, "hello");
    assert_eq!(build(), ["Base", "Main", "Middle"]);
    assert_eq!(sandbox.output(), "hello\n30\n");

    // Content decides, not the time of the last write.
    write_three_modules(sandbox, "hello");
    assert_eq!(build(), [""; 0]);

    write_three_modules(sandbox, "good morning");
    assert_eq!(build(), ["Base"]);
    assert_eq!(sandbox.output(), "good morning\n30\n");

    let base = String::from_utf8(sandbox.read("Base.hs")).unwrap();
    sandbox.write("Base.hs", format!("-- A comment that moves every line.\n{base}"));
    assert_eq!(build(), ["Base"]);

    // `Middle` has inlined this body, so it must not be left behind.
    sandbox.write("Base.hs", base.replace("f . f", "f . f . f"));
    assert!(build().contains(&"Middle".into()));
    assert_eq!(sandbox.output(), "good morning\n40\n");
}

fn builds_are_reproducible(sandbox: &Sandbox) {
    generate_project(&sandbox.path(""), 6);
    // The other compiles the library afresh, in another folder, with its modules in another order.
    let other = Sandbox::cold(sandbox.target);
    other.write("some where/Other.hs", "import M3\nimport M2\n");
    generate_project(&other.path("some where"), 6);
    execute(other.command(GIC).args(["check", "some where/Other.hs"]), b"").succeeded();
    for level in ["-O1", "-O2"] {
        sandbox.build(&format!("{level} -j1")).succeeded();
        let source = other.path("some where/Main.hs");
        execute(
            other.command(GIC).arg(source).args([level, "-j8", "-o", "built", "--target", other.target]),
            b"",
        )
        .succeeded();
        assert!(sandbox.read(sandbox.program()) == other.read("built"), "{level}");
    }
    sandbox.gic("compile Common.hs --out-dir out").succeeded();
    execute(
        other.command(GIC).args([
            "compile",
            "some where/Common.hs",
            "--out-dir",
            "objects",
            "--target",
            other.target,
        ]),
        b"",
    )
    .succeeded();
    for name in sandbox.list("out") {
        assert!(sandbox.read(&format!("out/{name}")) == other.read(&format!("objects/{name}")), "{name}");
    }
}

#[test]
fn check_runs_no_back_end_and_a_build_reuses_nothing_wrong() {
    let sandbox = Sandbox::wasm();
    write_three_modules(&sandbox, "hello");
    let checked = sandbox.gic("check Main.hs --timings").succeeded().stderr;
    assert!(
        checked.contains("parse") && !checked.contains("encode") && !checked.contains("link"),
        "{checked}"
    );
    assert_eq!(sandbox.list(""), ["Base.hs", "Main.hs", "Middle.hs"]);
    sandbox.build("").succeeded();
    assert_eq!(sandbox.output(), "hello\n30\n");
}

#[test]
fn flags_and_included_files_are_inputs() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", "#include \"size.h\"\nmain = print (SIZE :: Int)\n");
    for size in ["1", "2"] {
        sandbox.write("size.h", format!("#define SIZE {size}\n"));
        assert_eq!(sandbox.gic("run Main.hs -XCPP").succeeded().text().trim(), size);
    }
    sandbox.gic("run Main.hs").failed(1, &["Main.hs:"]);
}
