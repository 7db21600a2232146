//! Kind inference, on types as they are written.
//!
//! Kinds are checked here and then forgotten, except for those of type constructors. A kind variable
//! that the user names is inferred like any other.

use crate::checker::Checker;
use crate::types::Type;
use gic_base::{Diagnostic, Name, Span, Table, known};
use gic_syntax::ast::{self, TypeKind};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    Type,
    Constraint,
    Symbol,
    Arrow(Arc<(Kind, Kind)>),
    /// Quantified, in the kind of a type constructor.
    Variable(u32),
    Meta(KindMetaId),
}

/// A unification variable for a kind, by its position in `Kinds`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct KindMetaId(u32);

impl Kind {
    pub fn arrow(parameter: Kind, result: Kind) -> Kind {
        Kind::Arrow(Arc::new((parameter, result)))
    }

    pub fn arrows(parameters: Vec<Kind>, result: Kind) -> Kind {
        parameters.into_iter().rfold(result, |result, parameter| Kind::arrow(parameter, result))
    }

    /// How many arguments a type of this kind takes.
    pub fn arity(&self) -> usize {
        match self {
            Kind::Arrow(pair) => 1 + pair.1.arity(),
            _ => 0,
        }
    }

    fn map_leaves(&self, map: &mut impl FnMut(&Kind) -> Kind) -> Kind {
        match self {
            Kind::Arrow(pair) => Kind::arrow(pair.0.map_leaves(map), pair.1.map_leaves(map)),
            _ => map(self),
        }
    }
}

#[derive(Default)]
pub struct Kinds {
    metas: Vec<Option<Kind>>,
    /// The kind of each type variable of the source, by its number.
    variables: Table<u32, Kind>,
    /// What each variable that is used as a kind stands for.
    named: Table<u32, Kind>,
    /// The type constructors whose kinds are being inferred.
    pub group: Table<Name, Kind>,
}

impl Kinds {
    pub fn fresh(&mut self) -> Kind {
        self.metas.push(None);
        Kind::Meta(KindMetaId(self.metas.len() as u32 - 1))
    }

    fn resolve(&self, kind: &Kind) -> Kind {
        let mut kind = kind;
        while let Kind::Meta(meta) = kind
            && let Some(solution) = &self.metas[meta.0 as usize]
        {
            kind = solution;
        }
        kind.clone()
    }

    pub fn zonk(&self, kind: &Kind) -> Kind {
        match self.resolve(kind) {
            Kind::Arrow(pair) => Kind::arrow(self.zonk(&pair.0), self.zonk(&pair.1)),
            kind => kind,
        }
    }

    /// Quantifies over all that is unknown.
    pub fn generalize(&self, kind: &Kind) -> Kind {
        let mut unknown = gic_base::Set::default();
        self.zonk(kind).map_leaves(&mut |leaf| match leaf {
            Kind::Meta(meta) => Kind::Variable(unknown.insert_full(*meta).0 as u32),
            _ => leaf.clone(),
        })
    }

    pub fn instantiate(&mut self, kind: &Kind) -> Kind {
        let mut fresh = Table::default();
        kind.map_leaves(&mut |leaf| match leaf {
            Kind::Variable(number) => fresh.entry(*number).or_insert_with(|| self.fresh()).clone(),
            _ => leaf.clone(),
        })
    }

    pub fn unify(&mut self, left: &Kind, right: &Kind) -> bool {
        match (self.resolve(left), self.resolve(right)) {
            (Kind::Arrow(left), Kind::Arrow(right)) => {
                self.unify(&left.0, &right.0) && self.unify(&left.1, &right.1)
            }
            (left, right) if left == right => true,
            (Kind::Meta(meta), other) | (other, Kind::Meta(meta)) => {
                let fits = self.fits(meta, &other, &mut 10_000);
                if fits {
                    self.metas[meta.0 as usize] = Some(other);
                }
                fits
            }
            _ => false,
        }
    }

    /// Whether a kind lacks a variable, and is not absurdly large.
    fn fits(&self, meta: KindMetaId, kind: &Kind, room: &mut u32) -> bool {
        *room = room.saturating_sub(1);
        match self.resolve(kind) {
            Kind::Arrow(pair) => {
                *room > 0 && self.fits(meta, &pair.0, room) && self.fits(meta, &pair.1, room)
            }
            kind => kind != Kind::Meta(meta),
        }
    }
}

impl Checker<'_> {
    /// Gives kinds to type variables.
    pub fn bind_kinds(&mut self, binders: &[ast::TypeBinder]) -> Vec<Kind> {
        let bind = |binder: &ast::TypeBinder| {
            let kind = match &binder.kind {
                Some(kind) => self.written_kind(kind),
                None => self.kinds.fresh(),
            };
            self.kinds.variables.insert(binder.name.as_local().id, kind.clone());
            kind
        };
        binders.iter().map(bind).collect()
    }

    /// The kind that the user wrote.
    pub fn written_kind(&mut self, kind: &ast::Type) -> Kind {
        match &kind.kind {
            TypeKind::Variable(variable) => {
                let fresh = self.kinds.fresh();
                self.kinds.named.entry(variable.as_local().id).or_insert(fresh).clone()
            }
            TypeKind::Function(parameter, result) => {
                Kind::arrow(self.written_kind(parameter), self.written_kind(result))
            }
            TypeKind::Forall { body, .. } | TypeKind::Annotated(body, _) => self.written_kind(body),
            _ => {
                let ty = self.convert(kind);
                self.type_as_kind(&self.normalize(&ty)).unwrap_or_else(|| {
                    let title = format!("`{}` is not a kind", self.source_text(kind.span));
                    let note = "kinds are made of `Type`, `Constraint`, `Symbol`, variables and arrows";
                    self.error(Diagnostic::error("kind-mismatch", kind.span, title).note(note));
                    self.kinds.fresh()
                })
            }
        }
    }

    fn type_as_kind(&mut self, ty: &Type) -> Option<Kind> {
        match ty {
            Type::Con(name) if *name == known::type_kind() => Some(Kind::Type),
            Type::Con(name) if *name == known::constraint_kind() => Some(Kind::Constraint),
            Type::Con(name) if *name == known::symbol_kind() => Some(Kind::Symbol),
            Type::Var(_) | Type::Meta(_) => Some(self.kinds.fresh()),
            Type::Forall(scheme) => self.type_as_kind(&scheme.body),
            _ => {
                let (parameter, result) = self.expose_function(ty)?;
                Some(Kind::arrow(self.type_as_kind(&parameter)?, self.type_as_kind(&result)?))
            }
        }
    }

    pub fn constructor_kind(&mut self, name: Name) -> Kind {
        if let Some(kind) = self.kinds.group.get(&name) {
            return kind.clone();
        }
        match self.environment.kind(name) {
            Some(kind) if !self.is_unit_synonym(name) => self.kinds.instantiate(&kind),
            _ => self.kinds.fresh(),
        }
    }

    /// Such a synonym serves both as a type and as the constraint that always holds.
    fn is_unit_synonym(&self, name: Name) -> bool {
        self.environment.synonym(name).is_some_and(|synonym| {
            synonym.parameters.is_empty()
                && matches!(synonym.body, Type::Con(body) if known::tuple_size(body) == Some(0))
        })
    }

    pub fn check_context(&mut self, context: &[ast::Type]) {
        context.iter().for_each(|predicate| self.check_kind(predicate, &Kind::Constraint));
    }

    pub fn infer_kind(&mut self, ty: &ast::Type) -> Kind {
        let kind = self.kinds.fresh();
        self.check_kind(ty, &kind);
        kind
    }

    pub fn check_kind(&mut self, ty: &ast::Type, expected: &Kind) {
        let found = match &ty.kind {
            TypeKind::Variable(variable) => {
                let fresh = self.kinds.fresh();
                self.kinds.variables.entry(variable.as_local().id).or_insert(fresh).clone()
            }
            TypeKind::Constructor(name) if known::tuple_size(name.as_global()) == Some(0) => {
                self.tuple_kind(&[], expected)
            }
            TypeKind::Constructor(name) => self.constructor_kind(name.as_global()),
            TypeKind::Apply(head, arguments) => {
                let kind = self.infer_kind(head);
                self.apply_kind(ty.span, head.span, kind, arguments)
            }
            TypeKind::Function(parameter, result) => {
                self.check_kind(parameter, &Kind::Type);
                self.check_kind(result, &Kind::Type);
                Kind::Type
            }
            TypeKind::List(element) => {
                self.check_kind(element, &Kind::Type);
                Kind::Type
            }
            TypeKind::Tuple(components) => self.tuple_kind(components, expected),
            TypeKind::Forall { variables, body, .. } => {
                self.bind_kinds(variables);
                return self.check_kind(body, expected);
            }
            TypeKind::Qualified(context, body) => {
                self.check_context(context);
                return self.check_kind(body, expected);
            }
            TypeKind::Equal(left, right) => {
                let kind = self.infer_kind(left);
                self.check_kind(right, &kind);
                Kind::Constraint
            }
            TypeKind::Annotated(inner, kind) => {
                let kind = self.written_kind(kind);
                self.check_kind(inner, &kind);
                kind
            }
            TypeKind::Text(_) => Kind::Symbol,
            TypeKind::Wildcard | TypeKind::Unresolved(_) => return,
        };
        self.expect_kind(ty.span, expected, &found);
    }

    /// A tuple holds types or constraints.
    fn tuple_kind(&mut self, components: &[ast::Type], expected: &Kind) -> Kind {
        let kind = match self.kinds.resolve(expected) {
            Kind::Constraint => Kind::Constraint,
            Kind::Meta(_) => {
                let kinds: Vec<Kind> =
                    components.iter().map(|component| self.infer_kind(component)).collect();
                let constraints = kinds.iter().any(|kind| self.kinds.resolve(kind) == Kind::Constraint);
                let kind = if constraints { Kind::Constraint } else { Kind::Type };
                components
                    .iter()
                    .zip(&kinds)
                    .for_each(|(component, found)| self.expect_kind(component.span, &kind, found));
                return kind;
            }
            _ => Kind::Type,
        };
        components.iter().for_each(|component| self.check_kind(component, &kind));
        kind
    }

    pub fn apply_kind(&mut self, whole: Span, head: Span, head_kind: Kind, arguments: &[ast::Type]) -> Kind {
        let mut kind = head_kind;
        for (count, argument) in arguments.iter().enumerate() {
            let (parameter, result) = (self.kinds.fresh(), self.kinds.fresh());
            if !self.kinds.unify(&kind, &Kind::arrow(parameter.clone(), result.clone())) {
                let (takes, given) = (crate::report::count(count, "argument"), arguments.len());
                let title = format!("`{}` takes {takes}, but is given {given}", self.source_text(head));
                self.error(
                    Diagnostic::error("kind-mismatch", whole, title).also(argument.span, "one too many"),
                );
                return result;
            }
            self.check_kind(argument, &parameter);
            kind = result;
        }
        kind
    }

    pub fn expect_kind(&mut self, span: Span, expected: &Kind, found: &Kind) {
        if self.kinds.unify(expected, found) {
            return;
        }
        let (expected, found) = (self.kinds.zonk(expected), self.kinds.zonk(found));
        let text = self.source_text(span);
        let title = match (&expected, &found) {
            (Kind::Meta(_), _) | (_, Kind::Meta(_)) => format!("`{text}` would need an infinite kind"),
            (Kind::Type, Kind::Constraint) => format!("expected a type, but `{text}` is a constraint"),
            (Kind::Constraint, Kind::Type) => format!("expected a constraint, but `{text}` is a type"),
            _ if found.arity() > expected.arity() => {
                format!(
                    "`{text}` needs {}",
                    crate::report::count(found.arity() - expected.arity(), "more argument")
                )
            }
            _ => format!("expected a type of kind `{expected}`, but `{text}` has kind `{found}`"),
        };
        let mut error = Diagnostic::error("kind-mismatch", span, title)
            .label(format!("expected kind `{expected}`, found `{found}`"));
        if (&expected, &found) == (&Kind::Type, &Kind::Constraint) {
            error = error.hint("a constraint goes before `=>`, not `->`");
        }
        self.error(error);
    }
}
