//! The message for a token that the parser cannot use: what was found, and what was likely meant.

use crate::token::{Kind, Token};
use gic_base::Diagnostic;

pub const UNICODE_SYNTAX: [&str; 5] = ["∷", "→", "←", "⇒", "∀"];
pub const UNICODE_HINT: &str = "symbols such as `∷` and `→` need `{-# LANGUAGE UnicodeSyntax #-}`";
pub const PARENTHESES_HINT: &str =
    "a parameter of several words needs parentheses, as in `(x:xs)` or `(Just x)`";
pub const NEGATIVE_PATTERN_HINT: &str = "a negative number in a pattern needs parentheses, as in `(-1)`";

pub struct ErrorContext<'a> {
    pub text: &'a str,
    pub found: Token,
    /// What layout failed to insert before `found`, if the fault lies there.
    pub inserted: Option<Kind>,
    pub previous: Token,
    /// The first token of the line.
    pub line: Token,
    /// The first token of a block that this line closed by being indented less.
    pub closed: Option<Token>,
    /// The first token of the current block, unless that has braces.
    pub block: Option<Token>,
    /// The opening tokens of the unfinished constructs, innermost first.
    pub unfinished: Vec<Token>,
}

/// Whether a sequence of tokens could have come instead.
type Accepts<'a> = &'a mut dyn FnMut(&[Kind]) -> bool;

pub fn describe(context: &ErrorContext, accepts: Accepts) -> Diagnostic {
    let ErrorContext { text, found, inserted, previous, .. } = *context;
    let title = match (found.kind, inserted) {
        (Kind::End, _) => "unexpected end of the file".to_owned(),
        (_, Some(_)) => {
            format!("unexpected `{}`: what comes before it is unfinished", brief(found.text(text)))
        }
        _ => format!("unexpected `{}`", brief(found.text(text))),
    };
    let mut error = Diagnostic::error("syntax", found.span, title);
    if let Some(expected) = expected(accepts) {
        error = error.label(format!("expected {expected}"));
    }
    let ends = inserted.is_some() || found.kind == Kind::End;
    if let Some((opener, remark)) = unclosed(context, ends, accepts) {
        error = error.also(opener.span, remark);
    } else if inserted.is_some() && found.kind != Kind::End {
        error = error.also(previous.span, "something must follow this").hint(
            "a line that continues the one before must be indented further than the start of its block",
        );
    }
    if inserted.is_none() {
        if let Some(hint) = confusion(context, accepts) {
            error = error.hint(hint);
        } else if let Some((start, hint)) = misalignment(context, accepts) {
            error = error
                .also(start.span, format!("the block starts here, in column {}", start.column))
                .hint(hint);
        }
    }
    error
}

fn brief(text: &str) -> String {
    let shown: String = text.chars().take_while(|&character| character != '\n').take(30).collect();
    if shown.len() < text.len() { shown + "…" } else { shown }
}

fn expected(accepts: Accepts) -> Option<String> {
    const PUNCTUATION: [(Kind, &str); 13] = [
        (Kind::RightParenthesis, "`)`"),
        (Kind::RightBracket, "`]`"),
        (Kind::RightBrace, "`}`"),
        (Kind::Then, "`then`"),
        (Kind::Else, "`else`"),
        (Kind::Of, "`of`"),
        (Kind::In, "`in`"),
        (Kind::Equals, "`=`"),
        (Kind::Arrow, "`->`"),
        (Kind::Dot, "`.`"),
        (Kind::Comma, "`,`"),
        (Kind::Instance, "`instance`"),
        (Kind::Where, "`where`"),
    ];
    if accepts(&[Kind::Import, Kind::Constructor]) || accepts(&[Kind::Infix]) {
        return Some("a declaration".to_owned());
    } else if accepts(&[Kind::Minus, Kind::Literal]) {
        return Some("an expression or a pattern".to_owned());
    } else if accepts(&[Kind::Forall]) {
        return Some("a type".to_owned());
    } else if accepts(&[Kind::Close]) {
        return None;
    }
    let mut names: Vec<_> =
        PUNCTUATION.iter().filter(|(kind, _)| accepts(&[*kind])).map(|entry| entry.1).collect();
    if names.first().is_some_and(|first| matches!(*first, "`)`" | "`]`" | "`}`")) {
        // An arrow would make a view pattern, which is seldom what was meant.
        names.retain(|name| *name != "`->`");
    } else if names.is_empty() {
        let others = [
            (Kind::Variable, "a name"),
            (Kind::Constructor, "a capitalized name"),
            (Kind::DoubleColon, "`::`"),
            (Kind::Operator, "an operator"),
            (Kind::Backtick, "a backtick"),
        ];
        names.extend(others.iter().find(|(kind, _)| accepts(&[*kind])).map(|entry| entry.1));
    }
    let last = names.pop()?;
    Some(if names.is_empty() { last.to_owned() } else { format!("{} or {last}", names.join(", ")) })
}

/// The bracket or `if` that should have been finished by now.
fn unclosed(context: &ErrorContext, ends: bool, accepts: Accepts) -> Option<(Token, String)> {
    use Kind::*;
    let closes =
        matches!(context.found.kind, RightParenthesis | RightBracket | RightBrace | Where | In | Equals);
    if !ends && !closes {
        return None;
    }
    let innermost = |kinds: &[Kind]| {
        context.unfinished.iter().copied().find(|token| kinds.contains(&token.kind) && token.is_written())
    };
    for (kind, word) in [(Then, "then"), (Else, "else")] {
        if accepts(&[kind]) {
            return Some((innermost(&[If])?, format!("this `if` has no `{word}`")));
        }
    }
    let opener = innermost(&[LeftParenthesis, LeftBracket, LeftBrace, Open])?;
    Some((opener, format!("this `{}` is not closed", opener.text(context.text))))
}

/// Advice for a token that is often written in place of another.
fn confusion(context: &ErrorContext, accepts: Accepts) -> Option<String> {
    use Kind::*;
    let ErrorContext { text, found, previous, .. } = *context;
    let written = found.text(text);
    let in_lambda = || context.unfinished.first().is_some_and(|opener| opener.kind == Backslash);
    let hint = match found.kind {
        Equals
            if accepts(&[LeftArrow])
                && !accepts(&[Then])
                && context.closed.is_none()
                && !accepts(&[Arrow]) =>
        {
            "in a `do` block, write `let x = …` to name a value, or `x <- …` to run an action"
        }
        Equals if accepts(&[Arrow]) => {
            "a `case` alternative or a lambda takes `->`, and a comparison is `==`"
        }
        Equals if accepts(&[Then]) || accepts(&[RightParenthesis]) => "a comparison is written `==`",
        TypeArrow if accepts(&[Equals]) => {
            "a definition takes `=`; `->` is for `case` alternatives and lambdas"
        }
        DoubleArrow if accepts(&[Arrow]) => "write `->`; `=>` follows the constraints of a type",
        LeftArrow if context.closed.is_none() => {
            "`<-` belongs in a `do` block, a comprehension or a guard: is a `do` missing?"
        }
        Bar if previous.kind == Equals => "guards come before the `=`, as in `f x | x > 0 = …`",
        In if found.starts_line && accepts(&[Let]) => {
            "a `let` in a `do` block takes no `in`; otherwise indent `in` further than `let`"
        }
        Module => "the `module` line must come first in the file",
        Import if found.starts_line => "imports belong at the top of the module",
        Data | Type if found.starts_line && accepts(&[Default, Variable]) => {
            "gic does not support associated types (the extension `TypeFamilies`)"
        }
        Operator if written.starts_with('#') && found.column == 1 => {
            "for preprocessor lines, put `{-# LANGUAGE CPP #-}` at the top of the file"
        }
        Operator if found.qualifier > 0 && written.ends_with("..") => {
            "a dot that touches a capitalized name makes a qualifier: put a space before the `..`"
        }
        Operator if written.starts_with("--") => {
            "dashes that touch a symbol are an operator: put a space after them"
        }
        Operator if matches!(written, "//" | "/*" | "#") => {
            "a comment starts with `--`, or lies between `{-` and `-}`"
        }
        Operator if written.starts_with(':') && in_lambda() && accepts(&[Arrow]) => PARENTHESES_HINT,
        Minus if previous.kind == Backslash || in_lambda() && accepts(&[Arrow]) => NEGATIVE_PATTERN_HINT,
        Operator if UNICODE_SYNTAX.contains(&written) => UNICODE_HINT,
        Variable if accepts(&[Constructor]) => {
            "the names of modules, types and constructors start with a capital"
        }
        Case | Class | Data | Default | Deriving | In | Instance | Newtype | Of | Type
            if accepts(&[Variable]) && !found.starts_line =>
        {
            return Some(format!("`{written}` is a keyword, so it cannot be a name"));
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

/// Advice for a line that starts a little to one side of its block.
fn misalignment(context: &ErrorContext, accepts: Accepts) -> Option<(Token, &'static str)> {
    let ErrorContext { found, line, .. } = *context;
    if let Some(closed) = context.closed {
        return Some((
            closed,
            "this line is indented less than the block before it, so it ends that block: line them up",
        ));
    }
    let block = context.block.filter(|block| block.span < line.span && block.column < line.column)?;
    let starts_item =
        matches!(found.kind, Kind::Equals | Kind::DoubleColon | Kind::TypeArrow) || found.starts_line;
    (starts_item && accepts(&[Kind::Close]))
        .then_some((block, "this line is indented further than its block, so it continues the line before"))
}
