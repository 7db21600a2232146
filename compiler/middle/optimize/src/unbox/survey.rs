//! Gathers how a definition's variables are made and used, for planning its unboxing.

use crate::demand;
use crate::info::Info;
use crate::unfolding::hopeless;
use crate::world::World;
use gic_base::{Set, Table};
use gic_erased::{Atom, Block, Con, Definition, Fence, Rep, Rhs, Step, Tail, Var};

#[derive(Default)]
pub(super) struct Survey {
    /// The variable that each value was got by evaluating.
    origins: Table<Var, Var>,
    /// Passing a parameter on to its own function does not count as a use.
    pub used: Set<Var>,
    /// Those that are needed whole, and not only for their fields.
    pub kept: Set<Var>,
    /// Those that are taken apart on some path.
    pub inspected: Set<Var>,
    /// The product that each is taken apart as, on a path that refines no type.
    pub unpacked: Table<Var, Con>,
    /// The constructor of each atom that is known to be one.
    pub built: Table<Atom, Con>,
    /// The globals that are values.
    pub values: Set<Atom>,
    /// The suspensions that are cheap once these variables are evaluated.
    pub cheap: Table<Var, Vec<Var>>,
    /// The arguments of each call or jump that gives all of them.
    pub calls: Table<Atom, Vec<Vec<Atom>>>,
    pub refines_types: bool,
    pub out_of_line: bool,
    parameters: Table<Atom, Vec<Var>>,
}

/// Where the survey is.
#[derive(Clone, Copy, Default)]
struct Place {
    /// The parameters that were bound before types were last refined.
    fenced: usize,
    /// An exception is on its way, so nothing here is worth optimizing for.
    hopeless: bool,
}

struct Surveyor<'w, 'a> {
    world: &'w mut World<'a>,
    survey: Survey,
    /// Every parameter so far, in order.
    order: Set<Var>,
}

impl Survey {
    pub fn new(world: &mut World, definition: &Definition) -> Survey {
        let mut surveyor = Surveyor { world, survey: Survey::default(), order: Set::default() };
        surveyor.survey.out_of_line = definition.inline == gic_core::Inline::Never;
        surveyor.declare(Atom::Global(definition.name), &definition.rhs);
        surveyor.rhs(&definition.rhs, Place::default());
        surveyor.survey
    }

    pub fn root(&self, atom: Atom) -> Option<Var> {
        atom.var().map(|var| self.origins.get(&var).copied().unwrap_or(var))
    }

    pub fn is_value(&self, atom: Atom) -> bool {
        atom.rep() == Rep::Value || self.values.contains(&atom)
    }

    pub fn constructor(&self, atom: Atom) -> Option<Con> {
        if let Atom::Boxed(con, _) = atom { Some(con) } else { self.built.get(&atom).copied() }
    }
}

impl Surveyor<'_, '_> {
    fn declare(&mut self, name: Atom, rhs: &Rhs) {
        match (rhs, name) {
            (Rhs::Lambda(lambda), _) => _ = self.survey.parameters.insert(name, lambda.parameters.clone()),
            (Rhs::Con(con, _), _) => _ = self.survey.built.insert(name, *con),
            (Rhs::Thunk(body), Atom::Var(var)) => {
                self.survey.cheap.extend(demand::cheap(body).map(|needs| (var, needs)))
            }
            _ => {}
        }
    }

    fn atom(&mut self, atom: Atom, whole: bool) {
        if let Some(var) = self.survey.root(atom) {
            self.survey.used.insert(var);
            self.survey.kept.extend(whole.then_some(var));
        } else if let Atom::Global(name) = atom {
            match self.world.info(name) {
                Info::Data(contents) => self.survey.built.extend(contents.map(|contents| (atom, contents.0))),
                Info::Function(_) => {}
                _ => return,
            }
            self.survey.values.insert(atom);
        }
    }

    fn call(&mut self, function: Atom, arguments: &[Atom], place: Place) {
        let parameters =
            self.survey.parameters.get(&function).filter(|it| it.len() <= arguments.len()).cloned();
        for (at, &argument) in arguments.iter().enumerate() {
            let own = parameters.as_ref().and_then(|parameters| parameters.get(at)).copied();
            if own.is_none() || own != self.survey.root(argument) {
                self.atom(argument, !place.hopeless);
            }
        }
        match parameters {
            Some(_) => self.survey.calls.entry(function).or_default().push(arguments.to_vec()),
            None => self.atom(function, true),
        }
    }

    fn rhs(&mut self, rhs: &Rhs, place: Place) {
        rhs.atoms(&mut |atom| self.atom(*atom, !place.hopeless));
        rhs.binders(&mut |parameter| _ = self.order.insert(*parameter));
        rhs.blocks(&mut |body| self.block(body, place));
    }

    fn block(&mut self, block: &Block, mut place: Place) {
        place.hopeless |= hopeless(block);
        for step in &block.steps {
            match step {
                Step::Let(var, rhs) => {
                    self.declare(Atom::Var(*var), rhs);
                    self.rhs(rhs, place);
                }
                Step::Rec(group) => {
                    group
                        .iter()
                        .filter(|(_, rhs)| !matches!(rhs, Rhs::Thunk(_)))
                        .for_each(|(var, rhs)| self.declare(Atom::Var(*var), rhs));
                    group.iter().for_each(|(_, rhs)| self.rhs(rhs, place));
                }
                Step::Join(join) => {
                    self.survey.parameters.insert(Atom::Var(join.label), join.parameters.clone());
                    self.order.extend(&join.parameters);
                    self.block(&join.body, place);
                }
                Step::Eval(var, atom) => {
                    self.atom(*atom, false);
                    self.survey.origins.extend(self.survey.root(*atom).map(|root| (*var, root)));
                }
                Step::Unpack(con, _, atom) => {
                    self.atom(*atom, false);
                    self.survey.inspected.extend(self.survey.root(*atom));
                    let trusted = |var: &Var| {
                        con.is_product() && self.order.get_index_of(var).is_some_and(|at| at >= place.fenced)
                    };
                    self.survey
                        .unpacked
                        .extend(self.survey.root(*atom).filter(trusted).map(|var| (var, *con)));
                }
                Step::Call(_, function, arguments) => self.call(*function, arguments, place),
                Step::Primitive(..) => step.atoms(&mut |atom| self.atom(*atom, true)),
                Step::Fence(Fence::Order) => {}
                Step::Fence(Fence::Returned) => self.survey.refines_types = true,
                Step::Fence(_) => (place.fenced, self.survey.refines_types) = (self.order.len(), true),
            }
        }
        match &block.tail {
            Tail::Call(function, arguments) => self.call(*function, arguments, place),
            Tail::Jump(label, arguments) => self.call(Atom::Var(*label), arguments, place),
            // A result is rebuilt at most once, and not at all if results are unboxed too.
            tail => tail.atoms(&mut |atom| self.atom(*atom, false)),
        }
        if let Tail::Case(case) = &block.tail {
            self.survey.inspected.extend(self.survey.root(case.scrutinee));
        }
        block.tail.blocks(&mut |inner| self.block(inner, place));
    }
}
