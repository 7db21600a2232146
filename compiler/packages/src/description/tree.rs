//! The body of a stanza: settings, and conditionals that hold more of them.

use super::Setting;
use crate::Platform;
use crate::syntax::Condition;
use gic_base::Span;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Entry {
    pub setting: Setting,
    pub span: Span,
}

/// The first arm whose condition holds is taken.
type Conditional = Arc<[(Condition, Tree)]>;

#[derive(Clone, Debug, Default)]
pub struct Tree {
    entries: Vec<Entry>,
    conditionals: Vec<Conditional>,
    /// The number of entries and arms at all levels. Common stanzas can multiply it.
    size: usize,
    /// The most conditions that decide about one entry.
    depth: usize,
}

impl Tree {
    pub fn is_too_large(&self) -> bool {
        self.size > 100_000 || self.depth > 200
    }

    pub fn add_entries(&mut self, entries: Vec<Entry>) {
        self.size += entries.len();
        self.entries.extend(entries);
    }

    pub fn add_conditional(&mut self, arms: Vec<(Condition, Tree)>) {
        for (position, (_, arm)) in arms.iter().enumerate() {
            self.size += arm.size + 1;
            self.depth = self.depth.max(arm.depth + position + 1);
        }
        self.conditionals.push(arms.into());
    }

    pub fn import(&mut self, common: &Tree) {
        self.entries.extend_from_slice(&common.entries);
        self.conditionals.extend_from_slice(&common.conditionals);
        self.size += common.size;
        self.depth = self.depth.max(common.depth);
    }

    /// Each entry that may apply, with what must hold of the flags that are not known. As in Cabal,
    /// a level's own entries come before those of its conditionals.
    pub fn guarded(
        &self,
        platform: &Platform,
        flag: &dyn Fn(usize) -> Option<bool>,
    ) -> Vec<(Condition, &Entry)> {
        let mut found = Vec::new();
        self.collect(&Condition::Constant(true), &|condition| condition.simplify(platform, flag), &mut found);
        found
    }

    fn collect<'a>(
        &'a self,
        guard: &Condition,
        simplify: &dyn Fn(&Condition) -> Condition,
        found: &mut Vec<(Condition, &'a Entry)>,
    ) {
        if *guard == Condition::Constant(false) {
            return;
        }
        found.extend(self.entries.iter().map(|entry| (guard.clone(), entry)));
        for arms in &self.conditionals {
            let mut reached = guard.clone();
            for (condition, arm) in arms.iter() {
                let condition = simplify(condition);
                arm.collect(&Condition::all(vec![reached.clone(), condition.clone()]), simplify, found);
                reached = Condition::all(vec![reached, condition.negated()]);
            }
        }
    }

    /// The entries that apply, given the value of each flag.
    pub fn flatten(&self, platform: &Platform, flags: &[bool]) -> Vec<&Entry> {
        self.guarded(platform, &|index| Some(flags[index])).into_iter().map(|(_, entry)| entry).collect()
    }
}
