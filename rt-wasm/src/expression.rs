//! Translates expressions, conditions and intrinsics.
//!
//! `a && b` in a condition becomes two branches, and `LIKELY(a)` a hint on the branch.

use crate::function::{Binding, Label, Outcome, Translator, block_type};
use crate::syntax::{Action, Binary, Comparison, Expression, Function, Statement, Type};
use wasm_encoder::Instruction as Wasm;

/// An intrinsic's parameters, result and instruction.
pub fn intrinsic(name: &str) -> Option<(&'static [Type<'static>], Type<'static>, Wasm<'static>)> {
    Some(match name {
        "FILL" => (&[Type::ANY_POINTER, Type::WORD, Type::WORD], Type::VOID, Wasm::MemoryFill(0)),
        "MOVE" => {
            let instruction = Wasm::MemoryCopy { src_mem: 0, dst_mem: 0 };
            (&[Type::ANY_POINTER, Type::ANY_POINTER, Type::WORD], Type::VOID, instruction)
        }
        "SHIFT_UNSIGNED" => (&[Type::LONG, Type::LONG], Type::LONG, Wasm::I64ShrU),
        "IS_BELOW" => (&[Type::LONG, Type::LONG], Type::WORD, Wasm::I64LtU),
        "MEMORY_SIZE" => (&[], Type::WORD, Wasm::MemorySize(0)),
        "MEMORY_GROW" => (&[Type::WORD], Type::WORD, Wasm::MemoryGrow(0)),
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
    pub fn callee(&self, name: &str) -> Outcome<(&'a Function<'a>, Option<u32>)> {
        self.globals.functions.get(name).copied().ok_or_else(|| format!("`{name}` is not a function"))
    }

    /// Leaves the expression's value on the stack.
    pub fn value(&mut self, expression: &'a Expression<'a>, ty: Type<'a>) -> Outcome {
        self.check(expression, ty)?;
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
            Expression::SizeOf(_) => unreachable!("a size that passes the check is a constant"),
            Expression::Call(name, arguments) => self.call(name, arguments)?,
            Expression::Cast(Type::LONG, place)
                if self.place(place).is_ok_and(|field| field.ty == Type::WORD && !field.is_array) =>
            {
                self.load_widened(place)?
            }
            Expression::Cast(_, operand) => {
                let own = self.type_of(operand)?.unwrap_or(Type::WORD);
                self.value(operand, own)?;
                if (own == Type::LONG) != (ty == Type::LONG) {
                    self.emit_for(ty, (Wasm::I32WrapI64, Wasm::I64ExtendI32U));
                }
            }
            Expression::Dereference(_) | Expression::Member(..) => self.load(expression)?,
            Expression::AddressOf(_) => self.pointer(expression)?,
            Expression::Binary(..) if ty.is_pointer() => self.pointer(expression)?,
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
                self.open_if(&operands[0], Type::WORD)?;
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
            Some(Binding::Local(index, _)) => self.code.get_local(index),
            Some(Binding::Global(index, _)) => _ = self.emit().global_get(index),
            _ => {}
        }
    }

    fn emit_for(&mut self, ty: Type, (narrow, wide): (Wasm, Wasm)) {
        self.code.push(if ty == Type::LONG { wide } else { narrow });
    }

    fn choice(&mut self, [condition, then, otherwise]: &'a [Expression<'a>; 3], ty: Type<'a>) -> Outcome {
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
        let ty = self.common_type(operands)?.unwrap_or(Type::WORD);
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
            for (argument, ty) in arguments.iter().zip(parameters) {
                self.value(argument, *ty)?;
            }
            self.code.push(instruction);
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

    /// The function that an expression calls and what it returns, if it is inline and does no more.
    pub fn inline_result(&self, call: &Expression) -> Option<(&'a Function<'a>, &'a Expression<'a>)> {
        let Expression::Call(name, arguments) = call else { return None };
        let (function, None) = self.callee(name).ok()? else { return None };
        let [Statement { action: Action::Return(Some(result)), .. }] = &function.body[..] else {
            return None;
        };
        (arguments.len() == function.parameters.len()).then_some((function, result))
    }

    /// Whether a condition needs only one branch.
    pub fn is_one_test(&self, condition: &'a Expression<'a>) -> bool {
        let (condition, _) = expectation(condition);
        match self.negated(condition).or(self.inline_result(condition).map(|(_, result)| result)) {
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
        let ty = self.type_of(condition)?.unwrap_or(Type::WORD);
        self.value(condition, ty)?;
        if ty == Type::LONG {
            self.emit().i64_eqz();
        }
        if wanted == (ty == Type::LONG) {
            self.emit().i32_eqz();
        }
        Ok(())
    }

    pub fn open_if(&mut self, condition: &'a Expression<'a>, result: Type) -> Outcome {
        let (condition, likely) = expectation(condition);
        self.test(condition, true)?;
        self.code.hint(likely);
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
            (self.inline_result(condition), condition)
        {
            return self
                .with_arguments(function, arguments, |this| this.branch(result, wanted, target, likely));
        }
        if let Expression::And(operands) | Expression::Or(operands) = condition {
            // The truth of the first operand that settles the whole.
            let settling = matches!(condition, Expression::Or(_));
            let settled = if settling == wanted { target } else { self.open_block(Type::VOID) };
            self.branch(&operands[0], settling, settled, None)?;
            self.branch(&operands[1], wanted, target, likely)?;
            if settling != wanted {
                self.close();
            }
            return Ok(());
        }
        self.test(condition, wanted)?;
        self.code.hint(likely);
        let distance = self.distance(target);
        self.emit().br_if(distance);
        Ok(())
    }
}
