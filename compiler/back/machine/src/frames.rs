//! Takes a function with its checks and calls marked, keeps the marks that it needs, and gives it the
//! code to unwind and resume there.
//!
//! A suspension has not been entered at its first check, so the frame there only forces it again. For most
//! suspensions `force` makes that check, and the black hole.

use crate::interface::Reference;
use crate::object::ALLOCATION_BETWEEN_CHECKS;
use crate::support::Support;
use crate::{Callee, Context, Function, Instruction, Limit, Local, jumps, resumption};
use gic_base::Set;

/// Why a function may return "unwinding".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unwinding {
    Never,
    /// It then never returns, so its callers need no frames.
    ToThrow,
    #[default]
    ToResume,
    /// The same, and it starts by checking the heap.
    AtOnce,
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

/// What decides whether a function that calls others must check the limits itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// A suspension whose code is called directly.
    Suspension,
    /// One that only `force` enters, which has made the check.
    Dispatched,
    Function,
    /// Only a few functions without a check can be on the stack above it or below it.
    Shallow,
}

/// `callee` tells how each function that this one calls may unwind.
pub(crate) fn make(function: &mut Function, role: Role, callee: &dyn Fn(Callee) -> Unwinding) -> Frames {
    let (suspended, allocated) = (role == Role::Suspension, allocation(&function.body));
    let mut needs = Needs { allocates_little: allocated <= ALLOCATION_BETWEEN_CHECKS, ..Needs::default() };
    needs.prune(&mut function.body, callee);
    let limit = match function.body.first() {
        Some(Instruction::Check(..)) if role == Role::Dispatched => needs.check.then_some(Limit::None),
        Some(Instruction::Check(..)) if needs.check && role == Role::Shallow && allocated == 0 => {
            Some(Limit::None)
        }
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
    if limit == Some(Limit::HeapAndStack) && !suspended {
        leave_check_to_loop(&mut function.body);
    }
    let references = Reference::all(function);
    let mut reach = Vec::new();
    if limit.is_some() {
        if suspended {
            function.body[0] = check_before_entering();
        }
        reach = resumption::add(function, &references);
        jumps::shorten(function);
    }
    let unwinding = match (limit, needs.throws) {
        (Some(Limit::HeapAndStack), _) => Unwinding::AtOnce,
        (Some(_), _) => Unwinding::ToResume,
        (None, true) => Unwinding::ToThrow,
        (None, false) => Unwinding::Never,
    };
    Frames { unwinding, references, reach, limit }
}

/// A function that starts with a loop makes its check there, if the loop can resume anyway.
fn leave_check_to_loop(body: &mut [Instruction]) {
    if let Some(Instruction::Loop(_, inner)) = body[1..].iter_mut().find(|it| !it.only_moves())
        && let Some(Instruction::Check(limit, _)) = inner.first_mut()
    {
        *limit = Limit::HeapAndStack;
        body[0] = Instruction::Check(Limit::None, Vec::new());
    }
}

/// For the suspension that is the function's parameter.
pub(crate) fn check_before_entering() -> Instruction {
    Instruction::Check(
        Limit::HeapAndStack,
        vec![Instruction::TailCall(Support::ForceLater.into(), vec![Local(0).into()])],
    )
}

/// The bytes that the code allocates if each instruction runs once, with 8-byte words. What the
/// runtime allocates for it counts as more than one check covers.
fn allocation(body: &[Instruction]) -> i32 {
    let mut bytes = 0;
    crate::walk(body, &mut |instruction| match instruction {
        Instruction::Context(Context::Restore) => bytes += ALLOCATION_BETWEEN_CHECKS + 1,
        _ => bytes += instruction.allocation(8),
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
                // The callee's check covers it.
                Instruction::TailCall(function, _) if callee(function) == Unwinding::AtOnce => {
                    allocated = false
                }
                _ if instruction.allocation(8) > 0 => allocated = true,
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
                        Unwinding::ToResume | Unwinding::AtOnce | Unwinding::Recursive => self.check = true,
                    }
                    self.throws = true;
                }
                (Instruction::Unwound(_) | Instruction::Force(..), _) => {
                    (self.check, self.throws) = (true, true)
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
                    Unwinding::ToResume | Unwinding::AtOnce | Unwinding::Recursive => self.tail_call = true,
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
