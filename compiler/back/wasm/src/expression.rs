//! Encodes expressions.

use crate::function::Encoder;
use crate::module::Global;
use crate::{STATIC_START, WORD};
use gic_core::primitive::Primitive;
use gic_machine::{Access, Binary, Expr, Type, Unary};
use wasm_encoder::{Ieee32, Ieee64, Instruction};

pub(crate) fn needs_scratch(expr: &Expr) -> bool {
    matches!(expr, Expr::Primitive(Primitive::WordMultiplyHigh, _))
}

impl Encoder<'_, '_> {
    /// The value of a word that is known now.
    pub fn known(&self, expr: &Expr) -> Option<i32> {
        match expr {
            Expr::Word(word) => Some(word.on(WORD)),
            Expr::Constant(constant) => self.symbols.known.get(constant).map(|&value| value as i32),
            Expr::Binary(Binary::Add, pair) => Some(self.known(&pair.0)?.wrapping_add(self.known(&pair.1)?)),
            _ => None,
        }
    }

    pub(crate) fn expr(&mut self, expr: &Expr) {
        if let Some(word) = self.known(expr) {
            self.emit().i32_const(word);
            return;
        }
        match expr {
            Expr::Local(local) => match self.transient(*local) {
                Some((base, offset)) => _ = self.get(base).i32_const(offset).i32_add(),
                None => _ = self.get(self.index(*local)),
            },
            Expr::Word(_) => unreachable!("a word is known"),
            Expr::Int(value) => _ = self.emit().i64_const(*value),
            Expr::Float(bits) => _ = self.emit().f32_const(Ieee32::new(*bits)),
            Expr::Double(bits) => _ = self.emit().f64_const(Ieee64::new(*bits)),
            Expr::Constant(constant) => self.read(Global::Constant(*constant)),
            Expr::Variable(variable) => self.read(Global::Runtime(*variable)),
            Expr::Load(access, address, offset) => {
                let place = self.address(address, *offset);
                let mut code = self.emit();
                match access {
                    Access::Whole(Type::Pointer | Type::Word) => code.i32_load(place),
                    Access::Whole(Type::Int) => code.i64_load(place),
                    Access::Whole(Type::Float) => code.f32_load(place),
                    Access::Whole(Type::Double) => code.f64_load(place),
                    Access::Narrow(1) => code.i64_load8_u(place),
                    Access::Narrow(2) => code.i64_load16_u(place),
                    Access::Narrow(_) => code.i64_load32_u(place),
                };
            }
            Expr::Unary(Unary::ToWord, int)
                if let Expr::Load(Access::Narrow(2), address, offset) = &**int =>
            {
                let place = self.address(address, *offset);
                self.emit().i32_load16_u(place);
            }
            Expr::Binary(Binary::Equal, pair) if pair.1 == Expr::word(0) => self.unary(Unary::Not, &pair.0),
            Expr::Unary(Unary::Not, condition) => self.negation(condition),
            Expr::Primitive(Primitive::IntEqual, operands) if operands[1] == Expr::Int(0) => {
                self.expr(&operands[0]);
                self.emit().i64_eqz();
            }
            Expr::Unary(operator, operand) => self.unary(*operator, operand),
            Expr::Binary(operator, pair) => self.binary(*operator, &pair.0, &pair.1),
            Expr::Primitive(primitive, operands) => {
                operands.iter().for_each(|operand| self.expr(operand));
                if needs_scratch(expr) { self.multiply_high() } else { self.primitive(*primitive) }
            }
        }
    }

    fn read(&mut self, global: Global) {
        let index = self.global(global);
        self.emit().global_get(index);
    }

    /// A comparison of whole numbers has an opposite instruction.
    fn negation(&mut self, condition: &Expr) {
        let (operands, opposite) = match condition {
            Expr::Binary(Binary::Equal, pair) => ([&pair.0, &pair.1], Instruction::I32Ne),
            Expr::Binary(Binary::Less, pair) => ([&pair.0, &pair.1], Instruction::I32GeU),
            Expr::Primitive(primitive, operands) => {
                let opposite = match primitive {
                    Primitive::IntEqual if operands[1] != Expr::Int(0) => Instruction::I64Ne,
                    Primitive::IntNotEqual => Instruction::I64Eq,
                    Primitive::IntLess => Instruction::I64GeS,
                    Primitive::IntLessEqual => Instruction::I64GtS,
                    Primitive::WordLess => Instruction::I64GeU,
                    Primitive::WordLessEqual => Instruction::I64GtU,
                    _ => return self.unary(Unary::Not, condition),
                };
                ([&operands[0], &operands[1]], opposite)
            }
            _ => return self.unary(Unary::Not, condition),
        };
        operands.into_iter().for_each(|operand| self.expr(operand));
        self.write(&opposite);
    }

    fn unary(&mut self, operator: Unary, operand: &Expr) {
        self.expr(operand);
        let mut code = self.emit();
        match operator {
            Unary::Tag => code.i32_wrap_i64().i32_const(1).i32_shl().i32_const(1).i32_or(),
            Unary::Untag => code.i64_extend_i32_s().i64_const(1).i64_shr_s(),
            Unary::ToWord => code.i32_wrap_i64(),
            Unary::ToInt => code.i64_extend_i32_u(),
            Unary::Not => code.i32_eqz(),
            Unary::IsOld => code.i32_const(STATIC_START as i32).i32_ge_u(),
        };
    }

    fn binary(&mut self, operator: Binary, left: &Expr, right: &Expr) {
        self.expr(left);
        self.expr(right);
        let mut code = self.emit();
        match operator {
            Binary::Add => code.i32_add(),
            Binary::Subtract => code.i32_sub(),
            Binary::Multiply => code.i32_mul(),
            Binary::And => code.i32_and(),
            Binary::Or => code.i32_or(),
            Binary::ShiftLeft => code.i32_shl(),
            Binary::ShiftRight => code.i32_shr_u(),
            Binary::Equal => code.i32_eq(),
            Binary::Less => code.i32_lt_u(),
        };
    }

    /// From the products of the halves.
    fn multiply_high(&mut self) {
        let [a, b, middle] = [0, 1, 2].map(|at| self.scratch + at);
        let mut code = self.emit();
        code.local_set(b)
            .local_tee(a)
            .i64_const(32)
            .i64_shr_u()
            .local_get(b)
            .i32_wrap_i64()
            .i64_extend_i32_u()
            .i64_mul();
        code.local_get(a)
            .i32_wrap_i64()
            .i64_extend_i32_u()
            .local_get(b)
            .i32_wrap_i64()
            .i64_extend_i32_u()
            .i64_mul();
        code.i64_const(32).i64_shr_u().i64_add().local_tee(middle).i64_const(32).i64_shr_u();
        code.local_get(a).i32_wrap_i64().i64_extend_i32_u().local_get(b).i64_const(32).i64_shr_u().i64_mul();
        code.local_get(middle)
            .i32_wrap_i64()
            .i64_extend_i32_u()
            .i64_add()
            .i64_const(32)
            .i64_shr_u()
            .i64_add();
        code.local_get(a)
            .i64_const(32)
            .i64_shr_u()
            .local_get(b)
            .i64_const(32)
            .i64_shr_u()
            .i64_mul()
            .i64_add();
    }

    fn primitive(&mut self, primitive: Primitive) {
        use Primitive::*;
        let mut code = self.emit();
        match primitive {
            IntAdd => code.i64_add(),
            IntSubtract => code.i64_sub(),
            IntMultiply => code.i64_mul(),
            IntQuot => code.i64_div_s(),
            IntRem => code.i64_rem_s(),
            IntAnd => code.i64_and(),
            IntOr => code.i64_or(),
            IntXor => code.i64_xor(),
            IntShiftLeft => code.i64_shl(),
            IntShiftRight => code.i64_shr_s(),
            IntPopCount => code.i64_popcnt(),
            IntLeadingZeros => code.i64_clz(),
            IntTrailingZeros => code.i64_ctz(),
            IntEqual => code.i64_eq(),
            IntNotEqual => code.i64_ne(),
            IntLess => code.i64_lt_s(),
            IntLessEqual => code.i64_le_s(),
            WordQuot => code.i64_div_u(),
            WordRem => code.i64_rem_u(),
            WordShiftRight => code.i64_shr_u(),
            WordLess => code.i64_lt_u(),
            WordLessEqual => code.i64_le_u(),

            DoubleAdd => code.f64_add(),
            DoubleSubtract => code.f64_sub(),
            DoubleMultiply => code.f64_mul(),
            DoubleDivide => code.f64_div(),
            DoubleNegate => code.f64_neg(),
            DoubleAbs => code.f64_abs(),
            DoubleSqrt => code.f64_sqrt(),
            DoubleFloor => code.f64_floor(),
            DoubleCeiling => code.f64_ceil(),
            DoubleNearest => code.f64_nearest(),
            DoubleEqual => code.f64_eq(),
            DoubleLess => code.f64_lt(),
            DoubleLessEqual => code.f64_le(),
            IntToDouble => code.f64_convert_i64_s(),
            DoubleToInt => code.i64_trunc_sat_f64_s(),
            DoubleToBits => code.i64_reinterpret_f64(),
            DoubleFromBits => code.f64_reinterpret_i64(),

            FloatAdd => code.f32_add(),
            FloatSubtract => code.f32_sub(),
            FloatMultiply => code.f32_mul(),
            FloatDivide => code.f32_div(),
            FloatNegate => code.f32_neg(),
            FloatAbs => code.f32_abs(),
            FloatSqrt => code.f32_sqrt(),
            FloatEqual => code.f32_eq(),
            FloatLess => code.f32_lt(),
            FloatLessEqual => code.f32_le(),
            FloatToDouble => code.f64_promote_f32(),
            DoubleToFloat => code.f32_demote_f64(),
            FloatToBits => code.i32_reinterpret_f32().i64_extend_i32_u(),
            FloatFromBits => code.i32_wrap_i64().f32_reinterpret_i32(),
            other => unreachable!("{other:?} is lowered before the back ends"),
        };
    }
}
