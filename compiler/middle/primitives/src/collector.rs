//! Cheney's copying collector. An evaluator gives it the roots, and is told which code the live
//! records can run, so that a top-level constant goes once no such code names it.

use crate::heap::LEAST_GROWTH;
use crate::{Heap, Kind, Word};

/// How many selections from the results of other selections are evaluated at once.
const DEEPEST_SELECTION: u32 = 32;

/// For code that only takes a field of its one variable: the position of that field.
type Selectors<'a> = &'a dyn Fn(u32) -> Option<u32>;

pub struct Collector<'a> {
    old: Heap,
    new: &'a mut Heap,
    /// The words of `new` before this one point into `new`.
    scanned: usize,
    marked_code: Vec<bool>,
    /// What has been marked, and not yet given to the evaluator.
    unvisited_code: Vec<u32>,
    selectors: Selectors<'a>,
}

impl<'a> Collector<'a> {
    /// The `code` of each thunk and closure is below `code_count`.
    pub fn new(heap: &'a mut Heap, code_count: usize, selectors: Selectors<'a>) -> Collector<'a> {
        let mut old = std::mem::take(heap);
        (heap.words, heap.limit) = (std::mem::take(&mut old.spare), old.limit);
        let mut guarded = std::mem::take(&mut old.guarded);
        let marked_code = vec![false; code_count];
        let mut collector =
            Collector { old, new: heap, scanned: 0, marked_code, unvisited_code: Vec::new(), selectors };
        guarded.values_mut().for_each(|buffer| collector.keep(buffer));
        collector.new.guarded = guarded;
        collector
    }

    pub fn keep(&mut self, root: &mut Word) {
        *root = self.forward(*root);
    }

    /// The word that stands for this one in the new heap.
    pub fn forward(&mut self, word: Word) -> Word {
        match self.select(word, DEEPEST_SELECTION) {
            Word::Value(address) => Word::Value(self.copy(address)),
            Word::Thunk(address) => Word::Thunk(self.copy(address)),
            other => other,
        }
    }

    /// Copies a record, but not yet what its fields refer to. Gives its new address.
    pub fn copy(&mut self, address: u32) -> u32 {
        let at = address as usize;
        let Word::Header { kind, mut code, size, context } = self.old.words[at] else {
            unreachable!("a record starts with its header")
        };
        match kind {
            Kind::Forwarded => return code,
            Kind::Suspended | Kind::Closure => self.mark_code(code),
            Kind::Bytes => code = self.new.keep_buffer(std::mem::take(&mut self.old.buffers[code as usize])),
            _ => {}
        }
        let copy = self.new.start(kind, code, size as usize, context);
        self.new.words.extend_from_slice(&self.old.words[at + 1..][..size as usize]);
        self.old.words[at] = Word::Header { kind: Kind::Forwarded, code: copy, size: 0, context: 0 };
        copy
    }

    #[inline]
    pub fn mark_code(&mut self, code: u32) {
        if !std::mem::replace(&mut self.marked_code[code as usize], true) {
            self.unvisited_code.push(code);
        }
    }

    /// Copies all that the roots so far reach, and gives some live code that it has not given before.
    #[inline]
    pub fn next_code(&mut self) -> Option<u32> {
        while let Some(&word) = self.new.words.get(self.scanned) {
            if let Word::Value(_) | Word::Thunk(_) = word {
                self.new.words[self.scanned] = self.forward(word);
            }
            self.scanned += 1;
        }
        self.unvisited_code.pop()
    }

    /// For when `next_code` has no more.
    pub fn finish(mut self) {
        // A large one would double the memory that the program holds between collections.
        if self.old.words.len() <= 4 * LEAST_GROWTH {
            self.old.words.clear();
            self.new.spare = self.old.words;
        }
    }

    /// Follows indirections, and evaluates selector thunks whose records are evaluated. Otherwise
    /// the `b` of `let (a, b) = span p xs` would keep all of `a` alive.
    fn select(&mut self, mut word: Word, depth: u32) -> Word {
        loop {
            word = self.old.follow(word);
            let Word::Thunk(address) = word else { return word };
            let Some(field) = self.selected(address as usize, depth).filter(|&field| field != word) else {
                return word;
            };
            self.old.words[address as usize] = field;
        }
    }

    fn selected(&mut self, thunk: usize, depth: u32) -> Option<Word> {
        let Word::Header { kind: Kind::Suspended, code, size: 1, .. } = self.old.words[thunk] else {
            return None;
        };
        let position = (self.selectors)(code)?;
        let Word::Value(record) = self.select(self.old.words[thunk + 1], depth.checked_sub(1)?) else {
            return None;
        };
        // Copying a record overwrites only its header.
        let header = match self.old.words[record as usize] {
            Word::Header { kind: Kind::Forwarded, code, .. } => self.new.words[code as usize],
            header => header,
        };
        matches!(header, Word::Header { kind: Kind::Data, size, .. } if position < size)
            .then(|| self.old.follow(self.old.words[(record + 1 + position) as usize]))
    }
}
