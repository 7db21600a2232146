//! The closure dispatchers. `applyN` switches over the closures that take exactly N more arguments,
//! whose tags are consecutive, so each closure appears in one dispatcher. Applying a closure to too
//! few arguments makes a partial application, which is one more closure: it holds the other.

use super::Dispatch;
use super::reach::Reached;
use crate::builder::Builder;
use crate::object::{self, Kind, Layout, from_value};
use crate::support::Support;
use crate::{Binary, Constant, Expr, Instruction, Label, Limit, Odds, Type};
use gic_base::{Map, Name};

use std::collections::BTreeSet;

/// The runtime applies the program to the token, and a handler to an exception and the token.
const ALWAYS_APPLIED: [usize; 2] = [1, 2];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Closure {
    /// How many more arguments it takes.
    pub arity: usize,
    /// Nothing for a partial application.
    pub function: Option<Name>,
    /// How many arguments it holds.
    pub held: usize,
}

pub(super) struct Closures {
    /// A closure's position is its tag.
    pub all: Vec<Closure>,
    /// The numbers of arguments to which any closure may be applied.
    applied: BTreeSet<usize>,
}

pub(super) fn partial_layout(held: usize) -> Layout {
    Layout { pointers: held + 1, numbers: 0 }
}

impl Closure {
    /// Calls its code. The function's parameters are the closure and the arguments.
    pub fn enter(self, code: &mut Builder, reached: &Reached) {
        let parameters = code.parameters();
        let (closure, arguments) = (&parameters[0], &parameters[1..]);
        code.push(match self.function {
            Some(function) => Instruction::TailCall(
                function.into(),
                object::applied(closure, &reached.functions[&function].slots, arguments),
            ),
            None => {
                let slot =
                    |at| closure.clone().load(Type::Pointer, from_value(partial_layout(self.held).slot(at)));
                let all = (0..=self.held).map(slot).chain(arguments.iter().cloned()).collect();
                Instruction::TailCall(Support::Apply(self.held + self.arity).into(), all)
            }
        });
    }
}

impl Closures {
    /// Gives the closures their tags, and records their headers.
    pub fn number(reached: &Reached, numbers: &mut Map<Constant, u32>) -> Closures {
        let mut all = BTreeSet::new();
        for constant in &reached.constants {
            let (name, held) = match *constant {
                Constant::Closure(name) => (name, 0),
                Constant::ClosureHeader(name, held) => (name, held as usize),
                _ => continue,
            };
            all.insert(Closure {
                arity: reached.functions[&name].slots.len() - held,
                function: Some(name),
                held,
            });
        }
        let count = |support: &Support| if let Support::Apply(count) = support { Some(*count) } else { None };
        let mut applied: BTreeSet<usize> =
            reached.support.iter().filter_map(count).chain(ALWAYS_APPLIED).collect();
        loop {
            let before = (all.len(), applied.len());
            let arities: BTreeSet<usize> = all.iter().map(|closure| closure.arity).collect();
            for (count, &arity) in
                applied.clone().into_iter().flat_map(|count| arities.iter().map(move |it| (count, it)))
            {
                all.extend((count < arity).then(|| Closure {
                    arity: arity - count,
                    function: None,
                    held: count,
                }));
                applied.extend(count.checked_sub(arity).filter(|&rest| rest > 0));
            }
            if before == (all.len(), applied.len()) {
                break;
            }
        }
        for (tag, closure) in (0..).zip(&all) {
            if let Some(name) = closure.function {
                let header = Layout::holding(&reached.functions[&name].slots[..closure.held])
                    .header(Kind::Function, tag);
                numbers.insert(Constant::ClosureHeader(name, closure.held as u32), header);
            }
        }
        Closures { all: all.into_iter().collect(), applied }
    }

    fn first_with(&self, arity: usize) -> usize {
        self.all.partition_point(|closure| closure.arity < arity)
    }

    /// The body of `Support::Apply`. Its parameters are the closure and the arguments.
    pub fn apply(&self, code: &mut Builder, count: usize, reached: &Reached, dispatch: Dispatch) {
        let parameters = code.parameters();
        let closure = parameters[0].clone();
        let open = self.applied.contains(&count);
        if open {
            code.when(closure.clone().with(Binary::And, 3).negated(), Odds::Even, |code| {
                code.push(Instruction::TailCall(Support::ApplySuspended(count).into(), parameters.clone()));
            });
        }
        let first = self.first_with(count);
        let exact = &self.all[first..self.first_with(count + 1)];
        let index = object::tag_of(closure).with(Binary::Subtract, first as u32);
        if dispatch == Dispatch::Pointers && !exact.is_empty() {
            let index = Expr::from(code.set(Type::Word, index));
            let table = (first..first + exact.len()).map(|tag| Support::Enter(tag, count).into()).collect();
            code.when(index.clone().with(Binary::Less, exact.len() as u32), Odds::Even, |code| {
                code.push(Instruction::TailCallIndirect(table, [parameters.clone(), vec![index]].concat()));
            });
        } else {
            let labels: Vec<Label> = (0..exact.len() + usize::from(open)).map(|_| code.label()).collect();
            code.push(Instruction::Switch(index, labels.clone()));
            for (case, &label) in exact.iter().zip(&labels) {
                code.place(label);
                case.enter(code, reached);
            }
            labels.get(exact.len()).into_iter().for_each(|&label| code.place(label));
        }
        code.push(if open {
            Instruction::TailCall(Support::ApplyInexact(count).into(), parameters)
        } else {
            Instruction::Unreachable
        });
    }

    /// The body of `Support::ApplyInexact`.
    pub fn apply_inexact(&self, code: &mut Builder, count: usize) {
        let parameters = code.parameters();
        let tag = Expr::from(code.set(Type::Word, object::tag_of(parameters[0].clone())));
        let arities: BTreeSet<usize> = self.all.iter().map(|closure| closure.arity).collect();
        for &arity in arities.range(..count) {
            code.when(
                tag.clone().with(Binary::Less, self.first_with(arity + 1) as u32),
                Odds::Even,
                |code| {
                    code.push(Instruction::TailCall(
                        Support::ApplyTwice(arity, count - arity).into(),
                        parameters.clone(),
                    ));
                },
            );
        }
        let (header, chosen) = (code.function.local(Type::Word), code.label());
        for &arity in arities.range(count + 1..) {
            let partial = Closure { arity: arity - count, function: None, held: count };
            let partial = self.all.partition_point(|closure| *closure < partial) as u32;
            code.push(Instruction::Set(
                header,
                Expr::word(partial_layout(count).header(Kind::Function, partial)),
            ));
            code.push(Instruction::GotoIf(
                tag.clone().with(Binary::Less, self.first_with(arity + 1) as u32),
                Odds::Even,
                chosen,
            ));
        }
        code.push(Instruction::Unreachable);
        if arities.range(count + 1..).next().is_some() {
            code.place(chosen);
            let result = code.function.local(Type::Pointer);
            code.push(Instruction::Allocate(vec![code.object(result, header.into(), parameters, true)]));
            code.push(Instruction::Return(vec![result.into()]));
            code.function.body.insert(0, Instruction::Check(Limit::HeapAndStack, Vec::new()));
        }
    }
}

/// The body of `Support::ApplySuspended`.
pub(super) fn apply_suspended(code: &mut Builder, count: usize) {
    let mut parameters = code.parameters();
    code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    // The collector may have replaced the suspension with its value while the check was unwound.
    parameters[0] = code.force(parameters[0].clone(), None).into();
    code.push(Instruction::TailCall(Support::Apply(count).into(), parameters));
}

/// The body of `Support::ApplyTwice`.
pub(super) fn apply_twice(code: &mut Builder, first: usize, others: usize) {
    let (mut parameters, result) = (code.parameters(), code.function.local(Type::Pointer));
    let rest = std::iter::once(result.into()).chain(parameters.split_off(first + 1)).collect();
    code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    code.call(vec![result], Support::Apply(first).into(), parameters);
    code.push(Instruction::TailCall(Support::Apply(others).into(), rest));
}
