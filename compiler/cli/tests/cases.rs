//! The tests that are files: programs with their output, ill-formed programs, and snapshots.
//! tests/README.md says how to add one.

use gic_harness::Engine::{Boehm, Copying, Node, Wasmtime};
use gic_harness::{Case, Way, execute, with_quick_c};
use libtest_mimic::{Arguments, Failed, Trial};
use std::env;
use std::path::Path;
use std::process::{Command, ExitCode};

/// Each program runs in one way from each list. Together the programs cover them all.
const WASM_WAYS: [Way; 7] = [
    Way::new(Wasmtime, 1),
    Way::new(Wasmtime, 2),
    Way::new(Wasmtime, 0),
    Way::new(Node, 1),
    Way::new(Node, 2),
    Way::new(Wasmtime, 1).tiny(),
    Way::new(Node, 0).tiny(),
];
const NATIVE_WAYS: [Way; 8] = [
    Way::new(Boehm, 1),
    Way::new(Copying, 2),
    Way::new(Boehm, 0),
    Way::new(Copying, 1),
    Way::new(Boehm, 2),
    Way::new(Copying, 0),
    Way::new(Copying, 1).tiny(),
    Way::new(Boehm, 1).tiny(),
];

fn gic() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gic"));
    command.env("GIC_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cases"));
    command
}

/// Whether it does enough work to need optimized C, and a nursery of the usual size.
fn is_heavy(case: &Case) -> bool {
    case.name.starts_with("tests/bench/") || case.name.starts_with("tests/programs/space/")
}

/// The choice depends only on the case's name, so a new case leaves the others' ways alone.
fn ways(case: &Case) -> Vec<Way> {
    let benchmark = case.name.starts_with("tests/bench/");
    let heavy = is_heavy(case);
    let bounded = Way::new(Copying, 1).bounds_memory(case);
    let suits = |way: &Way| {
        !(heavy && way.tiny || benchmark && way.level == 0 || bounded && !way.bounds_memory(case))
    };
    let number = case.name.bytes().fold(0usize, |number, byte| (number * 31 + usize::from(byte)) % 1_000_003);
    let every_way = env::var_os("GIC_EVERY_WAY").is_some();
    let choose = |all: &[Way]| {
        let suitable: Vec<Way> = all.iter().copied().filter(suits).collect();
        if every_way { suitable } else { vec![suitable[number % suitable.len()]] }
    };
    [choose(&WASM_WAYS), choose(&NATIVE_WAYS)].concat()
}

fn program(case: &Case, way: Way) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let gic = || {
        let mut command = gic();
        if !is_heavy(case) {
            with_quick_c(&mut command);
        }
        command
    };
    let built = way.build(&gic, case, folder.path(), &["--verify", "--verify-library"]);
    if built.code != 0 {
        return Err(format!("it did not compile; {built}").into());
    }
    Ok(way.run(&gic, case, folder.path()).map(drop)?)
}

fn rejected(case: &Case) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let built = Way::new(Wasmtime, 1).build(&gic, case, folder.path(), &[]);
    let file = format!("{}:", case.source.file_name().unwrap().display());
    let line = built.stderr.split_once(&file).and_then(|(_, place)| place.split(':').next());
    let lines = case.words("line");
    match built.code == 1 && lines.iter().any(|expected| Some(expected.as_str()) == line) {
        true => Ok(()),
        false => Err(format!("expected an error at line {}; {built}", lines.join(" or ")).into()),
    }
}

fn diagnostics(case: &Case) -> Result<(), Failed> {
    let source = case.source.strip_prefix(case.folder())?;
    let checked =
        execute(gic().arg("check").arg(source).args(case.words("flags")).current_dir(case.folder()), b"");
    if !matches!(checked.code, 0 | 1) || checked.stderr.is_empty() {
        return Err(format!("expected errors or warnings; {checked}").into());
    }
    snapshot(case, case.title(), &format!("{}\nexit code {}", checked.stderr, checked.code))
}

fn stage(case: &Case, stage: &str) -> Result<(), Failed> {
    let emitted =
        execute(gic().arg(&case.source).args(["--emit", stage, "--verify"]).args(case.words("flags")), b"");
    snapshot(case, &format!("{}.{stage}", case.title()), &emitted.succeeded().text())
}

fn snapshot(case: &Case, name: &str, text: &str) -> Result<(), Failed> {
    insta::with_settings!({ snapshot_path => case.folder(), prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
    Ok(())
}

type Test = Box<dyn FnOnce(&Case) -> Result<(), Failed> + Send>;

fn main() -> ExitCode {
    let mut trials = Vec::new();
    let mut add = |case: &Case, variant: &str, test: Test| {
        let (name, case) = (format!("{} {variant}", case.name.trim_start_matches("tests/")), case.clone());
        trials.push(Trial::test(name.trim_end(), move || test(&case)));
    };
    for case in ["examples", "tests/programs", "tests/bench"].into_iter().flat_map(Case::find) {
        for way in ways(&case) {
            add(&case, &way.to_string(), Box::new(move |case| program(case, way)));
        }
    }
    Case::find("tests/reject").iter().for_each(|case| add(case, "", Box::new(rejected)));
    Case::find("tests/diagnostics").iter().for_each(|case| add(case, "", Box::new(diagnostics)));
    for case in Case::find("tests/stages") {
        for name in case.words("stages") {
            add(&case, &name.clone(), Box::new(move |case| stage(case, &name)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
