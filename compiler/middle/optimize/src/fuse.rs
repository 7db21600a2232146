//! List fusion. Where a library function that produces a list is the only source of one that
//! consumes it, both are replaced with their forms in `build` and `foldr`, which then cancel.
//!
//! `foldr k z (build g)` becomes `g k z`.

use crate::info::Info;
use crate::loops;
use crate::world::World;
use gic_base::{Name, Table, known};
use gic_erased::{Atom, Block, Con, Definition, Lambda, Mark, Rep, Rhs, Step, Supply, Tail, Usage, Var};

/// The position of `foldr`'s list.
const FOLDED: usize = 2;

/// Needs occurrence analysis. Tells whether it changed anything.
pub(crate) fn fuse(world: &mut World, definition: &mut Definition) -> bool {
    let mut pass = Pass {
        world,
        supply: &mut definition.supply,
        lists: Table::default(),
        rewrites: Table::default(),
        changed: false,
    };
    definition.rhs.blocks_mut(&mut |body| pass.block(body));
    pass.changed
}

/// The fused form of a function, and its code.
fn fused(world: &mut World, name: Name) -> Option<(Name, Info)> {
    let info = world.info(name);
    let form = info.function().filter(|function| function.overloading.is_none())?.fusion?;
    Some((form, world.info(form)))
}

fn code(info: &Info) -> Option<&Lambda> {
    Some(&info.function()?.unfolding.as_ref()?.lambda)
}

/// Whether a block ends, on some path, by calling `build` or a function that fuses as a producer.
pub(crate) fn produces(world: &mut World, block: &Block, depth: usize) -> bool {
    let mut found = false;
    block.exits(&mut |exit| {
        found |= matches!(exit.tail, Tail::Call(Atom::Global(name), _) if is_producer(world, name, depth))
    });
    found
}

/// How many fused forms are looked through, in case one is defined by another.
const DEEPEST: usize = 3;

fn is_producer(world: &mut World, name: Name, depth: usize) -> bool {
    name == known::build()
        || depth < DEEPEST
            && fused(world, name)
                .is_some_and(|(_, form)| code(&form).is_some_and(|it| produces(world, &it.body, depth + 1)))
}

fn consumes(world: &mut World, name: Name, position: usize, depth: usize) -> bool {
    if name == known::foldr() {
        return position == FOLDED;
    }
    let Some((_, form)) = fused(world, name).filter(|_| depth < DEEPEST) else { return false };
    let Some((lambda, list)) =
        code(&form).and_then(|lambda| Some((lambda, Atom::Var(*lambda.parameters.get(position)?))))
    else {
        return false;
    };
    let mut found = false;
    loops::each_call(&lambda.body, &mut |function, arguments| {
        if let (Atom::Global(inner), Some(at)) =
            (function, arguments.iter().position(|&argument| argument == list))
        {
            found |= consumes(world, inner, at, depth + 1);
        }
    });
    found
}

/// A suspended list that is used once.
#[derive(Clone, Copy, PartialEq)]
enum List {
    /// It comes from `build`, or is written out.
    Built,
    /// It comes from a function that has a fused form.
    Fusible,
    Literal(Atom),
}

/// What becomes of a binding, now that its one use has been seen.
#[derive(Clone, Copy)]
enum Rewrite {
    /// Its producers take their fused forms.
    Opened,
    /// It becomes this function of the two arguments of `foldr`.
    Folded(Var),
    /// It is the argument of `build`.
    OneShot,
}

struct Pass<'w, 'a> {
    world: &'w mut World<'a>,
    supply: &'w mut Supply,
    lists: Table<Var, List>,
    rewrites: Table<Var, Rewrite>,
    changed: bool,
}

impl Pass<'_, '_> {
    fn classify(&mut self, body: &Block) -> Option<List> {
        if let ([], Tail::Call(Atom::Global(name), arguments)) = (&body.steps[..], &body.tail)
            && *name == known::unpack_string()
        {
            return Some(List::Literal(arguments[0]));
        }
        let (mut built, mut fusible) = (false, false);
        body.exits(&mut |exit| match exit.tail {
            Tail::Call(Atom::Global(name), _) if name == known::build() => built = true,
            Tail::Call(Atom::Global(name), _) => fusible |= is_producer(self.world, name, 0),
            _ => built |= singleton(exit).is_some(),
        });
        if fusible { Some(List::Fusible) } else { built.then_some(List::Built) }
    }

    fn call(&mut self, function: &mut Atom, arguments: &mut Vec<Atom>) {
        let Atom::Global(name) = *function else { return };
        if name == known::build() {
            self.rewrites.extend(arguments[0].var().map(|var| (var, Rewrite::OneShot)));
        }
        for at in 0..arguments.len() {
            let Some((var, list)) = arguments[at].var().and_then(|var| Some((var, *self.lists.get(&var)?)))
            else {
                continue;
            };
            match list {
                List::Literal(bytes) if name == known::append() && at == 0 => {
                    (*function, arguments[0]) = (Atom::Global(known::unpack_append()), bytes);
                }
                List::Literal(_) => continue,
                _ if !consumes(self.world, name, at, 0) => continue,
                List::Built if name == known::foldr() => {
                    let folded = self.supply.fresh(Rep::Value);
                    self.rewrites.insert(var, Rewrite::Folded(folded));
                    *function = Atom::Var(folded);
                    arguments.remove(FOLDED);
                }
                _ => {
                    self.rewrites.insert(var, Rewrite::Opened);
                    self.open(function);
                }
            }
            self.changed = true;
            return;
        }
    }

    fn open(&mut self, function: &mut Atom) {
        if let Atom::Global(name) = function {
            *name = fused(self.world, *name).map_or(*name, |form| form.0);
        }
    }

    fn block(&mut self, block: &mut Block) {
        for step in &mut block.steps {
            if let Step::Let(var, Rhs::Thunk(body)) = step
                && var.usage == Usage::Once
                && var.mark != Mark::NoInline
                && let Some(list) = self.classify(body)
            {
                self.lists.insert(*var, list);
            }
            if let Step::Call(_, function, arguments) = step {
                self.call(function, arguments);
            }
            step.blocks_mut(&mut |inner| self.block(inner));
        }
        if let Tail::Call(function, arguments) = &mut block.tail {
            self.call(function, arguments);
        }
        block.tail.blocks_mut(&mut |inner| self.block(inner));
        for step in &mut block.steps {
            let Step::Let(var, rhs) = step else { continue };
            match (self.rewrites.get(var).copied(), &mut *rhs) {
                (Some(Rewrite::OneShot), Rhs::Lambda(lambda)) if var.usage == Usage::Once => {
                    self.changed |=
                        std::mem::replace(&mut lambda.parameters[0].mark, Mark::OneShot) != Mark::OneShot;
                }
                (Some(Rewrite::Opened), Rhs::Thunk(body)) => body.exits_mut(&mut |exit| {
                    if let Tail::Call(function @ Atom::Global(_), _) = &mut exit.tail
                        && matches!(*function, Atom::Global(name) if is_producer(self.world, name, 0))
                    {
                        self.open(function);
                    }
                }),
                (Some(Rewrite::Folded(folded)), Rhs::Thunk(body)) => {
                    (*var, *rhs) = (folded, self.fold(std::mem::take(body)))
                }
                _ => {}
            }
        }
    }

    /// The function of `k` and `z` that is `foldr k z` of a block's list.
    fn fold(&mut self, mut body: Block) -> Rhs {
        let parameters =
            vec![Var { mark: Mark::OneShot, ..self.supply.fresh(Rep::Lazy) }, self.supply.fresh(Rep::Lazy)];
        let (cons, nil) = (Atom::Var(parameters[0]), Atom::Var(parameters[1]));
        body.exits_mut(&mut |exit| {
            exit.tail = match (singleton(exit), std::mem::take(&mut exit.tail)) {
                (Some(element), _) => Tail::Call(cons, vec![element, nil]),
                (_, Tail::Return(list)) if list == [Atom::Con(Con::nil())] => Tail::Eval(nil),
                (_, Tail::Call(Atom::Global(name), arguments)) if name == known::build() => {
                    Tail::Call(arguments[0], vec![cons, nil])
                }
                (_, tail @ (Tail::Raise(_) | Tail::Unreachable)) => tail,
                (_, tail) => {
                    let list = self.supply.fresh(Rep::Lazy);
                    exit.steps.push(Step::Let(list, Rhs::Thunk(tail.into())));
                    Tail::Call(Atom::Global(known::foldr()), vec![cons, nil, Atom::Var(list)])
                }
            };
        });
        Rhs::Lambda(Lambda::new(parameters, body))
    }
}

/// The element of the one-element list that a block returns.
fn singleton(block: &Block) -> Option<Atom> {
    let (Some(Step::Let(var, Rhs::Con(con, fields))), Tail::Return(list)) = (block.steps.last(), &block.tail)
    else {
        return None;
    };
    (*con == Con::cons() && fields[1] == Atom::Con(Con::nil()) && *list == [Atom::Var(*var)])
        .then(|| fields[0])
}
