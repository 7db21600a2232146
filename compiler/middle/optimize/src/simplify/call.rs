//! Simplifies calls: resolves methods, specializes on dictionaries, and decides what to inline.

use super::{Frame, Known, Next, Output, Simplifier};
use crate::info::{Function, Overloading, Phase};
use crate::unfolding::{Argument, HUGE, Policy, TINY, Unfolding, size};
use crate::{loops, occurrence};
use gic_erased::{Atom, Block, Lambda, Rep, Rhs, Step, Tail, Usage, Var, atoms};

/// Tiny functions and those marked `INLINE` are inlined until the fuel is this far overdrawn.
const OVERDRAFT: i64 = 20 * HUGE as i64;

impl Simplifier<'_, '_> {
    pub(super) fn call(&mut self, function: Atom, mut arguments: Vec<Atom>, output: &mut Output) -> Next {
        let written = function;
        let function = self.resolve(function);
        if let Some(body) = self.enter(function) {
            output.stack.push(Frame::Apply(arguments));
            return Next::Run(body);
        }
        while let Some(Frame::Apply(more)) = output.stack.pop_if(|frame| matches!(frame, Frame::Apply(_))) {
            arguments.extend(more);
        }
        let saturated =
            |rhs: &mut Box<Rhs>| matches!(&**rhs, Rhs::Lambda(it) if it.parameters.len() <= arguments.len());
        if let Some(Rhs::Lambda(lambda)) =
            function.var().and_then(|var| self.slot(var).waiting.take_if(saturated)).map(|it| *it)
        {
            return self.beta(lambda, arguments, output);
        }
        let function = self.operand(function, &mut output.steps);
        let Some(Known::Function(known)) = self.known(function) else {
            return self.residual(function, arguments, output);
        };
        if let Some(next) = self.overloaded(function, &known, &mut arguments, output) {
            return next;
        }
        if arguments.len() < known.arity() {
            return self.partial(function, &known, arguments, output);
        }
        let place = self.inlinings.around(arguments.iter().copied().chain([written]));
        if known.unfolding.is_some() && written != function && self.inlinings.is_endless(function, place) {
            self.world.stop_inlining(function);
        } else if let Some(unfolding) = self.chosen(&known, &arguments, output) {
            self.fuel -= i64::from(unfolding.size + 1);
            let first = self.supply.0;
            let mut lambda = unfolding.lambda.copy(&mut self.supply);
            self.inlinings.record(function, first..self.supply.0, place);
            if function.var().is_some() {
                occurrence::analyse_lambda(&mut lambda, &mut self.supply);
            }
            return self.beta(lambda, arguments, output);
        }
        if known.diverges {
            arguments.truncate(known.arity());
            let (results, arguments) =
                (self.supply.several(&known.signature.results), self.operands(arguments, &mut output.steps));
            output.steps.push(Step::Call(results, function, arguments));
            return Next::Done(Tail::Unreachable);
        }
        if known.signature.is_worker() && arguments.len() > known.arity() {
            output.stack.push(Frame::Apply(arguments.split_off(known.arity())));
        }
        self.residual(function, arguments, output)
    }

    fn residual(&mut self, function: Atom, arguments: Vec<Atom>, output: &mut Output) -> Next {
        let arguments = self.operands(arguments, &mut output.steps);
        if let (Atom::Global(name), Phase::Early) = (function, self.world.phase)
            && let Some(value) = super::evaluate::call(self.world, name, &arguments)
        {
            self.changed = true;
            return Next::Return(vec![value]);
        }
        let Some(results) = self.results(output) else { return Next::Done(Tail::Call(function, arguments)) };
        let values = atoms(&results);
        output.steps.push(Step::Call(results, function, arguments));
        Next::Return(values)
    }

    fn beta(&mut self, lambda: Lambda, mut arguments: Vec<Atom>, output: &mut Output) -> Next {
        self.changed = true;
        if arguments.len() > lambda.parameters.len() {
            output.stack.push(Frame::Apply(arguments.split_off(lambda.parameters.len())));
        }
        self.bind_all(&lambda.parameters, &arguments, &mut output.steps);
        Next::Run(lambda.body.into())
    }

    /// A partial application becomes a lambda, which is a value that can be inlined in turn.
    fn partial(
        &mut self,
        function: Atom,
        known: &Function,
        arguments: Vec<Atom>,
        output: &mut Output,
    ) -> Next {
        let mut arguments = self.operands(arguments, &mut output.steps);
        let mut parameters = self.supply.several(&known.signature.parameters[arguments.len()..]);
        if let Some(unfolding) = &known.unfolding {
            let originals = &unfolding.lambda.parameters[arguments.len()..];
            parameters
                .iter_mut()
                .zip(originals)
                .for_each(|(var, original)| (var.mark, var.name) = (original.mark, original.name));
        }
        parameters.iter_mut().for_each(|parameter| parameter.usage = Usage::Once);
        let preamble =
            known.preambles.iter().rfind(|it| it.parameters.len() <= arguments.len() && self.fuel > 0);
        let preamble =
            preamble.map(|it| (it.copy(&mut self.supply), arguments[..it.parameters.len()].to_vec()));
        arguments.extend(loops::forwarded(&parameters));
        let var: Var = self.supply.fresh(Rep::Value);
        self.slot(var).waiting =
            Some(Box::new(Rhs::Lambda(Lambda::new(parameters, Tail::Call(function, arguments).into()))));
        self.changed = true;
        let Some((preamble, given)) = preamble else { return Next::Return(vec![Atom::Var(var)]) };
        self.fuel -= i64::from(size(&preamble.body) + 1);
        let ignored = Var { usage: Usage::Dead, ..self.supply.fresh(Rep::Value) };
        output.stack.push(Frame::Bind(vec![ignored], Block::from(Tail::Return(vec![Atom::Var(var)])).into()));
        self.beta(preamble, given, output)
    }

    /// Picks a method out of a known dictionary, or calls a copy of the function for such dictionaries.
    fn overloaded(
        &mut self,
        function: Atom,
        known: &Function,
        arguments: &mut Vec<Atom>,
        output: &mut Output,
    ) -> Option<Next> {
        let target = match (known.overloading.as_ref()?, function) {
            (Overloading::Selector(field), _) => {
                arguments[0] = self.operand(arguments[0], &mut output.steps);
                let Known::Con(_, fields) = self.known(arguments[0])? else { return None };
                let method = *fields.get(*field)?;
                arguments.remove(0);
                method
            }
            (Overloading::Generic(positions, generic), Atom::Global(_)) => {
                let mut dictionaries = Vec::new();
                for &at in positions {
                    let Some(argument) = arguments.get_mut(at) else { break };
                    *argument = self.operand(*argument, &mut output.steps);
                    dictionaries.extend(if let Atom::Global(name) = *argument {
                        Some((at, name))
                    } else {
                        None
                    });
                }
                let special = self.world.specialize(generic, &dictionaries)?;
                dictionaries.iter().rev().for_each(|&(at, _)| _ = arguments.remove(at));
                Atom::Global(special)
            }
            _ => return None,
        };
        self.changed = true;
        Some(if arguments.is_empty() {
            Next::Eval(target)
        } else {
            Next::Call(target, std::mem::take(arguments))
        })
    }

    fn chosen<'f>(
        &mut self,
        known: &'f Function,
        arguments: &[Atom],
        output: &Output,
    ) -> Option<&'f Unfolding> {
        // It is cheaper to wait for a copy with known dictionaries than to inline overloaded code.
        if self.world.phase == Phase::Early && (known.overloading.is_some() || known.fusion.is_some()) {
            return None;
        }
        let worthwhile = |unfolding: &&Unfolding| {
            let forced = unfolding.policy == Policy::Always || unfolding.size <= TINY;
            let affordable =
                unfolding.policy == Policy::Once || self.fuel > if forced { -OVERDRAFT } else { 0 };
            let inspected = arguments.len() > known.arity() || self.inspects(output);
            affordable
                && unfolding
                    .pays(&arguments.iter().map(|&it| self.argument(it)).collect::<Vec<_>>(), inspected)
        };
        known.unfolding.as_ref().filter(worthwhile).or(known.wrapper.as_ref())
    }

    /// Whether the result at hand is taken apart at once.
    fn inspects(&self, output: &Output) -> bool {
        match output.stack.last() {
            Some(Frame::Bind(vars, rest)) => {
                let subject = match (rest.steps.as_slice().first(), &rest.tail) {
                    (Some(Step::Unpack(_, _, atom) | Step::Eval(_, atom)), _) => *atom,
                    (None, Tail::Case(case)) => case.scrutinee,
                    _ => return false,
                };
                subject.var().is_some_and(|var| vars.contains(&var))
            }
            Some(Frame::Jump(label)) => self.inspected_parameter(*label).is_some(),
            _ => false,
        }
    }

    pub(super) fn argument(&mut self, atom: Atom) -> Argument {
        let atom = self.resolve(atom);
        let callee = match self.waiting(atom) {
            Some(Rhs::Lambda(_) | Rhs::Closure(..)) => return Argument::Function,
            Some(Rhs::Con(..)) => return Argument::Constructor,
            Some(Rhs::Thunk(body)) => match &body.tail {
                Tail::Call(function, arguments) => Some((*function, arguments.len())),
                _ => return Argument::Promising,
            },
            None => None,
        };
        if let Some((function, count)) = callee {
            let function = self.resolve(function);
            let partial =
                matches!(self.known(function), Some(Known::Function(known)) if known.arity() > count);
            return if partial { Argument::Function } else { Argument::Promising };
        }
        match (self.known(atom), atom) {
            (Some(Known::Con(..)), _) | (_, Atom::Int(_) | Atom::Float(_) | Atom::Double(_)) => {
                Argument::Constructor
            }
            (Some(Known::Function(_)), _) => Argument::Function,
            _ if atom != Atom::Void && self.is_value(atom) => Argument::Promising,
            _ => Argument::Unknown,
        }
    }
}
