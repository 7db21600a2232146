//! Refines an optimized program's records, where the costs of suspensions and dispatchers show.

mod cold;
mod eager;
mod flow;
mod narrow;
mod share;
mod single_use;
mod unfold;

use super::Program;
use gic_base::{Name, Table};

/// `entry` is given for a whole program, which nothing else can call or hand a value to.
pub fn refine(program: &mut Program, entry: Option<Name>) {
    unfold::unfold(program);
    let shared = share::share(program);
    single_use::mark(program);
    cold::mark(program, entry.is_some());
    if let Some(entry) = entry {
        let arrivals = flow::analyse(program, entry);
        narrow::narrow(program, &arrivals);
    }
    eager::choose(program, &shared);
}

fn positions(program: &Program) -> Table<Name, usize> {
    program.functions.iter().enumerate().map(|(at, function)| (function.name, at)).collect()
}
