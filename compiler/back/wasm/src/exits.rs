//! Prepares the ways out of a function. Several returns share one that gives back the function's budget.
//!
//! With tail calls, a function that only makes tail calls needs no check. Without them it keeps that check,
//! and `tail f(x)` becomes `r = f(x); return r`. Such a call saves no frame, so each unwinding frees
//! the stack that a run of them took, and a loop of tail calls still takes constant space.

use crate::TailCalls;
use gic_machine::{Function, Instruction, Label, Limit, Local};
use std::borrow::Cow;

/// Fewer are shorter as they are.
const FEWEST_SHARED_RETURNS: usize = 3;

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
    let (mut calls, mut returns) = (false, 0);
    function.walk(&mut |instruction| {
        calls |= instruction.calls();
        returns += usize::from(matches!(instruction, Instruction::Return(_)));
    });
    if calls && function.context && function.results.len() == 1 && returns >= FEWEST_SHARED_RETURNS {
        share_returns(function.to_mut());
    }
    function
}

fn share_returns(function: &mut Function) {
    fn redirect(body: &mut Vec<Instruction>, result: Local, end: Label) {
        for mut instruction in std::mem::take(body) {
            instruction.inner_mut().into_iter().for_each(|inner| redirect(inner, result, end));
            match instruction {
                Instruction::Return(mut values) => {
                    body.extend([Instruction::Set(result, values.remove(0)), Instruction::Goto(end)])
                }
                other => body.push(other),
            }
        }
    }
    // No local is needed after a return, so any of the right type will do.
    let (ty, spare) = (function.results[0], function.most_returned(&function.body));
    let (result, end) = (spare.unwrap_or_else(|| function.local(ty)), function.label());
    redirect(&mut function.body, result, end);
    function.body.pop_if(|last| *last == Instruction::Goto(end));
    function.body.extend([Instruction::Label(end), Instruction::Return(vec![result.into()])]);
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
