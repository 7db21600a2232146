//! Declarations of values, types, classes and instances.

use super::{Clause, Fixity, Ident, Pattern, Rhs, Type, TypeBinder};
use gic_base::Span;

/// The value declarations of a module, a `let` or a `where`.
#[derive(Clone, Debug, Default)]
pub struct Bindings {
    pub unresolved: Vec<Declaration>,
    /// Each group refers only to itself and to earlier ones. Independent groups keep their source order.
    pub groups: Vec<Group>,
}

/// A strongly connected component of bindings.
#[derive(Clone, Debug)]
pub struct Group {
    pub recursive: bool,
    /// The components that remain when references to variables with signatures are ignored, in
    /// dependency order. Each is inferred and generalized as one.
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub struct Part {
    /// Whether it refers to a variable of its own that has no signature.
    pub recursive: bool,
    pub bindings: Vec<Binding>,
}

#[derive(Clone, Debug)]
pub enum Binding {
    Function(Function),
    Pattern(PatternBinding),
}

/// A function, or a plain variable `x = e`, which has one clause with no patterns.
#[derive(Clone, Debug)]
pub struct Function {
    pub span: Span,
    /// In a class or an instance, the method's global name.
    pub name: Ident,
    /// In an instance, from `InstanceSigs`. Never in a class.
    pub signature: Option<Type>,
    pub inline: Inline,
    /// The `g` of `{-# FUSE f g #-}`: a top-level function of this module.
    pub fusion: Option<Ident>,
    /// One or more, all with the same number of patterns.
    pub clauses: Vec<Clause>,
}

/// Any other binding, `!x = e` included. Without a bang at its top, the pattern is matched lazily.
#[derive(Clone, Debug)]
pub struct PatternBinding {
    pub span: Span,
    pub pattern: Pattern,
    pub rhs: Rhs,
    /// What the pattern binds, from left to right.
    pub variables: Vec<PatternVariable>,
}

#[derive(Clone, Debug)]
pub struct PatternVariable {
    pub name: Ident,
    pub signature: Option<Type>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inline {
    #[default]
    Auto,
    Always,
    Never,
}

/// An item of a block of value declarations, before resolution.
#[derive(Clone, Debug)]
pub enum Declaration {
    Clause(Ident, Clause),
    Pattern(PatternBinding),
    Signature(Vec<Ident>, Type),
    DefaultSignature(Vec<Ident>, Type),
    Fixity(Fixity, Vec<Ident>),
    Inline(Inline, Vec<Ident>),
    Fuse(Ident, Ident),
}

/// A data type, a newtype, a synonym or a class.
#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub span: Span,
    pub name: Ident,
    /// The variables that occur only in the kinds of the head.
    pub kind_variables: Vec<Ident>,
    pub parameters: Vec<TypeBinder>,
    /// From `type T :: kind`. It is quantified, with variables of its own.
    pub kind_signature: Option<Type>,
    pub body: TypeBody,
}

#[derive(Clone, Debug)]
pub enum TypeBody {
    Data(Data),
    Synonym(Type),
    Class(Class),
}

#[derive(Clone, Debug)]
pub struct Data {
    /// Then there is one constructor, with one lazy field.
    pub newtype: bool,
    /// `data Eq a => T a`, from Haskell 98.
    pub context: Vec<Type>,
    /// `data T a :: kind`: what remains after the parameters.
    pub result_kind: Option<Type>,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Deriving>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub span: Span,
    pub name: Ident,
    /// The existential variables. In GADT syntax, all of its variables, written or implicit: there the
    /// data type's parameters are not in scope.
    pub variables: Vec<TypeBinder>,
    pub context: Vec<Type>,
    pub fields: Vec<Field>,
    /// In GADT syntax only.
    pub result: Option<Type>,
    pub style: ConstructorStyle,
    /// Set by resolution.
    pub fixity: Fixity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstructorStyle {
    Prefix,
    Infix,
    Record,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// In a record. Constructors of one type may share a field.
    pub name: Option<Ident>,
    pub strict: bool,
    pub ty: Type,
}

/// One class of a `deriving` clause.
#[derive(Clone, Debug)]
pub struct Deriving {
    pub strategy: Option<Strategy>,
    /// The variables of the class and of the `via` type that are not the data type's parameters.
    pub variables: Vec<TypeBinder>,
    /// A constraint that lacks its last argument: `Eq`, or `MonadState Int`.
    pub class: Type,
}

#[derive(Clone, Debug)]
pub enum Strategy {
    Stock,
    Newtype,
    Anyclass,
    Via(Type),
}

/// Resolution has refused cycles of superclasses.
#[derive(Clone, Debug)]
pub struct Class {
    pub superclasses: Vec<Type>,
    pub dependencies: Vec<FunctionalDependency>,
    pub unresolved: Vec<Declaration>,
    /// In source order.
    pub methods: Vec<Method>,
}

/// `a b -> c`, over the class's parameters.
#[derive(Clone, Debug)]
pub struct FunctionalDependency {
    pub from: Vec<Ident>,
    pub to: Vec<Ident>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: Ident,
    /// Quantified over its variables other than the class's parameters.
    pub ty: Type,
    /// `default m :: t`, quantified in the same way. Then there is a `default`.
    pub default_signature: Option<Type>,
    /// The class's parameters scope over it.
    pub default: Option<Function>,
}

/// `forall variables. context => class arguments`
#[derive(Clone, Debug)]
pub struct InstanceHead {
    pub span: Span,
    pub overlap: Option<Overlap>,
    /// Written or implicit. They scope over the methods.
    pub variables: Vec<TypeBinder>,
    pub context: Vec<Type>,
    /// A name of the type name space, which may yet turn out not to be a class.
    pub class: Ident,
    pub arguments: Vec<Type>,
}

/// From a pragma on the instance, or from `OverlappingInstances` or `IncoherentInstances`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    Overlappable,
    Overlapping,
    Overlaps,
    Incoherent,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub head: InstanceHead,
    pub unresolved: Vec<Declaration>,
    /// Distinct methods of the class, in source order.
    pub methods: Vec<Function>,
}

/// `deriving instance …`. The head's variables include those of a `via` type.
#[derive(Clone, Debug)]
pub struct StandaloneDeriving {
    pub strategy: Option<Strategy>,
    pub head: InstanceHead,
}

/// `default (Int, Double)`
#[derive(Clone, Debug)]
pub struct Defaults {
    pub span: Span,
    pub types: Vec<Type>,
}

#[derive(Clone, Debug)]
pub struct Foreign {
    pub span: Span,
    /// `foreign export`, whose name is a use. An import defines its name.
    pub export: bool,
    pub convention: Convention,
    pub safety: Option<Safety>,
    /// The string, if one is written.
    pub entity: Option<String>,
    pub name: Ident,
    /// Quantified.
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    Prim,
    CCall,
    JavaScript,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Safety {
    Safe,
    Unsafe,
    Interruptible,
}

impl Declaration {
    /// The place of its first name, or of its pattern.
    pub fn span(&self) -> Span {
        match self {
            Declaration::Clause(name, _) | Declaration::Fuse(name, _) => name.span,
            Declaration::Pattern(binding) => binding.pattern.span,
            Declaration::Signature(names, _)
            | Declaration::DefaultSignature(names, _)
            | Declaration::Inline(_, names)
            | Declaration::Fixity(_, names) => names[0].span,
        }
    }
}

impl Bindings {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.unresolved.is_empty()
    }

    /// Resolved bindings, none of which refers to itself or to a later one.
    pub fn sequence(bindings: impl IntoIterator<Item = Binding>) -> Bindings {
        let part = |binding| Part { recursive: false, bindings: vec![binding] };
        let group = |binding| Group { recursive: false, parts: vec![part(binding)] };
        Bindings { unresolved: Vec::new(), groups: bindings.into_iter().map(group).collect() }
    }
}

impl Function {
    /// With no signature and no pragmas.
    pub fn new(name: Ident, clauses: Vec<Clause>) -> Function {
        let span = clauses.iter().fold(name.span, |span, clause| span.to(clause.span));
        Function { span, name, signature: None, inline: Inline::Auto, fusion: None, clauses }
    }
}
