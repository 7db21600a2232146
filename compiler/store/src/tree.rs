//! Writes the files of a package into a new folder, and refuses what would not stay in it.
//!
//! It never makes a link, so no path can lead out of the folder. A link becomes a copy of its target.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

/// What a file or a folder counts as, besides its contents, so that the limit also bounds their number.
const ENTRY_BYTES: u64 = 1024;
/// The most links that one path may pass through, as on Linux.
const LONGEST_CHAIN: usize = 40;
const MOST_LINKS: usize = 1000;

pub struct Tree<'a> {
    folder: &'a Path,
    limit: u64,
    used: u64,
    /// The target of each link, from the link's own folder.
    links: BTreeMap<PathBuf, PathBuf>,
}

pub fn refusal(cause: impl Into<String>) -> io::Error {
    io::Error::other(cause.into())
}

pub fn too_large(limit: u64) -> io::Error {
    refusal(format!("it unpacks to more than the limit of {} MiB (GIC_PACKAGE_LIMIT)", limit >> 20))
}

/// The same path with nothing but names in it.
pub fn plain(path: &Path) -> io::Result<PathBuf> {
    let names = path.components().filter(|it| *it != Component::CurDir).map(|component| match component {
        Component::Normal(name) => Ok(name),
        _ => Err(refusal(format!("the path {path:?} leaves its folder"))),
    });
    names.collect()
}

/// Its methods take `plain` paths.
impl<'a> Tree<'a> {
    pub fn new(folder: &'a Path, limit: u64) -> io::Result<Tree<'a>> {
        fs::create_dir(folder)?;
        Ok(Tree { folder, limit, used: 0, links: BTreeMap::new() })
    }

    fn count(&mut self, bytes: u64) -> io::Result<()> {
        self.used = self.used.saturating_add(bytes).saturating_add(ENTRY_BYTES);
        if self.used > self.limit { Err(too_large(self.limit)) } else { Ok(()) }
    }

    pub fn add_folder(&mut self, path: &Path) -> io::Result<()> {
        for _ in path.ancestors().take_while(|it| !self.folder.join(it).is_dir()).collect::<Vec<_>>() {
            self.count(0)?;
        }
        fs::create_dir_all(self.folder.join(path)).map_err(|error| refusal(format!("{path:?}: {error}")))
    }

    pub fn add_file(&mut self, path: &Path, size: u64, contents: impl Read) -> io::Result<()> {
        self.count(size)?;
        self.add_folder(path.parent().unwrap_or(path))?;
        let mut file =
            File::create(self.folder.join(path)).map_err(|it| refusal(format!("{path:?}: {it}")))?;
        match io::copy(&mut contents.take(size), &mut file)? == size {
            true => Ok(()),
            false => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }

    pub fn add_link(&mut self, path: &Path, target: &Path) -> io::Result<()> {
        self.links.insert(path.to_owned(), target.to_owned());
        if self.links.len() > MOST_LINKS {
            return Err(refusal(format!("it has more than {MOST_LINKS} links")));
        }
        self.count(target.as_os_str().len() as u64)
    }

    /// Adds all that is in a folder outside, but for git's own files.
    pub fn add_all(&mut self, source: &Path, path: &Path) -> io::Result<()> {
        self.add_folder(path)?;
        for entry in fs::read_dir(source)? {
            let entry = entry?;
            let (source, path, metadata) = (entry.path(), path.join(entry.file_name()), entry.metadata()?);
            match metadata.file_type() {
                _ if entry.file_name() == ".git" => {}
                kind if kind.is_symlink() => self.add_link(&path, &fs::read_link(source)?)?,
                kind if kind.is_dir() => self.add_all(&source, &path)?,
                _ => self.add_file(&path, metadata.len(), File::open(source)?)?,
            }
        }
        Ok(())
    }

    /// Makes the copies that links stand for. A link to nothing, or to a folder that holds it, is left out.
    pub fn finish(mut self) -> io::Result<()> {
        let mut copies = Vec::new();
        for link in self.links.keys() {
            let target = self.resolve(link)?;
            if self.folder.join(link).exists() {
                return Err(refusal(format!("{link:?} is both a link and a file or folder")));
            }
            copies.extend(target.filter(|it| !link.starts_with(it)).map(|target| (link.clone(), target)));
        }
        // A folder is copied after the links in it have been, unless they form a cycle.
        while !copies.is_empty() {
            let is_ready = |(_, target): &(_, PathBuf)| !copies.iter().any(|it| it.0.starts_with(target));
            let (link, target) = copies.swap_remove(copies.iter().position(is_ready).unwrap_or(0));
            let source = self.folder.join(target);
            match source.metadata() {
                Ok(metadata) if metadata.is_dir() => self.add_all(&source, &link)?,
                Ok(metadata) => self.add_file(&link, metadata.len(), File::open(source)?)?,
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// Follows a link as the system would. Gives nothing if that never ends.
    fn resolve(&self, link: &Path) -> io::Result<Option<PathBuf>> {
        let (mut place, mut followed) = (PathBuf::new(), 0);
        let mut pending: Vec<Component> = link.components().rev().collect();
        while let Some(component) = pending.pop() {
            match component {
                Component::CurDir => {}
                Component::Normal(name) => place.push(name),
                Component::ParentDir if place.pop() => {}
                _ => return Err(refusal(format!("the link {link:?} leaves its folder"))),
            }
            if let Some(target) = self.links.get(&place) {
                followed += 1;
                if followed > LONGEST_CHAIN {
                    return Ok(None);
                }
                place.pop();
                pending.extend(target.components().rev());
            }
        }
        Ok(Some(place))
    }
}
