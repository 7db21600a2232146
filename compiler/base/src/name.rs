//! Interned text and the names of top-level entities.

use serde::{Deserialize, Serialize};
use std::fmt;

/// Interned text. It compares, orders and serializes by content.
pub type Symbol = ustr::Ustr;

/// A top-level entity, named by the module that defines it. Types and values have separate name
/// spaces, which the place of use tells apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Name {
    pub module: Symbol,
    pub text: Symbol,
}

impl Name {
    pub fn new(module: impl Into<Symbol>, text: impl Into<Symbol>) -> Name {
        Name { module: module.into(), text: text.into() }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}.{}", self.module, self.text)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
