//! The kinds of repository, what is remembered of them, and how several combine.

use crate::world::{Item, World, archive_of, assert_fails, entry, files, gzip, sha256, tar, versions};
use gic_harness::Reply;
use gic_packages::Repository;
use std::fs;

#[test]
fn hackage_is_asked_about_one_package_and_only_once() {
    let world = World::new();
    world.publish("a-1.10", &["first", "revised"]);
    world.list("a", r#"{"normal-version":["1.10","1.2"],"deprecated-version":["1.9"]}"#);
    let build = || {
        assert_eq!(world.versions("a").unwrap(), "1.2 (1.9) 1.10");
        assert_eq!(world.description("a-1.10").unwrap(), "revised");
        assert_eq!(files(&world.sources("a-1.10").unwrap()), ["a.cabal"]);
        assert_eq!(world.versions("absent").unwrap(), "");
        world.server.requests()
    };
    let routes = [
        "a/preferred.json",
        "a-1.10/revisions/.json",
        "a-1.10/revision/1.cabal",
        "a-1.10/a-1.10.tar.gz",
        "absent/preferred.json",
    ];
    assert_eq!(build(), routes.map(|route| format!("/package/{route}")));
    assert_eq!(build(), [""; 0]);
}

#[test]
fn a_refresh_asks_once_more() {
    let world = World::new();
    world.publish("a-1", &["first"]);
    world.description("a-1").unwrap();
    world.publish("a-1", &["first", "revised"]);
    world.publish("a-2", &["new"]);
    world.list("a", r#"{"normal-version":["1","2"]}"#);
    world.server.requests();

    let store = world.store();
    let repositories = store.repositories(&world.repositories, &world.path("")).unwrap();
    assert_eq!(versions(&repositories, "a").unwrap(), "1");
    assert!(store.refresh());
    (0..2).for_each(|_| assert_eq!(versions(&repositories, "a").unwrap(), "1 2"));
    assert_eq!(world.server.requests().len(), 1);
    assert_eq!(repositories.description(&"a-1".parse().unwrap()).unwrap(), b"revised");
    assert!(!store.refresh());
}

#[test]
fn a_damaged_list_is_asked_for_again() {
    let world = World::new();
    world.publish("a-1", &["text"]);
    world.description("a-1").unwrap();
    files(&world.path("")).iter().for_each(|name| world.write(name, ""));
    assert_eq!(world.description("a-1").unwrap(), "text");
}

#[test]
fn an_offline_build_has_what_is_stored() {
    let mut world = World::new();
    ["a-1", "b-1", "c-1"].iter().for_each(|package| world.publish(package, &["text"]));
    world.list("a", r#"{"normal-version":["1","2"]}"#);
    world.description("a-1").and(world.sources("a-1")).and(world.description("b-1")).unwrap();
    world.server.requests();
    world.offline = true;
    assert_eq!(world.versions("a").unwrap(), "1");
    assert_eq!(files(&world.sources("a-1").unwrap()), ["a.cabal"]);
    assert_fails(world.sources("b-1"), &["b-1", "offline"]);
    assert_fails(world.versions("c"), &["the versions of c", "offline"]);
    assert!(!world.store().refresh());
    assert_eq!(world.server.requests(), [""; 0]);
}

#[test]
fn the_variable_replaces_hackage_however_it_is_named() {
    let mut world = World::new();
    world.publish("a-1", &[""]);
    world.versions("a").and(world.description("a-1")).unwrap();
    // Offline, so that a fault here reaches nothing.
    world.offline = true;
    world.repositories = vec![entry("central", Some("http://hackage.haskell.org/".into()))];
    assert_eq!(world.versions("a").unwrap(), "1");
    world.variables.push(("GIC_HACKAGE", "off".into()));
    assert_eq!(world.versions("a").unwrap(), "");
}

/// The index of `a-1`, whose `.cabal` file is revised, and of `a-2`, which is deprecated.
fn index(archive: &[u8]) -> Vec<u8> {
    let (hash, length) = (sha256(archive), archive.len());
    let target =
        format!(r#"{{"<repo>/package/a-1.tar.gz":{{"hashes":{{"sha256":"{hash}"}},"length":{length}}}}}"#);
    let targets =
        format!(r#"{{"signatures":[],"signed":{{"_type":"Targets","targets":{target},"version":0}}}}"#);
    gzip(&tar(&[
        Item::File("a/1/a.cabal", b"first"),
        Item::File("a/1/package.json", targets.as_bytes()),
        Item::File("a/2/a.cabal", b"second"),
        Item::File("a/preferred-versions", b"a <1"),
        Item::File("a/1/a.cabal", b"revised"),
        Item::File("a/preferred-versions", b"a <2 || >2"),
    ]))
}

#[test]
fn another_server_is_read_through_its_index() {
    let (mut world, archive) = (World::new(), archive_of("a-1", &[]));
    world.repositories = vec![entry("other", Some(format!("{}/other/", world.server.url())))];
    world.server.serve("/other/01-index.tar.gz", [Reply::file(index(&archive))]);
    assert_eq!(world.versions("a").unwrap(), "1 (2)");
    assert_eq!(world.description("a-1").unwrap(), "revised");
    assert_eq!(world.versions("b").unwrap(), "");
    assert_eq!(world.server.requests(), ["/other/01-index.tar.gz"]);

    world.server.serve(
        "/other/package/a-1.tar.gz",
        [Reply::file(archive_of("a-1", &[Item::File("a-1/extra", b"")]))],
    );
    assert_fails(world.sources("a-1"), &["wrong hash", &sha256(&archive)]);
    assert_eq!(world.leftovers(), [""; 0]);
    world.server.serve("/other/package/a-1.tar.gz", [Reply::file(&archive)]);
    assert_eq!(files(&world.sources("a-1").unwrap()), ["a.cabal"]);
}

#[test]
fn a_server_without_an_index_is_asked_as_hackage_is() {
    let mut world = World::new();
    world.publish("a-1", &["text"]);
    world.repositories = vec![entry("other", Some(world.server.url()))];
    assert_eq!(world.description("a-1").unwrap(), "text");
    assert_eq!(files(&world.sources("a-1").unwrap()), ["a.cabal"]);
}

#[test]
fn an_index_may_be_a_file() {
    let (mut world, archive) = (World::new(), archive_of("a-1", &[]));
    (world.offline, world.repositories) = (true, vec![entry("near", Some("file:near".into()))]);
    world.write("near/01-index.tar.gz", &index(&archive)[..50]);
    assert_fails(world.versions("a"), &["the index of near"]);
    world.write("near/01-index.tar.gz", index(&archive));
    world.write("near/package/a-1.tar.gz", archive);
    assert_eq!(files(&world.sources("a-1").unwrap()), ["a.cabal"]);
}

fn with_folder() -> World {
    let mut world = World::new();
    let url = format!("file+noindex://{}#shared-cache", world.path("folder").display());
    world.repositories.push(entry("folder", Some(url)));
    ["a-1", "a-2", "a-b-3"]
        .iter()
        .for_each(|it| world.write(&format!("folder/{it}.tar.gz"), archive_of(it, &[])));
    world
}

#[test]
fn a_folder_of_archives_is_a_repository() {
    let mut world = with_folder();
    world.offline = true;
    world.write("folder/a-2.cabal", "revised");
    world.write("folder/preferred-versions", "-- comment\na-b <1\na >1\n");
    assert_eq!(world.versions("a").unwrap(), "(1) 2");
    assert_eq!(world.description("a-1").unwrap(), "a-1");
    assert_eq!(world.description("a-2").unwrap(), "revised");
    world.write("folder/a-1.tar.gz", archive_of("a-1", &[Item::File("a-1/added", b"")]));
    assert_eq!(files(&world.sources("a-1").unwrap()), ["a.cabal", "added"]);
    fs::remove_dir_all(world.path("folder")).unwrap();
    assert_fails(world.versions("a"), &["cannot read", "the repository `folder`"]);
}

#[test]
fn a_later_repository_wins_or_overrides() {
    let mut world = with_folder();
    ["a-1", "a-3"].iter().for_each(|package| world.publish(package, &["from Hackage"]));
    world.list("a", r#"{"normal-version":["1","3"]}"#);
    world.repositories[1].overrides = true;
    assert_eq!(world.versions("a").unwrap(), "1 2");
    assert_eq!(world.server.requests(), [""; 0]);
    world.repositories[1].overrides = false;
    assert_eq!(world.versions("a").unwrap(), "1 2 3");
    assert_eq!(world.description("a-1").unwrap(), "a-1");
    assert_eq!(world.description("a-3").unwrap(), "from Hackage");
}

#[test]
fn a_failed_repository_is_a_warning_if_another_has_the_package() {
    let world = with_folder();
    world.server.serve("/package/a/preferred.json", [Reply::new(403, "", b"")]);
    let store = world.store();
    let repositories = store.repositories(&world.repositories, &world.path("")).unwrap();
    assert_eq!(versions(&repositories, "a").unwrap(), "1 2");
    assert_eq!(versions(&repositories, "a-b").unwrap(), "3");
    assert_fails(versions(&repositories, "c"), &["403"]);
    let warnings = store.warnings();
    assert!(matches!(&warnings[..], [it] if it.to_string().contains("without `hackage.haskell.org`")));
    assert_eq!(world.server.requests().len(), 1);
}
