//! A build that gets a package from a Hackage on loopback. `compiler/store` has the tests of each fault.

use crate::sandbox::{GIC, Sandbox};
use gic_harness::{Reply, Server, execute};

/// Adds a version of the package `word`, and gives its archive.
fn publish(sandbox: &Sandbox, server: &Server, version: &str, listed: &str) -> Reply {
    let package = format!("word-{version}");
    let description = |base: &str| {
        format!(
            "name: word\nversion: {version}\ncabal-version: >=1.10\nlibrary\n  exposed-modules: Word\n  build-depends: base{base}\n"
        )
    };
    // Only the revision can be built.
    sandbox.write(&format!("server/{package}/word.cabal"), description(", absent"));
    sandbox.write(&format!("server/{package}/Word.hs"), format!("module Word where\nword = \"{version}\"\n"));
    let archive = Reply::file(
        execute(sandbox.command("tar").args(["-czf-", "-Cserver", &package]), b"").succeeded().stdout,
    );
    let serve = |route: String, reply| server.serve(&format!("/package/{route}"), [reply]);
    serve("word/preferred.json".into(), Reply::file(listed));
    serve(format!("{package}/revisions/.json"), Reply::file(r#"[{"number":0},{"number":1}]"#));
    serve(format!("{package}/revision/1.cabal"), Reply::file(description("")));
    serve(format!("{package}/{package}.tar.gz"), archive.clone());
    archive
}

#[test]
fn a_package_is_downloaded_once() {
    let (sandbox, server) = (Sandbox::wasm(), Server::start());
    sandbox.write("Main.hs", "import Word\nmain = putStrLn word\n");
    let run = |flags: &str| {
        let mut command = sandbox.command(GIC);
        execute(command.args(["run", "Main.hs"]).args(flags.split(' ')).env("GIC_HACKAGE", server.url()), b"")
    };
    let archive = publish(&sandbox, &server, "1", r#"{"normal-version":["1"],"deprecated-version":["1.5"]}"#);
    run("--package word --offline").failed(1, &["word", "offline"]);
    assert_eq!(server.requests(), [""; 0]);

    server.serve("/package/word-1/word-1.tar.gz", [Reply::Bytes(archive.without_last(9))]);
    run("--package word").failed(1, &["word-1", "cut short"]);
    server.serve("/package/word-1/word-1.tar.gz", [archive]);
    assert_eq!(run("--package word").succeeded().text(), "1\n");
    server.requests();

    publish(&sandbox, &server, "2", r#"{"normal-version":["1","2"]}"#);
    assert_eq!(run("--package word").succeeded().text(), "1\n");
    assert_eq!(run("--package word --offline").succeeded().text(), "1\n");
    assert_eq!(server.requests(), [""; 0]);
    assert_eq!(run("--package word-2").succeeded().text(), "2\n");

    publish(&sandbox, &server, "3", r#"{"normal-version":["1","2","3"]}"#);
    assert_eq!(run("--package word --refresh").succeeded().text(), "3\n");
}
