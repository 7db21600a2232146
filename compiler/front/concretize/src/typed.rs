//! Polymorphic typed defunctionalization (Pottier and Gauthier, section 3). Every function type
//! becomes the one guarded type `Arrow`, and one polymorphic `apply` takes its closures apart.
//!
//! ```text
//! data Arrow a b = forall c. a ~ c => b ~ Bool => Closure[member/1] [c] | …
//! apply = \@a @b (closure :: Arrow a b) (argument :: a) ->
//!   case closure of Closure[member/1] @c xs -> member @c xs argument; …
//! ```
//!
//! As their section 6 advises, a call of a known function with all its arguments stays a call.

use crate::encoding::{Encoding, dispatcher, generated};
use crate::lifted::{Argument, Body, Case, Function, Term, type_parameters, value_parameters};
use crate::{APPLY, ARROW, GENERATED, Names};
use gic_base::{Map, Name, Set, known};
use gic_core::{
    self as core, Branch, Constructor, DataKind, DataType, Expr, Field, Module, Pattern, Type, TypeVar,
};
use std::sync::Arc;

pub fn defunctionalize_typed(program: Module) -> Module {
    let program = crate::lift::lift(program);
    let mut pass = Typed {
        functions: &program.functions,
        arrow: Name::new(GENERATED, ARROW),
        apply: Name::new(GENERATED, APPLY),
        called: program.roots.iter().copied().collect(),
        closures: Map::default(),
        names: Names::default(),
    };
    let variables = ["a", "b"].map(|name| TypeVar { name: name.into(), id: 0 });
    let (mut definitions, mut constructors, mut branches) = (Vec::new(), Vec::new(), Vec::new());
    loop {
        if let Some(&index) = pass.called.get_index(definitions.len()) {
            let function = &program.functions[index];
            definitions.push(((function.source.0, index), pass.function(function, function.name, true)));
        } else if let Some((&(index, count), &name)) = pass.closures.get_index(branches.len()) {
            let (constructor, branch) = pass.declare(name, index, count, variables);
            constructors.push(constructor);
            branches.push(branch);
        } else {
            break;
        }
    }
    definitions.sort_unstable_by_key(|(order, _)| *order);

    let mut data_types = program.data_types.clone();
    for constructor in data_types.iter_mut().flat_map(|data| &mut data.constructors) {
        let sides = constructor.equations.iter_mut().flat_map(|(left, right)| [left, right]);
        sides
            .chain(constructor.fields.iter_mut().map(|field| &mut field.ty))
            .for_each(|ty| *ty = pass.ty(ty));
    }
    let arrow =
        DataType { name: pass.arrow, kind: DataKind::Data, parameters: variables.into(), constructors };
    let [from, to] = variables.map(Type::Var);
    let apply = dispatcher(pass.apply, &variables, [arrow.applied(), from, to], branches);
    data_types.push(arrow);
    let definitions = definitions.into_iter().map(|(_, definition)| definition).chain([apply]).collect();
    Module { name: program.main, data_types, definitions }
}

struct Typed<'a> {
    functions: &'a [Function],
    arrow: Name,
    apply: Name,
    called: Set<usize>,
    /// The constructor for each function and number of arguments.
    closures: Map<(usize, usize), Name>,
    names: Names,
}

impl Typed<'_> {
    /// What a function of this type takes and gives.
    fn sides(&mut self, ty: &Type) -> [Type; 2] {
        let (from, to) = ty.split_function().expect("it is a function");
        [self.ty(from), self.ty(to)]
    }

    /// A closure's constructor, whose equations say what type it has, and its branch of `apply`.
    fn declare(
        &mut self,
        name: Name,
        index: usize,
        count: usize,
        variables: [TypeVar; 2],
    ) -> (Constructor, Branch) {
        let function = &self.functions[index];
        let held = &function.parameters[..count];
        let existentials: Vec<TypeVar> = type_parameters(held).collect();
        let fields: Vec<_> = value_parameters(held).map(|binder| self.binder(binder)).collect();
        let mut equations: Vec<_> =
            variables.map(Type::Var).into_iter().zip(self.sides(&function.type_after(count))).collect();
        if let Body::Constructor(guard) = &function.body {
            equations.extend(guard.iter().map(|(left, right)| (self.ty(left), self.ty(right))));
        }
        let constructor = Constructor {
            name,
            existentials: existentials.clone(),
            equations,
            fields: fields.iter().map(|binder| Field { ty: binder.ty.clone(), strict: false }).collect(),
        };
        let body = self.term(&function.step(index, count, generated("argument")));
        (constructor, Branch { pattern: Pattern::Constructor { name, existentials, fields }, body })
    }
}

impl Encoding for Typed<'_> {
    fn ty(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Con(name) if *name == known::arrow() => Type::Con(self.arrow),
            Type::App(pair) => Type::app(self.ty(&pair.0), self.ty(&pair.1)),
            Type::Forall(variable, body) => Type::Forall(*variable, Arc::new(self.ty(body))),
            _ => ty.clone(),
        }
    }

    fn call(&mut self, index: usize, arguments: &[Argument]) -> Expr {
        let head = match &self.functions[index] {
            Function { name, body: Body::Constructor(_), .. } => Expr::Constructor(*name),
            Function { name, .. } => {
                self.called.insert(index);
                Expr::Global(*name)
            }
        };
        head.apply(self.arguments(arguments, true))
    }

    fn closure(&mut self, index: usize, arguments: &[Argument]) -> Expr {
        let function = &self.functions[index];
        let name = *self.closures.entry((index, arguments.len())).or_insert_with(|| {
            let held = value_parameters(&function.parameters[..arguments.len()]).count();
            self.names.fresh(GENERATED, &format!("Closure[{}/{held}]", function.name.text))
        });
        let (types, values): (Vec<_>, Vec<_>) =
            self.arguments(arguments, true).into_iter().partition(|it| matches!(it, core::Argument::Type(_)));
        Expr::Constructor(name)
            .apply_types(self.sides(&function.type_with(arguments)))
            .apply(types)
            .apply(values)
    }

    fn dispatcher(&mut self, ty: &Type) -> Expr {
        Expr::Global(self.apply).apply_types(self.sides(ty))
    }

    fn abstraction(&mut self, variable: TypeVar, body: &Term, _: &Type) -> Expr {
        Expr::lambda([core::Parameter::Type(variable)], self.term(body))
    }

    fn instance(&mut self, value: Expr, _: &Type, argument: &Type) -> Expr {
        value.apply_types([self.ty(argument)])
    }

    fn cast(&mut self, value: Expr, _: &Type, to: &Type) -> Expr {
        Expr::Cast(Box::new(value), self.ty(to))
    }

    fn branches(&mut self, case: &Case) -> (Vec<Branch>, Option<Expr>) {
        let branch = |(pattern, body): &(Pattern, Term)| {
            let mut pattern = pattern.clone();
            if let Pattern::Constructor { fields, .. } = &mut pattern {
                fields.iter_mut().for_each(|field| *field = self.binder(field));
            }
            Branch { pattern, body: self.term(body) }
        };
        (case.branches.iter().map(branch).collect(), case.default.as_ref().map(|default| self.term(default)))
    }
}
