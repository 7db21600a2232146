//! Types, constraints and kinds, which share one syntax.

use super::{Chain, Ident};
use gic_base::{Name, Span, Symbol};

#[derive(Clone, Debug)]
pub struct Type {
    pub span: Span,
    pub kind: TypeKind,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Variable(Ident),
    /// A data type, synonym or class. The kind `*` is `known::type_kind()`.
    Constructor(Ident),
    /// After resolution the head is not itself an `Apply`.
    Apply(Box<Type>, Vec<Type>),
    Function(Box<Type>, Box<Type>),
    List(Box<Type>),
    /// Of no components, or of two or more. It may be a tuple of constraints.
    Tuple(Vec<Type>),
    /// It is `implicit` if resolution added it. The outermost written `forall` of a binding's signature
    /// scopes over the binding: types in the body name the same locals.
    Forall {
        variables: Vec<TypeBinder>,
        implicit: bool,
        body: Box<Type>,
    },
    /// `(C a, D b) => t`
    Qualified(Vec<Type>, Box<Type>),
    /// The constraint `a ~ b`.
    Equal(Box<Type>, Box<Type>),
    /// `(t :: kind)`
    Annotated(Box<Type>, Box<Type>),
    /// A type-level string, as in `HasField "name" r a`.
    Text(Symbol),
    /// `_`: a type to infer. Only in type arguments, pattern signatures, expression signatures, the
    /// context of a standalone `deriving`, and (with `PartialTypeSignatures`) bindings' signatures.
    Wildcard,
    Unresolved(Box<UnresolvedType>),
}

#[derive(Clone, Debug)]
pub enum UnresolvedType {
    Parenthesized(Type),
    Chain(Chain<Type>),
    /// `!t` (true) or `~t` (false), which is an error outside a constructor's fields.
    Strictness(bool, Type),
    /// `{ x, y :: t }`, which is an error outside a constructor.
    Record(Vec<super::Field>),
}

#[derive(Clone, Debug)]
pub struct TypeBinder {
    pub name: Ident,
    pub kind: Option<Type>,
    /// `forall {a}.`: type applications skip it.
    pub inferred: bool,
}

impl Type {
    pub fn new(span: Span, kind: TypeKind) -> Type {
        Type { span, kind }
    }

    pub fn constructor(span: Span, name: Name) -> Type {
        Type::new(span, TypeKind::Constructor(Ident::global(span, name)))
    }

    /// The head of an application and its arguments, or else the type itself and none.
    pub fn spine(&self) -> (&Type, &[Type]) {
        match &self.kind {
            TypeKind::Apply(head, arguments) => (head, arguments),
            _ => (self, &[]),
        }
    }
}

impl TypeBinder {
    pub fn new(name: Ident) -> TypeBinder {
        TypeBinder { name, kind: None, inferred: false }
    }
}
