//! All that the `gic` command and its Wasm host need of a particular operating system.
//!
//! It is written for Unix, and is the only crate that a port has to change: its interface has portable
//! types alone, and the test `portability` keeps such code out of the others.

#[cfg(not(unix))]
compile_error!("gic needs a Unix system. A port to another starts in this crate.");

pub mod channel;
pub mod clock;
mod errno;
pub mod file;
pub mod interrupt;
pub mod linker;
pub mod memory;
pub mod process;

pub use errno::Errno;
