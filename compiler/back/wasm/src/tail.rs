//! Fits a function to a host that has tail calls, or to one that lacks them.
//!
//! With them, a function that only makes tail calls needs no check. Without them it keeps that check,
//! and `tail f(x)` becomes `r = f(x); return r`. Such a call saves no frame, so each unwinding frees
//! the stack that a run of them took, and a loop of tail calls still takes constant space.

use crate::TailCalls;
use gic_machine::{Function, Instruction, Limit, Local};
use std::borrow::Cow;

pub(crate) fn adapt(function: &Function, tail_calls: TailCalls) -> Cow<'_, Function> {
    let mut function = Cow::Borrowed(function);
    match tail_calls {
        TailCalls::Used => {
            if let Some(Instruction::Check(Limit::TailCalls, _)) = function.body.first() {
                function.to_mut().body.remove(0);
            }
        }
        TailCalls::Avoided => {
            let function = function.to_mut();
            let results: Vec<Local> =
                function.results.clone().into_iter().map(|ty| function.local(ty)).collect();
            call_and_return(&mut function.body, &results);
        }
    }
    function
}

/// The machine IR has no plain indirect call, so the encoder rewrites that one.
fn call_and_return(body: &mut Vec<Instruction>, results: &[Local]) {
    for mut instruction in std::mem::take(body) {
        instruction.inner_mut().into_iter().for_each(|inner| call_and_return(inner, results));
        match instruction {
            Instruction::TailCall(callee, arguments) => body.extend([
                Instruction::Call(results.to_vec(), callee, arguments),
                Instruction::Return(results.iter().map(|&result| result.into()).collect()),
            ]),
            other => body.push(other),
        }
    }
}
