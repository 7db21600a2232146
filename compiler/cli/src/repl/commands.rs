//! The prompt's commands.

use super::dialogue::Dialogue;
use super::{input, settings};
use crate::files;
use crate::session::Failure;
use gic_driver::{Report, Scope};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

pub const HELP: &str = "\
Type an expression to evaluate it, a definition or an import to add it, or `x <- action` to keep a result.
  :type EXPRESSION        Show its type
  :kind TYPE              Show its kind
  :info NAME …            Show its declaration, its fixity and its instances
  :browse [MODULE]        Show what it exports
  :load FILE              Bring all of a module's definitions and imports into scope
  :reload                 Read the loaded files again
  :module [+|-] MODULE …  Import these, stop importing them, or import only these
  :main ARGUMENT …        Run `main` with these arguments
  :set, :unset OPTION …   -XEXTENSION, -WNAME, -iDIR, +t for types, +s for times, args, prog or prompt
  :show imports           List the imports
  :{  …  :}               Enter several lines
  :help                   Show this
  :quit                   Leave, as Ctrl-D does
The start of a command is enough. Tab completes a name, and Ctrl-C stops an evaluation.";

/// What a command is followed by, for completion.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Names,
    Modules,
    Files,
}

type Action = fn(&mut Dialogue, &str) -> Result<(), Failure>;

pub struct Command {
    pub name: &'static str,
    pub operand: Operand,
    /// Nothing, for the command that ends the prompt.
    run: Option<Action>,
}

/// An abbreviation means the first that it fits, as it does in GHCi.
pub const COMMANDS: [Command; 15] = [
    Command { name: "browse", operand: Operand::Modules, run: Some(browse) },
    Command { name: "help", operand: Operand::Names, run: Some(help) },
    Command { name: "?", operand: Operand::Names, run: Some(help) },
    Command { name: "info", operand: Operand::Names, run: Some(info) },
    Command { name: "kind", operand: Operand::Names, run: Some(kind) },
    Command { name: "load", operand: Operand::Files, run: Some(load_named) },
    Command { name: "module", operand: Operand::Modules, run: Some(module) },
    Command { name: "main", operand: Operand::Files, run: Some(main) },
    Command { name: "quit", operand: Operand::Names, run: None },
    Command { name: "reload", operand: Operand::Names, run: Some(reload) },
    Command { name: "set", operand: Operand::Files, run: Some(settings::set) },
    Command { name: "seti", operand: Operand::Files, run: Some(settings::set_for_inputs) },
    Command { name: "show", operand: Operand::Names, run: Some(show) },
    Command { name: "type", operand: Operand::Names, run: Some(type_of) },
    Command { name: "unset", operand: Operand::Files, run: Some(settings::unset) },
];

pub fn named(word: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| !word.is_empty() && command.name.starts_with(word))
}

pub fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

pub fn error(title: impl Into<String>) -> Report {
    Report::error("command", title.into())
}

/// Takes a command, or any other input.
pub fn obey(dialogue: &mut Dialogue, text: &str) -> Result<ControlFlow<()>, Failure> {
    let Some((word, rest)) = text.trim().strip_prefix(':').map(first_word) else {
        let start = Instant::now();
        dialogue.enter(text)?;
        print(dialogue.settings.times.then(|| format!("({:.2} secs)", start.elapsed().as_secs_f64())))?;
        return Ok(ControlFlow::Continue(()));
    };
    match named(word).ok_or_else(|| error(format!("there is no command `:{word}`")).hint("see `:help`"))?.run
    {
        Some(run) => run(dialogue, rest).map(ControlFlow::Continue),
        None => Ok(ControlFlow::Break(())),
    }
}

pub fn print(lines: impl IntoIterator<Item = String>) -> Result<(), Failure> {
    Ok(files::print(&lines.into_iter().map(|line| line + "\n").collect::<String>())?)
}

fn help(_: &mut Dialogue, _: &str) -> Result<(), Failure> {
    print([HELP.to_owned()])
}

/// An operator without its parentheses or a function without its backquotes, or else the text.
fn bare(text: &str) -> &str {
    let between = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    between('(', ')').or(between('`', '`')).map_or(text, str::trim)
}

/// Asks about a name, if that is all that the text is.
fn look_up(dialogue: &Dialogue, text: &str, ask: fn(&Scope, &str) -> Option<String>) -> Option<String> {
    let name = Some(bare(text)).filter(|name| !name.contains(char::is_whitespace))?;
    dialogue.in_scope(&[], |scope| ask(scope, name)).ok()?
}

fn type_of(dialogue: &mut Dialogue, text: &str) -> Result<(), Failure> {
    let declared = look_up(dialogue, text, |scope, name| scope.type_of(name));
    print([format!("{text} :: {}", declared.map_or_else(|| dialogue.infer_type(text), Ok)?)])
}

fn kind(dialogue: &mut Dialogue, text: &str) -> Result<(), Failure> {
    let declared = look_up(dialogue, text, |scope, name| scope.kind_of(name));
    print([format!("{text} :: {}", declared.map_or_else(|| dialogue.infer_kind(text), Ok)?)])
}

fn info(dialogue: &mut Dialogue, names: &str) -> Result<(), Failure> {
    if names.is_empty() {
        return Err(error("`:info` needs a name").into());
    }
    dialogue.in_scope(&[], |scope| {
        names.split_whitespace().try_for_each(|name| match scope.info(bare(name)) {
            lines if lines.is_empty() => {
                Err(Report::error("not-in-scope", format!("`{name}` is not in scope")).into())
            }
            lines => print(lines),
        })
    })?
}

fn browse(dialogue: &mut Dialogue, module: &str) -> Result<(), Failure> {
    let module = match module.trim_start_matches('*') {
        "" => dialogue.loaded_module().ok_or_else(|| error("no module is loaded").hint("name one"))?,
        named => module_name(named)?,
    };
    let import = format!("import qualified {module} as {}", input::QUALIFIER);
    print(dialogue.in_scope(&[import], |scope| scope.browse(input::QUALIFIER))?)
}

fn module_name(word: &str) -> Result<&str, Report> {
    let is_part =
        |part: &str| part.starts_with(char::is_uppercase) && part.chars().all(input::is_name_character);
    if word.split('.').all(is_part) {
        Ok(word)
    } else {
        Err(error(format!("`{word}` is not a module's name")))
    }
}

fn module(dialogue: &mut Dialogue, text: &str) -> Result<(), Failure> {
    let words = text.trim_start_matches(['+', '-']).split_whitespace();
    let modules =
        words.map(|word| module_name(word.trim_start_matches(['+', '*']))).collect::<Result<Vec<_>, _>>()?;
    match text.chars().next() {
        Some('+') => dialogue.change_imports(&modules, |_| true),
        Some('-') => dialogue.change_imports(&[], |module| !modules.contains(&module)),
        _ => dialogue.change_imports(&modules, |_| false),
    }
}

fn show(dialogue: &mut Dialogue, subject: &str) -> Result<(), Failure> {
    match subject {
        "imports" => print(dialogue.import_lines()),
        _ => Err(error("`:show` can show only `imports`").into()),
    }
}

fn main(dialogue: &mut Dialogue, text: &str) -> Result<(), Failure> {
    let usual = dialogue.settings.arguments.replace(settings::words(text)?);
    let outcome = dialogue.enter("main");
    dialogue.settings.arguments = usual;
    outcome
}

pub fn load(dialogue: &mut Dialogue, path: &Path) -> Result<(), Failure> {
    print([format!("Loaded {}.", dialogue.load(path)?)])
}

fn load_named(dialogue: &mut Dialogue, name: &str) -> Result<(), Failure> {
    if name.is_empty() {
        dialogue.unload();
        return Ok(());
    }
    let path = Path::new(name.trim_matches('"'));
    load(dialogue, &if path.is_file() { path.to_owned() } else { files::source_path(path) })
}

fn reload(dialogue: &mut Dialogue, _: &str) -> Result<(), Failure> {
    let path = dialogue.loaded_file().ok_or_else(|| error("no file is loaded").hint("use `:load FILE`"))?;
    load(dialogue, &path)
}
