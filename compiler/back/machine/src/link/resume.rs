//! `gic_resume`, the dispatcher for frames. It calls the function that a frame belongs to, and hands
//! the results to the runtime. Functions of one signature have consecutive tags, and share one call.

use super::dispatch::entry_point;
use crate::builder::Builder;
use crate::interface::FunctionEntry;
use crate::object::{self, result_slot};
use crate::support::Support;
use crate::{
    Binary, Callee, Constant, Context, Expr, Function, Instruction, Label, Local, Odds, Size, Type, Variable,
    jumps,
};
use gic_base::{Map, Name};

/// The types of the parameters, and of the results.
type Signature = (Vec<Type>, Vec<Type>);

pub(super) fn signature(entry: &FunctionEntry) -> Signature {
    (entry.parameters(), entry.results.clone())
}

/// The function for each frame from the first on, counting from `FIRST_FRAME`.
struct Group {
    signature: Signature,
    first: u32,
    table: Vec<Callee>,
}

struct Dispatcher {
    code: Builder,
    tag: Expr,
    /// For the types of some results, where they are handed over, and the locals that hold them.
    returns: Map<Vec<Type>, (Label, Vec<Local>)>,
}

/// The functions are in the order of their signatures.
pub(super) fn dispatcher(functions: &[(Name, &FunctionEntry)], program: Constant) -> Function {
    let (mut groups, mut first) = (Vec::new(), 0);
    for alike in functions.chunk_by(|one, other| signature(one.1) == signature(other.1)) {
        let frames = alike.iter().flat_map(|(name, entry)| entry.frames.iter().map(|_| Callee::Named(*name)));
        let group = Group { signature: signature(alike[0].1), first, table: frames.collect() };
        first += group.table.len() as u32;
        groups.push(group);
    }
    let mut code = entry_point("gic_resume", 0);
    let tag = code.set(Type::Word, object::tag_at(Expr::Variable(Variable::Frame)));
    code.push(Instruction::Context(Context::Enter));
    let mut dispatcher = Dispatcher { code, tag: tag.into(), returns: Map::default() };
    if !groups.is_empty() {
        dispatcher.below(object::FIRST_FRAME, |it| it.built_in(program));
        dispatcher
            .code
            .push(Instruction::Set(tag, dispatcher.tag.clone().with(Binary::Subtract, object::FIRST_FRAME)));
        dispatcher.choose(&groups);
    } else {
        dispatcher.built_in(program);
    }
    let Dispatcher { mut code, returns, .. } = dispatcher;
    returns.into_iter().for_each(|(types, (done, locals))| hand_over(&mut code, done, &types, &locals));
    jumps::shorten(&mut code.function);
    code.function
}

impl Dispatcher {
    fn below(&mut self, tag: u32, write: impl FnOnce(&mut Self)) {
        let outer = std::mem::take(&mut self.code.function.body);
        write(self);
        let inner = std::mem::replace(&mut self.code.function.body, outer);
        self.code.push(Instruction::If(self.tag.clone().with(Binary::Less, tag), Odds::Even, inner));
    }

    fn call(&mut self, types: &[Type], call: impl FnOnce(Vec<Local>) -> Instruction) {
        let code = &mut self.code;
        let fresh = || (code.label(), types.iter().map(|&ty| code.function.local(ty)).collect());
        let (done, locals) = self.returns.entry(types.to_vec()).or_insert_with(fresh);
        self.code.function.body.extend([call(locals.clone()), Instruction::Goto(*done)]);
    }

    /// The frames that belong to no function. The driver runs the first two kinds itself.
    fn built_in(&mut self, program: Constant) {
        let (token, held) =
            (Expr::immediate(0), Expr::Variable(Variable::Frame).load(Type::Pointer, Size::words(2)));
        let exception = Expr::Variable(Variable::Results).load(Type::Pointer, result_slot(0));
        let call = |it: &mut Self, support: Support, arguments| {
            it.call(&[Type::Pointer], |results| Instruction::Call(results, support.into(), arguments))
        };
        self.code.push(Instruction::Context(Context::Resumed));
        self.below(object::HANDLER_FRAME + 1, |it| {
            call(it, Support::Apply(2), vec![held.clone(), exception, token.clone()])
        });
        self.below(object::FORCE_FRAME, |it| {
            call(it, Support::Apply(1), vec![Expr::Constant(program), token])
        });
        call(self, Support::Evaluate, vec![held]);
    }

    /// Each test halves the frames that are left, so the commonest signatures take the fewest.
    fn choose(&mut self, groups: &[Group]) {
        if let [Group { signature: (parameters, results), first, table }] = groups {
            let operands = parameters.iter().copied().map(Expr::zero).chain([self.tag.clone()]).collect();
            return self.call(results, |results| {
                Instruction::CallIndirect(results, table.clone(), *first, operands)
            });
        }
        let middle = groups[0].first + groups.iter().map(|group| group.table.len() as u32).sum::<u32>() / 2;
        let (low, high) =
            groups.split_at(groups.partition_point(|it| it.first < middle).clamp(1, groups.len() - 1));
        self.below(high[0].first, |it| it.choose(low));
        self.choose(high);
    }
}

fn hand_over(code: &mut Builder, done: Label, types: &[Type], locals: &[Local]) {
    code.place(done);
    code.push(Instruction::Unwound(vec![Instruction::Return(vec![Expr::word(1)])]));
    for (at, &local) in locals.iter().enumerate() {
        code.store(Expr::Variable(Variable::Results), result_slot(at), local.into());
    }
    let mask = types.iter().enumerate().map(|(at, &ty)| u32::from(ty == Type::Pointer) << at).sum();
    code.push(Instruction::Assign(Variable::ResultPointers, Expr::word(mask)));
    code.push(Instruction::Context(Context::Save));
    code.push(Instruction::Return(vec![Expr::word(0)]));
}
