//! `do` blocks and list comprehensions.
//!
//! ```text
//! do { x <- a; b; c }       a >>= \x -> b >> c
//! [e | x <- xs, p]          build (\cons nil -> foldr (\x rest -> if p then cons e rest else rest) nil xs)
//! ```

use super::chain::Link;
use super::clauses::Site;
use crate::checker::{Checker, Later, Term, later};
use crate::solve::{DictionaryId, Reason};
use crate::types::Type;
use gic_base::{Span, known};
use gic_core::{self as core, Expr, Group, Parameter};
use gic_match::{Body, Clause, Pattern};
use gic_syntax::ast::{self, Statement};

enum Step {
    /// An action with the type of its result, or a condition.
    Plain(Term, Type),
    Bind(Bind),
    /// Adjacent `let` statements.
    Let(Vec<Later<Vec<Group>>>),
}

struct Bind {
    span: Span,
    pattern: Later<Pattern>,
    ty: Type,
    source: Term,
    /// `MonadFail`, if the pattern can fail.
    fail: Option<DictionaryId>,
    /// Whether the pattern brings types, dictionaries or equalities into scope.
    opens_scope: bool,
}

impl Checker<'_> {
    fn let_step(&mut self, bindings: &ast::Bindings, steps: &mut Vec<Step>) {
        let groups = self.local_bindings(bindings);
        match steps.last_mut() {
            Some(Step::Let(earlier)) => earlier.push(groups),
            _ => steps.push(Step::Let(vec![groups])),
        }
    }

    fn write_lets(&mut self, lets: Vec<Later<Vec<Group>>>, body: Expr) -> Expr {
        Expr::let_in(self.run_all(lets).into_iter().flatten().collect(), body)
    }

    pub(super) fn do_block(&mut self, statements: &[Statement], last: &ast::Expr, expected: &Type) -> Term {
        let (outer, mut steps) = (self.scopes.current, Vec::new());
        // GHC blames the first action for what is wrong with the monad.
        let first = statements.iter().find_map(|statement| match statement {
            Statement::Bind(pattern, source) => Some(pattern.span.to(source.span)),
            Statement::Expr(action) => Some(action.span),
            Statement::Let(_) => None,
        });
        let (monad, result) = match (self.expose(expected), first) {
            (Type::App(pair), _) => (pair.0.clone(), pair.1.clone()),
            (_, first) => {
                let (monad, result) = (self.fresh_type(), self.fresh_type());
                if let Some(first) = first {
                    self.unify_for(
                        self.origin(first, Reason::Statement),
                        expected,
                        &Type::app(monad.clone(), result.clone()),
                    );
                }
                (monad, result)
            }
        };
        let block = if first.is_some() { Type::app(monad.clone(), result.clone()) } else { expected.clone() };
        let dictionary = first.map(|first| {
            self.want_class(known::monad_class(), &monad, first, Reason::Syntax("this `do` block"))
        });
        for statement in statements {
            let (pattern, source) = match statement {
                Statement::Let(bindings) => {
                    self.let_step(bindings, &mut steps);
                    continue;
                }
                Statement::Expr(action) => (None, action),
                Statement::Bind(pattern, source) => (Some(pattern), source),
            };
            let ty = self.fresh_type();
            let source = self.check(source, &Type::app(monad.clone(), ty.clone()));
            steps.push(match pattern {
                None => Step::Plain(source, ty),
                Some(pattern) => {
                    let reason = Reason::Syntax("this pattern, which can fail");
                    let fail = self
                        .can_fail(pattern)
                        .then(|| self.want_class(known::monad_fail_class(), &monad, pattern.span, reason));
                    let (span, before) = (pattern.span, self.scopes.current);
                    let pattern = self.pattern(pattern, &ty);
                    Step::Bind(Bind {
                        span,
                        pattern,
                        ty,
                        source,
                        fail,
                        opens_scope: self.scopes.current != before,
                    })
                }
            });
        }
        let last = self.check(last, &block);
        self.enter(outer);
        later(move |checker| checker.write_do(steps, last, (&monad, &result), dictionary))
    }

    fn write_do(
        &mut self,
        steps: Vec<Step>,
        last: Term,
        (monad, result): (&Type, &Type),
        dictionary: Option<DictionaryId>,
    ) -> Expr {
        let (monad, result) = (self.core_type(monad), self.core_type(result));
        let block = core::Type::app(monad.clone(), result.clone());
        let dictionary = dictionary.map(|id| self.evidence(id));
        let operator = |name, ty: core::Type| {
            Expr::Global(name)
                .apply_types([monad.clone()])
                .apply_values(dictionary.clone())
                .apply_types([ty, result.clone()])
        };
        let last = last(self);
        let mut write = |step| match step {
            Step::Plain(action, ty) => {
                Link::Then(operator(known::then(), self.core_type(&ty)).apply_values([action(self)]))
            }
            Step::Let(lets) => Link::Let(self.run_all(lets).into_iter().flatten().collect()),
            Step::Bind(Bind { span, pattern, ty, source, fail, opens_scope }) => {
                let (pattern, ty) = (pattern(self), self.core_type(&ty));
                let failure = match fail {
                    Some(fail) => {
                        let message =
                            format!("Pattern match failure in do expression at {}", self.location(span));
                        let fail = self.method_call(known::fail(), monad.clone(), fail);
                        fail.apply_types([result.clone()]).apply_values([Expr::string(&message)])
                    }
                    None => self.match_failure(span, Site::Lambda, block.clone()),
                };
                let bind = operator(known::bind(), ty.clone()).apply_values([source(self)]);
                Link::Bind { bind, pattern, ty, failure, opens_scope }
            }
        };
        let links = steps.into_iter().rev().map(&mut write).collect();
        self.join_links(links, last, &block)
    }

    pub(super) fn comprehension(
        &mut self,
        span: Span,
        element: &ast::Expr,
        statements: &[Statement],
        expected: &Type,
    ) -> Term {
        let (outer, mut steps) = (self.scopes.current, Vec::new());
        let element_type = self.expect_list(span, Reason::Expression, expected);
        for statement in statements {
            match statement {
                Statement::Let(bindings) => self.let_step(bindings, &mut steps),
                Statement::Expr(condition) => {
                    steps.push(Step::Plain(self.check_condition(condition), Type::Con(known::bool())))
                }
                Statement::Bind(pattern, source) => {
                    let ty = self.fresh_type();
                    let source = self.check(source, &Type::list(ty.clone()));
                    steps.push(Step::Bind(Bind {
                        span: pattern.span,
                        pattern: self.pattern(pattern, &ty),
                        ty,
                        source,
                        fail: None,
                        opens_scope: false,
                    }));
                }
            }
        }
        let element = self.check(element, &element_type);
        self.enter(outer);
        later(move |checker| checker.write_comprehension(steps, element, &element_type))
    }

    fn write_comprehension(&mut self, steps: Vec<Step>, element: Term, element_type: &Type) -> Expr {
        let (element_type, built) =
            (self.core_type(element_type), self.scopes.unscoped_skolem("list".into()));
        let list = core::Type::Var(built);
        let cons = self
            .fresh_binder("cons", core::Type::functions([element_type.clone(), list.clone()], list.clone()));
        let nil = self.fresh_binder("nil", list.clone());
        // What follows the elements of each generator that is open.
        let generators = steps.iter().filter(|step| matches!(step, Step::Bind(_)));
        let mut rests: Vec<_> = generators.map(|_| self.fresh_binder("rest", list.clone())).collect();
        let tail = |rests: &[core::Binder]| Expr::Var(rests.last().unwrap_or(&nil).var);
        let mut body = Expr::Var(cons.var).apply_values([element(self), tail(&rests)]);
        for step in steps.into_iter().rev() {
            body = match step {
                Step::Plain(condition, _) => {
                    Expr::if_then_else(condition(self), list.clone(), body, tail(&rests))
                }
                Step::Let(lets) => self.write_lets(lets, body),
                Step::Bind(Bind { span, pattern, ty, source, .. }) => {
                    let (ty, skip) = (self.core_type(&ty), tail(&rests));
                    let (item, body) = match pattern(self) {
                        Pattern::Var(item) => (item, body),
                        pattern => {
                            let item = self.fresh_binder("item", ty.clone());
                            let clause = Clause { span, patterns: vec![pattern], body: Body::plain(body) };
                            (
                                item.clone(),
                                self.matcher().clauses(vec![item], vec![clause], list.clone(), skip),
                            )
                        }
                    };
                    let step =
                        Expr::lambda([item].into_iter().chain(rests.pop()).map(Parameter::Value), body);
                    Expr::Global(known::foldr()).apply_types([ty, list.clone()]).apply_values([
                        step,
                        tail(&rests),
                        source(self),
                    ])
                }
            };
        }
        let producer =
            Expr::lambda([Parameter::Type(built), Parameter::Value(cons), Parameter::Value(nil)], body);
        Expr::Global(known::build()).apply_types([element_type]).apply_values([producer])
    }
}
