//! Arity analysis. A function that does only cheap work before it returns a lambda takes that
//! lambda's parameters itself. So does one that returns an `IO` action, whatever the work, since
//! an action is taken to run once.
//!
//! `f x = case x of A -> \y -> a; B -> \y -> b` becomes `f x y = case x of A -> a; B -> b`.

use crate::unfolding::hopeless;
use crate::world::World;
use crate::{loops, occurrence, preamble};
use gic_base::{Set, Table};
use gic_erased::{Atom, Block, Definition, Fence, Lambda, Mark, Rep, Rhs, Step, Supply, Tail, Var};

const MOST_ITERATIONS: usize = 5;
const MOST_PARAMETERS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
struct Parameter {
    rep: Rep,
    mark: Mark,
}

/// The parameters that an expression's value takes.
#[derive(Clone, PartialEq)]
enum Takes {
    /// As many as other paths do.
    Any,
    These(Vec<Parameter>),
    /// It may not be a function at all.
    Unknown,
}

fn one_shot_prefix(parameters: &[Parameter]) -> usize {
    parameters.iter().take_while(|it| it.rep == Rep::Void || it.mark == Mark::OneShot).count()
}

impl Takes {
    fn count(&self) -> usize {
        if let Takes::These(parameters) = self { parameters.len() } else { 0 }
    }

    fn either(self, other: Takes) -> Takes {
        match (self, other) {
            (Takes::Unknown, _) | (_, Takes::Unknown) => Takes::Unknown,
            (Takes::Any, takes) | (takes, Takes::Any) => takes,
            (Takes::These(a), Takes::These(b)) => {
                let (short, mut long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
                long.truncate(short.len() + one_shot_prefix(&long[short.len()..]));
                long.iter_mut()
                    .zip(short)
                    .filter(|(_, other)| other.mark == Mark::OneShot)
                    .for_each(|(it, other)| *it = other);
                Takes::These(long)
            }
        }
    }

    /// What is left when work that must stay shared comes first.
    fn after_work(self) -> Takes {
        match self {
            Takes::These(mut parameters) => {
                parameters.truncate(one_shot_prefix(&parameters));
                Takes::These(parameters)
            }
            Takes::Any => Takes::These(Vec::new()),
            Takes::Unknown => Takes::Unknown,
        }
    }
}

/// Expands the functions in a group of definitions, and tells whether there were any.
pub(crate) fn expand(world: &mut World, group: &mut [Definition]) -> bool {
    for definition in group.iter_mut() {
        mark_actions(Atom::Global(definition.name), &mut definition.rhs);
        definition.rhs.blocks_mut(&mut |body| {
            body.walk_mut(&mut |block| {
                for step in &mut block.steps {
                    if let Step::Rec(members) = step {
                        members.iter_mut().for_each(|(var, rhs)| mark_actions(Atom::Var(*var), rhs));
                    }
                }
            });
        });
    }
    let own: Vec<usize> = (0..group.len()).filter(|&at| matches!(group[at].rhs, Rhs::Lambda(_))).collect();
    let mut globals: Table<Atom, Takes> =
        own.iter().map(|&at| (Atom::Global(group[at].name), Takes::Any)).collect();
    let mut found = Vec::new();
    for iteration in 0..=MOST_ITERATIONS {
        if iteration == MOST_ITERATIONS {
            globals.clear();
        }
        let mut stable = true;
        found.clear();
        for definition in group.iter() {
            let mut analysis =
                Analysis { world, globals: &globals, locals: Table::default(), assumed: false };
            let (takes, _) = analysis.rhs(&definition.rhs);
            let (assumed, name) = (analysis.assumed, Atom::Global(definition.name));
            found.push((analysis.locals, takes.clone()));
            if let Some(old) = globals.get_mut(&name) {
                stable &= std::mem::replace(old, takes) == *old || !assumed && group.len() == 1;
            }
        }
        if stable {
            break;
        }
    }
    let mut changed = false;
    let members: Set<Atom> = group.iter().map(|it| Atom::Global(it.name)).collect();
    for (Definition { name, rhs, supply, .. }, (locals, takes)) in group.iter_mut().zip(found) {
        changed |= widen_locals(rhs, &locals, supply);
        if let Some(preamble) = widen(rhs, &takes, &members, supply) {
            preamble.into_iter().for_each(|it| world.preambles.entry(*name).or_default().push(it));
            changed = true;
        }
    }
    changed
}

fn widen_locals(rhs: &mut Rhs, locals: &Table<Var, Takes>, supply: &mut Supply) -> bool {
    let (mut changed, mut preambles) = (false, Table::default());
    let fewest = if locals.is_empty() { Table::default() } else { fewest_arguments(rhs) };
    let mut step = |step: &mut Step| {
        let (members, bindings): (Set<Atom>, Vec<(Var, &mut Rhs)>) = match step {
            Step::Let(var, rhs) => (Set::default(), vec![(*var, rhs)]),
            Step::Rec(group) => group.iter_mut().map(|(var, rhs)| (Atom::Var(*var), (*var, rhs))).unzip(),
            _ => return,
        };
        for (var, rhs) in bindings {
            let Some(takes) = locals.get(&var) else { continue };
            if let (Rhs::Thunk(body), Takes::These(parameters)) = (&mut *rhs, takes) {
                let count = fewest.get(&var).map_or(0, |&given| given.min(parameters.len()));
                changed |= var.mark != Mark::NoInline && call_directly(body, &parameters[..count], supply);
            } else if let Some(preamble) = widen(rhs, takes, &members, supply) {
                preambles.extend(preamble.map(|it| (var, (it, takes.count()))));
                changed = true;
            }
        }
    };
    rhs.blocks_mut(&mut |body| body.walk_mut(&mut |block| block.steps.iter_mut().for_each(&mut step)));
    preamble::insert(rhs, &preambles, supply);
    changed
}

/// The fewest arguments that each called variable is given. A use that is no call gives none.
fn fewest_arguments(rhs: &Rhs) -> Table<Var, usize> {
    let mut calls: Table<Var, (usize, isize)> = Table::default();
    rhs.blocks(&mut |body| {
        loops::each_call(body, &mut |function, arguments| {
            if let Some(var) = function.var() {
                let (fewest, count) = calls.entry(var).or_insert((usize::MAX, 0));
                (*fewest, *count) = (arguments.len().min(*fewest), *count + 1);
            }
        })
    });
    rhs.walk_atoms(&mut |atom| {
        atom.var().and_then(|var| calls.get_mut(&var)).into_iter().for_each(|it| it.1 -= 1)
    });
    calls.into_iter().map(|(var, (fewest, others))| (var, if others == 0 { fewest } else { 0 })).collect()
}

/// Makes a cheap suspension that is only called into a function, which does that work at each call.
fn call_directly(body: &mut Block, parameters: &[Parameter], supply: &mut Supply) -> bool {
    let is_function =
        matches!(body.steps[..], [Step::Let(_, Rhs::Lambda(_))]) && matches!(body.tail, Tail::Return(_));
    if parameters.is_empty() || is_function || preamble::may_loop(body) {
        return false;
    }
    let (mut lambda, function) = (Lambda::new(Vec::new(), std::mem::take(body)), supply.fresh(Rep::Value));
    occurrence::expand(&mut lambda, fresh(parameters, supply), supply);
    let steps = vec![Step::Let(function, Rhs::Lambda(lambda))];
    *body = Block { steps, tail: Tail::Return(vec![Atom::Var(function)]) };
    true
}

fn fresh(parameters: &[Parameter], supply: &mut Supply) -> Vec<Var> {
    parameters.iter().map(|it| Var { mark: it.mark, ..supply.fresh(it.rep) }).collect()
}

/// A function that runs itself as an action, with all its arguments at once, is monadic code and not
/// a staged computation. So what it returns is taken to run once, like an action itself.
fn mark_actions(name: Atom, rhs: &mut Rhs) {
    if let Rhs::Lambda(lambda) = rhs {
        let (arity, mut runs) = (lambda.parameters.len(), false);
        loops::each_call(&lambda.body, &mut |function, arguments| {
            runs |= function == name && arguments.len() > arity && arguments.last() == Some(&Atom::Void);
        });
        if runs {
            lambda.body.exits_mut(&mut |exit| {
                if let (Some(Step::Let(var, Rhs::Lambda(action))), Tail::Return(results)) =
                    (exit.steps.last_mut(), &exit.tail)
                    && *results == [Atom::Var(*var)]
                {
                    action
                        .parameters
                        .iter_mut()
                        .filter(|it| it.mark == Mark::None)
                        .for_each(|it| it.mark = Mark::OneShot);
                }
            });
        }
    }
}

/// Gives a function the parameters that it lacks, if any, and then also its preamble, if it has one.
fn widen(rhs: &mut Rhs, takes: &Takes, group: &Set<Atom>, supply: &mut Supply) -> Option<Option<Lambda>> {
    let (Rhs::Lambda(lambda), Takes::These(parameters)) = (rhs, takes) else { return None };
    let extra = parameters.get(lambda.parameters.len()..).filter(|extra| !extra.is_empty())?;
    // An action is taken to run once, and so never to be evaluated for its own sake.
    let preamble = if one_shot_prefix(extra) == 0 { preamble::of(lambda, group, supply) } else { None };
    occurrence::expand(lambda, fresh(extra, supply), supply);
    Some(preamble)
}

struct Analysis<'w, 'a> {
    world: &'w mut World<'a>,
    globals: &'w Table<Atom, Takes>,
    locals: Table<Var, Takes>,
    /// Whether the result rests on an assumption about the group.
    assumed: bool,
}

fn declared(lambda: &Lambda) -> Vec<Parameter> {
    lambda.parameters.iter().map(|var| Parameter { rep: var.rep, mark: var.mark }).collect()
}

impl Analysis<'_, '_> {
    /// What is known of a function's parameters.
    fn function(&mut self, atom: Atom) -> Option<Takes> {
        match atom {
            Atom::Var(var) => self.locals.get(&var).cloned(),
            Atom::Global(name) => {
                self.globals.get(&atom).cloned().inspect(|_| self.assumed = true).or_else(|| {
                    let reps = self.world.info(name).function()?.signature.parameters.clone();
                    Some(Takes::These(
                        reps.into_iter().map(|rep| Parameter { rep, mark: Mark::None }).collect(),
                    ))
                })
            }
            _ => None,
        }
    }

    /// What the result of a call takes, and whether the call is cheap.
    fn call(&mut self, function: Atom, arguments: usize) -> (Takes, bool) {
        match self.function(function) {
            Some(Takes::Any) => (Takes::Any, true),
            Some(Takes::These(parameters)) if parameters.len() > arguments => {
                (Takes::These(parameters[arguments..].to_vec()), true)
            }
            _ => (Takes::These(Vec::new()), false),
        }
    }

    fn rhs(&mut self, rhs: &Rhs) -> (Takes, bool) {
        match rhs {
            Rhs::Thunk(body) => self.block(body),
            Rhs::Lambda(lambda) => {
                let mut parameters = declared(lambda);

                if let ((Takes::These(more), _), true) =
                    (self.block(&lambda.body), lambda.signature().is_extensible())
                {
                    let room = MOST_PARAMETERS.saturating_sub(parameters.len());
                    // The token takes no room.
                    let token = more.get(room).is_some_and(|it| it.rep == Rep::Void);
                    parameters.extend(more.into_iter().take(room + usize::from(token)));
                }
                (Takes::These(parameters), true)
            }
            Rhs::Con(..) | Rhs::Closure(..) => (Takes::Unknown, true),
        }
    }

    /// Tells whether allocating the group and evaluating its suspensions is cheap.
    fn group(&mut self, group: &[(Var, Rhs)]) -> bool {
        let functions = || {
            group.iter().filter_map(
                |(var, rhs)| if let Rhs::Lambda(lambda) = rhs { Some((*var, lambda)) } else { None },
            )
        };
        // An earlier answer is an upper bound, and starting from it keeps nested groups cheap.
        functions().for_each(|(var, _)| _ = self.locals.entry(var).or_insert(Takes::Any));
        for _ in 0..MOST_ITERATIONS {
            let (mut stable, mut cheap) = (true, true);
            for (var, rhs) in group {
                let (takes, light) = self.rhs(rhs);
                cheap &= light;
                if matches!(rhs, Rhs::Lambda(_)) {
                    stable &= self.locals.insert(*var, takes.clone()) == Some(takes);
                }
            }
            if stable {
                return cheap;
            }
        }
        self.locals.extend(functions().map(|(var, lambda)| (var, Takes::These(declared(lambda)))));
        group.iter().for_each(|(_, rhs)| _ = self.rhs(rhs));
        false
    }

    fn block(&mut self, block: &Block) -> (Takes, bool) {
        let (mut takes, mut cheap, mut inner_cheap) = (Takes::Any, true, true);
        for step in &block.steps {
            match step {
                Step::Let(var, rhs) => {
                    let (its, light) = self.rhs(rhs);
                    cheap &= light;
                    if matches!(rhs, Rhs::Lambda(_)) || light && matches!(its, Takes::These(_)) {
                        self.locals.insert(*var, its);
                    } else {
                        self.locals.remove(var);
                    }
                }
                Step::Rec(group) => cheap &= self.group(group),
                Step::Call(_, function, arguments) => cheap &= self.call(*function, arguments.len()).1,
                Step::Primitive(_, primitive, _) => {
                    cheap &= primitive.effect() <= gic_core::primitive::Effect::Guarded
                }
                Step::Join(join) => {
                    let (its, light) = self.block(&join.body);
                    takes = takes.either(its);
                    inner_cheap &= light;
                }
                Step::Fence(Fence::TypesAndResult) => takes = Takes::Unknown,
                Step::Fence(Fence::Order) => cheap = false,
                Step::Eval(..) | Step::Unpack(..) | Step::Fence(Fence::Types | Fence::Returned) => {}
            }
        }
        let mut path = |(its, light): (Takes, bool)| {
            takes = std::mem::replace(&mut takes, Takes::Any).either(its);
            inner_cheap &= light;
        };
        match &block.tail {
            Tail::Return(atoms) if atoms.len() != 1 => path((Takes::Unknown, true)),
            Tail::Return(atoms) => path((self.function(atoms[0]).unwrap_or(Takes::Any), true)),
            Tail::Eval(atom) => path((self.function(*atom).unwrap_or(Takes::Any), true)),
            Tail::Call(function, arguments) => path(self.call(*function, arguments.len())),
            Tail::Case(case) => case.branches.iter().for_each(|branch| path(self.block(&branch.body))),
            Tail::Jump(..) | Tail::Raise(_) | Tail::Unreachable => {}
        }
        if hopeless(block) {
            return (Takes::Any, true);
        }
        // A path through a join point may have done work before it, so any work counts for all.
        if cheap && inner_cheap { (takes, true) } else { (takes.after_work(), false) }
    }
}
