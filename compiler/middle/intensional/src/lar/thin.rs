//! Takes NVIL, and gives its contexts as thinned records. Each call collects its label's actuals.
//! A suspended actual or slot becomes code of its own, and a record of the slots that it reads.
//!
//! With `g.z = actuals(x + 1)`, the call `call0(g)` becomes `t = suspend f/1(x); g(t)`.

use super::{Block, Code, Exit, Function, Program, Record, SELECTED_SLOTS, SELECTORS, Step, stored};
use crate::nvil::{self, Actual, Call, Callee, Expr, Meaning, Outcome, Slot};
use gic_base::{Name, Table};
use gic_erased::{Atom, Rep, Supply, Var, atoms};

pub fn thin(source: &nvil::Program) -> Program {
    let mut pass = Pass {
        source,
        program: Program {
            module: source.module,
            functions: Vec::new(),
            statics: Vec::new(),
            eager_selectors: false,
        },
        parent: Name::new(source.module, ""),
        cut_from: None,
        count: 0,
        supply: Supply(0),
        constants: Table::default(),
        statics: Table::default(),
        suspended_calls: Table::default(),
    };
    for definition in &source.definitions {
        // Actuals have no variables yet. Theirs are numbered from the top, clear of all others.
        (pass.parent, pass.count, pass.supply) = (definition.name, 0, Supply(u32::MAX / 2));
        pass.cut_from = definition.cut_from;
        pass.constants.clear();
        let name = definition.name;
        match &definition.meaning {
            Meaning::Function { formals, results, body } => {
                let (slots, results, body) = (formals.clone(), results.clone(), pass.block(body));
                pass.define(name, false, slots, results, body);
            }
            Meaning::Constant(Slot::Suspended(expr)) => {
                let body = pass.block(expr);
                let code = pass.suspension_code(Vec::new(), body);
                pass.program.statics.push((name, Record { code, slots: Vec::new() }));
            }
            Meaning::Constant(slot) => {
                let record = pass.record(slot, &mut Vec::new());
                pass.program.statics.push((name, record));
            }
        }
    }
    pass.program
}

struct Pass<'a> {
    source: &'a nvil::Program,
    program: Program,
    /// The definition at hand, and how many names have been derived from it.
    parent: Name,
    count: usize,
    cut_from: Option<Name>,
    supply: Supply,
    /// The slots that turned out to be static.
    constants: Table<Var, Atom>,
    statics: Table<Record, Name>,
    /// The code that calls a function on all the slots of its record.
    suspended_calls: Table<(Name, Vec<Rep>), Code>,
}

fn arranged<T: Copy>(items: &[T], rep: impl Fn(T) -> Rep) -> Vec<T> {
    stored(&items.iter().map(|&item| rep(item)).collect::<Vec<_>>()).map(|at| items[at]).collect()
}

/// The record of a suspension that only picks a field out of a value.
fn selector(body: &Block) -> Option<Record> {
    let [Step::Force(value, from, _), Step::Read(con, slots, read)] = &body.steps[..] else { return None };
    let picked = match &body.exit {
        Exit::Force(atom) => atom.var()?,
        Exit::Return(atoms) => atoms.first()?.var()?,
        _ => return None,
    };
    let position = slots.iter().position(|&slot| slot == picked)?;
    let fits = *read == Atom::Var(*value)
        && !body.fenced
        && con.is_product()
        && position < SELECTORS
        && slots.len() <= SELECTED_SLOTS;
    fits.then(|| Record { code: Code::Selector(position), slots: vec![*from] })
}

impl Pass<'_> {
    fn name(&mut self) -> Name {
        self.count += 1;
        Name::new(self.parent.module, format!("{}%{}", self.parent.text, self.count))
    }

    fn atom(&self, atom: Atom) -> Atom {
        atom.var().and_then(|var| self.constants.get(&var)).copied().unwrap_or(atom)
    }

    fn atoms(&self, atoms: &[Atom]) -> Vec<Atom> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn define(&mut self, name: Name, suspended: bool, slots: Vec<Var>, results: Vec<Rep>, body: Block) {
        let (parent, cut_from, updated) = (self.parent, self.cut_from, suspended);
        let function = Function {
            name,
            parent,
            cut_from,
            suspended,
            updated,
            cold: false,
            slots,
            results,
            body,
            attempt: None,
        };
        self.program.functions.push(function);
    }

    fn suspension_code(&mut self, slots: Vec<Var>, body: Block) -> Code {
        let name = self.name();
        self.define(name, true, slots, vec![Rep::Value], body);
        Code::Suspension(name)
    }

    fn suspend(&mut self, expr: &Expr) -> Record {
        let body = self.block(expr);
        if let Some(record) = selector(&body) {
            return record;
        }
        let slots = arranged(&body.free_variables(), |var| var.rep);
        // Every suspension has room for one slot, so one constant argument costs nothing there.
        if let ([], Exit::Call(function, arguments)) = (&body.steps[..], &body.exit)
            && arguments.len() == slots.len().max(1)
            && arguments.iter().all(|atom| atom.rep() != Rep::Void)
        {
            return self.suspended_call(*function, arguments);
        }
        Record { slots: atoms(&slots), code: self.suspension_code(slots, body) }
    }

    /// Suspensions that only call the same function share their code.
    fn suspended_call(&mut self, function: Name, arguments: &[Atom]) -> Record {
        let key = (function, arguments.iter().map(|atom| atom.rep()).collect::<Vec<_>>());
        if !self.suspended_calls.contains_key(&key) {
            let vars = self.supply.several(&key.1);
            let body = Block { steps: Vec::new(), exit: Exit::Call(function, atoms(&vars)), fenced: false };
            let code = self.suspension_code(arranged(&vars, |var| var.rep), body);
            self.suspended_calls.insert(key.clone(), code);
        }
        Record { code: self.suspended_calls[&key], slots: arranged(arguments, Atom::rep) }
    }

    /// The contents of a call's record, with the representation of each slot.
    fn actuals(&mut self, call: Call, records: &mut Vec<(Var, Record)>) -> Vec<(Rep, Atom)> {
        let source = self.source;
        let actual = |(rep, actual): (Rep, &Actual)| match actual {
            Actual::Atom(atom) => (rep, self.atom(*atom)),
            Actual::Suspended(expr) => {
                let var = self.supply.fresh(Rep::Lazy);
                records.push((var, self.suspend(expr)));
                (rep, Atom::Var(var))
            }
        };
        source.actuals_of(call).map(actual).collect()
    }

    fn record(&mut self, slot: &Slot, records: &mut Vec<(Var, Record)>) -> Record {
        let call = match slot {
            Slot::Suspended(expr) => return self.suspend(expr),
            Slot::Built(call) => *call,
        };
        let code = match call.callee {
            Callee::Constructor(con) => Code::Constructor(con),
            Callee::Closure(name, captured) => Code::Closure(name, captured),
            Callee::Function(_) => unreachable!("a function's result is not a slot"),
        };
        let slots = arranged(&self.actuals(call, records), |slot| slot.0);
        Record { code, slots: slots.into_iter().map(|slot| slot.1).collect() }
    }

    fn call(&mut self, call: Call, steps: &mut Vec<Step>) -> (Name, Vec<Atom>) {
        let Callee::Function(name) = call.callee else { unreachable!("only a function has a result") };
        let mut records = Vec::new();
        let actuals = self.actuals(call, &mut records);
        allocate(records, steps);
        (name, actuals.into_iter().filter(|slot| slot.0 != Rep::Void).map(|slot| slot.1).collect())
    }

    /// The atom for a record that needs no allocation, because it is a value made of constants.
    fn constant(&mut self, record: &Record) -> Option<Atom> {
        if record.slots.iter().any(|atom| atom.var().is_some()) {
            return None;
        }
        let atom = match record.code {
            Code::Suspension(_) | Code::Selector(_) => return None,
            Code::Constructor(con) => Atom::constructed(con, &record.slots),
            Code::Closure(name, captured) => (captured == 0).then_some(Atom::Closure(name)),
        };
        if atom.is_none() && !self.statics.contains_key(record) {
            let name = self.name();
            self.statics.insert(record.clone(), name);
            self.program.statics.push((name, record.clone()));
        }
        atom.or_else(|| Some(Atom::Global(self.statics[record])))
    }

    fn slots(&mut self, slots: &[(Var, Slot)], steps: &mut Vec<Step>) {
        let mut records = Vec::new();
        for (var, slot) in slots {
            let record = self.record(slot, &mut records);
            match (slots.len() == 1).then(|| self.constant(&record)).flatten() {
                Some(atom) => _ = self.constants.insert(*var, atom),
                None => records.push((*var, record)),
            }
        }
        allocate(records, steps);
    }

    fn block(&mut self, expr: &Expr) -> Block {
        let mut steps = Vec::new();
        for step in &expr.steps {
            let step = match step {
                nvil::Step::Slots(slots) => {
                    self.slots(slots, &mut steps);
                    continue;
                }
                nvil::Step::Demand(var, atom) => Step::Force(*var, self.atom(*atom), None),
                nvil::Step::Call(vars, call) => {
                    let (name, arguments) = self.call(*call, &mut steps);
                    Step::Call(vars.clone(), name, arguments)
                }
                nvil::Step::Primitive(var, primitive, operands) => {
                    Step::Primitive(*var, *primitive, self.atoms(operands))
                }
                nvil::Step::Select(con, fields, value) => {
                    Step::Read(*con, arranged(fields, |var| var.rep), self.atom(*value))
                }
                nvil::Step::Join { label, recursive, parameters, body } => Step::Join {
                    label: *label,
                    recursive: *recursive,
                    parameters: parameters.clone(),
                    body: self.block(body),
                },
            };
            steps.push(step);
        }
        let exit = match &expr.result {
            Outcome::Return(results) => Exit::Return(self.atoms(results)),
            Outcome::Demand(atom) => Exit::Force(self.atom(*atom)),
            Outcome::Call(call) => {
                let (name, arguments) = self.call(*call, &mut steps);
                Exit::Call(name, arguments)
            }
            Outcome::Case(atom, branches) => Exit::Case(
                self.atom(*atom),
                branches.iter().map(|(pattern, body)| (*pattern, self.block(body))).collect(),
            ),
            Outcome::Jump(label, arguments) => Exit::Jump(*label, self.atoms(arguments)),
            Outcome::Raise(atom) => Exit::Raise(self.atom(*atom)),
            Outcome::Unreachable => Exit::Unreachable,
        };
        Block { steps, exit, fenced: expr.fenced }
    }
}

/// Neighbouring records are allocated together, up to this many.
const MOST_TOGETHER: usize = 16;

fn allocate(mut records: Vec<(Var, Record)>, steps: &mut Vec<Step>) {
    match steps.last_mut() {
        Some(Step::Allocate(earlier)) if earlier.len() + records.len() <= MOST_TOGETHER => {
            earlier.append(&mut records)
        }
        _ if records.is_empty() => {}
        _ => steps.push(Step::Allocate(records)),
    }
}
