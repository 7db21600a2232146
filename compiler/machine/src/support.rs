//! The names of the functions that generated code calls in the dispatcher and in the runtime.

use crate::RUNTIME;
use gic_base::Name;
use gic_erased::{DISPATCHER, applied_count, apply_name};

/// A function that the link step generates when something calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Support {
    /// Evaluates a suspension and updates it.
    Force,
    /// Evaluates and unboxes a number that is not an immediate.
    ForceInt,
    /// The code of every selector.
    Select,
    SelectFrom,
    Catch,
    Apply(usize),
    /// Evaluates the function first.
    ApplySuspended(usize),
    /// For a closure that takes more or fewer arguments.
    ApplyInexact(usize),
    /// Applies a closure to the first arguments, which it takes, and its result to the others.
    ApplyTwice(usize, usize),
    /// Saves a frame of this many pointers and numbers.
    Save(usize, usize),
}

impl Support {
    pub fn name(self) -> Name {
        let text = match self {
            Support::Force => "force".to_owned(),
            Support::ForceInt => "forceInt".to_owned(),
            Support::Select => "select".to_owned(),
            Support::SelectFrom => "selectFrom".to_owned(),
            Support::Catch => "catch".to_owned(),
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
            "forceInt" => Support::ForceInt,
            "select" => Support::Select,
            "selectFrom" => Support::SelectFrom,
            "catch" => Support::Catch,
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
