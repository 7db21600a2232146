//! The part of WASI preview 1 that gic's runtime uses. Any other call fails with `ENOSYS`.
//!
//! Each is one system call on the real descriptor, so a program sees pipes, terminals and errors
//! just as its native build does.

use crate::Options;
use crate::descriptors::{Descriptors, Errno};
use cap_std::fs::{OpenOptions, OpenOptionsExt};
use rustix::event::{PollFd, PollFlags};
use rustix::fs::OFlags;
use std::fs::File;
use std::io::{IsTerminal, Seek, SeekFrom};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use wasmtime::{Caller, ExternType, Linker, Memory, Module, Val};

const WASI: &str = "wasi_snapshot_preview1";

const RIGHT_TO_READ: u64 = 1 << 1;
const RIGHTS_TO_SEEK: u64 = 1 << 2 | 1 << 5;
const RIGHT_TO_WRITE: u64 = 1 << 6;
const ALL_RIGHTS: u64 = (1 << 28) - 1;
const FOLDER_TYPE: u8 = 3;

pub struct Process {
    pub memory: Option<Memory>,
    pub exit_code: Option<i32>,
    descriptors: Descriptors,
    /// The arguments and the environment.
    strings: [Vec<Vec<u8>>; 2],
}

impl Process {
    pub fn new(options: &Options) -> anyhow::Result<Process> {
        let arguments = options.arguments.iter().map(|argument| [argument.as_bytes(), b"\0"].concat());
        let environment = std::env::vars_os()
            .map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes(), b"\0"].concat());
        Ok(Process {
            memory: None,
            exit_code: None,
            descriptors: Descriptors::new(&options.folders)?,
            strings: [arguments.collect(), environment.collect()],
        })
    }
}

type Outcome<T = ()> = Result<T, Errno>;

/// The program's memory.
struct Guest<'a>(&'a mut [u8]);

impl Guest<'_> {
    fn slice(&mut self, address: u32, length: usize) -> Outcome<&mut [u8]> {
        self.0.get_mut(address as usize..).and_then(|rest| rest.get_mut(..length)).ok_or(Errno::FAULT)
    }

    fn word(&mut self, address: u32, index: u32) -> Outcome<u32> {
        let bytes = self.slice(address.saturating_add(index.saturating_mul(4)), 4)?;
        Ok(u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]))
    }

    fn put(&mut self, address: u32, bytes: &[u8]) -> Outcome {
        self.slice(address, bytes.len())?.copy_from_slice(bytes);
        Ok(())
    }

    fn put_fields(&mut self, address: u32, fields: &[u64]) -> Outcome {
        self.put(address, &fields.iter().flat_map(|field| field.to_le_bytes()).collect::<Vec<_>>())
    }

    /// The first buffer of a list that is not empty. A transfer may always be short.
    fn first_buffer(&mut self, vectors: u32, count: u32) -> Outcome<&mut [u8]> {
        for index in 0..count.min(u32::MAX / 2) {
            let (address, length) = (self.word(vectors, 2 * index)?, self.word(vectors, 2 * index + 1)?);
            if length > 0 {
                return self.slice(address, length as usize);
            }
        }
        Ok(&mut [])
    }
}

/// Repeats an interrupted transfer, and waits if the descriptor does not block by itself.
fn transfer(
    file: &File,
    event: PollFlags,
    mut attempt: impl FnMut() -> rustix::io::Result<usize>,
) -> Outcome<u32> {
    loop {
        match attempt() {
            Err(rustix::io::Errno::INTR) => {}
            Err(rustix::io::Errno::AGAIN) => _ = rustix::event::poll(&mut [PollFd::new(file, event)], None),
            result => return Ok(result? as u32),
        }
    }
}

fn file_type(metadata: &std::fs::Metadata) -> u8 {
    match metadata.file_type() {
        kind if kind.is_block_device() => 1,
        kind if kind.is_char_device() => 2,
        kind if kind.is_dir() => FOLDER_TYPE,
        kind if kind.is_file() => 4,
        _ => 0,
    }
}

fn put_sizes(guest: &mut Guest, strings: &[Vec<u8>], count: u32, bytes: u32) -> Outcome {
    guest.put(count, &(strings.len() as u32).to_le_bytes())?;
    guest.put(bytes, &(strings.iter().map(Vec::len).sum::<usize>() as u32).to_le_bytes())
}

fn put_strings(guest: &mut Guest, strings: &[Vec<u8>], mut pointer: u32, mut address: u32) -> Outcome {
    for string in strings {
        guest.put(pointer, &address.to_le_bytes())?;
        guest.put(address, string)?;
        (pointer, address) = (pointer.saturating_add(4), address.saturating_add(string.len() as u32));
    }
    Ok(())
}

fn open_options(open_flags: u32, rights: u64, descriptor_flags: u32) -> OpenOptions {
    let mut options = OpenOptions::new();
    let writes = rights & RIGHT_TO_WRITE != 0;
    options.read(rights & RIGHT_TO_READ != 0 || !writes).write(writes).append(descriptor_flags & 1 != 0);
    options.create(open_flags & 1 != 0).create_new(open_flags & 4 != 0).truncate(open_flags & 8 != 0);
    options.custom_flags(OFlags::NOCTTY.bits() as i32);
    options
}

/// Defines each call as a host function that gives 0 or the error's number.
macro_rules! calls {
    ($linker:ident, $guest:ident, $process:ident; $($name:ident($($parameter:ident: $ty:ty),*) $body:block)*) => {
        $($linker.func_wrap(WASI, stringify!($name), |mut caller: Caller<Process>, $($parameter: $ty),*| {
            let Some(memory) = caller.data().memory else { return u32::from(Errno::FAULT.0) };
            let (bytes, process) = memory.data_and_store_mut(&mut caller);
            #[allow(unused_variables)]
            let call = |$guest: &mut Guest, $process: &mut Process| -> Outcome { $body };
            call(&mut Guest(bytes), process).map_or_else(|error| error.0.into(), |()| 0)
        })?;)*
    };
}

pub fn define(linker: &mut Linker<Process>, module: &Module) -> wasmtime::Result<()> {
    linker.allow_shadowing(true);
    for import in module.imports().filter(|import| import.module() == WASI) {
        let ExternType::Func(signature) = import.ty() else { continue };
        linker.func_new(WASI, import.name(), signature, |_, _, results| {
            results.fill(Val::I32(Errno::NOT_IMPLEMENTED.0.into()));
            Ok(())
        })?;
    }
    linker.func_wrap(
        WASI,
        "proc_exit",
        |mut caller: Caller<Process>, code: i32| -> wasmtime::Result<()> {
            caller.data_mut().exit_code = Some(code);
            wasmtime::bail!("the program exited")
        },
    )?;
    define_process_calls(linker)?;
    define_file_calls(linker)
}

fn define_process_calls(linker: &mut Linker<Process>) -> wasmtime::Result<()> {
    calls! { linker, guest, process;
        args_sizes_get(count: u32, bytes: u32) { put_sizes(guest, &process.strings[0], count, bytes) }
        args_get(pointers: u32, strings: u32) { put_strings(guest, &process.strings[0], pointers, strings) }
        environ_sizes_get(count: u32, bytes: u32) { put_sizes(guest, &process.strings[1], count, bytes) }
        environ_get(pointers: u32, strings: u32) { put_strings(guest, &process.strings[1], pointers, strings) }
        clock_time_get(clock: u32, _precision: u64, answer: u32) {
            use rustix::time::ClockId::{Monotonic, ProcessCPUTime, Realtime, ThreadCPUTime};
            let clocks = [Realtime, Monotonic, ProcessCPUTime, ThreadCPUTime];
            let time = rustix::time::clock_gettime(*clocks.get(clock as usize).ok_or(Errno::INVALID)?);
            guest.put_fields(answer, &[time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64])
        }
    }
    Ok(())
}

fn define_file_calls(linker: &mut Linker<Process>) -> wasmtime::Result<()> {
    calls! { linker, guest, process;
        fd_read(descriptor: u32, vectors: u32, count: u32, answer: u32) {
            let (file, buffer) = (process.descriptors.file(descriptor)?, guest.first_buffer(vectors, count)?);
            let done = transfer(file, PollFlags::IN, || rustix::io::read(file, &mut *buffer))?;
            guest.put(answer, &done.to_le_bytes())
        }
        fd_write(descriptor: u32, vectors: u32, count: u32, answer: u32) {
            let (file, buffer) = (process.descriptors.file(descriptor)?, guest.first_buffer(vectors, count)?);
            let done = transfer(file, PollFlags::OUT, || rustix::io::write(file, buffer))?;
            guest.put(answer, &done.to_le_bytes())
        }
        fd_close(descriptor: u32) { process.descriptors.close(descriptor) }
        fd_seek(descriptor: u32, offset: i64, origin: u32, answer: u32) {
            let origins = [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)];
            let origin = *origins.get(origin as usize).ok_or(Errno::INVALID)?;
            guest.put_fields(answer, &[process.descriptors.file(descriptor)?.seek(origin)?])
        }
        fd_fdstat_get(descriptor: u32, answer: u32) {
            if process.descriptors.preopened(descriptor).is_ok() {
                return guest.put_fields(answer, &[FOLDER_TYPE.into(), ALL_RIGHTS, ALL_RIGHTS]);
            }
            // A terminal is a character device that cannot seek.
            let file = process.descriptors.file(descriptor)?;
            let rights = if file.is_terminal() { ALL_RIGHTS & !RIGHTS_TO_SEEK } else { ALL_RIGHTS };
            guest.put_fields(answer, &[file_type(&file.metadata()?).into(), rights, 0])
        }
        fd_filestat_get(descriptor: u32, answer: u32) {
            let status = process.descriptors.file(descriptor)?.metadata()?;
            let kind = file_type(&status).into();
            let times = [status.atime(), status.mtime(), status.ctime()];
            let [read, written, changed] = times.map(|seconds| (seconds as u64).wrapping_mul(1_000_000_000));
            guest.put_fields(answer, &[status.dev(), status.ino(), kind, status.nlink(), status.len(), read, written, changed])
        }
        fd_filestat_set_size(descriptor: u32, size: u64) {
            Ok(process.descriptors.file(descriptor)?.set_len(size)?)
        }
        fd_prestat_get(descriptor: u32, answer: u32) {
            guest.put_fields(answer, &[(process.descriptors.preopened(descriptor)?.0.len() as u64) << 32])
        }
        fd_prestat_dir_name(descriptor: u32, answer: u32, room: u32) {
            let (name, _) = process.descriptors.preopened(descriptor)?;
            if name.len() > room as usize { Err(Errno::INVALID) } else { guest.put(answer, name) }
        }
        path_open(
            folder: u32, _lookup: u32, path: u32, length: u32, open_flags: u32, rights: u64, _inherited: u64,
            descriptor_flags: u32, answer: u32
        ) {
            let options = open_options(open_flags, rights, descriptor_flags);
            let descriptor = process.descriptors.open(folder, guest.slice(path, length as usize)?, &options)?;
            guest.put(answer, &descriptor.to_le_bytes())
        }
    }
    Ok(())
}
