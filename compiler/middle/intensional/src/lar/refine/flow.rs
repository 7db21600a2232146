//! Flow analysis of a whole program: which closures and suspensions can arrive at each variable.
//!
//! It follows calls, results and the slots of records, with one answer for each variable. A set that
//! grows large becomes unknown, so the time is linear. What reaches an unknown set, a primitive or
//! an exception *escapes*: anything may be done with it.

use super::super::{Block, Code, Exit, Program, Record, Step, stored};
use gic_base::{Name, Table};
use gic_core::primitive::Effect;
use gic_erased::{Atom, Rep, Var, applied_count};

const LARGEST_SET: usize = 12;

/// What can arrive at a variable, where that is known.
pub(super) struct Arrival {
    pub suspensions: Option<Vec<Code>>,
    /// Once it is forced. Only for a variable that is applied.
    pub values: Option<Vec<Code>>,
}

/// By the position of a function, and a variable in it.
pub(super) type Arrivals = Table<(usize, Var), Arrival>;

type Node = usize;
/// Both of its sets are unknown.
const ANYTHING: Node = 0;
/// Any value, but no suspension.
const ANY_VALUE: Node = 1;
const NOTHING: Node = 2;

/// The positions of a node's two sets.
const VALUES: usize = 0;
const SUSPENSIONS: usize = 1;

/// The records that one place makes, or all the closures or suspensions of one code.
struct Object {
    code: Code,
    /// A constructor's slots, or the parameters that a closure still takes.
    slots: Vec<Node>,
    result: Node,
    escaped: bool,
}

#[derive(Clone)]
enum Use {
    Copy(Node),
    Force(Node),
    /// Of a constructor at this position, or of any.
    Read(Option<u32>, Vec<Node>),
    Apply(Vec<Node>, Node),
}

struct Facts {
    sets: [Option<Vec<usize>>; 2],
    /// It is known to hold no suspension.
    evaluated: bool,
    uses: Vec<Use>,
}

/// An object, or the news that one of a node's sets is unknown.
#[derive(Clone, Copy)]
enum Item {
    Object(usize),
    Unknown(usize),
}

struct Analysis<'a> {
    program: &'a Program,
    positions: Table<Name, usize>,
    nodes: Vec<Facts>,
    objects: Vec<Object>,
    pending: Vec<(Use, Item)>,
    /// The function at hand.
    function: usize,
    variables: Table<(usize, Var), Node>,
    results: Vec<Vec<Node>>,
    statics: Table<Name, Node>,
    codes: Table<Code, usize>,
    joins: Table<Var, Vec<Node>>,
    /// The value of each variable that is applied.
    applied: Table<Node, Node>,
    edges: Table<(Node, Node), ()>,
}

pub(super) fn analyse(program: &Program, entry: Name) -> Arrivals {
    let known = |sets| Facts { sets, evaluated: false, uses: Vec::new() };
    let mut analysis = Analysis {
        program,
        positions: super::positions(program),
        nodes: vec![
            known([None, None]),
            known([None, Some(Vec::new())]),
            known([Some(Vec::new()), Some(Vec::new())]),
        ],
        objects: Vec::new(),
        pending: Vec::new(),
        function: 0,
        variables: Table::default(),
        results: Vec::new(),
        statics: Table::default(),
        codes: Table::default(),
        joins: Table::default(),
        applied: Table::default(),
        edges: Table::default(),
    };
    analysis.results =
        program.functions.iter().map(|it| it.results.iter().map(|_| analysis.node()).collect()).collect();
    analysis.statics = program.statics.iter().map(|(name, _)| (*name, analysis.node())).collect();
    program.statics.iter().for_each(|(name, record)| analysis.record(record, analysis.statics[name]));
    for (at, function) in program.functions.iter().enumerate() {
        analysis.function = at;
        analysis.block(&function.body);
    }
    let is_function = analysis.positions.contains_key(&entry);
    let entry = analysis.atom(if is_function { Atom::Closure(entry) } else { Atom::Global(entry) });
    analysis.copy(entry, ANYTHING);
    while let Some((used, item)) = analysis.pending.pop() {
        analysis.react(used, item);
    }
    let codes = |node: Node, set: usize| {
        Some(analysis.nodes[node].sets[set].as_ref()?.iter().map(|&it| analysis.objects[it].code).collect())
    };
    let arrival = |node: Node| Arrival {
        suspensions: codes(node, SUSPENSIONS),
        values: analysis.applied.get(&node).and_then(|&value| codes(value, VALUES)),
    };
    analysis.variables.iter().map(|(&place, &node)| (place, arrival(node))).collect()
}

/// Writes the program's constraints.
impl Analysis<'_> {
    fn node(&mut self) -> Node {
        self.nodes.push(Facts {
            sets: [Some(Vec::new()), Some(Vec::new())],
            evaluated: false,
            uses: Vec::new(),
        });
        self.nodes.len() - 1
    }

    fn variable(&mut self, function: usize, var: Var) -> Node {
        if !var.rep.is_pointer() {
            return NOTHING;
        }
        if !self.variables.contains_key(&(function, var)) {
            let node = self.node();
            self.variables.insert((function, var), node);
        }
        let node = self.variables[&(function, var)];
        self.nodes[node].evaluated |= var.rep == Rep::Value;
        node
    }

    fn variables(&mut self, function: usize, vars: impl IntoIterator<Item = Var>) -> Vec<Node> {
        vars.into_iter().map(|var| self.variable(function, var)).collect()
    }

    fn atom(&mut self, atom: Atom) -> Node {
        match atom {
            Atom::Var(var) => self.variable(self.function, var),
            Atom::Global(name) => self.statics[&name],
            Atom::Closure(name) => {
                let node = self.node();
                self.record(&Record { code: Code::Closure(name, 0), slots: Vec::new() }, node);
                node
            }
            _ => NOTHING,
        }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Vec<Node> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn object(&mut self, code: Code, slots: Vec<Node>, result: Node) -> usize {
        self.objects.push(Object { code, slots, result, escaped: false });
        self.objects.len() - 1
    }

    fn record(&mut self, record: &Record, node: Node) {
        let (code, slots) = (record.code, self.atoms(&record.slots));
        let object = match code {
            Code::Constructor(_) if slots.iter().all(|&slot| slot == NOTHING) => return,
            Code::Constructor(_) => self.object(code, slots, NOTHING),
            Code::Selector(position) => {
                let [subject, field, result] = [(); 3].map(|()| self.node());
                self.watch(slots[0], Use::Force(subject));
                self.watch(subject, Use::Read(None, [vec![NOTHING; position], vec![field]].concat()));
                self.watch(field, Use::Force(result));
                self.object(code, Vec::new(), result)
            }
            Code::Closure(name, _) | Code::Suspension(name) => {
                let at = self.positions[&name];
                let all = &self.program.functions[at].slots;
                let (held, taken) =
                    all.split_at(if let Code::Closure(_, count) = code { count } else { all.len() });
                let reps: Vec<Rep> = held.iter().map(|var| var.rep).collect();
                let held = self.variables(at, stored(&reps).map(|position| held[position]));
                self.copy_all(&slots, &held);
                if !self.codes.contains_key(&code) {
                    let taken = self.variables(at, taken.iter().copied());
                    let object =
                        self.object(code, taken, self.results[at].first().copied().unwrap_or(NOTHING));
                    self.codes.insert(code, object);
                }
                self.codes[&code]
            }
        };
        self.pending.push((Use::Copy(node), Item::Object(object)));
    }

    fn call(&mut self, function: Name, arguments: &[Atom], results: &[Node]) {
        let arguments = self.atoms(arguments);
        if applied_count(function).is_some() {
            if !self.applied.contains_key(&arguments[0]) {
                let value = self.node();
                self.watch(arguments[0], Use::Force(value));
                self.applied.insert(arguments[0], value);
            }
            let result = results.first().copied().unwrap_or(NOTHING);
            return self.watch(self.applied[&arguments[0]], Use::Apply(arguments[1..].to_vec(), result));
        }
        let at = self.positions[&function];
        let parameters = self.variables(at, self.program.functions[at].held());
        self.copy_all(&arguments, &parameters);
        self.copy_all(&self.results[at].clone(), results);
    }

    fn block(&mut self, block: &Block) {
        for step in &block.steps {
            let bound = self.variables(self.function, step.bound());
            match step {
                Step::Allocate(records) => {
                    records.iter().zip(bound).for_each(|((_, it), node)| self.record(it, node))
                }
                Step::Force(_, atom, _) => {
                    let node = self.atom(*atom);
                    self.watch(node, Use::Force(bound[0]));
                }
                Step::Call(_, function, arguments) => self.call(*function, arguments, &bound),
                Step::Apply(..) => unreachable!("this analysis comes before narrowing"),
                Step::Primitive(result, primitive, operands) => {
                    if primitive.effect() != Effect::Pure {
                        self.atoms(operands).into_iter().for_each(|operand| self.copy(operand, ANYTHING));
                    }
                    let lazy = result.is_some_and(|var| var.rep == Rep::Lazy);
                    self.copy_all(&[if lazy { ANYTHING } else { ANY_VALUE }], &bound);
                }
                Step::Read(con, _, atom) => {
                    let node = self.atom(*atom);
                    self.watch(node, Use::Read(Some(con.tag), bound));
                }
                Step::Join { label, body, .. } => {
                    self.joins.insert(*label, bound);
                    self.block(body);
                }
            }
        }
        let results = self.results[self.function].clone();
        match &block.exit {
            Exit::Return(atoms) => {
                let nodes = self.atoms(atoms);
                self.copy_all(&nodes, &results);
            }
            Exit::Force(atom) => {
                let node = self.atom(*atom);
                self.watch(node, Use::Force(results[0]));
            }
            Exit::Call(function, arguments) => self.call(*function, arguments, &results),
            Exit::Apply(..) => unreachable!("this analysis comes before narrowing"),
            Exit::Case(_, branches) => branches.iter().for_each(|(_, body)| self.block(body)),
            Exit::Jump(label, arguments) => {
                let nodes = self.atoms(arguments);
                self.copy_all(&nodes, &self.joins[label].clone());
            }
            Exit::Raise(atom) => {
                let node = self.atom(*atom);
                self.copy(node, ANYTHING);
            }
            Exit::Unreachable => {}
        }
    }
}

/// Solves them.
impl Analysis<'_> {
    fn watch(&mut self, node: Node, used: Use) {
        for (set, objects) in self.nodes[node].sets.iter().enumerate() {
            match objects {
                Some(objects) => {
                    self.pending.extend(objects.iter().map(|&it| (used.clone(), Item::Object(it))))
                }
                None => self.pending.push((used.clone(), Item::Unknown(set))),
            }
        }
        if node > NOTHING {
            self.nodes[node].uses.push(used);
        }
    }

    fn copy(&mut self, from: Node, to: Node) {
        if from != NOTHING && to != NOTHING && self.edges.insert((from, to), ()).is_none() {
            self.watch(from, Use::Copy(to));
        }
    }

    fn copy_all(&mut self, from: &[Node], to: &[Node]) {
        from.iter().zip(to).for_each(|(&from, &to)| self.copy(from, to));
    }

    fn set_of(&self, item: Item) -> usize {
        match item {
            Item::Object(object) => {
                usize::from(matches!(self.objects[object].code, Code::Suspension(_) | Code::Selector(_)))
            }
            Item::Unknown(set) => set,
        }
    }

    fn add(&mut self, node: Node, mut item: Item) {
        let set = self.set_of(item);
        if node == NOTHING || set == SUSPENSIONS && self.nodes[node].evaluated {
            return;
        }
        match (&mut self.nodes[node].sets[set], item) {
            (None, Item::Object(object)) => return self.escape(object),
            (None, Item::Unknown(_)) => return,
            (Some(objects), Item::Object(object)) if objects.contains(&object) => return,
            (Some(objects), Item::Object(object)) if objects.len() < LARGEST_SET => objects.push(object),
            (objects, _) => {
                let newest = if let Item::Object(object) = item { Some(object) } else { None };
                objects.take().into_iter().flatten().chain(newest).for_each(|object| self.escape(object));
                item = Item::Unknown(set);
            }
        }
        self.pending.extend(self.nodes[node].uses.iter().map(|used| (used.clone(), item)));
    }

    fn escape(&mut self, object: usize) {
        let Object { code, slots, result, escaped } = &mut self.objects[object];
        if !std::mem::replace(escaped, true) {
            let (is_closure, slots, result) = (matches!(code, Code::Closure(..)), slots.clone(), *result);
            slots.into_iter().for_each(|slot| {
                if is_closure { self.copy(ANYTHING, slot) } else { self.copy(slot, ANYTHING) }
            });
            self.copy(result, ANYTHING);
        }
    }

    fn react(&mut self, used: Use, item: Item) {
        let is_value = self.set_of(item) == VALUES;
        match (used, item) {
            (Use::Copy(to), _) => self.add(to, item),
            (Use::Force(to), _) if is_value => self.add(to, item),
            (Use::Force(to), Item::Unknown(_)) => self.add(to, Item::Unknown(VALUES)),
            // The result of a suspension is a value, which forcing leaves as it is.
            (Use::Force(to), Item::Object(object)) => {
                let result = self.objects[object].result;
                if self.edges.insert((result, to), ()).is_none() {
                    self.watch(result, Use::Force(to));
                }
            }
            _ if !is_value => {}
            (Use::Read(_, fields), Item::Unknown(_)) => {
                fields.into_iter().for_each(|it| self.copy(ANYTHING, it))
            }
            (Use::Read(tag, fields), Item::Object(object)) => {
                if matches!(self.objects[object].code, Code::Constructor(con) if tag.is_none_or(|tag| tag == con.tag))
                {
                    self.copy_all(&self.objects[object].slots.clone(), &fields);
                }
            }
            (Use::Apply(arguments, result), _) => {
                if let Item::Object(object) = item {
                    let Object { code: Code::Closure(..), slots, result: given, .. } = &self.objects[object]
                    else {
                        return;
                    };
                    if slots.len() == arguments.len() {
                        let (parameters, given) = (slots.clone(), *given);
                        self.copy_all(&arguments, &parameters);
                        return self.copy(given, result);
                    }
                    self.escape(object);
                }
                arguments.into_iter().for_each(|argument| self.copy(argument, ANYTHING));
                self.copy(ANYTHING, result);
            }
        }
    }
}
