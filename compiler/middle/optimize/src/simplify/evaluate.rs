//! Runs a call whose arguments are all literals, if that takes only a few steps and gives a literal.
//! Inlining cannot do this for a function with a loop.
//!
//! `power 10 9` becomes `1000000000`.

use super::fold::constant;
use crate::world::World;
use gic_base::{Name, Table};
use gic_core::Inline;
use gic_core::primitive::Effect;
use gic_erased::{Atom, Block, Join, Pattern, Rhs, Step, Tail, Var};

/// The most blocks that one call may run, and how deep they may wait for each other.
const FUEL: u32 = 600;
const DEEPEST: u32 = 40;

pub(super) fn call(world: &mut World, function: Name, arguments: &[Atom]) -> Option<Atom> {
    if !arguments.iter().all(|it| matches!(it, Atom::Boxed(..) | Atom::Con(_))) {
        return None;
    }
    let key = (function, arguments.to_vec());
    if let Some(&known) = world.evaluated.get(&key) {
        return known;
    }
    let result = Evaluator { world, fuel: FUEL, depth: 0 }.call(function, arguments);
    world.evaluated.insert(key, result);
    result
}

/// It runs suspensions at once. A variable that has no literal value has no entry, and using it gives up.
struct Evaluator<'w, 'a> {
    world: &'w World<'a>,
    fuel: u32,
    depth: u32,
}

#[derive(Default)]
struct Frame<'w> {
    values: Table<Var, Atom>,
    joins: Table<Var, &'w Join>,
}

impl Frame<'_> {
    fn value(&self, atom: Atom) -> Option<Atom> {
        match atom {
            Atom::Var(var) => self.values.get(&var).copied(),
            Atom::Int(_) | Atom::Float(_) | Atom::Double(_) | Atom::Boxed(..) | Atom::Con(_) => Some(atom),
            _ => None,
        }
    }

    fn values(&self, atoms: &[Atom]) -> Option<Vec<Atom>> {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    fn set(&mut self, var: Var, value: Option<Atom>) {
        match value {
            Some(value) => self.values.insert(var, value),
            None => self.values.remove(&var),
        };
    }

    /// Tells whether a value matches, and if so binds its fields.
    fn matches(&mut self, pattern: Pattern, fields: &[Var], value: Atom) -> bool {
        match (pattern, value, fields) {
            (Pattern::Default, ..) => true,
            (Pattern::Int(wanted), Atom::Int(found), _) => wanted == found,
            (Pattern::Con(wanted), Atom::Con(found), []) => wanted.tag == found.tag,
            (Pattern::Con(wanted), Atom::Boxed(found, bits), &[field]) if wanted == found => {
                self.set(field, Some(Atom::unboxed(found, bits)));
                true
            }
            _ => false,
        }
    }
}

impl<'w> Evaluator<'w, '_> {
    fn call(&mut self, function: Name, arguments: &[Atom]) -> Option<Atom> {
        let definition = self.world.done.get(&function).filter(|it| it.inline != Inline::Never)?;
        let Rhs::Lambda(lambda) = &definition.rhs else { return None };
        let values = lambda.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        (lambda.parameters.len() == arguments.len()).then_some(())?;
        self.nested(&lambda.body, &mut Frame { values, joins: Table::default() })
    }

    fn nested(&mut self, block: &'w Block, frame: &mut Frame<'w>) -> Option<Atom> {
        self.depth += 1;
        let result = (self.depth <= DEEPEST).then(|| self.block(block, frame)).flatten();
        self.depth -= 1;
        result
    }

    fn block(&mut self, mut block: &'w Block, frame: &mut Frame<'w>) -> Option<Atom> {
        loop {
            self.fuel = self.fuel.checked_sub(1)?;
            block.steps.iter().try_for_each(|step| self.step(step, frame))?;
            block = match &block.tail {
                Tail::Return(results) if results.len() == 1 => return frame.value(results[0]),
                Tail::Eval(atom) => return frame.value(*atom),
                Tail::Call(Atom::Global(name), arguments) => {
                    return self.call(*name, &frame.values(arguments)?);
                }
                Tail::Jump(label, arguments) => {
                    let (join, values) = (*frame.joins.get(label)?, frame.values(arguments)?);
                    frame.values.extend(join.parameters.iter().copied().zip(values));
                    &join.body
                }
                Tail::Case(case) => {
                    let value = frame.value(case.scrutinee)?;
                    &case.branches.iter().find(|it| frame.matches(it.pattern, &it.fields, value))?.body
                }
                _ => return None,
            };
        }
    }

    fn step(&mut self, step: &'w Step, frame: &mut Frame<'w>) -> Option<()> {
        let (var, value) = match step {
            Step::Let(var, Rhs::Thunk(body)) => (*var, self.nested(body, frame)),
            Step::Let(var, Rhs::Con(con, fields)) => {
                (*var, frame.values(fields).and_then(|it| Atom::constructed(*con, &it)))
            }
            Step::Eval(var, atom) => (*var, Some(frame.value(*atom)?)),
            Step::Call(vars, Atom::Global(name), arguments) if vars.len() == 1 => {
                (vars[0], Some(self.call(*name, &frame.values(arguments)?)?))
            }
            Step::Primitive(Some(var), primitive, operands) if primitive.effect() <= Effect::Guarded => {
                (*var, Some(constant(*primitive, &frame.values(operands)?)?))
            }
            Step::Unpack(con, fields, atom) => {
                let value = frame.value(*atom)?;
                return frame.matches(Pattern::Con(*con), fields, value).then_some(());
            }
            Step::Join(join) => {
                frame.joins.insert(join.label, join);
                return Some(());
            }
            _ => return None,
        };
        frame.set(var, value);
        Some(())
    }
}
