//! The files, arguments and clock of a program under `gic eval`.

use gic_os::Errno;
use gic_os::clock::{self, Clock};
use gic_os::file::{self, Access, Kind};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Seek, SeekFrom};

pub struct Files {
    descriptors: Vec<Option<File>>,
    /// With the program's name first.
    arguments: Vec<OsString>,
    processor: Clock,
}

/// A result, or minus WASI's number for the error.
fn outcome(result: Result<i64, Errno>) -> i64 {
    result.unwrap_or_else(|error| -i64::from(error.0))
}

impl Files {
    /// The program's processor time counts from here.
    pub fn new(arguments: Vec<OsString>) -> Files {
        let processor = Clock::start(clock::Kind::ProcessCpu);
        Files { descriptors: file::standard_streams().into(), arguments, processor }
    }

    fn with(&self, descriptor: i64, action: impl FnOnce(&File) -> io::Result<i64>) -> i64 {
        let file = usize::try_from(descriptor).ok().and_then(|at| self.descriptors.get(at)?.as_ref());
        outcome(file.ok_or(Errno::BAD_DESCRIPTOR).and_then(|file| Ok(action(file)?)))
    }

    fn add(&mut self, path: &[u8], access: Access) -> Result<i64, Errno> {
        let file = file::open(path, access)?;
        if file.metadata()?.is_dir() {
            return Err(Errno::IS_FOLDER);
        }
        // The standard streams keep their numbers, so that a trace never goes to the program's file.
        let free = (3..self.descriptors.len()).find(|&at| self.descriptors[at].is_none());
        let number = free.unwrap_or_else(|| {
            self.descriptors.push(None);
            self.descriptors.len() - 1
        });
        self.descriptors[number] = Some(file);
        Ok(number as i64)
    }
}

impl gic_eduction::System for Files {
    fn read(&mut self, descriptor: i64, buffer: &mut [u8]) -> i64 {
        self.with(descriptor, |file| Ok(file::read(file, buffer)? as i64))
    }

    fn write(&mut self, descriptor: i64, bytes: &[u8]) -> i64 {
        self.with(descriptor, |file| Ok(file::write(file, bytes)? as i64))
    }

    fn open(&mut self, path: &[u8], mode: i64) -> i64 {
        let writing = Access { write: true, create: true, ..Access::default() };
        let access = match mode {
            0 => Access { read: true, ..Access::default() },
            1 => Access { truncate: true, ..writing },
            2 => Access { append: true, ..writing },
            _ => Access { read: true, ..writing },
        };
        outcome(self.add(path, access))
    }

    fn close(&mut self, descriptor: i64) -> i64 {
        let closed = usize::try_from(descriptor).ok().and_then(|at| {
            self.descriptors.get_mut(at)?.take()?;
            file::release_standard_stream(at);
            Some(0)
        });
        outcome(closed.ok_or(Errno::BAD_DESCRIPTOR))
    }

    fn seek(&mut self, descriptor: i64, offset: i64, origin: i64) -> i64 {
        let position = match origin {
            0 => SeekFrom::Start(offset as u64),
            1 => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        self.with(descriptor, |mut file| Ok(file.seek(position)? as i64))
    }

    fn status(&mut self, descriptor: i64, question: i64) -> i64 {
        self.with(descriptor, |file| {
            let status = file::status(file)?;
            Ok(match question {
                0 => status.size as i64,
                1 => file.is_terminal().into(),
                2 => (status.kind == Kind::Regular).into(),
                3 => status.device as i64 & i64::MAX,
                _ => status.inode as i64 & i64::MAX,
            })
        })
    }

    fn resize(&mut self, descriptor: i64, size: i64) -> i64 {
        self.with(descriptor, |file| file.set_len(size as u64).map(|()| 0))
    }

    fn strings(&mut self, which: i64) -> Vec<u8> {
        let variable = |(name, value): (OsString, OsString)| OsString::from_iter([name, "=".into(), value]);
        let strings =
            if which == 0 { self.arguments.clone() } else { std::env::vars_os().map(variable).collect() };
        strings.into_iter().flat_map(|string| string.into_encoded_bytes().into_iter().chain([0])).collect()
    }

    fn cpu_time(&mut self) -> i64 {
        self.processor.read().as_nanos() as i64
    }
}
