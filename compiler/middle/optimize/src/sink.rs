//! Moves allocations into the branches that need them, so that other paths do not pay, and so that
//! strictness analysis can see that they are needed there.
//!
//! `let y = f x in if p then y + y else 0` becomes `if p then (let y = f x in y + y) else 0`.

use crate::unfolding::size;
use gic_base::{Set, Table};
use gic_erased::{Atom, Block, Branch, Rhs, Step, Supply, Tail, Var};
use std::cell::OnceCell;

/// A suspension up to this size is copied into each of a few branches.
const LARGEST_COPY: u32 = 14;
const MOST_COPIES: usize = 4;

/// Tells whether anything moved.
pub(crate) fn sink(rhs: &mut Rhs, supply: &mut Supply) -> bool {
    let mut moved = false;
    rhs.blocks_mut(&mut |body| body.walk_mut(&mut |block| moved |= sink_steps(block, supply)));
    moved
}

/// A part of a block that runs at most once, and only on some paths.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Site {
    Here,
    Branch(usize),
    /// The body of the join point that is this step.
    Join(usize),
}

fn is_movable(step: &Step) -> bool {
    matches!(step, Step::Let(..) | Step::Rec(_))
}

fn bound(step: &Step) -> Vec<Var> {
    match step {
        Step::Let(var, _) => vec![*var],
        Step::Rec(group) => group.iter().map(|member| member.0).collect(),
        _ => Vec::new(),
    }
}

fn sink_steps(block: &mut Block, supply: &mut Supply) -> bool {
    let forks =
        matches!(block.tail, Tail::Case(_)) || block.steps.iter().any(|it| matches!(it, Step::Join(_)));
    if !forks || !block.steps.iter().any(is_movable) {
        return false;
    }
    let successors = OnceCell::new();
    let mut sites: Table<Var, Vec<Site>> =
        block.steps.iter().flat_map(bound).map(|var| (var, Vec::new())).collect();
    let note = |sites: &mut Table<Var, Vec<Site>>, atom: &Atom, site: Site| {
        if let Some(sites) = atom
            .var()
            .and_then(|var| sites.get_mut(&var))
            .filter(|it| it.len() <= MOST_COPIES && !it.contains(&site))
        {
            sites.push(site);
        }
    };
    block.tail.atoms(&mut |atom| note(&mut sites, atom, Site::Here));
    let branches = if let Tail::Case(case) = &mut block.tail { &mut case.branches[..] } else { &mut [] };
    for (at, branch) in branches.iter().enumerate() {
        branch.body.walk_atoms(&mut |atom| note(&mut sites, atom, Site::Branch(at)));
    }
    let mut steps: Vec<Option<Step>> = std::mem::take(&mut block.steps).into_iter().map(Some).collect();
    let mut arrivals: Vec<(Site, Step)> = Vec::new();
    for at in (0..steps.len()).rev() {
        let Some(step) = &steps[at] else { continue };
        let mut wanted: Vec<Site> = Vec::new();
        bound(step)
            .iter()
            .flat_map(|var| &sites[var])
            .for_each(|site| wanted.extend((!wanted.contains(site)).then_some(*site)));
        let copyable = match step {
            Step::Let(_, Rhs::Con(..)) => true,
            Step::Let(_, Rhs::Thunk(body)) => size(body) <= LARGEST_COPY,
            _ => false,
        };
        // A path through two copies would do the work twice.
        let exclusive = || {
            let follows = |site: &Site| {
                let all = successors.get_or_init(|| joins_after(&steps, branches));
                wanted.iter().any(|other| all[other].contains(site))
            };
            !wanted.iter().any(|site| matches!(site, Site::Join(_)) && follows(site))
        };
        let moves = is_movable(step)
            && !wanted.contains(&Site::Here)
            && (wanted.len() == 1 || copyable && wanted.len() <= MOST_COPIES && exclusive());
        if !moves {
            wanted = vec![if matches!(step, Step::Join(join) if !join.recursive) {
                Site::Join(at)
            } else {
                Site::Here
            }];
        }
        wanted.iter().for_each(|&site| step.walk_atoms(&mut |atom| note(&mut sites, atom, site)));
        if let Some(step) = steps[at].take_if(|_| moves) {
            arrivals.extend(wanted.into_iter().map(|site| (site, step.clone())));
        }
    }
    let moved = !arrivals.is_empty();
    let mut entered: Set<Site> = Set::default();
    for (site, step) in arrivals {
        entered.insert(site);
        body_at(site, &mut steps, branches).steps.insert(0, step);
    }
    // Copies must not share their binders.
    for site in entered.into_iter().skip(1) {
        body_at(site, &mut steps, branches).refresh(supply, &mut Table::default());
    }
    block.steps = steps.into_iter().flatten().collect();
    moved
}

fn body_at<'a>(site: Site, steps: &'a mut [Option<Step>], branches: &'a mut [Branch]) -> &'a mut Block {
    match site {
        Site::Branch(at) => &mut branches[at].body,
        Site::Join(at) if let Some(Step::Join(join)) = &mut steps[at] => &mut join.body,
        _ => unreachable!("only a branch or a join point gets a step"),
    }
}

/// For each branch and join point of a block, the block's join points that may run after it.
fn joins_after(steps: &[Option<Step>], branches: &[Branch]) -> Table<Site, Set<Site>> {
    let (mut sites, mut after) = (Table::<Var, Site>::default(), Table::<Site, Set<Site>>::default());
    let joins = steps.iter().enumerate().filter_map(|(at, step)| match step {
        Some(Step::Join(join)) => Some((Site::Join(at), Some(join.label), &join.body)),
        _ => None,
    });
    let branches = branches.iter().enumerate().map(|(at, branch)| (Site::Branch(at), None, &branch.body));
    for (site, label, body) in joins.chain(branches) {
        let mut reached = Set::default();
        body.walk(&mut |exit| {
            if let Tail::Jump(label, _) = &exit.tail
                && let Some(target) = sites.get(label)
                && reached.insert(*target)
            {
                reached.extend(&after[target]);
            }
        });
        after.insert(site, reached);
        sites.extend(label.map(|label| (label, site)));
    }
    after
}
