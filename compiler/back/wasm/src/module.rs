//! Assembles a module: its imports, functions, exports and data.

use crate::function::{self, value_type};
use crate::restore::{self, Shared};
use crate::{TailCalls, call, exits, import_name, memory};
use gic_base::{Map, ModuleId, Name, Set};
use gic_machine::{Callee, Constant, Expr, Function, Instruction, Local, Type, Variable};
use std::borrow::Cow;
use wasm_encoder::{
    BranchHints, CodeSection, ConstExpr, DataSection, EntityType, ExportKind, ExportSection, FunctionSection,
    GlobalSection, GlobalType, ImportSection, MemoryType, NameMap, NameSection, TypeSection, ValType,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Global {
    Runtime(Variable),
    Constant(Constant),
    /// An immutable `i64` that the module defines.
    Number(i64),
}

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub tail_calls: TailCalls,
    /// Whether it may be part of a split program, where calls can pass through the forwarder.
    pub is_object: bool,
}

/// The indices of what a function refers to. The imported globals come first.
pub(crate) struct Symbols<'a> {
    pub functions: Set<Name>,
    pub globals: Set<Global>,
    pub types: Set<(Vec<ValType>, Vec<ValType>)>,
    pub known: &'a Map<Constant, u32>,
    /// The tables of code pointers, which are parts of one: where each starts, and its type.
    pub tables: Map<Vec<Callee>, (usize, u32)>,
}

impl Symbols<'_> {
    pub fn global(&mut self, global: Global) -> u32 {
        let (index, is_new) = self.globals.insert_full(global);
        assert!(!is_new || matches!(global, Global::Number(_)), "every import is found first");
        index as u32
    }
}

/// The runtime's variables, and the constants whose values are not known.
fn imported_globals(functions: &[Cow<Function>], known: &Map<Constant, u32>) -> Set<Global> {
    let mut globals: Set<Global> = Variable::ALL.into_iter().map(Global::Runtime).collect();
    let mut note = |expr: &Expr| match expr {
        Expr::Constant(constant) if !known.contains_key(constant) => {
            _ = globals.insert(Global::Constant(*constant))
        }
        _ => {}
    };
    for function in functions {
        function.walk(&mut |instruction| instruction.operands(&mut |operand| operand.walk(&mut note)));
    }
    globals
}

/// Whether what an instruction calls takes the context, and the types of its parameters and its results.
fn callee_signature(function: &Function, instruction: &Instruction) -> Option<(bool, Vec<Type>, Vec<Type>)> {
    let given = |arguments: &[Expr]| arguments.iter().map(|argument| argument.ty(&function.locals)).collect();
    let taken = |locals: &[Local]| locals.iter().map(|local| function.locals[local.0 as usize]).collect();
    Some(match instruction {
        Instruction::Call(results, _, arguments) => (true, given(arguments), taken(results)),
        Instruction::CallIndirect(results, .., operands) => {
            (true, given(operands.split_last()?.1), taken(results))
        }
        Instruction::Force(..) => (true, vec![Type::Pointer], vec![Type::Pointer]),
        Instruction::Plain(.., arguments) if call::is_save(instruction) => {
            (false, given(arguments), [&call::SAVE_RESULTS[..], &[Type::Int]].concat())
        }
        Instruction::Plain(result, _, arguments) => (false, given(arguments), taken(result.as_slice())),
        Instruction::TailCall(_, arguments) => (true, given(arguments), function.results.clone()),
        Instruction::TailCallIndirect(_, operands) => {
            (true, given(operands.split_last()?.1), function.results.clone())
        }
        _ => return None,
    })
}

/// The functions of this back end that an instruction's code calls.
fn helpers(function: &Function, instruction: &Instruction) -> Vec<Function> {
    match instruction {
        Instruction::Resuming(resumption) => {
            vec![restore::reader(Shared::of(resumption, &function.locals).read.len())]
        }
        Instruction::Allocate(objects) if memory::is_made_by_calls(objects, &function.locals) => {
            objects.iter().map(memory::maker_of).collect()
        }
        _ => Vec::new(),
    }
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
            let mut taken: Vec<ValType> = parameters.iter().map(|&ty| value_type(ty)).collect();
            let mut given = call::result_types(results.iter().copied());
            if context {
                taken.insert(call::context_position(parameters.len()), ValType::I64);
                given.push(ValType::I64);
            }
            types.insert_full((taken, given)).0 as u32
        };
        let mut all: Map<Name, u32> = Map::default();
        let mut tables: Map<Vec<Callee>, (usize, u32)> = Map::default();
        for function in &functions {
            function.walk(&mut |instruction| {
                for helper in helpers(function, instruction).iter().filter(|it| it.name.module != module) {
                    all.insert(
                        helper.name,
                        signature(helper.context, helper.parameter_types(), &helper.results),
                    );
                }
                let Some((context, parameters, results)) = callee_signature(function, instruction) else {
                    return;
                };
                let ty = signature(context, &parameters, &results);
                let names = instruction.callees().iter().map(|callee| callee.name());
                all.extend(names.filter(|name| name.module != module).map(|name| (name, ty)));
                if let Instruction::CallIndirect(_, table, ..) | Instruction::TailCallIndirect(table, _) =
                    instruction
                {
                    let start = tables.last().map_or(0, |(table, (start, _))| start + table.len());
                    tables.entry(table.clone()).or_insert((start, ty));
                }
            });
        }
        let imported = all.len();
        all.extend(
            functions
                .iter()
                .map(|it| (it.name, signature(it.context, it.parameter_types(), &call::results(it)))),
        );
        let mut symbols = Symbols {
            functions: all.keys().copied().collect(),
            globals: imported_globals(&functions, known),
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
        let (mut globals, wide) =
            (GlobalSection::new(), |mutable| GlobalType { val_type: ValType::I64, ..word(mutable) });
        for &global in &self.symbols.globals {
            match global {
                Global::Runtime(variable @ Variable::Context) => {
                    _ = imports.import("runtime", variable.name(), wide(true))
                }
                Global::Runtime(variable) => _ = imports.import("runtime", variable.name(), word(true)),
                Global::Constant(constant) => {
                    _ = imports.import("dispatcher", &constant.symbol(), word(false))
                }
                Global::Number(value) => _ = globals.global(wide(false), &ConstExpr::i64_const(value)),
            }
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
