//! Groups of bindings, local and top-level.
//!
//! A binding with a signature is checked against it. The others of a group are inferred together, and
//! each takes all of the group's type and dictionary parameters.

use super::generalize::Generalization;
use super::pattern_binding::CheckedPattern;
use super::{Usage, var};
use crate::checker::{Checker, Later, Term, later};
use crate::elaborate::definition;
use crate::scope::{ScopeId, ScopeKind};
use crate::signature::scoped_variables;
use crate::types::Type;
use gic_base::{Name, Span};
use gic_core::{self as core, Binder, Binding, Definition, Expr, Group, Inline};
use gic_syntax::Extension;
use gic_syntax::ast::{self, Ident, PatternKind, Target};

/// A binding in Core, before it is known to be local or top-level.
pub struct Bound {
    pub target: Target,
    pub ty: core::Type,
    pub value: Expr,
    pub inline: Inline,
    pub fusion: Option<Name>,
    pub strict: bool,
}

impl Bound {
    pub fn new(target: Target, ty: core::Type, value: Expr) -> Bound {
        Bound { target, ty, value, inline: Inline::Auto, fusion: None, strict: false }
    }
}

enum Inferred<'b> {
    Function(&'b ast::Function, Term, Type),
    Pattern(CheckedPattern<'b>),
}

pub fn core_inline(inline: ast::Inline) -> Inline {
    match inline {
        ast::Inline::Auto => Inline::Auto,
        ast::Inline::Always => Inline::Always,
        ast::Inline::Never => Inline::Never,
    }
}

/// The variables that a binding defines, with their signatures.
fn defined(binding: &ast::Binding) -> Vec<(Ident, Option<&ast::Type>)> {
    match binding {
        ast::Binding::Function(function) => vec![(function.name, function.signature.as_ref())],
        ast::Binding::Pattern(binding) => {
            binding.variables.iter().map(|variable| (variable.name, variable.signature.as_ref())).collect()
        }
    }
}

fn span_of(binding: &ast::Binding) -> Span {
    match binding {
        ast::Binding::Function(function) => function.span,
        ast::Binding::Pattern(binding) => binding.span,
    }
}

fn bound_function(
    function: &ast::Function,
    write: impl FnOnce(&mut Checker) -> (core::Type, Expr) + 'static,
) -> Later<Vec<Bound>> {
    let (target, inline, fusion) =
        (function.name.target, core_inline(function.inline), function.fusion.map(Ident::as_global));
    later(move |checker| {
        let (ty, value) = write(checker);
        vec![Bound { inline, fusion, ..Bound::new(target, ty, value) }]
    })
}

impl Checker<'_> {
    pub(super) fn local_bindings(&mut self, bindings: &ast::Bindings) -> Later<Vec<Group>> {
        let mut groups = Vec::new();
        for group in &bindings.groups {
            self.declare_signatures(group);
            let parts: Vec<_> =
                group.parts.iter().flat_map(|part| self.part(part, group.recursive, false)).collect();
            groups.push((group.recursive, parts));
        }
        later(move |checker| {
            let mut written = Vec::new();
            for (recursive, parts) in groups {
                let (mut knot, mut after) = (Vec::new(), Vec::new());
                for Bound { target, ty, value, inline, strict, .. } in
                    checker.run_all(parts).into_iter().flatten()
                {
                    let Target::Local(local) = target else { unreachable!("a local binding binds locals") };
                    let binding = Binding { binder: Binder { var: var(local), ty }, value, inline };
                    match (strict, recursive) {
                        (true, _) => after.push(Group::Strict(binding)),
                        (false, true) => knot.push(binding),
                        (false, false) => after.push(Group::Lazy(binding)),
                    }
                }
                written.extend((!knot.is_empty()).then_some(Group::Recursive(knot)));
                written.extend(after);
            }
            written
        })
    }

    /// The signatures have been declared.
    pub fn top_level_bindings(&mut self, bindings: &ast::Bindings) {
        for part in bindings.groups.iter().flat_map(|group| &group.parts) {
            let span = part.bindings.first().map(span_of).unwrap_or_default();
            self.define(span, |checker| {
                let pieces = checker.part(part, true, true);
                later(move |checker| {
                    let bound = checker.run_all(pieces).into_iter().flatten();
                    let define = |Bound { target, ty, value, inline, fusion, .. }| match target {
                        Target::Global(name) => Some(Definition {
                            inline,
                            fusion,
                            ..definition(name, ty, value, checker.is_exported(name))
                        }),
                        _ => None,
                    };
                    bound.filter_map(define).collect()
                })
            });
        }
    }

    /// The top-level variables, in the order of their definitions' dependencies.
    pub fn top_level_names(bindings: &ast::Bindings) -> Vec<Ident> {
        let all = bindings.groups.iter().flat_map(|group| &group.parts).flat_map(|part| &part.bindings);
        all.flat_map(defined).map(|(name, _)| name).collect()
    }

    pub fn declare_signatures(&mut self, group: &ast::Group) {
        for (name, signature) in group.parts.iter().flat_map(|part| &part.bindings).flat_map(defined) {
            if let Some(written) = signature {
                let ty = self.signature(written);
                let closed = self.is_closed(&ty, ScopeId::ROOT);
                self.variables.bind(name.target, ty, closed, Usage::Plain);
            }
        }
    }

    /// Whether a type has no unknowns, and no skolems but those of one scope.
    fn is_closed(&self, ty: &Type, own: ScopeId) -> bool {
        let mut closed = true;
        self.each_variable(ty, &mut |variable| {
            let scope =
                if let Type::Var(variable) = variable { self.scopes.skolem_scope(*variable) } else { None };
            closed &= scope == Some(ScopeId::ROOT) || scope == Some(own);
        });
        closed
    }

    /// Checks a function against a type. The variables of `written`, its signature, are in scope in it.
    pub fn function_against(
        &mut self,
        function: &ast::Function,
        ty: &Type,
        written: Option<&ast::Type>,
    ) -> Term {
        let (span, scoped) = written
            .map_or((function.name.span, Vec::new()), |written| (written.span, scoped_variables(written)));
        let kind = if written.is_some() { ScopeKind::Signature } else { ScopeKind::Expectation };
        self.skolemized(span, kind, ty, &scoped, &mut |checker, ty| checker.function_clauses(function, ty))
    }

    fn part(
        &mut self,
        part: &ast::Part,
        in_recursive_group: bool,
        top_level: bool,
    ) -> Vec<Later<Vec<Bound>>> {
        if let [ast::Binding::Function(function)] = &part.bindings[..]
            && let Some(written) = &function.signature
            && let Some(ty) = self.variables.type_of(function.name.target).cloned()
        {
            let value = self.function_against(function, &ty, Some(written));
            return vec![bound_function(function, move |checker| (checker.core_type(&ty), value(checker)))];
        }
        let (outer, first_wanted, start) = (self.scopes.current, self.wanted.len(), self.variables.clock);
        let outer_oldest = std::mem::replace(&mut self.variables.oldest_open, u32::MAX);
        let scope =
            self.scopes.open(part.bindings.first().map(span_of).unwrap_or_default(), ScopeKind::Inference);
        let variables = self.declare_monomorphic(part, scope);
        let mut inferred = Vec::new();
        for binding in &part.bindings {
            inferred.push(match binding {
                ast::Binding::Function(function) => {
                    let ty = self
                        .variables
                        .type_of(function.name.target)
                        .cloned()
                        .unwrap_or_else(|| self.fresh_type());
                    Inferred::Function(function, self.function_against(function, &ty, None), ty)
                }
                ast::Binding::Pattern(binding) => Inferred::Pattern(self.check_pattern_binding(binding)),
            });
        }

        let closed = top_level || self.variables.oldest_open > start;
        self.variables.oldest_open = self.variables.oldest_open.min(outer_oldest);
        let types: Vec<Type> = variables.iter().map(|(_, ty, _)| ty.clone()).collect();
        self.generalize(scope, first_wanted, &types, self.generalization(part, closed, in_recursive_group));
        self.enter(outer);

        let private = |inferred: &Inferred| matches!(inferred, Inferred::Function(function, ..) if self.has_known_uses(function));
        let usage = if inferred.iter().all(private) { self.overloaded_usage(scope) } else { Usage::Plain };
        for (name, ty, declared) in variables {
            if declared {
                self.warn_of_restricted_signature(name);
                continue;
            }
            let ty = self.generalized_type(scope, &ty);
            self.warn_of_ambiguous_inference(name, &ty);
            let closed = top_level || closed && self.is_closed(&ty, scope);
            self.variables.bind(name.target, ty, closed, usage);
        }
        let finish = |inferred| match inferred {
            Inferred::Function(function, value, ty) => bound_function(function, move |checker| {
                (
                    checker.abstraction_type(scope, checker.core_type(&ty)),
                    checker.abstraction(scope, &ty, value),
                )
            }),
            Inferred::Pattern(checked) => self.finish_pattern_binding(checked, scope, in_recursive_group),
        };
        inferred.into_iter().map(finish).collect()
    }

    /// Whether all that can use a function is in this module's source.
    fn has_known_uses(&self, function: &ast::Function) -> bool {
        let Target::Global(name) = function.name.target else { return true };
        // A top-level constant without parameters would be kept in memory.
        function.clauses.iter().all(|clause| !clause.patterns.is_empty())
            && function.fusion.is_none()
            && !self.is_exported(name)
            && ![self.resolved.main, self.resolved.result].contains(&Some(name))
    }

    /// Gives each variable of a part its type inside the part, and says whether it has a signature.
    fn declare_monomorphic(&mut self, part: &ast::Part, scope: ScopeId) -> Vec<(Ident, Type, bool)> {
        let mut variables = Vec::new();
        for binding in &part.bindings {
            let is_pattern = matches!(binding, ast::Binding::Pattern(_));
            for (name, signature) in defined(binding) {
                let declared = signature.and_then(|_| self.variables.type_of(name.target)).cloned();
                let ty = match declared {
                    Some(ty) if !matches!(ty, Type::Forall(_)) => ty,
                    None if is_pattern => self.fresh_hole(),
                    _ if is_pattern || part.recursive => self.fresh_type(),
                    _ => self.fresh_hole(),
                };
                if signature.is_none() {
                    self.variables.bind(name.target, ty.clone(), false, Usage::Recursive(scope));
                }
                if is_pattern {
                    self.variables.pattern_bound.insert(name.target, ty.clone());
                }
                variables.push((name, ty, signature.is_some()));
            }
        }
        variables
    }

    fn generalization(&self, part: &ast::Part, closed: bool, in_recursive_group: bool) -> Generalization {
        let (mut simple, mut strict, mut polymorphic) = (false, false, false);
        for binding in &part.bindings {
            match binding {
                ast::Binding::Function(function) => {
                    simple |= function.clauses.iter().any(|clause| clause.patterns.is_empty())
                }
                ast::Binding::Pattern(binding) => {
                    simple = true;
                    strict |= matches!(binding.pattern.kind, PatternKind::Bang(_));
                    polymorphic |=
                        binding.variables.iter().any(|variable| self.has_polymorphic_signature(variable));
                }
            }
        }
        match () {
            _ if polymorphic => Generalization::Full,
            // A recursive group has no place to force a polymorphic value.
            _ if strict && in_recursive_group || !closed && self.has(Extension::MonoLocalBinds) => {
                Generalization::None
            }
            _ if simple && self.holds_result(part) => Generalization::None,
            _ if simple && self.has(Extension::MonomorphismRestriction) => Generalization::Restricted,
            _ => Generalization::Full,
        }
    }

    /// Whether it is how the prompt keeps an action's result. That has one type, as it would after `<-`.
    fn holds_result(&self, part: &ast::Part) -> bool {
        matches!(&part.bindings[..], [ast::Binding::Function(it)] if core_inline(it.inline) == core::Inline::Never)
            && self.has(Extension::MonomorphismRestriction)
            && gic_base::input_number(self.options.name).is_some()
    }

    pub(super) fn has_polymorphic_signature(&self, variable: &ast::PatternVariable) -> bool {
        variable.signature.is_some()
            && matches!(self.variables.type_of(variable.name.target), Some(Type::Forall(_)))
    }
}
