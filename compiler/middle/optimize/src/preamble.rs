//! Keeps `seq` exact for a function that gains parameters. Its *preamble* is what it evaluated before
//! it returned a lambda, and each partial application that it now has must still evaluate that.
//!
//! `f x = case x of A -> \y -> a; B -> \y -> b` becomes `f x y = …`, and so `f z` becomes
//! `z `seq` \y -> f z y`.
//!
//! A preamble stops at a call or a loop. A function that is passed as a value has none, as with `ghc -O`.

use crate::occurrence;
use crate::unfolding::{hopeless, size};
use gic_base::{Set, Table};
use gic_erased::{Atom, Block, Con, Lambda, Mark, Rep, Rhs, Step, Supply, Tail, Var};

/// Of a larger preamble, only the evaluations before its first branch are kept.
const LARGEST: u32 = 40;

fn done() -> Tail {
    Tail::Return(vec![Atom::Con(Con::nil())])
}

/// A function of the same parameters, whose result means nothing. It mentions no member of `group`.
pub(crate) fn of(lambda: &Lambda, group: &Set<Atom>, supply: &mut Supply) -> Option<Lambda> {
    if lambda.parameters.iter().all(|it| it.mark == Mark::Dictionary) {
        return None;
    }
    let mut preamble = lambda.copy(supply);
    prune(&mut preamble.body);
    for _ in 0..2 {
        occurrence::analyse_lambda(&mut preamble, supply);
        drop_idle_cases(&mut preamble.body);
        let mut recurs = false;
        preamble.body.walk_atoms(&mut |atom| recurs |= group.contains(atom));
        if !recurs && size(&preamble.body) <= LARGEST {
            return can_fail(&preamble.body).then_some(preamble);
        }
        preamble.body.tail = done();
    }
    None
}

fn is_unbounded(step: &Step) -> bool {
    matches!(step, Step::Call(..)) || matches!(step, Step::Join(join) if join.recursive)
}

/// Whether evaluating a block may take more than its own few steps.
pub(crate) fn may_loop(block: &Block) -> bool {
    let mut found = matches!(block.tail, Tail::Call(..)) || block.steps.iter().any(is_unbounded);
    for step in &block.steps {
        found |= matches!(step, Step::Join(join) if may_loop(&join.body));
    }
    block.tail.blocks(&mut |branch| found |= may_loop(branch));
    found && !hopeless(block)
}

/// Ends each path where it has its function, or at a call or a loop.
fn prune(block: &mut Block) {
    if hopeless(block) {
        return;
    }
    if let Some(at) = block.steps.iter().position(is_unbounded) {
        block.steps.truncate(at);
        block.tail = done();
    }
    for step in &mut block.steps {
        if let Step::Join(join) = step {
            prune(&mut join.body);
        }
    }
    match &mut block.tail {
        Tail::Return(_) | Tail::Call(..) => block.tail = done(),
        tail => tail.blocks_mut(&mut prune),
    }
}

fn drop_idle_cases(block: &mut Block) {
    block.tail.blocks_mut(&mut drop_idle_cases);
    let is_idle = |body: &Block| body.steps.is_empty() && matches!(body.tail, Tail::Return(_));
    if matches!(&block.tail, Tail::Case(case) if case.branches.iter().all(|branch| is_idle(&branch.body))) {
        block.tail = done();
    }
}

fn can_fail(block: &Block) -> bool {
    let mut found = false;
    block.walk(&mut |block| {
        found |= hopeless(block) || matches!(block.tail, Tail::Eval(_));
        found |= block.steps.iter().any(|step| matches!(step, Step::Eval(..)));
    });
    found
}

/// Puts the preambles of local functions before their partial applications. Each comes with its
/// function's new arity.
pub(crate) fn insert(rhs: &mut Rhs, preambles: &Table<Var, (Lambda, usize)>, supply: &mut Supply) {
    if !preambles.is_empty() {
        rhs.blocks_mut(&mut |body| insert_into(body, preambles, supply));
    }
}

fn insert_into(block: &mut Block, preambles: &Table<Var, (Lambda, usize)>, supply: &mut Supply) {
    block.blocks_mut(&mut |inner| insert_into(inner, preambles, supply));
    let mut before = |function: Atom, arguments: &[Atom], steps: &mut Vec<Step>| {
        let Some((preamble, arity)) = function.var().and_then(|var| preambles.get(&var)) else { return };
        if (preamble.parameters.len()..*arity).contains(&arguments.len()) {
            let (function, given) =
                (supply.fresh(Rep::Value), arguments[..preamble.parameters.len()].to_vec());
            steps.push(Step::Let(function, Rhs::Lambda(preamble.copy(supply))));
            steps.push(Step::Call(vec![supply.fresh(Rep::Value)], Atom::Var(function), given));
        }
    };
    for step in std::mem::take(&mut block.steps) {
        if let Step::Call(_, function, arguments) = &step {
            before(*function, arguments, &mut block.steps);
        }
        block.steps.push(step);
    }
    if let Tail::Call(function, arguments) = &block.tail {
        before(*function, arguments, &mut block.steps);
    }
}
