//! Prints one function's instructions.

use crate::effort::Effort;
use crate::{File, WORD, function_name};
use gic_base::{Name, Table};
use gic_erased::list;
use gic_machine::{
    Access, Callee, Context, Expr, Force, Function, Heat, Instruction, Label, Limit, Local, Object, Odds,
    RUNTIME, Size, Type, object,
};
use std::fmt::Write;

const UNWOUND: &str = "if (RARELY(!hp))";

pub(crate) fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Pointer | Type::Word => "word",
        Type::Int => "int64_t",
        Type::Float => "float",
        Type::Double => "double",
    }
}

/// Where the result at a position after the first is returned.
fn returned(position: usize, ty: Type) -> String {
    element("gic_returned", position, ty)
}

/// Of an array of `gic_any`.
fn element(array: &str, position: usize, ty: Type) -> String {
    format!("{array}[{position}].{}", &type_name(ty)[..1])
}

pub(crate) fn prototype(name: Name, parameters: &[Type], results: &[Type]) -> String {
    let parameters = list(parameters.iter().enumerate().map(|(at, &ty)| format!("{} v{at}", type_name(ty))));
    let result = results.first().map_or("void", |&ty| type_name(ty));
    format!("{result} {}({})", function_name(name), if parameters.is_empty() { "void" } else { &parameters })
}

/// Neighbours that go to one place are a range, since a C compiler is slow on thousands of cases.
fn cases(labels: &[Label]) -> String {
    let (default, mut text, mut first) = (labels[labels.len() - 1], String::new(), 0);
    for run in labels.chunk_by(PartialEq::eq) {
        if run[0] != default {
            let last = if run.len() > 1 { format!(" ... {}", first + run.len() - 1) } else { String::new() };
            _ = write!(text, " case {first}{last}: goto L{};", run[0].0);
        }
        first += run.len();
    }
    format!("{text} default: goto L{};", default.0)
}

pub(crate) struct Printer<'a, 'f> {
    pub function: &'a Function,
    pub file: &'a mut File<'f>,
    depth: usize,
    /// It takes the context from the runtime, whose own use of that register it must restore.
    enters: bool,
    /// It is not optimized, and its locals are an array, so that tables can name them.
    bulky: bool,
    pub landings: Table<Label, &'a [Local]>,
}

pub(crate) fn print(function: &Function, effort: Effort, file: &mut File) {
    let bulky = effort == Effort::Bulky;
    _ = writeln!(file.code, "\n{}{} {{", effort.attribute(), file.prototypes[&function.name]);
    let mut printer =
        Printer { function, file, depth: 1, enters: false, bulky, landings: function.landings() };
    printer.declare_locals();
    printer.body(&function.body);
    file.code.push_str("}\n");
}

impl Printer<'_, '_> {
    pub(crate) fn line(&mut self, text: &str) {
        _ = writeln!(self.file.code, "{:1$}{text}", "", 2 * self.depth);
    }

    pub(crate) fn local(&self, Local(at): Local) -> String {
        if self.bulky {
            element("v", at as usize, self.function.locals[at as usize])
        } else {
            format!("v{at}")
        }
    }

    fn declare_locals(&mut self) {
        let Function { locals, parameters, .. } = self.function;
        if self.bulky {
            self.line(&format!("gic_any v[{}] = {{0}};", locals.len().max(1)));
            (0..*parameters).for_each(|at| self.line(&format!("{} = v{at};", self.local(Local(at)))));
            return;
        }
        for (at, &ty) in locals.iter().enumerate().skip(*parameters as usize) {
            self.line(&format!("{} v{at} = 0;", type_name(ty)));
        }
    }

    pub(crate) fn body(&mut self, mut body: &[Instruction]) {
        while let Some(first) = body.first() {
            let tabled = self.bulky.then(|| self.table(body)).flatten();
            if tabled.is_none() {
                self.instruction(first);
            }
            body = &body[tabled.unwrap_or(1)..];
        }
    }

    fn block(&mut self, head: &str, body: &[Instruction]) {
        self.nested(head, |this| this.body(body));
    }

    pub(crate) fn nested(&mut self, head: &str, print: impl FnOnce(&mut Self)) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
        print(self);
        self.depth -= 1;
        self.line("}");
    }

    fn condition(&mut self, condition: &Expr, odds: Odds) -> String {
        let text = self.expr(condition);
        if odds == Odds::Rare { format!("if (RARELY({text}))") } else { format!("if ({text})") }
    }

    fn call(&mut self, name: Name, arguments: &[Expr], results: &[Type]) -> String {
        if name.module != RUNTIME && !self.file.prototypes.contains_key(&name) {
            let parameters: Vec<Type> =
                arguments.iter().map(|argument| argument.ty(&self.function.locals)).collect();
            self.file.prototypes.insert(name, prototype(name, &parameters, results));
        }
        format!("{}({})", function_name(name), list(arguments.iter().map(|argument| self.expr(argument))))
    }

    fn assign_call(&mut self, results: &[Local], name: Name, arguments: &[Expr]) {
        let types: Vec<Type> = results.iter().map(|result| self.function.locals[result.0 as usize]).collect();
        let call = self.call(name, arguments, &types);
        self.line(
            &results
                .first()
                .map_or_else(|| format!("{call};"), |&first| format!("{} = {call};", self.local(first))),
        );
        for (at, result) in results.iter().enumerate().skip(1) {
            self.line(&format!("{} = {};", self.local(*result), returned(at, types[at])));
        }
    }

    fn force(&mut self, force: Force, unwound: &[Instruction]) {
        let (value, mut head) = (Expr::from(force.local), String::new());
        let suspended = self.condition(&object::is_suspended(value.clone()), Odds::Even);
        self.nested(&suspended, |this| {
            if force.heat == Heat::Hot {
                let known = Instruction::Set(force.local, value.clone().load(Type::Pointer, Size::words(1)));
                let indirection = this.condition(&object::is_indirection(value.clone()), Odds::Even);
                this.block(&indirection, &[known]);
                head.push_str("else");
            }
            this.nested(&head, |this| {
                this.assign_call(&[force.local], force.code.name(), &[value]);
                this.block(UNWOUND, unwound);
            });
        });
    }

    /// A table of addresses would need a relocation for each entry, so this is a switch.
    fn choose_call(&mut self, results: &[Local], table: &[Callee], mut first: u32, operands: &[Expr]) {
        let (index, arguments) = operands.split_last().expect("it has a position");
        let head = format!("switch ({})", self.expr(index));
        self.nested(&head, |this| {
            let mut runs = table.chunk_by(PartialEq::eq).peekable();
            while let Some(run) = runs.next() {
                let end = first + run.len() as u32;
                this.line(
                    &runs.peek().map_or("default:".to_owned(), |_| format!("case {first} ... {}:", end - 1)),
                );
                this.assign_call(results, run[0].name(), arguments);
                this.line("break;");
                first = end;
            }
        });
    }

    fn allocate(&mut self, objects: &[Object]) {
        let mut size = 0;
        for object in objects {
            self.line(&format!("{} = hp + {};", self.local(object.local), size + i32::from(object.tag)));
            size += object.size.on(WORD);
        }
        for object in objects {
            object.contents.iter().for_each(|content| self.initialize(object, content));
        }
        self.line(&format!("hp += {size};"));
    }

    pub(crate) fn initialize(&mut self, object: &Object, (offset, value): &(Size, Expr)) {
        let access = Access::Whole(value.ty(&self.function.locals));
        let place = self.memory(access, &object.local.into(), offset.plus(-i32::from(object.tag)));
        let text = format!("{place} = {};", self.expr(value));
        self.line(&text);
    }

    fn leave(&mut self, values: &[Expr]) -> String {
        for (at, value) in values.iter().enumerate().skip(1) {
            let text = format!("{} = {};", returned(at, self.function.results[at]), self.expr(value));
            self.line(&text);
        }
        if self.enters {
            self.line("hp = outer;");
        }
        values.first().map_or_else(|| "return;".to_owned(), |first| format!("return {};", self.expr(first)))
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let text = match instruction {
            Instruction::Set(local, value) => format!("{} = {};", self.local(*local), self.expr(value)),
            Instruction::Assign(variable, value) => format!("{} = {};", variable.name(), self.expr(value)),
            Instruction::Store(access, address, offset, value) => {
                format!("{} = {};", self.memory(*access, address, *offset), self.expr(value))
            }
            Instruction::Allocate(objects) => return self.allocate(objects),
            Instruction::Call(results, name, arguments) => {
                return self.assign_call(results, name.name(), arguments);
            }
            Instruction::Plain(result, name, arguments) => {
                return self.assign_call(result.as_slice(), name.name(), arguments);
            }
            Instruction::Unwound(body) => return self.block(UNWOUND, body),
            Instruction::Check(Limit::Heap, body) => return self.block("if (OUT_OF_HEAP)", body),
            Instruction::Check(_, body) => return self.block("if (OUT_OF_HEAP_OR_STACK)", body),
            Instruction::Force(force, unwound) => return self.force(*force, unwound),
            Instruction::CallIndirect(results, table, first, operands) => {
                return self.choose_call(results, table, *first, operands);
            }
            Instruction::Resuming(resumption) => return self.resume(resumption),
            Instruction::Context(Context::Enter) => {
                self.enters = true;
                "word outer = hp; hp = GIC_RESUMING;".to_owned()
            }
            Instruction::Context(Context::Resumed | Context::Restore) => "hp = gic_hp;".to_owned(),
            Instruction::Context(Context::Save) => "gic_hp = hp;".to_owned(),
            Instruction::If(condition, odds, body) => {
                let head = self.condition(condition, *odds);
                return self.block(&head, body);
            }
            Instruction::Loop(label, body) => return self.block(&format!("L{}:", label.0), body),
            Instruction::Label(label) | Instruction::Landing(label, _) => format!("L{}:;", label.0),
            Instruction::Goto(label) => format!("goto L{};", label.0),
            Instruction::GotoIf(condition, odds, label) => {
                format!("{} goto L{};", self.condition(condition, *odds), label.0)
            }
            Instruction::Switch(index, labels) => {
                format!("switch ({}) {{{} }}", self.expr(index), cases(labels))
            }
            Instruction::Return(values) => self.leave(values),
            Instruction::TailCall(name, arguments) => {
                let call = self.call(name.name(), arguments, &self.function.results);
                if self.function.results.is_empty() {
                    format!("{call}; return;")
                } else {
                    format!("return {call};")
                }
            }
            Instruction::TailCallIndirect(table, operands) => {
                let (index, arguments) = operands.split_last().expect("it has a position");
                let table: Vec<Name> = table.iter().map(|callee| callee.name()).collect();
                table.iter().for_each(|&name| _ = self.call(name, arguments, &self.function.results));
                let (types, table) = (
                    list(arguments.iter().map(|_| "word".to_owned())),
                    list(table.iter().copied().map(function_name)),
                );
                self.line(&format!("static word (*const table[])({types}) = {{{table}}};"));
                format!(
                    "return table[{}]({});",
                    self.expr(index),
                    list(arguments.iter().map(|it| self.expr(it)))
                )
            }
            Instruction::Unwind => {
                format!("hp = 0; return{};", if self.function.results.is_empty() { "" } else { " 0" })
            }
            Instruction::Unreachable => "__builtin_unreachable();".to_owned(),
        };
        self.line(&text);
    }
}
