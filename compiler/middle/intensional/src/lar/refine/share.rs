//! Gives one code to a definition's many suspensions that differ only in constants, which become slots.
//! Generated programs have thousands of them, and each function costs a C compiler milliseconds.
//!
//! `a{} = f(1#, [])`, `b{} = f(2#, [])`, … become `a{n} = f(n, [])`, and `suspend b{}` becomes `suspend a{2#}`.

use super::super::{Block, Code, Function, Program, Step};
use gic_base::{Map, Name, Set, Table};
use gic_erased::{Atom, Rep, Supply, Var};
use std::cell::RefCell;

/// With fewer, the larger records would cost more than the code saves.
const FEWEST_ALIKE: usize = 32;
const MOST_NEW_SLOTS: usize = 12;
/// Suspensions that make suspensions look alike only after those do.
const ROUNDS: usize = 6;

/// Gives the shared codes.
pub(super) fn share(program: &mut Program) -> Set<Name> {
    let mut shared = Set::default();
    for _ in 0..ROUNDS {
        let replacements = generalize_all(program);
        if replacements.is_empty() {
            break;
        }
        shared.extend(
            program.functions.iter().map(|it| it.name).filter(|name| replacements.contains_key(name)),
        );
        program.functions.retain(|it| replacements.get(&it.name).is_none_or(|new| new.code == it.name));
        for function in &mut program.functions {
            function.body.walk_mut(&mut |block| replace(block, &replacements));
        }
    }
    shared
}

/// A suspension with its variables numbered in order, and a variable for each constant.
#[derive(PartialEq, Eq, Hash)]
struct Outline {
    body: Block,
    /// Of each mention of a variable, since variables are compared by their numbers alone.
    reps: Vec<Rep>,
    slots: usize,
    holes: Vec<Var>,
}

/// The shared code, and the constants to add before and after a record's slots.
struct Replacement {
    code: Name,
    pointers: Vec<Atom>,
    numbers: Vec<Atom>,
}

/// Also gives the constant for each hole.
fn outline(function: &Function) -> (Outline, Vec<Atom>) {
    let numbering = RefCell::new(Numbering::default());
    let rename = |var: &mut Var| numbering.borrow_mut().rename(var);
    function.slots.clone().iter_mut().for_each(rename);
    let (mut body, mut holes, mut constants) = (function.body.clone(), Vec::new(), Vec::new());
    body.rewrite(rename, |atom| match atom {
        Atom::Var(var) => rename(var),
        Atom::Void => {}
        _ => {
            let hole = numbering.borrow_mut().hole(atom.rep());
            holes.push(hole);
            constants.push(std::mem::replace(atom, Atom::Var(hole)));
        }
    });
    (Outline { body, reps: numbering.take().reps, slots: function.slots.len(), holes }, constants)
}

/// The positions of the suspensions that each definition makes, if they are many. All pieces count as
/// one definition. Others keep their own codes, and so their own analyses.
fn families(program: &Program) -> Vec<Vec<usize>> {
    let constants: Set<Code> = program.statics.iter().map(|(_, record)| record.code).collect();
    let mut families: Map<Option<Name>, Vec<usize>> = Map::default();
    for (at, Function { name, parent, cut_from, suspended, .. }) in program.functions.iter().enumerate() {
        if *suspended && !constants.contains(&Code::Suspension(*name)) {
            let origin = cut_from.is_none().then_some(*parent);
            families.entry(origin).or_default().push(at);
        }
    }
    families.into_values().filter(|family| family.len() >= FEWEST_ALIKE).collect()
}

#[derive(Default)]
struct Numbering {
    supply: Supply,
    numbers: Table<Var, u32>,
    reps: Vec<Rep>,
}

impl Numbering {
    fn rename(&mut self, var: &mut Var) {
        self.reps.push(var.rep);
        var.id = *self.numbers.entry(*var).or_insert_with(|| self.supply.copy(*var).id);
    }

    fn hole(&mut self, rep: Rep) -> Var {
        self.reps.push(rep);
        self.supply.fresh(rep)
    }
}

/// Makes the first of each large group serve them all.
fn generalize_all(program: &mut Program) -> Table<Name, Replacement> {
    let mut groups: Map<_, Vec<(usize, Vec<Atom>)>> = Map::default();
    for (family, members) in families(program).into_iter().enumerate() {
        for at in members {
            let (outline, constants) = outline(&program.functions[at]);
            groups.entry((family, outline)).or_default().push((at, constants));
        }
    }
    let mut replacements = Table::default();
    for ((_, Outline { mut body, holes, .. }), members) in groups {
        if members.len() < FEWEST_ALIKE {
            continue;
        }
        let (first, model) = &members[0];
        let (varying, fixed): (Vec<usize>, Vec<usize>) =
            (0..holes.len()).partition(|&hole| members.iter().any(|it| it.1[hole] != model[hole]));
        if varying.len() > MOST_NEW_SLOTS {
            continue;
        }
        let fixed: Table<Var, Atom> = fixed.into_iter().map(|hole| (holes[hole], model[hole])).collect();
        body.rewrite(
            |_| {},
            |atom| *atom = atom.var().and_then(|var| fixed.get(&var).copied()).unwrap_or(*atom),
        );
        let (pointers, numbers): (Vec<usize>, Vec<usize>) =
            varying.into_iter().partition(|&hole| holes[hole].rep.is_pointer());

        let shared = &mut program.functions[*first];
        let slots = shared.slots.iter().zip(0..).map(|(&slot, id)| Var { id, ..slot });
        let hole = |&at: &usize| holes[at];
        shared.slots = pointers.iter().map(hole).chain(slots).chain(numbers.iter().map(hole)).collect();
        shared.body = body;
        let code = shared.name;
        for (at, constants) in &members {
            let pick = |holes: &[usize]| holes.iter().map(|&hole| constants[hole]).collect();
            let replacement = Replacement { code, pointers: pick(&pointers), numbers: pick(&numbers) };
            replacements.insert(program.functions[*at].name, replacement);
        }
    }
    replacements
}

fn replace(block: &mut Block, replacements: &Table<Name, Replacement>) {
    for step in &mut block.steps {
        let Step::Allocate(records) = step else { continue };
        for (_, record) in records {
            if let Code::Suspension(name) = record.code
                && let Some(Replacement { code, pointers, numbers }) = replacements.get(&name)
            {
                record.code = Code::Suspension(*code);
                record.slots = [pointers.as_slice(), &record.slots, numbers].concat();
            }
        }
    }
}
