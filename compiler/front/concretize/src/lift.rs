//! Typed lambda lifting. It takes a program's Core, and gives the form of `lifted.rs`.
//!
//! `f = \@a (x :: a) -> map @Int @a (\(n :: Int) -> x)` becomes `f.lambda @a x n = x` and
//! `f @a x = Closure(map @Int @a Closure(f.lambda @a x))`.
//!
//! A function that is written in a branch on a guarded constructor needs no equations of its own,
//! because they are applied to its types before it moves.

use crate::Names;
use crate::gather::literal_functions;
use crate::lifted::{Argument, Binding, Body, Case, Function, Group, Program, Term};
use gic_base::{Map, Name, Symbol, Table, known};
use gic_core::primitive::Primitive;
use gic_core::{
    self as core, Binder, DataType, ENTRY, Equations, Expr, Inline, Literal, Module, Parameter, Pattern,
    Type, TypeVar, Var, builtin_data_type,
};

pub(crate) fn lift(mut program: Module) -> Program {
    crate::methods::call_known_methods(&mut program);
    let Module { name: main, data_types, mut definitions } = program;
    let entry = Name::new(main, ENTRY);
    let owners = data_types.iter().flat_map(|data| data.constructors.iter().map(move |it| (it.name, data)));
    let mut lifter = Lifter {
        owners: owners.collect(),
        functions: Vec::new(),
        globals: definitions.iter().map(|it| it.name).zip(0..).collect(),
        constructors: Table::default(),
        names: Names(definitions.iter().map(|it| it.name).collect()),
        source: (0, entry),
        count: 0,
        locals: Table::default(),
        hidden: Vec::new(),
        renaming: Vec::new(),
        equations: Equations::default(),
    };
    // The optimizer knows what some names mean, and these definitions will not mean that.
    let mut reserved = known::all();
    reserved.retain(|name| !literal_functions().contains(name));
    for (index, definition) in definitions.iter_mut().enumerate() {
        let core::Definition { mut name, ref ty, ref mut body, inline, instance, .. } = *definition;
        lifter.source = (index, name);
        if reserved.contains(&name) {
            name.module = format!("${}", name.module).as_str().into();
        }
        match body {
            Expr::Primitive(primitive, _) => lifter.primitive(name, *primitive, ty),
            _ => _ = lifter.declare(name, Vec::new(), &abstraction(body).0, Some(ty.clone())),
        }
        (lifter.functions[index].inline, lifter.functions[index].instance) = (inline, instance);
    }
    for (index, definition) in definitions.iter_mut().enumerate() {
        if !matches!(definition.body, Expr::Primitive(..)) {
            lifter.source = (index, definition.name);
            lifter.define(index, &mut definition.body);
        }
    }
    let roots = [entry].into_iter().chain(literal_functions());
    let roots = roots.filter_map(|name| lifter.globals.get(&name).copied()).collect();
    Program { main, functions: lifter.functions, roots, data_types }
}

#[derive(Clone)]
enum Local {
    Value(Binder),
    /// A function that has moved, and how many of its first parameters are its free variables.
    Function(usize, usize),
}

struct Lifter<'a> {
    owners: Table<Name, &'a DataType>,
    functions: Vec<Function>,
    globals: Table<Name, usize>,
    constructors: Table<Name, usize>,
    names: Names,
    source: (usize, Name),
    /// The last number given to a variable. 0 is left for generated code.
    count: u32,
    locals: Table<Var, Local>,
    /// What each binder in scope has hidden.
    hidden: Vec<(Var, Option<Local>)>,
    /// Each type variable in scope, and the one that replaces it.
    renaming: Vec<(TypeVar, Type)>,
    equations: Equations,
}

/// The parameters of nested lambdas, and the body under them.
fn abstraction(mut expr: &mut Expr) -> (Vec<Parameter>, &mut Expr) {
    let mut all = Vec::new();
    while let Expr::Lambda(parameters, body) = expr {
        all.extend_from_slice(parameters);
        expr = body;
    }
    (all, expr)
}

fn is_function(expr: &Expr) -> bool {
    matches!(expr, Expr::Lambda(parameters, body)
        if parameters.iter().any(|it| matches!(it, Parameter::Value(_))) || is_function(body))
}

/// The type of something of type `ty` that has been given an argument: a type, or else a value.
fn applied(ty: &Type, argument: Option<&Type>) -> Type {
    match (ty, argument) {
        (Type::Forall(variable, body), Some(argument)) => body.substitute(&[(*variable, argument.clone())]),
        _ => ty.split_function().expect("Core is well typed").1.clone(),
    }
}

impl<'a> Lifter<'a> {
    fn number(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    fn ty(&self, ty: &Type) -> Type {
        self.equations.normalize(&ty.substitute(&self.renaming))
    }

    fn scoped<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, types, equations) = (self.hidden.len(), self.renaming.len(), self.equations.clone());
        let result = action(self);
        for (var, hidden) in self.hidden.drain(locals..).rev() {
            match hidden {
                Some(local) => self.locals.insert(var, local),
                None => self.locals.remove(&var),
            };
        }
        self.renaming.truncate(types);
        self.equations = equations;
        result
    }

    fn bind(&mut self, var: Var, local: Local) {
        self.hidden.push((var, self.locals.insert(var, local)));
    }

    fn bind_value(&mut self, binder: &Binder) -> Binder {
        let new = Binder { var: Var { id: self.number(), ..binder.var }, ty: self.ty(&binder.ty) };
        self.bind(binder.var, Local::Value(new.clone()));
        new
    }

    fn bind_type(&mut self, variable: TypeVar) -> TypeVar {
        let new = TypeVar { id: self.number(), ..variable };
        self.renaming.push((variable, Type::Var(new)));
        new
    }

    fn add(&mut self, name: Name, parameters: Vec<Parameter>, result: Type, body: Body) -> usize {
        let (source, inline) = (self.source, Inline::Auto);
        self.functions.push(Function { name, source, parameters, result, body, inline, instance: false });
        self.functions.len() - 1
    }

    /// Adds a function, whose body `define` gives. Without its type, it cannot be used until then.
    fn declare(
        &mut self,
        name: Name,
        mut all: Vec<Parameter>,
        own: &[Parameter],
        mut ty: Option<Type>,
    ) -> usize {
        self.scoped(|this| {
            for parameter in own {
                let (parameter, argument) = match parameter {
                    Parameter::Type(variable) => {
                        let variable = this.bind_type(*variable);
                        (Parameter::Type(variable), Some(Type::Var(variable)))
                    }
                    Parameter::Value(binder) => (Parameter::Value(this.bind_value(binder)), None),
                };
                all.push(parameter);
                ty = ty.as_ref().map(|ty| applied(ty, argument.as_ref()));
            }
        });
        self.add(name, all, ty.unwrap_or(Type::Con(known::any())), Body::Constructor(Vec::new()))
    }

    /// Gives the type of the body.
    fn define(&mut self, index: usize, expr: &mut Expr) -> Type {
        let (own, body) = abstraction(expr);
        let all = &self.functions[index].parameters;
        let declared = all[all.len() - own.len()..].to_vec();
        let (body, ty) = self.scoped(|this| {
            for pair in own.into_iter().zip(declared) {
                match pair {
                    (Parameter::Type(old), Parameter::Type(new)) => this.renaming.push((old, Type::Var(new))),
                    (Parameter::Value(old), Parameter::Value(new)) => this.bind(old.var, Local::Value(new)),
                    _ => unreachable!("they were declared from the same lambda"),
                }
            }
            this.value(body)
        });
        self.functions[index].body = Body::Term(body);
        ty
    }

    /// Parameters for some type variables and then for some values, with the renaming of the former.
    fn parameters(
        &mut self,
        variables: &[TypeVar],
        values: &[&Type],
    ) -> (Vec<Parameter>, Vec<(TypeVar, Type)>) {
        let fresh: Vec<TypeVar> = variables.iter().map(|&it| TypeVar { id: self.number(), ..it }).collect();
        let renaming: Vec<_> = variables.iter().copied().zip(fresh.iter().copied().map(Type::Var)).collect();
        let binder = |ty: &&Type| {
            Parameter::Value(Binder {
                var: Var { name: "x".into(), id: self.number() },
                ty: ty.substitute(&renaming),
            })
        };
        (fresh.into_iter().map(Parameter::Type).chain(values.iter().map(binder)).collect(), renaming)
    }

    fn primitive(&mut self, name: Name, primitive: Primitive, ty: &Type) {
        let (variables, ty) = ty.split_forall();
        let (mut operands, mut result) = ty.split_functions();
        if primitive == Primitive::OneShot {
            operands.truncate(1);
            result = operands[0];
        }
        let (parameters, renaming) = self.parameters(&variables, &operands);
        let body = match parameters.last() {
            // Its promise is about a lambda, and none will be left.
            Some(Parameter::Value(function)) if primitive == Primitive::OneShot => {
                Body::Term(Term::Var(function.var))
            }
            _ => Body::Primitive(primitive),
        };
        self.add(name, parameters, result.substitute(&renaming), body);
    }

    fn owner(&self, constructor: Name) -> (&'a DataType, &'a core::Constructor) {
        let data = builtin_data_type(constructor).unwrap_or_else(|| self.owners[&constructor]);
        (data, data.constructors.iter().find(|it| it.name == constructor).expect("it is the owner"))
    }

    fn constructor(&mut self, name: Name) -> usize {
        if !self.constructors.contains_key(&name) {
            let (data, constructor) = self.owner(name);
            let variables = [&data.parameters[..], &constructor.existentials].concat();
            let fields: Vec<&Type> = constructor.fields.iter().map(|field| &field.ty).collect();
            let (parameters, renaming) = self.parameters(&variables, &fields);
            let sides =
                |(left, right): &(Type, Type)| (left.substitute(&renaming), right.substitute(&renaming));
            let body = Body::Constructor(constructor.equations.iter().map(sides).collect());
            let index = self.add(name, parameters, data.applied().substitute(&renaming), body);
            self.constructors.insert(name, index);
        }
        self.constructors[&name]
    }

    /// The type variables in scope that no equation has replaced, and the variables that these terms need.
    fn free<'e>(&self, exprs: impl IntoIterator<Item = &'e mut Expr>) -> Vec<Parameter> {
        let mut needed: Map<Var, &Type> = Map::default();
        for expr in exprs {
            expr.walk(
                &mut |expr| match if let Expr::Var(var) = expr { self.locals.get(var) } else { None } {
                    Some(Local::Value(binder)) => _ = needed.insert(binder.var, &binder.ty),
                    Some(&Local::Function(index, count)) => needed.extend(
                        crate::lifted::value_parameters(&self.functions[index].parameters[..count])
                            .map(|binder| (binder.var, &binder.ty)),
                    ),
                    None => {}
                },
            );
        }
        let variables = self.renaming.iter().filter_map(|(_, new)| match *new {
            Type::Var(variable) if self.equations.normalize(new) == *new => Some(Parameter::Type(variable)),
            _ => None,
        });
        let binder = |(var, ty)| Parameter::Value(Binder { var, ty: self.equations.normalize(ty) });
        variables.chain(needed.into_iter().map(binder)).collect()
    }

    fn local_name(&mut self, stem: Symbol) -> Name {
        let Name { module, text } = self.source.1;
        self.names.fresh(module, &format!("{text}.{stem}"))
    }

    /// The arguments for a lifted function's free variables.
    fn environment(&self, index: usize, count: usize) -> Vec<Argument> {
        let argument = |parameter: &Parameter| match parameter {
            Parameter::Type(variable) => Argument::Type(self.equations.normalize(&Type::Var(*variable))),
            Parameter::Value(binder) => Argument::Value(Term::Var(binder.var)),
        };
        self.functions[index].parameters[..count].iter().map(argument).collect()
    }

    /// The function that this is, if that is known, with the arguments that it starts with.
    fn known(&mut self, head: &mut Expr) -> Option<(usize, Vec<Argument>)> {
        let (index, count) = match head {
            Expr::Global(name) => (self.globals[&*name], 0),
            Expr::Constructor(name) => (self.constructor(*name), 0),
            // A pattern that is a floating-point literal is tested with one.
            Expr::Primitive(primitive, ty) => {
                let name = self.local_name(primitive.name().into());
                self.primitive(name, *primitive, ty);
                (self.functions.len() - 1, 0)
            }
            Expr::Var(var) => match self.locals[&*var] {
                Local::Function(index, count) => (index, count),
                Local::Value(_) => return None,
            },
            _ if is_function(head) => {
                let (name, free) = (self.local_name("lambda".into()), self.free([&mut *head]));
                let (count, index) = (free.len(), self.declare(name, free, &abstraction(head).0, None));
                self.functions[index].result = self.define(index, head);
                (index, count)
            }
            _ => return None,
        };
        Some((index, self.environment(index, count)))
    }

    fn argument(&mut self, argument: &mut core::Argument) -> Argument {
        match argument {
            core::Argument::Type(ty) => Argument::Type(self.ty(ty)),
            core::Argument::Value(value) => Argument::Value(self.value(value).0),
        }
    }

    fn value(&mut self, mut expr: &mut Expr) -> (Term, Type) {
        let mut rest = Vec::new();
        while let Expr::Apply(function, arguments) = expr {
            rest.extend(arguments.iter_mut().rev());
            expr = function;
        }
        let (mut term, mut ty) = match self.known(expr) {
            Some((index, mut arguments)) => {
                while arguments.len() < self.functions[index].parameters.len()
                    && let Some(argument) = rest.pop()
                {
                    arguments.push(self.argument(argument));
                }
                let (function, count) = (&self.functions[index], &mut self.count);
                let fresh = &mut |variable| {
                    *count += 1;
                    TypeVar { id: *count, ..variable }
                };
                let ty = function.type_with(&arguments);
                (function.applied(index, arguments, fresh), ty)
            }
            None => self.simple(expr),
        };
        while let Some(argument) = rest.pop() {
            (ty, term) = match self.argument(argument) {
                Argument::Type(argument) => {
                    (applied(&ty, Some(&argument)), Term::Instantiate(Box::new(term), ty, argument))
                }
                Argument::Value(argument) => {
                    (applied(&ty, None), Term::Apply(Box::new(term), ty, Box::new(argument)))
                }
            };
        }
        (term, ty)
    }

    /// Neither an application nor a known function.
    fn simple(&mut self, expr: &mut Expr) -> (Term, Type) {
        match expr {
            Expr::Var(var) => match &self.locals[&*var] {
                Local::Value(binder) => (Term::Var(binder.var), self.equations.normalize(&binder.ty)),
                Local::Function(..) => unreachable!("it is known"),
            },
            Expr::Literal(literal) => {
                let ty = match literal {
                    Literal::Int(_) => Type::int(),
                    Literal::Float(_) => Type::Con(known::float()),
                    Literal::Double(_) => Type::Con(known::double()),
                    Literal::Char(_) => Type::char(),
                    Literal::Integer(_) => Type::Con(known::integer()),
                    Literal::String(_) => Type::string(),
                };
                (Term::Literal(literal.clone()), ty)
            }
            Expr::List(ty, elements) => {
                let elements = elements.iter_mut().map(|element| self.value(element).0).collect();
                (Term::List(self.ty(ty), elements), Type::list(self.ty(ty)))
            }
            Expr::Lambda(parameters, body) => self.scoped(|this| {
                let variables: Vec<_> =
                    crate::lifted::type_parameters(parameters).map(|it| this.bind_type(it)).collect();
                variables.into_iter().rfold(this.value(body), |(term, ty), variable| {
                    let ty = Type::forall([variable], ty);
                    (Term::Abstract(variable, Box::new(term), ty.clone()), ty)
                })
            }),
            Expr::Cast(inner, to) => {
                let (term, from) = self.value(inner);
                (Term::Cast(Box::new(term), from, self.ty(to)), self.ty(to))
            }
            Expr::Let(..) | Expr::Case(_) | Expr::Alternatives(..) => {
                let (term, ty) = self.tail(expr);
                (term, ty.expect("only an alternative may always fail"))
            }
            _ => unreachable!("a failure is out of place"),
        }
    }

    /// It has no type if it always fails.
    fn tail(&mut self, expr: &mut Expr) -> (Term, Option<Type>) {
        match expr {
            Expr::Fail(label) => (Term::Fail(*label), None),
            Expr::Let(groups, body) => self.scoped(|this| {
                let groups: Vec<Group> = groups.iter_mut().filter_map(|group| this.group(group)).collect();
                let (body, ty) = this.tail(body);
                (Term::Let(groups, Box::new(body)), ty)
            }),
            Expr::Alternatives(label, alternatives) => {
                let (terms, types): (_, Vec<_>) = alternatives.iter_mut().map(|it| self.tail(it)).unzip();
                (Term::Alternatives(*label, terms), types.into_iter().flatten().next())
            }
            Expr::Case(case) => {
                let ((scrutinee, examined), ty) = (self.value(&mut case.scrutinee), self.ty(&case.ty));
                let branch = |it: &mut core::Branch| {
                    self.scoped(|this| {
                        Some((this.pattern(&it.pattern, &examined)?, this.tail(&mut it.body).0))
                    })
                };
                let branches = case.branches.iter_mut().filter_map(branch).collect();
                let default = case.default.as_mut().map(|default| self.tail(default).0);
                (
                    Term::Case(Box::new(Case { scrutinee, examined, ty: ty.clone(), branches, default })),
                    Some(ty),
                )
            }
            _ => {
                let (term, ty) = self.value(expr);
                (term, Some(ty))
            }
        }
    }

    /// Nothing if its equations cannot hold.
    fn pattern(&mut self, pattern: &Pattern, examined: &Type) -> Option<Pattern> {
        let Pattern::Constructor { name, existentials, fields } = pattern else {
            return Some(pattern.clone());
        };
        let existentials: Vec<TypeVar> = existentials.iter().map(|&it| self.bind_type(it)).collect();
        let (data, constructor) = self.owner(*name);
        let arguments: Vec<Type> = examined.split_application().1.into_iter().cloned().collect();
        let possible = self
            .equations
            .assume_guard(constructor, &data.instantiation(constructor, &arguments, &existentials));
        let fields = fields.iter().map(|field| self.bind_value(field)).collect();
        possible.then_some(Pattern::Constructor { name: *name, existentials, fields })
    }

    fn declare_local(&mut self, binding: &mut core::Binding, free: Vec<Parameter>) -> usize {
        let (name, ty) = (self.local_name(binding.binder.var.name), self.ty(&binding.binder.ty));
        let index = self.declare(name, free, &abstraction(&mut binding.value).0, Some(ty));
        self.functions[index].inline = binding.inline;
        index
    }

    /// What is left of it once its functions have moved.
    fn group(&mut self, group: &mut core::Group) -> Option<Group> {
        let strict = matches!(group, core::Group::Strict(_));
        let binding = match group {
            core::Group::Lazy(binding) | core::Group::Strict(binding) => binding,
            core::Group::Recursive(bindings) => return self.recursive(bindings),
        };
        if is_function(&binding.value) {
            let free = self.free([&mut binding.value]);
            let (count, index) = (free.len(), self.declare_local(binding, free));
            self.define(index, &mut binding.value);
            self.bind(binding.binder.var, Local::Function(index, count));
            return None;
        }
        let value = self.value(&mut binding.value).0;
        let binding = Binding { binder: self.bind_value(&binding.binder), value, inline: binding.inline };
        Some(if strict { Group::Strict(binding) } else { Group::Lazy(binding) })
    }

    fn recursive(&mut self, bindings: &mut [core::Binding]) -> Option<Group> {
        let (mut functions, values): (Vec<_>, Vec<_>) =
            bindings.iter_mut().partition(|it| is_function(&it.value));
        let binders: Vec<Binder> = values.iter().map(|it| self.bind_value(&it.binder)).collect();
        let free = self.free(functions.iter_mut().map(|it| &mut it.value));
        let mut indices = Vec::new();
        for function in &mut functions {
            indices.push(self.declare_local(function, free.clone()));
            self.bind(function.binder.var, Local::Function(self.functions.len() - 1, free.len()));
        }
        for (function, index) in functions.into_iter().zip(indices) {
            self.define(index, &mut function.value);
        }
        let binding = |(binder, it): (Binder, &mut core::Binding)| Binding {
            binder,
            value: self.value(&mut it.value).0,
            inline: it.inline,
        };
        let bindings: Vec<Binding> = binders.into_iter().zip(values).map(binding).collect();
        (!bindings.is_empty()).then_some(Group::Recursive(bindings))
    }
}
