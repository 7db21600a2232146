//! `Enum`, `Bounded` and `Ix`. For an enumeration, their size does not depend on the constructors.

use crate::writer::Writer;
use crate::{Refusal, Subject, Variant};
use gic_base::{Name, known};
use gic_core::primitive::Primitive;
use gic_syntax::ast::{Clause, Expr, ExprKind, Function, Statement};

/// The first and the last constructor, if every position between them is a value of the type.
fn ends(subject: &Subject) -> Result<(Name, Name), Refusal> {
    let ([first, ..], [.., last]) = (&subject.variants[..], &subject.variants[..]) else {
        return Err(Refusal::new("it has no constructors"));
    };
    for variant in &subject.variants {
        let feature = if variant.fields.is_empty() { variant.beyond_haskell_2010() } else { Some("fields") };
        if let Some(feature) = feature {
            return Err(Refusal::new(format!("the constructor `{}` has {feature}", variant.name().text)));
        }
    }
    Ok((first.name(), last.name()))
}

fn neither(refusal: Refusal) -> Refusal {
    refusal.hint("it needs a type with one constructor, or one whose constructors have no fields")
}

pub(crate) fn enum_(subject: &Subject, writer: &Writer) -> Result<Vec<Function>, Refusal> {
    let hint = "it needs a type whose constructors have no fields";
    let (_, last) = ends(subject).map_err(|refusal| refusal.hint(hint))?;
    let greatest = || writer.number(subject.variants.len() - 1);
    let checked = |name, helper| {
        writer.define(name, ["x"], |[x]| {
            writer.call(helper, [writer.string(&subject.data.name.text), greatest(), x])
        })
    };
    let from_to = |x, y| writer.call(known::derived_enum_from_to(), [x, y]);
    Ok(vec![
        checked(known::succ(), known::derived_succ()),
        checked(known::pred(), known::derived_pred()),
        checked(known::to_enum(), known::derived_to_enum()),
        writer.define(known::from_enum(), ["x"], |[x]| writer.position(x)),
        writer.define(known::enum_from(), ["x"], |[x]| from_to(x, writer.construct(last, []))),
        writer.define(known::enum_from_to(), ["x", "y"], |[x, y]| from_to(x, y)),
        writer.define(known::enum_from_then(), ["x", "y"], |[x, y]| {
            writer.call(known::derived_enum_from_then(), [greatest(), x, y])
        }),
    ])
}

pub(crate) fn bounded(subject: &Subject, writer: &Writer) -> Result<Vec<Function>, Refusal> {
    let ((first, last), fields) = match &subject.variants[..] {
        [only] => ((only.name(), only.name()), only.fields.len()),
        _ => (ends(subject).map_err(neither)?, 0),
    };
    let bound = |name, constructor| {
        writer
            .define(name, [], |[]| writer.construct(constructor, (0..fields).map(|_| writer.call(name, []))))
    };
    Ok(vec![bound(known::min_bound(), first), bound(known::max_bound(), last)])
}

pub(crate) fn ix(subject: &Subject, writer: &Writer) -> Result<Vec<Function>, Refusal> {
    if let [only] = &subject.variants[..]
        && !only.fields.is_empty()
    {
        return Ok(product_ix(only, subject.newtype().is_some(), writer));
    }
    ends(subject).map_err(neither)?;
    let method = |name, arity, body: &dyn Fn(&[Expr]) -> Expr| {
        let (mut patterns, values) = writer.variables("x", arity);
        let bounds = writer.pair_pattern(patterns.remove(0), patterns.remove(0));
        patterns.insert(0, bounds);
        writer.method(name, [Clause::plain(patterns, body(&values))])
    };
    let on_positions = |primitive, x: &Expr, y: &Expr| {
        writer.primitive(primitive, [x, y].map(|value| writer.position(value.clone())))
    };
    Ok(vec![
        method(known::range(), 2, &|bounds| writer.call(known::derived_enum_from_to(), bounds.to_vec())),
        method(known::unsafe_index(), 3, &|values| {
            on_positions(Primitive::IntSubtract, &values[2], &values[0])
        }),
        method(known::in_range(), 3, &|values| {
            let ordered =
                |(x, y): (usize, usize)| on_positions(Primitive::IntLessEqual, &values[x], &values[y]);
            writer.conjunction([(0, 2), (2, 1)].into_iter().map(ordered))
        }),
    ])
}

/// The fields are the dimensions, and the last varies fastest.
fn product_ix(variant: &Variant, newtype: bool, writer: &Writer) -> Vec<Function> {
    let open_bounds = || {
        let ((low, lows), (high, highs)) = (writer.open(variant, "low"), writer.open(variant, "high"));
        let bounds = lows.into_iter().zip(highs).map(|(low, high)| writer.pair(low, high));
        (writer.pair_pattern(low, high), bounds.collect::<Vec<_>>())
    };
    let with_index = |name, body: &dyn Fn(Vec<[Expr; 2]>) -> Expr| {
        let ((pair, bounds), (index, fields)) = (open_bounds(), writer.open(variant, "i"));
        let dimensions = bounds.into_iter().zip(fields).map(Into::into).collect();
        writer.method(name, [Clause::plain(vec![pair, index], body(dimensions))])
    };

    let ((pair, bounds), (patterns, fields)) = (open_bounds(), writer.variables("i", variant.fields.len()));
    let generator = |(pattern, bounds)| Statement::Bind(pattern, writer.call(known::range(), [bounds]));
    let generators = patterns.into_iter().zip(bounds).map(generator).collect();
    let range =
        writer.expr(ExprKind::Comprehension(Box::new(writer.construct(variant.name(), fields)), generators));

    let offset = |mut dimensions: Vec<[Expr; 2]>| {
        let first = writer.call(known::unsafe_index(), dimensions.remove(0));
        dimensions.into_iter().fold(first, |outer, [bounds, field]| {
            let size = writer.call(known::unsafe_range_size(), [bounds.clone()]);
            let inner = writer.call(known::unsafe_index(), [bounds, field]);
            writer.primitive(
                Primitive::IntAdd,
                [writer.primitive(Primitive::IntMultiply, [outer, size]), inner],
            )
        })
    };
    let mut methods = vec![
        writer.method(known::range(), [Clause::plain(vec![pair], range)]),
        with_index(known::unsafe_index(), &offset),
        with_index(known::in_range(), &|dimensions| {
            writer.conjunction(
                dimensions.into_iter().map(|dimension| writer.call(known::in_range(), dimension)),
            )
        }),
    ];
    if newtype {
        methods.push(with_index(known::index(), &|dimensions| {
            writer.call(known::index(), dimensions.into_iter().flatten())
        }));
    }
    methods
}
