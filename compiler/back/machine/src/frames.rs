//! Takes a function with its checks and calls marked, and gives it the code to unwind and resume.
//!
//! At each such place the function saves its live locals as a frame, whose tag names the place. To
//! resume, it is called again with a context that makes its first check fail. The failed check
//! finds the place by the tag, restores the locals and jumps there. The way into a loop is through
//! the check at its start, so that loops keep a single entry. The hot path has no test of its own
//! for any of this, and no instruction is duplicated.
//!
//! A suspension has not been entered at its first check, so the frame there only forces it again.

use crate::builder::{Builder, frame_layout};
use crate::interface::Reference;
use crate::liveness::{self, Live};
use crate::object::{self, ALLOCATION_BETWEEN_CHECKS, Layout};
use crate::support::Support;
use crate::{
    Binary, Callee, Constant, Context, Expr, Function, Instruction, Label, Limit, Local, Size, Type,
    Variable, jumps,
};
use gic_base::Set;
use gic_core::primitive::Primitive;

/// A frame of more values than this is saved in line, not by a shared function.
const MOST_ARGUMENTS: usize = 20;

/// Why a function may return "unwinding".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unwinding {
    Never,
    /// It then never returns, so its callers need no frames.
    ToThrow,
    #[default]
    ToResume,
    /// It is not known yet, because it may call its caller.
    Recursive,
}

pub(crate) struct Frames {
    pub unwinding: Unwinding,
    pub references: Set<Reference>,
    /// For each frame, the references that the code after it can reach.
    pub reach: Vec<Vec<u32>>,
    pub limit: Option<Limit>,
}

/// `callee` tells how each function that this one calls may unwind.
pub(crate) fn make(function: &mut Function, suspended: bool, callee: &dyn Fn(Callee) -> Unwinding) -> Frames {
    let allocates_little = allocation(&function.body) <= ALLOCATION_BETWEEN_CHECKS;
    let mut needs = Needs { allocates_little, ..Needs::default() };
    needs.prune(&mut function.body, callee);
    let limit = match function.body.first() {
        Some(Instruction::Check(..)) if needs.check || needs.tail_call && suspended => {
            Some(Limit::HeapAndStack)
        }
        Some(Instruction::Check(..)) if needs.tail_call => Some(Limit::TailCalls),
        _ => None,
    };
    match (function.body.first_mut(), limit) {
        (Some(Instruction::Check(first, _)), Some(limit)) => *first = limit,
        (Some(Instruction::Check(..)), None) => _ = function.body.remove(0),
        _ => {}
    }
    let references = Reference::all(function);
    let mut reach = Vec::new();
    if limit.is_some() {
        let mut live = liveness::at_resumptions(function, &references);
        let mut body = std::mem::take(&mut function.body);
        if let (Some(Instruction::Check(_, failure)), true) = (body.first_mut(), suspended) {
            live.remove(0);
            *failure = vec![Instruction::TailCall(Support::ForceLater.into(), vec![Local(0).into()])];
        }
        let mut pass = Pass { code: Builder { function: function.clone() }, live: &live, next: 0 };
        pass.region(&mut body);
        *function = Function { body, ..pass.code.function };
        jumps::shorten(function);
        reach = live.into_iter().map(|live| live.references).collect();
    }
    let unwinding = match (limit, needs.throws) {
        (Some(_), _) => Unwinding::ToResume,
        (None, true) => Unwinding::ToThrow,
        (None, false) => Unwinding::Never,
    };
    Frames { unwinding, references, reach, limit }
}

/// The bytes that the code allocates if each instruction runs once, with 8-byte words. What the
/// runtime allocates for it counts as more than one check covers.
fn allocation(body: &[Instruction]) -> i32 {
    let mut bytes = 0;
    crate::walk(body, &mut |instruction| match instruction {
        Instruction::Allocate(objects) => {
            bytes += objects.iter().map(|object| object.size.on(8)).sum::<i32>()
        }
        Instruction::Context(Context::Restore) => bytes += ALLOCATION_BETWEEN_CHECKS + 1,
        _ => {}
    });
    bytes
}

#[derive(Default)]
struct Needs {
    /// The check on entry covers all that it allocates outside its loops.
    allocates_little: bool,
    /// It allocates, or has a place to resume.
    check: bool,
    /// It tail-calls a function that may be resumed.
    tail_call: bool,
    throws: bool,
}

impl Needs {
    /// Removes the frames and the loop checks that are not needed.
    fn prune(&mut self, body: &mut Vec<Instruction>, callee: &dyn Fn(Callee) -> Unwinding) {
        // Whether the code since the last jump or label has allocated.
        let mut allocated = false;
        for mut instruction in std::mem::take(body) {
            match instruction {
                // What is allocated just before throwing needs no check: it happens once.
                Instruction::Unwind => allocated = false,
                Instruction::Allocate(_) => allocated = true,
                Instruction::Set(..)
                | Instruction::Call(..)
                | Instruction::Plain(..)
                | Instruction::Context(_) => {}
                _ => self.check |= std::mem::take(&mut allocated),
            }
            match (&mut instruction, body.last()) {
                (Instruction::Unwound(inner), Some(Instruction::Call(_, function, _)))
                    if inner.is_empty() =>
                {
                    match callee(*function) {
                        Unwinding::Never => continue,
                        Unwinding::ToThrow => inner.push(Instruction::Unwind),
                        Unwinding::ToResume | Unwinding::Recursive => self.check = true,
                    }
                    self.throws = true;
                }
                (Instruction::Loop(_, inner), _) => {
                    let outer = std::mem::take(&mut self.check);
                    self.prune(inner, callee);
                    if !self.check {
                        inner.remove(0);
                    } else if self.allocates_little && allocation(inner) == 0 {
                        inner[0] = Instruction::Check(Limit::None, Vec::new());
                    }
                    self.check |= outer;
                }
                (Instruction::If(_, _, inner), _) => self.prune(inner, callee),
                (Instruction::TailCall(function, _), _) => match callee(*function) {
                    Unwinding::Never => {}
                    Unwinding::ToThrow => self.throws = true,
                    Unwinding::ToResume | Unwinding::Recursive => self.tail_call = true,
                },
                (Instruction::Unwind, Some(Instruction::Call(_, function, _))) => {
                    self.throws = true;
                    self.check |= callee(*function) == Unwinding::Recursive;
                }
                (Instruction::Unwind, _) => self.throws = true,
                (Instruction::Check(..), previous) => self.check |= previous.is_some(),
                (Instruction::Context(Context::Restore), _) => self.check = true,
                _ => {}
            }
            body.push(instruction);
        }
        self.check |= allocated;
    }
}

/// A place to resume.
struct Point {
    frame: usize,
    label: Label,
    /// Whether it is inside a loop, whose start the label marks.
    within: bool,
    /// The locals that get the results of the call.
    results: Vec<Local>,
}

struct Pass<'a> {
    code: Builder,
    live: &'a [Live],
    next: usize,
}

impl Pass<'_> {
    /// The locals that a frame holds, in stored order.
    fn saved(&self, frame: usize, results: &[Local]) -> Vec<Local> {
        let mut saved: Vec<Local> =
            self.live[frame].locals.iter().copied().filter(|it| !results.contains(it)).collect();
        saved.sort_by_key(|&local| self.ty(local) != Type::Pointer);
        saved
    }

    fn ty(&self, local: Local) -> Type {
        self.code.function.locals[local.0 as usize]
    }

    fn first_frame(&self) -> Expr {
        Expr::Constant(Constant::FirstFrame(self.code.function.name))
    }

    /// A new place to resume, and the code that unwinds from it.
    fn point(&mut self, results: Vec<Local>) -> (Point, Vec<Instruction>) {
        let frame = self.next;
        self.next += 1;
        let saved = self.saved(frame, &results);
        let layout = Layout::of(saved.iter().map(|&local| self.ty(local)));
        let tag =
            if frame == 0 { self.first_frame() } else { self.first_frame().with(Binary::Add, frame as u32) };
        let slot = |local: Local| match self.ty(local) {
            Type::Float => Expr::Primitive(Primitive::FloatToBits, vec![local.into()]),
            Type::Double => Expr::Primitive(Primitive::DoubleToBits, vec![local.into()]),
            _ => local.into(),
        };
        let mut slots: Vec<Expr> = saved.into_iter().map(slot).collect();
        let unwind = self.code.nested(|code| {
            if slots.len() > MOST_ARGUMENTS {
                code.save_frame(tag, slots);
            } else {
                slots.insert(0, tag);
                code.push(Instruction::Plain(
                    None,
                    Support::Save(layout.pointers, layout.numbers).into(),
                    slots,
                ));
            }
            code.push(Instruction::Unwind);
        });
        (Point { frame, label: self.code.label(), within: false, results }, unwind)
    }

    /// A function's body or a loop's, which starts with a check. Gives the frames that are in it.
    fn region(&mut self, body: &mut Vec<Instruction>) -> Vec<usize> {
        let mut points = Vec::new();
        self.body(body, &mut points);
        match &mut body[0] {
            Instruction::Check(Limit::None, _) if points.is_empty() => _ = body.remove(0),
            first @ Instruction::Check(Limit::None, _) => {
                *first = Instruction::Resuming(self.dispatch(&points))
            }
            Instruction::Check(_, failure) if !points.is_empty() => {
                failure.insert(0, Instruction::Resuming(self.dispatch(&points)));
            }
            _ => {}
        }
        points.into_iter().map(|point| point.frame).collect()
    }

    fn body(&mut self, body: &mut Vec<Instruction>, points: &mut Vec<Point>) {
        for mut instruction in std::mem::take(body) {
            let mut after = None;
            match &mut instruction {
                Instruction::Check(Limit::None, _) => {}
                Instruction::Check(_, failure) if failure.is_empty() => {
                    let (point, unwind) = self.point(Vec::new());
                    *failure = std::iter::once(Instruction::Context(Context::Save)).chain(unwind).collect();
                    after = Some(point.label);
                    points.push(point);
                }
                Instruction::Unwound(unwind) if unwind.is_empty() => {
                    let Some(Instruction::Call(results, ..)) = body.last() else {
                        unreachable!("a call comes first")
                    };
                    let point;
                    (point, *unwind) = self.point(results.clone());
                    after = Some(point.label);
                    points.push(point);
                }
                // A call in a conditional is the last thing in it, so it resumes after the whole.
                Instruction::If(_, _, inner) => {
                    self.body(inner, points);
                    if let Some(&Instruction::Label(label)) = inner.last() {
                        inner.pop();
                        after = Some(label);
                    }
                }
                Instruction::Loop(_, inner) if matches!(inner.first(), Some(Instruction::Check(..))) => {
                    let label = self.code.label();
                    body.push(Instruction::Label(label));
                    let frames = self.region(inner);
                    points.extend(frames.into_iter().map(|frame| Point {
                        frame,
                        label,
                        within: true,
                        results: Vec::new(),
                    }));
                }
                _ => {}
            }
            body.push(instruction);
            body.extend(after.map(Instruction::Label));
        }
    }

    fn dispatch(&mut self, points: &[Point]) -> Vec<Instruction> {
        let outer = std::mem::take(&mut self.code.function.body);
        let frame = Expr::from(self.code.set(Type::Word, Expr::Variable(Variable::Frame)));
        let straight = points.iter().all(|point| !point.within);
        self.code.function.body.extend(straight.then_some(Instruction::Context(Context::Resumed)));
        let labels: Vec<Label> =
            points.iter().map(|point| if point.within { point.label } else { self.code.label() }).collect();
        if points.len() > 1 {
            let first = self.first_frame();
            let first =
                if points[0].frame == 0 { first } else { first.with(Binary::Add, points[0].frame as u32) };
            let index = object::tag_at(frame.clone()).binary(Binary::Subtract, first);
            self.code.push(Instruction::Switch(index, labels.clone()));
        } else if !straight {
            self.code.push(Instruction::Goto(labels[0]));
        }
        for (point, label) in points.iter().zip(labels).filter(|(point, _)| !point.within) {
            self.code.function.body.extend((points.len() > 1).then_some(Instruction::Label(label)));
            self.code.function.body.extend((!straight).then_some(Instruction::Context(Context::Resumed)));
            let saved = self.saved(point.frame, &point.results);
            let layout = frame_layout(saved.iter().map(|&local| self.ty(local)));
            for (at, local) in saved.into_iter().enumerate() {
                self.code
                    .push(Instruction::Set(local, frame.clone().load(self.ty(local), layout.slot(at + 1))));
            }
            for (at, &local) in
                point.results.iter().enumerate().filter(|(_, it)| self.live[point.frame].locals.contains(it))
            {
                let result = Expr::Variable(Variable::Results).load(self.ty(local), result_slot(at));
                self.code.push(Instruction::Set(local, result));
            }
            self.code.push(Instruction::Goto(point.label));
        }
        std::mem::replace(&mut self.code.function.body, outer)
    }
}

pub(crate) fn result_slot(position: usize) -> Size {
    Size::default().plus(8 * position as i32)
}
