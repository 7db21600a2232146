//! Encodes stores and allocations. In cold code, a small object is a call of a shared *maker*.

use crate::WORD;
use crate::function::Encoder;
use gic_base::{Name, Set};
use gic_erased::DISPATCHER;
use gic_machine::object::{EVALUATED, UNEVALUATED_KINDS};
use gic_machine::{Access, Binary, Expr, Function, Heat, Instruction, Local, Object, Size, Type};
use wasm_encoder::MemArg;

pub(crate) fn place(offset: i32) -> MemArg {
    MemArg { offset: offset as u64, align: 0, target: Default::default(), ordering: None }
}

/// The most words after its header that a maker fills.
const MOST_MADE: usize = 6;

/// Takes a header and this many words, and gives the object's value.
fn maker(words: usize) -> Function {
    let (parameters, made) = (words as u32 + 1, Local(words as u32 + 1));
    let contents = (0..parameters).map(|at| (Size::words(at as usize), Local(at).into())).collect();
    let object = Object {
        local: made,
        tag: 0,
        transient: false,
        heat: Heat::Warm,
        size: Size::words(words + 1),
        contents,
    };
    let is_evaluated = Expr::from(Local(0)).with(Binary::And, UNEVALUATED_KINDS).negated();
    let value = is_evaluated.with(Binary::Multiply, EVALUATED.into()).binary(Binary::Add, made.into());
    Function {
        name: Name::new(DISPATCHER, format!("make_{words}")),
        cut_from: None,
        context: true,
        cold: false,
        parameters,
        results: vec![Type::Pointer],
        locals: vec![Type::Pointer; words + 2],
        labels: 0,
        body: vec![Instruction::Allocate(vec![object]), Instruction::Return(vec![value])],
    }
}

pub(crate) fn makers() -> impl Iterator<Item = Function> {
    (1..=MOST_MADE).map(maker)
}

pub(crate) fn maker_of(object: &Object) -> Function {
    maker(object.contents.len() - 1)
}

/// Each must be cold and small, hold only pointers, and need no address but of those before it.
pub(crate) fn is_made_by_calls(objects: &[Object], locals: &[Type]) -> bool {
    let mut unmade: Set<Local> = objects.iter().map(|object| object.local).collect();
    objects.iter().all(|object| {
        let mut plain = object.heat == Heat::Cold && (2..=MOST_MADE + 1).contains(&object.contents.len());
        for (_, content) in &object.contents {
            plain &= !content.ty(locals).is_number();
            content.walk(&mut |expr| plain &= !matches!(expr, Expr::Local(local) if unmade.contains(local)));
        }
        unmade.swap_remove(&object.local);
        plain
    })
}

impl Encoder<'_, '_> {
    /// Pushes an address, and gives the offset that the access adds to it.
    pub fn address(&mut self, address: &Expr, offset: Size) -> MemArg {
        self.expr(address);
        let offset = offset.on(WORD);
        if offset < 0 {
            self.emit().i32_const(offset).i32_add();
        }
        place(offset.max(0))
    }

    pub fn store(&mut self, access: Access, place: MemArg, value: &Expr) {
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

    pub fn transient(&self, local: Local) -> Option<(u32, i32)> {
        self.transients.iter().find(|it| it.0 == local).map(|&(_, base, offset)| (base, offset))
    }

    /// If the next instruction passes the context on, that one adds what is allocated.
    pub fn allocate(&mut self, objects: &[Object], next: Option<&Instruction>) {
        self.transients.clear();
        if is_made_by_calls(objects, &self.function.locals) {
            for object in objects {
                let contents = object.contents.iter().map(|content| content.1.clone()).collect();
                self.call(
                    &Instruction::Call(vec![object.local], maker_of(object).name.into(), contents),
                    &[],
                );
            }
            return;
        }
        // A suspension's value is its address.
        let base =
            objects.first().filter(|first| first.tag == 0).map_or(self.base, |first| self.index(first.local));
        self.get(self.context).i32_wrap_i64();
        self.set(base);
        let mut size = 0;
        for object in objects {
            match size + i32::from(object.tag) {
                0 => {}
                offset if object.transient => self.transients.push((object.local, base, offset)),
                offset => {
                    self.get(base).i32_const(offset).i32_add();
                    self.set(self.index(object.local));
                }
            }
            size += object.size.on(WORD);
        }
        let mut start = 0;
        for object in objects {
            for (offset, value) in &object.contents {
                self.get(base);
                let access = Access::Whole(value.ty(&self.function.locals));
                self.store(access, place(start + offset.on(WORD)), value);
            }
            start += object.size.on(WORD);
        }
        self.allocated = size;
        if !matches!(next, Some(Instruction::Return(_) | Instruction::Call(..) | Instruction::TailCall(..))) {
            self.current_context();
            self.set(self.context);
        }
    }
}
