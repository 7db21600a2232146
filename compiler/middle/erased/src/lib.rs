//! Core without types, in A-normal form: the language of the optimizer, of lambda lifting and of
//! defunctionalization.

mod check;
mod constructor;
mod cut;
mod erase;
mod expand;
mod layout;
mod pack;
mod print;
mod term;
mod visit;

pub use check::{Form, check};
pub use constructor::{Con, ConInfo, Storage};
pub use erase::{erase, erase_uncut};
pub use expand::Operands;
pub use layout::DataTypes;
pub use pack::{pack_variables, record_of};
pub use print::{Printer, list, print};
pub use term::*;
