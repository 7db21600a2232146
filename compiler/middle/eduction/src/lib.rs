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
//! The warehouse is the thesis's memo table, with an entry for each variable in each context. Here it
//! is a heap, which needs no search: a context is held as the list of its entries. An entry that has no
//! value yet is a thunk, which keeps the entries that it will read. `collect.rs` frees the unreachable ones.
//!
//! Nothing here is shared with the lowering to activation records, or with the runtime.

mod code;
mod collect;
mod evaluate;
mod trace;
mod translate;

pub use gic_primitives::{End, System};

use gic_base::{ModuleId, Name};
use gic_intensional::nvil::Program;

pub struct Options<'a> {
    /// The demands for these modules' variables are written to standard error.
    pub traced: &'a [ModuleId],
    /// The most bytes that the warehouse and the stack may need.
    pub max_heap: u64,
}

/// Runs the entry of the program's module. All that it names must be defined in the program. Also
/// gives the definition in which it ended.
pub fn evaluate(program: &Program, options: &Options, system: &mut dyn System) -> (End, Name) {
    let entry = Name::new(program.module, gic_core::ENTRY);
    let (code, start) = translate::translate(program, entry, options.traced);
    let (end, next) = evaluate::Evaluator::new(&code, options.max_heap, system).run(start);
    (end, code.definitions.iter().rfind(|(first, _)| *first < next).map_or(entry, |it| it.1))
}
