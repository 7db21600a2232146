//! Flattens deep nests of suspensions in the pieces of a large definition. Each then has a small code
//! like that of many others, which they can share, and holds only the variables that it reads itself.
//!
//! `let a = (let b = DEEP in f x b) in …` becomes `let b = DEEP; a = f x b in …`.

use gic_base::Set;
use gic_erased::{Block, Definition, Rhs, Step, Var};

/// A shallower nest stays where it is, since it may never need to be made.
const DEEP: usize = 4;

/// Tells whether anything moved.
pub(crate) fn unnest(definition: &mut Definition) -> bool {
    let mut moved = false;
    if definition.cut_from.is_some() {
        definition.rhs.blocks_mut(&mut |body| body.walk_mut(&mut |block| moved |= flatten(block)));
    }
    moved
}

/// How deep the suspensions in it are nested.
fn depth(step: &Step) -> usize {
    let mut deepest = 0;
    step.blocks(&mut |inner| deepest = deepest.max(block_depth(inner)));
    deepest + usize::from(matches!(step, Step::Let(_, Rhs::Thunk(_))))
}

fn block_depth(block: &Block) -> usize {
    let mut deepest = block.steps.iter().map(depth).max().unwrap_or(0);
    block.tail.blocks(&mut |branch| deepest = deepest.max(block_depth(branch)));
    deepest
}

fn flatten(block: &mut Block) -> bool {
    let before = block.steps.len();
    for step in std::mem::take(&mut block.steps) {
        place(step, &mut block.steps);
    }
    block.steps.len() > before
}

/// Appends a step, after what can be taken out of it.
fn place(mut step: Step, steps: &mut Vec<Step>) {
    if matches!(step, Step::Let(_, Rhs::Thunk(_)))
        && depth(&step) > DEEP
        && let Step::Let(_, rhs @ Rhs::Thunk(_)) = &mut step
    {
        let (outer, mut taken) = (rhs.free_variables(), Vec::new());
        rhs.blocks_mut(&mut |body| take_deep(body, &outer, &mut taken));
        taken.into_iter().for_each(|inner| place(inner, steps));
    }
    steps.push(step);
}

/// Removes the deep suspensions that need only `outer` variables, but none from a loop or behind a fence.
fn take_deep(block: &mut Block, outer: &Set<Var>, taken: &mut Vec<Step>) {
    if block.steps.iter().any(|step| matches!(step, Step::Fence(_))) {
        return;
    }
    let is_free = |step: &Step| matches!(step, Step::Let(_, rhs @ Rhs::Thunk(_)) if rhs.free_variables().iter().all(|var| outer.contains(var)));
    taken.extend(block.steps.extract_if(.., |step| depth(step) >= DEEP && is_free(step)));
    for step in &mut block.steps {
        if let Step::Join(join) = step
            && !join.recursive
        {
            take_deep(&mut join.body, outer, taken);
        }
    }
    block.tail.blocks_mut(&mut |branch| take_deep(branch, outer, taken));
}
