//! The top-level definitions that the optimizer can see, and what it knows about each.
//!
//! In the early phase a definition is optimized when something first asks about it, so that only
//! the specializations and methods that are used cost anything.

use crate::info::{Function, Info, Overloading, Phase, Summary};
use crate::runner::Inspection;
use crate::{describe, early};
use gic_base::{Map, ModuleId, Name, Set, Table};
use gic_erased::{Atom, Definition, Lambda, Rhs, Shape};
use std::rc::Rc;

/// How deeply dictionaries may nest in a specialization. Polymorphic recursion stops here.
const DEEPEST: u32 = 10;
/// Past this depth, a function has at most this many specializations.
const SHALLOW: u32 = 4;
const MOST_DEEP_COPIES: u32 = 48;
/// How much of a dictionary's name goes into that of a specialization.
const LONGEST_SUFFIX: usize = 32;

/// How many definitions may wait for each other on the compiler's own stack.
const LONGEST_CHAIN: usize = 40;

/// Where definitions that are not given at the start come from.
pub(crate) enum Outside<'a> {
    /// Other modules, which are already optimized.
    Summaries(&'a dyn Fn(ModuleId) -> Option<&'a Summary>),
    /// The rest of the program, which is optimized with this.
    Program(&'a dyn Fn(Name) -> Option<Definition>),
}

pub(crate) struct World<'a> {
    pub phase: Phase,
    pub inspection: Inspection,
    /// The functions that the program calls in one place, and uses in no other way. For the late phase.
    pub called_once: Set<Name>,
    /// Of the functions that have gained parameters in this phase: see `preamble.rs`.
    pub preambles: Table<Name, Vec<Lambda>>,
    /// The calls with literal arguments that have been tried, and what each gave.
    pub evaluated: Table<(Name, Vec<Atom>), Option<Atom>>,
    /// The modules that are compiled with `--no-full-laziness`.
    unshared: Set<ModuleId>,
    /// The module of new definitions.
    module: ModuleId,
    outside: Outside<'a>,
    /// Not optimized yet.
    waiting: Table<Name, Definition>,
    /// Those whose early optimization has started but not ended, and whether others have asked about each.
    started: Map<Name, bool>,
    pub done: Table<Name, Definition>,
    early: Table<Name, Info>,
    late: Table<Name, Info>,
    names: Set<Name>,
    /// The next number to try after a name that is taken.
    numbers: Table<Name, u32>,
    specializations: Table<(Name, Vec<(usize, Name)>), Name>,
    depths: Table<Name, u32>,
    deep_copies: Table<Name, u32>,
}

impl<'a> World<'a> {
    pub fn new(
        module: ModuleId,
        definitions: Vec<Definition>,
        outside: Outside<'a>,
        unshared: Set<ModuleId>,
        inspection: Inspection,
    ) -> World<'a> {
        World {
            phase: Phase::Early,
            inspection,
            called_once: Set::default(),
            preambles: Table::default(),
            evaluated: Table::default(),
            unshared,
            module,
            outside,
            names: definitions.iter().map(|it| it.name).collect(),
            waiting: definitions.into_iter().map(|it| (it.name, it)).collect(),
            started: Map::default(),
            done: Table::default(),
            early: Table::default(),
            late: Table::default(),
            numbers: Table::default(),
            specializations: Table::default(),
            depths: Table::default(),
            deep_copies: Table::default(),
        }
    }

    /// Whether work may move out of a definition's functions, to be shared between their calls.
    pub fn shares_in(&self, definition: &Definition) -> bool {
        !self.unshared.contains(&definition.name.module)
    }

    fn infos(&mut self, phase: Phase) -> &mut Table<Name, Info> {
        if phase == Phase::Early { &mut self.early } else { &mut self.late }
    }

    /// The early phase's preambles have been used, and may mention definitions that are now gone.
    pub fn start_late_phase(&mut self) {
        self.phase = Phase::Late;
        self.preambles.clear();
    }

    /// What is known of a definition so far. Unlike `info`, it starts no work.
    pub fn shape(&self, name: Name) -> Shape {
        match self.late.get(&name).or_else(|| self.early.get(&name)) {
            Some(Info::Function(function)) => Shape::Function(function.signature.clone()),
            Some(Info::Data(_)) => Shape::Data,
            Some(_) => Shape::Constant,
            None => self.waiting.get(&name).map_or(Shape::Constant, Definition::shape),
        }
    }

    pub fn publish(&mut self, name: Name, mut info: Info) {
        if let (Info::Function(function), Some(preambles)) = (&mut info, self.preambles.get(&name)) {
            Rc::make_mut(function).preambles.clone_from(preambles);
        }
        self.infos(self.phase).insert(name, info);
    }

    pub fn published(&mut self, name: Name, phase: Phase) -> Option<Info> {
        self.infos(phase).get(&name).cloned()
    }

    pub fn info(&mut self, name: Name) -> Info {
        if let Some(info) = self.published(name, self.phase) {
            // What is asked about while it is being optimized is in a cycle, which it will break.
            if self.started.last().is_some_and(|innermost| *innermost.0 != name) {
                self.started.get_mut(&name).into_iter().for_each(|breaks| *breaks = true);
            }
            return info;
        }
        let info = match (self.take(name), &self.outside) {
            (Some(definition), _) if self.phase == Phase::Early => return self.optimize(definition),
            (_, Outside::Summaries(find)) => {
                find(name.module).and_then(|summary| summary.info(name, self.phase)).unwrap_or_default()
            }
            _ => Info::default(),
        };
        self.publish(name, info.clone());
        info
    }

    fn take(&mut self, name: Name) -> Option<Definition> {
        self.waiting.remove(&name).or_else(|| match self.outside {
            Outside::Program(load) => load(name),
            Outside::Summaries(_) => None,
        })
    }

    /// Runs the early phase on a definition. Asking about another recurses, so where that would go deep,
    /// those that it mentions are done first, with a stack in the heap.
    fn optimize(&mut self, definition: Definition) -> Info {
        let mut stack = vec![self.start(definition)];
        loop {
            let (_, first) = stack.last_mut().expect("it ends when the stack is empty");
            if let Some(name) = first.pop() {
                match (!self.early.contains_key(&name)).then(|| self.take(name)).flatten() {
                    // Its methods are optimized only if they are used.
                    Some(instance) if instance.instance => self.add(instance),
                    Some(definition) => stack.push(self.start(definition)),
                    None => {}
                }
                continue;
            }
            let definition = early::optimize(self, stack.pop().expect("it has a last entry").0);
            let breaks_cycle = self.started.pop().is_some_and(|last| last.1);
            let (name, info) = (definition.name, describe::early(self, &definition, breaks_cycle));
            self.publish(name, info);
            self.done.insert(name, definition);
            if stack.is_empty() {
                return self.early[&name].clone();
            }
        }
    }

    /// Also gives the definitions to optimize before it.
    fn start(&mut self, definition: Definition) -> (Definition, Vec<Name>) {
        self.started.insert(definition.name, false);
        let deep = self.started.len() > LONGEST_CHAIN;
        let mut first = if definition.instance { Set::default() } else { definition.rhs.globals() };
        first.retain(|&name| deep || name != definition.name && self.is_waiting_piece(name));
        if !first.is_empty() {
            self.publish(definition.name, describe::provisional(&definition));
        }
        (definition, first.into_iter().rev().collect())
    }

    fn is_waiting_piece(&mut self, name: Name) -> bool {
        let mut found = false;
        self.adjust(name, |definition| found = definition.cut_from.is_some());
        found
    }

    pub fn stop_inlining(&mut self, function: Atom) {
        if let Atom::Global(name) = function
            && let Some(known) = self.info(name).function()
        {
            self.publish(name, Info::Function(Rc::new(Function { unfolding: None, ..(**known).clone() })));
        }
    }

    /// What an atom stands for, through any aliases.
    pub fn target(&mut self, mut atom: Atom) -> Atom {
        while let Atom::Global(name) = atom
            && let Info::Alias(other) = self.info(name)
        {
            atom = other;
        }
        atom
    }

    /// Adds a definition, to be optimized when it is first asked about.
    pub fn add(&mut self, definition: Definition) {
        self.waiting.insert(definition.name, definition);
    }

    /// Changes a definition of this world that has not been optimized yet.
    pub fn adjust(&mut self, name: Name, change: impl FnOnce(&mut Definition)) {
        if let (Outside::Program(load), false) =
            (&self.outside, self.waiting.contains_key(&name) || self.early.contains_key(&name))
        {
            self.waiting.extend(load(name).map(|definition| (name, definition)));
        }
        self.waiting.get_mut(&name).map(change);
    }

    /// A name that no definition has, for one that is made from another.
    pub fn derived_name(&mut self, parent: Name, suffix: &str) -> Name {
        let module = if matches!(self.outside, Outside::Program(_)) { parent.module } else { self.module };
        let stem = Name::new(module, format!("{}{suffix}", parent.text));
        let mut name = stem;
        let loadable = |name| matches!(self.outside, Outside::Program(load) if load(name).is_some());
        while loadable(name) || !self.names.insert(name) {
            let number = self.numbers.entry(stem).or_insert(1);
            *number += 1;
            name = Name::new(module, format!("{}{number}", stem.text));
        }
        self.depths.extend(self.depths.get(&parent).map(|&depth| (name, depth)));
        name
    }

    /// The copy of an overloaded function for the dictionaries at these positions.
    pub fn specialize(&mut self, generic: &Definition, dictionaries: &[(usize, Name)]) -> Option<Name> {
        let key = (generic.name, dictionaries.to_vec());
        if let Some(&name) = self.specializations.get(&key) {
            return Some(name);
        }
        let depth_of = |name: &Name| self.depths.get(name).copied().unwrap_or(0);
        let depth =
            (1 + dictionaries.iter().map(|(_, name)| depth_of(name)).max()?).max(depth_of(&generic.name));
        let copies = self.deep_copies.entry(generic.name).or_default();
        *copies += u32::from(depth > SHALLOW);
        if depth > DEEPEST || depth > SHALLOW && *copies > MOST_DEEP_COPIES {
            return None;
        }
        let suffix: String =
            dictionaries[0].1.text.trim_start_matches('$').chars().take(LONGEST_SUFFIX).collect();
        let name = self.derived_name(generic.name, &format!("@{suffix}"));
        self.depths.insert(name, depth);
        self.specializations.insert(key, name);
        let Definition { rhs: Rhs::Lambda(mut lambda), supply, inline, instance, fusion, .. } =
            generic.clone()
        else {
            return None;
        };
        let given: Table<_, _> = dictionaries
            .iter()
            .rev()
            .map(|&(at, name)| (lambda.parameters.remove(at), Atom::Global(name)))
            .collect();
        lambda.body.substitute(&|var| given.get(&var).copied());
        let rhs = if lambda.parameters.is_empty() { Rhs::Thunk(lambda.body) } else { Rhs::Lambda(lambda) };
        self.add(Definition { inline, instance, ..generic.derived(name, rhs, supply) });
        let form: Option<Rc<Function>> = fusion.and_then(|form| self.info(form).function().cloned());
        if let Some(Overloading::Generic(_, form)) = form.as_ref().and_then(|form| form.overloading.as_ref())
        {
            let fusion = self.specialize(form, dictionaries);
            self.adjust(name, |definition| definition.fusion = fusion);
        }
        Some(name)
    }
}
