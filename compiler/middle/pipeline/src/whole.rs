//! The pipeline for a program whose Core has been gathered from all its modules, the library's too.

use crate::pipeline::{Runner, as_one_module, inspected};
use crate::{Compiled, Error, Intensional, Observer, Options, Unit};
use gic_base::{Map, Name, Symbol, Table};
use gic_core::DataType;
use gic_erased::{DataTypes, Definition, Form, Shape};
use serde::Serialize;

#[derive(Serialize)]
pub struct WholeCore {
    /// It has the main module's name, but each definition keeps the name of its own.
    pub core: gic_core::Module,
    /// The user's modules.
    pub own: Vec<Symbol>,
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

    fn optimized(&self, options: &Options, observer: &mut dyn Observer) -> Result<Vec<Definition>, Error> {
        observer.pass("erase");
        let mut declared: Map<Symbol, Vec<DataType>> = Map::default();
        self.core
            .data_types
            .iter()
            .for_each(|data| declared.entry(data.name.module).or_default().push(data.clone()));
        let types: Table<Symbol, DataTypes> =
            declared.iter().map(|(&module, all)| (module, DataTypes::new(all))).collect();
        let mut erased =
            gic_erased::erase(&self.core, &|module| types.get(&module)).map_err(Error::internal)?;
        if options.full_laziness {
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
        inspected(entry.module, options, observer, |it| gic_optimize::optimize_program(entry, &load, it))
    }
}
