//! Generates well-typed Haskell programs from seeds, runs each in several ways, and shrinks those
//! on which the ways disagree. `haskell/rules.txt` holds the forms of expressions.

mod declarations;
mod expressions;
mod program;
mod rules;
mod runner;
mod shrink;
mod types;

pub use declarations::generate;
pub use program::Program;
pub use runner::{Fault, Route, Runner};
pub use shrink::shrink;
