//! Simplifies primitives: folds constants, applies identities, and reuses earlier results.

use super::{Computation, Known, Simplifier};
use gic_base::{Name, known};
use gic_core::primitive::{Effect, Primitive};
use gic_erased::{Atom, Con, ConInfo, Rep, Step, Storage, Var};

/// The constructor at a position, in a type that is not known.
fn constructor_at(tag: u32) -> Con {
    let name = Name::new(known::bool().module, format!("#{tag}"));
    let (fields, storage) = (Vec::new(), Storage::Nullary);
    Con::new(ConInfo {
        name,
        tag,
        fields,
        storage,
        nullary_siblings: u32::MAX,
        other_siblings: 0,
        small_sibling: false,
    })
}

fn on_ints(primitive: Primitive, a: i64, b: i64) -> Option<i64> {
    use Primitive::*;
    Some(match primitive {
        IntAdd => a.wrapping_add(b),
        IntSubtract => a.wrapping_sub(b),
        IntMultiply => a.wrapping_mul(b),
        IntQuot => a.checked_div(b)?,
        IntRem => a.checked_rem(b)?,
        IntAnd => a & b,
        IntOr => a | b,
        IntXor => a ^ b,
        IntShiftLeft => a.wrapping_shl(b as u32),
        IntShiftRight => a.wrapping_shr(b as u32),
        IntEqual => (a == b).into(),
        IntNotEqual => (a != b).into(),
        IntLess => (a < b).into(),
        IntLessEqual => (a <= b).into(),
        WordQuot => (a as u64).checked_div(b as u64)? as i64,
        WordRem => (a as u64).checked_rem(b as u64)? as i64,
        WordShiftRight => (a as u64).wrapping_shr(b as u32) as i64,
        WordLess => ((a as u64) < b as u64).into(),
        WordLessEqual => (a as u64 <= b as u64).into(),
        _ => return None,
    })
}

/// A NaN is left to run time, since its bits differ between the compiler's hosts.
fn double(value: f64) -> Option<Atom> {
    (!value.is_nan()).then(|| Atom::Double(value.to_bits()))
}

fn float(value: f32) -> Option<Atom> {
    (!value.is_nan()).then(|| Atom::Float(value.to_bits()))
}

fn on_floats(primitive: Primitive, a: f32, b: f32) -> Option<Atom> {
    use Primitive::*;
    match primitive {
        FloatAdd => float(a + b),
        FloatSubtract => float(a - b),
        FloatMultiply => float(a * b),
        FloatDivide => float(a / b),
        FloatEqual => Some(Atom::Int((a == b).into())),
        FloatLess => Some(Atom::Int((a < b).into())),
        FloatLessEqual => Some(Atom::Int((a <= b).into())),
        _ => None,
    }
}

pub(super) fn constant(primitive: Primitive, operands: &[Atom]) -> Option<Atom> {
    use Primitive::*;
    match (primitive, operands) {
        (_, &[Atom::Int(a), Atom::Int(b)]) => on_ints(primitive, a, b).map(Atom::Int),
        (_, &[Atom::Double(a), Atom::Double(b)]) => {
            let (a, b) = (f64::from_bits(a), f64::from_bits(b));
            match primitive {
                DoubleAdd => double(a + b),
                DoubleSubtract => double(a - b),
                DoubleMultiply => double(a * b),
                DoubleDivide => double(a / b),
                DoubleEqual => Some(Atom::Int((a == b).into())),
                DoubleLess => Some(Atom::Int((a < b).into())),
                DoubleLessEqual => Some(Atom::Int((a <= b).into())),
                _ => None,
            }
        }
        (DoubleNegate, &[Atom::Double(a)]) => double(-f64::from_bits(a)),
        (DoubleAbs, &[Atom::Double(a)]) => double(f64::from_bits(a).abs()),
        (DoubleSqrt, &[Atom::Double(a)]) => double(f64::from_bits(a).sqrt()),
        (DoubleToBits, &[Atom::Double(bits)]) => Some(Atom::Int(bits as i64)),
        (DoubleFromBits, &[Atom::Int(bits)]) => Some(Atom::Double(bits as u64)),
        (IntToDouble, &[Atom::Int(a)]) => double(a as f64),
        (_, &[Atom::Float(a), Atom::Float(b)]) => on_floats(primitive, f32::from_bits(a), f32::from_bits(b)),
        (FloatNegate, &[Atom::Float(a)]) => float(-f32::from_bits(a)),
        (FloatAbs, &[Atom::Float(a)]) => float(f32::from_bits(a).abs()),
        (FloatSqrt, &[Atom::Float(a)]) => float(f32::from_bits(a).sqrt()),
        (FloatToDouble, &[Atom::Float(a)]) => double(f32::from_bits(a).into()),
        (DoubleToFloat, &[Atom::Double(a)]) => float(f64::from_bits(a) as f32),
        (FloatToBits, &[Atom::Float(bits)]) => Some(Atom::Int(bits.into())),
        (FloatFromBits, &[Atom::Int(bits)]) => Some(Atom::Float(bits as u32)),
        (IntLeadingZeros, &[Atom::Int(a)]) => Some(Atom::Int(a.leading_zeros().into())),
        (IntTrailingZeros, &[Atom::Int(a)]) => Some(Atom::Int(a.trailing_zeros().into())),
        (IntPopCount, &[Atom::Int(a)]) => Some(Atom::Int(a.count_ones().into())),
        (ConstructorAt, &[Atom::Int(tag @ 0..0x4000_0000)]) => Some(Atom::Con(constructor_at(tag as u32))),
        (Index64, &[Atom::Bytes(text), Atom::Int(index @ 0..0x1000)]) => {
            let bytes: Vec<u8> =
                text.chars().skip(8 * index as usize).take(8).map(|byte| byte as u8).collect();
            Some(Atom::Int(i64::from_le_bytes(bytes.try_into().ok()?)))
        }
        (IsEvaluated, &[value]) if value.rep() == Rep::Value => Some(Atom::Int(1)),
        (DoubleMultiply | DoubleDivide, &[x, Atom::Double(one)]) if one == 1f64.to_bits() => Some(x),
        (FloatMultiply | FloatDivide, &[x, Atom::Float(one)]) if one == 1f32.to_bits() => Some(x),
        (ByteCount, &[Atom::Bytes(text)]) => Some(Atom::Int(text.chars().count() as i64)),
        (
            IntAdd | IntSubtract | IntOr | IntXor | IntShiftLeft | IntShiftRight | WordShiftRight,
            &[x, Atom::Int(0)],
        )
        | (IntMultiply | IntQuot | WordQuot, &[x, Atom::Int(1)])
        | (IntAnd, &[x, Atom::Int(-1)]) => Some(x),
        (IntMultiply | IntAnd, &[_, Atom::Int(0)]) | (IntRem | WordRem, &[_, Atom::Int(1)]) => {
            Some(Atom::Int(0))
        }
        (IntEqual | IntLessEqual | WordLessEqual, &[a, b]) if a == b => Some(Atom::Int(1)),
        (IntNotEqual | IntLess | WordLess | IntSubtract, &[a, b]) if a == b => Some(Atom::Int(0)),
        _ => None,
    }
}

impl Simplifier<'_, '_> {
    pub(super) fn primitive(
        &mut self,
        result: Option<Var>,
        mut primitive: Primitive,
        operands: Vec<Atom>,
        steps: &mut Vec<Step>,
    ) {
        use Primitive::*;
        let mut operands = self.operands(operands, steps);
        let repeatable =
            primitive.effect() == Effect::Pure || matches!(primitive, IntQuot | IntRem | WordQuot | WordRem);
        let literal =
            matches!(operands.first(), Some(Atom::Bytes(_))) && primitive.effect() == Effect::Guarded;
        let Some(var) = result.filter(|_| repeatable || literal) else {
            return steps.push(Step::Primitive(result, primitive, operands));
        };
        let commutes =
            matches!(primitive, IntAdd | IntMultiply | IntAnd | IntOr | IntXor | IntEqual | IntNotEqual);
        if commutes && matches!(operands[0], Atom::Int(_)) {
            operands.swap(0, 1);
        }
        if let (IntSubtract, &[_, Atom::Int(amount)]) = (primitive, &operands[..]) {
            (primitive, operands[1]) = (IntAdd, Atom::Int(amount.wrapping_neg()));
        }
        let computation = Computation::Primitive(primitive, operands[0], operands.get(1).copied());
        let earlier = self
            .computed
            .get(&computation)
            .filter(|earlier| earlier.1 == self.depth)
            .map(|earlier| earlier.0);
        let same = constant(primitive, &operands).or(earlier).or_else(|| {
            match (primitive, self.known(operands[0])?) {
                (ConstructorIndex, Known::Con(con, _)) => Some(Atom::Int(con.tag.into())),
                (ConstructorIndex, Known::Primitive(ConstructorAt, index)) => Some(index[0]),
                (DoubleToFloat, Known::Primitive(FloatToDouble, single)) => Some(single[0]),
                _ => None,
            }
        });
        if same.is_some() {
            self.slot(var).replacement = same;
            self.changed = true;
            return;
        }
        self.remember(computation, Atom::Var(var));
        self.slot(var).known = Some(Known::Primitive(primitive, operands[..].into()));
        steps.push(Step::Primitive(result, primitive, operands));
    }
}
