//! What an archive may hold. One that is refused leaves nothing behind.

use crate::world::{Item, World, archive_of, assert_fails, files, gzip, tar, with_md5};
use gic_packages::Result;
use std::fs;
use std::path::PathBuf;
use tar::EntryType::{Char, Directory, Fifo, Link, Symlink};

/// With a limit of 1 MiB.
fn unpack(archive: &[u8]) -> (World, Result<PathBuf>) {
    let mut world = World::new();
    world.variables.push(("GIC_PACKAGE_LIMIT", "1".into()));
    world.publish("a-1", &[""]);
    world.serve_archive("a-1", [with_md5(archive)]);
    let outcome = world.sources("a-1");
    (world, outcome)
}

#[track_caller]
fn assert_refused(archive: &[u8], cause: &str) {
    let (world, outcome) = unpack(archive);
    assert_fails(outcome, &["a-1", cause]);
    assert_eq!(world.leftovers(), [""; 0]);
}

#[test]
fn a_path_may_not_leave_its_folder() {
    for path in ["a-1/../out", "../out", "a-1/b/../../../../../out", "b-1/out", "out"] {
        assert_refused(&archive_of("a-1", &[Item::File(path, b"")]), "leaves its folder");
    }
    let outside = tempfile::tempdir().unwrap();
    let path = outside.path().join("out").display().to_string();
    assert_refused(&archive_of("a-1", &[Item::File(&path, b"")]), "leaves its folder");
    assert_eq!(files(outside.path()), [""; 0]);
}

#[test]
fn a_link_may_not_leave_its_folder() {
    let outside = tempfile::tempdir().unwrap();
    let outside_path = outside.path().display().to_string();
    let cases: [&[Item]; 6] = [
        &[Item::Other(Symlink, "a-1/link", "../other")],
        &[Item::Other(Symlink, "a-1/link", &outside_path), Item::File("a-1/link/out", b"")],
        &[Item::Other(Symlink, "a-1/here", "."), Item::Other(Symlink, "a-1/above", "here/..")],
        &[Item::Other(Symlink, "a-1/b/c/link", "../../../a-1/a.cabal")],
        &[Item::Other(Link, "a-1/link", "../other")],
        &[Item::Other(Link, "a-1/link", &outside_path)],
    ];
    cases.iter().for_each(|items| assert_refused(&archive_of("a-1", items), "leaves its folder"));
    assert_eq!(files(outside.path()), [""; 0]);
}

#[test]
fn links_inside_become_copies() {
    let items = [
        Item::Other(Directory, "./a-1/", ""),
        Item::Other(Symlink, "a-1/alias", "src"),
        Item::File("a-1/src/A.hs", b"text"),
        Item::Other(Symlink, "a-1/src/B.hs", "../alias/A.hs"),
        Item::Other(Link, "a-1/deep/C.hs", "a-1/src/A.hs"),
        Item::Other(Symlink, "a-1/dangling", "nothing"),
        Item::Other(Symlink, "a-1/loop", "loop"),
        Item::Other(Symlink, "a-1/src/up", ".."),
    ];
    let (_world, folder) = unpack(&archive_of("a-1", &items));
    let (folder, copies) =
        (folder.unwrap(), ["alias/A.hs", "alias/B.hs", "deep/C.hs", "src/A.hs", "src/B.hs"]);
    assert_eq!(files(&folder)[1..], copies);
    copies.iter().for_each(|copy| assert_eq!(fs::read(folder.join(copy)).unwrap(), b"text"));
}

#[test]
fn a_long_path_is_kept() {
    let path = format!("{}Module.hs", "Folder/".repeat(50));
    let mut builder = tar::Builder::new(Vec::new());
    for path in ["a.cabal", &path] {
        let mut header = tar::Header::new_gnu();
        header.set_size(0);
        builder.append_data(&mut header, format!("a-1/{path}"), &[][..]).unwrap();
    }
    let (_world, folder) = unpack(&gzip(&builder.into_inner().unwrap()));
    assert_eq!(files(&folder.unwrap()), [&path, "a.cabal"]);
}

#[test]
fn the_size_is_bounded() {
    let (large, cause) = (vec![0; 600 << 10], "more than the limit of 1 MiB");
    assert!(unpack(&archive_of("a-1", &[Item::File("a-1/one", &large)])).1.is_ok());
    assert_refused(
        &archive_of("a-1", &[Item::File("a-1/one", &large), Item::File("a-1/two", &large)]),
        cause,
    );
    assert_refused(
        &archive_of("a-1", &[Item::File("a-1/one", &large), Item::Other(Link, "a-1/two", "a-1/one")]),
        cause,
    );
    assert_refused(&archive_of("a-1", &[Item::File("a-1/empty", b""); 1100]), cause);
    assert_refused(&gzip(&[tar(&[Item::File("a-1/a.cabal", b"")]), vec![0; 2 << 20]].concat()), cause);
    assert_refused(&vec![0; 2 << 20], "larger than the limit of 1 MiB");
}

#[test]
fn a_damaged_archive_is_refused() {
    let whole = archive_of("a-1", &[]);
    for length in [0, 5, whole.len() / 2, whole.len() - 1] {
        assert_refused(&whole[..length], "refused");
    }
    assert_refused(&gzip(&tar(&[Item::File("a-1/a.cabal", &[1; 900])])[..1024]), "cut short");
    let mut wrong_sum = whole.clone();
    wrong_sum[whole.len() - 6] ^= 1;
    assert_refused(&wrong_sum, "checksum");
    assert_refused(b"<html>Please log in</html>", "gzip");
    assert_refused(&gzip(&tar(&[Item::File("a-1/README", b"")])), "it has no a.cabal");
    for kind in [Char, Fifo] {
        assert_refused(
            &archive_of("a-1", &[Item::Other(kind, "a-1/odd", "")]),
            "not a file, a folder or a link",
        );
    }
}
