//! Types as the user sees them. Unlike Core's, they keep synonyms and tell contexts from arguments.

use gic_base::{Name, Symbol, known};
use gic_core::TypeVar;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Bound variables are numbered from zero in each declaration, so that interfaces are stable. Skolems
/// are numbered from here, so that substituting them captures nothing.
pub const FIRST_SKOLEM: u32 = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    /// A bound variable or a skolem.
    Var(TypeVar),
    Con(Name),
    App(Arc<(Type, Type)>),
    Forall(Arc<Scheme>),
    /// A synonym with all its arguments. It uses each of them, and stands for no `forall`: other
    /// synonyms are expanded at once.
    Alias(Arc<(Name, Vec<Type>)>),
    Text(Symbol),
    /// A unification variable.
    Meta(MetaId),
}

/// A unification variable, by its position in `Metas`. A later one has a greater number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct MetaId(u32);

impl MetaId {
    pub fn new(index: usize) -> MetaId {
        MetaId(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `forall binders. context => body`
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Scheme {
    pub binders: Vec<Binder>,
    pub context: Vec<Type>,
    pub body: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Binder {
    pub variable: TypeVar,
    /// Whether a type application can set it.
    pub specified: bool,
}

pub type Substitution = Vec<(TypeVar, Type)>;

pub fn substitution(variables: &[TypeVar], types: &[Type]) -> Substitution {
    variables.iter().copied().zip(types.iter().cloned()).collect()
}

pub fn substitute_all(types: &[Type], substitution: &[(TypeVar, Type)]) -> Vec<Type> {
    types.iter().map(|ty| ty.substitute(substitution)).collect()
}

pub fn variable_types(variables: &[TypeVar]) -> Vec<Type> {
    variables.iter().copied().map(Type::Var).collect()
}

pub fn specified(variables: &[TypeVar]) -> Vec<Binder> {
    variables.iter().map(|&variable| Binder { variable, specified: true }).collect()
}

/// `a`, `b`, …, `z`, `a1`, …
pub fn letter(index: usize) -> Symbol {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }.into()
}

impl Scheme {
    pub fn variables(&self) -> Vec<TypeVar> {
        self.binders.iter().map(|binder| binder.variable).collect()
    }
}

impl Type {
    pub fn app(function: Type, argument: Type) -> Type {
        Type::App(Arc::new((function, argument)))
    }

    pub fn apply(head: Type, arguments: impl IntoIterator<Item = Type>) -> Type {
        arguments.into_iter().fold(head, Type::app)
    }

    pub fn named(name: Name, arguments: impl IntoIterator<Item = Type>) -> Type {
        Type::apply(Type::Con(name), arguments)
    }

    pub fn function(parameter: Type, result: Type) -> Type {
        Type::named(known::arrow(), [parameter, result])
    }

    pub fn functions(parameters: impl DoubleEndedIterator<Item = Type>, result: Type) -> Type {
        parameters.rfold(result, |result, parameter| Type::function(parameter, result))
    }

    pub fn list(element: Type) -> Type {
        Type::named(known::list(), [element])
    }

    pub fn string() -> Type {
        Type::list(Type::Con(known::char()))
    }

    pub fn tuple(components: Vec<Type>) -> Type {
        Type::named(known::tuple(components.len()), components)
    }

    /// Joins directly nested quantifiers where that keeps their order, and adds none that is empty.
    pub fn forall(mut binders: Vec<Binder>, mut context: Vec<Type>, mut body: Type) -> Type {
        if binders.is_empty() && context.is_empty() {
            return body;
        }
        if let Type::Forall(inner) = &body
            && (context.is_empty() || inner.binders.is_empty())
        {
            binders.extend(&inner.binders);
            context.extend(inner.context.iter().cloned());
            body = inner.body.clone();
        }
        Type::Forall(Arc::new(Scheme { binders, context, body }))
    }

    /// `f` and `[a, b]`, of `f a b`, without looking through variables or synonyms.
    pub fn spine(&self) -> (&Type, Vec<&Type>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Type::App(pair) = head {
            arguments.push(&pair.1);
            head = &pair.0;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// Visits the types directly inside this one.
    pub fn each_child<'t>(&'t self, mut visit: impl FnMut(&'t Type)) {
        match self {
            Type::App(pair) => {
                visit(&pair.0);
                visit(&pair.1);
            }
            Type::Forall(scheme) => scheme.context.iter().chain([&scheme.body]).for_each(visit),
            Type::Alias(alias) => alias.1.iter().for_each(visit),
            Type::Var(_) | Type::Con(_) | Type::Text(_) | Type::Meta(_) => {}
        }
    }

    /// Replaces the types directly inside this one.
    pub fn map_children(&self, mut map: impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::App(pair) => Type::app(map(&pair.0), map(&pair.1)),
            Type::Forall(scheme) => Type::Forall(Arc::new(Scheme {
                binders: scheme.binders.clone(),
                context: scheme.context.iter().map(&mut map).collect(),
                body: map(&scheme.body),
            })),
            Type::Alias(alias) if !alias.1.is_empty() => {
                Type::Alias(Arc::new((alias.0, alias.1.iter().map(map).collect())))
            }
            _ => self.clone(),
        }
    }

    /// Whether the test holds of this type or of one inside it.
    pub fn any(&self, test: &mut impl FnMut(&Type) -> bool) -> bool {
        let mut found = test(self);
        self.each_child(|child| found = found || child.any(test));
        found
    }

    pub fn mentions(&self, variable: TypeVar) -> bool {
        self.any(&mut |ty| *ty == Type::Var(variable))
    }

    pub fn has_forall(&self) -> bool {
        self.any(&mut |ty| matches!(ty, Type::Forall(_)))
    }

    /// It does not look inside unification variables.
    pub fn substitute(&self, substitution: &[(TypeVar, Type)]) -> Type {
        match self {
            _ if substitution.is_empty() => self.clone(),
            Type::Var(variable) => {
                substitution.iter().find(|(from, _)| from == variable).map_or(self, |(_, to)| to).clone()
            }
            Type::Forall(scheme) => {
                let free = |from: &TypeVar| scheme.binders.iter().all(|binder| binder.variable != *from);
                let inner: Substitution =
                    substitution.iter().filter(|(from, _)| free(from)).cloned().collect();
                self.map_children(|child| child.substitute(&inner))
            }
            _ => self.map_children(|child| child.substitute(substitution)),
        }
    }

    /// Substitutes, and numbers the bound variables afresh from `next`.
    pub fn renumber(&self, substitution: &[(TypeVar, Type)], next: &mut u32) -> Type {
        let Type::Forall(scheme) = self else {
            return match self {
                Type::Var(_) => self.substitute(substitution),
                _ => self.map_children(|child| child.renumber(substitution, next)),
            };
        };
        let mut binders = scheme.binders.clone();
        let mut inner = Substitution::new();
        for binder in &mut binders {
            let fresh = TypeVar { name: binder.variable.name, id: *next };
            *next += 1;
            inner.push((std::mem::replace(&mut binder.variable, fresh), Type::Var(fresh)));
        }
        inner.extend_from_slice(substitution);
        let context = scheme.context.iter().map(|predicate| predicate.renumber(&inner, next)).collect();
        Type::Forall(Arc::new(Scheme { binders, context, body: scheme.body.renumber(&inner, next) }))
    }
}
