//! Random matches, compared with a direct reading of Haskell's rules. Values have undefined parts that
//! can be told apart, so the order of evaluation is compared too.

mod support;

use gic_base::{Span, Table};
use gic_core::{self as core, Binder, Expr, Label, Literal, Parameter, Type, Var};
use gic_match::{Clause, Guard, Guarded, Pattern, coverage};
use std::rc::Rc;
use support::*;

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Undefined(usize),
    Int(i64),
    Tree(usize, Rc<[Value]>),
}

const CONSTRUCTORS: [&str; 3] = ["Leaf", "Number", "Fork"];

struct Random {
    state: u64,
    /// The `Tree` variables of the clause so far.
    scope: Vec<Var>,
    next: u32,
}

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn variable(&mut self) -> Pattern {
        self.next += 1;
        let var = Var { name: "x".into(), id: self.next };
        self.scope.push(var);
        Pattern::Var(Binder { var, ty: tree() })
    }

    fn pattern(&mut self, depth: usize) -> Pattern {
        match self.below(if depth == 0 { 4 } else { 12 }) {
            0 | 1 => Pattern::Wildcard,
            2 => self.variable(),
            3 => tree_pattern(0, vec![]),
            4 => tree_pattern(1, vec![Pattern::Wildcard]),
            5 => tree_pattern(1, vec![Pattern::Int(self.below(2) as i64)]),
            6 => Pattern::Bang(Box::new(self.pattern(depth - 1))),
            7 => Pattern::All(vec![self.variable(), self.pattern(depth - 1)]),
            8 => {
                let variable = core::TypeVar { name: "a".into(), id: 0 };
                let undefined = Expr::Primitive(
                    core::primitive::Primitive::Raise,
                    Type::forall([variable], Type::Var(variable)),
                );
                Pattern::Lazy(Box::new(self.pattern(depth - 1)), Box::new(undefined))
            }
            _ => {
                let mut fork = tree_pattern(2, vec![self.pattern(depth - 1), self.pattern(depth - 1)]);
                if let (Pattern::Constructor(record), 0) = (&mut fork, self.below(4)) {
                    (record.fields[0].0, record.fields[1].0) = (1, 0);
                }
                fork
            }
        }
    }

    fn clause(&mut self, position: usize, guards: bool) -> Clause {
        self.scope.clear();
        let mut clause = clause(position, vec![self.pattern(2), self.pattern(2)]);
        if guards && !self.scope.is_empty() && self.below(2) == 0 {
            let bound = self.scope.len();
            let mut guarded = |offset: usize| {
                let index = self.below(bound);
                let subject = Expr::Var(self.scope[index]);
                let guards = vec![Guard::Pattern(self.pattern(1), subject, tree())];
                Guarded { span: Span::default(), guards, value: number((offset + position) as i64) }
            };
            clause.body.guarded = vec![guarded(100), guarded(200)];
        }
        clause
    }

    fn value(&mut self, depth: usize) -> Value {
        match self.below(if depth == 0 { 5 } else { 9 }) {
            0 => Value::Undefined(1 + self.below(1000)),
            1 => Value::Tree(1, [Value::Undefined(1 + self.below(1000))].into()),
            2 => Value::Tree(0, [].into()),
            3 | 4 => Value::Tree(1, [Value::Int(self.below(3) as i64)].into()),
            _ => Value::Tree(2, [self.value(depth - 1), self.value(depth - 1)].into()),
        }
    }
}

type Scope = Table<Var, Value>;

/// An error is the undefined value that was evaluated.
fn matches(pattern: &Pattern, value: &Value, scope: &mut Scope) -> Result<bool, usize> {
    let all = |pairs: Vec<(&Pattern, &Value)>, scope: &mut Scope| {
        pairs
            .into_iter()
            .try_fold(true, |so_far, (pattern, value)| Ok(so_far && matches(pattern, value, scope)?))
    };
    match (pattern, value) {
        (Pattern::Wildcard, _) => Ok(true),
        (Pattern::Var(binder), _) => {
            scope.insert(binder.var, value.clone());
            Ok(true)
        }
        (Pattern::All(patterns), _) => all(patterns.iter().map(|pattern| (pattern, value)).collect(), scope),
        (Pattern::Lazy(inner, _), _) => {
            match matches(inner, value, scope) {
                Ok(true) => {}
                outcome => undefine(inner, outcome.err().unwrap_or(0), scope),
            }
            Ok(true)
        }
        (_, Value::Undefined(which)) => Err(*which),
        (Pattern::Bang(inner), _) => matches(inner, value, scope),
        (Pattern::Int(n), _) => Ok(*value == Value::Int(*n)),
        (Pattern::Constructor(constructor), Value::Tree(index, fields)) if constructor.index == *index => {
            all(
                constructor.fields.iter().map(|(position, pattern)| (pattern, &fields[*position])).collect(),
                scope,
            )
        }
        _ => Ok(false),
    }
}

fn undefine(pattern: &Pattern, which: usize, scope: &mut Scope) {
    match pattern {
        Pattern::Var(binder) => drop(scope.insert(binder.var, Value::Undefined(which))),
        Pattern::All(patterns) => patterns.iter().for_each(|inner| undefine(inner, which, scope)),
        Pattern::Bang(inner) | Pattern::Lazy(inner, _) => undefine(inner, which, scope),
        Pattern::Constructor(constructor) => {
            constructor.fields.iter().for_each(|(_, inner)| undefine(inner, which, scope))
        }
        _ => {}
    }
}

fn by_the_rules(clauses: &[Clause], values: &[Value; 2]) -> Result<i64, usize> {
    for clause in clauses {
        let scope = &mut Scope::default();
        if !(matches(&clause.patterns[0], &values[0], scope)?
            && matches(&clause.patterns[1], &values[1], scope)?)
        {
            continue;
        }
        for guarded in &clause.body.guarded {
            if let [Guard::Pattern(pattern, Expr::Var(var), _)] = &guarded.guards[..]
                && !matches(pattern, &scope[var].clone(), scope)?
            {
                continue;
            }
            let Expr::Literal(Literal::Int(n)) = guarded.value else { panic!("values are numbers") };
            return Ok(n);
        }
    }
    Ok(-1)
}

/// Everything terminates, so bindings may be evaluated at once, with undefinedness as a value.
fn evaluate(expr: &Expr, scope: &mut Scope) -> Result<Value, Label> {
    Ok(match expr {
        Expr::Var(var) => scope[var].clone(),
        Expr::Literal(Literal::Int(n)) => Value::Int(*n),
        Expr::Constructor(_) => Value::Tree(0, [].into()),
        Expr::Apply(function, _) if matches!(**function, Expr::Primitive(..)) => Value::Undefined(0),
        Expr::Apply(_, arguments) => {
            let component = |argument: &core::Argument| match argument {
                core::Argument::Value(value) => evaluate(value, scope).ok(),
                core::Argument::Type(_) => None,
            };
            Value::Tree(0, arguments.iter().filter_map(component).collect())
        }
        Expr::Let(groups, body) => {
            for group in groups {
                let binding = &group.bindings()[0];
                let value = evaluate(&binding.value, scope)?;
                if let (core::Group::Strict(_), Value::Undefined(_)) = (group, &value) {
                    return Ok(value);
                }
                scope.insert(binding.binder.var, value);
            }
            return evaluate(body, scope);
        }
        Expr::Case(case) => {
            let value = evaluate(&case.scrutinee, scope)?;
            if let Value::Undefined(_) = value {
                return Ok(value);
            }
            for branch in &case.branches {
                match (&branch.pattern, &value) {
                    (core::Pattern::Int(n), Value::Int(m)) if n == m => {}
                    (core::Pattern::Constructor { name, fields, .. }, Value::Tree(index, values))
                        if name.text == CONSTRUCTORS[*index] || name.text.starts_with('(') =>
                    {
                        scope.extend(fields.iter().map(|field| field.var).zip(values.iter().cloned()));
                    }
                    _ => continue,
                }
                return evaluate(&branch.body, scope);
            }
            return evaluate(case.default.as_ref().expect("a case without a default is exhaustive"), scope);
        }
        Expr::Alternatives(label, alternatives) => {
            let mut outcomes = alternatives.iter().map(|alternative| evaluate(alternative, scope));
            return outcomes.find(|outcome| *outcome != Err(*label)).expect("the last one does not fail");
        }
        Expr::Fail(label) => return Err(*label),
        _ => panic!("a match does not produce {expr}"),
    })
}

#[test]
fn compiled_matches_follow_the_rules() {
    let library = library();
    let mut random = Random { state: 1, scope: Vec::new(), next: 0 };
    for round in 0..3000 {
        let clauses: Vec<Clause> = (0..1 + round % 7).map(|position| random.clause(position, true)).collect();
        let mut function = compile(&library, &[tree(), tree()], clauses.clone());
        let mut results = gic_base::Set::default();
        function.walk(&mut |expr| {
            if let Expr::Literal(Literal::Int(n)) = expr {
                assert!(results.insert(*n), "the right-hand side {n} is duplicated");
            }
        });
        let Expr::Lambda(parameters, body) = &function else { panic!("a function is a lambda") };
        let [Parameter::Value(first), Parameter::Value(second)] = &parameters[..] else {
            panic!("it takes two values")
        };
        for _ in 0..40 {
            let values = [random.value(2), random.value(2)];
            let expected = by_the_rules(&clauses, &values).map_or_else(Value::Undefined, Value::Int);
            let mut scope = [first.var, second.var].into_iter().zip(values.clone()).collect();
            assert_eq!(evaluate(body, &mut scope), Ok(expected), "{values:?}\n{function}");
        }
    }
}

/// Every value that patterns of this depth can tell apart.
fn all_values(depth: usize) -> Vec<Value> {
    let mut values = vec![Value::Tree(0, [].into())];
    values.extend((0..3).map(|n| Value::Tree(1, [Value::Int(n)].into())));
    let smaller = if depth == 0 { vec![values[0].clone()] } else { all_values(depth - 1) };
    let leaves = if depth == 1 { vec![smaller[0].clone(), smaller[1].clone()] } else { smaller };
    for left in &leaves {
        values.extend(leaves.iter().map(|right| Value::Tree(2, [left.clone(), right.clone()].into())));
    }
    values
}

#[test]
fn coverage_agrees_with_trying_every_value() {
    let (library, values) = (library(), all_values(2));
    let mut random = Random { state: 2, scope: Vec::new(), next: 0 };
    for round in 0..200 {
        let clauses: Vec<Clause> =
            (0..1 + round % 9).map(|position| random.clause(position, false)).collect();
        let mut chosen = gic_base::Set::default();
        for first in &values {
            chosen
                .extend(values.iter().map(|second| by_the_rules(&clauses, &[first.clone(), second.clone()])));
        }
        let coverage = coverage(&library, &[], &[tree(), tree()], &clauses);
        assert_eq!(coverage.missing.is_empty(), !chosen.contains(&Ok(-1)), "{clauses:#?}");
        let unused =
            clauses.iter().map(|clause| clause.span).filter(|span| !chosen.contains(&Ok(span.start.into())));
        assert_eq!(coverage.redundant, unused.collect::<Vec<_>>(), "{clauses:#?}");
    }
}
