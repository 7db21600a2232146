//! Assembles a module: its imports, functions, exports and data.

use crate::function::{self, value_type};
use crate::{TailCalls, exits, import_name};
use gic_base::{Map, ModuleId, Name, Set};
use gic_machine::{Callee, Constant, Expr, Function, Instruction, Type};
use wasm_encoder::{
    BranchHints, CodeSection, ConstExpr, DataSection, EntityType, ExportKind, ExportSection, FunctionSection,
    GlobalSection, GlobalType, ImportSection, MemoryType, NameMap, NameSection, TypeSection, ValType,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Global {
    Runtime(&'static str),
    /// The runtime's `gic_context`.
    Context,
    Constant(Constant),
}

pub(crate) const HP: Global = Global::Runtime("gic_hp");
pub(crate) const STACK_BUDGET: Global = Global::Runtime("gic_stack_budget");

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub tail_calls: TailCalls,
    /// Whether it may be part of a split program, where calls can pass through the forwarder.
    pub is_object: bool,
}

/// The indices of what a function refers to. Globals are imported as they are first used.
pub(crate) struct Symbols<'a> {
    pub functions: Set<Name>,
    pub globals: Set<Global>,
    pub types: Set<(Vec<ValType>, Vec<ValType>)>,
    pub known: &'a Map<Constant, u32>,
    /// The tables of code pointers, which are parts of one: where each starts, and its type.
    pub tables: Map<Vec<Callee>, (usize, u32)>,
}

pub(crate) struct Module<'a> {
    symbols: Symbols<'a>,
    /// The type of each function, the imported ones first.
    function_types: Vec<u32>,
    imported: usize,
    code: CodeSection,
    hints: BranchHints,
    constants: Vec<(Constant, u32)>,
    data: DataSection,
}

impl<'a> Module<'a> {
    pub fn new(
        module: ModuleId,
        functions: &[Function],
        known: &'a Map<Constant, u32>,
        style: Style,
    ) -> Module<'a> {
        let functions: Vec<_> = functions.iter().map(|it| exits::adapt(it, style.tail_calls)).collect();
        let mut types = Set::default();
        let mut signature = |context: bool, parameters: &[Type], results: &[Type]| {
            let list = |types: &[Type]| {
                context
                    .then_some(ValType::I64)
                    .into_iter()
                    .chain(types.iter().map(|&ty| value_type(ty)))
                    .collect()
            };
            types.insert_full((list(parameters), list(results))).0 as u32
        };
        let mut all: Map<Name, u32> = Map::default();
        let mut tables: Map<Vec<Callee>, (usize, u32)> = Map::default();
        for function in &functions {
            function.walk(&mut |instruction| {
                let of = |locals: &[gic_machine::Local]| {
                    locals.iter().map(|local| function.locals[local.0 as usize]).collect()
                };
                let (callee, context, arguments, results): (_, _, _, Vec<Type>) = match instruction {
                    Instruction::Call(results, callee, arguments) => (callee, true, arguments, of(results)),
                    Instruction::Plain(result, callee, arguments) => {
                        (callee, false, arguments, of(result.as_slice()))
                    }
                    Instruction::TailCall(callee, arguments) => {
                        (callee, true, arguments, function.results.clone())
                    }
                    Instruction::TailCallIndirect(table, operands) => {
                        let ty = signature(true, &vec![Type::Pointer; operands.len() - 1], &function.results);
                        let names = table.iter().map(|callee| callee.name());
                        all.extend(names.filter(|name| name.module != module).map(|name| (name, ty)));
                        let start = tables.keys().map(Vec::len).sum();
                        tables.insert(table.clone(), (start, ty));
                        return;
                    }
                    _ => return,
                };
                let name = callee.name();
                if name.module != module && !all.contains_key(&name) {
                    let parameters: Vec<Type> =
                        arguments.iter().map(|argument: &Expr| argument.ty(&function.locals)).collect();
                    all.insert(name, signature(context, &parameters, &results));
                }
            });
        }
        let imported = all.len();
        all.extend(
            functions.iter().map(|it| (it.name, signature(it.context, it.parameter_types(), &it.results))),
        );
        let mut symbols = Symbols {
            functions: all.keys().copied().collect(),
            globals: Set::default(),
            types,
            known,
            tables,
        };
        let (mut code, mut hints) = (CodeSection::new(), BranchHints::new());
        for (index, function) in (imported as u32..).zip(&functions) {
            let (body, rare) = function::encode(function, &mut symbols, style);
            code.function(&body);
            if !rare.is_empty() {
                hints.function_hints(index, rare);
            }
        }
        let function_types = all.into_values().collect();
        Module {
            symbols,
            function_types,
            imported,
            code,
            hints,
            constants: Vec::new(),
            data: DataSection::new(),
        }
    }

    pub fn export_constant(&mut self, constant: Constant, value: u32) {
        self.constants.push((constant, value));
    }

    pub fn data(&mut self, address: u32, bytes: &[u8]) {
        self.data.active(0, &ConstExpr::i32_const(address as i32), bytes.iter().copied());
    }

    pub fn finish(self) -> Vec<u8> {
        let word = |mutable| GlobalType { val_type: ValType::I32, mutable, shared: false };
        let mut types = TypeSection::new();
        for (parameters, results) in &self.symbols.types {
            types.ty().function(parameters.iter().copied(), results.iter().copied());
        }
        let mut imports = ImportSection::new();
        let memory =
            MemoryType { minimum: 0, maximum: None, memory64: false, shared: false, page_size_log2: None };
        imports.import("runtime", "memory", memory);
        for global in &self.symbols.globals {
            match global {
                Global::Runtime(name) => imports.import("runtime", name, word(true)),
                Global::Context => imports.import(
                    "runtime",
                    "gic_context",
                    GlobalType { val_type: ValType::I64, ..word(true) },
                ),
                Global::Constant(constant) => imports.import("dispatcher", &constant.symbol(), word(false)),
            };
        }
        let (mut functions, mut exports, mut names) =
            (FunctionSection::new(), ExportSection::new(), NameMap::new());
        for (index, (name, &ty)) in self.symbols.functions.iter().zip(&self.function_types).enumerate() {
            if index < self.imported {
                imports.import(import_name(name.module), &name.text, EntityType::Function(ty));
            } else {
                functions.function(ty);
                exports.export(&name.text, ExportKind::Func, index as u32);
            }
            names.append(index as u32, &format!("{}.{}", import_name(name.module), name.text));
        }
        let mut globals = GlobalSection::new();
        for (index, (constant, value)) in (self.symbols.globals.len() as u32..).zip(&self.constants) {
            globals.global(word(false), &ConstExpr::i32_const(*value as i32));
            exports.export(&constant.symbol(), ExportKind::Global, index);
        }
        let mut name_section = NameSection::new();
        name_section.functions(&names);
        let mut module = wasm_encoder::Module::new();
        module.section(&types).section(&imports).section(&functions);
        let pointers = self
            .symbols
            .tables
            .keys()
            .flatten()
            .filter_map(|it| self.symbols.functions.get_index_of(&it.name()));
        let pointers: Vec<u32> = pointers.map(|index| index as u32).collect();
        if pointers.is_empty() {
            module.section(&globals).section(&exports);
        } else {
            let (table, elements) = gic_wasm_link::table(&pointers);
            module.section(&table).section(&globals).section(&exports).section(&elements);
        }
        if !self.hints.is_empty() {
            module.section(&self.hints);
        }
        module.section(&self.code).section(&self.data).section(&name_section);
        module.finish()
    }
}
