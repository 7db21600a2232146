//! Simplifies bindings. A suspension that would only do a little safe work does it at once instead.

use super::{Known, Simplifier};
use crate::info::Function;
use crate::unfolding::{HUGE, Policy, Unfolding};
use gic_core::primitive::{Effect, Primitive};
use gic_erased::{Atom, Block, Con, Lambda, Mark, Rhs, Step, Storage, Tail, Usage, Var};
use std::rc::Rc;

/// A longer chain of waiting constructors is placed, so that placing one never recurs deeply.
const LONGEST_CHAIN: u8 = 16;
/// How many primitives may run for a value that is perhaps not needed.
pub(crate) const MOST_SPECULATED: usize = 10;
const LARGEST_LOCAL_UNFOLDING: u32 = 120;

/// Whether a primitive can run at any time.
pub(crate) fn is_safe(primitive: Primitive, operands: &[Atom]) -> bool {
    use Primitive::*;
    match (primitive, operands) {
        (IntQuot | IntRem | WordQuot | WordRem, [_, Atom::Int(divisor)]) => !matches!(divisor, 0 | -1),
        _ => primitive.effect() == Effect::Pure,
    }
}

/// The value of a suspension whose steps may as well run now.
fn speculated(body: &Block) -> Option<Atom> {
    let mut primitives = 0;
    let cheap = |step: &Step| match step {
        Step::Let(..) | Step::Rec(_) | Step::Unpack(..) => true,
        Step::Primitive(_, primitive, operands) => {
            primitives += 1;
            primitives <= MOST_SPECULATED && is_safe(*primitive, operands)
        }
        _ => false,
    };
    let value = match body.tail {
        Tail::Return(ref atoms) => atoms[0],
        Tail::Eval(atom) => atom,
        _ => return None,
    };
    body.steps.iter().all(cheap).then_some(value)
}

impl Simplifier<'_, '_> {
    pub(super) fn rhs(&mut self, rhs: &mut Rhs, steps: &mut Vec<Step>) {
        rhs.atoms_mut(&mut |atom| *atom = self.operand(*atom, steps));
        self.depth += 1;
        rhs.blocks_mut(&mut |body| *body = self.block(std::mem::take(body).into(), Vec::new(), |_| ()));
        self.depth -= 1;
    }

    pub(super) fn binding(&mut self, var: Var, rhs: Rhs, steps: &mut Vec<Step>) {
        let mut chain = 0;
        rhs.atoms(&mut |atom| chain = chain.max(atom.var().map_or(0, |field| self.slot(field).chain) + 1));
        let waits = match var.usage {
            Usage::Dead => return,
            Usage::Once => chain < LONGEST_CHAIN,
            Usage::OneCall => matches!(rhs, Rhs::Lambda(_)),
            Usage::Many => false,
        };
        if waits && var.mark != Mark::NoInline {
            let slot = self.slot(var);
            (slot.waiting, slot.chain) = (Some(Box::new(rhs)), chain);
        } else {
            self.allocate(var, rhs, steps);
        }
    }

    pub(super) fn allocate(&mut self, var: Var, mut rhs: Rhs, steps: &mut Vec<Step>) {
        self.rhs(&mut rhs, steps);
        let same = match &mut rhs {
            Rhs::Thunk(body) => speculated(body).inspect(|_| steps.append(&mut body.steps)),
            Rhs::Con(con, fields) => {
                self.slot(var).known = Some(Known::Con(*con, fields[..].into()));
                Atom::constructed(*con, fields).or_else(|| self.existing(*con, fields))
            }
            Rhs::Lambda(lambda) => {
                self.slot(var).known = Some(Known::Function(Rc::new(local_function(var, lambda))));
                None
            }
            Rhs::Closure(..) => None,
        };
        self.changed |= same.is_some();
        self.slot(var).replacement = same;
        steps.extend(same.is_none().then_some(Step::Let(var, rhs)));
    }

    /// The value that these very fields were taken from. A small number is cheaper to box again.
    fn existing(&mut self, con: Con, fields: &[Atom]) -> Option<Atom> {
        let owner = self.slot(fields.first()?.var()?).owner.filter(|_| con.storage == Storage::Object)?;
        let Some(Known::Con(found, parts)) = self.slot(owner).known.clone() else { return None };
        (found == con && parts.iter().zip(fields).all(|(&part, &field)| self.resolve(part) == field))
            .then_some(Atom::Var(owner))
    }

    pub(super) fn group(&mut self, mut group: Vec<(Var, Rhs)>, steps: &mut Vec<Step>) {
        group.retain(|(var, rhs)| {
            match rhs {
                Rhs::Lambda(lambda) => {
                    self.slot(*var).known =
                        Some(Known::Function(Rc::new(Function::opaque(lambda.signature()))));
                }
                Rhs::Thunk(body) if body.steps.is_empty() => {
                    let other = speculated(body)
                        .map(|atom| self.operand(atom, steps))
                        .filter(|&atom| atom != Atom::Var(*var));
                    self.slot(*var).replacement = other;
                    self.changed |= other.is_some();
                    return other.is_none();
                }
                _ => {}
            }
            true
        });
        group.iter_mut().for_each(|(_, rhs)| self.rhs(rhs, steps));
        steps.extend((!group.is_empty()).then_some(Step::Rec(group)));
    }
}

fn local_function(var: Var, lambda: &Lambda) -> Function {
    let overloaded = lambda.parameters.iter().any(|parameter| parameter.mark == Mark::Dictionary);
    let unfolding = match var.mark {
        Mark::NoInline => None,
        Mark::Inline => Unfolding::new(lambda, Policy::Always, HUGE),
        _ => {
            Unfolding::new(lambda, Policy::ByBenefit, if overloaded { HUGE } else { LARGEST_LOCAL_UNFOLDING })
        }
    };
    Function { unfolding, ..Function::opaque(lambda.signature()) }
}
