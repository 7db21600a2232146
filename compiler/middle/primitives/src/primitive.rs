//! The primitives, on unboxed operands. Unlike compiled code, these check what they are given.

use crate::limbs::{self, multiply_add};
use crate::{End, Heap, Kind, NOTHING, System, UNNAMED, Word};
use gic_core::primitive::Primitive;
use gic_erased::Con;
use std::ops::Range;

/// No primitive takes more.
pub const MOST_OPERANDS: usize = 9;

const OUT_OF_RANGE: End = End::Undefined("an index is outside its array");
const NO_QUOTIENT: End = End::Undefined("a division has no result");

/// `count` elements from `first`, in an array of `length`.
fn within(first: i64, count: i64, length: usize) -> Result<Range<usize>, End> {
    let range = || {
        let first = usize::try_from(first).ok()?;
        Some(first..first.checked_add(count.try_into().ok()?)?).filter(|range| range.end <= length)
    };
    range().ok_or(OUT_OF_RANGE)
}

/// What a primitive may use while it runs.
pub struct Operation<'a> {
    pub heap: &'a mut Heap,
    pub system: &'a mut dyn System,
    /// The constructors that values refer to by position.
    pub constructors: &'a [Con],
}

impl Operation<'_> {
    /// Gives `NOTHING` for one that has no result.
    pub fn run(&mut self, primitive: Primitive, operands: &[Word]) -> Result<Word, End> {
        use Primitive::*;
        let int = |at: usize| operands[at].number();
        let word = |at| int(at).map(|number| number as u64);
        let double = |at| word(at).map(f64::from_bits);
        let bits = |number: f64| number.to_bits() as i64;
        let float = |at| int(at).map(|bits| f32::from_bits(bits as u32));
        let float_bits = |number: f32| i64::from(number.to_bits());
        Ok(Word::Number(match primitive {
            IntAdd => int(0)?.wrapping_add(int(1)?),
            IntSubtract => int(0)?.wrapping_sub(int(1)?),
            IntMultiply => int(0)?.wrapping_mul(int(1)?),
            IntQuot => int(0)?.checked_div(int(1)?).ok_or(NO_QUOTIENT)?,
            IntRem => int(0)?.checked_rem(int(1)?).ok_or(NO_QUOTIENT)?,
            IntAnd => int(0)? & int(1)?,
            IntOr => int(0)? | int(1)?,
            IntXor => int(0)? ^ int(1)?,
            IntShiftLeft => int(0)? << (int(1)? & 63),
            IntShiftRight => int(0)? >> (int(1)? & 63),
            IntPopCount => int(0)?.count_ones().into(),
            IntLeadingZeros => int(0)?.leading_zeros().into(),
            IntTrailingZeros => int(0)?.trailing_zeros().into(),
            IntEqual => (int(0)? == int(1)?).into(),
            IntNotEqual => (int(0)? != int(1)?).into(),
            IntLess => (int(0)? < int(1)?).into(),
            IntLessEqual => (int(0)? <= int(1)?).into(),
            WordQuot => word(0)?.checked_div(word(1)?).ok_or(NO_QUOTIENT)? as i64,
            WordRem => word(0)?.checked_rem(word(1)?).ok_or(NO_QUOTIENT)? as i64,
            WordShiftRight => (word(0)? >> (word(1)? & 63)) as i64,
            WordMultiplyHigh => ((u128::from(word(0)?) * u128::from(word(1)?)) >> 64) as i64,
            WordLess => (word(0)? < word(1)?).into(),
            WordLessEqual => (word(0)? <= word(1)?).into(),

            DoubleAdd => bits(double(0)? + double(1)?),
            DoubleSubtract => bits(double(0)? - double(1)?),
            DoubleMultiply => bits(double(0)? * double(1)?),
            DoubleDivide => bits(double(0)? / double(1)?),
            DoubleNegate => bits(-double(0)?),
            DoubleAbs => bits(double(0)?.abs()),
            DoubleSqrt => bits(double(0)?.sqrt()),
            DoubleFloor => bits(double(0)?.floor()),
            DoubleCeiling => bits(double(0)?.ceil()),
            DoubleNearest => bits(double(0)?.round_ties_even()),
            DoubleEqual => (double(0)? == double(1)?).into(),
            DoubleLess => (double(0)? < double(1)?).into(),
            DoubleLessEqual => (double(0)? <= double(1)?).into(),
            IntToDouble => bits(int(0)? as f64),
            DoubleToInt => double(0)? as i64,
            DoubleToBits | DoubleFromBits => int(0)?,

            FloatAdd => float_bits(float(0)? + float(1)?),
            FloatSubtract => float_bits(float(0)? - float(1)?),
            FloatMultiply => float_bits(float(0)? * float(1)?),
            FloatDivide => float_bits(float(0)? / float(1)?),
            FloatNegate => float_bits(-float(0)?),
            FloatAbs => float_bits(float(0)?.abs()),
            FloatSqrt => float_bits(float(0)?.sqrt()),
            FloatEqual => (float(0)? == float(1)?).into(),
            FloatLess => (float(0)? < float(1)?).into(),
            FloatLessEqual => (float(0)? <= float(1)?).into(),
            FloatToDouble => bits(float(0)?.into()),
            DoubleToFloat => float_bits(double(0)? as f32),
            FloatToBits | FloatFromBits => (int(0)? as u32).into(),

            ConstructorIndex => self.heap.tag(operands[0], self.constructors)?,
            ConstructorAt => return Ok(Word::Nullary { tag: int(0)? as u32, constructor: UNNAMED }),
            SameObject => (operands[0] == operands[1]).into(),

            IsEvaluated => (!matches!(self.heap.follow(operands[0]), Word::Thunk(_))).into(),

            NewRef => return self.new_slots(1, operands[0]),
            NewSlots => return self.new_slots(int(0)?, operands[1]),
            SlotCount => self.heap.slots(operands[0])?.len() as i64,
            ReadRef => return self.slot(operands[0], 0).map(|slot| *slot),
            ReadSlot | IndexSlot => return self.slot(operands[0], int(1)?).map(|slot| *slot),
            WriteRef | WriteSlot => {
                let index = if primitive == WriteRef { 0 } else { int(1)? };
                *self.slot(operands[0], index)? = operands[operands.len() - 1];
                0
            }
            CopySlots => {
                let range = |at: usize| {
                    let (_, slots) = self.heap.open(operands[at], Kind::Slots)?;
                    within(int(at + 1)?, int(4)?, slots.len())
                        .map(|it| slots.start + it.start..slots.start + it.end)
                };
                let (from, to) = (range(0)?, range(2)?);
                self.heap.words.copy_within(from, to.start);
                0
            }

            NewBytes | NewRawBytes => {
                // Not zero, so that a byte which is read too early shows.
                let fill = if primitive == NewBytes { 0 } else { 0xA5 };
                let count = self.affordable(int(0)?, size_of::<Word>())?;
                return Ok(self.heap.bytes(vec![fill; count]));
            }
            ByteCount => self.heap.buffer(operands[0])?.len() as i64,
            CopyBytes => {
                let (from, to, count) = (int(1)?, int(3)?, int(4)?);
                let bytes = self.bytes(operands[0], from, count)?.to_vec();
                self.bytes(operands[2], to, count)?.copy_from_slice(&bytes);
                0
            }
            LimbsAdd | LimbsSubtract => {
                let count = int(6)?;
                let [a, b] = [2, 4].map(|at| self.limbs(&operands[at..], count));
                let (limbs, carry) = multiply_add(&a?, &b?, 1, primitive == LimbsSubtract);
                self.store_limbs(operands, &limbs).map(|()| carry as i64)?
            }
            LimbsScale => {
                let a = self.limbs(&operands[2..], int(4)?)?;
                let (limbs, carry) = multiply_add(&vec![0; a.len()], &a, word(5)?, false);
                self.store_limbs(operands, &limbs).map(|()| carry as i64)?
            }
            LimbsMultiply => {
                let (a, b) = (self.limbs(&operands[2..], int(4)?)?, self.limbs(&operands[5..], int(7)?)?);
                self.store_limbs(operands, &limbs::multiply(&a, &b)).map(|()| 0)?
            }
            LimbsDivide => {
                let mut inverted = self.limbs(&operands[3..], int(2)?.saturating_add(int(7)?))?;
                let divisor = self.limbs(&operands[5..], int(7)?)?;
                let quotient = limbs::divide(&mut inverted, &divisor).ok_or(NO_QUOTIENT)?;
                self.store_limbs(operands, &quotient)?;
                self.store_limbs(&operands[3..], &inverted).map(|()| 0)?
            }
            Read8 | Index8 => self.read(operands, 1)?,
            Read16 | Index16 => self.read(operands, 2)?,
            Read32 | Index32 => self.read(operands, 4)?,
            Read64 | Index64 => self.read(operands, 8)?,
            Write8 => self.write(operands, 1)?,
            Write16 => self.write(operands, 2)?,
            Write32 => self.write(operands, 4)?,
            Write64 => self.write(operands, 8)?,

            SystemRead | SystemWrite => {
                let (descriptor, offset, count) = (int(0)?, int(2)?, int(3)?);
                let buffer = self.heap.buffer(operands[1])?;
                let range = within(offset, count, buffer.len())?;
                match primitive {
                    SystemRead => self.system.read(descriptor, &mut buffer[range]),
                    _ => self.system.write(descriptor, &buffer[range]),
                }
            }
            SystemOpen => {
                let (path, mode) = (operands[0], int(1)?);
                self.system.open(self.heap.buffer(path)?, mode)
            }
            SystemClose => {
                let descriptor = int(0)?;
                self.heap.guarded.shift_remove(&descriptor);
                self.system.close(descriptor)
            }
            SystemSeek => {
                let (descriptor, offset, origin) = (int(0)?, int(1)?, int(2)?);
                self.system.seek(descriptor, offset, origin)
            }
            SystemStatus => {
                let (descriptor, question) = (int(0)?, int(1)?);
                self.system.status(descriptor, question)
            }
            SystemResize => {
                let (descriptor, size) = (int(0)?, int(1)?);
                self.system.resize(descriptor, size)
            }
            SystemStrings => {
                let which = int(0)?;
                let strings = self.system.strings(which);
                if let Some(room) = self.heap.buffer(operands[1])?.get_mut(..strings.len()) {
                    room.copy_from_slice(&strings);
                }
                strings.len() as i64
            }
            SystemCpuTime => self.system.cpu_time(),
            SystemGuardBuffer => {
                let (descriptor, buffer) = (int(0)?, operands[1]);
                self.heap.guarded.insert(descriptor, buffer);
                return Ok(NOTHING);
            }
            ForeignCall | ForeignRoot | ForeignServe | ForeignSwitch | ForeignWatch | ForeignWatchIn => {
                return Err(End::Foreign);
            }
            SystemExit => return Err(End::Exit(int(0)? as i32)),

            Seq | OrderedSeq | UnsafeCoerce | Coerce | OneShot | ReturnIo | BindIo | RunIo | Evaluate
            | Raise | RaiseIo | Catch | BoolToInt | CharToInt | IntToChar | LiteralBytes => {
                unreachable!("{primitive:?} is not an operation of its own")
            }
        }))
    }

    /// The count, if that many elements could fit when a word holds `per_word` of them.
    fn affordable(&self, count: i64, per_word: usize) -> Result<usize, End> {
        usize::try_from(count)
            .ok()
            .filter(|count| count / per_word <= self.heap.limit)
            .ok_or(End::HeapExhausted)
    }

    fn new_slots(&mut self, count: i64, fill: Word) -> Result<Word, End> {
        let count = self.affordable(count, 1)?;
        let address = self.heap.start(Kind::Slots, 0, count, 0);
        self.heap.words.extend(std::iter::repeat_n(fill, count));
        Ok(Word::Value(address))
    }

    fn slot(&mut self, array: Word, index: i64) -> Result<&mut Word, End> {
        let slots = self.heap.slots(array)?;
        let range = within(index, 1, slots.len())?;
        Ok(&mut slots[range.start])
    }

    fn bytes(&mut self, array: Word, first: i64, count: i64) -> Result<&mut [u8], End> {
        let buffer = self.heap.buffer(array)?;
        let range = within(first, count, buffer.len())?;
        Ok(&mut buffer[range])
    }

    /// The run that the first two operands name.
    fn limbs(&mut self, operands: &[Word], count: i64) -> Result<Vec<u64>, End> {
        let first = operands[1].number()?.saturating_mul(8);
        let bytes = self.bytes(operands[0], first, count.saturating_mul(8))?;
        Ok(bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
    }

    fn store_limbs(&mut self, operands: &[Word], limbs: &[u64]) -> Result<(), End> {
        let first = operands[1].number()?.saturating_mul(8);
        let bytes = self.bytes(operands[0], first, 8 * limbs.len() as i64)?;
        bytes.as_chunks_mut().0.iter_mut().zip(limbs).for_each(|(place, limb)| *place = limb.to_le_bytes());
        Ok(())
    }

    fn element(&mut self, operands: &[Word], width: usize) -> Result<&mut [u8], End> {
        let first = operands[1].number()?.saturating_mul(width as i64);
        self.bytes(operands[0], first, width as i64)
    }

    #[inline]
    fn read(&mut self, operands: &[Word], width: usize) -> Result<i64, End> {
        let mut bytes = [0; 8];
        bytes[..width].copy_from_slice(self.element(operands, width)?);
        Ok(i64::from_le_bytes(bytes))
    }

    #[inline]
    fn write(&mut self, operands: &[Word], width: usize) -> Result<i64, End> {
        let bytes = operands[2].number()?.to_le_bytes();
        self.element(operands, width)?.copy_from_slice(&bytes[..width]);
        Ok(0)
    }
}
