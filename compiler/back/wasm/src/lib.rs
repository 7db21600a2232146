//! Prints the machine IR as WebAssembly: one module for each Haskell module, and one for the
//! dispatchers and the static data.

mod budget;
mod call;
mod context;
mod exits;
mod expression;
pub mod foreign;
mod function;
mod memory;
mod module;
mod restore;

use gic_base::{Map, ModuleId, Set};
use gic_erased::DISPATCHER;
use gic_machine::link::{Program, Target, Word};
use gic_machine::{Constant, FOREIGN, Function, RUNTIME};
use module::{Module, Style};

pub use gic_wasm_link::TailCalls;

pub fn target(tail_calls: TailCalls) -> Target {
    Target {
        guarantees_tail_calls: tail_calls == TailCalls::Used,
        has_static_end: true,
        has_javascript: true,
    }
}

const WORD: i32 = 4;
/// The nursery ends at this address, which is a power of two.
const NURSERY_END: u32 = 8 << 20;
/// The slack after the nursery ends here, and the static data starts.
const STATIC_START: u32 = 10 << 20;

/// The name under which other modules import this one.
pub fn import_name(module: ModuleId) -> &'static str {
    match module.symbol() {
        DISPATCHER => "dispatcher",
        RUNTIME => "runtime",
        FOREIGN => "foreign",
        other => other,
    }
}

/// A module that imports the link step's constants, and so serves any program.
pub fn object(module: ModuleId, functions: &[Function], tail_calls: TailCalls) -> Vec<u8> {
    Module::new(module, functions, &Map::default(), Style { tail_calls, is_object: true }).finish()
}

/// A program's constants, with its static data at their addresses.
pub struct Linked<'a> {
    program: &'a Program,
    values: Map<Constant, u32>,
    data: Vec<u8>,
    style: Style,
}

impl<'a> Linked<'a> {
    pub fn new(program: &'a Program, tail_calls: TailCalls) -> Linked<'a> {
        let mut values = program.numbers.clone();
        let mut end = STATIC_START;
        for datum in &program.data {
            values.insert(datum.constant, end + 4 * datum.word as u32 + u32::from(datum.tag));
            end += (4 * datum.words.len() + datum.bytes.len().next_multiple_of(4)) as u32;
        }
        values.insert(Constant::StaticEnd, end);
        let mut data = Vec::new();
        for datum in &program.data {
            data.extend(datum.words.iter().flat_map(|word| match word {
                Word::Known(word) => word.to_le_bytes(),
                Word::Linked(constant) => values[constant].to_le_bytes(),
            }));
            data.extend(&datum.bytes);
            data.resize(data.len().next_multiple_of(4), 0);
        }
        Linked { program, values, data, style: Style { tail_calls, is_object: false } }
    }

    /// A module of reachable functions, with this program's constants in its code.
    pub fn module(&self, module: ModuleId, functions: &[Function]) -> Vec<u8> {
        Module::new(module, functions, &self.values, self.style).finish()
    }

    /// The dispatchers and the data, and the constants that objects import.
    pub fn dispatcher(&self, imported: &Set<Constant>) -> Vec<u8> {
        let functions: Vec<Function> = self
            .program
            .dispatcher
            .iter()
            .cloned()
            .chain(restore::readers())
            .chain(memory::makers())
            .collect();
        let mut module = Module::new(DISPATCHER.into(), &functions, &self.values, self.style);
        for constant in imported {
            self.values.get(constant).into_iter().for_each(|&value| module.export_constant(*constant, value));
        }
        module.data(STATIC_START, &self.data);
        module.finish()
    }
}
