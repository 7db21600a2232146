//! The optimizer. It works on one module, with the summaries of those that it imports, or on a
//! whole program. Either way there are two phases: `passes.rs` lists the passes of each.

mod arity;
mod common;
mod cost;
mod demand;
mod describe;
mod early;
mod float;
mod fuse;
mod group;
mod hoist;
mod info;
mod late;
mod leaves;
mod loops;
mod occurrence;
mod passes;
mod peel;
mod preamble;
mod runner;
mod simplify;
mod sink;
mod unbox;
mod unfolding;
mod unnest;
mod world;

pub use info::Summary;
pub use runner::Inspection;

use gic_base::{Map, ModuleId, Name, Set, Table, graph};
use gic_erased::{Atom, DataTypes, Definition, Lambda, Mark, Rep, Rhs, Var};
use group::Group;
use info::{Phase, encode};
use world::{Outside, World};

/// The name of each pass, in the order in which they first run.
pub fn pass_names() -> Set<&'static str> {
    passes::EARLY.iter().chain(passes::LATE).flat_map(runner::Item::names).collect()
}

/// Gives the definitions that are needed, and the module's summary. In the `unshared` modules nothing
/// moves out of a function.
pub fn optimize_module<'a>(
    module: ModuleId,
    data_types: DataTypes,
    definitions: Vec<Definition>,
    imports: &'a dyn Fn(ModuleId) -> Option<&'a Summary>,
    unshared: Set<ModuleId>,
    inspection: &mut Inspection,
) -> (Vec<Definition>, Summary) {
    let exported: Vec<Name> = definitions.iter().filter(|it| it.exported).map(|it| it.name).collect();
    let order: Vec<Name> = definitions.iter().map(|it| it.name).collect();
    let forms: Vec<Name> = definitions.iter().filter_map(|it| it.fusion).collect();
    let needed =
        in_dependency_order(&definitions.iter().map(|it| (it.name, it.rhs.globals())).collect(), &exported);
    let mut world =
        World::new(module, definitions, Outside::Summaries(imports), unshared, std::mem::take(inspection));
    forms.into_iter().for_each(|form| world.adjust(form, |form| form.inline = gic_core::Inline::Always));
    run_main_once(&mut world, Name::new(module, gic_core::ENTRY));
    // Callees first, so that asking about one seldom starts a chain of others.
    needed.into_iter().flat_map(|group| group.0).for_each(|name| _ = world.info(name));

    let mut visible: Set<Name> = exported.into_iter().collect();
    let early = export(&mut world, module, &mut visible, Phase::Early);
    let mut optimized = finish(&mut world, &visible);
    let late = export(&mut world, module, &mut visible, Phase::Late);
    let shapes: Vec<_> =
        visible.iter().filter_map(|name| Some((*name, optimized.get(name)?.shape()))).collect();
    let summary =
        Summary { module, data_types, shapes: encode(&shapes), early: encode(&early), late: encode(&late) };
    keep_reachable(&mut optimized, &visible, &order);
    *inspection = world.inspection;
    (optimized.into_values().collect(), summary)
}

/// Gives the definitions that `entry` needs. They keep the names of their modules.
pub fn optimize_program(
    entry: Name,
    load: &dyn Fn(Name) -> Option<Definition>,
    unshared: Set<ModuleId>,
    inspection: &mut Inspection,
) -> Vec<Definition> {
    let mut world =
        World::new(entry.module, Vec::new(), Outside::Program(load), unshared, std::mem::take(inspection));
    run_main_once(&mut world, entry);
    let roots = Set::from_iter([entry]);
    let mut optimized = finish(&mut world, &roots);
    keep_reachable(&mut optimized, &roots, &[]);
    *inspection = world.inspection;
    optimized.into_values().collect()
}

/// Makes the program's `main` a function of the token that is called once. Otherwise what it
/// computes would be shared, in case it ran again.
fn run_main_once(world: &mut World, entry: Name) {
    let mut used = Set::default();
    world.adjust(entry, |entry| used = entry.rhs.globals());
    for main in used.into_iter().filter(|name| name.text == "main") {
        world.adjust(main, |main| {
            if let Rhs::Thunk(body) = &mut main.rhs {
                let mut lambda = Lambda::new(Vec::new(), std::mem::take(body));
                let token = Var { mark: Mark::OneShot, ..main.supply.fresh(Rep::Void) };
                occurrence::expand(&mut lambda, vec![token], &mut main.supply);
                main.rhs = Rhs::Lambda(lambda);
            }
        });
    }
}

/// What importers may know of the visible definitions. Those that it mentions become visible too.
fn export(
    world: &mut World,
    module: ModuleId,
    visible: &mut Set<Name>,
    phase: Phase,
) -> Vec<(Name, info::Info)> {
    let mut infos = Vec::new();
    while let Some(&name) = visible.get_index(infos.len()) {
        let info = if phase == Phase::Early {
            world.info(name)
        } else {
            world.published(name, phase).unwrap_or_default()
        };
        visible.extend(info.globals().into_iter().filter(|name| name.module == module));
        infos.push((name, info));
    }
    infos
}

/// Ends the early phase for all that the roots need, and runs the late one.
fn finish(world: &mut World, roots: &Set<Name>) -> Map<Name, Definition> {
    let mut uses: Map<Name, Set<Name>> = Map::default();
    let mut pending: Vec<Name> = roots.iter().rev().copied().collect();
    while let Some(name) = pending.pop() {
        if !uses.contains_key(&name) {
            world.info(name);
            let Some(mut definition) = world.done.remove(&name) else { continue };
            // What was still being optimized when this one was may have turned out to be an alias.
            definition.rhs.walk_atoms_mut(&mut |atom| *atom = world.target(*atom));
            pending.extend(uses.entry(name).or_insert(definition.rhs.globals()).iter());
            world.done.insert(name, definition);
        }
    }
    world.called_once = called_once(uses.keys().map(|name| &world.done[name]), roots);
    world.start_late_phase();
    let mut optimized = Map::default();
    for (names, recursive) in in_dependency_order(&uses, &roots.iter().copied().collect::<Vec<_>>()) {
        let group = Group::new(names.iter().filter_map(|name| world.done.remove(name)).collect(), recursive);
        optimized.extend(late::optimize(world, group).into_iter().map(|it| (it.name, it)));
    }
    optimized
}

fn called_once<'a>(definitions: impl Iterator<Item = &'a Definition>, roots: &Set<Name>) -> Set<Name> {
    let mut mentions: Table<Name, u32> = Table::default();
    let (mut arities, mut calls) = (Table::default(), Vec::new());
    for definition in definitions {
        if let Rhs::Lambda(lambda) = &definition.rhs {
            arities.insert(definition.name, lambda.parameters.len());
        }
        definition.rhs.walk_atoms(&mut |atom| {
            if let Atom::Global(name) = atom {
                *mentions.entry(*name).or_default() += 1;
            }
        });
        definition.rhs.blocks(&mut |body| {
            loops::each_call(body, &mut |function, arguments| calls.push((function, arguments.len())))
        });
    }
    let single = |(function, count): (Atom, usize)| {
        let Atom::Global(name) = function else { return None };
        (mentions[&name] == 1 && !roots.contains(&name) && *arities.get(&name)? <= count).then_some(name)
    };
    calls.into_iter().filter_map(single).collect()
}

fn reachable(uses: &dyn Fn(Name) -> Option<Set<Name>>, roots: impl IntoIterator<Item = Name>) -> Set<Name> {
    let (mut reached, mut next): (Set<Name>, _) = (roots.into_iter().collect(), 0);
    while let Some(&name) = reached.get_index(next) {
        reached.extend(uses(name).into_iter().flatten());
        next += 1;
    }
    reached
}

/// The groups that the roots reach, each after those that it uses, and whether each is recursive.
fn in_dependency_order(uses: &Map<Name, Set<Name>>, roots: &[Name]) -> Vec<(Vec<Name>, bool)> {
    let mut names = reachable(&|name| uses.get(&name).cloned(), roots.iter().copied());
    names.retain(|name| uses.contains_key(name));
    let edges = |name: &Name| uses[name].iter().filter_map(|used| names.get_index_of(used)).collect();
    let components = graph::components(&names.iter().map(edges).collect::<Vec<_>>());
    components
        .into_iter()
        .map(|it| (it.members.into_iter().map(|at| names[at]).collect(), it.recursive))
        .collect()
}

/// Drops what the roots do not reach, and puts the user's own definitions first, in their order.
fn keep_reachable(definitions: &mut Map<Name, Definition>, roots: &Set<Name>, order: &[Name]) {
    let reached = reachable(&|name| Some(definitions.get(&name)?.rhs.globals()), roots.iter().copied());
    definitions.retain(|name, _| reached.contains(name));
    let ranks: Table<Name, usize> = order.iter().copied().zip(0..).collect();
    definitions.sort_by_cached_key(|name, _| (ranks.get(name).copied().unwrap_or(usize::MAX), *name));
}
