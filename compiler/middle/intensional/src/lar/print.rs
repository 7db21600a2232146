//! Prints records and their code. Braces enclose the slots of a record on the heap.

use super::{Block, Closure, Code, Exit, Program, Record, Step};
use gic_base::Name;
use gic_erased::{Atom, Printer, Rep, atoms, list};
use std::fmt;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut printer = Printer::new(self.module);
        for function in &self.functions {
            printer.start_definition();
            let (name, slots) = (printer.global(function.name), slots(&mut printer, &atoms(&function.slots)));
            let head = if function.suspended {
                let eager = if function.attempt.is_some() { "eager " } else { "" };
                let single = if function.updated { "" } else { "single-use " };
                format!("{eager}{single}suspension {name}{{{slots}}}")
            } else {
                format!("{name}({slots})")
            };
            block(&mut printer, 0, &format!("{head} ="), &function.body);
            printer.text.push('\n');
        }
        for (name, contents) in &self.statics {
            let text = format!("static {} = {}", printer.global(*name), record(&mut printer, contents));
            printer.line(0, &text);
        }
        f.write_str(&printer.text)
    }
}

fn slots(printer: &mut Printer, atoms: &[Atom]) -> String {
    list(atoms.iter().map(|&atom| printer.atom(atom)))
}

fn call(printer: &mut Printer, function: Name, arguments: &[Atom]) -> String {
    format!("{}({})", printer.global(function), slots(printer, arguments))
}

fn apply(printer: &mut Printer, closures: &[Closure], arguments: &[Atom]) -> String {
    let closures: Vec<String> =
        closures.iter().map(|&(name, captured)| printer.closure(name, captured)).collect();
    format!("apply[{}]({})", closures.join(" | "), slots(printer, arguments))
}

fn record(printer: &mut Printer, record: &Record) -> String {
    let code = match record.code {
        Code::Constructor(con) => printer.constructor(con),
        Code::Closure(name, captured) => printer.closure(name, captured),
        Code::Suspension(name) => format!("suspend {}", printer.global(name)),
        Code::Selector(position) => format!("select {position} "),
    };
    format!("{code}{{{}}}", slots(printer, &record.slots))
}

fn block(printer: &mut Printer, depth: usize, head: &str, body: &Block) {
    printer.line(depth, head);
    body.steps.iter().for_each(|it| step(printer, depth + 1, it));
    let text = match &body.exit {
        Exit::Return(atoms) => format!("return {}", printer.results(atoms)),
        Exit::Force(atom) => format!("force {}", printer.atom(*atom)),
        Exit::Call(function, arguments) => call(printer, *function, arguments),
        Exit::Apply(closures, arguments) => apply(printer, closures, arguments),
        Exit::Case(atom, _) => format!("case {} of", printer.atom(*atom)),
        Exit::Jump(label, arguments) => printer.jump(*label, arguments),
        Exit::Raise(atom) => format!("raise {}", printer.atom(*atom)),
        Exit::Unreachable => "unreachable".to_owned(),
    };
    printer.line(depth + 1, &text);
    if let Exit::Case(_, branches) = &body.exit {
        for (pattern, body) in branches {
            let head = format!("{} ->", printer.pattern(*pattern, &[]));
            block(printer, depth + 2, &head, body);
        }
    }
}

fn step(printer: &mut Printer, depth: usize, step: &Step) {
    let text = match step {
        Step::Allocate(records) => {
            for (var, contents) in records {
                let text = format!("{} = {}", printer.var(*var), record(printer, contents));
                printer.line(depth, &text);
            }
            return;
        }
        Step::Join { label, recursive, parameters, body } => {
            let head = printer.join(*label, *recursive, parameters);
            return block(printer, depth, &head, body);
        }
        Step::Force(var, atom, code) => {
            let code = code.map_or(String::new(), |code| format!("[{}]", printer.global(code)));
            let force = if atom.rep() == Rep::Lazy { format!("force{code} ") } else { String::new() };
            let atom = printer.atom(*atom);
            format!("{} <- {force}{atom}", printer.var(*var))
        }
        Step::Apply(var, closures, arguments) => {
            format!("{} <- {}", printer.var(*var), apply(printer, closures, arguments))
        }
        Step::Call(vars, function, arguments) => {
            format!("{} <- {}", printer.results(&atoms(vars)), call(printer, *function, arguments))
        }
        Step::Primitive(var, primitive, operands) => printer.primitive(*var, *primitive, operands),
        Step::Read(con, fields, value) => {
            let value = printer.atom(*value);
            format!("{}{{{}}} <- {value}", printer.constructor(*con), slots(printer, &atoms(fields)))
        }
    };
    printer.line(depth, &text);
}
