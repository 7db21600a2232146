//! What a function takes from the stack budget while it is on the stack.
//!
//! The budget bounds two things: the engine's stack, and the slack after the nursery, which must
//! hold what the function still allocates and the frame that it saves.

use crate::WORD;
use crate::restore::MOST_OPERANDS;
use gic_machine::object::ALLOCATION_BETWEEN_CHECKS;
use gic_machine::{Expr, Function};

/// What a frame takes besides its locals, at most: in the slack, in V8 and in wasmtime.
const FRAME_OVERHEAD: u32 = 64;

/// JavaScriptCore's frames are far larger. These are the bytes in its baseline compiler, which takes
/// the most of its three tiers: for a frame, for each local or operand, and more for each argument.
const LARGE_FRAME_OVERHEAD: u32 = 528;
const LARGE_SLOT: u32 = 16;
const LARGE_ARGUMENT: u32 = 8;
/// How many bytes of such a frame count as one. The runtime's default budget allows for it.
const LARGE_FRAME_SCALE: u32 = 8;

pub(crate) fn cost(function: &Function) -> u32 {
    let (mut allocated, mut largest, mut operand_bytes) = (0, 0, 0);
    function.walk(&mut |instruction| {
        let bytes = instruction.allocation(WORD);
        (allocated, largest) = (allocated + bytes, largest.max(bytes));
        let (mut count, mut tallest) = (0, 0);
        instruction.operands(&mut |operand| (count, tallest) = (count + 1, tallest.max(height(operand))));
        let arguments = if instruction.callees().is_empty() { 0 } else { count };
        operand_bytes = operand_bytes.max(LARGE_SLOT * (arguments + tallest) + LARGE_ARGUMENT * arguments);
    });
    let locals = function.locals.len() as u32;
    let operand_bytes = operand_bytes.max(LARGE_SLOT * (locals + 3).min(MOST_OPERANDS as u32));
    let usual = FRAME_OVERHEAD + 8 * locals + allocated.min(ALLOCATION_BETWEEN_CHECKS + largest) as u32;
    let large = LARGE_FRAME_OVERHEAD + LARGE_SLOT * locals + operand_bytes;
    let cost = usual.max(large.div_ceil(LARGE_FRAME_SCALE));
    // Each different cost takes a global.
    cost.next_multiple_of((cost.next_power_of_two() / 16).max(16))
}

/// The most values that it has on the operand stack at once.
fn height(expr: &Expr) -> u32 {
    match expr {
        Expr::Load(_, operand, _) | Expr::Unary(_, operand) => height(operand).max(2),
        Expr::Binary(_, pair) => height(&pair.0).max(1 + height(&pair.1)),
        Expr::Primitive(_, operands) => {
            (0..).zip(operands).map(|(below, it)| below + height(it)).max().unwrap_or(1)
        }
        _ => 1,
    }
}
