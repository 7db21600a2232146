//! Patterns. A constructor that hides types, stores dictionaries or refines its arguments opens a
//! scope, which stays open for the caller to leave at the end of the clause.
//!
//! Core is written from right to left, so that a scope's dictionaries are all known when it is reached.

use super::subsumption::Conversion;
use super::{Usage, var};
use crate::checker::{Checker, Later, Term, later};
use crate::interface::Constructor;
use crate::report::count;
use crate::scope::{ScopeId, ScopeKind};
use crate::solve::Reason;
use crate::types::{Substitution, Type};
use gic_base::{Diagnostic, Span, known};
use gic_core::{self as core, Expr, Parameter, TypeVar};
use gic_match::{ConstructorPattern, Pattern, View};
use gic_syntax::ast::{self, Ident, PatternKind};
use std::sync::Arc;

impl Checker<'_> {
    pub(super) fn patterns(&mut self, patterns: &[ast::Pattern], types: &[Type]) -> Later<Vec<Pattern>> {
        let patterns: Vec<_> = patterns
            .iter()
            .zip(types.iter().cycle())
            .map(|(pattern, ty)| self.pattern(pattern, ty))
            .collect();
        later(move |checker| checker.run_backward(patterns))
    }

    pub(super) fn run_backward<T>(&mut self, pieces: Vec<Later<T>>) -> Vec<T> {
        let mut written: Vec<T> = pieces.into_iter().rev().map(|piece| piece(self)).collect();
        written.reverse();
        written
    }

    pub(super) fn pattern(&mut self, pattern: &ast::Pattern, ty: &Type) -> Later<Pattern> {
        let span = pattern.span;
        match &pattern.kind {
            PatternKind::Wildcard => later(|_| Pattern::Wildcard),
            PatternKind::Variable(name) => self.variable_pattern(*name, ty),
            PatternKind::As(name, inner) => {
                let parts = vec![self.variable_pattern(*name, ty), self.pattern(inner, ty)];
                later(move |checker| Pattern::All(checker.run_backward(parts)))
            }
            PatternKind::Bang(inner) => {
                let inner = self.pattern(inner, ty);
                later(move |checker| Pattern::Bang(Box::new(inner(checker))))
            }
            PatternKind::Lazy(inner) => self.lazy_pattern(inner, ty),
            PatternKind::Annotated { pattern, ty: written, binds } => {
                for local in binds {
                    let ty = self.fresh_type();
                    self.type_variables.insert(local.id, ty);
                }
                let signature = self.signature(written);
                let conversion = self.pattern_subsumes(span, ty, &signature);
                let inner = self.pattern(pattern, &signature);
                converted(conversion, signature, inner)
            }
            PatternKind::View(function, inner) if matches!(self.metas.resolve(ty), Type::Forall(_)) => {
                let (term, function_type) = self.infer(function);
                let (parameter, result) = self.expect_function(function.span, &function_type);
                let conversion = self.subsume(span, ty, &parameter);
                converted(conversion, parameter, self.view_pattern(term, result, inner))
            }
            _ if matches!(self.metas.resolve(ty), Type::Forall(_)) => {
                let instance = self.fresh_hole();
                let conversion = self.subsume(span, ty, &instance);
                let inner = self.pattern(pattern, &instance);
                converted(conversion, instance, inner)
            }
            PatternKind::Literal(literal) => self.literal_pattern(span, literal, ty),
            PatternKind::Constructor(name, arguments) => {
                let Some(constructor) = self.pattern_constructor(*name) else {
                    return later(|_| Pattern::Wildcard);
                };
                if arguments.len() != constructor.fields.len() && !self.report_missing_parentheses(arguments)
                {
                    self.error(arity_error(span, *name, &constructor, arguments.len()));
                }
                self.constructor_pattern(span, constructor, arguments.iter().enumerate().collect(), ty)
            }
            PatternKind::Record(name, fields) => {
                let Some(constructor) = self.pattern_constructor(*name) else {
                    return later(|_| Pattern::Wildcard);
                };
                let position = |field: Ident| constructor.position(field.as_global()).unwrap_or(usize::MAX);
                let fields = fields.iter().map(|field| (position(field.field), &field.value)).collect();
                self.constructor_pattern(span, constructor, fields, ty)
            }
            PatternKind::Tuple(components) => {
                let name = known::tuple(components.len());
                let types = self.expect_named(span, Reason::Pattern, ty, name, components.len());
                let components = self.patterns(components, &types);
                later(move |checker| {
                    Pattern::constructor(name, 0, checker.core_types(&types), components(checker))
                })
            }
            PatternKind::List(elements) => {
                let element = self.expect_list(span, Reason::Pattern, ty);
                let elements = self.patterns(elements, std::slice::from_ref(&element));
                later(move |checker| Pattern::List(checker.core_type(&element), elements(checker)))
            }
            PatternKind::View(function, inner) => {
                let result = self.fresh_type();
                let function = self.check(function, &Type::function(ty.clone(), result.clone()));
                self.view_pattern(function, result, inner)
            }
            PatternKind::Unresolved(_) => unreachable!("the module is resolved"),
        }
    }

    fn view_pattern(&mut self, function: Term, result: Type, inner: &ast::Pattern) -> Later<Pattern> {
        let inner = self.pattern(inner, &result);
        later(move |checker| {
            let pattern = inner(checker);
            Pattern::View(Box::new(View {
                function: function(checker),
                ty: checker.core_type(&result),
                pattern,
            }))
        })
    }

    /// Reports the `Just x` of `f Just x`, among patterns that stand side by side. Gives whether it did.
    pub(super) fn report_missing_parentheses(&mut self, patterns: &[ast::Pattern]) -> bool {
        let error = patterns.iter().enumerate().find_map(|(position, pattern)| {
            let name = pattern.bare_constructor()?;
            let constructor = self.environment.constructor(name.as_global())?;
            let last = patterns[position + 1..].get(constructor.fields.len().checked_sub(1)?)?;
            let hint = format!(
                "put it in parentheses with its fields: `({})`",
                self.source_text(name.span.to(last.span))
            );
            Some(arity_error(name.span, name, &constructor, 0).hint(hint))
        });
        error.map(|error| self.error(error)).is_some()
    }

    fn pattern_constructor(&mut self, name: Ident) -> Option<Arc<Constructor>> {
        let constructor = self.environment.constructor(name.as_global());
        if constructor.is_none() {
            self.constructor_function(name);
        }
        constructor
    }

    /// Lets a value of one type be matched by a pattern of another.
    fn pattern_subsumes(&mut self, span: Span, value: &Type, pattern: &Type) -> Conversion {
        let monotypes = !self.zonk(value).has_forall() && !self.zonk(pattern).has_forall();
        if monotypes || self.metas.is_hole(value) {
            self.unify_for(self.origin(span, Reason::Pattern), value, pattern);
            return Conversion::Identity;
        }
        self.subsume(span, value, pattern)
    }

    fn variable_pattern(&mut self, name: Ident, ty: &Type) -> Later<Pattern> {
        self.metas.close_hole(ty);
        let (conversion, ty) = match self.variables.pattern_bound.remove(&name.target) {
            // With no signature, it is as polymorphic as the field that it names.
            Some(declared) if self.metas.is_hole(&declared) => {
                self.unify_for(self.origin(name.span, Reason::Pattern), ty, &declared);
                (Conversion::Identity, declared)
            }
            Some(declared) => (self.pattern_subsumes(name.span, ty, &declared), declared),
            None => {
                self.variables.bind(name.target, ty.clone(), false, Usage::Plain);
                (Conversion::Identity, ty.clone())
            }
        };
        converted(
            conversion,
            ty.clone(),
            later(move |checker| {
                let var = checker.output.renamed.remove(&name.target).unwrap_or_else(|| var(name.as_local()));
                Pattern::Var(checker.binder(var, &ty))
            }),
        )
    }

    fn lazy_pattern(&mut self, inner: &ast::Pattern, ty: &Type) -> Later<Pattern> {
        let (outer, span) = (self.scopes.current, inner.span);
        let pattern = self.pattern(inner, ty);
        if self.scopes.current != outer {
            let title = "a lazy pattern cannot match an existential or GADT constructor";
            self.error(Diagnostic::error("escaping-type", span, title).hint("remove the `~`, or use `case`"));
        }
        later(move |checker| {
            Pattern::Lazy(Box::new(pattern(checker)), Box::new(checker.lazy_failure(span, span)))
        })
    }

    /// What a lazily matched variable is when the match fails. Its type is `forall a. a`.
    pub(super) fn lazy_failure(&mut self, place: Span, pattern: Span) -> Expr {
        let variable: TypeVar = self.scopes.unscoped_skolem("a".into());
        let message = format!("Non-exhaustive patterns in {}", self.source_text(pattern));
        let failure = self.failure(known::match_error(), place, &message, core::Type::Var(variable));
        Expr::lambda([Parameter::Type(variable)], failure)
    }

    /// Each field's pattern comes with its position. One that is out of range has been reported.
    fn constructor_pattern(
        &mut self,
        span: Span,
        constructor: Arc<Constructor>,
        fields: Vec<(usize, &ast::Pattern)>,
        ty: &Type,
    ) -> Later<Pattern> {
        let arguments =
            self.expect_named(span, Reason::Pattern, ty, constructor.data, constructor.result.len());
        let universal = |(position, ty): (usize, &Type)| Some((constructor.universal(position)?, ty.clone()));
        let mut types: Substitution = arguments.iter().enumerate().filter_map(universal).collect();
        let scope = (!constructor.is_plain())
            .then(|| self.open_constructor(span, &constructor, &arguments, &mut types));
        let (mut positions, mut patterns) = (Vec::new(), Vec::new());
        for (position, pattern) in fields {
            let ty = match constructor.fields.get(position) {
                Some(field) => field.ty.substitute(&types),
                None => self.fresh_type(),
            };
            positions.push(position);
            patterns.push(self.pattern(pattern, &ty));
        }
        later(move |checker| {
            let mut patterns = checker.run_backward(patterns);
            if constructor.newtype {
                let field = checker.core_type(&constructor.fields[0].ty.substitute(&types));
                return Pattern::Newtype(
                    constructor.name,
                    field,
                    Box::new(patterns.pop().unwrap_or(Pattern::Wildcard)),
                );
            }
            let pattern = Pattern::Constructor(Box::new(ConstructorPattern {
                data: constructor.data,
                index: constructor.index,
                arguments: checker.core_types(&arguments),
                existentials: scope.map(|scope| checker.scopes[scope].skolems.clone()).unwrap_or_default(),
                dictionaries: scope.map(|scope| checker.dictionary_parameters(scope)).unwrap_or_default(),
                evidence: scope.map(|scope| checker.take_dictionaries(scope)).unwrap_or_default(),
                fields: positions.into_iter().zip(patterns).collect(),
            }));
            match scope {
                Some(scope) => {
                    checker.with_equalities(pattern, scope, &Type::named(constructor.data, arguments))
                }
                None => pattern,
            }
        })
    }

    /// Goes on to match the equalities that are among a constructor's stored dictionaries.
    fn with_equalities(&mut self, mut pattern: Pattern, scope: ScopeId, ty: &Type) -> Pattern {
        for given in self.equality_dictionaries(scope) {
            let subject = self.fresh_binder("value", self.core_type(ty));
            let function = Expr::lambda([Parameter::Value(subject)], self.evidence(given));
            let equality = self.core_type(&self.dictionary(given).predicate);
            let sides = equality.split_application().1.into_iter().cloned().collect();
            let proof = Pattern::constructor(known::equality(), 0, sides, Vec::new());
            pattern = Pattern::All(vec![
                pattern,
                Pattern::View(Box::new(View { function, ty: equality, pattern: proof })),
            ]);
        }
        pattern
    }

    /// Assumes what matching a constructor teaches, and adds its existentials to `types`.
    fn open_constructor(
        &mut self,
        span: Span,
        constructor: &Constructor,
        arguments: &[Type],
        types: &mut Substitution,
    ) -> ScopeId {
        let scope = self.scopes.open(span, ScopeKind::Pattern);
        types.extend(self.assume_variables(&constructor.existentials()));
        for (position, argument) in arguments.iter().enumerate() {
            if constructor.universal(position).is_none() {
                self.assume_equality(argument, &constructor.result[position].substitute(types));
            }
        }
        for (left, right) in &constructor.equations {
            self.assume_equality(&left.substitute(types), &right.substitute(types));
        }
        for predicate in &constructor.context {
            self.assume_dictionary(predicate.substitute(types));
        }
        scope
    }

    /// Whether matching can fail, which in a `do` block calls for `MonadFail`.
    pub(super) fn can_fail(&self, pattern: &ast::Pattern) -> bool {
        let has_others =
            |name: &Ident| self.environment.constructor(name.as_global()).is_some_and(|found| !found.only);
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Lazy(_) => false,
            PatternKind::Literal(_) | PatternKind::List(_) | PatternKind::Unresolved(_) => true,
            PatternKind::Constructor(name, fields) => {
                has_others(name) || fields.iter().any(|field| self.can_fail(field))
            }
            PatternKind::Record(name, fields) => {
                has_others(name) || fields.iter().any(|field| self.can_fail(&field.value))
            }
            PatternKind::Tuple(components) => components.iter().any(|component| self.can_fail(component)),
            PatternKind::As(_, inner)
            | PatternKind::Bang(inner)
            | PatternKind::View(_, inner)
            | PatternKind::Annotated { pattern: inner, .. } => self.can_fail(inner),
        }
    }
}

fn arity_error(span: Span, name: Ident, constructor: &Constructor, given: usize) -> Diagnostic {
    let fields = count(constructor.fields.len(), "field");
    let title = format!("the constructor `{name}` has {fields}, but this pattern gives it {given}");
    Diagnostic::error("pattern-arity", span, title)
}

/// Matches a value after converting it to type `ty`.
fn converted(conversion: Conversion, ty: Type, pattern: Later<Pattern>) -> Later<Pattern> {
    let Conversion::Through(var, source, body) = conversion else { return pattern };
    later(move |checker| {
        let pattern = pattern(checker);
        let function = Expr::lambda([Parameter::Value(checker.binder(var, &source))], body(checker));
        Pattern::View(Box::new(View { function, ty: checker.core_type(&ty), pattern }))
    })
}
