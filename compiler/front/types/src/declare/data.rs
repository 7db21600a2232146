//! Data types and newtypes.
//!
//! In Core every constructor builds the type at its own parameters, and a GADT's result becomes
//! equations: `Number :: Int -> Expr Int` is `Number :: (a ~ Int) => Int -> Expr a`.

use crate::checker::Checker;
use crate::interface::{Constructor, Data, Field};
use crate::types::{Substitution, Type, letter, specified, variable_types};
use gic_base::{Diagnostic, Name, known};
use gic_core::{self as core, DataKind, DataType, TypeVar};
use gic_derive::Notation;
use gic_syntax::ast::{self, TypeDeclaration};
use std::sync::Arc;

impl Checker<'_> {
    pub(super) fn declare_data(&mut self, declaration: &TypeDeclaration, written: &ast::Data) {
        let name = declaration.name.as_global();
        let mut parameters = self.bind_variables(&declaration.parameters);
        let arity = self.environment.kind(name).map_or(0, |kind| kind.arity());
        for index in parameters.len()..arity {
            parameters.push(TypeVar { name: letter(index), id: self.next_bound });
            self.next_bound += 1;
        }
        let (mut constructors, mut notations) = (Vec::new(), Vec::new());
        for index in 0..written.constructors.len() {
            let constructor = self.convert_constructor(name, &parameters, written, index);
            notations.push(Notation::of(&written.constructors[index], constructor.context.len()));
            self.environment.own.constructors.insert(constructor.name.text, (name.text, index));
            constructors.push(Arc::new(constructor));
        }
        let core = DataType {
            name,
            kind: if written.newtype { DataKind::Newtype } else { DataKind::Data },
            parameters: parameters.clone(),
            constructors: constructors
                .iter()
                .map(|constructor| self.core_constructor(&parameters, constructor))
                .collect(),
        };
        let data = Arc::new(Data { name, parameters, newtype: written.newtype, constructors, notations });
        self.environment.own.core_types.insert(name.text, core);
        self.environment.own.data.insert(name.text, data.clone());
        self.declare_selectors(&data, written);
    }

    fn convert_constructor(
        &mut self,
        data: Name,
        parameters: &[TypeVar],
        all: &ast::Data,
        index: usize,
    ) -> Constructor {
        let written = &all.constructors[index];
        let mut binders = if written.result.is_some() { Vec::new() } else { specified(parameters) };
        binders.extend(self.convert_binders(&written.variables));
        let (mut equations, mut context) = (Vec::new(), Vec::new());
        for predicate in self.convert_context(&written.context) {
            match self.expose_named(&predicate) {
                Some((class, sides)) if class == known::equality() && sides.len() == 2 => {
                    equations.push((sides[0].clone(), sides[1].clone()));
                }
                _ => context.push(predicate),
            }
        }
        let field = |field: &ast::Field| Field {
            label: field.name.map(ast::Ident::as_global),
            ty: self.convert(&field.ty),
            strict: field.strict,
        };
        let fields = written.fields.iter().map(field).collect();
        let result = match &written.result {
            Some(result) => self.constructor_result(data, parameters, written.name, result),
            None => variable_types(parameters),
        };
        let (name, newtype, only) = (written.name.as_global(), all.newtype, all.constructors.len() == 1);
        let constructor =
            Constructor { name, data, index, newtype, only, binders, equations, context, fields, result };
        if newtype && !constructor.is_plain() {
            let title = "a newtype's constructor cannot have a context, hide a type or refine its result";
            self.error(Diagnostic::error("invalid-newtype", written.span, title).hint("use `data`"));
        }
        constructor
    }

    fn constructor_result(
        &mut self,
        data: Name,
        parameters: &[TypeVar],
        name: ast::Ident,
        written: &ast::Type,
    ) -> Vec<Type> {
        let result = self.convert(written);
        match self.expose_named(&result) {
            Some((found, arguments)) if found == data && arguments.len() == parameters.len() => {
                arguments.iter().map(|argument| self.normalize(argument)).collect()
            }
            _ => {
                let title = format!("the constructor `{name}` must build the type `{}`", data.text);
                self.error(
                    Diagnostic::error("invalid-constructor", written.span, title)
                        .label("it builds this instead"),
                );
                variable_types(parameters)
            }
        }
    }

    pub(super) fn core_constructor(
        &self,
        parameters: &[TypeVar],
        constructor: &Constructor,
    ) -> core::Constructor {
        let (mut renaming, mut equations) = (Substitution::new(), Vec::new());
        for (position, &parameter) in parameters.iter().enumerate() {
            match constructor.universal(position) {
                Some(variable) => renaming.push((variable, Type::Var(parameter))),
                None => equations.push((Type::Var(parameter), constructor.result[position].clone())),
            }
        }
        let convert = |ty: &Type| self.core_type(&ty.substitute(&renaming));
        let equations = equations
            .iter()
            .chain(&constructor.equations)
            .map(|(left, right)| (convert(left), convert(right)));
        let stored =
            constructor.context.iter().map(|predicate| core::Field { ty: convert(predicate), strict: false });
        let fields = constructor
            .fields
            .iter()
            .map(|field| core::Field { ty: convert(&field.ty), strict: field.strict });
        core::Constructor {
            name: constructor.name,
            existentials: constructor.existentials(),
            equations: equations.collect(),
            fields: stored.chain(fields).collect(),
        }
    }
}
