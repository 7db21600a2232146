//! Tidies a function whose every variable has a local of its own: drops needless jumps, computes a
//! value that is used once where it is used, and lets locals that never overlap share one.
//!
//! `a = x + 1; b = a * 2; return b` becomes `return (x + 1) * 2`.

use crate::{Expr, Function, Instruction, Local, Type, Unary, jumps, walk};
use gic_base::Table;
use gic_core::primitive::Primitive;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An expression stops absorbing others at this size, which bounds its depth.
const LARGEST_EXPRESSION: usize = 40;

pub(crate) fn tidy(function: &mut Function) {
    let mut counts = Counts { uses: vec![0; function.locals.len()], sets: vec![0; function.locals.len()] };
    function.walk(&mut |instruction| {
        instruction.used(&mut |local| counts.uses[local.0 as usize] += 1);
        instruction.defined(&mut |local| counts.sets[local.0 as usize] += 1);
    });
    counts.sets[..function.parameters as usize].iter_mut().for_each(|sets| *sets += 1);
    counts.forward(&mut function.body);
    jumps::shorten(function);
    share(function);
}

struct Counts {
    uses: Vec<u32>,
    sets: Vec<u32>,
}

impl Counts {
    fn forward(&self, body: &mut Vec<Instruction>) {
        for mut instruction in std::mem::take(body) {
            instruction.inner_mut().into_iter().for_each(|inner| self.forward(inner));
            while let Some(Instruction::Set(local, value)) = body.last()
                && (self.uses[local.0 as usize], self.sets[local.0 as usize]) == (1, 1)
                && absorb(&mut instruction, *local, value)
            {
                body.pop();
            }
            body.push(instruction);
        }
    }
}

fn absorb(instruction: &mut Instruction, local: Local, value: &Expr) -> bool {
    let (mut size, mut absorbed) = (0, false);
    value.walk(&mut |_| size += 1);
    if size <= LARGEST_EXPRESSION {
        instruction.operands_mut(&mut |operand| {
            operand.walk_mut(&mut |expr| {
                if *expr == Expr::Local(local) {
                    (*expr, absorbed) = (value.clone(), true);
                } else if let Some(condition) = tested_condition(expr) {
                    *expr = condition;
                }
            });
        });
    }
    absorbed
}

/// The condition itself, for a test of the `Int` that a comparison gave.
fn tested_condition(expr: &Expr) -> Option<Expr> {
    let Expr::Primitive(Primitive::IntEqual, operands) = expr else { return None };
    let [Expr::Unary(Unary::ToInt, condition), Expr::Int(wanted @ (0 | 1))] = &operands[..] else {
        return None;
    };
    let condition = Some((**condition).clone()).filter(|it| matches!(it, Expr::Primitive(..)))?;
    Some(if *wanted == 1 { condition } else { condition.unary(Unary::Not) })
}

/// The first and the last position at which each local is needed.
fn extents(body: &[Instruction], position: &mut usize, extents: &mut [Option<(usize, usize)>]) {
    for instruction in body {
        *position += 1;
        let start = *position;
        let mut touch = |local: Local| extents[local.0 as usize].get_or_insert((start, start)).1 = start;
        instruction.used(&mut touch);
        instruction.defined(&mut |&local| touch(local));
        instruction.inner().into_iter().for_each(|inner| self::extents(inner, position, extents));
        if let Instruction::Loop(_, inner) = instruction {
            // What comes from before a loop is needed until its last iteration.
            walk(inner, &mut |instruction| {
                let mut extend = |local: Local| {
                    extents[local.0 as usize]
                        .iter_mut()
                        .filter(|extent| extent.0 < start)
                        .for_each(|extent| extent.1 = *position);
                };
                instruction.used(&mut extend);
                instruction.defined(&mut |&local| extend(local));
            });
        }
    }
}

fn share(function: &mut Function) {
    let parameters = function.parameters as usize;
    let mut spans = vec![None; function.locals.len()];
    spans[..parameters].fill(Some((0, 0)));
    extents(&function.body, &mut 0, &mut spans);
    let mut order: Vec<_> =
        spans.iter().enumerate().filter_map(|(local, span)| Some(((*span)?, local))).collect();
    order.sort_by_key(|&((start, _), local)| (start, local));
    let mut types: Vec<Type> = Vec::new();
    let mut renamed = vec![Local(0); spans.len()];
    // For each type, its locals by the end of their latest use.
    let mut pools: Table<Type, BinaryHeap<Reverse<(usize, u32)>>> = Table::default();
    for ((start, end), local) in order {
        let ty = function.locals[local];
        let pool = pools.entry(ty).or_default();
        let free = pool.peek().is_some_and(|earliest| earliest.0.0 < start).then(|| pool.pop()).flatten();
        let shared = free.map_or(types.len() as u32, |free| free.0.1);
        types.extend(free.is_none().then_some(ty));
        pool.push(Reverse((end, shared)));
        renamed[local] = Local(shared);
    }
    rename(&mut function.body, &renamed);
    function.locals = types;
}

fn rename(body: &mut [Instruction], renamed: &[Local]) {
    for instruction in body {
        instruction.defined_mut(&mut |local| *local = renamed[local.0 as usize]);
        instruction.operands_mut(&mut |operand| {
            operand.walk_mut(&mut |expr| {
                if let Expr::Local(local) = expr {
                    *local = renamed[local.0 as usize];
                }
            });
        });
        instruction.inner_mut().into_iter().for_each(|inner| rename(inner, renamed));
    }
}
