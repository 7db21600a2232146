//! Moves bindings to the top level: those of a constant that only allocates, so that it becomes a
//! known function or constructor, and those inside functions that depend on no variable, so that
//! they are computed once.
//!
//! `p = let a = f 1 in (a, a)` becomes `p.1 = f 1; p = (p.1, p.1)`.

use crate::cost::{Cost, Costs};
use crate::fuse;
use crate::group::Group;
use crate::info::Function;
use crate::unfolding::hopeless;
use crate::world::World;
use gic_base::{Name, Set, Table, known};
use gic_erased::{Atom, Block, Definition, Mark, Rep, Rhs, Step, Supply, Tail, Var};
use std::rc::Rc;

/// A constructor made of more bindings than this stays a constant: knowing it would gain little.
const MOST_BINDINGS: usize = 32;

pub(crate) fn define(
    cut_from: Option<Name>,
    name: Name,
    mut rhs: Rhs,
    globals: &Table<Var, Atom>,
    mark: Mark,
) -> Definition {
    let mut supply = Supply::default();
    rhs.substitute(&|var| globals.get(&var).copied());
    rhs.refresh(&mut supply, &mut Table::default());
    let inline = match mark {
        Mark::Inline => gic_core::Inline::Always,
        Mark::NoInline => gic_core::Inline::Never,
        _ => gic_core::Inline::Auto,
    };
    Definition { inline, cut_from, ..Definition::new(name, rhs, supply) }
}

pub(crate) fn name_for(world: &mut World, parent: Name, var: Var) -> Name {
    world.derived_name(parent, &format!(".{}", var.name.as_deref().unwrap_or("part")))
}

pub(crate) fn members(step: Step) -> Vec<(Var, Rhs)> {
    match step {
        Step::Let(var, rhs) => vec![(var, rhs)],
        Step::Rec(group) => group,
        _ => Vec::new(),
    }
}

/// If a constant only allocates, makes it that value, and gives the definitions of its other bindings.
pub(crate) fn expose_value(world: &mut World, definition: &mut Definition) -> Option<Vec<Definition>> {
    let Rhs::Thunk(Block { steps, tail: Tail::Return(results) }) = &mut definition.rhs else { return None };
    let result = results[0].var()?;
    let is_function = |var: &Var, rhs: &Rhs| *var == result && matches!(rhs, Rhs::Lambda(_));
    let mut function = false;
    for step in steps.iter() {
        function |= match step {
            Step::Let(var, rhs) => is_function(var, rhs),
            Step::Rec(group) => group.iter().any(|(var, rhs)| is_function(var, rhs)),
            _ => return None,
        };
    }
    if !function && !definition.instance && steps.len() > MOST_BINDINGS {
        return None;
    }
    let bindings: Vec<(Var, Rhs)> = std::mem::take(steps).into_iter().flat_map(members).collect();
    let parent = definition.name;
    let names: Vec<Name> = bindings
        .iter()
        .map(|(var, _)| if *var == result { parent } else { name_for(world, parent, *var) })
        .collect();
    let globals = bindings.iter().zip(&names).map(|((var, _), &name)| (*var, Atom::Global(name))).collect();
    let mut parts: Vec<Definition> = bindings
        .into_iter()
        .zip(names)
        .map(|((var, rhs), name)| define(definition.cut_from, name, rhs, &globals, var.mark))
        .collect();
    let own = parts.remove(parts.iter().position(|part| part.name == parent)?);
    (definition.rhs, definition.supply) = (own.rhs, own.supply);
    Some(parts)
}

/// Makes constants of the suspensions in a function that mention no variable.
pub(crate) fn share_constants(world: &mut World, definition: &mut Definition) -> Vec<Definition> {
    let mut called = Set::default();
    definition
        .rhs
        .blocks(&mut |body| crate::loops::each_call(body, &mut |function, _| called.extend(function.var())));
    let mut pass = Pass {
        costs: Costs::of(world, &definition.rhs),
        world,
        parent: definition.name,
        cut_from: definition.cut_from,
        called,
        globals: Table::default(),
        constants: Vec::new(),
    };
    match definition.cut_from {
        // Its parameters are only what the cut left free. A long block would become thousands of constants.
        Some(_) => definition.rhs.blocks_mut(&mut |body| pass.block(body, false)),
        None => pass.rhs(&mut definition.rhs, false),
    }
    if !pass.constants.is_empty() {
        definition.rhs.substitute(&|var| pass.globals.get(&var).copied());
    }
    pass.constants
}

/// Makes constants of the calls with constant arguments in the branches of a function. They
/// appear only late, when a call has moved into the branches that choose its argument.
pub(crate) fn share_calls(world: &mut World, group: &mut Group) -> bool {
    group.constants.extend(group.definitions.iter_mut().flat_map(|it| constant_calls(world, it)));
    !group.constants.is_empty()
}

fn constant_calls(world: &mut World, definition: &mut Definition) -> Vec<Definition> {
    let (mut constants, shares) = (Vec::new(), world.shares_in(definition));
    let Definition { name: own, cut_from, rhs: Rhs::Lambda(lambda), .. } = definition else {
        return constants;
    };
    if !shares || lambda.parameters.iter().all(|parameter| parameter.rep == Rep::Void) {
        return constants;
    }
    let mut share = |function: Atom, arguments: &[Atom], wanted: &[Cost]| {
        let Atom::Global(name) = function else { return None };
        let is_literal = |atom: &Atom| atom.var().is_none() && !matches!(atom, Atom::Void | Atom::Bytes(_));
        let gives_value = |it: &Rc<Function>| it.arity() == arguments.len() && !it.returns_fields;
        let fits = arguments.iter().all(is_literal)
            && name != *own
            && world.info(name).function().is_some_and(gives_value)
            && wanted.contains(&Costs::default().call(world, function, arguments));
        fits.then(|| {
            let (constant, call) =
                (world.derived_name(*own, ".part"), Tail::Call(function, arguments.to_vec()));
            let shared = Definition::new(constant, Rhs::Thunk(call.into()), Supply::default());
            constants.push(Definition { cut_from: *cut_from, ..shared });
            Atom::Global(constant)
        })
    };
    let mut share_in = |branch: &mut Block| {
        for step in &mut branch.steps {
            if let Step::Call(results, function, arguments) = step
                && let [result] = results[..]
                && let Some(constant) = share(*function, arguments, &[Cost::Bounded, Cost::Costly])
            {
                *step = Step::Eval(result, constant);
            }
        }
        if let Tail::Call(function, arguments) = &branch.tail
            && let Some(constant) = share(*function, arguments, &[Cost::Costly])
        {
            branch.tail = Tail::Eval(constant);
        }
    };
    lambda.body.walk_mut(&mut |block| {
        block.tail.blocks_mut(&mut |branch| {
            if !hopeless(branch) {
                share_in(branch);
            }
        })
    });
    constants
}

struct Pass<'w, 'a> {
    world: &'w mut World<'a>,
    parent: Name,
    cut_from: Option<Name>,
    costs: Costs,
    called: Set<Var>,
    globals: Table<Var, Atom>,
    constants: Vec<Definition>,
}

/// Whether a block mentions only its own variables and those that are now global, and runs no action.
fn is_closed(rhs: &Rhs, globals: &Table<Var, Atom>) -> bool {
    let mut effects = false;
    rhs.walk_atoms(&mut |atom| effects |= *atom == Atom::Void);
    !effects && rhs.free_variables().iter().all(|var| globals.contains_key(var))
}

impl Pass<'_, '_> {
    /// `repeated` tells whether this place can be reached more than once.
    fn rhs(&mut self, rhs: &mut Rhs, mut repeated: bool) {
        rhs.binders(&mut |parameter| {
            repeated |= parameter.rep != Rep::Void && parameter.mark != Mark::OneShot
        });
        rhs.blocks_mut(&mut |body| self.block(body, repeated));
    }

    /// A list that is cheap to make again would only take up space.
    fn is_worth_sharing(&mut self, var: Var, body: &Block) -> bool {
        let literal =
            matches!(body.tail, Tail::Call(Atom::Global(name), _) if name == known::unpack_string());
        let small = crate::unfolding::size(body) < crate::unfolding::HUGE;
        small
            && !literal
            && self.costs.suspension(var) != Cost::Stream
            && !hopeless(body)
            && !fuse::produces(self.world, body, 0)
    }

    fn block(&mut self, block: &mut Block, repeated: bool) {
        if hopeless(block) {
            return;
        }
        for mut step in std::mem::take(&mut block.steps) {
            match &mut step {
                Step::Let(var, rhs) => {
                    let shared =
                        matches!(rhs, Rhs::Thunk(body) if repeated && self.is_worth_sharing(*var, body));
                    if shared && !self.called.contains(var) && is_closed(rhs, &self.globals) {
                        let name = name_for(self.world, self.parent, *var);
                        self.constants.push(define(
                            self.cut_from,
                            name,
                            rhs.clone(),
                            &self.globals,
                            var.mark,
                        ));
                        self.globals.insert(*var, Atom::Global(name));
                        continue;
                    }
                    self.rhs(rhs, repeated);
                }
                Step::Rec(group) => group.iter_mut().for_each(|(_, rhs)| self.rhs(rhs, repeated)),
                Step::Join(join) => self.block(&mut join.body, repeated || join.recursive),
                _ => {}
            }
            block.steps.push(step);
        }
        block.tail.blocks_mut(&mut |inner| self.block(inner, repeated));
    }
}
