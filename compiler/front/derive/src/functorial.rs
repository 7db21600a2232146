//! `Functor`, `Foldable` and `Traversable`, which follow the shapes of the fields.

use crate::shape::{Analysis, Shape};
use crate::writer::Writer;
use crate::{Class, Derived, Refusal, Subject};
use gic_base::{Name, Set, known};
use gic_core::primitive::Primitive;
use gic_syntax::ast::{Clause, Expr, Function, Pattern};

pub(crate) fn derive(class: Class, subject: &Subject, writer: &Writer) -> Result<Derived, Refusal> {
    let Some(&parameter) = subject.data.parameters.last() else {
        return Err(Refusal::new("it has no type parameter"));
    };
    let mut analysis =
        Analysis { parameter, allow_functions: class == Class::Functor, containers: Set::default() };
    let mut products = Vec::new();
    let mut phantom = true;
    for variant in &subject.variants {
        let refuse = |how| {
            let (constructor, parameter) = (variant.name().text, parameter.name);
            Refusal::new(format!(
                "the constructor `{constructor}` uses the last parameter, `{parameter}`, {how}"
            ))
        };
        let equations = variant.constructor.equations.iter().flat_map(|(left, right)| [left, right]);
        let constrained = equations
            .chain(variant.dictionaries.iter().map(|field| &field.ty))
            .any(|ty| ty.mentions(parameter));
        if constrained && class != Class::Foldable {
            return Err(refuse("in a constraint or at a specialized type"));
        }
        let shapes = variant.fields.iter().map(|field| analysis.shape(&field.ty, true));
        let shapes = shapes.collect::<Result<Vec<_>, _>>().map_err(refuse)?;
        phantom &= !constrained && shapes.iter().all(Shape::is_absent);
        products.push((variant.name(), shapes));
    }
    let needed = analysis.containers.into_iter().filter(|ty| subject.binds(ty));
    let constraints = needed.map(|ty| (class.name(), ty)).collect();
    let methods =
        if phantom { vec![phantom_method(class, writer)] } else { methods(class, &products, writer) };
    Ok(Derived { methods, constraints })
}

/// Where no field has the parameter, the value is not even evaluated.
fn phantom_method(class: Class, writer: &Writer) -> Function {
    let same = |x| writer.primitive(Primitive::UnsafeCoerce, [x]);
    match class {
        Class::Functor => writer.define(known::fmap(), ["f", "x"], |[_, x]| same(x)),
        Class::Foldable => writer.define(known::fold_map(), ["f", "x"], |_| writer.call(known::mempty(), [])),
        _ => writer.define(known::traverse(), ["f", "x"], |[_, x]| writer.call(known::pure(), [same(x)])),
    }
}

fn methods(class: Class, products: &[(Name, Vec<Shape>)], writer: &Writer) -> Vec<Function> {
    // `body` gets the parameters before the structure, then the constructor and its fields.
    let method = |name, parameters: &[&str], body: &dyn Fn(&[Expr], Name, Fields) -> Expr| {
        let clause = |(constructor, shapes): &(Name, Vec<Shape>)| {
            let (mut patterns, values): (Vec<_>, Vec<_>) =
                parameters.iter().map(|name| writer.variable(name)).unzip();
            let (pattern, fields) = open(writer, *constructor, shapes);
            patterns.push(pattern);
            Clause::plain(patterns, body(&values, *constructor, fields))
        };
        writer.method(name, products.iter().map(clause))
    };
    match class {
        Class::Functor => vec![method(known::fmap(), &["f"], &|values, constructor, fields| {
            Walk { writer, f: &values[0] }.map_fields(constructor, fields)
        })],
        Class::Foldable => vec![
            method(known::foldable_foldr(), &["f", "rest"], &|values, _, fields| {
                Walk { writer, f: &values[0] }.fold_fields(fields, values[1].clone())
            }),
            method(known::fold_map(), &["f"], &|values, _, fields| {
                Walk { writer, f: &values[0] }.summarize_fields(fields)
            }),
            method(known::null(), &[], &|_, _, fields| null_fields(writer, fields)),
        ],
        _ => vec![method(known::traverse(), &["f"], &|values, constructor, fields| {
            Walk { writer, f: &values[0] }.traverse_fields(constructor, fields)
        })],
    }
}

/// The fields of a constructor or a tuple.
type Fields<'s> = Vec<(&'s Shape, Expr)>;

fn open<'s>(writer: &Writer, constructor: Name, shapes: &'s [Shape]) -> (Pattern, Fields<'s>) {
    let (patterns, fields) = writer.variables("x", shapes.len());
    (writer.matching(constructor, patterns), shapes.iter().zip(fields).collect())
}

fn open_tuple(
    writer: &Writer,
    shapes: &[Shape],
    value: Expr,
    body: impl FnOnce(Name, Fields) -> Expr,
) -> Expr {
    let tuple = known::tuple(shapes.len());
    let (pattern, fields) = open(writer, tuple, shapes);
    writer.case(value, [(pattern, body(tuple, fields))])
}

fn lambda(writer: &Writer, body: impl FnOnce(Expr) -> Expr) -> Expr {
    let (pattern, x) = writer.variable("x");
    writer.lambda(vec![pattern], body(x))
}

/// Applies the user's function `f` at each occurrence of the parameter.
struct Walk<'a, 'l> {
    writer: &'a Writer<'l>,
    f: &'a Expr,
}

impl Walk<'_, '_> {
    /// Passes a class's `method` the function that does `step` at an inner shape.
    fn inside(
        &self,
        method: Name,
        shape: &Shape,
        value: Expr,
        step: fn(&Self, &Shape, Expr) -> Expr,
    ) -> Expr {
        let function = match shape {
            Shape::Parameter => self.f.clone(),
            _ => lambda(self.writer, |x| step(self, shape, x)),
        };
        self.writer.call(method, [function, value])
    }

    fn map(&self, shape: &Shape, value: Expr) -> Expr {
        match shape {
            Shape::Absent => value,
            Shape::Parameter => self.f.clone().apply([value]),
            Shape::Tuple(shapes) => {
                open_tuple(self.writer, shapes, value, |tuple, fields| self.map_fields(tuple, fields))
            }
            Shape::Inside(inner) => self.inside(known::fmap(), inner, value, Self::map),
            Shape::Function(argument, result) => {
                lambda(self.writer, |x| self.map(result, value.apply([self.map(argument, x)])))
            }
        }
    }

    fn map_fields(&self, constructor: Name, fields: Fields) -> Expr {
        self.writer.construct(constructor, fields.into_iter().map(|(shape, field)| self.map(shape, field)))
    }

    fn fold(&self, shape: &Shape, value: Expr, rest: Expr) -> Expr {
        match shape {
            Shape::Absent | Shape::Function(..) => rest,
            Shape::Parameter => self.f.clone().apply([value, rest]),
            Shape::Tuple(shapes) => {
                open_tuple(self.writer, shapes, value, |_, fields| self.fold_fields(fields, rest))
            }
            Shape::Inside(inner) => {
                let step = match **inner {
                    Shape::Parameter => self.f.clone(),
                    _ => {
                        let ((element, x), (later, rest)) =
                            (self.writer.variable("x"), self.writer.variable("rest"));
                        self.writer.lambda(vec![element, later], self.fold(inner, x, rest))
                    }
                };
                self.writer.call(known::foldable_foldr(), [step, rest, value])
            }
        }
    }

    fn fold_fields(&self, fields: Fields, rest: Expr) -> Expr {
        fields.into_iter().rfold(rest, |rest, (shape, field)| self.fold(shape, field, rest))
    }

    fn summarize(&self, shape: &Shape, value: Expr) -> Expr {
        match shape {
            Shape::Tuple(shapes) => {
                open_tuple(self.writer, shapes, value, |_, fields| self.summarize_fields(fields))
            }
            Shape::Inside(inner) => self.inside(known::fold_map(), inner, value, Self::summarize),
            _ => self.f.clone().apply([value]),
        }
    }

    fn summarize_fields(&self, fields: Fields) -> Expr {
        let parts = fields
            .into_iter()
            .filter(|(shape, _)| !shape.is_absent())
            .map(|(shape, field)| self.summarize(shape, field));
        let joined = parts.rev().reduce(|rest, first| self.writer.call(known::mappend(), [first, rest]));
        joined.unwrap_or_else(|| self.writer.call(known::mempty(), []))
    }

    fn traverse(&self, shape: &Shape, value: Expr) -> Expr {
        match shape {
            Shape::Tuple(shapes) => {
                open_tuple(self.writer, shapes, value, |tuple, fields| self.traverse_fields(tuple, fields))
            }
            Shape::Inside(inner) => self.inside(known::traverse(), inner, value, Self::traverse),
            _ => self.f.clone().apply([value]),
        }
    }

    fn traverse_fields(&self, constructor: Name, fields: Fields) -> Expr {
        let (mut results, mut actions, mut rebuilt) = (Vec::new(), Vec::new(), Vec::new());
        for (shape, field) in fields {
            if shape.is_absent() {
                rebuilt.push(field);
            } else {
                let (pattern, result) = self.writer.variable("y");
                results.push(pattern);
                rebuilt.push(result);
                actions.push(self.traverse(shape, field));
            }
        }
        let rebuilt = self.writer.construct(constructor, rebuilt);
        let lift = match actions.len() {
            0 => return self.writer.call(known::pure(), [rebuilt]),
            1 => known::fmap(),
            _ => known::lift_a2(),
        };
        let mut actions = actions.into_iter();
        let first = self.writer.call(
            lift,
            std::iter::once(self.writer.lambda(results, rebuilt)).chain(actions.by_ref().take(2)),
        );
        actions.fold(first, |earlier, action| self.writer.call(known::ap(), [earlier, action]))
    }
}

/// Whether a value of this shape always holds an element.
fn occupied(shape: &Shape) -> bool {
    match shape {
        Shape::Parameter => true,
        Shape::Tuple(shapes) => shapes.iter().any(occupied),
        _ => false,
    }
}

fn null(writer: &Writer, shape: &Shape, value: Expr) -> Expr {
    match shape {
        Shape::Tuple(shapes) => open_tuple(writer, shapes, value, |_, fields| null_fields(writer, fields)),
        Shape::Inside(inner) if !occupied(inner) => {
            writer.call(known::foldable_all(), [lambda(writer, |x| null(writer, inner, x)), value])
        }
        _ => writer.call(known::null(), [value]),
    }
}

/// Unlike a fold, this ends on a structure that is infinite to the left of an element.
fn null_fields(writer: &Writer, fields: Fields) -> Expr {
    if fields.iter().any(|(shape, _)| occupied(shape)) {
        return writer.bool(false);
    }
    writer.conjunction(
        fields
            .into_iter()
            .filter(|(shape, _)| !shape.is_absent())
            .map(|(shape, field)| null(writer, shape, field)),
    )
}
