//! Flattens clauses to rows of tests. `f (Just 0)` tests that place 0 is `Just`, and its field is 0.

use crate::source::always_holds;
use crate::{Clause, Guard, Pattern};
use gic_base::{Name, Table, known};
use gic_core::{Argument, DataTypes, Expr, Type, TypeVar, Var};

/// A value that is examined. The first places are the match's own values.
pub type Place = usize;

/// How a place is reached. Equal paths lead to equal values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Path {
    /// A parent, one of its constructors, and a position.
    Field(Place, usize, usize),
    Variable(Var),
    /// A named function, applied to a place.
    View(Name, Place),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    /// A data type, and a position among its constructors.
    Constructor(Name, usize),
    Int(i64),
    Char(u32),
}

#[derive(Clone)]
pub struct Test {
    pub place: Place,
    pub head: Head,
    pub arguments: Vec<Type>,
    pub existentials: Vec<TypeVar>,
}

#[derive(Clone, Default)]
pub struct Row {
    /// A test on a field follows the test on its parent.
    pub tests: Vec<Test>,
    /// Whether it may fail for a reason that the tests do not show.
    pub partial: bool,
}

pub struct Matrix {
    /// One for each guarded value, in order.
    pub rows: Vec<Row>,
    pub paths: Table<Path, Place>,
    /// The newtype constructors around each place, from the outside in.
    pub newtypes: Table<Place, Vec<Name>>,
}

struct Lowering<'a> {
    types: &'a dyn DataTypes,
    matrix: Matrix,
    values: usize,
    /// The places that patterns have named.
    variables: Table<Var, Place>,
}

pub fn lower(types: &dyn DataTypes, values: usize, clauses: &[Clause]) -> Matrix {
    let matrix = Matrix { rows: Vec::new(), paths: Table::default(), newtypes: Table::default() };
    let mut lowering = Lowering { types, matrix, values, variables: Table::default() };
    for clause in clauses {
        let mut shared = Row::default();
        for (place, pattern) in clause.patterns.iter().enumerate() {
            lowering.pattern(pattern, Some(place), &mut shared);
        }
        for guarded in &clause.body.guarded {
            let mut row = shared.clone();
            guarded.guards.iter().for_each(|guard| lowering.guard(guard, &mut row));
            lowering.matrix.rows.push(row);
        }
    }
    lowering.matrix
}

impl Lowering<'_> {
    fn place(&mut self, path: Path) -> Place {
        let next = self.values + self.matrix.paths.len();
        *self.matrix.paths.entry(path).or_insert(next)
    }

    fn guard(&mut self, guard: &Guard, row: &mut Row) {
        let (pattern, value) = match guard {
            Guard::Boolean(condition) if !always_holds(condition) => (&Pattern::true_(), condition),
            Guard::Pattern(pattern, value, _) => (pattern, value),
            _ => return,
        };
        let place = self.value(value);
        self.pattern(pattern, place, row);
    }

    /// The place of an expression that another row may examine too.
    fn value(&mut self, value: &Expr) -> Option<Place> {
        match value {
            Expr::Var(var) => Some(match self.variables.get(var) {
                Some(&place) => place,
                None => self.place(Path::Variable(*var)),
            }),
            _ => None,
        }
    }

    /// Without a place, nothing is known about the value.
    fn pattern(&mut self, pattern: &Pattern, place: Option<Place>, row: &mut Row) {
        match pattern {
            Pattern::Wildcard | Pattern::Lazy(..) => {}
            Pattern::Var(binder) => self.variables.extend(place.map(|place| (binder.var, place))),
            Pattern::All(patterns) => patterns.iter().for_each(|inner| self.pattern(inner, place, row)),
            Pattern::Bang(inner) => self.pattern(inner, place, row),
            Pattern::View(view) => {
                let path =
                    named_function(&view.function).zip(place).map(|(name, place)| Path::View(name, place));
                let place = path.map(|path| self.place(path));
                self.pattern(&view.pattern, place, row);
            }
            Pattern::Constructor(constructor) => {
                let head = Head::Constructor(constructor.data, constructor.index);
                self.test(place, head, &constructor.arguments, &constructor.existentials, row);
                for (position, field) in &constructor.fields {
                    let place = self.field(place, constructor.index, *position);
                    self.pattern(field, place, row);
                }
            }
            Pattern::Newtype(..) => {
                let (mut names, mut inner) = (Vec::new(), pattern);
                while let Pattern::Newtype(name, _, field) = inner {
                    names.push(*name);
                    inner = field;
                }
                if let Some(place) = place {
                    let known = self.matrix.newtypes.entry(place).or_default();
                    if known.len() < names.len() {
                        *known = names;
                    }
                }
                self.pattern(inner, place, row);
            }
            Pattern::List(ty, elements) => self.list(ty, elements.iter(), place, row),
            Pattern::String(text) => {
                let characters: Vec<Pattern> = text.iter().copied().map(Pattern::Char).collect();
                self.list(&Type::char(), characters.iter(), place, row);
            }
            Pattern::Int(n) | Pattern::Integer(n) => self.test(place, Head::Int(*n), &[], &[], row),
            Pattern::Char(c) => self.test(place, Head::Char(*c), &[], &[], row),
            Pattern::Test(_) => row.partial = true,
        }
    }

    fn list(
        &mut self,
        ty: &Type,
        elements: std::slice::Iter<Pattern>,
        mut place: Option<Place>,
        row: &mut Row,
    ) {
        let arguments = std::slice::from_ref(ty);
        for element in elements {
            self.test(place, Head::Constructor(known::list(), 1), arguments, &[], row);
            let first = self.field(place, 1, 0);
            self.pattern(element, first, row);
            place = self.field(place, 1, 1);
        }
        self.test(place, Head::Constructor(known::list(), 0), arguments, &[], row);
    }

    fn field(&mut self, parent: Option<Place>, constructor: usize, position: usize) -> Option<Place> {
        Some(self.place(Path::Field(parent?, constructor, position)))
    }

    fn test(
        &self,
        place: Option<Place>,
        head: Head,
        arguments: &[Type],
        existentials: &[TypeVar],
        row: &mut Row,
    ) {
        match (place, head) {
            (Some(place), _) => {
                row.tests.push(Test {
                    place,
                    head,
                    arguments: arguments.to_vec(),
                    existentials: existentials.to_vec(),
                });
            }
            (None, Head::Constructor(data, _))
                if self.types.data_type(data).is_some_and(|data| data.constructors.len() == 1) => {}
            (None, _) => row.partial = true,
        }
    }
}

/// A top-level function that is applied to types alone.
fn named_function(function: &Expr) -> Option<Name> {
    match function {
        Expr::Global(name) => Some(*name),
        Expr::Apply(head, arguments)
            if arguments.iter().all(|argument| matches!(argument, Argument::Type(_))) =>
        {
            named_function(head)
        }
        _ => None,
    }
}
