//! `gic repl`: reads inputs and commands until the end.

mod commands;
mod completion;
mod dialogue;
mod editor;
mod input;
mod runner;
mod settings;

pub use commands::HELP;

use crate::arguments::{Repl, misuse};
use crate::files;
use crate::session::{self, Failure};
use dialogue::Dialogue;
use editor::Editor;
use std::cell::RefCell;
use std::ops::ControlFlow;

/// Gives the exit code.
pub fn repl(arguments: &Repl) -> Result<i32, Failure> {
    if let Some(program) = &arguments.run_input {
        return runner::run_wasm(program, arguments);
    }
    if arguments.common.emit.is_some() {
        misuse("`gic repl` cannot emit a stage");
    }
    let (dialogue, first) = Dialogue::new(arguments)?;
    let dialogue = RefCell::new(dialogue);
    let mut editor = Editor::new(&dialogue)?;
    let show = |Failure(reports)| session::show(&reports, arguments.common.message_format);
    if editor.is_terminal() {
        gic_os::process::survive_interrupts();
        files::print("Type :help for help, and :quit to leave.\n")?;
    }
    if let Some(file) = &first {
        commands::load(&mut dialogue.borrow_mut(), file).unwrap_or_else(show);
    }
    while let Some(text) = editor.read()? {
        let outcome = commands::obey(&mut dialogue.borrow_mut(), &text);
        match outcome {
            Ok(ControlFlow::Break(())) => break,
            Ok(ControlFlow::Continue(())) => {}
            Err(failure) => show(failure),
        }
        editor.start_fresh_line()?;
    }
    Ok(0)
}
