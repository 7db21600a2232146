//! Lowers the primitives that work on objects or call the runtime. Arithmetic stays as it is, for
//! the back ends.

use super::code::Lowering;
use crate::object::{self, Kind, Layout, from_value};
use crate::support::{Support, runtime};
use crate::{Access, Binary, Context, Expr, Instruction, Odds, Size, Type, Unary, is_comparison};
use gic_core::primitive::{Effect, Primitive};
use gic_erased::{Atom, Var};

/// The address, and the offset from it, of an array's element.
fn element(array: Expr, index: Expr, width: Size) -> (Expr, Size) {
    let first = from_value(Size::words(3));
    match index.unary(Unary::ToWord) {
        Expr::Word(Size { bytes: index, .. }) => (
            array,
            Size { words: first.words + index * width.words, bytes: first.bytes + index * width.bytes },
        ),
        index if width == Size::default().plus(1) => (array.binary(Binary::Add, index), first),
        index => (array.binary(Binary::Add, index.binary(Binary::Multiply, Expr::Word(width))), first),
    }
}

fn byte_access(primitive: Primitive) -> Option<(Access, Size)> {
    use Primitive::*;
    let width = match primitive {
        Read8 | Index8 | Write8 => 1,
        Read16 | Index16 | Write16 => 2,
        Read32 | Index32 | Write32 => 4,
        Read64 | Index64 | Write64 => 8,
        _ => return None,
    };
    Some((
        if width == 8 { Access::Whole(Type::Int) } else { Access::Narrow(width) },
        Size::default().plus(width.into()),
    ))
}

impl Lowering<'_> {
    pub(super) fn primitive(&mut self, result: Option<Var>, primitive: Primitive, atoms: &[Atom]) {
        let operands = self.values(atoms);
        let operand = |at: usize| operands[at].clone();
        let Some(result) = result else {
            return match (primitive, byte_access(primitive)) {
                (_, Some((access, width))) => {
                    let (address, offset) = element(operand(0), operand(1), width);
                    self.code.push(Instruction::Store(access, address, offset, operand(2)));
                }
                (Primitive::WriteRef, _) => {
                    self.write(operand(0), (operand(0), from_value(Size::words(1))), operand(1))
                }
                (Primitive::WriteSlot, _) => {
                    self.write(operand(0), element(operand(0), operand(1), Size::words(1)), operand(2))
                }
                (Primitive::ForeignSwitch, _) => {
                    self.code.call(Vec::new(), Support::ForeignSwitch.into(), operands)
                }
                _ => self.code.push(Instruction::Plain(None, runtime(primitive.name()), operands)),
            };
        };
        let count = |at| operand(0).load(Type::Word, from_value(Size::words(at))).unary(Unary::ToInt);
        let value = match (primitive, byte_access(primitive)) {
            (_, Some((access, width))) => {
                let (address, offset) = element(operand(0), operand(1), width);
                Expr::Load(access, Box::new(address), offset)
            }
            (Primitive::ReadSlot | Primitive::IndexSlot, _) => {
                let (address, offset) = element(operand(0), operand(1), Size::words(1));
                address.load(Type::Pointer, offset)
            }
            (Primitive::ReadRef, _) => operand(0).load(Type::Pointer, from_value(Size::words(1))),
            (Primitive::SlotCount, _) => count(1),
            (Primitive::ByteCount, _) => count(2),
            (Primitive::ConstructorAt, _) => operand(0).unary(Unary::Tag),
            (Primitive::SameObject, _) => operand(0).binary(Binary::Equal, operand(1)).unary(Unary::ToInt),
            (Primitive::IsEvaluated, _) => {
                let tag = Expr::from(self.code.follow(operand(0))).with(Binary::And, 3).unary(Unary::ToInt);
                Expr::Primitive(Primitive::IntNotEqual, vec![tag, Expr::Int(0)]).unary(Unary::ToInt)
            }
            (Primitive::ConstructorIndex, _) => {
                let index = self.local(result);
                self.code.push(Instruction::Set(index, operand(0).unary(Unary::Untag)));
                return self.code.when(object::is_immediate(operand(0)).negated(), Odds::Even, |code| {
                    code.push(Instruction::Set(index, object::position_of(operand(0))));
                });
            }
            (Primitive::NewRef, _) => {
                self.reserve(16);
                let (local, header) =
                    (self.local(result), Expr::word(Layout::ONE_POINTER.header(Kind::Constructor, 0)));
                return self
                    .code
                    .push(Instruction::Allocate(vec![self.code.object(local, header, operands, true)]));
            }
            (Primitive::NewSlots | Primitive::NewBytes | Primitive::NewRawBytes, _) => {
                let local = self.local(result);
                self.code.push(Instruction::Context(Context::Save));
                self.code.push(Instruction::Plain(Some(local), runtime(primitive.name()), operands));
                return self.code.push(Instruction::Context(Context::Restore));
            }
            (Primitive::Catch | Primitive::ForeignCall, _) => {
                let local = self.local(result);
                let support =
                    if primitive == Primitive::Catch { Support::Catch } else { Support::ForeignCall };
                return self.code.call(vec![local], support.into(), self.arguments(atoms));
            }
            _ if matches!(primitive.effect(), Effect::Writes | Effect::External) => {
                let local = (primitive != Primitive::SystemExit).then(|| self.local(result));
                return self.code.push(Instruction::Plain(local, runtime(primitive.name()), operands));
            }
            _ if is_comparison(primitive) => Expr::Primitive(primitive, operands).unary(Unary::ToInt),
            _ => Expr::Primitive(primitive, operands),
        };
        self.define(result, value);
    }

    /// Stores a value in an object, through the runtime if the object is old.
    fn write(&mut self, object: Expr, (address, offset): (Expr, Size), value: Expr) {
        let done = self.code.label();
        self.code.when(object.unary(Unary::IsOld), Odds::Even, |code| {
            let slot = address.clone().binary(Binary::Add, Expr::Word(offset));
            code.push(Instruction::Plain(None, runtime("write"), vec![slot, value.clone()]));
            code.push(Instruction::Goto(done));
        });
        self.code.store(address, offset, value);
        self.code.place(done);
    }
}
