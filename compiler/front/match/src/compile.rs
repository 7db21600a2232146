//! Turns clauses into flat `Case`s that backtrack through `Alternatives` and `Fail`.
//!
//! Consecutive rows whose next step examines one variable share a `Case`. No row is ever copied, so
//! the output is linear in the input, and each row keeps its own order of evaluation.
//!
//! ```text
//! f (Just 0) = a        \x -> try 1
//! f _        = b                case x of Just n -> case n of { 0 -> a; _ -> fail 1 }
//!                                         _ -> fail 1
//!                             else b
//! ```

use crate::row::{Outcome, Row, Step, Subject};
use crate::source::always_holds;
use crate::{Clause, ConstructorPattern, Guard, Pattern};
use gic_base::{Map, Name, Set, Symbol, Table, known};
use gic_core::{
    self as core, Binder, Binding, Branch, Case, DataType, DataTypes, Expr, Group, Label, Literal, Parameter,
    Type, Var,
};
use std::collections::VecDeque;
use std::mem::take;

/// Beyond this depth, the forms that would nest for speed alone stay flat.
const NESTING: usize = 24;

/// This many strings in a row are told apart by their first character before they are compared.
const STRINGS: usize = 4;

type Rows = VecDeque<Row>;

pub struct Matcher<'a> {
    types: &'a dyn DataTypes,
    next_id: &'a mut u32,
    /// How many `Fail`s each label has so far.
    failures: Table<Label, usize>,
    /// How often each subject has been written so far.
    uses: Table<Var, usize>,
    /// The variables whose default branch we are in, with the constructors that this rules out.
    examined: Vec<(Var, Vec<Name>)>,
    depth: usize,
}

/// Where rows go when none of them matches, and the type of their values.
#[derive(Clone, Copy)]
struct Context<'t> {
    failure: Label,
    result: &'t Type,
}

/// The rows that one `Case`, or one right-hand side, deals with.
enum Block {
    Constructors(Subject, Vec<(ConstructorPattern, Row)>),
    Literals(Subject, Vec<(Pattern, Row)>),
    Force(Subject, Rows),
    Compute(Expr, Type, Pattern, Row),
    Done(Row),
}

impl<'a> Matcher<'a> {
    /// New variables and labels take their numbers from `next_id`.
    pub fn new(types: &'a dyn DataTypes, next_id: &'a mut u32) -> Matcher<'a> {
        let (failures, uses) = Default::default();
        Matcher { types, next_id, failures, uses, examined: Vec::new(), depth: 0 }
    }

    /// A lambda that matches its parameters. As in the other forms, `failure` has the type `result`,
    /// and is the value if no clause applies. It is written at most once.
    pub fn function(
        &mut self,
        parameters: Vec<Type>,
        clauses: Vec<Clause>,
        result: Type,
        failure: Expr,
    ) -> Expr {
        let binder = |(position, ty)| {
            let patterns = clauses.iter().map(|clause| clause.patterns.get(position));
            Binder { var: self.name_for(patterns).0, ty }
        };
        let binders: Vec<Binder> = parameters.into_iter().enumerate().map(binder).collect();
        let body = self.clauses(binders.clone(), clauses, result, failure);
        Expr::lambda(binders.into_iter().map(Parameter::Value), body)
    }

    /// Matches an expression of type `ty` against clauses of one pattern each. If there are none,
    /// the expression is still evaluated.
    pub fn case(
        &mut self,
        scrutinee: Expr,
        ty: Type,
        clauses: Vec<Clause>,
        result: Type,
        failure: Expr,
    ) -> Expr {
        if clauses.is_empty() {
            return Expr::case(scrutinee, result, Vec::new(), Some(failure));
        }
        if let Expr::Var(var) = scrutinee {
            return self.clauses(vec![Binder { var, ty }], clauses, result, failure);
        }
        let (var, fresh) = self.name_for(clauses.iter().map(|clause| clause.patterns.first()));
        let body = self.clauses(vec![Binder { var, ty: ty.clone() }], clauses, result, failure);
        self.bind(Binding::new(Binder { var, ty }, scrutinee), fresh, body)
    }

    /// Matches variables that are already bound.
    pub fn clauses(
        &mut self,
        values: Vec<Binder>,
        clauses: Vec<Clause>,
        result: Type,
        failure: Expr,
    ) -> Expr {
        if let ([value], []) = (&values[..], &clauses[..]) {
            return self.case(Expr::Var(value.var), value.ty.clone(), clauses, result, failure);
        }
        let subjects: Vec<Subject> = values.iter().map(|value| Subject::new(value.var)).collect();
        let rows = clauses.into_iter().map(|clause| Row::clause(&subjects, clause)).collect();
        self.rows_or(rows, &result, failure)
    }

    pub(crate) fn rows_or(&mut self, mut rows: Rows, result: &Type, failure: Expr) -> Expr {
        rows.push_back(Row::value(failure));
        // The last row cannot fail, so nothing mentions this label.
        let failure = Label(self.fresh_id());
        self.rows(rows, Context { failure, result })
    }

    fn rows(&mut self, mut rows: Rows, context: Context) -> Expr {
        self.depth += 1;
        let label = Label(self.fresh_id());
        let mut alternatives = Vec::new();
        while let Some(block) = self.next_block(&mut rows) {
            let failure = if rows.is_empty() { context.failure } else { label };
            let before = self.failure_count(label);
            let mut expr = self.block(block, Context { failure, ..context });
            match self.failure_count(label) - before {
                0 => rows.clear(),
                1 if self.depth < NESTING => {
                    if let Some(case) = failing_by_default(&mut expr, label) {
                        case.default = Some(self.by_default(case, take(&mut rows), context));
                    }
                }
                _ => {}
            }
            alternatives.push(expr);
        }
        self.depth -= 1;
        match alternatives.len() {
            0 => self.fail(context),
            1 => alternatives.remove(0),
            _ => Expr::Alternatives(label, alternatives),
        }
    }

    /// Compiles rows as the default branch of a `Case`, knowing what it has ruled out.
    fn by_default(&mut self, case: &Case, rows: Rows, context: Context) -> Expr {
        let Some(var) = case.scrutinee.as_variable() else { return self.rows(rows, context) };
        let names = case.branches.iter().filter_map(|branch| match branch.pattern {
            core::Pattern::Constructor { name, .. } => Some(name),
            _ => None,
        });
        self.examined.push((var, names.collect()));
        let expr = self.rows(rows, context);
        self.examined.pop();
        expr
    }

    /// Takes the first row, and those after it that can share its next step.
    fn next_block(&mut self, rows: &mut Rows) -> Option<Block> {
        let mut row = rows.pop_front()?;
        self.simplify(&mut row);
        Some(match row.steps.pop() {
            None => Block::Done(row),
            Some(Step::Force(subject)) => {
                rows.push_front(row);
                Block::Force(subject, take(rows))
            }
            Some(Step::Guard(Guard::Pattern(pattern, value, ty))) => Block::Compute(value, ty, pattern, row),
            Some(Step::Guard(_)) => unreachable!("other guards have been simplified away"),
            Some(Step::Match(subject, Pattern::String(text))) if !self.many_strings(&subject, rows) => {
                let arguments = [self.read(&subject), Expr::Literal(Literal::String(text))];
                let equal = Expr::Global(known::equal_strings()).apply_values(arguments);
                Block::Compute(equal, Type::bool(), Pattern::true_(), row)
            }
            Some(Step::Match(subject, pattern)) => match pattern.unfold() {
                Pattern::Constructor(first) => {
                    let data = first.data;
                    let mut block = vec![(*first, row)];
                    while let Some((pattern, row)) = self.next_alike(&subject, Some(data), rows) {
                        let Pattern::Constructor(pattern) = pattern.unfold() else {
                            unreachable!("the pattern belongs to a data type")
                        };
                        block.push((*pattern, row));
                    }
                    Block::Constructors(subject, block)
                }
                literal => {
                    let mut block = vec![(literal, row)];
                    block.extend(std::iter::from_fn(|| self.next_alike(&subject, None, rows)));
                    Block::Literals(subject, block)
                }
            },
        })
    }

    fn next_alike(
        &mut self,
        subject: &Subject,
        data: Option<Name>,
        rows: &mut Rows,
    ) -> Option<(Pattern, Row)> {
        if !self.examines(rows.front_mut()?, subject, data) {
            return None;
        }
        let mut row = rows.pop_front()?;
        let Some(Step::Match(_, pattern)) = row.steps.pop() else { return None };
        Some((pattern, row))
    }

    fn many_strings(&mut self, subject: &Subject, later: &mut Rows) -> bool {
        self.depth < NESTING
            && later.len() >= STRINGS - 1
            && later.iter_mut().take(STRINGS - 1).all(|row| self.examines(row, subject, Some(known::list())))
    }

    /// Whether a row's next step matches the subject against a constructor of `data`, or, without
    /// that, against a literal.
    fn examines(&mut self, row: &mut Row, subject: &Subject, data: Option<Name>) -> bool {
        self.simplify(row);
        let Some(Step::Match(other, pattern)) = row.steps.last() else { return false };
        other.var == subject.var
            && data
                == match pattern {
                    Pattern::Constructor(constructor) => Some(constructor.data),
                    Pattern::String(_) => Some(known::list()),
                    _ => None,
                }
    }

    /// Performs a row's next steps for as long as they evaluate nothing.
    fn simplify(&mut self, row: &mut Row) {
        while let Some(step) = row.steps.pop() {
            match step {
                Step::Match(subject, pattern) if !is_flat_test(&pattern) => {
                    self.expand(subject, pattern, row)
                }
                Step::Force(subject) if self.examined.iter().any(|(var, _)| *var == subject.var) => {}
                Step::Guard(Guard::Boolean(condition)) if always_holds(&condition) => {}
                Step::Guard(Guard::Boolean(condition)) => {
                    row.steps.push(Step::Guard(Guard::Pattern(Pattern::true_(), condition, Type::bool())));
                }
                Step::Guard(Guard::Pattern(pattern, Expr::Var(var), _)) if row.bindings.is_empty() => {
                    row.steps.push(Step::Match(Subject::new(var), pattern));
                }
                Step::Guard(Guard::Let(groups)) => {
                    row.bindings.extend(groups);
                    if row.bindings.iter().any(|group| matches!(group, Group::Strict(_))) {
                        // A guard that always holds has the bindings written, and so run, at this point.
                        let unit = Guard::Pattern(
                            Pattern::Wildcard,
                            Expr::tuple(Vec::new()),
                            Type::tuple(Vec::new()),
                        );
                        row.steps.push(Step::Guard(unit));
                    }
                }
                step => return row.steps.push(step),
            }
        }
    }

    fn expand(&mut self, subject: Subject, pattern: Pattern, row: &mut Row) {
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Var(binder) => self.alias(binder, &subject, row),
            Pattern::All(patterns) => {
                row.steps.extend(patterns.into_iter().rev().map(|inner| Step::Match(subject.clone(), inner)));
            }
            Pattern::Bang(inner) if is_flat_test(&inner) => row.steps.push(Step::Match(subject, *inner)),
            Pattern::Bang(inner) => {
                row.steps.extend([Step::Match(subject.clone(), *inner), Step::Force(subject)])
            }
            Pattern::Lazy(inner, failure) => {
                let selections = self.selections(*inner, &subject, &failure, false).bindings;
                row.bindings.extend(selections.into_iter().map(Group::Lazy));
            }
            Pattern::View(view) => {
                let value = apply(view.function, self.read(&subject));
                row.steps.push(Step::Guard(Guard::Pattern(view.pattern, value, view.ty)));
            }
            Pattern::Test(function) => {
                row.steps.push(Step::Guard(Guard::Boolean(apply(*function, self.read(&subject)))));
            }
            Pattern::Newtype(_, ty, inner) => {
                row.steps.push(Step::Match(Subject { cast: Some(ty), ..subject }, *inner))
            }
            other => row.steps.push(Step::Match(subject, other.unfold())),
        }
    }

    fn alias(&mut self, binder: Binder, subject: &Subject, row: &mut Row) {
        if binder.var != subject.var {
            row.bindings.push(Group::Lazy(Binding::new(binder, self.read(subject))));
        }
    }

    fn block(&mut self, block: Block, context: Context) -> Expr {
        match block {
            Block::Constructors(subject, rows) => self.constructors(&subject, rows, context),
            Block::Literals(subject, rows) => self.literals(&subject, rows, context),
            Block::Force(subject, rows) => {
                let (scrutinee, ty) = (self.read(&subject), context.result.clone());
                let mut case = Case { scrutinee, ty, branches: Vec::new(), default: None };
                case.default = Some(self.by_default(&case, rows, context));
                Expr::Case(Box::new(case))
            }
            Block::Compute(value, ty, pattern, mut row) => {
                let earlier = take(&mut row.bindings);
                let (var, fresh) = self.name_for([Some(&pattern)].into_iter());
                row.steps.push(Step::Match(Subject::new(var), pattern));
                let body = self.rows(Rows::from([row]), context);
                Expr::let_in(earlier, self.bind(Binding::new(Binder { var, ty }, value), fresh, body))
            }
            Block::Done(Row { bindings, outcome: Outcome::Value(value), .. }) => {
                Expr::let_in(bindings, value)
            }
            Block::Done(Row { mut bindings, outcome: Outcome::Body(body), .. }) => {
                bindings.extend(body.bindings);
                Expr::let_in(
                    bindings,
                    self.rows(body.guarded.into_iter().map(Row::guarded).collect(), context),
                )
            }
        }
    }

    fn constructors(
        &mut self,
        subject: &Subject,
        rows: Vec<(ConstructorPattern, Row)>,
        context: Context,
    ) -> Expr {
        let data = self.data_type(rows[0].0.data);
        let examined = self.examined.iter().filter(|(var, _)| *var == subject.var);
        let excluded: Set<Name> = examined.flat_map(|(_, names)| names).copied().collect();
        let mut groups: Map<usize, Vec<_>> = Map::default();
        for (pattern, row) in rows {
            if !excluded.contains(&data.constructors[pattern.index].name) {
                groups.entry(pattern.index).or_default().push((pattern, row));
            }
        }
        if groups.is_empty() {
            return self.fail(context);
        }
        let exhaustive = groups.len() + excluded.len() == data.constructors.len();
        let scrutinee = self.read(subject);
        let branches = groups.into_values().map(|rows| self.branch(data, rows, context)).collect();
        Expr::case(scrutinee, context.result.clone(), branches, (!exhaustive).then(|| self.fail(context)))
    }

    /// The branch for rows that all match one constructor.
    fn branch(&mut self, data: &DataType, rows: Vec<(ConstructorPattern, Row)>, context: Context) -> Branch {
        let first = &rows[0].0;
        let constructor = &data.constructors[first.index];
        let existentials = first.existentials.clone();
        let instantiation = data.instantiation(constructor, &first.arguments, &existentials);
        let stored = first.dictionaries.len();
        let mut fields = Vec::new();
        for (position, field) in constructor.fields.iter().enumerate() {
            let var = match first.dictionaries.get(position) {
                Some(dictionary) if rows.len() == 1 => dictionary.var,
                Some(dictionary) => self.fresh(dictionary.var.name),
                None => self.name_for(rows.iter().map(|(pattern, _)| pattern.field(position - stored))).0,
            };
            fields.push(Binder { var, ty: field.ty.substitute(&instantiation) });
        }
        let enter = |(pattern, mut row): (ConstructorPattern, Row)| {
            let field = |(position, inner): (usize, _)| {
                Step::Match(Subject::new(fields[stored + position].var), inner)
            };
            row.steps.extend(pattern.fields.into_iter().rev().map(field));
            if !pattern.evidence.is_empty() {
                row.steps.push(Step::Guard(Guard::Let(pattern.evidence)));
            }
            for (dictionary, field) in pattern.dictionaries.into_iter().zip(&fields) {
                row.steps.push(Step::Match(Subject::new(field.var), Pattern::Var(dictionary)));
            }
            if pattern.existentials != existentials {
                row.rename_existentials(&pattern.existentials, &existentials);
            }
            row
        };
        let body = self.rows(rows.into_iter().map(enter).collect(), context);
        Branch { pattern: core::Pattern::Constructor { name: constructor.name, existentials, fields }, body }
    }

    fn literals(&mut self, subject: &Subject, rows: Vec<(Pattern, Row)>, context: Context) -> Expr {
        let mut groups: Map<i64, (core::Pattern, Rows)> = Map::default();
        for (pattern, row) in rows {
            let (key, pattern) = match pattern {
                Pattern::Int(n) => (n, core::Pattern::Int(n)),
                Pattern::Char(c) => (i64::from(c), core::Pattern::Char(c)),
                _ => unreachable!("other patterns are constructors by now"),
            };
            groups.entry(key).or_insert((pattern, Rows::new())).1.push_back(row);
        }
        let scrutinee = self.read(subject);
        let branch = |(pattern, rows)| Branch { pattern, body: self.rows(rows, context) };
        let branches = groups.into_values().map(branch).collect();
        Expr::case(scrutinee, context.result.clone(), branches, Some(self.fail(context)))
    }

    /// Binds a subject around the code that matches it, without a suspension if that code starts by
    /// examining it. The uses of a `fresh` variable have all been counted.
    fn bind(&mut self, binding: Binding, fresh: bool, body: Expr) -> Expr {
        let var = binding.binder.var;
        let uses = self.uses.remove(&var).unwrap_or(0);
        match body {
            body if fresh && uses == 0 => body,
            Expr::Case(mut case) if case.scrutinee.as_variable() == Some(var) => {
                if fresh && uses == 1 {
                    match &mut case.scrutinee {
                        Expr::Cast(inner, _) => **inner = binding.value,
                        scrutinee => *scrutinee = binding.value,
                    }
                    return Expr::Case(case);
                }
                let only_forces = case.branches.is_empty();
                let body = case.default.take_if(|_| only_forces).unwrap_or(Expr::Case(case));
                Expr::let_in(vec![Group::Strict(binding)], body)
            }
            body => Expr::let_in(vec![Group::Lazy(binding)], body),
        }
    }

    /// A variable for a value that these patterns match, and whether it is a new one.
    fn name_for<'p>(&mut self, patterns: impl ExactSizeIterator<Item = Option<&'p Pattern>>) -> (Var, bool) {
        let alone = patterns.len() == 1;
        match patterns.flatten().find_map(Pattern::whole) {
            Some(binder) if alone => (binder.var, false),
            Some(binder) => (self.fresh(binder.var.name), true),
            None => (self.fresh("value"), true),
        }
    }

    pub(crate) fn read(&mut self, subject: &Subject) -> Expr {
        *self.uses.entry(subject.var).or_default() += 1;
        match &subject.cast {
            Some(ty) => Expr::Cast(Box::new(Expr::Var(subject.var)), ty.clone()),
            None => Expr::Var(subject.var),
        }
    }

    fn fail(&mut self, context: Context) -> Expr {
        *self.failures.entry(context.failure).or_default() += 1;
        Expr::Fail(context.failure)
    }

    fn failure_count(&self, label: Label) -> usize {
        self.failures.get(&label).copied().unwrap_or(0)
    }

    pub(crate) fn data_type(&self, name: Name) -> &'a DataType {
        self.types.data_type(name).unwrap_or_else(|| panic!("a pattern has the unknown type {name}"))
    }

    pub(crate) fn fresh(&mut self, name: impl Into<Symbol>) -> Var {
        Var { name: name.into(), id: self.fresh_id() }
    }

    fn fresh_id(&mut self) -> u32 {
        *self.next_id += 1;
        *self.next_id - 1
    }
}

/// Whether a pattern is ready to join a block: it examines its value first, and does nothing else.
fn is_flat_test(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Constructor(_) | Pattern::Int(_) | Pattern::Char(_) => true,
        Pattern::String(text) => text.len() > 1,
        _ => false,
    }
}

/// The `Case` at the top of an expression, if its default is `Fail` with this label.
fn failing_by_default(expr: &mut Expr, label: Label) -> Option<&mut Case> {
    match expr {
        Expr::Let(_, body) => failing_by_default(body, label),
        Expr::Case(case) if matches!(case.default, Some(Expr::Fail(target)) if target == label) => Some(case),
        _ => None,
    }
}

/// Applies a function to a variable. A lambda becomes a `Let`, which builds no closure.
fn apply(function: Expr, argument: Expr) -> Expr {
    match function {
        Expr::Lambda(parameters, body) => match <[Parameter; 1]>::try_from(parameters) {
            Ok([Parameter::Value(binder)]) => {
                Expr::let_in(vec![Group::Lazy(Binding::new(binder, argument))], *body)
            }
            Ok(parameters) => Expr::Lambda(parameters.into(), body).apply_values([argument]),
            Err(parameters) => Expr::Lambda(parameters, body).apply_values([argument]),
        },
        function => function.apply_values([argument]),
    }
}
