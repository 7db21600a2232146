//! Bracket abstraction and graph reduction, after the last part of Pottier's *Compiling functions away*.
//! It takes erased Core with its lambdas still in place, so it can judge lambda lifting,
//! defunctionalization and the intensional transformation.
//!
//! `double x = add x x` becomes `double = S add I`, and `S add I 5` reduces to `add 5 (I 5)`.
//!
//! `term.rs` lists the combinators, `translate.rs` removes the variables, and `reduce.rs` runs the result.

mod collect;
mod directors;
mod print;
mod reduce;
mod term;
mod translate;

use gic_base::{ModuleId, Name};
use gic_erased::Definition;
use gic_primitives::{End, System};

/// The definitions as combinator terms. Names of other modules than `module` are qualified.
pub fn print(module: ModuleId, definitions: &[Definition]) -> String {
    print::print(module, &translate::translate(definitions))
}

/// Runs the entry of `module`. All that it names must be among the definitions. Also gives the
/// definition in which it ended.
pub fn evaluate(
    module: ModuleId,
    definitions: Vec<Definition>,
    max_heap: u64,
    system: &mut dyn System,
) -> (End, Name) {
    let (program, entry) = (translate::translate(&definitions), Name::new(module, gic_core::ENTRY));
    drop(definitions);
    let (end, last) = reduce::Reducer::new(&program, max_heap, system).run(entry);
    (end, program.owner(last).unwrap_or(entry))
}
