//! Takes NVIL, and gives instructions. Each call is given the actuals for its label, so that a
//! demand for a formal need not search for them.
//!
//! `call0(g)` with `g.z = actuals(x + 1)` becomes a `Store` of an entry for `x + 1`, which keeps
//! `x`, and then a `Call` of `g` with that entry.

use crate::code::{Allocation, Body, Code, Instruction, Operand, Position, Target};
use gic_base::{ModuleId, Name, Set, Table};
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Con, Mark, Pattern, Printer, Rep, Var, applied_count};
use gic_intensional::nvil::{Actual, Call, Callee, Definition, Expr, Meaning, Outcome, Program, Slot, Step};
use gic_primitives::{Kind, NOTHING, Word};

/// Also gives the operand for `entry`.
pub(crate) fn translate(program: &Program, entry: Name, traced: &[ModuleId]) -> (Code, Operand) {
    let mut translator = Translator {
        program,
        code: Code::default(),
        functions: Table::default(),
        constants: Table::default(),
        constructors: Set::default(),
        scopes: Vec::new(),
        traced: None,
    };
    for Definition { name, meaning, .. } in &program.definitions {
        if let Meaning::Function { .. } = meaning {
            translator.functions.insert(*name, translator.code.bodies.len() as u32);
            translator.code.bodies.push(Body::default());
        } else {
            let constant = translator.add(Allocation::Literal(NOTHING));
            translator.constants.insert(Atom::Global(*name), constant);
        }
    }
    let printer = Printer::new(program.module);
    for definition in &program.definitions {
        let name = if traced.is_empty() { String::new() } else { printer.global(definition.name) };
        let shown = definition.name != entry && traced.contains(&definition.name.module);
        translator.traced = shown.then(|| name.clone());
        translator.code.definitions.push((translator.code.instructions.len() as u32, definition.name));
        translator.definition(definition, name);
    }
    let entry = translator.operand(Atom::Global(entry));
    (Code { constructors: translator.constructors.into_iter().collect(), ..translator.code }, entry)
}

struct Translator<'a> {
    program: &'a Program,
    code: Code,
    functions: Table<Name, u32>,
    constants: Table<Atom, Operand>,
    constructors: Set<Con>,
    /// The bodies that are being translated, innermost last.
    scopes: Vec<Scope>,
    /// The name of the definition at hand, if it is traced.
    traced: Option<String>,
}

#[derive(Default)]
struct Scope {
    /// Jumps name their join point's variable until the body is finished.
    instructions: Vec<Instruction>,
    variables: Table<Var, Operand>,
    kept: Vec<Var>,
    /// The results of comparisons.
    truths: Set<Var>,
    next: Position,
    size: Position,
    /// For the next `Store`.
    allocations: Vec<Allocation>,
    /// Where each join point's parameters are, and where its instructions start.
    parameters: Table<u32, Position>,
    starts: Table<u32, u32>,
}

impl Translator<'_> {
    fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("only bodies have variables")
    }

    fn emit(&mut self, instruction: Instruction) {
        self.scope().instructions.push(instruction);
    }

    fn reserve(&mut self) -> Position {
        let scope = self.scope();
        scope.next += 1;
        scope.size = scope.size.max(scope.next);
        scope.next - 1
    }

    /// Gives the position of the first.
    fn bind(&mut self, vars: &[Var]) -> Position {
        let first = self.scope().next;
        for &var in vars {
            let position = self.reserve();
            self.scope().variables.insert(var, Operand::Variable(position));
        }
        first
    }

    /// Adds to the next `Store` or, outside any body, to the constants.
    fn add(&mut self, allocation: Allocation) -> Operand {
        let Some(scope) = self.scopes.last_mut() else { return self.constant(allocation) };
        scope.allocations.push(allocation);
        Operand::Variable(self.reserve())
    }

    fn constant(&mut self, allocation: Allocation) -> Operand {
        self.code.constants.push(allocation);
        Operand::Constant(self.code.constants.len() as u32 - 1)
    }

    /// Replaces what `add` was given.
    fn replace(&mut self, added: Operand, allocation: Allocation) {
        match added {
            Operand::Constant(index) => self.code.constants[index as usize] = allocation,
            Operand::Variable(position) => {
                let scope = self.scope();
                let index = scope.allocations.len() - (scope.next - position) as usize;
                scope.allocations[index] = allocation;
            }
            Operand::Literal(_) => unreachable!("`add` gives no literal"),
        }
    }

    fn store(&mut self) {
        let scope = self.scope();
        if !scope.allocations.is_empty() {
            let first = scope.next - scope.allocations.len() as Position;
            scope.instructions.push(Instruction::Store(first, std::mem::take(&mut scope.allocations).into()));
        }
    }

    fn constructor(&mut self, con: Con) -> u32 {
        self.constructors.insert_full(con).0 as u32
    }

    fn operand(&mut self, atom: Atom) -> Operand {
        let allocation = match atom {
            Atom::Var(var) => {
                let Scope { variables, kept, .. } = self.scope();
                return *variables.entry(var).or_insert_with(|| {
                    kept.push(var);
                    Operand::Variable(-(kept.len() as Position))
                });
            }
            Atom::Int(value) => return Operand::Literal(Word::Number(value)),
            Atom::Float(bits) => return Operand::Literal(Word::Number(bits.into())),
            Atom::Double(bits) => return Operand::Literal(Word::Number(bits as i64)),
            Atom::Void => return Operand::Literal(NOTHING),
            Atom::Con(con) => {
                return Operand::Literal(Word::Nullary { tag: con.tag, constructor: self.constructor(con) });
            }
            Atom::Boxed(con, bits) => {
                return Operand::Literal(Word::Boxed { constructor: self.constructor(con), bits });
            }
            _ if self.constants.contains_key(&atom) => return self.constants[&atom],
            Atom::Bytes(text) => Allocation::Bytes(text.chars().map(|byte| byte as u8).collect()),
            Atom::Global(name) | Atom::Closure(name) => {
                Allocation::Record(Kind::Closure, self.function(name), Box::default())
            }
        };
        let constant = self.constant(allocation);
        self.constants.insert(atom, constant);
        constant
    }

    fn operands(&mut self, atoms: &[Atom]) -> Box<[Operand]> {
        atoms.iter().map(|&atom| self.operand(atom)).collect()
    }

    fn function(&self, name: Name) -> u32 {
        *self.functions.get(&name).unwrap_or_else(|| panic!("{name} is not defined"))
    }

    fn definition(&mut self, definition: &Definition, name: String) {
        match &definition.meaning {
            Meaning::Function { formals, results, body } => {
                let traced = self.traced.is_some().then(|| results.first().copied().unwrap_or(Rep::Void));
                let index = self.function(definition.name) as usize;
                self.code.bodies[index] = Body { name, traced, ..self.body(formals, body).0 };
            }
            Meaning::Constant(slot) => {
                let mut allocation = self.slot(slot);
                if self.traced.is_some() && matches!(slot, Slot::Suspended(_)) {
                    let entry = self.add(allocation);
                    allocation = self.trace(name, entry);
                }
                self.replace(self.constants[&Atom::Global(definition.name)], allocation);
            }
        }
    }

    /// The name under which a variable is traced, if it is.
    fn traced_name(&self, var: Var) -> Option<String> {
        let shown = var.rep == Rep::Lazy && var.mark != Mark::Dictionary;
        Some(format!("{}.{}", self.traced.as_ref()?, var.name.filter(|_| shown)?))
    }

    fn trace(&mut self, name: String, entry: Operand) -> Allocation {
        self.code.variables.push(name);
        Allocation::Record(Kind::Traced, self.code.variables.len() as u32 - 1, [entry].into())
    }

    /// Also gives the variables that it reads from around it.
    fn body(&mut self, formals: &[Var], expr: &Expr) -> (Body, Vec<Var>) {
        self.scopes.push(Scope::default());
        self.bind(formals);
        for &formal in formals {
            if let Some(name) = self.traced_name(formal) {
                let actual = self.operand(Atom::Var(formal));
                let allocation = self.trace(name, actual);
                let traced = self.add(allocation);
                self.scope().variables.insert(formal, traced);
            }
        }
        self.store();
        self.expr(expr);
        let Scope { mut instructions, kept, size, starts, .. } = self.scopes.pop().unwrap_or_default();
        let start = self.code.instructions.len() as u32;
        for instruction in &mut instructions {
            match instruction {
                Instruction::Jump { to, .. } => *to = start + starts[to],
                Instruction::Case { branches, default, .. } => branches
                    .iter_mut()
                    .map(|branch| &mut branch.1)
                    .chain([default])
                    .for_each(|at| *at += start),
                _ => {}
            }
        }
        self.code.instructions.append(&mut instructions);
        (Body { start, formals: formals.len() as u32, size: size as u32, ..Body::default() }, kept)
    }

    fn suspend(&mut self, expr: &Expr) -> Allocation {
        let (body, kept) = self.body(&[], expr);
        self.code.bodies.push(body);
        let mut fields: Vec<Operand> = kept.iter().rev().map(|&var| self.operand(Atom::Var(var))).collect();
        fields.extend(kept.is_empty().then_some(Operand::Literal(NOTHING)));
        Allocation::Record(Kind::Suspended, self.code.bodies.len() as u32 - 1, fields.into())
    }

    /// The entries of the context that a call makes. A formal whose actual is a variable shares its entry.
    fn actuals(&mut self, call: Call) -> Box<[Operand]> {
        let program = self.program;
        let actual = |(_, actual): (Rep, &Actual)| match actual {
            Actual::Atom(atom) => self.operand(*atom),
            Actual::Suspended(expr) => {
                let allocation = self.suspend(expr);
                self.add(allocation)
            }
        };
        program.actuals_of(call).map(actual).collect()
    }

    fn slot(&mut self, slot: &Slot) -> Allocation {
        let call = match slot {
            Slot::Suspended(expr) => return self.suspend(expr),
            Slot::Built(call) => *call,
        };
        let actuals = self.actuals(call);
        match call.callee {
            Callee::Constructor(con) if con.is_box() => Allocation::Boxed(self.constructor(con), actuals[0]),
            Callee::Constructor(con) if actuals.is_empty() => {
                Allocation::Literal(Word::Nullary { tag: con.tag, constructor: self.constructor(con) })
            }
            Callee::Constructor(con) => Allocation::Record(Kind::Data, self.constructor(con), actuals),
            Callee::Closure(name, _) | Callee::Function(name) => {
                Allocation::Record(Kind::Closure, self.function(name), actuals)
            }
        }
    }

    fn slots(&mut self, slots: &[(Var, Slot)]) {
        let mut places = Vec::new();
        for &(var, _) in slots {
            let mut place = self.add(Allocation::Literal(NOTHING));
            places.push(place);
            if let Some(name) = self.traced_name(var) {
                let allocation = self.trace(name, place);
                place = self.add(allocation);
            }
            self.scope().variables.insert(var, place);
        }
        for (place, (_, slot)) in places.into_iter().zip(slots) {
            let allocation = self.slot(slot);
            self.replace(place, allocation);
        }
        self.store();
    }

    /// `results` is `None` in tail position.
    fn call(&mut self, results: Option<&[Var]>, call: Call) {
        let Callee::Function(name) = call.callee else {
            unreachable!("only functions are called for results")
        };
        let first = self.scope().next;
        let actuals = self.actuals(call);
        self.store();
        self.scope().next = first;
        let target: Target = results.map(|results| self.bind(results));
        self.emit(match applied_count(name) {
            Some(_) => Instruction::Apply(target, actuals),
            None => {
                Instruction::Call { target, body: self.function(name), label: call.label as u32, actuals }
            }
        });
    }

    fn primitive(&mut self, result: Option<Var>, primitive: Primitive, atoms: &[Atom]) {
        let operands = self.operands(atoms);
        let position = self.bind(result.as_slice());
        let truths = &mut self.scope().truths;
        truths.extend(result.filter(|_| primitive.signature().ends_with("-> Bool")));
        let instruction = match (primitive, atoms) {
            (Primitive::Catch, _) => Instruction::Catch(position, operands),
            (Primitive::ConstructorAt, [Atom::Var(var)]) if truths.contains(var) => {
                Instruction::Truth(position, operands[0])
            }
            _ => Instruction::Primitive(position, primitive, operands),
        };
        self.emit(instruction);
    }

    fn expr(&mut self, expr: &Expr) {
        let mut joins = Vec::new();
        for step in &expr.steps {
            match step {
                Step::Slots(slots) => self.slots(slots),
                Step::Demand(var, atom) => {
                    let (operand, position) = (self.operand(*atom), self.bind(&[*var]));
                    self.emit(Instruction::Demand(Some(position), operand));
                }
                Step::Call(results, call) => self.call(Some(results), *call),
                Step::Primitive(result, primitive, atoms) => self.primitive(*result, *primitive, atoms),
                Step::Select(_, fields, _) if fields.is_empty() => {}
                Step::Select(_, fields, value) => {
                    let (value, first) = (self.operand(*value), self.bind(fields));
                    self.emit(Instruction::Select(first, fields.len() as u32, value));
                }
                Step::Join { label, parameters, body, .. } => {
                    let scope = self.scope();
                    scope.parameters.insert(label.id, scope.next);
                    joins.push((label.id, parameters, body));
                }
            }
        }
        self.outcome(&expr.result);
        for (label, parameters, body) in joins {
            let scope = self.scope();
            scope.starts.insert(label, scope.instructions.len() as u32);
            scope.next = scope.parameters[&label];
            self.bind(parameters);
            self.expr(body);
        }
    }

    fn outcome(&mut self, outcome: &Outcome) {
        let instruction = match outcome {
            Outcome::Return(atoms) => Instruction::Return(self.operands(atoms)),
            Outcome::Demand(atom) => Instruction::Demand(None, self.operand(*atom)),
            Outcome::Call(call) => return self.call(None, *call),
            Outcome::Case(scrutinee, branches) => return self.case(*scrutinee, branches),
            Outcome::Jump(label, atoms) => {
                let first = self.scope().parameters[&label.id];
                Instruction::Jump { to: label.id, first, arguments: self.operands(atoms) }
            }
            Outcome::Raise(atom) => Instruction::Raise(self.operand(*atom)),
            Outcome::Unreachable => Instruction::Unreachable,
        };
        self.emit(instruction);
    }

    fn case(&mut self, scrutinee: Atom, branches: &[(Pattern, Expr)]) {
        let scrutinee = self.operand(scrutinee);
        let (at, next) = (self.scope().instructions.len(), self.scope().next);
        // The case itself, and where it goes if no branch fits.
        self.emit(Instruction::Unreachable);
        self.emit(Instruction::Unreachable);
        let (mut starts, mut default) = (Vec::new(), at as u32 + 1);
        for (pattern, body) in branches {
            let start = self.scope().instructions.len() as u32;
            match *pattern {
                Pattern::Con(con) => starts.push((i64::from(con.tag), start)),
                Pattern::Int(value) => starts.push((value, start)),
                Pattern::Default => default = start,
            }
            self.scope().next = next;
            self.expr(body);
        }
        starts.sort_unstable();
        self.scope().instructions[at] = Instruction::Case { scrutinee, branches: starts.into(), default };
    }
}
