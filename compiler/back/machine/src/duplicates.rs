//! Finds the functions of a module that have the same code, and makes the module use only the first.
//! Functions that name each other, as a list's producer and its suspension do, are taken to be the same
//! as others until something tells them apart.
//!
//! The others stay defined, since another module may call them. The link step drops them if none does.

use crate::{Callee, Constant, Expr, Force, Function, Instruction, walk_mut};
use gic_base::{Name, Table};
use gic_erased::Rep;
use gic_intensional::lar;
use std::hash::Hash;

/// A round tells apart the callers of those that the last one did. After this many, only functions
/// that are settled are merged.
const ROUNDS: usize = 12;

/// For each duplicate, the function that stands for it.
pub(crate) struct Duplicates(Table<Name, Name>);

/// For each key, the position of the first that is equal to it.
fn firsts<Key: Eq + Hash>(keys: impl Iterator<Item = Key>) -> Vec<usize> {
    let mut seen = Table::default();
    keys.enumerate().map(|(at, key)| *seen.entry(key).or_insert(at)).collect()
}

fn named(constant: &mut Constant) -> Option<&mut Name> {
    match constant {
        Constant::Closure(name) | Constant::ClosureHeader(name, _) | Constant::SuspensionHeader(name) => {
            Some(name)
        }
        _ => None,
    }
}

/// Visits the names of functions.
fn names(body: &mut [Instruction], visit: &mut impl FnMut(&mut Name)) {
    walk_mut(body, &mut |instruction| {
        match instruction {
            Instruction::Call(_, Callee::Named(name), _) | Instruction::TailCall(Callee::Named(name), _) => {
                visit(name)
            }
            Instruction::Force(Force { code: Callee::Named(name), .. }, _) => visit(name),
            _ => {}
        }
        instruction.operands_mut(&mut |operand| {
            operand.walk_mut(&mut |expr| {
                if let Expr::Constant(constant) = expr {
                    named(constant).into_iter().for_each(&mut *visit);
                }
            });
        });
    });
}

/// For each function, the first that behaves as it does.
fn classes(functions: &[Function], sources: &[lar::Function], positions: &Table<Name, usize>) -> Vec<usize> {
    let mut mentions: Vec<Vec<usize>> = Vec::new();
    let outlines = functions.iter().zip(sources).map(|(function, source)| {
        let (mut body, mut mentioned) = (function.body.clone(), Vec::new());
        names(&mut body, &mut |name| {
            if let Some(&position) = positions.get(name) {
                mentioned.push(position);
                *name = functions[0].name;
            }
        });
        mentions.push(mentioned);
        let slots: Vec<Rep> = source.slots.iter().map(|slot| slot.rep).collect();
        (source.suspended, source.updated, slots, &function.results, &function.locals, body)
    });
    let mut classes = firsts(outlines);
    let refined = |classes: &[usize]| {
        firsts(
            classes
                .iter()
                .zip(&mentions)
                .map(|(class, all)| (class, all.iter().map(|&it| classes[it]).collect::<Vec<_>>())),
        )
    };
    for _ in 0..ROUNDS {
        let next = refined(&classes);
        if next == classes {
            return classes;
        }
        classes = next;
    }
    separate_unsettled(&classes, refined(&classes), &mentions)
}

/// Gives a class of its own to each function that can reach one whose class is still splitting.
fn separate_unsettled(before: &[usize], mut classes: Vec<usize>, mentions: &[Vec<usize>]) -> Vec<usize> {
    let mut dependents = vec![Vec::new(); classes.len()];
    for (at, mentioned) in mentions.iter().enumerate() {
        mentioned.iter().for_each(|&other| dependents[other].push(at));
        dependents[at].push(before[at]);
        dependents[before[at]].push(at);
    }
    let mut pending: Vec<usize> = (0..classes.len()).filter(|&at| classes[at] != before[at]).collect();
    while let Some(at) = pending.pop() {
        classes[at] = at;
        pending.append(&mut dependents[at]);
    }
    classes
}

impl Duplicates {
    /// The functions are in the order of their sources, and have no frames yet.
    pub fn replace(
        functions: &mut [Function],
        sources: &[lar::Function],
        positions: &Table<Name, usize>,
    ) -> Duplicates {
        let classes = classes(functions, sources, positions).into_iter().enumerate();
        classes.clone().for_each(|(at, first)| functions[first].cold &= functions[at].cold);
        let pairs = classes
            .filter(|(at, first)| at != first)
            .map(|(at, first)| (functions[at].name, functions[first].name));
        let duplicates = Duplicates(pairs.collect());
        for function in functions {
            names(&mut function.body, &mut |name| *name = duplicates.function(*name));
        }
        duplicates
    }

    pub fn function(&self, name: Name) -> Name {
        self.0.get(&name).copied().unwrap_or(name)
    }

    pub fn constant(&self, mut constant: Constant) -> Constant {
        named(&mut constant).into_iter().for_each(|name| *name = self.function(*name));
        constant
    }
}
