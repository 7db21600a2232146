//! A literate file to its code. Commentary becomes empty lines, and the `>` of `> x = 1` a space.

use crate::SyntaxError;
use crate::pragma::span_within;
use gic_base::{Diagnostic, Span};

/// With `keep_directives`, lines that start with `#` stay, for CPP.
pub fn code(text: &str, keep_directives: bool) -> Result<String, SyntaxError> {
    let mut code = String::with_capacity(text.len());
    let mut begin = None;
    let mut found = false;
    for line in text.lines() {
        let error = |title| Err(Diagnostic::error("literate", span_within(text, line), title).into());
        if begin.is_some() {
            if line.starts_with("\\end{code}") {
                begin = None;
            } else {
                code.push_str(line);
            }
        } else if line.trim_start().starts_with("\\begin{code}") {
            (begin, found) = (Some(line), true);
        } else if line.trim() == "\\end{code}" {
            return error("`\\end{code}` without a `\\begin{code}`");
        } else if let Some(rest) = line.strip_prefix('>') {
            found = true;
            code.extend([" ", rest]);
        } else if keep_directives && line.starts_with('#') {
            code.push_str(line);
        }
        code.push('\n');
    }
    match begin {
        Some(line) => Err(Diagnostic::error(
            "literate",
            span_within(text, line),
            "this `\\begin{code}` has no `\\end{code}`",
        )
        .into()),
        None if found => Ok(code),
        None => Err(Diagnostic::error("literate", Span::default(), "this literate file has no code")
            .hint("start each line of code with `>`, or rename the file to end in `.hs`")
            .into()),
    }
}
