//! Copies a small function into the suspensions by which it calls itself. Each cell of a lazy list
//! then costs one call, and not two.

use super::super::{Block, Code, Exit, Function, Program, Step};
use gic_base::{Name, Table};
use gic_erased::{Atom, Var};

const LARGEST_FUNCTION: usize = 48;
/// For all the copies of one function.
const LARGEST_GROWTH: usize = 160;
/// Added to the numbers of a copy's variables, to keep them clear of all others.
const RENUMBERED: u32 = u32::MAX / 4;

pub(super) fn unfold(program: &mut Program) {
    let positions = super::positions(program);
    let mut growth: Table<Name, usize> = Table::default();
    for at in 0..program.functions.len() {
        let (own, mut body) = (program.functions[at].name, None);
        if !program.functions[at].suspended {
            continue;
        }
        program.functions[at].body.walk(&mut |block| {
            if let (Exit::Call(name, arguments), None) = (&block.exit, &body)
                && let Some(callee) = positions.get(name).map(|&at| &program.functions[at])
                && let Some(size) = size_if_it_suspends(callee, own).filter(|&size| size <= LARGEST_FUNCTION)
                && *growth.entry(*name).and_modify(|total| *total += size).or_insert(size) <= LARGEST_GROWTH
            {
                body = Some((
                    *name,
                    arguments.clone(),
                    copy(&callee.body, &callee.held().zip(arguments.clone()).collect()),
                ));
            }
        });
        program.functions[at].body.walk_mut(&mut |block| {
            let is_the_call = |it: &mut (Name, Vec<Atom>, Block)| matches!(&block.exit, Exit::Call(name, arguments) if (name, arguments) == (&it.0, &it.1));
            if let Some((_, _, copy)) = body.take_if(is_the_call) {
                block.steps.extend(copy.steps);
                block.exit = copy.exit;
                block.fenced |= copy.fenced;
            }
        });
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
