//! Actions for expressions.

use super::{Block, Builder, Sequence, error, pushed};
use crate::Extension;
use crate::ast::*;
use crate::layout::too_deep;
use crate::token::{Kind, Token};
use gic_base::{Diagnostic, Span, known};

/// An application while it is read.
type Spine = (Expr, Vec<Argument>);

/// How many record braces, selections or view patterns may follow each other. The limit on nesting does
/// not see them, because the parser's stack does not grow with them.
const ROW_LIMIT: usize = 64;

impl Builder<'_> {
    pub fn unresolved(&self, span: Span, form: UnresolvedExpr) -> Expr {
        Expr::new(span, ExprKind::Unresolved(Box::new(form)))
    }

    pub fn literal(&self, token: Token) -> Expr {
        let literal = Expr::new(token.span, ExprKind::Literal(self.value(token)));
        let negative = token.text(self.text).starts_with('-');
        if negative { Expr::new(token.span, ExprKind::Negate(Box::new(literal))) } else { literal }
    }

    pub fn chain(&self, sequence: Sequence<Expr>) -> Expr {
        sequence
            .finish()
            .unwrap_or_else(|chain| self.unresolved(chain.span(|e| e.span), UnresolvedExpr::Chain(chain)))
    }

    pub fn annotated(&self, sequence: Sequence<Expr>, ty: Type) -> Expr {
        let value = self.chain(sequence);
        Expr::new(value.span.to(ty.span), ExprKind::Annotated(Box::new(value), Box::new(ty)))
    }

    pub fn argument(&self, (head, arguments): Spine, argument: Expr) -> Spine {
        if !self.has(Extension::BlockArguments) {
            if let Some(block) = block_name(&argument) {
                let start = Span { end: argument.span.start + 1, ..argument.span };
                self.report(
                    error(start, format!("unexpected {block} as an argument"))
                        .also(head.span, "it would be an argument of this")
                        .hint("put `$` before it, or parentheses around it; if it starts a line, check its indentation")
                        .note("`{-# LANGUAGE BlockArguments #-}` allows this"),
                );
            } else if let Some(block) = block_name(&head).filter(|_| arguments.is_empty()) {
                let error =
                    error(argument.span, format!("this follows a {block} as if it were its argument"));
                self.report(error.hint("if it starts a line, line it up with the lines before it"));
            }
        }
        (head, pushed(arguments, Argument::Value(argument)))
    }

    pub fn application(&self, (head, arguments): Spine) -> Expr {
        let end = match arguments.last() {
            None => return head,
            Some(Argument::Value(value)) => value.span,
            Some(Argument::Type(ty)) => ty.span,
        };
        Expr::new(head.span.to(end), ExprKind::Apply(Box::new(head), arguments))
    }

    pub fn lambda(&self, start: Token, parameters: Vec<Expr>, body: Expr) -> Expr {
        Expr::new(start.span.to(body.span), ExprKind::Lambda(self.patterns(parameters), Box::new(body)))
    }

    pub fn let_in(&self, start: Token, block: Block<Option<Box<Declaration>>>, body: Expr) -> Expr {
        Expr::new(
            start.span.to(body.span),
            ExprKind::Let(Box::new(self.bindings(block.items)), Box::new(body)),
        )
    }

    pub fn conditional(&self, start: Token, condition: Expr, yes: Expr, no: Expr) -> Expr {
        Expr::new(start.span.to(no.span), ExprKind::If(Box::new(condition), Box::new(yes), Box::new(no)))
    }

    pub fn case(&self, start: Token, scrutinee: Expr, block: Block<Clause>) -> Expr {
        let span = start.span.to(block.end);
        Expr::new(span, ExprKind::Case(Box::new(scrutinee), self.alternatives(span, block)))
    }

    pub fn lambda_case(&self, start: Token, keyword: Token, block: Block<Clause>) -> Expr {
        self.needs(Extension::LambdaCase, start.span.to(keyword.span), "`\\case`");
        let span = start.span.to(block.end);
        Expr::new(span, ExprKind::LambdaCase(self.alternatives(span, block)))
    }

    fn alternatives(&self, span: Span, block: Block<Clause>) -> Vec<Clause> {
        if block.items.is_empty() {
            self.needs(Extension::EmptyCase, span, "a `case` with no alternatives");
        }
        block.items
    }

    pub fn multi_if(&self, start: Token, alternatives: Vec<Guarded>, end: Token) -> Expr {
        self.needs(Extension::MultiWayIf, start.span, "an `if` with guards");
        Expr::new(start.span.to(end.span), ExprKind::MultiIf(alternatives))
    }

    pub fn type_argument(&self, (head, arguments): Spine, ty: Type) -> Spine {
        self.needs(Extension::TypeApplications, ty.span, "a type application");
        (head, pushed(arguments, Argument::Type(ty)))
    }

    pub fn do_block(&self, start: Token, Block { mut items, end }: Block<Statement>) -> Expr {
        let span = start.span.to(end);
        let unfinished = |place| {
            error(place, "the last statement of a `do` block must be an expression").hint(
                "end the block with an action, such as `pure ()`, or check the indentation of the next line",
            )
        };
        self.report(match items.pop() {
            Some(Statement::Expr(last)) => return Expr::new(span, ExprKind::Do(items, Box::new(last))),
            Some(Statement::Bind(pattern, value)) => unfinished(pattern.span.to(value.span)),
            Some(Statement::Let(bindings)) => {
                unfinished(bindings.unresolved.first().map_or(end, Declaration::span))
            }
            None => error(start.span, "empty `do` block")
                .hint("indent its statements further than the block around it"),
        });
        self.unresolved(span, UnresolvedExpr::Wildcard)
    }

    pub fn as_pattern(&self, name: Expr, pattern: Expr) -> Expr {
        let ExprKind::Variable(variable) = name.kind else {
            let error = error(name.span, "only a variable may come before the `@` of a pattern");
            self.report(error.hint("a type application has a space before its `@` and none after"));
            return pattern;
        };
        self.unresolved(name.span.to(pattern.span), UnresolvedExpr::As(variable, pattern))
    }

    pub fn strictness_pattern(&self, mark: Token, pattern: Expr) -> Expr {
        let form = if mark.kind == Kind::Bang { UnresolvedExpr::Bang } else { UnresolvedExpr::Lazy };
        self.unresolved(mark.span.to(pattern.span), form(pattern))
    }

    /// `f -> p`, or `f -> g -> p`.
    pub fn view(&self, function: Expr, rest: Vec<Expr>) -> Expr {
        if rest.len() > ROW_LIMIT {
            return self.too_many(function.span, "view patterns");
        }
        let view = |pattern: Expr, function: Expr| {
            self.unresolved(function.span.to(pattern.span), UnresolvedExpr::View(function, pattern))
        };
        view(rest.into_iter().rev().reduce(view).expect("the grammar demands a pattern"), function)
    }

    fn too_many(&self, span: Span, forms: &str) -> Expr {
        let note = format!("gic's limit on {forms} in a row is {ROW_LIMIT}");
        self.report(Diagnostic { notes: vec![note], ..too_deep(span) });
        self.unresolved(span, UnresolvedExpr::Wildcard)
    }

    fn postfix_subject(&self, subject: Expr) -> Box<Expr> {
        let inner = std::iter::successors(Some(&subject), |expr| match &expr.kind {
            ExprKind::GetField(inner, _) => Some(inner),
            ExprKind::Unresolved(form) => match &**form {
                UnresolvedExpr::Record(inner, _) => Some(inner),
                _ => None,
            },
            _ => None,
        });
        let short = inner.count() <= ROW_LIMIT;
        Box::new(if short { subject } else { self.too_many(subject.span, "record updates and selections") })
    }

    pub fn record(
        &self,
        subject: Expr,
        entries: Vec<Result<FieldValue<Option<Expr>>, Span>>,
        end: Token,
    ) -> Expr {
        let mut record = Record { fields: Vec::new(), wildcard: None };
        for entry in entries {
            if let Some(span) = record.wildcard.take() {
                self.report(error(span, "`..` must come last in a record"));
            }
            match entry {
                Ok(field) => record.fields.push(field),
                Err(span) => record.wildcard = Some(span),
            }
        }
        self.needs(Extension::TraditionalRecordSyntax, subject.span.to(end.span), "record braces");
        if let Some(span) = record.wildcard {
            self.needs(Extension::RecordWildCards, span, "`..` in a record");
        }
        if let Some(pun) = record.fields.iter().find(|entry| entry.value.is_none()) {
            self.needs(Extension::NamedFieldPuns, pun.field.span, "a field with no `=`");
        }
        self.unresolved(
            subject.span.to(end.span),
            UnresolvedExpr::Record(*self.postfix_subject(subject), record),
        )
    }

    pub fn select(&self, subject: Expr, label: Ident) -> Expr {
        Expr::new(
            subject.span.to(label.span),
            ExprKind::GetField(self.postfix_subject(subject), label.text()),
        )
    }

    pub fn projection(&self, start: Token, labels: Vec<Ident>, end: Token) -> Expr {
        let labels = labels.into_iter().map(Ident::text).collect();
        self.unresolved(start.span.to(end.span), UnresolvedExpr::Projection(labels))
    }

    /// Any parentheses that hold no section: `()`, `(e)`, `(a, b)`, `(a,)` or `(,)`.
    pub fn tuple(&self, start: Token, components: Vec<Option<Expr>>, end: Token) -> Expr {
        let span = start.span.to(end.span);
        if components.iter().all(Option::is_none) {
            return Expr::constructor(span, known::tuple(components.len()));
        } else if components.iter().any(Option::is_none) {
            self.needs(Extension::TupleSections, span, "a tuple with a missing component");
            return Expr::new(span, ExprKind::TupleSection(components));
        }
        match <[Expr; 1]>::try_from(components.into_iter().flatten().collect::<Vec<_>>()) {
            Ok([inner]) => self.unresolved(span, UnresolvedExpr::Parenthesized(inner)),
            Err(components) => Expr::new(span, ExprKind::Tuple(components)),
        }
    }

    pub fn left_section(&self, start: Token, operand: Sequence<Expr>, operator: Ident, end: Token) -> Expr {
        self.unresolved(start.span.to(end.span), UnresolvedExpr::LeftSection(self.chain(operand), operator))
    }

    pub fn right_section(&self, start: Token, operator: Ident, operand: Expr, end: Token) -> Expr {
        self.unresolved(start.span.to(end.span), UnresolvedExpr::RightSection(operator, operand))
    }

    pub fn range(&self, start: Token, elements: Vec<Expr>, to: Option<Expr>, end: Token) -> Expr {
        let mut elements = elements.into_iter().map(Box::new);
        let (from, then) = (elements.next().expect("the grammar demands an element"), elements.next());
        if let Some(extra) = elements.next() {
            self.report(error(extra.span, "a range has at most two elements before its `..`"));
        }
        Expr::new(start.span.to(end.span), ExprKind::Range { from, then, to: to.map(Box::new) })
    }

    pub fn comprehension(
        &self,
        start: Token,
        mut elements: Vec<Expr>,
        statements: Vec<Statement>,
        end: Token,
    ) -> Expr {
        if let Some(extra) = elements.get(1) {
            let error = error(extra.span, "a comprehension has one expression before its `|`");
            self.report(error.hint("a tuple needs parentheses"));
        }
        Expr::new(
            start.span.to(end.span),
            ExprKind::Comprehension(Box::new(elements.swap_remove(0)), statements),
        )
    }
}

/// What to call an expression that, without `BlockArguments`, needs parentheses in an application.
fn block_name(expr: &Expr) -> Option<&'static str> {
    match expr.kind {
        ExprKind::Do(..) => Some("`do` block"),
        ExprKind::Case(..) => Some("`case` expression"),
        ExprKind::Lambda(..) | ExprKind::LambdaCase(_) => Some("lambda"),
        ExprKind::Let(..) => Some("`let` expression"),
        ExprKind::If(..) | ExprKind::MultiIf(_) => Some("`if` expression"),
        _ => None,
    }
}
