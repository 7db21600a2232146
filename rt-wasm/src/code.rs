//! Collects the instructions, locals and branch hints of one function, and shortens its use of locals.
//!
//! `local.set 1`, `local.get 1` becomes `local.tee 1`, or nothing if that local is read nowhere else.

use std::ops::Range;
use wasm_encoder::{BranchHint, Encode, Function, Instruction, InstructionSink, ValType};

#[derive(Default)]
pub struct Code {
    bytes: Vec<u8>,
    /// The type of each local, and whether a `local.get` reads it.
    locals: Vec<(ValType, bool)>,
    /// The latest `local.set`, as its local and its place in `bytes`.
    last_set: Option<(u32, Range<usize>)>,
    tees: Vec<(u32, Range<usize>)>,
    /// Offsets in `bytes`, and whether the branch there is likely.
    hints: Vec<(usize, bool)>,
}

impl Code {
    pub fn sink(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.bytes)
    }

    pub fn push(&mut self, instruction: Instruction) {
        instruction.encode(&mut self.bytes);
    }

    /// Says whether the branch that comes next is likely to be taken.
    pub fn hint(&mut self, likely: Option<bool>) {
        self.hints.extend(likely.map(|likely| (self.bytes.len(), likely)));
    }

    pub fn new_local(&mut self, ty: ValType) -> u32 {
        self.locals.push((ty, false));
        self.locals.len() as u32 - 1
    }

    pub fn set_local(&mut self, local: u32) {
        let start = self.bytes.len();
        self.sink().local_set(local);
        self.last_set = Some((local, start..self.bytes.len()));
    }

    pub fn get_local(&mut self, local: u32) {
        match self.last_set.take() {
            Some((set, place)) if set == local && place.end == self.bytes.len() => {
                self.bytes.truncate(place.start);
                self.sink().local_tee(local);
                self.tees.push((local, place));
            }
            _ => {
                self.sink().local_get(local);
                self.locals[local as usize].1 = true;
            }
        }
    }

    /// The first locals are the parameters.
    pub fn finish(mut self, parameters: usize) -> (Function, Vec<BranchHint>) {
        for (_, place) in self.tees.iter().rev().filter(|(local, _)| !self.locals[*local as usize].1) {
            self.bytes.drain(place.clone());
            for (offset, _) in self.hints.iter_mut().filter(|(offset, _)| *offset >= place.end) {
                *offset -= place.len();
            }
        }
        let mut body = Function::new_with_locals_types(self.locals[parameters..].iter().map(|(ty, _)| *ty));
        let start = body.byte_len();
        body.raw(self.bytes);
        let hints = self.hints.into_iter().map(|(offset, likely)| BranchHint {
            branch_func_offset: (start + offset) as u32,
            branch_hint_value: likely.into(),
        });
        (body, hints.collect())
    }
}
