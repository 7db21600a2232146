//! The layout of objects, and the tags that the runtime knows.

use crate::{Access, Binary, Expr, Object, Size, Type};
use gic_erased::Rep;
use gic_intensional::lar::stored;

/// Added to the address of an object that is evaluated.
pub const EVALUATED: u8 = 2;
/// Of the objects that code allocates, only suspensions and selectors have one of these bits in their header.
pub const UNEVALUATED_KINDS: u32 = 0b1100;
pub const TAG_SHIFT: u32 = 14;
/// One more than the largest tag that a header holds.
pub const TAG_LIMIT: u32 = 1 << (32 - TAG_SHIFT);
/// A constructor's position is the upper half of its header, which is where its value points.
const POSITION_SHIFT: u32 = 8 * EVALUATED as u32;
/// One more than the largest position of a constructor with fields.
pub const POSITION_LIMIT: usize = 1 << (32 - POSITION_SHIFT);
const WIDE: usize = 63;
const MOST_NUMBERS: usize = 15;

pub const BLACK_HOLE: u32 = 0;
pub const FAILED: u32 = 1;
pub const INDIRECTION: u32 = 2;
/// The first byte of an indirection's header, and of no other suspension's.
pub const INDIRECTION_BYTE: u8 = Layout::ONE_POINTER.header(Kind::Indirection, INDIRECTION) as u8;
pub const FIRST_SELECTOR: u32 = 3;
pub const ALIAS: u32 = 16;
pub const FIRST_SUSPENSION: u32 = 17;

pub const UPDATE_FRAME: u32 = 0;
pub const CATCH_FRAME: u32 = 1;
pub const HANDLER_FRAME: u32 = 2;
// The runtime starts the program with a frame of tag 3.
pub const FORCE_FRAME: u32 = 4;
pub const FIRST_FRAME: u32 = 5;

/// A function allocates at most this many bytes between checks, with 8-byte words.
pub const ALLOCATION_BETWEEN_CHECKS: i32 = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Constructor,
    Function,
    Suspension,
    Frame,
    Indirection,
    Selector,
    Array,
}

/// How many pointers and how many 8-byte numbers an object holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub pointers: usize,
    pub numbers: usize,
}

impl Layout {
    pub const ONE_POINTER: Layout = Layout { pointers: 1, numbers: 0 };
    pub const ONE_NUMBER: Layout = Layout { pointers: 0, numbers: 1 };

    pub fn of(types: impl IntoIterator<Item = Type>) -> Layout {
        let mut layout = Layout::default();
        for ty in types {
            *(if ty.is_number() { &mut layout.numbers } else { &mut layout.pointers }) += 1;
        }
        layout
    }

    /// Of a record with these slots.
    pub fn holding(slots: &[Rep]) -> Layout {
        Layout::of(slots.iter().copied().filter(|&rep| rep != Rep::Void).map(Type::of))
    }

    pub const fn is_wide(self) -> bool {
        self.pointers >= WIDE || self.numbers > MOST_NUMBERS
    }

    pub const fn header(self, kind: Kind, tag: u32) -> u32 {
        let counts = if self.is_wide() || matches!(kind, Kind::Array) {
            WIDE
        } else {
            self.pointers | self.numbers << 6
        };
        let shift = if matches!(kind, Kind::Constructor) { POSITION_SHIFT } else { TAG_SHIFT };
        1 | (kind as u32) << 1 | (counts as u32) << 4 | tag << shift
    }

    /// The words that follow the header of a wide object.
    pub fn counts(self) -> Vec<u32> {
        if self.is_wide() { vec![self.pointers as u32, 8 * self.numbers as u32] } else { Vec::new() }
    }

    /// The offset of a slot, where the numbers follow the pointers. One past the last is the size.
    pub fn slot(self, position: usize) -> Size {
        let first = if self.is_wide() { 3 } else { 1 };
        Size::words(first + position.min(self.pointers))
            .plus(8 * position.saturating_sub(self.pointers) as i32)
    }

    pub fn size(self) -> Size {
        self.slot(self.pointers + self.numbers)
    }
}

/// An offset in an evaluated object, from its value.
pub fn from_value(offset: Size) -> Size {
    offset.plus(-i32::from(EVALUATED))
}

/// The arguments for a function with these slots, of which its closure holds the first. As in every
/// call, the pointers come before the numbers, so that functions have few signatures.
pub fn applied(closure: &Expr, slots: &[Rep], arguments: &[Expr]) -> Vec<Expr> {
    let held = &slots[..slots.len() - arguments.len()];
    let (layout, mut all) = (Layout::holding(held), vec![None; held.len()]);
    for (at, position) in stored(held).enumerate() {
        all[position] = Some(closure.clone().load(Type::of(held[position]), from_value(layout.slot(at))));
    }
    all.extend(arguments.iter().cloned().map(Some));
    stored(slots).filter_map(|position| all[position].take()).collect()
}

/// Where the runtime keeps a result between frames, from `gic_results`.
pub fn result_slot(position: usize) -> Size {
    Size::default().plus(8 * position as i32)
}

/// The tag in the header of an object, from its address.
pub fn tag_at(address: Expr) -> Expr {
    address.load(Type::Word, Size::default()).with(Binary::ShiftRight, TAG_SHIFT)
}

/// The position of an object's constructor, as an `Int`.
pub fn position_of(value: Expr) -> Expr {
    Expr::Load(Access::Narrow(2), Box::new(value), Size::default())
}

/// The tag in the header of a closure.
pub fn tag_of(value: Expr) -> Expr {
    value.load(Type::Word, from_value(Size::default())).with(Binary::ShiftRight, TAG_SHIFT)
}

pub fn is_selector(object: &Object) -> bool {
    matches!(object.contents[0].1, Expr::Word(header) if header.bytes >> 1 & 7 == Kind::Selector as i32)
}

pub fn is_suspended(value: Expr) -> Expr {
    value.with(Binary::And, 3).negated()
}

pub fn is_indirection(suspension: Expr) -> Expr {
    let header = Layout::ONE_POINTER.header(Kind::Indirection, INDIRECTION);
    suspension.load(Type::Word, Size::default()).with(Binary::Equal, header)
}

pub fn is_immediate(value: Expr) -> Expr {
    value.with(Binary::And, 1)
}

/// Whether a number fits in an immediate on every target.
pub fn always_fits(number: i64) -> bool {
    (-(1 << 30)..1 << 30).contains(&number)
}
