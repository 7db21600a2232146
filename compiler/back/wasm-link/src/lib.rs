//! Merges named Wasm modules, whose imports may be cyclic, into one.
//!
//! An import `(module, name)` stands for that input's export, and one of an immutable `i32` becomes
//! its constant. Only what the chosen exports reach is decoded, so a large library costs little, and
//! dead code may import what does not exist. walrus then validates the whole and compacts it.

mod combine;
mod finish;
mod object;
mod order;
pub mod split;

use serde::{Deserialize, Serialize};
use std::fmt;
use wasm_encoder::{ConstExpr, ElementSection, Elements, RefType, TableSection, TableType};

/// Whether a program may hold Wasm's instructions for tail calls, which some hosts lack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum TailCalls {
    #[default]
    Used,
    /// They become plain calls, and unwinding frees their stack.
    Avoided,
}

/// Whether the host provides a module. A merged program keeps only such imports.
fn is_host(module: &str) -> bool {
    matches!(module, "wasi_snapshot_preview1" | "env")
}

/// The sections of a table that holds just these functions. One input may have such a table.
pub fn table(functions: &[u32]) -> (TableSection, ElementSection) {
    let (size, mut tables, mut elements) =
        (functions.len() as u64, TableSection::new(), ElementSection::new());
    tables.table(TableType {
        element_type: RefType::FUNCREF,
        table64: false,
        minimum: size,
        maximum: Some(size),
        shared: false,
    });
    elements.active(None, &ConstExpr::i32_const(0), Elements::Functions(functions.into()));
    (tables, elements)
}

#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// The module name by which other inputs import from this one.
    pub name: &'a str,
    pub bytes: &'a [u8],
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    /// The exports to keep, each with the name of its input.
    pub exports: &'a [(&'a str, &'a str)],
    /// Whether to keep the names of functions, for profilers.
    pub names: bool,
}

/// An export that a module asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub user: String,
    pub module: String,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// An input is not Wasm, or uses what cannot be merged.
    Malformed {
        module: String,
        reason: String,
    },
    DuplicateModule(String),
    DuplicateExport {
        module: String,
        name: String,
    },
    MissingModule(Reference),
    MissingExport(Reference),
    Mismatch {
        reference: Reference,
        expected: String,
        found: String,
    },
    /// The inputs do not make a valid whole.
    Invalid(String),
}

impl fmt::Display for Reference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "`{}` needs `{}` from `{}`", self.user, self.name, self.module)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Malformed { module, reason } => write!(formatter, "cannot link `{module}`: {reason}"),
            Error::DuplicateModule(module) => write!(formatter, "two modules are named `{module}`"),
            Error::DuplicateExport { module, name } => {
                write!(formatter, "`{name}` is exported twice, the second time by `{module}`")
            }
            Error::MissingModule(reference) => write!(formatter, "{reference}, but that module is missing"),
            Error::MissingExport(reference) => write!(formatter, "{reference}, which does not export it"),
            Error::Mismatch { reference, expected, found } => {
                write!(formatter, "{reference} to be {expected}, but it is {found}")
            }
            Error::Invalid(reason) => write!(formatter, "the linked program is invalid: {reason}"),
        }
    }
}

impl std::error::Error for Error {}

/// The same inputs, in the same order, always give the same bytes.
pub fn merge(inputs: &[Input], options: &Options) -> Result<Vec<u8>, Error> {
    let objects = object::Objects::read(inputs, options.names)?;
    order::by_calls(&finish::finish(combine::combine(&objects, options, &[])?, options)?, options)
}

/// The same, without walrus. It is several times faster, validates nothing, and gives a little more code.
pub fn merge_quickly(inputs: &[Input], options: &Options) -> Result<Vec<u8>, Error> {
    Ok(combine::combine(&object::Objects::read(inputs, options.names)?, options, &[])?.bytes)
}
