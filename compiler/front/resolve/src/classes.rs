//! Resolves classes and instances.

use crate::clauses::{DeclarationBlock, take};
use crate::data::via_type;
use crate::missing::nearest;
use crate::types::Wildcards;
use crate::{EntityKind, Namespace, Resolver};
use gic_base::{Diagnostic, Name, Symbol, Table};
use gic_syntax::ast::*;

impl Resolver<'_> {
    /// Defines a class's methods, and gives their names.
    pub(crate) fn declare_methods(
        &mut self,
        parent: Symbol,
        class: &mut Class,
        members: &mut DeclarationBlock,
    ) -> Vec<Symbol> {
        for (mut name, ty) in std::mem::take(&mut members.signatures).into_values() {
            self.define(&mut name, EntityKind::Method, Some(parent), false);
            class.methods.push(Method { name, ty, default_signature: None, default: None });
        }
        class.methods.iter().map(|method| method.name.text()).collect()
    }

    /// Resolves the types in a class, whose parameters are in scope.
    pub(crate) fn class(&mut self, class: &mut Class, members: &mut DeclarationBlock) {
        self.types(&mut class.superclasses);
        for FunctionalDependency { from, to } in &mut class.dependencies {
            from.iter_mut().chain(to).for_each(|name| self.type_variable(name));
        }
        for method in &mut class.methods {
            method.default_signature = take(&mut members.default_signatures, method.name);
            for ty in [&mut method.ty].into_iter().chain(&mut method.default_signature) {
                self.signature(ty, Wildcards::Refused);
            }
        }
    }

    pub(crate) fn default_methods(
        &mut self,
        declaration: &mut TypeDeclaration,
        mut members: DeclarationBlock,
    ) {
        let TypeBody::Class(class) = &mut declaration.body else { return };
        let mark = self.scope.mark();
        let parameters = declaration.parameters.iter().map(|parameter| parameter.name);
        self.enter_scoped(declaration.kind_variables.iter().copied().chain(parameters));
        let functions = self.methods(Some(declaration.name.as_global()), &mut members);
        let mut defaults: Table<_, _> =
            functions.into_iter().map(|function| (function.name.text(), function)).collect();
        for method in &mut class.methods {
            method.default = defaults.remove(&method.name.text());
            take(&mut members.inlines, method.name);
            match (&mut method.default, &method.default_signature) {
                (Some(function), signature) => self.scoped(|resolver| {
                    resolver.enter_signature(signature.as_ref().unwrap_or(&method.ty));
                    resolver.function(function);
                }),
                (None, Some(signature)) => {
                    let title =
                        format!("`{}` has a default signature, but no default definition", method.name);
                    self.report(Diagnostic::error("missing-definition", signature.span, title));
                }
                (None, None) => {}
            }
        }
        self.scope.restore(mark);
        self.report_all_unattached(members, &[]);
    }

    /// The definitions in a class or an instance, named as methods of `class`. Their bodies are unresolved.
    fn methods(&mut self, class: Option<Name>, members: &mut DeclarationBlock) -> Vec<Function> {
        let mut places = Table::default();
        let mut functions = Vec::new();
        for binding in std::mem::take(&mut members.bindings) {
            let mut function = match binding {
                Binding::Function(function) => function,
                Binding::Pattern(binding) => {
                    let title = "a class or an instance defines methods by name, not by a pattern";
                    self.report(Diagnostic::error("syntax", binding.pattern.span, title));
                    continue;
                }
            };
            let name = function.name;
            if let Some(first) = places.insert(name.text(), name.span) {
                self.redefined(name.text(), first, name.span, !function.clauses[0].patterns.is_empty());
            }
            if let Some(class) = class {
                function.name.target = Target::Global(self.method(class, name));
            }
            function.signature = take(&mut members.signatures, name);
            function.inline = take(&mut members.inlines, name).unwrap_or_default();
            functions.push(function);
        }
        functions
    }

    /// A method is defined by its plain name, but must be in scope under some name.
    fn method(&mut self, class: Name, name: Ident) -> Name {
        let method = Name { text: name.text(), ..class };
        let Some(entity) =
            self.globals.visible(Namespace::Type, class).filter(|entity| entity.kind == EntityKind::Class)
        else {
            return method;
        };
        if self.globals.visible(Namespace::Value, method).is_none_or(|found| !found.belongs_to(class)) {
            let error = |title| Diagnostic::error("unknown-method", name.span, title);
            self.report(if entity.children.contains(&method.text) {
                error(format!("the method `{name}` is not in scope"))
                    .hint(format!("import the class with `{}(..)`", class.text))
            } else {
                let hints = nearest(method.text, entity.children.iter().copied()).into_iter().collect();
                Diagnostic {
                    hints,
                    ..error(format!("`{name}` is not a method of the class `{}`", class.text))
                }
            });
        }
        method
    }

    /// Leaves the head's variables in scope. Gives the class, if it exists.
    fn instance_head(
        &mut self,
        head: &mut InstanceHead,
        via: Option<&mut Type>,
        context: Wildcards,
    ) -> Option<Name> {
        if head.variables.is_empty() {
            head.variables =
                self.bind_free(via.as_deref().into_iter().chain(&head.context).chain(&head.arguments));
        } else {
            self.bind_type_variables(&mut head.variables);
        }
        head.context.iter_mut().for_each(|constraint| self.ty(constraint, context));
        self.types(via.into_iter().chain(&mut head.arguments));
        self.type_name(&mut head.class).map(|_| head.class.as_global())
    }

    pub(crate) fn instance(&mut self, instance: &mut Instance) {
        let mut members = self.sort(std::mem::take(&mut instance.unresolved));
        let mark = self.scope.mark();
        let class = self.instance_head(&mut instance.head, None, Wildcards::Refused);
        instance.methods = self.methods(class, &mut members);
        // The head's variables always scope over the signatures, but not always over the bodies.
        for signature in instance.methods.iter_mut().filter_map(|method| method.signature.as_mut()) {
            self.binding_signature(signature);
        }
        self.scope.restore(mark);
        self.enter_scoped(instance.head.variables.iter().map(|variable| variable.name));
        for method in &mut instance.methods {
            self.scoped(|resolver| {
                method.signature.iter().for_each(|signature| resolver.enter_signature(signature));
                resolver.clauses(&mut method.clauses);
            });
        }
        self.scope.restore(mark);
        self.report_all_unattached(
            members,
            &instance.methods.iter().map(|method| method.name.text()).collect::<Vec<_>>(),
        );
    }

    pub(crate) fn standalone_deriving(&mut self, deriving: &mut StandaloneDeriving) {
        let StandaloneDeriving { strategy, head } = deriving;
        self.scoped(|resolver| resolver.instance_head(head, via_type(strategy), Wildcards::Allowed));
    }
}
