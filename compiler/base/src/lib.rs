//! Names, spans and diagnostics, shared by every stage.

mod diagnostic;
mod encoded_map;
pub mod graph;
pub mod known;
mod module;
mod name;
mod span;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use encoded_map::EncodedMap;
pub use module::{ModuleId, UnitId};
pub use name::{INPUT_MODULE, Name, Symbol, input_number};
pub use span::{SourceFile, Span};

/// A map that iterates in insertion order, so that output never depends on hashing.
pub type Map<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that iterates in insertion order.
pub type Set<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
/// A faster map for look-ups alone. Its order differs between hosts: never iterate over it.
pub type Table<K, V> = rustc_hash::FxHashMap<K, V>;
