//! Makes the finished code of a suspension store its own value, so that `force` only has to choose it.
//!
//! Every return goes through the update, and every unwinding saves an update frame after the code's
//! own. The driver then makes the update, so code that is resumed has no suspension: it is given 0.
//!
//! Most suspensions end with a tail call of one shared function that does all this.

use crate::builder::Builder;
use crate::frames::Unwinding;
use crate::object::{self, Kind, Layout};
use crate::support::{Support, runtime};
use crate::{
    Binary, Callee, Constant, Expr, Function, Instruction, Label, Local, Odds, Size, Type, Unary, jumps,
};

/// Where the code of a suspension's update is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    /// It saves a jump, and takes some 60 bytes of Wasm.
    InLine,
    Shared,
}

/// Where the code after its first check starts.
fn start(function: &Function) -> usize {
    usize::from(matches!(function.body.first(), Some(Instruction::Check(..))))
}

struct Exits<'a> {
    value: Local,
    called: Label,
    returned: Label,
    /// Where to go once a callee has unwound.
    passed_on: Label,
    callee: &'a dyn Fn(Callee) -> Unwinding,
}

impl Exits<'_> {
    fn redirect(&self, body: &mut Vec<Instruction>, unwound: Label) {
        for mut instruction in std::mem::take(body) {
            let follows_call = matches!(instruction, Instruction::Unwound(_) | Instruction::Force(..));
            let inside = if follows_call { self.passed_on } else { unwound };
            instruction.inner_mut().into_iter().for_each(|inner| self.redirect(inner, inside));
            match instruction {
                Instruction::Return(mut values) => {
                    body.extend([
                        Instruction::Set(self.value, values.remove(0)),
                        Instruction::Goto(self.returned),
                    ]);
                }
                Instruction::TailCall(function, arguments) => {
                    let next =
                        if (self.callee)(function) == Unwinding::Never { self.returned } else { self.called };
                    body.extend([
                        Instruction::Call(vec![self.value], function, arguments),
                        Instruction::Goto(next),
                    ]);
                }
                Instruction::Unwind => body.push(Instruction::Goto(unwound)),
                other => body.push(other),
            }
        }
    }
}

/// The code must keep its suspension in its parameter.
pub(crate) fn add_update(
    function: &mut Function,
    placement: Placement,
    callee: &dyn Fn(Callee) -> Unwinding,
) {
    let mut rest = function.body.split_off(start(function));
    let mut code = Builder::of(function.clone());
    let own = Local(0);
    let value = function.most_returned(&rest).filter(|&local| local != own);
    let value = value.unwrap_or_else(|| code.function.local(Type::Pointer));
    let [called, returned, unwound] = [(); 3].map(|()| code.label());
    let (called, passed_on) =
        if placement == Placement::Shared { (returned, returned) } else { (called, unwound) };
    Exits { value, called, returned, passed_on, callee }.redirect(&mut rest, unwound);
    let reaches = |label: Label| {
        let mut found = false;
        crate::walk(&rest, &mut |instruction| found |= instruction.targets().contains(&label));
        found
    };
    let (calls, returns, unwinds) =
        (called != returned && reaches(called), reaches(returned), reaches(unwound));
    let suspension = Expr::from(own);
    code.function.body.append(&mut rest);
    if calls {
        code.place(called);
        code.push(Instruction::Unwound(vec![Instruction::Goto(unwound)]));
    }
    if returns && placement == Placement::Shared {
        code.place(returned);
        code.push(Instruction::TailCall(Support::Update.into(), vec![suspension.clone(), value.into()]));
    } else if calls || returns {
        code.place(returned);
        let mut resumes = false;
        code.function.walk(&mut |instruction| resumes |= matches!(instruction, Instruction::Resuming(_)));
        let update = code.nested(|code| {
            store_value(code, own, value);
            code.when(suspension.clone().unary(Unary::IsOld), Odds::Rare, |code| remember(code, own));
        });
        if resumes {
            code.push(Instruction::If(suspension.clone(), Odds::Even, update));
        } else {
            code.function.body.extend(update);
        }
        code.push(Instruction::Return(vec![value.into()]));
    }
    if calls || unwinds {
        code.place(unwound);
        code.push(Instruction::TailCall(Support::UpdateLater.into(), vec![suspension]));
    }
    *function = code.function;
    jumps::shorten(function);
}

fn store_value(code: &mut Builder, suspension: Local, value: Local) {
    let header = Layout::ONE_POINTER.header(Kind::Indirection, object::INDIRECTION);
    code.store(suspension.into(), Size::default(), Expr::word(header));
    code.store(suspension.into(), Size::words(1), value.into());
}

fn remember(code: &mut Builder, suspension: Local) {
    let slot = Expr::from(suspension).binary(Binary::Add, Expr::Word(Size::words(1)));
    code.push(Instruction::Plain(None, runtime("remember"), vec![slot]));
}

/// The body of `Support::Update`. It makes only tail calls, so that it saves no register.
pub(crate) fn shared(code: &mut Builder) {
    let (suspension, value, parameters) = (Local(0), Local(1), code.parameters());
    let later = Instruction::TailCall(Support::UpdateLater.into(), vec![suspension.into()]);
    code.push(Instruction::Unwound(vec![later]));
    code.when(suspension.into(), Odds::Even, |code| {
        store_value(code, suspension, value);
        code.when(Expr::from(suspension).unary(Unary::IsOld), Odds::Rare, |code| {
            code.push(Instruction::TailCall(Support::UpdateOld.into(), parameters));
        });
    });
    code.push(Instruction::Return(vec![value.into()]));
}

/// The body of `Support::UpdateOld`.
pub(crate) fn shared_for_old(code: &mut Builder) {
    remember(code, Local(0));
    code.push(Instruction::Return(vec![Local(1).into()]));
}

/// Lets the code be called on any suspension: one with another header goes to `force`.
pub(crate) fn add_guard(function: &mut Function) {
    let header = Expr::from(Local(0)).load(Type::Word, Size::default());
    let other = header.binary(Binary::Subtract, Expr::Constant(Constant::SuspensionHeader(function.name)));
    let force = Instruction::TailCall(Support::Force.into(), vec![Local(0).into()]);
    function.body.insert(start(function), Instruction::If(other, Odds::Even, vec![force]));
}
