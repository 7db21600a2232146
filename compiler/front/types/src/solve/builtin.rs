//! The constraints that have no instances in the source: tuples, `~`, `Typeable`, `HasField` and
//! `Coercible`.

use super::{Apartness, DictionaryId, Solution, Step, Wanted};
use crate::checker::Checker;
use crate::interface::Data;
use crate::types::{Type, substitution};
use gic_base::{Name, known};

/// How a data type's parameter affects its representation.
enum Role {
    Phantom,
    Representational,
    Nominal,
}

/// Shallow, which is sound: a newtype is always represented as its field is.
fn role(data: &Data, position: usize) -> Role {
    // The primitive types hold values without declaring so.
    let mut used = data.constructors.is_empty() && data.name.module == known::io().module;
    for constructor in &data.constructors {
        let Some(variable) = constructor.universal(position) else { return Role::Nominal };
        let equations = constructor.equations.iter().flat_map(|(left, right)| [left, right]);
        if constructor.context.iter().chain(equations).any(|ty| ty.mentions(variable))
            || constructor.result.iter().filter(|ty| ty.mentions(variable)).count() > 1
        {
            return Role::Nominal;
        }
        used |= constructor.fields.iter().any(|field| field.ty.mentions(variable));
    }
    if used { Role::Representational } else { Role::Phantom }
}

fn coercible(left: Type, right: Type) -> Type {
    Type::named(known::coercible_class(), [left, right])
}

impl Checker<'_> {
    /// `None` leaves the constraint to the instances.
    pub(super) fn solve_builtin(
        &mut self,
        id: DictionaryId,
        class: Name,
        arguments: &[Type],
    ) -> Option<Step> {
        Some(match arguments {
            _ if known::tuple_size(class).is_some() => {
                let parts = self.add_parts(id, arguments.to_vec());
                Step::Solved(Solution::Constructed(parts.clone()), parts)
            }
            [left, right] if class == known::equality() => {
                self.unify_for(self.dictionary(id).origin, left, right);
                self.dictionary_mut(id).refined = true;
                Step::Solved(Solution::Constructed(Vec::new()), Vec::new())
            }
            [ty] if class == known::typeable_class() => self.solve_typeable(id, ty),
            [label, record, field] if class == known::has_field_class() => {
                return self.solve_has_field(id, label, record, field);
            }
            [left, right] if class == known::coercible_class() => match self.coercible_parts(id, left, right)
            {
                Some(parts) => Step::Solved(Solution::Constructed(Vec::new()), self.add_parts(id, parts)),
                None => Step::Stuck,
            },
            _ => return None,
        })
    }

    fn solve_typeable(&mut self, id: DictionaryId, ty: &Type) -> Step {
        match self.expose(ty) {
            Type::Con(name) => Step::Solved(Solution::TypeConstructor(name), Vec::new()),
            Type::Text(text) => Step::Solved(
                Solution::TypeConstructor(Name::new("", format!("{:?}", text.as_str()))),
                Vec::new(),
            ),
            Type::App(pair) => {
                let parts =
                    [&pair.0, &pair.1].map(|part| Type::named(known::typeable_class(), [part.clone()]));
                let parts = self.add_parts(id, parts.into());
                Step::Solved(Solution::TypeApplication(parts[0], parts[1]), parts)
            }
            _ => Step::Stuck,
        }
    }

    fn solve_has_field(
        &mut self,
        id: DictionaryId,
        label: &Type,
        record: &Type,
        field: &Type,
    ) -> Option<Step> {
        let Type::Text(label) = self.expose(label) else { return None };
        let (data, _) = self.expose_named(record)?;
        let selector = Name::new(data.module, label);
        if self.environment.record(selector)?.name != data || !self.resolved.visible.contains(&selector) {
            return None;
        }
        let (variables, body) = match self.environment.value(selector)? {
            Type::Forall(scheme) if scheme.context.is_empty() => (scheme.variables(), scheme.body.clone()),
            ty => (Vec::new(), ty.clone()),
        };
        if body.has_forall() {
            return None;
        }
        let types = self.fresh_types(variables.len());
        let (from, to) = self.expose_function(&body.substitute(&substitution(&variables, &types)))?;
        let origin = self.dictionary(id).origin;
        self.unify_for(origin, &from, record);
        self.unify_for(origin, field, &to);
        self.dictionary_mut(id).refined = true;
        Some(Step::Solved(Solution::Selector(selector, types), Vec::new()))
    }

    /// What a newtype stands for. One that lacks its last arguments must have a field that ends with them.
    pub fn newtype_field(&self, ty: &Type) -> Option<Type> {
        let (name, arguments) = self.expose_named(ty)?;
        let data = self.environment.data(name).filter(|data| data.newtype)?;
        let constructor = data.constructors.first()?;
        let variables: Vec<_> =
            (0..data.parameters.len()).map(|at| constructor.universal(at)).collect::<Option<_>>()?;
        let mut field = constructor.fields.first()?.ty.clone();
        for &missing in variables.get(arguments.len()..)?.iter().rev() {
            let Type::App(pair) = self.expose(&field) else { return None };
            if self.expose(&pair.1) != Type::Var(missing) || pair.0.mentions(missing) {
                return None;
            }
            field = pair.0.clone();
        }
        Some(field.substitute(&substitution(&variables, &arguments)))
    }

    /// The same, if its constructor is in scope.
    fn unwrap_newtype(&self, ty: &Type) -> Option<Type> {
        let data = self.environment.data(self.expose_named(ty)?.0)?;
        self.resolved.visible.contains(&data.constructors.first()?.name).then(|| self.newtype_field(ty))?
    }

    /// What must be coercible for two types to be so. `None` if that is not known yet, or cannot be.
    fn coercible_parts(&mut self, id: DictionaryId, left: &Type, right: &Type) -> Option<Vec<Type>> {
        if self.compare(left, right) == Apartness::Equal || self.same_ancestor(id).is_some() {
            return Some(Vec::new());
        }
        if let Some(inner) = self.unwrap_newtype(left) {
            return Some(vec![coercible(inner, right.clone())]);
        }
        if let Some(inner) = self.unwrap_newtype(right) {
            return Some(vec![coercible(left.clone(), inner)]);
        }
        let origin = self.dictionary(id).origin;
        match (self.expose_spine(left), self.expose_spine(right)) {
            ((Type::Con(name), lefts), (Type::Con(other), rights))
                if name == other && lefts.len() == rights.len() =>
            {
                let data = self.environment.data(name);
                let mut parts = Vec::new();
                for (position, (left, right)) in lefts.into_iter().zip(rights).enumerate() {
                    match data.as_ref().map_or(Role::Representational, |data| role(data, position)) {
                        Role::Phantom => {}
                        Role::Representational => parts.push(coercible(left, right)),
                        Role::Nominal => self.unify_for(origin, &left, &right),
                    }
                }
                Some(parts)
            }
            ((Type::Forall(first), _), (Type::Forall(second), _))
                if first.binders.len() == second.binders.len()
                    && first.context.len() == second.context.len() =>
            {
                let skolem = |binder: &crate::types::Binder| {
                    Type::Var(self.scopes.unscoped_skolem(binder.variable.name))
                };
                let skolems: Vec<Type> = first.binders.iter().map(skolem).collect();
                let (lefts, rights) =
                    (substitution(&first.variables(), &skolems), substitution(&second.variables(), &skolems));
                for (left, right) in first.context.iter().zip(&second.context) {
                    self.unify_for(origin, &left.substitute(&lefts), &right.substitute(&rights));
                }
                Some(vec![coercible(first.body.substitute(&lefts), second.body.substitute(&rights))])
            }
            _ => self.coercible_by_given(id, left, right),
        }
    }

    /// Rewrites one side by a given, in either direction.
    fn coercible_by_given(&self, id: DictionaryId, left: &Type, right: &Type) -> Option<Vec<Type>> {
        let same = |left: &Type, right: &Type| self.compare(left, right) == Apartness::Equal;
        let ancestors = || std::iter::successors(Some(id), |&id| self.dictionary(id).parent);
        let givens =
            self.scopes.givens().filter_map(|given| self.expose_named(&self.dictionary(given).predicate));
        for (_, sides) in
            givens.filter(|(class, sides)| *class == known::coercible_class() && sides.len() == 2)
        {
            for (from, to) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
                let next = match () {
                    _ if same(from, left) => coercible(to.clone(), right.clone()),
                    _ if same(from, right) => coercible(left.clone(), to.clone()),
                    _ => continue,
                };
                if !ancestors().any(|ancestor| same(&self.dictionary(ancestor).predicate, &next)) {
                    return Some(vec![next]);
                }
            }
        }
        None
    }

    /// As a last resort, makes equal the sides of the `Coercible` constraints that wait for a variable.
    pub(super) fn equate_coercibles(&mut self) -> bool {
        let solved = self.metas.solved;
        for position in 0..self.wanted.len() {
            let Wanted::Dictionary(id) = self.wanted[position] else { continue };
            self.enter(self.dictionary(id).scope);
            if let Some((class, sides)) = self.expose_named(&self.dictionary(id).predicate)
                && class == known::coercible_class()
                && let [left, right] = &sides[..]
                && self.compare(left, right) == Apartness::MaybeApart
            {
                _ = self.try_unify(left, right);
            }
        }
        self.metas.solved > solved
    }
}
