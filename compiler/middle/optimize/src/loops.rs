//! Reshapes self-recursive functions: tail calls become jumps, and arguments that never change are
//! taken out of the recursion, so that inlining can specialize the function on them.
//!
//! `map f xs = … map f ys …` becomes `map f xs = let go xs = … go ys … in go xs`.

use gic_base::Table;
use gic_erased::{Atom, Block, Definition, Join, Lambda, Mark, Rep, Rhs, Step, Supply, Tail, Var, atoms};

/// Replaces the tail calls that give a function `arity` arguments with jumps, which pass those at
/// the positions that are `kept`. With no arguments, the call is an evaluation.
pub(crate) fn calls_to_jumps(
    block: &mut Block,
    function: Atom,
    label: Var,
    arity: usize,
    kept: &dyn Fn(usize) -> bool,
) {
    block.exits_mut(&mut |exit| match &exit.tail {
        Tail::Call(callee, arguments) if *callee == function && arguments.len() == arity => {
            exit.tail =
                Tail::Jump(label, (0..arity).filter(|&at| kept(at)).map(|at| arguments[at]).collect());
        }
        Tail::Eval(value) if *value == function && arity == 0 => exit.tail = Tail::Jump(label, Vec::new()),
        _ => {}
    });
}

/// Visits every call in a block, at any depth.
pub(crate) fn each_call<'a>(block: &'a Block, visit: &mut impl FnMut(Atom, &'a [Atom])) {
    block.walk(&mut |block| {
        for step in &block.steps {
            if let Step::Call(_, function, arguments) = step {
                visit(*function, arguments);
            }
        }
        if let Tail::Call(function, arguments) = &block.tail {
            visit(*function, arguments);
        }
    });
}

pub(crate) fn each_call_mut(block: &mut Block, visit: &mut impl FnMut(&mut Atom, &mut Vec<Atom>)) {
    block.walk_mut(&mut |block| {
        for step in &mut block.steps {
            if let Step::Call(_, function, arguments) = step {
                visit(function, arguments);
            }
        }
        if let Tail::Call(function, arguments) = &mut block.tail {
            visit(function, arguments);
        }
    });
}

fn mentions(lambda: &Lambda, function: Atom) -> usize {
    let mut count = 0;
    lambda.body.walk_atoms(&mut |atom| count += usize::from(*atom == function));
    count
}

/// For each parameter, whether any of these calls gives it a new value.
fn changing(lambda: &Lambda, calls: &[&[Atom]]) -> Vec<bool> {
    let changes = |(at, &var): (usize, &Var)| calls.iter().any(|arguments| arguments[at] != Atom::Var(var));
    lambda.parameters.iter().enumerate().map(changes).collect()
}

fn tail_calls(lambda: &Lambda, function: Atom) -> Vec<&[Atom]> {
    let mut calls = Vec::new();
    lambda.body.exits(&mut |exit| match &exit.tail {
        Tail::Call(callee, arguments)
            if *callee == function && arguments.len() == lambda.parameters.len() =>
        {
            calls.push(&arguments[..]);
        }
        _ => {}
    });
    calls
}

/// Gives the function new parameters in place of those that are `moved`. Returns the old ones, and
/// the new ones.
fn renew(lambda: &mut Lambda, moved: &[bool], supply: &mut Supply) -> (Vec<Var>, Vec<Atom>) {
    let moved = lambda.parameters.iter_mut().zip(moved).filter(|(_, moved)| **moved);
    let renew = |(var, _): (&mut Var, _)| {
        let old = std::mem::replace(var, supply.copy(*var));
        (old, if var.rep == Rep::Void { Atom::Void } else { Atom::Var(*var) })
    };
    moved.map(renew).unzip()
}

/// Turns a function's tail calls of itself into a loop.
pub(crate) fn loop_tail_calls(lambda: &mut Lambda, function: Atom, supply: &mut Supply) {
    let calls = tail_calls(lambda, function);
    if calls.is_empty() {
        return;
    }
    let mut changing = changing(lambda, &calls);
    changing.iter_mut().zip(&lambda.parameters).for_each(|(changes, var)| *changes &= var.rep != Rep::Void);
    let label = Var { name: Some("again".into()), ..supply.fresh(Rep::Void) };
    let mut body = std::mem::take(&mut lambda.body);
    calls_to_jumps(&mut body, function, label, changing.len(), &|at| changing[at]);
    let (parameters, arguments) = renew(lambda, &changing, supply);
    let join = Step::Join(Box::new(Join { label, recursive: true, parameters, body }));
    lambda.body = Block { steps: vec![join], tail: Tail::Jump(label, arguments) };
}

/// Does the same if that leaves the function with no mention of itself, and tells whether it did.
pub(crate) fn loopify(lambda: &mut Lambda, function: Atom, supply: &mut Supply) -> bool {
    let calls = tail_calls(lambda, function).len();
    let only = calls > 0 && calls == mentions(lambda, function);
    if only {
        loop_tail_calls(lambda, function, supply);
    }
    only
}

/// The same for a top-level function.
pub(crate) fn loopify_definition(Definition { name, rhs, supply, .. }: &mut Definition) -> bool {
    let Rhs::Lambda(lambda) = rhs else { return false };
    let changed = loopify(lambda, Atom::Global(*name), supply);
    if let (Some(Step::Join(join)), true) = (lambda.body.steps.first_mut(), changed) {
        join.label.mark = Mark::TopLevelLoop;
    }
    changed
}

/// Moves a function's recursion into a local one without its static arguments, if one of those is
/// a function or a dictionary. Tells whether it did.
pub(crate) fn fix_static_arguments(lambda: &mut Lambda, function: Atom, supply: &mut Supply) -> bool {
    let (mut calls, mut called) = (Vec::new(), Table::default());
    each_call(&lambda.body, &mut |callee, arguments| {
        called.extend(callee.var().map(|var| (var, ())));
        calls.extend((callee == function && arguments.len() >= lambda.parameters.len()).then_some(arguments));
    });
    let changing = changing(lambda, &calls);
    let valuable = |(var, &changes): (&Var, &bool)| {
        !changes && (var.mark == Mark::Dictionary || called.contains_key(var))
    };
    if calls.is_empty()
        || !changing.contains(&true)
        || !lambda.parameters.iter().zip(&changing).any(valuable)
        || calls.len() != mentions(lambda, function)
    {
        return false;
    }
    let inner = Var { name: Some("go".into()), ..supply.fresh(Rep::Value) };
    let mut body = std::mem::take(&mut lambda.body);
    each_call_mut(&mut body, &mut |callee, arguments| {
        if *callee == function {
            let mut kept = changing.iter().copied();
            arguments.retain(|_| kept.next().unwrap_or(true));
            *callee = Atom::Var(inner);
        }
    });
    let (parameters, arguments) = renew(lambda, &changing, supply);
    let local = Rhs::Lambda(Lambda { parameters, results: lambda.results.clone(), body });
    lambda.body =
        Block { steps: vec![Step::Rec(vec![(inner, local)])], tail: Tail::Call(Atom::Var(inner), arguments) };
    true
}

/// Makes a loop of the self tail calls of every function, even one that has other calls of itself.
pub(crate) fn finish(Definition { name, rhs, supply, .. }: &mut Definition) {
    rhs.blocks_mut(&mut |body| {
        body.walk_mut(&mut |block| {
            for step in &mut block.steps {
                let Step::Rec(group) = step else { continue };
                for (var, rhs) in group {
                    if let Rhs::Lambda(lambda) = rhs {
                        loop_tail_calls(lambda, Atom::Var(*var), supply);
                    }
                }
            }
        });
    });
    if let Rhs::Lambda(lambda) = rhs {
        loop_tail_calls(lambda, Atom::Global(*name), supply);
    }
}

/// The atoms that pass these parameters on.
pub(crate) fn forwarded(parameters: &[Var]) -> Vec<Atom> {
    atoms(parameters)
        .into_iter()
        .map(|atom| if atom.rep() == Rep::Void { Atom::Void } else { atom })
        .collect()
}
