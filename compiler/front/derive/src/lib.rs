//! Writes the methods of derived instances.
//!
//! It takes a data type, and gives resolved syntax for the type checker to check, with the constraints
//! that the instance's context must satisfy.
//!
//! ```text
//! data T a = A | B a deriving Eq        Eq a
//!                                       B x == B y = x == y
//!                                       x   == y   = intEqual (constructorIndex x) (constructorIndex y)
//! ```

mod comparison;
mod enumeration;
mod functorial;
mod shape;
mod text;
mod writer;

use gic_base::{Diagnostic, Name, Set, Span, Symbol, known};
use gic_core::{Constructor, DataKind, DataType, Field, Type};
use gic_syntax::ast::{self, ConstructorStyle, Function, Locals};
use serde::{Deserialize, Serialize};
use writer::Writer;

/// A class that has stock deriving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Eq,
    Ord,
    Show,
    Read,
    Enum,
    Bounded,
    Ix,
    Functor,
    Foldable,
    Traversable,
}

impl Class {
    pub const ALL: [Class; 10] = {
        use Class::*;
        [Eq, Ord, Show, Read, Enum, Bounded, Ix, Functor, Foldable, Traversable]
    };

    pub fn named(name: Name) -> Option<Class> {
        Class::ALL.into_iter().find(|class| class.name() == name)
    }

    pub fn name(self) -> Name {
        match self {
            Class::Eq => known::eq_class(),
            Class::Ord => known::ord_class(),
            Class::Show => known::show_class(),
            Class::Read => known::read_class(),
            Class::Enum => known::enum_class(),
            Class::Bounded => known::bounded_class(),
            Class::Ix => known::ix_class(),
            Class::Functor => known::functor_class(),
            Class::Foldable => known::foldable_class(),
            Class::Traversable => known::traversable_class(),
        }
    }

    /// Whether the instance is for the data type without its last parameter.
    pub fn is_higher_order(self) -> bool {
        matches!(self, Class::Functor | Class::Foldable | Class::Traversable)
    }
}

pub struct Description<'a> {
    /// For a higher-order class, without the contexts inside its fields, which would look like parameters.
    pub data: &'a DataType,
    /// One for each constructor.
    pub constructors: Vec<Notation>,
}

/// What a constructor's declaration says beyond its Core form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notation {
    pub style: Style,
    /// How many of its first fields are stored dictionaries.
    pub dictionaries: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Style {
    Prefix,
    /// With its precedence.
    Infix(u8),
    /// With its labels.
    Record(Vec<Symbol>),
}

impl Notation {
    pub fn of(constructor: &ast::Constructor, dictionaries: usize) -> Notation {
        let labels = constructor.fields.iter().filter_map(|field| Some(field.name?.text()));
        let style = match constructor.style {
            ConstructorStyle::Prefix => Style::Prefix,
            ConstructorStyle::Infix => Style::Infix(constructor.fixity.precedence),
            ConstructorStyle::Record => Style::Record(labels.collect()),
        };
        Notation { style, dictionaries }
    }
}

pub struct Derived {
    /// The other methods take their defaults.
    pub methods: Vec<Function>,
    /// Classes, each with a type over the data type's parameters. There are no duplicates.
    pub constraints: Vec<(Name, Type)>,
}

/// The methods all have `span`. A `standalone` instance has a written context, which lets it cover
/// existential and guarded constructors.
pub fn derive(
    class: Class,
    description: &Description,
    standalone: bool,
    span: Span,
    locals: &mut Locals,
) -> Result<Derived, Box<Diagnostic>> {
    let data = description.data;
    let variants = data.constructors.iter().zip(&description.constructors).map(Variant::new).collect();
    let subject = Subject { data, variants };
    let writer = Writer::new(span, locals);
    let derived = if class.is_higher_order() {
        functorial::derive(class, &subject, &writer)
    } else {
        first_order(class, &subject, standalone, &writer)
    };
    derived.map_err(|Refusal { reason, hint }| {
        let title = format!("cannot derive `{}` for `{}`", class.name().text, data.name.text);
        let mut error = Diagnostic::error("cannot-derive", span, title).label(reason);
        error.hints.extend(hint);
        Box::new(error)
    })
}

fn first_order(
    class: Class,
    subject: &Subject,
    standalone: bool,
    writer: &Writer,
) -> Result<Derived, Refusal> {
    let methods = match class {
        Class::Eq => comparison::eq(subject, writer),
        Class::Ord => comparison::ord(subject, writer),
        Class::Show => text::show(subject, writer),
        Class::Read => text::read(subject, writer),
        Class::Enum => enumeration::enum_(subject, writer)?,
        Class::Bounded => enumeration::bounded(subject, writer)?,
        _ => enumeration::ix(subject, writer)?,
    };
    let mut needed = Set::default();
    for variant in &subject.variants {
        if let Some(feature) = variant.beyond_haskell_2010().filter(|_| !standalone) {
            let (class, ty) = (class.name().text, subject.data.name.text);
            let refusal = Refusal::new(format!("the constructor `{}` has {feature}", variant.name().text));
            return Err(refusal
                .hint(format!("write the context yourself: `deriving instance … => {class} ({ty} …)`")));
        }
        needed.extend(variant.fields.iter().map(|field| &field.ty).filter(|ty| subject.binds(ty)));
    }
    Ok(Derived { methods, constraints: needed.into_iter().map(|ty| (class.name(), ty.clone())).collect() })
}

/// Why a class cannot be derived.
struct Refusal {
    reason: String,
    hint: Option<String>,
}

impl Refusal {
    fn new(reason: impl Into<String>) -> Refusal {
        Refusal { reason: reason.into(), hint: None }
    }

    fn hint(self, hint: impl Into<String>) -> Refusal {
        Refusal { hint: Some(hint.into()), ..self }
    }
}

/// The data type for which an instance is derived.
struct Subject<'a> {
    data: &'a DataType,
    variants: Vec<Variant<'a>>,
}

impl Subject<'_> {
    /// Whether there are constructors, and none has fields.
    fn is_enumeration(&self) -> bool {
        !self.variants.is_empty() && self.variants.iter().all(|variant| variant.fields.is_empty())
    }

    fn newtype(&self) -> Option<&Variant<'_>> {
        self.variants.first().filter(|_| self.data.kind == DataKind::Newtype)
    }

    /// Whether a type's variables are all parameters, so that it can stand in the instance's context.
    fn binds(&self, ty: &Type) -> bool {
        ty.free_variables().iter().all(|variable| self.data.parameters.contains(variable))
    }
}

/// A constructor as the source sees it.
struct Variant<'a> {
    constructor: &'a Constructor,
    style: &'a Style,
    dictionaries: &'a [Field],
    fields: &'a [Field],
}

impl<'a> Variant<'a> {
    fn new((constructor, notation): (&'a Constructor, &'a Notation)) -> Variant<'a> {
        let (dictionaries, fields) = constructor.fields.split_at(notation.dictionaries);
        Variant { constructor, style: &notation.style, dictionaries, fields }
    }

    fn name(&self) -> Name {
        self.constructor.name
    }

    /// What keeps a context from being inferred from the fields.
    fn beyond_haskell_2010(&self) -> Option<&'static str> {
        if !self.constructor.equations.is_empty() {
            Some("a specialized result type")
        } else if !self.constructor.existentials.is_empty() {
            Some("an existential type")
        } else if !self.dictionaries.is_empty() {
            Some("a context")
        } else {
            self.fields
                .iter()
                .any(|field| matches!(field.ty, Type::Forall(..)))
                .then_some("a polymorphic field")
        }
    }
}
