//! Lazy activation records, thinned.
//!
//! A context of NVIL is a record with a slot for each formal. A function's record does not escape,
//! so it lives in parameters and locals. What does outlive the call is a small record of its own on
//! the heap: a constructor with its fields, a closure with its arguments, or a suspended actual
//! with just the slots that it reads. None points to its caller's record.

mod check;
mod print;
mod refine;
mod thin;

pub use check::check;
pub use refine::refine;
pub use thin::thin;

use gic_base::{ModuleId, Name, Table};
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Con, Pattern, Rep, Var};

pub struct Program {
    pub module: ModuleId,
    pub functions: Vec<Function>,
    /// Records that are laid out when linking. One that is a suspension is a memoized constant.
    pub statics: Vec<(Name, Record)>,
    /// Whether a selector of a value that is already evaluated takes its field at once.
    pub eager_selectors: bool,
}

pub struct Function {
    pub name: Name,
    /// The definition whose code it comes from: itself, unless it is a suspension's.
    pub parent: Name,
    /// The large definition that its parent is a piece of.
    pub cut_from: Option<Name>,
    /// The code of a suspension: its slots are in the suspension's record, not in parameters.
    pub suspended: bool,
    /// Whether it is a suspension that keeps its value, for later demands.
    pub updated: bool,
    /// Whether it runs only a few times, so that its code outside loops should be small.
    pub cold: bool,
    /// A function's slots include the token, which its callers do not pass.
    pub slots: Vec<Var>,
    pub results: Vec<Rep>,
    pub body: Block,
    /// What is first tried in place of making this suspension. It gives up at a force of something
    /// that is not evaluated, and at `Exit::Unreachable`.
    pub attempt: Option<Block>,
}

impl Function {
    /// The slots other than the token.
    pub fn held(&self) -> impl Iterator<Item = Var> {
        self.slots.iter().copied().filter(|slot| slot.rep != Rep::Void)
    }
}

/// A function, and how many of its arguments the closure holds.
pub type Closure = (Name, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Constructor(Con),
    Closure(Name, usize),
    Suspension(Name),
    /// Evaluates its one slot to a constructor, and then that one's pointer at this position.
    Selector(usize),
}

/// The positions that a selector can have.
pub const SELECTORS: usize = 13;
/// The most slots of a constructor that a selector can look into.
const SELECTED_SLOTS: usize = 15;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Record {
    pub code: Code,
    /// In the order of [`stored`].
    pub slots: Vec<Atom>,
}

/// The positions of the slots that a record holds, in the order in which it holds them: pointers,
/// and then numbers. The token is not held.
pub fn stored(reps: &[Rep]) -> impl Iterator<Item = usize> {
    let with = move |wanted: fn(Rep) -> bool| (0..reps.len()).filter(move |&at| wanted(reps[at]));
    with(Rep::is_pointer).chain(with(Rep::is_number))
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Block {
    pub steps: Vec<Step>,
    pub exit: Exit,
    /// It may be ill-typed unless the program does demand it, and so must never run early.
    pub fenced: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Step {
    /// The records may refer to each other.
    Allocate(Vec<(Var, Record)>),
    /// With its code, if only one kind of suspension can arrive.
    Force(Var, Atom, Option<Name>),
    Call(Vec<Var>, Name, Vec<Atom>),
    /// Applies the first atom, which is one of these closures, to all the arguments that it takes.
    Apply(Var, Vec<Closure>, Vec<Atom>),
    Primitive(Option<Var>, Primitive, Vec<Atom>),
    /// Reads a constructor's slots, which are in the order of [`stored`].
    Read(Con, Vec<Var>, Atom),
    Join {
        label: Var,
        recursive: bool,
        parameters: Vec<Var>,
        body: Block,
    },
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Exit {
    Return(Vec<Atom>),
    Force(Atom),
    Call(Name, Vec<Atom>),
    Apply(Vec<Closure>, Vec<Atom>),
    Case(Atom, Vec<(Pattern, Block)>),
    Jump(Var, Vec<Atom>),
    Raise(Atom),
    Unreachable,
}

impl Step {
    pub fn bound(&self) -> Vec<Var> {
        match self {
            Step::Allocate(records) => records.iter().map(|record| record.0).collect(),
            Step::Force(var, ..) | Step::Apply(var, ..) => vec![*var],
            Step::Call(vars, ..) | Step::Read(_, vars, _) | Step::Join { parameters: vars, .. } => {
                vars.clone()
            }
            Step::Primitive(var, ..) => var.iter().copied().collect(),
        }
    }

    fn atoms(&self, visit: &mut impl FnMut(&Atom)) {
        match self {
            Step::Allocate(records) => records.iter().flat_map(|(_, record)| &record.slots).for_each(visit),
            Step::Force(_, atom, _) | Step::Read(_, _, atom) => visit(atom),
            Step::Call(_, _, atoms) | Step::Apply(_, _, atoms) | Step::Primitive(_, _, atoms) => {
                atoms.iter().for_each(visit)
            }
            Step::Join { .. } => {}
        }
    }
}

impl Exit {
    fn atoms(&self, visit: &mut impl FnMut(&Atom)) {
        match self {
            Exit::Return(atoms) | Exit::Call(_, atoms) | Exit::Apply(_, atoms) | Exit::Jump(_, atoms) => {
                atoms.iter().for_each(visit)
            }
            Exit::Force(atom) | Exit::Case(atom, _) | Exit::Raise(atom) => visit(atom),
            Exit::Unreachable => {}
        }
    }
}

impl Block {
    /// Whether it can only end by throwing.
    pub fn is_hopeless(&self) -> bool {
        matches!(self.exit, Exit::Raise(_) | Exit::Unreachable)
    }

    /// Visits this block and all those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        for step in &self.steps {
            if let Step::Join { body, .. } = step {
                body.walk(visit);
            }
        }
        if let Exit::Case(_, branches) = &self.exit {
            branches.iter().for_each(|(_, body)| body.walk(visit));
        }
    }

    fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        visit(self);
        for step in &mut self.steps {
            if let Step::Join { body, .. } = step {
                body.walk_mut(visit);
            }
        }
        if let Exit::Case(_, branches) = &mut self.exit {
            branches.iter_mut().for_each(|(_, body)| body.walk_mut(visit));
        }
    }

    /// Changes each binder and label, and each atom, here and in the blocks inside.
    fn rewrite(&mut self, mut var: impl FnMut(&mut Var), mut atom: impl FnMut(&mut Atom)) {
        self.walk_mut(&mut |block| {
            for step in &mut block.steps {
                let (vars, atoms): (Vec<&mut Var>, Vec<&mut Atom>) = match step {
                    Step::Allocate(records) => {
                        let (vars, slots): (Vec<_>, Vec<_>) =
                            records.iter_mut().map(|(var, it)| (var, &mut it.slots)).unzip();
                        (vars, slots.into_iter().flatten().collect())
                    }
                    Step::Force(var, atom, _) => (vec![var], vec![atom]),
                    Step::Call(vars, _, atoms) => (vars.iter_mut().collect(), atoms.iter_mut().collect()),
                    Step::Apply(var, _, atoms) => (vec![var], atoms.iter_mut().collect()),
                    Step::Primitive(var, _, atoms) => (var.iter_mut().collect(), atoms.iter_mut().collect()),
                    Step::Read(_, vars, atom) => (vars.iter_mut().collect(), vec![atom]),
                    Step::Join { label, parameters, .. } => {
                        (parameters.iter_mut().chain([label]).collect(), Vec::new())
                    }
                };
                vars.into_iter().for_each(&mut var);
                atoms.into_iter().for_each(&mut atom);
            }
            match &mut block.exit {
                Exit::Return(atoms) | Exit::Call(_, atoms) | Exit::Apply(_, atoms) => {
                    atoms.iter_mut().for_each(&mut atom)
                }
                Exit::Force(it) | Exit::Case(it, _) | Exit::Raise(it) => atom(it),
                Exit::Jump(label, atoms) => {
                    var(label);
                    atoms.iter_mut().for_each(&mut atom);
                }
                Exit::Unreachable => {}
            }
        });
    }

    /// Visits the atoms of this block, but not of those inside it.
    pub fn atoms(&self, visit: &mut impl FnMut(&Atom)) {
        self.steps.iter().for_each(|step| step.atoms(visit));
        self.exit.atoms(visit);
    }

    /// How often it and the blocks inside it mention each variable.
    pub fn uses(&self) -> Table<Var, usize> {
        let mut uses = Table::default();
        self.walk(&mut |block| {
            block
                .atoms(&mut |atom| atom.var().into_iter().for_each(|var| *uses.entry(var).or_default() += 1));
        });
        uses
    }

    /// The variables that it reads and does not bind, in order of first use.
    pub fn free_variables(&self) -> Vec<Var> {
        let (mut used, mut bound) = (gic_base::Set::default(), Table::default());
        self.walk(&mut |block| {
            block.atoms(&mut |atom| used.extend(atom.var()));
            bound.extend(block.steps.iter().flat_map(Step::bound).map(|var| (var, ())));
        });
        used.into_iter().filter(|var| !bound.contains_key(var)).collect()
    }
}
