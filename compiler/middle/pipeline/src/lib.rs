//! The pipeline from typed Core to objects and linked programs.

mod javascript;
mod link;
mod pipeline;
mod whole;

pub use gic_c::{HEADER as PROGRAM_HEADER, gcc_flags};
pub use gic_erased::Definition as ErasedDefinition;
pub use gic_intensional::nvil::Program as Intensional;
pub use gic_machine::link::{Dispatch, Image, Symbols};
pub use gic_machine::{ClosureInterface, Unit};
pub use gic_optimize::Summary;
pub use gic_wasm::TailCalls;
pub use javascript::javascript_declarations;
pub use link::{
    Code, LinkInput, Split, WasmOptions, dispatcher_text, link_c, link_c_input, link_split, link_wasm,
    link_wasm_input,
};
pub use pipeline::{compile, whole_program};
pub use whole::WholeCore;

use gic_base::{EncodedMap, ModuleId};
use gic_erased::Definition;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A form of the program that can be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Each change that a pass of the optimizer makes.
    Passes,
    Optimized,
    /// After bracket abstraction, which only `gic eval --combinators` runs.
    Combinators,
    Lifted,
    FirstOrder,
    Nvil,
    /// NVIL, as a dataflow graph.
    Graph,
    Lar,
    Machine,
}

/// What moves out of a function, so that its calls share it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum FullLaziness {
    Off,
    /// What the optimizer finds costly.
    #[default]
    Costly,
    /// Every maximal free expression, even without the optimizer.
    Everything,
}

#[derive(Default)]
pub struct Options {
    pub optimize: bool,
    pub full_laziness: FullLaziness,
    /// Whether to check each form's invariants.
    pub verify: bool,
    pub emit: Option<Stage>,
}

pub trait Observer {
    /// A pass starts.
    fn pass(&mut self, name: &'static str);
    /// Takes the text of the stage that was asked for.
    fn emit(&mut self, text: String);
}

#[derive(Debug)]
pub struct Error {
    pub message: String,
    /// Whether the fault is gic's own.
    pub internal: bool,
}

impl Error {
    fn internal(message: impl fmt::Display) -> Error {
        Error { message: message.to_string(), internal: true }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A module's definitions before any optimization, from which a whole program is compiled.
#[derive(Clone, Serialize, Deserialize)]
pub struct Definitions {
    module: ModuleId,
    full_laziness: FullLaziness,
    encoded: EncodedMap<Definition>,
}

pub struct Compiled {
    pub summary: Summary,
    pub definitions: Definitions,
    pub closures: ClosureInterface,
    pub unit: Unit,
    /// The modules whose summaries the result depends on, in order of name.
    pub consulted: Vec<ModuleId>,
}

pub fn wasm_object(unit: &Unit, tail_calls: TailCalls) -> Vec<u8> {
    gic_wasm::object(unit.module, &unit.functions.values().collect::<Vec<_>>(), tail_calls)
}

pub fn wat(wasm: &[u8]) -> Result<String, Error> {
    wasmprinter::print_bytes(wasm).map_err(Error::internal)
}

/// The same text serves both collectors.
pub fn c_source(unit: &Unit) -> String {
    gic_c::object(&unit.functions.values().collect::<Vec<_>>())
}
