//! Estimates whether a value is better kept or computed again. Sharing a costly one can save
//! exponential time, but sharing a stream keeps all that would have been freed as it was read.
//!
//! `n + 1` is bounded, `filter even [1 .. n]` is a stream, and `sum xs` and `map fib [0 ..]` are costly.

use crate::loops::each_call;
use crate::occurrence::is_selector;
use crate::unfolding::hopeless;
use crate::world::World;
use gic_base::{Set, Table, known};
use gic_erased::{Atom, Block, Con, Definition, Lambda, Rhs, Step, Tail, Var};
use serde::{Deserialize, Serialize};

/// Calls of unknown functions count for nothing: whoever passes one adds its cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Cost {
    /// No loop runs.
    Bounded,
    /// It is made piece by piece, as it is read, and each piece takes little work.
    Stream,
    Costly,
}

/// The costs of a definition's bindings: of evaluating a suspension, or of calling a function.
#[derive(Default)]
pub(crate) struct Costs {
    suspensions: Table<Var, Cost>,
    functions: Table<Atom, Cost>,
    /// The functions that `foldr` can use to make a stream.
    lazy_steps: Set<Var>,
}

/// The cost of a call of a top-level function.
pub(crate) fn of_function(world: &mut World, definition: &Definition) -> Cost {
    // Large numbers take loops, but counting with them is still a stream.
    if known::is_arithmetic(definition.name.module) {
        return Cost::Bounded;
    }
    // Its action may be a suspension, whose cost does not count for the call.
    if definition.name == known::run_st() {
        return Cost::Costly;
    }
    // These work a few cells ahead, by a strict recursion that does not show its bound.
    let ahead = [
        known::append,
        known::unpack_string,
        known::unpack_append,
        known::split_at,
        known::lines,
        known::words,
    ];
    if ahead.iter().any(|name| name() == definition.name) {
        return Cost::Stream;
    }
    Costs::default().recursive(world, &[(Atom::Global(definition.name), &definition.rhs)])
}

impl Costs {
    pub fn of(world: &mut World, rhs: &Rhs) -> Costs {
        let mut costs = Costs::default();
        costs.rhs(world, rhs);
        costs
    }

    pub fn suspension(&self, var: Var) -> Cost {
        self.suspensions.get(&var).copied().unwrap_or(Cost::Bounded)
    }

    /// The cost of calling it, if it is a known function.
    pub fn function(&self, world: &mut World, atom: Atom) -> Option<Cost> {
        self.functions.get(&atom).copied().or_else(|| match atom {
            Atom::Global(name) => world.info(name).function().map(|it| it.cost),
            _ => None,
        })
    }

    pub fn call(&self, world: &mut World, function: Atom, arguments: &[Atom]) -> Cost {
        let own = match arguments.first() {
            Some(&step) if function == Atom::Global(known::foldr()) => {
                let lazy = step.var().is_some_and(|it| self.lazy_steps.contains(&it));
                if lazy || self.function(world, step).is_none() { Cost::Stream } else { Cost::Costly }
            }
            _ if function == Atom::Global(known::build()) => Cost::Stream,
            _ => self.function(world, function).unwrap_or(Cost::Bounded),
        };
        arguments.iter().filter_map(|&it| self.function(world, it)).fold(own, Cost::max)
    }

    fn rhs(&mut self, world: &mut World, rhs: &Rhs) -> Cost {
        let mut cost = Cost::Bounded;
        rhs.blocks(&mut |body| cost = self.block(world, body));
        cost
    }

    fn block(&mut self, world: &mut World, block: &Block) -> Cost {
        if hopeless(block) {
            return Cost::Bounded;
        }
        let mut cost = block.steps.iter().map(|step| self.step(world, step)).max().unwrap_or(Cost::Bounded);
        if let Tail::Call(function, arguments) = &block.tail {
            cost = cost.max(self.call(world, *function, arguments));
        }
        block.tail.blocks(&mut |branch| cost = cost.max(self.block(world, branch)));
        cost
    }

    fn step(&mut self, world: &mut World, step: &Step) -> Cost {
        match step {
            Step::Let(var, rhs) => {
                let cost = self.rhs(world, rhs);
                self.note(*var, rhs, cost);
                cost
            }
            Step::Rec(group) => {
                let members: Vec<_> = group.iter().map(|(var, rhs)| (Atom::Var(*var), rhs)).collect();
                let cost = self.recursive(world, &members);
                group.iter().for_each(|(var, rhs)| self.note(*var, rhs, cost));
                cost
            }
            Step::Call(_, function, arguments) => self.call(world, *function, arguments),
            Step::Join(join) if join.recursive => self
                .block(world, &join.body)
                .max(if gives_list(&join.body) { Cost::Stream } else { Cost::Costly }),
            Step::Join(join) => self.block(world, &join.body),
            _ => Cost::Bounded,
        }
    }

    fn note(&mut self, var: Var, rhs: &Rhs, cost: Cost) {
        match rhs {
            Rhs::Lambda(lambda) => {
                self.functions.insert(Atom::Var(var), cost);
                self.lazy_steps.extend(is_lazy_step(lambda).then_some(var));
            }
            _ => _ = self.suspensions.insert(var, cost),
        }
    }

    /// The cost of definitions that may mention each other.
    fn recursive(&mut self, world: &mut World, members: &[(Atom, &Rhs)]) -> Cost {
        self.functions.extend(members.iter().map(|member| (member.0, Cost::Bounded)));
        let work = members.iter().map(|member| self.rhs(world, member.1)).max().unwrap_or(Cost::Bounded);
        members
            .iter()
            .filter(|it| !matches!(it.1, Rhs::Lambda(_)))
            .for_each(|it| _ = self.functions.remove(&it.0));
        let names: Set<Atom> = members.iter().map(|member| member.0).collect();
        let recursion = |member: &(Atom, &Rhs)| match member.1 {
            Rhs::Lambda(lambda) => self.recursion(&lambda.body, &names),
            _ => Cost::Stream,
        };
        members.iter().map(recursion).fold(work, Cost::max)
    }

    /// A stream calls itself only to skip an element, or in a suspension that it does not read.
    fn recursion(&self, body: &Block, members: &Set<Atom>) -> Cost {
        let mut mentions = 0;
        body.walk_atoms(&mut |atom| mentions += usize::from(members.contains(atom)));
        if mentions == 0 {
            return Cost::Bounded;
        }
        let is_stream = |atom: &Atom| atom.var().is_some_and(|var| self.suspension(var) >= Cost::Stream);
        let mut tail_calls = |block: &Block| {
            let before = mentions;
            block.exits(&mut |exit| {
                // A sieve adds a filter at each step.
                let plain = matches!(&exit.tail, Tail::Call(function, arguments)
                    if members.contains(function) && !arguments.iter().any(is_stream));
                mentions -= usize::from(plain);
            });
            mentions < before
        };
        tail_calls(body);
        let mut rests = Set::default();
        body.walk(&mut |block| {
            for step in &block.steps {
                match step {
                    Step::Let(var, Rhs::Thunk(inner)) if tail_calls(inner) => {
                        _ = rests.insert(Atom::Var(*var))
                    }
                    _ => {}
                }
            }
        });
        let mut reads = evaluates(body, &rests);
        each_call(body, &mut |function, arguments| {
            let Atom::Global(name) = function else { return };
            let unread =
                [known::append(), known::unpack_append(), known::foldr()].contains(&name).then_some(1);
            reads |= arguments.iter().enumerate().any(|(at, it)| Some(at) != unread && rests.contains(it));
        });
        if mentions == 0 && !reads && (!rests.is_empty() || gives_list(body)) {
            Cost::Stream
        } else {
            Cost::Costly
        }
    }
}

/// Whether a block evaluates one of these suspensions, other than to select a field of it lazily.
fn evaluates(block: &Block, suspensions: &Set<Atom>) -> bool {
    let mut found = false;
    for step in &block.steps {
        match step {
            Step::Eval(_, atom) => found |= suspensions.contains(atom),
            Step::Let(_, rhs) if is_selector(rhs) => {}
            _ => step.blocks(&mut |inner| found |= evaluates(inner, suspensions)),
        }
    }
    block.tail.blocks(&mut |branch| found |= evaluates(branch, suspensions));
    found
}

/// Whether some path ends with a list's constructor, or with the unknown function that stands for one.
fn gives_list(block: &Block) -> bool {
    let mut found = false;
    block.exits(&mut |exit| {
        found |= match (exit.steps.last(), &exit.tail) {
            (Some(Step::Let(var, Rhs::Con(con, _))), Tail::Return(results)) => {
                *con == Con::cons() && *results == [Atom::Var(*var)]
            }
            (_, Tail::Return(results)) => *results == [Atom::Con(Con::nil())],
            (Some(Step::Let(rest, Rhs::Thunk(_))), Tail::Call(Atom::Var(_), arguments)) => {
                arguments.last() == Some(&Atom::Var(*rest))
            }
            _ => false,
        }
    });
    found
}

/// Whether a function of an element and the rest of a fold does nothing with the rest but pass it on.
fn is_lazy_step(lambda: &Lambda) -> bool {
    let [_, rest] = lambda.parameters[..] else { return false };
    let (rest, mut reads) = (Atom::Var(rest), false);
    lambda.body.walk(&mut |block| {
        reads |= block.steps.iter().any(|step| matches!(step, Step::Eval(_, atom) if *atom == rest));
    });
    each_call(&lambda.body, &mut |function, _| reads |= function == rest);
    !reads
}
