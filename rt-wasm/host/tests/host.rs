//! The Wasm runtime under the harness in the embedded wasmtime, its sandbox and its cache.

#[path = "../../tests/linked/mod.rs"]
mod linked;

use linked::harness::{self, expect};
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

/// Runs a program with the cache and the extra folder that lie in `home`.
fn command(program: &Path, home: &Path) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env("HOST_TEST_HOME", home).arg(program);
    command
}

fn act_as_host(home: &Path) -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let program = arguments[0].clone();
    let options = gic_host::Options {
        arguments,
        folders: vec![home.join("given")],
        cache: Some(home.join("cache")),
        ..Default::default()
    };
    match gic_host::run_path(program.as_ref(), &options) {
        Ok(code) => ExitCode::from(code as u8),
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::from(200)
        }
    }
}

fn main() -> ExitCode {
    if let Some(home) = std::env::var_os("HOST_TEST_HOME") {
        return act_as_host(home.as_ref());
    }
    let home = tempfile::tempdir().unwrap();
    let home = &home.path().canonicalize().unwrap();
    for name in ["given", "given-not", "current", "program"] {
        fs::create_dir(home.join(name)).unwrap();
        fs::write(home.join(name).join("file"), name).unwrap();
    }
    let split = home.join("program");
    for settings in [harness::LIMITED, harness::TINY, harness::DEFAULT] {
        let program = linked::write(&split, &settings);
        harness::check(&settings, || command(&program, home));
    }
    only_given_folders_are_reachable(&split.join("harness.wasm"), home);
    damaged_cache_entries_are_rebuilt(&split.join("harness.wasm"), home);
    split_programs_run_or_are_refused(&split, home);
    ExitCode::SUCCESS
}

fn only_given_folders_are_reachable(program: &Path, home: &Path) {
    let read = |path: &str| harness::run(command(program, home), &home.join("current"), &["echo", path], b"");
    let absolute = |path| home.join(path).to_str().unwrap().to_owned();
    for (path, text) in [
        ("file".to_owned(), "current"),
        (absolute("current/file"), "current"),
        (absolute("given//./file"), "given"),
    ] {
        expect(&read(&path), 7, &format!("{path}\0{text}"));
    }
    std::os::unix::fs::symlink("../given-not/file", home.join("current/link")).unwrap();
    for path in
        ["../given-not/file", "link", &absolute("given-not/file"), &absolute("given/../given-not/file")]
    {
        expect(&read(path), 76, "");
    }
}

fn damaged_cache_entries_are_rebuilt(program: &Path, home: &Path) {
    let run = || expect(&harness::run(command(program, home), home, &["echo"], b"text"), 7, "text");
    fs::remove_dir_all(home.join("cache")).unwrap();
    run();
    let entry = fs::read_dir(home.join("cache")).unwrap().next().unwrap().unwrap().path();
    let whole = fs::read(&entry).unwrap();
    let mut flipped = whole.clone();
    flipped[whole.len() / 3] ^= 1;
    for damaged in [&whole[..10], &whole[..whole.len() / 2], &flipped] {
        fs::write(&entry, damaged).unwrap();
        run();
        assert!(fs::read(&entry).unwrap() == whole);
    }
    // A cache that cannot be written is no error.
    fs::remove_dir_all(home.join("cache")).unwrap();
    fs::write(home.join("cache"), "").unwrap();
    run();
}

fn split_programs_run_or_are_refused(split: &Path, home: &Path) {
    let run = |program: &Path| harness::run(command(program, home), home, &["frames"], b"");
    expect(&run(split), 0, "done\n");
    assert!(expect(&run(&split.join("file")), 200, "").starts_with("not a valid WebAssembly program"));
    fs::write(split.join("gic-dispatcher.wasm"), "\0asm").unwrap();
    assert!(expect(&run(split), 200, "").starts_with("cannot link `dispatcher`"));
    fs::write(split.join("manifest.json"), r#"{"version": 2}"#).unwrap();
    assert!(expect(&run(split), 200, "").contains("it has version 2, and this gic reads 1"));
}
