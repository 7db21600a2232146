//! The late phase, for a group of definitions: the passes of `passes::LATE` that only this phase has.

use crate::group::Group;
use crate::hoist::{self, Arities};
use crate::info::{Function, Info};
use crate::simplify::simplify;
use crate::unfolding::{HUGE, Policy, TINY, Unfolding};
use crate::world::World;
use crate::{demand, describe, float, occurrence, passes, runner, unbox};
use gic_base::{Name, Table};
use gic_erased::{Atom, Definition, Rhs, Tail};
use std::rc::Rc;

/// Peeling stops early enough for unboxing to finish.
const PEELING_ROUNDS: usize = 5;

pub(crate) fn optimize(world: &mut World, mut group: Group) -> Vec<Definition> {
    runner::run(passes::LATE, world, &mut group);
    let (alone, mut functions) = (group.definitions.len() == 1, std::mem::take(&mut group.functions));
    for definition in group.code() {
        let info = functions
            .remove(&definition.name)
            .map_or_else(|| describe::outline(world, definition), |it| Info::Function(Rc::new(it)));
        // Two constants of one group may be defined as each other.
        world.publish(
            definition.name,
            if matches!(info, Info::Alias(Atom::Global(_))) && !alone { Info::Constant } else { info },
        );
    }
    group.into_code()
}

pub(crate) fn simplify_all(world: &mut World, group: &mut Group) {
    group.definitions.iter().for_each(|it| world.publish(it.name, it.shape().into()));
    group.changed.extend(group.definitions.iter().map(|it| it.name));
    simplify_changed(world, group);
}

pub(crate) fn simplify_changed(world: &mut World, group: &mut Group) {
    group
        .definitions
        .iter_mut()
        .filter(|it| group.changed.contains(&it.name))
        .for_each(|it| simplify(world, it));
    group.changed.clear();
    group.reshaped.clear();
}

pub(crate) fn hoist(world: &mut World, group: &mut Group) -> bool {
    group.each(|it| hoist::hoist(world, it, Arities::Settled))
}

/// The parts of a value join its group.
pub(crate) fn expose_values(world: &mut World, group: &mut Group) -> bool {
    let mut parts = Vec::new();
    let exposed = group.each(|it| float::expose_value(world, it).map(|more| parts.extend(more)).is_some());
    group.definitions.extend(parts);
    exposed
}

pub(crate) fn take_unfoldings(world: &mut World, group: &mut Group) {
    let (alone, first) = (group.definitions.len() == 1, &group.definitions[0]);
    group.recursive = !alone || first.rhs.globals().contains(&first.name);
    for definition in &mut group.definitions {
        occurrence::analyse(&mut definition.rhs, &mut definition.supply);
        world.publish(definition.name, definition.shape().into());
        if let Info::Function(function) = describe::outline(world, definition) {
            let single_use = world.called_once.contains(&definition.name);
            let unfolding = || describe::late_unfolding(definition, &function, group.recursive, single_use);
            let unfolding = alone.then(unfolding).flatten();
            group.functions.insert(definition.name, Function { unfolding, ..(*function).clone() });
        }
    }
}

pub(crate) fn find_strictness(world: &mut World, group: &mut Group) -> bool {
    let (all, mut changed) = (demand::analyse(world, &mut group.definitions, group.recursive), false);
    for (name, findings) in group.definitions.iter().map(|it| it.name).zip(all) {
        group.functions.entry(name).and_modify(|function| function.quiet = findings.quiet);
        group.strict.insert(name, findings.strict);
        group.changed.extend(findings.changed.then_some(name));
        changed |= findings.changed;
    }
    changed
}

pub(crate) fn unbox_locals(world: &mut World, group: &mut Group) -> bool {
    let strict = std::mem::take(&mut group.strict);
    group.reshaped = group.change(|it| unbox::locals(world, it, &strict[&it.name])).into_iter().collect();
    group.strict = strict;
    !group.reshaped.is_empty()
}

/// Only where unboxing has nothing left to do.
pub(crate) fn peel(_: &mut World, group: &mut Group) -> bool {
    if group.round >= PEELING_ROUNDS {
        return false;
    }
    let unboxed = group.reshaped.clone();
    let peeled =
        group.change(|it| !unboxed.contains(&it.name) && crate::peel::peel(&mut it.rhs, &mut it.supply));
    group.reshaped.extend(&peeled);
    !peeled.is_empty()
}

/// Whether a function is worth a worker: it returns, and is not inlined at every call.
fn splits(function: &Function) -> bool {
    let inlined = |it: &Unfolding| {
        matches!(it.policy, Policy::Always | Policy::Once)
            || it.policy == Policy::ByBenefit && it.size <= TINY
    };
    !function.diverges && !function.unfolding.as_ref().is_some_and(inlined)
}

/// Puts each worker in its function's place in the group. It waits until the local functions have settled.
pub(crate) fn make_workers(world: &mut World, group: &mut Group) -> bool {
    if !group.reshaped.is_empty() {
        return false;
    }
    let Group { definitions, functions, strict, wrappers, .. } = group;
    let chosen =
        |it: &Definition| strict.remove(&it.name).filter(|_| functions.get(&it.name).is_some_and(splits));
    let chosen: Vec<_> = definitions.iter().map(chosen).collect();
    let (workers, before) = (unbox::globals(world, definitions, &chosen), wrappers.len());
    for (definition, worker) in definitions.iter_mut().zip(workers) {
        let Some(worker) = worker else { continue };
        let mut wrapper = std::mem::replace(definition, worker);
        if let Info::Function(function) = definition.shape().into() {
            let Function { quiet, cost, returns_fields, .. } = functions[&wrapper.name];
            let passes_on = matches!(&wrapper.rhs, Rhs::Lambda(it) if matches!(it.body.tail, Tail::Call(..)));
            let worker =
                Function { cost, returns_fields: returns_fields || !passes_on, ..(*function).clone() };
            world.publish(definition.name, Info::Function(Rc::new(worker.clone())));
            functions.insert(definition.name, Function { quiet, ..worker });
        }
        publish_wrapper(world, &mut wrapper, functions);
        wrappers.push(wrapper);
    }
    wrappers.len() > before && group.each(|_| true)
}

/// The last one first, since an earlier wrapper may call a later one.
pub(crate) fn simplify_wrappers(world: &mut World, group: &mut Group) {
    for wrapper in group.wrappers.iter_mut().rev() {
        simplify(world, wrapper);
        publish_wrapper(world, wrapper, &mut group.functions);
    }
}

fn publish_wrapper(world: &mut World, wrapper: &mut Definition, functions: &mut Table<Name, Function>) {
    occurrence::analyse(&mut wrapper.rhs, &mut wrapper.supply);
    if let (Rhs::Lambda(lambda), Some(function)) = (&wrapper.rhs, functions.get_mut(&wrapper.name)) {
        function.wrapper = Unfolding::new(lambda, Policy::Always, HUGE);
        world
            .publish(wrapper.name, Info::Function(Rc::new(Function { unfolding: None, ..function.clone() })));
    }
}
