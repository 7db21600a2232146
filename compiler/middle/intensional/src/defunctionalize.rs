//! Modular defunctionalization, after Fourtounis and Papaspyrou. It takes one lifted module, and
//! gives a first-order one: a function that is not called with all its arguments becomes a closure
//! constructor, and a call of an unknown function goes to a dispatcher, which the link step writes.
//!
//! `high g x = g x; result = high (add 1) 2` becomes
//! `high g x = apply1 g x; result = high (Closure[add/1] 1) 2`.

use gic_base::{Name, Table};
use gic_erased::{Atom, Block, Definition, Rep, Rhs, Shape, Step, Supply, Tail, Var, apply_name};

/// An unknown function takes more in several calls: the dispatchers would grow with the cube of their number.
const MOST_ARGUMENTS: usize = 10;

/// `imported` describes the definitions of other modules.
pub fn defunctionalize(definitions: &mut [Definition], imported: &dyn Fn(Name) -> Option<Shape>) {
    let arity =
        |shape| if let Some(Shape::Function(signature)) = shape { signature.parameters.len() } else { 0 };
    let mut arities: Table<Name, usize> =
        definitions.iter().map(|it| (it.name, arity(Some(it.shape())))).collect();
    for definition in definitions {
        let arity = &mut |name| *arities.entry(name).or_insert_with(|| arity(imported(name)));
        let mut pass = Pass { arity, supply: &mut definition.supply };
        definition.rhs.atoms_mut(&mut |atom| pass.value(atom));
        definition.rhs.blocks_mut(&mut |body| body.walk_mut(&mut |block| pass.block(block)));
    }
}

struct Pass<'a> {
    /// Zero for what is not a function.
    arity: &'a mut dyn FnMut(Name) -> usize,
    supply: &'a mut Supply,
}

enum Application {
    Call(Atom, Vec<Atom>),
    Partial(Rhs),
}

impl Pass<'_> {
    fn value(&mut self, atom: &mut Atom) {
        if let Atom::Global(name) = *atom
            && (self.arity)(name) > 0
        {
            *atom = Atom::Closure(name);
        }
    }

    fn apply(&mut self, mut function: Atom, mut arguments: Vec<Atom>, steps: &mut Vec<Step>) -> Application {
        if let Atom::Closure(name) = function {
            let arity = (self.arity)(name);
            if arguments.len() < arity {
                return Application::Partial(Rhs::Closure(name, arguments));
            }
            if arguments.len() == arity {
                return Application::Call(Atom::Global(name), arguments);
            }
            let result = self.supply.fresh(Rep::Value);
            steps.push(Step::Call(vec![result], Atom::Global(name), arguments.drain(..arity).collect()));
            function = Atom::Var(result);
        }
        while arguments.len() > MOST_ARGUMENTS {
            let (result, first) = (self.supply.fresh(Rep::Value), arguments.drain(..MOST_ARGUMENTS));
            let dispatcher = Atom::Global(apply_name(MOST_ARGUMENTS));
            steps.push(Step::Call(
                vec![result],
                dispatcher,
                std::iter::once(function).chain(first).collect(),
            ));
            function = Atom::Var(result);
        }
        let dispatcher = Atom::Global(apply_name(arguments.len()));
        arguments.insert(0, function);
        Application::Call(dispatcher, arguments)
    }

    fn block(&mut self, block: &mut Block) {
        for mut step in std::mem::take(&mut block.steps) {
            step.atoms_mut(&mut |atom| self.value(atom));
            let step = match step {
                Step::Call(results, function, arguments) => {
                    match self.apply(function, arguments, &mut block.steps) {
                        Application::Call(function, arguments) => Step::Call(results, function, arguments),
                        Application::Partial(closure) => {
                            Step::Eval(results[0], self.bind(closure, &mut block.steps))
                        }
                    }
                }
                other => other,
            };
            block.steps.push(step);
        }
        block.tail.atoms_mut(&mut |atom| self.value(atom));
        if let Tail::Call(function, arguments) = &mut block.tail {
            block.tail = match self.apply(*function, std::mem::take(arguments), &mut block.steps) {
                Application::Call(function, arguments) => Tail::Call(function, arguments),
                Application::Partial(closure) => Tail::Return(vec![self.bind(closure, &mut block.steps)]),
            };
        }
    }

    fn bind(&mut self, closure: Rhs, steps: &mut Vec<Step>) -> Atom {
        let var: Var = self.supply.fresh(Rep::Value);
        steps.push(Step::Let(var, closure));
        Atom::Var(var)
    }
}
