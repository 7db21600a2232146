//! The early phase, for one definition: the passes of `passes::EARLY` that only this phase has.

use crate::group::Group;
use crate::hoist::{self, Arities};
use crate::world::World;
use crate::{describe, float, occurrence, passes, runner};
use gic_core::Inline;
use gic_erased::{Definition, Rhs};

pub(crate) fn optimize(world: &mut World, mut definition: Definition) -> Definition {
    if let Some(form) = definition.fusion {
        world.adjust(form, |form| form.inline = Inline::Always);
    }
    // A dictionary's fields are left alone, so that only the methods that are used are specialized.
    if definition.instance && expose_value(world, &mut definition) {
        return definition;
    }
    let mut group = Group::new(vec![definition], false);
    runner::run(passes::EARLY, world, &mut group);
    let mut definition = group.definitions.pop().expect("the early phase adds nothing to a group");
    occurrence::analyse(&mut definition.rhs, &mut definition.supply);
    definition
}

pub(crate) fn simplify(world: &mut World, group: &mut Group) {
    for definition in &mut group.definitions {
        world.publish(definition.name, describe::provisional(definition));
        crate::simplify::simplify(world, definition);
    }
}

pub(crate) fn expose_value(world: &mut World, definition: &mut Definition) -> bool {
    float::expose_value(world, definition)
        .map(|parts| parts.into_iter().for_each(|part| world.add(part)))
        .is_some()
}

/// An overloaded function's sharing waits until it is specialized, when costs are known.
fn is_overloaded(definition: &Definition) -> bool {
    matches!(&definition.rhs, Rhs::Lambda(lambda) if !describe::dictionaries(lambda).is_empty())
}

pub(crate) fn hoist(world: &mut World, group: &mut Group, arities: Arities) -> bool {
    group.each(|it| !is_overloaded(it) && hoist::hoist(world, it, arities))
}

pub(crate) fn share_constants(world: &mut World, group: &mut Group) {
    for definition in &mut group.definitions {
        if !is_overloaded(definition) && world.shares_in(definition) {
            float::share_constants(world, definition).into_iter().for_each(|constant| world.add(constant));
        }
    }
}
