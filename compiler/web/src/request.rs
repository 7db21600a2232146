//! What JavaScript asks for.

use gic_driver::{Cpp, Extensions, Level, Options, Settings, Stage, TailCalls, Warnings};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Request {
    pub root: String,
    pub goal: Goal,
    /// Whether rendered diagnostics have a terminal's escapes.
    pub colour: bool,
    optimize: Option<u8>,
    emit: Option<String>,
    extensions: Vec<String>,
    macros: Vec<String>,
    include_folders: Vec<String>,
    warnings: bool,
    /// What follows each `-W`.
    warning_flags: Vec<String>,
    tail_calls: Option<bool>,
    debug: bool,
    stats: bool,
    max_heap: Option<u64>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Goal {
    /// Diagnostics, and only as much more as `emit` needs.
    #[default]
    Check,
    Link,
}

impl Request {
    pub fn options(&self) -> Result<Options, String> {
        let mut extensions = Extensions::default();
        for name in &self.extensions {
            extensions.apply(name).map_err(|error| match error.hint {
                Some(hint) => format!("{}: {hint}", error.message),
                None => error.message,
            })?;
        }
        let level = match self.optimize {
            None => Level::default(),
            Some(0) => Level::O0,
            Some(1) => Level::O1,
            Some(2) => Level::O2,
            Some(other) => return Err(format!("the level of optimization is 0, 1 or 2, not {other}")),
        };
        let emit = self.emit.as_deref().map(stage).transpose()?;
        let mut warnings = if self.warnings { Warnings::all() } else { Warnings::default() };
        self.warning_flags.iter().try_for_each(|flag| warnings.apply(flag))?;
        Ok(Options {
            level,
            extensions,
            cpp: Cpp::new(&self.macros, &self.include_folders)?,
            warnings,
            debug: self.debug,
            emit,
            tail_calls: if self.tail_calls == Some(false) { TailCalls::Avoided } else { TailCalls::Used },
            ..Options::default()
        })
    }

    pub fn settings(&self) -> Settings {
        Settings { max_heap: self.max_heap, stats: self.stats, ..Settings::default() }
    }
}

fn stage(name: &str) -> Result<Stage, String> {
    Stage::named(name).ok_or_else(|| {
        format!("there is no stage `{name}`: the stages are {}", Stage::ALL.map(|(name, _)| name).join(", "))
    })
}
