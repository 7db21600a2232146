//! The part of WASI preview 1 that gic's runtime uses. Any other call fails with `ENOSYS`.
//!
//! Each is one system call on the real descriptor, so a program sees pipes, terminals and errors
//! just as its native build does.

use crate::Options;
use crate::descriptors::Descriptors;
use gic_os::Errno;
use gic_os::clock::{self, Clock};
use gic_os::file::{self, Access};
use std::io::{IsTerminal, Seek, SeekFrom};
use wasmtime::{Caller, ExternType, Linker, Memory, Module, Val};

const WASI: &str = "wasi_snapshot_preview1";

const RIGHT_TO_READ: u64 = 1 << 1;
const RIGHTS_TO_SEEK: u64 = 1 << 2 | 1 << 5;
const RIGHT_TO_WRITE: u64 = 1 << 6;
const ALL_RIGHTS: u64 = (1 << 28) - 1;
/// In the order of WASI's numbers.
const CLOCKS: [clock::Kind; 4] =
    [clock::Kind::Calendar, clock::Kind::Monotonic, clock::Kind::ProcessCpu, clock::Kind::ThreadCpu];

pub struct Process {
    pub memory: Option<Memory>,
    pub exit_code: Option<i32>,
    pub descriptors: Descriptors,
    clocks: [Clock; 4],
    /// The arguments and the environment.
    strings: [Vec<Vec<u8>>; 2],
}

impl Process {
    /// The program's processor time counts from here.
    pub fn new(options: &Options) -> anyhow::Result<Process> {
        let arguments =
            options.arguments.iter().map(|argument| [argument.as_encoded_bytes(), b"\0"].concat());
        let environment = std::env::vars_os()
            .map(|(name, value)| [name.as_encoded_bytes(), b"=", value.as_encoded_bytes(), b"\0"].concat());
        Ok(Process {
            memory: None,
            exit_code: None,
            descriptors: Descriptors::new(&options.folders, &options.read_only)?,
            clocks: CLOCKS.map(Clock::start),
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

fn access(open_flags: u32, rights: u64, descriptor_flags: u32) -> Access {
    let write = rights & RIGHT_TO_WRITE != 0;
    Access {
        read: rights & RIGHT_TO_READ != 0 || !write,
        write,
        append: descriptor_flags & 1 != 0,
        create: open_flags & 1 != 0,
        exclusive: open_flags & 4 != 0,
        truncate: open_flags & 8 != 0,
    }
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
            let time = process.clocks.get(clock as usize).ok_or(Errno::INVALID)?.read();
            guest.put_fields(answer, &[time.as_nanos() as u64])
        }
    }
    Ok(())
}

fn define_file_calls(linker: &mut Linker<Process>) -> wasmtime::Result<()> {
    calls! { linker, guest, process;
        fd_read(descriptor: u32, vectors: u32, count: u32, answer: u32) {
            let (file, buffer) = (process.descriptors.file(descriptor)?, guest.first_buffer(vectors, count)?);
            let done = file::read(file, buffer)? as u32;
            guest.put(answer, &done.to_le_bytes())
        }
        fd_write(descriptor: u32, vectors: u32, count: u32, answer: u32) {
            let (file, buffer) = (process.descriptors.file(descriptor)?, guest.first_buffer(vectors, count)?);
            let done = file::write(file, buffer)? as u32;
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
                return guest.put_fields(answer, &[file::Kind::Folder as u64, ALL_RIGHTS, ALL_RIGHTS]);
            }
            // A terminal is a character device that cannot seek.
            let file = process.descriptors.file(descriptor)?;
            let rights = if file.is_terminal() { ALL_RIGHTS & !RIGHTS_TO_SEEK } else { ALL_RIGHTS };
            guest.put_fields(answer, &[file::status(file)?.kind as u64, rights, 0])
        }
        fd_filestat_get(descriptor: u32, answer: u32) {
            let file::Status { device, inode, kind, links, size, times } =
                file::status(process.descriptors.file(descriptor)?)?;
            let [read, written, changed] = times.map(|seconds| (seconds as u64).wrapping_mul(1_000_000_000));
            guest.put_fields(answer, &[device, inode, kind as u64, links, size, read, written, changed])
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
            let access = access(open_flags, rights, descriptor_flags);
            let descriptor = process.descriptors.open(folder, guest.slice(path, length as usize)?, access)?;
            guest.put(answer, &descriptor.to_le_bytes())
        }
    }
    Ok(())
}
