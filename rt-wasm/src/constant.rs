//! Folds constant expressions. `1 << 4 | sizeof(word)` gives 20.

use crate::function::{Binding, Outcome, Translator};
use crate::syntax::{Binary, Comparison, Expression, Type};

impl<'a> Translator<'a, '_> {
    pub fn required_constant(&self, expression: &Expression<'a>) -> Outcome<i64> {
        self.type_of(expression)?;
        self.constant(expression).ok_or_else(|| "the value is not a constant".to_owned())
    }

    pub fn constant(&self, expression: &Expression<'a>) -> Option<i64> {
        Some(match expression {
            Expression::Number(value) => *value,
            Expression::Name(name) => match self.lookup(name)? {
                Binding::Constant(value, _) => value,
                _ => return None,
            },
            Expression::SizeOf(ty) => self.globals.layouts.size_of(*ty).ok()?.into(),
            Expression::Cast(Type::LONG, operand) => self.constant(operand)?,
            Expression::Cast(_, operand) => (self.constant(operand)? as u32).into(),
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
                match self.type_of(expression).ok()? {
                    None | Some(Type::LONG) => value,
                    Some(Type::WORD) => (value as u32).into(),
                    Some(_) => return None,
                }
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
            _ => return None,
        })
    }
}
