//! The C preprocessor, in the traditional mode that Haskell programs expect.
//!
//! `#define N 3` and then `x = N` gives an empty line and `x = 3`. Every line keeps its number.

mod condition;
mod macros;

use super::decode::decode;
use crate::SyntaxError;
use crate::pragma::span_within;
use gic_base::{Diagnostic, Span};
use macros::Macros;

const INCLUDE_DEPTH_LIMIT: usize = 50;
const INCLUDE_COUNT_LIMIT: usize = 2000;

/// GHC's own headers. What programs use from them is predefined.
const BUILT_IN_HEADERS: [&str; 4] = ["MachDeps.h", "ghcconfig.h", "ghcplatform.h", "ghcversion.h"];

/// What the command line tells the preprocessor.
#[derive(Clone, Debug, Default)]
pub struct Cpp {
    /// Each as it would follow `#define`.
    definitions: Vec<String>,
    /// Each ends in a slash.
    include_folders: Vec<String>,
    /// Whether the definitions tell the versions of the compiler and of the dependencies.
    in_package: bool,
}

impl Cpp {
    /// Takes the arguments of `-D`, each `NAME` or `NAME=VALUE`, and those of `-I`.
    pub fn new(macros: &[String], include_folders: &[String]) -> Result<Cpp, String> {
        let definition = |flag: &String| {
            let (head, body) = flag.split_once('=').unwrap_or((flag, "1"));
            let (name, parameters) = macros::split_name(head);
            let definition = format!("{head} {body}");
            let sound = !name.is_empty()
                && (parameters.is_empty() || parameters.starts_with('(') && parameters.ends_with(')'))
                && !flag.contains(['\n', '\r'])
                && Macros::predefined("").define(&definition).is_ok();
            sound
                .then_some(definition)
                .ok_or_else(|| format!("-D takes NAME or NAME=VALUE on one line, not `{flag}`"))
        };
        let folders = include_folders.iter().filter(|folder| !folder.is_empty());
        Ok(Cpp {
            definitions: macros.iter().map(definition).collect::<Result<_, _>>()?,
            include_folders: folders.map(|folder| format!("{}/", folder.trim_end_matches('/'))).collect(),
            in_package: false,
        })
    }

    /// Puts a package's own definitions, each as it would follow `#define`, and its folders before these.
    pub fn in_package(&self, definitions: &[String], include_folders: &[String]) -> Result<Cpp, String> {
        let mut macros = Macros::predefined("");
        definitions.iter().try_for_each(|definition| macros.define(definition))?;
        Ok(Cpp {
            definitions: [definitions, &self.definitions].concat(),
            include_folders: [&Cpp::new(&[], include_folders)?.include_folders[..], &self.include_folders]
                .concat(),
            in_package: true,
        })
    }
}

/// Fetches a file by its path below a folder of `-I`, or else below the module's.
pub type Include<'a> = dyn FnMut(Option<&str>, &str) -> Option<Vec<u8>> + 'a;

/// Where a file is.
#[derive(Clone, Copy, Default)]
struct Folder<'a> {
    /// A folder of `-I`, or else the module's.
    root: Option<&'a str>,
    /// Empty, or ending in a slash.
    below: &'a str,
}

struct Preprocessor<'a> {
    macros: Macros,
    include_folders: &'a [String],
    include: &'a mut Include<'a>,
    included: usize,
}

/// An `#if` whose `#endif` has not come.
struct Conditional {
    span: Span,
    active: bool,
    /// Whether no later branch can be active.
    decided: bool,
    after_else: bool,
}

fn error(span: Span, title: impl Into<String>) -> SyntaxError {
    Box::new(Diagnostic::error("cpp", span, title))
}

pub fn preprocess(
    name: &str,
    text: &str,
    settings: &Cpp,
    include: &mut Include,
) -> Result<String, SyntaxError> {
    let (mut macros, include_folders) = (Macros::predefined(name), &settings.include_folders);
    let versions = if settings.in_package { Vec::new() } else { macros::usual_versions() };
    for definition in versions.iter().chain(&settings.definitions) {
        macros.define(definition).expect("it has been checked");
    }
    Preprocessor { macros, include_folders, include, included: 0 }.file(text, Folder::default(), 0)
}

/// The name of the directive on a line, and the rest of the line.
fn directive(line: &str) -> Option<(&str, &str)> {
    const NAMES: [&str; 13] = [
        "if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "include", "error", "warning",
        "line", "pragma",
    ];
    let rest = line.strip_prefix('#')?.trim_start_matches([' ', '\t']);
    let (name, rest) = macros::split_name(rest);
    let marker = name.is_empty()
        && rest.trim_start_matches(|digit: char| digit.is_ascii_digit()).starts_with([' ', '\n']);
    (marker || NAMES.contains(&name)).then_some((name, rest))
}

/// The length of the first line with its line break, and with what backslashes or a C comment join to it.
fn directive_length(text: &str) -> usize {
    let (bytes, mut at, mut quoted) = (text.as_bytes(), 0, false);
    loop {
        match bytes[at..] {
            [] => return at,
            [b'\n', ..] => return at + 1,
            [b'\\', b'\n' | b'"', ..] => at += 1,
            [b'"', ..] => quoted = !quoted,
            [b'/', b'*', ..] if !quoted => {
                at = text[at + 2..].find("*/").map_or(text.len() - 1, |length| at + length + 3)
            }
            _ => {}
        }
        at += 1;
    }
}

impl Preprocessor<'_> {
    fn file(&mut self, text: &str, folder: Folder, depth: usize) -> Result<String, SyntaxError> {
        let mut output = String::with_capacity(text.len());
        let mut conditionals: Vec<Conditional> = Vec::new();
        let (mut rest, mut line_number) = (text, 1);
        while !rest.is_empty() {
            let active = conditionals.last().is_none_or(|conditional| conditional.active);
            let first_line = &rest[..rest.find('\n').unwrap_or(rest.len())];
            let span = span_within(text, first_line);
            self.macros.line = line_number;
            let length = if directive(rest).is_some() {
                let length = directive_length(rest);
                let joined = macros::without_comments(&rest[..length].replace("\\\n", ""));
                let (name, argument) = directive(&joined).unwrap_or_default();
                if matches!(name, "if" | "ifdef" | "ifndef" | "elif" | "else" | "endif") {
                    self.branch(name, argument.trim(), span, &mut conditionals)?;
                } else if active && name == "include" {
                    output += &self.include(argument.trim(), span, folder, depth)?;
                } else if active {
                    self.command(name, argument.trim()).map_err(|message| error(span, message))?;
                }
                length
            } else if active {
                self.macros.expand_line(rest, &mut output).map_err(|message| error(span, message))?
            } else {
                rest.len().min(first_line.len() + 1)
            };
            let breaks = rest[..length].matches('\n').count();
            output.extend(std::iter::repeat_n('\n', breaks));
            (rest, line_number) = (&rest[length..], line_number + breaks);
        }
        match conditionals.pop() {
            Some(conditional) => Err(error(conditional.span, "this conditional has no `#endif`")),
            None => Ok(output),
        }
    }

    fn branch(
        &mut self,
        name: &str,
        argument: &str,
        span: Span,
        conditionals: &mut Vec<Conditional>,
    ) -> Result<(), SyntaxError> {
        if name.starts_with("if") {
            let skipped = conditionals.last().is_some_and(|outer| !outer.active);
            conditionals.push(Conditional { span, active: false, decided: skipped, after_else: false });
        }
        let Some(conditional) = conditionals.last_mut() else {
            return Err(error(span, format!("`#{name}` without an `#if`")));
        };
        if name == "endif" {
            conditionals.pop();
            return Ok(());
        } else if conditional.after_else {
            return Err(error(span, format!("`#{name}` after `#else`")));
        }
        conditional.after_else = name == "else";
        conditional.active = !conditional.decided
            && match (name, macros::split_name(argument).0) {
                ("else", _) => true,
                ("ifdef" | "ifndef", "") => {
                    return Err(error(span, format!("`#{name}` needs a macro's name")));
                }
                ("ifdef" | "ifndef", subject) => self.macros.is_defined(subject) == (name == "ifdef"),
                _ => self
                    .macros
                    .expand_condition(argument)
                    .and_then(|text| condition::holds(&text))
                    .map_err(|message| error(span, message))?,
            };
        conditional.decided |= conditional.active;
        Ok(())
    }

    fn command(&mut self, name: &str, argument: &str) -> Result<(), String> {
        match name {
            "define" => return self.macros.define(argument),
            "undef" => self.macros.undefine(argument),
            "error" => return Err(format!("#error {argument}")),
            _ => {}
        }
        Ok(())
    }

    /// The text of an included file, on what counts as one line.
    fn include(
        &mut self,
        argument: &str,
        span: Span,
        folder: Folder,
        depth: usize,
    ) -> Result<String, SyntaxError> {
        let argument = match argument.starts_with(['"', '<']) {
            true => argument.to_owned(),
            false => self.macros.expand_condition(argument).map_err(|message| error(span, message))?,
        };
        let Some((name, _)) =
            argument.trim().strip_prefix(['"', '<']).and_then(|rest| rest.split_once(['"', '>']))
        else {
            return Err(error(span, "`#include` needs a file's name in quotes"));
        };
        self.included += 1;
        if depth >= INCLUDE_DEPTH_LIMIT || self.included > INCLUDE_COUNT_LIMIT {
            let limits = format!("{INCLUDE_DEPTH_LIMIT} deep and {INCLUDE_COUNT_LIMIT} in all");
            return Err(error(span, format!("too many `#include`s: gic's limits are {limits}")));
        }
        let own = [(folder.root, format!("{}{name}", folder.below)), (None, name.to_owned())];
        let mut places: Vec<_> =
            self.include_folders.iter().map(|root| (Some(root.as_str()), name.to_owned())).collect();
        // As in C, a name in angle brackets is looked for under `-I` first.
        let at = if argument.trim().starts_with('<') { places.len() } else { 0 };
        places.splice(at..at, own);
        let found = places.iter().find_map(|(root, path)| Some((*root, path, (self.include)(*root, path)?)));
        let Some((root, path, bytes)) = found else {
            let missing = || error(span, format!("cannot find the included file `{name}`"));
            return BUILT_IN_HEADERS.contains(&name).then(String::new).ok_or_else(missing);
        };
        let text = decode(&bytes);
        self.macros.spend(text.len()).map_err(|message| error(span, message))?;
        let below = &path[..path.rfind('/').map_or(0, |slash| slash + 1)];
        match self.file(&text, Folder { root, below }, depth + 1) {
            Ok(code) => Ok(code.replace('\n', "\r")),
            Err(mut inner) => {
                if inner.notes.is_empty() {
                    let line = text[..inner.primary.span.start as usize].matches('\n').count() + 1;
                    inner.notes.push(format!("in line {line} of `{}{path}`", root.unwrap_or_default()));
                }
                inner.primary.span = span;
                Err(inner)
            }
        }
    }
}
