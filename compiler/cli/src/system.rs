//! The files, arguments and clock of a program under `gic eval`.

use rustix::event::{PollFd, PollFlags};
use rustix::fs::{FileType, Mode, OFlags, SeekFrom};
use rustix::io::{Errno, Result};
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;

pub struct Files {
    descriptors: Vec<Option<OwnedFd>>,
    /// With the program's name first.
    arguments: Vec<OsString>,
}

/// A result, or minus WASI's number for the error.
fn outcome(result: Result<i64>) -> i64 {
    use Errno as E;
    const INPUT_OUTPUT: i64 = 29;
    #[rustfmt::skip]
    const NUMBERS: &[(E, i64)] = &[
        (E::ACCESS, 2), (E::BADF, 8), (E::BUSY, 10), (E::CONNRESET, 15), (E::DQUOT, 19), (E::EXIST, 20),
        (E::FBIG, 22), (E::ILSEQ, 25), (E::INVAL, 28), (E::ISDIR, 31), (E::LOOP, 32), (E::MFILE, 33),
        (E::NAMETOOLONG, 37), (E::NFILE, 41), (E::NODEV, 43), (E::NOENT, 44), (E::NOMEM, 48), (E::NOSPC, 51),
        (E::NOSYS, 52), (E::NOTDIR, 54), (E::NOTSUP, 58), (E::NOTTY, 59), (E::NXIO, 60), (E::OVERFLOW, 61),
        (E::PERM, 63), (E::PIPE, 64), (E::ROFS, 69), (E::SPIPE, 70), (E::TXTBSY, 74),
    ];
    result.unwrap_or_else(|error| -NUMBERS.iter().find(|it| it.0 == error).map_or(INPUT_OUTPUT, |it| it.1))
}

impl Files {
    pub fn new(arguments: Vec<OsString>) -> Files {
        let streams = [io::stdin().as_fd(), io::stdout().as_fd(), io::stderr().as_fd()]
            .map(|stream| stream.try_clone_to_owned().ok());
        Files { descriptors: streams.into(), arguments }
    }

    fn with(&self, descriptor: i64, action: impl FnOnce(&OwnedFd) -> Result<i64>) -> i64 {
        let file = usize::try_from(descriptor).ok().and_then(|at| self.descriptors.get(at)?.as_ref());
        outcome(file.ok_or(Errno::BADF).and_then(action))
    }

    /// Waits if the descriptor does not block by itself.
    fn transfer(
        &self,
        descriptor: i64,
        event: PollFlags,
        mut attempt: impl FnMut(&OwnedFd) -> Result<usize>,
    ) -> i64 {
        self.with(descriptor, |file| {
            loop {
                match attempt(file) {
                    Err(Errno::INTR) => {}
                    Err(Errno::AGAIN) => _ = rustix::event::poll(&mut [PollFd::new(file, event)], None),
                    done => return done.map(|count| count as i64),
                }
            }
        })
    }

    fn add(&mut self, path: &[u8], flags: OFlags) -> Result<i64> {
        let flags = flags | OFlags::CLOEXEC | OFlags::NOCTTY;
        let file = rustix::io::retry_on_intr(|| rustix::fs::open(path, flags, Mode::from_raw_mode(0o666)))?;
        if FileType::from_raw_mode(rustix::fs::fstat(&file)?.st_mode).is_dir() {
            return Err(Errno::ISDIR);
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
        self.transfer(descriptor, PollFlags::IN, |file| rustix::io::read(file, &mut *buffer))
    }

    fn write(&mut self, descriptor: i64, bytes: &[u8]) -> i64 {
        self.transfer(descriptor, PollFlags::OUT, |file| rustix::io::write(file, bytes))
    }

    fn open(&mut self, path: &[u8], mode: i64) -> i64 {
        outcome(self.add(
            path,
            match mode {
                0 => OFlags::RDONLY,
                1 => OFlags::WRONLY | OFlags::CREATE | OFlags::TRUNC,
                2 => OFlags::WRONLY | OFlags::CREATE | OFlags::APPEND,
                _ => OFlags::RDWR | OFlags::CREATE,
            },
        ))
    }

    fn close(&mut self, descriptor: i64) -> i64 {
        let file = usize::try_from(descriptor).ok().and_then(|at| self.descriptors.get_mut(at)?.take());
        outcome(file.map(|_| 0).ok_or(Errno::BADF))
    }

    fn seek(&mut self, descriptor: i64, offset: i64, origin: i64) -> i64 {
        let position = match origin {
            0 => SeekFrom::Start(offset as u64),
            1 => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        self.with(descriptor, |file| rustix::fs::seek(file, position).map(|position| position as i64))
    }

    fn status(&mut self, descriptor: i64, question: i64) -> i64 {
        self.with(descriptor, |file| {
            let status = rustix::fs::fstat(file)?;
            Ok(match question {
                0 => status.st_size,
                1 => file.is_terminal().into(),
                2 => FileType::from_raw_mode(status.st_mode).is_file().into(),
                3 => status.st_dev as i64 & i64::MAX,
                _ => status.st_ino as i64 & i64::MAX,
            })
        })
    }

    fn resize(&mut self, descriptor: i64, size: i64) -> i64 {
        self.with(descriptor, |file| rustix::fs::ftruncate(file, size as u64).map(|()| 0))
    }

    fn strings(&mut self, which: i64) -> Vec<u8> {
        let variable = |(name, value): (OsString, OsString)| OsString::from_iter([name, "=".into(), value]);
        let strings =
            if which == 0 { self.arguments.clone() } else { std::env::vars_os().map(variable).collect() };
        strings.into_iter().flat_map(|string| string.into_vec().into_iter().chain([0])).collect()
    }

    fn cpu_time(&mut self) -> i64 {
        let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
        time.tv_sec * 1_000_000_000 + time.tv_nsec
    }
}
