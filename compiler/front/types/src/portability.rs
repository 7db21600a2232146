//! Warnings of declarations and types that gic accepts and GHC refuses. None changes what a program means.

use crate::checker::Checker;
use crate::declare::PendingInstance;
use crate::interface::{Class, Instance};
use crate::print::Printer;
use crate::scope::{Refined, ScopeKind};
use crate::solve::{DictionaryId, Equation, Reason};
use crate::types::{Type, specified};
use gic_base::{Diagnostic, Set, Span, known};
use gic_syntax::Extension;
use gic_syntax::ast::{self, Ident, TypeBody};

fn quoted(ty: &Type) -> String {
    Printer::new([ty]).quoted(ty)
}

/// Whether an argument of an instance is a constructor applied to distinct variables.
fn is_haskell_2010_head(argument: &Type) -> bool {
    let ((head, arguments), mut seen) = (argument.spine(), Set::default());
    matches!(head, Type::Con(_) | Type::Text(_))
        && arguments.into_iter().all(|ty| matches!(ty, Type::Var(_)) && seen.insert(ty))
}

/// The constraints that share variables with a type, directly or through each other.
fn connected(variables: &[gic_core::TypeVar], context: &[Type], ty: &Type) -> Vec<Type> {
    let (mut reached, mut rest) = (vec![ty.clone()], context.to_vec());
    let mut next = 0;
    while let Some(ty) = reached.get(next) {
        let own: Vec<_> = variables.iter().filter(|&&variable| ty.mentions(variable)).collect();
        reached.extend(rest.extract_if(.., |other| own.iter().any(|&&variable| other.mentions(variable))));
        next += 1;
    }
    reached.split_off(1)
}

impl Checker<'_> {
    fn warn_unless(&mut self, extension: Extension, span: Span, what: &str, reason: String) {
        if !self.has(extension) {
            self.warn(Diagnostic::needs_extension(span, what, extension).label(reason));
        }
    }

    /// Once all types, classes and instances are in the environment.
    pub fn warn_of_declarations(&mut self, module: &ast::Module, instances: &[PendingInstance]) {
        if !self.options.warnings {
            return;
        }
        for declaration in &module.types {
            match (&declaration.body, self.environment.class(declaration.name.as_global())) {
                (TypeBody::Class(written), Some(class)) => {
                    self.warn_of_class(declaration.span, written, &class)
                }
                (TypeBody::Data(data), _) => {
                    data.constructors.iter().for_each(|it| self.warn_of_constructor(it))
                }
                _ => {}
            }
        }
        let standalone = |span: Span| module.derivings.iter().any(|written| written.head.span == span);
        for PendingInstance { span, instance, derived, .. } in instances {
            self.warn_of_dependencies(*span, instance, !derived || standalone(*span));
            if !derived || standalone(*span) {
                self.warn_of_instance(*span, instance);
            }
        }
    }

    fn warn_of_constructor(&mut self, written: &ast::Constructor) {
        if let Some(constructor) = self.environment.constructor(written.name.as_global()) {
            self.warn_of_ambiguity(written.span, "an ambiguous constructor", &constructor.signature());
        }
    }

    fn warn_of_class(&mut self, span: Span, written: &ast::Class, class: &Class) {
        let mut superclasses = class.superclasses.iter().map(|superclass| &superclass.predicate);
        if let Some(predicate) = superclasses.find(|it| matches!(self.expose_spine(it).0, Type::Var(_))) {
            let warning = Diagnostic::ghc_refuses(span, "a superclass that is headed by a type variable")
                .label(format!("{} might lead back to this class", quoted(predicate)))
                .note("GHC allows it with `UndecidableSuperClasses`, which gic does not support");
            self.warn(warning);
        }
        for (method, written) in class.methods.iter().zip(&written.methods) {
            let signature = method.default.as_ref().and_then(|default| default.signature.clone());
            if let (Some(signature), Some(written)) = (signature, &written.default_signature) {
                let ty = Type::forall(specified(&class.parameters), vec![class.predicate()], signature);
                self.warn_of_ambiguity(written.span, "an ambiguous default signature", &ty);
            }
        }
    }

    fn warn_of_instance(&mut self, span: Span, instance: &Instance) {
        if let Some(argument) = instance.arguments.iter().find(|argument| !is_haskell_2010_head(argument)) {
            let reason = format!("{} is not a constructor applied to distinct variables", quoted(argument));
            self.warn_unless(Extension::FlexibleInstances, span, "this instance", reason);
        }
        let head = self.paterson_size(&instance.predicate());
        let excess =
            instance.context.iter().filter(|predicate| self.may_recur(predicate)).find_map(|predicate| {
                Some((self.paterson_size(predicate).excess_variable(&head)?, predicate))
            });
        if let Some((variable, predicate)) = excess {
            let reason =
                format!("`{}` occurs more often in {} than in the head", variable.name, quoted(predicate));
            self.warn_unless(
                Extension::UndecidableInstances,
                span,
                "an instance whose search might not end",
                reason,
            );
        }
        let ty = Type::forall(specified(&instance.variables), instance.context.clone(), instance.predicate());
        self.warn_of_ambiguity(span, "an ambiguous instance", &ty);
    }

    /// The coverage condition, for an instance whose head is `written`, and consistency with the others.
    fn warn_of_dependencies(&mut self, span: Span, instance: &Instance, written: bool) {
        let Some(class) = self.environment.class(instance.class) else { return };
        for dependency in &class.dependencies {
            let mentions =
                |side: &[usize], variable| side.iter().any(|&at| instance.arguments[at].mentions(variable));
            let is_uncovered =
                |&&variable: &&_| mentions(&dependency.to, variable) && !mentions(&dependency.from, variable);
            if let Some(variable) = instance.variables.iter().find(is_uncovered).filter(|_| written) {
                let reason = format!("only the context determines `{}`", variable.name);
                let what = "an instance that breaks the coverage condition";
                self.warn_unless(Extension::UndecidableInstances, span, what, reason);
            }
            for other in self.environment.instances(class.name, None) {
                let place = self.report.instance_spans.get(&other.name).copied();
                if place.is_none_or(|place| place < span)
                    && self.are_inconsistent(&other, instance, dependency)
                {
                    let warning =
                        Diagnostic::ghc_refuses(span, "instances that conflict in a functional dependency")
                            .label(format!(
                                "for some types, {} determines something else",
                                quoted(&other.predicate())
                            ));
                    self.warn(
                        place
                            .into_iter()
                            .fold(warning, |warning, place| warning.also(place, "the other instance")),
                    );
                }
            }
        }
    }

    fn warn_of_ambiguity(&mut self, span: Span, what: &str, ty: &Type) {
        if let Some((variable, predicate)) = self.ambiguity(ty) {
            let reason = format!("no use could decide the `{}` of {}", variable.name, quoted(&predicate));
            self.warn_unless(Extension::AllowAmbiguousTypes, span, what, reason);
        }
    }

    /// The bindings of a group share a context here, where GHC gives each the part that it needs.
    pub fn warn_of_ambiguous_inference(&mut self, name: Ident, ty: &Type) {
        if let (Type::Forall(scheme), true) = (ty, self.options.warnings) {
            let mut context = connected(&scheme.variables(), &scheme.context, &scheme.body);
            context.retain(|predicate| self.expose_spine(predicate).0 != Type::Con(known::coercible_class()));
            let ty = Type::forall(scheme.binders.clone(), context, scheme.body.clone());
            self.warn_of_ambiguity(
                name.span,
                &format!("the ambiguous type that is inferred for `{name}`"),
                &ty,
            );
        }
    }

    /// For a variable of a pattern binding that has a signature.
    pub fn warn_of_restricted_signature(&mut self, name: Ident) {
        let overloaded = matches!(self.variables.type_of(name.target), Some(Type::Forall(scheme)) if !scheme.context.is_empty());
        if overloaded && self.has(Extension::MonomorphismRestriction) {
            let warning = Diagnostic::ghc_refuses(
                name.span,
                format!("an overloaded signature for `{name}`, which a pattern binds"),
            )
            .label("the monomorphism restriction applies to this binding")
            .hint("define it by an equation of its own, or turn on `NoMonomorphismRestriction`");
            self.warn(warning);
        }
    }

    /// For a dictionary that is about to be solved by this instance.
    pub fn warn_of_overlap(&mut self, id: DictionaryId, chosen: &Instance) {
        let (origin, predicate) = (self.dictionary(id).origin, &self.dictionary(id).predicate);
        if self.options.warnings
            && origin.reason != Reason::Deriving
            && let Some(rival) = self.rival_instance(predicate)
        {
            let predicate = quoted(&self.zonk(predicate));
            let warning =
                Diagnostic::ghc_refuses(origin.span, format!("to choose an instance for {predicate}"))
                    .label(format!(
                        "gic takes {}, though for some types {} applies",
                        quoted(&chosen.predicate()),
                        quoted(&rival.predicate())
                    ))
                    .hint(format!("add {predicate} to the context of the signature"));
            self.warn(warning);
        }
    }

    /// For an equation that was solved by force, in its scope.
    pub fn warn_of_guess(&mut self, equation: &Equation) {
        let scopes = &self.scopes;
        // Equalities that speak only of hidden types leave GHC's variables touchable.
        let is_hidden = |refined: &Refined| match *refined {
            Refined::Skolem(id) => {
                scopes.scope_of_skolem(id).is_some_and(|scope| scopes[scope].kind == ScopeKind::Pattern)
            }
            Refined::Meta(_) => false,
        };
        let rigid = &scopes[scopes[equation.scope].rigid];
        if rigid.kind == ScopeKind::Pattern
            && !scopes.refinements.keys().all(is_hidden)
            && !self.report.guesses.contains_key(&equation.origin.owner)
        {
            let warning =
                Diagnostic::ghc_refuses(equation.origin.span, "to infer the type of a match on a GADT")
                    .label(format!("gic takes it to be {}", quoted(&self.zonk(&equation.found))))
                    .also(rigid.span, "this pattern refines a type")
                    .hint("give the function or the `case` a signature");
            self.warn(warning);
        }
    }

    /// For a function that must be eta-expanded to have the expected type.
    pub fn warn_of_deep_subsumption(&mut self, span: Span, found: &Type, expected: &Type) {
        let is_repeated = self.report.warnings.last().is_some_and(|last| last.primary.span == span);
        if self.options.warnings && !self.derived && !is_repeated {
            let [found, expected] = [found, expected].map(|ty| self.zonk(ty));
            let printer = Printer::new([&found, &expected]);
            let reason = format!("{} is used as {}", printer.quoted(&found), printer.quoted(&expected));
            self.warn_unless(
                Extension::DeepSubsumption,
                span,
                "to move a `forall` or a context past an arrow",
                reason,
            );
        }
    }
}
