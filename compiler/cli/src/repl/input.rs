//! Makes a module of what is typed at the prompt, and takes its messages back to that text.

use super::settings::Settings;
use gic_base::{INPUT_MODULE, Label, SourceFile, Span};
use gic_driver::{Extensions, File, Host, Options, Report};
use gic_syntax::ast::{self, Header, Ident, Item};
use std::sync::Arc;

const PATH: &str = "<input>";
/// GHCi's two, and one that the imports of a loaded module may need.
const EXTENSIONS: [&str; 3] = ["ExtendedDefaultRules", "NoMonomorphismRestriction", "PackageImports"];
/// For what generated text imports.
pub const QUALIFIER: &str = "Gic'";
/// What [`Input::synonym`] defines.
pub const SYNONYM: &str = "It'";

/// What a module has besides the typed text.
#[derive(Clone)]
pub struct Context {
    pub number: usize,
    pub extensions: Vec<String>,
    pub imports: Vec<String>,
}

#[derive(PartialEq, Eq)]
pub struct Import {
    pub module: String,
    pub line: String,
}

/// What a program does with an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// Runs it, as an action of `()`.
    Run,
    /// Runs it, and prints its result, which is `it`.
    KeepAndPrint,
    Keep,
    /// Prints it, and it is `it`.
    Print,
}

impl Use {
    pub const IN_ORDER: [Use; 4] = [Use::Run, Use::KeepAndPrint, Use::Keep, Use::Print];
}

impl Import {
    pub fn whole(module: &str) -> Import {
        Import { module: module.to_owned(), line: format!("import {module}") }
    }
}

impl Context {
    fn with(&self, qualified: &[&str]) -> Context {
        let mut context = self.clone();
        context
            .imports
            .extend(qualified.iter().map(|module| format!("import qualified {module} as {QUALIFIER}")));
        context
    }
}

pub struct Input {
    pub number: usize,
    typed: String,
    source: String,
    /// Where the typed text is in the source, which has a space before each of its lines.
    place: std::ops::RangeInclusive<usize>,
}

impl Input {
    pub fn expression(context: &Context, typed: &str) -> Input {
        Input::new(context, 0, typed, [&format!("it'{} =\n", context.number), typed, ""])
    }

    pub fn synonym(context: &Context, typed: &str) -> Input {
        let mut context = context.clone();
        context.extensions.push("ConstraintKinds".into());
        Input::new(&context, 0, typed, [&format!("type {SYNONYM} =\n"), typed, ""])
    }

    /// They may start with `let`.
    pub fn declarations(context: &Context, typed: &str) -> Input {
        let has_let = typed.split_whitespace().next() == Some("let");
        let text = if has_let { typed.replacen("let", "   ", 1) } else { typed.to_owned() };
        let first = text.lines().find(|line| !line.trim().is_empty() && !line.trim().starts_with("--"));
        let indent = first.map_or(0, |line| line.len() - line.trim_start().len());
        Input::new(context, indent + 1, typed, ["", &text, ""])
    }

    /// For `pattern <- action`, an action that gives the result if that matches. The pattern ends at `end`, and
    /// the action starts at `start`.
    pub fn matched_action(context: &Context, typed: &str, end: usize, start: usize) -> Input {
        let (q, pattern) = (QUALIFIER, typed[..end].replace('\n', "\n "));
        let blanks = typed[..start].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
        let text: String = blanks.chain(typed[start..].chars()).collect();
        let before = format!("it'{} = do {{ {q}.return () :: {q}.IO (); all' <-\n", context.number);
        let after = format!("\n ; {pattern}\n <- {q}.return all'; {q}.return all' }}");
        Input::new(&context.with(&["Control.Monad", "System.IO"]), 0, typed, [&before, &text, &after])
    }

    /// Binds the variables of the pattern that ends at `end`, to the `it` of another module.
    pub fn pattern(context: &Context, typed: &str, end: usize, owner: usize) -> Input {
        let context = context.with(&[&format!("{INPUT_MODULE}{owner}")]);
        Input::new(&context, 0, typed, ["~(\n", &typed[..end], &format!("\n ) = {QUALIFIER}.it")])
    }

    /// The main module of an expression's program. A result is kept in a constant, which runs the action.
    pub fn main(context: &Context, expression: &Input, usage: Use, settings: &Settings) -> Input {
        let (q, value) = (QUALIFIER, expression.value());
        let mut context = context.with(&["Prelude"]);
        context.imports.push(format!("import {}", expression.module()));
        let mut action = match usage {
            Use::Run => format!("{value} :: {q}.IO ()"),
            Use::KeepAndPrint => format!("{q}.mapM_ {q}.print kept"),
            Use::Keep => format!("{q}.mapM_ {q}.return kept"),
            Use::Print => format!("{q}.print {value}"),
        };
        let definitions = match usage {
            Use::Run => String::new(),
            Use::Print => format!("it = {value}"),
            Use::KeepAndPrint | Use::Keep => {
                context = context.with(&["System.IO.Unsafe"]);
                context.extensions.push("MonomorphismRestriction".into());
                let kept = format!("kept = {q}.unsafePerformIO ({q}.fmap {q}.Just {value})");
                format!("{{-# NOINLINE kept #-}}\n{kept}\nit = {q}.maybe {q}.undefined {q}.id kept")
            }
        };
        let list = |all: &Vec<String>| all.iter().map(|it| literal(it)).collect::<Vec<_>>().join(", ");
        let arguments = settings.arguments.as_ref().map(|all| format!("withArgs [{}]", list(all)));
        let name = settings.program_name.as_ref().map(|name| format!("withProgName {}", literal(name)));
        for wrapper in arguments.into_iter().chain(name) {
            (context, action) = (context.with(&["System.Environment"]), format!("{q}.{wrapper} ({action})"));
        }
        Input::declarations(&context, &format!("main :: {q}.IO ()\nmain = {action}\n{definitions}"))
    }

    /// `text` is the typed text, or its start, with some of it blank. Warnings would be of the imports.
    fn new(context: &Context, indent: usize, typed: &str, [before, text, after]: [&str; 3]) -> Input {
        let Context { number, extensions, imports } = context;
        let extensions = EXTENSIONS.into_iter().chain(extensions.iter().map(String::as_str));
        let pragmas = format!(
            "{{-# LANGUAGE {} #-}} {{-# OPTIONS_GHC -w #-}}",
            extensions.collect::<Vec<_>>().join(", ")
        );
        let head = format!(
            "{pragmas} module {INPUT_MODULE}{number} where\n{:indent$}{}\n{before}",
            "",
            imports.join("; ")
        );
        let text = format!(" {}", text.replace('\n', "\n "));
        let place = head.len()..=head.len() + text.len();
        Input { number: *number, typed: typed.to_owned(), source: format!("{head}{text}{after}"), place }
    }

    pub fn module(&self) -> String {
        format!("{INPUT_MODULE}{}", self.number)
    }

    /// The variable that it defines, if it is an expression.
    pub fn value(&self) -> String {
        format!("it'{}", self.number)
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
        let at = Some((in_source as usize).min(self.source.len())).filter(|at| self.place.contains(at))?;
        let before = &self.source.as_bytes()[*self.place.start()..at];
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
        report.diagnostic.hints.retain(|hint| !hint.contains(INPUT_MODULE));
        report.source = Some((PATH.to_owned(), Arc::new(SourceFile::new(PATH.into(), self.typed.clone()))));
        report
    }
}

pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

pub fn mentions(typed: &str, name: &str) -> bool {
    typed.split(|character| !is_name_character(character)).any(|word| word == name)
}

/// A string in Haskell's syntax.
fn literal(text: &str) -> String {
    format!("\"{}\"", text.chars().map(|character| format!("\\{}", u32::from(character))).collect::<String>())
}

/// A file's module, and its imports.
pub fn header(host: &dyn Host, options: &Options, file: &File) -> Option<(String, Vec<Import>)> {
    let source = gic_driver::prepared_source(host, options, file)?;
    let Header { name, imports, .. } = gic_syntax::parse_header(&source).ok()?;
    let import =
        |import: &ast::Import| Import { module: import.module.to_string(), line: import_line(import) };
    Some((name.to_string(), imports.iter().filter(|it| !it.implicit).map(import).collect()))
}

fn import_line(ast::Import { module, package, qualified, alias, hiding, items, .. }: &ast::Import) -> String {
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
        "import {}{}{module}{}{}{}",
        if *qualified { "qualified " } else { "" },
        package.map(|package| format!("\"{package}\" ")).unwrap_or_default(),
        alias.map(|alias| format!(" as {alias}")).unwrap_or_default(),
        if *hiding { " hiding" } else { "" },
        list.map(|list| format!(" ({list})")).unwrap_or_default()
    )
}
