//! Specializes loops on the way that they call themselves. If a parameter may be suspended on entry
//! but is a value on every later round, the first round becomes a copy of its own. All the jumps
//! to the loop then pass values, which unboxing can use.
//!
//! `loop go x = … jump go (I# n)` becomes `loop go' x = … jump go' (I# n); join go x = … jump go' (I# n)`.

use crate::unfolding::size;
use gic_base::Table;
use gic_erased::{Atom, Join, Rep, Rhs, Step, Supply, Tail};

const LARGEST_LOOP: u32 = 100;

/// Tells whether there was such a loop.
pub(crate) fn peel(rhs: &mut Rhs, supply: &mut Supply) -> bool {
    let mut peeled = false;
    rhs.blocks_mut(&mut |body| {
        body.walk_mut(&mut |block| {
            let found = block.steps.iter().position(|step| matches!(step, Step::Join(join) if gains(join)));
            if let Some((at, Step::Join(first))) =
                found.filter(|_| !peeled).map(|at| (at, &mut block.steps[at]))
            {
                let later = split(first, supply);
                block.steps.insert(at, Step::Join(Box::new(later)));
                peeled = true;
            }
        });
    });
    peeled
}

fn gains(join: &Join) -> bool {
    if !join.recursive
        || join.parameters.iter().all(|it| it.rep != Rep::Lazy)
        || size(&join.body) > LARGEST_LOOP
    {
        return false;
    }
    let mut values: Vec<bool> = join.parameters.iter().map(|it| it.rep == Rep::Lazy).collect();
    let mut evaluated = vec![false; values.len()];
    join.body.walk(&mut |block| {
        for step in &block.steps {
            if let Step::Eval(_, atom) = step {
                join.parameters
                    .iter()
                    .zip(&mut evaluated)
                    .for_each(|(&it, seen)| *seen |= Atom::Var(it) == *atom);
            }
        }
        if let Tail::Jump(label, arguments) = &block.tail
            && *label == join.label
        {
            values.iter_mut().zip(arguments).for_each(|(all, argument)| *all &= argument.rep() == Rep::Value);
        }
    });
    values.iter().zip(evaluated).any(|(&value, evaluated)| value && evaluated)
}

/// Leaves the first round, and gives the loop for the others.
fn split(first: &mut Join, supply: &mut Supply) -> Join {
    let label = supply.copy(first.label);
    first.recursive = false;
    first.body.walk_mut(&mut |block| match &mut block.tail {
        Tail::Jump(target, _) if *target == first.label => *target = label,
        _ => {}
    });
    let parameters: Vec<_> = first.parameters.iter().map(|&var| supply.copy(var)).collect();
    let mut renamed: Table<u32, u32> =
        first.parameters.iter().zip(&parameters).map(|(old, new)| (old.id, new.id)).collect();
    let mut body = first.body.clone();
    body.refresh(supply, &mut renamed);
    Join { label, recursive: true, parameters, body }
}
