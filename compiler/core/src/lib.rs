//! Explicitly typed Core: System F with guarded data types. Classes are data types here, and their
//! dictionaries are ordinary arguments.

mod builtin;
pub mod primitive;
mod term;
mod term_operations;
mod type_operations;
mod types;

pub use builtin::{DataTypes, builtin_data_type};
pub use term::*;
pub use types::*;
