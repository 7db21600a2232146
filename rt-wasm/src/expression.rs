//! Translates expressions, conditions and intrinsics, and folds constants.
//!
//! `word` and `int64_t` never mix without a cast, because C would convert them differently on the
//! two targets. `LOAD(p + 4)` becomes `i32.load offset=4`.

use crate::function::{Binding, Label, Outcome, Translator, block_type};
use crate::syntax::{Binary, Comparison, Expression, Function, Statement, Type};
use wasm_encoder::{Instruction as Wasm, MemArg};

/// An intrinsic's parameters, result, and instruction, given an offset if it loads or stores.
type Intrinsic = (&'static [Type], Type, fn(MemArg) -> Wasm<'static>);

fn intrinsic(name: &str) -> Option<Intrinsic> {
    use Type::{Long, Void, Word};
    Some(match name {
        "LOAD" | "LOAD32" => (&[Word], Word, Wasm::I32Load),
        "LOAD8" => (&[Word], Word, Wasm::I32Load8U),
        "LOAD64" => (&[Word], Long, Wasm::I64Load),
        "STORE" | "STORE32" => (&[Word, Word], Void, Wasm::I32Store),
        "STORE8" => (&[Word, Word], Void, Wasm::I32Store8),
        "STORE64" => (&[Word, Long], Void, Wasm::I64Store),
        "FILL" => (&[Word, Word, Word], Void, |_| Wasm::MemoryFill(0)),
        "MOVE" => (&[Word, Word, Word], Void, |_| Wasm::MemoryCopy { src_mem: 0, dst_mem: 0 }),
        "MEMORY_SIZE" => (&[], Word, |_| Wasm::MemorySize(0)),
        "MEMORY_GROW" => (&[Word], Word, |_| Wasm::MemoryGrow(0)),
        _ => return None,
    })
}

/// The instructions for `word` and for `int64_t`.
fn binary_instructions(operator: Binary) -> (Wasm<'static>, Wasm<'static>) {
    match operator {
        Binary::Multiply => (Wasm::I32Mul, Wasm::I64Mul),
        Binary::Divide => (Wasm::I32DivU, Wasm::I64DivS),
        Binary::Remainder => (Wasm::I32RemU, Wasm::I64RemS),
        Binary::Add => (Wasm::I32Add, Wasm::I64Add),
        Binary::Subtract => (Wasm::I32Sub, Wasm::I64Sub),
        Binary::ShiftLeft => (Wasm::I32Shl, Wasm::I64Shl),
        Binary::ShiftRight => (Wasm::I32ShrU, Wasm::I64ShrS),
        Binary::BitAnd => (Wasm::I32And, Wasm::I64And),
        Binary::BitXor => (Wasm::I32Xor, Wasm::I64Xor),
        Binary::BitOr => (Wasm::I32Or, Wasm::I64Or),
    }
}

fn comparison_instructions(comparison: Comparison) -> (Wasm<'static>, Wasm<'static>) {
    match comparison {
        Comparison::Less => (Wasm::I32LtU, Wasm::I64LtS),
        Comparison::LessEqual => (Wasm::I32LeU, Wasm::I64LeS),
        Comparison::Greater => (Wasm::I32GtU, Wasm::I64GtS),
        Comparison::GreaterEqual => (Wasm::I32GeU, Wasm::I64GeS),
        Comparison::Equal => (Wasm::I32Eq, Wasm::I64Eq),
        Comparison::NotEqual => (Wasm::I32Ne, Wasm::I64Ne),
    }
}

/// Looks through `LIKELY` and `UNLIKELY`.
fn expectation<'a>(condition: &'a Expression<'a>) -> (&'a Expression<'a>, Option<bool>) {
    match condition {
        Expression::Call(name @ ("LIKELY" | "UNLIKELY"), arguments) if arguments.len() == 1 => {
            (&arguments[0], Some(*name == "LIKELY"))
        }
        _ => (condition, None),
    }
}

impl<'a> Translator<'a, '_> {
    pub fn constant(&self, expression: &Expression) -> Option<i64> {
        Some(match expression {
            Expression::Number(value) => *value,
            Expression::Name(name) => match self.lookup(name)? {
                Binding::Constant(value, _) => value,
                _ => return None,
            },
            Expression::Cast(Type::Word, operand) => (self.constant(operand)? as u32).into(),
            Expression::Cast(_, operand) => self.constant(operand)?,
            Expression::Binary(operator, operands) => {
                let (left, right) = (self.constant(&operands[0])?, self.constant(&operands[1])?);
                let value = match operator {
                    Binary::Multiply => left.wrapping_mul(right),
                    Binary::Divide => left.checked_div(right)?,
                    Binary::Remainder => left.checked_rem(right)?,
                    Binary::Add => left.wrapping_add(right),
                    Binary::Subtract => left.wrapping_sub(right),
                    Binary::ShiftLeft => left.checked_shl(right.try_into().ok()?)?,
                    Binary::ShiftRight => left.checked_shr(right.try_into().ok()?)?,
                    Binary::BitAnd => left & right,
                    Binary::BitXor => left ^ right,
                    Binary::BitOr => left | right,
                };
                if self.type_of(expression) == Ok(Some(Type::Word)) { (value as u32).into() } else { value }
            }
            Expression::Compare(comparison, operands) => {
                let order = self.constant(&operands[0])?.cmp(&self.constant(&operands[1])?);
                i64::from(match comparison {
                    Comparison::Less => order.is_lt(),
                    Comparison::LessEqual => order.is_le(),
                    Comparison::Greater => order.is_gt(),
                    Comparison::GreaterEqual => order.is_ge(),
                    Comparison::Equal => order.is_eq(),
                    Comparison::NotEqual => order.is_ne(),
                })
            }
            Expression::And(operands) => {
                (self.constant(&operands[0])? != 0 && self.constant(&operands[1])? != 0).into()
            }
            Expression::Or(operands) => {
                (self.constant(&operands[0])? != 0 || self.constant(&operands[1])? != 0).into()
            }
            Expression::Choice(parts) => {
                self.constant(&parts[if self.constant(&parts[0])? != 0 { 1 } else { 2 }])?
            }
            Expression::Text(_) | Expression::Call(..) => return None,
        })
    }

    /// `None` for an expression of plain constants, which takes the type of its context.
    pub fn type_of(&self, expression: &Expression) -> Outcome<Option<Type>> {
        Ok(match expression {
            Expression::Number(_) => None,
            Expression::Name(name) => {
                match self.lookup(name).ok_or_else(|| format!("`{name}` is unknown"))? {
                    Binding::Constant(_, ty) => ty,
                    Binding::Local(_, ty) | Binding::Global(_, ty) => Some(ty),
                }
            }
            Expression::Call(name, _) => Some(match intrinsic(name) {
                Some((_, result, _)) => result,
                None => self.callee(name)?.0.result,
            }),
            Expression::Cast(ty, _) => Some(*ty),
            Expression::Binary(_, operands) => self.common_type(&operands[..])?,
            Expression::Choice(parts) => self.common_type(&parts[1..])?,
            Expression::Text(_) | Expression::Compare(..) | Expression::And(_) | Expression::Or(_) => {
                Some(Type::Word)
            }
        })
    }

    fn common_type(&self, operands: &[Expression]) -> Outcome<Option<Type>> {
        Ok(self.type_of(&operands[0])?.or(self.type_of(&operands[1])?))
    }

    fn callee(&self, name: &str) -> Outcome<(&'a Function<'a>, Option<u32>)> {
        self.globals.functions.get(name).copied().ok_or_else(|| format!("`{name}` is not a function"))
    }

    /// Leaves the expression's value on the stack.
    pub fn value(&mut self, expression: &'a Expression<'a>, ty: Type) -> Outcome {
        if let Some(own) = self.type_of(expression)?.filter(|own| *own != ty) {
            return Err(format!("{own:?} is used as {ty:?} without a cast: {expression:?}"));
        }
        if let Some(value) = self.constant(expression) {
            self.emit_for(ty, (Wasm::I32Const(value as i32), Wasm::I64Const(value)));
            return Ok(());
        }
        match expression {
            Expression::Text(literal) => {
                let address = self.globals.add_text(literal)?;
                self.emit().i32_const(address);
            }
            Expression::Number(_) | Expression::Name(_) => self.variable(expression),
            Expression::Call(name, arguments) => self.call(name, arguments)?,
            Expression::Cast(_, operand) => {
                let own = self.type_of(operand)?.unwrap_or(ty);
                self.value(operand, own)?;
                if own != ty {
                    self.emit_for(ty, (Wasm::I32WrapI64, Wasm::I64ExtendI32U));
                }
            }
            Expression::Binary(operator, operands) => {
                self.value(&operands[0], ty)?;
                let keeps_zero = matches!(operator, Binary::Add | Binary::Subtract);
                if !keeps_zero || self.constant(&operands[1]) != Some(0) {
                    self.value(&operands[1], ty)?;
                    self.emit_for(ty, binary_instructions(*operator));
                }
            }
            Expression::Compare(comparison, operands) => self.compare(*comparison, operands)?,
            Expression::And(operands) | Expression::Or(operands) => {
                let is_and = matches!(expression, Expression::And(_));
                self.open_if(&operands[0], Type::Word)?;
                if !is_and {
                    self.emit().i32_const(1).else_();
                }
                self.test(&operands[1], false)?;
                self.emit().i32_eqz();
                if is_and {
                    self.emit().else_().i32_const(0);
                }
                self.close();
            }
            Expression::Choice(parts) => self.choice(parts, ty)?,
        }
        Ok(())
    }

    fn variable(&mut self, expression: &Expression) {
        let Expression::Name(name) = expression else { return };
        match self.lookup(name) {
            Some(Binding::Local(index, _)) => _ = self.emit().local_get(index),
            Some(Binding::Global(index, _)) => _ = self.emit().global_get(index),
            _ => {}
        }
    }

    fn emit_for(&mut self, ty: Type, (narrow, wide): (Wasm, Wasm)) {
        self.emit_instruction(if ty == Type::Long { wide } else { narrow });
    }

    fn choice(&mut self, [condition, then, otherwise]: &'a [Expression<'a>; 3], ty: Type) -> Outcome {
        if let Some(value) = self.constant(condition) {
            return self.value(if value != 0 { then } else { otherwise }, ty);
        }
        let is_plain = |arm| matches!(arm, &Expression::Name(_)) || self.constant(arm).is_some();
        if is_plain(then) && is_plain(otherwise) {
            self.value(then, ty)?;
            self.value(otherwise, ty)?;
            self.test(condition, true)?;
            self.emit().select();
            return Ok(());
        }
        self.open_if(condition, ty)?;
        self.value(then, ty)?;
        self.emit().else_();
        self.value(otherwise, ty)?;
        self.close();
        Ok(())
    }

    fn compare(&mut self, comparison: Comparison, operands: &'a [Expression<'a>; 2]) -> Outcome {
        let ty = self.common_type(operands)?.unwrap_or(Type::Word);
        self.value(&operands[0], ty)?;
        if comparison == Comparison::Equal && self.constant(&operands[1]) == Some(0) {
            self.emit_for(ty, (Wasm::I32Eqz, Wasm::I64Eqz));
        } else {
            self.value(&operands[1], ty)?;
            self.emit_for(ty, comparison_instructions(comparison));
        }
        Ok(())
    }

    fn call(&mut self, name: &str, arguments: &'a [Expression<'a>]) -> Outcome {
        let check_count = |count: usize| {
            (count == arguments.len())
                .then_some(())
                .ok_or_else(|| format!("`{name}` takes {count} arguments"))
        };
        if let Some((parameters, _, instruction)) = intrinsic(name) {
            check_count(parameters.len())?;
            let mut offset = 0;
            for (index, (mut argument, ty)) in arguments.iter().zip(parameters).enumerate() {
                if let (0, Expression::Binary(Binary::Add, operands)) = (index, argument)
                    && (name.starts_with("LOAD") || name.starts_with("STORE"))
                    && let (None, Some(small @ 0..4096)) =
                        (self.constant(argument), self.constant(&operands[1]))
                {
                    (argument, offset) = (&operands[0], small as u64);
                }
                self.value(argument, *ty)?;
            }
            self.emit_instruction(instruction(MemArg {
                offset,
                align: 0,
                target: Default::default(),
                ordering: None,
            }));
            return Ok(());
        }
        let (function, index) = self.callee(name)?;
        check_count(function.parameters.len())?;
        let Some(index) = index else { return self.inline(function, arguments) };
        for (argument, (ty, _)) in arguments.iter().zip(&function.parameters) {
            self.value(argument, *ty)?;
        }
        self.emit().call(index);
        Ok(())
    }

    /// The operand of a `!`.
    fn negated(&self, condition: &'a Expression<'a>) -> Option<&'a Expression<'a>> {
        match condition {
            Expression::Compare(Comparison::Equal, operands) if self.constant(&operands[1]) == Some(0) => {
                Some(&operands[0])
            }
            _ => None,
        }
    }

    /// The function that a condition calls and what it returns, if it is inline and does no more.
    fn inline_condition(&self, condition: &Expression) -> Option<(&'a Function<'a>, &'a Expression<'a>)> {
        let Expression::Call(name, arguments) = condition else { return None };
        let (function, None) = self.callee(name).ok()? else { return None };
        let [Statement::Return(Some(result))] = &function.body[..] else { return None };
        (arguments.len() == function.parameters.len()).then_some((function, result))
    }

    /// Whether a condition needs only one branch.
    pub fn is_one_test(&self, condition: &'a Expression<'a>) -> bool {
        let (condition, _) = expectation(condition);
        match self.negated(condition).or(self.inline_condition(condition).map(|(_, result)| result)) {
            Some(inner) => self.is_one_test(inner),
            None => !matches!(condition, Expression::And(_) | Expression::Or(_)),
        }
    }

    /// Leaves an `i32` that is not 0 if the condition's truth is `wanted`.
    fn test(&mut self, condition: &'a Expression<'a>, wanted: bool) -> Outcome {
        if let Some(operand) = self.negated(condition) {
            return self.test(operand, !wanted);
        }
        if let Expression::Compare(comparison, operands) = condition {
            return self.compare(if wanted { *comparison } else { comparison.negated() }, operands);
        }
        let ty = self.type_of(condition)?.unwrap_or(Type::Word);
        self.value(condition, ty)?;
        if ty == Type::Long {
            self.emit().i64_eqz();
        }
        if wanted == (ty == Type::Long) {
            self.emit().i32_eqz();
        }
        Ok(())
    }

    pub fn open_if(&mut self, condition: &'a Expression<'a>, result: Type) -> Outcome {
        let (condition, likely) = expectation(condition);
        self.test(condition, true)?;
        self.hint(likely);
        self.emit().if_(block_type(result));
        self.entered();
        Ok(())
    }

    /// Jumps if the condition's truth is `wanted`. `likely` is about the jump.
    pub fn branch(
        &mut self,
        condition: &'a Expression<'a>,
        wanted: bool,
        target: Label,
        likely: Option<bool>,
    ) -> Outcome {
        let (condition, expected) = expectation(condition);
        let likely = expected.map(|expected| expected == wanted).or(likely);
        if let Some(value) = self.constant(condition) {
            if (value != 0) == wanted {
                self.jump(target);
            }
            return Ok(());
        }
        if let Some(operand) = self.negated(condition) {
            return self.branch(operand, !wanted, target, likely);
        }
        if let (Some((function, result)), Expression::Call(_, arguments)) =
            (self.inline_condition(condition), condition)
        {
            return self
                .with_arguments(function, arguments, |this| this.branch(result, wanted, target, likely));
        }
        if let Expression::And(operands) | Expression::Or(operands) = condition {
            // The truth of the first operand that settles the whole.
            let settling = matches!(condition, Expression::Or(_));
            let settled = if settling == wanted { target } else { self.open_block(Type::Void) };
            self.branch(&operands[0], settling, settled, None)?;
            self.branch(&operands[1], wanted, target, likely)?;
            if settling != wanted {
                self.close();
            }
            return Ok(());
        }
        self.test(condition, wanted)?;
        self.hint(likely);
        let distance = self.distance(target);
        self.emit().br_if(distance);
        Ok(())
    }
}
