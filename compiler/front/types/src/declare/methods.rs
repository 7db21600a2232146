//! Checks instances' methods. Each superclass and method is a definition that takes the context's dictionaries:
//!
//! ```text
//! $Show[Maybe]           = \@a d -> $Show @(Maybe a) ($Show[Maybe].showsPrec @a d) …
//! $Show[Maybe].showsPrec = \@a d -> …
//! ```

use super::instance::{Methods, PendingInstance};
use crate::checker::{Checker, Term, later};
use crate::elaborate::definition;
use crate::infer::core_inline;
use crate::interface::{Class, Method, dictionary_constructor};
use crate::print::prefix;
use crate::scope::{ScopeId, ScopeKind};
use crate::solve::Reason;
use crate::types::{Substitution, Type, substitute_all, substitution};
use gic_base::{Diagnostic, Name, Span, Table, known};
use gic_core::{self as core, Definition, Expr, Inline};
use gic_syntax::ast;

/// A member of an instance's dictionary, with the instance's variables made rigid.
struct Member<'i> {
    pending: &'i PendingInstance<'i>,
    scope: ScopeId,
    skolems: Substitution,
    /// The class's arguments.
    arguments: Vec<Type>,
    /// The same, for the class's parameters.
    types: Substitution,
}

impl Checker<'_> {
    pub fn check_instance(&mut self, pending: &PendingInstance) {
        let Some(class) = self.environment.class(pending.instance.class) else { return };
        self.derived = pending.derived;
        let mut members = Vec::new();
        for superclass in &class.superclasses {
            members.push(self.member(
                pending,
                &class,
                &superclass.label,
                pending.span,
                Inline::Auto,
                |checker, member| {
                    let ty = superclass.predicate.substitute(&member.types);
                    let origin =
                        checker.origin(pending.span, Reason::Syntax("the superclasses of this instance"));
                    let dictionary = checker.want(ty.clone(), origin);
                    checker.dictionary_mut(dictionary).superclass_of =
                        Some(Type::named(class.name, member.arguments.iter().cloned()));
                    (later(move |checker| checker.evidence(dictionary)), ty)
                },
            ));
        }
        let written: Table<Name, &ast::Function> = match &pending.methods {
            Methods::Written(functions) => {
                functions.iter().map(|function| (function.name.as_global(), function)).collect()
            }
            Methods::Coerced(_) => Table::default(),
        };
        let mut missing = Vec::new();
        for method in &class.methods {
            let function = written.get(&method.name).copied();
            let inherited = method.default.as_ref().map_or(Inline::Auto, |default| default.inline);
            let (span, inline) = function
                .map_or((pending.span, inherited), |function| (function.span, core_inline(function.inline)));
            members.push(self.member(pending, &class, &method.name.text, span, inline, |checker, member| {
                let ty = method.ty.substitute(&member.types);
                let body = match (function, &pending.methods) {
                    (Some(function), _) => checker.written_method(function, &ty),
                    (None, Methods::Coerced(representation)) => {
                        checker.coerced_method(member, method, representation, &ty)
                    }
                    (None, _) => checker.absent_method(member, method, &ty, &mut missing),
                };
                (body, ty)
            }));
        }
        self.derived = false;
        if !missing.is_empty() {
            let title = format!("this instance does not define {}", missing.join(", "));
            self.warn(
                Diagnostic::warning("missing-method", pending.span, title)
                    .note("a method that is not defined is an error when it is used"),
            );
        }
        self.define_dictionary(pending, members);
    }

    /// Defines a superclass or a method, and gives the definition's name.
    fn member(
        &mut self,
        pending: &PendingInstance,
        class: &Class,
        suffix: &str,
        span: Span,
        inline: Inline,
        check: impl FnOnce(&mut Self, &Member) -> (Term, Type),
    ) -> Name {
        let instance = &pending.instance;
        let name = self.own_name(format!("{}.{suffix}", instance.name.text));
        self.define(span, |checker| {
            let (scope, skolems) =
                checker.assume(pending.span, ScopeKind::Instance, &instance.variables, &instance.context);
            checker.bring_into_scope(pending.binders, &skolems);
            let arguments = substitute_all(&instance.arguments, &skolems);
            let types = substitution(&class.parameters, &arguments);
            let (body, ty) = check(checker, &Member { pending, scope, skolems, arguments, types });
            later(move |checker| {
                let whole = checker.abstraction_type(scope, checker.core_type(&ty));
                vec![Definition {
                    inline,
                    ..definition(name, whole, checker.abstraction(scope, &ty, body), false)
                }]
            })
        });
        name
    }

    fn written_method(&mut self, function: &ast::Function, ty: &Type) -> Term {
        let Some(written) = &function.signature else { return self.function_against(function, ty, None) };
        let declared = self.signature(written);
        let body = self.function_against(function, &declared, Some(written));
        self.coerce(written.span, body, &declared, ty)
    }

    fn coerced_method(&mut self, member: &Member, method: &Method, representation: &Type, ty: &Type) -> Term {
        let mut arguments = member.arguments.clone();
        arguments.pop();
        arguments.push(representation.substitute(&member.skolems));
        let origin = self.origin(member.pending.span, Reason::Deriving);
        let dictionary =
            self.want(Type::named(member.pending.instance.class, arguments.iter().cloned()), origin);
        let (name, ty) = (method.name, ty.clone());
        later(move |checker| {
            let method = Expr::Global(name)
                .apply_types(checker.core_types(&arguments))
                .apply_values([checker.evidence(dictionary)]);
            Expr::Cast(Box::new(method), checker.core_type(&ty))
        })
    }

    fn absent_method(
        &mut self,
        member: &Member,
        method: &Method,
        ty: &Type,
        missing: &mut Vec<String>,
    ) -> Term {
        let (span, instance, scope) = (member.pending.span, member.pending.instance.name, member.scope);
        let Some(default) = &method.default else {
            missing.extend(
                (!method.name.text.starts_with('_')).then(|| format!("`{}`", prefix(method.name.text))),
            );
            let (message, ty) = (
                format!("No instance nor default method for class operation {}", method.name.text),
                ty.clone(),
            );
            return later(move |checker| {
                checker.failure(known::method_error(), span, &message, checker.core_type(&ty))
            });
        };
        let (name, arguments) = (default.name, member.arguments.clone());
        let call = later(move |checker| {
            let dictionary = checker.apply_to_scope(Expr::Global(instance), scope);
            Expr::Global(name).apply_types(checker.core_types(&arguments)).apply_values([dictionary])
        });
        match &default.signature {
            Some(signature) => self.coerce(span, call, &signature.substitute(&member.types), ty),
            None => call,
        }
    }

    fn define_dictionary(&mut self, pending: &PendingInstance, members: Vec<Name>) {
        let instance = pending.instance.clone();
        let predicate = self.core_type(&instance.predicate());
        let context = self.core_types(&instance.context);
        let parameters: Vec<core::Binder> =
            context.iter().map(|ty| self.fresh_binder("d", ty.clone())).collect();
        let member = |name: Name| {
            let types = instance.variables.iter().copied().map(core::Type::Var);
            Expr::Global(name)
                .apply_types(types)
                .apply_values(parameters.iter().map(|binder| Expr::Var(binder.var)))
        };
        let constructor = Expr::Constructor(dictionary_constructor(instance.class))
            .apply_types(self.core_types(&instance.arguments));
        let body = constructor.apply_values(members.into_iter().map(member));
        let types = instance.variables.iter().copied().map(core::Parameter::Type);
        let body = Expr::lambda(types.chain(parameters.into_iter().map(core::Parameter::Value)), body);
        let ty = core::Type::forall(instance.variables.clone(), core::Type::functions(context, predicate));
        self.output
            .definitions
            .push(Definition { instance: true, ..definition(instance.name, ty, body, true) });
    }
}
