//! Compiles nested patterns and guards to Core, and checks their coverage.

mod compile;
mod coverage;
mod lazy;
mod row;
mod source;
mod visit;

pub use compile::Matcher;
pub use coverage::{Coverage, coverage};
pub use lazy::PatternBinding;
pub use source::*;
