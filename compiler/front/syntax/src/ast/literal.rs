//! Literals.

use num_bigint::BigInt;

/// Numbers are negative only in patterns.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Integer(BigInt),
    Fraction(Fraction),
    /// A code point, which may be a surrogate.
    Char(u32),
    String(Vec<u32>),
}

/// `mantissa * 10^exponent`. The lexer keeps the exponent small enough for [`Fraction::ratio`].
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub mantissa: BigInt,
    pub exponent: i32,
}

impl Fraction {
    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.scientific().parse().expect("scientific notation is a float")
    }

    /// The nearest single-precision number.
    pub fn to_f32(&self) -> f32 {
        self.scientific().parse().expect("scientific notation is a float")
    }

    fn scientific(&self) -> String {
        format!("{}e{}", self.mantissa, self.exponent)
    }

    /// The numerator and the positive denominator, in lowest terms.
    pub fn ratio(&self) -> (BigInt, BigInt) {
        let places = self.exponent.unsigned_abs();
        if self.exponent >= 0 {
            return (&self.mantissa * BigInt::from(10).pow(places), BigInt::from(1));
        }
        let (mut numerator, mut denominator) = (self.mantissa.clone(), BigInt::from(1));
        for prime in [2u32, 5] {
            let mut power = places;
            while power > 0 && &numerator % prime == BigInt::ZERO {
                numerator /= prime;
                power -= 1;
            }
            denominator *= BigInt::from(prime).pow(power);
        }
        (numerator, denominator)
    }
}
