//! Narrows `force` and `apply` to the tags that flow analysis lets arrive.
//!
//! A force that no suspension reaches goes, and one that a single code reaches calls that code.
//! `apply1(f, x)` becomes a direct call, or a choice among a few.

use super::super::{Closure, Code, Exit, Program, Step};
use super::flow::Arrivals;
use gic_base::{Name, Table};
use gic_erased::{Atom, Rep, Var, applied_count};

/// With more closures than this, the dispatcher's table is faster than a chain of tests.
const MOST_CLOSURES: usize = 3;

pub(super) fn narrow(program: &mut Program, arrivals: &Arrivals) {
    let arities: Table<Name, usize> = program.functions.iter().map(|it| (it.name, it.slots.len())).collect();
    for (at, function) in program.functions.iter_mut().enumerate() {
        let arrival = |atom: Atom| arrivals.get(&(at, atom.var()?));
        // Gives the only code that forcing the atom can run, and marks the atom if there is none.
        let forced = |atom: &mut Atom| match arrival(*atom)?.suspensions.as_deref()? {
            [] => {
                *atom = Atom::Var(Var { rep: Rep::Value, ..atom.var()? });
                None
            }
            [Code::Suspension(code)] => Some(*code),
            _ => None,
        };
        let closures = |function: Name, arguments: &mut [Atom]| {
            let count = applied_count(function)?;
            let exact = |code: &Code| match *code {
                Code::Closure(name, captured) if arities[&name] == captured + count => Some((name, captured)),
                _ => None,
            };
            let mut closures: Vec<Closure> =
                arrival(arguments[0])?.values.as_ref()?.iter().map(exact).collect::<Option<_>>()?;
            closures.sort_unstable();
            (1..=MOST_CLOSURES).contains(&closures.len()).then(|| {
                forced(&mut arguments[0]);
                closures
            })
        };
        function.body.walk_mut(&mut |block| {
            for step in &mut block.steps {
                match step {
                    Step::Force(_, atom, code) => *code = forced(atom),
                    Step::Call(results, function, arguments) => {
                        if let (&[result], Some(closures)) = (&results[..], closures(*function, arguments)) {
                            *step = Step::Apply(result, closures, std::mem::take(arguments));
                        }
                    }
                    _ => {}
                }
            }
            match &mut block.exit {
                Exit::Force(atom) => {
                    forced(atom);
                    if atom.rep() == Rep::Value {
                        block.exit = Exit::Return(vec![*atom]);
                    }
                }
                Exit::Call(function, arguments) => {
                    if let Some(closures) = closures(*function, arguments) {
                        block.exit = Exit::Apply(closures, std::mem::take(arguments));
                    }
                }
                _ => {}
            }
        });
    }
}
