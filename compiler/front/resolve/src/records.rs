//! Resolves the fields of record constructions, updates and patterns, and expands puns and wildcards.
//!
//! With fields `x`, `y` and `z`, the pattern `C {x = 1, y, ..}` gives `C {x = 1, y = y, z = z}`.

use crate::missing::nearest;
use crate::{Entity, EntityKind, Namespace, Resolver, duplicate};
use gic_base::{Diagnostic, Name, Set, Table};
use gic_syntax::ast::*;

fn error(name: Ident, title: String) -> Diagnostic {
    Diagnostic::error("unknown-field", name.span, title)
}

impl Resolver<'_> {
    /// A construction or an update.
    pub(crate) fn record(&mut self, subject: Expr, record: Record<Expr>) -> ExprKind {
        let ExprKind::Constructor(mut constructor) = subject.kind else {
            let span = subject.span;
            return ExprKind::Update(Box::new(subject), self.update(span, record));
        };
        // A wildcard stands only for the fields that local variables are named after.
        let mut implied = self.wildcard_fields(constructor, &record);
        implied.retain(|field| self.scope.find(Namespace::Value, field.text()).is_some());
        let fields = self.fields(&mut constructor, record, implied, Expr::named);
        ExprKind::Construct(constructor, fields)
    }

    pub(crate) fn record_pattern(&mut self, mut constructor: Ident, record: Record<Pattern>) -> PatternKind {
        let implied = self.wildcard_fields(constructor, &record);
        let variable = |name: Ident| Pattern::new(name.span, PatternKind::Variable(name));
        let fields = self.fields(&mut constructor, record, implied, variable);
        PatternKind::Record(constructor, fields)
    }

    /// The resolved fields that `..` may stand for: those in scope that the record does not mention.
    pub(crate) fn wildcard_fields<T>(&self, constructor: Ident, record: &Record<T>) -> Vec<Ident> {
        let Some(span) = record.wildcard else { return Vec::new() };
        let mut routes = self.globals.routes(Namespace::Value, constructor.qualifier(), constructor.text());
        let Some(constructor) = routes.next().map(|route| route.entity) else { return Vec::new() };
        let mentioned: Set<_> = record.fields.iter().map(|entry| entry.field.text()).collect();
        let others = constructor.children.iter().filter(|text| !mentioned.contains(*text));
        let visible =
            others.filter_map(|&text| self.globals.visible(Namespace::Value, constructor.sibling(text)));
        visible.map(|field| Ident::global(span, field.name)).collect()
    }

    /// The constructor tells which field is meant, so a field need only be in scope under some name.
    fn fields<T>(
        &mut self,
        constructor: &mut Ident,
        record: Record<T>,
        implied: Vec<Ident>,
        variable: fn(Ident) -> T,
    ) -> Vec<FieldValue<T>> {
        let exists = self.value(constructor).is_some();
        let name = constructor.as_global();
        let entity = self.globals.visible(Namespace::Value, name);
        let own: Set<_> = entity.iter().flat_map(|entity| entity.children.iter().copied()).collect();
        let mut fields = self.distinct(record, variable);
        for FieldValue { field, .. } in fields.iter_mut().filter(|_| exists) {
            let global = Name { text: field.text(), ..name };
            if !own.contains(&field.text()) {
                let mut error =
                    error(*field, format!("the constructor `{constructor}` has no field `{field}`"));
                error.hints.extend(nearest(field.text(), own.iter().copied()));
                self.report(error);
            } else if field.qualifier().is_some() {
                self.global_where(Namespace::Value, *field, |entity| entity.kind == EntityKind::Field);
            } else if self.globals.visible(Namespace::Value, global).is_none() {
                self.report(self.missing(Namespace::Value, *field));
            }
            field.target = Target::Global(global);
        }
        let pun =
            |field: Ident| FieldValue { field, value: variable(Ident::written(field.span, field.text())) };
        fields.extend(implied.into_iter().map(pun));
        fields
    }

    /// The written fields, with puns expanded.
    fn distinct<T>(&mut self, record: Record<T>, variable: fn(Ident) -> T) -> Vec<FieldValue<T>> {
        let mut seen = Table::default();
        let mut fields = Vec::new();
        for FieldValue { field, value } in record.fields {
            if let Some(first) = seen.insert(field.text(), field.span) {
                self.report(duplicate(format!("the field `{field}` is given twice"), first, field.span));
            }
            fields.push(FieldValue {
                field,
                value: value.unwrap_or_else(|| variable(Ident::written(field.span, field.text()))),
            });
        }
        fields
    }

    fn update(&mut self, subject: gic_base::Span, record: Record<Expr>) -> Vec<FieldValue<Expr>> {
        if let Some(span) = record.wildcard {
            self.report(Diagnostic::error("syntax", span, "a record update cannot have `..`"));
        } else if record.fields.is_empty() {
            self.report(Diagnostic::error("syntax", subject, "a record update needs at least one field"));
        }
        let mut fields = self.distinct(record, Expr::named);
        let mut first: Option<(Ident, Name)> = None;
        for FieldValue { field, .. } in &mut fields {
            let is_field = |entity: &Entity| entity.kind == EntityKind::Field;
            let Some(entity) = self.global_where(Namespace::Value, *field, is_field) else { continue };
            let Some(data) = entity.parent.filter(|_| is_field(entity)).map(|parent| entity.sibling(parent))
            else {
                self.report(error(*field, format!("`{field}` is not a record field")));
                continue;
            };
            field.target = Target::Global(entity.name);
            let &mut (other, expected) = first.get_or_insert((*field, data));
            if data != expected {
                let error =
                    error(*field, format!("the fields `{other}` and `{field}` are of different types"));
                let of = |data: Name| format!("a field of `{}`", data.text);
                self.report(error.label(of(data)).also(other.span, of(expected)));
            }
        }
        fields
    }
}
