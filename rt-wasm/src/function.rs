//! Translates a function's statements, and expands the inline functions that it calls, since
//! Cranelift does not. `expression.rs` has the other half.
//!
//! `while (c) s` becomes `block loop (br_if 1 (not c)) s (br 0) end end`.

use crate::code::Code;
use crate::emit::{Globals, value_type};
use crate::syntax::{Action, Expression, Function, Statement, Type};
use wasm_encoder::{BlockType, BranchHint, InstructionSink};

pub type Outcome<T = ()> = Result<T, String>;

#[derive(Clone, Copy, Debug)]
pub enum Binding<'a> {
    /// A constant without a type takes that of its context.
    Constant(i64, Option<Type<'a>>),
    Local(u32, Type<'a>),
    Global(u32, Type<'a>),
}

/// A Wasm block, as the number of those around it.
#[derive(Clone, Copy)]
pub struct Label(u32);

/// The state of the function, or of one inline call in it.
#[derive(Default)]
pub struct Activation<'a> {
    scope: Vec<(&'a str, Binding<'a>)>,
    /// Where `break` and `continue` go.
    loops: Vec<(Label, Label)>,
    /// Where `return` goes in an inline call.
    exit: Option<Label>,
    result: Option<Type<'a>>,
}

pub struct Translator<'a, 'g> {
    pub globals: &'g mut Globals<'a>,
    pub activation: Activation<'a>,
    pub code: Code,
    depth: u32,
    /// The inline functions that are being expanded.
    expanding: Vec<&'a str>,
    /// The source line that is being translated.
    line: &'a str,
}

pub fn block_type(ty: Type) -> BlockType {
    value_type(ty).map_or(BlockType::Empty, BlockType::Result)
}

impl<'a, 'g> Translator<'a, 'g> {
    pub fn new(globals: &'g mut Globals<'a>) -> Self {
        let activation = Activation::default();
        Translator { globals, activation, code: Code::default(), depth: 0, expanding: Vec::new(), line: "" }
    }

    pub fn function(
        mut self,
        function: &'a Function<'a>,
    ) -> Outcome<(wasm_encoder::Function, Vec<BranchHint>)> {
        for &(ty, name) in &function.parameters {
            let local = self.new_local(ty);
            self.activation.scope.push((name, Binding::Local(local, ty)));
        }
        self.body(function).map_err(|error| format!("{error}, in `{}`", self.line))?;
        self.emit().end();
        Ok(self.code.finish(function.parameters.len()))
    }

    pub fn emit(&mut self) -> InstructionSink<'_> {
        self.code.sink()
    }

    pub fn lookup(&self, name: &str) -> Option<Binding<'a>> {
        let local = self.activation.scope.iter().rev().find(|(bound, _)| *bound == name);
        local.map(|(_, binding)| binding).or_else(|| self.globals.values.get(name)).copied()
    }

    fn new_local(&mut self, ty: Type) -> u32 {
        self.code.new_local(value_type(ty).expect("a variable is a scalar"))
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
        match self.distance(label) {
            _ if label.0 == 0 => self.emit().return_(),
            distance => self.emit().br(distance),
        };
    }

    /// Leaves the result on the stack.
    fn body(&mut self, function: &'a Function<'a>) -> Outcome {
        self.activation.result = Some(function.result);
        if let Some(Statement { line, action: Action::Return(Some(result)) }) = function.body.last() {
            self.statements(&function.body, function.body.len() - 1)?;
            self.line = line;
            return self.value(result, function.result);
        }
        self.statements(&function.body, function.body.len())?;
        if function.result != Type::VOID {
            self.emit().unreachable();
        }
        Ok(())
    }

    /// Evaluates an inline call's arguments, and runs `inside` with its parameters in scope.
    pub fn with_arguments<T>(
        &mut self,
        function: &'a Function<'a>,
        arguments: &'a [Expression<'a>],
        inside: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.expanding.contains(&function.name) {
            return Err(format!("the inline function `{}` calls itself", function.name));
        }
        let mut callee = Activation::default();
        for (&(ty, name), argument) in function.parameters.iter().zip(arguments) {
            let is_fixed = !function.body.iter().any(|statement| statement.assigns(name));
            callee.scope.push((name, self.bind(argument, ty, is_fixed, &[])?));
        }
        let (caller, line) = (std::mem::replace(&mut self.activation, callee), self.line);
        self.expanding.push(function.name);
        let result = inside(self)?;
        self.expanding.pop();
        (self.activation, self.line) = (caller, line);
        Ok(result)
    }

    pub fn inline(&mut self, function: &'a Function<'a>, arguments: &'a [Expression<'a>]) -> Outcome {
        self.with_arguments(function, arguments, |this| {
            let is_straight =
                function.body.iter().enumerate().all(|(index, statement)| match statement.action {
                    Action::Declare(..) | Action::Assign(..) | Action::Evaluate(_) => true,
                    Action::Return(Some(_)) => index + 1 == function.body.len(),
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

    /// Gives a new variable its value. One that is never assigned needs no local, if it copies a constant,
    /// or a local that does not change in `scope`.
    fn bind(
        &mut self,
        value: &'a Expression<'a>,
        ty: Type<'a>,
        is_fixed: bool,
        scope: &[Statement],
    ) -> Outcome<Binding<'a>> {
        self.check(value, ty)?;
        if is_fixed && let Some(constant) = self.constant(value) {
            let constant = if ty == Type::LONG { constant } else { (constant as u32).into() };
            return Ok(Binding::Constant(constant, Some(ty)));
        }
        if is_fixed
            && let Expression::Name(name) = self.without_free_casts(value)
            && let Some(Binding::Local(local, _)) = self.lookup(name)
            && !scope.iter().any(|statement| statement.assigns(name))
        {
            return Ok(Binding::Local(local, ty));
        }
        self.value(value, ty)?;
        let local = self.new_local(ty);
        self.code.set_local(local);
        Ok(Binding::Local(local, ty))
    }

    /// Where a statement goes, if it is only a jump.
    fn jump_target(&self, statement: &Statement) -> Option<Label> {
        match statement.action {
            Action::Break => self.activation.loops.last().map(|labels| labels.0),
            Action::Continue => self.activation.loops.last().map(|labels| labels.1),
            // The function's own label is outside every block.
            Action::Return(None) => Some(self.activation.exit.unwrap_or(Label(0))),
            _ => None,
        }
    }

    /// Translates the first `count` statements of a block.
    fn statements(&mut self, block: &'a [Statement<'a>], count: usize) -> Outcome {
        for (index, statement) in block[..count].iter().enumerate() {
            let Action::Declare(ty, name, value) = &statement.action else {
                self.statement(statement)?;
                continue;
            };
            self.line = statement.line;
            let scope = &block[index + 1..];
            let is_fixed = !scope.iter().any(|statement| statement.assigns(name));
            let binding = self.bind(value, *ty, is_fixed, scope)?;
            self.activation.scope.push((name, binding));
        }
        Ok(())
    }

    fn assign(&mut self, name: &str, value: &'a Expression<'a>) -> Outcome {
        match self.lookup(name) {
            Some(Binding::Local(index, ty)) => {
                self.value(value, ty)?;
                self.code.set_local(index);
            }
            Some(Binding::Global(index, ty)) => {
                self.value(value, ty)?;
                self.emit().global_set(index);
            }
            _ => return Err(format!("`{name}` is not a variable")),
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'a Statement<'a>) -> Outcome {
        self.line = statement.line;
        match &statement.action {
            Action::Declare(..) => return Err("a declaration needs a block".to_owned()),
            Action::Assign(Expression::Name(name), value) => self.assign(name, value)?,
            Action::Assign(place, value) => self.store(place, value)?,
            Action::Evaluate(expression) => {
                let ty = self.type_of(expression)?.unwrap_or(Type::WORD);
                self.value(expression, ty)?;
                if ty != Type::VOID {
                    self.emit().drop();
                }
            }
            Action::Block(statements) => {
                let outer = self.activation.scope.len();
                self.statements(statements, statements.len())?;
                self.activation.scope.truncate(outer);
            }
            Action::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise.as_deref())?
            }
            Action::Loop { condition, body, step } => self.repeat(condition, body, step.as_deref())?,
            Action::Return(Some(result)) => {
                self.value(result, self.activation.result.unwrap_or(Type::VOID))?;
                self.jump(self.activation.exit.unwrap_or(Label(0)));
            }
            Action::Break | Action::Continue | Action::Return(None) => {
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
            self.open_if(condition, Type::VOID)?;
            self.statement(then)?;
            if let Some(otherwise) = otherwise {
                self.emit().else_();
                self.statement(otherwise)?;
            }
        } else {
            let end = self.open_block(Type::VOID);
            let skip = if otherwise.is_some() { self.open_block(Type::VOID) } else { end };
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
        let end = self.open_block(Type::VOID);
        self.emit().loop_(BlockType::Empty);
        let start = self.entered();
        self.branch(condition, false, end, None)?;
        let next = if step.is_some() { self.open_block(Type::VOID) } else { start };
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
