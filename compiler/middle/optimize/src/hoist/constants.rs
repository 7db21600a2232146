//! Makes top-level constants of the hoisted bindings that depend on no variable.

use super::slice::bound_by;
use crate::world::World;
use crate::{float, occurrence};
use gic_base::{Set, Table};
use gic_erased::{Atom, Definition, Rhs, Step, Var};

/// Each of the `closed` steps may mention those before it. One that only another suspension needs goes
/// inside that, where the two can fuse.
pub(super) fn define(world: &mut World, definition: &mut Definition, closed: Vec<Step>) {
    if closed.is_empty() {
        return;
    }
    occurrence::analyse(&mut definition.rhs, &mut definition.supply);
    // A user is a position in `kept`, or nothing for the definition itself.
    let mut users: Table<Var, Set<Option<usize>>> = Table::default();
    let note = |users: &mut Table<Var, Set<_>>, atom: &Atom, user: Option<usize>| {
        atom.var().into_iter().for_each(|var| _ = users.entry(var).or_default().insert(user))
    };
    definition.rhs.walk_atoms(&mut |atom| note(&mut users, atom, None));
    let mut kept: Vec<Step> = Vec::new();
    for step in closed.into_iter().rev() {
        let all: Set<_> =
            bound_by(&step).iter().filter_map(|var| users.get(var)).flatten().copied().collect();
        let host =
            all.first().copied().flatten().filter(|&at| all.len() == 1 && matches!(kept[at], Step::Let(..)));
        step.walk_atoms(&mut |atom| note(&mut users, atom, host.or(Some(kept.len()))));
        match host.map(|at| &mut kept[at]) {
            Some(Step::Let(_, Rhs::Thunk(body))) => body.steps.insert(0, step),
            _ => kept.push(step),
        }
    }
    let bindings: Vec<(Var, Rhs)> = kept.into_iter().rev().flat_map(float::members).collect();
    let names: Vec<_> =
        bindings.iter().map(|(var, _)| float::name_for(world, definition.name, *var)).collect();
    let globals: Table<Var, Atom> =
        bindings.iter().zip(&names).map(|(it, &name)| (it.0, Atom::Global(name))).collect();
    definition.rhs.substitute(&|var| globals.get(&var).copied());
    for ((var, rhs), name) in bindings.into_iter().zip(names) {
        world.add(float::define(definition.cut_from, name, rhs, &globals, var.mark));
    }
}
