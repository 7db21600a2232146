//! Paterson's conditions, which keep the search for an instance finite and superclasses well founded.
//!
//! A constraint is smaller than a head if it has fewer constructors and variables, and no variable more often.

use super::{DictionaryId, Solution};
use crate::checker::Checker;
use crate::types::Type;
use gic_base::{Map, known};
use gic_core::TypeVar;

#[derive(Default)]
pub struct PatersonSize {
    pub nodes: usize,
    occurrences: Map<TypeVar, usize>,
}

impl PatersonSize {
    /// A variable that occurs more often here than in `head`.
    pub fn excess_variable(&self, head: &PatersonSize) -> Option<TypeVar> {
        let exceeds = |(variable, count): &(&TypeVar, &usize)| {
            head.occurrences.get(*variable).is_none_or(|most| *count > most)
        };
        self.occurrences.iter().find(exceeds).map(|(variable, _)| *variable)
    }

    fn is_smaller_than(&self, head: &PatersonSize) -> bool {
        self.nodes < head.nodes && self.excess_variable(head).is_none()
    }
}

impl Checker<'_> {
    pub fn paterson_size(&self, predicate: &Type) -> PatersonSize {
        let mut size = PatersonSize::default();
        self.normalize(predicate).any(&mut |part| {
            size.nodes += usize::from(!matches!(part, Type::App(_)));
            if let Type::Var(variable) = part {
                *size.occurrences.entry(*variable).or_default() += 1;
            }
            false
        });
        size
    }

    /// Whether the conditions apply to a constraint of an instance's context.
    pub fn may_recur(&self, predicate: &Type) -> bool {
        let exempt = [known::equality(), known::coercible_class(), known::typeable_class()];
        !self.expose_named(predicate).is_some_and(|(class, _)| exempt.contains(&class))
            && predicate.any(&mut |part| matches!(part, Type::Var(_)))
    }

    /// Whether a given, taken as an instance's superclass, might be selected from that very instance. It
    /// might if it is a superclass of something that is no smaller than the instance's head.
    pub(super) fn may_lead_back(&self, wanted: DictionaryId, mut given: DictionaryId) -> bool {
        let Some(head) = &self.dictionary(wanted).superclass_of else { return false };
        let head = self.paterson_size(head);
        while let Solution::Part(whole, _) = self.dictionary(given).solution {
            let predicate = &self.dictionary(whole).predicate;
            let is_tuple =
                self.expose_named(predicate).is_some_and(|(name, _)| known::tuple_size(name).is_some());
            if !is_tuple && !self.paterson_size(predicate).is_smaller_than(&head) {
                return true;
            }
            given = whole;
        }
        false
    }

    /// Whether an instance matches a constraint, and nothing that it needs is plainly missing.
    pub(super) fn instance_applies(&self, predicate: &Type) -> bool {
        // What a functional dependency is still to decide has been left open.
        let is_open = |left: &Type| left.any(&mut |part| *part == Type::Con(known::any()));
        self.reduce_once(&self.normalize(predicate)).is_some_and(|needs| {
            let mut left = needs.iter().flat_map(|need| self.reduce_until(need, |it| self.is_given(it)));
            left.all(|left| self.is_given(&left) || is_open(&left))
        })
    }
}
