//! A component's dependencies, grouped by the flags that decide about them.
//!
//! The solver tries each combination of one group's flags, and never those of all the package's.

use crate::description::{Dependency, Flag, Setting, Stanza};
use crate::syntax::Condition;
use crate::{Platform, Version};
use gic_base::Map;
use std::collections::BTreeSet;

/// How many flags of one group the solver may change. The others keep their defaults.
const CHOICE_LIMIT: usize = 8;

pub enum Need {
    Dependency(Dependency),
    /// The component is unbuildable, so the condition must not hold.
    Impossible,
}

/// By the flags that their conditions mention, in ascending order.
pub struct Needs(Map<Vec<usize>, Vec<(Condition, Need)>>);

/// The combinations of some flags. Each has a bit for each flag, which is set if that is not at its default.
pub fn choices(flags: &[usize]) -> impl Iterator<Item = Version> + use<> {
    (0..1 << flags.len().min(CHOICE_LIMIT)).map(|bits| Version::new(&[bits]))
}

pub fn is_flipped(choice: &Version, flags: &[usize], flag: usize) -> bool {
    flags.binary_search(&flag).is_ok_and(|bit| bit < CHOICE_LIMIT && choice.number(0) >> bit & 1 == 1)
}

impl Needs {
    /// A local component may be unbuildable, and then needs nothing.
    pub fn new(stanza: &Stanza, platform: &Platform, fixed: &[Option<bool>], is_local: bool) -> Needs {
        let entries = stanza.tree.guarded(platform, &|index| fixed[index]);
        let refusals = entries.iter().filter(|(_, entry)| matches!(entry.setting, Setting::Buildable(false)));
        let buildable = Condition::all(refusals.map(|(guard, _)| guard.clone().negated()).collect());
        let mut groups = Map::<_, Vec<_>>::default();
        for (guard, entry) in entries {
            let need = match &entry.setting {
                Setting::Dependency(on) => Need::Dependency(on.clone()),
                Setting::Buildable(false) if !is_local => Need::Impossible,
                _ => continue,
            };
            let guard = if is_local { Condition::all(vec![buildable.clone(), guard]) } else { guard };
            let mut flags = BTreeSet::new();
            guard.each_flag(&mut |flag| _ = flags.insert(flag));
            groups.entry(flags.into_iter().collect()).or_default().push((guard, need));
        }
        Needs(groups)
    }

    /// The flags of each group that has any.
    pub fn groups(&self) -> impl Iterator<Item = &Vec<usize>> {
        self.0.keys().filter(|flags| !flags.is_empty())
    }

    /// Those of a group that apply under a choice. The group without flags always applies.
    pub fn under(
        &self,
        group: &[usize],
        choice: &Version,
        flags: &[Flag],
        platform: &Platform,
    ) -> Vec<&Need> {
        let value = |flag: usize| Some(flags[flag].default != is_flipped(choice, group, flag));
        let all = self.0.get(group).into_iter().flatten();
        all.filter(|(guard, _)| guard.simplify(platform, &value).holds(platform))
            .map(|(_, need)| need)
            .collect()
    }
}
