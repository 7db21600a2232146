//! Gives a function few locals. Those that are never live at once share one, and first of all the two
//! ends of a copy, which then goes.
//!
//! `a = f(x); b = a; goto L` becomes `b = f(x); goto L`.

use crate::liveness::{self, Bits};
use crate::{Expr, Function, Instruction, Local, Type};
use gic_base::Set;

/// Locals that will be one.
struct Class {
    ty: Type,
    members: Bits,
    /// The locals that are live where one of its members is set.
    conflicts: Bits,
}

impl Class {
    fn admits(&self, other: &Class) -> bool {
        self.ty == other.ty && !self.conflicts.meets(&other.members) && !other.conflicts.meets(&self.members)
    }

    fn take(&mut self, other: &Class) {
        self.members.union(&other.members);
        self.conflicts.union(&other.conflicts);
    }
}

/// `keeps_first` tells whether the first parameter must keep its value to the end.
pub(crate) fn share(function: &mut Function, keeps_first: bool) {
    let parameters = function.parameters as usize;
    let mut classes = classes(function, keeps_first);
    coalesce(function, &mut classes);
    // The parameters come first and conflict with each other, so they keep their places.
    let (mut shared, mut renamed) = (Vec::<Class>::new(), vec![Local(0); classes.len()]);
    for class in classes.into_iter().flatten() {
        let at = shared.iter().position(|other| other.admits(&class)).unwrap_or(shared.len());
        class.members.iter().for_each(|member| renamed[member] = Local(at as u32));
        match shared.get_mut(at) {
            Some(other) => other.take(&class),
            None => shared.push(class),
        }
    }
    debug_assert!((0..parameters).all(|at| renamed[at] == Local(at as u32)));
    rename(&mut function.body, &renamed);
    function.locals = shared.into_iter().map(|class| class.ty).collect();
}

/// A class for each parameter, and for each other local that the code names.
fn classes(function: &Function, keeps_first: bool) -> Vec<Option<Class>> {
    let mut classes: Vec<Option<Class>> = function.locals.iter().map(|_| None).collect();
    let mut conflict = |Local(local): Local, live: &Bits| {
        let class = classes[local as usize].get_or_insert_with(|| {
            let (mut members, mut conflicts) = (Bits::default(), Bits::default());
            members.insert(local as usize);
            keeps_first.then(|| conflicts.insert(0));
            Class { ty: function.locals[local as usize], members, conflicts }
        });
        class.conflicts.union(live);
    };
    let mut on_entry = liveness::backwards(function, &Set::default(), &mut |instruction, live| {
        let mut overlapping = None;
        instruction
            .defined(&mut |local| overlapping.get_or_insert_with(|| live.clone()).insert(local.0 as usize));
        let Some(mut overlapping) = overlapping else { return };
        match instruction {
            Instruction::Set(_, Expr::Local(source)) => overlapping.remove(source.0 as usize),
            // The objects get their addresses before their contents are read.
            Instruction::Allocate(_) => instruction.used(&mut |local| overlapping.insert(local.0 as usize)),
            _ => {}
        }
        instruction.defined(&mut |&local| conflict(local, &overlapping));
    });
    // Code that no jump reaches may read a local that nothing sets.
    function.walk(&mut |instruction| instruction.used(&mut |local| conflict(local, &Bits::default())));
    (0..function.parameters).for_each(|at| on_entry.insert(at as usize));
    (0..function.parameters).for_each(|at| conflict(Local(at), &on_entry));
    classes
}

/// Joins the classes of each copy's ends where it can, under the lower number.
fn coalesce(function: &Function, classes: &mut [Option<Class>]) {
    let mut leaders: Vec<usize> = (0..classes.len()).collect();
    function.walk(&mut |instruction| {
        let Instruction::Set(target, Expr::Local(source)) = instruction else { return };
        let (one, other) = (leaders[target.0 as usize], leaders[source.0 as usize]);
        if let Ok([Some(low), high]) = classes.get_disjoint_mut([one.min(other), one.max(other)])
            && let Some(high) = high.take_if(|high| low.admits(high))
        {
            low.take(&high);
            high.members.iter().for_each(|member| leaders[member] = one.min(other));
        }
    });
}

fn rename(body: &mut Vec<Instruction>, renamed: &[Local]) {
    for instruction in body.iter_mut() {
        instruction.defined_mut(&mut |local| *local = renamed[local.0 as usize]);
        instruction.operands_mut(&mut |operand| {
            operand.walk_mut(&mut |expr| {
                if let Expr::Local(local) = expr {
                    *local = renamed[local.0 as usize];
                }
            });
        });
        instruction.inner_mut().into_iter().for_each(|inner| rename(inner, renamed));
    }
    body.retain(|instruction| !matches!(instruction, Instruction::Set(target, Expr::Local(source)) if target == source));
}
