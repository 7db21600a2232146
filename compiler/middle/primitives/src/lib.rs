//! What the two evaluators of `gic eval`, eduction and graph reduction, have in common: values, a heap
//! with a copying collector, and the primitives. Nothing here is shared with the runtime.

mod collector;
mod heap;
mod limbs;
mod primitive;

pub use collector::Collector;
pub use heap::{Heap, Kind, LOOP, NOTHING, UNNAMED, Word};
pub use primitive::{MOST_OPERANDS, Operation};

/// The world outside the program. The methods are the `system` primitives, whose table gives their
/// contracts. A failure is minus WASI's number for the error.
pub trait System {
    fn read(&mut self, descriptor: i64, buffer: &mut [u8]) -> i64;
    fn write(&mut self, descriptor: i64, bytes: &[u8]) -> i64;
    fn open(&mut self, path: &[u8], mode: i64) -> i64;
    fn close(&mut self, descriptor: i64) -> i64;
    fn seek(&mut self, descriptor: i64, offset: i64, origin: i64) -> i64;
    fn status(&mut self, descriptor: i64, question: i64) -> i64;
    fn resize(&mut self, descriptor: i64, size: i64) -> i64;
    /// The arguments (0) or the environment (1), each ended by a zero byte.
    fn strings(&mut self, which: i64) -> Vec<u8>;
    fn cpu_time(&mut self) -> i64;
}

/// How an evaluation ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Exit(i32),
    HeapExhausted,
    /// The program needs foreign code.
    Foreign,
    /// The program did something that has no meaning, such as to read past the end of an array.
    Undefined(&'static str),
}

/// The commonest fault: `unsafeCoerce` has made a value seem to be something else.
pub const WRONG_TYPE: End = End::Undefined("a value is used at a type that it does not have");
pub const NO_BRANCH: End = End::Undefined("no branch fits a value");
pub const NO_HANDLER: End = End::Undefined("an exception has no handler");

/// Gives up at the first error.
pub fn write_all(system: &mut dyn System, descriptor: i64, mut bytes: &[u8]) {
    while !bytes.is_empty()
        && let written @ 1.. = system.write(descriptor, bytes)
    {
        bytes = &bytes[written as usize..];
    }
}
