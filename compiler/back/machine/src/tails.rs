//! Merges the ends of a function's branches where they are the same: the earlier jumps into the later.
//!
//! `a = 1; force x; goto L; M: a = 2; force x; goto L` becomes `a = 1; goto N; M: a = 2; N: force x; goto L`.

use crate::{Function, Instruction, Label, jumps};
use gic_base::Table;

/// An end that has fewer operands and operations than this is no longer than a jump and its label.
const LIGHTEST: usize = 5;
/// What a call counts for, with its frame.
const CALL: usize = 8;
/// Each round may give more branches the same targets.
const ROUNDS: usize = 3;

pub(crate) fn merge(function: &mut Function) {
    for _ in 0..ROUNDS {
        if !merge_in(&mut function.body, &mut function.labels) {
            break;
        }
        jumps::shorten(function);
    }
}

fn weight(instruction: &Instruction) -> usize {
    let mut weight = 0;
    crate::walk(std::slice::from_ref(instruction), &mut |instruction| {
        weight +=
            if matches!(instruction, Instruction::Force(..) | Instruction::Unwound(_)) { CALL } else { 1 };
        instruction.operands(&mut |operand| operand.walk(&mut |_| weight += 1));
    });
    weight
}

/// Whether an instruction means the same when a jump leads to it.
fn can_start(instruction: &Instruction, previous: Option<&Instruction>) -> bool {
    let reads_new_objects =
        matches!(previous, Some(Instruction::Allocate(objects)) if objects.iter().any(|it| it.transient));
    let needs_call =
        matches!(instruction, Instruction::Unwound(_) | Instruction::Unwind | Instruction::Unreachable);
    !reads_new_objects && !needs_call
}

/// An end from one position to another, and the position from which a later branch does the same.
struct Repeat {
    start: usize,
    end: usize,
    original: usize,
}

/// The ends form a tree, by their instructions from the last backwards. A position stands for each node.
fn repeats(body: &[Instruction]) -> Vec<Repeat> {
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum Next {
        Nothing,
        Label(Label),
        At(usize),
    }
    let starts = |at: usize| can_start(&body[at], at.checked_sub(1).map(|previous| &body[previous]));
    let (mut tree, mut found) = (Table::<(&Instruction, Next), usize>::default(), Vec::<Repeat>::new());
    let (mut next, mut end, mut total) = (None, body.len(), 0);
    for (at, instruction) in body.iter().enumerate().rev() {
        match instruction {
            Instruction::Label(label) => (next, end, total) = (Some(Next::Label(*label)), at, 0),
            Instruction::Goto(label) => (next, end, total) = (Some(Next::Label(*label)), at + 1, 0),
            Instruction::Loop(..) | Instruction::Check(..) => next = None,
            _ => {
                if !instruction.falls_through() {
                    (next, end, total) = (Some(Next::Nothing), at + 1, 0);
                }
                let Some(after) = next else { continue };
                let original = *tree.entry((instruction, after)).or_insert(at);
                (next, total) = (Some(Next::At(original)), total + weight(instruction));
                if original != at && total >= LIGHTEST && starts(at) && starts(original) {
                    found.pop_if(|shorter| shorter.end == end);
                    found.push(Repeat { start: at, end, original });
                }
            }
        }
    }
    found
}

fn merge_in(body: &mut Vec<Instruction>, labels: &mut u32) -> bool {
    let mut merged = false;
    for instruction in body.iter_mut() {
        if let Instruction::Loop(_, inner) = instruction {
            merged |= merge_in(inner, labels);
        }
    }
    let (mut repeats, mut entries) = (repeats(body), Table::<usize, Label>::default());
    if repeats.is_empty() {
        return merged;
    }
    let mut skipped = 0;
    for (at, instruction) in std::mem::take(body).into_iter().enumerate() {
        body.extend(entries.get(&at).copied().map(Instruction::Label));
        if let Some(repeat) = repeats.pop_if(|repeat| repeat.start == at) {
            let fresh = || Label(std::mem::replace(labels, *labels + 1));
            body.push(Instruction::Goto(*entries.entry(repeat.original).or_insert_with(fresh)));
            skipped = repeat.end;
        }
        body.extend((at >= skipped).then_some(instruction));
    }
    true
}
