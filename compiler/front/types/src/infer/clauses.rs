//! The clauses of functions, lambdas and `case`, with their guards. `gic-match` compiles them.

use crate::checker::{Checker, Later, Term, later, rejected};
use crate::scope::{ScopeId, ScopeKind};
use crate::types::Type;
use gic_base::{Span, Symbol, known};
use gic_core::{self as core, Binder, Expr, Parameter, Var};
use gic_match::{Body, Clause, Guard, Guarded, Pattern};
use gic_syntax::ast::{self, Statement};

/// What is being matched, for messages.
#[derive(Clone, Copy)]
pub enum Site {
    Function(Symbol),
    Lambda,
    Case,
    MultiIf,
    /// The guards of a pattern binding.
    Binding,
}

/// A clause, or something like one.
pub struct Arm<'e> {
    span: Span,
    patterns: &'e [ast::Pattern],
    bindings: Option<&'e ast::Bindings>,
    /// The guards and the value of each alternative.
    alternatives: Vec<(&'e [Statement], &'e ast::Expr)>,
}

impl<'e> Arm<'e> {
    pub fn plain(span: Span, patterns: &'e [ast::Pattern], body: &'e ast::Expr) -> Arm<'e> {
        Arm { span, patterns, bindings: None, alternatives: vec![(&[], body)] }
    }

    pub fn guarded(span: Span, alternatives: &'e [ast::Guarded]) -> Arm<'e> {
        let alternatives = alternatives.iter().map(|guarded| (&guarded.guards[..], &guarded.body)).collect();
        Arm { span, patterns: &[], bindings: None, alternatives }
    }

    pub fn new(span: Span, patterns: &'e [ast::Pattern], rhs: &'e ast::Rhs) -> Arm<'e> {
        Arm { patterns, bindings: Some(&rhs.bindings), ..Arm::guarded(span, &rhs.alternatives) }
    }

    pub fn all(clauses: &'e [ast::Clause]) -> Vec<Arm<'e>> {
        clauses.iter().map(|clause| Arm::new(clause.span, &clause.patterns, &clause.rhs)).collect()
    }
}

/// Checked clauses.
struct Match {
    span: Span,
    site: Site,
    scope: ScopeId,
    warn: bool,
    types: Vec<Type>,
    result: Type,
    clauses: Vec<Later<Clause>>,
}

/// The same, with final types.
struct Written {
    types: Vec<core::Type>,
    result: core::Type,
    clauses: Vec<Clause>,
}

/// The parameters and the body of a lone clause that tests nothing.
fn take_trivial(clauses: &mut Vec<Clause>) -> Option<(Vec<Binder>, Expr)> {
    let [Clause { patterns, body, .. }] = &clauses[..] else { return None };
    let unguarded = matches!(&body.guarded[..], [only] if only.guards.is_empty());
    if !unguarded || !patterns.iter().all(|pattern| matches!(pattern, Pattern::Var(_))) {
        return None;
    }
    let Clause { patterns, mut body, .. } = clauses.pop()?;
    let binders = patterns
        .into_iter()
        .filter_map(|pattern| if let Pattern::Var(binder) = pattern { Some(binder) } else { None });
    Some((binders.collect(), Expr::let_in(body.bindings, body.guarded.pop()?.value)))
}

impl Checker<'_> {
    /// The clauses of a named function or variable. The expected type has no `forall` at its top.
    pub fn function_clauses(&mut self, function: &ast::Function, expected: &Type) -> Term {
        let arity = function.clauses.first().map_or(0, |clause| clause.patterns.len());
        let site = Site::Function(function.name.text());
        self.function_arms(function.span, site, arity, &Arm::all(&function.clauses), expected)
    }

    pub(super) fn function_arms(
        &mut self,
        span: Span,
        site: Site,
        arity: usize,
        arms: &[Arm],
        expected: &Type,
    ) -> Term {
        if arms.iter().filter(|arm| self.report_missing_parentheses(arm.patterns)).count() > 0 {
            return rejected();
        }
        self.remaining_parameters((span, site, arity), arms, Vec::new(), expected)
    }

    /// `bound` has the parameters that come before a `forall` among the arrows. One that follows the last
    /// parameter is opened too, since a pattern may instantiate its argument at that variable.
    fn remaining_parameters(
        &mut self,
        (span, site, arity): (Span, Site, usize),
        arms: &[Arm],
        mut bound: Vec<(Var, Type)>,
        expected: &Type,
    ) -> Term {
        let (mut types, mut result) = (Vec::new(), expected.clone());
        while bound.len() + types.len() < arity && !matches!(self.metas.resolve(&result), Type::Forall(_)) {
            let (parameter, rest) =
                self.split_parameter((span, site, arity), bound.len() + types.len(), &result, expected);
            types.push(parameter);
            result = rest;
        }
        let quantified = matches!(self.metas.resolve(&result), Type::Forall(_));
        if !quantified && bound.is_empty() {
            let checked = self.arms(span, site, arms, types, &result);
            return later(move |checker| checker.write_function(checked));
        }
        let fresh: Vec<(Var, Type)> =
            types.into_iter().map(|ty| (self.fresh_variable("argument"), ty)).collect();
        bound.extend(fresh.iter().cloned());
        let body = if quantified {
            self.skolemized(span, ScopeKind::Expectation, &result, &[], &mut |checker, rest| {
                checker.remaining_parameters((span, site, arity), arms, bound.clone(), rest)
            })
        } else {
            let checked =
                self.arms(span, site, arms, bound.iter().map(|(_, ty)| ty.clone()).collect(), &result);
            later(move |checker| {
                let Written { result, clauses, .. } = checker.write_match(checked);
                let values = bound.iter().map(|(var, ty)| checker.binder(*var, ty)).collect();
                let failure = checker.match_failure(span, site, result.clone());
                checker.matcher().clauses(values, clauses, result, failure)
            })
        };
        later(move |checker| {
            let parameters: Vec<_> =
                fresh.iter().map(|(var, ty)| Parameter::Value(checker.binder(*var, ty))).collect();
            Expr::lambda(parameters, body(checker))
        })
    }

    fn split_parameter(
        &mut self,
        (span, site, arity): (Span, Site, usize),
        taken: usize,
        ty: &Type,
        whole: &Type,
    ) -> (Type, Type) {
        if let Site::Function(name) = site
            && self.scopes.rigid_level() == 0
            && self.expose_function(ty).is_none()
            && !matches!(self.expose_spine(ty).0, Type::Meta(_))
        {
            self.report_extra_parameters(span, name, whole, taken, arity);
            return (self.fresh_type(), self.fresh_type());
        }
        self.expect_function(span, ty)
    }

    pub(super) fn case(
        &mut self,
        span: Span,
        scrutinee: &ast::Expr,
        clauses: &[ast::Clause],
        expected: &Type,
    ) -> Term {
        let (scrutinee, ty) = self.infer(scrutinee);
        let checked = self.arms(span, Site::Case, &Arm::all(clauses), vec![ty], expected);
        later(move |checker| {
            let scrutinee = scrutinee(checker);
            let Written { mut types, result, clauses } = checker.write_match(checked);
            let failure = checker.match_failure(span, Site::Case, result.clone());
            checker.matcher().case(scrutinee, types.remove(0), clauses, result, failure)
        })
    }

    fn arms(&mut self, span: Span, site: Site, arms: &[Arm], types: Vec<Type>, result: &Type) -> Match {
        let clauses = arms.iter().map(|arm| self.arm(arm, &types, result)).collect();
        let warn = self.options.warnings && !self.derived;
        Match { span, site, scope: self.scopes.current, warn, types, result: result.clone(), clauses }
    }

    fn arm(&mut self, arm: &Arm, types: &[Type], result: &Type) -> Later<Clause> {
        let (outer, span) = (self.scopes.current, arm.span);
        let patterns = self.patterns(arm.patterns, types);
        let bindings = arm.bindings.map(|bindings| self.local_bindings(bindings));
        let guarded: Vec<_> =
            arm.alternatives.iter().map(|(guards, value)| self.guarded(guards, value, result)).collect();
        self.enter(outer);
        later(move |checker| {
            let guarded = checker.run_all(guarded);
            let bindings = bindings.map(|bindings| bindings(checker)).unwrap_or_default();
            Clause { span, patterns: patterns(checker), body: Body { bindings, guarded } }
        })
    }

    fn guarded(&mut self, guards: &[Statement], value: &ast::Expr, result: &Type) -> Later<Guarded> {
        let outer = self.scopes.current;
        let span = match guards.first() {
            Some(Statement::Bind(pattern, _)) => pattern.span.to(value.span),
            Some(Statement::Expr(condition)) => condition.span.to(value.span),
            _ => value.span,
        };
        let guards: Vec<Later<Guard>> = guards.iter().map(|guard| self.guard(guard)).collect();
        let value = self.check(value, result);
        self.enter(outer);
        later(move |checker| Guarded { span, value: value(checker), guards: checker.run_backward(guards) })
    }

    fn guard(&mut self, guard: &Statement) -> Later<Guard> {
        match guard {
            Statement::Expr(condition) => {
                let condition = self.check_condition(condition);
                later(move |checker| Guard::Boolean(condition(checker)))
            }
            Statement::Let(bindings) => {
                let groups = self.local_bindings(bindings);
                later(move |checker| Guard::Let(groups(checker)))
            }
            Statement::Bind(pattern, value) => {
                let (value, ty) = self.infer(value);
                let pattern = self.pattern(pattern, &ty);
                later(move |checker| Guard::Pattern(pattern(checker), value(checker), checker.core_type(&ty)))
            }
        }
    }

    fn write_match(&mut self, checked: Match) -> Written {
        let (types, clauses) = (self.core_types(&checked.types), self.run_all(checked.clauses));
        if checked.warn {
            let equalities = self.scopes.equalities(checked.scope);
            let equations: Vec<_> = equalities
                .iter()
                .map(|(left, right)| (self.core_type(left), self.core_type(right)))
                .collect();
            let what = match checked.site {
                Site::Function(name) => format!("`{name}`"),
                Site::Lambda => "this lambda".to_owned(),
                Site::Case => "this `case`".to_owned(),
                Site::MultiIf => "this `if`".to_owned(),
                Site::Binding => "this binding".to_owned(),
            };
            let coverage = gic_match::coverage(&self.environment, &equations, &types, &clauses);
            self.report.warnings.extend(coverage.warnings(checked.span, &what));
        }
        Written { types, result: self.core_type(&checked.result), clauses }
    }

    fn write_function(&mut self, checked: Match) -> Expr {
        let (span, site) = (checked.span, checked.site);
        let Written { types, result, mut clauses } = self.write_match(checked);
        if let Some((binders, body)) = take_trivial(&mut clauses) {
            return Expr::lambda(binders.into_iter().map(Parameter::Value), body);
        }
        let failure = self.match_failure(span, site, result.clone());
        self.matcher().function(types, clauses, result, failure)
    }

    /// A lambda of one pattern.
    pub(super) fn write_lambda(
        &mut self,
        pattern: Pattern,
        ty: core::Type,
        body: Expr,
        result: core::Type,
        failure: Expr,
    ) -> Expr {
        if let Pattern::Var(binder) = pattern {
            return Expr::lambda([Parameter::Value(binder)], body);
        }
        let clause = Clause { span: Span::default(), patterns: vec![pattern], body: Body::plain(body) };
        self.matcher().function(vec![ty], vec![clause], result, failure)
    }

    pub(super) fn match_failure(&self, span: Span, site: Site, ty: core::Type) -> Expr {
        let message = match site {
            Site::Function(name) => format!("Non-exhaustive patterns in function {name}"),
            Site::Lambda => "Non-exhaustive patterns in lambda".to_owned(),
            Site::Case => "Non-exhaustive patterns in case".to_owned(),
            Site::MultiIf => "Non-exhaustive guards in multi-way if".to_owned(),
            Site::Binding => "Non-exhaustive guards in pattern binding".to_owned(),
        };
        self.failure(known::match_error(), span, &message, ty)
    }
}
