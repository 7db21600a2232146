//! Finds what is live at each place where a function can resume: the locals that its frame must
//! hold, and the globals that its remaining code can reach.

use crate::interface::Reference;
use crate::{Function, Instruction, Limit, Local};
use gic_base::Set;

/// The locals, and after them the references.
#[derive(Clone, Default, PartialEq)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, bit: usize) {
        if self.0.len() <= bit / 64 {
            self.0.resize(bit / 64 + 1, 0);
        }
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    fn remove(&mut self, bit: usize) {
        self.0.get_mut(bit / 64).into_iter().for_each(|word| *word &= !(1 << (bit % 64)));
    }

    fn union(&mut self, other: &Bits) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    fn iter(&self) -> impl Iterator<Item = usize> {
        let words = self.0.iter().enumerate().filter(|(_, word)| **word != 0);
        words.flat_map(|(at, word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * at + bit)
        })
    }
}

pub(crate) struct Live {
    pub locals: Vec<Local>,
    /// Positions in the function's references.
    pub references: Vec<u32>,
}

/// What is live after each `Check` of a limit and each empty `Unwound`, in the order of the function's text.
pub(crate) fn at_resumptions(function: &Function, references: &Set<Reference>) -> Vec<Live> {
    let locals = function.locals.len();
    let mut analysis = Analysis {
        references,
        locals,
        labels: vec![Bits::default(); function.labels as usize],
        found: Vec::new(),
        changed: true,
    };
    while std::mem::take(&mut analysis.changed) {
        analysis.found.clear();
        analysis.body(&function.body, &mut Bits::default());
    }
    let live = |bits: &Bits| Live {
        locals: bits.iter().take_while(|&bit| bit < locals).map(|bit| Local(bit as u32)).collect(),
        references: bits.iter().filter_map(|bit| Some(bit.checked_sub(locals)? as u32)).collect(),
    };
    analysis.found.iter().rev().map(live).collect()
}

struct Analysis<'a> {
    references: &'a Set<Reference>,
    locals: usize,
    labels: Vec<Bits>,
    found: Vec<Bits>,
    /// Whether more became live at the start of a loop.
    changed: bool,
}

impl Analysis<'_> {
    fn body(&mut self, body: &[Instruction], live: &mut Bits) {
        for instruction in body.iter().rev() {
            match instruction {
                Instruction::Loop(label, inner) => {
                    self.body(inner, live);
                    let start = &mut self.labels[label.0 as usize];
                    self.changed |= !start.iter().eq(live.iter());
                    start.clone_from(live);
                }
                Instruction::Label(label) => self.labels[label.0 as usize].clone_from(live),
                Instruction::Check(Limit::None, _) => {}
                Instruction::Check(..) => self.found.push(live.clone()),
                Instruction::Unwound(inner) if inner.is_empty() => self.found.push(live.clone()),
                _ if !instruction.falls_through() => live.0.clear(),
                _ => {
                    if let Some(inner) = instruction.inner() {
                        let skipped = live.clone();
                        self.body(inner, live);
                        live.union(&skipped);
                    }
                }
            }
            instruction.targets().iter().for_each(|label| live.union(&self.labels[label.0 as usize]));
            instruction.defined(&mut |local| live.remove(local.0 as usize));
            instruction.used(&mut |local| live.insert(local.0 as usize));
            if let Instruction::Allocate(_) = instruction {
                // Its objects' contents read the new objects, not the locals' old values.
                instruction.defined(&mut |local| live.remove(local.0 as usize));
            }
            Reference::each(instruction, &mut |reference| {
                self.references
                    .get_index_of(&reference)
                    .into_iter()
                    .for_each(|at| live.insert(self.locals + at));
            });
        }
    }
}
