//! What a call can name: a module's function, one that the link step generates, or the runtime's.

use crate::RUNTIME;
use gic_base::Name;
use gic_erased::{DISPATCHER, apply_name};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Callee {
    Named(Name),
    Support(Support),
}

impl Callee {
    pub fn name(self) -> Name {
        match self {
            Callee::Named(name) => name,
            Callee::Support(support) => support.name(),
        }
    }
}

impl From<Name> for Callee {
    fn from(name: Name) -> Callee {
        Callee::Named(name)
    }
}

impl From<Support> for Callee {
    fn from(support: Support) -> Callee {
        Callee::Support(support)
    }
}

/// A function that the link step generates when something calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Support {
    /// Runs the code of a suspension, unless it already has its value.
    Force,
    /// For a suspension that has no code to run, and no value.
    ForceRarely,
    /// Forces what may be a value.
    Evaluate,
    /// The code of every selector.
    Select,
    Catch,
    /// Makes an `Int` or a small `Integer`, for cold code. Its caller's check covers what it allocates.
    Box,
    Apply(usize),
    /// Evaluates the function first.
    ApplySuspended(usize),
    /// For a closure that takes more or fewer arguments.
    ApplyInexact(usize),
    /// Applies a closure to the first arguments, which it takes, and its result to the others.
    ApplyTwice(usize, usize),
    /// Applies the closure with this tag to this many arguments. Only code pointers need it.
    Enter(usize, usize),
    /// Unwinds the stack, and does nothing else.
    Yield,
    ForeignCall,
    ForeignSwitch,
    /// Saves a frame of this many pointers and numbers. It takes no context, and its caller then unwinds.
    Save(usize, usize),
    /// Starts to unwind, with a frame that forces the suspension.
    ForceLater,
    /// Goes on unwinding, with a frame that updates the suspension unless that is 0.
    UpdateLater,
    /// Ends a suspension's code: stores the value unless the suspension is 0, or goes on unwinding.
    Update,
    /// The rest of that, for a suspension that is old.
    UpdateOld,
}

impl Support {
    pub fn name(self) -> Name {
        let text = match self {
            Support::Force => "force".to_owned(),
            Support::ForceRarely => "forceRarely".to_owned(),
            Support::Select => "select".to_owned(),
            Support::Evaluate => "evaluate".to_owned(),
            Support::Box => "box".to_owned(),
            Support::Catch => "catch".to_owned(),
            Support::Enter(tag, count) => format!("enter_{tag}_{count}"),
            Support::Yield => "yield".to_owned(),
            Support::ForeignCall => "foreignCall".to_owned(),
            Support::ForeignSwitch => "foreignSwitch".to_owned(),
            Support::ForceLater => "forceLater".to_owned(),
            Support::UpdateLater => "updateLater".to_owned(),
            Support::Update => "update".to_owned(),
            Support::UpdateOld => "updateOld".to_owned(),
            Support::Apply(count) => return apply_name(count),
            Support::ApplySuspended(count) => format!("applySuspended_{count}"),
            Support::ApplyInexact(count) => format!("applyInexact_{count}"),
            Support::ApplyTwice(first, others) => format!("applyTwice_{first}_{others}"),
            Support::Save(pointers, numbers) => format!("save_{pointers}_{numbers}"),
        };
        Name::new(DISPATCHER, text)
    }
}

/// The runtime's function for a name in camel case: `systemRead` is `gic_system_read`.
pub(crate) fn runtime(name: &str) -> Callee {
    let mut text = "gic_".to_owned();
    for letter in name.chars() {
        text.extend(letter.is_ascii_uppercase().then_some('_'));
        text.push(letter.to_ascii_lowercase());
    }
    Callee::Named(Name::new(RUNTIME, text))
}
