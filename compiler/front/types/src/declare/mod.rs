//! Declarations of types, classes and instances.
//!
//! Each group of mutually recursive types has its kinds inferred and generalized, and then enters the
//! environment. Instances enter it with their heads alone: their methods are checked after the bindings.

mod class;
mod data;
mod deriving;
mod instance;
mod methods;
mod selector;

pub use instance::PendingInstance;

use crate::checker::Checker;
use crate::interface::Synonym;
use crate::kinds::Kind;
use gic_syntax::ast::{self, TypeBody, TypeDeclaration};

impl Checker<'_> {
    pub fn declare_types(&mut self, module: &ast::Module) {
        self.declare_equality();
        for group in &module.type_groups {
            let group: Vec<&TypeDeclaration> = group.iter().map(|&index| &module.types[index]).collect();
            let errors = self.report.errors.len();
            self.infer_group_kinds(&group);
            if self.report.errors.len() > errors {
                // With no kind recorded, they fit anywhere, and cause no more errors.
                for declaration in &group {
                    self.environment.own.kinds.swap_remove(&declaration.name.text());
                }
                continue;
            }
            for declaration in &group {
                self.next_bound = 0;
                match &declaration.body {
                    TypeBody::Synonym(body) => self.declare_synonym(declaration, body),
                    TypeBody::Data(data) => self.declare_data(declaration, data),
                    TypeBody::Class(class) => self.declare_class(declaration, class),
                }
                self.check_size(declaration.span);
            }
            self.finish_classes(&group);
        }
    }

    fn infer_group_kinds(&mut self, group: &[&TypeDeclaration]) {
        let mut results = Vec::new();
        for declaration in group {
            let parameters = self.bind_kinds(&declaration.parameters);
            let result = match &declaration.body {
                TypeBody::Data(ast::Data { result_kind: Some(kind), .. }) => self.written_kind(kind),
                TypeBody::Data(_) if declaration.kind_signature.is_none() => Kind::Type,
                TypeBody::Class(_) => Kind::Constraint,
                _ => self.kinds.fresh(),
            };
            let kind = Kind::arrows(parameters, result.clone());
            if let Some(signature) = &declaration.kind_signature {
                let declared = self.written_kind(signature);
                self.expect_kind(declaration.name.span, &declared, &kind);
            }
            // A complete kind allows polymorphic recursion.
            let annotated = !matches!(declaration.body, TypeBody::Synonym(_))
                && declaration.parameters.iter().all(|parameter| parameter.kind.is_some());
            let complete = annotated || declaration.kind_signature.is_some();
            if complete {
                self.environment.own.kinds.insert(declaration.name.text(), self.kinds.generalize(&kind));
            } else {
                self.kinds.group.insert(declaration.name.as_global(), kind.clone());
            }
            results.push((kind, result));
        }
        for (declaration, (_, result)) in group.iter().zip(&results) {
            match &declaration.body {
                TypeBody::Synonym(body) => self.check_kind(body, result),
                TypeBody::Data(data) => self.check_data_kinds(data),
                TypeBody::Class(class) => {
                    self.check_context(&class.superclasses);
                    for method in &class.methods {
                        [&method.ty]
                            .into_iter()
                            .chain(&method.default_signature)
                            .for_each(|ty| self.check_kind(ty, &Kind::Type));
                    }
                }
            }
        }
        for (declaration, (kind, _)) in group.iter().zip(&results) {
            self.environment.own.kinds.insert(declaration.name.text(), self.kinds.generalize(kind));
        }
        self.kinds.group.clear();
    }

    fn check_data_kinds(&mut self, data: &ast::Data) {
        self.check_context(&data.context);
        for constructor in &data.constructors {
            self.bind_kinds(&constructor.variables);
            self.check_context(&constructor.context);
            let fields = constructor.fields.iter().map(|field| &field.ty);
            fields.chain(&constructor.result).for_each(|ty| self.check_kind(ty, &Kind::Type));
        }
    }

    fn declare_synonym(&mut self, declaration: &TypeDeclaration, body: &ast::Type) {
        let parameters = self.bind_variables(&declaration.parameters);
        let body = self.convert(body);
        let kept = !body.has_forall() && parameters.iter().all(|&parameter| body.mentions(parameter));
        // Its size counts with all synonyms expanded.
        self.normalize(&body);
        self.environment.own.synonyms.insert(declaration.name.text(), Synonym { parameters, body, kept });
    }
}
