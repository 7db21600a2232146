//! Eduction: the demand-driven evaluation of NVIL (thesis, figure 2.6), with a warehouse that makes
//! it call-by-need. It takes a whole program, and runs it.
//!
//! | Demand | In the context `w` |
//! |---|---|
//! | `call l (f)` | The body of `f`, in the new context `l : w`. |
//! | A formal | With `w = l : v`, its actual for the label `l`, in `v`. The warehouse keeps the value. |
//! | A constructor | The constructor, with the context of its call. |
//! | `#value(formal)` | That formal, in the context that the value carries. |
//!
//! The warehouse has an entry for each variable in each context. It needs no search, because a
//! context is held as the list of its entries. An entry that has no value yet keeps those of its
//! own context that it will read, and `retire.rs` drops the entries that no demand can reach.
//!
//! Nothing here is shared with the lowering to activation records, or with the runtime.

mod code;
mod evaluate;
mod primitive;
mod retire;
mod trace;
mod translate;
mod warehouse;

use gic_base::{Name, Symbol};
use gic_intensional::nvil::Program;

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

pub struct Options<'a> {
    /// The demands for these modules' variables are written to standard error.
    pub traced: &'a [Symbol],
    /// The most bytes that the warehouse and the waiting demands may need.
    pub max_heap: u64,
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

/// Runs the entry of the program's module. All that it names must be defined in the program. Also
/// gives the definition in which it ended.
pub fn evaluate(program: &Program, options: &Options, system: &mut dyn System) -> (End, Name) {
    let entry = Name::new(program.module, gic_core::ENTRY);
    let (code, start) = translate::translate(program, entry, options.traced);
    let (end, next) = evaluate::Evaluator::new(&code, options.max_heap, system).run(start);
    (end, code.definitions.iter().rfind(|(first, _)| *first < next).map_or(entry, |it| it.1))
}
