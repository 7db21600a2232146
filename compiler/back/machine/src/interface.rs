//! What a compiled module gives to the link step: its code, and its closure interface.

use crate::frames::{Frames, Role};
use crate::{Callee, Constant, Expr, Function, Instruction, Limit, RUNTIME, Support, Type, object};
use gic_base::{EncodedMap, ModuleId, Name, Set};
use gic_erased::Rep;
use gic_intensional::lar::stored;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A module's machine functions.
#[derive(Clone, Serialize, Deserialize)]
pub struct Unit {
    pub module: ModuleId,
    pub functions: EncodedMap<Function>,
}

impl Unit {
    pub fn new(module: ModuleId, functions: &[Function]) -> Unit {
        Unit { module, functions: EncodedMap::new(functions.iter().map(|it| (it.name.text.as_str(), it))) }
    }
}

/// All that the link step needs in order to generate dispatchers without seeing the module's code:
/// the closures, suspensions and frames that each function makes, and the static records.
#[derive(Clone, Serialize, Deserialize)]
pub struct ClosureInterface {
    pub module: ModuleId,
    pub(crate) entries: EncodedMap<Entry>,
}

impl ClosureInterface {
    pub(crate) fn new(module: ModuleId, entries: &[(Name, Entry)]) -> ClosureInterface {
        ClosureInterface {
            module,
            entries: EncodedMap::new(entries.iter().map(|(name, entry)| (name.text.as_str(), entry))),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Entry {
    Function(FunctionEntry),
    Static(StaticEntry),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct FunctionEntry {
    /// Its parameters, or the slots of its record if it is the code of a suspension.
    pub slots: Vec<Rep>,
    pub suspended: bool,
    /// It is a suspension that leaves its check and its black hole to `force`.
    pub dispatched: bool,
    pub results: Vec<Type>,
    pub references: Vec<Reference>,
    /// For each frame, the positions of the references that the code after it can reach.
    pub frames: Vec<Vec<u32>>,
    /// Its only frame is for targets that do not guarantee tail calls.
    pub tail_calls_only: bool,
}

impl FunctionEntry {
    pub fn new(function: &Function, slots: Vec<Rep>, role: Role, frames: Frames) -> FunctionEntry {
        let mut references = frames.references;
        references.extend(Reference::all(function));
        FunctionEntry {
            slots,
            suspended: matches!(role, Role::Suspension | Role::Dispatched),
            dispatched: role == Role::Dispatched,
            results: function.results.clone(),
            references: references.into_iter().collect(),
            frames: frames.reach,
            tail_calls_only: frames.limit == Some(Limit::TailCalls),
        }
    }

    /// The types of the machine function's parameters.
    pub fn parameters(&self) -> Vec<Type> {
        let held = stored(&self.slots).map(|position| Type::of(self.slots[position]));
        if self.suspended { vec![Type::Pointer] } else { held.collect() }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) enum StaticEntry {
    /// A memoized constant, with the code that computes it.
    Constant(Name),
    /// An evaluated object: its header and pointers, and its numbers.
    Value { words: Vec<Word>, numbers: Vec<i64> },
}

/// A word of static data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Word {
    /// Extended by its sign, on a target with wider words.
    Known(i32),
    Linked(Constant),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Reference {
    Function(Name),
    Support(Support),
    Constant(Constant),
}

impl Reference {
    /// Visits those of one instruction, but not of the instructions inside it.
    pub fn each(instruction: &Instruction, visit: &mut impl FnMut(Reference)) {
        for &callee in instruction.callees() {
            match callee {
                Callee::Named(name) if name.module == RUNTIME => {}
                Callee::Named(name) => visit(Reference::Function(name)),
                Callee::Support(support) => visit(Reference::Support(support)),
            }
        }
        if matches!(instruction, Instruction::Allocate(objects) if objects.iter().any(object::is_selector)) {
            visit(Reference::Support(Support::Select));
        }
        instruction.operands(&mut |operand| {
            operand.walk(&mut |expr| match expr {
                Expr::Constant(Constant::FirstFrame(_)) => {}
                Expr::Constant(constant) => visit(Reference::Constant(*constant)),
                _ => {}
            });
        });
    }

    pub fn all(function: &Function) -> Set<Reference> {
        let mut references = Set::default();
        function.walk(&mut |instruction| Reference::each(instruction, &mut |it| _ = references.insert(it)));
        references
    }
}

/// Lists the closure constructors and the dispatchers that the module uses.
impl fmt::Display for ClosureInterface {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (mut lines, mut suspensions, mut frames) = (std::collections::BTreeSet::new(), 0, 0);
        for entry in self.entries.values() {
            let references = match entry {
                Entry::Function(function) => {
                    suspensions += usize::from(function.suspended);
                    frames += function.frames.len();
                    function.references
                }
                Entry::Static(entry) => entry.references(),
            };
            lines.extend(references.into_iter().filter_map(|reference| match reference {
                Reference::Constant(Constant::Closure(name)) => Some(format!("closure {name}/0")),
                Reference::Constant(Constant::ClosureHeader(name, held)) => {
                    Some(format!("closure {name}/{held}"))
                }
                Reference::Support(apply @ Support::Apply(_)) => {
                    Some(format!("dispatcher {}", apply.name().text))
                }
                _ => None,
            }));
        }
        lines.iter().try_for_each(|line| writeln!(f, "{line}"))?;
        writeln!(f, "suspensions: {suspensions}, frames: {frames}")
    }
}

impl StaticEntry {
    pub fn references(&self) -> Vec<Reference> {
        let linked =
            |word: &Word| if let Word::Linked(it) = word { Some(Reference::Constant(*it)) } else { None };
        match self {
            StaticEntry::Constant(code) => vec![Reference::Constant(Constant::SuspensionHeader(*code))],
            StaticEntry::Value { words, .. } => words.iter().filter_map(linked).collect(),
        }
    }
}
