//! Starts native programs, and decides who takes Ctrl-C.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Runs an executable, and gives its exit code as a shell reports it. `remove` deletes the file, and is
/// called as soon as it may be, since Ctrl-C would leave it behind.
///
/// Where it can, the program takes this process's place, so that signals reach it and nothing outlives it.
pub fn hand_over(executable: &Path, arguments: &[OsString], remove: impl FnOnce()) -> io::Result<i32> {
    let file = File::open(executable)?;
    let unnamed = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    if cfg!(target_os = "linux") && unnamed.exists() {
        remove();
        return Err(Command::new(unnamed).arg0(executable).args(arguments).exec());
    }
    let mut child = Command::new(executable).args(arguments).spawn()?;
    remove();
    (0..2).for_each(crate::file::release_standard_stream);
    let status = child.wait()?;
    Ok(status.signal().map_or(status.code().unwrap_or(1), |signal| 128 + signal))
}

/// Ctrl-C then ends only the process's children. Unlike ignoring it, a handler is not inherited.
pub fn survive_interrupts() {
    extern "C" fn do_nothing(_: libc::c_int) {}
    // SAFETY: the handler does nothing.
    unsafe { libc::signal(libc::SIGINT, do_nothing as *const () as libc::sighandler_t) };
}
