//! Finds what is live after each instruction: the locals that may still be read, and the globals that
//! the remaining code can reach.

use crate::interface::Reference;
use crate::{Function, Instruction};
use gic_base::Set;

/// The locals, and after them the references.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Bits(Vec<u64>);

impl Bits {
    pub fn insert(&mut self, bit: usize) {
        if self.0.len() <= bit / 64 {
            self.0.resize(bit / 64 + 1, 0);
        }
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    pub fn remove(&mut self, bit: usize) {
        self.0.get_mut(bit / 64).into_iter().for_each(|word| *word &= !(1 << (bit % 64)));
    }

    pub fn union(&mut self, other: &Bits) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn meets(&self, other: &Bits) -> bool {
        self.0.iter().zip(&other.0).any(|(word, other)| word & other != 0)
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let words = self.0.iter().enumerate().filter(|(_, word)| **word != 0);
        words.flat_map(|(at, word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * at + bit)
        })
    }
}

/// Visits each instruction with what is live after it, from the last to the first, and gives what is
/// live on entry. A loop makes it start over, with more that is live, so only the last visits are exact.
pub(crate) fn backwards(
    function: &Function,
    references: &Set<Reference>,
    visit: &mut dyn FnMut(&Instruction, &Bits),
) -> Bits {
    let (locals, labels) = (function.locals.len(), vec![Bits::default(); function.labels as usize]);
    let mut analysis = Analysis { references, locals, labels, visit, changed: false };
    loop {
        let mut live = Bits::default();
        analysis.body(&function.body, &mut live);
        if !std::mem::take(&mut analysis.changed) {
            return live;
        }
    }
}

struct Analysis<'a> {
    references: &'a Set<Reference>,
    locals: usize,
    labels: Vec<Bits>,
    visit: &'a mut dyn FnMut(&Instruction, &Bits),
    /// Whether more became live at the start of a loop.
    changed: bool,
}

impl Analysis<'_> {
    fn body(&mut self, body: &[Instruction], live: &mut Bits) {
        for instruction in body.iter().rev() {
            (self.visit)(instruction, live);
            match instruction {
                Instruction::Loop(label, inner) => {
                    self.body(inner, live);
                    let start = &mut self.labels[label.0 as usize];
                    self.changed |= !start.iter().eq(live.iter());
                    start.clone_from(live);
                }
                Instruction::Label(label) => self.labels[label.0 as usize].clone_from(live),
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
