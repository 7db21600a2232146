//! The names of the functions that generated code calls in the dispatcher and in the runtime.

use crate::RUNTIME;
use gic_base::Name;
use gic_erased::{DISPATCHER, applied_count, apply_name};

/// A function that the link step generates when something calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Support {
    /// Runs the code of a suspension, unless it already has its value.
    Force,
    /// For a suspension that has no code to run, and no value.
    ForceRarely,
    /// Forces what may be a value.
    Evaluate,
    /// The code of every selector.
    Select,
    Catch,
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
    /// Saves a frame of this many pointers and numbers.
    Save(usize, usize),
    /// Starts to unwind, with a frame that forces the suspension.
    ForceLater,
    /// Goes on unwinding, with a frame that updates the suspension unless that is 0.
    UpdateLater,
}

impl Support {
    pub fn name(self) -> Name {
        let text = match self {
            Support::Force => "force".to_owned(),
            Support::ForceRarely => "forceRarely".to_owned(),
            Support::Select => "select".to_owned(),

            Support::Evaluate => "evaluate".to_owned(),
            Support::Catch => "catch".to_owned(),
            Support::Enter(tag, count) => format!("enter_{tag}_{count}"),
            Support::Yield => "yield".to_owned(),
            Support::ForeignCall => "foreignCall".to_owned(),
            Support::ForeignSwitch => "foreignSwitch".to_owned(),
            Support::ForceLater => "forceLater".to_owned(),
            Support::UpdateLater => "updateLater".to_owned(),
            Support::Apply(count) => return apply_name(count),
            Support::ApplySuspended(count) => format!("applySuspended_{count}"),
            Support::ApplyInexact(count) => format!("applyInexact_{count}"),
            Support::ApplyTwice(first, others) => format!("applyTwice_{first}_{others}"),
            Support::Save(pointers, numbers) => format!("save_{pointers}_{numbers}"),
        };
        Name::new(DISPATCHER, text)
    }

    pub fn named(name: Name) -> Option<Support> {
        let mut parts = name.text.split('_');
        let stem = parts.next().filter(|_| name.module == DISPATCHER)?;
        let mut number = || parts.next()?.parse().ok();
        Some(match stem {
            "force" => Support::Force,
            "forceRarely" => Support::ForceRarely,
            "select" => Support::Select,

            "evaluate" => Support::Evaluate,
            "catch" => Support::Catch,
            "enter" => Support::Enter(number()?, number()?),
            "yield" => Support::Yield,
            "foreignCall" => Support::ForeignCall,
            "foreignSwitch" => Support::ForeignSwitch,
            "forceLater" => Support::ForceLater,
            "updateLater" => Support::UpdateLater,
            "applySuspended" => Support::ApplySuspended(number()?),
            "applyInexact" => Support::ApplyInexact(number()?),
            "applyTwice" => Support::ApplyTwice(number()?, number()?),
            "save" => Support::Save(number()?, number()?),
            _ => Support::Apply(applied_count(name)?),
        })
    }
}

/// The runtime's function for a name in camel case: `systemRead` is `gic_system_read`.
pub(crate) fn runtime(name: &str) -> Name {
    let mut text = "gic_".to_owned();
    for letter in name.chars() {
        text.extend(letter.is_ascii_uppercase().then_some('_'));
        text.push(letter.to_ascii_lowercase());
    }
    Name::new(RUNTIME, text)
}
