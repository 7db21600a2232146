//! Turns types as they are written into `Type`s, and checks that they are well formed.

use crate::checker::Checker;
use crate::kinds::Kind;
use crate::print::Printer;
use crate::report::count;
use crate::types::{Binder, Type, substitution};
use gic_base::{Diagnostic, Set, Span, known};
use gic_core::TypeVar;
use gic_syntax::Extension;
use gic_syntax::ast::{self, TypeKind};
use std::sync::Arc;

/// The numbers of the variables that a signature brings into scope in its binding.
pub fn scoped_variables(signature: &ast::Type) -> Vec<u32> {
    match &signature.kind {
        TypeKind::Forall { variables, .. } => {
            variables.iter().map(|binder| binder.name.as_local().id).collect()
        }
        _ => Vec::new(),
    }
}

impl Checker<'_> {
    /// The type of a binding, an expression or a pattern.
    pub fn signature(&mut self, written: &ast::Type) -> Type {
        let errors = self.report.errors.len();
        self.check_kind(written, &Kind::Type);
        if self.report.errors.len() > errors {
            return self.fresh_type();
        }
        self.next_bound = 0;
        let ty = self.convert(written);
        if self.report.errors.len() == errors {
            self.check_ambiguity(written.span, &ty);
        }
        ty
    }

    pub fn bind_variable(&mut self, name: ast::Ident) -> TypeVar {
        let variable = TypeVar { name: name.text(), id: self.next_bound };
        self.next_bound += 1;
        self.type_variables.insert(name.as_local().id, Type::Var(variable));
        variable
    }

    pub fn bind_variables(&mut self, binders: &[ast::TypeBinder]) -> Vec<TypeVar> {
        binders.iter().map(|binder| self.bind_variable(binder.name)).collect()
    }

    pub fn convert_binders(&mut self, binders: &[ast::TypeBinder]) -> Vec<Binder> {
        let convert = |binder: &ast::TypeBinder| Binder {
            variable: self.bind_variable(binder.name),
            specified: !binder.inferred,
        };
        binders.iter().map(convert).collect()
    }

    pub fn convert(&mut self, written: &ast::Type) -> Type {
        match &written.kind {
            TypeKind::Variable(variable) => match self.type_variables.get(&variable.as_local().id) {
                Some(ty) => ty.clone(),
                // Only a kind variable can be missing.
                None => Type::Var(TypeVar { name: variable.text(), id: 0 }),
            },
            TypeKind::Constructor(_) | TypeKind::Apply(..) => self.convert_application(written),
            TypeKind::Function(parameter, result) => {
                Type::function(self.convert(parameter), self.convert(result))
            }
            TypeKind::List(element) => Type::list(self.convert_monotype(element)),
            TypeKind::Tuple(components) => Type::tuple(self.convert_monotypes(components)),
            TypeKind::Forall { variables, body, .. } => {
                let binders = self.convert_binders(variables);
                Type::forall(binders, Vec::new(), self.convert(body))
            }
            TypeKind::Qualified(context, body) => {
                Type::forall(Vec::new(), self.convert_context(context), self.convert(body))
            }
            TypeKind::Equal(left, right) => {
                Type::named(known::equality(), [self.convert_monotype(left), self.convert_monotype(right)])
            }
            TypeKind::Annotated(inner, _) => self.convert(inner),
            TypeKind::Text(text) => Type::Text(*text),
            TypeKind::Wildcard | TypeKind::Unresolved(_) => self.fresh_type(),
        }
    }

    pub fn convert_monotype(&mut self, written: &ast::Type) -> Type {
        let ty = self.convert(written);
        // What is inside any other application has been checked already.
        let simple = match &ty {
            Type::Forall(_) => false,
            _ => !matches!(ty.spine().0, Type::Con(name) if *name == known::arrow()) || !ty.has_forall(),
        };
        if simple {
            return ty;
        }
        let title = format!("the polymorphic type `{}` is not allowed here", self.source_text(written.span));
        let error = Diagnostic::error("impredicative-type", written.span, title)
            .note("a `forall` or a context may stand only in a signature, in a field, or beside an arrow")
            .hint("wrap it in a `newtype`");
        self.error(error);
        self.fresh_type()
    }

    pub fn convert_monotypes(&mut self, written: &[ast::Type]) -> Vec<Type> {
        written.iter().map(|ty| self.convert_monotype(ty)).collect()
    }

    fn convert_application(&mut self, written: &ast::Type) -> Type {
        let (head, arguments) = written.spine();
        let TypeKind::Constructor(name) = &head.kind else {
            return Type::apply(self.convert_monotype(head), self.convert_monotypes(arguments));
        };
        let name = name.as_global();
        if let ([parameter, result], true) = (arguments, name == known::arrow()) {
            return Type::function(self.convert(parameter), self.convert(result));
        }
        let mut arguments = self.convert_monotypes(arguments);
        let Some(synonym) = self.environment.synonym(name) else { return Type::named(name, arguments) };
        if arguments.len() < synonym.parameters.len() {
            let needs = count(synonym.parameters.len(), "argument");
            let title =
                format!("the type synonym `{}` needs {needs}, but is given {}", name.text, arguments.len());
            let note = "unlike a data type or a newtype, a synonym cannot be applied partly";
            self.error(Diagnostic::error("partial-synonym", written.span, title).note(note));
            return self.fresh_type();
        }
        let extra = arguments.split_off(synonym.parameters.len());
        let applied = if synonym.kept {
            Type::Alias(Arc::new((name, arguments)))
        } else {
            synonym.body.renumber(&substitution(&synonym.parameters, &arguments), &mut self.next_bound)
        };
        if !synonym.kept {
            // Expansion can double a type's size at each step.
            self.each_variable(&applied, &mut |_| {});
            if self.check_size(written.span) {
                return Type::Con(known::any());
            }
        }
        Type::apply(applied, extra)
    }

    /// With tuples and synonyms of constraints taken apart.
    pub fn convert_context(&mut self, context: &[ast::Type]) -> Vec<Type> {
        let mut predicates = Vec::new();
        for written in context.iter().filter(|written| !matches!(written.kind, TypeKind::Wildcard)) {
            let predicate = self.convert(written);
            if let Type::Forall(_) = predicate {
                let title = "gic does not support quantified constraints";
                self.error(Diagnostic::error("unsupported", written.span, title));
            } else {
                self.metas.start_operation();
                self.flatten_constraint(&predicate, &mut predicates);
            }
        }
        predicates
    }

    fn flatten_constraint(&self, predicate: &Type, predicates: &mut Vec<Type>) {
        match self.expose_named(predicate) {
            _ if !self.metas.spend(1) => {}
            Some((name, components)) if known::tuple_size(name).is_some() => {
                components.iter().for_each(|component| self.flatten_constraint(component, predicates));
            }
            Some((name, arguments)) => predicates.push(Type::named(name, arguments)),
            None => predicates.push(predicate.clone()),
        }
    }

    /// Refuses a signature with a constraint that no use of it could decide.
    pub fn check_ambiguity(&mut self, span: Span, ty: &Type) {
        if let Some((variable, predicate)) = self.ambiguity(ty) {
            let predicate = Printer::default().quoted(&predicate);
            let title = format!("the type variable `{}` is ambiguous in this signature", variable.name);
            let error = Diagnostic::error("ambiguous-type", span, title)
                .label(format!("it is in the constraint {predicate}, but not in the type after `=>`"))
                .hint("to choose it by a type application at each use, turn on `AllowAmbiguousTypes`");
            self.error(error);
        }
    }

    /// A variable that no use of a type could decide, and a constraint on it, unless those are allowed.
    pub fn ambiguity(&self, ty: &Type) -> Option<(TypeVar, Type)> {
        if self.has(Extension::AllowAmbiguousTypes) || self.internal {
            return None;
        }
        let (mut bound, mut context, mut body) = (Vec::new(), Vec::new(), ty);
        while let Type::Forall(scheme) = body {
            bound.extend(scheme.variables());
            context.extend(scheme.context.iter().cloned());
            body = &scheme.body;
        }
        if context.is_empty() {
            return None;
        }
        let mut open: Set<TypeVar> = bound.into_iter().filter(|&variable| !body.mentions(variable)).collect();
        self.remove_determined(&mut open, &context);
        context.into_iter().find_map(|predicate| {
            let variable = *open.iter().find(|&&variable| predicate.mentions(variable))?;
            (!self.holds(&predicate)).then_some((variable, predicate))
        })
    }

    /// Takes away the variables that a context's dependencies and equalities fix, given all the others.
    pub fn remove_determined(&self, open: &mut Set<TypeVar>, context: &[Type]) {
        if open.is_empty() {
            return;
        }
        let dependencies: Vec<_> =
            context.iter().flat_map(|predicate| self.dependencies(predicate)).collect();
        loop {
            let before = open.len();
            for (from, to) in &dependencies {
                if !open.iter().any(|&variable| from.iter().any(|ty| ty.mentions(variable))) {
                    open.retain(|&variable| !to.iter().any(|ty| ty.mentions(variable)));
                }
            }
            if open.len() == before {
                return;
            }
        }
    }
}
