//! A program's open files and folders, and WASI's numbers for what can go wrong with them.

use crate::interrupt;
use anyhow::Context;
use cap_std::fs::{Dir, OpenOptions};
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug)]
pub struct Errno(pub u16);

impl Errno {
    pub const BAD_DESCRIPTOR: Errno = Errno(8);
    pub const FAULT: Errno = Errno(21);
    pub const INVALID: Errno = Errno(28);
    pub const IO: Errno = Errno(29);
    pub const NOT_IMPLEMENTED: Errno = Errno(52);
    pub const NOT_CAPABLE: Errno = Errno(76);
}

impl From<rustix::io::Errno> for Errno {
    fn from(error: rustix::io::Errno) -> Errno {
        use rustix::io::Errno as E;
        #[rustfmt::skip]
        const NUMBERS: &[(E, u16)] = &[
            (E::ACCESS, 2), (E::AGAIN, 6), (E::BADF, 8), (E::BUSY, 10), (E::CONNRESET, 15), (E::DQUOT, 19),
            (E::EXIST, 20), (E::FBIG, 22), (E::ILSEQ, 25), (E::INTR, 27), (E::INVAL, 28), (E::ISDIR, 31),
            (E::LOOP, 32), (E::MFILE, 33), (E::NAMETOOLONG, 37), (E::NFILE, 41), (E::NODEV, 43),
            (E::NOENT, 44), (E::NOMEM, 48), (E::NOSPC, 51), (E::NOSYS, 52), (E::NOTDIR, 54), (E::NOTSUP, 58),
            (E::NOTTY, 59), (E::NXIO, 60), (E::OVERFLOW, 61), (E::PERM, 63), (E::PIPE, 64), (E::ROFS, 69),
            (E::SPIPE, 70), (E::TXTBSY, 74),
        ];
        NUMBERS.iter().find(|(known, _)| *known == error).map_or(Errno::IO, |(_, number)| Errno(*number))
    }
}

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Errno {
        match (rustix::io::Errno::from_io_error(&error), error.kind()) {
            (Some(number), _) => number.into(),
            // This is how cap-std refuses a path that leads out of its folder.
            (None, io::ErrorKind::PermissionDenied) => Errno::NOT_CAPABLE,
            (None, io::ErrorKind::InvalidInput) => Errno::INVALID,
            (None, _) => Errno::IO,
        }
    }
}

enum Descriptor {
    File(File),
    Preopened { name: Vec<u8>, folder: Dir },
}

pub struct Descriptors(Vec<Option<Descriptor>>);

impl Descriptors {
    /// Opens each folder under the name that it was given and under its absolute one.
    pub fn new(folders: &[PathBuf]) -> anyhow::Result<Descriptors> {
        let streams = [io::stdin().as_fd(), io::stdout().as_fd(), io::stderr().as_fd()]
            .map(|stream| stream.try_clone_to_owned().ok().map(|stream| Descriptor::File(stream.into())));
        let mut descriptors = Descriptors(streams.into());
        (0..3).for_each(|number| descriptors.announce(number));
        // A program that opens no file should run even where the current folder cannot be read.
        _ = descriptors.preopen(Path::new("."));
        for folder in folders {
            descriptors
                .preopen(folder)
                .with_context(|| format!("cannot open the folder {}", folder.display()))?;
        }
        Ok(descriptors)
    }

    fn preopen(&mut self, path: &Path) -> io::Result<()> {
        let absolute = path.canonicalize()?;
        for name in [Some(path), (absolute != path).then_some(&absolute)].into_iter().flatten() {
            let folder = Dir::open_ambient_dir(path, cap_std::ambient_authority())?;
            self.0.push(Some(Descriptor::Preopened { name: name.as_os_str().as_bytes().to_vec(), folder }));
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

    pub fn preopened(&self, number: u32) -> Result<(&[u8], &Dir), Errno> {
        match self.get(number) {
            Some(Descriptor::Preopened { name, folder }) => Ok((name, folder)),
            _ => Err(Errno::BAD_DESCRIPTOR),
        }
    }

    pub fn open(&mut self, folder: u32, path: &[u8], options: &OpenOptions) -> Result<u32, Errno> {
        let file = self.preopened(folder)?.1.open_with(std::ffi::OsStr::from_bytes(path), options)?;
        let number = self.0.iter().position(Option::is_none).unwrap_or_else(|| {
            self.0.push(None);
            self.0.len() - 1
        });
        self.0[number] = Some(Descriptor::File(file.into_std()));
        self.announce(number as u32);
        Ok(number as u32)
    }

    pub fn close(&mut self, number: u32) -> Result<(), Errno> {
        let closed = self.0.get_mut(number as usize).and_then(Option::take);
        self.announce(number);
        closed.map(drop).ok_or(Errno::BAD_DESCRIPTOR)
    }

    fn announce(&self, number: u32) {
        interrupt::note_file(number as usize, self.file(number).map_or(-1, File::as_raw_fd));
    }
}
