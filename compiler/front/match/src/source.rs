//! What is matched: typed nested patterns, guards and clauses.
//!
//! Types must be final, with unification variables resolved: clauses that share a constructor get
//! their existentials renamed alike. A variable that a pattern binds must differ from every variable
//! that is in scope outside the match.

use crate::visit::{self, Part};
use gic_base::{Name, Span, known};
use gic_core::{Binder, Expr, Group, Type, TypeVar};

/// Each variable is in scope to its right: in view functions, in later patterns and in the body.
#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    Var(Binder),
    /// Each in turn, against one value. `x@p` is `[x, p]`, and `n+k` is a test and then a view.
    All(Vec<Pattern>),
    Bang(Box<Pattern>),
    /// The pattern, and what its variables are if it does not match: an expression of type
    /// `forall a. a`, such as `\@a -> patternMatchError @a "..."`.
    Lazy(Box<Pattern>, Box<Expr>),
    View(Box<View>),
    Constructor(Box<ConstructorPattern>),
    /// A newtype's constructor, the type of its field here, and the field's pattern.
    Newtype(Name, Type, Box<Pattern>),
    /// `[p, q]`, with the type of the elements.
    List(Type, Vec<Pattern>),
    Int(i64),
    Char(u32),
    /// An `Integer` that fits in an `Int`. Larger ones are tests.
    Integer(i64),
    String(Vec<u32>),
    /// A function from the value to `Bool`: for overloaded and floating-point literals, and `n+k`.
    Test(Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct View {
    pub function: Expr,
    /// The type of the function's result.
    pub ty: Type,
    pub pattern: Pattern,
}

#[derive(Clone, Debug)]
pub struct ConstructorPattern {
    /// The data type, and the constructor's position in it.
    pub data: Name,
    pub index: usize,
    /// What the data type is applied to.
    pub arguments: Vec<Type>,
    pub existentials: Vec<TypeVar>,
    /// The stored dictionaries.
    pub dictionaries: Vec<Binder>,
    /// In scope in the fields' patterns and in the rest of the clause. It may use the dictionaries.
    pub evidence: Vec<Group>,
    /// In the order of matching, each with its position among the fields that follow the
    /// dictionaries. A record pattern may reorder fields and leave some out.
    pub fields: Vec<(usize, Pattern)>,
}

impl Pattern {
    /// The variables that it binds, apart from stored dictionaries.
    pub fn variables(&mut self) -> Vec<Binder> {
        let mut variables = Vec::new();
        visit::pattern(self, &mut |part| {
            if let Part::Variable(binder) = part {
                variables.push(binder.clone());
            }
        });
        variables
    }

    /// A constructor with all its fields in order, and with no existentials or dictionaries.
    pub fn constructor(data: Name, index: usize, arguments: Vec<Type>, fields: Vec<Pattern>) -> Pattern {
        Pattern::Constructor(Box::new(ConstructorPattern {
            data,
            index,
            arguments,
            existentials: Vec::new(),
            dictionaries: Vec::new(),
            evidence: Vec::new(),
            fields: fields.into_iter().enumerate().collect(),
        }))
    }
}

/// An equation of a function, or an alternative of a `case`.
#[derive(Clone, Debug)]
pub struct Clause {
    /// Where a warning points.
    pub span: Span,
    /// One for each value that is matched.
    pub patterns: Vec<Pattern>,
    pub body: Body,
}

/// A right-hand side. If no guarded value applies, the next clause is tried.
#[derive(Clone, Debug)]
pub struct Body {
    /// The `where` bindings, which are in scope in all the guards and values.
    pub bindings: Vec<Group>,
    pub guarded: Vec<Guarded>,
}

impl Body {
    /// With no guards and no `where`.
    pub fn plain(value: Expr) -> Body {
        Body {
            bindings: Vec::new(),
            guarded: vec![Guarded { span: Span::default(), guards: Vec::new(), value }],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Guarded {
    /// Where a warning points, if there are guards.
    pub span: Span,
    pub guards: Vec<Guard>,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub enum Guard {
    /// `otherwise` and `True` are known to succeed.
    Boolean(Expr),
    /// `pattern <- value`, with the value's type.
    Pattern(Pattern, Expr, Type),
    Let(Vec<Group>),
}

/// Whether a condition is `otherwise` or `True`.
pub(crate) fn always_holds(condition: &Expr) -> bool {
    matches!(condition, Expr::Global(name) if *name == known::otherwise())
        || matches!(condition, Expr::Constructor(name) if *name == known::true_())
}
