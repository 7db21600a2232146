//! The terms. Every intermediate value has a name, and every evaluation is a step of its own.

use crate::Con;
use gic_base::{Name, Symbol};
use gic_core::Inline;
use gic_core::primitive::Primitive;
use serde::{Deserialize, Serialize};

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Rep {
    /// Any Haskell value, perhaps suspended.
    Lazy,
    /// A Haskell value in weak head normal form.
    Value,
    Int,
    Float,
    Double,
    /// The state token of `IO`, which takes no space.
    Void,
}

impl Rep {
    pub fn is_pointer(self) -> bool {
        matches!(self, Rep::Lazy | Rep::Value)
    }

    pub fn is_number(self) -> bool {
        matches!(self, Rep::Int | Rep::Float | Rep::Double)
    }
}

/// What the source says about a binder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mark {
    #[default]
    None,
    /// A parameter of a lambda that is applied at most once.
    OneShot,
    /// A parameter that is a class dictionary.
    Dictionary,
    Inline,
    NoInline,
    /// A suspension that has moved out of a loop or a function. It must not be evaluated before the place
    /// that it came from, since a test on the way there may be what makes it safe.
    Hoisted,
    /// A loop that stands for a top-level function's calls of itself. Nothing is hoisted out of it, since
    /// GHC keeps nothing between such calls.
    TopLevelLoop,
}

/// How a binder is used. Occurrence analysis sets it, for the simplifier that follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Usage {
    #[default]
    Many,
    Dead,
    /// One use, which runs at most once for each time that the binding does.
    Once,
    /// One use, as the function of a call, inside a lambda or a loop.
    OneCall,
}

/// A local variable or join point. Its number is unique within its top-level definition.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Var {
    pub id: u32,
    pub rep: Rep,
    pub mark: Mark,
    pub usage: Usage,
    /// The user's name for it, or nothing. Only printing reads it.
    #[serde(skip)]
    pub name: Option<Symbol>,
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        self.id == other.id
    }
}

impl Eq for Var {}

impl std::hash::Hash for Var {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

/// The source of a definition's variables: the next unused number.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Supply(pub u32);

impl Supply {
    pub fn fresh(&mut self, rep: Rep) -> Var {
        self.0 += 1;
        Var { id: self.0 - 1, rep, mark: Mark::None, usage: Usage::Many, name: None }
    }

    /// A new variable like another.
    pub fn copy(&mut self, var: Var) -> Var {
        Var { id: self.fresh(var.rep).id, ..var }
    }

    pub fn several(&mut self, reps: &[Rep]) -> Vec<Var> {
        reps.iter().map(|&rep| self.fresh(rep)).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Atom {
    Var(Var),
    Global(Name),
    Int(i64),
    /// These two hold the bits of the number.
    Float(u32),
    Double(u64),
    Void,
    /// A constructor without fields.
    Con(Con),
    /// A constructor whose one field is an unboxed literal, given by its bits.
    Boxed(Con, i64),
    /// Static `Bytes`. Each character of the text stands for one byte.
    Bytes(Symbol),
    /// After defunctionalization: the closure of a top-level function, with nothing captured.
    Closure(Name),
}

impl Atom {
    pub fn var(self) -> Option<Var> {
        if let Atom::Var(var) = self { Some(var) } else { None }
    }

    /// A global counts as lazy: only its definition can tell more.
    pub fn rep(self) -> Rep {
        match self {
            Atom::Var(var) => var.rep,
            Atom::Global(_) => Rep::Lazy,
            Atom::Int(_) => Rep::Int,
            Atom::Float(_) => Rep::Float,
            Atom::Double(_) => Rep::Double,
            Atom::Void => Rep::Void,
            Atom::Con(_) | Atom::Boxed(..) | Atom::Bytes(_) | Atom::Closure(_) => Rep::Value,
        }
    }

    /// The field of `Atom::Boxed(con, bits)`.
    pub fn unboxed(con: Con, bits: i64) -> Atom {
        match con.fields[0] {
            Rep::Float => Atom::Float(bits as u32),
            Rep::Double => Atom::Double(bits as u64),
            _ => Atom::Int(bits),
        }
    }

    /// The application of a constructor, if an atom can stand for it.
    pub fn constructed(con: Con, fields: &[Atom]) -> Option<Atom> {
        match *fields {
            [] => Some(Atom::Con(con)),
            [Atom::Int(bits)] => Some(Atom::Boxed(con, bits)),
            [Atom::Float(bits)] => Some(Atom::Boxed(con, bits.into())),
            [Atom::Double(bits)] => Some(Atom::Boxed(con, bits as i64)),
            _ => None,
        }
    }
}

pub fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::Var).collect()
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Block {
    pub steps: Vec<Step>,
    pub tail: Tail,
}

impl From<Tail> for Block {
    fn from(tail: Tail) -> Block {
        Block { steps: Vec::new(), tail }
    }
}

/// What a step binds is in scope in the rest of its block.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Step {
    /// Allocates, and evaluates nothing.
    Let(Var, Rhs),
    Rec(Vec<(Var, Rhs)>),
    Eval(Var, Atom),
    /// Evaluates the function if need be. Only a known function has other than one pointer result.
    Call(Vec<Var>, Atom, Vec<Atom>),
    /// Works on unboxed operands: see [`crate::Operands`].
    Primitive(Option<Var>, Primitive, Vec<Atom>),
    /// Takes apart a value that is known to have this constructor.
    Unpack(Con, Vec<Var>, Atom),
    Join(Box<Join>),
    /// Does nothing, but limits what the optimizer may conclude.
    Fence(Fence),
}

/// A mark that the optimizer may not move work across. It stands for what the erased types or the
/// order of effects said: after `Refl <- p`, the code may treat `x` as a pair, but before it, not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fence {
    /// No evaluation may move before it.
    Order,
    /// Types are refined here, so how a variable is used after it says nothing about other paths.
    Types,
    /// The same, and the result may be a function on this path but not on others.
    TypesAndResult,
    /// A worker that refines types is called, so what it returns says nothing about other paths.
    Returned,
}

/// A local continuation: the rest of its block, and its own body if it is recursive, may jump to it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Join {
    pub label: Var,
    pub recursive: bool,
    pub parameters: Vec<Var>,
    pub body: Block,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub enum Tail {
    /// Evaluates nothing: only an `IO` action or a worker returns something that may be suspended.
    Return(Vec<Atom>),
    Eval(Atom),
    Call(Atom, Vec<Atom>),
    Case(Box<Case>),
    Jump(Var, Vec<Atom>),
    Raise(Atom),
    #[default]
    Unreachable,
}

/// Branches on an evaluated value or an unboxed `Int`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub scrutinee: Atom,
    pub branches: Vec<Branch>,
}

/// A default branch comes last.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Branch {
    pub pattern: Pattern,
    pub fields: Vec<Var>,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Pattern {
    Con(Con),
    Int(i64),
    Default,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Rhs {
    Thunk(Block),
    Lambda(Lambda),
    Con(Con, Vec<Atom>),
    /// After lambda lifting: a top-level function with its first arguments.
    Closure(Name, Vec<Atom>),
}

impl Rhs {
    pub fn rep(&self) -> Rep {
        if matches!(self, Rhs::Thunk(_)) { Rep::Lazy } else { Rep::Value }
    }
}

/// A function that is used as a value takes lazy parameters or the token, and has one pointer
/// result. Any other is a worker, whose every use is a saturated call.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lambda {
    pub parameters: Vec<Var>,
    pub results: Vec<Rep>,
    pub body: Block,
}

impl Lambda {
    pub fn new(parameters: Vec<Var>, body: Block) -> Lambda {
        Lambda { parameters, results: vec![Rep::Lazy], body }
    }

    pub fn signature(&self) -> Signature {
        Signature {
            parameters: self.parameters.iter().map(|var| var.rep).collect(),
            results: self.results.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Signature {
    pub parameters: Vec<Rep>,
    pub results: Vec<Rep>,
}

impl Signature {
    /// Whether the function may only be called with exactly its arguments: see [`Lambda`].
    pub fn is_worker(&self) -> bool {
        self.results != [Rep::Lazy] || !self.parameters.iter().all(|rep| matches!(rep, Rep::Lazy | Rep::Void))
    }

    /// Whether the function can be given more parameters. An action has all that it takes.
    pub fn is_extensible(&self) -> bool {
        !self.is_worker() && !self.parameters.contains(&Rep::Void)
    }
}

/// What code that refers to a top-level definition must know about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    Function(Signature),
    /// A constructor applied to constants.
    Data,
    /// Evaluated when first needed, and memoized.
    Constant,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Definition {
    pub name: Name,
    pub rhs: Rhs,
    pub supply: Supply,
    pub exported: bool,
    pub inline: Inline,
    pub instance: bool,
    pub fusion: Option<Name>,
    /// If it is a piece of a large definition, or was made from one, that definition: see `cut.rs`.
    pub cut_from: Option<Name>,
}

impl Definition {
    /// A definition that the compiler introduces.
    pub fn new(name: Name, rhs: Rhs, supply: Supply) -> Definition {
        Definition {
            name,
            rhs,
            supply,
            exported: false,
            inline: Inline::Auto,
            instance: false,
            fusion: None,
            cut_from: None,
        }
    }

    /// One that the compiler makes from this one's code.
    pub fn derived(&self, name: Name, rhs: Rhs, supply: Supply) -> Definition {
        Definition { cut_from: self.cut_from, ..Definition::new(name, rhs, supply) }
    }

    pub fn shape(&self) -> Shape {
        match &self.rhs {
            Rhs::Lambda(lambda) => Shape::Function(lambda.signature()),
            Rhs::Con(..) | Rhs::Closure(..) => Shape::Data,
            Rhs::Thunk(_) => Shape::Constant,
        }
    }
}

/// The module of the functions that the link step generates.
pub const DISPATCHER: &str = "$dispatcher";

/// The dispatcher that applies a closure to this many arguments.
pub fn apply_name(arguments: usize) -> Name {
    Name::new(DISPATCHER, format!("apply{arguments}"))
}

/// The inverse of [`apply_name`].
pub fn applied_count(name: Name) -> Option<usize> {
    (name.module == DISPATCHER).then(|| name.text.strip_prefix("apply")?.parse().ok())?
}
