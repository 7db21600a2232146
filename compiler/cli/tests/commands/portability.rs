//! A lint: what depends on the operating system is in `gic-os`, and nowhere else in the gic command.

use gic_harness::repository;
use std::fs;
use std::path::Path;

const MARKS: [&str; 10] = [
    "std::os",
    "os::unix",
    "libc::",
    "rustix",
    "(unix",
    "(windows",
    "target_os",
    "target_env",
    "target_vendor",
    "target_family",
];

/// The lines with a mark, in the Rust files below `folder`.
fn marked_lines(folder: &Path) -> Vec<String> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("tests") && !path.ends_with("compiler/os") {
            found.extend(marked_lines(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let marked =
                (1..).zip(text.lines()).filter(|(_, line)| MARKS.iter().any(|mark| line.contains(mark)));
            found.extend(marked.map(|(number, line)| format!("{}:{number}: {line}", path.display())));
        }
    }
    found
}

#[test]
fn only_one_crate_knows_the_system() {
    assert!(!marked_lines(&repository().join("compiler/os")).is_empty());
    let folders = ["compiler", "rt-core", "rt-native", "rt-wasm"];
    let strays: Vec<_> = folders.iter().flat_map(|folder| marked_lines(&repository().join(folder))).collect();
    assert!(strays.is_empty(), "move these to compiler/os:\n{}", strays.join("\n"));
}
