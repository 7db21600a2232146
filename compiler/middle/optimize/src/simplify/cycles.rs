//! Ends the inlining of a recursion that is disguised, as when a function is passed to itself.
//!
//! The variables of each inlined copy have consecutive numbers, so a call's variables tell which copy
//! it is in. A function that turns up in too many nested copies of itself is never inlined again.

use gic_erased::{Atom, Mark, Rhs, Var};
use std::ops::Range;

const DEEPEST: usize = 5;

struct Inlining {
    function: Atom,
    variables: Range<u32>,
    /// The copy in which its call was.
    parent: Option<usize>,
}

#[derive(Default)]
pub(super) struct Inlinings {
    /// In order of their variables.
    copies: Vec<Inlining>,
    endless: Vec<Atom>,
}

impl Inlinings {
    /// The latest copy that any of these atoms belongs to.
    pub fn around(&self, atoms: impl Iterator<Item = Atom>) -> Option<usize> {
        let home = |var: Var| {
            let at = self.copies.partition_point(|copy| copy.variables.end <= var.id);
            self.copies.get(at)?.variables.contains(&var.id).then_some(at)
        };
        atoms.filter_map(Atom::var).filter_map(home).max()
    }

    /// For a call in the copy `place`, of a variable that turned out to be this function.
    pub fn is_endless(&mut self, function: Atom, place: Option<usize>) -> bool {
        let enclosing = std::iter::successors(place, |&at| self.copies[at].parent);
        if enclosing.filter(|&at| self.copies[at].function == function).count() >= DEEPEST {
            self.endless.push(function);
        }
        self.endless.contains(&function)
    }

    pub fn record(&mut self, function: Atom, variables: Range<u32>, parent: Option<usize>) {
        self.copies.push(Inlining { function, variables, parent });
    }

    /// So that later passes do not start again.
    pub fn mark_endless(&self, rhs: &mut Rhs) {
        if !self.endless.is_empty() {
            rhs.walk_binders_mut(&mut |var| {
                if self.endless.contains(&Atom::Var(*var)) {
                    var.mark = Mark::NoInline;
                }
            });
        }
    }
}
