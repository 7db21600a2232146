//! Prints one function's instructions.

use crate::{File, WORD, function_name};
use gic_base::Name;
use gic_erased::{list, piece_number};
use gic_machine::{Access, Context, Expr, Function, Instruction, Limit, Local, Object, Odds, RUNTIME, Type};
use std::fmt::Write;

/// Past this many in a function, a C compiler spends milliseconds on each use of Boehm's free lists.
const MOST_INLINE_ALLOCATIONS: usize = 100;

pub(crate) fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Pointer | Type::Word => "word",
        Type::Int => "int64_t",
        Type::Double => "double",
    }
}

/// Where the result at a position after the first is returned.
fn returned(position: usize, ty: Type) -> String {
    format!("gic_returned[{position}].{}", &type_name(ty)[..1])
}

pub(crate) fn prototype(name: Name, parameters: &[Type], results: &[Type]) -> String {
    let parameters = list(parameters.iter().enumerate().map(|(at, &ty)| format!("{} v{at}", type_name(ty))));
    let result = results.first().map_or("void", |&ty| type_name(ty));
    format!("{result} {}({})", function_name(name), if parameters.is_empty() { "void" } else { &parameters })
}

pub(crate) struct Printer<'a> {
    pub function: &'a Function,
    pub file: &'a mut File,
    depth: usize,
    /// It takes the context from the runtime, whose own use of that register it must restore.
    enters: bool,
    allocates_by_call: bool,
}

/// Whether a function is part of so much code that a C compiler would take minutes to optimize it.
fn is_bulky(function: &Function) -> bool {
    const OPTIMIZED_PIECES: usize = 12;
    const LONGEST_OPTIMIZED: usize = 20_000;
    piece_number(function.name).is_some_and(|number| number > OPTIMIZED_PIECES)
        || function.body.len() > LONGEST_OPTIMIZED
}

pub(crate) fn print(function: &Function, file: &mut File) {
    let bulky = is_bulky(function);
    _ = writeln!(file.code, "\n{}{} {{", if bulky { "BULKY " } else { "" }, file.prototypes[&function.name]);
    let mut objects = 0;
    function.walk(&mut |instruction| {
        if let Instruction::Allocate(more) = instruction {
            objects += more.len();
        }
    });
    let allocates_by_call = bulky || objects > MOST_INLINE_ALLOCATIONS;
    let mut printer = Printer { function, file, depth: 1, enters: false, allocates_by_call };
    for (at, &ty) in function.locals.iter().enumerate().skip(function.parameters as usize) {
        printer.line(&format!("{} v{at} = 0;", type_name(ty)));
    }
    function.body.iter().for_each(|instruction| printer.instruction(instruction));
    file.code.push_str("}\n");
}

impl Printer<'_> {
    fn line(&mut self, text: &str) {
        _ = writeln!(self.file.code, "{:1$}{text}", "", 2 * self.depth);
    }

    fn block(&mut self, head: &str, body: &[Instruction]) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
        body.iter().for_each(|instruction| self.instruction(instruction));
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
            &results.first().map_or_else(|| format!("{call};"), |first| format!("v{} = {call};", first.0)),
        );
        for (at, result) in results.iter().enumerate().skip(1) {
            self.line(&format!("v{} = {};", result.0, returned(at, types[at])));
        }
    }

    fn allocate(&mut self, objects: &[Object]) {
        let mut size = 0;
        for object in objects {
            self.line(&format!(
                "v{} = {}OBJECT({size}, {}) + {};",
                object.local.0,
                if self.allocates_by_call { "BULKY_" } else { "" },
                object.size.on(WORD),
                object.tag
            ));
            size += object.size.on(WORD);
        }
        for object in objects {
            for (offset, value) in &object.contents {
                let access = Access::Whole(value.ty(&self.function.locals));
                let place = self.memory(access, &object.local.into(), offset.plus(-i32::from(object.tag)));
                let text = format!("{place} = {};", self.expr(value));
                self.line(&text);
            }
        }
        self.line(&format!("ALLOCATED({size});"));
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
            Instruction::Set(local, value) => format!("v{} = {};", local.0, self.expr(value)),
            Instruction::Assign(variable, value) => format!("{} = {};", variable.name(), self.expr(value)),
            Instruction::Store(access, address, offset, value) => {
                format!("{} = {};", self.memory(*access, address, *offset), self.expr(value))
            }
            Instruction::Clear(address, words) => format!("CLEAR({}, {words});", self.expr(address)),
            Instruction::Allocate(objects) => return self.allocate(objects),
            Instruction::Call(results, name, arguments) => {
                return self.assign_call(results, *name, arguments);
            }
            Instruction::Plain(result, name, arguments) => {
                return self.assign_call(result.as_slice(), *name, arguments);
            }
            Instruction::Unwound(body) => return self.block("if (RARELY(!hp))", body),
            Instruction::Check(Limit::Heap, body) => return self.block("if (OUT_OF_HEAP)", body),
            Instruction::Check(_, body) => return self.block("if (OUT_OF_HEAP_OR_STACK)", body),
            Instruction::Resuming(body) => return self.block("if (hp == GIC_RESUMING)", body),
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
            Instruction::Label(label) => format!("L{}:;", label.0),
            Instruction::Goto(label) => format!("goto L{};", label.0),
            Instruction::GotoIf(condition, odds, label) => {
                format!("{} goto L{};", self.condition(condition, *odds), label.0)
            }
            Instruction::Switch(index, labels) => {
                let default = labels[labels.len() - 1];
                let mut text = format!("switch ({}) {{", self.expr(index));
                for (at, label) in labels.iter().enumerate().filter(|(_, label)| **label != default) {
                    _ = write!(text, " case {at}: goto L{};", label.0);
                }
                format!("{text} default: goto L{}; }}", default.0)
            }
            Instruction::Return(values) => self.leave(values),
            Instruction::TailCall(name, arguments) => {
                let call = self.call(*name, arguments, &self.function.results);
                if self.function.results.is_empty() {
                    format!("{call}; return;")
                } else {
                    format!("return {call};")
                }
            }
            Instruction::TailCallIndirect(table, operands) => {
                let (index, arguments) = operands.split_last().expect("it has a position");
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
