//! Makes a module of what is typed at the prompt, and takes its messages back to that text.

use gic_base::{INPUT_MODULE, Label, SourceFile, Span};
use gic_driver::{Extensions, File, Host, Options, Report};
use gic_syntax::ast::{Header, Ident, Import, Item};
use std::sync::Arc;

const PATH: &str = "<input>";
/// The extensions are GHCi's. Warnings would be of the imports that each input is given.
const PRAGMA: &str =
    "{-# LANGUAGE ExtendedDefaultRules, NoMonomorphismRestriction #-} {-# OPTIONS_GHC -w #-}";

pub struct Input {
    pub module: String,
    /// The variable that it defines, if it is an expression.
    pub value: String,
    typed: String,
    source: String,
    /// Where the typed text starts in the source, which has a space before each of its lines.
    start: usize,
}

impl Input {
    pub fn expression(number: usize, imports: &[String], typed: &str) -> Input {
        Input::new(number, imports, 0, &format!("it'{number} =\n"), typed, typed)
    }

    /// They may start with `let`.
    pub fn declarations(number: usize, imports: &[String], typed: &str) -> Input {
        let has_let = typed.split_whitespace().next() == Some("let");
        let text = if has_let { typed.replacen("let", "   ", 1) } else { typed.to_owned() };
        let first = text.lines().find(|line| !line.trim().is_empty() && !line.trim().starts_with("--"));
        let indent = first.map_or(0, |line| line.len() - line.trim_start().len());
        Input::new(number, imports, indent + 1, "", typed, &text)
    }

    fn new(number: usize, imports: &[String], indent: usize, lead: &str, typed: &str, text: &str) -> Input {
        let module = format!("{INPUT_MODULE}{number}");
        let head = format!("{PRAGMA} module {module} where\n{:indent$}{}\n{lead}", "", imports.join("; "));
        let source = format!("{head} {}", text.replace('\n', "\n "));
        Input { module, value: format!("it'{number}"), typed: typed.to_owned(), source, start: head.len() }
    }

    pub fn file(&self) -> File {
        File { path: PATH.to_owned(), bytes: self.source.clone().into_bytes() }
    }

    /// Gives the number of its declarations, or the place in the typed text of its first syntax error.
    pub fn parse(&self, extensions: Extensions) -> Result<usize, usize> {
        let source = gic_syntax::prepare(PATH.into(), self.source.as_bytes(), extensions, &mut |_| None);
        match source.map_err(|rejected| rejected.errors).and_then(|source| gic_syntax::parse(&source)) {
            Ok(module) => Ok(module.bindings.unresolved.len() + module.types.len() + module.instances.len()),
            Err(errors) => Err(errors.first().and_then(|it| self.offset(it.primary.span.start)).unwrap_or(0)),
        }
    }

    fn offset(&self, in_source: u32) -> Option<usize> {
        let before = self.source.as_bytes().get(self.start..(in_source as usize).min(self.source.len()))?;
        let spaces = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        Some(before.len().saturating_sub(spaces))
    }

    /// Shows a report on generated text as one on the typed text.
    pub fn locate(&self, mut report: Report) -> Report {
        let Some((_, file)) = report.source.as_ref().filter(|(path, _)| path == PATH) else { return report };
        let is_own = file.text == self.source;
        let place = |label: &Label| {
            let (start, end) = (self.offset(label.span.start)?, self.offset(label.span.end)?);
            is_own.then(|| Label { span: Span::new(start, end), message: label.message.clone() })
        };
        let whole = Label { span: Span::new(0, self.typed.len()), message: String::new() };
        report.diagnostic.primary = place(&report.diagnostic.primary).unwrap_or(whole);
        report.diagnostic.secondary = report.diagnostic.secondary.iter().filter_map(place).collect();
        report.source = Some((PATH.to_owned(), Arc::new(SourceFile::new(PATH.into(), self.typed.clone()))));
        report
    }
}

/// A file's module, and each of its imports on one line.
pub fn header(host: &dyn Host, options: &Options, file: &File) -> Option<(String, Vec<String>)> {
    let source = gic_driver::prepared_source(host, options, file)?;
    let Header { name, imports, .. } = gic_syntax::parse_header(&source).ok()?;
    Some((name.to_string(), imports.iter().filter(|import| !import.implicit).map(import_line).collect()))
}

fn import_line(Import { module, qualified, alias, hiding, items, .. }: &Import) -> String {
    let name = |name: &Ident| match name.text().starts_with(|it: char| it.is_alphabetic() || it == '_') {
        true => name.to_string(),
        false => format!("( {name} )"),
    };
    let item = |item: &Item| match item {
        Item::Value(value) => name(value),
        Item::Type { name: parent, all: true, .. } => format!("{}(..)", name(parent)),
        Item::Type { name: parent, children, .. } if children.is_empty() => name(parent),
        Item::Type { name: parent, children, .. } => {
            format!("{}({})", name(parent), children.iter().map(name).collect::<Vec<_>>().join(", "))
        }
    };
    let list = items.as_ref().map(|items| items.iter().map(item).collect::<Vec<_>>().join(", "));
    format!(
        "import {}{module}{}{}{}",
        if *qualified { "qualified " } else { "" },
        alias.map(|alias| format!(" as {alias}")).unwrap_or_default(),
        if *hiding { " hiding" } else { "" },
        list.map(|list| format!(" ({list})")).unwrap_or_default()
    )
}
