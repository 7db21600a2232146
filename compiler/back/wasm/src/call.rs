//! Encodes calls. The context goes after the first argument, and comes back after the results, so those
//! can stay on the operand stack. A frame that resumes leaves its results there too.

use crate::TailCalls;
use crate::WORD;
use crate::function::{Encoder, value_type};
use crate::memory::place;
use gic_machine::object::INDIRECTION_BYTE;
use gic_machine::{Callee, Expr, Force, Function, Heat, Instruction, Local, Odds, Support, Type};
use wasm_encoder::ValType;

/// With a context, what the functions that save frames give back: the results of one that is unwinding.
pub(crate) const SAVE_RESULTS: [Type; 1] = [Type::Pointer];

pub(crate) fn is_save(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::Plain(_, Callee::Support(Support::Save(..)), _))
}

/// Those of a function. Only one that saves a frame unwinds without taking the context.
pub(crate) fn results(function: &Function) -> Vec<Type> {
    let saves = !function.context && function.body.last() == Some(&Instruction::Unwind);
    if saves { [&SAVE_RESULTS[..], &[Type::Int]].concat() } else { function.results.clone() }
}

/// The types of a function's results. V8 returns all but two whole numbers on its stack, and in Node 20
/// its optimized code may pass such an `i32` on with stray upper bits, which its baseline code then takes
/// for part of an address. So those are returned as `i64`.
pub(crate) fn result_types(types: impl IntoIterator<Item = Type>) -> Vec<ValType> {
    const IN_REGISTERS: usize = 2;
    let mut whole_numbers = 0;
    let widen = |ty: Type| {
        whole_numbers += usize::from(!matches!(ty, Type::Float | Type::Double));
        if !ty.is_number() && whole_numbers > IN_REGISTERS { ValType::I64 } else { value_type(ty) }
    };
    types.into_iter().map(widen).collect()
}

/// Among the parameters of a function that has this many others.
pub(crate) fn context_position(others: usize) -> usize {
    others.min(1)
}

impl Encoder<'_, '_> {
    pub fn callee(&self, callee: Callee) -> u32 {
        let index = self.symbols.functions.get_index_of(&callee.name());
        index.expect("the link step reaches every function that is called") as u32
    }

    fn arguments(&mut self, arguments: &[Expr], context: impl FnOnce(&mut Self)) {
        let (before, after) = arguments.split_at(context_position(arguments.len()));
        before.iter().for_each(|argument| self.expr(argument));
        context(self);
        after.iter().for_each(|argument| self.expr(argument));
    }

    pub fn push_results(&mut self, values: &[Expr]) {
        let types: Vec<Type> = values.iter().map(|value| value.ty(&self.function.locals)).collect();
        for ((value, &ty), returned) in values.iter().zip(&types).zip(result_types(types.clone())) {
            self.expr(value);
            if returned != value_type(ty) {
                self.emit().i64_extend_i32_u();
            }
        }
    }

    pub fn take_results(&mut self, locals: &[Local]) {
        for (&local, returned) in locals.iter().zip(self.result_types(locals)).rev() {
            if returned != value_type(self.function.locals[local.0 as usize]) {
                self.emit().i32_wrap_i64();
            }
            self.set(self.index(local));
        }
    }

    pub fn result_types(&self, locals: &[Local]) -> Vec<ValType> {
        result_types(locals.iter().map(|local| self.function.locals[local.0 as usize]))
    }

    /// Pushes the operands of a call through a table, and gives its type.
    fn indirect(&mut self, table: &[Callee], first: u32, operands: &[Expr]) -> u32 {
        let ((start, ty), (position, arguments)) =
            (self.symbols.tables[table], operands.split_last().expect("it has a position"));
        self.arguments(arguments, Self::current_context);
        self.expr(position);
        match (start as u32).wrapping_sub(first) as i32 {
            0 => {}
            distance => _ = self.emit().i32_const(distance).i32_add(),
        }
        ty
    }

    /// Encodes the test for unwinding too, if that follows. Gives the instructions that are left.
    pub fn call<'i>(&mut self, call: &Instruction, rest: &'i [Instruction]) -> &'i [Instruction] {
        let results = match call {
            Instruction::Call(results, function, arguments) => {
                self.arguments(arguments, Self::current_context);
                let function = self.callee(*function);
                self.emit().call(function);
                results
            }
            Instruction::CallIndirect(results, table, first, operands) => {
                let ty = self.indirect(table, *first, operands);
                self.emit().call_indirect(0, ty);
                results
            }
            _ => unreachable!("it is a call"),
        };
        self.transients.clear();
        let rest = match rest {
            [Instruction::Unwound(body), Instruction::Landing(..), ..] => {
                self.land_or(body);
                return &rest[1..];
            }
            [Instruction::Unwind, ..] => return rest,
            [Instruction::Unwound(body), rest @ ..] => {
                self.set(self.context);
                self.get(self.context).i32_wrap_i64().i32_eqz();
                self.conditional(Odds::Rare, body);
                rest
            }
            _ => {
                self.set(self.context);
                rest
            }
        };
        self.take_results(results);
        rest
    }

    /// After a call, goes to its landing, which ends the innermost block, unless the callee is unwinding.
    fn land_or(&mut self, unwound: &[Instruction]) {
        self.set(self.context);
        self.get(self.context).i32_wrap_i64();
        self.hint(true);
        self.emit().br_if(0);
        self.body(unwound);
    }

    /// Its landing follows.
    pub fn force(&mut self, force: Force, unwound: &[Instruction]) {
        let (local, code) = (self.index(force.local), self.callee(force.code));
        self.get(local);
        if force.heat != Heat::Cold {
            self.get(local).i32_const(3).i32_and().br_if(0);
        }
        if force.heat == Heat::Hot {
            self.get(local).i32_load(place(WORD));
            self.get(local).i32_load8_u(place(0)).i32_const(INDIRECTION_BYTE.into()).i32_eq().br_if(0).drop();
        }
        self.get(self.context).call(code);
        self.land_or(unwound);
    }

    pub fn plain_call(&mut self, result: Option<Local>, function: Callee, arguments: &[Expr]) {
        arguments.iter().for_each(|argument| self.expr(argument));
        let function = self.callee(function);
        self.emit().call(function);
        self.take_results(result.as_slice());
    }

    /// A function that gives one pointer can pass on what the save gives. Gives the instructions that are left.
    pub fn after_save<'i>(&mut self, rest: &'i [Instruction]) -> &'i [Instruction] {
        match rest {
            [Instruction::Unwind, rest @ ..] if self.function.results == SAVE_RESULTS => {
                let distance = self.depth;
                self.emit().br(distance);
                return rest;
            }
            [next, ..] if !next.falls_through() => {}
            _ => _ = self.emit().drop().drop(),
        }
        rest
    }

    pub fn tail_call(&mut self, function: Callee, arguments: &[Expr]) {
        // What only unwinds has no use for the budget.
        let unwinds = matches!(function, Callee::Support(Support::ForceLater | Support::UpdateLater));
        self.arguments(arguments, if unwinds { Self::current_context } else { Self::leaving_context });
        let function = self.callee(function);
        self.emit().return_call(function);
    }

    /// Only a dispatcher has one. It makes only tail calls.
    pub fn tail_call_indirect(&mut self, table: &[Callee], operands: &[Expr]) {
        let ty = self.indirect(table, 0, operands);
        if self.tail_calls == TailCalls::Used {
            self.emit().return_call_indirect(0, ty);
        } else {
            self.emit().call_indirect(0, ty);
            self.set(self.context);
            self.leaving_context();
            self.emit().return_();
        }
    }
}
