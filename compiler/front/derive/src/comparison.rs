//! `Eq` and `Ord`: a clause for each constructor with fields, and one that compares positions.
//!
//! Which operators get definitions of their own shows when a field is NaN, and follows GHC.

use crate::writer::Writer;
use crate::{Subject, Variant};
use gic_base::{Name, known};
use gic_core::primitive::Primitive;
use gic_syntax::ast::{Clause, Expr, Function};

/// A type with fields and at most this many constructors defines `<` directly, not through `compare`.
const FEW: usize = 3;

pub(crate) fn eq(subject: &Subject, writer: &Writer) -> Vec<Function> {
    if let Some(variant) = subject.newtype() {
        return [known::equal(), known::not_equal()]
            .map(|name| delegate(name, variant, false, writer))
            .into();
    }
    let fields = |pairs: Vec<[Expr; 2]>| {
        writer.conjunction(pairs.into_iter().map(|pair| writer.call(known::equal(), pair)))
    };
    let positions = |pair| writer.primitive(Primitive::IntEqual, pair);
    vec![binary(known::equal(), subject, writer, fields, positions, writer.bool(true))]
}

pub(crate) fn ord(subject: &Subject, writer: &Writer) -> Vec<Function> {
    use known::{compare, greater, greater_equal, less, less_equal};
    if let Some(variant) = subject.newtype() {
        let tests = [compare(), less(), less_equal(), greater(), greater_equal()].map(|name| (name, false));
        let methods = tests.into_iter().chain([(known::max(), true), (known::min(), true)]);
        return methods.map(|(name, wrap)| delegate(name, variant, wrap, writer)).collect();
    }
    let order = |name| writer.matching(name, Vec::new());
    let compare_fields = |pairs| {
        lexicographic(compare(), pairs, writer, |first, rest| {
            let (other, unequal) = writer.variable("order");
            writer.case(first, [(order(known::eq()), rest), (other, unequal)])
        })
    };
    let positions = |pair| writer.call(compare(), pair);
    let equal = writer.construct(known::eq(), []);
    let mut methods = vec![binary(compare(), subject, writer, compare_fields, positions, equal)];
    if subject.is_enumeration() || (1..=FEW).contains(&subject.variants.len()) {
        let less_fields = |pairs| {
            lexicographic(less(), pairs, writer, |first, rest| {
                let outcomes = [
                    (known::lt(), writer.bool(true)),
                    (known::eq(), rest),
                    (known::gt(), writer.bool(false)),
                ];
                writer.case(first, outcomes.map(|(name, outcome)| (order(name), outcome)))
            })
        };
        let positions = |pair| writer.primitive(Primitive::IntLess, pair);
        let not = |condition| writer.call(known::not(), [condition]);
        methods.extend([
            binary(less(), subject, writer, less_fields, positions, writer.bool(false)),
            writer.define(less_equal(), ["x", "y"], |[x, y]| not(writer.call(less(), [y, x]))),
            writer.define(greater(), ["x", "y"], |[x, y]| writer.call(less(), [y, x])),
            writer.define(greater_equal(), ["x", "y"], |[x, y]| not(writer.call(less(), [x, y]))),
        ]);
    }
    methods
}

/// A method of two values. If they have the same constructor and it has fields, `fields` decides, and
/// otherwise `positions`. Without constructors, the result is `empty`.
fn binary(
    name: Name,
    subject: &Subject,
    writer: &Writer,
    fields: impl Fn(Vec<[Expr; 2]>) -> Expr,
    positions: impl FnOnce([Expr; 2]) -> Expr,
    empty: Expr,
) -> Function {
    let same = |variant| {
        let ((left, xs), (right, ys)) = (writer.open(variant, "x"), writer.open(variant, "y"));
        Clause::plain(vec![left, right], fields(xs.into_iter().zip(ys).map(Into::into).collect()))
    };
    let mut clauses: Vec<Clause> =
        subject.variants.iter().filter(|variant| !variant.fields.is_empty()).map(same).collect();
    if subject.variants.is_empty() {
        clauses.push(writer.clause(["x", "y"], |_| empty));
    } else if subject.variants.len() > 1 || clauses.is_empty() {
        clauses.push(writer.clause(["x", "y"], |pair| positions(pair.map(|value| writer.position(value)))));
    }
    writer.method(name, clauses)
}

/// Uses `last` on the last pair of fields. `step` joins the comparison of an earlier pair to the rest.
fn lexicographic(
    last: Name,
    mut pairs: Vec<[Expr; 2]>,
    writer: &Writer,
    step: impl Fn(Expr, Expr) -> Expr,
) -> Expr {
    let rest = writer.call(last, pairs.pop().expect("the constructor has fields"));
    pairs.into_iter().rfold(rest, |rest, pair| step(writer.call(known::compare(), pair), rest))
}

/// A newtype's method is its field's, with the result wrapped or not.
fn delegate(name: Name, variant: &Variant, wrap: bool, writer: &Writer) -> Function {
    let ((left, x), (right, y)) = (writer.open(variant, "x"), writer.open(variant, "y"));
    let result = writer.call(name, x.into_iter().chain(y));
    let result = if wrap { writer.construct(variant.name(), [result]) } else { result };
    writer.method(name, [Clause::plain(vec![left, right], result)])
}
