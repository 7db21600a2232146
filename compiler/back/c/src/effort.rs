//! Decides how hard the C compiler may try on each function, so that it never takes minutes on one.

use gic_base::Table;
use gic_erased::DISPATCHER;
use gic_machine::{Function, Instruction, Object};

/// The most statements to optimize in one function, or in all the pieces of one definition.
const LONGEST: usize = 20_000;
const MOST_LOCALS: usize = 256;
/// A dispatcher's cases read the same slots, and gcc's search for such repeats is worse than quadratic.
const LONGEST_DISPATCHER: usize = 600;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    Full,
    /// All but the search for repeated expressions.
    Wide,
    /// No optimization.
    Bulky,
}

impl Effort {
    pub fn attribute(self) -> &'static str {
        match self {
            Effort::Full => "",
            Effort::Wide => "WIDE ",
            Effort::Bulky => "BULKY ",
        }
    }
}

fn objects(instruction: &Instruction) -> &[Object] {
    if let Instruction::Allocate(objects) = instruction { objects } else { &[] }
}

fn statements(function: &Function) -> usize {
    let mut count = 0;
    function.walk(&mut |instruction| {
        count += 1 + objects(instruction).iter().map(|object| 1 + object.contents.len()).sum::<usize>();
    });
    count
}

pub(crate) fn choose(functions: &[Function]) -> Vec<Effort> {
    let whole = |function: &Function| function.cut_from.unwrap_or(function.name);
    let mut lengths = Table::default();
    functions
        .iter()
        .for_each(|function| *lengths.entry(whole(function)).or_insert(0) += statements(function));
    let effort = |function: &Function| match lengths[&whole(function)] {
        length if length > LONGEST || function.locals.len() > MOST_LOCALS => Effort::Bulky,
        length if length > LONGEST_DISPATCHER && function.name.module == DISPATCHER => Effort::Wide,
        _ => Effort::Full,
    };
    functions.iter().map(effort).collect()
}
