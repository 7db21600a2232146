//! Encodes the checks, and what else reads or changes the context.
//!
//! The context is one `i64`, which functions take and give back, so that it stays in a register. Its
//! low half is the allocation pointer, and its high half is the stack budget that is left. One mask
//! tests both. A zero low half means "unwinding" in a result, and "resuming" in a parameter, where a
//! spent budget makes every check fail. The function then takes the real context from `gic_context`.

use crate::call::{SAVE_RESULTS, result_types};
use crate::function::Encoder;
use crate::module::Global;
use crate::{NURSERY_END, STATIC_START};
use gic_machine::{Context, Instruction, Label, Odds, Resumption, Variable};
use wasm_encoder::ValType;

/// What an unwinding function returns. Cranelift would keep a constant that the hot code also uses
/// in a saved register, so these are unusual ones.
const UNWINDING: i64 = 1 << 32;
const NO_RESULT: i32 = -61;
const RESUMING: i64 = -1 << 32;
/// A budget has 21 bits, and is spent when those above are set.
const LIMITS: i64 = -1 << (32 + 21) | NURSERY_END as i64;
/// The margin below covers a resumed function that takes up to this much, so that is not counted.
const UNCOUNTED_COST: u32 = 2048;
/// The part of the slack that is kept for the innermost function, which the budget does not count.
const SLACK_MARGIN: u32 = 32 << 10;

impl Encoder<'_, '_> {
    /// A global takes 2 bytes to name, where such a number takes up to 9.
    fn wide_constant(&mut self, value: i64) {
        let global = self.global(Global::Number(value));
        self.emit().global_get(global);
    }

    fn take_cost(&mut self) {
        if self.cost != 0 {
            self.get(self.context);
            self.wide_constant(i64::from(self.cost) << 32);
            self.emit().i64_sub();
            self.set(self.context);
        }
    }

    /// A function that starts with a check takes its cost there, which is shorter.
    pub fn start(&mut self) {
        self.owes_cost = matches!(self.function.body[0], Instruction::Check(..));
        if !self.owes_cost {
            self.take_cost();
        }
    }

    pub fn current_context(&mut self) {
        self.get(self.context);
        match std::mem::take(&mut self.allocated) {
            0 => {}
            bytes => _ = self.emit().i64_const(bytes.into()).i64_add(),
        }
    }

    /// The context for whoever runs after this function has left the stack.
    pub fn leaving_context(&mut self) {
        self.current_context();
        if self.cost != 0 {
            self.wide_constant(i64::from(self.cost) << 32);
            self.emit().i64_add();
        }
    }

    /// Pushes the results of a function that is unwinding.
    pub fn give_up(&mut self) {
        let results = if self.function.context { &self.function.results[..] } else { &SAVE_RESULTS };
        for ty in result_types(results.iter().copied()) {
            match ty {
                ValType::I32 => self.emit().i32_const(NO_RESULT),
                ValType::F32 => self.emit().f32_const((NO_RESULT as f32).into()),
                ValType::F64 => self.emit().f64_const(f64::from(NO_RESULT).into()),
                _ => self.emit().i64_const(NO_RESULT.into()),
            };
        }
        let global = self.global(Global::Number(UNWINDING));
        self.emit().global_get(global);
    }

    /// `next` is a label right after it.
    pub fn check(&mut self, failure: &[Instruction], next: Option<Label>) {
        let test = |this: &mut Self| {
            if std::mem::take(&mut this.owes_cost) {
                this.take_cost();
            }
            this.get(this.context);
            this.wide_constant(LIMITS);
            this.emit().i64_and().i64_eqz();
        };
        self.unless(next, test, |this| {
            let [Instruction::Resuming(resumption), rest @ ..] = failure else { return this.body(failure) };
            // This test needs no hint here, where all is rare.
            this.get(this.context).i32_wrap_i64();
            this.conditional(Odds::Even, rest);
            this.restore(resumption);
        });
    }

    pub fn resume_if_asked(&mut self, resumption: &Resumption, next: Option<Label>) {
        self.unless(next, |this| _ = this.get(this.context).i32_wrap_i64(), |this| this.restore(resumption));
    }

    /// Takes the real context from the operand stack.
    pub fn resumed(&mut self) {
        self.set(self.context);
        if self.cost > UNCOUNTED_COST {
            self.take_cost();
        }
    }

    pub fn change_context(&mut self, change: Context) {
        let [hp, real, budget] = [Variable::AllocationPointer, Variable::Context, Variable::StackBudget]
            .map(|variable| self.global(Global::Runtime(variable)));
        match change {
            Context::Enter => {
                let most = (STATIC_START - NURSERY_END - SLACK_MARGIN) as i32;
                let mut code = self.emit();
                code.global_get(budget)
                    .i32_const(most)
                    .global_get(budget)
                    .i32_const(most)
                    .i32_lt_u()
                    .select();
                code.i64_extend_i32_u().i64_const(32).i64_shl();
                code.global_get(hp).i64_extend_i32_u().i64_or().global_set(real).i64_const(RESUMING);
                self.set(self.context);
            }
            Context::Resumed => {
                self.emit().global_get(real);
                self.resumed();
            }
            Context::Restore => {
                self.get(self.context)
                    .i64_const(-1 << 32)
                    .i64_and()
                    .global_get(hp)
                    .i64_extend_i32_u()
                    .i64_or();
                self.set(self.context);
            }
            Context::Save => _ = self.get(self.context).i32_wrap_i64().global_set(hp),
        }
    }
}
