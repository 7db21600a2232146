//! The generalized intensional transformation (thesis, figure 2.7). It takes a first-order module
//! and gives NVIL: each call gets a label, and its arguments move to the definitions of the formals.
//!
//! `result = f 4 6 + f 5 9` becomes `result = call0(f) + call1(f)`, with
//! `f.x = actuals(4, 5)` and `f.y = actuals(6, 9)`.

use super::{Actual, Call, Callee, Definition, Expr, Formal, Meaning, Outcome, Program, Slot, Step};
use gic_base::{Map, ModuleId, Name, Table};
use gic_erased::{self as erased, Atom, Block, Fence, Pattern, Rep, Rhs, Shape, Tail, Var, applied_count};

/// `imported` describes the definitions of other modules.
pub fn transform(
    module: ModuleId,
    definitions: Vec<erased::Definition>,
    imported: &dyn Fn(Name) -> Option<Shape>,
) -> Program {
    let own: Table<Name, Shape> = definitions.iter().map(|it| (it.name, it.shape())).collect();
    let shape = |name: Name| own.get(&name).cloned().or_else(|| imported(name));
    let mut pass =
        Pass { shape: &shape, actuals: Map::default(), labels: Table::default(), uses: Vec::new() };
    let definition = |erased::Definition { name, rhs, supply, cut_from, .. }| {
        pass.uses = vec![0; supply.0 as usize];
        rhs.walk_atoms(&mut |atom| atom.var().into_iter().for_each(|var| pass.uses[var.id as usize] += 1));
        let meaning = match rhs {
            Rhs::Lambda(lambda) => Meaning::Function {
                formals: lambda.parameters,
                results: lambda.results,
                body: pass.expr(lambda.body),
            },
            other => Meaning::Constant(pass.slot(other, &mut Vec::new())),
        };
        Definition { name, meaning, cut_from }
    };
    let definitions = definitions.into_iter().map(definition).collect();
    Program { module, definitions, actuals: pass.actuals }
}

struct Pass<'a> {
    shape: &'a dyn Fn(Name) -> Option<Shape>,
    actuals: Map<Callee, Vec<Formal>>,
    /// How many calls of each callee there are so far.
    labels: Table<Callee, usize>,
    /// How often each variable of the definition is used.
    uses: Vec<u32>,
}

impl Pass<'_> {
    fn formals(&self, callee: Callee) -> Vec<Rep> {
        let parameters = |name| match ((self.shape)(name), applied_count(name)) {
            (Some(Shape::Function(signature)), _) => signature.parameters,
            (_, count) => vec![Rep::Lazy; count.map_or(0, |count| count + 1)],
        };
        match callee {
            Callee::Function(name) => parameters(name),
            Callee::Constructor(con) => con.fields.clone(),
            Callee::Closure(name, captured) => parameters(name).into_iter().take(captured).collect(),
        }
    }

    /// Labels a call. A suspension that was made just before it, and only for it, is the actual itself.
    fn call(&mut self, callee: Callee, arguments: Vec<Atom>, steps: &mut Vec<Step>) -> Call {
        let mut actuals: Vec<Actual> = arguments.iter().copied().map(Actual::Atom).collect();
        while let Some(Step::Slots(slots)) = steps.last_mut()
            && let [(var, Slot::Suspended(_))] = slots[..]
            && self.uses[var.id as usize] == 1
            && let Some(at) = arguments.iter().position(|&atom| atom == Atom::Var(var))
            && let Some((_, Slot::Suspended(expr))) = slots.pop()
        {
            actuals[at] = Actual::Suspended(expr);
            steps.pop();
        }
        if !self.actuals.contains_key(&callee) {
            let formals = self.formals(callee).into_iter().map(|rep| Formal { rep, actuals: Vec::new() });
            self.actuals.insert(callee, formals.collect());
        }
        self.actuals[&callee]
            .iter_mut()
            .zip(actuals)
            .for_each(|(formal, actual)| formal.actuals.push(actual));
        let count = self.labels.entry(callee).or_default();
        *count += 1;
        Call { callee, label: *count - 1 }
    }

    fn function_call(&mut self, function: Atom, arguments: Vec<Atom>, steps: &mut Vec<Step>) -> Call {
        let Atom::Global(name) = function else { unreachable!("the program is first-order") };
        self.call(Callee::Function(name), arguments, steps)
    }

    fn slot(&mut self, rhs: Rhs, steps: &mut Vec<Step>) -> Slot {
        match rhs {
            Rhs::Thunk(body) => Slot::Suspended(self.expr(body)),
            Rhs::Con(con, fields) => Slot::Built(self.call(Callee::Constructor(con), fields, steps)),
            Rhs::Closure(name, captured) => {
                Slot::Built(self.call(Callee::Closure(name, captured.len()), captured, steps))
            }
            Rhs::Lambda(_) => unreachable!("local functions are lifted"),
        }
    }

    fn expr(&mut self, block: Block) -> Expr {
        let (mut steps, mut fenced) = (Vec::new(), false);
        for step in block.steps {
            let step = match step {
                erased::Step::Let(var, rhs) => Step::Slots(vec![(var, self.slot(rhs, &mut steps))]),
                erased::Step::Rec(group) => Step::Slots(
                    group.into_iter().map(|(var, rhs)| (var, self.slot(rhs, &mut Vec::new()))).collect(),
                ),
                erased::Step::Eval(var, atom) => Step::Demand(var, atom),
                erased::Step::Call(vars, function, arguments) => {
                    Step::Call(vars, self.function_call(function, arguments, &mut steps))
                }
                erased::Step::Primitive(var, primitive, operands) => {
                    Step::Primitive(var, primitive, operands)
                }
                erased::Step::Unpack(con, fields, value) => Step::Select(con, fields, value),
                erased::Step::Join(join) => {
                    let erased::Join { label, recursive, parameters, body } = *join;
                    Step::Join { label, recursive, parameters, body: self.expr(body) }
                }
                erased::Step::Fence(fence) => {
                    fenced |= fence != Fence::Order;
                    continue;
                }
            };
            steps.push(step);
        }
        let result = match block.tail {
            Tail::Return(atoms) => Outcome::Return(atoms),
            Tail::Eval(atom) => Outcome::Demand(atom),
            Tail::Call(function, arguments) => {
                Outcome::Call(self.function_call(function, arguments, &mut steps))
            }
            Tail::Case(case) => {
                let branch = |it: erased::Branch| {
                    (it.pattern, self.branch(it.pattern, it.fields, case.scrutinee, it.body))
                };
                Outcome::Case(case.scrutinee, case.branches.into_iter().map(branch).collect())
            }
            Tail::Jump(label, arguments) => Outcome::Jump(label, arguments),
            Tail::Raise(atom) => Outcome::Raise(atom),
            Tail::Unreachable => Outcome::Unreachable,
        };
        Expr { steps, result, fenced }
    }

    fn branch(&mut self, pattern: Pattern, fields: Vec<Var>, value: Atom, body: Block) -> Expr {
        let mut expr = self.expr(body);
        if let Pattern::Con(con) = pattern
            && !fields.is_empty()
        {
            expr.steps.insert(0, Step::Select(con, fields, value));
        }
        expr
    }
}
