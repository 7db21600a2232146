//! The optimizer's passes, in order. `runner.rs` says how a list is read, and `tests/passes` has a
//! program for each pass, with its code before and after.

use crate::hoist::Arities;
use crate::runner::Item::{self, Do, FirstOf, If, Repeat, Try};
use crate::{arity, common, early, float, fuse, late, leaves, loops, sink, unbox, unnest};

/// For one definition, when another first asks about it. It resolves classes, inlines small functions
/// and fuses lists. `foldr` and `build` are not inlined yet, so that they can still meet.
pub(crate) const EARLY: &[Item] = &[
    Repeat(
        10,
        &[
            Do("simplify", early::simplify),
            // Each of these needs simplified code, so one change ends the round.
            FirstOf(&[
                // Before fusion, which would bury a costly list in its consumer's loop.
                Try("hoist", |world, group| {
                    group.round == 0 && early::hoist(world, group, Arities::Unsettled)
                }),
                Try("fuse", |world, group| group.each(|it| fuse::fuse(world, it))),
                Try("expose-values", |world, group| group.each(|it| early::expose_value(world, it))),
                ARITY,
                LOOPIFY,
            ]),
        ],
    ),
    // After fusion, so that a list which is consumed where it is made has gone.
    If(
        &Try("hoist", |world, group| early::hoist(world, group, Arities::Settled)),
        &[Do("simplify", early::simplify)],
    ),
    Do("share-constants", early::share_constants),
];

/// For a group of definitions that refer to each other, after all that they use.
pub(crate) const LATE: &[Item] = &[
    // Inlining `foldr` and the like exposes lambdas, which give functions their full arity, which in
    // turn makes more calls saturated.
    Repeat(
        6,
        &[
            Do("simplify", late::simplify_all),
            FirstOf(&[Try("expose-values", late::expose_values), ARITY, LOOPIFY]),
        ],
    ),
    // Inlining has put more into loops.
    If(&Try("hoist", late::hoist), &[SIMPLIFY]),
    // Before unboxing, which is done anew wherever a function is inlined.
    Do("unfoldings", late::take_unfoldings),
    UNBOX,
    // After unboxing, which removes most call patterns without copying any code.
    If(
        &Try("call-patterns", |world, group| group.each(|it| unbox::specialize(world, it))),
        &[SIMPLIFY, UNBOX],
    ),
    // After unboxing, which makes the arguments of `f (n - 1) + f (n - 1)` one variable.
    If(&Try("common-calls", |world, group| group.each(|it| common::eliminate(world, it))), &[SIMPLIFY]),
    Do("simplify", late::simplify_wrappers),
    Try("share-calls", float::share_calls),
    If(&Try("base-cases", |_, group| group.each(leaves::inline_base_cases)), &[SIMPLIFY]),
    // The simplifier would undo these.
    SINK,
    Try("unnest", |_, group| group.each(unnest::unnest)),
    Do("tail-calls", |_, group| group.definitions.iter_mut().for_each(loops::finish)),
];

/// A round goes one level into nested products.
const UNBOX: Item = Repeat(
    10,
    &[
        // A binding in the branch that needs it is strict there.
        SINK,
        Try("strictness", late::find_strictness),
        // Local functions come first, since their parameters tell about the top-level ones.
        Try("unbox-locals", late::unbox_locals),
        Try("peel", late::peel),
        Try("workers", late::make_workers),
        SIMPLIFY,
    ],
);

const ARITY: Item = Try("arity", |world, group| arity::expand(world, &mut group.definitions));
const LOOPIFY: Item =
    Try("loopify", |_, group| group.definitions.len() == 1 && group.each(loops::loopify_definition));
const SINK: Item = Try("sink", |_, group| group.each(|it| sink::sink(&mut it.rhs, &mut it.supply)));
const SIMPLIFY: Item = Do("simplify", late::simplify_changed);
