//! The syntax that `.cabal` files, project files and script headers share.

mod condition;
mod outline;
mod scanner;
pub mod values;

pub use condition::{Condition, conditional_arms};
pub use outline::{Body, Dialect, Item, Value, decode, field, outline};
pub use scanner::{DEPTH_LIMIT, Parsed, Scanner, syntax_error};
