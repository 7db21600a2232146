//! Both native runtimes under the harness, with UBSan.

#[path = "../../rt-core/tests/harness/mod.rs"]
mod harness;

use gic_rt_core::Settings;
use gic_rt_native::Collector;
use std::collections::BTreeSet;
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

fn check_with_limited_address_space(folder: &Path, program: &Path) {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 4000000 && exec "$0" "$@""#]).arg(program);
    harness::expect(&harness::run(shell, folder, &["constants"], b""), 0, "done\n");
}

#[test]
fn copying_collector() {
    let (folder, program) = check(Collector::Copying, harness::DEFAULT);
    check_with_limited_address_space(folder.path(), &program);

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
fn boehm_collector_with_a_tiny_nursery() {
    let (folder, program) = check(Collector::Boehm, harness::TINY);
    check_with_limited_address_space(folder.path(), &program);
}

#[test]
fn boehm_collector_under_a_heap_limit() {
    check(Collector::Boehm, harness::LIMITED);
}

/// Add a name only after finding it in libgc 8.0.0: in `gc.h`, `gc_inline.h` or `gc_mark.h`, or for a
/// variable of the environment in `README.environment`.
const NAMES_IN_LIBGC_8_0: &str = "
    GC_CALLBACK GC_EVENT_MARK_START GC_EventType GC_I_PTRFREE GC_MARKERS GC_NO_THREAD_REDIRECTS GC_THREADS
    GC_clear_roots GC_disable GC_enable GC_gcollect GC_generic_malloc_many GC_get_bytes_since_gc
    GC_get_free_bytes GC_get_heap_size GC_ignore_warn_proc GC_init GC_is_heap_ptr
    GC_is_marked GC_malloc_atomic_ignore_off_page GC_set_all_interior_pointers
    GC_set_dont_precollect GC_set_mark_bit GC_set_no_dls GC_set_on_collection_event GC_set_push_other_roots
    GC_set_warn_proc GC_stackbottom";

#[test]
fn libgc_8_0_is_enough() {
    let source = gic_rt_native::source();
    let words = source.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let used: BTreeSet<_> = words.filter(|word| word.starts_with("GC_")).collect();
    assert_eq!(used, NAMES_IN_LIBGC_8_0.split_whitespace().collect());
}
