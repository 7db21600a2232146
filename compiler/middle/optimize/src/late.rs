//! The late phase, for one group of definitions that refer to each other, after all that they use.

use crate::info::{Function, Info};
use crate::simplify::simplify;
use crate::unfolding::{HUGE, Policy, TINY, Unfolding, size};
use crate::world::World;
use crate::{arity, demand, early, float, leaves, loops, occurrence, peel, sink, unbox, unnest};
use gic_base::{Name, Set, Table};
use gic_core::Inline;
use gic_erased::{Atom, Definition, Rhs, Step};
use std::rc::Rc;

const ARITY_ROUNDS: usize = 6;
const UNBOXING_ROUNDS: usize = 10;
/// Peeling stops early enough for unboxing to finish.
const PEELING_ROUNDS: usize = 5;
/// The largest function that is inlined because it has one call.
const LARGEST_SINGLE_USE: u32 = 300;

/// What will be published about each function of the group.
type Functions = Table<Name, Function>;

/// `once` holds the functions that the program calls in one place, and uses in no other way.
pub(crate) fn optimize(
    world: &mut World,
    mut group: Vec<Definition>,
    recursive: bool,
    once: &Set<Name>,
) -> Vec<Definition> {
    find_arities(world, &mut group, recursive);
    let alone = group.len() == 1;
    let recursive = !alone || group[0].rhs.globals().contains(&group[0].name);

    // Unfoldings are taken before unboxing, which is done anew wherever they are inlined.
    let mut functions = Functions::default();
    for definition in &mut group {
        occurrence::analyse(&mut definition.rhs, &mut definition.supply);
        world.publish(definition.name, definition.shape().into());
        if let Info::Function(function) = early::outline(definition) {
            let unfolding = alone.then(|| unfolding(definition, &function, recursive, once)).flatten();
            functions.insert(definition.name, Function { unfolding, ..(*function).clone() });
        }
    }

    // Call patterns come after unboxing, which removes most of them without copying any code.
    let mut wrappers = unbox_group(world, &mut group, recursive, &mut functions);
    let mut specialized = false;
    for definition in &mut group {
        if unbox::specialize(world, definition) {
            simplify(world, definition);
            specialized = true;
        }
    }
    if specialized {
        wrappers.extend(unbox_group(world, &mut group, recursive, &mut functions));
    }
    for wrapper in wrappers.iter_mut().rev() {
        simplify(world, wrapper);
        publish_wrapper(world, wrapper, &mut functions);
    }

    let constants: Vec<Definition> = group.iter_mut().flat_map(|it| float::share_calls(world, it)).collect();
    for definition in &mut group {
        if leaves::inline_base_cases(definition) {
            simplify(world, definition);
        }
        sink::sink(&mut definition.rhs, &mut definition.supply);
        unnest::unnest(definition);
        loops::finish(&mut definition.rhs, Atom::Global(definition.name), &mut definition.supply);
    }
    group.extend(wrappers.into_iter().chain(constants));
    for definition in &group {
        let info = functions
            .remove(&definition.name)
            .map_or_else(|| early::outline(definition), |it| Info::Function(Rc::new(it)));
        // Two constants of one group may be defined as each other.
        world.publish(
            definition.name,
            if matches!(info, Info::Alias(Atom::Global(_))) && !alone { Info::Constant } else { info },
        );
    }
    group
}

/// Inlining `foldr` and the like exposes lambdas, which give functions their full arity, which in
/// turn makes more calls saturated.
fn find_arities(world: &mut World, group: &mut Vec<Definition>, recursive: bool) {
    for _ in 0..ARITY_ROUNDS {
        group.iter().for_each(|definition| world.publish(definition.name, definition.shape().into()));
        group.iter_mut().for_each(|definition| simplify(world, definition));
        let parts: Vec<Vec<Definition>> =
            group.iter_mut().filter_map(|definition| float::expose_value(world, definition)).collect();
        let mut again = !parts.is_empty();
        group.extend(parts.into_iter().flatten());
        again = again || arity::expand(world, group);
        if let ([Definition { name, rhs: Rhs::Lambda(lambda), supply, .. }], false) = (&mut group[..], again)
        {
            again = recursive && loops::loopify(lambda, Atom::Global(*name), supply);
        }
        if !again {
            break;
        }
    }
}

/// Whether a function is worth a worker: it returns, and is not inlined at every call.
fn splits(function: &Function) -> bool {
    let inlined = |it: &Unfolding| {
        matches!(it.policy, Policy::Always | Policy::Once)
            || it.policy == Policy::ByBenefit && it.size <= TINY
    };
    !function.diverges && !function.unfolding.as_ref().is_some_and(inlined)
}

/// Leaves the workers in the group, and gives their wrappers. Local functions are unboxed first,
/// since their parameters tell about the top-level ones.
fn unbox_group(
    world: &mut World,
    group: &mut [Definition],
    recursive: bool,
    functions: &mut Functions,
) -> Vec<Definition> {
    let mut wrappers = Vec::new();
    for round in 0..UNBOXING_ROUNDS {
        let sunk: Vec<bool> = group.iter_mut().map(|it| sink::sink(&mut it.rhs, &mut it.supply)).collect();
        let findings = demand::analyse(world, group, recursive);
        let (mut changed, mut strict, mut settled) = (Vec::new(), Vec::new(), true);
        for ((definition, findings), sunk) in group.iter_mut().zip(findings).zip(sunk) {
            functions.entry(definition.name).and_modify(|function| function.quiet = findings.quiet);
            let unboxed = unbox::locals(world, definition, &findings.strict)
                || round < PEELING_ROUNDS && peel::peel(&mut definition.rhs, &mut definition.supply);
            settled &= !unboxed;
            changed.push(unboxed || findings.changed || sunk);
            strict.push(functions.get(&definition.name).is_some_and(splits).then_some(findings.strict));
        }
        let workers = if settled { unbox::globals(world, group, &strict) } else { Vec::new() };
        for (definition, worker) in
            group.iter_mut().zip(workers).filter_map(|(definition, worker)| Some((definition, worker?)))
        {
            let mut wrapper = std::mem::replace(definition, worker);
            if let Info::Function(function) = definition.shape().into() {
                world.publish(definition.name, Info::Function(function.clone()));
                let Function { quiet, streams, .. } = functions[&wrapper.name];
                functions.insert(definition.name, Function { quiet, streams, ..(*function).clone() });
            }
            publish_wrapper(world, &mut wrapper, functions);
            wrappers.push(wrapper);
            changed.fill(true);
        }
        group
            .iter_mut()
            .zip(&changed)
            .filter(|(_, changed)| **changed)
            .for_each(|(definition, _)| simplify(world, definition));
        if !changed.contains(&true) {
            break;
        }
    }
    wrappers
}

fn publish_wrapper(world: &mut World, wrapper: &mut Definition, functions: &mut Functions) {
    occurrence::analyse(&mut wrapper.rhs, &mut wrapper.supply);
    if let (Rhs::Lambda(lambda), Some(function)) = (&wrapper.rhs, functions.get_mut(&wrapper.name)) {
        function.wrapper = Unfolding::new(lambda, Policy::Always, HUGE);
        world
            .publish(wrapper.name, Info::Function(Rc::new(Function { unfolding: None, ..function.clone() })));
    }
}

fn unfolding(
    definition: &Definition,
    function: &Function,
    recursive: bool,
    once: &Set<Name>,
) -> Option<Unfolding> {
    let Rhs::Lambda(lambda) = &definition.rhs else { return None };
    if definition.inline == Inline::Never {
        return None;
    }
    if recursive {
        let (mut copy, mut supply) = (lambda.clone(), definition.supply);
        loops::fix_static_arguments(&mut copy, Atom::Global(definition.name), &mut supply).then_some(())?;
        occurrence::analyse_lambda(&mut copy, &mut supply);
        return Unfolding::new(&copy, Policy::ForFunctions, HUGE);
    }
    let mut loops = false;
    let is_loop =
        |step: &Step| matches!(step, Step::Rec(_)) || matches!(step, Step::Join(join) if join.recursive);
    lambda.body.walk(&mut |block| loops |= block.steps.iter().any(is_loop));
    if once.contains(&definition.name)
        && !loops
        && !function.diverges
        && size(&lambda.body) <= LARGEST_SINGLE_USE
    {
        return Unfolding::new(lambda, Policy::Once, HUGE);
    }
    early::unfolding(definition, function, HUGE)
}
