//! The definitions that a list of passes works on, and the notes that its passes leave each other.

use crate::info::Function;
use gic_base::{Name, Set, Table};
use gic_erased::{Definition, Var};

/// One definition in the early phase. In the late one, those that refer to each other.
#[derive(Default)]
pub(crate) struct Group {
    pub definitions: Vec<Definition>,
    pub recursive: bool,
    /// The wrappers of the workers among the definitions.
    pub wrappers: Vec<Definition>,
    /// New constants, which need no more passes.
    pub constants: Vec<Definition>,
    /// What will be published about each function.
    pub functions: Table<Name, Function>,
    /// The strict parameters in each definition.
    pub strict: Table<Name, Set<Var>>,
    /// The definitions that have changed since they were last simplified.
    pub changed: Set<Name>,
    /// Those among them whose local functions or loops have changed.
    pub reshaped: Set<Name>,
    /// The round of the list that is being repeated, from 0.
    pub round: usize,
}

impl Group {
    pub fn new(definitions: Vec<Definition>, recursive: bool) -> Group {
        Group { definitions, recursive, ..Group::default() }
    }

    pub fn code(&self) -> impl Iterator<Item = &Definition> + Clone {
        self.definitions.iter().chain(&self.wrappers).chain(&self.constants)
    }

    pub fn into_code(self) -> Vec<Definition> {
        self.definitions.into_iter().chain(self.wrappers).chain(self.constants).collect()
    }

    /// Runs a pass on each definition, and gives the names of those that it changed.
    pub fn change(&mut self, mut pass: impl FnMut(&mut Definition) -> bool) -> Vec<Name> {
        let changed: Vec<Name> =
            self.definitions.iter_mut().filter_map(|it| pass(it).then_some(it.name)).collect();
        self.changed.extend(&changed);
        changed
    }

    /// The same, but tells only whether there were any.
    pub fn each(&mut self, pass: impl FnMut(&mut Definition) -> bool) -> bool {
        !self.change(pass).is_empty()
    }
}
