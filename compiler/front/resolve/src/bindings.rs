//! Resolves a block of value bindings, and puts them in dependency order.
//!
//! `f :: Int; f = g; g = f; h = 1` gives the groups `[[g], [f]]` and `[[h]]`.

use crate::clauses::{DeclarationBlock, take};
use crate::pattern::Binders;
use crate::scope::Owner;
use crate::{EntityKind, Namespace, Resolver, order};
use gic_base::{Diagnostic, Symbol};
use gic_syntax::Extension;
use gic_syntax::ast::*;

/// The uses of a block's variables.
#[derive(Default)]
pub struct Uses {
    /// The binding that is being resolved.
    pub current: Option<usize>,
    pub by_binding: Vec<Vec<Owner>>,
    /// The top-level bindings that instances, classes and foreign exports use.
    pub from_outside: Vec<usize>,
}

impl Resolver<'_> {
    /// Resolves a `let` or a `where`, and leaves its variables in scope.
    pub(crate) fn local_bindings(&mut self, bindings: &mut Bindings) {
        if bindings.unresolved.is_empty() {
            return;
        }
        let mut sorted = self.sort(std::mem::take(&mut bindings.unresolved));
        let variables = self.declare_bindings(&mut sorted, false);
        bindings.groups = self.define_bindings(sorted, &variables);
        self.blocks.pop();
        for variable in variables {
            self.scope.info(variable.as_local()).owner = None;
        }
        if self.has(Extension::Strict) {
            let plain = bindings.groups.iter_mut().filter(|group| !group.recursive);
            plain.for_each(|group| make_strict(&mut group.parts[0].bindings[0]));
        }
    }

    /// Opens a block, brings its variables into scope, and attaches their signatures and pragmas.
    pub(crate) fn declare_bindings(&mut self, sorted: &mut DeclarationBlock, top_level: bool) -> Vec<Ident> {
        let (block, first) = (self.blocks.len(), self.scope.locals.next);
        self.blocks.push(Uses { by_binding: vec![Vec::new(); sorted.bindings.len()], ..Uses::default() });
        let mut all = Vec::new();
        for (index, binding) in sorted.bindings.iter_mut().enumerate() {
            let start = all.len();
            let mut declare = |resolver: &mut Self, name: &mut Ident, has_arguments: bool| {
                let signature = take(&mut sorted.signatures, *name);
                let owner = Owner { block, binding: index, has_signature: signature.is_some() };
                if top_level {
                    resolver.define(name, EntityKind::Variable, None, has_arguments);
                    resolver.owners.insert(name.text(), owner);
                } else {
                    if let Some(earlier) = resolver.scope.bound_since(first, Namespace::Value, name.text()) {
                        resolver.redefined(name.text(), earlier, name.span, has_arguments);
                    }
                    let local = resolver.scope.bind(Namespace::Value, name);
                    let info = resolver.scope.info(local);
                    (info.owner, info.fixity) =
                        (Some(owner), take(&mut sorted.fixities, *name).unwrap_or_default());
                }
                all.push(*name);
                (signature, take(&mut sorted.inlines, *name).unwrap_or_default())
            };
            let mut lazy = true;
            match binding {
                Binding::Function(function) => {
                    let has_arguments = !function.clauses[0].patterns.is_empty();
                    (function.signature, function.inline) = declare(self, &mut function.name, has_arguments);
                    function.fusion = top_level.then(|| take(&mut sorted.fusions, function.name)).flatten();
                }
                Binding::Pattern(binding) => {
                    for mut name in self.pattern_variables(&binding.pattern) {
                        let (signature, _) = declare(self, &mut name, false);
                        binding.variables.push(PatternVariable { name, signature });
                    }
                    lazy = !matches!(binding.pattern.kind, PatternKind::Bang(_));
                    if top_level && !lazy {
                        self.report(Diagnostic::error(
                            "syntax",
                            binding.pattern.span,
                            "a top-level binding cannot have a bang pattern",
                        ));
                    }
                }
            }
            if !top_level && lazy {
                self.local_bindings.push(all[start..].to_vec());
            }
        }
        all
    }

    /// Resolves the bindings of the innermost block, whose variables have been declared.
    pub(crate) fn define_bindings(
        &mut self,
        mut sorted: DeclarationBlock,
        variables: &[Ident],
    ) -> Vec<Group> {
        let mut bindings = std::mem::take(&mut sorted.bindings);
        self.report_all_unattached(
            sorted,
            &variables.iter().map(|name| name.text()).collect::<Vec<Symbol>>(),
        );
        let block = self.blocks.len() - 1;
        for (index, binding) in bindings.iter_mut().enumerate() {
            self.blocks[block].current = Some(index);
            match binding {
                Binding::Function(function) => self.function(function),
                Binding::Pattern(binding) => self.pattern_binding(binding),
            }
        }
        self.blocks[block].current = None;
        groups(bindings, &self.blocks[block].by_binding)
    }

    pub(crate) fn function(&mut self, function: &mut Function) {
        let mark = self.scope.mark();
        if let Some(signature) = &mut function.signature {
            self.binding_signature(signature);
            self.enter_signature(signature);
        }
        self.clauses(&mut function.clauses);
        self.scope.restore(mark);
        if let Some(fused) = &mut function.fusion {
            self.fusion(fused);
        }
    }

    /// The fused form counts as used, but not as a dependency.
    fn fusion(&mut self, fused: &mut Ident) {
        fused.target = Target::Global(self.globals.name(fused.text()));
        match self.owners.get(&fused.text()) {
            Some(owner) => self.blocks[0].from_outside.push(owner.binding),
            None => {
                let title = format!("`{fused}` is not a top-level function of this module");
                self.report(Diagnostic::error("unknown-name", fused.span, title));
            }
        }
    }

    fn pattern_binding(&mut self, binding: &mut PatternBinding) {
        for signature in binding.variables.iter_mut().filter_map(|variable| variable.signature.as_mut()) {
            self.binding_signature(signature);
        }
        let binders = if self.blocks.len() == 1 { Binders::TopLevel } else { Binders::Declared };
        self.pattern(&mut binding.pattern, binders);
        self.rhs(&mut binding.rhs);
    }
}

fn groups(bindings: Vec<Binding>, uses: &[Vec<Owner>]) -> Vec<Group> {
    let mut bindings: Vec<_> = bindings.into_iter().map(Some).collect();
    let dependencies: Vec<_> =
        uses.iter().map(|owners| owners.iter().map(|owner| owner.binding).collect()).collect();
    let unsigned =
        |binding: usize| uses[binding].iter().filter(|owner| !owner.has_signature).map(|owner| owner.binding);
    let mut part = |component: gic_base::graph::Component| Part {
        recursive: component.recursive,
        bindings: component.members.iter().filter_map(|&member| bindings[member].take()).collect(),
    };
    let group = |component: gic_base::graph::Component| {
        let recursive = component.recursive;
        let parts =
            if recursive { order::components_within(&component.members, unsigned) } else { vec![component] };
        Group { recursive, parts: parts.into_iter().map(&mut part).collect() }
    };
    order::components(&dependencies).into_iter().map(group).collect()
}

/// What `Strict` does to a local binding. A function, or a value that is polymorphic, stays as it is.
fn make_strict(binding: &mut Binding) {
    if let Binding::Function(function) = binding
        && function.clauses[0].patterns.is_empty()
        && !matches!(
            function.signature,
            Some(Type { kind: TypeKind::Forall { .. } | TypeKind::Qualified(..), .. })
        )
    {
        *binding = Binding::Pattern(PatternBinding {
            span: function.span,
            pattern: Pattern::new(function.name.span, PatternKind::Variable(function.name)),
            variables: vec![PatternVariable { name: function.name, signature: function.signature.take() }],
            rhs: function.clauses.remove(0).rhs,
        });
    }
    if let Binding::Pattern(binding) = binding {
        crate::pattern::make_strict(&mut binding.pattern);
    }
}
