//! Chooses the types that nothing else decides: `Integer` for the `2` of `print 2`.

use super::Wanted;
use crate::checker::Checker;
use crate::scope::ScopeId;
use crate::types::{MetaId, Type};
use gic_base::{Map, Name, Set, known};
use gic_syntax::{Extension, ast};

fn is_numeric(class: Name) -> bool {
    [
        known::num_class(),
        known::real_class(),
        known::integral_class(),
        known::fractional_class(),
        known::real_frac_class(),
        known::floating_class(),
        known::real_float_class(),
    ]
    .contains(&class)
}

fn is_interactive(class: Name) -> bool {
    [
        known::eq_class(),
        known::ord_class(),
        known::show_class(),
        known::foldable_class(),
        known::traversable_class(),
    ]
    .contains(&class)
}

fn is_standard(class: Name) -> bool {
    let others = [
        known::enum_class(),
        known::bounded_class(),
        known::read_class(),
        known::ix_class(),
        known::semigroup_class(),
        known::monoid_class(),
        known::is_string_class(),
    ];
    is_numeric(class) || is_interactive(class) || others.contains(&class)
}

impl Checker<'_> {
    /// The types to try, from the module's `default` declaration if it has one.
    pub fn default_types(&mut self, declaration: Option<&ast::Defaults>) -> Vec<Type> {
        let Some(declaration) = declaration else {
            let mut types = vec![Type::Con(known::integer()), Type::Con(known::double())];
            if self.has(Extension::ExtendedDefaultRules) {
                types.splice(0..0, [Type::tuple(Vec::new()), Type::Con(known::list())]);
            }
            types.extend(self.has(Extension::OverloadedStrings).then(Type::string));
            return types;
        };
        let mut types = Vec::new();
        for written in &declaration.types {
            self.infer_kind(written);
            let ty = self.convert_monotype(written);
            let is = |class: Name| self.holds(&Type::named(class, [ty.clone()]));
            let allowed = self.has(Extension::ExtendedDefaultRules)
                || is(known::num_class())
                || self.has(Extension::OverloadedStrings) && is(known::is_string_class());
            if !allowed {
                let title = format!(
                    "the default type `{}` is not an instance of `Num`",
                    self.source_text(written.span)
                );
                self.error(gic_base::Diagnostic::error("missing-instance", written.span, title));
            }
            types.push(ty);
        }
        types
    }

    /// Gives whether it solved any variable.
    pub(super) fn apply_defaults(&mut self, defaults: &[Type]) -> bool {
        self.enter(ScopeId::ROOT);
        let extended = self.has(Extension::ExtendedDefaultRules);
        let mut classes: Map<MetaId, Set<Name>> = Map::default();
        let mut excluded = Set::default();
        for wanted in &self.wanted {
            let Wanted::Dictionary(id) = wanted else { continue };
            let predicate = &self.dictionary(*id).predicate;
            if let Some((class, arguments)) = self.expose_named(predicate)
                && let [argument] = &arguments[..]
                && let Type::Meta(meta) = self.expose(argument)
            {
                classes.entry(meta).or_default().insert(class);
            } else if !extended {
                excluded.extend(self.metas_from(0, [predicate]));
            }
        }
        let strings = self.has(Extension::OverloadedStrings);
        let invites = |&class: &Name| {
            is_numeric(class)
                || strings && class == known::is_string_class()
                || extended && is_interactive(class)
        };
        let solved = self.metas.solved;
        for (meta, classes) in classes {
            if excluded.contains(&meta)
                || !classes.iter().any(invites)
                || !(extended || classes.iter().copied().all(is_standard))
            {
                continue;
            }
            let fits = |ty: &&Type| {
                classes.iter().all(|&class| {
                    self.holds(&Type::named(class, [(*ty).clone()])) || self.only_literals(class, ty)
                })
            };
            if let Some(ty) = defaults.iter().find(fits) {
                self.metas.set(meta, ty.clone());
            }
        }
        self.metas.solved > solved
    }

    /// The library's lowest modules have literals before they have the numeric classes.
    fn only_literals(&self, class: Name, ty: &Type) -> bool {
        self.environment.class(class).is_none() && self.has_core_literals(class, ty)
    }
}
