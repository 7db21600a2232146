//! `gic repl`: the prompt, its history and its commands.

mod dialogue;
mod input;

use crate::arguments::{Repl, misuse};
use crate::files;
use crate::session::{self, Failure};
use dialogue::Dialogue;
use gic_driver::Report;
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::{env, fs};

pub const HELP: &str = "\
Type an expression to evaluate it, or a definition or an import to add it.
  :type EXPRESSION   Show its type
  :load FILE         Bring all of a module's definitions and imports into scope
  :reload            Read the loaded files again
  :{  …  :}          Enter several lines
  :help              Show this
  :quit              Leave, as Ctrl-D does
A command's first letter is enough. Ctrl-C stops an evaluation.";

const REMEMBERED_LINES: usize = 1000;

pub fn repl(arguments: &Repl) -> Result<(), Failure> {
    if arguments.common.emit.is_some() {
        misuse("`gic repl` cannot emit a stage");
    }
    let ((mut dialogue, first), mut prompt) = (Dialogue::new(arguments)?, Prompt::new()?);
    let show = |outcome: Result<(), Failure>| {
        session::show(&outcome.err().unwrap_or_default().0, arguments.common.message_format)
    };
    if prompt.terminal {
        gic_os::process::survive_interrupts();
        files::print("Type :help for help, and :quit to leave.\n")?;
    }
    first.iter().for_each(|file| show(load(&mut dialogue, file)));
    while let Some(text) = prompt.read()? {
        let Some(command) = text.trim().strip_prefix(':') else {
            show(dialogue.enter(&text));
            prompt.start_fresh_line()?;
            continue;
        };
        let (word, rest) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        let known = ["type", "load", "reload", "help", "quit", "?"];
        show(match (known.into_iter().find(|it| !word.is_empty() && it.starts_with(word)), rest.trim()) {
            (Some("quit"), _) => break,
            (Some("type"), expression) => dialogue
                .type_of(expression)
                .and_then(|ty| Ok(files::print(&format!("{expression} :: {ty}\n"))?)),
            (Some("load"), "") => {
                dialogue.unload();
                Ok(())
            }
            (Some("load"), name) => load(&mut dialogue, &source_path(Path::new(name.trim_matches('"')))),
            (Some("reload"), _) => match dialogue.loaded() {
                Some(path) => load(&mut dialogue, &path),
                None => Err(Report::error("command", "no file is loaded").hint("use `:load FILE`").into()),
            },
            (Some(_), _) => files::print(&format!("{HELP}\n")).map_err(Failure::from),
            (None, _) => Err(Report::error("command", format!("there is no command `:{word}`"))
                .hint("see `:help`")
                .into()),
        });
    }
    Ok(())
}

fn load(dialogue: &mut Dialogue, path: &Path) -> Result<(), Failure> {
    let module = dialogue.load(path)?;
    Ok(files::print(&format!("Loaded {module}.\n"))?)
}

fn source_path(name: &Path) -> PathBuf {
    if name.is_file() { name.to_owned() } else { files::source_path(name) }
}

struct Prompt {
    editor: DefaultEditor,
    terminal: bool,
    history: Option<PathBuf>,
}

impl Prompt {
    fn new() -> Result<Prompt, Report> {
        let config = Config::builder().max_history_size(REMEMBERED_LINES).map_err(unreadable)?.build();
        let mut editor = DefaultEditor::with_config(config).map_err(unreadable)?;
        let terminal = io::stdin().is_terminal();
        let history = gic_os::file::state_folder().filter(|_| terminal).map(|it| it.join("gic/history"));
        // History is a convenience: the prompt works without it.
        if let Some(path) = &history {
            path.parent().map(fs::create_dir_all);
            editor.load_history(path).ok();
        }
        Ok(Prompt { editor, terminal, history })
    }

    /// The editor erases the line that the cursor is on, which may hold a program's last output. A line's
    /// worth of spaces wraps onto the next line unless the cursor is at the start of one.
    fn start_fresh_line(&mut self) -> Result<(), Report> {
        let edits = self.terminal && env::var_os("TERM").is_none_or(|name| name != "dumb");
        match self.editor.dimensions().filter(|_| edits) {
            Some((columns, _)) => files::print(&format!("{}\r", " ".repeat(columns.into()))),
            None => Ok(()),
        }
    }

    /// The next line that is not blank, or the lines between `:{` and `:}`.
    fn read(&mut self) -> Result<Option<String>, Report> {
        let mut block: Option<Vec<String>> = None;
        loop {
            let prompt = if block.is_some() { "gic| " } else { "gic> " };
            let line = match self.editor.readline(if self.terminal { prompt } else { "" }) {
                Ok(line) => line.replace("\r\n", "\n"),
                Err(ReadlineError::Interrupted) => {
                    block = None;
                    continue;
                }
                Err(ReadlineError::Eof) if block.is_some() => {
                    return Err(Report::error("command", "the input ends between `:{` and `:}`"));
                }
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(unreadable(error)),
            };
            if let Some(path) = &self.history {
                self.editor.add_history_entry(&line).and_then(|_| self.editor.append_history(path)).ok();
            }
            match (&mut block, line.trim()) {
                (None, "") => {}
                (None, ":{") => block = Some(Vec::new()),
                (None, _) => return Ok(Some(line)),
                (Some(lines), ":}") => return Ok(Some(lines.join("\n"))),
                (Some(lines), _) => lines.push(line),
            }
        }
    }
}

fn unreadable(error: ReadlineError) -> Report {
    Report::error("file", format!("cannot read the input: {error}"))
}
