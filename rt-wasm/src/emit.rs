//! Takes a parsed unit, and gives a Wasm module.
//!
//! Variables become mutable globals, and what is not `static` is exported. A function `wasi_NAME`
//! without a body is WASI's `NAME`. Whatever else is only declared comes from the other module.

use crate::function::{Binding, Translator};
use crate::layout::Layouts;
use crate::syntax::{Definition, Function, Linkage, Type, Unit};
use std::collections::HashMap;
use wasm_encoder as wasm;

/// Which side of the runtime's interface a unit implements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It defines the memory, and imports from `dispatcher`.
    Runtime,
    /// It imports from `runtime`. Tests play the part of generated code in this way.
    Dispatcher,
}

impl Role {
    /// Where string literals go: between the runtime's scratch and its area, or with the static objects.
    fn text_address(self) -> usize {
        match self {
            Role::Runtime => 256,
            Role::Dispatcher => 10 << 20,
        }
    }
}

const MOST_TEXT_BYTES: usize = 1792;

/// Everything below the static objects.
const RUNTIME_PAGES: u64 = 160;

/// What a function's body can refer to.
#[derive(Default)]
pub struct Globals<'a> {
    pub values: HashMap<&'a str, Binding<'a>>,
    pub layouts: Layouts<'a>,
    /// Each function, with its index unless it is inline.
    pub functions: HashMap<&'a str, (&'a Function<'a>, Option<u32>)>,
    text_address: usize,
    text: Vec<u8>,
}

impl Globals<'_> {
    /// Gives the address of a new zero-ended string.
    pub fn add_text(&mut self, literal: &str) -> Result<i32, String> {
        let address = self.text_address + self.text.len();
        self.text.extend(literal.replace("\\n", "\n").bytes().chain([0]));
        let fits = self.text.len() <= MOST_TEXT_BYTES;
        fits.then_some(address as i32).ok_or_else(|| "the string literals do not fit".to_owned())
    }
}

pub fn value_type(ty: Type) -> Option<wasm::ValType> {
    match ty {
        Type::VOID => None,
        Type::LONG => Some(wasm::ValType::I64),
        _ => Some(wasm::ValType::I32),
    }
}

#[derive(Default)]
struct Sections {
    types: wasm::TypeSection,
    imports: wasm::ImportSection,
    functions: wasm::FunctionSection,
    memories: wasm::MemorySection,
    globals: wasm::GlobalSection,
    exports: wasm::ExportSection,
    names: wasm::NameMap,
}

pub fn module<'a>(unit: &'a Unit<'a>, constants: &[(&'a str, u64)], role: Role) -> Result<Vec<u8>, String> {
    let mut globals = Globals { text_address: role.text_address(), ..Globals::default() };
    globals
        .values
        .extend(constants.iter().map(|&(name, value)| (name, Binding::Constant(value as i64, None))));
    globals.values.insert("NULL", Binding::Constant(0, Some(Type::ANY_POINTER)));
    for (name, definition) in &unit.definitions {
        define(name, definition, &mut globals).map_err(|error| format!("in `{name}`: {error}"))?;
    }

    let mut sections = Sections::default();
    let other = if role == Role::Runtime { "dispatcher" } else { "runtime" };
    let mut memory =
        wasm::MemoryType { minimum: 0, maximum: None, memory64: false, shared: false, page_size_log2: None };
    if role == Role::Runtime {
        memory.minimum = RUNTIME_PAGES;
        sections.memories.memory(memory);
        sections.exports.export("memory", wasm::ExportKind::Memory, 0);
    } else {
        sections.imports.import(other, "memory", memory);
    }
    declare_variables(unit, other, &mut globals, &mut sections);
    let defined = declare_functions(unit, other, &mut globals, &mut sections);

    let (mut code, mut hints) = (wasm::CodeSection::new(), wasm::BranchHints::new());
    for (index, function) in defined {
        let translated = Translator::new(&mut globals).function(function);
        let (body, body_hints) = translated.map_err(|error| format!("in `{}`: {error}", function.name))?;
        code.function(&body);
        if !body_hints.is_empty() {
            hints.function_hints(index, body_hints);
        }
    }

    let mut module = wasm::Module::new();
    module.section(&sections.types).section(&sections.imports).section(&sections.functions);
    module.section(&sections.memories).section(&sections.globals).section(&sections.exports);
    module.section(&hints).section(&code);
    if !globals.text.is_empty() {
        let start = wasm::ConstExpr::i32_const(globals.text_address as i32);
        module.section(wasm::DataSection::new().active(0, &start, globals.text));
    }
    let mut names = wasm::NameSection::new();
    names.functions(&sections.names);
    module.section(&names);
    Ok(module.finish())
}

fn define<'a>(
    name: &'a str,
    definition: &'a Definition<'a>,
    globals: &mut Globals<'a>,
) -> Result<(), String> {
    let translator = Translator::new(globals);
    match definition {
        Definition::Constant(ty, expression) => {
            let value = translator.required_constant(expression)?;
            ty.map_or(Ok(()), |ty| translator.check(expression, ty))?;
            globals.values.insert(name, Binding::Constant(value, *ty));
        }
        Definition::Struct(members) => {
            let layouts = &translator.globals.layouts;
            let layout = layouts.arrange(members, |length| translator.required_constant(length))?;
            globals.layouts.define(name, layout)?;
        }
    }
    Ok(())
}

fn declare_variables<'a>(
    unit: &'a Unit<'a>,
    other: &str,
    globals: &mut Globals<'a>,
    sections: &mut Sections,
) {
    let mut variables: Vec<_> = unit.variables.iter().collect();
    variables.sort_by_key(|variable| variable.linkage != Linkage::Declared);
    for (index, variable) in (0..).zip(variables) {
        let val_type = value_type(variable.ty).expect("a variable is a scalar");
        let ty = wasm::GlobalType { val_type, mutable: true, shared: false };
        match (variable.linkage, variable.ty) {
            (Linkage::Declared, _) => _ = sections.imports.import(other, variable.name, ty),
            (_, Type::LONG) => _ = sections.globals.global(ty, &wasm::ConstExpr::i64_const(0)),
            _ => _ = sections.globals.global(ty, &wasm::ConstExpr::i32_const(0)),
        }
        if variable.linkage == Linkage::Exported {
            sections.exports.export(variable.name, wasm::ExportKind::Global, index);
        }
        globals.values.insert(variable.name, Binding::Global(index, variable.ty));
    }
}

/// Gives the functions that need code, with their indices.
fn declare_functions<'a>(
    unit: &'a Unit<'a>,
    other: &str,
    globals: &mut Globals<'a>,
    sections: &mut Sections,
) -> Vec<(u32, &'a Function<'a>)> {
    let (inline, mut functions): (Vec<_>, Vec<_>) =
        unit.functions.iter().partition(|function| function.linkage == Linkage::Inline);
    globals.functions.extend(inline.into_iter().map(|function| (function.name, (function, None))));
    functions.sort_by_key(|function| function.linkage != Linkage::Declared);
    let mut defined = Vec::new();
    for (index, function) in (0..).zip(functions) {
        let parameters: Vec<_> = function.parameters.iter().filter_map(|(ty, _)| value_type(*ty)).collect();
        sections.types.ty().function(parameters, value_type(function.result));
        if function.linkage == Linkage::Declared {
            let system_call =
                function.name.strip_prefix("wasi_").map(|name| ("wasi_snapshot_preview1", name));
            let (module, name) = system_call.unwrap_or((other, function.name));
            sections.imports.import(module, name, wasm::EntityType::Function(index));
        } else {
            sections.functions.function(index);
            sections.names.append(index, function.name);
            defined.push((index, function));
        }
        if function.linkage == Linkage::Exported {
            sections.exports.export(function.name, wasm::ExportKind::Func, index);
        }
        globals.functions.insert(function.name, (function, Some(index)));
    }
    defined
}
