//! The back end's jobs: a module's Core to its machine IR, and that to its object.
//!
//! A cached result lists the summaries that the optimizer consulted, and holds while those are
//! unchanged. So an edit reaches only the modules that used what it changed.

use crate::hash::Section;
use crate::project::{Module, Origin, lock};
use crate::{Hash, Host, Level, Project, Report, Stage};
use gic_base::ModuleId;
use gic_pipeline::{ClosureInterface, Definitions, Summary, Unit};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::{Arc, OnceLock};

/// The back end's part of a module's interface.
#[derive(Serialize, Deserialize)]
pub(crate) struct Back {
    /// The only part that importers read.
    pub summary: Section<Summary>,
    pub closures: Section<ClosureInterface>,
    pub definitions: Section<Definitions>,
    /// The modules whose summaries were read, each with the hash that it had.
    pub consulted: BTreeMap<ModuleId, Hash>,
}

/// Tells the host of each pass, and keeps the stage that `--emit` names.
pub(crate) struct Observer<'a> {
    pub host: &'a dyn Host,
    pub module: &'a str,
    pub emitted: &'a OnceLock<String>,
}

impl gic_pipeline::Observer for Observer<'_> {
    fn pass(&mut self, name: &'static str) {
        self.host.enter(self.module, name);
    }

    fn emit(&mut self, text: String) {
        self.emitted.get_or_init(|| text);
    }
}

/// An internal error becomes a panic, which the host reports with the pass that was running.
pub(crate) fn failure(task: &str, error: gic_pipeline::Error) -> Report {
    assert!(!error.internal, "{}", error.message);
    Report::error("code-generation", format!("cannot {task}: {}", error.message))
}

impl Project<'_> {
    pub(crate) fn run_back(&self, index: usize) {
        let module = &self.modules[index];
        let Origin::Source(text) = &module.origin else {
            return self.adopt_back(module);
        };
        let emit = self.options.emit.filter(|_| self.root == Some(index) && !self.emits_whole_program());
        let options = gic_pipeline::Options {
            optimize: self.options_of(module).level != Level::O0,
            full_laziness: self.options_of(module).full_laziness,
            verify: self.verifies(module),
            emit: if let Some(Stage::Middle(stage)) = emit { Some(stage) } else { None },
        };
        let key = Hash::key(
            "back",
            &(module.results.inputs.get(), options.optimize, options.full_laziness, options.verify),
        );
        let fresh_core = lock(&module.results.core).take();
        let usable = |(back, _): &(Back, _)| options.emit.is_none() && self.changed_summary(back).is_none();
        let made = self.cached(key, self.is_shared(module), usable, || {
            self.compile_core(module, &fresh_core.unwrap_or_else(|| self.core_again(index, text)), &options)
        });
        let emitted = made.and_then(|(back, unit)| {
            module.results.back.get_or_init(|| Arc::new(back));
            self.emit_code(module, module.results.unit.get_or_init(|| unit), emit)
        });
        self.report(module, emitted.err().map(|error| failure(&format!("compile {}", module.path()), error)));
    }

    fn compile_core(
        &self,
        module: &Module,
        core: &gic_core::Module,
        options: &gic_pipeline::Options,
    ) -> Result<(Back, Section<Unit>), gic_pipeline::Error> {
        self.host.enter(&module.name, "decode");
        let imports = module.transitive.iter().map(|&other| &self.modules[other]);
        let summaries: Vec<_> = imports.clone().map(|other| other.back().summary.get()).collect();
        let mut observer = Observer { host: self.host, module: &module.name, emitted: &self.emitted };
        let compiled = gic_pipeline::compile(core, &summaries, options, &mut observer)?;
        self.host.enter(&module.name, "encode");
        let back = Back {
            consulted: (imports.filter(|other| compiled.consulted.binary_search(&other.identity).is_ok()))
                .map(|other| (other.identity, other.back().summary.hash))
                .collect(),
            summary: Section::new(compiled.summary),
            closures: Section::new(compiled.closures),
            definitions: Section::new(compiled.definitions),
        };
        Ok((back, Section::new(compiled.unit)))
    }

    /// A module whose summary is no longer the one that `back` was made with.
    pub(crate) fn changed_summary(&self, back: &Back) -> Option<ModuleId> {
        let current = |identity| Some(self.named(identity)?.results.back.get()?.summary.hash);
        back.consulted
            .iter()
            .find(|&(&identity, &hash)| current(identity) != Some(hash))
            .map(|(&identity, _)| identity)
    }

    pub(crate) fn emit_code(
        &self,
        module: &Module,
        unit: &Section<Unit>,
        stage: Option<Stage>,
    ) -> Result<(), gic_pipeline::Error> {
        let text = match stage {
            Some(Stage::Wat) => gic_pipeline::wat(&self.print(module, unit, false))?,
            Some(Stage::C) => String::from_utf8_lossy(&self.print(module, unit, true)).into_owned(),
            _ => return Ok(()),
        };
        self.emitted.get_or_init(|| text);
        Ok(())
    }

    /// The Wasm object or the C source of a module that this build compiled.
    pub(crate) fn code<'m>(&self, module: &'m Module) -> Option<&'m [u8]> {
        let (unit, native) = (module.results.unit.get()?, self.options.target.collector().is_some());
        Some(module.results.code.get_or_init(|| self.print(module, unit, native)))
    }

    fn print(&self, module: &Module, unit: &Section<Unit>, native: bool) -> Vec<u8> {
        let tail_calls = self.options.tail_calls;
        let Ok(code) = self.cached_bytes(Hash::key("code", &(unit.hash, native, tail_calls)), || {
            self.host.enter(&module.name, if native { "print C" } else { "print Wasm" });
            Ok::<_, Infallible>(match native {
                true => gic_pipeline::c_source(unit.get()).into_bytes(),
                false => gic_pipeline::wasm_object(unit.get(), tail_calls),
            })
        });
        code
    }
}
