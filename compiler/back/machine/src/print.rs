//! Prints machine functions. A local's letter gives its type: pointer, word, `Int`, `Float` or `Double`.

use crate::{
    Access, Binary, Callee, Constant, Context, Expr, FOREIGN, Function, Instruction, Limit, Local, Odds,
    RUNTIME, Resumption, Size, Type,
};
use gic_erased::{DISPATCHER, list};
use std::fmt::{self, Write};

pub fn print(functions: &[Function]) -> String {
    let mut text = String::new();
    for function in functions {
        let mut printer = Printer { function, text: &mut text };
        let parameters = list((0..function.parameters).map(|at| printer.local(Local(at))));
        let results = list(function.results.iter().map(|ty| format!("{ty:?}")));
        printer.line(0, &format!("{}({parameters}) -> ({results}):", function.name.text));
        printer.body(1, &function.body);
        text.push('\n');
    }
    text
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.words, self.bytes) {
            (0, bytes) => write!(f, "{bytes}"),
            (words, 0) => write!(f, "{words}w"),
            (words, bytes) => write!(f, "{words}w{bytes:+}"),
        }
    }
}

impl Constant {
    /// The name by which objects ask the link step for it.
    pub fn symbol(self) -> String {
        match self {
            Constant::Bytes(text) => format!("bytes {}", &blake3::hash(text.as_bytes()).to_hex()[..24]),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Constant::Static(name) => write!(f, "static {name}"),
            Constant::Closure(name) => write!(f, "closure {name}"),
            Constant::Bytes(text) => write!(f, "bytes {:?}", text.as_str()),
            Constant::Boxed(tag, bits) => write!(f, "boxed {tag} {bits:#x}"),
            Constant::ClosureHeader(name, held) => write!(f, "header {name} {held}"),
            Constant::SuspensionHeader(name) => write!(f, "suspension {name}"),
            Constant::FirstFrame(name) => write!(f, "frames {name}"),
            Constant::Reach(node) => write!(f, "reach {node}"),
            Constant::Table(table) => write!(f, "table {table}"),
            Constant::StaticEnd => f.write_str("end"),
        }
    }
}

impl Binary {
    /// As in C.
    pub fn symbol(self) -> &'static str {
        match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::And => "&",
            Binary::Or => "|",
            Binary::ShiftLeft => "<<",
            Binary::ShiftRight => ">>",
            Binary::Equal => "==",
            Binary::Less => "<",
        }
    }
}

fn table_of(callees: &[Callee]) -> String {
    format!("[{}]", list(callees.iter().map(|callee| callee.name().text.to_string())))
}

struct Printer<'a> {
    function: &'a Function,
    text: &'a mut String,
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, text: &str) {
        _ = writeln!(self.text, "{:1$}{text}", "", 2 * depth);
    }

    fn local(&self, local: Local) -> String {
        let letter = match self.function.locals[local.0 as usize] {
            Type::Pointer => 'p',
            Type::Word => 'w',
            Type::Int => 'i',
            Type::Float => 'f',
            Type::Double => 'd',
        };
        format!("{letter}{}", local.0)
    }

    fn exprs(&self, exprs: &[Expr]) -> String {
        list(exprs.iter().map(|expr| self.expr(expr)))
    }

    fn memory(&self, access: Access, address: &Expr, offset: Size) -> String {
        let width = if let Access::Narrow(bytes) = access { format!(":{bytes}") } else { String::new() };
        format!("{}[{offset}{width}]", self.expr(address))
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Local(local) => self.local(*local),
            Expr::Word(word) => word.to_string(),
            Expr::Int(value) => value.to_string(),
            Expr::Float(bits) => format!("{:?}f", f32::from_bits(*bits)),
            Expr::Double(bits) => format!("{:?}", f64::from_bits(*bits)),
            Expr::Constant(constant) => format!("<{constant}>"),
            Expr::Variable(variable) => variable.name().to_owned(),
            Expr::Load(access, address, offset) => self.memory(*access, address, *offset),
            Expr::Unary(operator, operand) => format!("{operator:?}({})", self.expr(operand)),
            Expr::Binary(operator, pair) => {
                format!("({} {} {})", self.expr(&pair.0), operator.symbol(), self.expr(&pair.1))
            }
            Expr::Primitive(primitive, operands) => format!("{}({})", primitive.name(), self.exprs(operands)),
        }
    }

    fn call(&self, results: &[Local], callee: Callee, arguments: &[Expr]) -> String {
        let function = callee.name();
        let own = [self.function.name.module.symbol(), DISPATCHER, RUNTIME, FOREIGN]
            .contains(&function.module.symbol());
        let call = format!(
            "{}({})",
            if own { function.text.to_string() } else { function.to_string() },
            self.exprs(arguments)
        );
        if results.is_empty() {
            call
        } else {
            format!("{} = {call}", list(results.iter().map(|&it| self.local(it))))
        }
    }

    fn resumption(&mut self, depth: usize, resumption: &Resumption) {
        self.line(depth, "if resuming:");
        let mut targets = resumption.targets.iter();
        for ((frame, slots), target) in (resumption.first..).zip(&resumption.frames).zip(&mut targets) {
            let load =
                |&(local, offset): &(Local, Size)| format!("{} = frame[{offset}]; ", self.local(local));
            let loads: String = slots.iter().map(load).collect();
            self.line(depth + 1, &format!("frame {frame}: {loads}goto L{}", target.0));
        }
        for (frame, target) in resumption.loops.iter().zip(targets) {
            self.line(depth + 1, &format!("from frame {frame}: goto L{}", target.0));
        }
    }

    fn body(&mut self, depth: usize, body: &[Instruction]) {
        let rarely = |odds: &Odds| if *odds == Odds::Rare { "rarely " } else { "" };
        for instruction in body {
            let text = match instruction {
                Instruction::Set(local, value) => format!("{} = {}", self.local(*local), self.expr(value)),
                Instruction::Assign(variable, value) => format!("{} = {}", variable.name(), self.expr(value)),
                Instruction::Store(access, address, offset, value) => {
                    format!("{} = {}", self.memory(*access, address, *offset), self.expr(value))
                }
                Instruction::Allocate(objects) => {
                    for object in objects {
                        let contents = list(object.contents.iter().map(|(_, expr)| self.expr(expr)));
                        let text = format!(
                            "{} = allocate {} {{{contents}}} + {}",
                            self.local(object.local),
                            object.size,
                            object.tag
                        );
                        self.line(depth, &text);
                    }
                    continue;
                }
                Instruction::Call(results, function, arguments) => self.call(results, *function, arguments),
                Instruction::Plain(result, function, arguments) => {
                    self.call(result.as_slice(), *function, arguments)
                }
                Instruction::Unwound(_) => "if unwinding:".to_owned(),
                Instruction::Check(Limit::Heap, _) => "if out of heap:".to_owned(),
                Instruction::Check(..) => "if out of heap or stack:".to_owned(),
                Instruction::CallIndirect(results, table, first, operands) => {
                    let results = list(results.iter().map(|&it| self.local(it)));
                    format!("{results} = {}({}) from {first}", table_of(table), self.exprs(operands))
                }
                Instruction::Force(force, _) => {
                    let call = self.call(&[force.local], force.code, &[force.local.into()]);
                    format!("{call} if suspended, and if unwinding:")
                }
                Instruction::Resuming(resumption) => {
                    self.resumption(depth, resumption);
                    continue;
                }
                Instruction::Landing(label, results) => {
                    format!("L{}({}):", label.0, list(results.iter().map(|&it| self.local(it))))
                }
                Instruction::Context(Context::Enter) => "enter".to_owned(),
                Instruction::Context(Context::Resumed) => "resumed".to_owned(),
                Instruction::Context(Context::Save) => "gic_hp = hp".to_owned(),
                Instruction::Context(Context::Restore) => "hp = gic_hp".to_owned(),
                Instruction::If(condition, odds, _) => {
                    format!("{}if {}:", rarely(odds), self.expr(condition))
                }
                Instruction::Loop(label, _) => format!("loop L{}:", label.0),
                Instruction::Label(label) => format!("L{}:", label.0),
                Instruction::Goto(label) => format!("goto L{}", label.0),
                Instruction::GotoIf(condition, odds, label) => {
                    format!("{}if {} goto L{}", rarely(odds), self.expr(condition), label.0)
                }
                Instruction::Switch(index, labels) => {
                    format!(
                        "switch {} [{}]",
                        self.expr(index),
                        list(labels.iter().map(|label| format!("L{}", label.0)))
                    )
                }
                Instruction::Return(values) => format!("return {}", self.exprs(values)),
                Instruction::TailCallIndirect(table, operands) => {
                    format!("tail {}({})", table_of(table), self.exprs(operands))
                }
                Instruction::TailCall(function, arguments) => {
                    format!("tail {}", self.call(&[], *function, arguments))
                }
                Instruction::Unwind => "unwind".to_owned(),
                Instruction::Unreachable => "unreachable".to_owned(),
            };
            let is_label = matches!(instruction, Instruction::Label(_) | Instruction::Landing(..));
            self.line(depth - usize::from(is_label), text.trim_end());
            instruction.inner().into_iter().for_each(|inner| self.body(depth + 1, inner));
        }
    }
}
