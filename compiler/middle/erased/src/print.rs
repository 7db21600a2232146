//! Prints terms in a Haskell-like form. `let` allocates, `<-` evaluates, and `#` marks what is unboxed.

use crate::{Atom, Block, Con, Definition, Pattern, Rep, Rhs, Step, Tail, Var};
use gic_base::{ModuleId, Name, Symbol, Table};
use gic_core::primitive::Primitive;
use std::fmt::Write;

pub fn print(module: ModuleId, definitions: &[Definition]) -> String {
    let mut printer = Printer::new(module);
    for definition in definitions {
        printer.start_definition();
        let name = printer.global(definition.name);
        printer.binding(0, &name, &definition.rhs);
        printer.text.push('\n');
    }
    printer.text
}

/// The items, separated by commas.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

/// Names variables and atoms, for this language and for those derived from it.
pub struct Printer {
    module: ModuleId,
    pub text: String,
    names: Table<u32, String>,
    /// How many variables of the definition have each name.
    taken: Table<Symbol, u32>,
}

impl Printer {
    pub fn new(module: ModuleId) -> Printer {
        Printer { module, text: String::new(), names: Table::default(), taken: Table::default() }
    }

    pub fn start_definition(&mut self) {
        self.names.clear();
        self.taken.clear();
    }

    pub fn line(&mut self, depth: usize, text: &str) {
        _ = writeln!(self.text, "{:1$}{text}", "", 2 * depth.min(60));
    }

    /// Qualified only if it is another module's.
    pub fn global(&self, name: Name) -> String {
        let local = name.module == self.module || name.module == crate::DISPATCHER;
        let text = if local { name.text.to_string() } else { name.to_string() };
        let operator = name.text.chars().all(|c| !c.is_alphanumeric() && !"_[(".contains(c));
        if operator { format!("({text})") } else { text }
    }

    pub fn constructor(&self, con: Con) -> String {
        self.global(Name { module: self.module, ..con.name })
    }

    pub fn var(&mut self, var: Var) -> String {
        if let Some(name) = self.names.get(&var.id) {
            return name.clone();
        }
        let stem = var.name.unwrap_or_else(|| if var.rep == Rep::Void { "s" } else { "t" }.into());
        let count = self.taken.entry(stem).or_default();
        *count += 1;
        let mut name = if *count == 1 { stem.to_string() } else { format!("{stem}_{count}") };
        name.extend(var.rep.is_number().then_some('#'));
        self.names.insert(var.id, name.clone());
        name
    }

    fn label(&mut self, label: Var) -> String {
        self.var(Var { name: label.name.or_else(|| Some("next".into())), ..label })
    }

    pub fn vars(&mut self, vars: &[Var]) -> String {
        vars.iter().map(|&var| format!(" {}", self.var(var))).collect()
    }

    /// One result, or a tuple of any other number.
    pub fn results(&mut self, atoms: &[Atom]) -> String {
        let text = list(atoms.iter().map(|&atom| self.atom(atom)));
        if atoms.len() == 1 { text } else { format!("(# {text} #)") }
    }

    pub fn atom(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.var(var),
            Atom::Global(name) => self.global(name),
            Atom::Int(value) => format!("{value}#"),
            Atom::Float(bits) => format!("{:?}f#", f32::from_bits(bits)),
            Atom::Double(bits) => format!("{:?}#", f64::from_bits(bits)),
            Atom::Void => "token".to_owned(),
            Atom::Con(con) => self.constructor(con),
            Atom::Boxed(con, value) if con == Con::int() => value.to_string(),
            Atom::Boxed(con, bits) if con == Con::float() => format!("{:?}f", f32::from_bits(bits as u32)),
            Atom::Boxed(con, bits) if con == Con::double() => format!("{:?}", f64::from_bits(bits as u64)),
            Atom::Boxed(con, bits) => match char::from_u32(bits as u32).filter(|_| con == Con::char()) {
                Some(character) => format!("{character:?}"),
                None => format!("({} {})", self.constructor(con), self.atom(Atom::unboxed(con, bits))),
            },
            Atom::Bytes(text) => format!("{:?}#", text.as_str()),
            Atom::Closure(name) => self.closure(name, 0),
        }
    }

    /// The constructor of a function's closures that hold this many arguments.
    pub fn closure(&self, function: Name, captured: usize) -> String {
        format!("Closure[{}/{captured}]", self.global(function))
    }

    pub fn applied(&mut self, function: String, arguments: &[Atom]) -> String {
        arguments.iter().fold(function, |text, &atom| format!("{text} {}", self.atom(atom)))
    }

    pub fn pattern(&mut self, pattern: Pattern, fields: &[Var]) -> String {
        match pattern {
            Pattern::Con(con) => format!("{}{}", self.constructor(con), self.vars(fields)),
            Pattern::Int(value) => format!("{value}#"),
            Pattern::Default => "_".to_owned(),
        }
    }

    pub fn join(&mut self, label: Var, recursive: bool, parameters: &[Var]) -> String {
        format!(
            "{} {}{} =",
            if recursive { "loop" } else { "join" },
            self.label(label),
            self.vars(parameters)
        )
    }

    pub fn jump(&mut self, label: Var, arguments: &[Atom]) -> String {
        let label = format!("jump {}", self.label(label));
        self.applied(label, arguments)
    }

    pub fn evaluation(&mut self, var: Var, atom: Atom) -> String {
        let atom = self.atom(atom);
        format!("{} <- {atom}", self.var(var))
    }

    pub fn primitive(&mut self, result: Option<Var>, primitive: Primitive, operands: &[Atom]) -> String {
        let head = result.map_or_else(String::new, |var| format!("{} <- ", self.var(var)));
        self.applied(format!("{head}{}#", primitive.name()), operands)
    }

    fn call(&mut self, function: Atom, arguments: &[Atom]) -> String {
        let function = self.atom(function);
        self.applied(function, arguments)
    }

    fn binding(&mut self, depth: usize, head: &str, rhs: &Rhs) {
        let value = match rhs {
            Rhs::Thunk(body) => return self.headed(depth, &format!("{head} ="), body),
            Rhs::Lambda(lambda) => {
                let parameter = |&var: &Var| {
                    format!(" {}{}", if var.rep == Rep::Value { "!" } else { "" }, self.var(var))
                };
                let parameters: String = lambda.parameters.iter().map(parameter).collect();
                return self.headed(depth, &format!("{head}{parameters} ="), &lambda.body);
            }
            Rhs::Con(con, fields) => self.applied(self.constructor(*con), fields),
            Rhs::Closure(name, captured) => self.applied(self.closure(*name, captured.len()), captured),
        };
        self.line(depth, &format!("{head} = {value}"));
    }

    /// A block after its head: on the same line if it is only a simple tail.
    fn headed(&mut self, depth: usize, head: &str, block: &Block) {
        if block.steps.is_empty() && !matches!(block.tail, Tail::Case(_)) {
            return self.tail(depth, &format!("{head} "), &block.tail);
        }
        self.line(depth, head);
        block.steps.iter().for_each(|step| self.step(depth + 1, step));
        self.tail(depth + 1, "", &block.tail);
    }

    fn step(&mut self, depth: usize, step: &Step) {
        let text = match step {
            Step::Let(var, rhs) => {
                let head = format!("let {}", self.var(*var));
                return self.binding(depth, &head, rhs);
            }
            Step::Rec(group) => {
                self.line(depth, "letrec");
                for (var, rhs) in group {
                    let head = self.var(*var);
                    self.binding(depth + 1, &head, rhs);
                }
                return;
            }
            Step::Join(join) => {
                let head = self.join(join.label, join.recursive, &join.parameters);
                return self.headed(depth, &head, &join.body);
            }
            Step::Eval(var, atom) => self.evaluation(*var, *atom),
            Step::Call(vars, function, arguments) => {
                format!("{} <- {}", self.results(&crate::atoms(vars)), self.call(*function, arguments))
            }
            Step::Primitive(var, primitive, operands) => self.primitive(*var, *primitive, operands),
            Step::Unpack(con, fields, atom) => {
                format!("{} <- {}", self.pattern(Pattern::Con(*con), fields), self.atom(*atom))
            }
            Step::Fence(fence) => format!("fence {fence:?}"),
        };
        self.line(depth, &text);
    }

    fn tail(&mut self, depth: usize, head: &str, tail: &Tail) {
        let text = match tail {
            Tail::Return(atoms) => format!("return {}", self.results(atoms)),
            Tail::Eval(atom) => self.atom(*atom),
            Tail::Call(function, arguments) => self.call(*function, arguments),
            Tail::Jump(label, arguments) => self.jump(*label, arguments),
            Tail::Raise(atom) => format!("raise {}", self.atom(*atom)),
            Tail::Unreachable => "unreachable".to_owned(),
            Tail::Case(case) => format!("case {} of", self.atom(case.scrutinee)),
        };
        self.line(depth, &format!("{head}{text}"));
        if let Tail::Case(case) = tail {
            for branch in &case.branches {
                let head = format!("{} ->", self.pattern(branch.pattern, &branch.fields));
                self.headed(depth + 1, &head, &branch.body);
            }
        }
    }
}
