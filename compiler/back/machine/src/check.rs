//! The invariants of a finished machine function:
//!
//! - A jump goes to a later label of an enclosing list, or to the start of an enclosing loop.
//! - Numbers and words are not mixed, and no list of a function or a loop runs off its end.
//! - A function that takes the context takes its pointers before its numbers.
//! - Every place that was marked for unwinding has its code, and no frame holds a bare word.

use crate::support::Support;
use crate::{Callee, Expr, Function, Instruction, Label, Type};
use gic_base::Set;

type Checked = Result<(), String>;

pub fn check(functions: &[Function]) -> Checked {
    functions.iter().try_for_each(|function| {
        let mut checker = Checker { function, targets: Set::default() };
        let in_order = !function.context || function.parameter_types().is_sorted_by_key(|ty| ty.is_number());
        let checked = in_order.then_some(()).ok_or_else(|| "a number comes before a pointer".to_owned());
        let checked = checked.and_then(|()| ends(&function.body)).and_then(|()| checker.body(&function.body));
        checked.map_err(|fault| format!("{fault}, in\n{}", crate::print(std::slice::from_ref(function))))
    })
}

fn ends(body: &[Instruction]) -> Checked {
    if body.last().is_none_or(Instruction::falls_through) {
        Err("the code runs off its end".to_owned())
    } else {
        Ok(())
    }
}

struct Checker<'a> {
    function: &'a Function,
    targets: Set<Label>,
}

impl Checker<'_> {
    fn expect(&self, expr: &Expr, wanted: Type) -> Checked {
        let ty = expr.ty(&self.function.locals);
        if ty == wanted || !ty.is_number() && !wanted.is_number() {
            Ok(())
        } else {
            Err(format!("{expr:?} is not {wanted:?}"))
        }
    }

    fn body(&mut self, body: &[Instruction]) -> Checked {
        let depth = self.targets.len();
        self.targets.extend(body.iter().rev().filter_map(|instruction| match instruction {
            Instruction::Label(label) | Instruction::Landing(label, _) => Some(*label),
            _ => None,
        }));
        body.iter().try_for_each(|instruction| self.instruction(instruction))?;
        self.targets.truncate(depth);
        Ok(())
    }

    fn instruction(&mut self, instruction: &Instruction) -> Checked {
        if let Some(label) = instruction.targets().iter().find(|label| !self.targets.contains(*label)) {
            return Err(format!("{label:?} cannot be reached from here"));
        }
        let locals = &self.function.locals;
        match instruction {
            Instruction::Label(_) | Instruction::Landing(..) => _ = self.targets.pop(),
            Instruction::Loop(label, inner) => {
                self.targets.insert(*label);
                ends(inner).and_then(|()| self.body(inner))?;
                self.targets.pop();
                return Ok(());
            }
            Instruction::Set(local, value) => self.expect(value, locals[local.0 as usize])?,
            Instruction::If(word, ..) | Instruction::GotoIf(word, ..) | Instruction::Switch(word, _) => {
                self.expect(word, Type::Word)?
            }
            Instruction::Return(values) if values.len() != self.function.results.len() => {
                return Err("the results differ".to_owned());
            }
            Instruction::Return(values) => {
                values.iter().zip(&self.function.results).try_for_each(|(it, &ty)| self.expect(it, ty))?
            }
            Instruction::Check(_, inner) | Instruction::Unwound(inner) | Instruction::Force(_, inner) => {
                ends(inner)?
            }
            Instruction::Plain(_, Callee::Support(Support::Save(..)), values) => {
                let bare = |value: &Expr| matches!(value, Expr::Local(local) if locals[local.0 as usize] == Type::Word);
                if values.iter().any(bare) {
                    return Err("a frame holds a bare word".to_owned());
                }
            }
            _ => {}
        }
        instruction.inner().map_or(Ok(()), |inner| self.body(inner))
    }
}
