//! What Tab offers: commands, files, modules, and the names in scope.

use super::commands::{self, COMMANDS, Operand};
use super::dialogue::Dialogue;
use super::input::is_name_character;
use gic_base::INPUT_MODULE;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};
use std::cell::RefCell;
use std::collections::BTreeSet;

pub struct Completion<'a, 'b>(pub &'b RefCell<Dialogue<'a>>);

impl Completer for Completion<'_, '_> {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = line[..cursor].trim_end_matches(|it| is_name_character(it) || it == '.');
        let start = line[before.len()..cursor].trim_start_matches('.');
        let (dialogue, words) = (self.0.borrow(), before.split_whitespace().collect::<Vec<_>>());
        let operand = match words[..] {
            ["import"] | ["import", "qualified"] => Operand::Modules,
            [first, ..] => {
                first.strip_prefix(':').and_then(commands::named).map_or(Operand::Names, |it| it.operand)
            }
            [] => Operand::Names,
        };
        let names = match operand {
            _ if before.trim_start() == ":" => {
                COMMANDS.iter().map(|command| command.name.to_owned()).collect()
            }
            Operand::Files => return FilenameCompleter::new().complete_path(line, cursor),
            Operand::Modules => dialogue.modules(start),
            Operand::Names => {
                dialogue.in_scope(&[], |it| it.names().map(str::to_owned).collect()).unwrap_or_default()
            }
        };
        let fitting =
            names.into_iter().filter(|name| name.starts_with(start) && !name.starts_with(INPUT_MODULE));
        let pairs = fitting
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(|it| Pair { display: it.clone(), replacement: it });
        Ok((cursor - start.len(), pairs.collect()))
    }
}

impl Hinter for Completion<'_, '_> {
    type Hint = String;
}

impl Highlighter for Completion<'_, '_> {}
impl Validator for Completion<'_, '_> {}
impl Helper for Completion<'_, '_> {}
