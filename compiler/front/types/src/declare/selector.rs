//! The functions that select the fields of records: `name = \r -> case r of Person n _ -> n`.

use crate::checker::Checker;
use crate::elaborate::definition;
use crate::foreign::literal_bytes;
use crate::interface::{Constructor, Data};
use crate::print::Printer;
use crate::solve::Apartness;
use crate::types::{Binder, Type};
use gic_base::{Diagnostic, Map, Name, Span, known};
use gic_core::{self as core, Branch, Expr, Parameter};
use gic_syntax::ast;

/// A field of one constructor.
struct Occurrence<'d> {
    constructor: &'d Constructor,
    position: usize,
    span: Span,
}

impl Occurrence<'_> {
    fn field(&self) -> &Type {
        &self.constructor.fields[self.position].ty
    }

    fn record(&self) -> Type {
        Type::named(self.constructor.data, self.constructor.result.iter().cloned())
    }
}

impl Checker<'_> {
    pub(super) fn declare_selectors(&mut self, data: &Data, written: &ast::Data) {
        let mut fields: Map<Name, Vec<Occurrence>> = Map::default();
        for (constructor, written) in data.constructors.iter().zip(&written.constructors) {
            for (position, name) in
                written.fields.iter().enumerate().filter_map(|(at, field)| Some((at, field.name?)))
            {
                fields.entry(name.as_global()).or_default().push(Occurrence {
                    constructor,
                    position,
                    span: name.span,
                });
            }
        }
        for (label, occurrences) in fields {
            self.environment.own.fields.insert(label.text, data.name.text);
            let first = &occurrences[0];
            if let Some(other) = occurrences[1..].iter().find(|other| !self.same_field(first, other)) {
                let printer = Printer::new([first.field(), other.field()]);
                let title = format!(
                    "the constructors of `{}` give the field `{}` different types",
                    data.name.text, label.text
                );
                let error = Diagnostic::error("type-mismatch", other.span, title)
                    .label(format!("here it is {}", printer.quoted(other.field())))
                    .also(first.span, format!("here it is {}", printer.quoted(first.field())));
                self.error(error);
                continue;
            }
            let record = first.record();
            let (binders, hidden): (Vec<Binder>, _) =
                first.constructor.binders.iter().partition(|binder| record.mentions(binder.variable));
            // A field whose type is hidden has no selector.
            if !hidden.iter().any(|binder| first.field().mentions(binder.variable)) {
                let body = self.selector(data, label, &binders, &occurrences);
                let ty = Type::forall(binders, Vec::new(), Type::function(record, first.field().clone()));
                self.define_now(label, ty, body);
            }
        }
    }

    /// Adds a definition that needs no inference, and that any module may name.
    pub(super) fn define_now(&mut self, name: Name, ty: Type, body: Expr) {
        self.output.definitions.push(definition(name, self.core_type(&ty), body, true));
        self.environment.own.values.insert(name.text, ty);
    }

    fn same_field(&self, first: &Occurrence, second: &Occurrence) -> bool {
        let matches = |pattern: &Occurrence, target: &Occurrence| {
            let variables: Vec<_> =
                pattern.constructor.binders.iter().map(|binder| binder.variable).collect();
            let records = (pattern.record(), target.record());
            let pairs = [(&records.0, &records.1), (pattern.field(), target.field())];
            self.match_types(&variables, pairs, &mut Vec::new()) == Apartness::Equal
        };
        matches(first, second) && matches(second, first)
    }

    fn selector(&mut self, data: &Data, label: Name, binders: &[Binder], occurrences: &[Occurrence]) -> Expr {
        let first = &occurrences[0];
        let (field, arguments) = (self.core_type(first.field()), self.core_types(&first.constructor.result));
        let record = self.fresh_binder("record", self.core_type(&first.record()));
        let body = if data.newtype {
            Expr::Cast(Box::new(Expr::Var(record.var)), field)
        } else {
            let branch = |Occurrence { constructor, position, .. }: &Occurrence| {
                let (existentials, fields) = self.open_fields(constructor, &arguments);
                let body = Expr::Var(fields[constructor.context.len() + position].var);
                Branch {
                    pattern: core::Pattern::Constructor { name: constructor.name, existentials, fields },
                    body,
                }
            };
            let branches = occurrences.iter().map(branch).collect();
            let failure = (occurrences.len() < data.constructors.len()).then(|| {
                let message =
                    literal_bytes(Expr::string(&format!("No match in record selector {}", label.text)));
                Expr::Global(known::selector_error()).apply_types([field.clone()]).apply_values([message])
            });
            Expr::case(Expr::Var(record.var), field, branches, failure)
        };
        let types = binders.iter().map(|binder| Parameter::Type(binder.variable));
        Expr::lambda(types.chain([Parameter::Value(record)]), body)
    }
}
