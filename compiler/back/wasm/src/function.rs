//! Encodes one function: its locals, and its control flow. `context.rs` has the checks, `call.rs` the
//! calls, and `memory.rs` the stores and allocations.

use crate::memory::is_made_by_calls;
use crate::module::{Global, Style, Symbols};
use crate::{TailCalls, budget, call};
use gic_base::Table;
use gic_machine::{Expr, Function, Instruction, Label, Local, Odds, Type, Unary};
use wasm_encoder::{BlockType, BranchHint, InstructionSink, ValType};

pub(crate) fn value_type(ty: Type) -> ValType {
    match ty {
        Type::Pointer | Type::Word => ValType::I32,
        Type::Int => ValType::I64,
        Type::Float => ValType::F32,
        Type::Double => ValType::F64,
    }
}

pub(crate) struct Encoder<'a, 'b> {
    pub function: &'a Function,
    pub symbols: &'a mut Symbols<'b>,
    pub tail_calls: TailCalls,
    code: wasm_encoder::Function,
    /// A `local.set` that is not written yet, since it may become a `local.tee`.
    setting: Option<u32>,
    indices: Vec<u32>,
    pub context: u32,
    /// Holds the address of the objects that are being allocated.
    pub base: u32,
    /// The first of the `i64` locals for a wide multiplication.
    pub scratch: u32,
    /// The new objects that have no local of their own: a local near each, and the distance from it.
    pub transients: Vec<(Local, u32, i32)>,
    /// The bytes that are allocated, and not yet added to the context.
    pub allocated: i32,
    /// What the function takes from the budget while it is on the stack.
    pub cost: u32,
    /// Whether the next check takes that.
    pub owes_cost: bool,
    pub landings: Table<Label, &'a [Local]>,
    /// The depth of each open block or loop that a label names.
    depths: Vec<u32>,
    pub depth: u32,
    /// How many of those are loops.
    loops: u32,
    hints: Vec<BranchHint>,
}

/// What a function's instructions call for.
#[derive(Default)]
struct Survey {
    calls: bool,
    allocates: bool,
    multiplies: bool,
    /// It gives up by its own code.
    unwinds: bool,
}

impl Survey {
    fn of(function: &Function, tail_calls: TailCalls) -> Survey {
        let (mut survey, passes_on, mut saved) =
            (Survey::default(), function.results == call::SAVE_RESULTS, false);
        function.walk(&mut |instruction| {
            let follows_save = std::mem::replace(&mut saved, call::is_save(instruction));
            match instruction {
                Instruction::Unwind => survey.unwinds |= !(follows_save && passes_on),
                Instruction::Allocate(objects) => {
                    survey.allocates |= !is_made_by_calls(objects, &function.locals)
                }
                Instruction::TailCallIndirect(..) => survey.calls |= tail_calls == TailCalls::Avoided,
                _ => survey.calls |= instruction.calls(),
            }
            instruction.operands(&mut |operand| {
                operand.walk(&mut |expr| survey.multiplies |= crate::expression::needs_scratch(expr))
            });
        });
        survey
    }
}

/// Gives the code, and the hints for its branches.
pub(crate) fn encode(
    function: &Function,
    symbols: &mut Symbols,
    style: Style,
) -> (wasm_encoder::Function, Vec<BranchHint>) {
    let Survey { calls, allocates, multiplies, unwinds } = Survey::of(function, style.tail_calls);
    // Without tail calls, a frame of the forwarder may follow this function's.
    let frames = if style.is_object && style.tail_calls == TailCalls::Avoided { 2 } else { 1 };

    // Locals of one type are declared together, which takes fewer bytes.
    let context = call::context_position(function.parameters as usize) as u32;
    let shifted = |local: u32| local + u32::from(function.context && local >= context);
    let mut indices: Vec<u32> = (0..function.locals.len() as u32).map(shifted).collect();
    let mut next = u32::from(function.context) + function.parameters;
    let (mut declared, mut extra) = (Vec::new(), Vec::new());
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
        tail_calls: style.tail_calls,
        code: wasm_encoder::Function::new(declared),
        setting: None,
        indices,
        context: if function.context { context } else { extra[1] + int_extras.saturating_sub(1) },
        base: extra[0],
        scratch: extra[1],
        transients: Vec::new(),
        allocated: 0,
        cost: if calls && function.context { frames * budget::cost(function) } else { 0 },
        owes_cost: false,
        landings: function.landings(),
        depths: vec![0; function.labels as usize],
        depth: 0,
        loops: 0,
        hints: Vec::new(),
    };
    encoder.whole(unwinds);
    (encoder.code, encoder.hints)
}

impl Encoder<'_, '_> {
    /// The outermost block ends where a function that unwinds gives up.
    fn whole(&mut self, unwinds: bool) {
        let body = &self.function.body[..];
        self.start();
        if let ([rest @ .., Instruction::Unwind], false) = (body, self.function.context) {
            self.body(rest);
            self.give_up();
        } else if unwinds {
            self.open_block(BlockType::Empty);
            self.body(body);
            self.close();
            self.give_up();
        } else {
            self.body(body);
            if let Some(Instruction::Loop(..)) = body.last() {
                self.emit().unreachable();
            }
        }
        self.emit().end();
    }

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
        self.symbols.global(global)
    }

    /// Says whether the next instruction, a branch, is nearly always or hardly ever taken.
    pub fn hint(&mut self, taken: bool) {
        self.emit();
        if self.function.cold && self.loops == 0 {
            return;
        }
        self.hints.push(BranchHint {
            branch_func_offset: self.code.byte_len() as u32,
            branch_hint_value: taken.into(),
        });
    }

    /// Runs a rare body unless a test leaves a word that is not zero. With the usual path as the
    /// branch's first successor, Cranelift keeps that path in one piece. `next` is a label right after it.
    pub fn unless(
        &mut self,
        next: Option<Label>,
        test: impl FnOnce(&mut Self),
        body: impl FnOnce(&mut Self),
    ) {
        if next.is_none() {
            self.open_block(BlockType::Empty);
        }
        test(self);
        self.hint(true);
        self.emit().br_if(0);
        body(self);
        if next.is_none() {
            self.close();
        }
    }

    /// Runs the body if the word on the stack is not zero.
    pub fn conditional(&mut self, odds: Odds, body: &[Instruction]) {
        if odds == Odds::Rare {
            self.hint(false);
        }
        let distance = match body {
            [Instruction::Goto(label)] => self.distance(*label),
            [Instruction::Unwind] => self.depth - 1,
            _ => {
                self.emit().if_(BlockType::Empty);
                self.depth += 1;
                self.body(body);
                return self.close();
            }
        };
        self.emit().br_if(distance);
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

    /// Of a block that leaves values for these locals.
    fn block_type(&mut self, results: &[Local]) -> BlockType {
        match &self.result_types(results)[..] {
            [] => BlockType::Empty,
            [ty] => BlockType::Result(*ty),
            types => {
                BlockType::FunctionType(self.symbols.types.insert_full((Vec::new(), types.to_vec())).0 as u32)
            }
        }
    }

    pub fn body(&mut self, body: &[Instruction]) {
        self.body_before(body, None);
    }

    /// Each label is the end of a block that starts with the list. `end` is one that comes right after it.
    fn body_before(&mut self, mut body: &[Instruction], end: Option<Label>) {
        for instruction in body.iter().rev() {
            let (label, ty) = match instruction {
                Instruction::Label(label) => (*label, BlockType::Empty),
                Instruction::Landing(label, results) => (*label, self.block_type(results)),
                _ => continue,
            };
            self.emit().block(ty);
            self.open(label);
        }
        while let [instruction, rest @ ..] = body {
            let next = match rest.first() {
                Some(Instruction::Label(label)) => Some(*label),
                Some(_) => None,
                None => end,
            };
            body = rest;
            match (instruction, next) {
                (Instruction::Allocate(objects), _) => {
                    self.allocate(objects, rest.first());
                    continue;
                }
                (Instruction::Call(..) | Instruction::CallIndirect(..), _) => {
                    body = self.call(instruction, rest)
                }
                _ if call::is_save(instruction) => {
                    self.instruction(instruction);
                    body = self.after_save(rest);
                }
                (Instruction::Check(_, failure), _) => self.check(failure, next),
                (Instruction::Resuming(resumption), _) => self.resume_if_asked(resumption, next),
                // To skip a conditional body by a jump is shorter, if the label is there anyway.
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
            self.transients.clear();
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

    /// One that is the same wherever it stands.
    fn instruction(&mut self, instruction: &Instruction) {
        match instruction {
            Instruction::Set(local, Expr::Local(source))
                if local == source && self.transient(*local).is_none() => {}
            Instruction::Set(local, value) => {
                self.expr(value);
                self.set(self.index(*local));
            }
            Instruction::Assign(variable, value) => {
                self.expr(value);
                let global = self.global(Global::Runtime(*variable));
                self.emit().global_set(global);
            }
            Instruction::Store(access, address, offset, value) => {
                let place = self.address(address, *offset);
                self.store(*access, place, value);
            }
            Instruction::Force(force, unwound) => self.force(*force, unwound),
            Instruction::Plain(result, function, arguments) => self.plain_call(*result, *function, arguments),
            Instruction::Unwound(body) => {
                self.get(self.context).i32_wrap_i64().i32_eqz();
                self.conditional(Odds::Rare, body);
            }
            Instruction::Context(change) => self.change_context(*change),
            Instruction::If(condition, odds, body) => {
                self.expr(condition);
                self.conditional(*odds, body);
            }
            Instruction::Loop(label, body) => {
                self.emit().loop_(BlockType::Empty);
                self.open(*label);
                self.loops += 1;
                self.body(body);
                self.loops -= 1;
                self.close();
            }
            Instruction::Label(_) => self.close(),
            Instruction::Landing(_, results) => {
                self.close();
                self.take_results(results);
            }
            Instruction::Goto(label) => {
                let distance = self.distance(*label);
                self.emit().br(distance);
            }
            Instruction::GotoIf(condition, odds, label) => {
                self.expr(condition);
                self.conditional(*odds, &[Instruction::Goto(*label)]);
            }
            Instruction::Switch(index, labels) => self.switch(index, labels),
            Instruction::Return(values) => {
                self.push_results(values);
                if self.function.context {
                    self.leaving_context();
                }
                self.emit().return_();
            }
            Instruction::TailCall(function, arguments) => self.tail_call(*function, arguments),
            Instruction::TailCallIndirect(table, operands) => self.tail_call_indirect(table, operands),
            Instruction::Unwind => {
                let distance = self.depth - 1;
                self.emit().br(distance);
            }
            Instruction::Unreachable => _ = self.emit().unreachable(),
            Instruction::Allocate(_)
            | Instruction::Call(..)
            | Instruction::CallIndirect(..)
            | Instruction::Check(..)
            | Instruction::Resuming(_) => unreachable!("its code depends on what follows"),
        }
    }
}
