//! Runs a list of passes on a group of definitions. With `--verify` it checks the code after each
//! pass, and with `--emit passes` it prints what each one changed.

use crate::group::Group;
use crate::world::World;
use gic_base::ModuleId;
use gic_erased::{Definition, Form};
use std::fmt::Write;

/// An entry of a list of passes.
pub(crate) enum Item {
    /// A pass that always runs, and never asks for another round.
    Do(&'static str, fn(&mut World, &mut Group)),
    /// A pass that tells whether it changed anything.
    Try(&'static str, fn(&mut World, &mut Group) -> bool),
    /// Runs these in order, and stops after the first that changes something.
    FirstOf(&'static [Item]),
    /// Runs these in rounds until a round changes nothing, but at most this many times.
    Repeat(usize, &'static [Item]),
    /// Runs the others only if the first changes something.
    If(&'static Item, &'static [Item]),
}

impl Item {
    pub fn names(&self) -> Vec<&'static str> {
        match *self {
            Item::Do(name, _) | Item::Try(name, _) => vec![name],
            Item::FirstOf(items) | Item::Repeat(_, items) => items.iter().flat_map(Item::names).collect(),
            Item::If(first, items) => [first].into_iter().chain(items).flat_map(Item::names).collect(),
        }
    }
}

/// What to look at between passes, and what was seen.
#[derive(Default)]
pub struct Inspection {
    pub verify: bool,
    /// The module whose definitions are printed.
    pub traced: Option<ModuleId>,
    /// For each pass that changed a group, a line `-- PASS: NAME` and then the group's code.
    pub trace: String,
    /// The first broken invariant. No pass runs after it.
    pub fault: Option<String>,
}

pub(crate) fn run(items: &[Item], world: &mut World, group: &mut Group) {
    let mut runner = Runner { world, group, shown: String::new() };
    runner.show("start");
    runner.all(items);
}

struct Runner<'r, 'w> {
    world: &'r mut World<'w>,
    group: &'r mut Group,
    /// The group's code, as it was last printed.
    shown: String,
}

impl Runner<'_, '_> {
    fn all(&mut self, items: &[Item]) -> bool {
        items.iter().fold(false, |changed, item| self.item(item) | changed)
    }

    fn item(&mut self, item: &Item) -> bool {
        if self.world.inspection.fault.is_some() {
            return false;
        }
        match *item {
            Item::Do(name, pass) => {
                pass(self.world, self.group);
                self.inspect(name);
                false
            }
            Item::Try(name, pass) => {
                let changed = pass(self.world, self.group);
                if changed {
                    self.inspect(name);
                }
                changed
            }
            Item::FirstOf(items) => items.iter().any(|item| self.item(item)),
            Item::Repeat(most, items) => {
                let mut round = |round| {
                    self.group.round = round;
                    self.all(items)
                };
                (0..most).take_while(|&at| round(at)).count() > 0
            }
            Item::If(first, items) => self.item(first) && (self.all(items) | true),
        }
    }

    fn inspect(&mut self, pass: &str) {
        if self.world.inspection.verify {
            let shape = |name| Some(self.world.shape(name));
            let checked = gic_erased::check(self.group.code(), Form::HigherOrder, &shape);
            self.world.inspection.fault = checked.err().map(|fault| format!("after `{pass}`: {fault}"));
        }
        self.show(pass);
    }

    fn show(&mut self, pass: &str) {
        let name = self.group.definitions[0].name;
        if self.world.inspection.traced == Some(name.module) {
            let code =
                gic_erased::print(name.module, &self.group.code().cloned().collect::<Vec<Definition>>());
            if code != self.shown {
                _ = write!(self.world.inspection.trace, "-- {pass}: {}\n{code}", name.text);
                self.shown = code;
            }
        }
    }
}
