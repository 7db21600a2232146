//! Classes. Each is a data type of dictionaries, with a selector for each superclass and method.
//!
//! `class Eq a => Ord a` has the constructor `$Ord`, the selectors `$Ord.Eq` and `compare`, and the
//! default method `$Ord.compare`.

use crate::checker::{Checker, later};
use crate::elaborate::definition;
use crate::infer::core_inline;
use crate::interface::{Class, DefaultMethod, Dependency, Method, Superclass, dictionary_constructor};
use crate::kinds::Kind;
use crate::scope::ScopeKind;
use crate::types::{Type, letter, specified};
use gic_base::{Name, known};
use gic_core::{self as core, DataKind, DataType, Definition, Expr, Parameter, TypeVar};
use gic_syntax::ast::{self, Ident, TypeBody, TypeDeclaration};
use std::sync::Arc;

/// The type of something that takes a dictionary of the class.
fn over(class: &Class, ty: Type) -> Type {
    Type::forall(specified(&class.parameters), vec![class.predicate()], ty)
}

impl Checker<'_> {
    /// `a ~ b` has no declaration in the library. Its dictionary carries the equation.
    pub(super) fn declare_equality(&mut self) {
        let name = known::equality();
        if self.options.name != name.module {
            return;
        }
        let parameters: Vec<TypeVar> = (0..2).map(|id| TypeVar { name: letter(id as usize), id }).collect();
        let dependencies =
            [(0, 1), (1, 0)].map(|(from, to)| Dependency { from: vec![from], to: vec![to] }).into();
        let equation = (core::Type::Var(parameters[0]), core::Type::Var(parameters[1]));
        let class = Class {
            name,
            parameters,
            superclasses: Vec::new(),
            dependencies,
            improves: true,
            methods: Vec::new(),
        };
        self.environment
            .own
            .kinds
            .insert(name.text, Kind::arrows(vec![Kind::Variable(0); 2], Kind::Constraint));
        self.add_class(class, vec![equation]);
    }

    pub(super) fn declare_class(&mut self, declaration: &TypeDeclaration, written: &ast::Class) {
        let (name, parameters) = (declaration.name.as_global(), self.bind_variables(&declaration.parameters));
        let mut superclasses: Vec<Superclass> = Vec::new();
        for predicate in self.convert_context(&written.superclasses) {
            let mut label =
                self.expose_named(&predicate).map_or("Super", |(class, _)| class.text.as_str()).to_owned();
            while superclasses.iter().any(|earlier| earlier.label == label.as_str()) {
                label.push('\'');
            }
            let selector = self.own_name(format!("${}.{label}", name.text));
            superclasses.push(Superclass { label: label.into(), selector, predicate });
        }
        let positions = |variables: &[Ident]| {
            let position = |variable: &Ident| {
                declaration.parameters.iter().position(|own| own.name.target == variable.target)
            };
            variables.iter().filter_map(position).collect()
        };
        let dependency = |written: &ast::FunctionalDependency| Dependency {
            from: positions(&written.from),
            to: positions(&written.to),
        };
        let dependencies: Vec<Dependency> = written.dependencies.iter().map(dependency).collect();
        let method = |method: &ast::Method| Method {
            name: method.name.as_global(),
            ty: self.convert(&method.ty),
            default: method.default.as_ref().map(|function| DefaultMethod {
                name: self.own_name(format!("${}.{}", name.text, method.name.text())),
                signature: method.default_signature.as_ref().map(|signature| self.convert(signature)),
                inline: core_inline(function.inline),
            }),
        };
        let methods = written.methods.iter().map(method).collect();
        let improves = !dependencies.is_empty();
        self.add_class(Class { name, parameters, superclasses, dependencies, improves, methods }, Vec::new());
    }

    fn add_class(&mut self, class: Class, equations: Vec<(core::Type, core::Type)>) {
        let methods = class.methods.iter().map(|method| (method.name, method.ty.clone()));
        let superclasses = class.superclasses.iter().map(|it| (it.selector, it.predicate.clone()));
        let members: Vec<(Name, Type)> = superclasses.chain(methods).collect();
        self.environment.own.generated.extend(class.superclasses.iter().map(|it| it.selector.text));
        let types: Vec<core::Type> = members.iter().map(|(_, ty)| self.core_type(ty)).collect();
        let constructor = dictionary_constructor(class.name);
        for (index, (name, ty)) in members.into_iter().enumerate() {
            let dictionary = self.fresh_binder("dictionary", self.core_type(&class.predicate()));
            let body = self.projection(Expr::Var(dictionary.var), constructor, types.clone(), index);
            let parameters =
                class.parameters.iter().copied().map(Parameter::Type).chain([Parameter::Value(dictionary)]);
            self.define_now(name, over(&class, ty), Expr::lambda(parameters, body));
        }
        for method in &class.methods {
            if let Some(default) = &method.default {
                let ty = over(&class, default.signature.as_ref().unwrap_or(&method.ty).clone());
                self.environment.own.add_generated(default.name, ty);
            }
        }
        let fields = types.into_iter().map(|ty| core::Field { ty, strict: false }).collect();
        let constructors =
            vec![core::Constructor { name: constructor, existentials: Vec::new(), equations, fields }];
        let core = DataType {
            name: class.name,
            kind: DataKind::Dictionary,
            parameters: class.parameters.clone(),
            constructors,
        };
        self.environment.own.dictionary_constructors.insert(constructor.text, class.name.text);
        self.environment.own.core_types.insert(class.name.text, core);
        self.environment.own.classes.insert(class.name.text, Arc::new(class));
    }

    /// Does what needs the superclasses, which may be in the same group.
    pub(super) fn finish_classes(&mut self, group: &[&TypeDeclaration]) {
        for declaration in group {
            let Some(class) = self.environment.class(declaration.name.as_global()) else { continue };
            let improves = self.with_superclasses(&class.predicate()).iter().any(|predicate| {
                self.expose_named(predicate)
                    .and_then(|(name, _)| self.environment.class(name))
                    .is_some_and(|class| class.improves)
            });
            if improves {
                self.environment
                    .own
                    .classes
                    .insert(class.name.text, Arc::new(Class { improves, ..(*class).clone() }));
            }
            let TypeBody::Class(written) = &declaration.body else { continue };
            for (method, written) in class.methods.iter().zip(&written.methods) {
                self.check_ambiguity(written.ty.span, &over(&class, method.ty.clone()));
            }
        }
    }

    pub fn check_default_methods(&mut self, declaration: &TypeDeclaration) {
        let (TypeBody::Class(written), Some(class)) =
            (&declaration.body, self.environment.class(declaration.name.as_global()))
        else {
            return;
        };
        for (method, written) in class.methods.iter().zip(&written.methods) {
            let (Some(default), Some(function)) = (&method.default, &written.default) else { continue };
            self.define(function.span, |checker| {
                let (scope, skolems) = checker.assume(
                    declaration.name.span,
                    ScopeKind::Class,
                    &class.parameters,
                    &[class.predicate()],
                );
                checker.bring_into_scope(&declaration.parameters, &skolems);
                let ty = default.signature.as_ref().unwrap_or(&method.ty).substitute(&skolems);
                let body = checker.function_against(
                    function,
                    &ty,
                    Some(written.default_signature.as_ref().unwrap_or(&written.ty)),
                );
                let (name, inline) = (default.name, default.inline);
                later(move |checker| {
                    let whole = checker.abstraction_type(scope, checker.core_type(&ty));
                    vec![Definition {
                        inline,
                        ..definition(name, whole, checker.abstraction(scope, &ty, body), true)
                    }]
                })
            });
        }
    }

    /// Lets the source's names for some variables stand for their skolems.
    pub(super) fn bring_into_scope(&mut self, binders: &[ast::TypeBinder], skolems: &[(TypeVar, Type)]) {
        let numbers = binders.iter().map(|binder| binder.name.as_local().id);
        self.type_variables.extend(numbers.zip(skolems.iter().map(|(_, skolem)| skolem.clone())));
    }
}
