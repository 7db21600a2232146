//! Prints NVIL: the definitions, and then each formal's `actuals`.

use super::{Actual, Call, Callee, Expr, Meaning, Outcome, Program, Slot, Step};
use gic_base::{Map, Name, Table};
use gic_erased::{Printer, atoms, list};
use std::fmt;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut listing = Listing {
            program: self,
            printer: Printer::new(self.module),
            formals: Table::default(),
            actuals: Map::default(),
        };
        for definition in &self.definitions {
            listing.printer.start_definition();
            let head = format!("{} =", listing.printer.global(definition.name));
            match &definition.meaning {
                Meaning::Function { formals, body, .. } => {
                    let names = formals.iter().map(|&formal| listing.printer.var(formal)).collect();
                    listing.formals.insert(definition.name, names);
                    listing.headed(0, &head, body);
                }
                Meaning::Constant(slot) => listing.slot(0, &head, slot),
            }
            listing.printer.text.push('\n');
        }
        f.write_str(&listing.printer.text)?;
        for (&callee, formals) in &self.actuals {
            for (position, formal) in formals.iter().enumerate() {
                let texts =
                    (0..formal.actuals.len()).map(|label| &listing.actuals[&(callee, position, label)]);
                let head = format!("{} = actuals", listing.formal(callee, position));
                if texts.clone().all(|text| !text.contains('\n')) {
                    writeln!(f, "{head}({})", list(texts.cloned()))?;
                } else {
                    writeln!(f, "{head}")?;
                    texts.enumerate().try_for_each(|(label, text)| writeln!(f, "  {label}: {text}"))?;
                }
            }
        }
        Ok(())
    }
}

struct Listing<'a> {
    program: &'a Program,
    printer: Printer,
    formals: Table<Name, Vec<String>>,
    /// By callee, position and label. Each is printed at its call, where its variables have names.
    actuals: Map<(Callee, usize, usize), String>,
}

impl Listing<'_> {
    fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Function(name) => self.printer.global(name),
            Callee::Constructor(con) => self.printer.constructor(con),
            Callee::Closure(name, captured) => self.printer.closure(name, captured),
        }
    }

    fn formal(&self, callee: Callee, position: usize) -> String {
        let own = if let Callee::Function(name) = callee { self.formals.get(&name) } else { None };
        format!(
            "{}.{}",
            self.callee(callee),
            own.map_or_else(|| position.to_string(), |names| names[position].clone())
        )
    }

    fn call(&mut self, call: Call) -> String {
        for (position, (_, actual)) in self.program.actuals_of(call).enumerate() {
            let text = match actual {
                Actual::Atom(atom) => self.printer.atom(*atom),
                Actual::Suspended(expr) => {
                    let outer = std::mem::take(&mut self.printer.text);
                    self.headed(1, "", expr);
                    let text = std::mem::replace(&mut self.printer.text, outer);
                    text.trim_start_matches(' ').trim_end().to_owned()
                }
            };
            self.actuals.insert((call.callee, position, call.label), text);
        }
        format!("call{}({})", call.label, self.callee(call.callee))
    }

    fn slot(&mut self, depth: usize, head: &str, slot: &Slot) {
        match slot {
            Slot::Suspended(expr) => self.headed(depth, head, expr),
            Slot::Built(call) => {
                let text = format!("{head} {}", self.call(*call));
                self.printer.line(depth, &text);
            }
        }
    }

    fn headed(&mut self, depth: usize, head: &str, expr: &Expr) {
        if expr.steps.is_empty() && !matches!(expr.result, Outcome::Case(..)) {
            return self.outcome(depth, &format!("{head} "), &expr.result);
        }
        self.printer.line(depth, head);
        expr.steps.iter().for_each(|step| self.step(depth + 1, step));
        self.outcome(depth + 1, "", &expr.result);
    }

    fn step(&mut self, depth: usize, step: &Step) {
        let text = match step {
            Step::Slots(slots) => {
                for (var, slot) in slots {
                    let head = format!("let {} =", self.printer.var(*var));
                    self.slot(depth, &head, slot);
                }
                return;
            }
            Step::Join { label, recursive, parameters, body } => {
                let head = self.printer.join(*label, *recursive, parameters);
                return self.headed(depth, &head, body);
            }
            Step::Demand(var, atom) => self.printer.evaluation(*var, *atom),
            Step::Call(vars, call) => {
                format!("{} <- {}", self.printer.results(&atoms(vars)), self.call(*call))
            }
            Step::Primitive(var, primitive, operands) => self.printer.primitive(*var, *primitive, operands),
            Step::Select(con, fields, value) => {
                let value = self.printer.atom(*value);
                let formal =
                    |position| format!("#{value}({})", self.formal(Callee::Constructor(*con), position));
                let formals = list((0..fields.len()).map(formal));
                format!("{} = {formals}", list(fields.iter().map(|&field| self.printer.var(field))))
            }
        };
        self.printer.line(depth, &text);
    }

    fn outcome(&mut self, depth: usize, head: &str, outcome: &Outcome) {
        let text = match outcome {
            Outcome::Return(atoms) => format!("return {}", self.printer.results(atoms)),
            Outcome::Demand(atom) => self.printer.atom(*atom),
            Outcome::Call(call) => self.call(*call),
            Outcome::Case(atom, _) => format!("case {} of", self.printer.atom(*atom)),
            Outcome::Jump(label, arguments) => self.printer.jump(*label, arguments),
            Outcome::Raise(atom) => format!("raise {}", self.printer.atom(*atom)),
            Outcome::Unreachable => "unreachable".to_owned(),
        };
        self.printer.line(depth, &format!("{head}{text}"));
        if let Outcome::Case(_, branches) = outcome {
            for (pattern, body) in branches {
                let head = format!("{} ->", self.printer.pattern(*pattern, &[]));
                self.headed(depth + 1, &head, body);
            }
        }
    }
}
