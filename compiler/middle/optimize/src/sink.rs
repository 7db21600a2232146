//! Moves allocations into the branches that need them, so that other paths do not pay, and so that
//! strictness analysis can see that they are needed there.
//!
//! `let y = f x in if p then y + y else 0` becomes `if p then (let y = f x in y + y) else 0`.

use crate::unfolding::size;
use gic_base::Table;
use gic_erased::{Atom, Block, Rhs, Step, Supply, Tail, Var};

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
#[derive(Clone, Copy, PartialEq)]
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
    if !matches!(block.tail, Tail::Case(_)) || !block.steps.iter().any(is_movable) {
        return false;
    }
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
    let Tail::Case(case) = &mut block.tail else { return false };
    note(&mut sites, &case.scrutinee, Site::Here);
    for (at, branch) in case.branches.iter().enumerate() {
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
        let branches =
            wanted.len() <= MOST_COPIES && wanted.iter().all(|site| matches!(site, Site::Branch(_)));
        let moves =
            is_movable(step) && !wanted.contains(&Site::Here) && (wanted.len() == 1 || copyable && branches);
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
    let mut entered: Vec<Site> = Vec::new();
    for (site, step) in arrivals {
        entered.extend((!entered.contains(&site)).then_some(site));
        match (site, &mut steps) {
            (Site::Branch(at), _) => case.branches[at].body.steps.insert(0, step),
            (Site::Join(at), steps) => steps[at]
                .iter_mut()
                .for_each(|join| join.blocks_mut(&mut |body| body.steps.insert(0, step.clone()))),
            (Site::Here, _) => {}
        }
    }
    // Copies must not share their binders.
    for site in entered.into_iter().skip(1) {
        if let Site::Branch(at) = site {
            case.branches[at].body.refresh(supply, &mut Table::default());
        }
    }
    block.steps = steps.into_iter().flatten().collect();
    moved
}
