//! Lowers allocations. A small number becomes an immediate, and a cheap suspension is first attempted.

use super::code::{Lowering, Scope};
use super::header;
use crate::object::{self, from_value};
use crate::{Expr, Heat, Instruction, Label, Local, Odds, Size, Support, Type, Unary};
use gic_erased::{Atom, Rep, Storage, Var};
use gic_intensional::lar::{Block, Code, Exit, Record, Step};

/// Where an attempt goes when it has its value, and when it gives up.
#[derive(Clone, Copy)]
struct Attempt {
    result: Local,
    done: Label,
    abandoned: Label,
}

fn small(record: &Record) -> Option<Storage> {
    match record.code {
        Code::Constructor(con) if con.storage != Storage::Object => Some(con.storage),
        _ => None,
    }
}

fn is_evaluated(record: &Record) -> bool {
    matches!(record.code, Code::Constructor(_) | Code::Closure(..))
}

impl<'a> Lowering<'a> {
    pub(super) fn allocate(&mut self, records: &[(Var, Record)]) {
        self.reserve(records.iter().map(|(_, record)| 8 * (record.slots.len() as i32 + 2)).sum());
        // The records may refer to each other, so those that are made together cannot be read before.
        let mut unmade: Vec<Var> = records.iter().map(|record| record.0).collect();
        let mut together = Vec::new();
        for (var, record) in records {
            let local = self.local(*var);
            let is_ready = |var: Var| !unmade.contains(&var) && !self.scope.suspended.contains(&var);
            if let Some(storage) = small(record) {
                self.number(local, self.value(record.slots[0]), storage);
            } else if self.is_eager(record) && record.slots.iter().filter_map(|atom| atom.var()).all(is_ready)
            {
                self.attempt(local, record);
            } else {
                self.scope.suspended.extend((!is_evaluated(record)).then_some(*var));
                together.push((local, record));
                continue;
            }
            unmade.retain(|other| other != var);
        }
        self.objects(&together);
    }

    fn objects(&mut self, records: &[(Local, &Record)]) {
        let object = |&(local, record): &(Local, &Record)| {
            self.code.object(local, header(record), self.values(&record.slots), is_evaluated(record))
        };
        if !records.is_empty() {
            self.code.push(Instruction::Allocate(records.iter().map(object).collect()));
        }
    }

    fn number(&mut self, local: Local, number: Expr, storage: Storage) {
        match (storage, self.code.heat) {
            (Storage::Small, Heat::Cold) => {
                self.code.push(Instruction::Call(vec![local], Support::Box.into(), vec![number]))
            }
            (Storage::Small, _) => self.code.box_number(local, number),
            _ => self.code.push(Instruction::Set(local, number.unary(Unary::Tag))),
        }
    }

    fn is_eager(&self, record: &Record) -> bool {
        match record.code {
            Code::Selector(_) => self.module.program.eager_selectors && record.slots[0].var().is_some(),
            Code::Suspension(name) => self.module.function(name).attempt.is_some(),
            _ => false,
        }
    }

    fn attempt(&mut self, result: Local, record: &Record) {
        let attempt = Attempt { result, done: self.code.label(), abandoned: self.code.label() };
        let before = self.allocated;
        match record.code {
            Code::Selector(position) => {
                let subject = self.evaluated(record.slots[0], attempt);
                self.finish(subject.load(Type::Pointer, from_value(Size::words(1 + position))), attempt);
            }
            Code::Suspension(name) => {
                let code = self.module.function(name);
                let body = code.attempt.as_ref().expect("it is eager");
                let mut scope = Scope::of(body);
                scope.values.extend(code.held().zip(self.values(&record.slots)));
                let outer = std::mem::replace(&mut self.scope, scope);
                self.attempt_block(body, attempt);
                self.scope = outer;
            }
            Code::Constructor(_) | Code::Closure(..) => unreachable!("it is a value"),
        }
        self.allocated = self.allocated.max(before);
        self.code.place(attempt.abandoned);
        self.objects(&[(result, record)]);
        self.code.place(attempt.done);
    }

    fn evaluated(&mut self, atom: Atom, attempt: Attempt) -> Expr {
        let value = self.value(atom);
        if atom.rep() == Rep::Lazy {
            self.code.push(Instruction::GotoIf(
                object::is_suspended(value.clone()),
                Odds::Even,
                attempt.abandoned,
            ));
        }
        value
    }

    fn finish(&mut self, value: Expr, attempt: Attempt) {
        self.code.push(Instruction::Set(attempt.result, value));
        self.code.push(Instruction::Goto(attempt.done));
    }

    /// The allocation of all its paths is added up, which errs on the safe side.
    fn attempt_block(&mut self, block: &'a Block, attempt: Attempt) {
        for step in &block.steps {
            match step {
                Step::Force(var, atom, _) => {
                    let value = self.evaluated(*atom, attempt);
                    self.scope.values.insert(*var, value);
                }
                Step::Allocate(records) => self.allocate(records),
                Step::Primitive(var, primitive, operands) => self.primitive(*var, *primitive, operands),
                Step::Read(con, fields, value) => self.read(*con, fields, self.value(*value)),
                Step::Join { label, parameters, .. } => self.declare_join(*label, parameters),
                Step::Call(..) | Step::Apply(..) => unreachable!("an attempt makes no call"),
            }
        }
        match &block.exit {
            Exit::Return(atoms) => self.finish(self.value(atoms[0]), attempt),
            Exit::Force(atom) => {
                let value = self.evaluated(*atom, attempt);
                self.finish(value, attempt);
            }
            Exit::Jump(label, arguments) => self.jump(*label, arguments),
            Exit::Case(scrutinee, branches) => {
                for ((_, body), label) in branches.iter().zip(self.tests(self.value(*scrutinee), branches)) {
                    self.code.place(label);
                    self.attempt_block(body, attempt);
                }
            }
            _ => self.code.push(Instruction::Goto(attempt.abandoned)),
        }
        for step in block.steps.iter().rev() {
            if let Step::Join { label, body, .. } = step {
                let allocated = self.allocated;
                self.place_join(*label);
                self.allocated = self.allocated.max(allocated);
                self.attempt_block(body, attempt);
            }
        }
    }
}
