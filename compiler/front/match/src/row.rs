//! A row: what remains to be done before one clause, or one guarded value, is chosen.

use crate::visit::{self, Part};
use crate::{Body, Clause, ConstructorPattern, Guard, Guarded, Pattern};
use gic_base::known;
use gic_core::{Binder, Expr, Group, Type, TypeVar, Var};

/// A value that is matched: a variable, perhaps seen through newtypes.
#[derive(Clone)]
pub(crate) struct Subject {
    pub var: Var,
    pub cast: Option<Type>,
}

impl Subject {
    pub fn new(var: Var) -> Subject {
        Subject { var, cast: None }
    }
}

pub(crate) enum Step {
    Match(Subject, Pattern),
    Force(Subject),
    Guard(Guard),
}

pub(crate) enum Outcome {
    Body(Body),
    Value(Expr),
}

pub(crate) struct Row {
    /// A stack: the next step is the last.
    pub steps: Vec<Step>,
    /// What the steps so far have bound. It is written out before the row's next expression.
    pub bindings: Vec<Group>,
    pub outcome: Outcome,
}

impl Row {
    pub fn value(value: Expr) -> Row {
        Row { steps: Vec::new(), bindings: Vec::new(), outcome: Outcome::Value(value) }
    }

    pub fn clause(subjects: &[Subject], clause: Clause) -> Row {
        let steps = subjects.iter().cloned().zip(clause.patterns).rev();
        let steps = steps.map(|(subject, pattern)| Step::Match(subject, pattern)).collect();
        Row { steps, bindings: Vec::new(), outcome: Outcome::Body(clause.body) }
    }

    pub fn guarded(guarded: Guarded) -> Row {
        Row {
            steps: guarded.guards.into_iter().rev().map(Step::Guard).collect(),
            ..Row::value(guarded.value)
        }
    }

    /// Gives the variables of `old` the names in `new`, in all that remains of the row.
    pub fn rename_existentials(&mut self, old: &[TypeVar], new: &[TypeVar]) {
        let renaming: Vec<_> = old.iter().copied().zip(new.iter().copied().map(Type::Var)).collect();
        let mut rename = |ty: &mut Type| *ty = ty.substitute(&renaming);
        let visitor: &mut visit::Visitor = &mut |part| match part {
            Part::Variable(Binder { ty, .. }) | Part::Type(ty) => rename(ty),
            Part::Expr(expr) => expr.each_type(&mut rename),
        };
        for step in &mut self.steps {
            match step {
                Step::Match(_, pattern) => visit::pattern(pattern, visitor),
                Step::Guard(guard) => visit::guard(guard, visitor),
                // Subjects are older than the existentials, or else have no cast yet.
                Step::Force(_) => {}
            }
        }
        match &mut self.outcome {
            Outcome::Body(body) => visit::body(body, visitor),
            Outcome::Value(value) => visitor(Part::Expr(value)),
        }
    }
}

impl ConstructorPattern {
    /// The pattern of a field, where the dictionaries do not count.
    pub(crate) fn field(&self, position: usize) -> Option<&Pattern> {
        let in_order = self.fields.get(position).filter(|(at, _)| *at == position);
        in_order.or_else(|| self.fields.iter().find(|(at, _)| *at == position)).map(|(_, pattern)| pattern)
    }
}

impl Pattern {
    pub(crate) fn true_() -> Pattern {
        Pattern::constructor(known::bool(), 1, Vec::new(), Vec::new())
    }

    /// The variable that names the whole value, if there is one.
    pub(crate) fn whole(&self) -> Option<&Binder> {
        match self {
            Pattern::Var(binder) => Some(binder),
            Pattern::Bang(inner) => inner.whole(),
            Pattern::All(patterns) => patterns.first()?.whole(),
            _ => None,
        }
    }

    /// Writes the first cell of a list, a string or an `Integer` as a constructor.
    pub(crate) fn unfold(self) -> Pattern {
        let list = |index, element, fields| Pattern::constructor(known::list(), index, vec![element], fields);
        match self {
            Pattern::List(ty, elements) if elements.is_empty() => list(0, ty, Vec::new()),
            Pattern::List(ty, mut elements) => {
                list(1, ty.clone(), vec![elements.remove(0), Pattern::List(ty, elements)])
            }
            Pattern::String(text) if text.is_empty() => list(0, Type::char(), Vec::new()),
            Pattern::String(mut text) => {
                list(1, Type::char(), vec![Pattern::Char(text.remove(0)), Pattern::String(text)])
            }
            Pattern::Integer(n) => {
                Pattern::constructor(known::integer(), 0, Vec::new(), vec![Pattern::Int(n)])
            }
            other => other,
        }
    }
}
