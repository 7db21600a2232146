//! Johnsson's lambda lifting. It takes erased Core, and gives it back without local functions: each
//! becomes a top-level one, whose first parameters are the variables that it needs. Values stay
//! where they are, so `let` keeps its sharing.
//!
//! `f x = let g y = x + y in (g 1, g)` becomes `f/g x y = x + y` and `f x = (f/g x 1, f/g x)`.

use gic_base::{Name, Set, Symbol, Table};
use gic_erased::{Atom, Block, Con, Definition, Lambda, Rep, Rhs, Step, Supply, Tail, Var, atoms};

/// A function that suspensions call, and that needs more variables than this, takes them in one
/// record. Otherwise each of those suspensions would hold them all.
const MOST_SPREAD: usize = 3;

pub fn lift(definitions: Vec<Definition>) -> Vec<Definition> {
    let mut lifted = Vec::new();
    for mut definition in definitions {
        let mut lifter = Lifter {
            parent: definition.name,
            supply: definition.supply,
            functions: Table::default(),
            names: Table::default(),
            lifted: Vec::new(),
        };
        definition.rhs.blocks_mut(&mut |block| lifter.block(block));
        definition.supply = lifter.supply;
        lifter.lifted.iter_mut().for_each(|function| function.cut_from = definition.cut_from);
        lifted.push(definition);
        lifted.append(&mut lifter.lifted);
    }
    lifted
}

#[derive(Clone)]
struct Function {
    name: Name,
    arity: usize,
    needs: Vec<Var>,
}

struct Lifter {
    parent: Name,
    supply: Supply,
    functions: Table<Var, Function>,
    /// How many functions have each of the user's names.
    names: Table<Symbol, usize>,
    lifted: Vec<Definition>,
}

impl Lifter {
    fn name(&mut self, var: Var) -> Name {
        let stem = var.name.unwrap_or_else(|| "lambda".into());
        let count = self.names.entry(stem).or_default();
        *count += 1;
        let suffix = if *count == 1 { String::new() } else { format!("/{count}") };
        Name::new(self.parent.module, format!("{}/{stem}{suffix}", self.parent.text))
    }

    fn block(&mut self, block: &mut Block) {
        let mut functions = false;
        for mut step in std::mem::take(&mut block.steps) {
            if let Step::Call(_, function, arguments) = &mut step {
                self.call(function, arguments);
            }
            match step {
                Step::Let(var, Rhs::Lambda(lambda)) => self.function(var, lambda, &mut block.steps),
                Step::Rec(group) => self.group(group, &mut block.steps),
                _ => {
                    step.atoms_mut(&mut |atom| self.atom(atom));
                    step.blocks_mut(&mut |inner| self.block(inner));
                    block.steps.push(step);
                    continue;
                }
            }
            functions = true;
        }
        if let Tail::Call(function, arguments) = &mut block.tail {
            self.call(function, arguments);
        }
        block.tail.atoms_mut(&mut |atom| self.atom(atom));
        block.tail.blocks_mut(&mut |inner| self.block(inner));
        if functions {
            drop_unused_closures(block);
        }
    }

    fn callee(&self, function: Atom, arguments: &[Atom]) -> Option<&Function> {
        self.functions.get(&function.var()?).filter(|known| arguments.len() >= known.arity)
    }

    fn call(&self, function: &mut Atom, arguments: &mut Vec<Atom>) {
        if let Some(known) = self.callee(*function, arguments) {
            *function = Atom::Global(known.name);
            arguments.splice(0..0, atoms(&known.needs));
        }
    }

    /// A function that needs nothing is its own closure.
    fn atom(&self, atom: &mut Atom) {
        if let Some(known) = atom.var().and_then(|var| self.functions.get(&var))
            && known.needs.is_empty()
        {
            *atom = Atom::Global(known.name);
        }
    }

    fn define(&mut self, function: &Function, mut lambda: Lambda) {
        lambda.parameters.splice(0..0, function.needs.iter().copied());
        let mut supply = Supply::default();
        let lambda = lambda.copy(&mut supply);
        self.lifted.push(Definition::new(function.name, Rhs::Lambda(lambda), supply));
    }

    fn function(&mut self, var: Var, mut lambda: Lambda, steps: &mut Vec<Step>) {
        let (name, arity) = (self.name(var), lambda.parameters.len());
        self.block(&mut lambda.body);
        let rhs = Rhs::Lambda(lambda);
        let function = Function { name, arity, needs: rhs.free_variables().into_iter().collect() };
        if let Rhs::Lambda(lambda) = rhs {
            self.define(&function, lambda);
        }
        steps.push(Step::Let(var, Rhs::Closure(name, atoms(&function.needs))));
        self.functions.insert(var, function);
    }

    /// What the functions of a group need, and whether a suspension or a lambda calls one of them.
    fn needs(&self, group: &[(Var, Rhs)]) -> (Vec<Var>, bool) {
        let mut arities = Table::default();
        let mut bound = Set::default();
        let mut blocks = Vec::new();
        for (var, rhs) in group {
            if let Rhs::Lambda(lambda) = rhs {
                arities.insert(*var, lambda.parameters.len());
                rhs.walk_binders(&mut |var| _ = bound.insert(*var));
                blocks.push((&lambda.body, false));
            }
        }
        let (mut needs, mut delayed_call) = (Set::default(), false);
        while let Some((block, delayed)) = blocks.pop() {
            let mut used = Vec::new();
            let mut call = |function: Atom, arguments: &[Atom], used: &mut Vec<Atom>| {
                let member = function.var().and_then(|var| arities.get(&var));
                match self.callee(function, arguments) {
                    Some(known) => used.extend(atoms(&known.needs)),
                    None if member.is_some_and(|&arity| arguments.len() >= arity) => delayed_call |= delayed,
                    None => used.push(function),
                }
                used.extend(arguments);
            };
            for step in &block.steps {
                match step {
                    Step::Call(_, function, arguments) => call(*function, arguments, &mut used),
                    _ => step.atoms(&mut |atom| used.push(*atom)),
                }
                step.blocks(&mut |inner| blocks.push((inner, delayed || !matches!(step, Step::Join(_)))));
            }
            match &block.tail {
                Tail::Call(function, arguments) => call(*function, arguments, &mut used),
                tail => tail.atoms(&mut |atom| used.push(*atom)),
            }
            block.tail.blocks(&mut |inner| blocks.push((inner, delayed)));
            used.iter_mut().for_each(|atom| self.atom(atom));
            needs.extend(used.into_iter().filter_map(Atom::var).filter(|var| !bound.contains(var)));
        }
        if needs.iter().all(|var| arities.contains_key(var)) {
            needs.clear();
        }
        (needs.into_iter().collect(), delayed_call)
    }

    fn group(&mut self, group: Vec<(Var, Rhs)>, steps: &mut Vec<Step>) {
        let (mut needs, delayed_call) = self.needs(&group);
        let mut values = Vec::new();
        let mut unpack = None;
        if delayed_call && needs.len() > MOST_SPREAD {
            let record = Var { name: Some("environment".into()), ..self.supply.fresh(Rep::Value) };
            let con = Con::product(
                Name::new(self.parent.module, "Environment"),
                needs.iter().map(|var| var.rep).collect(),
            );
            values.push((record, Rhs::Con(con, atoms(&needs))));
            unpack = Some(Step::Unpack(con, std::mem::replace(&mut needs, vec![record]), Atom::Var(record)));
        }
        for (var, rhs) in &group {
            if let Rhs::Lambda(lambda) = rhs {
                let function =
                    Function { name: self.name(*var), arity: lambda.parameters.len(), needs: needs.clone() };
                self.functions.insert(*var, function);
            }
        }
        for (var, mut rhs) in group {
            rhs.atoms_mut(&mut |atom| self.atom(atom));
            rhs.blocks_mut(&mut |block| self.block(block));
            if let Rhs::Lambda(mut lambda) = rhs {
                let function = self.functions[&var].clone();
                lambda.body.steps.splice(0..0, unpack.clone());
                self.define(&function, lambda);
                rhs = Rhs::Closure(function.name, atoms(&needs));
            }
            values.push((var, rhs));
        }
        steps.push(Step::Rec(values));
    }
}

/// Removes the closures of functions that are only ever called.
fn drop_unused_closures(block: &mut Block) {
    let mut used = Table::default();
    block.walk_atoms(&mut |atom| used.extend(atom.var().map(|var| (var, ()))));
    let wanted = |var: &Var, rhs: &Rhs| !matches!(rhs, Rhs::Closure(..)) || used.contains_key(var);
    block.steps.retain_mut(|step| match step {
        Step::Let(var, rhs) => wanted(var, rhs),
        Step::Rec(group) => {
            group.retain(|(var, rhs)| wanted(var, rhs));
            !group.is_empty()
        }
        _ => true,
    });
}
