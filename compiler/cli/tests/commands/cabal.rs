//! Cabal projects, from `tests/projects`. Each `NAME.stdout` there is what `cabal run NAME` printed.

use crate::sandbox::{Sandbox, on_both_targets};
use gic_harness::{execute, repository};
use std::fs;
use std::path::PathBuf;

on_both_targets!(local_packages_have_their_own_options, versions_and_flags_are_solved);

fn fixture(name: &str) -> PathBuf {
    repository().join("tests/projects").join(name)
}

fn expected(name: &str) -> String {
    fs::read_to_string(fixture(&format!("{name}.stdout"))).unwrap()
}

fn tool(sandbox: &Sandbox, line: &str) {
    let (program, arguments) = line.split_once(' ').unwrap();
    execute(sandbox.command(program).args(arguments.split(' ')), b"").succeeded();
}

fn edit(sandbox: &Sandbox, file: &str, old: &str, new: &str) {
    let text = String::from_utf8(sandbox.read(file)).unwrap();
    assert!(text.contains(old), "{file} has no `{old}`");
    sandbox.write(file, text.replace(old, new));
}

/// Packs the folder `releases/ID` into the repository.
fn publish(sandbox: &Sandbox, id: &str) {
    tool(sandbox, &format!("tar -C releases -czf repository/{id}.tar.gz {id}"));
}

/// Copies a project. Its releases go to `releases`, where a test may change them before it publishes them.
fn copy(sandbox: &Sandbox, name: &str) {
    let copy =
        |from: PathBuf, to: &str| execute(sandbox.command("cp").arg("-R").arg(from).arg(to), b"").succeeded();
    copy(fixture(name).join("."), ".");
    let releases = fixture(&format!("{name}.repository"));
    if releases.exists() {
        copy(releases, "releases");
        fs::create_dir(sandbox.path("repository")).unwrap();
        let url = format!("file+noindex://{}", sandbox.path("repository").display());
        sandbox.write("cabal.project.local", format!("repository local\n  url: {url}\n"));
    }
}

fn install(sandbox: &Sandbox, name: &str) {
    copy(sandbox, name);
    if sandbox.path("releases").exists() {
        sandbox.list("releases").iter().for_each(|id| publish(sandbox, id));
    }
}

#[track_caller]
fn agrees_with_cabal(sandbox: &Sandbox, name: &str) {
    install(sandbox, name);
    let outcome = sandbox.gic(&format!("run {name}")).succeeded();
    assert_eq!((outcome.text(), outcome.stderr), (expected(name), String::new()));
    assert!(sandbox.gic("test").succeeded().text().contains("1 of 1 test suites passed"));
}

fn local_packages_have_their_own_options(sandbox: &Sandbox) {
    agrees_with_cabal(sandbox, "ledger");
    sandbox.gic("check all").succeeded();
    edit(sandbox, "cabal.project", "+cents", "-cents");
    assert!(sandbox.gic("run").succeeded().text().contains("food......21 EUR"));
    edit(sandbox, "data/entries.txt", "899", "900");
    assert!(sandbox.gic("test").failed(1, &[]).text().contains("totals: FAIL"));
}

fn versions_and_flags_are_solved(sandbox: &Sandbox) {
    agrees_with_cabal(sandbox, "survey");
}

#[test]
fn build_tools_are_built_and_run() {
    let sandbox = &Sandbox::wasm();
    agrees_with_cabal(sandbox, "words");
    edit(sandbox, "Lexer.x", "else", "elif");
    assert!(sandbox.gic("run").succeeded().text().starts_with("alex -g if then elif\n"));
}

#[test]
fn a_project_is_the_same_program_however_it_is_built() {
    let (one, other) = (&Sandbox::wasm(), &Sandbox::wasm());
    [one, other].into_iter().for_each(|sandbox| install(sandbox, "survey"));
    one.gic("build -j1 -o program.wasm").succeeded();
    other.gic("build -j4 -o program.wasm").succeeded();
    assert!(one.read("program.wasm") == other.read("program.wasm"));
    one.gic("build --split -o parts").succeeded();
    assert_eq!(one.run("parts").succeeded().text(), expected("survey"));
    assert_eq!(one.gic("run -O2").succeeded().text(), expected("survey"));
}

#[test]
fn a_frozen_project_ignores_a_new_release() {
    let sandbox = &Sandbox::wasm();
    install(sandbox, "survey");
    sandbox.gic("freeze").succeeded();
    tool(sandbox, "cp -R releases/scale-2.10 releases/scale-2.11");
    ["scale.cabal", "Scale.hs"]
        .into_iter()
        .for_each(|file| edit(sandbox, &format!("releases/scale-2.11/{file}"), "2.10", "2.11"));
    publish(sandbox, "scale-2.11");
    assert_eq!(sandbox.gic("run").succeeded().text(), expected("survey"));
    fs::remove_file(sandbox.path("cabal.project.freeze")).unwrap();
    assert!(sandbox.gic("run").succeeded().text().starts_with("scale 2.11\n"));
}

#[test]
fn a_package_comes_from_git() {
    let sandbox = &Sandbox::wasm();
    install(sandbox, "survey");
    edit(sandbox, "releases/scale-2.9/Scale.hs", "2.9", "git");
    let git = "git -C releases -c user.name=gic -c user.email=gic@localhost -c commit.gpgsign=false";
    ["init -q", "add .", "commit -qm first", "tag v1"]
        .into_iter()
        .for_each(|step| tool(sandbox, &format!("{git} {step}")));
    let location = sandbox.path("releases").display().to_string();
    let stanza = format!(
        "source-repository-package\n  type: git\n  location: {location}\n  tag: v1\n  subdir: scale-2.9"
    );
    edit(sandbox, "cabal.project", "constraints: scale <3", &stanza);
    assert!(sandbox.gic("run").succeeded().text().starts_with("scale git\n"));
}

#[test]
fn errors_name_their_cause_and_place() {
    for (file, old, new, phrases) in [
        ("survey.cabal", "chart,", "chart >=,", &["survey.cabal:8:35", "expected a version"][..]),
        ("survey.cabal", "chart,", "chart >=2,", &["`chart` 2 needs `scale >=3`", "requires `scale <3`"]),
        ("survey.cabal", "chart, ", "", &["Main.hs:1:8", "`Chart`"]),
        ("Main.hs", "import Chart", "import Data.Map ()\nimport Chart", &["Main.hs:1:8", "containers"]),
        ("releases/legend-1/Legend.hs", "++ version", "++ True", &["Legend.hs:8", "legend-1"]),
        (
            "releases/legend-1/legend.cabal",
            "\n\n",
            "\nbuild-type: Custom\n\n",
            &["legend-1", "custom `Setup.hs`"],
        ),
        (
            "releases/legend-1/legend.cabal",
            "library\n",
            "library\n  extra-libraries: absent\n",
            &["`absent`"],
        ),
    ] {
        let sandbox = &Sandbox::wasm();
        copy(sandbox, "survey");
        edit(sandbox, file, old, new);
        sandbox.list("releases").iter().for_each(|id| publish(sandbox, id));
        sandbox.gic("check").failed(1, phrases);
    }
}
