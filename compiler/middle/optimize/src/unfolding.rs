//! A function's code as its callers may copy it, and the judgement of where that pays.

use gic_base::Table;
use gic_erased::{Atom, Block, Lambda, Mark, Rhs, Step, Tail, Var};
use serde::{Deserialize, Serialize};

/// About the size of a call with its checks. Anything this small is always inlined.
pub(crate) const TINY: u32 = 10;
/// Inlined when something is known about an argument or about the use of the result.
const SMALL: u32 = 26;
const LOOP: u32 = 16;
/// What it is worth to turn an unknown call into a known one, outside a loop and inside one.
const KNOWN_CALL: u32 = 45;
const KNOWN_CALL_IN_LOOP: u32 = 320;
/// What it is worth when the caller takes apart or applies the result at once.
const KNOWN_RESULT: u32 = 20;
/// Sizes are not counted past this.
pub(crate) const HUGE: u32 = 500;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Policy {
    ByBenefit,
    Always,
    /// It has one call in the program, so inlining it copies nothing.
    Once,
    /// A copy of a recursive function, which pays only for a known function argument.
    ForFunctions,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Unfolding {
    pub lambda: Lambda,
    pub size: u32,
    pub policy: Policy,
    /// For each parameter, what is saved if the argument is a known constructor, or a known function.
    savings: Vec<(u32, u32)>,
    returns_value: bool,
    /// A copy of a loop pays only if it then calls known functions.
    pub loops: bool,
}

/// What a call site knows about an argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Argument {
    Unknown,
    /// It is evaluated, or is a suspension that only this call uses.
    Promising,
    Constructor,
    Function,
}

pub(crate) fn size(block: &Block) -> u32 {
    let mut total = 0;
    add_size(block, &mut total);
    total
}

fn add_size(block: &Block, total: &mut u32) {
    for step in &block.steps {
        *total += match step {
            Step::Let(_, Rhs::Con(_, fields)) => 1 + fields.len() as u32 / 2,
            Step::Let(..) | Step::Eval(..) => 2,
            Step::Rec(group) => LOOP + 2 * group.len() as u32,
            Step::Call(_, _, arguments) => 3 + arguments.len() as u32 / 2,
            Step::Join(join) if join.recursive => LOOP,
            Step::Primitive(..) | Step::Unpack(..) | Step::Join(_) => 1,
            Step::Fence(_) => 0,
        };
        if *total > HUGE {
            return;
        }
        step.blocks(&mut |inner| add_size(inner, total));
    }
    *total += match &block.tail {
        Tail::Return(_) | Tail::Unreachable => 0,
        Tail::Eval(_) | Tail::Jump(..) | Tail::Raise(_) => 1,
        Tail::Call(_, arguments) => 1 + arguments.len() as u32 / 2,
        Tail::Case(case) => case.branches.len() as u32,
    };
    if *total <= HUGE {
        block.tail.blocks(&mut |inner| add_size(inner, total));
    }
}

/// Whether a block can only end by throwing.
pub(crate) fn hopeless(block: &Block) -> bool {
    matches!(block.tail, Tail::Raise(_) | Tail::Unreachable)
}

pub(crate) fn is_loop(step: &Step) -> bool {
    matches!(step, Step::Rec(_)) || matches!(step, Step::Join(join) if join.recursive)
}

struct Survey {
    /// The parameter that each variable is, or is computed from.
    origins: Table<Var, usize>,
    savings: Vec<(u32, u32)>,
    loops: bool,
}

impl Survey {
    fn origin(&self, atom: Atom) -> Option<usize> {
        self.origins.get(&atom.var()?).copied()
    }

    fn derive(&mut self, vars: &[Var], from: Atom, saving: u32) {
        if let Some(origin) = self.origin(from) {
            self.origins.extend(vars.iter().map(|&var| (var, origin)));
            self.savings[origin].0 += saving;
        }
    }

    fn call(&mut self, function: Atom, looping: bool) {
        if let Some(origin) = self.origin(function) {
            let saving = &mut self.savings[origin].1;
            *saving = (*saving).max(if looping { KNOWN_CALL_IN_LOOP } else { KNOWN_CALL });
        }
    }

    fn block(&mut self, block: &Block, looping: bool) {
        for step in &block.steps {
            match step {
                Step::Eval(var, atom) => self.derive(&[*var], *atom, 2),
                Step::Unpack(_, fields, atom) => self.derive(fields, *atom, 2),
                Step::Primitive(Some(var), _, operands)
                    if operands.iter().filter_map(|it| it.var()).count() == 1 =>
                {
                    operands.iter().for_each(|&operand| self.derive(&[*var], operand, 1));
                }
                Step::Call(_, function, _) => self.call(*function, looping),
                _ => {}
            }
            let looping = looping || is_loop(step);
            self.loops |= looping;
            step.blocks(&mut |inner| self.block(inner, looping));
        }
        match &block.tail {
            Tail::Call(function, _) => self.call(*function, looping),
            Tail::Case(case) if self.origin(case.scrutinee).is_some() => {
                let sizes = case.branches.iter().map(|branch| 1 + size(&branch.body));
                self.derive(&[], case.scrutinee, sizes.clone().sum::<u32>() - sizes.max().unwrap_or(0));
            }
            _ => {}
        }
        block.tail.blocks(&mut |inner| self.block(inner, looping));
    }
}

impl Unfolding {
    /// Nothing if no call would inline it, or if it is larger than `limit` and left to judgement.
    pub fn new(lambda: &Lambda, policy: Policy, limit: u32) -> Option<Unfolding> {
        let size = size(&lambda.body);
        let forced = matches!(policy, Policy::Always | Policy::Once);
        if !forced && size > limit {
            return None;
        }
        let origins = lambda.parameters.iter().copied().zip(0..).collect();
        let mut survey = Survey { origins, savings: vec![(0, 0); lambda.parameters.len()], loops: false };
        survey.block(&lambda.body, false);
        for (parameter, saving) in lambda.parameters.iter().zip(&mut survey.savings) {
            saving.0 =
                if parameter.mark == Mark::Dictionary { KNOWN_CALL_IN_LOOP } else { saving.0.min(2 * SMALL) };
        }
        let mut returns_value = false;
        lambda.body.exits(&mut |exit| returns_value |= matches!(exit.tail, Tail::Return(_)));
        let functions: u32 = survey.savings.iter().map(|saving| saving.1).sum();
        let most: u32 = survey.savings.iter().map(|saving| saving.0.max(saving.1)).sum();
        let useful = forced
            || size <= SMALL + KNOWN_RESULT + most && (policy != Policy::ForFunctions || functions > 0);
        useful.then(|| Unfolding {
            lambda: lambda.clone(),
            size,
            policy,
            savings: survey.savings,
            returns_value,
            loops: survey.loops,
        })
    }

    /// `inspected` tells whether the caller takes apart or applies the result.
    pub fn pays(&self, arguments: &[Argument], inspected: bool) -> bool {
        let saved = |wanted: Argument| -> u32 {
            let savings = self.savings.iter().zip(arguments).filter(|(_, argument)| **argument == wanted);
            savings.map(|(saving, _)| if wanted == Argument::Function { saving.1 } else { saving.0 }).sum()
        };
        // Only a dictionary saves as much as this.
        let resolves_calls =
            || saved(Argument::Function) > 0 || saved(Argument::Constructor) >= KNOWN_CALL_IN_LOOP;
        match self.policy {
            Policy::Always | Policy::Once => true,
            Policy::ForFunctions => self.size <= saved(Argument::Function),
            Policy::ByBenefit if self.size <= TINY => true,
            Policy::ByBenefit if self.loops && !resolves_calls() => false,
            Policy::ByBenefit => {
                let result = if inspected && self.returns_value { KNOWN_RESULT } else { 0 };
                let promising = inspected || arguments.iter().any(|argument| *argument != Argument::Unknown);
                promising
                    && self.size <= SMALL + result + saved(Argument::Function) + saved(Argument::Constructor)
            }
        }
    }
}
