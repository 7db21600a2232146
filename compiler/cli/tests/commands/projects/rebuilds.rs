//! A build does no more than it must, and misses no change.

use super::{THREE_PACKAGES, module, package, publish, write_three_packages};
use crate::sandbox::{Sandbox, compiled_modules};
use std::fs::{self, File};

/// Whether a build gets as far as looking at modules.
fn works(sandbox: &Sandbox, command: &str) -> bool {
    sandbox.gic(&format!("{command} --timings")).succeeded().stderr.contains("find modules")
}

#[test]
fn a_build_with_nothing_to_do_looks_at_no_module() {
    let sandbox = Sandbox::wasm();
    write_three_packages(&sandbox);
    assert!(works(&sandbox, "build"));
    assert!(works(&sandbox, "run"));
    assert!(!works(&sandbox, "build"));
    sandbox.write("left/Format.hs", sandbox.read("left/Format.hs"));
    assert!(!works(&sandbox, "build"));
    assert!(works(&sandbox, "build -O0"));
    assert!(works(&sandbox, "build"));
    fs::remove_dir_all(sandbox.path("dist-gic")).unwrap();
    assert_eq!(sandbox.gic("run").succeeded().text(), THREE_PACKAGES);
}

#[test]
fn a_packages_options_reach_only_its_own_modules() {
    let sandbox = Sandbox::wasm();
    write_three_packages(&sandbox);
    sandbox.gic("check").succeeded();
    let description = String::from_utf8(sandbox.read("right/right.cabal")).unwrap();
    sandbox.write("right/right.cabal", description.replace("NUMBER=2", "NUMBER=3"));
    assert_eq!(compiled_modules(sandbox.gic("check --timings")), ["Util"]);
}

#[test]
fn every_kind_of_change_is_seen() {
    let sandbox = Sandbox::wasm();
    let program = "executable app; main-is: Main.hs; hs-source-dirs: first second; include-dirs: include; build-depends: far";
    package(&sandbox, ".", "app", &[program]);
    package(&sandbox, "sources/far-1.0", "far", &["library; exposed-modules: Far"]);
    let far = |value: u8| {
        module(&sandbox, "sources/far-1.0", "Far", &format!("far = {value}"));
        publish(&sandbox, "far", ".");
    };
    far(1);
    sandbox.write("include/header.h", "#define HEADER 1\n");
    module(&sandbox, "second", "Near", "near = 1");
    let main = "{-# LANGUAGE CPP #-} import Far; import Near; #include \"header.h\"; main = print [far, near, HEADER]";
    module(&sandbox, "second", "Main", main);
    let prints = |expected: &str| assert_eq!(sandbox.gic("run").succeeded().text().trim(), expected);
    prints("[1,1,1]");

    // The same size and the same time.
    let open = || File::open(sandbox.path("second/Near.hs")).unwrap();
    let time = open().metadata().unwrap().modified().unwrap();
    module(&sandbox, "second", "Near", "near = 2");
    open().set_modified(time).unwrap();
    prints("[1,2,1]");
    module(&sandbox, "first", "Near", "near = 3");
    prints("[1,3,1]");
    sandbox.write("include/header.h", "#define HEADER 2\n");
    prints("[1,3,2]");
    far(2);
    prints("[2,3,2]");
    sandbox.write("cabal.project.local", "constraints: far <1\n");
    sandbox.gic("run").failed(1, &["far"]);
}
