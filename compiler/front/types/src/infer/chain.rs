//! Joins the statements of a `do` block, so that Core's depth does not grow with the block's length.
//!
//! After many statements, the rest becomes a function of the variables that it needs:
//! `let rest = \x -> c x in a >>= \x -> b >> rest x`.

use crate::checker::Checker;
use gic_base::{Map, Table};
use gic_core::{Binder, Binding, Expr, Group, Parameter, Type, Var};
use gic_match::Pattern;

const LONGEST_CHAIN: usize = 50;
/// Where the rest needs more variables than this, it stays nested.
const MOST_PARAMETERS: usize = 100;

/// A statement, without what follows it.
pub(super) enum Link {
    /// `(>>) action`
    Then(Expr),
    Let(Vec<Group>),
    Bind {
        /// `(>>=) action`
        bind: Expr,
        pattern: Pattern,
        ty: Type,
        failure: Expr,
        /// Nothing can move out of such a pattern's scope.
        opens_scope: bool,
    },
}

impl Link {
    fn binders(&mut self) -> Vec<Binder> {
        match self {
            Link::Then(_) => Vec::new(),
            Link::Let(groups) => {
                groups.iter().flat_map(Group::bindings).map(|it| it.binder.clone()).collect()
            }
            Link::Bind { pattern, .. } => pattern.variables(),
        }
    }

    fn opens_scope(&self) -> bool {
        matches!(self, Link::Bind { opens_scope: true, .. })
    }
}

impl Checker<'_> {
    /// `links` starts with the statement before the last, and `block` is the type of the whole.
    pub(super) fn join_links(&mut self, mut links: Vec<Link>, mut rest: Expr, block: &Type) -> Expr {
        // Each variable, with the position of its statement.
        let mut bound: Table<Var, (usize, Binder)> = Table::default();
        for (at, link) in links.iter_mut().enumerate() {
            bound.extend(link.binders().into_iter().map(|binder| (binder.var, (at, binder))));
        }
        let scopes: Vec<usize> = (0..links.len()).filter(|&at| links[at].opens_scope()).collect();
        let (mut named, mut length, mut next_attempt) = (Vec::new(), 0, LONGEST_CHAIN);
        for (at, link) in links.into_iter().enumerate() {
            if length == next_attempt {
                let outside = scopes.get(scopes.partition_point(|&it| it < at)).map_or(usize::MAX, |&it| it);
                let mut needed = Map::default();
                rest.walk(&mut |expr| {
                    if let Expr::Var(var) = expr
                        && let Some((_, binder)) = bound.get(var).filter(|it| (at..outside).contains(&it.0))
                    {
                        needed.insert(*var, binder);
                    }
                });
                if needed.len() <= MOST_PARAMETERS {
                    let parameters = needed.into_values().cloned().collect();
                    rest = self.name_rest(rest, parameters, block, &mut named);
                    (length, next_attempt) = (0, LONGEST_CHAIN);
                } else {
                    next_attempt += LONGEST_CHAIN.max(length / 4);
                }
            }
            length += 1;
            rest = match link {
                Link::Then(then) => then.apply_values([rest]),
                Link::Let(groups) => Expr::let_in(groups, rest),
                Link::Bind { bind, pattern, ty, failure, opens_scope } => {
                    if opens_scope {
                        rest = Expr::let_in(std::mem::take(&mut named), rest);
                    }
                    bind.apply_values([self.write_lambda(pattern, ty, rest, block.clone(), failure)])
                }
            };
        }
        Expr::let_in(named, rest)
    }

    /// Adds a function for `rest` to `named`, and gives its call.
    fn name_rest(
        &mut self,
        rest: Expr,
        parameters: Vec<Binder>,
        block: &Type,
        named: &mut Vec<Group>,
    ) -> Expr {
        let ty =
            Type::functions(parameters.iter().map(|it| it.ty.clone()).collect::<Vec<_>>(), block.clone());
        let binder = self.fresh_binder("rest", ty);
        let call = Expr::Var(binder.var).apply_values(parameters.iter().map(|it| Expr::Var(it.var)));
        let function = Expr::lambda(parameters.into_iter().map(Parameter::Value), rest);
        named.push(Group::Lazy(Binding::new(binder, function)));
        call
    }
}
