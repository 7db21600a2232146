//! Encodes the code that restores a function's locals from one of its frames, in few bytes.
//!
//! A local is usually in the same slot of all the frames that hold it. It is then loaded once, before
//! the choice among them, and the first few slots come from one call of a shared *reader*. For another
//! frame that loads a wrong word, which is replaced or never read. The word may lie past the frame's
//! end, which is harmless in Wasm's one memory. So most frames need no code of their own.

use crate::WORD;
use crate::function::Encoder;
use gic_base::{Map, Name};
use gic_erased::DISPATCHER;
use gic_machine::object::{result_slot, tag_at};
use gic_machine::{Binary, Expr, Function, Instruction, Label, Local, Resumption, Size, Type, Variable};
use wasm_encoder::{BlockType, ValType};

/// The most slots that a reader gives.
const MOST_READ: usize = 8;
/// With the first result, the tag and the context.
pub(crate) const MOST_OPERANDS: usize = MOST_READ + 3;

const FRAME: Expr = Expr::Variable(Variable::Frame);
const RESULTS: Expr = Expr::Variable(Variable::Results);

/// A frame's first slot comes after its header and its pointer to the next frame.
fn slot(position: usize) -> Size {
    Size::words(2 + position)
}

/// Gives the first result, the tag, the real context, and then this many slots, the last one first.
pub(crate) fn reader(slots: usize) -> Function {
    let heading =
        [RESULTS.load(Type::Pointer, result_slot(0)), tag_at(FRAME), Expr::Variable(Variable::Context)];
    let values: Vec<Expr> =
        heading.into_iter().chain((0..slots).rev().map(|at| FRAME.load(Type::Pointer, slot(at)))).collect();
    Function {
        name: Name::new(DISPATCHER, format!("read_{slots}")),
        cut_from: None,
        context: false,
        cold: false,
        parameters: 0,
        results: values.iter().map(|value| value.ty(&[])).collect(),
        locals: Vec::new(),
        labels: 0,
        body: vec![Instruction::Return(values)],
    }
}

pub(crate) fn readers() -> impl Iterator<Item = Function> {
    (0..=MOST_READ).map(reader)
}

/// What is loaded before the choice among the frames.
pub(crate) struct Shared {
    /// For each slot that the reader gives, its locals.
    pub read: Vec<Vec<Local>>,
    /// Each local's commonest offset.
    offsets: Map<Local, Size>,
}

impl Shared {
    pub fn of(resumption: &Resumption, types: &[Type]) -> Shared {
        let mut counts: Map<(Local, Size), usize> = Map::default();
        resumption.frames.iter().flatten().for_each(|&load| *counts.entry(load).or_default() += 1);
        counts.sort_by(|_, one, _, other| other.cmp(one));
        let mut shared = Shared { read: Vec::new(), offsets: Map::default() };
        for (local, offset) in counts.into_keys() {
            if !shared.offsets.contains_key(&local) {
                shared.offsets.insert(local, offset);
                if let Some(at) = Shared::position(offset).filter(|_| !types[local.0 as usize].is_number()) {
                    shared.read.resize(shared.read.len().max(at + 1), Vec::new());
                    shared.read[at].push(local);
                }
            }
        }
        shared
    }

    fn position(offset: Size) -> Option<usize> {
        (0..MOST_READ).find(|&at| slot(at).on(WORD) == offset.on(WORD))
    }

    fn is_read(&self, local: Local) -> bool {
        self.read.iter().any(|locals| locals.contains(&local))
    }
}

impl Encoder<'_, '_> {
    pub(crate) fn restore(&mut self, resumption: &Resumption) {
        let (own, loops) = resumption.targets.split_at(resumption.frames.len());
        for (at, (&first, &label)) in resumption.loops.iter().zip(loops).enumerate().rev() {
            let distance = self.distance(label);
            if at == 0 && own.is_empty() {
                self.emit().br(distance);
                return;
            }
            self.expr(&tag_at(FRAME).binary(Binary::Less, self.function.frame_tag(first)).negated());
            self.emit().br_if(distance);
        }
        let shared = Shared::of(resumption, &self.function.locals);
        let private =
            |frame: usize| resumption.frames[frame].iter().filter(|load| shared.offsets[&load.0] != load.1);
        // The choice carries the first result, if some landing takes just that.
        let carries = own.iter().any(|&label| self.landing_types(label) == [ValType::I32]);
        let carried = if carries { &[ValType::I32][..] } else { &[] };
        let has_code =
            |&frame: &usize| private(frame).next().is_some() || self.landing_types(own[frame]) != carried;
        let with_code: Vec<usize> =
            if own.len() == 1 { vec![0] } else { (0..own.len()).filter(has_code).collect() };
        if own.len() == 1 {
            self.load_shared(&shared);
            if carries {
                self.emit().drop();
            }
        } else {
            let ty = if carries { BlockType::Result(ValType::I32) } else { BlockType::Empty };
            with_code.iter().for_each(|_| self.open_block(ty));
            self.load_shared(&shared);
            self.expr(&self.function.frame_tag(resumption.first));
            let distance = |frame: usize| {
                with_code.binary_search(&frame).map_or_else(|_| self.distance(own[frame]), |at| at as u32)
            };
            let (distances, default) =
                ((0..own.len() - 1).map(distance).collect::<Vec<_>>(), distance(own.len() - 1));
            self.emit().i32_sub().br_table(distances, default);
        }
        for frame in with_code {
            if own.len() > 1 {
                self.close();
            }
            private(frame).for_each(|&(local, offset)| self.load(local, offset));
            self.land(own[frame]);
        }
    }

    fn landing_types(&self, label: Label) -> Vec<ValType> {
        self.result_types(self.landings.get(&label).copied().unwrap_or_default())
    }

    fn load(&mut self, local: Local, offset: Size) {
        self.expr(&FRAME.load(self.function.locals[local.0 as usize], offset));
        self.set(self.index(local));
    }

    /// Leaves the first result and the tag on the operand stack.
    fn load_shared(&mut self, shared: &Shared) {
        let reader = self.callee(reader(shared.read.len()).name.into());
        self.emit().call(reader);
        for locals in &shared.read {
            let Some((&last, others)) = locals.split_last() else {
                self.emit().drop();
                continue;
            };
            self.emit().i32_wrap_i64();
            for &local in others {
                let index = self.index(local);
                self.emit().local_tee(index);
            }
            self.set(self.index(last));
        }
        self.resumed();
        for (&local, &offset) in shared.offsets.iter().filter(|(local, _)| !shared.is_read(**local)) {
            self.load(local, offset);
        }
    }

    /// Jumps with the results. If that is one pointer, it is on the operand stack already.
    fn land(&mut self, label: Label) {
        if self.landing_types(label) != [ValType::I32] {
            let locals = self.landings.get(&label).copied().unwrap_or_default().iter().enumerate();
            let load = |(at, local): (usize, &Local)| {
                RESULTS.load(self.function.locals[local.0 as usize], result_slot(at))
            };
            self.push_results(&locals.map(load).collect::<Vec<_>>());
        }
        let distance = self.distance(label);
        self.emit().br(distance);
    }
}
