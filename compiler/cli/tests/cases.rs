//! The tests that are files: programs with their output, ill-formed programs, and snapshots.
//! tests/README.md says how to add one.

use gic_harness::Engine::{Boehm, Copying, Node, Wasmtime};
use gic_harness::{Case, Outcome, Way, check_listings, execute, only_a_sample, repository, with_quick_c};
use libtest_mimic::{Arguments, Failed, Trial};
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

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

/// Each technique, and whether it takes every program.
const TECHNIQUES: [(&str, bool); 5] = [
    ("--dispatch=pointers", false),
    ("--defunc=typed", true),
    ("--defunc=specialized", false),
    ("--classes=concretized", true),
    ("--full-laziness", true),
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

fn every_way() -> bool {
    env::var_os("GIC_EVERY_WAY").is_some()
}

fn hash(text: &str) -> usize {
    text.bytes().fold(0, |number, byte| (number * 31 + usize::from(byte)) % 1_000_003)
}

fn number(case: &Case) -> usize {
    hash(&case.name)
}

/// Every message and stage, and a share of the programs' runs that is smaller where they cost more.
fn is_in_sample(case: &Case, variant: &str) -> bool {
    let runs_a_program =
        case.part("stdout").is_some() && !case.words("stages").iter().any(|it| it == variant);
    let is_native = variant.starts_with("boehm") || variant.starts_with("copying");
    let one_in = if is_native { 12 } else { 4 };
    !runs_a_program || !is_heavy(case) && hash(&format!("{} {variant}", case.name)).is_multiple_of(one_in)
}

/// The choice depends only on the case's name, so a new case leaves the others' ways alone.
fn ways(case: &Case) -> Vec<Way> {
    let benchmark = case.name.starts_with("tests/bench/");
    let heavy = is_heavy(case);
    let bounded = Way::new(Copying, 1).bounds_memory(case);
    let suits = |way: &Way| {
        !(heavy && way.tiny || benchmark && way.level == 0 || bounded && !way.bounds_memory(case))
    };

    let choose = |all: &[Way]| {
        let suitable: Vec<Way> = all.iter().copied().filter(suits).collect();
        if every_way() { suitable } else { vec![suitable[number(case) % suitable.len()]] }
    };
    [choose(&WASM_WAYS), choose(&NATIVE_WAYS)].concat()
}

fn program(case: &Case, way: Way, flags: &[&str]) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let gic = || {
        let mut command = gic();
        if !is_heavy(case) {
            with_quick_c(&mut command);
        }
        command
    };
    let built = way.build(&gic, case, folder.path(), &[&["--verify", "--verify-library"], flags].concat());
    if built.code != 0 {
        return Err(format!("it did not compile; {built}").into());
    }
    Ok(way.run(&gic, case, folder.path()).map(drop)?)
}

fn evaluated(case: &Case, flags: &[&str]) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let mut command = gic();
    command.arg("eval").arg(&case.source).arg("--verify").args(flags).arg("--").current_dir(folder.path());
    Ok(case.run(&mut command).map(drop)?)
}

fn reduced(case: &Case, flags: &[&str]) -> Result<(), Failed> {
    evaluated(case, &[&["--combinators"], flags].concat())
}

/// Graph reduction runs a program as it is written, and with one other flag that its name chooses.
fn reduction_flags(case: &Case) -> Vec<&'static str> {
    let others = ["-O1", "--defunc=typed", "-O2", "--classes=concretized", "--full-laziness"];
    let chosen = if every_way() { &others } else { &others[number(case) % others.len()..][..1] };
    [&["-O0"], chosen].concat()
}

/// The flags in its own file, for a worked example.
fn own_flags(case: &Case, test: impl FnOnce(&[&str]) -> Result<(), Failed>) -> Result<(), Failed> {
    test(&case.words("flags").iter().map(String::as_str).collect::<Vec<_>>())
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
    let arguments: &[&str] = if stage == "trace" { &["eval", "--trace"] } else { &["--emit", stage] };
    let ran = execute(gic().args(arguments).arg(&case.source).arg("--verify").args(case.words("flags")), b"")
        .succeeded();
    snapshot(
        case,
        &format!("{}.{stage}", case.title()),
        &if stage == "trace" { ran.stderr } else { ran.text() },
    )
}

/// Runs a line of the docs, in which `gic` is the one under test.
fn shell(line: &str, folder: &Path) -> Outcome {
    let (gic, mut shell) = (gic(), Command::new("sh"));
    shell.envs(gic.get_envs().filter_map(|(name, value)| Some((name, value?)))).env("GIC", gic.get_program());
    shell.arg("-c").arg(format!("gic() {{ \"$GIC\" \"$@\"; }}; {line}"));
    execute(with_quick_c(&mut shell).current_dir(folder), b"")
}

fn tour() -> Result<(), Failed> {
    Ok(check_listings("docs/tour.md", |command| {
        let ran = shell(command, &repository().join("examples")).succeeded();
        match ran.stdout.is_empty() || !ran.stderr.is_empty() {
            true => Err(format!("`{command}` shows nothing, or fails; {ran}")),
            false => Ok(ran.text()),
        }
    })?)
}

/// A block of code that follows "`NAME`:" is the file of that name. Only `gic check` may fail.
fn tutorial() -> Result<(), Failed> {
    let (name, folder) = ("docs/tutorial.md", tempfile::tempdir()?);
    let page = fs::read_to_string(repository().join(name))?;
    for pair in page.split("```").collect::<Vec<_>>().chunks_exact(2) {
        if let Some((_, file)) = pair[0].strip_suffix("`:\n\n").and_then(|text| text.rsplit_once('`')) {
            fs::write(folder.path().join(file), pair[1].split_once('\n').unwrap_or_default().1)?;
        }
    }
    Ok(check_listings(name, |command| {
        let ran = shell(command, folder.path());
        match ran.code == 0 || ran.code == 1 && command.starts_with("gic check") {
            true => Ok(ran.text() + &ran.stderr),
            false => Err(format!("`{command}` fails; {ran}")),
        }
    })?)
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
        if !only_a_sample() || is_in_sample(&case, variant) {
            trials.push(Trial::test(name.trim_end(), move || test(&case)));
        }
    };
    for case in ["examples", "tests/programs", "tests/bench"].into_iter().flat_map(Case::find) {
        for way in ways(&case) {
            add(
                &case,
                &way.to_string(),
                Box::new(move |case| own_flags(case, |flags| program(case, way, flags))),
            );
        }
    }
    for case in Case::find("examples/papers") {
        add(&case, "eval", Box::new(|case| own_flags(case, |flags| evaluated(case, flags))));
        add(&case, "combinators", Box::new(|case| own_flags(case, |flags| reduced(case, flags))));
    }
    for (group, everyday) in
        [("first", true), ("techniques", true), ("language", false), ("extensions", false)]
    {
        for case in Case::find(&format!("tests/programs/{group}")) {
            add(&case, "eval", Box::new(|case| evaluated(case, &[])));
            for flag in reduction_flags(&case) {
                add(&case, &format!("combinators {flag}"), Box::new(move |case| reduced(case, &[flag])));
            }
            // Under eduction, a technique and its checks cost little. The back ends cost much more.
            for (at, (flag, _)) in TECHNIQUES.into_iter().enumerate().filter(|(_, it)| everyday || it.1) {
                if !flag.starts_with("--dispatch") {
                    add(&case, &format!("eval {flag}"), Box::new(move |case| evaluated(case, &[flag])));
                }
                if every_way() || everyday && at == number(&case) % TECHNIQUES.len() {
                    for way in [Way::new(Wasmtime, 1), Way::new(Copying, 1)] {
                        add(
                            &case,
                            &format!("{way} {flag}"),
                            Box::new(move |case| program(case, way, &[flag])),
                        );
                    }
                }
            }
        }
    }
    Case::find("tests/reject").iter().for_each(|case| add(case, "", Box::new(rejected)));
    Case::find("tests/diagnostics").iter().for_each(|case| add(case, "", Box::new(diagnostics)));
    for case in ["tests/stages", "examples"].into_iter().flat_map(Case::find) {
        for name in case.words("stages") {
            add(&case, &name.clone(), Box::new(move |case| stage(case, &name)));
        }
    }
    trials.extend([Trial::test("docs/tour", tour), Trial::test("docs/tutorial", tutorial)]);
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
