//! Each fault among compiled modules gets an error that names them, and no program.

use crate::sandbox::{Sandbox, on_both_targets, write_three_modules};
use std::fs;

on_both_targets!(missing, stale, duplicate, corrupt, another_version, another_target, cyclic);

fn compile_all(sandbox: &Sandbox) {
    write_three_modules(sandbox, "hello");
    for module in ["Base", "Middle", "Main"] {
        sandbox.gic(&format!("compile {module}.hs --out-dir out")).succeeded();
    }
}

#[track_caller]
fn link_fails(sandbox: &Sandbox, flags: &str, phrases: &[&str]) {
    sandbox.gic(&format!("link -L out -o {} {flags}", sandbox.program())).failed(1, phrases);
    assert!(!sandbox.path(sandbox.program()).exists());
}

fn missing(sandbox: &Sandbox) {
    write_three_modules(sandbox, "hello");
    sandbox.gic("compile Middle.hs --out-dir out").failed(1, &["`Base` has not been compiled", "Base.hs"]);
    link_fails(sandbox, "", &["cannot find the compiled module `Main`"]);
    compile_all(sandbox);
    fs::remove_file(sandbox.path(&format!("out/{}", sandbox.object("Middle")))).unwrap();
    link_fails(sandbox, "", &["the object of `Middle` is missing"]);
    fs::remove_file(sandbox.path("out/Base.gi")).unwrap();
    link_fails(sandbox, "", &["`Base`, which `Middle` imports", "out/Base.gi"]);
}

fn stale(sandbox: &Sandbox) {
    compile_all(sandbox);
    let original = String::from_utf8(sandbox.read("Base.hs")).unwrap();
    // The first changes a type, and the second only an unfolding that `Middle` has inlined.
    for edited in
        [original.replace("(a -> a) -> a -> a", "(Int -> Int) -> Int -> Int"), original.replace("f . f", "f")]
    {
        sandbox.write("Base.hs", edited);
        sandbox.gic("compile Base.hs --out-dir out").succeeded();
        let phrases = ["`Middle` is stale", "another version of `Base`"];
        link_fails(sandbox, "", &phrases);
        sandbox.gic("compile Main.hs --out-dir out").failed(1, &phrases);
    }
    // An edit that importers cannot see leaves them usable.
    write_three_modules(sandbox, "howdy");
    sandbox.gic("compile Base.hs --out-dir out").succeeded();
    sandbox.gic(&format!("link -L out -o {}", sandbox.program())).succeeded();
    assert_eq!(sandbox.output(), "howdy\n30\n");
}

fn duplicate(sandbox: &Sandbox) {
    compile_all(sandbox);
    sandbox.gic("compile Base.hs --out-dir other").succeeded();
    link_fails(sandbox, "-L other", &["two compiled modules `Base`", "out/Base.gi", "other/Base.gi"]);
    sandbox.gic("link -L out -L ./out/ -o twice").succeeded();
}

fn corrupt(sandbox: &Sandbox) {
    compile_all(sandbox);
    for name in ["out/Base.gi".into(), format!("out/{}", sandbox.object("Base"))] {
        let sound = sandbox.read(&name);
        let mut flipped = sound.clone();
        flipped[sound.len() / 2] ^= 1;
        for damaged in [&flipped, &sound[..sound.len() - 1], &sound[..20], &[], &sandbox.read("Base.hs")] {
            sandbox.write(&name, damaged);
            link_fails(sandbox, "", &["`Base` is corrupt", &name]);
            link_fails(sandbox, "-O2", &["`Base` is corrupt", &name]);
        }
        sandbox.write(&name, sound);
    }
    sandbox.write("out/Base.gi", sandbox.read("out/Middle.gi"));
    link_fails(sandbox, "", &["interface of `Base`", "that of `Middle`"]);
}

fn another_version(sandbox: &Sandbox) {
    compile_all(sandbox);
    let interface = sandbox.read("out/Base.gi");
    let line = interface.iter().position(|&byte| byte == b'\n').unwrap();
    sandbox.write("out/Base.gi", [b"gic interface 0.0.1+0", &interface[line..]].concat());
    let phrases = ["`Base` was compiled by another version of gic", "0.0.1+0"];
    link_fails(sandbox, "", &phrases);
    sandbox.bare("inspect out/Base.gi").failed(1, &phrases);
}

fn another_target(sandbox: &Sandbox) {
    compile_all(sandbox);
    sandbox.bare("compile Base.hs --out-dir out --target native --gc copying").succeeded();
    let phrases = ["`Base` was compiled for another target", "--gc copying", sandbox.target];
    link_fails(sandbox, "", &phrases);
    sandbox.gic("compile Middle.hs --out-dir out").failed(1, &phrases);
}

fn cyclic(sandbox: &Sandbox) {
    compile_all(sandbox);
    sandbox.write("Base.hs", "module Base where\nimport Middle\n");
    sandbox.build("").failed(1, &["`Middle` imports `Base`, which imports `Middle`", "Base.hs:2:8"]);
    sandbox
        .gic("compile Base.hs --out-dir out")
        .failed(1, &["`Base` imports `Middle`, which imports `Base`"]);
}
