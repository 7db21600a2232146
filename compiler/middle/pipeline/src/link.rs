//! Links compiled modules, for each target.

use crate::{ClosureInterface, Error, Unit, javascript};
use gic_base::{Map, ModuleId, Name, Set};
use gic_core::foreign::Role;
use gic_machine::Function;
use gic_machine::link::{Dispatch, Image, Input, Program, Symbols, Target};
use gic_wasm::{Linked, TailCalls};

#[derive(Clone, Copy)]
pub enum Code<'a> {
    /// Only the functions that the program reaches are printed.
    Unit(&'a Unit),
    Wasm(&'a [u8]),
    /// An object file, which the caller gives to the C compiler.
    Native,
    /// A shared object. Nothing can be removed from it, so all of it counts as reachable.
    Shared,
}

pub struct LinkInput<'a> {
    pub closures: &'a ClosureInterface,
    pub code: Code<'a>,
}

pub struct WasmOptions {
    pub settings: gic_rt_wasm::Settings,
    /// Whether to keep the names of functions, for profilers.
    pub names: bool,
    pub dispatch: Dispatch,
    pub tail_calls: TailCalls,
}

/// The parts of a program that depend on all of its modules.
pub struct Split {
    pub runtime: Vec<u8>,
    pub dispatcher: Vec<u8>,
    /// The modules that have reachable code.
    pub modules: Vec<ModuleId>,
}

fn link(inputs: &[LinkInput], main: ModuleId, target: Target, dispatch: Dispatch) -> Result<Program, Error> {
    gic_machine::link::link(&interfaces(inputs), Name::new(main, gic_core::ENTRY), target, dispatch)
        .map_err(|message| Error { message, internal: false })
}

fn link_input(
    inputs: &[LinkInput],
    main: ModuleId,
    target: Target,
    dispatch: Dispatch,
    image: Option<&Image>,
) -> Result<(Program, Symbols), Error> {
    let entry = Name::new(main, gic_core::ENTRY);
    gic_machine::link::link_input(&interfaces(inputs), entry, target, dispatch, image)
        .map_err(|message| Error { message, internal: false })
}

fn interfaces<'a>(inputs: &[LinkInput<'a>]) -> Vec<Input<'a>> {
    inputs.iter().map(|it| Input { closures: it.closures, whole: matches!(it.code, Code::Shared) }).collect()
}

/// The code of each module that has reachable functions, with those functions if it is a unit.
fn reached<'a>(
    program: &Program,
    inputs: &[LinkInput<'a>],
) -> Result<Map<ModuleId, (Code<'a>, Vec<Function>)>, Error> {
    let codes: Map<ModuleId, Code> = inputs.iter().map(|input| (input.closures.module, input.code)).collect();
    let mut modules = Map::default();
    for name in &program.functions {
        let (code, functions) =
            modules.entry(name.module).or_insert_with(|| (codes[&name.module], Vec::new()));
        if let Code::Unit(unit) = code {
            functions.push(
                unit.functions
                    .get(&name.text)
                    .ok_or_else(|| Error::internal(format!("{name} has no code")))?,
            );
        }
    }
    Ok(modules)
}

fn runtime(program: &Program, options: &WasmOptions) -> Vec<u8> {
    let handles = program.foreign.values().any(|declaration| declaration.javascript);
    gic_rt_wasm::module(&options.settings, gic_rt_wasm::Makes { selectors: program.has_selectors(), handles })
}

pub fn link_wasm(inputs: &[LinkInput], main: ModuleId, options: &WasmOptions) -> Result<Vec<u8>, Error> {
    merge_wasm(link(inputs, main, gic_wasm::target(options.tail_calls), options.dispatch)?, inputs, options)
}

/// For an input at the prompt, which starts from the heap in `image`.
pub fn link_wasm_input(
    inputs: &[LinkInput],
    main: ModuleId,
    options: &WasmOptions,
    image: Option<&Image>,
) -> Result<(Vec<u8>, Symbols), Error> {
    let (program, symbols) =
        link_input(inputs, main, gic_wasm::target(options.tail_calls), options.dispatch, image)?;
    Ok((merge_wasm(program, inputs, options)?, symbols))
}

fn merge_wasm(program: Program, inputs: &[LinkInput], options: &WasmOptions) -> Result<Vec<u8>, Error> {
    let (linked, modules) = (Linked::new(&program, options.tail_calls), reached(&program, inputs)?);
    let imported = program.used_by(&|module| matches!(modules.get(&module), Some((Code::Wasm(_), _)))).1;
    let mut files = vec![
        ("runtime", runtime(&program, options)),
        ("dispatcher", linked.dispatcher(&imported)),
        ("foreign", gic_wasm::foreign::module(program.foreign.values())),
    ];
    for (module, (code, functions)) in &modules {
        files.push((
            module.symbol(),
            if let Code::Wasm(object) = code { object.to_vec() } else { linked.module(*module, functions) },
        ));
    }
    let files: Vec<_> = files.iter().map(|(name, bytes)| gic_wasm_link::Input { name, bytes }).collect();
    // Objects are what a quick rebuild links. A whole program is worth compacting.
    let has_objects = inputs.iter().any(|input| matches!(input.code, Code::Wasm(_)));
    let merge = if has_objects { gic_wasm_link::merge_quickly } else { gic_wasm_link::merge };
    let section = javascript::section(&program.foreign);
    let for_javascript = gic_rt_wasm::JAVASCRIPT_EXPORTS.iter().filter(|_| section.is_some());
    let for_c = program.foreign.values().filter(|it| !it.javascript && it.role == Role::Export);
    let exports = gic_rt_wasm::EXPORTS.iter().chain(for_javascript).map(|&name| ("runtime", name));
    let exports: Vec<_> = exports.chain(for_c.map(|it| ("foreign", it.entity.as_str()))).collect();
    let mut wasm = merge(&files, &gic_wasm_link::Options { exports: &exports, names: options.names })
        .map_err(Error::internal)?;
    wasm.extend(section.into_iter().flatten());
    Ok(wasm)
}

pub fn link_split(inputs: &[LinkInput], main: ModuleId, options: &WasmOptions) -> Result<Split, Error> {
    let program = link(inputs, main, gic_wasm::target(options.tail_calls), options.dispatch)?;
    if let Some(declaration) = program.foreign.values().last() {
        let message =
            format!("`{}` is a foreign declaration, which a split program cannot have", declaration.origin);
        return Err(Error { message, internal: false });
    }
    let mut modules: Vec<ModuleId> = program.functions.iter().map(|name| name.module).collect();
    modules.dedup();
    let dispatcher = Linked::new(&program, options.tail_calls)
        .dispatcher(&program.used_by(&|module| modules.contains(&module)).1);
    Ok(Split { runtime: runtime(&program, options), dispatcher, modules })
}

/// The C files of the dispatchers, the static data, and the reachable functions of the inputs that are units.
pub fn link_c(inputs: &[LinkInput], main: ModuleId, dispatch: Dispatch) -> Result<Vec<String>, Error> {
    print_c(link(inputs, main, gic_c::TARGET, dispatch)?, inputs)
}

/// For an input at the prompt, which starts from the heap in `image`.
pub fn link_c_input(
    inputs: &[LinkInput],
    main: ModuleId,
    dispatch: Dispatch,
    image: Option<&Image>,
) -> Result<(Vec<String>, Symbols), Error> {
    let (program, symbols) = link_input(inputs, main, gic_c::TARGET, dispatch, image)?;
    Ok((print_c(program, inputs)?, symbols))
}

fn print_c(program: Program, inputs: &[LinkInput]) -> Result<Vec<String>, Error> {
    let is_object = |code: Code| matches!(code, Code::Native | Code::Shared);
    // Without objects the one unit is the whole program, whose code no other program could use.
    let has_objects = inputs.iter().any(|input| is_object(input.code));
    let (mut apart, mut library, mut others) = (Set::default(), Vec::new(), Vec::new());
    for (module, (code, mut functions)) in reached(&program, inputs)? {
        let files = has_objects.then(|| gic_c::library_objects(&mut functions)).flatten();
        apart.extend((is_object(code) || files.is_some()).then_some(module));
        match files {
            Some(files) => library.extend(files),
            None => others.extend(functions),
        }
    }
    let wanted = program.used_by(&|module| apart.contains(&module));
    Ok([gic_c::program(&program, others, &wanted), library].concat())
}

pub fn dispatcher_text(inputs: &[LinkInput], main: ModuleId, options: &WasmOptions) -> Result<String, Error> {
    Ok(gic_machine::print(
        &link(inputs, main, gic_wasm::target(options.tail_calls), options.dispatch)?.dispatcher,
    ))
}
