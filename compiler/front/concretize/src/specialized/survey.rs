//! Decides what must be cloned: the data types and the functions that deal in function values.
//! The others are *plain*, and stay polymorphic.

use crate::lifted::{Argument, Body, Function, Program, Term, value_parameters};
use gic_base::{Name, Set, Table, graph, known};
use gic_core::primitive::Primitive;
use gic_core::{DataKind, DataType, Pattern, Type, TypeVar};

pub(super) struct Survey<'a> {
    pub data_types: Table<Name, &'a DataType>,
    /// The parameters of each data type that its constructors do not mention.
    phantoms: Table<Name, Vec<bool>>,
    /// The newtypes that cannot be unfolded away.
    recursive: Set<Name>,
    /// Those, and the data types that hold functions or polymorphic values, or hide or refine types.
    pub cloned: Set<Name>,
}

fn any_part(ty: &Type, test: &mut impl FnMut(&Type) -> bool) -> bool {
    test(ty)
        || match ty {
            Type::App(pair) => any_part(&pair.0, test) || any_part(&pair.1, test),
            Type::Forall(_, body) => any_part(body, test),
            _ => false,
        }
}

pub(super) fn mentions(ty: &Type, name: Name) -> bool {
    any_part(ty, &mut |part| *part == Type::Con(name))
}

/// Counts no more than `most` parts. Types share their parts, so counting all could take forever.
pub(super) fn size(ty: &Type, most: usize) -> usize {
    let mut count = 0;
    any_part(ty, &mut |_| {
        count += 1;
        count >= most
    });
    count
}

/// Pairs a data type's parameters with its arguments.
pub(super) fn arguments_for(data: &DataType, ty: &Type) -> Vec<(TypeVar, Type)> {
    data.parameters.iter().copied().zip(ty.split_application().1.into_iter().cloned()).collect()
}

impl<'a> Survey<'a> {
    pub fn new(all: &'a [DataType]) -> Survey<'a> {
        let phantoms = |data: &DataType| {
            // The primitive types hold values without declaring so.
            let primitive = data.constructors.is_empty() && data.name.module == known::io().module;
            let used = |parameter| {
                let sides = data
                    .constructors
                    .iter()
                    .flat_map(|it| &it.equations)
                    .flat_map(|(left, right)| [left, right]);
                let fields = data.constructors.iter().flat_map(|it| &it.fields).map(|field| &field.ty);
                sides.chain(fields).any(|ty| ty.mentions(parameter))
            };
            (data.name, data.parameters.iter().map(|&parameter| !primitive && !used(parameter)).collect())
        };
        let phantoms: Table<Name, Vec<bool>> = all.iter().map(phantoms).collect();
        let newtypes: Vec<&DataType> = all.iter().filter(|data| data.kind == DataKind::Newtype).collect();
        let positions: Table<Name, usize> = newtypes.iter().map(|data| data.name).zip(0..).collect();
        let uses = |data: &&DataType| {
            let (mut used, mut parts) = (Vec::new(), vec![&data.constructors[0].fields[0].ty]);
            while let Some(part) = parts.pop() {
                let (head, arguments) = part.split_forall().1.split_application();
                let name = if let Type::Con(name) = head { Some(name) } else { None };
                used.extend(name.and_then(|name| positions.get(name)));
                let is_phantom = |at| name.and_then(|name| phantoms.get(name)?.get(at)) == Some(&true);
                parts.extend(
                    arguments.into_iter().enumerate().filter(|(at, _)| !is_phantom(*at)).map(|it| it.1),
                );
            }
            used
        };
        let cycles = graph::components(&newtypes.iter().map(uses).collect::<Vec<_>>());
        let recursive: Set<Name> = cycles
            .into_iter()
            .filter(|it| it.recursive)
            .flat_map(|it| it.members)
            .map(|at| newtypes[at].name)
            .collect();
        let mut survey = Survey {
            data_types: all.iter().map(|data| (data.name, data)).collect(),
            phantoms,
            cloned: recursive.clone(),
            recursive,
        };
        loop {
            let is_new = |data: &&DataType| {
                data.kind != DataKind::Newtype
                    && !survey.cloned.contains(&data.name)
                    && data.constructors.iter().any(|it| {
                        !(it.existentials.is_empty() && it.equations.is_empty())
                            || it.fields.iter().any(|field| !survey.is_plain(&field.ty))
                    })
            };
            let more: Vec<Name> = all.iter().filter(is_new).map(|data| data.name).collect();
            if more.is_empty() {
                return survey;
            }
            survey.cloned.extend(more);
        }
    }

    /// Types that may be cast to each other must share their closures. So this unfolds newtypes, drops
    /// phantom arguments, and gives bound variables standard names.
    pub fn normalize(&self, ty: &Type) -> Type {
        self.normal(ty, 0)
    }

    fn normal(&self, ty: &Type, depth: u32) -> Type {
        if let Type::Forall(variable, body) = ty {
            let standard = TypeVar { name: "t".into(), id: depth };
            return Type::forall(
                [standard],
                self.normal(&body.substitute(&[(*variable, Type::Var(standard))]), depth + 1),
            );
        }
        let (head, arguments) = ty.split_application();
        let data = if let Type::Con(name) = head { self.data_types.get(name) } else { None };
        if let Some(data) = data
            && data.kind == DataKind::Newtype
            && data.parameters.len() == arguments.len()
            && !self.recursive.contains(&data.name)
        {
            return self
                .normal(&data.constructors[0].fields[0].ty.substitute(&arguments_for(data, ty)), depth);
        }
        let argument = |(at, argument)| match data.and_then(|data| self.phantoms[&data.name].get(at)) {
            Some(true) => Type::Con(known::any()),
            _ => self.normal(argument, depth),
        };
        Type::apply(head.clone(), arguments.into_iter().enumerate().map(argument))
    }

    /// Whether it has nothing to do with function values, unless its variables do.
    pub fn is_plain(&self, ty: &Type) -> bool {
        !any_part(&self.normalize(ty), &mut |part| match part {
            Type::Con(name) => *name == known::arrow() || self.cloned.contains(name),
            Type::App(pair) => matches!(pair.0, Type::Var(_)),
            Type::Forall(..) => true,
            _ => false,
        })
    }

    /// Whether each function is plain: its own types are, and it calls only plain functions.
    pub fn plain_functions(&self, program: &Program) -> Vec<bool> {
        let mut calls = vec![Vec::new(); program.functions.len()];
        let alone = |(function, calls): (&Function, &mut Vec<usize>)| {
            value_parameters(&function.parameters)
                .map(|it| &it.ty)
                .chain([&function.result])
                .all(|ty| self.is_plain(ty))
                && match &function.body {
                    Body::Term(body) => self.is_plain_term(body, calls),
                    // The types at which these are used must be known, to check them.
                    Body::Primitive(primitive) => {
                        !matches!(primitive, Primitive::UnsafeCoerce | Primitive::Coerce)
                    }
                    Body::Constructor(_) => true,
                }
        };
        let mut plain: Vec<bool> = program.functions.iter().zip(&mut calls).map(alone).collect();
        for graph::Component { members, .. } in graph::components(&calls) {
            let all = members
                .iter()
                .all(|&member| plain[member] && calls[member].iter().all(|&callee| plain[callee]));
            members.into_iter().for_each(|member| plain[member] = all);
        }
        plain
    }

    fn is_plain_term(&self, term: &Term, calls: &mut Vec<usize>) -> bool {
        let mut all = |mut terms: &mut dyn Iterator<Item = &Term>| {
            Iterator::all(&mut terms, |term| self.is_plain_term(term, calls))
        };
        match term {
            Term::Var(_) | Term::Literal(_) | Term::Fail(_) => true,
            Term::Closure(..) | Term::Apply(..) | Term::Abstract(..) | Term::Instantiate(..) => false,
            Term::List(ty, elements) => self.is_plain(ty) && all(&mut elements.iter()),
            Term::Cast(value, from, to) => {
                self.is_plain(from) && self.is_plain(to) && self.is_plain_term(value, calls)
            }
            Term::Alternatives(_, alternatives) => all(&mut alternatives.iter()),
            Term::Call(function, arguments) => {
                calls.push(*function);
                arguments.iter().all(|argument| match argument {
                    Argument::Type(ty) => self.is_plain(ty),
                    Argument::Value(value) => self.is_plain_term(value, calls),
                })
            }
            Term::Let(groups, body) => {
                let bindings = || groups.iter().flat_map(|group| group.bindings());
                bindings().all(|it| self.is_plain(&it.binder.ty))
                    && all(&mut bindings().map(|it| &it.value).chain([&**body]))
            }
            Term::Case(case) => {
                let bodies =
                    case.branches.iter().map(|(_, body): &(Pattern, Term)| body).chain(&case.default);
                self.is_plain(&case.examined)
                    && self.is_plain(&case.ty)
                    && all(&mut bodies.chain([&case.scrutinee]))
            }
        }
    }
}
