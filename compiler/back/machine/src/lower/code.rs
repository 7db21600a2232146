//! Lowers one function's steps.

use super::{Module, constant};
use crate::builder::Builder;
use crate::object::{self, ALLOCATION_BETWEEN_CHECKS, Layout, from_value};
use crate::support::Support;
use crate::{Callee, Expr, Function, Heat, Instruction, Label, Limit, Local, Odds, Type, Unary};
use gic_base::{Name, Set, Table};
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Con, DISPATCHER, Rep, Storage, Var};
use gic_intensional::lar::{self, Block, Code, Exit, Record, Step};

pub(super) struct Lowering<'a> {
    pub code: Builder,
    pub module: Module<'a>,
    pub scope: Scope,
    /// The most that may have been allocated since the last check.
    pub allocated: i32,
    loops: Vec<Loop<'a>>,
}

/// What is known of the variables of one body.
#[derive(Default)]
pub(super) struct Scope {
    pub values: Table<Var, Expr>,
    uses: Table<Var, usize>,
    joins: Table<Var, Target>,
    /// Those that hold a suspension which this body made.
    pub suspended: Set<Var>,
}

impl Scope {
    pub fn of(body: &Block) -> Scope {
        Scope { uses: body.uses(), ..Scope::default() }
    }
}

/// A loop that is being lowered. The code that leaves it is placed after it, so that a loop needs a
/// check only for what it does on the way round.
struct Loop<'a> {
    /// The join points from which it can go round again.
    inside: Set<Var>,

    after: Vec<Part<'a>>,
}

/// Code that starts at a label.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    /// With how much may have been allocated on the way to it.
    Branch(Label, i32, &'a Block),
    Join(Var, bool, &'a Block),
}

struct Target {
    label: Label,
    /// Nothing for a parameter that is never read.
    parameters: Vec<Option<Local>>,

    allocated: i32,
}

pub(super) fn function<'a>(source: &'a lar::Function, module: Module<'a>) -> Function {
    let mut held: Vec<Var> = source.held().collect();
    held.sort_by_key(|slot| !slot.rep.is_pointer());
    let types: Vec<Type> = held.iter().map(|slot| Type::of(slot.rep)).collect();
    let parameters = if source.suspended { vec![Type::Pointer] } else { types.clone() };
    let code = Builder::new(source.name, parameters, source.results.iter().copied().map(Type::of).collect());
    let mut lowering =
        Lowering { code, module, scope: Scope::of(&source.body), allocated: 0, loops: Vec::new() };
    lowering.code.function.cold = source.cold;
    lowering.code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    if source.suspended {
        let (record, layout) = (Expr::from(Local(0)), Layout::of(types));
        for (at, &slot) in held.iter().enumerate() {
            lowering.define(slot, record.clone().load(Type::of(slot.rep), layout.slot(at)));
        }
    } else {
        lowering.scope.values.extend(held.into_iter().zip(lowering.code.parameters()));
    }
    lowering.block(&source.body);
    lowering.code.function
}

impl Loop<'_> {
    fn continues(&self, block: &Block) -> bool {
        let in_join = |step: &Step| matches!(step, Step::Join { body, .. } if self.continues(body));
        match &block.exit {
            Exit::Jump(label, _) if self.inside.contains(label) => true,
            Exit::Case(_, branches) if branches.iter().any(|(_, body)| self.continues(body)) => true,
            _ => block.steps.iter().any(in_join),
        }
    }
}

/// The only dispatchers that records' code calls take a closure and its arguments.
fn callee(function: Name, arguments: &[Atom]) -> Callee {
    if function.module == DISPATCHER { Support::Apply(arguments.len() - 1).into() } else { function.into() }
}

impl<'a> Lowering<'a> {
    pub fn value(&self, atom: Atom) -> Expr {
        match atom {
            Atom::Var(var) if var.rep != Rep::Void => self.scope.values[&var].clone(),
            Atom::Var(_) => constant(Atom::Void),
            _ => constant(atom),
        }
    }

    pub fn values(&self, atoms: &[Atom]) -> Vec<Expr> {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    /// In the order of a function's parameters.
    pub fn arguments(&self, atoms: &[Atom]) -> Vec<Expr> {
        let mut values = self.values(atoms);
        values.sort_by_key(|value| value.ty(&self.code.function.locals).is_number());
        values
    }

    fn uses(&self, var: Var) -> usize {
        self.scope.uses.get(&var).copied().unwrap_or(0)
    }

    /// A new local for a variable.
    pub fn local(&mut self, var: Var) -> Local {
        let local = self.code.function.local(Type::of(var.rep));
        self.scope.values.insert(var, local.into());
        local
    }

    /// Computes a variable's value, if anything reads it.
    pub fn define(&mut self, var: Var, value: Expr) {
        if self.uses(var) > 0 {
            let local = self.local(var);
            self.code.push(Instruction::Set(local, value));
        }
    }

    /// Makes sure that this many more bytes may be allocated.
    pub fn reserve(&mut self, bytes: i32) {
        if self.allocated > 0 && self.allocated + bytes > ALLOCATION_BETWEEN_CHECKS {
            self.code.push(Instruction::Check(Limit::Heap, Vec::new()));
            self.allocated = 0;
        }
        self.allocated += bytes;
    }

    pub fn block(&mut self, block: &'a Block) {
        self.code.heat = match self.loops.is_empty() {
            false => Heat::Hot,
            true if self.code.function.cold || block.is_hopeless() => Heat::Cold,
            true => Heat::Warm,
        };
        let mut joins = Vec::new();
        let mut steps = &block.steps[..];
        while let [step, rest @ ..] = steps {
            steps = rest;
            match (step, rest) {
                (Step::Force(var, atom, _), _) if atom.rep() != Rep::Lazy => {
                    self.define(*var, self.value(*atom))
                }
                // It never gives a value, so this function needs no frame.
                (Step::Force(var, atom, _), []) if matches!(block.exit, Exit::Unreachable) => {
                    let (value, result) = (self.value(*atom), self.local(*var));
                    self.code.push(Instruction::Call(vec![result], Support::Force.into(), vec![value]));
                    self.code.push(Instruction::Unwind);
                }
                (&Step::Primitive(Some(var), Primitive::Catch, ref operands), [])
                    if block.exit == Exit::Return(vec![Atom::Var(var)]) =>
                {
                    self.code.push(Instruction::TailCall(Support::Catch.into(), self.values(operands)));
                    return joins.into_iter().rev().for_each(|join| self.part(join));
                }
                (Step::Apply(var, closures, arguments), _) => {
                    let result = self.code.function.local(Type::Pointer);
                    self.apply(Some(result), closures, arguments);
                    self.scope.values.insert(*var, result.into());
                }
                (Step::Force(var, atom, expected), _) => {
                    let local = self.code.force(self.value(*atom), *expected);
                    self.scope.values.insert(*var, local.into());
                }
                (Step::Allocate(records), _) => self.allocate(records),
                (Step::Call(vars, function, arguments), _) => {
                    let function = callee(*function, arguments);
                    let (arguments, results) =
                        (self.arguments(arguments), vars.iter().map(|&var| self.local(var)).collect());
                    if rest.is_empty() && matches!(block.exit, Exit::Unreachable) {
                        // It never returns, so this function needs no frame.
                        self.code.push(Instruction::Call(results, function, arguments));
                        self.code.push(Instruction::Unwind);
                    } else {
                        self.code.call(results, function, arguments);
                    }
                }
                (Step::Primitive(var, primitive, operands), _) => self.primitive(*var, *primitive, operands),
                (Step::Read(con, fields, value), _) => self.read(*con, fields, self.value(*value)),
                (Step::Join { label, recursive, parameters, body }, _) => {
                    self.declare_join(*label, parameters);
                    for enclosing in self.loops.iter_mut().filter(|enclosing| enclosing.continues(body)) {
                        enclosing.inside.insert(*label);
                    }
                    joins.push(Part::Join(*label, *recursive, body));
                }
            }
        }
        match (block.steps.last(), &block.exit) {
            (Some(Step::Allocate(records)), &Exit::Force(Atom::Var(var)))
                if self.scope.suspended.contains(&var) =>
            {
                self.enter(var, records)
            }
            _ => self.exit(&block.exit),
        }
        joins.into_iter().rev().for_each(|join| self.part(join));
    }

    /// Returns the value of a suspension, which needs no dispatcher if it is among the records just made.
    fn enter(&mut self, var: Var, records: &[(Var, Record)]) {
        let suspension = self.value(Atom::Var(var));
        match records.iter().find(|record| record.0 == var).map(|record| record.1.code) {
            Some(Code::Suspension(code)) => {
                self.code.push(Instruction::TailCall(code.into(), vec![suspension]))
            }
            _ => self.code.return_forced(suspension),
        }
    }

    pub fn declare_join(&mut self, join: Var, parameters: &[Var]) {
        let parameter = |&var: &Var| (self.uses(var) > 0 && var.rep != Rep::Void).then(|| self.local(var));
        let parameters = parameters.iter().map(parameter).collect();
        self.scope.joins.insert(join, Target { label: self.code.label(), parameters, allocated: 0 });
    }

    /// Starts the code of a join point.
    pub fn place_join(&mut self, join: Var) {
        let Target { label, allocated, .. } = self.scope.joins[&join];
        self.code.place(label);
        self.allocated = allocated;
    }

    pub fn part(&mut self, part: Part<'a>) {
        let (Part::Branch(_, _, body) | Part::Join(_, _, body)) = part;
        match (self.loops.last_mut().filter(|current| !current.continues(body)), part) {
            (Some(current), _) => current.after.push(part),
            (None, Part::Join(label, recursive, body)) => self.join(label, recursive, body),
            (None, Part::Branch(label, allocated, body)) => {
                self.code.place(label);
                self.allocated = allocated;
                self.block(body);
            }
        }
    }

    fn join(&mut self, join: Var, recursive: bool, body: &'a Block) {
        self.place_join(join);
        if !recursive {
            return self.block(body);
        }
        let again = self.code.label();
        self.scope.joins.entry(join).and_modify(|target| target.label = again);
        let before = std::mem::replace(
            &mut self.code.function.body,
            vec![Instruction::Check(Limit::Heap, Vec::new())],
        );
        self.allocated = 0;
        self.loops.push(Loop { inside: Set::from_iter([join]), after: Vec::new() });
        self.block(body);
        let body = std::mem::replace(&mut self.code.function.body, before);
        self.code.push(Instruction::Loop(again, body));
        self.loops.pop().into_iter().flat_map(|ended| ended.after).for_each(|part| self.part(part));
    }

    fn exit(&mut self, exit: &'a Exit) {
        match exit {
            Exit::Return(atoms) => self.code.push(Instruction::Return(self.values(atoms))),
            Exit::Force(atom) => self.code.return_forced(self.value(*atom)),
            Exit::Call(function, arguments) => {
                self.code.push(Instruction::TailCall(callee(*function, arguments), self.arguments(arguments)))
            }
            Exit::Apply(closures, arguments) => self.apply(None, closures, arguments),
            Exit::Case(scrutinee, branches) => self.case(self.value(*scrutinee), branches),
            Exit::Jump(label, arguments) => self.jump(*label, arguments),
            Exit::Raise(atom) => self.code.raise(self.value(*atom)),
            Exit::Unreachable => self.code.push(Instruction::Unreachable),
        }
    }

    /// Assigns the parameters as if all at once.
    pub fn jump(&mut self, join: Var, arguments: &[Atom]) {
        self.scope
            .joins
            .entry(join)
            .and_modify(|target| target.allocated = target.allocated.max(self.allocated));
        let target = &self.scope.joins[&join];
        let label = target.label;
        let pairs = target
            .parameters
            .iter()
            .zip(arguments)
            .filter_map(|(&local, &atom)| Some((local?, self.value(atom))));
        let mut moves: Vec<(Local, Expr)> =
            pairs.filter(|(local, value)| *value != Expr::Local(*local)).collect();
        for at in 0..moves.len() {
            if let Expr::Local(source) = moves[at].1
                && moves[..at].iter().any(|earlier| earlier.0 == source)
            {
                moves[at].1 =
                    self.code.set(self.code.function.locals[source.0 as usize], source.into()).into();
            }
        }
        moves.into_iter().for_each(|(local, value)| self.code.push(Instruction::Set(local, value)));
        self.code.push(Instruction::Goto(label));
    }

    pub fn read(&mut self, con: Con, fields: &[Var], value: Expr) {
        let layout = Layout::of(fields.iter().map(|field| Type::of(field.rep)));
        let load = |at: usize| value.clone().load(Type::of(fields[at].rep), from_value(layout.slot(at)));
        if con.storage == Storage::Object {
            return fields.iter().enumerate().for_each(|(at, &field)| self.define(field, load(at)));
        }
        self.define(fields[0], value.clone().unary(Unary::Untag));
        if let (Storage::Small, Some(&Expr::Local(number))) = (con.storage, self.scope.values.get(&fields[0]))
        {
            let large = object::is_immediate(value.clone()).negated();
            self.code.when(large, Odds::Rare, |code| code.push(Instruction::Set(number, load(0))));
        }
    }
}
