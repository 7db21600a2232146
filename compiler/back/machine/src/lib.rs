//! The machine IR, in which allocation, checks and frames are explicit, and the link step that
//! generates the dispatchers in it. Both back ends print this IR. docs/runtime.md describes the
//! objects and the unwinding that it implements.

mod builder;
mod check;
mod duplicates;
mod expression;
mod forward;
mod frames;
mod interface;
mod ir;
mod jumps;
pub mod link;
mod liveness;
mod locals;
mod lower;
pub mod object;
mod print;
mod resumption;
mod slots;
mod support;
mod tails;
mod update;

pub use check::check;
pub use expression::*;
pub use interface::{ClosureInterface, Unit};
pub use ir::*;
pub use lower::lower;
pub use print::print;
pub use support::{Callee, Support};
