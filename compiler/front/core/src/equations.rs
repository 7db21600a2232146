//! The type equations that hold in a branch on a guarded constructor.

use crate::{Constructor, Type, TypeVar};

/// Equations in solved form: no variable on the left occurs on the right.
#[derive(Clone, Debug, Default)]
pub struct Equations {
    solved: Vec<(TypeVar, Type)>,
}

impl Equations {
    /// Adds an equation. `false` means that it contradicts the others, so the branch is never taken.
    pub fn assume(&mut self, left: &Type, right: &Type) -> bool {
        match (self.normalize(left), self.normalize(right)) {
            (left, right) if left.alpha_equal(&right) => true,
            (Type::Var(variable), ty) | (ty, Type::Var(variable)) => {
                if ty.mentions(variable) {
                    return false;
                }
                let solution = [(variable, ty)];
                self.solved.iter_mut().for_each(|(_, other)| *other = other.substitute(&solution));
                self.solved.extend(solution);
                true
            }
            (Type::App(left), Type::App(right)) => {
                self.assume(&left.0, &right.0) && self.assume(&left.1, &right.1)
            }
            // Nothing follows from these, not even a contradiction.
            (Type::Meta(_), _) | (_, Type::Meta(_)) | (Type::Forall(..), Type::Forall(..)) => true,
            _ => false,
        }
    }

    /// Assumes all of a constructor's equations, under [`crate::DataType::instantiation`].
    pub fn assume_guard(&mut self, constructor: &Constructor, instantiation: &[(TypeVar, Type)]) -> bool {
        let mut guard = constructor.equations.iter();
        guard.all(|(left, right)| {
            self.assume(&left.substitute(instantiation), &right.substitute(instantiation))
        })
    }

    /// Types that the equations make equal have the same normal form.
    pub fn normalize(&self, ty: &Type) -> Type {
        ty.substitute(&self.solved)
    }

    pub fn equal(&self, left: &Type, right: &Type) -> bool {
        left.alpha_equal(right) || self.normalize(left).alpha_equal(&self.normalize(right))
    }

    /// Drops what is known about a variable, because another of its name hides it.
    pub(crate) fn forget(&mut self, variable: TypeVar) {
        self.solved.retain(|(key, ty)| *key != variable && !ty.mentions(variable));
    }
}
