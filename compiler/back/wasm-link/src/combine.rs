//! Takes the objects, and gives one module with the functions and globals that the exports reach.
//!
//! Each gets its new index when it is first mentioned. `global.get $tag; i32.const 2; i32.add`
//! becomes `i32.const 44` if `$tag` is the constant 42.

use crate::object::{Constant, Objects, Origin, Place};
use crate::{Error, Options, is_host};
use rustc_hash::{FxHashMap, FxHashSet};
use wasm_encoder::reencode::{self, Reencode, RoundtripReencoder};
use wasm_encoder::{self as wasm, BranchHint, Instruction};
use wasmparser::{BlockType, ExternalKind, FuncType, FunctionBody, Operator};

pub struct Combined {
    pub bytes: Vec<u8>,
    /// For each function with code, its hinted branches.
    pub hints: Vec<Vec<BranchHint>>,
}

type Recoded<T> = Result<T, reencode::Error<Error>>;

/// What a `global.get` becomes.
#[derive(Clone, Copy)]
enum Global {
    Constant(Constant),
    Variable(u32),
}

struct Combiner<'a> {
    objects: &'a Objects<'a>,
    /// The object whose indices are being translated.
    current: usize,
    type_indices: FxHashMap<&'a FuncType, u32>,
    function_indices: FxHashMap<Place, u32>,
    global_indices: FxHashMap<Place, u32>,
    global_reads: FxHashMap<Place, Global>,
    /// An immutable `i64` stays a global, whose index is shorter than its value. Equal ones become one.
    numbers: FxHashMap<i64, u32>,
    /// The live definitions, in their new order.
    live: Vec<(Place, &'a FunctionBody<'a>)>,
    types: wasm::TypeSection,
    imports: wasm::ImportSection,
    globals: wasm::GlobalSection,
}

/// `leading` lists functions of the first object, which get the first indices.
pub fn combine<'a>(objects: &'a Objects<'a>, options: &Options, leading: &[u32]) -> Result<Combined, Error> {
    let mut combiner = Combiner {
        objects,
        current: 0,
        type_indices: FxHashMap::default(),
        function_indices: FxHashMap::default(),
        global_indices: FxHashMap::default(),
        global_reads: FxHashMap::default(),
        numbers: FxHashMap::default(),
        live: Vec::new(),
        types: wasm::TypeSection::new(),
        imports: wasm::ImportSection::new(),
        globals: wasm::GlobalSection::new(),
    };
    combiner.module(options, leading).map_err(|error| match error {
        reencode::Error::UserError(error) => error,
        reencode::Error::ParseError(error) => objects.all[combiner.current].malformed(error),
        other => objects.all[combiner.current].malformed(other),
    })
}

impl<'a> Combiner<'a> {
    fn module(&mut self, options: &Options, leading: &[u32]) -> Recoded<Combined> {
        self.import_system_calls()?;
        self.current = 0;
        leading.iter().try_for_each(|&function| self.function_index(function).map(drop))?;
        let exports = self.exports(options)?;
        let table = self.table()?;
        let (mut functions, mut code) = (wasm::FunctionSection::new(), wasm::CodeSection::new());
        let (mut names, mut hints) = (wasm::NameMap::new(), Vec::new());
        while let Some(&(place, body)) = self.live.get(hints.len()) {
            self.current = place.object;
            let object = &self.objects.all[place.object];
            if let Some(name) = object.function_names.get(&place.index) {
                names.append(self.imports.len() + functions.len(), name);
            }
            functions.function(self.type_index(object.functions[place.index as usize].0)?);
            let (function, new_hints) =
                self.function(body, object.hints.get(&place.index).map_or(&[], Vec::as_slice))?;
            code.function(&function);
            hints.push(new_hints);
        }

        let mut memories = wasm::MemorySection::new();
        if let Some(memory) = self.objects.memory().map_err(reencode::Error::UserError)? {
            memories.memory(self.memory_type(memory)?);
        }
        let mut data = wasm::DataSection::new();
        for segment in self.objects.all.iter().flat_map(|object| &object.data) {
            data.active(
                0,
                &wasm::ConstExpr::i32_const(segment.address as i32),
                segment.bytes.iter().copied(),
            );
        }
        let mut module = wasm::Module::new();
        module.section(&self.types).section(&self.imports).section(&functions);
        table.iter().for_each(|(table, _)| _ = module.section(table));
        module.section(&memories).section(&self.globals).section(&exports);
        table.iter().for_each(|(_, elements)| _ = module.section(elements));
        let mut hint_section = wasm::BranchHints::new();
        for (index, own) in (self.imports.len()..).zip(&hints).filter(|(_, own)| !own.is_empty()) {
            hint_section.function_hints(index, own.iter().copied());
        }
        if !hint_section.is_empty() {
            module.section(&hint_section);
        }
        module.section(&code).section(&data);
        if options.names {
            let mut name_section = wasm::NameSection::new();
            name_section.functions(&names);
            module.section(&name_section);
        }
        Ok(Combined { bytes: module.finish(), hints })
    }

    /// Imports come first in the index space, so all are taken. walrus drops the dead ones.
    fn import_system_calls(&mut self) -> Recoded<()> {
        let mut known = FxHashMap::default();
        for (position, object) in self.objects.all.iter().enumerate() {
            self.current = position;
            for (index, (signature, origin)) in (0..).zip(&object.functions) {
                let Origin::Imported { module, name } = origin else { continue };
                if !is_host(module) {
                    continue;
                }
                let signature = self.type_index(*signature)?;
                let new_index = *known.entry((*module, *name, signature)).or_insert_with(|| {
                    self.imports.import(module, name, wasm::EntityType::Function(signature)).len() - 1
                });
                self.function_indices.insert(Place { object: position, index }, new_index);
            }
        }
        Ok(())
    }

    fn table(&mut self) -> Recoded<Option<(wasm::TableSection, wasm::ElementSection)>> {
        let mut table = None;
        for (position, object) in self.objects.all.iter().enumerate().filter(|(_, it)| !it.table.is_empty()) {
            self.current = position;
            let functions =
                object.table.iter().map(|&index| self.function_index(index)).collect::<Recoded<Vec<_>>>()?;
            if table.replace(crate::table(&functions)).is_some() {
                return self.malformed("it defines a second table");
            }
        }
        Ok(table)
    }

    fn exports(&mut self, options: &Options) -> Recoded<wasm::ExportSection> {
        let (mut exports, mut names) = (wasm::ExportSection::new(), FxHashSet::default());
        for &(module, name) in options.exports {
            if !names.insert(name) {
                let error = Error::DuplicateExport { module: module.to_owned(), name: name.to_owned() };
                return Err(reencode::Error::UserError(error));
            }
            let (kind, place) =
                self.objects.export("the program", module, name).map_err(reencode::Error::UserError)?;
            self.current = place.object;
            let index = self.external_index(kind, place.index)?;
            exports.export(name, self.export_kind(kind)?, index);
        }
        Ok(exports)
    }

    /// Only the instructions that hold an index are encoded anew. The others are copied as they are.
    fn function(
        &mut self,
        body: &FunctionBody<'a>,
        mut hints: &[(u32, bool)],
    ) -> Recoded<(wasm::Function, Vec<BranchHint>)> {
        let mut function = self.new_function_with_parsed_locals(body)?;
        let (bytes, start) = (body.as_bytes(), body.range().start);
        let mut operators = body.get_operators_reader()?;
        let mut new_hints = Vec::new();
        // Where the bytes that wait to be copied start.
        let mut copied = (operators.original_position() - start) as usize;
        // A global's constant that is not yet written, and a constant that may be added to it.
        let mut pending: Option<(i32, Option<i32>)> = None;
        while !operators.eof() {
            let (operator, position) = operators.read_with_offset()?;
            let (here, next) =
                ((position - start) as usize, (operators.original_position() - start) as usize);
            if let Some(constants) = pending.take() {
                pending = match (constants, &operator) {
                    ((left, None), Operator::I32Const { value }) => Some((left, Some(*value))),
                    ((left, Some(right)), Operator::I32Add) => Some((left.wrapping_add(right), None)),
                    ((left, Some(right)), Operator::I32Sub) => Some((left.wrapping_sub(right), None)),
                    ((left, right), _) => {
                        [left]
                            .into_iter()
                            .chain(right)
                            .for_each(|value| _ = function.instructions().i32_const(value));
                        None
                    }
                };
                if pending.is_some() {
                    copied = next;
                    continue;
                }
            }
            if let [(offset, likely), rest @ ..] = hints
                && *offset as usize <= here
            {
                if matches!(operator, Operator::If { .. } | Operator::BrIf { .. }) {
                    let branch_func_offset = (function.byte_len() + here - copied) as u32;
                    new_hints.push(BranchHint { branch_func_offset, branch_hint_value: u32::from(*likely) });
                }
                hints = rest;
            }
            let instruction = match operator {
                Operator::GlobalGet { global_index } => match self.read_global(global_index)? {
                    Global::Constant(constant) => constant.instruction(),
                    Global::Variable(index) => Instruction::GlobalGet(index),
                },
                Operator::Call { .. }
                | Operator::ReturnCall { .. }
                | Operator::CallIndirect { .. }
                | Operator::ReturnCallIndirect { .. }
                | Operator::GlobalSet { .. }
                | Operator::Block { blockty: BlockType::FuncType(_) }
                | Operator::Loop { blockty: BlockType::FuncType(_) }
                | Operator::If { blockty: BlockType::FuncType(_) } => self.instruction(operator)?,
                _ => continue,
            };
            function.raw(bytes[copied..here].iter().copied());
            copied = next;
            match instruction {
                Instruction::I32Const(value) => pending = Some((value, None)),
                _ => _ = function.instruction(&instruction),
            }
        }
        function.raw(bytes[copied..].iter().copied());
        Ok((function, new_hints))
    }

    fn resolve(&self, kind: ExternalKind, index: u32) -> Recoded<Place> {
        self.objects.resolve(kind, Place { object: self.current, index }).map_err(reencode::Error::UserError)
    }

    fn read_global(&mut self, index: u32) -> Recoded<Global> {
        let mention = Place { object: self.current, index };
        if let Some(known) = self.global_reads.get(&mention) {
            return Ok(*known);
        }
        let place = self.resolve(ExternalKind::Global, index)?;
        let global = match &self.objects.all[place.object].globals[place.index as usize] {
            (ty, Origin::Defined(Constant::I64(value))) if !ty.mutable => {
                Global::Variable(match self.numbers.get(value) {
                    Some(&known) => known,
                    None => {
                        let new = self.global_index(index)?;
                        *self.numbers.entry(*value).or_insert(new)
                    }
                })
            }
            (ty, Origin::Defined(constant)) if !ty.mutable => Global::Constant(*constant),
            _ => Global::Variable(self.global_index(index)?),
        };
        self.global_reads.insert(mention, global);
        Ok(global)
    }

    fn malformed<T>(&self, reason: &str) -> Recoded<T> {
        Err(reencode::Error::UserError(self.objects.all[self.current].malformed(reason)))
    }
}

impl Reencode for Combiner<'_> {
    type Error = Error;

    fn type_index(&mut self, index: u32) -> Recoded<u32> {
        let Some(signature) = self.objects.all[self.current].types.get(index as usize) else {
            return self.malformed("a type's index is out of range");
        };
        if let Some(known) = self.type_indices.get(signature) {
            return Ok(*known);
        }
        let Ok(encoded) = RoundtripReencoder.func_type(signature.clone()) else {
            return self.malformed("a type refers to another");
        };
        self.type_indices.insert(signature, self.types.len());
        self.types.ty().func_type(&encoded);
        Ok(self.types.len() - 1)
    }

    fn function_index(&mut self, index: u32) -> Recoded<u32> {
        let mention = Place { object: self.current, index };
        if let Some(known) = self.function_indices.get(&mention) {
            return Ok(*known);
        }
        let place = self.resolve(ExternalKind::Func, index)?;
        let new_index = *self.function_indices.entry(place).or_insert_with(|| {
            // A system call has had its index from the start.
            if let Origin::Defined(body) = &self.objects.all[place.object].functions[place.index as usize].1 {
                self.live.push((place, body));
            }
            self.imports.len() + self.live.len() as u32 - 1
        });
        self.function_indices.insert(mention, new_index);
        Ok(new_index)
    }

    fn global_index(&mut self, index: u32) -> Recoded<u32> {
        let place = self.resolve(ExternalKind::Global, index)?;
        if let Some(known) = self.global_indices.get(&place) {
            return Ok(*known);
        }
        let (ty, Origin::Defined(constant)) = &self.objects.all[place.object].globals[place.index as usize]
        else {
            return self.malformed("a global has no definition");
        };
        let ty = self.global_type(*ty)?;
        self.global_indices.insert(place, self.globals.len());
        Ok(self.globals.global(ty, &wasm::ConstExpr::extended([constant.instruction()])).len() - 1)
    }

    fn memory_index(&mut self, _: u32) -> Recoded<u32> {
        Ok(0)
    }
}
