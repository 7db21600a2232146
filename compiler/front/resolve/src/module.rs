//! Resolves a module's declarations: first it defines every top-level name, and then it looks at the uses.

use crate::bindings::Uses;
use crate::clauses::{Annotations, DeclarationBlock, take};
use crate::types::Wildcards;
use crate::{Entity, EntityKind, Namespace, Resolver};
use gic_base::Symbol;
use gic_syntax::ast::*;

impl Resolver<'_> {
    /// Gives the uses of the top-level bindings.
    pub(crate) fn module(&mut self, module: &mut Module) -> Uses {
        let mut sorted = self.sort(std::mem::take(&mut module.bindings.unresolved));
        let mut members: Vec<_> =
            module.types.iter_mut().map(|declaration| self.declare_type(declaration, &mut sorted)).collect();
        self.declare_sequence_patterns();
        for foreign in module.foreigns.iter_mut().filter(|foreign| !foreign.export) {
            self.define(&mut foreign.name, EntityKind::Variable, None, false);
        }
        let variables = self.declare_bindings(&mut sorted, true);
        self.declare_fixities(&mut sorted.fixities);
        // A pragma for a method, a field or a foreign import has nothing to act on.
        sorted.inlines.retain(|text, _| !self.globals.own.values.contains_key(text));

        self.attach_kind_signatures(module);
        let mentions: Vec<_> = module
            .types
            .iter_mut()
            .zip(&mut members)
            .map(|(declaration, members)| self.type_declaration(declaration, members))
            .collect();
        module.type_groups = self.type_groups(&module.types, &mentions);
        module.bindings.groups = self.define_bindings(sorted, &variables);
        for (declaration, members) in module.types.iter_mut().zip(members) {
            self.default_methods(declaration, members);
        }
        module.instances.iter_mut().for_each(|instance| self.instance(instance));
        module.derivings.iter_mut().for_each(|deriving| self.standalone_deriving(deriving));
        self.types(module.defaults.iter_mut().flat_map(|defaults| &mut defaults.types));
        for foreign in &mut module.foreigns {
            self.value(&mut foreign.name);
            self.signature(&mut foreign.ty, Wildcards::Refused);
        }
        self.blocks.pop().unwrap_or_default()
    }

    /// Adds a definition to the top-level scope, and makes its name a global.
    pub(crate) fn define(
        &mut self,
        name: &mut Ident,
        kind: EntityKind,
        parent: Option<Symbol>,
        has_arguments: bool,
    ) -> &mut Entity {
        let (text, global) = (name.text(), self.globals.name(name.text()));
        name.target = Target::Global(global);
        let entity = Entity { name: global, kind, fixity: Fixity::default(), parent, children: Vec::new() };
        let namespace = entity.namespace();
        let first = *self.globals.places.entry((namespace, text)).or_insert(name.span);
        if first != name.span {
            self.redefined(text, first, name.span, has_arguments);
        }
        self.globals.own.names_mut(namespace).entry(text).or_insert(entity)
    }

    /// Defines a type and its children. For a class, gives the rest of its body.
    fn declare_type(
        &mut self,
        declaration: &mut TypeDeclaration,
        top_level: &mut DeclarationBlock,
    ) -> DeclarationBlock {
        let parent = declaration.name.text();
        let mut members = DeclarationBlock::default();
        let (kind, children) = match &mut declaration.body {
            TypeBody::Synonym(_) => (EntityKind::Synonym, Vec::new()),
            TypeBody::Data(data) => (EntityKind::Data, self.declare_constructors(parent, data)),
            TypeBody::Class(class) => {
                members = self.sort(std::mem::take(&mut class.unresolved));
                for (name, fixity) in std::mem::take(&mut members.fixities).into_values() {
                    self.annotate(&mut top_level.fixities, "fixity declaration", vec![name], fixity);
                }
                (EntityKind::Class, self.declare_methods(parent, class, &mut members))
            }
        };
        self.define(&mut declaration.name, kind, None, false).children = children;
        members
    }

    /// One declaration gives the fixity of both a type and a value of that name.
    fn declare_fixities(&mut self, fixities: &mut Annotations<Fixity>) {
        fixities.retain(|text, (_, fixity)| {
            let mut defined = false;
            for namespace in [Namespace::Value, Namespace::Type] {
                if let Some(entity) = self.globals.own.names_mut(namespace).get_mut(text) {
                    (entity.fixity, defined) = (*fixity, true);
                }
            }
            !defined
        });
    }

    fn attach_kind_signatures(&mut self, module: &mut Module) {
        let mut signatures = Annotations::default();
        for (name, kind) in std::mem::take(&mut module.unresolved) {
            self.annotate(&mut signatures, "kind signature", vec![name], kind);
        }
        for declaration in &mut module.types {
            declaration.kind_signature = take(&mut signatures, declaration.name);
        }
        self.report_unattached(
            signatures,
            "kind signature",
            &self.globals.own.types.keys().copied().collect::<Vec<_>>(),
        );
    }
}
