//! Encodes one function's instructions.
//!
//! The context is one `i64`, passed first and returned first, so that it stays in a register. Its
//! low half is the allocation pointer, and its high half is the stack budget that is left. One mask
//! tests both, and a zero low half means "unwinding". A function is resumed with the complement of
//! its frame's tag, which fails every check, and then takes the real context from `gic_context`.

use crate::module::{Global, HP, STACK_BUDGET, Style, Symbols};
use crate::{NURSERY_END, STATIC_START, TailCalls, WORD, budget};
use gic_machine::object::TAG_SHIFT;
use gic_machine::{
    Access, Callee, Context, Expr, Function, Instruction, Label, Limit, Local, Object, Odds, Size, Support,
    Type, Unary, Variable,
};
use wasm_encoder::{BlockType, BranchHint, InstructionSink, MemArg, ValType};

/// What an unwinding function returns. Cranelift would keep a constant that the hot code also uses
/// in a saved register, so these are unusual ones.
const UNWINDING: i64 = 1 << 32;
const NO_RESULT: i32 = -61;
/// A budget has 21 bits, and is spent when those above are set. This mask is shorter than the sign's.
const FULL_CHECK: i64 = -1 << (32 + 21) | NURSERY_END as i64;
/// The margin below covers a resumed function that takes up to this much, so that is not counted.
const UNCOUNTED_COST: i64 = 2048 << 32;
/// The part of the slack that is kept for the innermost function, which the budget does not count.
const SLACK_MARGIN: u32 = 32 << 10;

pub(crate) fn value_type(ty: Type) -> ValType {
    match ty {
        Type::Pointer | Type::Word => ValType::I32,
        Type::Int => ValType::I64,
        Type::Float => ValType::F32,
        Type::Double => ValType::F64,
    }
}

fn place(offset: i32) -> MemArg {
    MemArg { offset: offset as u64, align: 0, target: Default::default(), ordering: None }
}

pub(crate) struct Encoder<'a, 'b> {
    pub function: &'a Function,
    pub symbols: &'a mut Symbols<'b>,
    code: wasm_encoder::Function,
    /// A `local.set` that is not written yet, since it may become a `local.tee`.
    setting: Option<u32>,
    indices: Vec<u32>,
    context: u32,
    /// The address of the objects that are being allocated.
    base: u32,
    /// The first of the `i64` locals for a wide multiplication.
    pub scratch: u32,
    /// The depth of each open block or loop that a label names.
    depths: Vec<u32>,
    depth: u32,
    /// What the function takes from the budget while it is on the stack, shifted into place.
    cost: i64,
    tail_calls: TailCalls,
    hints: Vec<BranchHint>,
}

/// Gives the code, and the hints for its branches.
pub(crate) fn encode(
    function: &Function,
    symbols: &mut Symbols,
    style: Style,
) -> (wasm_encoder::Function, Vec<BranchHint>) {
    let (mut calls, mut allocates, mut multiplies, mut unwinds) = (false, false, false, false);
    let avoids_tail_calls = style.tail_calls == TailCalls::Avoided;
    function.walk(&mut |instruction| {
        unwinds |= *instruction == Instruction::Unwind;
        calls |= matches!(instruction, Instruction::Call(..));
        calls |= matches!(instruction, Instruction::TailCallIndirect(..)) && avoids_tail_calls;
        allocates |= matches!(instruction, Instruction::Allocate(_));
        instruction.operands(&mut |operand| {
            operand.walk(&mut |expr| multiplies |= crate::expression::needs_scratch(expr))
        });
    });
    // Without tail calls, a frame of the forwarder may follow this function's.
    let frames = if style.is_object && avoids_tail_calls { 2 } else { 1 };
    let bytes = i64::from(frames * budget::cost(function));

    // Locals of one type are declared together, which takes fewer bytes.
    let first = u32::from(function.context);
    let mut indices: Vec<u32> = (first..first + function.locals.len() as u32).collect();
    let (mut next, mut declared, mut extra) = (first + function.parameters, Vec::new(), Vec::new());
    let int_extras = u32::from(!function.context && calls) + 3 * u32::from(multiplies);
    for (ty, extras) in [
        (ValType::I32, u32::from(allocates)),
        (ValType::I64, int_extras),
        (ValType::F32, 0),
        (ValType::F64, 0),
    ] {
        let start = next;
        for local in (function.parameters as usize..indices.len())
            .filter(|&local| value_type(function.locals[local]) == ty)
        {
            indices[local] = next;
            next += 1;
        }
        extra.push(next);
        next += extras;
        declared.extend((next > start).then_some((next - start, ty)));
    }
    let mut encoder = Encoder {
        function,
        symbols,
        code: wasm_encoder::Function::new(declared),
        setting: None,
        indices,
        context: if function.context { 0 } else { extra[1] + int_extras.saturating_sub(1) },
        base: extra[0],
        scratch: extra[1],
        depths: vec![0; function.labels as usize],
        depth: 0,
        cost: if calls && function.context { bytes << 32 } else { 0 },
        tail_calls: style.tail_calls,
        hints: Vec::new(),
    };
    if !matches!(function.body[0], Instruction::Check(Limit::HeapAndStack | Limit::TailCalls, _)) {
        encoder.take_cost();
    }
    if unwinds {
        encoder.open_block(BlockType::Empty);
    }
    encoder.body(&function.body);
    if unwinds {
        encoder.close();
        encoder.give_up();
    } else if matches!(function.body.last(), Some(Instruction::Loop(..))) {
        encoder.emit().unreachable();
    }
    encoder.emit().end();
    (encoder.code, encoder.hints)
}

impl Encoder<'_, '_> {
    pub fn emit(&mut self) -> InstructionSink<'_> {
        if let Some(local) = self.setting.take() {
            self.code.instructions().local_set(local);
        }
        self.code.instructions()
    }

    pub fn write(&mut self, instruction: &wasm_encoder::Instruction) {
        self.emit();
        self.code.instruction(instruction);
    }

    pub fn get(&mut self, index: u32) -> InstructionSink<'_> {
        if self.setting.take_if(|setting| *setting == index).is_some() {
            self.emit().local_tee(index);
        } else {
            self.emit().local_get(index);
        }
        self.emit()
    }

    pub fn set(&mut self, index: u32) {
        self.emit();
        self.setting = Some(index);
    }

    pub fn index(&self, local: Local) -> u32 {
        self.indices[local.0 as usize]
    }

    pub fn global(&mut self, global: Global) -> u32 {
        self.symbols.globals.insert_full(global).0 as u32
    }

    fn callee(&self, callee: Callee) -> u32 {
        self.symbols
            .functions
            .get_index_of(&callee.name())
            .expect("the link step reaches every function that is called") as u32
    }

    fn add_to_context(&mut self, amount: i64) {
        self.get(self.context).i64_const(amount).i64_add();
        self.set(self.context);
    }

    fn take_cost(&mut self) {
        if self.cost != 0 {
            self.add_to_context(-self.cost);
        }
    }

    /// The context for whoever runs after this function has left the stack.
    fn leaving_context(&mut self) {
        let cost = self.cost;
        let mut code = self.get(self.context);
        if cost != 0 {
            code.i64_const(cost).i64_add();
        }
    }

    /// Says whether the next instruction, a branch, is nearly always or hardly ever taken.
    fn hint(&mut self, taken: bool) {
        self.emit();
        self.hints.push(BranchHint {
            branch_func_offset: self.code.byte_len() as u32,
            branch_hint_value: taken.into(),
        });
    }

    /// Pushes the results of a function that is unwinding.
    fn give_up(&mut self) {
        self.emit().i64_const(UNWINDING);
        for ty in &self.function.results {
            match ty {
                Type::Pointer | Type::Word => self.emit().i32_const(NO_RESULT),
                Type::Int => self.emit().i64_const(NO_RESULT.into()),
                Type::Float => self.emit().f32_const((NO_RESULT as f32).into()),
                Type::Double => self.emit().f64_const(f64::from(NO_RESULT).into()),
            };
        }
    }

    /// Runs a rare body unless a test leaves a word that is not zero. With the usual path as the
    /// branch's first successor, Cranelift keeps that path in one piece.
    fn unless(&mut self, test: impl FnOnce(&mut Self), body: impl FnOnce(&mut Self)) {
        self.open_block(BlockType::Empty);
        test(self);
        self.hint(true);
        self.emit().br_if(0);
        body(self);
        self.close();
    }

    /// The test for resuming needs no hint here, where all is rare.
    fn check(&mut self, test: impl FnOnce(&mut Self), failure: &[Instruction]) {
        self.unless(test, |this| {
            let [Instruction::Resuming(body), rest @ ..] = failure else { return this.body(failure) };
            this.get(this.context).i32_wrap_i64().i32_const(0).i32_lt_s().if_(BlockType::Empty);
            this.depth += 1;
            this.restore(body);
            this.close();
            this.body(rest);
        });
    }

    /// Pushes the tag of the frame that is being resumed, less the given one.
    pub fn resumed_tag_from(&mut self, first: &Expr) {
        match self.known(first) {
            Some(first) => _ = self.emit().i32_const(!first),
            None => {
                self.expr(first);
                self.emit().i32_const(-1).i32_xor();
            }
        }
        self.get(self.context).i32_wrap_i64().i32_sub();
    }

    /// Runs the body if the word on the stack is not zero.
    fn conditional(&mut self, odds: Odds, body: &[Instruction]) {
        if odds == Odds::Rare {
            self.hint(false);
        }
        self.emit().if_(BlockType::Empty);
        self.depth += 1;
        self.body(body);
        self.close();
    }

    pub fn close(&mut self) {
        self.emit().end();
        self.depth -= 1;
    }

    fn open(&mut self, label: Label) {
        self.depth += 1;
        self.depths[label.0 as usize] = self.depth;
    }

    pub fn open_block(&mut self, ty: BlockType) {
        self.emit().block(ty);
        self.depth += 1;
    }

    pub fn distance(&self, label: Label) -> u32 {
        self.depth - self.depths[label.0 as usize]
    }

    /// Each label is the end of a block that starts with the list.
    fn body(&mut self, body: &[Instruction]) {
        self.body_before(body, None);
    }

    /// `end` is a label that comes right after the list.
    fn body_before(&mut self, body: &[Instruction], end: Option<Label>) {
        for instruction in body.iter().rev() {
            if let Instruction::Label(label) = instruction {
                self.emit().block(BlockType::Empty);
                self.open(*label);
            }
        }
        for (at, instruction) in body.iter().enumerate() {
            let next = match body.get(at + 1) {
                Some(Instruction::Label(label)) => Some(*label),
                Some(_) => None,
                None => end,
            };
            // To skip a conditional body by a jump is shorter, if the label is there anyway.
            match (instruction, next) {
                (Instruction::Unwound(inner), Some(next)) => {
                    self.get(self.context).i32_wrap_i64();
                    self.skip(Odds::Rare, inner, next);
                }
                (Instruction::If(Expr::Unary(Unary::Not, opposite), odds, inner), Some(next)) => {
                    self.expr(opposite);
                    self.skip(*odds, inner, next);
                }
                _ => self.instruction(instruction),
            }
        }
    }

    /// Runs the body, which has these odds, if the word on the stack is zero.
    fn skip(&mut self, odds: Odds, body: &[Instruction], end: Label) {
        if odds == Odds::Rare {
            self.hint(true);
        }
        let distance = self.distance(end);
        self.emit().br_if(distance);
        self.body_before(body, Some(end));
    }

    /// Pushes an address, and gives the offset that the access adds to it.
    pub fn address(&mut self, address: &Expr, offset: Size) -> MemArg {
        self.expr(address);
        let offset = offset.on(WORD);
        if offset < 0 {
            self.emit().i32_const(offset).i32_add();
        }
        place(offset.max(0))
    }

    fn store(&mut self, access: Access, place: MemArg, value: &Expr) {
        self.expr(value);
        let mut code = self.emit();
        match access {
            Access::Whole(Type::Pointer | Type::Word) => code.i32_store(place),
            Access::Whole(Type::Int) => code.i64_store(place),
            Access::Whole(Type::Float) => code.f32_store(place),
            Access::Whole(Type::Double) => code.f64_store(place),
            Access::Narrow(1) => code.i64_store8(place),
            Access::Narrow(2) => code.i64_store16(place),
            Access::Narrow(_) => code.i64_store32(place),
        };
    }

    fn allocate(&mut self, objects: &[Object]) {
        // A suspension's value is its address.
        let base =
            objects.first().filter(|first| first.tag == 0).map_or(self.base, |first| self.index(first.local));
        self.get(self.context).i32_wrap_i64();
        self.set(base);
        let mut size = 0;
        for object in objects {
            let offset = size + i32::from(object.tag);
            if offset != 0 {
                self.get(base).i32_const(offset).i32_add();
                self.set(self.index(object.local));
            }
            size += object.size.on(WORD);
        }
        let mut start = 0;
        for object in objects {
            for (offset, value) in &object.contents {
                self.get(base);
                self.store(
                    Access::Whole(value.ty(&self.function.locals)),
                    place(start + offset.on(WORD)),
                    value,
                );
            }
            start += object.size.on(WORD);
        }
        self.add_to_context(size.into());
    }

    fn call(&mut self, results: &[Local], function: Callee, arguments: &[Expr]) {
        arguments.iter().for_each(|argument| self.expr(argument));
        let function = self.callee(function);
        self.emit().call(function);
        results.iter().rev().for_each(|&result| self.set(self.index(result)));
    }

    /// Only a dispatcher has one. It takes a pointer first, gives one, and makes only tail calls.
    fn tail_call_indirect(&mut self, table: &[Callee], operands: &[Expr]) {
        let (start, ty) = self.symbols.tables[table];
        self.get(self.context);
        operands.iter().for_each(|operand| self.expr(operand));
        self.emit().i32_const(start as i32).i32_add();
        if self.tail_calls == TailCalls::Used {
            self.emit().return_call_indirect(0, ty);
            return;
        }
        self.emit().call_indirect(0, ty);
        self.set(self.index(Local(0)));
        self.set(self.context);
        self.instruction(&Instruction::Return(vec![Local(0).into()]));
    }

    fn context(&mut self, change: Context) {
        let hp = self.global(HP);
        match change {
            Context::Enter => {
                let (budget, most) =
                    (self.global(STACK_BUDGET), (STATIC_START - NURSERY_END - SLACK_MARGIN) as i32);
                let (real, frame) =
                    (self.global(Global::Context), self.global(Global::Runtime(Variable::Frame.name())));
                let mut code = self.emit();
                code.global_get(budget)
                    .i32_const(most)
                    .global_get(budget)
                    .i32_const(most)
                    .i32_lt_u()
                    .select();
                code.i64_extend_i32_u().i64_const(32).i64_shl();
                code.global_get(hp).i64_extend_i32_u().i64_or().global_set(real);
                code.global_get(frame)
                    .i64_load32_u(place(0))
                    .i64_const(TAG_SHIFT.into())
                    .i64_shr_u()
                    .i64_const(-1)
                    .i64_xor();
            }
            Context::Resumed => {
                let (real, cost) = (self.global(Global::Context), self.cost);
                self.emit().global_get(real);
                if cost > UNCOUNTED_COST {
                    self.emit().i64_const(-cost).i64_add();
                }
            }
            Context::Restore => {
                _ = self
                    .get(self.context)
                    .i64_const(-1 << 32)
                    .i64_and()
                    .global_get(hp)
                    .i64_extend_i32_u()
                    .i64_or()
            }
            Context::Save => {
                self.get(self.context).i32_wrap_i64().global_set(hp);
                return;
            }
        }
        self.set(self.context);
    }

    /// The last label is also the default.
    fn switch(&mut self, index: &Expr, labels: &[Label]) {
        /// V8 refuses a `br_table` of more than 65,520.
        const LONGEST_TABLE: usize = 65_000;
        let distances: Vec<u32> = labels.iter().map(|&label| self.distance(label)).collect();
        let mut tables = distances.chunks(LONGEST_TABLE).enumerate().peekable();
        while let Some((number, table)) = tables.next() {
            let last = tables.peek().is_none();
            if !last {
                self.emit().block(BlockType::Empty);
            }
            self.expr(index);
            if number > 0 {
                self.emit().i32_const((number * LONGEST_TABLE) as i32).i32_sub();
            }
            match table.split_last().filter(|_| last) {
                Some((&default, others)) => self.emit().br_table(others.iter().copied(), default),
                None => self.emit().br_table(table.iter().map(|distance| distance + 1), 0).end(),
            };
        }
    }

    pub fn instruction(&mut self, instruction: &Instruction) {
        match instruction {
            Instruction::Set(local, Expr::Local(source)) if local == source => {}
            Instruction::Set(local, value) => {
                self.expr(value);
                self.set(self.index(*local));
            }
            Instruction::Assign(variable, value) => {
                self.expr(value);
                let global = self.global(Global::Runtime(variable.name()));
                self.emit().global_set(global);
            }
            Instruction::Store(access, address, offset, value) => {
                let place = self.address(address, *offset);
                self.store(*access, place, value);
            }
            Instruction::Allocate(objects) => self.allocate(objects),
            Instruction::Call(results, function, arguments) => {
                self.get(self.context);
                self.call(results, *function, arguments);
                self.set(self.context);
            }
            Instruction::Plain(result, function, arguments) => {
                self.call(result.as_slice(), *function, arguments)
            }
            Instruction::Unwound(body) => {
                self.get(self.context).i32_wrap_i64().i32_eqz();
                self.conditional(Odds::Rare, body);
            }
            // Only a function's first instruction is such a check.
            Instruction::Check(Limit::HeapAndStack | Limit::TailCalls, body) => {
                let test = |this: &mut Self| {
                    this.take_cost();
                    this.get(this.context).i64_const(FULL_CHECK).i64_and().i64_eqz();
                };
                self.check(test, body)
            }
            Instruction::Check(Limit::Heap, body) => self.check(
                |this| _ = this.get(this.context).i32_wrap_i64().i32_const(NURSERY_END as i32).i32_lt_u(),
                body,
            ),
            Instruction::Check(Limit::None, _) => unreachable!("frames have been made"),
            Instruction::Resuming(body) => self.unless(
                |this| _ = this.get(this.context).i32_wrap_i64().i32_const(0).i32_ge_s(),
                |this| this.restore(body),
            ),
            Instruction::Context(change) => self.context(*change),
            Instruction::If(condition, odds, body) => {
                self.expr(condition);
                self.conditional(*odds, body);
            }
            Instruction::Loop(label, body) => {
                self.emit().loop_(BlockType::Empty);
                self.open(*label);
                self.body(body);
                self.close();
            }
            Instruction::Label(_) => self.close(),
            Instruction::Goto(label) => {
                let distance = self.distance(*label);
                self.emit().br(distance);
            }
            Instruction::GotoIf(condition, odds, label) => {
                self.expr(condition);
                if *odds == Odds::Rare {
                    self.hint(false);
                }
                let distance = self.distance(*label);
                self.emit().br_if(distance);
            }
            Instruction::Switch(index, labels) => self.switch(index, labels),
            Instruction::Return(values) => {
                if self.function.context {
                    self.leaving_context();
                }
                values.iter().for_each(|value| self.expr(value));
                self.emit().return_();
            }
            Instruction::TailCall(function, arguments) => {
                // What only unwinds has no use for the budget.
                match function {
                    Callee::Support(Support::ForceLater | Support::UpdateLater) => _ = self.get(self.context),
                    _ => self.leaving_context(),
                }
                arguments.iter().for_each(|argument| self.expr(argument));
                let function = self.callee(*function);
                self.emit().return_call(function);
            }
            Instruction::TailCallIndirect(table, operands) => self.tail_call_indirect(table, operands),
            // The outermost block ends where the function gives up.
            Instruction::Unwind => {
                let distance = self.depth - 1;
                self.emit().br(distance);
            }
            Instruction::Unreachable => _ = self.emit().unreachable(),
        }
    }
}
