//! Simplifies join points and jumps.
//!
//! When a jump passes a known constructor to a join point that starts by taking it apart, the join
//! point is split: its branches become join points of their own, and the jump goes straight to one.
//! With what follows a case made a join point, that is case-of-case.

use super::case::copy;
use super::{Frame, Known, Next, Output, Simplifier};
use crate::unfolding::Argument;
use crate::{loops, occurrence};
use gic_base::{Set, Table};
use gic_core::primitive::{Effect, Primitive};
use gic_erased::{Atom, Block, Con, Join, Lambda, Pattern, Rep, Rhs, Step, Tail, Usage, Var, atoms};

/// The most steps that are copied to a jump so that it can skip them.
const LONGEST_HEAD: usize = 4;
/// A join point with more branches than this is not copied to a jump that cannot choose among them.
const FEW_BRANCHES: usize = 3;

pub(super) enum State {
    /// It has one jump, where it will be simplified.
    Waiting(Join),
    /// It is simplified, and goes into the output when its block ends.
    Placed(Placed),
    /// It is in the output, or is being simplified.
    Fixed(Vec<Var>),
}

pub(super) struct Placed {
    join: Join,
    /// The parameter that it starts by taking apart.
    inspected: Option<usize>,
    /// Once it is split, the join points that it was split into.
    parts: Option<Vec<Var>>,
}

/// Whether a block is no larger than a jump to it.
fn is_trivial(block: &Block) -> bool {
    let light = |step: &Step| {
        matches!(step, Step::Unpack(..)) || matches!(step, Step::Let(_, Rhs::Con(con, _)) if con.is_box())
    };
    let leaves = matches!(block.tail, Tail::Return(_) | Tail::Jump(..) | Tail::Unreachable);
    leaves && block.steps.len() <= 1 && block.steps.iter().all(light)
}

/// Whether a block does no more than evaluate something and make a call.
fn only_calls(block: &Block) -> bool {
    matches!((&block.steps[..], &block.tail), ([] | [Step::Eval(..)], Tail::Call(..)))
}

/// How many of a join point's first steps only look into one parameter, and the variables that
/// stand for its parts. Nothing if knowing that parameter would save no work.
fn head(join: &Join) -> Option<(usize, usize, Vec<Var>)> {
    let mut first = None;
    match join.body.steps.first() {
        Some(step) => step.atoms(&mut |atom| first = first.or(atom.var())),
        None => join.body.tail.atoms(&mut |atom| first = first.or(atom.var())),
    }
    let position = join.parameters.iter().position(|&parameter| Some(parameter) == first)?;
    let (mut derived, mut length, mut useful) = (vec![join.parameters[position]], 0, 0);
    for step in join.body.steps.iter().take(LONGEST_HEAD) {
        let mut own = true;
        step.atoms(&mut |atom| own &= atom.var().is_none_or(|var| derived.contains(&var)));
        match step {
            Step::Eval(..) if own && length == 0 => {}
            Step::Unpack(..) if own => useful = length + 1,
            Step::Primitive(_, primitive, _) if own && primitive.effect() == Effect::Pure => {}
            _ => break,
        }
        step.binders(&mut |var| derived.push(*var));
        length += 1;
    }
    let decides = matches!(&join.body.tail, Tail::Case(case) if case.scrutinee.var().is_some_and(|var| derived.contains(&var)));
    if decides && length == join.body.steps.len() {
        Some((position, length, derived))
    } else {
        (useful > 0).then_some((position, useful, derived))
    }
}

impl Simplifier<'_, '_> {
    fn state(&self, label: Var) -> Option<&State> {
        self.slots.get(label.id as usize)?.join.as_deref()
    }

    pub(super) fn join_parameters(&self, label: Var) -> Vec<Var> {
        match self.state(label) {
            Some(State::Waiting(join) | State::Placed(Placed { join, .. })) => join.parameters.clone(),
            Some(State::Fixed(parameters)) => parameters.clone(),
            None => unreachable!("a join point is in scope at its jumps"),
        }
    }

    pub(super) fn inspected_parameter(&self, label: Var) -> Option<usize> {
        if let State::Placed(placed) = self.state(label)? { placed.inspected } else { None }
    }

    pub(super) fn join(&mut self, join: Join, output: &mut Output) {
        let label = join.label;
        if label.usage == Usage::Once {
            self.slot(label).join = Some(Box::new(State::Waiting(join)));
            return;
        }
        self.make_copyable(output);
        self.slot(label).join = Some(Box::new(State::Fixed(join.parameters.clone())));
        let body = self.block(join.body.into(), copy(&output.stack), |_| ());
        if join.recursive {
            output.steps.push(Step::Join(Box::new(Join { body, ..join })));
        } else {
            self.place(Join { body, ..join });
            output.steps.push(marker(label));
        }
    }

    fn place(&mut self, join: Join) {
        let (label, inspected) = (join.label, head(&join).map(|head| head.0));
        self.slot(label).join = Some(Box::new(State::Placed(Placed { join, inspected, parts: None })));
    }

    /// Makes the stack small enough to be copied into several branches.
    pub(super) fn make_copyable(&mut self, output: &mut Output) {
        if let Some(at) = output.stack.iter().rposition(|frame| matches!(frame, Frame::Bind(..))) {
            let above = output.stack.split_off(at + 1);
            let Some(Frame::Bind(parameters, rest)) = output.stack.pop() else {
                unreachable!("it was just found")
            };
            let body = self.block(rest, std::mem::take(&mut output.stack), |_| ());
            let label = self.supply.fresh(Rep::Void);
            self.place(Join { label, recursive: false, parameters, body });
            output.steps.push(marker(label));
            output.stack = std::iter::once(Frame::Jump(label)).chain(above).collect();
        }
        for frame in &mut output.stack {
            if let Frame::Apply(arguments) = frame {
                *arguments = self.operands(std::mem::take(arguments), &mut output.steps);
            }
        }
    }

    /// Replaces the markers among a finished block's steps with their join points.
    pub(super) fn place_joins(&mut self, steps: Vec<Step>) -> Vec<Step> {
        if !steps.iter().any(|step| matches!(step, Step::Join(_))) {
            return steps;
        }
        let mut placed = Vec::with_capacity(steps.len());
        for step in steps {
            match step {
                Step::Join(join) if matches!(self.state(join.label), Some(State::Placed(_))) => {
                    self.emit(join.label, &mut placed)
                }
                other => placed.push(other),
            }
        }
        placed
    }

    fn emit(&mut self, label: Var, steps: &mut Vec<Step>) {
        let fixed = Box::new(State::Fixed(self.join_parameters(label)));
        if let Some(State::Placed(placed)) = self.slot(label).join.replace(fixed).map(|state| *state) {
            placed.parts.into_iter().flatten().for_each(|part| self.emit(part, steps));
            steps.push(Step::Join(Box::new(placed.join)));
        }
    }

    pub(super) fn jump(&mut self, label: Var, arguments: Vec<Atom>, output: &mut Output) -> Next {
        if let Some(State::Waiting(join)) =
            self.slot(label).join.take_if(|it| matches!(**it, State::Waiting(_))).map(|it| *it)
        {
            self.bind_all(&join.parameters, &arguments, &mut output.steps);
            return Next::Run(join.body.into());
        }
        // The join point already does all that the stack says.
        output.stack.clear();
        let decided = self.inspected_parameter(label).is_some_and(|at| self.decides(label, arguments[at]));
        if decided {
            self.split(label);
        }
        let constant =
            !arguments.is_empty() && arguments.iter().all(|&argument| self.resolve(argument).var().is_none());
        if let Some(State::Placed(Placed { join, .. })) = self.slots[label.id as usize].join.as_deref()
            && (decided || is_trivial(&join.body) || constant && only_calls(&join.body))
        {
            let mut parameters = join.parameters.clone();
            parameters.push(self.supply.fresh(Rep::Void));
            let mut lambda = Lambda::new(parameters, join.body.clone()).copy(&mut self.supply);
            occurrence::analyse_lambda(&mut lambda, &mut self.supply);
            self.changed = true;
            self.bind_all(&lambda.parameters, &arguments, &mut output.steps);
            return Next::Run(lambda.body.into());
        }
        Next::Done(Tail::Jump(label, self.operands(arguments, &mut output.steps)))
    }

    fn decides(&mut self, label: Var, argument: Atom) -> bool {
        let argument = self.resolve(argument);
        let few =
            |join: &Join| !matches!(&join.body.tail, Tail::Case(case) if case.branches.len() > FEW_BRANCHES);
        match self.known(argument) {
            Some(Known::Primitive(Primitive::ConstructorAt, _)) => {
                matches!(self.state(label), Some(State::Placed(it)) if few(&it.join))
            }
            _ => self.argument(argument) == Argument::Constructor,
        }
    }

    fn split(&mut self, label: Var) {
        let Some(State::Placed(mut placed)) = self.slot(label).join.take().map(|state| *state) else {
            return;
        };
        if let (None, Some((_, length, _))) = (&placed.parts, head(&placed.join)) {
            let Join { parameters, body, .. } = &mut placed.join;
            let mut scope = Scope {
                vars: parameters.iter().copied().collect(),
                boxes: Table::default(),
                parts: Vec::new(),
            };
            for step in &body.steps[..length] {
                step.binders(&mut |var| _ = scope.vars.insert(*var));
                if let Step::Unpack(con, fields, value) = step {
                    scope.unpacked(*con, fields, *value);
                }
            }
            let decides = |scrutinee: Atom| scrutinee.var().is_some_and(|var| scope.vars.contains(&var));
            match &mut body.tail {
                Tail::Case(case) if length == body.steps.len() && decides(case.scrutinee) => {
                    for branch in &mut case.branches {
                        scope.vars.extend(&branch.fields);
                        case.scrutinee.var().into_iter().for_each(|var| _ = scope.boxes.remove(&var));
                        if let Pattern::Con(con) = branch.pattern {
                            scope.unpacked(con, &branch.fields, case.scrutinee);
                        }
                        self.outline(&mut branch.body, &mut scope);
                    }
                }
                tail => {
                    let mut rest = Block { steps: body.steps.split_off(length), tail: std::mem::take(tail) };
                    self.outline(&mut rest, &mut scope);
                    body.steps.append(&mut rest.steps);
                    body.tail = rest.tail;
                }
            }
            placed.parts = Some(scope.parts);
        }
        self.slot(label).join = Some(Box::new(State::Placed(placed)));
    }

    /// Replaces a block with a jump to a new join point.
    fn outline(&mut self, block: &mut Block, scope: &mut Scope) {
        if is_trivial(block) {
            return;
        }
        let mut used = Set::default();
        block.walk_atoms(&mut |atom| used.extend(atom.var().filter(|var| scope.vars.contains(var))));
        let mut body = std::mem::take(block);
        for (var, (con, field)) in
            used.clone().into_iter().filter_map(|var| Some((var, *scope.boxes.get(&var)?)))
        {
            body.steps.insert(0, Step::Let(var, Rhs::Con(con, atoms(&[field]))));
            used.shift_remove(&var);
            used.insert(field);
        }
        let passed: Vec<Var> = used.into_iter().collect();
        let parameters: Vec<Var> = passed.iter().map(|&var| self.supply.copy(var)).collect();
        body.refresh(
            &mut self.supply,
            &mut passed.iter().zip(&parameters).map(|(old, new)| (old.id, new.id)).collect(),
        );
        let label = self.supply.fresh(Rep::Void);
        block.tail = Tail::Jump(label, loops::forwarded(&passed));
        self.place(Join { label, recursive: false, parameters, body });
        scope.parts.push(label);
    }
}

/// What the head of a join point binds.
struct Scope {
    vars: Set<Var>,
    /// The boxed numbers among them, which a part makes anew if it needs them.
    boxes: Table<Var, (Con, Var)>,
    parts: Vec<Var>,
}

impl Scope {
    fn unpacked(&mut self, con: Con, fields: &[Var], value: Atom) {
        self.boxes.extend(value.var().filter(|_| con.is_box()).map(|var| (var, (con, fields[0]))));
    }
}

/// Holds a join point's place among the steps.
fn marker(label: Var) -> Step {
    Step::Join(Box::new(Join { label, recursive: false, parameters: Vec::new(), body: Block::default() }))
}
