//! Copies a function into the suspensions by which it calls itself. Each cell of a lazy list then costs
//! one call, and not two. Where it can, a function that is not tiny gives up its own copy: it makes such
//! a suspension and forces it.
//!
//! `f(xs) = B` and `s{ys} = ys' <- force ys; f(ys')` become `s{ys} = ys' <- force ys; B` and `f(xs) = force s{xs}`.

use super::super::{Block, Code, Exit, Function, Program, Record, Step};
use gic_base::{Name, Set, Table};
use gic_erased::{Atom, Rep, Var};

/// A function up to this size keeps its own copy.
const TINY: usize = 8;
/// For all the copies of a function that keeps its own.
const LARGEST_GROWTH: usize = 24;
/// Added to the numbers of a copy's variables, to keep them clear of all others.
const RENUMBERED: u32 = u32::MAX / 4;

pub(super) fn unfold(program: &mut Program) {
    let positions = super::positions(program);
    let mut growth: Table<Name, usize> = Table::default();
    for at in 0..program.functions.len() {
        let suspension = &program.functions[at];
        if !suspension.suspended {
            continue;
        }
        let mut found = None;
        suspension.body.walk(&mut |block| {
            if let (Exit::Call(name, arguments), None) = (&block.exit, &found)
                && let Some(&callee) = positions.get(name)
            {
                found = size_if_it_suspends(&program.functions[callee], suspension.name)
                    .map(|size| (callee, arguments, size));
            }
        });
        let Some((callee, arguments, size)) = found else { continue };
        let function = &program.functions[callee];
        let moves = size > TINY && recursive_suspensions(function, program, &positions) == 1;
        let entry = moves.then(|| entry_through(suspension, function)).flatten();
        let grown = growth.entry(function.name).or_default();
        if entry.is_none() && *grown + size > LARGEST_GROWTH {
            continue;
        }
        *grown += size;
        let call = Exit::Call(function.name, arguments.clone());
        let mut body = Some(copy(&function.body, &function.held().zip(arguments.clone()).collect()));
        program.functions[at].body.walk_mut(&mut |block| {
            if let Some(copy) = body.take_if(|_| block.exit == call) {
                block.steps.extend(copy.steps);
                block.exit = copy.exit;
                block.fenced |= copy.fenced;
            }
        });
        entry.into_iter().for_each(|entry| program.functions[callee].body = entry);
    }
}

/// Nothing, too, for a function that also calls itself at once, and so seldom suspends.
fn size_if_it_suspends(function: &Function, code: Name) -> Option<usize> {
    let (mut size, mut suspends, mut recurs) = (0, false, false);
    function.body.walk(&mut |block| {
        size += 1 + block.steps.len();
        for step in &block.steps {
            match step {
                Step::Allocate(records) => {
                    size += records.len();
                    suspends |= records.iter().any(|(_, record)| record.code == Code::Suspension(code));
                }
                Step::Call(_, callee, _) => recurs |= *callee == function.name,
                _ => {}
            }
        }
    });
    (suspends && !recurs).then_some(size)
}

/// How many different suspensions the function makes that call it.
fn recursive_suspensions(function: &Function, program: &Program, positions: &Table<Name, usize>) -> usize {
    let mut codes: Set<Name> = Set::default();
    function.body.walk(&mut |block| {
        for step in &block.steps {
            let Step::Allocate(records) = step else { continue };
            codes.extend(
                records
                    .iter()
                    .filter_map(|it| if let Code::Suspension(code) = it.1.code { Some(code) } else { None }),
            );
        }
    });
    let recurs = |code: &&Name| {
        let mut calls = false;
        program.functions[positions[*code]].body.walk(&mut |block| {
            calls |= matches!(block.exit, Exit::Call(name, _) if name == function.name);
            calls |= block
                .steps
                .iter()
                .any(|step| matches!(step, Step::Call(_, name, _) if *name == function.name));
        });
        calls
    };
    codes.iter().filter(recurs).count()
}

/// A body for the function that makes the suspension and forces it. That needs a suspension which only
/// passes its slots on. The function must make no tail call either, which would then wait for an update.
fn entry_through(suspension: &Function, function: &Function) -> Option<Block> {
    let Exit::Call(_, arguments) = &suspension.body.exit else { return None };
    let mut forced: Table<Var, Var> = Table::default();
    for step in &suspension.body.steps {
        let Step::Force(value, Atom::Var(slot), _) = step else { return None };
        forced.insert(*value, *slot);
    }
    let mut parameters: Table<Var, Var> = Table::default();
    for (parameter, argument) in function.held().zip(arguments) {
        let (argument, slot) = (argument.var()?, forced.remove(&argument.var()?));
        let needs_value = slot.is_some() || argument.rep == Rep::Value;
        if parameters.insert(slot.unwrap_or(argument), parameter).is_some()
            || needs_value && parameter.rep != Rep::Value
        {
            return None;
        }
    }
    let mut leaves = false;
    function.body.walk(&mut |block| leaves |= matches!(block.exit, Exit::Call(..)));
    let slots =
        suspension.held().map(|slot| parameters.get(&slot).copied().map(Atom::Var)).collect::<Option<_>>()?;
    let (made, code) = (
        Var { id: RENUMBERED, name: None, rep: Rep::Lazy, ..function.held().next()? },
        Code::Suspension(suspension.name),
    );
    let steps = vec![Step::Allocate(vec![(made, Record { code, slots })])];
    (forced.is_empty() && !leaves && function.slots.len() == parameters.len()).then_some(Block {
        steps,
        exit: Exit::Force(Atom::Var(made)),
        fenced: false,
    })
}

fn copy(body: &Block, arguments: &Table<Var, Atom>) -> Block {
    let var = |var: &mut Var| var.id += RENUMBERED;
    let atom = |atom: &mut Atom| {
        if let Atom::Var(old) = atom {
            *atom = arguments.get(old).copied().unwrap_or(Atom::Var(Var { id: old.id + RENUMBERED, ..*old }));
        }
    };
    let mut copy = body.clone();
    copy.rewrite(var, atom);
    copy
}
