//! Writes a function's instructions, with the idioms that lowering and the link step share.

use crate::object::{self, EVALUATED, Kind, Layout};
use crate::support::{Support, runtime};
use crate::{
    Access, Binary, Callee, Context, Expr, Force, Function, Heat, Instruction, Label, Local, Object, Odds,
    Size, Type, Unary,
};
use gic_base::Name;
use gic_core::primitive::Primitive;

pub(crate) struct Builder {
    pub function: Function,
    /// Of the code that is being written.
    pub heat: Heat,
}

/// Up to this many cases are tested one by one.
const FEW_CASES: usize = 3;

impl Builder {
    /// Its parameters are the first locals.
    pub fn new(name: Name, parameters: Vec<Type>, results: Vec<Type>) -> Builder {
        let count = parameters.len() as u32;
        let function = Function {
            name,
            cut_from: None,
            context: true,
            cold: false,
            parameters: count,
            results,
            locals: parameters,
            labels: 0,
            body: Vec::new(),
        };
        Builder::of(function)
    }

    pub fn of(function: Function) -> Builder {
        Builder { function, heat: Heat::Warm }
    }

    pub fn parameters(&self) -> Vec<Expr> {
        (0..self.function.parameters).map(|at| Local(at).into()).collect()
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.function.body.push(instruction);
    }

    pub fn label(&mut self) -> Label {
        self.function.label()
    }

    pub fn place(&mut self, label: Label) {
        self.push(Instruction::Label(label));
    }

    /// A new local that holds the value.
    pub fn set(&mut self, ty: Type, value: Expr) -> Local {
        let local = self.function.local(ty);
        self.push(Instruction::Set(local, value));
        local
    }

    pub fn store(&mut self, address: Expr, offset: Size, value: Expr) {
        self.push(Instruction::Store(Access::Whole(value.ty(&self.function.locals)), address, offset, value));
    }

    /// The instructions that `write` writes, as a list of their own.
    pub fn nested(&mut self, write: impl FnOnce(&mut Builder)) -> Vec<Instruction> {
        let outer = std::mem::take(&mut self.function.body);
        write(self);
        std::mem::replace(&mut self.function.body, outer)
    }

    pub fn when(&mut self, condition: Expr, odds: Odds, write: impl FnOnce(&mut Builder)) {
        let body = self.nested(write);
        self.push(Instruction::If(condition, odds, body));
    }

    /// A call after which the function can resume.
    pub fn call(&mut self, results: Vec<Local>, function: Callee, arguments: Vec<Expr>) {
        self.push(Instruction::Call(results, function, arguments));
        self.push(Instruction::Unwound(Vec::new()));
    }

    /// A local is evaluated in place, so that its later uses find the value too. `expected` is the
    /// guarded code of the suspension that it is likely to be.
    pub fn force(&mut self, value: Expr, expected: Option<Name>) -> Local {
        let local = if let Expr::Local(local) = value { local } else { self.set(Type::Pointer, value) };
        let (heat, warm) = (self.heat, expected.map_or(Support::Force.into(), Callee::Named));
        let code = if heat == Heat::Cold { Support::Evaluate.into() } else { warm };
        self.push(Instruction::Force(Force { local, code, heat }, Vec::new()));
        local
    }

    /// Replaces an indirection with its value, in place as `force` does.
    pub fn follow(&mut self, value: Expr) -> Local {
        let local = if let Expr::Local(local) = value { local } else { self.set(Type::Pointer, value) };
        self.when(object::is_suspended(local.into()), Odds::Even, |code| {
            code.when(object::is_indirection(local.into()), Odds::Even, |code| {
                code.push(Instruction::Set(local, Expr::from(local).load(Type::Pointer, Size::words(1))));
            });
        });
        local
    }

    pub fn return_forced(&mut self, value: Expr) {
        if self.heat == Heat::Cold {
            return self.push(Instruction::TailCall(Support::Evaluate.into(), vec![value]));
        }
        self.when(value.clone().with(Binary::And, 3), Odds::Even, |code| {
            code.push(Instruction::Return(vec![value.clone()]))
        });
        self.push(Instruction::TailCall(Support::Force.into(), vec![value]));
    }

    pub fn raise(&mut self, exception: Expr) {
        self.push(Instruction::Context(Context::Save));
        self.push(Instruction::Plain(None, runtime("throw"), vec![exception]));
        self.push(Instruction::Unwind);
    }

    /// An object of slots that are in stored order. Only a suspension is not evaluated.
    pub fn object(&self, local: Local, header: Expr, slots: Vec<Expr>, evaluated: bool) -> Object {
        let layout = Layout::of(slots.iter().map(|slot| slot.ty(&self.function.locals)));
        let size = if slots.is_empty() { Size::words(2) } else { layout.size() };
        let heading = std::iter::once(header).chain(layout.counts().into_iter().map(Expr::word));
        let heading = heading.enumerate().map(|(at, word)| (Size::words(at), word));
        let contents =
            heading.chain(slots.into_iter().enumerate().map(|(at, slot)| (layout.slot(at), slot))).collect();
        Object {
            local,
            tag: if evaluated { EVALUATED } else { 0 },
            transient: false,
            heat: self.heat,
            size,
            contents,
        }
    }

    /// An immediate if the number fits in one, and otherwise an object.
    pub fn box_number(&mut self, local: Local, number: Expr) {
        self.push(Instruction::Set(local, number.clone().unary(Unary::Tag)));
        let kept = Expr::from(local).unary(Unary::Untag);
        self.when(Expr::Primitive(Primitive::IntNotEqual, vec![kept, number.clone()]), Odds::Rare, |code| {
            let header = Expr::word(Layout::ONE_NUMBER.header(Kind::Constructor, 0));
            code.push(Instruction::Allocate(vec![code.object(local, header, vec![number], true)]));
        });
    }

    /// Saves a frame with this tag. The slots are in stored order, without the next frame.
    pub fn save_frame(&mut self, tag: Expr, slots: Vec<Expr>) {
        let layout = frame_layout(slots.iter().map(|slot| slot.ty(&self.function.locals)));
        let header =
            tag.with(Binary::ShiftLeft, object::TAG_SHIFT).with(Binary::Or, layout.header(Kind::Frame, 0));
        let frame = self.function.local(Type::Word);
        let arguments =
            vec![header, Expr::word(layout.pointers as u32), Expr::word(8 * layout.numbers as u32)];
        self.push(Instruction::Plain(Some(frame), runtime("pushFrame"), arguments));
        for (at, slot) in slots.into_iter().enumerate() {
            self.store(frame.into(), layout.slot(at + 1), slot);
        }
    }

    /// Jumps by a word or an `Int`. The cases are in ascending order.
    pub fn switch(&mut self, value: Expr, cases: &[(i64, Label)], default: Label) {
        let ty = value.ty(&self.function.locals);
        let value = if cases.len() > 1 && !matches!(value, Expr::Local(_)) {
            self.set(ty, value).into()
        } else {
            value
        };
        let compare = |primitive, binary, key: i64| match ty {
            Type::Int => Expr::Primitive(primitive, vec![value.clone(), Expr::Int(key)]),
            _ => value.clone().with(binary, key as u32),
        };
        if cases.len() <= FEW_CASES {
            for &(key, label) in cases {
                self.push(Instruction::GotoIf(
                    compare(Primitive::IntEqual, Binary::Equal, key),
                    Odds::Even,
                    label,
                ));
            }
            return self.push(Instruction::Goto(default));
        }
        let (low, high) = (cases[0].0, cases[cases.len() - 1].0);
        if high.abs_diff(low) >= 6 * cases.len() as u64 {
            let ((below, above), upper) = (cases.split_at(cases.len() / 2), self.label());
            let condition = compare(Primitive::IntLess, Binary::Less, above[0].0).negated();
            self.push(Instruction::GotoIf(condition, Odds::Even, upper));
            self.switch(value.clone(), below, default);
            self.place(upper);
            return self.switch(value, above, default);
        }
        let low = if (0..4).contains(&low) { 0 } else { low };
        let mut labels = vec![default; (high - low) as usize + 2];
        cases.iter().for_each(|&(key, label)| labels[(key - low) as usize] = label);
        let index = if ty == Type::Int {
            let index = self.set(ty, Expr::Primitive(Primitive::IntSubtract, vec![value, Expr::Int(low)]));
            let outside = Expr::Primitive(Primitive::WordLess, vec![Expr::Int(high - low), index.into()]);
            self.push(Instruction::GotoIf(outside, Odds::Even, default));
            Expr::from(index).unary(Unary::ToWord)
        } else if low == 0 {
            value
        } else {
            value.with(Binary::Subtract, low as u32)
        };
        self.push(Instruction::Switch(index, labels));
    }
}

/// Marks a suspension as entered, so that it keeps none of its slots alive. They can be read until the next call.
pub(crate) fn black_hole(suspension: Expr) -> Instruction {
    let header = Layout::default().header(Kind::Suspension, object::BLACK_HOLE);
    Instruction::Store(Access::Whole(Type::Word), suspension, Size::default(), Expr::word(header))
}

/// The layout of a frame that saves values of these types, after its pointer to the next frame.
pub(crate) fn frame_layout(types: impl IntoIterator<Item = Type>) -> Layout {
    Layout::of(std::iter::once(Type::Pointer).chain(types))
}
