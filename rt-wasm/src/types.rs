//! Finds and checks the types of expressions.
//!
//! It is stricter than C. `word` and `int64_t` never mix without a cast, because C would convert them
//! differently on the two targets, and a structure is only reached through a pointer.

use crate::expression::intrinsic;
use crate::function::{Binding, Outcome, Translator};
use crate::layout::Field;
use crate::syntax::{Binary, Expression, Type};

impl<'a> Translator<'a, '_> {
    /// Whether the expression can be used as a `ty` without a cast.
    pub fn check(&self, expression: &Expression<'a>, ty: Type<'a>) -> Outcome {
        match self.type_of(expression)? {
            Some(own) if own == ty => Ok(()),
            Some(own) if own.is_pointer() && ty.is_pointer() && [own, ty].contains(&Type::ANY_POINTER) => {
                Ok(())
            }
            Some(own) => Err(format!("`{own}` is used as `{ty}` without a cast")),
            None if ty == Type::VOID || ty.is_pointer() && self.constant(expression) != Some(0) => {
                Err(format!("a number is used as `{ty}` without a cast"))
            }
            None => Ok(()),
        }
    }

    /// `None` for an expression of plain constants, which takes the type of its context.
    pub fn type_of(&self, expression: &Expression<'a>) -> Outcome<Option<Type<'a>>> {
        Ok(Some(match expression {
            Expression::Number(_) => return Ok(None),
            Expression::Name(name) => {
                match self.lookup(name).ok_or_else(|| format!("`{name}` is unknown"))? {
                    Binding::Constant(_, ty) => return Ok(ty),
                    Binding::Local(_, ty) | Binding::Global(_, ty) => ty,
                }
            }
            Expression::Text(_) => Type::BYTE.pointer(),
            Expression::SizeOf(ty) => self.globals.layouts.size_of(*ty).map(|_| Type::WORD)?,
            Expression::Call(name, _) => match intrinsic(name) {
                Some((_, result, _)) => result,
                None => self.callee(name)?.0.result,
            },
            Expression::Cast(ty, _) => *ty,
            Expression::Dereference(_) | Expression::Member(..) => match self.place(expression)? {
                Field { ty, is_array: true, .. } => ty.pointer(),
                Field { ty: Type::BYTE, .. } => Type::WORD,
                Field { ty, .. } if ty.is_scalar() => ty,
                Field { ty, .. } => return Err(format!("`{ty}` cannot be read or written whole")),
            },
            Expression::AddressOf(place) => match self.place(place)? {
                Field { is_array: true, .. } => return Err("an array needs no `&`".to_owned()),
                Field { ty, .. } => ty.pointer(),
            },
            Expression::Binary(operator, operands) => return self.type_of_binary(*operator, operands),
            Expression::Choice(parts) => return self.common_type(&parts[1..]),
            Expression::Compare(..) | Expression::And(_) | Expression::Or(_) => Type::WORD,
        }))
    }

    fn type_of_binary(&self, operator: Binary, operands: &[Expression<'a>; 2]) -> Outcome<Option<Type<'a>>> {
        let (left, right) = (self.type_of(&operands[0])?, self.type_of(&operands[1])?);
        let is_step = matches!(operator, Binary::Add | Binary::Subtract);
        if right.is_some_and(Type::is_pointer) || left.is_some_and(Type::is_pointer) && !is_step {
            return Err("the only arithmetic on a pointer is to add or subtract a `word`".to_owned());
        }
        Ok(left.or(right))
    }

    pub fn common_type(&self, operands: &[Expression<'a>]) -> Outcome<Option<Type<'a>>> {
        Ok(match (self.type_of(&operands[0])?, self.type_of(&operands[1])?) {
            (Some(Type::ANY_POINTER), Some(other)) if other.is_pointer() => Some(other),
            (left, right) => left.or(right),
        })
    }

    pub fn pointee(&self, pointer: &Expression<'a>) -> Outcome<Type<'a>> {
        let ty = self.type_of(pointer)?.unwrap_or(Type::WORD);
        ty.pointee().ok_or_else(|| format!("`{ty}` is not a pointer"))
    }

    /// What `*p` or `s.f` stands for in memory. The offset is from `p` or `s`.
    pub fn place(&self, expression: &Expression<'a>) -> Outcome<Field<'a>> {
        match expression {
            Expression::Dereference(pointer) => {
                Ok(Field { ty: self.pointee(pointer)?, is_array: false, offset: 0 })
            }
            Expression::Member(structure, name) => match self.place(structure)? {
                Field { is_array: true, .. } => Err(format!("an array has no member `{name}`")),
                Field { ty, .. } => self.globals.layouts.field(ty, name),
            },
            Expression::Name(name) => Err(format!("the variable `{name}` is not in memory")),
            _ => Err("this value is not in memory".to_owned()),
        }
    }

    /// Looks through casts among pointers and `word`, which need no instruction.
    pub fn without_free_casts<'e>(&self, expression: &'e Expression<'a>) -> &'e Expression<'a> {
        match expression {
            Expression::Cast(ty, operand)
                if *ty != Type::LONG && self.type_of(operand) != Ok(Some(Type::LONG)) =>
            {
                self.without_free_casts(operand)
            }
            _ => expression,
        }
    }
}
