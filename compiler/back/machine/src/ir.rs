//! The instructions. A function's body is a list in which jumps go forward, or to the start of an
//! enclosing loop.

use crate::object::Layout;
use crate::{Access, Binary, Callee, Constant, Expr, Local, Size, Support, Type, Variable};
use gic_base::{Name, Table};
use serde::{Deserialize, Serialize};

/// The module of the runtime's functions.
pub const RUNTIME: &str = "$runtime";
/// The module of the functions that call C, which the back ends write.
pub const FOREIGN: &str = "$foreign";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Label(pub u32);

/// One new object of an allocation.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Object {
    /// Gets the address plus the tag, before any object's contents are computed.
    pub local: Local,
    pub tag: u8,
    /// Whether the local is read at most twice, by this allocation or the next instruction.
    pub transient: bool,
    pub heat: Heat,
    pub size: Size,
    pub contents: Vec<(Size, Expr)>,
}

/// Evaluates a local in place, by a call if it holds a suspension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Force {
    pub local: Local,
    /// The dispatcher, or the guarded code of the suspension that is expected.
    pub code: Callee,
    /// A cold one leaves its test to the call, and a hot one follows an indirection without the call.
    pub heat: Heat,
}

/// How often an instruction is likely to run, and so how much code it deserves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Heat {
    Cold,
    Warm,
    Hot,
}

/// How the body of a function or of a loop goes on from one of its frames.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Resumption {
    /// The number, within the function, of its first frame.
    pub first: u32,
    /// For each of its own frames, the locals that it holds, with their offsets.
    pub frames: Vec<Vec<(Local, Size)>>,
    /// The number of the first frame in each loop inside it. These frames follow its own.
    pub loops: Vec<u32>,
    /// Where to go for each of its frames, and then for each loop.
    pub targets: Vec<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Odds {
    Even,
    Rare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Limit {
    Heap,
    HeapAndStack,
    /// As the last, in a function that only makes tail calls: a target that guarantees them omits it.
    TailCalls,
    /// No limit: it marks the way into a function or a loop that needs no check, until frames are made.
    None,
}

/// What happens to the context, which is the allocation pointer and the stack budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Context {
    /// Takes it from the runtime, marked as resuming, so that every check fails.
    Enter,
    /// Removes that mark.
    Resumed,
    /// Hands the allocation pointer to the runtime.
    Save,
    /// Takes the allocation pointer back.
    Restore,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Instruction {
    Set(Local, Expr),
    Assign(Variable, Expr),
    Store(Access, Expr, Size, Expr),
    /// Never fails: see `Check`.
    Allocate(Vec<Object>),
    /// Passes the context on. An `Unwound` follows, unless the function cannot unwind.
    Call(Vec<Local>, Callee, Vec<Expr>),
    /// The same, through a table. The last expression, less the number, gives the position.
    CallIndirect(Vec<Local>, Vec<Callee>, u32, Vec<Expr>),
    /// The list is as an `Unwound` after its call.
    Force(Force, Vec<Instruction>),
    /// Calls a function that takes no context.
    Plain(Option<Local>, Callee, Vec<Expr>),
    /// Runs if the last call returned "unwinding". Until frames are made, an empty one marks a
    /// place where the function must be able to resume.
    Unwound(Vec<Instruction>),
    /// Runs if a limit is reached, or if the context is marked as resuming. Empty until frames are made.
    Check(Limit, Vec<Instruction>),
    /// Runs if the context is marked as resuming.
    Resuming(Box<Resumption>),
    /// The label after a call, where its frame resumes. The runtime then has the results, for these locals.
    Landing(Label, Vec<Local>),
    Context(Context),
    If(Expr, Odds, Vec<Instruction>),
    Loop(Label, Vec<Instruction>),
    Label(Label),
    Goto(Label),
    GotoIf(Expr, Odds, Label),
    /// The last label is for every index from its own upwards.
    Switch(Expr, Vec<Label>),
    Return(Vec<Expr>),
    TailCall(Callee, Vec<Expr>),
    /// Through a table of code pointers, at the position that the last expression gives.
    TailCallIndirect(Vec<Callee>, Vec<Expr>),
    /// Returns "unwinding".
    Unwind,
    Unreachable,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Function {
    pub name: Name,
    /// The large definition that it is a piece of.
    pub cut_from: Option<Name>,
    /// Whether it takes the context and gives it back.
    pub context: bool,
    /// Whether its code outside loops seldom runs.
    pub cold: bool,
    /// The first locals.
    pub parameters: u32,
    pub results: Vec<Type>,
    pub locals: Vec<Type>,
    pub labels: u32,
    pub body: Vec<Instruction>,
}

impl Function {
    pub fn local(&mut self, ty: Type) -> Local {
        self.locals.push(ty);
        Local(self.locals.len() as u32 - 1)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn parameter_types(&self) -> &[Type] {
        &self.locals[..self.parameters as usize]
    }

    /// The local that some of its code most often gives as its one result.
    pub fn most_returned(&self, body: &[Instruction]) -> Option<Local> {
        let mut counts = vec![0; self.locals.len()];
        walk(body, &mut |instruction| {
            if let Instruction::Return(values) = instruction
                && let [Expr::Local(local)] = values[..]
            {
                counts[local.0 as usize] += 1;
            }
        });
        let fitting = (0..counts.len()).filter(|&at| [self.locals[at]] == self.results[..]);
        fitting.max_by_key(|&at| counts[at]).map(|at| Local(at as u32))
    }

    /// The tag of one of its frames.
    pub fn frame_tag(&self, frame: u32) -> Expr {
        let first = Expr::Constant(Constant::FirstFrame(self.name));
        if frame == 0 { first } else { first.with(Binary::Add, frame) }
    }

    /// The locals that get the results at each `Landing`.
    pub fn landings(&self) -> Table<Label, &[Local]> {
        let mut landings = Table::default();
        self.walk(&mut |instruction| {
            if let Instruction::Landing(label, results) = instruction {
                landings.insert(*label, &results[..]);
            }
        });
        landings
    }

    /// Visits every instruction, each before those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Instruction)) {
        walk(&self.body, visit);
    }
}

pub fn walk<'a>(body: &'a [Instruction], visit: &mut impl FnMut(&'a Instruction)) {
    for instruction in body {
        visit(instruction);
        instruction.inner().into_iter().for_each(|inner| walk(inner, visit));
    }
}

pub fn walk_mut(body: &mut [Instruction], visit: &mut impl FnMut(&mut Instruction)) {
    for instruction in body {
        visit(instruction);
        instruction.inner_mut().into_iter().for_each(|inner| walk_mut(inner, visit));
    }
}

macro_rules! traversals {
    ($inner:ident $operands:ident $defined:ident $walk:ident $iter:ident $($m:tt)?) => {
        impl Instruction {
            pub fn $inner(&$($m)? self) -> Option<&$($m)? Vec<Instruction>> {
                use Instruction::*;
                match self {
                    Unwound(body) | Force(_, body) | Check(_, body) | If(_, _, body) | Loop(_, body) => Some(body),
                    _ => None,
                }
            }

            /// Visits the expressions that it always evaluates.
            pub fn $operands(&$($m)? self, visit: &mut impl FnMut(&$($m)? Expr)) {
                use Instruction::*;
                match self {
                    Set(_, expr) | Assign(_, expr) | If(expr, ..) | GotoIf(expr, ..) | Switch(expr, _) => visit(expr),
                    Store(_, address, _, value) => [address, value].into_iter().for_each(visit),
                    Allocate(objects) => {
                        objects.$iter().flat_map(|object| &$($m)? object.contents).for_each(|(_, expr)| visit(expr));
                    }
                    Call(.., exprs) | CallIndirect(.., exprs) | Plain(.., exprs) | Return(exprs) | TailCall(_, exprs)
                    | TailCallIndirect(_, exprs) => exprs.$iter().for_each(visit),
                    _ => {}
                }
            }

            pub fn $defined(&$($m)? self, visit: &mut impl FnMut(&$($m)? Local)) {
                match self {
                    Instruction::Set(local, _) | Instruction::Plain(Some(local), ..) => visit(local),
                    Instruction::Allocate(objects) => objects.$iter().for_each(|object| visit(&$($m)? object.local)),
                    Instruction::Force(force, _) => visit(&$($m)? force.local),
                    Instruction::Call(results, ..) | Instruction::CallIndirect(results, ..) => results.$iter().for_each(visit),
                    _ => {}
                }
            }
        }

        impl Expr {
            /// Visits every part, each after those inside it.
            pub fn $walk(&$($m)? self, visit: &mut impl FnMut(&$($m)? Expr)) {
                match self {
                    Expr::Load(_, operand, _) | Expr::Unary(_, operand) => operand.$walk(visit),
                    Expr::Binary(_, operands) => {
                        operands.0.$walk(visit);
                        operands.1.$walk(visit);
                    }
                    Expr::Primitive(_, operands) => operands.$iter().for_each(|operand| operand.$walk(visit)),
                    _ => {}
                }
                visit(self);
            }
        }
    };
}

traversals!(inner operands defined walk iter);
traversals!(inner_mut operands_mut defined_mut walk_mut iter_mut mut);

impl Instruction {
    /// Visits the locals that it reads.
    pub fn used(&self, visit: &mut impl FnMut(Local)) {
        if let Instruction::Force(force, _) = self {
            visit(force.local);
        }
        self.operands(&mut |operand| {
            operand.walk(&mut |expr| {
                if let Expr::Local(local) = expr {
                    visit(*local);
                }
            });
        });
    }

    /// Whether it sets a local to another or to a constant, which is safe whatever the locals hold.
    pub fn only_moves(&self) -> bool {
        let Instruction::Set(_, value) = self else { return false };
        !matches!(value, Expr::Load(..) | Expr::Unary(..) | Expr::Binary(..) | Expr::Primitive(..))
    }

    /// Whether it may make a call that passes the context on, and returns here.
    pub fn calls(&self) -> bool {
        matches!(self, Instruction::Call(..) | Instruction::CallIndirect(..) | Instruction::Force(..))
    }

    /// The most bytes that it allocates, on a target whose words have this many.
    pub fn allocation(&self, word: i32) -> i32 {
        match self {
            Instruction::Allocate(objects) => objects.iter().map(|object| object.size.on(word)).sum(),
            Instruction::Call(_, Callee::Support(Support::Box), _) => Layout::ONE_NUMBER.size().on(word),
            _ => 0,
        }
    }

    pub fn callees(&self) -> &[Callee] {
        use Instruction::*;
        match self {
            Call(_, callee, _) | Plain(_, callee, _) | TailCall(callee, _) => std::slice::from_ref(callee),
            Force(force, _) => std::slice::from_ref(&force.code),
            CallIndirect(_, table, ..) | TailCallIndirect(table, _) => table,
            _ => &[],
        }
    }

    pub fn targets(&self) -> &[Label] {
        match self {
            Instruction::Goto(label) | Instruction::GotoIf(_, _, label) => std::slice::from_ref(label),
            Instruction::Switch(_, labels) => labels,
            Instruction::Resuming(resumption) => &resumption.targets,
            _ => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [Label] {
        match self {
            Instruction::Goto(label) | Instruction::GotoIf(_, _, label) => std::slice::from_mut(label),
            Instruction::Switch(_, labels) => labels,
            Instruction::Resuming(resumption) => &mut resumption.targets,
            _ => &mut [],
        }
    }

    /// Whether the next instruction can run after it.
    pub fn falls_through(&self) -> bool {
        use Instruction::*;
        match self {
            Goto(_) | Switch(..) | Return(_) | TailCall(..) | TailCallIndirect(..) | Unwind | Unreachable => {
                false
            }
            Loop(_, body) => body.last().is_none_or(Instruction::falls_through),
            _ => true,
        }
    }
}
