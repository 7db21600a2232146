//! The invariants of records:
//!
//! - A function reads only its own slots and what it binds, so no record needs its caller's.
//! - A suspension's record has the slots that its code expects, and a constructor's its fields.
//! - A static record holds only constants, and a static suspension holds nothing.

use super::{Code, Function, Program, Record, Step, stored};
use gic_base::{Name, Table};
use gic_erased::Rep;

pub fn check(program: &Program) -> Result<(), String> {
    let functions: Table<Name, &Function> = program.functions.iter().map(|it| (it.name, it)).collect();
    let fits = |record: &Record| {
        let wanted: Vec<Rep> = match record.code {
            Code::Constructor(con) => stored(&con.fields).map(|at| con.fields[at]).collect(),
            Code::Closure(_, captured) => return record.slots.len() <= captured,
            Code::Selector(_) => vec![Rep::Lazy],
            Code::Suspension(name) => match functions.get(&name).filter(|code| code.suspended) {
                Some(code) => code.slots.iter().map(|slot| slot.rep).collect(),
                None => return false,
            },
        };
        let number = |rep: Rep| rep.is_number().then_some(rep);
        record.slots.iter().map(|atom| number(atom.rep())).eq(wanted.into_iter().map(number))
    };
    for function in &program.functions {
        if let Some(var) = function.body.free_variables().iter().find(|var| !function.slots.contains(var)) {
            return Err(format!("{} reads {var:?}, which is not in its record", function.name));
        }
        let mut steps = Vec::new();
        function.body.walk(&mut |block| steps.extend(&block.steps));
        for step in steps {
            if let Step::Allocate(records) = step
                && let Some((_, record)) = records.iter().find(|(_, record)| !fits(record))
            {
                return Err(format!(
                    "{} allocates {record:?}, whose slots do not fit its code",
                    function.name
                ));
            }
        }
    }
    let constant = |record: &Record| match record.code {
        Code::Suspension(_) => record.slots.is_empty(),
        _ => record.slots.iter().all(|atom| atom.var().is_none()),
    };
    match program.statics.iter().find(|(_, record)| !fits(record) || !constant(record)) {
        Some((name, record)) => Err(format!("the static record {name} is {record:?}")),
        None => Ok(()),
    }
}
