//! Reads `.tar.gz` files.

use crate::tree::{self, Tree, refusal};
use flate2::read::MultiGzDecoder;
use gic_packages::PackageId;
use std::io::{self, ErrorKind, Read, Take};
use std::path::{Path, PathBuf};
use tar::{Archive, EntryType};

pub type Entry<'a, 'b> = tar::Entry<'a, Take<MultiGzDecoder<&'b [u8]>>>;

/// Visits the entries, and then checks the sum with which gzip ends. `limit` bounds the uncompressed bytes.
pub fn each(bytes: &[u8], limit: u64, mut visit: impl FnMut(Entry) -> io::Result<()>) -> io::Result<()> {
    let mut archive = Archive::new(MultiGzDecoder::new(bytes).take(limit));
    let visited = archive.entries().and_then(|mut entries| entries.try_for_each(|entry| visit(entry?)));
    let mut rest = archive.into_inner();
    match visited.and_then(|()| io::copy(&mut rest, &mut io::sink())) {
        _ if rest.limit() == 0 => Err(tree::too_large(limit)),
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(refusal("it is cut short")),
        outcome => outcome.map(drop),
    }
}

/// Makes `folder`, with what the archive has in its one folder, which is named after the package.
pub fn unpack(bytes: &[u8], package: &PackageId, folder: &Path, limit: u64) -> io::Result<()> {
    let (mut tree, top) = (Tree::new(folder, limit)?, package.to_string());
    let inside = |path: &Path| match tree::plain(path)?.strip_prefix(&top) {
        Ok(rest) => Ok(rest.to_owned()),
        Err(_) => Err(refusal(format!("the path {path:?} leaves its folder, which is {top}"))),
    };
    each(bytes, limit, |entry| {
        let (path, target) =
            (entry.path()?.into_owned(), entry.link_name()?.unwrap_or_default().into_owned());
        match entry.header().entry_type() {
            EntryType::XGlobalHeader => Ok(()),
            EntryType::Directory if path == Path::new(".") => Ok(()),
            EntryType::Directory => tree.add_folder(&inside(&path)?),
            // The oldest form of tar marks a folder only so.
            EntryType::Regular if entry.path_bytes().ends_with(b"/") => tree.add_folder(&inside(&path)?),
            EntryType::Regular | EntryType::Continuous => tree.add_file(&inside(&path)?, entry.size(), entry),
            EntryType::Symlink => tree.add_link(&inside(&path)?, &target),
            EntryType::Link => {
                let path = inside(&path)?;
                let way_up: PathBuf = path.components().skip(1).map(|_| "..").collect();
                tree.add_link(&path, &way_up.join(inside(&target)?))
            }
            _ => Err(refusal(format!("{path:?} is not a file, a folder or a link"))),
        }
    })?;
    tree.finish()?;
    let description = format!("{}.cabal", package.name);
    if folder.join(&description).is_file() {
        Ok(())
    } else {
        Err(refusal(format!("it has no {description}")))
    }
}
