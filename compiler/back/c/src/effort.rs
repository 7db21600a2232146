//! Decides how hard the C compiler may try on each function, so that it never takes minutes on one.
//!
//! Most generated code tests tags, calls and allocates, and has been optimized already. gcc's costlier
//! passes find nothing in it, so they run only on functions with a loop of arithmetic.

use gic_base::Table;
use gic_erased::DISPATCHER;
use gic_machine::{Expr, Function, Instruction, Object};

/// The most statements to optimize in one function, or in all the pieces of one definition.
const LONGEST: usize = 20_000;
const MOST_LOCALS: usize = 256;
/// A dispatcher's cases read the same slots, and gcc's search for such repeats is worse than quadratic.
const LONGEST_DISPATCHER: usize = 600;
/// A loop of arithmetic has more operations on numbers than this for each call or allocation.
const ARITHMETIC_PER_CALL: usize = 3;

/// The passes of gcc's `-O1` that cost more than they gain, outside loops of arithmetic.
const SKIPPED_PASSES: [&str; 26] = [
    "combine-stack-adjustments",
    "compare-elim",
    "dse",
    "forward-propagate",
    "if-conversion2",
    "ipa-pure-const",
    "move-loop-invariants",
    "split-wide-types",
    "ssa-backprop",
    "ssa-phiopt",
    "thread-jumps",
    "tree-bit-ccp",
    "tree-builtin-call-dce",
    "tree-ccp",
    "tree-ch",
    "tree-copy-prop",
    "tree-dominator-opts",
    "tree-dse",
    "tree-fre",
    "tree-loop-optimize",
    "tree-phiprop",
    "tree-pta",
    "tree-reassoc",
    "tree-sink",
    "tree-slsr",
    "tree-sra",
];

/// What all code needs of `-O2`: tail calls, rare paths out of line, and good use of registers.
const ADDED_PASSES: [&str; 7] = [
    "optimize-sibling-calls",
    "reorder-blocks-algorithm=stc",
    "align-functions",
    "align-jumps",
    "align-loops",
    "ipa-ra",
    "peephole2",
];

/// Nothing unwinds generated code by tables, and nobody reads gcc's messages on it.
const OTHER_FLAGS: [&str; 3] = ["-O1", "-fno-asynchronous-unwind-tables", "-ftrack-macro-expansion=0"];

/// How gcc is to optimize generated code, in place of `-O2`. Other compilers lack these flags.
pub fn gcc_flags() -> Vec<String> {
    let skipped = SKIPPED_PASSES.iter().map(|pass| format!("-fno-{pass}"));
    let restored = SKIPPED_PASSES.map(|pass| format!("\"{pass}\"")).join(",");
    let added = ADDED_PASSES.iter().map(|pass| format!("-f{pass}"));
    let others = OTHER_FLAGS.into_iter().map(String::from);
    others.chain(added).chain(skipped).chain([format!("-DSKIPPED_PASSES={restored}")]).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// All of `-O2`.
    Thorough,
    /// What the command line says.
    Usual,
    /// That, without the search for repeated expressions.
    Wide,
    /// No optimization.
    Bulky,
}

impl Effort {
    pub fn attribute(self) -> &'static str {
        match self {
            Effort::Thorough => "THOROUGH ",
            Effort::Usual => "",
            Effort::Wide => "WIDE ",
            Effort::Bulky => "BULKY ",
        }
    }
}

fn objects(instruction: &Instruction) -> &[Object] {
    if let Instruction::Allocate(objects) = instruction { objects } else { &[] }
}

pub(crate) fn statements(function: &Function) -> usize {
    let mut count = 0;
    function.walk(&mut |instruction| {
        count += 1 + objects(instruction).iter().map(|object| 1 + object.contents.len()).sum::<usize>();
        count += match instruction {
            Instruction::Resuming(resumption) => resumption.frames.iter().map(|slots| 3 + slots.len()).sum(),
            Instruction::CallIndirect(_, table, ..) => 3 * table.chunk_by(PartialEq::eq).count(),
            Instruction::Force(..) => 2,
            _ => 0,
        };
    });
    count
}

/// The operations on numbers, and the calls and allocations, outside the code that unwinds and resumes.
fn weigh(body: &[Instruction], arithmetic: &mut usize, others: &mut usize) {
    for instruction in body {
        instruction.operands(&mut |operand| {
            operand.walk(&mut |expr| *arithmetic += usize::from(matches!(expr, Expr::Primitive(..))));
        });
        match instruction {
            Instruction::Call(..) | Instruction::Force(..) | Instruction::Allocate(_) => *others += 1,
            Instruction::If(_, _, inner) | Instruction::Loop(_, inner) => weigh(inner, arithmetic, others),
            _ => {}
        }
    }
}

fn has_arithmetic_loop(function: &Function) -> bool {
    let mut found = false;
    function.walk(&mut |instruction| {
        if let Instruction::Loop(_, body) = instruction {
            let (mut arithmetic, mut others) = (0, 0);
            weigh(body, &mut arithmetic, &mut others);
            found |= arithmetic > ARITHMETIC_PER_CALL * others;
        }
    });
    found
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
        _ if has_arithmetic_loop(function) => Effort::Thorough,
        _ => Effort::Usual,
    };
    functions.iter().map(effort).collect()
}
