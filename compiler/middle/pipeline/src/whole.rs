//! The pipeline for a program whose Core has been gathered from all its modules, the library's too.

use crate::pipeline::{Runner, as_one_module, inspected};
use crate::{Compiled, Error, FullLaziness, Intensional, Observer, Options, Unit};
use gic_base::{Map, ModuleId, Name, Table};
use gic_core::DataType;
use gic_erased::{DataTypes, Definition, Form, Shape};
use serde::Serialize;

#[derive(Serialize)]
pub struct WholeCore {
    /// It has the main module's name, but each definition keeps the name of its own.
    pub core: gic_core::Module,
    /// The user's modules.
    pub own: Vec<ModuleId>,
}

impl WholeCore {
    pub fn compile(&self, options: &Options, observer: &mut dyn Observer) -> Result<Compiled, Error> {
        as_one_module(self.optimized(options, observer)?, self.core.name, options, observer)
    }

    /// The program for eduction.
    pub fn intensional(&self, options: &Options, observer: &mut dyn Observer) -> Result<Intensional, Error> {
        let optimized = self.optimized(options, observer)?;
        self.runner(options, observer).intensional(optimized)
    }

    /// The program for graph reduction. Large definitions are cut only for the passes that need it.
    pub fn erased(&self, options: &Options, observer: &mut dyn Observer) -> Result<Vec<Definition>, Error> {
        let definitions = if options.optimize || options.full_laziness == FullLaziness::Everything {
            self.optimized(options, observer)?
        } else {
            observer.pass("erase");
            let types = self.data_types();
            gic_erased::erase_uncut(&self.core, &|module| types.get(&module)).map_err(Error::internal)?
        };
        self.runner(options, observer).check_erased(&definitions, Form::HigherOrder)?;
        Ok(definitions)
    }

    /// Compiles only the main module's definitions, to show them.
    pub fn excerpt(&self, options: &Options, observer: &mut dyn Observer) -> Result<Unit, Error> {
        let (module, mut definitions) = (self.core.name, self.optimized(options, observer)?);
        let shapes: Table<Name, Shape> = definitions.iter().map(|it| (it.name, it.shape())).collect();
        definitions.retain(|definition| definition.name.module == module);
        let imported = |name| shapes.get(&name).cloned();
        Ok(Runner { imported: &imported, ..self.runner(options, observer) }.lower(definitions)?.0)
    }

    fn runner<'a>(&self, options: &'a Options, observer: &'a mut dyn Observer) -> Runner<'a> {
        Runner { module: self.core.name, entry: None, options, observer, imported: &|_| None }
    }

    fn data_types(&self) -> Table<ModuleId, DataTypes> {
        let mut declared: Map<ModuleId, Vec<DataType>> = Map::default();
        for data in &self.core.data_types {
            declared.entry(data.name.module).or_default().push(data.clone());
        }
        declared.iter().map(|(&module, all)| (module, DataTypes::new(all))).collect()
    }

    fn optimized(&self, options: &Options, observer: &mut dyn Observer) -> Result<Vec<Definition>, Error> {
        observer.pass("erase");
        let types = self.data_types();
        let mut erased =
            gic_erased::erase(&self.core, &|module| types.get(&module)).map_err(Error::internal)?;
        if options.full_laziness == FullLaziness::Everything {
            observer.pass("full laziness");
            gic_intensional::float_free_expressions(&mut erased, &|name| self.own.contains(&name.module));
        }
        if !options.optimize {
            return inspected(self.core.name, options, observer, |_| erased);
        }
        self.runner(options, observer).check_erased(&erased, Form::HigherOrder)?;
        observer.pass("optimize");
        let erased: Table<Name, Definition> = erased.into_iter().map(|it| (it.name, it)).collect();
        let (entry, load) = (Name::new(self.core.name, gic_core::ENTRY), |name| erased.get(&name).cloned());
        let unshared =
            self.own.iter().copied().filter(|_| options.full_laziness == FullLaziness::Off).collect();
        inspected(entry.module, options, observer, |it| {
            gic_optimize::optimize_program(entry, &load, unshared, it)
        })
    }
}
