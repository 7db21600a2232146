//! Compiles nested patterns and guards to Core, and checks their coverage.

mod source;

pub use source::*;
