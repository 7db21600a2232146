//! A repository of plain files, whose index holds every `.cabal` file and the hash of every archive.
//!
//! The index is stored as the texts of those files, then a table, then the table's position.

use super::hackage::{Hackage, TEXT_LIMIT};
use super::{Server, Source, with_preferences};
use crate::archive::{self, Entry};
use crate::digest::Digest;
use crate::progress::lock;
use crate::store::file_failure;
use gic_packages::{Error, PackageId, PackageName, Release, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

/// The second is that of repositories that are not signed.
const INDEX_FILES: [&str; 2] = ["01-index.tar.gz", "00-index.tar.gz"];
/// The most bytes of an index, packed and not. Hackage's own must fit, for the sake of its mirrors.
const PACKED_LIMIT: u64 = 1 << 30;
const UNPACKED_LIMIT: u64 = 8 << 30;

pub struct Indexed<'a> {
    server: Server<'a>,
    name: String,
    /// With whether the store had been told to refresh when it was opened.
    opened: Mutex<Option<(bool, Arc<Index>)>>,
}

struct Index {
    file: Mutex<File>,
    /// Nothing if the server has no index. Then it is asked as Hackage is.
    table: Option<Table>,
}

#[derive(Default, Serialize, Deserialize)]
struct Table {
    /// By name and version.
    packages: BTreeMap<String, BTreeMap<String, Listing>>,
    /// The texts of the `preferred-versions` files, by their folders.
    preferences: BTreeMap<String, String>,
}

#[derive(Default, Serialize, Deserialize)]
struct Listing {
    /// The position and the size of its newest `.cabal` file.
    description: Option<(u64, u64)>,
    digest: Option<Digest>,
}

impl<'a> Indexed<'a> {
    pub fn new(server: Server<'a>, name: &str) -> Indexed<'a> {
        Indexed { server, name: name.to_owned(), opened: Mutex::default() }
    }

    fn index(&self) -> Result<Arc<Index>> {
        let (store, mut opened) = (self.server.store, lock(&self.opened));
        if let Some((_, index)) =
            opened.as_ref().filter(|(refreshing, _)| *refreshing == store.is_refreshing())
        {
            return Ok(index.clone());
        }
        let name = format!("{}/index{}", self.server.key, self.local_stamp());
        let index = Arc::new(store.list(&name, |path| Index::open(path).ok(), |path| self.fetch(path))?);
        Ok(opened.insert((store.is_refreshing(), index)).1.clone())
    }

    /// Changes with an index that is on this machine.
    fn local_stamp(&self) -> String {
        let Some(folder) = self.server.url.strip_prefix("file:") else { return String::new() };
        INDEX_FILES
            .iter()
            .find_map(|name| super::local::stamp(&Path::new(folder).join(name)).ok())
            .unwrap_or_default()
    }

    fn fetch(&self, path: &Path) -> Result<()> {
        let mut file = File::create(path).map_err(|error| file_failure("write", path, &error))?;
        let mut table = None;
        for route in INDEX_FILES {
            let download =
                self.server.download(route, format!("the index of {}", self.name), PACKED_LIMIT, None);
            if let Some(bytes) = self.server.store.download(&download)? {
                let table = table.insert(Table::default());
                archive::each(&bytes, UNPACKED_LIMIT, |entry| table.add(entry, &mut file))
                    .map_err(|cause| download.failure(&cause.to_string()))?;
                break;
            }
        }
        Index::finish(file, &table).map_err(|error| file_failure("write", path, &error))
    }
}

impl Table {
    /// A later entry replaces an earlier one of the same path: that is a revision.
    fn add(&mut self, entry: Entry, texts: &mut File) -> io::Result<()> {
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let mut bytes = Vec::new();
        entry.take(TEXT_LIMIT).read_to_end(&mut bytes)?;
        match *path.trim_start_matches("./").split('/').collect::<Vec<_>>() {
            [ref folder @ .., "preferred-versions"] => {
                self.preferences.insert(folder.concat(), String::from_utf8_lossy(&bytes).into_owned());
            }
            [name, version, "package.json"] => {
                self.listing(name, version).digest = Some(
                    target_digest(&bytes)
                        .ok_or_else(|| io::Error::other(format!("{path:?} gives no SHA-256")))?,
                )
            }
            [name, version, file] if file.ends_with(".cabal") => {
                self.listing(name, version).description =
                    Some((texts.stream_position()?, bytes.len() as u64));
                texts.write_all(&bytes)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn listing(&mut self, name: &str, version: &str) -> &mut Listing {
        self.packages.entry(name.to_owned()).or_default().entry(version.to_owned()).or_default()
    }

    fn find(&self, package: &PackageId) -> Option<&Listing> {
        self.packages.get(package.name.as_str())?.get(&package.version.to_string())
    }
}

/// The hash of the one archive that a `package.json` describes.
fn target_digest(bytes: &[u8]) -> Option<Digest> {
    let json: serde_json::Value = serde_json::from_slice(bytes).ok()?;
    let target = json["signed"]["targets"].as_object()?.values().next()?;
    Some(Digest::Sha256(target["hashes"]["sha256"].as_str()?.to_owned()))
}

impl Index {
    fn finish(mut file: File, table: &Option<Table>) -> io::Result<()> {
        let position = file.stream_position()?;
        file.write_all(&postcard::to_stdvec(table).map_err(io::Error::other)?)?;
        file.write_all(&position.to_le_bytes())
    }

    fn open(path: &Path) -> io::Result<Index> {
        let (mut file, mut position, mut bytes) = (File::open(path)?, [0; 8], Vec::new());
        file.seek(SeekFrom::End(-8)).and_then(|_| file.read_exact(&mut position))?;
        file.seek(SeekFrom::Start(u64::from_le_bytes(position)))
            .and_then(|_| file.read_to_end(&mut bytes))?;
        Ok(Index { table: postcard::from_bytes(&bytes).map_err(io::Error::other)?, file: Mutex::new(file) })
    }

    fn text(&self, (position, size): (u64, u64)) -> Option<Vec<u8>> {
        let (mut file, mut bytes) = (lock(&self.file), Vec::new());
        file.seek(SeekFrom::Start(position))
            .and_then(|_| (&*file).take(size).read_to_end(&mut bytes))
            .ok()?;
        Some(bytes)
    }
}

impl Source for Indexed<'_> {
    fn releases(&self, package: &PackageName) -> Result<Vec<Release>> {
        let index = self.index()?;
        let Some(table) = &index.table else { return Hackage(self.server.clone()).releases(package) };
        let listings = table.packages.get(package.as_str()).into_iter().flatten();
        let versions =
            listings.filter(|(_, it)| it.description.is_some()).filter_map(|(it, _)| it.parse().ok());
        let preferences = table.preferences.get(package.as_str()).or(table.preferences.get(""));
        Ok(with_preferences(package, versions.collect(), preferences.map_or("", |text| text)))
    }

    fn description(&self, package: &PackageId) -> Result<Vec<u8>> {
        let index = self.index()?;
        let Some(table) = &index.table else { return Hackage(self.server.clone()).description(package) };
        table.find(package).and_then(|listing| index.text(listing.description?)).ok_or_else(|| {
            Error::new("repository", format!("cannot read {package} in the index of `{}`", self.name))
        })
    }

    fn folder(&self, package: &PackageId) -> Result<PathBuf> {
        let index = self.index()?;
        let Some(table) = &index.table else { return Hackage(self.server.clone()).folder(package) };
        let digest = table.find(package).and_then(|listing| listing.digest.as_ref());
        self.server.unpacked(package, &format!("package/{package}.tar.gz"), digest)
    }
}
