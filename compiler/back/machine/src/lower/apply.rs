//! Lowers an application whose closures are known, to direct calls.

use super::code::Lowering;
use crate::object::{self, from_value};
use crate::{Binary, Constant, Expr, Instruction, Local, Odds, Size, Type};
use gic_erased::{Atom, Rep};
use gic_intensional::lar::Closure;

impl Lowering<'_> {
    /// Without a local for the result, it is a tail call.
    pub(super) fn apply(&mut self, result: Option<Local>, closures: &[Closure], atoms: &[Atom]) {
        let (mut closure, arguments) = (self.value(atoms[0]), self.values(&atoms[1..]));
        if atoms[0].rep() == Rep::Lazy {
            closure = self.code.force(closure, None).into();
        }
        let done = self.code.label();
        for (at, &(name, captured)) in closures.iter().enumerate() {
            let next = self.code.label();
            if at + 1 < closures.len() {
                let header = closure.clone().load(Type::Word, from_value(Size::default()));
                let other = header
                    .binary(Binary::Subtract, Expr::Constant(Constant::ClosureHeader(name, captured as u32)));
                self.code.push(Instruction::GotoIf(other, Odds::Even, next));
            }
            let slots: Vec<Rep> = self.module.function(name).slots.iter().map(|slot| slot.rep).collect();
            let all = object::applied(&closure, &slots, &arguments);
            match result {
                Some(result) => {
                    self.code.call(vec![result], name.into(), all);
                    self.code.push(Instruction::Goto(done));
                }
                None => self.code.push(Instruction::TailCall(name.into(), all)),
            }
            self.code.place(next);
        }
        self.code.place(done);
    }
}
