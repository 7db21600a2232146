//! On Ctrl-C, writes out a Wasm program's buffers before the signal ends the process, as a native program does.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::{mem, ptr};

/// The runtime's table has a slot for each of this many descriptors.
const SLOTS: usize = 4096;

/// The system's descriptor for each of the program's.
static FILES: [AtomicI32; SLOTS] = [const { AtomicI32::new(-1) }; SLOTS];
static PROGRAM: OnceLock<Program> = OnceLock::new();
static RUNNING: AtomicBool = AtomicBool::new(false);

struct Program {
    /// A `pthread_t`, which on some systems is a pointer.
    thread: usize,
    /// Its memory, which never moves.
    memory: usize,
    /// The address space that the engine has reserved for that.
    reserved: usize,
    table: usize,
    /// From a slot's value to a count of bytes, which they follow.
    offset: usize,
}

/// Says which file, if any, the program's descriptor now stands for.
pub fn note_file(number: usize, file: Option<&File>) {
    if let Some(slot) = FILES.get(number) {
        slot.store(file.map_or(-1, File::as_raw_fd), Ordering::Relaxed);
    }
}

/// Ends the watch when it is dropped, which must be before the memory is.
pub struct Watch;

impl Drop for Watch {
    fn drop(&mut self) {
        RUNNING.store(false, Ordering::SeqCst);
    }
}

/// Call it on the thread that runs the program. `buffers` is the result of `gic_output_buffers`.
pub fn watch(memory: *const u8, reserved: usize, buffers: u64) -> Watch {
    let (table, offset) = (buffers as u32 as usize, (buffers >> 32) as u8 as usize);
    // SAFETY: these calls take plain values, and the handler makes only calls that are safe in one.
    unsafe {
        let program = Program {
            thread: libc::pthread_self() as usize,
            memory: memory as usize,
            reserved,
            table,
            offset,
        };
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(libc::SIGINT, ptr::null(), &mut action);
        // A shell starts a background job with the signal ignored.
        if action.sa_sigaction == libc::SIG_DFL && PROGRAM.set(program).is_ok() {
            RUNNING.store(true, Ordering::SeqCst);
            (action.sa_sigaction, action.sa_flags) = (interrupt as *const () as usize, libc::SA_NODEFER);
            libc::sigaction(libc::SIGINT, &action, ptr::null_mut());
        }
    }
    Watch
}

extern "C" fn interrupt(signal: libc::c_int) {
    let program = PROGRAM.get().filter(|_| RUNNING.load(Ordering::SeqCst));
    // SAFETY: the program's thread lives while it is running, and is stopped while it is in here.
    unsafe {
        if let Some(program) = program.filter(|program| program.thread != libc::pthread_self() as usize) {
            libc::pthread_kill(program.thread as libc::pthread_t, signal);
            return;
        }
        // A second Ctrl-C ends a write that waits.
        libc::signal(signal, libc::SIG_DFL);
        program.into_iter().for_each(|program| program.flush());
        libc::raise(signal);
    }
}

impl Program {
    /// The program chooses these addresses. Each is kept within the engine's reservation, so a false one
    /// can only fault.
    unsafe fn flush(&self) {
        let at = |address: usize| (self.memory + address) as *const u8;
        // SAFETY: as above.
        let read = |address: usize| unsafe { at(address).cast::<u32>().read_unaligned() } as usize;
        let word = |address: usize| if address + 4 <= self.reserved { read(address) } else { 0 };
        for (number, file) in FILES.iter().enumerate() {
            let (file, buffer) = (file.load(Ordering::Relaxed), word(self.table + 4 * number));
            if file < 0 || buffer <= 1 {
                continue;
            }
            let mut start = buffer + self.offset + 8;
            let end = (start + word(start - 8)).min(self.reserved);
            while start < end {
                // SAFETY: the system checks the range.
                match unsafe { libc::write(file, at(start).cast(), end - start) } {
                    written @ 1.. => start += written as usize,
                    _ => break,
                }
            }
        }
    }
}
