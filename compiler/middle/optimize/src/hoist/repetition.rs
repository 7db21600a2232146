//! Guesses what runs more than once. Hoisting out of anything else would only make closures larger.

use crate::cost::{Cost, Costs};
use crate::loops::each_call;
use crate::world::World;
use gic_base::{Set, known};
use gic_erased::{Atom, Block, Mark, Rep, Rhs, Step, Tail, Var};

/// The local functions that are called in several places, or given to a function with a loop. Not an
/// action, which is taken to run once, as in GHC.
pub(super) fn functions(world: &mut World, costs: &Costs, rhs: &Rhs) -> Set<Var> {
    let (mut called, mut repeated, mut candidates) = (Set::default(), Set::default(), Set::default());
    rhs.blocks(&mut |body| {
        each_call(body, &mut |function, arguments| {
            repeated.extend(function.var().filter(|&var| !called.insert(var)));
            if function != Atom::Global(known::build())
                && costs.function(world, function) > Some(Cost::Bounded)
            {
                repeated.extend(arguments.iter().filter_map(|it| it.var()));
            }
        });
        body.walk(&mut |block| {
            for step in &block.steps {
                if let Step::Let(var, Rhs::Lambda(lambda)) = step
                    && lambda.parameters[0].rep != Rep::Void
                    && lambda.parameters[0].mark != Mark::OneShot
                {
                    candidates.insert(*var);
                }
            }
        });
    });
    repeated.retain(|var| candidates.contains(var));
    repeated
}

/// Whether some path through a block goes to one of these join points.
pub(super) fn jumps_to(block: &Block, labels: &Set<Var>) -> bool {
    let mut found = matches!(&block.tail, Tail::Jump(label, _) if labels.contains(label));
    block.tail.blocks(&mut |branch| found = found || jumps_to(branch, labels));
    found || block.steps.iter().any(|step| matches!(step, Step::Join(join) if jumps_to(&join.body, labels)))
}
