//! Traversals. The shallow ones visit one node's own parts, and the deep ones a whole term.

use crate::{Atom, Block, Rhs, Step, Supply, Tail, Var};
use gic_base::{Name, Set, Table};

macro_rules! traversals {
    ($atoms:ident $binders:ident $blocks:ident $walk_atoms:ident $walk_binders:ident $iter:ident $($m:tt)?) => {
        impl Rhs {
            pub fn $atoms(&$($m)? self, visit: &mut impl FnMut(&$($m)? Atom)) {
                if let Rhs::Con(_, atoms) | Rhs::Closure(_, atoms) = self {
                    atoms.$iter().for_each(visit);
                }
            }

            pub fn $binders(&$($m)? self, visit: &mut impl FnMut(&$($m)? Var)) {
                if let Rhs::Lambda(lambda) = self {
                    lambda.parameters.$iter().for_each(visit);
                }
            }

            pub fn $blocks<'a>(&'a $($m)? self, visit: &mut impl FnMut(&'a $($m)? Block)) {
                match self {
                    Rhs::Thunk(body) => visit(body),
                    Rhs::Lambda(lambda) => visit(&$($m)? lambda.body),
                    Rhs::Con(..) | Rhs::Closure(..) => {}
                }
            }

            pub fn $walk_atoms(&$($m)? self, visit: &mut impl FnMut(&$($m)? Atom)) {
                self.$atoms(visit);
                self.$blocks(&mut |block| block.$walk_atoms(visit));
            }

            pub fn $walk_binders(&$($m)? self, visit: &mut impl FnMut(&$($m)? Var)) {
                self.$binders(visit);
                self.$blocks(&mut |block| block.$walk_binders(visit));
            }
        }

        impl Step {
            pub fn $atoms(&$($m)? self, visit: &mut impl FnMut(&$($m)? Atom)) {
                match self {
                    Step::Let(_, rhs) => rhs.$atoms(visit),
                    Step::Rec(group) => group.$iter().for_each(|(_, rhs)| rhs.$atoms(visit)),
                    Step::Eval(_, atom) | Step::Unpack(_, _, atom) => visit(atom),
                    Step::Call(_, function, atoms) => std::iter::once(function).chain(atoms).for_each(visit),
                    Step::Primitive(_, _, atoms) => atoms.$iter().for_each(visit),
                    Step::Join(_) | Step::Fence(_) => {}
                }
            }

            /// Includes the parameters of its lambdas and of its join point.
            pub fn $binders(&$($m)? self, visit: &mut impl FnMut(&$($m)? Var)) {
                match self {
                    Step::Let(var, rhs) => {
                        visit(var);
                        rhs.$binders(visit);
                    }
                    Step::Rec(group) => {
                        for (var, rhs) in group {
                            visit(var);
                            rhs.$binders(visit);
                        }
                    }
                    Step::Eval(var, _) => visit(var),
                    Step::Call(vars, ..) | Step::Unpack(_, vars, _) => vars.$iter().for_each(visit),
                    Step::Primitive(var, ..) => var.$iter().for_each(visit),
                    Step::Join(join) => {
                        visit(&$($m)? join.label);
                        join.parameters.$iter().for_each(visit);
                    }
                    Step::Fence(_) => {}
                }
            }

            pub fn $blocks<'a>(&'a $($m)? self, visit: &mut impl FnMut(&'a $($m)? Block)) {
                match self {
                    Step::Let(_, rhs) => rhs.$blocks(visit),
                    Step::Rec(group) => group.$iter().for_each(|(_, rhs)| rhs.$blocks(visit)),
                    Step::Join(join) => visit(&$($m)? join.body),
                    _ => {}
                }
            }

            pub fn $walk_atoms(&$($m)? self, visit: &mut impl FnMut(&$($m)? Atom)) {
                self.$atoms(visit);
                self.$blocks(&mut |block| block.$walk_atoms(visit));
            }
        }

        impl Tail {
            pub fn $atoms(&$($m)? self, visit: &mut impl FnMut(&$($m)? Atom)) {
                match self {
                    Tail::Return(atoms) | Tail::Jump(_, atoms) => atoms.$iter().for_each(visit),
                    Tail::Eval(atom) | Tail::Raise(atom) => visit(atom),
                    Tail::Call(function, atoms) => std::iter::once(function).chain(atoms).for_each(visit),
                    Tail::Case(case) => visit(&$($m)? case.scrutinee),
                    Tail::Unreachable => {}
                }
            }

            pub fn $blocks<'a>(&'a $($m)? self, visit: &mut impl FnMut(&'a $($m)? Block)) {
                if let Tail::Case(case) = self {
                    case.branches.$iter().for_each(|branch| visit(&$($m)? branch.body));
                }
            }
        }

        impl Block {
            pub fn $blocks<'a>(&'a $($m)? self, visit: &mut impl FnMut(&'a $($m)? Block)) {
                self.steps.$iter().for_each(|step| step.$blocks(visit));
                self.tail.$blocks(visit);
            }

            pub fn $walk_atoms(&$($m)? self, visit: &mut impl FnMut(&$($m)? Atom)) {
                self.steps.$iter().for_each(|step| step.$walk_atoms(visit));
                self.tail.$atoms(visit);
                self.tail.$blocks(&mut |block| block.$walk_atoms(visit));
            }

            pub fn $walk_binders(&$($m)? self, visit: &mut impl FnMut(&$($m)? Var)) {
                self.steps.$iter().for_each(|step| step.$binders(visit));
                if let Tail::Case(case) = &$($m)? self.tail {
                    case.branches.$iter().for_each(|branch| branch.fields.$iter().for_each(&mut *visit));
                }
                self.$blocks(&mut |block| block.$walk_binders(visit));
            }
        }
    };
}

traversals!(atoms binders blocks walk_atoms walk_binders iter);
traversals!(atoms_mut binders_mut blocks_mut walk_atoms_mut walk_binders_mut iter_mut mut);

impl Block {
    /// Visits this block and all those inside it, each before its own inner ones.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        self.blocks(&mut |block| block.walk(visit));
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        visit(self);
        self.blocks_mut(&mut |block| block.walk_mut(visit));
    }

    /// Visits the blocks whose tails give this block's result: not cases, and not jumps.
    pub fn exits<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        for step in &self.steps {
            if let Step::Join(join) = step {
                join.body.exits(visit);
            }
        }
        match &self.tail {
            Tail::Case(case) => case.branches.iter().for_each(|branch| branch.body.exits(visit)),
            Tail::Jump(..) => {}
            _ => visit(self),
        }
    }

    pub fn exits_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        for step in &mut self.steps {
            if let Step::Join(join) = step {
                join.body.exits_mut(visit);
            }
        }
        match &mut self.tail {
            Tail::Case(case) => case.branches.iter_mut().for_each(|branch| branch.body.exits_mut(visit)),
            Tail::Jump(..) => {}
            _ => visit(self),
        }
    }

    /// Gives every binder a new number, as a copy of a term needs. `renamed` maps the old numbers
    /// to the new ones, and may start with some of the free variables.
    pub fn refresh(&mut self, supply: &mut Supply, renamed: &mut Table<u32, u32>) {
        let rename =
            |renamed: &Table<u32, u32>, var: &mut Var| var.id = *renamed.get(&var.id).unwrap_or(&var.id);
        for step in &mut self.steps {
            step.binders_mut(&mut |var| refresh_binder(var, supply, renamed));
            step.atoms_mut(&mut |atom| rename_atom(atom, renamed));
            step.blocks_mut(&mut |block| block.refresh(supply, renamed));
        }
        self.tail.atoms_mut(&mut |atom| rename_atom(atom, renamed));
        match &mut self.tail {
            Tail::Jump(label, _) => rename(renamed, label),
            Tail::Case(case) => {
                for branch in &mut case.branches {
                    branch.fields.iter_mut().for_each(|var| refresh_binder(var, supply, renamed));
                    branch.body.refresh(supply, renamed);
                }
            }
            _ => {}
        }
    }

    /// Replaces variables, wherever `replacement` gives an atom for them.
    pub fn substitute(&mut self, replacement: &impl Fn(Var) -> Option<Atom>) {
        self.walk_atoms_mut(&mut |atom| *atom = atom.var().and_then(replacement).unwrap_or(*atom));
    }
}

fn refresh_binder(var: &mut Var, supply: &mut Supply, renamed: &mut Table<u32, u32>) {
    let old = std::mem::replace(var, supply.copy(*var));
    renamed.insert(old.id, var.id);
}

fn rename_atom(atom: &mut Atom, renamed: &Table<u32, u32>) {
    if let Atom::Var(var) = atom
        && let Some(&id) = renamed.get(&var.id)
    {
        var.id = id;
    }
}

impl Rhs {
    /// Like [`Block::refresh`].
    pub fn refresh(&mut self, supply: &mut Supply, renamed: &mut Table<u32, u32>) {
        self.binders_mut(&mut |var| refresh_binder(var, supply, renamed));
        self.atoms_mut(&mut |atom| rename_atom(atom, renamed));
        self.blocks_mut(&mut |block| block.refresh(supply, renamed));
    }

    pub fn substitute(&mut self, replacement: &impl Fn(Var) -> Option<Atom>) {
        self.walk_atoms_mut(&mut |atom| *atom = atom.var().and_then(replacement).unwrap_or(*atom));
    }

    /// In order of first use.
    pub fn free_variables(&self) -> Set<Var> {
        let mut bound = Table::default();
        self.walk_binders(&mut |var| _ = bound.insert(var.id, ()));
        let mut free = Set::default();
        self.walk_atoms(&mut |atom| free.extend(atom.var().filter(|var| !bound.contains_key(&var.id))));
        free
    }

    /// The globals that it names, in order of first use.
    pub fn globals(&self) -> Set<Name> {
        let mut names = Set::default();
        self.walk_atoms(&mut |atom| {
            if let Atom::Global(name) = atom {
                names.insert(*name);
            }
        });
        names
    }
}

impl crate::Lambda {
    /// A copy with new binders.
    pub fn copy(&self, supply: &mut Supply) -> crate::Lambda {
        let mut copy = self.clone();
        let mut renamed = Table::default();
        copy.parameters.iter_mut().for_each(|var| refresh_binder(var, supply, &mut renamed));
        copy.body.refresh(supply, &mut renamed);
        copy
    }
}
