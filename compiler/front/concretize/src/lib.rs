//! The transformations that replace functions or dictionaries with constructors, and keep the
//! program well typed. Each needs the whole program: one Core module, named after the main one, in
//! which every definition keeps the name of its own module.

mod check;
mod classes;
mod encoding;
mod excerpt;
mod gather;
mod lift;
mod lifted;
mod methods;
mod specialized;
mod typed;

pub use check::{check_first_order, check_types};
pub use classes::concretize_classes;
pub use excerpt::excerpt;
pub use gather::gather;
pub use specialized::{Obstacle, Unspecializable, defunctionalize_specialized};
pub use typed::defunctionalize_typed;

use gic_base::{ModuleId, Name, Set};

/// The module of the closure types and their `apply` functions.
const GENERATED: &str = "$closures";
/// How their names start.
const ARROW: &str = "Arrow";
const APPLY: &str = "apply";
/// The variables on which an `apply` and a concretized method dispatch.
const CLOSURE: &str = "closure";
const INSTANCE: &str = "instance";

/// Hands out names that are not taken.
#[derive(Default)]
struct Names(Set<Name>);

impl Names {
    fn fresh(&mut self, module: impl Into<ModuleId>, text: &str) -> Name {
        let (mut name, mut number) = (Name::new(module, text), 1);
        while !self.0.insert(name) {
            number += 1;
            name.text = format!("{text}{number}").into();
        }
        name
    }
}
