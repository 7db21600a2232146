//! The order in which a module is checked, its foreign imports, and its entry point.

use crate::checker::{Checker, Later, later, ready};
use crate::elaborate::definition;
use crate::scope::ScopeId;
use crate::types::Type;
use crate::{Checked, Entry};
use gic_base::{Diagnostic, Name, Span, known};
use gic_core::primitive::Primitive;
use gic_core::{self as core, Definition, Expr};
use gic_syntax::ast::{self, Convention, Ident, Target};

impl Checker<'_> {
    pub fn module(mut self, module: &ast::Module) -> Result<Checked, Vec<Diagnostic>> {
        // An error in one stage would cause misleading ones in the next.
        self.declare_types(module);
        self.stop_on_errors()?;

        let mut instances: Vec<_> =
            module.instances.iter().filter_map(|instance| self.declare_instance(instance)).collect();
        instances.extend(self.declare_derived(module));
        let defaults = self.default_types(module.defaults.as_ref());
        module.bindings.groups.iter().for_each(|group| self.declare_signatures(group));
        module.foreigns.iter().for_each(|foreign| self.declare_foreign(foreign));
        self.stop_on_errors()?;

        self.top_level_bindings(&module.bindings);
        module.types.iter().for_each(|declaration| self.check_default_methods(declaration));
        instances.iter().for_each(|instance| self.check_instance(instance));
        let names = Self::top_level_names(&module.bindings);
        // What the entry point demands of `main` may decide its type.
        let required = self.options.entry == Entry::Required
            || self.options.entry == Entry::IfPresent
                && module.header.name == "Main"
                && self.resolved.main.is_some();
        if required {
            self.define_entry(module, &names);
        }
        self.solve_all(&defaults);
        self.stop_on_errors()?;
        if !required && self.options.entry == Entry::IfPresent {
            self.try_entry(module, &names, &defaults);
        }

        self.specialize_private_functions();
        for (span, write) in std::mem::take(&mut self.output.pending) {
            let definitions = write(&mut self);
            self.output.definitions.extend(definitions);
            if self.check_size(span) {
                break;
            }
        }
        let foreign = module.foreigns.iter().map(|foreign| foreign.name);
        names.into_iter().chain(foreign).for_each(|name| self.export(name));
        self.stop_on_errors()?;

        let interface = self.environment.own;
        let data_types = interface.core_types.values().cloned().collect();
        let core = core::Module { name: interface.name, data_types, definitions: self.output.definitions };
        self.report.warnings.sort_by_key(|warning| warning.primary.span.start);
        Ok(Checked { interface, core, warnings: self.report.warnings })
    }

    /// Checks a top-level declaration, whose Core is written at the end.
    pub fn define(&mut self, span: Span, check: impl FnOnce(&mut Self) -> Later<Vec<Definition>>) {
        if self.metas.overflowed() {
            return;
        }
        self.report.owner += 1;
        let write = check(self);
        self.enter(ScopeId::ROOT);
        self.check_size(span);
        self.output.pending.push((span, write));
    }

    /// The compiler's own uses of the library do not go through export lists.
    pub fn is_exported(&self, name: Name) -> bool {
        self.resolved.exported.contains(&name)
            || self.options.name.starts_with("Gic.") && known::all().contains(&name)
    }

    fn export(&mut self, name: Ident) {
        let Some(ty) = self.variables.type_of(name.target).filter(|_| self.is_exported(name.as_global()))
        else {
            return;
        };
        fn close(ty: &Type) -> Type {
            if let Type::Meta(_) = ty { Type::Con(known::any()) } else { ty.map_children(close) }
        }
        let ty = close(&self.zonk(ty)).renumber(&[], &mut 0);
        self.check_size(name.span);
        self.environment.own.values.insert(name.text(), ty);
    }

    fn declare_foreign(&mut self, foreign: &ast::Foreign) {
        if foreign.export || foreign.convention != Convention::Prim {
            let title = format!(
                "gic does not support this foreign {}",
                if foreign.export { "export" } else { "import" }
            );
            return self.error(Diagnostic::error("unsupported", foreign.span, title));
        }
        let entity = foreign.entity.as_deref().unwrap_or(foreign.name.text().as_str());
        let Some(primitive) = Primitive::named(entity).filter(|_| self.options.name.starts_with("Gic."))
        else {
            return self.error(Diagnostic::error(
                "unsupported",
                foreign.span,
                format!("there is no primitive `{entity}` to import"),
            ));
        };
        let (name, ty) = (foreign.name.as_global(), self.signature(&foreign.ty));
        let core = self.core_type(&ty);
        self.variables.bind_closed(Target::Global(name), ty);
        let import = definition(name, core.clone(), Expr::Primitive(primitive, core), self.is_exported(name));
        self.define(foreign.span, |_| ready(vec![import]));
    }

    fn define_entry(&mut self, module: &ast::Module, names: &[Ident]) {
        let header = module.header.span.unwrap_or_default();
        let Some(name) = self.resolved.main.or(self.resolved.result) else {
            let title = format!("the module `{}` has no `main`", module.header.name);
            let hint = "define `main :: IO ()`, or a value `result` to print";
            return self.error(Diagnostic::error("missing-main", header, title).hint(hint));
        };
        let span = names.iter().find(|own| own.target == Target::Global(name)).map_or(header, |own| own.span);
        if self.environment.value(known::run_main()).is_none() {
            return self.error(Diagnostic::error(
                "missing-import",
                span,
                "a program must import `Prelude`, directly or not",
            ));
        }
        let mut action = ast::Expr::global(span, name);
        if self.resolved.main.is_none() {
            action = ast::Expr::global(span, known::print()).apply([action]);
        }
        self.define(span, |checker| {
            let result = checker.fresh_type();
            let action = checker.check(&action, &Type::named(known::io(), [result.clone()]));
            later(move |checker| {
                let body = Expr::Global(known::run_main())
                    .apply_types([checker.core_type(&result)])
                    .apply_values([action(checker)]);
                let ty = core::Type::app(core::Type::Con(known::io()), core::Type::tuple(Vec::new()));
                vec![definition(checker.own_name(core::ENTRY), ty, body, true)]
            })
        });
    }

    /// Defines the entry point only if that is free of errors.
    fn try_entry(&mut self, module: &ast::Module, names: &[Ident], defaults: &[Type]) {
        let pending = self.output.pending.len();
        self.define_entry(module, names);
        self.solve_all(defaults);
        if !std::mem::take(&mut self.report.errors).is_empty() {
            self.output.pending.truncate(pending);
        }
    }
}
