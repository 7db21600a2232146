//! Translates a function's statements, and expands the inline functions that it calls, since
//! Cranelift does not. `expression.rs` has the other half.
//!
//! `while (c) s` becomes `block loop (br_if 1 (not c)) s (br 0) end end`.

use crate::emit::{Globals, value_type};
use crate::syntax::{Expression, Function, Statement, Type};
use wasm_encoder::{BlockType, BranchHint, Encode, InstructionSink};

pub type Outcome<T = ()> = Result<T, String>;

#[derive(Clone, Copy, Debug)]
pub enum Binding {
    /// A constant without a type takes that of its context.
    Constant(i64, Option<Type>),
    Local(u32, Type),
    Global(u32, Type),
}

/// A Wasm block, as the number of those around it.
#[derive(Clone, Copy)]
pub struct Label(u32);

/// The state of the function, or of one inline call in it.
#[derive(Default)]
pub struct Activation<'a> {
    scope: Vec<(&'a str, Binding)>,
    /// Where `break` and `continue` go.
    loops: Vec<(Label, Label)>,
    /// Where `return` goes in an inline call.
    exit: Option<Label>,
    result: Option<Type>,
}

pub struct Translator<'a, 'g> {
    pub globals: &'g mut Globals<'a>,
    pub activation: Activation<'a>,
    locals: Vec<Type>,
    code: Vec<u8>,
    depth: u32,
    /// Offsets in `code`, and whether the branch there is likely.
    hints: Vec<(usize, bool)>,
}

pub fn block_type(ty: Type) -> BlockType {
    value_type(ty).map_or(BlockType::Empty, BlockType::Result)
}

impl<'a, 'g> Translator<'a, 'g> {
    pub fn new(globals: &'g mut Globals<'a>) -> Self {
        let activation = Activation::default();
        Translator { globals, activation, locals: Vec::new(), code: Vec::new(), depth: 0, hints: Vec::new() }
    }

    pub fn function(
        mut self,
        function: &'a Function<'a>,
    ) -> Outcome<(wasm_encoder::Function, Vec<BranchHint>)> {
        for &(ty, name) in &function.parameters {
            let local = self.new_local(ty);
            self.activation.scope.push((name, Binding::Local(local, ty)));
        }
        self.body(function)?;
        self.emit().end();
        let locals = self.locals[function.parameters.len()..].iter().filter_map(|ty| value_type(*ty));
        let mut body = wasm_encoder::Function::new_with_locals_types(locals);
        let start = body.byte_len();
        body.raw(self.code);
        let hints = self.hints.into_iter().map(|(offset, likely)| BranchHint {
            branch_func_offset: (start + offset) as u32,
            branch_hint_value: likely.into(),
        });
        Ok((body, hints.collect()))
    }

    pub fn emit(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.code)
    }

    pub fn emit_instruction(&mut self, instruction: wasm_encoder::Instruction) {
        instruction.encode(&mut self.code);
    }

    /// Says whether the branch that comes next is likely to be taken.
    pub fn hint(&mut self, likely: Option<bool>) {
        self.hints.extend(likely.map(|likely| (self.code.len(), likely)));
    }

    pub fn lookup(&self, name: &str) -> Option<Binding> {
        let local = self.activation.scope.iter().rev().find(|(bound, _)| *bound == name);
        local.map(|(_, binding)| binding).or_else(|| self.globals.values.get(name)).copied()
    }

    fn new_local(&mut self, ty: Type) -> u32 {
        self.locals.push(ty);
        self.locals.len() as u32 - 1
    }

    /// Call after emitting `block`, `loop` or `if`.
    pub fn entered(&mut self) -> Label {
        self.depth += 1;
        Label(self.depth)
    }

    pub fn open_block(&mut self, ty: Type) -> Label {
        self.emit().block(block_type(ty));
        self.entered()
    }

    pub fn close(&mut self) {
        self.depth -= 1;
        self.emit().end();
    }

    pub fn distance(&self, label: Label) -> u32 {
        self.depth - label.0
    }

    pub fn jump(&mut self, label: Label) {
        let distance = self.distance(label);
        self.emit().br(distance);
    }

    /// Leaves the result on the stack.
    fn body(&mut self, function: &'a Function<'a>) -> Outcome {
        self.activation.result = Some(function.result);
        if let Some((Statement::Return(Some(result)), others)) = function.body.split_last() {
            others.iter().try_for_each(|statement| self.statement(statement))?;
            return self.value(result, function.result);
        }
        function.body.iter().try_for_each(|statement| self.statement(statement))?;
        if function.result != Type::Void {
            self.emit().unreachable();
        }
        Ok(())
    }

    /// Evaluates an inline call's arguments, and runs `inside` with its parameters in scope.
    pub fn with_arguments(
        &mut self,
        function: &'a Function<'a>,
        arguments: &'a [Expression<'a>],
        inside: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let mut callee = Activation::default();
        for (&(ty, name), argument) in function.parameters.iter().zip(arguments) {
            let known = match (self.constant(argument), argument) {
                _ if function.body.iter().any(|statement| statement.assigns(name)) => None,
                (Some(value), _) => Some(Binding::Constant(value, Some(ty))),
                (_, Expression::Name(name)) => self
                    .lookup(name)
                    .filter(|binding| matches!(binding, Binding::Local(_, own) if *own == ty)),
                _ => None,
            };
            let binding = match known {
                Some(binding) => binding,
                None => self.store_in_new_local(argument, ty)?,
            };
            callee.scope.push((name, binding));
        }
        let caller = std::mem::replace(&mut self.activation, callee);
        inside(self)?;
        self.activation = caller;
        Ok(())
    }

    pub fn inline(&mut self, function: &'a Function<'a>, arguments: &'a [Expression<'a>]) -> Outcome {
        self.with_arguments(function, arguments, |this| {
            let is_straight = function.body.iter().enumerate().all(|(index, statement)| match statement {
                Statement::Declare(..) | Statement::Assign(..) | Statement::Evaluate(_) => true,
                Statement::Return(Some(_)) => index + 1 == function.body.len(),
                _ => false,
            });
            if is_straight {
                return this.body(function);
            }
            this.activation.exit = Some(this.open_block(function.result));
            this.body(function)?;
            this.close();
            Ok(())
        })
    }

    fn store_in_new_local(&mut self, value: &'a Expression<'a>, ty: Type) -> Outcome<Binding> {
        self.value(value, ty)?;
        let local = self.new_local(ty);
        self.emit().local_set(local);
        Ok(Binding::Local(local, ty))
    }

    /// Where a statement goes, if it is only a jump.
    fn jump_target(&self, statement: &Statement) -> Option<Label> {
        match statement {
            Statement::Break => self.activation.loops.last().map(|labels| labels.0),
            Statement::Continue => self.activation.loops.last().map(|labels| labels.1),
            // The function's own label is outside every block.
            Statement::Return(None) => Some(self.activation.exit.unwrap_or(Label(0))),
            _ => None,
        }
    }

    fn statement(&mut self, statement: &'a Statement<'a>) -> Outcome {
        match statement {
            Statement::Declare(ty, name, value) => {
                let binding = self.store_in_new_local(value, *ty)?;
                self.activation.scope.push((name, binding));
            }
            Statement::Assign(name, value) => match self.lookup(name) {
                Some(Binding::Local(index, ty)) => {
                    self.value(value, ty)?;
                    self.emit().local_set(index);
                }
                Some(Binding::Global(index, ty)) => {
                    self.value(value, ty)?;
                    self.emit().global_set(index);
                }
                _ => return Err(format!("`{name}` is not a variable")),
            },
            Statement::Evaluate(expression) => {
                let ty = self.type_of(expression)?.unwrap_or(Type::Word);
                self.value(expression, ty)?;
                if ty != Type::Void {
                    self.emit().drop();
                }
            }
            Statement::Block(statements) => {
                let outer = self.activation.scope.len();
                statements.iter().try_for_each(|statement| self.statement(statement))?;
                self.activation.scope.truncate(outer);
            }
            Statement::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise.as_deref())?
            }
            Statement::Loop { condition, body, step } => self.repeat(condition, body, step.as_deref())?,
            Statement::Return(Some(result)) => {
                self.value(result, self.activation.result.unwrap_or(Type::Void))?;
                self.jump(self.activation.exit.unwrap_or(Label(0)));
            }
            Statement::Break | Statement::Continue | Statement::Return(None) => {
                let target = self.jump_target(statement).ok_or("a jump is outside any loop")?;
                self.jump(target);
            }
        }
        Ok(())
    }

    fn conditional(
        &mut self,
        condition: &'a Expression<'a>,
        then: &'a Statement<'a>,
        otherwise: Option<&'a Statement<'a>>,
    ) -> Outcome {
        if let Some(value) = self.constant(condition) {
            let chosen = if value != 0 { Some(then) } else { otherwise };
            return chosen.map_or(Ok(()), |statement| self.statement(statement));
        }
        if let (Some(target), None) = (self.jump_target(then), otherwise) {
            return self.branch(condition, true, target, None);
        }
        if self.is_one_test(condition) {
            self.open_if(condition, Type::Void)?;
            self.statement(then)?;
            if let Some(otherwise) = otherwise {
                self.emit().else_();
                self.statement(otherwise)?;
            }
        } else {
            let end = self.open_block(Type::Void);
            let skip = if otherwise.is_some() { self.open_block(Type::Void) } else { end };
            self.branch(condition, false, skip, None)?;
            self.statement(then)?;
            if let Some(otherwise) = otherwise {
                self.jump(end);
                self.close();
                self.statement(otherwise)?;
            }
        }
        self.close();
        Ok(())
    }

    fn repeat(
        &mut self,
        condition: &'a Expression<'a>,
        body: &'a Statement<'a>,
        step: Option<&'a Statement<'a>>,
    ) -> Outcome {
        let end = self.open_block(Type::Void);
        self.emit().loop_(BlockType::Empty);
        let start = self.entered();
        self.branch(condition, false, end, None)?;
        let next = if step.is_some() { self.open_block(Type::Void) } else { start };
        self.activation.loops.push((end, next));
        self.statement(body)?;
        self.activation.loops.pop();
        if let Some(step) = step {
            self.close();
            self.statement(step)?;
        }
        self.jump(start);
        self.close();
        self.close();
        Ok(())
    }
}
