//! Bracket abstraction. It takes erased Core, and gives terms without variables.
//!
//! Each expression becomes a closed term that takes the expression's free variables as arguments, in
//! the order in which they were bound. A variable becomes `I`, and an application gets the word that
//! sends each variable to the sides that use it: with `f` before `x`, `f (f x)` becomes `SB I I`.
//! A lambda's parameters are the last variables of its body, so it only has to drop the unused ones.
//!
//! A step is an application of the rest of its block: `let x = a; b` is `(\x -> b) a`, and
//! `x <- a; b` is `(\x -> b) $! a`. So a block is translated in a loop, from its end.

use crate::directors::{Director, Directors, Level};
use crate::term::{Branch, Case, Order, Program, Term, TermId};
use gic_base::Table;
use gic_erased::{Atom, Block, Con, Definition, Join, Pattern, Rep, Rhs, Step, Tail, Var};
use gic_primitives::{NOTHING, Word};

pub(crate) fn translate(definitions: &[Definition]) -> Program {
    let mut translator = Translator::default();
    for definition in definitions {
        (translator.levels, translator.next_level) = (Table::default(), 0);
        let Abstracted { term, variables } = translator.rhs(&definition.rhs);
        assert!(variables.is_empty(), "{} has a free variable", definition.name);
        let end = translator.program.term_count() as u32;
        translator.program.definitions.insert(definition.name, (term, end));
    }
    translator.program
}

/// The expression `term x y …`, for the variables in order.
struct Abstracted {
    term: TermId,
    variables: Vec<Level>,
}

#[derive(Default)]
struct Translator {
    program: Program,
    levels: Table<Var, Level>,
    next_level: Level,
}

/// A pattern, its variables, and the body of its branch.
type Alternative = (Pattern, Vec<Level>, Abstracted);

/// The variables that a step binds for the rest of its block.
fn binders(step: &Step) -> Vec<Var> {
    match step {
        Step::Let(var, _) | Step::Eval(var, _) => vec![*var],
        Step::Rec(group) => group.iter().map(|(var, _)| *var).collect(),
        Step::Call(vars, ..) | Step::Unpack(_, vars, _) => vars.clone(),
        Step::Primitive(var, ..) => var.as_slice().to_vec(),
        Step::Join(join) => vec![join.label],
        Step::Fence(_) => Vec::new(),
    }
}

/// Those of the variables that were bound before the `binders`.
fn outer<'a>(variables: &'a [Level], binders: &[Level]) -> &'a [Level] {
    &variables[..variables.partition_point(|level| binders.first().is_none_or(|first| level < first))]
}

fn union<'a>(lists: impl Iterator<Item = &'a [Level]>) -> Vec<Level> {
    let mut all: Vec<Level> = lists.flatten().copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}

impl Translator {
    fn fresh_level(&mut self) -> Level {
        self.next_level += 1;
        self.next_level - 1
    }

    fn bind(&mut self, vars: &[Var]) -> Vec<Level> {
        let level = |&var| {
            let level = self.fresh_level();
            self.levels.insert(var, level);
            level
        };
        vars.iter().map(level).collect()
    }

    fn closed(&mut self, term: Term) -> Abstracted {
        Abstracted { term: self.program.add(term), variables: Vec::new() }
    }

    fn constructor(&mut self, con: Con) -> u32 {
        self.program.constructors.insert_full(con).0 as u32
    }

    fn atom(&mut self, atom: Atom) -> Abstracted {
        let literal = match atom {
            Atom::Var(var) => {
                return Abstracted { variables: vec![self.levels[&var]], ..self.closed(Term::Identity) };
            }
            Atom::Global(_) | Atom::Bytes(_) => {
                let index = self.program.constants.insert_full(atom).0;
                return self.closed(Term::Constant(index as u32));
            }
            Atom::Int(value) => Word::Number(value),
            Atom::Float(bits) => Word::Number(bits.into()),
            Atom::Double(bits) => Word::Number(bits as i64),
            Atom::Void => NOTHING,
            Atom::Con(con) => Word::Nullary { tag: con.tag, constructor: self.constructor(con) },
            Atom::Boxed(con, bits) => Word::Boxed { constructor: self.constructor(con), bits },
            Atom::Closure(_) => unreachable!("the program has not been defunctionalized"),
        };
        self.closed(Term::Literal(literal, atom))
    }

    fn is_identity(&self, expression: &Abstracted) -> bool {
        matches!(self.program.term(expression.term), Term::Identity)
    }

    fn apply(&mut self, mut function: Abstracted, argument: Abstracted, order: Order) -> Abstracted {
        // The η rule: variables that are passed on last, and in order, need no combinator.
        if let [variable] = argument.variables[..]
            && order == Order::Lazy
            && self.is_identity(&argument)
            && function.variables.last().is_none_or(|&last| last < variable)
        {
            function.variables.push(variable);
            return function;
        }
        if order == Order::Lazy
            && function.variables.is_empty()
            && argument.variables.is_empty()
            && let Some(reduced) = self.reduce_closed(function.term, argument.term)
        {
            return reduced;
        }
        let (directors, variables) = Directors::of_application(&function.variables, &argument.variables);
        let term = Term::Apply { directors, function: function.term, argument: argument.term, order };
        Abstracted { term: self.program.add(term), variables }
    }

    /// `C f g a` is `f a g`, and `I a` is `a`. That puts a closed `let` back where it is used.
    fn reduce_closed(&mut self, function: TermId, argument: TermId) -> Option<Abstracted> {
        let closed = |term| Abstracted { term, variables: Vec::new() };
        match *self.program.term(function) {
            Term::Identity => Some(closed(argument)),
            Term::Apply { ref directors, function, argument: last, order: Order::Lazy }
                if directors.runs == [(Director::Function, 1)] =>
            {
                let function = self.apply(closed(function), closed(argument), Order::Lazy);
                Some(self.apply(function, closed(last), Order::Lazy))
            }
            _ => None,
        }
    }

    fn applied(&mut self, function: Abstracted, arguments: &[Atom]) -> Abstracted {
        arguments.iter().fold(function, |function, &atom| {
            let argument = self.atom(atom);
            self.apply(function, argument, Order::Lazy)
        })
    }

    fn operation(&mut self, operator: Term, operands: &[Atom]) -> Abstracted {
        let operator = self.closed(operator);
        self.applied(operator, operands)
    }

    /// A function without parameters takes the token, so that it is not mistaken for a shared value.
    fn call(&mut self, function: Atom, arguments: &[Atom]) -> Abstracted {
        let function = self.atom(function);
        self.applied(function, if arguments.is_empty() { &[Atom::Void] } else { arguments })
    }

    /// The term that takes all the `given` variables, of which the body may use only some.
    fn widen(&mut self, body: &Abstracted, given: &[Level]) -> TermId {
        if body.variables.len() == given.len() {
            return body.term;
        }
        self.program.add(Term::Keep(Directors::of_selection(&body.variables, given), body.term))
    }

    /// `\binders -> body`, for where it is applied at once.
    fn abstraction(&mut self, binders: &[Level], body: Abstracted) -> Abstracted {
        let variables = outer(&body.variables, binders).to_vec();
        Abstracted { term: self.widen(&body, &[&variables, binders].concat()), variables }
    }

    fn lambda(&mut self, parameters: &[Var], body: &Block) -> Abstracted {
        let binders = if parameters.is_empty() { vec![self.fresh_level()] } else { self.bind(parameters) };
        let body = self.block(body);
        let Abstracted { mut term, variables } = self.abstraction(&binders, body);
        // `seq` tells `\x -> f x` from `f`, so the function must wait for what the η rule has removed.
        if self.program.arity(term) < variables.len() + binders.len() {
            let all = [&variables[..], &binders].concat();
            term = self.program.add(Term::Keep(Directors::of_selection(&all, &all), term));
        }
        Abstracted { term, variables }
    }

    fn rhs(&mut self, rhs: &Rhs) -> Abstracted {
        match rhs {
            Rhs::Thunk(body) => self.block(body),
            Rhs::Lambda(lambda) => self.lambda(&lambda.parameters, &lambda.body),
            Rhs::Con(con, fields) if fields.is_empty() => self.atom(Atom::Con(*con)),
            Rhs::Con(con, fields) => {
                let constructor = Term::Constructor(self.constructor(*con));
                self.operation(constructor, fields)
            }
            Rhs::Closure(..) => unreachable!("the program's lambdas have not been lifted"),
        }
    }

    fn fix(&mut self, binders: &[Level], values: &[Abstracted]) -> Abstracted {
        let variables = union(values.iter().map(|value| outer(&value.variables, binders)));
        let given = [&variables, binders].concat();
        let bindings = values.iter().map(|it| (Directors::of_selection(&it.variables, &given), it.term));
        let term = Term::Fix { variables: variables.len() as u32, bindings: bindings.collect() };
        Abstracted { term: self.program.add(term), variables }
    }

    fn case(&mut self, scrutinee: Atom, alternatives: &[Alternative]) -> Abstracted {
        let variables = union(alternatives.iter().map(|(_, fields, body)| outer(&body.variables, fields)));
        let mut case = Case { variables: variables.len() as u32, branches: Vec::new(), default: None };
        for (pattern, fields, body) in alternatives {
            let body = self.widen(body, &[&variables[..], fields].concat());
            let branch = Branch { pattern: *pattern, fields: fields.len() as u32, body };
            match *pattern {
                Pattern::Con(con) if alternatives.len() > 1 => case.branches.push((con.tag.into(), branch)),
                Pattern::Int(value) => case.branches.push((value, branch)),
                _ => case.default = Some(branch),
            }
        }
        case.branches.sort_by_key(|(tag, _)| *tag);
        let term = self.program.add(Term::Case(case));
        self.applied(Abstracted { term, variables }, &[scrutinee])
    }

    fn block(&mut self, block: &Block) -> Abstracted {
        let levels: Vec<Vec<Level>> = block.steps.iter().map(|step| self.bind(&binders(step))).collect();
        let tail = self.tail(&block.tail);
        block.steps.iter().zip(levels).rfold(tail, |rest, (step, levels)| self.step(step, levels, rest))
    }

    fn step(&mut self, step: &Step, levels: Vec<Level>, rest: Abstracted) -> Abstracted {
        let strict = Order::Strict { results: levels.len() as u32 };
        let (value, order) = match step {
            Step::Fence(_) => return rest,
            Step::Unpack(con, _, value) => return self.case(*value, &[(Pattern::Con(*con), levels, rest)]),
            Step::Let(_, rhs @ Rhs::Con(..)) => (self.rhs(rhs), strict),
            Step::Let(_, rhs) => (self.rhs(rhs), Order::Lazy),
            Step::Rec(group) => {
                let values: Vec<Abstracted> = group.iter().map(|(_, rhs)| self.rhs(rhs)).collect();
                (self.fix(&levels, &values), strict)
            }
            // A `case` evaluates its scrutinee by itself.
            Step::Eval(_, atom) if self.is_case_of(&rest, levels[0]) => (self.atom(*atom), Order::Lazy),
            Step::Eval(_, atom) => (self.atom(*atom), strict),
            Step::Call(_, function, arguments) => (self.call(*function, arguments), strict),
            Step::Primitive(_, primitive, operands) => {
                (self.operation(Term::Primitive(*primitive), operands), strict)
            }
            Step::Join(join) => self.join(join, &levels),
        };
        // `(\x -> x) a` is `a`, unless `a` may give a result that has yet to be evaluated.
        let is_evaluated = || order == Order::Lazy || binders(step)[0].rep != Rep::Lazy;
        if levels.len() == 1 && rest.variables == levels && self.is_identity(&rest) && is_evaluated() {
            return value;
        }
        let function = self.abstraction(&levels, rest);
        self.apply(function, value, order)
    }

    fn is_case_of(&self, expression: &Abstracted, variable: Level) -> bool {
        matches!(self.program.term(expression.term), Term::Case(_))
            && self.program.arity(expression.term) == expression.variables.len()
            && expression.variables.last() == Some(&variable)
    }

    /// A join point is a local function.
    fn join(&mut self, join: &Join, label: &[Level]) -> (Abstracted, Order) {
        let function = self.lambda(&join.parameters, &join.body);
        match join.recursive {
            true => (self.fix(label, &[function]), Order::Strict { results: 1 }),
            false => (function, Order::Lazy),
        }
    }

    fn tail(&mut self, tail: &Tail) -> Abstracted {
        match tail {
            Tail::Return(results) => match results[..] {
                [value] if value.rep() != Rep::Lazy => self.atom(value),
                _ => self.operation(Term::Return(results.len() as u32), results),
            },
            Tail::Eval(atom) => self.atom(*atom),
            Tail::Call(function, arguments) => self.call(*function, arguments),
            Tail::Jump(label, arguments) => self.call(Atom::Var(*label), arguments),
            Tail::Raise(exception) => self.operation(Term::Raise, &[*exception]),
            Tail::Unreachable => self.closed(Term::Unreachable),
            Tail::Case(case) => {
                let alternatives: Vec<Alternative> = case
                    .branches
                    .iter()
                    .map(|it| (it.pattern, self.bind(&it.fields), self.block(&it.body)))
                    .collect();
                self.case(case.scrutinee, &alternatives)
            }
        }
    }
}
