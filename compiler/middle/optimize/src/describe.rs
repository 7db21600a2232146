//! Works out what a definition's users may know of it: its shape, and the code that they may inline.

use crate::info::{Function, Info, Overloading, Phase};
use crate::unfolding::{HUGE, Policy, Unfolding, hopeless, is_loop, size};
use crate::world::World;
use crate::{cost, fuse, loops, occurrence};
use gic_base::{Name, known};
use gic_core::Inline;
use gic_erased::{Atom, Block, Definition, Lambda, Mark, Rhs, Step, Tail};
use std::rc::Rc;

/// Larger functions wait for the late phase, where their size is final.
const LARGEST_UNFOLDING: u32 = 90;
/// A function that only throws is inlined up to this size.
const LARGEST_FAILURE: u32 = 2;
/// The largest function that is inlined because it has one call.
const LARGEST_SINGLE_USE: u32 = 300;

pub(crate) fn dictionaries(lambda: &Lambda) -> Vec<usize> {
    (0..lambda.parameters.len()).filter(|&at| lambda.parameters[at].mark == Mark::Dictionary).collect()
}

fn overloading(definition: &Definition, lambda: &Lambda) -> Option<Overloading> {
    let positions = Some(dictionaries(lambda)).filter(|positions| !positions.is_empty())?;
    if let (
        [dictionary],
        [Step::Eval(value, from), Step::Unpack(_, fields, unpacked)],
        Tail::Eval(Atom::Var(field)),
    ) = (&lambda.parameters[..], &lambda.body.steps[..], &lambda.body.tail)
        && (*from, *unpacked) == (Atom::Var(*dictionary), Atom::Var(*value))
    {
        return fields.iter().position(|it| it == field).map(Overloading::Selector);
    }
    Some(Overloading::Generic(positions, definition.clone()))
}

/// What may be assumed of a definition while it is being optimized.
pub(crate) fn provisional(definition: &Definition) -> Info {
    let Rhs::Lambda(lambda) = &definition.rhs else { return definition.shape().into() };
    Info::Function(Rc::new(Function {
        overloading: overloading(definition, lambda),
        ..Function::opaque(lambda.signature())
    }))
}

/// Whether every path through a block throws.
fn diverges(block: &Block) -> bool {
    let (mut all, mut loops) = (true, false);
    block.exits(&mut |exit| all &= hopeless(exit));
    if all {
        block.walk(&mut |block| {
            loops |= block.steps.iter().any(|step| matches!(step, Step::Join(join) if join.recursive))
        });
    }
    all && !loops
}

/// What its users may know of a definition, in either phase, if they may not see its code.
pub(crate) fn outline(world: &mut World, definition: &Definition) -> Info {
    let open = definition.inline != Inline::Never;
    match &definition.rhs {
        Rhs::Lambda(lambda) => Info::Function(Rc::new(Function {
            diverges: diverges(&lambda.body),
            cost: cost::of_function(world, definition),
            ..Function::opaque(lambda.signature())
        })),
        Rhs::Con(con, fields) if open => Info::Data(Some((*con, fields[..].into()))),
        Rhs::Con(..) | Rhs::Closure(..) => Info::Data(None),
        Rhs::Thunk(body) => match (&body.steps[..], &body.tail) {
            ([], Tail::Return(values)) if open => Info::Alias(values[0]),
            ([], Tail::Eval(other)) if open && *other != Atom::Global(definition.name) => Info::Alias(*other),
            ([], Tail::Raise(exception)) => Info::Failure(Some(*exception)),
            _ if diverges(body) => Info::Failure(None),
            _ => Info::Constant,
        },
    }
}

/// The unfolding of a function that does not mention itself.
fn unfolding(definition: &Definition, function: &Function, limit: u32) -> Option<Unfolding> {
    let Rhs::Lambda(lambda) = &definition.rhs else { return None };
    match definition.inline {
        Inline::Never => None,
        Inline::Always => Unfolding::new(lambda, Policy::Always, limit),
        Inline::Auto => {
            Unfolding::new(lambda, Policy::ByBenefit, if function.diverges { LARGEST_FAILURE } else { limit })
        }
    }
}

/// `foldr` and `build` must stay calls until they have met, and `runST` until it has been hoisted.
fn waits_for_late_phase(name: Name) -> bool {
    [known::foldr(), known::build(), known::run_st()].contains(&name)
}

/// What is published when its early phase ends.
pub(crate) fn early(world: &mut World, definition: &Definition, breaks_cycle: bool) -> Info {
    let mut info = outline(world, definition);
    // Those in its cycle call its target through it, so the target must break the cycle in its place.
    if let (&Info::Alias(Atom::Global(target)), true) = (&info, breaks_cycle)
        && let Some(Info::Function(function)) = world.published(target, Phase::Early)
    {
        world.publish(target, Info::Function(Rc::new(Function { unfolding: None, ..(*function).clone() })));
    }
    if let (Info::Function(function), Rhs::Lambda(lambda)) = (&mut info, &definition.rhs) {
        let function = Rc::make_mut(function);
        function.overloading = overloading(definition, lambda);
        function.fusion = definition.fusion;
        let waits = function.overloading.is_some()
            || function.fusion.is_some()
            || waits_for_late_phase(definition.name);
        if !waits && !breaks_cycle && !definition.rhs.globals().contains(&definition.name) {
            function.unfolding = unfolding(definition, function, LARGEST_UNFOLDING);
            // Inlining a small producer of a list lets it fuse with its consumer.
            if let Some(unfolding) =
                function.unfolding.as_mut().filter(|_| fuse::produces(world, &lambda.body, 0))
            {
                unfolding.size = unfolding.size.min(crate::unfolding::TINY.max(unfolding.size / 2));
                unfolding.loops = false;
            }
        }
    }
    info
}

/// `single_use` tells whether the program calls it in one place, and uses it in no other way.
pub(crate) fn late_unfolding(
    definition: &Definition,
    function: &Function,
    recursive: bool,
    single_use: bool,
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
    lambda.body.walk(&mut |block| loops |= block.steps.iter().any(is_loop));
    if single_use && !loops && !function.diverges && size(&lambda.body) <= LARGEST_SINGLE_USE {
        return Unfolding::new(lambda, Policy::Once, HUGE);
    }
    unfolding(definition, function, HUGE)
}
