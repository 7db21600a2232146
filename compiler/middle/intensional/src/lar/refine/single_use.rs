//! Finds the suspensions that are forced at most once, and so need no update (thesis, 7.1.4).
//!
//! A variable is single-use if each path mentions it at most once: to force it, or to put it in a
//! slot that is single-use itself. In `f(x, p) = case p of True -> force x; False -> 0`, `x` is.

use super::super::{Block, Code, Exit, Program, Step};
use gic_base::{Name, Set, Table};
use gic_erased::{Atom, Rep, Var};

/// A variable, with the position of its function.
type Place = (usize, Var);

pub(super) fn mark(program: &mut Program) {
    let mut survey = Survey {
        program,
        positions: super::positions(program),
        function: 0,
        shared: Set::default(),
        sources: Table::default(),
        made: Vec::new(),
    };
    for (at, function) in program.functions.iter().enumerate() {
        survey.function = at;
        survey.block(&function.body);
    }
    let Survey { mut shared, sources, made, .. } = survey;
    let mut next = 0;
    while let Some(place) = shared.get_index(next) {
        shared.extend(sources.get(place).into_iter().flatten());
        next += 1;
    }
    let constants = program.statics.iter().map(|(_, record)| record.code);
    let updated: Set<Code> =
        made.into_iter().filter(|it| shared.contains(&it.0)).map(|it| it.1).chain(constants).collect();
    for function in &mut program.functions {
        function.updated &= updated.contains(&Code::Suspension(function.name));
    }
}

struct Survey<'a> {
    program: &'a Program,
    positions: Table<Name, usize>,
    function: usize,
    shared: Set<Place>,
    /// The variables that are put in each slot.
    sources: Table<Place, Vec<Place>>,
    made: Vec<(Place, Code)>,
}

impl Survey<'_> {
    fn share(&mut self, atom: &Atom) {
        self.shared.extend(atom.var().filter(|var| var.rep == Rep::Lazy).map(|var| (self.function, var)));
    }

    fn mention(&mut self, atom: Atom, mentioned: &mut Set<Var>) {
        if atom.var().is_some_and(|var| var.rep == Rep::Lazy && !mentioned.insert(var)) {
            self.share(&atom);
        }
    }

    fn pass(&mut self, function: Name, atoms: &[Atom], mentioned: &mut Set<Var>) {
        let Some(&callee) = self.positions.get(&function) else {
            return atoms.iter().for_each(|atom| self.share(atom));
        };
        for (slot, &atom) in self.program.functions[callee].held().zip(atoms) {
            self.mention(atom, mentioned);
            self.sources
                .entry((callee, slot))
                .or_default()
                .extend(atom.var().map(|var| (self.function, var)));
        }
    }

    /// Gives the free variables that it mentions.
    fn block(&mut self, block: &Block) -> Set<Var> {
        let mut mentioned = Set::default();
        match &block.exit {
            Exit::Force(atom) => self.mention(*atom, &mut mentioned),
            Exit::Call(function, arguments) => self.pass(*function, arguments, &mut mentioned),
            Exit::Case(_, branches) => {
                branches.iter().for_each(|(_, body)| mentioned.extend(self.block(body)))
            }
            exit => exit.atoms(&mut |atom| self.share(atom)),
        }
        for step in block.steps.iter().rev() {
            match step {
                Step::Force(_, atom, _) => self.mention(*atom, &mut mentioned),
                Step::Call(_, function, arguments) => self.pass(*function, arguments, &mut mentioned),
                Step::Allocate(records) => {
                    for (var, record) in records {
                        self.made.push(((self.function, *var), record.code));
                        match record.code {
                            Code::Suspension(code) => self.pass(code, &record.slots, &mut mentioned),
                            _ => record.slots.iter().for_each(|atom| self.share(atom)),
                        }
                    }
                }
                Step::Join { recursive, body, .. } => {
                    for atom in self.block(body).into_iter().map(Atom::Var) {
                        if *recursive { self.share(&atom) } else { self.mention(atom, &mut mentioned) }
                    }
                }
                _ => step.atoms(&mut |atom| self.share(atom)),
            }
            step.bound().iter().for_each(|var| _ = mentioned.swap_remove(var));
        }
        mentioned
    }
}
