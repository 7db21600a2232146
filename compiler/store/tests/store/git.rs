//! `source-repository-package`, from repositories in the test's own folder.

use crate::world::{World, assert_fails, files};
use gic_harness::execute;
use gic_packages::{Result, SourceRepository};
use gic_store::Store;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

fn git(world: &World, folder: &str, arguments: &str) -> String {
    let options = "-c user.name=t -c user.email=t@t -c protocol.file.allow=always";
    let mut command = Command::new("git");
    command.args(options.split(' ').chain(arguments.split(' '))).env("GIT_CONFIG_GLOBAL", "/dev/null");
    execute(command.current_dir(world.path(folder)), b"").succeeded().text().trim().to_owned()
}

/// Commits a text as the file `version`, and gives the commit.
fn commit(world: &World, folder: &str, text: &str) -> String {
    world.write(&format!("{folder}/version"), text);
    for arguments in ["init --initial-branch=main", "add .", "commit --message=change"] {
        git(world, folder, arguments);
    }
    git(world, folder, "rev-parse HEAD")
}

fn check_out(world: &World, store: &Store, tag: Option<&str>, branch: Option<&str>) -> Result<PathBuf> {
    let (tag, branch) = (tag.map(Into::into), branch.map(Into::into));
    store.checkout(
        &SourceRepository { location: "origin".into(), tag, branch, ..Default::default() },
        &world.path(""),
    )
}

#[test]
fn a_tag_a_commit_or_a_branch_is_checked_out_once() {
    let world = World::new();
    let first = commit(&world, "origin", "first");
    git(&world, "origin", "tag --annotate --message=release v1");
    commit(&world, "origin", "second");
    git(&world, "origin", "branch side");
    commit(&world, "origin", "third");
    let version = |store: &Store, tag, branch| {
        fs::read_to_string(check_out(&world, store, tag, branch).unwrap().join("version")).unwrap()
    };
    let store = world.store();
    for tag in ["v1", &first, &first[..8]] {
        assert_eq!(version(&store, Some(tag), None), "first");
    }
    assert_eq!(version(&store, None, Some("side")), "second");
    assert_eq!(version(&store, None, None), "third");

    commit(&world, "origin", "fourth");
    let store = world.store();
    assert_eq!(version(&store, None, None), "third");
    assert!(store.refresh());
    assert_eq!(version(&store, None, None), "fourth");
    fs::remove_dir_all(world.path("cache/gic-packages-1/sources")).unwrap();
    assert_eq!(version(&world.store(), Some("v1"), None), "first");
}

#[test]
fn submodules_come_too() {
    let world = World::new();
    commit(&world, "inner", "inner");
    commit(&world, "origin", "first");
    git(&world, "origin", "submodule add ../inner part");
    commit(&world, "origin", "second");
    let folder = check_out(&world, &world.store(), None, None).unwrap();
    assert_eq!(files(&folder), [".gitmodules", "part/version", "version"]);
}

#[test]
fn a_failed_checkout_leaves_nothing() {
    let mut world = World::new();
    let attempt = |world: &World, tag| check_out(world, &world.store(), tag, None);
    assert_fails(attempt(&world, None), &["cannot check out", "origin"]);
    commit(&world, "origin", "first");
    assert_fails(attempt(&world, Some("v9")), &["`v9`", "no such tag"]);
    assert_fails(attempt(&world, Some("--all")), &["not the name of a tag"]);
    std::os::unix::fs::symlink("../outside", world.path("origin/link")).unwrap();
    commit(&world, "origin", "second");
    assert_fails(attempt(&world, None), &["\"link\" leaves its folder"]);
    fs::remove_dir_all(world.path("origin")).unwrap();
    assert_eq!(world.leftovers(), [""; 0]);

    world.offline = true;
    let remote = SourceRepository { location: world.server.url(), ..Default::default() };
    assert_fails(world.store().checkout(&remote, &world.path("")), &["offline"]);
    assert_eq!(world.server.requests(), [""; 0]);
}
