//! The dispatcher for suspensions, and the small functions that all modules share.

use super::apply::{self, Closures};
use super::reach::Reached;
use super::{Declarations, Dispatch, foreign};
use crate::builder::{Builder, black_hole};
use crate::frames::{self, Role, Unwinding};
use crate::interface::{FunctionEntry, Reference};
use crate::object::{self, from_value};
use crate::support::Support;
use crate::{
    Binary, Callee, Context, Expr, Function, Instruction, Label, Limit, Local, Odds, Size, Type, jumps,
    update,
};
use gic_base::{Map, Name};
use gic_erased::{DISPATCHER, Rep};

/// What the dispatchers choose among.
pub(super) struct Codes<'a> {
    pub suspensions: &'a [Name],
    pub closures: &'a Closures,
    pub foreign: &'a Declarations,
    pub dispatch: Dispatch,
}

/// Generates the support functions that are reached, and those that they call. Their entries join
/// the modules', since some have frames.
pub(super) fn generate(reached: &mut Reached, codes: &Codes) -> Vec<Function> {
    let mut wanted = reached.support.clone();
    wanted.extend([Support::Apply(1), Support::Apply(2), Support::Evaluate]);
    let mut functions = Vec::new();
    while let Some(&support) = wanted.get_index(functions.len()) {
        let mut function = body(support, reached, codes);
        jumps::shorten(&mut function);
        let role = if support == Support::Select { Role::Suspension } else { Role::Function };
        let frames = frames::make(&mut function, role, &|_| Unwinding::ToResume);
        if support == Support::Select {
            update::add_update(&mut function, update::Placement::InLine, &|_| Unwinding::ToResume);
        }
        let slots = function
            .parameter_types()
            .iter()
            .map(|&ty| if ty == Type::Int { Rep::Int } else { Rep::Lazy })
            .collect();
        let mut entry = FunctionEntry::new(&function, slots, Role::Function, frames);
        let called =
            |it: &Reference| if let Reference::Support(support) = it { Some(*support) } else { None };
        wanted.extend(entry.references.iter().filter_map(called));
        // What a dispatcher calls is kept alive by the object that it is given, not by its code.
        entry.references.clear();
        entry.frames.iter_mut().for_each(Vec::clear);
        reached.functions.insert(function.name, entry);
        functions.push(function);
    }
    functions
}

fn body(support: Support, reached: &Reached, codes: &Codes) -> Function {
    let &Codes { suspensions, closures, dispatch, .. } = codes;
    let pointers = |count| vec![Type::Pointer; count];
    let (parameters, results) = match support {
        Support::Force | Support::ForceRarely | Support::Evaluate | Support::Select => {
            (pointers(1), pointers(1))
        }
        Support::Catch | Support::Update | Support::UpdateOld => (pointers(2), pointers(1)),
        Support::Box => (vec![Type::Int], pointers(1)),
        Support::Yield => (Vec::new(), Vec::new()),
        Support::ForeignCall => (vec![Type::Pointer, Type::Int], vec![Type::Int]),
        Support::ForeignSwitch => (pointers(1), Vec::new()),
        Support::ForceLater | Support::UpdateLater => (pointers(1), pointers(1)),
        Support::Apply(count)
        | Support::ApplySuspended(count)
        | Support::ApplyInexact(count)
        | Support::Enter(_, count) => (pointers(count + 1), pointers(1)),
        Support::ApplyTwice(first, others) => (pointers(first + others + 1), pointers(1)),
        Support::Save(count, numbers) => {
            ([vec![Type::Word], pointers(count), vec![Type::Int; numbers]].concat(), Vec::new())
        }
    };
    let mut code = Builder::new(support.name(), parameters, results);
    match support {
        Support::Force => force(&mut code, suspensions, reached, dispatch),
        Support::ForceRarely => force_rarely(&mut code),
        Support::Evaluate => code.return_forced(Local(0).into()),
        Support::Select => select(&mut code),
        Support::ForceLater => {
            code.function.body = vec![
                Instruction::Context(Context::Save),
                save(object::FORCE_FRAME, Local(0).into()),
                Instruction::Unwind,
            ]
        }
        Support::UpdateLater => {
            code.when(Local(0).into(), Odds::Even, |code| {
                code.function.body.extend([save(object::UPDATE_FRAME, Local(0).into()), Instruction::Unwind])
            });
            code.push(Instruction::Unwind);
        }
        Support::Update => update::shared(&mut code),
        Support::UpdateOld => update::shared_for_old(&mut code),
        Support::Box => {
            let boxed = code.function.local(Type::Pointer);
            code.box_number(boxed, Local(0).into());
            code.push(Instruction::Return(vec![boxed.into()]));
        }
        Support::Catch => catch(&mut code),
        Support::Apply(count) => closures.apply(&mut code, count, reached, dispatch),
        Support::Enter(tag, _) => closures.all[tag].enter(&mut code, reached),
        Support::Yield => code.function.body = vec![Instruction::Context(Context::Save), Instruction::Unwind],
        Support::ForeignCall => foreign::call(&mut code, codes.foreign),
        Support::ForeignSwitch => foreign::switch(&mut code),
        Support::ApplySuspended(count) => apply::apply_suspended(&mut code, count),
        Support::ApplyInexact(count) => closures.apply_inexact(&mut code, count),
        Support::ApplyTwice(first, others) => apply::apply_twice(&mut code, first, others),
        Support::Save(..) => {
            let mut parameters = code.parameters();
            code.function.context = false;
            code.save_frame(parameters.remove(0), parameters);
            code.push(Instruction::Unwind);
        }
    }
    code.function
}

fn save(frame: u32, pointer: Expr) -> Instruction {
    Instruction::Plain(None, Support::Save(1, 0).into(), vec![Expr::word(frame), pointer])
}

/// It makes only tail calls, so that it needs no frame and saves no register. The suspensions that
/// make their own check come first.
fn force(code: &mut Builder, suspensions: &[Name], reached: &Reached, dispatch: Dispatch) {
    let suspension = Expr::from(Local(0));
    let tag = Expr::from(code.set(Type::Word, object::tag_at(suspension.clone())));
    code.when(tag.clone().with(Binary::Equal, object::INDIRECTION), Odds::Even, |code| {
        code.push(Instruction::Return(vec![suspension.clone().load(Type::Pointer, Size::words(1))]));
    });
    let first = object::FIRST_SUSPENSION
        + suspensions.partition_point(|name| !reached.functions[name].dispatched) as u32;
    code.when(tag.clone().with(Binary::Less, first).negated(), Odds::Even, |code| {
        code.function.body.extend([frames::check_before_entering(), black_hole(suspension.clone())]);
    });
    let has_selectors = reached.support.contains(&Support::Select);
    let is_selector = |tag| has_selectors && (object::FIRST_SELECTOR..object::ALIAS).contains(&tag);
    let built_in = (0..object::FIRST_SUSPENSION)
        .map(|tag| if is_selector(tag) { Support::Select } else { Support::ForceRarely });
    let table: Vec<Callee> =
        built_in.map(Callee::Support).chain(suspensions.iter().copied().map(Callee::Named)).collect();
    if dispatch == Dispatch::Pointers {
        return code.push(Instruction::TailCallIndirect(table, vec![suspension, tag]));
    }
    let mut cases: Map<Callee, Label> = Map::default();
    let labels = table.into_iter().map(|name| *cases.entry(name).or_insert_with(|| code.label())).collect();
    code.push(Instruction::Switch(tag, labels));
    for (name, label) in cases {
        code.place(label);
        code.push(Instruction::TailCall(name, vec![suspension.clone()]));
    }
}

fn force_rarely(code: &mut Builder) {
    let is = |tag| object::tag_at(Local(0).into()).with(Binary::Equal, tag);
    let content = Expr::from(Local(0)).load(Type::Pointer, Size::words(1));
    code.when(is(object::ALIAS), Odds::Even, |code| code.return_forced(content.clone()));
    code.when(is(object::FAILED), Odds::Even, |code| code.raise(content));
    code.raise(Expr::immediate(0));
}

fn select(code: &mut Builder) {
    code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    let selector = Expr::from(Local(0));
    let word = object::tag_at(selector.clone()).with(Binary::Subtract, object::FIRST_SELECTOR - 1);
    // As an immediate, which a frame can hold.
    let word = Expr::from(code.set(Type::Pointer, word.with(Binary::ShiftLeft, 1).with(Binary::Or, 1)));
    let from = code.set(Type::Pointer, selector.clone().load(Type::Pointer, Size::words(1)));
    code.push(black_hole(selector));
    let value = Expr::from(code.force(from.into(), None));
    let offset = word.with(Binary::ShiftRight, 1).binary(Binary::Multiply, Expr::Word(Size::words(1)));
    let field = code.set(
        Type::Pointer,
        value.binary(Binary::Add, offset).load(Type::Pointer, from_value(Size::default())),
    );
    code.return_forced(field.into());
}

fn catch(code: &mut Builder) {
    let result = code.function.local(Type::Pointer);
    code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    code.push(Instruction::Call(
        vec![result],
        Support::Apply(1).into(),
        vec![Local(0).into(), Expr::immediate(0)],
    ));
    code.push(Instruction::Unwound(vec![save(object::CATCH_FRAME, Local(1).into()), Instruction::Unwind]));
    code.push(Instruction::Return(vec![result.into()]));
}

/// A function that the runtime calls.
pub(super) fn entry_point(name: &str, parameters: usize) -> Builder {
    let mut code = Builder::new(Name::new(DISPATCHER, name), vec![Type::Word; parameters], vec![Type::Word]);
    code.function.context = false;
    code
}

pub(super) fn answer(name: &str, value: Expr) -> Function {
    let mut code = entry_point(name, 0);
    code.push(Instruction::Return(vec![value]));
    code.function
}
