//! A program's open files and folders.

use anyhow::Context;
use gic_os::file::{self, Access, Folder};
use gic_os::{Errno, interrupt};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

enum Descriptor {
    File(File),
    Preopened { name: Vec<u8>, folder: Folder, is_writable: bool },
}

pub struct Descriptors(Vec<Option<Descriptor>>);

impl Descriptors {
    /// Opens each folder under the name that it was given and under its absolute one.
    pub fn new(folders: &[PathBuf], read_only: &[PathBuf]) -> anyhow::Result<Descriptors> {
        let streams = file::standard_streams().map(|stream| stream.map(Descriptor::File));
        let mut descriptors = Descriptors(streams.into());
        (0..3).for_each(|number| descriptors.announce(number));
        // A program that opens no file should run even where the current folder cannot be read.
        _ = descriptors.preopen(Path::new("."), !read_only.iter().any(|folder| folder == "."));
        let readable = read_only.iter().map(|folder| (folder, false));
        for (folder, is_writable) in folders.iter().map(|folder| (folder, true)).chain(readable) {
            descriptors
                .preopen(folder, is_writable)
                .with_context(|| format!("cannot open the folder {}", folder.display()))?;
        }
        Ok(descriptors)
    }

    fn preopen(&mut self, path: &Path, is_writable: bool) -> io::Result<()> {
        let absolute = path.canonicalize()?;
        for name in [Some(path), (absolute != path).then_some(&absolute)].into_iter().flatten() {
            let name = name.as_os_str().as_encoded_bytes().to_vec();
            self.0.push(Some(Descriptor::Preopened { name, folder: Folder::new(path)?, is_writable }));
        }
        Ok(())
    }

    fn get(&self, number: u32) -> Option<&Descriptor> {
        self.0.get(number as usize)?.as_ref()
    }

    pub fn file(&self, number: u32) -> Result<&File, Errno> {
        match self.get(number) {
            Some(Descriptor::File(file)) => Ok(file),
            _ => Err(Errno::BAD_DESCRIPTOR),
        }
    }

    pub fn preopened(&self, number: u32) -> Result<(&[u8], &Folder), Errno> {
        match self.get(number) {
            Some(Descriptor::Preopened { name, folder, .. }) => Ok((name, folder)),
            _ => Err(Errno::BAD_DESCRIPTOR),
        }
    }

    pub fn open(&mut self, folder: u32, path: &[u8], access: Access) -> Result<u32, Errno> {
        let changes = access.write || access.append || access.create || access.exclusive || access.truncate;
        if changes && matches!(self.get(folder), Some(Descriptor::Preopened { is_writable: false, .. })) {
            return Err(Errno::NOT_CAPABLE);
        }
        let file = self.preopened(folder)?.1.open(path, access)?;
        let number = self.0.iter().position(Option::is_none).unwrap_or(self.0.len()) as u32;
        self.insert(number, file);
        Ok(number)
    }

    pub fn insert(&mut self, number: u32, file: File) {
        self.0.resize_with(self.0.len().max(number as usize + 1), || None);
        self.0[number as usize] = Some(Descriptor::File(file));
        self.announce(number);
    }

    /// The files but for the standard streams.
    pub fn opened(&self) -> impl Iterator<Item = (u32, &File)> {
        (3..self.0.len() as u32).filter_map(|number| Some((number, self.file(number).ok()?)))
    }

    pub fn close(&mut self, number: u32) -> Result<(), Errno> {
        let closed = self.0.get_mut(number as usize).and_then(Option::take);
        self.announce(number);
        file::release_standard_stream(number as usize);
        closed.map(drop).ok_or(Errno::BAD_DESCRIPTOR)
    }

    fn announce(&self, number: u32) {
        interrupt::note_file(number as usize, self.file(number).ok());
    }
}
