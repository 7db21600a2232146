//! `:set` and `:unset`.

use super::commands::{error, first_word, print};
use super::dialogue::Dialogue;
use crate::session::Failure;
use gic_driver::{Extensions, Options, Report, Warnings};
use std::path::PathBuf;

pub struct Settings {
    /// For the inputs, after those of the options.
    pub extensions: Vec<String>,
    /// These wait for the next load. Until then a module must compile as it has done.
    pending_extensions: Vec<String>,
    pending_warnings: Vec<String>,
    pub source_folders: Vec<PathBuf>,
    pub arguments: Option<Vec<String>>,
    pub program_name: Option<String>,
    pub prompt: String,
    /// The prompt between `:{` and `:}`.
    pub continuation: String,
    /// Whether to show the type of what an input binds.
    pub types: bool,
    pub times: bool,
}

impl Settings {
    pub fn new(source_folders: &[PathBuf]) -> Settings {
        Settings {
            extensions: Vec::new(),
            pending_extensions: Vec::new(),
            pending_warnings: Vec::new(),
            source_folders: source_folders.to_vec(),
            arguments: None,
            program_name: None,
            prompt: "gic> ".into(),
            continuation: "gic| ".into(),
            types: false,
            times: false,
        }
    }

    /// Each was checked when it was set.
    pub fn apply_pending(&mut self, options: &mut Options) {
        self.pending_extensions.drain(..).for_each(|name| drop(options.extensions.apply(&name)));
        self.pending_warnings.drain(..).for_each(|name| drop(options.warnings.apply(&name)));
    }

    fn add_warning(&mut self, name: &str) -> Result<(), Report> {
        Warnings::default().apply(name).map_err(error)?;
        self.pending_warnings.push(name.to_owned());
        Ok(())
    }

    fn add_extension(&mut self, name: &str, for_files: bool) -> Result<(), Report> {
        let checked = Extensions::default().apply(name);
        checked.map_err(|fault| fault.hint.into_iter().fold(error(fault.message), Report::hint))?;
        self.pending_extensions.extend(for_files.then(|| name.to_owned()));
        self.extensions.push(name.to_owned());
        Ok(())
    }
}

pub fn set(dialogue: &mut Dialogue, text: &str) -> Result<(), Failure> {
    let settings = &mut dialogue.settings;
    let one = |text: &str| {
        Ok::<_, Report>(if text.starts_with('"') { words(text)?.concat() } else { text.to_owned() })
    };
    match first_word(text) {
        ("", _) => {
            let switches = [("+t", settings.types), ("+s", settings.times)];
            let switches = switches.into_iter().filter(|(_, on)| *on).map(|(name, _)| name.to_owned());
            print(switches.chain(settings.extensions.iter().map(|name| format!("-X{name}"))))?;
        }
        ("args", rest) => settings.arguments = Some(words(rest)?),
        ("prog", rest) => settings.program_name = Some(one(rest)?),
        ("prompt", rest) => settings.prompt = one(rest)?,
        ("prompt-cont", rest) => settings.continuation = one(rest)?,
        _ => words(text)?.iter().try_for_each(|option| set_option(dialogue, option))?,
    }
    Ok(())
}

fn set_option(dialogue: &mut Dialogue, option: &str) -> Result<(), Report> {
    let settings = &mut dialogue.settings;
    match option.split_at_checked(2).unwrap_or_default() {
        ("+t", "") => settings.types = true,
        ("+s", "") => settings.times = true,
        ("-X", name) => settings.add_extension(name, true)?,
        ("-W", name) => settings.add_warning(name)?,
        ("-w", "") => settings.add_warning("no-everything")?,
        ("-i", folders) if !folders.is_empty() => {
            folders.split(':').for_each(|it| dialogue.search(it.into()))
        }
        _ => return Err(unknown(option)),
    }
    Ok(())
}

fn unknown(option: &str) -> Report {
    error(format!("the prompt has no option `{option}`"))
        .hint("see `:help`, and give other flags to `gic repl`")
}

/// `:seti`, which leaves the files that are loaded later alone.
pub fn set_for_inputs(dialogue: &mut Dialogue, text: &str) -> Result<(), Failure> {
    for option in text.split_whitespace() {
        dialogue.settings.add_extension(option.strip_prefix("-X").ok_or_else(|| unknown(option))?, false)?;
    }
    Ok(())
}

pub fn unset(dialogue: &mut Dialogue, text: &str) -> Result<(), Failure> {
    let settings = &mut dialogue.settings;
    for option in text.split_whitespace() {
        match option.split_at_checked(2).unwrap_or_default() {
            ("+t", "") => settings.types = false,
            ("+s", "") => settings.times = false,
            ("-X", name) => {
                let positive = name.strip_prefix("No").filter(|rest| rest.starts_with(char::is_uppercase));
                settings.add_extension(&positive.map_or(format!("No{name}"), str::to_owned), true)?;
            }
            _ if option == "args" => settings.arguments = None,
            _ if option == "prog" => settings.program_name = None,
            _ => return Err(unknown(option).into()),
        }
    }
    Ok(())
}

/// Words that spaces separate, each bare or in quotes. Or else a list of strings: `["a", "b c"]`.
pub fn words(text: &str) -> Result<Vec<String>, Report> {
    let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let separates = |character: &char| character.is_whitespace() || list.is_some() && *character == ',';
    let (mut words, mut characters) = (Vec::new(), list.unwrap_or(text).chars());
    while let Some(first) = characters.find(|character| !separates(character)) {
        words.push(match first {
            '"' => {
                quoted(&mut characters).ok_or_else(|| error(format!("a string in `{text}` has no end")))?
            }
            _ => [first].into_iter().chain(characters.by_ref().take_while(|it| !separates(it))).collect(),
        });
    }
    Ok(words)
}

/// Takes the rest of a string, with its closing quote.
fn quoted(characters: &mut std::str::Chars) -> Option<String> {
    let mut text = String::new();
    loop {
        text.push(match characters.next()? {
            '"' => return Some(text),
            '\\' => match characters.next()? {
                'n' => '\n',
                't' => '\t',
                'E' if characters.as_str().starts_with("SC") => characters.nth(1).map(|_| '\x1b')?,
                other => other,
            },
            other => other,
        });
    }
}
