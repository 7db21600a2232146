//! Prints expressions. Signed arithmetic wraps, because the C compiler is given `-fwrapv`.

use crate::WORD;
use crate::function::{Printer, type_name};
use gic_core::primitive::Primitive;
use gic_machine::{Access, Expr, Size, Unary};

pub(crate) fn word(value: i32) -> String {
    format!("(word){value}")
}

impl Printer<'_, '_> {
    pub(crate) fn memory(&mut self, access: Access, address: &Expr, offset: Size) -> String {
        let ty = match access {
            Access::Whole(ty) => type_name(ty).to_owned(),
            Access::Narrow(bytes) => format!("uint{}_t", 8 * bytes),
        };
        format!("AT({ty}, {} + {})", self.expr(address), offset.on(WORD))
    }

    pub(crate) fn expr(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Local(local) => self.local(*local),
            Expr::Word(size) => word(size.on(WORD)),
            Expr::Int(i64::MIN) => "INT64_MIN".to_owned(),
            Expr::Int(value) => format!("((int64_t){value})"),
            Expr::Float(bits) => format!("float_from_bits({bits:#x}u)"),
            Expr::Double(bits) => format!("double_from_bits({bits:#x}u)"),
            Expr::Constant(constant) => self.file.constant(*constant).to_owned(),
            Expr::Variable(variable) => variable.name().to_owned(),
            Expr::Load(access @ Access::Narrow(_), address, offset) => {
                format!("(int64_t){}", self.memory(*access, address, *offset))
            }
            Expr::Load(access, address, offset) => self.memory(*access, address, *offset),
            Expr::Unary(operator, operand) => fill(unary(*operator), &[self.expr(operand)]),
            Expr::Binary(operator, pair) => {
                format!("({} {} {})", self.expr(&pair.0), operator.symbol(), self.expr(&pair.1))
            }
            Expr::Primitive(primitive, operands) => fill(
                arithmetic(*primitive),
                &operands.iter().map(|operand| self.expr(operand)).collect::<Vec<_>>(),
            ),
        }
    }
}

/// Puts the operands, in order, in place of the pattern's `$` signs.
fn fill(pattern: &str, operands: &[String]) -> String {
    pattern
        .split('$')
        .zip(operands.iter().map(String::as_str).chain([""]))
        .flat_map(|(part, operand)| [part, operand])
        .collect()
}

fn unary(operator: Unary) -> &'static str {
    match operator {
        Unary::Tag => "((word)$ * 2 + 1)",
        Unary::Untag => "((int64_t)$ >> 1)",
        Unary::ToWord => "(word)$",
        Unary::ToInt => "(int64_t)$",
        Unary::Not => "(!$)",
        Unary::IsOld => "IS_OLD($)",
    }
}

fn arithmetic(primitive: Primitive) -> &'static str {
    use Primitive::*;
    match primitive {
        IntAdd | FloatAdd | DoubleAdd => "($ + $)",
        IntSubtract | FloatSubtract | DoubleSubtract => "($ - $)",
        IntMultiply | FloatMultiply | DoubleMultiply => "($ * $)",
        IntQuot | FloatDivide | DoubleDivide => "($ / $)",
        IntRem => "($ % $)",
        IntAnd => "($ & $)",
        IntOr => "($ | $)",
        IntXor => "($ ^ $)",
        IntShiftLeft => "(int64_t)((uint64_t)$ << ($ & 63))",
        IntShiftRight => "($ >> ($ & 63))",
        IntPopCount => "(int64_t)__builtin_popcountll($)",
        IntLeadingZeros => "leading_zeros($)",
        IntTrailingZeros => "trailing_zeros($)",
        IntEqual | FloatEqual | DoubleEqual => "($ == $)",
        IntNotEqual => "($ != $)",
        IntLess | FloatLess | DoubleLess => "($ < $)",
        IntLessEqual | FloatLessEqual | DoubleLessEqual => "($ <= $)",
        WordQuot => "(int64_t)((uint64_t)$ / (uint64_t)$)",
        WordRem => "(int64_t)((uint64_t)$ % (uint64_t)$)",
        WordShiftRight => "(int64_t)((uint64_t)$ >> ($ & 63))",
        WordMultiplyHigh => "multiply_high($, $)",
        WordLess => "((uint64_t)$ < (uint64_t)$)",
        WordLessEqual => "((uint64_t)$ <= (uint64_t)$)",
        FloatNegate | DoubleNegate => "(-$)",
        DoubleAbs => "__builtin_fabs($)",
        DoubleSqrt => "__builtin_sqrt($)",
        DoubleFloor => "__builtin_floor($)",
        DoubleCeiling => "__builtin_ceil($)",
        DoubleNearest => "__builtin_rint($)",
        IntToDouble | FloatToDouble => "(double)$",
        DoubleToInt => "double_to_int($)",
        DoubleToBits => "double_to_bits($)",
        DoubleFromBits => "double_from_bits($)",
        FloatAbs => "__builtin_fabsf($)",
        FloatSqrt => "__builtin_sqrtf($)",
        DoubleToFloat => "(float)$",
        FloatToBits => "(int64_t)float_to_bits($)",
        FloatFromBits => "float_from_bits($)",
        other => unreachable!("{other:?} is lowered before the back ends"),
    }
}
