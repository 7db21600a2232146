//! Draws NVIL as a dataflow graph, in Graphviz's language. Values flow along the edges, and demands
//! against them.
//!
//! A definition is a box, and a formal is an ellipse whose incoming edges are its actuals, each
//! marked with its label. The other nodes are operators and constants. A call of a constructor or of
//! another module's function is an operator, since its formals are not defined here.

use super::{Actual, Call, Callee, Expr, Meaning, Outcome, Program, Slot, Step};
use gic_base::{Name, Table};
use gic_erased::{Atom, Printer, Var};
use std::fmt::Write;

type Node = usize;

const DEFINITION: &str = "shape=box, style=bold";
const FORMAL: &str = "shape=ellipse";
const OPERATOR: &str = "shape=box, style=rounded";
const CONSTANT: &str = "shape=plaintext";

pub fn graph(program: &Program) -> String {
    let mut graph = Graph {
        program,
        printer: Printer::new(program.module),
        nodes: Vec::new(),
        edges: String::new(),
        definitions: Table::default(),
        variables: Table::default(),
        joins: Table::default(),
    };
    for definition in &program.definitions {
        graph.printer.start_definition();
        let name = graph.printer.global(definition.name);
        let node = graph.node(DEFINITION, &name);
        let mut formal = |&var: &Var| {
            let label = format!("{name}.{}", graph.printer.var(var));
            graph.node(FORMAL, &label)
        };
        let formals = match &definition.meaning {
            Meaning::Function { formals, .. } => formals.iter().map(&mut formal).collect(),
            Meaning::Constant(_) => Vec::new(),
        };
        graph.definitions.insert(definition.name, (node, formals));
    }
    for definition in &program.definitions {
        graph.printer.start_definition();
        let (node, nodes) = graph.definitions[&definition.name].clone();
        let value = match &definition.meaning {
            Meaning::Function { formals, body, .. } => {
                graph.variables.extend(formals.iter().copied().zip(nodes));
                graph.expr(body)
            }
            Meaning::Constant(slot) => graph.slot(slot),
        };
        graph.edge(value, node, "");
    }
    format!(
        "digraph {} {{\n  rankdir=BT\n{}{}}}\n",
        quoted(program.module.symbol()),
        graph.nodes.concat(),
        graph.edges
    )
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

struct Graph<'a> {
    program: &'a Program,
    printer: Printer,
    nodes: Vec<String>,
    edges: String,
    /// The node of each definition, and those of its formals.
    definitions: Table<Name, (Node, Vec<Node>)>,
    variables: Table<Var, Node>,
    /// Likewise for each join point and its parameters.
    joins: Table<Var, (Node, Vec<Node>)>,
}

impl Graph<'_> {
    fn node(&mut self, style: &str, label: &str) -> Node {
        self.nodes.push(format!("  n{} [label={}, {style}]\n", self.nodes.len(), quoted(label)));
        self.nodes.len() - 1
    }

    fn edge(&mut self, from: Node, to: Node, label: &str) {
        let label = if label.is_empty() { String::new() } else { format!(" [label={}]", quoted(label)) };
        _ = writeln!(self.edges, "  n{from} -> n{to}{label}");
    }

    fn operator(&mut self, label: &str, operands: &[Node]) -> Node {
        let node = self.node(OPERATOR, label);
        for (position, &operand) in operands.iter().enumerate() {
            self.edge(
                operand,
                node,
                &if operands.len() > 1 { format!(".{position}") } else { String::new() },
            );
        }
        node
    }

    fn atom(&mut self, atom: Atom) -> Node {
        match atom {
            Atom::Var(var) => self.variables[&var],
            Atom::Global(name) | Atom::Closure(name) if self.definitions.contains_key(&name) => {
                let node = self.definitions[&name].0;
                if atom == Atom::Global(name) {
                    node
                } else {
                    self.operator(&self.printer.closure(name, 0), &[node])
                }
            }
            _ => {
                let label = self.printer.atom(atom);
                self.node(CONSTANT, &label)
            }
        }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Vec<Node> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn call(&mut self, call: Call) -> Node {
        let program = self.program;
        let actual = |(_, actual): (_, &Actual)| match actual {
            Actual::Atom(atom) => self.atom(*atom),
            Actual::Suspended(expr) => self.expr(expr),
        };
        let actuals: Vec<Node> = program.actuals_of(call).map(actual).collect();
        let callee = match call.callee {
            Callee::Function(name) => match self.definitions.get(&name).cloned() {
                Some((function, formals)) => {
                    let label = call.label.to_string();
                    actuals
                        .into_iter()
                        .zip(formals)
                        .for_each(|(actual, formal)| self.edge(actual, formal, &label));
                    return self.operator(&format!("call{label}"), &[function]);
                }
                None => self.printer.global(name),
            },
            Callee::Constructor(con) => self.printer.constructor(con),
            Callee::Closure(name, captured) => self.printer.closure(name, captured),
        };
        self.operator(&callee, &actuals)
    }

    fn slot(&mut self, slot: &Slot) -> Node {
        match slot {
            Slot::Suspended(expr) => self.expr(expr),
            Slot::Built(call) => self.call(*call),
        }
    }

    fn variable(&mut self, var: Var) -> Node {
        let label = self.printer.var(var);
        let node = self.node(FORMAL, &label);
        self.variables.insert(var, node);
        node
    }

    fn slots(&mut self, slots: &[(Var, Slot)]) {
        // A slot has a node of its own only if the user named it, or if it may be in a cycle.
        if let [(var @ Var { name: None, .. }, slot)] = slots {
            let placeholder = self.variable(*var);
            let (edges, value) = (self.edges.len(), self.slot(slot));
            if self.edges[edges..].contains(&format!("  n{placeholder} ->")) || value == placeholder {
                self.edge(value, placeholder, "");
            } else {
                self.nodes[placeholder].clear();
                self.variables.insert(*var, value);
            }
            return;
        }
        let nodes: Vec<Node> = slots.iter().map(|(var, _)| self.variable(*var)).collect();
        for (node, (_, slot)) in nodes.into_iter().zip(slots) {
            let value = self.slot(slot);
            self.edge(value, node, "");
        }
    }

    fn step(&mut self, step: &Step) {
        let (vars, node) = match step {
            Step::Slots(slots) => return self.slots(slots),
            Step::Demand(var, atom) => (std::slice::from_ref(var), self.atom(*atom)),
            Step::Call(vars, call) => (&vars[..], self.call(*call)),
            Step::Primitive(var, primitive, operands) => {
                let operands = self.atoms(operands);
                (var.as_slice(), self.operator(&format!("{}#", primitive.name()), &operands))
            }
            Step::Select(con, fields, value) => {
                let value = self.atom(*value);
                for (position, &field) in fields.iter().enumerate() {
                    let node =
                        self.operator(&format!("#({}.{position})", self.printer.constructor(*con)), &[value]);
                    self.variables.insert(field, node);
                }
                return;
            }
            Step::Join { label, recursive, parameters, body } => {
                let node = self.node(OPERATOR, if *recursive { "loop" } else { "join" });
                let parameters = parameters.iter().map(|&var| self.variable(var)).collect();
                self.joins.insert(*label, (node, parameters));
                let value = self.expr(body);
                return self.edge(value, node, "");
            }
        };
        self.variables.extend(vars.iter().map(|&var| (var, node)));
    }

    fn expr(&mut self, expr: &Expr) -> Node {
        expr.steps.iter().for_each(|step| self.step(step));
        match &expr.result {
            Outcome::Demand(atom) => self.atom(*atom),
            Outcome::Return(atoms) => match self.atoms(atoms)[..] {
                [only] => only,
                ref several => self.operator("return", several),
            },
            Outcome::Call(call) => self.call(*call),
            Outcome::Case(scrutinee, branches) => {
                let scrutinee = self.atom(*scrutinee);
                let node = self.operator("case", &[scrutinee]);
                for (pattern, body) in branches {
                    let (value, pattern) = (self.expr(body), self.printer.pattern(*pattern, &[]));
                    self.edge(value, node, &pattern);
                }
                node
            }
            Outcome::Jump(label, atoms) => {
                let (node, parameters) = self.joins[label].clone();
                self.atoms(atoms).into_iter().zip(parameters).for_each(|(from, to)| self.edge(from, to, ""));
                node
            }
            Outcome::Raise(atom) => {
                let exception = self.atom(*atom);
                self.operator("raise", &[exception])
            }
            Outcome::Unreachable => self.node(CONSTANT, "unreachable"),
        }
    }
}
