//! Where a data type's last parameter occurs in a field's type.

use gic_base::{Set, known};
use gic_core::{Type, TypeVar};

pub(crate) enum Shape {
    Absent,
    Parameter,
    Tuple(Vec<Shape>),
    /// In the last argument of a type that has an instance of the class.
    Inside(Box<Shape>),
    Function(Box<Shape>, Box<Shape>),
}

impl Shape {
    pub fn is_absent(&self) -> bool {
        matches!(self, Shape::Absent)
    }
}

pub(crate) struct Analysis {
    pub parameter: TypeVar,
    pub allow_functions: bool,
    /// The types that need an instance.
    pub containers: Set<Type>,
}

impl Analysis {
    /// An error completes the sentence "the constructor uses its parameter …".
    pub fn shape(&mut self, ty: &Type, covariant: bool) -> Result<Shape, &'static str> {
        if !ty.mentions(self.parameter) {
            return Ok(Shape::Absent);
        }
        if let Some((argument, result)) = ty.split_function() {
            if !self.allow_functions {
                return Err("in a function type");
            }
            let (argument, result) = (self.shape(argument, !covariant)?, self.shape(result, covariant)?);
            return Ok(Shape::Function(Box::new(argument), Box::new(result)));
        }
        if let Some((name, components)) = ty.split_constructor()
            && known::tuple_size(name) == Some(components.len())
        {
            return components
                .into_iter()
                .map(|ty| self.shape(ty, covariant))
                .collect::<Result<_, _>>()
                .map(Shape::Tuple);
        }
        match ty {
            Type::Forall(_, body) => self.shape(body, covariant),
            Type::App(pair) if pair.0.mentions(self.parameter) => {
                Err("other than as the last argument of a type")
            }
            Type::App(pair) => {
                self.containers.insert(pair.0.clone());
                Ok(Shape::Inside(Box::new(self.shape(&pair.1, covariant)?)))
            }
            _ if covariant => Ok(Shape::Parameter),
            _ => Err("in the argument of a function"),
        }
    }
}
