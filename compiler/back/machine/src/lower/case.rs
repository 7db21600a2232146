//! Lowers a case. Constructors without fields are told apart by the value itself, and the others
//! by the header, which is read only if the type has several of them.

use super::code::{Lowering, Part};
use crate::object;
use crate::{Binary, Expr, Instruction, Label, Odds, Unary};
use gic_erased::{Con, Pattern, Storage};
use gic_intensional::lar::Block;

impl<'a> Lowering<'a> {
    pub(super) fn case(&mut self, value: Expr, branches: &'a [(Pattern, Block)]) {
        let (labels, allocated) = (self.tests(value, branches), self.allocated);
        for last in [false, true] {
            for ((_, body), &label) in
                branches.iter().zip(&labels).filter(|((_, body), _)| body.is_hopeless() == last)
            {
                self.part(Part::Branch(label, allocated, body));
            }
        }
    }

    /// Jumps to one of the labels that it gives, which are those of the branches.
    pub(super) fn tests(&mut self, value: Expr, branches: &[(Pattern, Block)]) -> Vec<Label> {
        let labels: Vec<Label> = branches.iter().map(|_| self.code.label()).collect();
        let start = self.code.function.body.len();
        let default =
            matches!(branches.last(), Some((Pattern::Default, _))).then(|| labels[labels.len() - 1]);
        let cases = |wanted: fn(Con) -> bool| {
            let key = |(&(pattern, _), &label): (&(Pattern, Block), &Label)| match pattern {
                Pattern::Con(con) if wanted(con) => Some((i64::from(con.tag), label)),
                Pattern::Int(key) => Some((key, label)),
                _ => None,
            };
            branches.iter().zip(&labels).filter_map(key).collect::<Vec<_>>()
        };
        match branches[0].0 {
            Pattern::Con(con) => {
                let nullary =
                    Choice::new(cases(|con| con.storage == Storage::Nullary), con.nullary_siblings, default);
                let others =
                    Choice::new(cases(|con| con.storage != Storage::Nullary), con.other_siblings, default);
                let small = cases(|con| con.storage == Storage::Small).first().map(|case| case.1).or(default);
                match (nullary, others, small.filter(|_| con.small_sibling)) {
                    (Some(nullary), Some(others), _) => {
                        let objects =
                            if others.cases.is_empty() { others.default } else { self.code.label() };
                        self.code.push(Instruction::GotoIf(
                            object::is_immediate(value.clone()).negated(),
                            Odds::Even,
                            objects,
                        ));
                        self.choose_immediate(value.clone(), nullary);
                        if !others.cases.is_empty() {
                            self.code.place(objects);
                            self.choose(object::position_of(value).unary(Unary::ToWord), others);
                        }
                    }
                    (Some(nullary), None, _) => self.choose_immediate(value, nullary),
                    (None, Some(others), small) => {
                        let immediate = |label| {
                            Instruction::GotoIf(object::is_immediate(value.clone()), Odds::Even, label)
                        };
                        self.code.function.body.extend(small.map(immediate));
                        self.choose(object::position_of(value).unary(Unary::ToWord), others);
                    }
                    (None, None, _) => self.code.push(Instruction::Unreachable),
                }
            }
            _ => {
                let choice = Choice::new(cases(|_| false), u32::MAX, default);
                choice.into_iter().for_each(|choice| self.choose(value.clone(), choice));
            }
        }
        let rare = |label: Label| {
            labels.iter().position(|&it| it == label).is_some_and(|at| branches[at].1.is_hopeless())
        };
        if branches.len() <= 4 {
            mark_rare(&mut self.code.function.body[start..], rare);
        }
        labels
    }

    fn choose(&mut self, value: Expr, choice: Choice) {
        self.code.switch(value, &choice.cases, choice.default);
    }

    fn choose_immediate(&mut self, value: Expr, mut choice: Choice) {
        if choice.cases.len() > 2 {
            return self.choose(value.with(Binary::ShiftRight, 1), choice);
        }
        choice.cases.iter_mut().for_each(|case| case.0 = case.0 << 1 | 1);
        self.choose(value, choice);
    }
}

/// Marks the jumps to branches that throw, and turns round a last test whose other outcome is one.
fn mark_rare(tests: &mut [Instruction], rare: impl Fn(Label) -> bool) {
    if let [.., Instruction::GotoIf(condition, _, taken), Instruction::Goto(otherwise)] = tests
        && rare(*otherwise)
    {
        *condition = condition.clone().negated();
        std::mem::swap(taken, otherwise);
    }
    for test in tests {
        if let Instruction::GotoIf(_, odds, label) = test
            && rare(*label)
        {
            *odds = Odds::Rare;
        }
    }
}

struct Choice {
    cases: Vec<(i64, Label)>,
    default: Label,
}

impl Choice {
    /// A choice among `possible` keys, or nothing if none of them can arrive.
    fn new(mut cases: Vec<(i64, Label)>, possible: u32, default: Option<Label>) -> Option<Choice> {
        cases.sort_by_key(|case| case.0);
        cases.dedup_by_key(|case| case.0);
        let default = match default {
            Some(label) if cases.len() < possible as usize => label,
            _ => cases.pop()?.1,
        };
        Some(Choice { cases, default })
    }
}
