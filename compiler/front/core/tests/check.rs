//! The checker accepts well-typed terms, and refuses each kind of ill-formed one.

use gic_base::{Name, known};
use gic_core::*;

struct Library(Vec<DataType>);

impl DataTypes for Library {
    fn declared(&self, name: Name) -> Option<&DataType> {
        self.0.declared(name)
    }
}

impl Imports for Library {
    fn global_type(&self, global: Name) -> Option<Type> {
        (global == name("identity")).then(|| Type::forall([a()], Type::function(var(a()), var(a()))))
    }

    fn constructor_owner(&self, constructor: Name) -> Option<&DataType> {
        self.0.iter().find(|data| data.constructors.iter().any(|own| own.name == constructor))
    }
}

/// ```haskell
/// data Tag a where { IsInt :: Tag Int; IsChar :: Tag Char }
/// data Some = forall b. Some b
/// newtype Age = Age Int
/// newtype Box a = Box [a]
/// newtype Stream = Stream (Int, Stream)
/// newtype Flow = Flow (Age, Flow)
/// newtype Grow a = Grow (Grow [a])
/// ```
fn library() -> Library {
    let constructor = |text, fields: Vec<Type>| Constructor {
        name: name(text),
        existentials: Vec::new(),
        equations: Vec::new(),
        fields: fields.into_iter().map(|ty| Field { ty, strict: false }).collect(),
    };
    let data =
        |name, parameters, constructors| DataType { name, kind: DataKind::Data, parameters, constructors };
    let newtype = |text, parameters, field| DataType {
        kind: DataKind::Newtype,
        ..data(name(text), parameters, vec![constructor(text, vec![field])])
    };
    let tag = |text, ty| Constructor { equations: vec![(var(a()), ty)], ..constructor(text, vec![]) };
    Library(vec![
        data(known::int(), vec![], vec![]),
        data(known::char(), vec![], vec![]),
        data(name("Tag"), vec![a()], vec![tag("IsInt", Type::int()), tag("IsChar", Type::char())]),
        data(
            name("Some"),
            vec![],
            vec![Constructor { existentials: vec![b()], ..constructor("Some", vec![var(b())]) }],
        ),
        newtype("Age", vec![], Type::int()),
        newtype("Box", vec![a()], Type::list(var(a()))),
        newtype("Stream", vec![], Type::tuple(vec![Type::int(), con("Stream")])),
        newtype("Flow", vec![], Type::tuple(vec![con("Age"), con("Flow")])),
        newtype("Grow", vec![a()], Type::app(con("Grow"), Type::list(var(a())))),
    ])
}

fn name(text: &str) -> Name {
    Name::new("Test", text)
}

fn con(text: &str) -> Type {
    Type::Con(name(text))
}

fn a() -> TypeVar {
    TypeVar { name: "a".into(), id: 1 }
}

fn b() -> TypeVar {
    TypeVar { name: "b".into(), id: 2 }
}

fn var(variable: TypeVar) -> Type {
    Type::Var(variable)
}

fn binder(text: &str, ty: Type) -> Binder {
    Binder { var: Var { name: text.into(), id: 0 }, ty }
}

fn local(text: &str) -> Expr {
    Expr::Var(Var { name: text.into(), id: 0 })
}

fn one() -> Expr {
    Expr::Literal(Literal::Int(1))
}

fn letter() -> Expr {
    Expr::Literal(Literal::Char(97))
}

fn branch(constructor: Name, body: Expr) -> Branch {
    Branch { pattern: Pattern::constructor(constructor, Vec::new()), body }
}

fn module(ty: Type, body: Expr) -> Module {
    let definition = Definition {
        name: name("test"),
        ty,
        body,
        exported: true,
        inline: Inline::Auto,
        instance: false,
        fusion: None,
    };
    Module { name: "Test".into(), data_types: Vec::new(), definitions: vec![definition] }
}

/// `test :: forall a. parameter -> result`, with `test x = body`.
fn function(parameter: Type, result: Type, body: Expr) -> Module {
    let ty = Type::forall([a()], Type::function(parameter.clone(), result));
    module(ty, Expr::lambda([Parameter::Type(a()), Parameter::Value(binder("x", parameter))], body))
}

#[track_caller]
fn accepted(module: Module) {
    assert_eq!(check(&module, &library()), Ok(()), "{module}");
}

#[track_caller]
fn refused(module: Module, reason: &str) {
    let violations = check(&module, &library()).expect_err(reason);
    assert!(violations[0].message.contains(reason), "{}", violations[0]);
}

#[test]
fn scopes() {
    refused(module(Type::int(), local("x")), "x_0 is not in scope");
    refused(module(Type::int(), Expr::Global(name("absent"))), "Test.absent is not defined");
    refused(module(Type::int(), Expr::Constructor(name("Absent"))), "Test.Absent is not defined");
    refused(module(con("Absent"), one()), "the type Test.Absent");
    refused(module(Type::list(var(a())), one()), "a_1 is not in scope");
    refused(module(Type::Meta(3), one()), "?3 is left");

    let looping = || Binding::new(binder("x", Type::int()), local("x"));
    accepted(module(Type::int(), Expr::let_in(vec![Group::Recursive(vec![looping()])], local("x"))));
    refused(module(Type::int(), Expr::let_in(vec![Group::Lazy(looping())], one())), "not in scope");
    refused(
        module(Type::int(), Expr::let_in(vec![Group::Recursive(vec![looping(), looping()])], one())),
        "twice",
    );
    let inner = Expr::let_in(vec![Group::Strict(Binding::new(binder("x", Type::int()), one()))], local("x"));
    refused(
        module(Type::list(Type::int()), Expr::List(Type::int(), vec![inner, local("x")])),
        "not in scope",
    );

    let mut twice = module(Type::int(), one());
    twice.definitions.push(twice.definitions[0].clone());
    refused(twice, "defined twice");
}

#[test]
fn polymorphism() {
    let identity = || Expr::Global(name("identity"));
    accepted(module(Type::int(), identity().apply_types([Type::int()]).apply_values([one()])));
    accepted(module(Type::forall([b()], Type::function(var(b()), var(b()))), identity()));
    refused(module(Type::int(), identity().apply_values([one()])), "applied to a value");
    refused(module(Type::int(), one().apply_types([Type::int()])), "applied to a type");
    refused(
        module(Type::int(), identity().apply_types([Type::int()]).apply_values([letter()])),
        "the argument `'a'`",
    );
    refused(module(Type::list(Type::int()), Expr::List(Type::int(), vec![letter()])), "the element");
    refused(function(var(a()), Type::int(), local("x")), "the body");
    let capturing = Expr::Lambda(vec![Parameter::Type(a())], Box::new(local("x")));
    refused(function(var(a()), Type::forall([a()], var(a())), capturing), "an inner one hides");
}

#[test]
fn substitution_avoids_capture() {
    let ty = Type::forall([b()], Type::function(var(a()), var(b()))).substitute(&[(a(), var(b()))]);
    assert!(ty.alpha_equal(&Type::forall([a()], Type::function(var(b()), var(a())))));
    assert!(!ty.alpha_equal(&Type::forall([b()], Type::function(var(b()), var(b())))));
    assert!(ty.free_variables().into_iter().eq([b()]));
}

#[test]
fn guarded_types() {
    let tag = |ty| Type::app(con("Tag"), ty);
    let on_tag = |index, result: Type, branches| {
        function(tag(index), result.clone(), Expr::case(local("x"), result, branches, None))
    };
    let (int, char) = (|body| branch(name("IsInt"), body), |body| branch(name("IsChar"), body));
    accepted(on_tag(var(a()), var(a()), vec![int(one()), char(letter())]));
    refused(on_tag(var(a()), var(a()), vec![int(one()), char(one())]), "the branch `1`");
    refused(on_tag(var(a()), var(a()), vec![int(one())]), "lacks Test.IsChar");
    accepted(on_tag(Type::int(), Type::int(), vec![int(one())]));
    accepted(on_tag(Type::int(), Type::int(), vec![int(one()), char(letter())]));
    let leaking = Expr::case(local("x"), var(a()), vec![int(one())], Some(one()));
    refused(function(tag(var(a())), var(a()), leaking), "the branch `1`");

    let is_int = || Expr::Constructor(name("IsInt"));
    accepted(module(tag(Type::int()), is_int().apply_types([Type::int()])));
    refused(module(tag(Type::char()), is_int().apply_types([Type::char()])), "`Char ~ Int`");
    refused(module(Type::forall([a()], tag(var(a()))), is_int()), "lacks type arguments");
}

#[test]
fn existentials() {
    let open = |existential, field, result: Type, body| {
        let pattern = Pattern::Constructor {
            name: name("Some"),
            existentials: vec![existential],
            fields: vec![binder("y", field)],
        };
        function(
            con("Some"),
            result.clone(),
            Expr::case(local("x"), result, vec![Branch { pattern, body }], None),
        )
    };
    let repacked = Expr::Constructor(name("Some")).apply_types([var(b())]).apply_values([local("y")]);
    accepted(open(b(), var(b()), con("Some"), repacked));
    refused(open(a(), var(a()), var(a()), local("y")), "escapes");
    refused(open(b(), Type::int(), Type::int(), local("y")), "the field y_0");
}

#[test]
fn casts() {
    let cast = |from, to: Type| function(from, to.clone(), Expr::Cast(Box::new(local("x")), to));
    let applied = |text, argument| Type::app(con(text), argument);
    accepted(cast(con("Age"), Type::int()));
    accepted(cast(
        Type::function(Type::int(), applied("Box", con("Age"))),
        Type::function(con("Age"), Type::list(Type::int())),
    ));
    accepted(cast(con("Stream"), Type::tuple(vec![Type::int(), con("Stream")])));
    accepted(cast(con("Stream"), con("Flow")));
    accepted(cast(applied("Grow", Type::list(Type::int())), applied("Grow", Type::int())));
    accepted(cast(applied("Tag", con("Box")), applied("Tag", Type::Con(known::list()))));
    accepted(cast(Type::forall([b()], applied("Box", var(b()))), Type::forall([a()], Type::list(var(a())))));
    refused(cast(con("Age"), Type::char()), "more than newtypes");
    refused(cast(con("Stream"), Type::tuple(vec![Type::char(), con("Stream")])), "more than newtypes");
    refused(cast(applied("Grow", Type::int()), Type::int()), "more than newtypes");
    refused(function(con("Age"), Type::int(), local("x")), "the body");
    refused(
        module(con("Age"), Expr::Constructor(name("Age")).apply_values([one()])),
        "a newtype's constructor",
    );
}

#[test]
fn cases() {
    let on = |ty, branches, default| {
        function(ty, Type::int(), Expr::case(local("x"), Type::int(), branches, default))
    };
    let zero = || Branch { pattern: Pattern::Int(0), body: one() };
    accepted(on(Type::int(), vec![zero()], Some(one())));
    refused(on(Type::int(), vec![zero()], None), "lacks a default");
    refused(on(Type::int(), vec![zero(), zero()], Some(one())), "repeats");
    refused(on(Type::char(), vec![zero()], Some(one())), "the scrutinee");
    refused(on(Type::int(), vec![branch(known::list(), one())], Some(one())), "is matched against");
    refused(on(Type::string(), vec![branch(known::cons(), one())], Some(one())), "wrong number");

    let fields = vec![binder("y", Type::char()), binder("z", Type::string())];
    let cell = vec![Branch { pattern: Pattern::constructor(known::cons(), fields), body: one() }];
    refused(on(Type::string(), cell.clone(), None), "lacks Gic.Types.[]");
    let otherwise = Expr::case(local("x"), Type::int(), cell, None);
    accepted(on(Type::string(), vec![branch(known::list(), one())], Some(otherwise)));
}

#[test]
fn failure() {
    let fail = || Expr::Fail(Label(7));
    let attempt = |alternatives| module(Type::int(), Expr::Alternatives(Label(7), alternatives));
    accepted(attempt(vec![Expr::case(one(), Type::int(), Vec::new(), Some(fail())), fail(), one()]));
    accepted(attempt(vec![Expr::Alternatives(Label(8), vec![Expr::Fail(Label(8)), fail()]), one()]));
    refused(attempt(vec![one(), fail()]), "tail position");
    refused(attempt(vec![Expr::case(fail(), Type::int(), Vec::new(), Some(one())), one()]), "tail position");
    refused(attempt(vec![Expr::Cast(Box::new(fail()), Type::int()), one()]), "tail position");
    refused(attempt(vec![letter(), one()]), "an alternative");
    refused(attempt(Vec::new()), "no alternatives");
}

#[test]
fn printing() {
    let shadow = Binder { var: Var { name: "x".into(), id: 9 }, ty: Type::string() };
    let case =
        Expr::case(local("x"), var(a()), vec![branch(name("IsInt"), one())], Some(Expr::Fail(Label(40))));
    let attempt =
        Expr::Alternatives(Label(40), vec![case, Expr::Cast(Box::new(Expr::Var(shadow.var)), var(a()))]);
    let body = Expr::let_in(vec![Group::Strict(Binding::new(shadow, Expr::string("é1\"")))], attempt);
    let mut module = function(Type::app(con("Tag"), var(a())), var(a()), body);
    module.data_types.extend(library().0.drain(2..4));
    let expected = r#"module Test where

data Tag a
  = a ~ Int => IsInt
  | a ~ Char => IsChar

data Some
  = forall b. Some b

test :: forall a. Tag a -> a
test = \@a (x :: Tag a) ->
  let !x_1 :: [Char] = "\233\&1\""
  try 1
    case x of
      IsInt -> 1
      _ -> fail 1
  else x_1 `as` a
"#;
    assert_eq!(module.to_string(), expected);
}
