//! The invariants of NVIL:
//!
//! - Each label belongs to exactly one call, and each formal has an actual for it.
//! - An actual reads only what is in scope at its call, and only a lazy formal has a suspended one.
//! - Only a function is called for its result, and only a constructor's wrapper to build a slot.

use super::{Actual, Call, Callee, Expr, Meaning, Outcome, Program, Slot, Step};
use gic_base::{Set, Table};
use gic_erased::{Atom, Rep, Var};

type Checked = Result<(), String>;

pub fn check(program: &Program) -> Checked {
    let mut checker = Checker { program, calls: Table::default(), scope: Set::default() };
    for definition in &program.definitions {
        match &definition.meaning {
            Meaning::Function { formals, body, .. } => checker.expr(formals, body),
            Meaning::Constant(slot) => checker.slot(slot),
        }
        .map_err(|fault| format!("{fault}, in {}", definition.name))?;
    }
    for (&callee, formals) in &program.actuals {
        let labels = formals.iter().map(|formal| formal.actuals.len()).max().unwrap_or(0);
        if let Some(label) = (0..labels).find(|&label| !checker.calls.contains_key(&(callee, label))) {
            return Err(format!("no call of {callee:?} has the label {label}"));
        }
    }
    Ok(())
}

struct Checker<'a> {
    program: &'a Program,
    calls: Table<(Callee, usize), ()>,
    scope: Set<Var>,
}

impl Checker<'_> {
    fn atoms(&self, atoms: &[Atom]) -> Checked {
        match atoms.iter().filter_map(|atom| atom.var()).find(|var| !self.scope.contains(var)) {
            Some(var) => Err(format!("{var:?} is not in scope")),
            None => Ok(()),
        }
    }

    fn call(&mut self, call: Call, for_result: bool) -> Checked {
        if self.calls.insert((call.callee, call.label), ()).is_some() {
            return Err(format!("{call:?} is made twice"));
        }
        if matches!(call.callee, Callee::Function(_)) != for_result {
            return Err(format!("{call:?} is the wrong kind of call"));
        }
        for formal in
            self.program.actuals.get(&call.callee).ok_or_else(|| format!("{call:?} has no actuals"))?
        {
            match formal.actuals.get(call.label) {
                Some(Actual::Atom(atom)) => self.atoms(&[*atom])?,
                Some(Actual::Suspended(expr)) if matches!(formal.rep, Rep::Lazy | Rep::Void) => {
                    self.expr(&[], expr)?
                }
                _ => return Err(format!("{call:?} lacks an actual that fits")),
            }
        }
        Ok(())
    }

    fn slot(&mut self, slot: &Slot) -> Checked {
        match slot {
            Slot::Suspended(expr) => self.expr(&[], expr),
            Slot::Built(call) => self.call(*call, false),
        }
    }

    fn expr(&mut self, bound: &[Var], expr: &Expr) -> Checked {
        let depth = self.scope.len();
        self.scope.extend(bound);
        for step in &expr.steps {
            let vars = match step {
                Step::Slots(slots) => {
                    self.scope.extend(slots.iter().map(|slot| slot.0));
                    slots.iter().try_for_each(|(_, slot)| self.slot(slot)).map(|()| &[][..])
                }
                Step::Demand(var, atom) => self.atoms(&[*atom]).map(|()| std::slice::from_ref(var)),
                Step::Call(vars, call) => self.call(*call, true).map(|()| &vars[..]),
                Step::Primitive(var, _, operands) => self.atoms(operands).map(|()| var.as_slice()),
                Step::Select(_, fields, value) => self.atoms(&[*value]).map(|()| &fields[..]),
                Step::Join { label, parameters, body, .. } => {
                    self.scope.insert(*label);
                    self.expr(parameters, body).map(|()| &[][..])
                }
            }?;
            self.scope.extend(vars);
        }
        match &expr.result {
            Outcome::Return(atoms) => self.atoms(atoms),
            Outcome::Demand(atom) | Outcome::Raise(atom) => self.atoms(&[*atom]),
            Outcome::Call(call) => self.call(*call, true),
            Outcome::Case(atom, branches) => self
                .atoms(&[*atom])
                .and_then(|()| branches.iter().try_for_each(|(_, body)| self.expr(&[], body))),
            Outcome::Jump(label, atoms) => self.atoms(&[Atom::Var(*label)]).and_then(|()| self.atoms(atoms)),
            Outcome::Unreachable => Ok(()),
        }?;
        self.scope.truncate(depth);
        Ok(())
    }
}
