//! Shortens the code that restores a function's locals from one of its frames.
//!
//! A local is often in the same slot of several frames. It is then loaded once, before the choice
//! among them. For another frame that loads a wrong word, which is replaced or never read. The word
//! may lie past the frame's end, which is harmless in Wasm's one memory.

use gic_base::Map;
use gic_machine::{Expr, Instruction, Label, Local};

/// Takes the body of an `Instruction::Resuming`.
pub(crate) fn share_loads(body: &[Instruction]) -> Vec<Instruction> {
    let Some(at) = body.iter().position(|it| matches!(it, Instruction::Switch(..))) else {
        return body.to_vec();
    };
    let mut counts: Map<(Local, &Expr), usize> = Map::default();
    for instruction in &body[at..] {
        if let Instruction::Set(local, value) = instruction {
            *counts.entry((*local, value)).or_default() += 1;
        }
    }
    counts.sort_by(|_, one, _, other| other.cmp(one));
    let mut shared: Map<Local, &Expr> = Map::default();
    for (&(local, value), _) in counts.iter().filter(|(_, count)| **count > 1) {
        shared.entry(local).or_insert(value);
    }
    let mut cases = Vec::new();
    let mut shortcuts: Map<Label, Label> = Map::default();
    for instruction in &body[at + 1..] {
        match (instruction, cases.last()) {
            (Instruction::Set(local, value), _) if shared.get(local) == Some(&value) => {}
            (Instruction::Goto(target), Some(&Instruction::Label(case))) => {
                shortcuts.insert(case, *target);
                cases.pop();
            }
            _ => cases.push(instruction.clone()),
        }
    }
    let mut switch = body[at].clone();
    if let Instruction::Switch(_, labels) = &mut switch {
        labels.iter_mut().for_each(|label| *label = *shortcuts.get(label).unwrap_or(label));
    }
    let loads = shared.into_iter().map(|(local, value)| Instruction::Set(local, value.clone()));
    body[..at].iter().cloned().chain(loads).chain([switch]).chain(cases).collect()
}
