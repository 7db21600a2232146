//! The passes, in order.

use crate::{Compiled, Definitions, Error, FullLaziness, Observer, Options, Stage, Summary, Unit};
use gic_base::{EncodedMap, ModuleId, Name, Set, Table};
use gic_erased::{Atom, DataTypes, Definition, Form, Shape};
use gic_intensional::{lar, nvil};
use gic_machine::ClosureInterface;
use gic_machine::object::POSITION_LIMIT;
use gic_optimize::Inspection;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// Wasm engines allow 1,000, and dispatchers need a few of their own.
const PARAMETER_LIMIT: u32 = 900;

/// `imports` are the summaries of all the modules that this one imports, directly or not.
pub fn compile(
    module: &gic_core::Module,
    imports: &[&Summary],
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Compiled, Error> {
    let imports: Table<ModuleId, &Summary> =
        imports.iter().map(|&summary| (summary.module, summary)).collect();
    let consulted = RefCell::new(BTreeSet::new());
    let summary_of = |module: ModuleId| {
        imports.get(&module).copied().inspect(|_| _ = consulted.borrow_mut().insert(module))
    };
    let imported = |name: Name| summary_of(name.module)?.shape(name);
    let mut runner = Runner { module: module.name, entry: None, options, observer, imported: &imported };

    if let Some(data) = module.data_types.iter().find(|data| has_too_many_constructors(data)) {
        let message =
            format!("`{}` has a constructor with fields after its first {POSITION_LIMIT}", data.name.text);
        return Err(Error { message, internal: false });
    }
    runner.observer.pass("erase");
    let data_types = DataTypes::new(&module.data_types);
    let types_of = |name| {
        if name == module.name { Some(&data_types) } else { summary_of(name).map(|it| &it.data_types) }
    };
    let mut erased = gic_erased::erase(module, &types_of).map_err(Error::internal)?;
    // Before the optimizer, which tells other modules the arities that this changes.
    if options.full_laziness == FullLaziness::Everything {
        runner.observer.pass("full laziness");
        gic_intensional::float_free_expressions(&mut erased, &|_| true);
    }
    runner.check_erased(&erased, Form::HigherOrder)?;
    let definitions = Definitions {
        module: module.name,
        full_laziness: options.full_laziness,
        encoded: EncodedMap::new(erased.iter().map(|it| (it.name.text.as_str(), it))),
    };

    runner.observer.pass("optimize");
    let (optimized, summary) = inspected(module.name, options, runner.observer, |inspection| {
        if options.optimize {
            let unshared =
                Set::from_iter((options.full_laziness == FullLaziness::Off).then_some(module.name));
            return gic_optimize::optimize_module(
                module.name,
                data_types,
                erased,
                &summary_of,
                unshared,
                inspection,
            );
        }
        let summary = Summary::plain(module.name, data_types, &erased);
        (erased, summary)
    })?;
    let (unit, closures) = runner.lower(optimized)?;
    Ok(Compiled { summary, definitions, closures, unit, consulted: consulted.take().into_iter().collect() })
}

fn has_too_many_constructors(data: &gic_core::DataType) -> bool {
    data.constructors.iter().skip(POSITION_LIMIT).any(|constructor| !constructor.fields.is_empty())
}

/// Compiles what `main`'s entry needs from all the modules, as one module of that name.
pub fn whole_program(
    modules: &[&Definitions],
    main: ModuleId,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Compiled, Error> {
    let unshared =
        modules.iter().filter(|it| it.full_laziness == FullLaziness::Off).map(|it| it.module).collect();
    let modules: Table<ModuleId, &Definitions> = modules.iter().map(|&it| (it.module, it)).collect();
    let load = |name: Name| modules.get(&name.module)?.encoded.get(&name.text);
    observer.pass("optimize");
    let entry = Name::new(main, gic_core::ENTRY);
    let optimized =
        inspected(main, options, observer, |it| gic_optimize::optimize_program(entry, &load, unshared, it))?;
    as_one_module(optimized, main, options, observer)
}

/// Runs the optimizer, with the checks and the listing of `module`'s passes that the options ask for.
pub(crate) fn inspected<T>(
    module: ModuleId,
    options: &Options,
    observer: &mut dyn Observer,
    optimize: impl FnOnce(&mut Inspection) -> T,
) -> Result<T, Error> {
    let traced = (options.emit == Some(Stage::Passes)).then_some(module);
    let mut inspection = Inspection { verify: options.verify, traced, ..Inspection::default() };
    let optimized = optimize(&mut inspection);
    if traced.is_some() {
        observer.emit(inspection.trace);
    }
    inspection.fault.map_or(Ok(optimized), |fault| Err(Error::internal(fault)))
}

pub(crate) fn as_one_module(
    mut optimized: Vec<Definition>,
    main: ModuleId,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Compiled, Error> {
    let rename =
        |name: &mut Name| *name = if name.module == main { *name } else { Name::new(main, name.to_string()) };
    for definition in &mut optimized {
        rename(&mut definition.name);
        definition.cut_from.iter_mut().for_each(rename);
        definition.rhs.walk_atoms_mut(&mut |atom| {
            if let Atom::Global(name) = atom {
                rename(name);
            }
        });
    }
    let entry = Some(Name::new(main, gic_core::ENTRY));
    let (unit, closures) =
        Runner { module: main, entry, options, observer, imported: &|_| None }.lower(optimized)?;
    let (summary, encoded) = (Summary::plain(main, DataTypes::new(&[]), &[]), EncodedMap::new([]));
    Ok(Compiled {
        summary,
        definitions: Definitions { module: main, full_laziness: options.full_laziness, encoded },
        closures,
        unit,
        consulted: Vec::new(),
    })
}

pub(crate) struct Runner<'a> {
    pub module: ModuleId,
    /// Only for a whole program.
    pub entry: Option<Name>,
    pub options: &'a Options,
    pub observer: &'a mut dyn Observer,
    pub imported: &'a dyn Fn(Name) -> Option<Shape>,
}

impl Runner<'_> {
    pub fn intensional(&mut self, mut optimized: Vec<Definition>) -> Result<nvil::Program, Error> {
        let module = self.module;
        self.finish(Stage::Combinators, || gic_combinators::print(module, &optimized), || Ok(()))?;

        // After the optimizer, which would undo it.
        optimized.iter_mut().for_each(gic_erased::pack_variables);
        self.finish_erased(Stage::Optimized, &optimized, Form::HigherOrder)?;

        // Lifting comes first, so that every closure is a top-level function with some arguments.
        self.observer.pass("lift");
        let mut definitions = gic_intensional::lift(optimized);
        self.finish_erased(Stage::Lifted, &definitions, Form::Lifted)?;

        self.observer.pass("defunctionalize");
        gic_intensional::defunctionalize(&mut definitions, self.imported);
        self.finish_erased(Stage::FirstOrder, &definitions, Form::FirstOrder)?;

        // The intensional transformation is defined only for first-order programs.
        self.observer.pass("intensional");
        let intensional = nvil::transform(self.module, definitions, self.imported);
        self.finish(Stage::Nvil, || intensional.to_string(), || nvil::check(&intensional))?;
        self.finish(Stage::Graph, || nvil::graph(&intensional), || Ok(()))?;
        Ok(intensional)
    }

    pub fn lower(&mut self, optimized: Vec<Definition>) -> Result<(Unit, ClosureInterface), Error> {
        let intensional = self.intensional(optimized)?;

        self.observer.pass("records");
        let mut records = lar::thin(&intensional);
        if self.options.optimize {
            lar::refine(&mut records, self.entry);
        }
        self.finish(Stage::Lar, || records.to_string(), || lar::check(&records))?;

        self.observer.pass("machine");
        let (functions, closures) = gic_machine::lower(&records);
        if let Some(function) = functions.iter().find(|it| it.parameters > PARAMETER_LIMIT) {
            let (name, count) = (function.name.text, function.parameters);
            let message = format!("`{name}` has {count} parameters, and the limit is {PARAMETER_LIMIT}");
            return Err(Error { message, internal: false });
        }
        self.finish(Stage::Machine, || gic_machine::print(&functions), || gic_machine::check(&functions))?;
        Ok((Unit::new(self.module, &functions), closures))
    }

    fn finish(
        &mut self,
        stage: Stage,
        print: impl FnOnce() -> String,
        check: impl FnOnce() -> Result<(), String>,
    ) -> Result<(), Error> {
        if self.options.emit == Some(stage) {
            self.observer.emit(print());
        }
        if self.options.verify {
            check().map_err(|fault| Error::internal(format!("{stage:?} is ill-formed: {fault}")))
        } else {
            Ok(())
        }
    }

    fn finish_erased(&mut self, stage: Stage, definitions: &[Definition], form: Form) -> Result<(), Error> {
        let (module, imported) = (self.module, self.imported);
        self.finish(
            stage,
            || gic_erased::print(module, definitions),
            || gic_erased::check(definitions, form, imported),
        )
    }

    pub fn check_erased(&self, definitions: &[Definition], form: Form) -> Result<(), Error> {
        if self.options.verify {
            gic_erased::check(definitions, form, self.imported).map_err(Error::internal)
        } else {
            Ok(())
        }
    }
}
