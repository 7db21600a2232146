//! Lazy patterns and pattern bindings: each variable becomes a selection, which does the matching.
//!
//! ```text
//! (a, b) = e           whole = e; a = case whole of (a, _) -> a; b = case whole of (_, b) -> b
//! Just (a, b) = e      whole = e; matched = case whole of Just (a, b) -> (a, b); a = case matched of …
//! ```

use crate::row::{Row, Step, Subject};
use crate::visit::{self, Part};
use crate::{ConstructorPattern, Matcher, Pattern};
use gic_base::{Table, known};
use gic_core::{self as core, Binder, Binding, Branch, Expr, Parameter, Type};

pub struct PatternBinding {
    /// Temporaries, and then the pattern's variables. Each uses only those before it, and none of
    /// them is bound again inside.
    pub bindings: Vec<Binding>,
    /// For a pattern with a bang at its top: evaluating this variable does the matching.
    pub force: Option<Binder>,
}

impl Matcher<'_> {
    /// `pattern = value`, where the value has type `ty`. `failure` has type `forall a. a`.
    pub fn binding(&mut self, mut pattern: Pattern, value: Expr, ty: Type, failure: Expr) -> PatternBinding {
        let mut strict = false;
        while let Pattern::Bang(inner) = pattern {
            (pattern, strict) = (*inner, true);
        }
        if let Pattern::Var(binder) = pattern {
            let force = strict.then(|| binder.clone());
            return PatternBinding { bindings: vec![Binding::new(binder, value)], force };
        }
        let whole = Binder { var: self.fresh("whole"), ty };
        let irrefutable =
            flat(&pattern).is_some_and(|flat| self.data_type(flat.data).constructors.len() == 1);
        let subject = Subject::new(whole.var);
        let mut binding = if strict && !irrefutable {
            self.selections(Pattern::Bang(Box::new(pattern)), &subject, &failure, true)
        } else {
            PatternBinding {
                force: strict.then(|| whole.clone()),
                ..self.selections(pattern, &subject, &failure, false)
            }
        };
        binding.bindings.insert(0, Binding::new(whole, value));
        binding
    }

    /// If `strict`, the result has a variable that forces the match and nothing more.
    pub(crate) fn selections(
        &mut self,
        mut pattern: Pattern,
        subject: &Subject,
        failure: &Expr,
        strict: bool,
    ) -> PatternBinding {
        let variables = self.rename_variables(&mut pattern);
        let mut select = |pattern, value, ty: &Type| {
            let row = Row { steps: vec![Step::Match(subject.clone(), pattern)], ..Row::value(value) };
            self.rows_or([row].into(), ty, instantiate(failure, ty))
        };
        if !strict && (variables.len() <= 1 || flat(&pattern).is_some()) {
            let selection = |(outer, inner): (Binder, Binder)| {
                let value = select(pattern.clone(), Expr::Var(inner.var), &inner.ty);
                Binding::new(outer, value)
            };
            return PatternBinding { bindings: variables.into_iter().map(selection).collect(), force: None };
        }

        let mut components: Vec<_> =
            variables.iter().map(|(_, inner)| (Expr::Var(inner.var), inner.ty.clone())).collect();
        if components.len() == 1 {
            components.push((Expr::tuple(Vec::new()), Type::tuple(Vec::new())));
        }
        let types: Vec<Type> = components.iter().map(|(_, ty)| ty.clone()).collect();
        let ty = Type::tuple(types.clone());
        let value = select(pattern, Expr::tuple(components), &ty);
        let matched = Binder { var: self.fresh("matched"), ty };
        let fields: Vec<Binder> =
            types.into_iter().map(|ty| Binder { var: self.fresh("field"), ty }).collect();
        let mut bindings = vec![Binding::new(matched.clone(), value)];
        for ((outer, _), field) in variables.into_iter().zip(&fields) {
            let pattern = core::Pattern::constructor(known::tuple(fields.len()), fields.clone());
            let branches = vec![Branch { pattern, body: Expr::Var(field.var) }];
            bindings.push(Binding::new(
                outer,
                Expr::case(Expr::Var(matched.var), field.ty.clone(), branches, None),
            ));
        }
        PatternBinding { bindings, force: strict.then_some(matched) }
    }

    /// Gives a pattern new variables, and returns each old one with its replacement.
    fn rename_variables(&mut self, pattern: &mut Pattern) -> Vec<(Binder, Binder)> {
        let (mut variables, mut renaming) = (Vec::new(), Table::default());
        visit::pattern(pattern, &mut |part| match part {
            Part::Variable(binder) => {
                let old = binder.clone();
                binder.var = self.fresh(old.var.name);
                renaming.insert(old.var, binder.var);
                variables.push((old, binder.clone()));
            }
            Part::Expr(expr) => expr.walk(&mut |expr| {
                if let Expr::Var(var) = expr {
                    *var = renaming.get(var).copied().unwrap_or(*var);
                }
            }),
            Part::Type(_) => {}
        });
        variables
    }
}

/// A constructor whose fields are all variables or wildcards.
fn flat(pattern: &Pattern) -> Option<&ConstructorPattern> {
    let Pattern::Constructor(constructor) = pattern else { return None };
    let plain = |(_, field): &(usize, Pattern)| matches!(field, Pattern::Var(_) | Pattern::Wildcard);
    constructor.fields.iter().all(plain).then_some(constructor)
}

/// An expression of type `forall a. a`, at one type.
fn instantiate(failure: &Expr, ty: &Type) -> Expr {
    if let Expr::Lambda(parameters, body) = failure
        && let [Parameter::Type(variable)] = parameters[..]
    {
        let mut body = (**body).clone();
        body.each_type(&mut |inner| *inner = inner.substitute(&[(variable, ty.clone())]));
        return body;
    }
    failure.clone().apply_types([ty.clone()])
}
