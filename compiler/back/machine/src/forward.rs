//! Takes a function whose every variable has a local of its own, and computes a value that is used once
//! where it is used.
//!
//! `a = x + 1; b = a * 2; return b` becomes `return (x + 1) * 2`.

use crate::{Expr, Function, Instruction, Local, Object, Unary};
use gic_core::primitive::Primitive;

/// An expression stops absorbing others at this size, which bounds its depth.
const LARGEST_EXPRESSION: usize = 40;
/// The most assignments that a value is moved past.
const FARTHEST: usize = 8;

pub(crate) fn forward(function: &mut Function) {
    let mut counts = Counts { uses: vec![0; function.locals.len()], sets: vec![0; function.locals.len()] };
    function.walk(&mut |instruction| {
        instruction.used(&mut |local| counts.uses[local.0 as usize] += 1);
        instruction.defined(&mut |local| counts.sets[local.0 as usize] += 1);
    });
    counts.sets[..function.parameters as usize].iter_mut().for_each(|sets| *sets += 1);
    counts.forward(&mut function.body);
}

struct Counts {
    uses: Vec<u32>,
    sets: Vec<u32>,
}

impl Counts {
    fn forward(&self, body: &mut Vec<Instruction>) {
        for mut instruction in std::mem::take(body) {
            instruction.inner_mut().into_iter().for_each(|inner| self.forward(inner));
            self.absorb_from(body, &mut instruction);
            body.push(instruction);
        }
        for at in 0..body.len() {
            if let [Instruction::Allocate(objects), rest @ ..] = &mut body[at..]
                && objects.len() <= FARTHEST
            {
                self.mark_transient(objects, rest.first());
            }
        }
    }

    /// Takes values from the assignments that end the list. It moves none past one that sets a local
    /// for the second time.
    fn absorb_from(&self, body: &mut Vec<Instruction>, instruction: &mut Instruction) {
        let mut passed = 0;
        while let Some(at) = body.len().checked_sub(passed + 1).filter(|_| passed <= FARTHEST)
            && let Instruction::Set(local, value) = &body[at]
            && self.sets[local.0 as usize] == 1
        {
            if self.uses[local.0 as usize] == 1 && absorb(instruction, *local, value) {
                body.remove(at);
            } else {
                passed += 1;
            }
        }
    }

    fn mark_transient(&self, objects: &mut [Object], next: Option<&Instruction>) {
        let mut nearby = Vec::new();
        for (_, content) in objects.iter().flat_map(|object| &object.contents) {
            content.walk(&mut |expr| {
                nearby.extend(if let Expr::Local(local) = expr { Some(*local) } else { None })
            });
        }
        if let Some(next @ (Instruction::Return(_) | Instruction::TailCall(..) | Instruction::Call(..))) =
            next
        {
            next.used(&mut |local| nearby.push(local));
        }
        for object in objects {
            let (uses, sets) = (self.uses[object.local.0 as usize], self.sets[object.local.0 as usize]);
            let near = nearby.iter().filter(|&&local| local == object.local).count();
            object.transient = sets == 1 && uses <= 2 && near == uses as usize;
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
