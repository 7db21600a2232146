//! Takes records and their code, and gives machine functions and the module's closure interface.
//!
//! `force x` becomes a test of the tag bits and a call of the dispatcher, and `t = Just{x}` an
//! allocation of two words.

mod allocate;
mod apply;
mod case;
mod code;
mod primitive;

use crate::builder::black_hole;
use crate::duplicates::Duplicates;
use crate::frames::{self, Role, Unwinding};
use crate::interface::{Entry, FunctionEntry, Reference, StaticEntry, Word};
use crate::object::{self, Kind, Layout};
use crate::update::Placement;
use crate::{
    Callee, ClosureInterface, Constant, Expr, Function, Limit, Local, Type, forward, jumps, locals, tails,
    update,
};
use gic_base::{Name, Set, Table, graph};
use gic_erased::{Atom, Storage};
use gic_intensional::lar::{self, Code, Record, Step};

/// A function that neither allocates nor recurses has no check. A longer chain of calls among such
/// functions gets one, so that the stack stays within its budget.
const LONGEST_UNCHECKED_CHAIN: usize = 16;

#[derive(Clone, Copy)]
struct Module<'a> {
    program: &'a lar::Program,
    positions: &'a Table<Name, usize>,
}

impl<'a> Module<'a> {
    fn function(self, name: Name) -> &'a lar::Function {
        &self.program.functions[self.positions[&name]]
    }
}

pub fn lower(program: &lar::Program) -> (Vec<Function>, ClosureInterface) {
    let positions: Table<Name, usize> =
        program.functions.iter().enumerate().map(|(at, it)| (it.name, at)).collect();
    let module = Module { program, positions: &positions };
    let mut functions: Vec<Function> =
        program.functions.iter().map(|it| code::function(it, module)).collect();
    for (function, source) in functions.iter_mut().zip(&program.functions) {
        forward::forward(function);
        jumps::shorten(function);
        locals::share(function, source.updated);
        tails::merge(function);
    }
    let duplicates = Duplicates::replace(&mut functions, &program.functions, &positions);
    let guarded: Set<Name> =
        expected_suspensions(program).into_iter().map(|it| duplicates.function(it)).collect();
    let references: Vec<Set<Reference>> = functions.iter().map(Reference::all).collect();
    let called = |reference: &Reference| {
        if let Reference::Function(name) = reference { positions.get(name).copied() } else { None }
    };
    let calls: Vec<Vec<usize>> =
        references.iter().map(|all| all.iter().filter_map(called).collect()).collect();
    let called_directly: Set<usize> = calls.iter().flatten().copied().collect();
    let mut unwinding: Table<Name, Unwinding> =
        positions.keys().map(|&name| (name, Unwinding::Recursive)).collect();
    let (mut entries, mut unchecked_chains) = (Vec::new(), vec![0; functions.len()]);
    let members =
        |component: graph::Component| component.members.into_iter().map(move |at| (at, component.recursive));
    for (at, recursive) in graph::components(&calls).into_iter().flat_map(members) {
        let (function, source) = (&mut functions[at], &program.functions[at]);
        function.cut_from = source.cut_from;
        let callee = |callee| match callee {
            Callee::Named(name) => unwinding.get(&name).copied().unwrap_or_default(),
            Callee::Support(_) => Unwinding::ToResume,
        };
        let chain = 1 + calls[at].iter().map(|&callee| unchecked_chains[callee]).max().unwrap_or(0);
        // Only `catch`, which has a check, applies a cold function's closure.
        let is_shallow = function.cold && !recursive && chain <= LONGEST_UNCHECKED_CHAIN;
        let role = match source.suspended {
            true if called_directly.contains(&at) => Role::Suspension,
            true => Role::Dispatched,
            false if is_shallow => Role::Shallow,
            false => Role::Function,
        };
        if role == Role::Suspension {
            function.body.insert(1, black_hole(Local(0).into()));
        }
        let frames = frames::make(function, role, &callee);
        if source.updated {
            // One that makes its own successor, as in a lazy list, is likely to run often.
            let own = Reference::Constant(Constant::SuspensionHeader(function.name));
            let recurs = calls[at].iter().chain([&at]).any(|&maker| references[maker].contains(&own));
            update::add_update(function, if recurs { Placement::InLine } else { Placement::Shared }, &callee);
        }
        if role == Role::Suspension && guarded.contains(&function.name) {
            update::add_guard(function);
        }
        let own = if source.suspended || chain > LONGEST_UNCHECKED_CHAIN {
            frames.unwinding.max(Unwinding::ToResume)
        } else {
            frames.unwinding
        };
        unchecked_chains[at] =
            if own >= Unwinding::ToResume && (source.suspended || frames.limit != Some(Limit::None)) {
                0
            } else {
                chain
            };
        unwinding.insert(function.name, own);
        let slots = source.slots.iter().map(|slot| slot.rep).collect();
        entries.push((function.name, Entry::Function(FunctionEntry::new(function, slots, role, frames))));
    }
    entries.extend(
        program
            .statics
            .iter()
            .map(|(name, record)| (*name, Entry::Static(static_entry(record, &duplicates)))),
    );
    (functions, ClosureInterface::new(program.module, &entries))
}

/// Those whose code a `force` calls directly.
fn expected_suspensions(program: &lar::Program) -> Vec<Name> {
    let expected = |step: &Step| if let Step::Force(_, _, code) = step { *code } else { None };
    let mut all = Vec::new();
    for function in &program.functions {
        function.body.walk(&mut |block| all.extend(block.steps.iter().filter_map(expected)));
    }
    all
}

/// The value of an atom that is not a variable.
fn constant(atom: Atom) -> Expr {
    match atom {
        Atom::Var(_) => unreachable!("a variable is not constant"),
        Atom::Global(name) => Expr::Constant(Constant::Static(name)),
        Atom::Closure(name) => Expr::Constant(Constant::Closure(name)),
        Atom::Bytes(text) => Expr::Constant(Constant::Bytes(text)),
        Atom::Int(value) => Expr::Int(value),
        Atom::Float(bits) => Expr::Float(bits),
        Atom::Double(bits) => Expr::Double(bits),
        Atom::Void => Expr::immediate(0),
        Atom::Con(con) => Expr::immediate(i64::from(con.tag)),
        Atom::Boxed(con, bits) if con.storage != Storage::Object && object::always_fits(bits) => {
            Expr::immediate(bits)
        }
        Atom::Boxed(con, bits) => Expr::Constant(Constant::Boxed(con.tag, bits)),
    }
}

fn header(record: &Record) -> Expr {
    let layout = Layout::of(record.slots.iter().map(|slot| Type::of(slot.rep())));
    match record.code {
        Code::Constructor(con) => Expr::word(layout.header(Kind::Constructor, con.tag)),
        Code::Selector(position) => {
            Expr::word(layout.header(Kind::Selector, object::FIRST_SELECTOR + position as u32))
        }
        Code::Closure(name, captured) => Expr::Constant(Constant::ClosureHeader(name, captured as u32)),
        Code::Suspension(name) => Expr::Constant(Constant::SuspensionHeader(name)),
    }
}

fn static_entry(record: &Record, duplicates: &Duplicates) -> StaticEntry {
    if let Code::Suspension(code) = record.code {
        return StaticEntry::Constant(duplicates.function(code));
    }
    let layout = Layout::of(record.slots.iter().map(|slot| Type::of(slot.rep())));
    let counts = layout.counts().into_iter().map(Expr::word);
    let (mut words, mut numbers) = (Vec::new(), Vec::new());
    for expr in
        std::iter::once(header(record)).chain(counts).chain(record.slots.iter().copied().map(constant))
    {
        match expr {
            Expr::Word(word) => words.push(Word::Known(word.bytes)),
            Expr::Constant(constant) => words.push(Word::Linked(duplicates.constant(constant))),
            Expr::Int(value) => numbers.push(value),
            Expr::Float(bits) => numbers.push(bits.into()),
            Expr::Double(bits) => numbers.push(bits as i64),
            _ => unreachable!("a static record holds constants"),
        }
    }
    StaticEntry::Value { words, numbers }
}
