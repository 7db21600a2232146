//! Cuts a large program's functions into runs, each for a C file of its own, so that they compile in parallel.
//!
//! The cuts depend only on the program, so the executable is the same on any number of cores.

use crate::effort::statements;
use gic_base::{Name, Set};
use gic_machine::Function;
use std::ops::Range;

/// About a second of gcc's time, beside which starting it again costs little.
const PART_STATEMENTS: usize = 8000;
/// Fewer than this take gcc less time than starting it does.
const FEWEST_STATEMENTS: usize = 150;

pub(crate) fn is_worth_a_file(functions: &[Function]) -> bool {
    functions.iter().map(statements).sum::<usize>() >= FEWEST_STATEMENTS
}

/// Neighbours stay together, since they call each other most. There is at least one run.
pub(crate) fn cut(functions: &[Function]) -> Vec<Range<usize>> {
    let lengths: Vec<usize> = functions.iter().map(statements).collect();
    let total: usize = lengths.iter().sum();
    let share = total.div_ceil(total.div_ceil(PART_STATEMENTS).max(1));
    let (mut parts, mut start, mut length) = (Vec::new(), 0, 0);
    for (at, next) in lengths.into_iter().enumerate() {
        if length >= share {
            parts.push(start..at);
            (start, length) = (at, 0);
        }
        length += next;
    }
    parts.push(start..functions.len());
    parts
}

/// The functions that these call, which their file must declare.
pub(crate) fn callees(functions: &[Function]) -> Set<Name> {
    let mut names = Set::default();
    for function in functions {
        function.walk(&mut |instruction| names.extend(instruction.callees().iter().map(|it| it.name())));
    }
    names
}
