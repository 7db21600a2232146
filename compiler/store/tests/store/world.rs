//! A store in a temporary folder, a Hackage on loopback, and archives for it to serve.

use base64::Engine;
use flate2::write::GzEncoder;
use gic_harness::{Reply, Server};
use gic_packages::{Repository, RepositoryEntry, Result};
use gic_store::{Settings, Store};
use std::fs;
use std::path::{Path, PathBuf};
use tar::{EntryType, Header};
use tempfile::TempDir;

pub struct World {
    folder: TempDir,
    pub server: Server,
    pub variables: Vec<(&'static str, String)>,
    pub offline: bool,
    pub repositories: Vec<RepositoryEntry>,
}

#[derive(Clone, Copy)]
pub enum Item<'a> {
    File(&'a str, &'a [u8]),
    /// With its path and its target.
    Other(EntryType, &'a str, &'a str),
}

pub fn entry(name: &str, url: Option<String>) -> RepositoryEntry {
    RepositoryEntry { name: name.into(), url, overrides: false }
}

impl World {
    pub fn new() -> World {
        let (folder, server) = (tempfile::tempdir().unwrap(), Server::start());
        let cache = folder.path().join("cache").display().to_string();
        let variables = vec![("GIC_CACHE_DIR", cache), ("GIC_HACKAGE", server.url())];
        World {
            folder,
            server,
            variables,
            offline: false,
            repositories: vec![entry("hackage.haskell.org", None)],
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, contents)).unwrap();
    }

    /// The last value of a variable counts.
    pub fn settings(&self) -> Result<Settings> {
        let variable = |name: &str| Some(self.variables.iter().rfind(|it| it.0 == name)?.1.clone());
        let mut settings = Settings::from_variables(&variable)?;
        settings.offline = self.offline;
        Ok(settings)
    }

    pub fn store(&self) -> Store {
        Store::new(self.settings().unwrap())
    }

    /// As a new build does.
    pub fn ask<T>(&self, question: impl FnOnce(&dyn Repository) -> Result<T>) -> Result<T> {
        question(&self.store().repositories(&self.repositories, self.folder.path())?)
    }

    pub fn versions(&self, name: &str) -> Result<String> {
        self.ask(|repository| versions(repository, name))
    }

    pub fn description(&self, package: &str) -> Result<String> {
        self.ask(|it| Ok(String::from_utf8(it.description(&package.parse()?)?).unwrap()))
    }

    pub fn sources(&self, package: &str) -> Result<PathBuf> {
        self.ask(|it| Ok(it.sources(&[package.parse()?])?.remove(0)))
    }

    /// Makes this the only version of its package, with these revisions of its `.cabal` file.
    pub fn publish(&self, package: &str, revisions: &[&str]) {
        let (name, version) = package.rsplit_once('-').unwrap();
        self.list(name, &format!(r#"{{"normal-version":["{version}"]}}"#));
        let mut listed = Vec::new();
        for (number, text) in revisions.iter().enumerate() {
            let hash = sha256(text.as_bytes());
            listed.push(format!(
                r#"{{"number":{number},"sha256":"{hash}","time":"2024-01-01T00:00:00Z","user":"u"}}"#
            ));
            self.server.serve(&format!("/package/{package}/revision/{number}.cabal"), [Reply::file(text)]);
        }
        self.server.serve(
            &format!("/package/{package}/revisions/.json"),
            [Reply::file(format!("[{}]", listed.join(",")))],
        );
        self.serve_archive(package, [with_md5(&archive_of(package, &[]))]);
    }

    pub fn list(&self, name: &str, json: &str) {
        self.server.serve(&format!("/package/{name}/preferred.json"), [Reply::file(json)]);
    }

    pub fn serve_archive(&self, package: &str, replies: impl IntoIterator<Item = Reply>) {
        self.server.serve(&format!("/package/{package}/{package}.tar.gz"), replies);
    }

    /// The world's files, but for what repositories have listed.
    pub fn leftovers(&self) -> Vec<String> {
        let mut all = files(self.folder.path());
        all.retain(|path| !path.starts_with("cache/gic-packages-1/lists/"));
        let partial = fs::read_dir(self.path("cache/gic-packages-1/partial")).into_iter().flatten();
        all.extend(partial.map(|entry| entry.unwrap().path().display().to_string()));
        all
    }
}

/// In order, with deprecated ones in parentheses.
pub fn versions(repository: &dyn Repository, name: &str) -> Result<String> {
    let mut releases = repository.releases(&name.parse()?)?;
    releases.sort_by_key(|release| release.version.clone());
    let shown = releases
        .iter()
        .map(|it| if it.deprecated { format!("({})", it.version) } else { it.version.to_string() });
    Ok(shown.collect::<Vec<_>>().join(" "))
}

/// The paths of the files below a folder, in order.
pub fn files(folder: &Path) -> Vec<String> {
    let mut all = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(|it| it.unwrap()) {
        let name = entry.file_name().into_string().unwrap();
        assert!(!entry.file_type().unwrap().is_symlink(), "{name}");
        match entry.path().is_dir() {
            true => all.extend(files(&entry.path()).into_iter().map(|inner| format!("{name}/{inner}"))),
            false => all.push(name),
        }
    }
    all.sort();
    all
}

#[track_caller]
pub fn assert_fails<T: std::fmt::Debug>(outcome: Result<T>, phrases: &[&str]) {
    let message = outcome.unwrap_err().to_string();
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "expected {phrases:?} in: {message}");
}

pub fn sha256(bytes: &[u8]) -> String {
    ring::digest::digest(&ring::digest::SHA256, bytes).as_ref().iter().map(|it| format!("{it:02x}")).collect()
}

pub fn md5_header(bytes: &[u8]) -> String {
    format!("Content-MD5: {}\r\n", base64::engine::general_purpose::STANDARD.encode(md5::compute(bytes).0))
}

pub fn with_md5(bytes: &[u8]) -> Reply {
    Reply::new(200, &md5_header(bytes), bytes)
}

/// Writes paths as they are, where the `tar` crate would refuse some.
pub fn tar(items: &[Item]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for item in items {
        let (kind, path, target, contents) = match *item {
            Item::File(path, contents) => (EntryType::Regular, path, "", contents),
            Item::Other(kind, path, target) => (kind, path, target, &[][..]),
        };
        let mut header = Header::new_ustar();
        header.as_old_mut().name[..path.len()].copy_from_slice(path.as_bytes());
        header.as_old_mut().linkname[..target.len()].copy_from_slice(target.as_bytes());
        header.set_entry_type(kind);
        header.set_size(contents.len() as u64);
        header.set_cksum();
        builder.append(&header, contents).unwrap();
    }
    builder.into_inner().unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).and_then(|()| encoder.finish()).unwrap()
}

/// An archive with a `.cabal` file that holds the package's name and version, and then `items`.
pub fn archive_of(package: &str, items: &[Item]) -> Vec<u8> {
    let description = format!("{package}/{}.cabal", package.rsplit_once('-').unwrap().0);
    gzip(&tar(&[&[Item::File(&description, package.as_bytes())], items].concat()))
}
