//! Orders a chain of operators by their fixities, without recursion.
//!
//! `- a + b * c` gives the steps `a`, negate, `b`, `c`, `*`, `+`.

use crate::Resolver;
use gic_base::{Diagnostic, Span};
use gic_syntax::ast::{Associativity, Chain, Fixity, Ident, NESTING_LIMIT};

#[derive(Clone, Copy)]
pub struct Operator {
    pub name: Ident,
    /// Nothing if the name is not in scope: then it clashes with no other.
    pub fixity: Option<Fixity>,
    /// Whether it is a prefix minus.
    pub negation: bool,
}

/// An instruction for a stack of operands.
pub enum Step<T> {
    Push(T),
    Apply(Operator),
}

impl Operator {
    fn negation(span: Span) -> Operator {
        let fixity = Fixity { associativity: Associativity::Left, precedence: 6 };
        Operator { name: Ident::written(span, "-"), fixity: Some(fixity), negation: true }
    }

    /// Which of the operators in `a self b next c` takes `b`: `Left`, `Right`, or `None` if they clash.
    pub fn against(self, next: Operator) -> Associativity {
        let (Some(left), Some(right)) = (self.fixity, next.fixity) else { return Associativity::Left };
        match left.precedence.cmp(&right.precedence) {
            std::cmp::Ordering::Greater => Associativity::Left,
            std::cmp::Ordering::Less => Associativity::Right,
            _ if left.associativity == right.associativity => left.associativity,
            _ => Associativity::None,
        }
    }

    /// Whether it needs no parentheses on this side of `outer`.
    pub fn is_operand_of(self, outer: Operator, side: Associativity) -> bool {
        self.fixity.is_none()
            || outer.fixity.is_none()
            || side == if side == Associativity::Left { self.against(outer) } else { outer.against(self) }
    }

    pub fn describe(self) -> String {
        let prefix = if self.negation { "prefix " } else { "" };
        format!("{prefix}`{}` is {}", self.name, self.fixity.unwrap_or_default())
    }
}

fn clash(left: Operator, right: Operator) -> Diagnostic {
    let (title, hint) = match right.negation {
        true => {
            (format!("a minus sign cannot follow `{}`", left.name), "put the negated operand in parentheses")
        }
        false => (
            format!("`{}` and `{}` cannot be mixed without parentheses", left.name, right.name),
            "add parentheses to say which comes first",
        ),
    };
    Diagnostic::error("fixity", right.name.span, title)
        .label(right.describe())
        .also(left.name.span, left.describe())
        .hint(hint)
}

impl Resolver<'_> {
    /// The chain in postfix order. `resolve` resolves an operator and gives its fixity.
    pub(crate) fn postfix<T>(
        &mut self,
        chain: Chain<T>,
        resolve: fn(&mut Self, &mut Ident) -> Option<Fixity>,
    ) -> Vec<Step<T>> {
        let mut steps = Vec::with_capacity(2 * chain.operands.len());
        let mut waiting: Vec<Operator> = Vec::new();
        let mut names = chain.operators.into_iter();
        for operand in chain.operands {
            if let Some(minus) = operand.minus.map(Operator::negation) {
                if let Some(&before) =
                    waiting.last().filter(|before| before.fixity.is_some_and(|fixity| fixity.precedence >= 6))
                {
                    self.report(clash(before, minus));
                }
                waiting.push(minus);
            }
            steps.push(Step::Push(operand.value));
            let Some(mut name) = names.next() else { break };
            let next = Operator { fixity: resolve(self, &mut name), name, negation: false };
            while let Some(before) = waiting.pop_if(|before| before.against(next) != Associativity::Right) {
                if before.against(next) == Associativity::None {
                    self.report(clash(before, next));
                }
                steps.push(Step::Apply(before));
            }
            waiting.push(next);
        }
        steps.extend(waiting.into_iter().rev().map(Step::Apply));
        steps
    }

    /// Warns if an operator on one `side` of an infix definition binds less tightly than the one defined.
    pub(crate) fn check_infix_definition(&mut self, defined: Ident, side: Associativity, inner: &[Ident]) {
        for mut name in inner.iter().copied() {
            let outer = Operator { name: defined, fixity: self.fixity_of(defined), negation: false };
            let inner = Operator { fixity: self.value(&mut name), name, negation: false };
            if !inner.is_operand_of(outer, side) {
                let what = format!("this definition of `{defined}`, whose operand needs parentheses");
                let warning = Diagnostic::ghc_refuses(name.span, what).label(inner.describe());
                return self.warnings.push(warning.also(defined.span, outer.describe()));
            }
        }
    }

    /// The tree of a chain of patterns or types. These have no negation, and no need to be long.
    pub(crate) fn tree<T>(
        &mut self,
        chain: Chain<T>,
        resolve: fn(&mut Self, &mut Ident) -> Option<Fixity>,
        combine: fn(T, Ident, T) -> T,
    ) -> Option<T> {
        if let Some(excess) = chain.operators.get(NESTING_LIMIT) {
            self.too_deep(excess.span);
            return None;
        }
        let mut stack = Vec::new();
        for step in self.postfix(chain, resolve) {
            let value = match step {
                Step::Push(operand) => operand,
                Step::Apply(operator) => {
                    let (right, left) = (stack.pop()?, stack.pop()?);
                    combine(left, operator.name, right)
                }
            };
            stack.push(value);
        }
        stack.pop()
    }
}
