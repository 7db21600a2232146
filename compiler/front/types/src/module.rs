//! The order in which a module is checked, and its entry point.

use crate::checker::{Checker, Later, later, ready};
use crate::elaborate::definition;
use crate::scope::ScopeId;
use crate::types::Type;
use crate::{Checked, Entry, foreign};
use gic_base::{Diagnostic, Name, Span, known};

use gic_core::{self as core, Definition, Expr};
use gic_syntax::ast::{self, Ident, Target};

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
        let imports = || module.foreigns.iter().filter(|foreign| !foreign.export);
        imports().for_each(|foreign| self.declare_import(foreign));
        self.stop_on_errors()?;

        self.warn_of_declarations(module, &instances);
        self.top_level_bindings(&module.bindings);
        module.types.iter().for_each(|declaration| self.check_default_methods(declaration));
        instances.iter().for_each(|instance| self.check_instance(instance));
        self.define_exports(module);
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
        let foreign = imports().map(|foreign| foreign.name);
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
        self.resolved.exported.contains(&name) || self.internal && known::all().contains(&name)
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

    fn define_entry(&mut self, module: &ast::Module, names: &[Ident]) {
        let header = module.header.span.unwrap_or_default();
        let exports = self.export_actions();
        let Some(name) = self.resolved.main.or(self.resolved.result) else {
            if !exports.is_empty() {
                let entry = self.entry(core::Type::tuple(Vec::new()), foreign::in_sequence(exports));
                return self.define(header, |_| ready(vec![entry]));
            }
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
        if self.resolved.main.is_none() && !self.is_action(name) {
            action = ast::Expr::global(span, known::print()).apply([action]);
        }
        self.define(span, |checker| {
            let result = checker.fresh_type();
            let action = checker.check(&action, &Type::named(known::io(), [result.clone()]));
            later(move |checker| {
                let (result, action) = (checker.core_type(&result), action(checker));
                vec![checker.entry(result.clone(), foreign::after_exports(exports, result, action))]
            })
        });
    }

    /// Whether a value is an action to run: one in `IO`, or in a monad that is still to be chosen.
    fn is_action(&self, name: Name) -> bool {
        let own = self.variables.type_of(Target::Global(name));
        let Some(mut ty) = own.or_else(|| self.environment.value(name)) else { return false };
        while let Type::Forall(scheme) = self.metas.resolve(ty) {
            ty = &scheme.body;
        }
        match self.expose_spine(ty) {
            // A program may say how to show an action.
            (Type::Con(head), _) => {
                head == known::io()
                    && self.find_instance(known::show_class(), std::slice::from_ref(ty)).is_none()
            }
            (_, arguments) => arguments.len() == 1,
        }
    }

    fn entry(&self, result: core::Type, action: Expr) -> Definition {
        let body = Expr::Global(known::run_main()).apply_types([result]).apply_values([action]);
        let ty = core::Type::app(core::Type::Con(known::io()), core::Type::tuple(Vec::new()));
        definition(self.own_name(core::ENTRY), ty, body, true)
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
