//! Both native runtimes under the harness, with UBSan.

#[path = "../../rt-core/tests/harness/mod.rs"]
mod harness;

use gic_rt_core::Settings;
use gic_rt_native::Collector;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn build(folder: &Path, collector: Collector, settings: &Settings) -> PathBuf {
    let (source, program) = (folder.join("harness.c"), folder.join("harness"));
    std::fs::write(&source, gic_rt_native::source() + &harness::source()).unwrap();
    let mut compiler = Command::new("cc");
    compiler.args([
        "-O1",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-fsanitize=undefined",
        "-fno-sanitize-recover=all",
    ]);
    compiler.args(collector.flags(settings)).arg(source).arg("-o").arg(&program).args(collector.libraries());
    let output = compiler.output().expect("these tests need a C compiler");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    program
}

fn check(collector: Collector, settings: Settings) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let program = build(folder.path(), collector, &settings);
    harness::check(&settings, || Command::new(&program));
    (folder, program)
}

#[test]
fn copying_collector() {
    let (_folder, program) = check(Collector::Copying, harness::DEFAULT);

    // A closed pipe is an error for the library to report, not a signal.
    let mut child =
        Command::new(program).arg("echo").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    while input.write_all(b"unread").is_ok() {}
    assert_eq!(child.wait().unwrap().code(), Some(64));
}

#[test]
fn copying_collector_with_a_tiny_nursery() {
    check(Collector::Copying, harness::TINY);
}

#[test]
fn copying_collector_under_a_heap_limit() {
    check(Collector::Copying, harness::LIMITED);
}

#[test]
fn boehm_collector_with_a_tiny_interval() {
    check(Collector::Boehm, harness::TINY);
}

#[test]
fn boehm_collector_under_a_heap_limit() {
    check(Collector::Boehm, harness::LIMITED);
}
