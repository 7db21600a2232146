//! Explicitly typed Core: System F with guarded data types. Classes are data types here, and their
//! dictionaries are ordinary arguments.

mod builtin;
mod check;
mod coercion;
mod equations;
pub mod foreign;
pub mod primitive;
mod print;
mod term;
mod term_operations;
mod type_operations;
mod types;

pub use builtin::{DataTypes, builtin_data_type};
pub use check::{Imports, Violation, check};
pub use equations::Equations;
pub use print::quote;
pub use term::*;
pub use types::*;
