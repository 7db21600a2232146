//! Decides whether two types differ only by newtypes. Roles are the type checker's business.

use crate::{DataKind, DataTypes, Type, TypeVar};

/// A newtype may grow as it unfolds, so the search is bounded.
const STEPS: usize = 100_000;
const DEPTH: usize = 200;

pub(crate) fn coercible(types: &dyn DataTypes, left: &Type, right: &Type) -> bool {
    Search { types, assumed: Vec::new(), steps: 0 }.coercible(left, right)
}

struct Search<'a> {
    types: &'a dyn DataTypes,
    /// The pairs that are being unfolded. Meeting one again closes the proof for a recursive newtype.
    assumed: Vec<(Type, Type)>,
    steps: usize,
}

impl Search<'_> {
    fn coercible(&mut self, left: &Type, right: &Type) -> bool {
        self.steps += 1;
        if left.alpha_equal(right)
            || self.assumed.iter().any(|(a, b)| a.alpha_equal(left) && b.alpha_equal(right))
        {
            return true;
        }
        self.steps < STEPS
            && self.assumed.len() < DEPTH
            && (self.by_parts(left, right) || self.by_unfolding(left, right))
    }

    fn by_parts(&mut self, left: &Type, right: &Type) -> bool {
        match (left, right) {
            (Type::Forall(a, left), Type::Forall(b, right)) => {
                let fresh = self.fresh();
                self.coercible(&left.substitute(&[(*a, fresh.clone())]), &right.substitute(&[(*b, fresh)]))
            }
            (Type::App(_), Type::App(_)) => {
                let ((left_head, left), (right_head, right)) =
                    (left.split_application(), right.split_application());
                left_head == right_head
                    && left.len() == right.len()
                    && left.into_iter().zip(right).all(|(left, right)| self.coercible(left, right))
            }
            _ => false,
        }
    }

    fn by_unfolding(&mut self, left: &Type, right: &Type) -> bool {
        let (next_left, next_right) = if let Some(unfolded) = self.unfold(left) {
            // A recursive newtype may be the very field of the other side.
            match self.unfold(right) {
                Some(other) if other.alpha_equal(left) => return true,
                _ => (unfolded, right.clone()),
            }
        } else if let Some(unfolded) = self.unfold(right) {
            (left.clone(), unfolded)
        } else if self.lacks_arguments(left) || self.lacks_arguments(right) {
            let fresh = self.fresh();
            (Type::app(left.clone(), fresh.clone()), Type::app(right.clone(), fresh))
        } else {
            return false;
        };
        self.assumed.push((left.clone(), right.clone()));
        let coercible = self.coercible(&next_left, &next_right);
        self.assumed.pop();
        coercible
    }

    /// The field of a newtype that has all its arguments.
    fn unfold(&self, ty: &Type) -> Option<Type> {
        let (name, arguments) = ty.split_constructor()?;
        let data = self.types.data_type(name)?;
        if data.kind != DataKind::Newtype || arguments.len() != data.parameters.len() {
            return None;
        }
        let substitution: Vec<_> =
            data.parameters.iter().copied().zip(arguments.into_iter().cloned()).collect();
        Some(data.constructors.first()?.fields.first()?.ty.substitute(&substitution))
    }

    fn lacks_arguments(&self, ty: &Type) -> bool {
        ty.split_constructor().is_some_and(|(name, arguments)| {
            let data = self.types.data_type(name);
            data.is_some_and(|data| data.kind == DataKind::Newtype && arguments.len() < data.parameters.len())
        })
    }

    /// A variable that no type at this depth mentions.
    fn fresh(&self) -> Type {
        Type::Var(TypeVar { name: "$coerced".into(), id: self.steps as u32 })
    }
}
