//! Reads the lines of an input: at a terminal with editing and a history, and otherwise as they come.

use super::commands::error;
use super::completion::Completion;
use super::dialogue::Dialogue;
use crate::files;
use gic_driver::Report;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config};
use std::cell::RefCell;
use std::env;
use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

const REMEMBERED_LINES: usize = 1000;

pub struct Editor<'a, 'b> {
    dialogue: &'b RefCell<Dialogue<'a>>,
    editor: rustyline::Editor<Completion<'a, 'b>, FileHistory>,
    /// The standard input, if it is no terminal.
    script: Option<File>,
    history: Option<PathBuf>,
}

impl<'a, 'b> Editor<'a, 'b> {
    pub fn new(dialogue: &'b RefCell<Dialogue<'a>>) -> Result<Editor<'a, 'b>, Report> {
        let config = Config::builder().max_history_size(REMEMBERED_LINES).map_err(unreadable)?;
        let config = config.completion_type(CompletionType::List).build();
        let mut editor = rustyline::Editor::with_config(config).map_err(unreadable)?;
        editor.set_helper(Some(Completion(dialogue)));
        let ([input, ..], terminal) = (gic_os::file::standard_streams(), io::stdin().is_terminal());
        let history = gic_os::file::state_folder().filter(|_| terminal).map(|it| it.join("gic/history"));
        // History is a convenience: the prompt works without it.
        if let Some(path) = &history {
            path.parent().map(fs::create_dir_all);
            editor.load_history(path).ok();
        }
        Ok(Editor { dialogue, editor, script: input.filter(|_| !terminal), history })
    }

    pub fn is_terminal(&self) -> bool {
        self.script.is_none()
    }

    /// The editor erases the line that the cursor is on, which may hold a program's last output. A line's
    /// worth of spaces wraps onto the next line unless the cursor is at the start of one.
    pub fn start_fresh_line(&mut self) -> Result<(), Report> {
        let edits = self.is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb");
        match self.editor.dimensions().filter(|_| edits) {
            Some((columns, _)) => files::print(&format!("{}\r", " ".repeat(columns.into()))),
            None => Ok(()),
        }
    }

    /// The next line that is not blank, or the lines between `:{` and `:}`.
    pub fn read(&mut self) -> Result<Option<String>, Report> {
        let mut block: Option<Vec<String>> = None;
        loop {
            let line = match self.read_line(block.is_some()) {
                Ok(line) => line.replace("\r\n", "\n"),
                Err(ReadlineError::Interrupted) => {
                    block = None;
                    continue;
                }
                Err(ReadlineError::Eof) if block.is_some() => {
                    return Err(error("the input ends between `:{` and `:}`"));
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

    fn read_line(&mut self, continues: bool) -> rustyline::Result<String> {
        if let Some(script) = &self.script {
            return read_unbuffered(script);
        }
        let dialogue = self.dialogue.borrow();
        self.editor.readline(if continues {
            &dialogue.settings.continuation
        } else {
            &dialogue.settings.prompt
        })
    }
}

/// It reads no further than the line, since `getLine` may want the next.
fn read_unbuffered(file: &File) -> rustyline::Result<String> {
    let (mut line, mut byte) = (Vec::new(), [0]);
    while byte != *b"\n" && gic_os::file::read(file, &mut byte)? > 0 {
        line.extend(byte);
    }
    let text = String::from_utf8_lossy(&line);
    if line.is_empty() { Err(ReadlineError::Eof) } else { Ok(text.trim_end_matches(['\n', '\r']).to_owned()) }
}

fn unreadable(error: ReadlineError) -> Report {
    Report::error("file", format!("cannot read the input: {error}"))
}
