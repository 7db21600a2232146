//! Translates pointer arithmetic, loads and stores. The constant part of an address becomes the
//! instruction's offset, even through casts and inline functions.
//!
//! `frame->next` becomes `local.get $frame`, `i32.load offset=4`.

use crate::function::{Outcome, Translator};
use crate::syntax::{Binary, Expression, Type};
use wasm_encoder::MemArg;

/// An address that is partly computed.
#[derive(Clone, Copy)]
struct Address {
    /// Whether the part that is not constant is on the stack. Otherwise there is none.
    has_base: bool,
    offset: i32,
}

impl Address {
    const ON_STACK: Address = Address { has_base: true, offset: 0 };

    fn plus(self, bytes: i64) -> Address {
        Address { offset: self.offset.wrapping_add(bytes as i32), ..self }
    }
}

impl<'a> Translator<'a, '_> {
    /// Leaves the value of `&place`, `pointer + index` or an array on the stack.
    pub fn pointer(&mut self, expression: &'a Expression<'a>) -> Outcome {
        self.address(expression).map(|address| self.complete(address))
    }

    pub fn load(&mut self, place: &'a Expression<'a>) -> Outcome {
        let field = self.place(place)?;
        if field.is_array {
            return self.pointer(place);
        }
        let access = self.access(place)?;
        match field.ty {
            Type::BYTE => self.emit().i32_load8_u(access),
            Type::LONG => self.emit().i64_load(access),
            _ => self.emit().i32_load(access),
        };
        Ok(())
    }

    /// Reads a `word` as an `int64_t`.
    pub fn load_widened(&mut self, place: &'a Expression<'a>) -> Outcome {
        let access = self.access(place)?;
        self.emit().i64_load32_u(access);
        Ok(())
    }

    pub fn store(&mut self, place: &'a Expression<'a>, value: &'a Expression<'a>) -> Outcome {
        let field = self.place(place)?;
        if field.is_array {
            return Err("an array cannot be assigned".to_owned());
        }
        let (ty, access) = (self.type_of(place)?.unwrap_or(Type::WORD), self.access(place)?);
        // After a wrap, Cranelift would compute the whole value a second time, in 32 bits.
        if let (Type::WORD, Expression::Cast(Type::WORD, long)) = (field.ty, value)
            && self.type_of(long)? == Some(Type::LONG)
        {
            self.value(long, Type::LONG)?;
            self.emit().i64_store32(access);
            return Ok(());
        }
        self.value(value, ty)?;
        match field.ty {
            Type::BYTE => self.emit().i32_store8(access),
            Type::LONG => self.emit().i64_store(access),
            _ => self.emit().i32_store(access),
        };
        Ok(())
    }

    /// Leaves the operand of a load or a store on the stack. Wasm has no negative offsets.
    fn access(&mut self, place: &'a Expression<'a>) -> Outcome<MemArg> {
        let address = self.address_of(place)?;
        let offset = if address.has_base { address.offset.max(0) } else { 0 };
        self.complete(address.plus((-offset).into()));
        Ok(MemArg { offset: offset as u64, align: 0, target: Default::default(), ordering: None })
    }

    fn complete(&mut self, address: Address) {
        if !address.has_base {
            self.emit().i32_const(address.offset);
        } else if address.offset != 0 {
            self.emit().i32_const(address.offset).i32_add();
        }
    }

    fn address_of(&mut self, place: &'a Expression<'a>) -> Outcome<Address> {
        let offset = self.place(place)?.offset;
        match place {
            Expression::Member(structure, _) => Ok(self.address_of(structure)?.plus(offset.into())),
            Expression::Dereference(pointer) => self.address(pointer),
            _ => unreachable!("nothing else is a place"),
        }
    }

    /// Takes a pointer, or a `word` that is cast to one.
    fn address(&mut self, expression: &'a Expression<'a>) -> Outcome<Address> {
        if let Some(value) = self.constant(expression) {
            return Ok(Address { has_base: false, offset: value as i32 });
        }
        let expression = self.without_free_casts(expression);
        let ty = self.type_of(expression)?.unwrap_or(Type::WORD);
        match expression {
            Expression::AddressOf(place) => self.address_of(place),
            Expression::Member(..) if self.place(expression)?.is_array => self.address_of(expression),
            Expression::Binary(operator, operands) if ty.is_pointer() => self.element(*operator, operands),
            // Not so for a sum of words, which may wrap around where an offset would trap.
            Expression::Binary(Binary::Subtract, operands) if self.constant(&operands[1]).is_some() => {
                self.check(&operands[1], ty)?;
                let bytes = self.required_constant(&operands[1])?;
                Ok(self.address(&operands[0])?.plus(-bytes))
            }
            _ => match (self.inline_result(expression), expression) {
                (Some((function, result)), Expression::Call(_, arguments)) => {
                    self.with_arguments(function, arguments, |this| {
                        this.check(result, function.result)?;
                        this.address(result)
                    })
                }
                _ => self.value(expression, ty).map(|()| Address::ON_STACK),
            },
        }
    }

    fn element(&mut self, operator: Binary, [pointer, index]: &'a [Expression<'a>; 2]) -> Outcome<Address> {
        let size = self.globals.layouts.size_of(self.pointee(pointer)?)?;
        self.check(index, Type::WORD)?;
        let start = self.address(pointer)?;
        let sign = if operator == Binary::Add { 1 } else { -1 };
        if let Some(index) = self.constant(index) {
            return Ok(start.plus(index.wrapping_mul(sign * i64::from(size))));
        }
        if operator == Binary::Subtract {
            self.complete(start);
            self.scaled(index, size)?;
            self.emit().i32_sub();
            return Ok(Address::ON_STACK);
        }
        self.scaled(index, size)?;
        if start.has_base {
            self.emit().i32_add();
        }
        Ok(Address { has_base: true, ..start })
    }

    fn scaled(&mut self, index: &'a Expression<'a>, size: u32) -> Outcome {
        self.value(index, Type::WORD)?;
        match size {
            1 => {}
            _ if size.is_power_of_two() => _ = self.emit().i32_const(size.ilog2() as i32).i32_shl(),
            _ => _ = self.emit().i32_const(size as i32).i32_mul(),
        }
        Ok(())
    }
}
