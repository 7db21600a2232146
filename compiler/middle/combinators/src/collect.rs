//! Finds the roots for garbage collection. All that is on the stack is live, since a combinator drops
//! each variable where its last use is passed. A constant is live while a term that can still run names it.

use crate::reduce::{Frame, Reducer};
use crate::term::{Term, TermId};
use gic_primitives::{Collector, End, NOTHING};

impl Reducer<'_> {
    /// `next` is the term that is about to be reduced.
    #[inline]
    pub(crate) fn collect_if_due(&mut self, next: TermId) -> Result<(), End> {
        let stack = self.stack.len() + self.frames.len();
        if !self.heap.is_full(stack) {
            return Ok(());
        }
        self.collect(next);
        self.heap.resize(stack)
    }

    #[cold]
    fn collect(&mut self, next: TermId) {
        let program = self.program;
        let selectors = |code| program.selected_field(TermId(code));
        let mut collector = Collector::new(&mut self.heap, program.term_count(), &selectors);
        collector.mark_code(next.0);
        self.stack.iter_mut().for_each(|word| collector.keep(word));
        for (frame, _) in &mut self.frames {
            match frame {
                Frame::Function { term, .. } | Frame::Retry(term) => collector.mark_code(term.0),
                Frame::Update(address) => *address = collector.copy(*address),
                Frame::Handler => {}
            }
        }
        let mut kept = vec![NOTHING; self.constants.len()];
        while let Some(code) = collector.next_code() {
            let mut mark = |term: &TermId| collector.mark_code(term.0);
            match program.term(TermId(code)) {
                Term::Apply { function, argument, .. } => [function, argument].into_iter().for_each(mark),
                Term::Keep(_, body) => mark(body),
                Term::Case(case) => case.all_branches().for_each(|branch| mark(&branch.body)),
                Term::Fix { bindings, .. } => bindings.iter().for_each(|(_, term)| mark(term)),
                Term::Constant(index) => {
                    kept[*index as usize] = collector.forward(self.constants[*index as usize]);
                }
                _ => {}
            }
        }
        self.constants = kept;
        collector.finish();
    }
}
