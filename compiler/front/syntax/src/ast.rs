//! The syntax tree. The parser builds it, and `gic-resolve` rewrites it in place.
//!
//! After resolution:
//!
//! - Every [`Ident`] is a [`Target::Global`] or a [`Target::Local`], unless its comment says otherwise.
//!   Each local variable and type variable is bound exactly once in the module.
//! - No variant called `Unresolved` remains, and every field called `unresolved` is empty. So there are
//!   no parentheses, operator chains, record wildcards, puns or `n+k` patterns.
//! - An infix application is an ordinary `Apply`. A very long chain of operators has been cut into
//!   `let` bindings, and nesting is at most [`NESTING_LIMIT`] deep, so later passes may recurse.
//! - Implicit quantification is explicit, with the variables in order of appearance.
//! - Clauses are grouped, and carry their signatures and pragmas. Bindings and type declarations are in
//!   dependency order.
//! - `Strict` and `StrictData` have become bang patterns and strict fields.

mod declaration;
mod expression;
mod ident;
mod literal;
mod module;
mod types;

pub use declaration::*;
pub use expression::*;
pub use ident::*;
pub use literal::*;
pub use module::*;
pub use types::*;

/// How deeply expressions, patterns and types may nest.
pub const NESTING_LIMIT: usize = 1000;
