//! Interned text and the names of top-level entities.

use crate::ModuleId;
use serde::{Deserialize, Serialize};
use std::fmt;

/// Interned text. It compares, orders and serializes by content.
pub type Symbol = ustr::Ustr;

/// A top-level entity, named by the module that defines it. Types and values have separate name
/// spaces, which the place of use tells apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Name {
    pub module: ModuleId,
    pub text: Symbol,
}

impl Name {
    pub fn new(module: impl Into<ModuleId>, text: impl Into<Symbol>) -> Name {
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

/// With a number after it, the module of one input at the prompt.
pub const INPUT_MODULE: &str = "Gic.Input";

/// Which input at the prompt a module is, if it is one.
pub fn input_number(module: ModuleId) -> Option<usize> {
    module.name().strip_prefix(INPUT_MODULE)?.parse().ok()
}
