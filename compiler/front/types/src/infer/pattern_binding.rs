//! Pattern bindings, such as `(before, after) = span p xs`.
//!
//! `gic-match` turns one into a binding for each variable. If it is polymorphic, those go inside one
//! binding of a tuple, which takes the group's parameters, and each variable selects from that.

use super::binding::Bound;
use super::clauses::{Arm, Site};
use super::{local_target, reference};
use crate::checker::{Checker, Later, Term, later};
use crate::scope::ScopeId;
use crate::types::Type;
use gic_base::{Span, Table, known};
use gic_core::{Binding, Expr, Group, Var};
use gic_match::{Pattern, PatternBinding};
use gic_syntax::ast::{self, Ident, Target};

pub struct CheckedPattern<'b> {
    source: &'b ast::PatternBinding,
    matching: Matching,
}

struct Matching {
    span: Span,
    pattern_span: Span,
    pattern: Later<Pattern>,
    value: Term,
    ty: Type,
    /// With their types inside the group.
    variables: Vec<(Ident, Type)>,
}

impl Checker<'_> {
    pub(super) fn check_pattern_binding<'b>(
        &mut self,
        source: &'b ast::PatternBinding,
    ) -> CheckedPattern<'b> {
        let with_type = |name: Ident| Some((name, self.variables.pattern_bound.get(&name.target)?.clone()));
        let variables = source.variables.iter().filter_map(|variable| with_type(variable.name)).collect();
        let (scope, ty, span) = (self.scopes.current, self.fresh_type(), source.span);
        let pattern = self.pattern(&source.pattern, &ty);
        self.enter(scope);
        let value = self.function_arms(span, Site::Binding, 0, &[Arm::new(span, &[], &source.rhs)], &ty);
        CheckedPattern {
            source,
            matching: Matching { span, pattern_span: source.pattern.span, pattern, value, ty, variables },
        }
    }

    /// After the group has been generalized. `in_recursive_group` says that the result may be recursive.
    pub(super) fn finish_pattern_binding(
        &mut self,
        checked: CheckedPattern,
        scope: ScopeId,
        in_recursive_group: bool,
    ) -> Later<Vec<Bound>> {
        let CheckedPattern { source, matching } = checked;
        if self.scopes[scope].skolems.is_empty()
            && !source.variables.iter().any(|variable| self.has_polymorphic_signature(variable))
        {
            return later(move |checker| checker.write_monomorphic(matching, in_recursive_group));
        }
        let whole = match matching.variables.first() {
            Some((name, _)) if matches!(name.target, Target::Global(_)) => {
                Target::Global(self.own_name(format!("${name}.all")))
            }
            _ => local_target(self.fresh_variable("all")),
        };
        let strict = matches!(source.pattern.kind, ast::PatternKind::Bang(_)) && !in_recursive_group;
        let mut types: Vec<Type> = matching.variables.iter().map(|(_, ty)| ty.clone()).collect();
        // Forcing the match must not force its only variable, so that one goes in a pair.
        let padded = strict && types.len() == 1;
        types.extend(padded.then(|| Type::tuple(Vec::new())));
        let mut pieces = Vec::new();
        for (index, variable) in source.variables.iter().enumerate() {
            let (target, types, inner) = (variable.name.target, types.clone(), types[index].clone());
            let inferred = self.generalized_type(scope, &inner);
            let select = later(move |checker| {
                let tuple = checker.apply_to_scope(reference(whole), scope);
                if types.len() == 1 {
                    tuple
                } else {
                    checker.projection(tuple, known::tuple(types.len()), checker.core_types(&types), index)
                }
            });
            let mut value = later(move |checker| checker.abstraction(scope, &inner, select));
            let ty = self.variables.type_of(target).cloned().unwrap_or_else(|| inferred.clone());
            if variable.signature.is_some() {
                value = self.coerce(variable.name.span, value, &inferred, &ty);
            }
            pieces.push(later(move |checker| Bound::new(target, checker.core_type(&ty), value(checker))));
        }
        later(move |checker| {
            let ty = if let [only] = &types[..] { only.clone() } else { Type::tuple(types) };
            let value =
                checker.abstraction(scope, &ty, later(move |checker| checker.write_tuple(matching, padded)));
            let whole = Bound {
                strict,
                ..Bound::new(whole, checker.abstraction_type(scope, checker.core_type(&ty)), value)
            };
            [whole].into_iter().chain(checker.run_all(pieces)).collect()
        })
    }

    /// Gives the variables new names inside their pattern.
    fn rename(&mut self, variables: &[(Ident, Type)]) -> Vec<Var> {
        let rename = |(name, _): &(Ident, Type)| {
            let var = self.fresh_variable(name.text());
            self.output.renamed.insert(name.target, var);
            var
        };
        variables.iter().map(rename).collect()
    }

    fn write_bindings(&mut self, matching: Matching) -> PatternBinding {
        let (value, pattern, ty) =
            ((matching.value)(self), (matching.pattern)(self), self.core_type(&matching.ty));
        let failure = self.lazy_failure(matching.span, matching.pattern_span);
        self.matcher().binding(pattern, value, ty, failure)
    }

    fn write_tuple(&mut self, matching: Matching, padded: bool) -> Expr {
        let vars = self.rename(&matching.variables);
        let components =
            vars.iter().zip(&matching.variables).map(|(var, (_, ty))| (Expr::Var(*var), self.core_type(ty)));
        let mut components: Vec<_> = components.collect();
        components.extend(padded.then(|| (Expr::tuple(Vec::new()), gic_core::Type::tuple(Vec::new()))));
        let PatternBinding { bindings, force } = self.write_bindings(matching);
        let mut groups: Vec<Group> = bindings.into_iter().map(Group::Lazy).collect();
        groups.extend(force.map(|forced| {
            Group::Strict(Binding::new(self.fresh_binder("forced", forced.ty), Expr::Var(forced.var)))
        }));
        Expr::let_in(
            groups,
            if components.len() == 1 { components.remove(0).0 } else { Expr::tuple(components) },
        )
    }

    fn write_monomorphic(&mut self, matching: Matching, in_recursive_group: bool) -> Vec<Bound> {
        let first = matching.variables.first().map(|(name, _)| *name);
        let mut targets: Table<Var, Target> = Table::default();
        if first.is_some_and(|name| matches!(name.target, Target::Global(_))) {
            targets.extend(
                self.rename(&matching.variables)
                    .into_iter()
                    .zip(matching.variables.iter().map(|(name, _)| name.target)),
            );
        }
        let PatternBinding { mut bindings, force } = self.write_bindings(matching);
        if let Some(first) = first.filter(|_| !targets.is_empty()) {
            for (index, binding) in bindings.iter().enumerate() {
                targets
                    .entry(binding.binder.var)
                    .or_insert_with(|| Target::Global(self.own_name(format!("${first}.{index}"))));
            }
            let globalize = &mut |expr: &mut Expr| match expr {
                Expr::Var(var) if targets.contains_key(var) => *expr = reference(targets[var]),
                _ => {}
            };
            bindings.iter_mut().for_each(|binding| binding.value.walk(globalize));
        }
        // Outside a recursive group, the forced value is simply bound strictly.
        let direct = force.as_ref().filter(|forced| {
            !in_recursive_group && bindings.iter().any(|binding| binding.binder.var == forced.var)
        });
        let direct = direct.map(|forced| forced.var);
        let bound = |Binding { binder, value, .. }| Bound {
            strict: direct == Some(binder.var),
            ..Bound::new(
                targets.get(&binder.var).copied().unwrap_or(local_target(binder.var)),
                binder.ty,
                value,
            )
        };
        let mut bound: Vec<Bound> = bindings.into_iter().map(bound).collect();
        if let Some(forced) = force.filter(|_| direct.is_none()) {
            let target = local_target(self.fresh_variable("forced"));
            bound.push(Bound { strict: true, ..Bound::new(target, forced.ty, Expr::Var(forced.var)) });
        }
        bound
    }
}
