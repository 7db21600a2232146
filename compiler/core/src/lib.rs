//! Explicitly typed Core: System F with guarded data types. Classes are data types here, and their
//! dictionaries are ordinary arguments.

pub mod primitive;
mod term;
mod types;

pub use term::*;
pub use types::*;
