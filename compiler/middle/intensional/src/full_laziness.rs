//! Full laziness, after Hughes, as a pass of its own in the manner of Peyton Jones and Lester
//! (thesis, chapter 8). It takes erased Core that has not been optimized. Each maximal free
//! expression of a function gets a name, which floats out to just inside the last parameter that
//! it depends on. One that depends on none becomes a top-level constant.
//!
//! `\x y -> x * x + y` becomes `\x -> let free = x * x in \y -> free + y`.

use gic_base::{Name, Set, Table};
use gic_erased::{Atom, Block, Definition, Fence, Lambda, Mark, Rep, Rhs, Step, Supply, Tail, Var};

/// A variable's level counts the parameters around its binder, from this one.
type Level = u32;
const TOP: Level = 0;
/// Inside a top-level definition, but under none of its parameters.
const DEFINITION: Level = 1;

/// Changes the definitions that are `chosen`.
pub fn float_free_expressions(definitions: &mut Vec<Definition>, chosen: &dyn Fn(Name) -> bool) {
    let mut names: Set<Name> = definitions.iter().map(|it| it.name).collect();
    // Floating splits functions, and the partial applications of those then have work to share.
    for _ in 0..2 {
        let own = definitions.iter().filter(|it| chosen(it.name));
        let working = own.map(|it| (it.name, least_arguments(&it.rhs))).collect();
        for mut definition in std::mem::take(definitions) {
            let constants = match chosen(definition.name) && !definition.instance {
                true => float(&mut definition, &working, &mut names),
                false => Vec::new(),
            };
            definitions.push(definition);
            definitions.extend(constants);
        }
    }
}

/// How many arguments it takes to start its work. Applying it to dictionaries alone does not count.
fn least_arguments(rhs: &Rhs) -> usize {
    let Rhs::Lambda(Lambda { parameters, .. }) = rhs else { return 1 };
    parameters.len() + usize::from(parameters.iter().all(|it| it.mark == Mark::Dictionary))
}

/// Gives the new top-level definitions.
fn float(
    definition: &mut Definition,
    working: &Table<Name, usize>,
    names: &mut Set<Name>,
) -> Vec<Definition> {
    let supply = &mut definition.supply;
    let mut pass =
        Pass { supply, working, levels: Table::default(), floating: Vec::new(), fences: Vec::new() };
    pass.rhs(&mut definition.rhs, DEFINITION);
    let bindings: Vec<(Var, Rhs)> = pass.floating.into_iter().flat_map(|(_, step)| members(step)).collect();
    let (parent, mut count) = (definition.name, 0);
    let mut name = |var: &Var| loop {
        count += 1;
        let name =
            Name::new(parent.module, format!("{}.{}{count}", parent.text, var.name.unwrap_or("free".into())));
        if names.insert(name) {
            return name;
        }
    };
    let globals: Table<Var, Name> = bindings.iter().map(|(var, _)| (*var, name(var))).collect();
    let global = |var| globals.get(&var).copied().map(Atom::Global);
    definition.rhs.substitute(&global);
    let define = |(var, mut rhs): (Var, Rhs)| {
        let mut supply = Supply::default();
        rhs.substitute(&global);
        rhs.refresh(&mut supply, &mut Table::default());
        let inline = match var.mark {
            Mark::Inline => gic_core::Inline::Always,
            Mark::NoInline => gic_core::Inline::Never,
            _ => gic_core::Inline::Auto,
        };
        Definition { inline, ..definition.derived(globals[&var], rhs, supply) }
    };
    bindings.into_iter().map(define).collect()
}

fn members(step: Step) -> Vec<(Var, Rhs)> {
    match step {
        Step::Let(var, rhs) => vec![(var, rhs)],
        Step::Rec(group) => group,
        _ => Vec::new(),
    }
}

fn each_rhs(step: &mut Step, mut visit: impl FnMut(&mut Rhs)) {
    match step {
        Step::Let(_, rhs) => visit(rhs),
        Step::Rec(group) => group.iter_mut().for_each(|(_, rhs)| visit(rhs)),
        _ => {}
    }
}

/// Whether a block computes something, and jumps to no join point outside it.
fn can_be_named(block: &Block) -> bool {
    let (mut labels, mut closed) = (Set::default(), true);
    block.walk(&mut |block| {
        labels.extend(
            block
                .steps
                .iter()
                .filter_map(|it| if let Step::Join(join) = it { Some(join.label) } else { None }),
        );
        closed &= !matches!(&block.tail, Tail::Jump(label, _) if !labels.contains(label));
    });
    let allocates =
        block.steps.iter().all(|step| matches!(step, Step::Let(..) | Step::Rec(_) | Step::Fence(_)));
    closed && !(allocates && matches!(block.tail, Tail::Return(_) | Tail::Eval(_) | Tail::Unreachable))
}

struct Pass<'a> {
    supply: &'a mut Supply,
    /// See `least_arguments`.
    working: &'a Table<Name, usize>,
    /// Of the variables that have been met. So a term's own are missing until the pass enters it.
    levels: Table<Var, Level>,
    /// Bindings on their way out, each after those that it uses.
    floating: Vec<(Level, Step)>,
    /// The places around this one where types are refined.
    fences: Vec<(Level, Fence)>,
}

impl Pass<'_> {
    fn level(&self, atom: Atom) -> Level {
        atom.var().and_then(|var| self.levels.get(&var).copied()).unwrap_or(TOP)
    }

    /// Whether going to `target` would take something out of a function.
    fn escapes(target: Level, level: Level) -> bool {
        target.max(DEFINITION) < level
    }

    fn arrived(&mut self, since: usize, level: Level) -> Vec<Step> {
        self.floating.extract_if(since.., |it| it.0 == level).map(|it| it.1).collect()
    }

    fn rhs(&mut self, rhs: &mut Rhs, level: Level) {
        match rhs {
            Rhs::Thunk(body) => self.block(body, level),
            Rhs::Lambda(lambda) => self.lambda(lambda, level),
            Rhs::Con(..) | Rhs::Closure(..) => {}
        }
    }

    fn lambda(&mut self, lambda: &mut Lambda, outer: Level) {
        let (since, mut level) = (self.floating.len(), outer);
        for parameter in &lambda.parameters {
            level += 1;
            self.levels.insert(*parameter, level);
        }
        self.block(&mut lambda.body, level);
        // What arrives between two parameters splits the function there.
        for at in (1..lambda.parameters.len()).rev() {
            let mut steps = self.arrived(since, outer + at as Level);
            if !steps.is_empty() {
                let rest = Lambda::new(lambda.parameters.split_off(at), std::mem::take(&mut lambda.body));
                let function = self.supply.fresh(Rep::Value);
                steps.push(Step::Let(function, Rhs::Lambda(rest)));
                lambda.body = Block { steps, tail: Tail::Return(vec![Atom::Var(function)]) };
            }
        }
    }

    /// Sends a `Let` or a `Rec` out to a level.
    fn send(&mut self, mut step: Step, target: Level) {
        // It may be well typed only where it was, so the optimizer must not run it early.
        if let Some(&(_, fence)) = self.fences.iter().rfind(|fence| fence.0 > target) {
            each_rhs(&mut step, |rhs| rhs.blocks_mut(&mut |body| body.steps.insert(0, Step::Fence(fence))));
        }
        let arrived = self.binding(&mut step, target);
        self.floating.extend(arrived.into_iter().chain([step]).map(|step| (target, step)));
    }

    /// Enters a `Let` or a `Rec` that stays at this level, and gives what must go before it.
    fn binding(&mut self, step: &mut Step, level: Level) -> Vec<Step> {
        let since = self.floating.len();
        match &*step {
            Step::Let(var, _) => _ = self.levels.insert(*var, level),
            Step::Rec(group) => self.levels.extend(group.iter().map(|(var, _)| (*var, level))),
            _ => {}
        }
        each_rhs(step, |rhs| self.rhs(rhs, level.max(DEFINITION)));
        let arrived = self.arrived(since, level);
        let Step::Rec(group) = step else { return arrived };
        group.extend(arrived.into_iter().flat_map(members));
        Vec::new()
    }

    fn name(&mut self, body: Block, target: Level) -> Atom {
        let var = Var { name: Some("free".into()), ..self.supply.fresh(Rep::Lazy) };
        self.send(Step::Let(var, Rhs::Thunk(body)), target);
        Atom::Var(var)
    }

    /// Floats the longest free start of a call. That may be all of it, and then no arguments are left.
    fn call(&mut self, function: &mut Atom, arguments: &mut Vec<Atom>, level: Level) {
        let free = |atom: &&Atom| Self::escapes(self.level(**atom), level);
        let Some(count) =
            std::iter::once(&*function).chain(&*arguments).take_while(free).count().checked_sub(1)
        else {
            return;
        };
        let least = match *function {
            Atom::Global(name) => self.working.get(&name).copied().unwrap_or(usize::MAX),
            _ => 1,
        };
        if count >= least.min(arguments.len()) {
            let start: Vec<Atom> = arguments.drain(..count).collect();
            let target = start.iter().fold(self.level(*function), |most, &atom| most.max(self.level(atom)));
            *function = self.name(Tail::Call(*function, start).into(), target);
        }
    }

    fn block(&mut self, block: &mut Block, level: Level) {
        if level > DEFINITION {
            let mut target = TOP;
            block.walk_atoms(&mut |atom| target = target.max(self.level(*atom)));
            if Self::escapes(target, level) && can_be_named(block) {
                block.tail = Tail::Eval(self.name(std::mem::take(block), target));
                return;
            }
        }
        let fences = self.fences.len();
        for mut step in std::mem::take(&mut block.steps) {
            if let Step::Let(..) | Step::Rec(_) = step {
                let mut target = TOP;
                step.walk_atoms(&mut |atom| target = target.max(self.level(*atom)));
                if Self::escapes(target, level) {
                    self.send(step, target);
                } else {
                    block.steps.extend(self.binding(&mut step, level));
                    block.steps.push(step);
                }
                continue;
            }
            step.binders(&mut |var| _ = self.levels.insert(*var, level));
            match &mut step {
                Step::Call(results, function, arguments) => {
                    self.call(function, arguments, level);
                    if arguments.is_empty() {
                        step = Step::Eval(results[0], *function);
                    }
                }
                Step::Join(join) => self.block(&mut join.body, level),
                Step::Fence(fence) => self.fences.push((level, *fence)),
                _ => {}
            }
            block.steps.push(step);
        }
        match &mut block.tail {
            Tail::Call(function, arguments) => {
                self.call(function, arguments, level);
                if arguments.is_empty() {
                    block.tail = Tail::Eval(*function);
                }
            }
            Tail::Case(case) => {
                for branch in &mut case.branches {
                    self.levels.extend(branch.fields.iter().map(|&field| (field, level)));
                    self.block(&mut branch.body, level);
                }
            }
            _ => {}
        }
        self.fences.truncate(fences);
    }
}
