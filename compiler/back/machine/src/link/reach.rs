//! Finds what a program's entry can reach, through the closure interfaces.

use super::Input;
use crate::Constant;
use crate::interface::{Entry, FunctionEntry, Reference, StaticEntry};
use crate::support::Support;
use gic_base::{Map, Name, Set, Table};

/// Everything is in order of name, so that the order of the inputs does not matter.
pub(super) struct Reached {
    /// The value of the program's action.
    pub entry: Constant,
    pub functions: Map<Name, FunctionEntry>,
    pub statics: Map<Name, StaticEntry>,
    pub constants: Set<Constant>,
    pub support: Set<Support>,
}

pub(super) fn reach(inputs: &[Input], entry: Name, roots: &[Reference]) -> Result<Reached, String> {
    let modules: Table<_, _> = inputs.iter().map(|input| (input.closures.module, input.closures)).collect();
    let find = |name: Name| {
        let module =
            modules.get(&name.module).ok_or_else(|| format!("the module {} is missing", name.module))?;
        module
            .entries
            .get(&name.text)
            .ok_or_else(|| format!("the module {} does not define {}", name.module, name.text))
    };
    let entry = match find(entry)? {
        Entry::Function(_) => Constant::Closure(entry),
        Entry::Static(_) => Constant::Static(entry),
    };
    let mut pending = [&[Reference::Constant(entry)], roots].concat();
    for closures in inputs.iter().filter(|input| input.whole).map(|input| input.closures) {
        let functions = closures
            .entries
            .keys()
            .zip(closures.entries.values())
            .filter(|it| matches!(it.1, Entry::Function(_)));
        pending.extend(functions.map(|(text, _)| Reference::Function(Name::new(closures.module, text))));
    }
    let (mut functions, mut statics) = (Map::default(), Map::default());
    let mut seen = Set::default();
    while let Some(reference) = pending.pop() {
        if !seen.insert(reference) {
            continue;
        }
        match reference {
            Reference::Support(_) => {}
            Reference::Function(name) | Reference::Constant(Constant::Static(name)) => {
                match (reference, find(name)?) {
                    (Reference::Function(_), Entry::Function(function)) => {
                        pending.extend(&function.references);
                        functions.insert(name, function);
                    }
                    (Reference::Constant(_), Entry::Static(record)) => {
                        pending.extend(record.references());
                        statics.insert(name, record);
                    }
                    _ => return Err(format!("{name} has changed since a module that uses it was compiled")),
                }
            }
            Reference::Constant(constant) => pending.extend(code_of(constant).map(Reference::Function)),
        }
    }
    seen.sort_unstable();
    functions.sort_unstable_keys();
    statics.sort_unstable_keys();
    let (mut constants, mut support) = (Set::default(), Set::default());
    for reference in seen {
        match reference {
            Reference::Function(_) => {}
            Reference::Support(called) => _ = support.insert(called),
            Reference::Constant(constant) => _ = constants.insert(constant),
        }
    }
    Ok(Reached { entry, functions, statics, constants, support })
}

/// The function that objects made with a constant run.
pub(super) fn code_of(constant: Constant) -> Option<Name> {
    match constant {
        Constant::Closure(name) | Constant::ClosureHeader(name, _) | Constant::SuspensionHeader(name) => {
            Some(name)
        }
        _ => None,
    }
}
