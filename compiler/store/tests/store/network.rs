//! Downloads over a network that fails, through proxies, and over TLS.

use crate::world::{World, archive_of, assert_fails, files, md5_header, with_md5};
use gic_harness::{Reply, Server, execute};
use gic_packages::Repository;
use gic_store::Store;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use std::process::Command;
use std::sync::{Arc, Barrier, Mutex};
use std::thread;

const ARCHIVE: &str = "/package/a-1/a-1.tar.gz";
const VERSIONS: &str = "/package/a/preferred.json";

fn world() -> World {
    let world = World::new();
    world.publish("a-1", &["name: a"]);
    world
}

/// Also checks the number of attempts.
#[track_caller]
fn assert_refused(world: &World, reply: Reply, cause: &str, attempts: usize) {
    world.serve_archive("a-1", [reply]);
    assert_fails(world.sources("a-1"), &["cannot download a-1", cause, ARCHIVE]);
    assert_eq!(world.server.requests().iter().filter(|it| *it == ARCHIVE).count(), attempts);
    assert_eq!(world.leftovers(), [""; 0]);
}

#[test]
fn a_download_that_is_cut_short_is_refused() {
    let reply = Reply::Bytes(Reply::file(archive_of("a-1", &[])).without_last(9));
    assert_refused(&world(), reply, "cut short", 3);
}

#[test]
fn an_archive_with_the_wrong_hash_is_refused() {
    assert_refused(
        &world(),
        Reply::new(200, &md5_header(b"other"), &archive_of("a-1", &[])),
        "wrong hash",
        3,
    );
}

#[test]
fn a_revision_with_the_wrong_hash_is_refused() {
    let world = world();
    world.server.serve("/package/a-1/revision/0.cabal", [Reply::file("name: b")]);
    assert_fails(world.description("a-1"), &["a-1.cabal", "wrong hash", "SHA-256"]);
    world.publish("a-1", &["name: a"]);
    assert_eq!(world.description("a-1").unwrap(), "name: a");
}

#[test]
fn a_silent_server_is_given_up() {
    let mut world = world();
    world.versions("a").unwrap();
    world.variables.push(("GIC_HTTP_TIMEOUT", "1".into()));
    let stalled = Reply::Stall(Reply::file(archive_of("a-1", &[])).without_last(9));
    world.serve_archive("a-1", [Reply::Stall(Vec::new()), stalled]);
    assert_fails(world.sources("a-1"), &["did not answer in time"]);
    assert_eq!(world.leftovers(), [""; 0]);
}

#[test]
fn only_a_passing_fault_is_tried_again() {
    let (world, good) = (world(), with_md5(&archive_of("a-1", &[])));
    assert_refused(&world, Reply::new(403, "", b""), "403", 1);
    assert_refused(&world, Reply::new(404, "", b""), "does not have it", 1);
    world.serve_archive("a-1", [Reply::new(503, "", b""), Reply::Bytes(good.without_last(1)), good]);
    assert_eq!(files(&world.sources("a-1").unwrap()), ["a.cabal"]);
}

#[test]
fn redirects_are_followed() {
    let world = world();
    world.serve_archive("a-1", [Reply::new(302, "Location: /moved\r\n", b"")]);
    world.server.serve("/moved", [with_md5(&archive_of("a-1", &[]))]);
    assert_eq!(files(&world.sources("a-1").unwrap()), ["a.cabal"]);
}

#[test]
fn a_proxy_is_used_unless_the_host_is_exempt() {
    let (mut world, proxy) = (world(), Server::start());
    proxy.serve("/package/b/preferred.json", [Reply::file(r#"{"normal-version":["7"]}"#)]);
    world.variables.push(("http_proxy", proxy.url()));
    assert_eq!(world.versions("b").unwrap(), "7");
    assert_eq!(proxy.requests()[0], format!("127.0.0.1:{}", world.server.port));
    assert_eq!(world.server.requests(), [""; 0]);

    world.variables.push(("NO_PROXY", "localhost, 127.0.0.1".into()));
    assert_eq!(world.versions("a").unwrap(), "1");
    assert_eq!(proxy.requests(), [""; 0]);

    world.variables.push(("http_proxy", format!("socks5://user:secret@127.0.0.1:{}", proxy.port)));
    assert_fails(world.versions("c"), &["cannot use the proxy `socks5://127.0.0.1"]);
}

#[test]
#[allow(deprecated, reason = "it uses the provider that the store has")]
fn https_needs_a_trusted_certificate() {
    let mut world = World::new();
    let request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out certificate \
                   -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
    execute(Command::new("openssl").args(request.split_whitespace()).current_dir(world.path("")), b"")
        .succeeded();
    let certificate = CertificateDer::from_pem_file(world.path("certificate")).unwrap();
    let key = PrivateKeyDer::from_pem_file(world.path("key")).unwrap();
    let config = Arc::new(
        ServerConfig::builder().with_no_client_auth().with_single_cert(vec![certificate], key).unwrap(),
    );
    let secure = Server::start_with(move |it| {
        Box::new(StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), it))
    });
    let plain = std::mem::replace(&mut world.server, secure);
    world.variables.push(("GIC_HACKAGE", world.server.url().replace("http", "https")));
    world.publish("a-1", &[""]);
    assert_fails(world.versions("a"), &["certificate"]);

    world.variables.push(("SSL_CERT_FILE", world.path("certificate").display().to_string()));
    assert_eq!(files(&world.sources("a-1").unwrap()), ["a.cabal"]);

    world.server.serve(
        "/package/b/preferred.json",
        [Reply::new(302, &format!("Location: {}/b\r\n", plain.url()), b"")],
    );
    assert_fails(world.versions("b"), &["from HTTPS to HTTP"]);
    assert_eq!(plain.requests(), [""; 0]);
}

#[test]
fn bad_settings_and_answers_are_named() {
    let mut world = world();
    world.server.serve(VERSIONS, [Reply::file("<html>")]);
    world.variables.push(("GIC_HACKAGE", world.server.url().replace("//", "//user:secret@")));
    assert_fails(
        world.versions("a"),
        &["not what Hackage gives", &format!("{}{VERSIONS}", world.server.url())],
    );
    world.variables.push(("GIC_HACKAGE", "nowhere".into()));
    assert_fails(world.versions("a"), &["`nowhere`", "GIC_HACKAGE"]);
    world.variables.push(("GIC_HTTP_TIMEOUT", "soon".into()));
    assert_fails(world.settings().map(drop), &["GIC_HTTP_TIMEOUT is `soon`"]);
}

#[test]
fn the_progress_bar_fills_and_is_cleared() {
    let (world, shown) = (world(), Arc::new(Mutex::new(String::new())));
    let (mut settings, screen) = (world.settings().unwrap(), shown.clone());
    settings.progress = Some(Box::new(move |text| screen.lock().unwrap().push_str(text)));
    let store = Store::new(settings);
    store
        .repositories(&world.repositories, &world.path(""))
        .unwrap()
        .sources(&["a-1".parse().unwrap()])
        .unwrap();
    let shown = shown.lock().unwrap();
    assert!(shown.ends_with("Downloading a-1 [====================] 100%\r\x1b[K"), "{shown:?}");
}

#[test]
fn builds_share_the_store() {
    let (world, names) = (World::new(), ["a-1", "b-1", "c-1", "d-1", "e-1", "f-1"]);
    names.iter().for_each(|name| world.publish(name, &[name]));
    let (packages, start) = (names.map(|name| name.parse().unwrap()), Barrier::new(4));
    let build = || {
        start.wait();
        world.ask(|repository| repository.sources(&packages)).unwrap()
    };
    let found = thread::scope(|scope| [(); 4].map(|()| scope.spawn(build)).map(|it| it.join().unwrap()));
    assert!(found.iter().all(|folders| *folders == found[0]));
    for (name, folder) in names.iter().zip(&found[0]) {
        assert_eq!(files(folder), [name.replace("-1", ".cabal")]);
    }
    assert_eq!(world.leftovers().len(), names.len());
}
