//! A few data types, and a way to compile and check a function over them.

use gic_base::{Name, Span, known};
use gic_core::{self as core, *};
use gic_match::{Body, Clause, Matcher, Pattern};

pub struct Library(pub Vec<DataType>);

impl DataTypes for Library {
    fn declared(&self, name: Name) -> Option<&DataType> {
        self.0.declared(name)
    }
}

impl Imports for Library {
    fn global_type(&self, global: Name) -> Option<Type> {
        (global == known::equal_strings())
            .then(|| Type::functions([Type::string(), Type::string()], Type::bool()))
    }

    fn constructor_owner(&self, constructor: Name) -> Option<&DataType> {
        self.0.iter().find(|data| data.constructors.iter().any(|own| own.name == constructor))
    }
}

pub fn name(text: &str) -> Name {
    Name::new("Test", text)
}

pub fn tree() -> Type {
    Type::Con(name("Tree"))
}

pub fn data(name: Name, constructors: Vec<(Name, Vec<Type>)>) -> DataType {
    let constructor = |(name, fields): (Name, Vec<Type>)| Constructor {
        name,
        existentials: Vec::new(),
        equations: Vec::new(),
        fields: fields.into_iter().map(|ty| Field { ty, strict: false }).collect(),
    };
    let constructors = constructors.into_iter().map(constructor).collect();
    DataType { name, kind: DataKind::Data, parameters: Vec::new(), constructors }
}

/// With `data Tree = Leaf | Number Int | Fork Tree Tree`.
pub fn library() -> Library {
    let trees = vec![
        (name("Leaf"), vec![]),
        (name("Number"), vec![Type::int()]),
        (name("Fork"), vec![tree(), tree()]),
    ];
    Library(vec![
        data(known::int(), vec![]),
        data(known::char(), vec![]),
        data(known::bool(), vec![(known::false_(), vec![]), (known::true_(), vec![])]),
        data(name("Tree"), trees),
    ])
}

pub fn tree_pattern(index: usize, fields: Vec<Pattern>) -> Pattern {
    Pattern::constructor(name("Tree"), index, Vec::new(), fields)
}

pub fn number(n: i64) -> Expr {
    Expr::Literal(Literal::Int(n))
}

/// A clause whose span and value are both its position.
pub fn clause(position: usize, patterns: Vec<Pattern>) -> Clause {
    Clause { span: Span::new(position, position), patterns, body: Body::plain(number(position as i64)) }
}

/// A function to `Int` that gives -1 if no clause matches. Core's checker has accepted it.
pub fn compile(library: &Library, parameters: &[Type], clauses: Vec<Clause>) -> Expr {
    let body =
        Matcher::new(library, &mut 1_000_000).function(parameters.to_vec(), clauses, Type::int(), number(-1));
    let ty = Type::functions(parameters.to_vec(), Type::int());
    let definition = Definition {
        name: name("test"),
        ty,
        body,
        exported: true,
        inline: Inline::Auto,
        instance: false,
        fusion: None,
    };
    let mut module = Module { name: "Test".into(), data_types: Vec::new(), definitions: vec![definition] };
    assert_eq!(core::check(&module, library), Ok(()), "{module}");
    module.definitions.remove(0).body
}
