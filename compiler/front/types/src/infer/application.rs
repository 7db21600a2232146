//! Applications, with variables and constructors as the case of no arguments.
//!
//! The head's type is taken apart for all the arguments first. Then the arguments are checked from left
//! to right, and last the result meets the expected type. That is GHC's order, and so decides alike
//! which place an error is blamed on.

use super::{Usage, reference};
use crate::checker::{Checker, Term, later, ready, rejected};
use crate::interface::Constructor;
use crate::report::Callee;
use crate::scope::ScopeKind;
use crate::signature::scoped_variables;
use crate::solve::{DictionaryId, Origin, Reason};
use crate::types::{Substitution, Type};
use gic_base::{Diagnostic, Name, Span, known};
use gic_core::{self as core, Expr, Parameter};
use gic_syntax::ast::{self, ExprKind, Ident, Target};
use std::sync::Arc;

/// What the source gives a function.
#[derive(Clone, Copy)]
pub enum Operand<'e> {
    Value(&'e ast::Expr),
    Type(&'e ast::Type),
    /// A field that a record construction leaves out.
    Missing(Name),
}

/// What Core gives a function.
pub enum Argument {
    Type(Type),
    Dictionary(DictionaryId),
    Value(Term),
}

pub enum Head {
    Term(Term),
    Constructor(Arc<Constructor>),
    /// A private function whose first arguments go if it is specialized.
    Overloaded(Target, usize),
}

/// A function, before its arguments.
pub struct Function {
    pub head: Head,
    pub ty: Type,
    pub origin: Origin,
}

/// The head and the operands of nested applications. `f $ x` counts as `f x`.
fn spine<'e>(expr: &'e ast::Expr, operands: &mut Vec<Operand<'e>>) -> &'e ast::Expr {
    let ExprKind::Apply(head, arguments) = &expr.kind else { return expr };
    let is_apply =
        matches!(head.kind, ExprKind::Variable(name) if name.target == Target::Global(known::apply()));
    let (head, arguments) = match &arguments[..] {
        [ast::Argument::Value(function), ast::Argument::Value(_), ..] if is_apply => {
            (function, &arguments[1..])
        }
        _ => (&**head, &arguments[..]),
    };
    let head = spine(head, operands);
    operands.extend(arguments.iter().map(|argument| match argument {
        ast::Argument::Value(value) => Operand::Value(value),
        ast::Argument::Type(ty) => Operand::Type(ty),
    }));
    head
}

impl Checker<'_> {
    pub(super) fn application(&mut self, expr: &ast::Expr, expected: &Type) -> Term {
        let mut operands = Vec::new();
        let head = spine(expr, &mut operands);
        let function = self.function_of(head);
        self.call(expr.span, function, &operands, expected)
    }

    fn function_of(&mut self, head: &ast::Expr) -> Function {
        let origin = self.origin(head.span, Reason::Syntax("this expression"));
        match &head.kind {
            ExprKind::Variable(name) => self.variable(*name),
            ExprKind::Constructor(name) => self.constructor_function(*name),
            ExprKind::Annotated(inner, written) => {
                let ty = self.signature(written);
                let scoped = scoped_variables(written);
                let term =
                    self.skolemized(written.span, ScopeKind::Signature, &ty, &scoped, &mut |checker, ty| {
                        checker.check(inner, ty)
                    });
                Function { head: Head::Term(term), ty, origin }
            }
            _ => {
                let (term, ty) = self.infer(head);
                Function { head: Head::Term(term), ty, origin }
            }
        }
    }

    pub(super) fn variable(&mut self, name: Ident) -> Function {
        let (target, origin) = (name.target, self.origin(name.span, Reason::Use(name.text())));
        let Some(variable) = self.variables.table.get(&target).cloned() else {
            let imported =
                if let Target::Global(name) = target { self.environment.value(name).cloned() } else { None };
            let ty = imported.unwrap_or_else(|| self.unusable(name));
            return Function { head: Head::Term(ready(reference(target))), ty, origin };
        };
        self.variables.oldest_open = self.variables.oldest_open.min(variable.stamp.unwrap_or(u32::MAX));
        let head = match variable.usage {
            Usage::Plain => Head::Term(later(move |_| reference(target))),
            Usage::Recursive(scope) => {
                // A variable that is used before its pattern is seen has no `forall`.
                self.metas.close_hole(&variable.ty);
                Head::Term(later(move |checker| checker.apply_to_scope(reference(target), scope)))
            }
            Usage::Overloaded(group) => Head::Overloaded(target, group),
        };
        Function { head, ty: variable.ty, origin }
    }

    /// Reports a name that has no type, and gives a stand-in.
    fn unusable(&mut self, name: Ident) -> Type {
        let error = match name.target {
            Target::Global(field) if self.environment.record(field).is_some() => Diagnostic::error(
                "escaping-type",
                name.span,
                format!("the field `{name}` cannot be used as a function"),
            )
            .label("its type mentions an existential type variable")
            .hint("match on the constructor instead"),
            target => Diagnostic::error(
                "missing-import",
                name.span,
                format!("this needs `{target:?}`, which is not imported"),
            )
            .hint("import `Prelude`"),
        };
        self.error(error);
        self.fresh_type()
    }

    pub(super) fn constructor_function(&mut self, name: Ident) -> Function {
        let origin = self.origin(name.span, Reason::Use(name.text()));
        match self.environment.constructor(name.as_global()) {
            Some(constructor) => {
                Function { ty: constructor.signature(), head: Head::Constructor(constructor), origin }
            }
            None => Function { head: Head::Term(rejected()), ty: self.unusable(name), origin },
        }
    }

    /// Applies a function of the library that some syntax stands for.
    pub(super) fn call_known(
        &mut self,
        span: Span,
        name: Name,
        syntax: &'static str,
        operands: &[Operand],
        expected: &Type,
    ) -> Term {
        let function = self.variable(Ident::global(span, name));
        self.call(
            span,
            Function { origin: self.origin(span, Reason::Syntax(syntax)), ..function },
            operands,
            expected,
        )
    }

    pub(super) fn call(
        &mut self,
        span: Span,
        function: Function,
        operands: &[Operand],
        expected: &Type,
    ) -> Term {
        let Function { head, ty: whole, origin } = function;
        let (mut ty, mut arguments, mut values) = (whole.clone(), Vec::new(), Vec::new());
        let mut failed = false;
        for &operand in operands {
            if let Operand::Type(written) = operand {
                ty = self.apply_type(&ty, written, origin, &mut arguments);
                continue;
            }
            ty = self.instantiate(&ty, origin, &mut arguments);
            let (parameter, result) = self.expose_function(&ty).unwrap_or_else(|| {
                let (parameter, result) = (self.fresh_type(), self.fresh_type());
                let function = Type::function(parameter.clone(), result.clone());
                if self.scopes.rigid_level() > 0 {
                    self.unify(span, &function, &ty);
                } else if self.try_unify(&function, &ty).is_err() && !std::mem::replace(&mut failed, true) {
                    let given =
                        operands.iter().filter(|operand| matches!(operand, Operand::Value(_))).count();
                    self.report_extra_arguments(span, origin.span, &whole, values.len(), given);
                }
                (parameter, result)
            });
            values.push((arguments.len(), operand, parameter));
            arguments.push(Argument::Value(later(|_| Expr::tuple(Vec::new()))));
            ty = result;
        }
        ty = self.instantiate(&ty, origin, &mut arguments);
        if let Head::Overloaded(_, group) = head {
            self.record_use(group, &arguments);
        }
        let division = self.note_division(span, origin, &whole, operands, expected);
        let outer_callee = self.report.callee.take();
        for (position, (slot, operand, parameter)) in values.into_iter().enumerate() {
            arguments[slot] = Argument::Value(match operand {
                Operand::Missing(label) => later(move |checker| {
                    let message = format!("Missing field in record construction {}", label.text);
                    checker.failure(
                        known::construction_error(),
                        span,
                        &message,
                        checker.core_type(&parameter),
                    )
                }),
                Operand::Value(value) => {
                    if let Reason::Use(name) = origin.reason {
                        self.report.callee =
                            Some(Callee { name, ty: whole.clone(), position, argument: value.span });
                    }
                    let term = self.check(value, &parameter);
                    if let Some(division) = division {
                        self.note_operand(division, &parameter);
                    }
                    term
                }
                Operand::Type(_) => continue,
            });
        }
        self.report.callee = outer_callee;
        let conversion = self.subsume(span, &ty, expected);
        let term = match head {
            Head::Term(term) if arguments.is_empty() => term,
            _ => later(move |checker| checker.write_call(head, arguments)),
        };
        conversion.apply(term)
    }

    /// Removes a type's outer quantifiers and contexts, and adds the arguments for them.
    pub(super) fn instantiate(&mut self, ty: &Type, origin: Origin, arguments: &mut Vec<Argument>) -> Type {
        let mut ty = ty.clone();
        while let Type::Forall(scheme) = self.metas.resolve(&ty).clone() {
            let types: Substitution =
                scheme.binders.iter().map(|binder| (binder.variable, self.fresh_type())).collect();
            arguments.extend(types.iter().map(|(_, ty)| Argument::Type(ty.clone())));
            self.want_context(&scheme.context, &types, origin, arguments);
            ty = scheme.body.substitute(&types);
        }
        ty
    }

    fn want_context(
        &mut self,
        context: &[Type],
        types: &Substitution,
        origin: Origin,
        arguments: &mut Vec<Argument>,
    ) {
        for predicate in context {
            arguments.push(Argument::Dictionary(self.want(predicate.substitute(types), origin)));
        }
    }

    /// Sets the first variable that the user may specify.
    fn apply_type(
        &mut self,
        ty: &Type,
        written: &ast::Type,
        origin: Origin,
        arguments: &mut Vec<Argument>,
    ) -> Type {
        let Type::Forall(scheme) = self.metas.resolve(ty).clone() else {
            let title =
                format!("`{}` has no type variable left for this argument", self.source_text(origin.span));
            let error = Diagnostic::error("type-application", written.span, title)
                .note("only the variables of a written signature can be set by a type application");
            self.error(error);
            return self.fresh_type();
        };
        let skipped = scheme.binders.iter().take_while(|binder| !binder.specified).count();
        let mut types: Substitution =
            scheme.binders[..skipped].iter().map(|binder| (binder.variable, self.fresh_type())).collect();
        if let Some(binder) = scheme.binders.get(skipped) {
            self.infer_kind(written);
            types.push((binder.variable, self.convert_monotype(written)));
        }
        arguments.extend(types.iter().map(|(_, ty)| Argument::Type(ty.clone())));
        if skipped == scheme.binders.len() {
            self.want_context(&scheme.context, &types, origin, arguments);
            return self.apply_type(&scheme.body.substitute(&types), written, origin, arguments);
        }
        Type::forall(scheme.binders[skipped + 1..].to_vec(), scheme.context.clone(), scheme.body.clone())
            .substitute(&types)
    }

    pub(super) fn write_arguments(
        &mut self,
        arguments: impl IntoIterator<Item = Argument>,
    ) -> Vec<core::Argument> {
        let write = |argument| match argument {
            Argument::Type(ty) => core::Argument::Type(self.core_type(&ty)),
            Argument::Dictionary(id) => core::Argument::Value(self.evidence(id)),
            Argument::Value(term) => core::Argument::Value(term(self)),
        };
        arguments.into_iter().map(write).collect()
    }

    fn write_call(&mut self, head: Head, arguments: Vec<Argument>) -> Expr {
        match head {
            Head::Term(term) => term(self).apply(self.write_arguments(arguments)),
            Head::Overloaded(target, group) => {
                let dropped = self.generalized[group].dropped;
                reference(target).apply(self.write_arguments(arguments.into_iter().skip(dropped)))
            }
            Head::Constructor(constructor) => self.write_construction(&constructor, arguments),
        }
    }

    /// Core's constructor takes its data type's arguments and then its existentials, and no equalities.
    fn write_construction(&mut self, constructor: &Constructor, arguments: Vec<Argument>) -> Expr {
        let mut arguments = arguments.into_iter();
        let mut types = Substitution::new();
        for (binder, argument) in constructor.binders.iter().zip(&mut arguments) {
            if let Argument::Type(ty) = argument {
                types.push((binder.variable, ty));
            }
        }
        let mut arguments = self.write_arguments(arguments.skip(constructor.equations.len())).into_iter();
        let result = constructor.result.iter().map(|ty| self.core_type(&ty.substitute(&types)));
        if !constructor.newtype {
            let hidden =
                constructor.existentials().into_iter().map(|hidden| Type::Var(hidden).substitute(&types));
            let types = result.chain(hidden.map(|ty| self.core_type(&ty)));
            return Expr::Constructor(constructor.name).apply_types(types).apply(arguments);
        }
        let result = core::Type::apply(core::Type::Con(constructor.data), result);
        if let Some(core::Argument::Value(value)) = arguments.next() {
            return Expr::Cast(Box::new(value), result).apply(arguments);
        }
        let field = self.fresh_binder("field", self.core_type(&constructor.fields[0].ty.substitute(&types)));
        let cast = Expr::Cast(Box::new(Expr::Var(field.var)), result);
        Expr::lambda([Parameter::Value(field)], cast)
    }
}
