//! The worker/wrapper transformation, for functions and join points. A strict parameter is passed
//! evaluated, a product as its fields, and an unused or constant one not at all. A result that is
//! always a new product is returned as its fields.
//!
//! `f n = n + 1` becomes `f n = case n of I# x -> I# (f$w x)` and `f$w x = x +# 1`.
//!
//! One round goes one level deep. The pipeline repeats it for nested products.

mod patterns;
mod plan;
mod survey;

pub(crate) use patterns::specialize;

use crate::world::World;
use gic_base::{Name, Set, Table};
use gic_erased::{Atom, Block, Definition, Fence, Lambda, Rep, Rhs, Step, Supply, Tail, Var, atoms};
use plan::{Passed, Plan, Returned};
use survey::Survey;

/// Transforms the local functions and join points of a definition. Tells whether there were any.
pub(crate) fn locals(world: &mut World, definition: &mut Definition, strict: &Set<Var>) -> bool {
    let survey = Survey::new(world, definition);
    let plans = plan::locals(&survey, &definition.rhs, strict);
    if plans.is_empty() {
        return false;
    }
    let supply = &mut definition.supply;
    let plans = plans.into_iter().map(|(var, plan)| (var, (supply.copy(var), plan, None))).collect();
    let mut pass = Pass { supply, plans, aliases: Table::default() };
    definition.rhs.blocks_mut(&mut |body| pass.block(body));
    pass.finish(&mut definition.rhs);
    true
}

/// Splits the chosen functions of a group. Each is left as a wrapper, and its worker is returned.
pub(crate) fn globals(
    world: &mut World,
    group: &mut [Definition],
    strict: &[Option<Set<Var>>],
) -> Vec<Option<Definition>> {
    let surveys: Vec<Survey> = group.iter().map(|definition| Survey::new(world, definition)).collect();
    let plans = plan::globals(group, &surveys, strict);
    let split = |(definition, plan): (&mut Definition, Option<Plan>)| {
        let (Rhs::Lambda(lambda), Some(plan)) = (&mut definition.rhs, plan) else { return None };
        let name: Name = world.derived_name(definition.name, "$w");
        let mut pass =
            Pass { supply: &mut definition.supply, plans: Table::default(), aliases: Table::default() };
        let wrapper = pass.wrapper(lambda, Atom::Global(name), &plan);
        let mut worker = std::mem::replace(lambda, wrapper);
        pass.worker(&mut worker, &plan);
        let mut worker = Rhs::Lambda(worker);
        pass.finish(&mut worker);
        Some(Definition { inline: definition.inline, ..definition.derived(name, worker, definition.supply) })
    };
    group.iter_mut().zip(plans).map(split).collect()
}

struct Pass<'a> {
    supply: &'a mut Supply,
    /// The worker and the plan of each local function and join point, and a function's wrapper.
    plans: Table<Var, (Var, Plan, Option<Lambda>)>,
    aliases: Table<Var, Atom>,
}

impl Pass<'_> {
    fn finish(&self, rhs: &mut Rhs) {
        rhs.substitute(&|var| self.aliases.get(&var).copied());
    }

    fn evaluate(&mut self, atom: Atom, steps: &mut Vec<Step>) -> Atom {
        let value = self.supply.fresh(Rep::Value);
        steps.push(Step::Eval(value, atom));
        Atom::Var(value)
    }

    fn unpack(&mut self, con: gic_erased::Con, atom: Atom, steps: &mut Vec<Step>) -> Vec<Atom> {
        let (value, fields) = (self.evaluate(atom, steps), self.supply.several(&con.fields));
        let parts = atoms(&fields);
        steps.push(Step::Unpack(con, fields, value));
        parts
    }

    fn pack(
        &mut self,
        con: gic_erased::Con,
        like: Option<Var>,
        into: &mut Vec<Var>,
        steps: &mut Vec<Step>,
    ) -> Atom {
        let name = like.and_then(|var| var.name);
        let fields: Vec<Var> = con.fields.iter().map(|&rep| Var { name, ..self.supply.fresh(rep) }).collect();
        let whole = Var { name, ..self.supply.fresh(Rep::Value) };
        steps.push(Step::Let(whole, Rhs::Con(con, atoms(&fields))));
        into.extend(fields);
        Atom::Var(whole)
    }

    fn arguments(&mut self, plan: &Plan, arguments: &[Atom], steps: &mut Vec<Step>) -> Vec<Atom> {
        let mut passed = Vec::new();
        for (how, &argument) in plan.parameters.iter().zip(arguments) {
            match *how {
                Passed::AsItIs => passed.push(argument),
                Passed::Constant(_) => {}
                Passed::Evaluated => passed.push(self.evaluate(argument, steps)),
                Passed::Unpacked(con) => passed.extend(self.unpack(con, argument, steps)),
            }
        }
        passed
    }

    /// Calls a worker in place of its function. The block's tail gives the function's results.
    fn call(&mut self, worker: Atom, plan: &Plan, arguments: &[Atom]) -> Block {
        let mut steps = Vec::new();
        let mut arguments = self.arguments(plan, arguments, &mut steps);
        arguments.extend(arguments.is_empty().then_some(Atom::Void));
        if !plan.unpacks_results() {
            return Block { steps, tail: Tail::Call(worker, arguments) };
        }
        steps.extend(plan.refined.then_some(Step::Fence(Fence::Returned)));
        let (mut vars, mut after) = (Vec::new(), Vec::new());
        let result = |how: &Returned| match *how {
            Returned::Unpacked(con) => self.pack(con, None, &mut vars, &mut after),
            Returned::As(rep) => {
                vars.push(self.supply.fresh(rep));
                Atom::Var(vars[vars.len() - 1])
            }
        };
        let tail = Tail::Return(plan.results.iter().map(result).collect());
        steps.push(Step::Call(vars, worker, arguments));
        steps.append(&mut after);
        Block { steps, tail }
    }

    fn wrapper(&mut self, original: &Lambda, worker: Atom, plan: &Plan) -> Lambda {
        let parameters: Vec<Var> = original.parameters.iter().map(|&var| self.supply.copy(var)).collect();
        let body = self.call(worker, plan, &crate::loops::forwarded(&parameters));
        Lambda { parameters, results: original.results.clone(), body }
    }

    fn receive(&mut self, plan: &Plan, parameters: &mut Vec<Var>, body: &mut Block) {
        let mut prologue = Vec::new();
        for (how, old) in plan.parameters.iter().zip(std::mem::take(parameters)) {
            let alias = match *how {
                Passed::AsItIs => {
                    parameters.push(old);
                    continue;
                }
                Passed::Constant(atom) => atom,
                Passed::Evaluated => {
                    parameters.push(Var { rep: Rep::Value, ..self.supply.copy(old) });
                    Atom::Var(parameters[parameters.len() - 1])
                }
                Passed::Unpacked(con) => self.pack(con, Some(old), parameters, &mut prologue),
            };
            self.aliases.insert(old, alias);
        }
        body.steps.splice(0..0, prologue);
    }

    fn worker(&mut self, lambda: &mut Lambda, plan: &Plan) {
        self.receive(plan, &mut lambda.parameters, &mut lambda.body);
        lambda.parameters.extend(lambda.parameters.is_empty().then(|| self.supply.fresh(Rep::Void)));
        let old = std::mem::replace(&mut lambda.results, plan.result_reps());
        if !plan.unpacks_results() {
            return;
        }
        lambda.body.exits_mut(&mut |exit| {
            let results = match std::mem::take(&mut exit.tail) {
                Tail::Return(results) => results,
                Tail::Eval(atom) => vec![atom],
                Tail::Call(function, arguments) => {
                    let reps = old
                        .iter()
                        .zip(&plan.results)
                        .map(|(&rep, how)| if let Returned::As(known) = *how { known } else { rep });
                    let vars = self.supply.several(&reps.collect::<Vec<_>>());
                    let results = atoms(&vars);
                    exit.steps.push(Step::Call(vars, function, arguments));
                    results
                }
                tail => return exit.tail = tail,
            };
            let result = |(how, atom): (&Returned, Atom)| match *how {
                Returned::As(_) => vec![atom],
                Returned::Unpacked(con) => self.unpack(con, atom, &mut exit.steps),
            };
            exit.tail = Tail::Return(plan.results.iter().zip(results).flat_map(result).collect());
        });
    }

    /// Replaces a function with its worker, and gives its wrapper, for the uses that are not calls.
    fn split(&mut self, var: &mut Var, rhs: &mut Rhs) -> Option<(Var, Rhs)> {
        let (Rhs::Lambda(lambda), (worker, plan, _)) = (rhs, self.plans.get(var)?.clone()) else {
            return None;
        };
        let wrapper = self.wrapper(lambda, Atom::Var(worker), &plan);
        self.worker(lambda, &plan);
        self.plans.insert(*var, (worker, plan, Some(wrapper.clone())));
        Some((std::mem::replace(var, worker), Rhs::Lambda(wrapper)))
    }

    /// Makes a call of a function that has a worker into one of its own copy of the wrapper.
    fn redirect(&mut self, function: &mut Atom, arguments: &[Atom], steps: &mut Vec<Step>) {
        let Some((_, plan, wrapper)) = function.var().and_then(|var| self.plans.get(&var)) else { return };
        if let Some(wrapper) = wrapper.as_ref().filter(|_| plan.parameters.len() <= arguments.len()) {
            let var = self.supply.fresh(Rep::Value);
            steps.push(Step::Let(var, Rhs::Lambda(wrapper.copy(self.supply))));
            *function = Atom::Var(var);
        }
    }

    fn block(&mut self, block: &mut Block) {
        for mut step in std::mem::take(&mut block.steps) {
            let mut wrapper = None;
            match &mut step {
                Step::Let(var, rhs) => wrapper = self.split(var, rhs).map(|(var, rhs)| Step::Let(var, rhs)),
                Step::Rec(group) => {
                    let wrappers: Vec<_> =
                        group.iter_mut().filter_map(|(var, rhs)| self.split(var, rhs)).collect();
                    group.extend(wrappers);
                }
                Step::Join(join) => {
                    if let Some((_, plan, _)) = self.plans.get(&join.label).cloned() {
                        self.receive(&plan, &mut join.parameters, &mut join.body);
                    }
                }
                Step::Call(_, function, arguments) => self.redirect(function, arguments, &mut block.steps),
                _ => {}
            }
            step.blocks_mut(&mut |inner| self.block(inner));
            block.steps.push(step);
            block.steps.extend(wrapper);
        }
        match &mut block.tail {
            Tail::Call(function, arguments) => self.redirect(function, arguments, &mut block.steps),
            Tail::Jump(label, arguments) => {
                if let Some((_, plan, _)) = self.plans.get(label).cloned() {
                    *arguments = self.arguments(&plan, arguments, &mut block.steps);
                }
            }
            tail => tail.blocks_mut(&mut |inner| self.block(inner)),
        }
    }
}
