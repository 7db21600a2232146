//! Literals, in expressions and in patterns. One whose type turns out to be built in becomes a literal
//! of Core. Any other goes through its class: `3` is `fromInteger @t d 3`.

use crate::checker::{Checker, Later, Term, later, ready};
use crate::solve::{DictionaryId, Reason};
use crate::types::Type;
use gic_base::{Name, Span, known};
use gic_core::primitive::Primitive;
use gic_core::{self as core, Expr, Literal, Parameter};
use gic_match::Pattern;
use gic_syntax::{Extension, ast};
use num_bigint::{BigInt, Sign};

/// The low 64 bits.
fn wrapped(value: &BigInt) -> i64 {
    let magnitude = value.iter_u64_digits().next().unwrap_or(0) as i64;
    if value.sign() == Sign::Minus { magnitude.wrapping_neg() } else { magnitude }
}

fn integer(value: BigInt) -> Expr {
    Expr::Literal(Literal::Integer(value))
}

fn constructor_of(ty: &core::Type) -> Option<Name> {
    if let core::Type::Con(name) = ty { Some(*name) } else { None }
}

/// A number at a type that Core has literals of.
fn core_number(number: &ast::Literal, negated: bool, ty: &core::Type) -> Option<Expr> {
    let name = constructor_of(ty)?;
    let cast = |literal| Expr::Cast(Box::new(Expr::Literal(literal)), ty.clone());
    if name == known::double() || name == known::float() {
        let fraction = match number {
            ast::Literal::Integer(value) => &ast::Fraction { mantissa: value.clone(), exponent: 0 },
            ast::Literal::Fraction(fraction) => fraction,
            _ => return None,
        };
        return Some(Expr::Literal(if name == known::float() {
            Literal::Float(if negated { -fraction.to_f32() } else { fraction.to_f32() })
        } else {
            Literal::Double(if negated { -fraction.to_f64() } else { fraction.to_f64() })
        }));
    }
    let ast::Literal::Integer(value) = number else { return None };
    let value = if negated { -value } else { value.clone() };
    match name {
        _ if name == known::int() => Some(Expr::Literal(Literal::Int(wrapped(&value)))),
        _ if name == known::word() => Some(cast(Literal::Int(wrapped(&value)))),
        _ if name == known::integer() => Some(integer(value)),
        _ => None,
    }
}

/// A literal whose type may not be known yet.
struct Overloaded {
    literal: ast::Literal,
    negated: bool,
    ty: Type,
    /// Of `Num`, `Fractional` or `IsString`. There is none if the type was known to be built in.
    class: Option<DictionaryId>,
    /// Of `Num`, for a negated fraction.
    negation: Option<DictionaryId>,
}

impl Checker<'_> {
    fn overloads_strings(&self) -> bool {
        self.has(Extension::OverloadedStrings) && !self.derived
    }

    fn overloaded(&mut self, span: Span, literal: &ast::Literal, negated: bool, ty: &Type) -> Overloaded {
        self.metas.close_hole(ty);
        let (class, reason) = match literal {
            ast::Literal::Integer(_) => (known::num_class(), Reason::Literal),
            ast::Literal::Fraction(_) => (known::fractional_class(), Reason::Literal),
            _ => (known::is_string_class(), Reason::Syntax("this string")),
        };
        let literal = literal.clone();
        if reason == Reason::Literal && self.has_core_literals(class, ty) {
            return Overloaded { literal, negated, ty: self.expose(ty), class: None, negation: None };
        }
        let negates_fraction = negated && class == known::fractional_class();
        let class = Some(self.want_class(class, ty, span, reason));
        let negation = negates_fraction.then(|| self.want_class(known::num_class(), ty, span, reason));
        Overloaded { literal, negated, ty: ty.clone(), class, negation }
    }

    /// The solver may have learned more of it from local equalities.
    fn literal_type(&self, literal: &Overloaded) -> core::Type {
        match literal.class.map(|id| &self.dictionary(id).predicate) {
            Some(Type::App(pair)) => self.core_type(&pair.1),
            _ => self.core_type(&literal.ty),
        }
    }

    fn write_overloaded(&mut self, overloaded: Overloaded) -> Expr {
        let ty = self.literal_type(&overloaded);
        let Overloaded { literal, negated, class, negation, .. } = overloaded;
        if let Some(number) = core_number(&literal, negated, &ty) {
            return number;
        }
        let class = class.expect("a literal of a type that is not built in has a dictionary");
        let (method, argument) = match literal {
            ast::Literal::Integer(value) => (known::from_integer(), integer(value)),
            ast::Literal::Fraction(fraction) => {
                let (numerator, denominator) = fraction.ratio();
                let ratio = Expr::Constructor(known::ratio_constructor())
                    .apply_types([core::Type::Con(known::integer())]);
                (known::from_rational(), ratio.apply_values([integer(numerator), integer(denominator)]))
            }
            ast::Literal::String(text) if ty == core::Type::string() => {
                return Expr::Literal(Literal::String(text));
            }
            ast::Literal::String(text) => (known::from_string(), Expr::Literal(Literal::String(text))),
            ast::Literal::Char(character) => return Expr::Literal(Literal::Char(character)),
        };
        let value = self.method_call(method, ty.clone(), class).apply_values([argument]);
        if negated {
            self.method_call(known::negate(), ty, negation.unwrap_or(class)).apply_values([value])
        } else {
            value
        }
    }

    pub(super) fn literal(
        &mut self,
        span: Span,
        literal: &ast::Literal,
        negated: bool,
        expected: &Type,
    ) -> Term {
        match literal {
            ast::Literal::Char(character) => {
                self.unify(span, expected, &Type::Con(known::char()));
                ready(Expr::Literal(Literal::Char(*character)))
            }
            ast::Literal::String(text) if !self.overloads_strings() => {
                self.unify(span, expected, &self.string_type());
                ready(Expr::Literal(Literal::String(text.clone())))
            }
            _ => {
                let overloaded = self.overloaded(span, literal, negated, expected);
                later(move |checker| checker.write_overloaded(overloaded))
            }
        }
    }

    /// Under the name that users know.
    fn string_type(&self) -> Type {
        match self.environment.synonym(known::string()) {
            Some(_) => Type::Alias(std::sync::Arc::new((known::string(), Vec::new()))),
            None => Type::string(),
        }
    }

    pub(super) fn literal_pattern(
        &mut self,
        span: Span,
        literal: &ast::Literal,
        ty: &Type,
    ) -> Later<Pattern> {
        let origin = self.origin(span, Reason::Pattern);
        let (magnitude, negated) = match literal {
            ast::Literal::Char(character) => {
                self.unify_for(origin, ty, &Type::Con(known::char()));
                return ready(Pattern::Char(*character));
            }
            ast::Literal::String(text) if !self.overloads_strings() => {
                self.unify_for(origin, ty, &self.string_type());
                return ready(Pattern::String(text.clone()));
            }
            ast::Literal::Integer(value) if value.sign() == Sign::Minus => {
                (ast::Literal::Integer(-value), true)
            }
            ast::Literal::Fraction(ast::Fraction { mantissa, exponent })
                if mantissa.sign() == Sign::Minus =>
            {
                (ast::Literal::Fraction(ast::Fraction { mantissa: -mantissa, exponent: *exponent }), true)
            }
            _ => (literal.clone(), false),
        };
        let small = match literal {
            ast::Literal::Integer(value) => i64::try_from(value).is_ok(),
            _ => matches!(literal, ast::Literal::Fraction(_)),
        };
        let overloaded = self.overloaded(span, &magnitude, negated, ty);
        let reason = if small { Reason::Literal } else { Reason::Syntax("this pattern") };
        let equality = (!small || overloaded.class.is_some())
            .then(|| self.want_class(known::eq_class(), ty, span, reason));
        later(move |checker| checker.write_literal_pattern(overloaded, equality))
    }

    fn write_literal_pattern(&mut self, overloaded: Overloaded, equality: Option<DictionaryId>) -> Pattern {
        let ty = self.literal_type(&overloaded);
        let value = self.write_overloaded(overloaded);
        let subject = self.fresh_binder("value", ty.clone());
        let test = |body| Pattern::Test(Box::new(Expr::lambda([Parameter::Value(subject.clone())], body)));
        let compared = |equal: Primitive, value: Expr| {
            let ty = core::Type::functions([ty.clone(), ty.clone()], core::Type::bool());
            test(Expr::Primitive(equal, ty).apply_values([Expr::Var(subject.var), value]))
        };
        match value {
            Expr::Literal(Literal::Int(value)) => Pattern::Int(value),
            Expr::Literal(Literal::String(text)) => Pattern::String(text),
            Expr::Literal(Literal::Integer(value)) if i64::try_from(&value).is_ok() => {
                Pattern::Integer(wrapped(&value))
            }
            Expr::Literal(Literal::Float(_)) => compared(Primitive::FloatEqual, value),
            Expr::Literal(Literal::Double(_)) => compared(Primitive::DoubleEqual, value),
            Expr::Cast(inner, _) => {
                let Expr::Literal(Literal::Int(value)) = *inner else { unreachable!("only a word is cast") };
                Pattern::Newtype(known::word(), core::Type::int(), Box::new(Pattern::Int(value)))
            }
            _ => {
                let equality = equality.expect("a literal that is compared has a dictionary");
                test(
                    self.method_call(known::equal(), ty, equality)
                        .apply_values([Expr::Var(subject.var), value]),
                )
            }
        }
    }
}
