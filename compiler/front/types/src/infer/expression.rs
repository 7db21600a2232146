//! The forms of expression.

use super::application::Operand;
use super::clauses::{Arm, Site};
use crate::checker::{Checker, Term, later};
use crate::scope::ScopeKind;
use crate::solve::Reason;
use crate::types::Type;
use gic_base::{Name, Span, known};
use gic_core::{Binding, Expr, Group, Parameter};
use gic_syntax::ast::{self, ExprKind};

impl Checker<'_> {
    /// The type has no `forall` at its top.
    pub fn infer(&mut self, expr: &ast::Expr) -> (Term, Type) {
        let ty = self.fresh_hole();
        let term = self.check(expr, &ty);
        self.metas.close_hole(&ty);
        (term, ty)
    }

    pub fn check(&mut self, expr: &ast::Expr, expected: &Type) -> Term {
        let span = expr.span;
        if let Type::Forall(_) = self.metas.resolve(expected) {
            return self.skolemized(span, ScopeKind::Expectation, expected, &[], &mut |checker, ty| {
                checker.check(expr, ty)
            });
        }
        match &expr.kind {
            ExprKind::Variable(_)
            | ExprKind::Constructor(_)
            | ExprKind::Apply(..)
            | ExprKind::Annotated(..) => self.application(expr, expected),
            ExprKind::Literal(literal) => self.literal(span, literal, false, expected),
            ExprKind::Negate(operand) => match &operand.kind {
                ExprKind::Literal(literal @ (ast::Literal::Integer(_) | ast::Literal::Fraction(_))) => {
                    self.literal(span, literal, true, expected)
                }
                _ => self.call_known(
                    span,
                    known::negate(),
                    "this negation",
                    &[Operand::Value(operand)],
                    expected,
                ),
            },
            ExprKind::RightSection(operator, operand) => {
                self.right_section(span, operator, operand, expected)
            }
            ExprKind::Lambda(patterns, body) => self.function_arms(
                span,
                Site::Lambda,
                patterns.len(),
                &[Arm::plain(span, patterns, body)],
                expected,
            ),
            ExprKind::LambdaCase(clauses) => {
                self.function_arms(span, Site::Case, 1, &Arm::all(clauses), expected)
            }
            ExprKind::Let(bindings, body) => {
                let (groups, body) = (self.local_bindings(bindings), self.check(body, expected));
                later(move |checker| Expr::let_in(groups(checker), body(checker)))
            }
            ExprKind::If(condition, yes, no) => self.conditional(condition, yes, no, expected),
            ExprKind::MultiIf(alternatives) => {
                self.function_arms(span, Site::MultiIf, 0, &[Arm::guarded(span, alternatives)], expected)
            }
            ExprKind::Case(scrutinee, clauses) => self.case(span, scrutinee, clauses, expected),
            ExprKind::Do(statements, last) => self.do_block(statements, last, expected),
            ExprKind::Tuple(components) => {
                self.tuple(span, &components.iter().map(Some).collect::<Vec<_>>(), expected)
            }
            ExprKind::TupleSection(components) => {
                self.tuple(span, &components.iter().map(Option::as_ref).collect::<Vec<_>>(), expected)
            }
            ExprKind::List(elements) => self.list(span, elements, expected),
            ExprKind::Range { from, then, to } => {
                self.range(span, from, then.as_deref(), to.as_deref(), expected)
            }
            ExprKind::Comprehension(element, statements) => {
                self.comprehension(span, element, statements, expected)
            }
            ExprKind::Construct(constructor, fields) => {
                self.construction(span, *constructor, fields, expected)
            }
            ExprKind::Update(record, fields) => self.update(span, record, fields, expected),
            ExprKind::GetField(record, label) => self.get_field(span, record, *label, expected),
            ExprKind::Unresolved(_) => unreachable!("the module is resolved"),
        }
    }

    pub(super) fn check_condition(&mut self, condition: &ast::Expr) -> Term {
        self.check(condition, &Type::Con(known::bool()))
    }

    /// Requires a type to be a constructor applied to some arguments, and gives them.
    pub(super) fn expect_named(
        &mut self,
        span: Span,
        reason: Reason,
        ty: &Type,
        name: Name,
        arity: usize,
    ) -> Vec<Type> {
        match self.expose_named(ty) {
            Some((found, arguments)) if found == name && arguments.len() == arity => arguments,
            _ => {
                let arguments = self.fresh_types(arity);
                self.unify_for(self.origin(span, reason), ty, &Type::named(name, arguments.iter().cloned()));
                arguments
            }
        }
    }

    /// Requires a type to be a function's, and gives its parameter and its result.
    pub(super) fn expect_function(&mut self, span: Span, ty: &Type) -> (Type, Type) {
        self.expose_function(ty).unwrap_or_else(|| {
            let fresh = if self.metas.is_hole(ty) { Self::fresh_hole } else { Self::fresh_type };
            let (parameter, result) = (fresh(self), fresh(self));
            self.unify(span, ty, &Type::function(parameter.clone(), result.clone()));
            (parameter, result)
        })
    }

    fn conditional(
        &mut self,
        condition: &ast::Expr,
        yes: &ast::Expr,
        no: &ast::Expr,
        expected: &Type,
    ) -> Term {
        let condition = self.check_condition(condition);
        let (yes, no, ty) = (self.check(yes, expected), self.check(no, expected), expected.clone());
        later(move |checker| {
            Expr::if_then_else(condition(checker), checker.core_type(&ty), yes(checker), no(checker))
        })
    }

    /// Binds an operand of a section outside its lambda,
    /// so that the calls share it.
    fn share(&mut self, value: Expr, ty: &Type, groups: &mut Vec<Group>) -> Expr {
        if matches!(value, Expr::Var(_) | Expr::Global(_)) {
            return value;
        }
        let binder = self.fresh_binder("operand", self.core_type(ty));
        let var = binder.var;
        groups.push(Group::Lazy(Binding::new(binder, value)));
        Expr::Var(var)
    }

    fn right_section(
        &mut self,
        span: Span,
        operator: &ast::Expr,
        operand: &ast::Expr,
        expected: &Type,
    ) -> Term {
        let (function, ty) = self.infer(operator);
        let mut split = |ty: &Type| {
            self.expose_function(ty).unwrap_or_else(|| {
                let (parameter, result) = (self.fresh_type(), self.fresh_type());
                self.unify(operator.span, &Type::function(parameter.clone(), result.clone()), ty);
                (parameter, result)
            })
        };
        let (left, rest) = split(&ty);
        let (right, result) = split(&rest);
        let operand = self.check(operand, &right);
        let conversion = self.subsume(span, &Type::function(left.clone(), result), expected);
        conversion.apply(later(move |checker| {
            let (operand, mut groups) = (operand(checker), Vec::new());
            let operand = checker.share(operand, &right, &mut groups);
            let parameter = checker.fresh_binder("left", checker.core_type(&left));
            let body = function(checker).apply_values([Expr::Var(parameter.var), operand]);
            Expr::let_in(groups, Expr::lambda([Parameter::Value(parameter)], body))
        }))
    }

    /// A tuple, or a function of its missing components.
    fn tuple(&mut self, span: Span, components: &[Option<&ast::Expr>], expected: &Type) -> Term {
        let (size, section) = (components.len(), components.iter().any(Option::is_none));
        let types = if section {
            let types = self.fresh_types(size);
            let missing = types.iter().zip(components).filter(|(_, component)| component.is_none());
            let ty = Type::functions(missing.map(|(ty, _)| ty.clone()), Type::tuple(types.clone()));
            self.unify(span, expected, &ty);
            types
        } else {
            self.expect_named(span, Reason::Expression, expected, known::tuple(size), size)
        };
        let check = |(component, ty): (&Option<&ast::Expr>, Type)| {
            (component.map(|value| self.check(value, &ty)), ty)
        };
        let components: Vec<(Option<Term>, Type)> = components.iter().zip(types).map(check).collect();
        later(move |checker| {
            let (mut groups, mut parameters, mut values) = (Vec::new(), Vec::new(), Vec::new());
            for (component, ty) in components {
                let value = match component.map(|term| term(checker)) {
                    Some(value) if section => checker.share(value, &ty, &mut groups),
                    Some(value) => value,
                    None => {
                        let parameter = checker.fresh_binder("component", checker.core_type(&ty));
                        let value = Expr::Var(parameter.var);
                        parameters.push(Parameter::Value(parameter));
                        value
                    }
                };
                values.push((value, checker.core_type(&ty)));
            }
            Expr::let_in(groups, Expr::lambda(parameters, Expr::tuple(values)))
        })
    }

    pub(super) fn expect_list(&mut self, span: Span, reason: Reason, ty: &Type) -> Type {
        self.expect_named(span, reason, ty, known::list(), 1).remove(0)
    }

    fn list(&mut self, span: Span, elements: &[ast::Expr], expected: &Type) -> Term {
        let ty = self.expect_list(span, Reason::Expression, expected);
        let elements: Vec<Term> = elements.iter().map(|element| self.check(element, &ty)).collect();
        later(move |checker| Expr::List(checker.core_type(&ty), checker.run_all(elements)))
    }

    fn range(
        &mut self,
        span: Span,
        from: &ast::Expr,
        then: Option<&ast::Expr>,
        to: Option<&ast::Expr>,
        expected: &Type,
    ) -> Term {
        let method = match (then, to) {
            (None, None) => known::enum_from(),
            (Some(_), None) => known::enum_from_then(),
            (None, Some(_)) => known::enum_from_to(),
            (Some(_), Some(_)) => known::enum_from_then_to(),
        };
        let operands: Vec<Operand> =
            [Some(from), then, to].into_iter().flatten().map(Operand::Value).collect();
        self.call_known(span, method, "this range", &operands, expected)
    }
}
