//! The dispatchers for suspensions and for frames, and the small functions that all modules share.

use super::apply::{self, Closures};
use super::reach::Reached;
use crate::builder::Builder;
use crate::frames::{self, Unwinding, result_slot};
use crate::interface::{FunctionEntry, Reference};
use crate::object::{self, Kind, Layout, from_value};
use crate::support::{Support, runtime};
use crate::{
    Binary, Constant, Context, Expr, Function, Instruction, Label, Limit, Local, Odds, Size, Type, Unary,
    Variable, locals,
};
use gic_base::{Map, Name};
use gic_erased::{DISPATCHER, Rep};

/// Generates the support functions that are reached, and those that they call. Their entries join
/// the modules', since some have frames.
pub(super) fn generate(reached: &mut Reached, suspensions: &[Name], closures: &Closures) -> Vec<Function> {
    let mut wanted = reached.support.clone();
    wanted.extend([Support::Apply(1), Support::Apply(2)]);
    let mut functions = Vec::new();
    while let Some(&support) = wanted.get_index(functions.len()) {
        let mut function = body(support, reached, suspensions, closures);
        locals::shorten_jumps(&mut function);
        let frames = frames::make(&mut function, false, &|_| Unwinding::ToResume);
        let slots = vec![Rep::Lazy; function.parameters as usize];
        let mut entry = FunctionEntry::new(&function, slots, false, frames);
        let called =
            |it: &Reference| if let Reference::Function(name) = it { Support::named(*name) } else { None };
        wanted.extend(entry.references.iter().filter_map(called));
        // What a dispatcher calls is kept alive by the object that it is given, not by its code.
        entry.references.clear();
        entry.frames.iter_mut().for_each(Vec::clear);
        reached.functions.insert(function.name, entry);
        functions.push(function);
    }
    functions
}

fn body(support: Support, reached: &Reached, suspensions: &[Name], closures: &Closures) -> Function {
    let pointers = |count| vec![Type::Pointer; count];
    let (parameters, results) = match support {
        Support::Force | Support::Select => (pointers(1), pointers(1)),
        Support::ForceInt => (pointers(1), vec![Type::Int]),
        Support::Catch | Support::SelectFrom => (pointers(2), pointers(1)),
        Support::Apply(count) | Support::ApplySuspended(count) | Support::ApplyInexact(count) => {
            (pointers(count + 1), pointers(1))
        }
        Support::ApplyTwice(first, others) => (pointers(first + others + 1), pointers(1)),
        Support::Save(count, numbers) => {
            ([vec![Type::Word], pointers(count), vec![Type::Int; numbers]].concat(), Vec::new())
        }
    };
    let mut code = Builder::new(support.name(), parameters, results);
    match support {
        Support::Force => force(&mut code, suspensions),
        Support::ForceInt => force_int(&mut code),
        Support::Select => select(&mut code),
        Support::SelectFrom => select_from(&mut code),
        Support::Catch => catch(&mut code),
        Support::Apply(count) => closures.apply(&mut code, count, reached),
        Support::ApplySuspended(count) => apply::apply_suspended(&mut code, count),
        Support::ApplyInexact(count) => closures.apply_inexact(&mut code, count),
        Support::ApplyTwice(first, others) => apply::apply_twice(&mut code, first, others),
        Support::Save(..) => {
            let mut parameters = code.parameters();
            code.function.context = false;
            code.save_frame(parameters.remove(0), parameters);
            code.push(Instruction::Return(Vec::new()));
        }
    }
    code.function
}

/// After a call, saves one of the runtime's own frames if the call unwound.
fn unwind_with(code: &mut Builder, frame: u32, pointer: Expr) {
    let save = Instruction::Plain(None, Support::Save(1, 0).name(), vec![Expr::word(frame), pointer]);
    code.push(Instruction::Unwound(vec![save, Instruction::Unwind]));
}

fn force(code: &mut Builder, suspensions: &[Name]) {
    let (suspension, value) = (Expr::from(Local(0)), code.function.local(Type::Pointer));
    let content = suspension.clone().load(Type::Pointer, Size::words(1));
    let tag = Expr::from(code.set(Type::Word, object::tag_at(suspension.clone())));
    code.when(tag.clone().with(Binary::Equal, object::INDIRECTION), Odds::Even, |code| {
        code.push(Instruction::Return(vec![content.clone()]));
    });
    let [black_hole, failed, alias, selector, update] = [(); 5].map(|()| code.label());
    let mut labels = vec![selector; object::FIRST_SUSPENSION as usize];
    labels[object::BLACK_HOLE as usize] = black_hole;
    labels[object::FAILED as usize] = failed;
    labels[object::ALIAS as usize] = alias;
    let cases: Vec<(Label, Name)> = suspensions.iter().map(|&name| (code.label(), name)).collect();
    labels.extend(cases.iter().map(|case| case.0));
    code.push(Instruction::Switch(tag, labels));
    code.place(black_hole);
    code.raise(Expr::immediate(0));
    code.place(failed);
    code.raise(content.clone());
    code.place(alias);
    code.return_forced(content);
    for (label, name) in std::iter::once((selector, Support::Select.name())).chain(cases) {
        code.place(label);
        code.push(Instruction::Call(vec![value], name, vec![suspension.clone()]));
        code.push(Instruction::Goto(update));
    }
    code.place(update);
    unwind_with(code, object::UPDATE_FRAME, suspension.clone());
    let header = Layout::ONE_POINTER.header(Kind::Indirection, object::INDIRECTION);
    code.store(suspension.clone(), Size::default(), Expr::word(header));
    code.store(suspension.clone(), Size::words(1), value.into());
    code.when(suspension.clone().unary(Unary::IsOld), Odds::Rare, |code| {
        let slot = suspension.binary(Binary::Add, Expr::Word(Size::words(1)));
        code.push(Instruction::Plain(None, runtime("remember"), vec![slot]));
    });
    code.push(Instruction::Return(vec![value.into()]));
}

fn force_int(code: &mut Builder) {
    code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    let value = Expr::from(code.force(Local(0).into()));
    code.when(object::is_immediate(value.clone()), Odds::Even, |code| {
        code.push(Instruction::Return(vec![value.clone().unary(Unary::Untag)]));
    });
    code.push(Instruction::Return(vec![value.load(Type::Int, from_value(Size::words(1)))]));
}

/// The selector is read and black-holed before the check, so that no frame ever holds it: the
/// collector could replace it with the field. That needs a second function, for the check.
fn select(code: &mut Builder) {
    let selector = Expr::from(Local(0));
    let position = object::tag_at(selector.clone()).with(Binary::Subtract, object::FIRST_SELECTOR - 1);
    let position = code.set(Type::Pointer, position.with(Binary::ShiftLeft, 1).with(Binary::Or, 1));
    let from = code.set(Type::Pointer, selector.clone().load(Type::Pointer, Size::words(1)));
    code.black_hole(selector, Layout::ONE_POINTER);
    code.push(Instruction::TailCall(Support::SelectFrom.name(), vec![from.into(), position.into()]));
}

/// Its parameters are a value and, as an immediate, the number of the word to select.
fn select_from(code: &mut Builder) {
    code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    let value = Expr::from(code.force(Local(0).into()));
    let offset =
        Expr::from(Local(1)).with(Binary::ShiftRight, 1).binary(Binary::Multiply, Expr::Word(Size::words(1)));
    let field = code.set(
        Type::Pointer,
        value.binary(Binary::Add, offset).load(Type::Pointer, from_value(Size::default())),
    );
    code.return_forced(field.into());
}

fn catch(code: &mut Builder) {
    let result = code.function.local(Type::Pointer);
    code.push(Instruction::Call(
        vec![result],
        Support::Apply(1).name(),
        vec![Local(0).into(), Expr::immediate(0)],
    ));
    unwind_with(code, object::CATCH_FRAME, Local(1).into());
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

/// `gic_resume`: calls the function that a frame belongs to, and hands its results to the runtime.
pub(super) fn resume(functions: &[(Name, &FunctionEntry)], program: Constant) -> Function {
    let mut code = entry_point("gic_resume", 0);
    let (frame, results) = (Expr::Variable(Variable::Frame), Expr::Variable(Variable::Results));
    let token = Expr::immediate(0);
    let handler = frame.clone().load(Type::Pointer, Size::words(2));
    let exception = results.clone().load(Type::Pointer, result_slot(0));
    let (handle, start) = (code.label(), code.label());
    let mut labels = vec![start; object::FIRST_FRAME as usize];
    labels[object::HANDLER_FRAME as usize] = handle;
    let one_pointer = &[Type::Pointer][..];
    let mut calls = vec![
        (handle, Support::Apply(2).name(), vec![handler, exception, token.clone()], one_pointer),
        (start, Support::Apply(1).name(), vec![Expr::Constant(program), token], one_pointer),
    ];
    for (name, entry) in functions {
        let label = code.label();
        labels.extend(entry.frames.iter().map(|_| label));
        calls.push((label, *name, entry.parameters().into_iter().map(Expr::zero).collect(), &entry.results));
    }
    code.push(Instruction::Context(Context::Enter));
    code.push(Instruction::Switch(object::tag_at(frame), labels));
    let mut returns: Map<&[Type], (Label, Vec<Local>)> = Map::default();
    for (label, function, arguments, types) in calls {
        let (done, locals) = returns
            .entry(types)
            .or_insert_with(|| (code.label(), types.iter().map(|&ty| code.function.local(ty)).collect()));
        code.place(label);
        code.function
            .body
            .extend([handle, start].contains(&label).then_some(Instruction::Context(Context::Resumed)));
        code.push(Instruction::Call(locals.clone(), function, arguments));
        code.push(Instruction::Goto(*done));
    }
    for (types, (done, locals)) in returns {
        code.place(done);
        code.push(Instruction::Unwound(vec![Instruction::Return(vec![Expr::word(1)])]));
        locals
            .into_iter()
            .enumerate()
            .for_each(|(at, local)| code.store(results.clone(), result_slot(at), local.into()));
        let mask = types.iter().enumerate().map(|(at, &ty)| u32::from(ty == Type::Pointer) << at).sum();
        code.push(Instruction::Assign(Variable::ResultPointers, Expr::word(mask)));
        code.push(Instruction::Context(Context::Save));
        code.push(Instruction::Return(vec![Expr::word(0)]));
    }
    locals::shorten_jumps(&mut code.function);
    code.function
}
