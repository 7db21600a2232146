//! The simplifier: inlining, known constructors, case-of-case, constant folding and cheap eagerness,
//! in one pass over a term whose occurrences have been analysed.
//!
//! It reads the term like an abstract machine, with a stack of what is to be done with the result
//! at hand. A binding that is used once waits until that use, so that it is simplified once, in
//! place. `let t = f x in case t of Just y -> y`, with `f = Just`, becomes `x`.

pub(crate) mod allocate;
mod call;
mod case;
mod cycles;
mod evaluate;
mod fold;
mod join;

use crate::info::{Function, Info};
use crate::occurrence;
use crate::unfolding;
use crate::world::World;
use cycles::Inlinings;
use gic_base::Table;
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Block, Con, Definition, Fence, Pattern, Rep, Rhs, Step, Supply, Tail, Usage, Var};
use std::rc::Rc;

const MOST_PASSES: usize = 8;

/// Simplifies a definition until nothing changes, and leaves its occurrences analysed.
pub(crate) fn simplify(world: &mut World, definition: &mut Definition) {
    let mut atoms = 0;
    definition.rhs.walk_atoms(&mut |_| atoms += 1);
    let mut fuel = 4 * i64::from(unfolding::HUGE) + 12 * atoms;
    occurrence::analyse(&mut definition.rhs, &mut definition.supply);
    for _ in 0..MOST_PASSES {
        let mut simplifier = Simplifier {
            world,
            supply: definition.supply,
            slots: Vec::new(),
            computed: Table::default(),
            trail: Vec::new(),
            depth: 0,
            fuel,
            changed: false,
            inlinings: Inlinings::default(),
        };
        simplifier.rhs(&mut definition.rhs, &mut Vec::new());
        let changed = simplifier.changed;
        simplifier.inlinings.mark_endless(&mut definition.rhs);
        (definition.supply, fuel) = (simplifier.supply, simplifier.fuel);
        if !occurrence::analyse(&mut definition.rhs, &mut definition.supply) && !changed {
            break;
        }
    }
    definition.supply = Supply::default();
    definition.rhs.refresh(&mut definition.supply, &mut Table::default());
}

struct Simplifier<'w, 'a> {
    world: &'w mut World<'a>,
    supply: Supply,
    /// By variable.
    slots: Vec<Slot>,
    /// What has been computed on the way here, and at which depth.
    computed: Table<Computation, (Atom, u32)>,
    /// How to forget the facts that hold only on this path.
    trail: Vec<Undo>,
    /// How many lambdas and suspensions enclose this place.
    depth: u32,
    /// How much more code may be inlined.
    fuel: i64,
    inlinings: Inlinings,
    changed: bool,
}

#[derive(Default)]
struct Slot {
    replacement: Option<Atom>,
    /// A binding that is used once, and is not simplified yet.
    waiting: Option<Box<Rhs>>,
    /// How many waiting constructors it heads.
    chain: u8,
    known: Option<Known>,
    /// The value that it is the first field of.
    owner: Option<Var>,
    join: Option<Box<join::State>>,
}

#[derive(Clone)]
enum Known {
    Con(Con, Rc<[Atom]>),
    Function(Rc<Function>),
    Primitive(Primitive, Rc<[Atom]>),
    /// It matches none of these.
    Not(Rc<[Pattern]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Computation {
    Constant(gic_base::Name),
    Primitive(Primitive, Atom, Option<Atom>),
}

enum Undo {
    Replacement(Var),
    Known(Var, Option<Known>),
    Computed(Computation, Option<(Atom, u32)>),
}

/// The part of a block that is still to be read.
struct Rest {
    steps: std::vec::IntoIter<Step>,
    tail: Tail,
}

impl From<Block> for Rest {
    fn from(block: Block) -> Rest {
        Rest { steps: block.steps.into_iter(), tail: block.tail }
    }
}

/// What is to be done with a result. The top of the stack comes first, and an empty one returns it.
enum Frame {
    Apply(Vec<Atom>),
    Bind(Vec<Var>, Rest),
    /// Only at the bottom.
    Jump(Var),
}

/// What the machine does next.
enum Next {
    Run(Rest),
    Return(Vec<Atom>),
    Eval(Atom),
    Call(Atom, Vec<Atom>),
    Done(Tail),
}

/// The block that is being written, and what is to be done with its result.
#[derive(Default)]
struct Output {
    steps: Vec<Step>,
    stack: Vec<Frame>,
}

impl Simplifier<'_, '_> {
    fn slot(&mut self, var: Var) -> &mut Slot {
        if self.slots.len() <= var.id as usize {
            self.slots.resize_with(self.supply.0 as usize, Slot::default);
        }
        &mut self.slots[var.id as usize]
    }

    /// The best atom for the same value. It may be a variable whose binding is waiting.
    fn resolve(&mut self, mut atom: Atom) -> Atom {
        loop {
            atom = match atom {
                Atom::Var(var) if var.rep == Rep::Void => return Atom::Void,
                Atom::Var(var) => match self.slot(var).replacement {
                    Some(replacement) => replacement,
                    None => return atom,
                },
                Atom::Global(name) => {
                    match (self.world.info(name), self.computed.get(&Computation::Constant(name))) {
                        (Info::Alias(other), _) => other,
                        // A suspension would have to hold the variable, but can name the constant.
                        (_, Some(&(value, depth))) if depth == self.depth => value,
                        _ => return atom,
                    }
                }
                _ => return atom,
            }
        }
    }

    /// The atom for use in the output, where its binding is now placed if it was waiting.
    fn operand(&mut self, atom: Atom, steps: &mut Vec<Step>) -> Atom {
        let atom = self.resolve(atom);
        let Some((var, rhs)) = atom.var().and_then(|var| Some((var, self.slot(var).waiting.take()?))) else {
            return atom;
        };
        self.allocate(var, *rhs, steps);
        self.resolve(atom)
    }

    fn operands(&mut self, mut atoms: Vec<Atom>, steps: &mut Vec<Step>) -> Vec<Atom> {
        atoms.iter_mut().for_each(|atom| *atom = self.operand(*atom, steps));
        atoms
    }

    fn waiting(&mut self, atom: Atom) -> Option<&Rhs> {
        self.slot(atom.var()?).waiting.as_deref()
    }

    /// Takes the body of a suspension that is waiting for this use.
    fn enter(&mut self, atom: Atom) -> Option<Rest> {
        let Rhs::Thunk(body) =
            *self.slot(atom.var()?).waiting.take_if(|rhs| matches!(**rhs, Rhs::Thunk(_)))?
        else {
            return None;
        };
        self.changed = true;
        Some(body.into())
    }

    fn known(&mut self, atom: Atom) -> Option<Known> {
        match atom {
            Atom::Var(var) => self.slot(var).known.clone(),
            Atom::Con(con) => Some(Known::Con(con, Rc::new([]))),
            Atom::Boxed(con, bits) => Some(Known::Con(con, Rc::new([Atom::unboxed(con, bits)]))),
            Atom::Global(name) => match self.world.info(name) {
                Info::Data(Some((con, fields))) => Some(Known::Con(con, fields)),
                Info::Function(function) => Some(Known::Function(function)),
                _ => None,
            },
            _ => None,
        }
    }

    fn is_value(&mut self, atom: Atom) -> bool {
        match atom {
            Atom::Global(name) => matches!(self.world.info(name), Info::Data(_) | Info::Function(_)),
            _ => atom.rep() != Rep::Lazy,
        }
    }

    /// Makes a variable stand for an atom. A binding keeps waiting if the variable has one use too.
    fn bind(&mut self, var: Var, atom: Atom, steps: &mut Vec<Step>) {
        let atom = self.resolve(atom);
        let patient = match var.usage {
            Usage::Dead | Usage::Once => true,
            Usage::OneCall => matches!(self.waiting(atom), Some(Rhs::Lambda(_))),
            Usage::Many => false,
        };
        let atom = if patient { atom } else { self.operand(atom, steps) };
        if atom != Atom::Var(var) {
            self.slot(var).replacement = Some(atom);
        }
    }

    fn bind_all(&mut self, vars: &[Var], atoms: &[Atom], steps: &mut Vec<Step>) {
        vars.iter().zip(atoms).for_each(|(&var, &atom)| self.bind(var, atom, steps));
    }

    /// Records that on this path an atom equals a better one.
    fn refine(&mut self, atom: Atom, better: Atom) {
        match atom {
            Atom::Var(var) => {
                self.slot(var).replacement = Some(better);
                self.trail.push(Undo::Replacement(var));
            }
            Atom::Global(name) => self.remember(Computation::Constant(name), better),
            _ => {}
        }
    }

    fn remember(&mut self, computation: Computation, result: Atom) {
        let before = self.computed.insert(computation, (result, self.depth));
        self.trail.push(Undo::Computed(computation, before));
    }

    /// Records what holds of a variable on this path.
    fn learn(&mut self, atom: Atom, known: Known) {
        if let Atom::Var(var) = atom {
            let before = self.slot(var).known.replace(known);
            self.trail.push(Undo::Known(var, before));
        }
    }

    /// Simplifies a block of its own. `prepare` adds facts that hold only in it.
    fn block(&mut self, rest: Rest, stack: Vec<Frame>, prepare: impl FnOnce(&mut Self)) -> Block {
        let mark = self.trail.len();
        prepare(self);
        let mut output = Output { steps: Vec::new(), stack };
        let mut next = Next::Run(rest);
        let tail = loop {
            next = match next {
                Next::Run(rest) => self.run(rest, &mut output),
                Next::Return(atoms) => self.give(atoms, &mut output),
                Next::Eval(atom) => self.eval(atom, &mut output),
                Next::Call(function, arguments) => self.call(function, arguments, &mut output),
                Next::Done(tail) => break tail,
            }
        };
        while let Some(undo) = (self.trail.len() > mark).then(|| self.trail.pop()).flatten() {
            match undo {
                Undo::Replacement(var) => self.slot(var).replacement = None,
                Undo::Known(var, before) => self.slot(var).known = before,
                Undo::Computed(computation, Some(before)) => _ = self.computed.insert(computation, before),
                Undo::Computed(computation, None) => _ = self.computed.remove(&computation),
            }
        }
        let mut block = Block { steps: self.place_joins(output.steps), tail };
        restore_tail(&mut block);
        block
    }

    fn run(&mut self, mut rest: Rest, output: &mut Output) -> Next {
        while let Some(step) = rest.steps.next() {
            match step {
                Step::Let(var, rhs) => self.binding(var, rhs, &mut output.steps),
                Step::Rec(group) => self.group(group, &mut output.steps),
                Step::Primitive(var, primitive, operands) => {
                    self.primitive(var, primitive, operands, &mut output.steps)
                }
                Step::Join(join) => self.join(*join, output),
                // What is taken out of the result may have a refined type, though the whole does not.
                Step::Fence(Fence::Types) if output.stack.iter().any(|it| !matches!(it, Frame::Apply(_))) => {
                    output.steps.push(Step::Fence(Fence::TypesAndResult))
                }
                Step::Fence(_) => output.steps.push(step),
                Step::Unpack(con, fields, value) => {
                    if !self.unpack(con, fields, value, &mut output.steps) {
                        return Next::Done(Tail::Unreachable);
                    }
                }
                Step::Eval(var, atom) => {
                    output.stack.push(Frame::Bind(vec![var], rest));
                    return Next::Eval(atom);
                }
                Step::Call(vars, function, arguments) => {
                    output.stack.push(Frame::Bind(vars, rest));
                    return Next::Call(function, arguments);
                }
            }
        }
        match rest.tail {
            Tail::Return(atoms) => Next::Return(atoms),
            Tail::Eval(atom) => Next::Eval(atom),
            Tail::Call(function, arguments) => Next::Call(function, arguments),
            Tail::Case(case) => self.case(*case, output),
            Tail::Jump(label, arguments) => self.jump(label, arguments, output),
            Tail::Raise(atom) => Next::Done(Tail::Raise(self.operand(atom, &mut output.steps))),
            Tail::Unreachable => Next::Done(Tail::Unreachable),
        }
    }

    /// Hands results to the top of the stack.
    fn give(&mut self, atoms: Vec<Atom>, output: &mut Output) -> Next {
        match output.stack.pop() {
            None => Next::Done(Tail::Return(self.operands(atoms, &mut output.steps))),
            Some(Frame::Apply(arguments)) => Next::Call(atoms[0], arguments),
            Some(Frame::Bind(vars, rest)) => {
                self.bind_all(&vars, &atoms, &mut output.steps);
                Next::Run(rest)
            }
            Some(Frame::Jump(label)) => self.jump(label, atoms, output),
        }
    }

    /// Variables for the results that the top of the stack wants, or nothing in tail position.
    fn results(&mut self, output: &Output) -> Option<Vec<Var>> {
        Some(match output.stack.last()? {
            Frame::Apply(_) => vec![self.supply.fresh(Rep::Value)],
            Frame::Bind(vars, _) => vars.clone(),
            Frame::Jump(label) => {
                self.join_parameters(*label).into_iter().map(|var| self.supply.copy(var)).collect()
            }
        })
    }

    fn eval(&mut self, atom: Atom, output: &mut Output) -> Next {
        let atom = self.resolve(atom);
        if let Some(body) = self.enter(atom) {
            return Next::Run(body);
        }
        if self.is_value(atom) {
            return Next::Return(vec![atom]);
        }
        if let Atom::Global(name) = atom
            && let Info::Failure(exception) = self.world.info(name)
        {
            output.steps.extend(exception.is_none().then(|| Step::Eval(self.supply.fresh(Rep::Value), atom)));
            return Next::Done(exception.map_or(Tail::Unreachable, Tail::Raise));
        }
        if let Some(Frame::Apply(arguments)) = output.stack.pop_if(|frame| matches!(frame, Frame::Apply(_))) {
            return Next::Call(atom, arguments);
        }
        let Some(vars) = self.results(output) else { return Next::Done(Tail::Eval(atom)) };
        let value = if vars[0].rep == Rep::Value { vars[0] } else { self.supply.fresh(Rep::Value) };
        output.steps.push(Step::Eval(value, atom));
        self.refine(atom, Atom::Var(value));
        Next::Return(vec![Atom::Var(value)])
    }
}

/// Makes a last step whose results are returned as they are into the tail.
fn restore_tail(block: &mut Block) {
    let Tail::Return(returned) = &block.tail else { return };
    let same = |vars: &[Var]| vars.iter().copied().map(Atom::Var).eq(returned.iter().copied());
    block.tail = match block.steps.last_mut() {
        Some(Step::Eval(var, atom)) if same(&[*var]) => Tail::Eval(*atom),
        Some(Step::Call(vars, function, arguments)) if same(vars) => {
            Tail::Call(*function, std::mem::take(arguments))
        }
        _ => return,
    };
    block.steps.pop();
}
