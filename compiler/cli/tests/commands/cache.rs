//! No accident to the cache or to a build gives a wrong program.

use crate::sandbox::{GIC, HELLO, Sandbox, compiled_modules, on_both_targets, write_three_modules};
use gic_harness::{execute, execute_within};
use std::path::PathBuf;
use std::time::Duration;
use std::{fs, thread};

on_both_targets!(
    damaged_entries_are_made_again,
    builds_can_run_at_once,
    a_killed_build_does_no_harm,
    a_full_disk_is_an_error
);

type Damage<'a> = &'a dyn Fn(&mut Vec<u8>);

const KILLED: i32 = 128 + 9;

fn entries(sandbox: &Sandbox) -> Vec<PathBuf> {
    fs::read_dir(sandbox.entries()).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn damaged_entries_are_made_again(sandbox: &Sandbox) {
    let library = entries(sandbox);
    write_three_modules(sandbox, "hello");
    sandbox.build("").succeeded();
    assert_eq!(sandbox.output(), "hello\n30\n");
    let sound = sandbox.read(sandbox.program());
    let own: Vec<_> = entries(sandbox).into_iter().filter(|entry| !library.contains(entry)).collect();
    let another_entry = fs::read(&library[0]).unwrap();
    let damages: [Damage; 4] = [
        &|bytes| bytes.truncate(bytes.len() / 2),
        &|bytes| bytes.clear(),
        &|bytes| bytes.iter_mut().rev().take(1).for_each(|byte| *byte ^= 1),
        &|bytes| bytes.clone_from(&another_entry),
    ];
    for damage in damages {
        for entry in own.iter().filter(|entry| entry.exists()) {
            let mut bytes = fs::read(entry).unwrap();
            damage(&mut bytes);
            fs::write(entry, bytes).unwrap();
        }
        assert_eq!(compiled_modules(sandbox.build("--timings")), ["Base", "Main", "Middle"]);
        assert!(sandbox.read(sandbox.program()) == sound);
        assert_eq!(sandbox.output(), "hello\n30\n");
    }
}

fn builds_can_run_at_once(sandbox: &Sandbox) {
    write_three_modules(sandbox, "hello");
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| sandbox.build("").succeeded());
        }
    });
    assert_eq!(sandbox.output(), "hello\n30\n");
    assert_eq!(sandbox.list(""), ["Base.hs", "Main.hs", "Middle.hs", sandbox.program()]);
}

/// Kills builds ever later, until one finishes. The program is always the old one or the new one.
fn a_killed_build_does_no_harm(sandbox: &Sandbox) {
    let reference = sandbox.sibling();
    write_three_modules(&reference, "hello");
    reference.build("").succeeded();
    let new = reference.read(reference.program());
    write_three_modules(sandbox, "hello");
    sandbox.write(sandbox.program(), "old");
    let mut delay = Duration::from_millis(2);
    loop {
        let mut command = sandbox.command(GIC);
        command
            .args(["Main.hs", "-o", sandbox.program(), "--target", sandbox.target])
            .env("TMPDIR", sandbox.path(""));
        let built = execute_within(&mut command, b"", delay);
        let program = sandbox.read(sandbox.program());
        if built.code != KILLED {
            return assert!(built.code == 0 && program == new, "{built}");
        }
        assert!(program == b"old" || program == new);
        delay *= 2;
    }
}

fn a_full_disk_is_an_error(sandbox: &Sandbox) {
    write_three_modules(sandbox, "hello");
    sandbox.write(sandbox.program(), "old");
    // With this limit on a file's size, writes fail part of the way through, as on a full disk.
    let script = format!(
        "trap '' XFSZ; ulimit -f 2; exec \"$0\" Main.hs -o {} --target {}",
        sandbox.program(),
        sandbox.target
    );
    execute(sandbox.command("sh").args(["-c", &script, GIC]), b"").failed(1, &["cannot write"]);
    assert_eq!(sandbox.read(sandbox.program()), b"old");
    assert_eq!(sandbox.list(""), ["Base.hs", "Main.hs", "Middle.hs", sandbox.program()]);
    sandbox.build("").succeeded();
    assert_eq!(sandbox.output(), "hello\n30\n");
}

#[test]
fn the_cache_keeps_to_its_bound_and_can_be_emptied() {
    let sandbox = Sandbox::wasm();
    let size = || entries(&sandbox).iter().map(|entry| entry.metadata().unwrap().len()).sum::<u64>();
    let bound = size() / 2;
    sandbox.write("Main.hs", HELLO);
    let ran =
        execute(sandbox.command(GIC).args(["run", "Main.hs"]).env("GIC_CACHE_SIZE", bound.to_string()), b"");
    assert_eq!(ran.succeeded().text(), "hello\n");
    assert!(size() <= bound, "{} is over {bound}", size());

    fs::write(sandbox.cache().join("notes.txt"), "not gic's").unwrap();
    assert!(sandbox.bare("clean").succeeded().text().starts_with("Removed"));
    assert!(!sandbox.entries().exists() && sandbox.cache().join("notes.txt").exists());
    assert_eq!(sandbox.bare("clean").succeeded().text(), "The cache is empty.\n");
}

#[test]
fn a_build_needs_no_cache() {
    let sandbox = Sandbox::cold("wasm32");
    fs::write(sandbox.cache(), "a file, where the folder should be").unwrap();
    sandbox.write("Main.hs", HELLO);
    assert_eq!(sandbox.gic("run Main.hs").succeeded().text(), "hello\n");
}
