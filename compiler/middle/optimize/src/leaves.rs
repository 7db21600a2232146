//! In a tree recursion half of the calls are leaves. Such a function tests for its base case before
//! it calls itself, which saves those calls.
//!
//! In `size t = case t of Leaf -> 0; Node l r -> size l + size r`, `size l` becomes
//! `case l of Leaf -> 0; _ -> size l`.

use crate::loops;
use crate::unfolding::size;
use gic_core::primitive::Effect;
use gic_erased::{Atom, Block, Branch, Case, Definition, Lambda, Pattern, Rep, Rhs, Step, Supply, Tail};

/// Of the test and the base cases together.
const LARGEST_COPY: u32 = 12;
const MOST_CALLS: usize = 4;

/// Tells whether there was such a function.
pub(crate) fn inline_base_cases(definition: &mut Definition) -> bool {
    let supply = &mut definition.supply;
    let mut changed = false;
    definition.rhs.blocks_mut(&mut |body| {
        body.walk_mut(&mut |block| {
            for step in &mut block.steps {
                if let Step::Rec(group) = step {
                    group.iter_mut().for_each(|(var, rhs)| changed |= function(Atom::Var(*var), rhs, supply));
                }
            }
        });
    });
    function(Atom::Global(definition.name), &mut definition.rhs, supply) || changed
}

/// Visits the blocks that run in the function's own frame.
fn own_blocks(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    for step in &mut block.steps {
        if let Step::Join(join) = step {
            own_blocks(&mut join.body, visit);
        }
    }
    block.tail.blocks_mut(&mut |inner| own_blocks(inner, visit));
    visit(block);
}

/// The most calls of a function on one path, counting those of all join points.
fn calls(block: &Block, name: Atom) -> usize {
    let step = |step: &Step| match step {
        Step::Call(_, function, _) => usize::from(*function == name),
        Step::Join(join) => calls(&join.body, name),
        _ => 0,
    };
    let last = match &block.tail {
        Tail::Call(function, _) => usize::from(*function == name),
        Tail::Case(case) => case.branches.iter().map(|it| calls(&it.body, name)).max().unwrap_or(0),
        _ => 0,
    };
    block.steps.iter().map(step).sum::<usize>() + last
}

/// Whether a step may run both before a call and again in it.
fn is_repeatable(step: &Step) -> bool {
    match step {
        Step::Primitive(_, primitive, _) => primitive.effect() == Effect::Pure,
        _ => matches!(step, Step::Unpack(..)),
    }
}

/// The function with a call of itself in place of each branch that is not a base case.
fn head(name: Atom, lambda: &Lambda) -> Option<Lambda> {
    let Tail::Case(case) = &lambda.body.tail else { return None };
    let is_base = |body: &Block| matches!(body.tail, Tail::Return(_)) && body.steps.iter().all(is_repeatable);
    if !lambda.body.steps.iter().all(is_repeatable) || !case.branches.iter().any(|it| is_base(&it.body)) {
        return None;
    }
    let call = |pattern, fields| Branch {
        pattern,
        fields,
        body: Tail::Call(name, loops::forwarded(&lambda.parameters)).into(),
    };
    let (mut branches, mut others): (Vec<Branch>, Vec<Branch>) =
        case.branches.iter().cloned().partition(|it| is_base(&it.body));
    if branches.last()?.pattern == Pattern::Default {
        let other = others.pop().filter(|_| others.is_empty())?;
        branches.insert(0, call(other.pattern, other.fields));
    } else {
        branches.push(call(Pattern::Default, Vec::new()));
    }
    let tail = Tail::Case(Box::new(Case { scrutinee: case.scrutinee, branches }));
    let body = Block { steps: lambda.body.steps.clone(), tail };
    (size(&body) <= LARGEST_COPY).then(|| Lambda {
        parameters: lambda.parameters.clone(),
        results: lambda.results.clone(),
        body,
    })
}

fn function(name: Atom, rhs: &mut Rhs, supply: &mut Supply) -> bool {
    let Rhs::Lambda(lambda) = rhs else { return false };
    let Some(head) = head(name, lambda).filter(|_| (2..=MOST_CALLS).contains(&calls(&lambda.body, name)))
    else {
        return false;
    };
    own_blocks(&mut lambda.body, &mut |block| {
        for mut step in std::mem::take(&mut block.steps) {
            if let Step::Call(_, function, arguments) = &mut step
                && *function == name
                && arguments.len() == head.parameters.len()
            {
                let copy = supply.fresh(Rep::Value);
                block.steps.push(Step::Let(copy, Rhs::Lambda(head.copy(supply))));
                *function = Atom::Var(copy);
            }
            block.steps.push(step);
        }
    });
    true
}
