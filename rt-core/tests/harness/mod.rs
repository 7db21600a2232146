//! The harness's source, and the checks that every runtime must pass with it.

use gic_rt_core::Settings;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

pub fn source() -> String {
    let files = [
        ("graphs.c", include_str!("graphs.c")),
        ("scenarios.c", include_str!("scenarios.c")),
        ("system.c", include_str!("system.c")),
    ];
    gic_rt_core::with_includes(include_str!("harness.c"), &files)
}

pub const DEFAULT: Settings =
    Settings { nursery_bytes: None, stack_budget: None, max_heap: None, stats: false, image: false };

/// Collects constantly.
pub const TINY: Settings = Settings { nursery_bytes: Some(4096), ..DEFAULT };

pub const LIMITED: Settings =
    Settings { nursery_bytes: Some(1 << 20), max_heap: Some(12 << 20), stats: true, ..DEFAULT };

/// Runs the harness in a folder, with an input.
pub fn run(mut command: Command, folder: &Path, arguments: &[&str], input: &[u8]) -> Output {
    command.current_dir(folder).args(arguments);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
pub fn expect(output: &Output, code: i32, stdout: &str) -> String {
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(
        (output.status.code(), &*String::from_utf8_lossy(&output.stdout)),
        (Some(code), stdout),
        "{stderr}"
    );
    stderr.into_owned()
}

/// `command` starts the harness, built with `settings`.
pub fn check(settings: &Settings, command: impl Fn() -> Command) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("inner")).unwrap();
    let scenario = |name| run(command(), folder.path(), &[name], b"");
    if *settings == LIMITED {
        let report = expect(&scenario("stream"), 0, "done\n");
        let figure =
            |label| report.lines().find_map(|line| line.strip_prefix(label)?.trim().parse::<u64>().ok());
        assert!(figure("allocated bytes:").unwrap() > 40_000_000, "{report}");
        assert!(figure("major collections:").unwrap() > 0, "{report}");
        assert!((1 << 20..20 << 20).contains(&figure("peak heap bytes:").unwrap()), "{report}");
        expect(&scenario("promotion"), 0, "done\n");
        for name in ["exhaustion", "impossible"] {
            assert!(expect(&scenario(name), 251, "pending\n").starts_with("heap exhausted"));
        }
        return;
    }
    for name in ["graphs", "frames", "constants", "selectors", "files"] {
        assert_eq!(expect(&scenario(name), 0, "done\n"), "");
    }
    expect(&run(command(), folder.path(), &["echo", "é", ""], b"input"), 7, "é\0\0input");
}
