//! Cabal's files, from their bytes to a plan.

use gic_harness::repository;
use gic_packages::{NoRepository, Planner, Platform, Project, Purpose, Request, Toolchain};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const PACKAGE: &str = "cabal-version: 3.0\nname: a\nversion: 1\nflag f\nlibrary\n  build-depends: base <5\n";

/// Says whether the files can be read. What is read is also solved and planned, and errors are shown.
fn accepts(files: &[(&str, &[u8])]) -> bool {
    let (root, platform) = (Path::new("/project"), Platform::wasm());
    let files: BTreeMap<PathBuf, _> =
        files.iter().map(|(name, bytes)| (root.join(name), bytes.to_vec())).collect();
    let project = match files.contains_key(&root.join("Main.hs")) {
        true => Project::script(&files, &platform, &root.join("Main.hs"), &[]),
        false => Project::find(&files, &platform, root),
    };
    let Ok(Some(project)) = project.inspect_err(check) else { return false };
    project.warnings.iter().for_each(check);
    let toolchain =
        &Toolchain { platform, bundled_modules: &[("base", "Prelude")], has_system_library: &|_, _| true };
    let planner = Planner { project: &project, toolchain, files: &files, repository: &NoRepository };
    planner
        .plan(&Request { purpose: Purpose::Build, targets: &[], folder: root })
        .err()
        .iter()
        .for_each(check);
    planner.freeze().err().iter().for_each(check);
    true
}

fn check(error: &gic_packages::Error) {
    let span = error.diagnostic.primary.span;
    assert!(
        error
            .file
            .as_ref()
            .is_none_or(|file| file.text.get(span.start as usize..span.end as usize).is_some())
    );
    assert!(!error.to_string().is_empty());
}

/// The first line tells which kind of file it is.
pub fn read(bytes: &[u8]) -> bool {
    if bytes.starts_with(b"-- project") {
        accepts(&[("cabal.project", bytes), ("a.cabal", PACKAGE.as_bytes())])
    } else if bytes.starts_with(b"#!") {
        accepts(&[("Main.hs", bytes)])
    } else {
        accepts(&[("a.cabal", bytes)])
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let project = "-- project\npackages: {.,b}/*.cabal\nconstraints: any.a ==1 || >2, a +f\n\
        allow-newer: a-1:^base\n\
        if os(wasi)\n  import: a.cabal\nelse\n  tests: True\npackage *\n  flags: -f\n  \
        ghc-options: -O2 \"-DA=1\"\n\
        repository r\n  url: file+noindex:///r\nactive-repositories: :rest, r:override\n\
        source-repository-package\n  type: git\n  location: /g\n  subdir: a b\n";
    let script = "#!/usr/bin/env cabal\n{- cabal:\nbuild-depends: base ^>=4.18\n-}\n{- project:\n\
        optimization: 2\n-}\n";
    let old = "Name: a\nVersion: 1\nBuild-Depends: base\nExtensions: CPP\nExecutable: b\nMain-Is: B.hs\n";
    let real =
        ["ledger/ledger", "ledger/libs/columns/columns", "survey.repository/chart-1.1/chart", "words/words"];
    let real = real.map(|name| {
        fs::read(repository().join(format!("tests/projects/{name}.cabal"))).expect("a seed is read")
    });
    [project, script, old, PACKAGE].map(Vec::from).into_iter().chain(real).collect()
}
