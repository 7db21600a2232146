//! `gic deps`, with the real make.

use crate::sandbox::{GIC, Sandbox, on_both_targets, write_three_modules};
use gic_harness::{execute, generate_project};
use std::fs::{self, File};
use std::time::{Duration, SystemTime};

on_both_targets!(make_builds_the_same_program, make_rebuilds_what_is_out_of_date);

/// The recipes that make ran.
fn make(sandbox: &Sandbox) -> Vec<String> {
    let made = execute(sandbox.command("make").arg("-j4").env_remove("MAKEFLAGS"), b"").succeeded();
    made.text().lines().filter(|line| !line.starts_with("make")).map(String::from).collect()
}

fn write_makefile(sandbox: &Sandbox) {
    let rules = sandbox.gic(&format!("deps Main.hs --out-dir build -o {}", sandbox.program())).succeeded();
    sandbox.write("Makefile", rules.stdout);
}

fn make_builds_the_same_program(sandbox: &Sandbox) {
    generate_project(&sandbox.path(""), 7);
    write_makefile(sandbox);
    assert_eq!(make(sandbox).len(), 8);
    // From GHC.
    assert_eq!(sandbox.output(), "58364\n");
    let direct = sandbox.sibling();
    generate_project(&direct.path(""), 7);
    direct.build("").succeeded();
    assert!(sandbox.read(sandbox.program()) == direct.read(direct.program()));
}

fn make_rebuilds_what_is_out_of_date(sandbox: &Sandbox) {
    write_three_modules(sandbox, "hello");
    write_makefile(sandbox);
    assert_eq!(make(sandbox).len(), 4);
    assert_eq!(make(sandbox), [""; 0]);

    fs::remove_file(sandbox.path("build/Main.gi")).unwrap();
    assert_eq!(make(sandbox).len(), 2);

    sandbox.write(
        "Middle.hs",
        "module Middle (greet, grow) where\nimport Base\ngrow :: Int -> Int\ngrow = twice (* 3)\n",
    );
    File::open(sandbox.path("Middle.hs"))
        .unwrap()
        .set_modified(SystemTime::now() + Duration::from_secs(2))
        .unwrap();
    let recipes = make(sandbox);
    assert!(recipes.len() == 3 && recipes.iter().all(|recipe| !recipe.contains("Base.hs")), "{recipes:?}");
    assert_eq!(sandbox.output(), "hello\n90\n");
}

#[test]
fn paths_stay_data() {
    let sandbox = Sandbox::wasm();
    let folder = "café (2) #1: 100% $HOME=$(touch made) `touch made` 'a' \"b\" & c";
    sandbox.write(&format!("{folder}/Main.hs"), "import Über'\nmain = print size\n");
    sandbox.write(&format!("{folder}/Über'.hs"), "module Über' where\nsize = 3 :: Int\n");
    let (main, out) = (format!("{folder}/Main.hs"), format!("-{folder}/out"));
    let rules =
        execute(sandbox.command(GIC).args(["deps", &main, &format!("--out-dir={out}")]), b"").succeeded();
    sandbox.write("Makefile", rules.stdout);
    assert_eq!(make(&sandbox).len(), 3);
    assert_eq!(make(&sandbox), [""; 0]);
    assert_eq!(sandbox.run(&format!("./{out}/Main.wasm")).succeeded().text(), "3\n");
    assert!(!sandbox.path("made").exists());

    for out in ["a;b", "a\nb", "a*", "a|b", "a\\b", "~a"] {
        execute(sandbox.command(GIC).args(["deps", &main, "--out-dir", out]), b"")
            .failed(1, &["a Makefile cannot name"]);
    }
}
