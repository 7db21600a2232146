//! Resolves declarations of types, and puts them in dependency order.

use crate::clauses::DeclarationBlock;
use crate::types::Wildcards;
use crate::{EntityKind, Resolver, duplicate, order};
use gic_base::graph::Component;
use gic_base::{Diagnostic, Map, Set, Symbol, Table};
use gic_syntax::ast::*;

pub fn via_type(strategy: &mut Option<Strategy>) -> Option<&mut Type> {
    match strategy {
        Some(Strategy::Via(ty)) => Some(ty),
        _ => None,
    }
}

/// The names at the heads of the constraints that a resolved constraint is made of.
fn constraint_heads(constraint: &Type, heads: &mut Vec<Ident>) {
    match &constraint.spine().0.kind {
        TypeKind::Constructor(name) => heads.push(*name),
        TypeKind::Tuple(parts) => parts.iter().for_each(|part| constraint_heads(part, heads)),
        TypeKind::Annotated(inner, _) => constraint_heads(inner, heads),
        _ => {}
    }
}

impl Resolver<'_> {
    /// Defines a data type's constructors and fields, and gives their names.
    pub(crate) fn declare_constructors(&mut self, parent: Symbol, data: &mut Data) -> Vec<Symbol> {
        let mut children = Set::default();
        for constructor in &mut data.constructors {
            children.insert(constructor.name.text());
            let mut fields = Map::default();
            for name in constructor.fields.iter_mut().filter_map(|field| field.name.as_mut()) {
                if let Some(first) = fields.insert(name.text(), name.span) {
                    self.report(duplicate(
                        format!("`{}` has two fields called `{name}`", constructor.name),
                        first,
                        name.span,
                    ));
                }
                if children.insert(name.text()) {
                    self.define(name, EntityKind::Field, Some(parent), false);
                }
                name.target = Target::Global(self.globals.name(name.text()));
            }
            self.define(&mut constructor.name, EntityKind::Constructor, Some(parent), false).children =
                fields.into_keys().collect();
        }
        children.into_iter().collect()
    }

    /// Resolves all but a class's default methods. Gives the module's own types that its kind depends on.
    pub(crate) fn type_declaration(
        &mut self,
        declaration: &mut TypeDeclaration,
        members: &mut DeclarationBlock,
    ) -> Vec<Symbol> {
        self.mentioned.clear();
        if let Some(kind) = &mut declaration.kind_signature {
            self.signature(kind, Wildcards::Refused);
        }
        let mut result_kind = None;
        if let TypeBody::Data(data) = &mut declaration.body {
            // Constructors in GADT syntax do not see the parameters.
            data.constructors
                .iter_mut()
                .filter(|constructor| constructor.result.is_some())
                .for_each(|constructor| self.constructor(constructor));
            result_kind = data.result_kind.as_ref();
        }
        let mark = self.scope.mark();
        declaration.kind_variables = self.bind_kind_variables(&declaration.parameters, result_kind);
        self.bind_type_variables(&mut declaration.parameters);
        match &mut declaration.body {
            TypeBody::Synonym(ty) => self.types([ty]),
            TypeBody::Class(class) => self.class(class, members),
            TypeBody::Data(data) => {
                self.types(data.context.iter_mut().chain(&mut data.result_kind));
                data.constructors
                    .iter_mut()
                    .filter(|constructor| constructor.result.is_none())
                    .for_each(|constructor| self.constructor(constructor));
                let needed = self.mentioned.len();
                data.deriving.iter_mut().for_each(|deriving| self.deriving(deriving));
                self.mentioned.truncate(needed);
            }
        }
        self.scope.restore(mark);
        std::mem::take(&mut self.mentioned)
    }

    fn constructor(&mut self, constructor: &mut Constructor) {
        let Constructor { name, variables, context, fields, result, style, fixity, .. } = constructor;
        let mark = self.scope.mark();
        if result.is_some() && variables.is_empty() {
            *variables =
                self.bind_free(context.iter().chain(fields.iter().map(|field| &field.ty)).chain(&*result));
        } else {
            self.bind_type_variables(variables);
        }
        self.types(
            context.iter_mut().chain(fields.iter_mut().map(|field| &mut field.ty)).chain(&mut *result),
        );
        self.scope.restore(mark);
        *fixity = self.globals.own.values[&name.text()].fixity;
        // GADT syntax has no infix form, so there a binary operator with a fixity counts as infix.
        if result.is_some()
            && *style == ConstructorStyle::Prefix
            && fields.len() == 2
            && name.text().starts_with(':')
            && *fixity != Fixity::default()
        {
            *style = ConstructorStyle::Infix;
        }
    }

    fn deriving(&mut self, deriving: &mut Deriving) {
        self.scoped(|resolver| {
            let via = via_type(&mut deriving.strategy);
            deriving.variables = resolver.bind_free(via.as_deref().into_iter().chain([&deriving.class]));
            resolver.types(via.into_iter().chain([&mut deriving.class]));
        });
    }

    /// Orders the declarations, and refuses cycles of synonyms and of superclasses.
    pub(crate) fn type_groups(
        &mut self,
        types: &[TypeDeclaration],
        mentions: &[Vec<Symbol>],
    ) -> Vec<Vec<usize>> {
        let positions: Table<_, _> = types
            .iter()
            .enumerate()
            .map(|(index, declaration)| (declaration.name.as_global(), index))
            .collect();
        let position = |&text: &Symbol| positions.get(&self.globals.name(text)).copied();
        let dependencies: Vec<Vec<usize>> =
            mentions.iter().map(|names| names.iter().filter_map(position).collect()).collect();
        let superclasses = |index: usize| {
            let mut heads = Vec::new();
            match &types[index].body {
                TypeBody::Class(class) => {
                    class.superclasses.iter().for_each(|constraint| constraint_heads(constraint, &mut heads))
                }
                TypeBody::Synonym(ty) => constraint_heads(ty, &mut heads),
                TypeBody::Data(_) => {}
            }
            heads.into_iter().filter_map(|head| match head.target {
                Target::Global(name) => positions.get(&name).copied(),
                _ => None,
            })
        };
        let is_synonym = |index: &usize| matches!(types[*index].body, TypeBody::Synonym(_));
        let mut groups = Vec::new();
        for Component { members, recursive } in order::components(&dependencies) {
            if !recursive {
                groups.push(members);
                continue;
            }
            let (synonyms, others): (Vec<_>, Vec<_>) = members.iter().copied().partition(is_synonym);
            let synonyms = order::components_within(&synonyms, |index| dependencies[index].iter().copied());
            for cycle in synonyms.iter().filter(|component| component.recursive) {
                let error = cycle_error(types, cycle, "the type synonym", "is defined in terms of itself");
                self.report(error.hint("a recursive type needs `data` or `newtype`"));
            }
            for cycle in order::components_within(&members, superclasses)
                .iter()
                .filter(|component| component.recursive)
            {
                if !cycle.members.iter().all(is_synonym) {
                    self.report(cycle_error(types, cycle, "the constraint", "is among its own superclasses"));
                }
            }
            groups.push(synonyms.into_iter().flat_map(|component| component.members).chain(others).collect());
        }
        groups
    }
}

fn cycle_error(types: &[TypeDeclaration], cycle: &Component, noun: &str, fault: &str) -> Diagnostic {
    let first = types[cycle.members[0]].name;
    let error = Diagnostic::error("cyclic-declaration", first.span, format!("{noun} `{first}` {fault}"));
    cycle.members[1..]
        .iter()
        .take(5)
        .fold(error, |error, &other| error.also(types[other].name.span, "through this"))
}
