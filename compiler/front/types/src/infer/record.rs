//! Record construction, update and projection.

use super::application::{Function, Head, Operand};
use crate::checker::{Checker, Term, later, rejected};
use crate::interface::Constructor;
use crate::solve::Reason;
use crate::types::{Substitution, Type};
use gic_base::{Diagnostic, Name, Span, Symbol, Table, known};
use gic_core::{self as core, Binder, Binding, Branch, DataTypes, Expr, Group, TypeVar};
use gic_syntax::ast::{self, FieldValue, Ident};
use std::sync::Arc;

/// Whether updating these fields of a constructor must leave a parameter of its type as it is.
fn keeps(constructor: &Constructor, position: usize, updated: &[Name]) -> bool {
    let Some(variable) = constructor.universal(position) else { return true };
    let kept =
        constructor.fields.iter().filter(|field| !field.label.is_some_and(|label| updated.contains(&label)));
    let equations = constructor.equations.iter().flat_map(|(left, right)| [left, right]);
    kept.map(|field| &field.ty).chain(&constructor.context).chain(equations).any(|ty| ty.mentions(variable))
        || constructor.result.iter().filter(|ty| ty.mentions(variable)).count() > 1
}

impl Checker<'_> {
    pub(super) fn construction(
        &mut self,
        span: Span,
        name: Ident,
        fields: &[FieldValue<ast::Expr>],
        expected: &Type,
    ) -> Term {
        let function = self.constructor_function(name);
        let Head::Constructor(constructor) = &function.head else { return rejected() };
        let given: Table<Name, &ast::Expr> =
            fields.iter().map(|field| (field.field.as_global(), &field.value)).collect();
        let (mut operands, mut missing) = (Vec::new(), Vec::new());
        for field in &constructor.fields {
            let value = field.label.and_then(|label| given.get(&label));
            let label = field.label.unwrap_or(Name::new("", ""));
            operands.push(value.map_or(Operand::Missing(label), |value| Operand::Value(value)));
            if value.is_none() && field.strict {
                let which = field.label.map_or("a strict field".to_owned(), |label| {
                    format!("the strict field `{}`", label.text)
                });
                self.error(Diagnostic::error("missing-field", span, format!("this `{name}` lacks {which}")));
            } else if value.is_none() && field.label.is_some() {
                missing.push(format!("`{}`", label.text));
            }
        }
        if !missing.is_empty() {
            let warning = Diagnostic::warning(
                "missing-field",
                span,
                format!("this `{name}` does not set {}", missing.join(", ")),
            );
            self.warn(warning.note("a field that is not set is an error when it is used"));
        }
        // The fields have names, so a message should not number them.
        let origin = self.origin(name.span, Reason::Syntax("this constructor"));
        self.call(span, Function { origin, ..function }, &operands, expected)
    }

    pub(super) fn update(
        &mut self,
        span: Span,
        record: &ast::Expr,
        fields: &[FieldValue<ast::Expr>],
        expected: &Type,
    ) -> Term {
        let labels: Vec<Name> = fields.iter().map(|field| field.field.as_global()).collect();
        let data = labels.first().and_then(|&label| self.environment.record(label));
        let has_all = |constructor: &&Arc<Constructor>| {
            labels.iter().all(|&label| constructor.position(label).is_some())
        };
        let relevant: Vec<_> =
            data.iter().flat_map(|data| &data.constructors).filter(has_all).cloned().collect();
        let (Some(data), Some(first)) = (data, relevant.first().cloned()) else {
            self.error(Diagnostic::error("record-update", span, "no constructor has all of these fields"));
            return rejected();
        };
        let after = self.expect_named(span, Reason::Expression, expected, data.name, data.parameters.len());
        let mut before = after.clone();
        for (position, ty) in before.iter_mut().enumerate() {
            if !relevant.iter().any(|constructor| keeps(constructor, position, &labels)) {
                *ty = self.fresh_type();
            }
        }
        let record = self.check(record, &Type::named(data.name, before.iter().cloned()));
        let universal = |(position, ty): (usize, &Type)| Some((first.universal(position)?, ty.clone()));
        let (types, hidden): (Substitution, _) =
            (after.iter().enumerate().filter_map(universal).collect(), first.existentials());
        let mut values = Vec::new();
        for (field, &label) in fields.iter().zip(&labels) {
            let Some(declared) = first.position(label).map(|position| &first.fields[position].ty) else {
                continue;
            };
            if hidden.iter().any(|&variable| declared.mentions(variable)) {
                let error = Diagnostic::error(
                    "record-update",
                    field.field.span,
                    format!("the field `{}` cannot be updated", label.text),
                );
                self.error(
                    error
                        .label("its type mentions an existential type variable")
                        .hint("match on the constructor and build it again"),
                );
                return rejected();
            }
            let ty = declared.substitute(&types);
            values.push((label, self.check(&field.value, &ty), ty));
        }
        let complete = relevant.len() == data.constructors.len();
        later(move |checker| {
            let (before, after) = (checker.core_types(&before), checker.core_types(&after));
            let result = core::Type::apply(core::Type::Con(data.name), after.iter().cloned());
            let (mut groups, mut updated) = (Vec::new(), Table::default());
            for (label, value, ty) in values {
                let binder = checker.fresh_binder(&label.text, checker.core_type(&ty));
                updated.insert(label, binder.var);
                groups.push(Group::Lazy(Binding::new(binder, value(checker))));
            }
            if data.newtype {
                return Expr::let_in(groups, Expr::Cast(Box::new(Expr::Var(updated[&labels[0]])), result));
            }
            let rebuild = |constructor: &Arc<Constructor>| {
                let (existentials, fields) = checker.open_fields(constructor, &before);
                let stored = constructor.context.iter().map(|_| None);
                let labels = stored.chain(constructor.fields.iter().map(|field| field.label));
                let value = |(field, label): (&Binder, Option<Name>)| {
                    Expr::Var(*label.and_then(|label| updated.get(&label)).unwrap_or(&field.var))
                };
                let types = after.iter().cloned().chain(existentials.iter().copied().map(core::Type::Var));
                let body = Expr::Constructor(constructor.name)
                    .apply_types(types)
                    .apply_values(fields.iter().zip(labels).map(value));
                Branch {
                    pattern: core::Pattern::Constructor { name: constructor.name, existentials, fields },
                    body,
                }
            };
            let branches = relevant.iter().map(rebuild).collect();
            let message = "Non-exhaustive patterns in record update";
            let failure =
                (!complete).then(|| checker.failure(known::update_error(), span, message, result.clone()));
            Expr::let_in(groups, Expr::case(record(checker), result, branches, failure))
        })
    }

    /// Fresh existentials and field variables, for matching a constructor of a type with these arguments.
    pub fn open_fields(
        &mut self,
        constructor: &Constructor,
        arguments: &[core::Type],
    ) -> (Vec<TypeVar>, Vec<Binder>) {
        let data = self.environment.data_type(constructor.data).expect("a constructor has a data type");
        let declared = &data.constructors[constructor.index];
        let existentials: Vec<TypeVar> =
            declared.existentials.iter().map(|hidden| self.scopes.unscoped_skolem(hidden.name)).collect();
        let types = arguments.iter().cloned().chain(existentials.iter().copied().map(core::Type::Var));
        let types: Vec<_> =
            data.parameters.iter().chain(&declared.existentials).copied().zip(types).collect();
        let fields: Vec<core::Type> =
            declared.fields.iter().map(|field| field.ty.substitute(&types)).collect();
        (existentials, fields.into_iter().map(|ty| self.fresh_binder("field", ty)).collect())
    }

    pub(super) fn get_field(
        &mut self,
        span: Span,
        record: &ast::Expr,
        label: Symbol,
        expected: &Type,
    ) -> Term {
        let record_type = self.fresh_type();
        let record = self.check(record, &record_type);
        self.metas.close_hole(expected);
        let types = [Type::Text(label), record_type, expected.clone()];
        let origin = self.origin(span, Reason::Syntax("this field selection"));
        let first = self.wanted.len();
        let dictionary = self.want(Type::named(known::has_field_class(), types.clone()), origin);
        // The field's type is usually known at once, and what follows is better for it.
        self.simplify(first);
        later(move |checker| {
            let method = Expr::Global(known::get_field()).apply_types(checker.core_types(&types));
            method.apply_values([checker.evidence(dictionary), record(checker)])
        })
    }
}
