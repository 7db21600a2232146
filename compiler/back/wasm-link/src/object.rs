//! Reads the inputs, without decoding any function, and resolves imports to definitions.

use crate::{Error, Input, Reference, is_host};
use rustc_hash::FxHashMap;
use wasmparser::{
    ConstExpr, DataKind, ElementItems, ElementKind, ExternalKind, FuncType, FunctionBody, GlobalType,
    KnownCustom, MemoryType, Operator, Payload, TypeRef,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    I32(i32),
    I64(i64),
    F32(wasmparser::Ieee32),
    F64(wasmparser::Ieee64),
}

impl Constant {
    pub fn instruction(self) -> wasm_encoder::Instruction<'static> {
        match self {
            Constant::I32(value) => wasm_encoder::Instruction::I32Const(value),
            Constant::I64(value) => wasm_encoder::Instruction::I64Const(value),
            Constant::F32(value) => wasm_encoder::Instruction::F32Const(value.into()),
            Constant::F64(value) => wasm_encoder::Instruction::F64Const(value.into()),
        }
    }
}

pub enum Origin<'a, Definition> {
    Imported { module: &'a str, name: &'a str },
    Defined(Definition),
}

pub struct Segment<'a> {
    pub address: u32,
    pub bytes: &'a [u8],
}

#[derive(Default)]
pub struct Object<'a> {
    pub name: &'a str,
    pub types: Vec<FuncType>,
    /// Each function's index in `types`, and its origin.
    pub functions: Vec<(u32, Origin<'a, FunctionBody<'a>>)>,
    pub globals: Vec<(GlobalType, Origin<'a, Constant>)>,
    pub memories: Vec<(MemoryType, Origin<'a, ()>)>,
    pub exports: FxHashMap<&'a str, (ExternalKind, u32)>,
    pub data: Vec<Segment<'a>>,
    /// The functions in its table.
    pub table: Vec<u32>,
    pub function_names: FxHashMap<u32, &'a str>,
    /// For each function, the offsets of its hinted branches in order, and whether each is likely.
    pub hints: FxHashMap<u32, Vec<(u32, bool)>>,
}

type Reading<T> = Result<T, Box<dyn std::error::Error>>;

fn constant(expression: &ConstExpr) -> Reading<Constant> {
    let mut operators = expression.get_operators_reader();
    Ok(match (operators.read()?, operators.read()?) {
        (Operator::I32Const { value }, Operator::End) => Constant::I32(value),
        (Operator::I64Const { value }, Operator::End) => Constant::I64(value),
        (Operator::F32Const { value }, Operator::End) => Constant::F32(value),
        (Operator::F64Const { value }, Operator::End) => Constant::F64(value),
        _ => return Err("an initializer is not a plain number".into()),
    })
}

impl<'a> Object<'a> {
    fn read(input: &Input<'a>, with_names: bool) -> Reading<Self> {
        let mut object = Object { name: input.name, ..Object::default() };
        let mut signatures = Vec::new().into_iter();
        for payload in wasmparser::Parser::new(0).parse_all(input.bytes) {
            match payload? {
                Payload::TypeSection(types) => {
                    object.types = types.into_iter_err_on_gc_types().collect::<Result<_, _>>()?;
                }
                Payload::ImportSection(imports) => {
                    imports.into_imports().try_for_each(|import| object.add_import(import?))?;
                }
                Payload::FunctionSection(functions) => {
                    signatures = functions.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter();
                }
                Payload::CodeSectionEntry(body) => {
                    let signature = signatures.next().ok_or("a function has no type")?;
                    object.functions.push((signature, Origin::Defined(body)));
                }
                Payload::MemorySection(memories) => {
                    for memory in memories {
                        object.memories.push((memory?, Origin::Defined(())));
                    }
                }
                Payload::GlobalSection(globals) => {
                    for global in globals {
                        let global = global?;
                        object.globals.push((global.ty, Origin::Defined(constant(&global.init_expr)?)));
                    }
                }
                Payload::ExportSection(exports) => {
                    for export in exports {
                        let export = export?;
                        if object.exports.insert(export.name, (export.kind, export.index)).is_some() {
                            return Err(format!("it exports `{}` twice", export.name).into());
                        }
                    }
                }
                Payload::DataSection(segments) => {
                    segments.into_iter().try_for_each(|segment| object.add_segment(segment?))?;
                }
                Payload::CustomSection(section) => object.add_custom(section.as_known(), with_names)?,
                Payload::TableSection(tables) if tables.count() <= 1 => {}
                Payload::ElementSection(elements) => {
                    elements.into_iter().try_for_each(|element| object.add_element(element?))?
                }
                Payload::Version { .. }
                | Payload::CodeSectionStart { .. }
                | Payload::DataCountSection { .. }
                | Payload::End(_) => {}
                _ => return Err("it has several tables, a tag or a start function".into()),
            }
        }
        if object.functions.iter().any(|(signature, _)| *signature as usize >= object.types.len()) {
            return Err("a function has an unknown type".into());
        }
        Ok(object)
    }

    fn add_import(&mut self, wasmparser::Import { module, name, ty }: wasmparser::Import<'a>) -> Reading<()> {
        match ty {
            TypeRef::Func(signature) => self.functions.push((signature, Origin::Imported { module, name })),
            TypeRef::Global(ty) => self.globals.push((ty, Origin::Imported { module, name })),
            TypeRef::Memory(ty) => self.memories.push((ty, Origin::Imported { module, name })),
            _ => return Err(format!("`{name}` is not a function, a global or a memory").into()),
        }
        Ok(())
    }

    fn add_segment(&mut self, segment: wasmparser::Data<'a>) -> Reading<()> {
        let DataKind::Active { offset_expr, .. } = &segment.kind else {
            return Err("a data segment is passive".into());
        };
        let Constant::I32(address) = constant(offset_expr)? else {
            return Err("a data segment's address is not an i32".into());
        };
        self.data.push(Segment { address: address as u32, bytes: segment.data });
        Ok(())
    }

    fn add_element(&mut self, element: wasmparser::Element<'a>) -> Reading<()> {
        match (element.kind, element.items) {
            (ElementKind::Active { offset_expr, .. }, ElementItems::Functions(functions))
                if constant(&offset_expr)? == Constant::I32(self.table.len() as i32) =>
            {
                functions.into_iter().try_for_each(|function| function.map(|it| self.table.push(it)))?;
                Ok(())
            }
            _ => Err("its table is not filled in order".into()),
        }
    }

    fn add_custom(&mut self, section: KnownCustom<'a>, with_names: bool) -> Reading<()> {
        match section {
            KnownCustom::Name(subsections) if with_names => {
                for subsection in subsections {
                    let wasmparser::Name::Function(names) = subsection? else { continue };
                    for naming in names {
                        let naming = naming?;
                        self.function_names.insert(naming.index, naming.name);
                    }
                }
            }
            KnownCustom::BranchHints(functions) => {
                for function in functions {
                    let function = function?;
                    let hints = function
                        .hints
                        .into_iter()
                        .map(|hint| hint.map(|hint| (hint.func_offset, hint.taken)));
                    self.hints.insert(function.func, hints.collect::<Result<_, _>>()?);
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub fn signature(&self, function: u32) -> Option<&FuncType> {
        self.functions.get(function as usize).map(|(signature, _)| &self.types[*signature as usize])
    }

    /// The type of an entity, and what it is imported as.
    fn entity(&self, kind: ExternalKind, index: u32) -> Option<(Shape<'_>, Option<(&'a str, &'a str)>)> {
        fn import<'a, T>(origin: &Origin<'a, T>) -> Option<(&'a str, &'a str)> {
            match origin {
                Origin::Imported { module, name } => Some((module, name)),
                Origin::Defined(_) => None,
            }
        }
        let position = index as usize;
        match kind {
            ExternalKind::Func => {
                Some((Shape::Function(self.signature(index)?), import(&self.functions[position].1)))
            }
            ExternalKind::Global => {
                self.globals.get(position).map(|(ty, origin)| (Shape::Global(*ty), import(origin)))
            }
            ExternalKind::Memory => {
                self.memories.get(position).map(|(_, origin)| (Shape::Memory, import(origin)))
            }
            _ => None,
        }
    }

    pub fn malformed(&self, reason: impl ToString) -> Error {
        Error::Malformed { module: self.name.to_owned(), reason: reason.to_string() }
    }
}

/// What an import and its export must agree on.
#[derive(PartialEq)]
enum Shape<'a> {
    Function(&'a FuncType),
    Global(GlobalType),
    Memory,
}

impl Shape<'_> {
    fn describe(&self) -> String {
        match self {
            Shape::Function(signature) => signature.to_string(),
            Shape::Global(ty) if ty.mutable => format!("(global (mut {}))", ty.content_type),
            Shape::Global(ty) => format!("(global {})", ty.content_type),
            Shape::Memory => "(memory)".to_owned(),
        }
    }
}

/// An entity of some kind, as the position of its object and its index there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub object: usize,
    pub index: u32,
}

pub struct Objects<'a> {
    pub all: Vec<Object<'a>>,
    positions: FxHashMap<&'a str, usize>,
}

impl<'a> Objects<'a> {
    pub fn read(inputs: &[Input<'a>], with_names: bool) -> Result<Self, Error> {
        let mut objects = Objects { all: Vec::new(), positions: FxHashMap::default() };
        for input in inputs {
            if objects.positions.insert(input.name, objects.all.len()).is_some() {
                return Err(Error::DuplicateModule(input.name.to_owned()));
            }
            objects.all.push(Object::read(input, with_names).map_err(|reason| Error::Malformed {
                module: input.name.to_owned(),
                reason: reason.to_string(),
            })?);
        }
        Ok(objects)
    }

    pub fn export(&self, user: &str, module: &str, name: &str) -> Result<(ExternalKind, Place), Error> {
        let reference =
            || Reference { user: user.to_owned(), module: module.to_owned(), name: name.to_owned() };
        let object = *self.positions.get(module).ok_or_else(|| Error::MissingModule(reference()))?;
        let &(kind, index) =
            self.all[object].exports.get(name).ok_or_else(|| Error::MissingExport(reference()))?;
        Ok((kind, Place { object, index }))
    }

    /// Follows imports to a definition, or to a function of the host.
    pub fn resolve(&self, kind: ExternalKind, mut place: Place) -> Result<Place, Error> {
        let entity = |kind, place: Place| {
            let object = &self.all[place.object];
            object.entity(kind, place.index).ok_or_else(|| object.malformed("an index is out of range"))
        };
        for _ in 0..=self.all.len() {
            let (expected, import) = entity(kind, place)?;
            let Some((module, name)) =
                import.filter(|import| !is_host(import.0) || kind != ExternalKind::Func)
            else {
                return Ok(place);
            };
            let user = self.all[place.object].name;
            let (found_kind, target) = self.export(user, module, name)?;
            let (found, _) = entity(found_kind, target)?;
            if found != expected {
                let reference =
                    Reference { user: user.to_owned(), module: module.to_owned(), name: name.to_owned() };
                return Err(Error::Mismatch {
                    reference,
                    expected: expected.describe(),
                    found: found.describe(),
                });
            }
            place = target;
        }
        Err(self.all[place.object].malformed("an import is defined only as itself"))
    }

    /// The one memory, grown to hold every data segment and to satisfy every import.
    pub fn memory(&self) -> Result<Option<MemoryType>, Error> {
        let (mut defined, mut pages) = (None, 0);
        for (position, object) in self.all.iter().enumerate() {
            for (index, (ty, origin)) in (0..).zip(&object.memories) {
                self.resolve(ExternalKind::Memory, Place { object: position, index })?;
                pages = pages.max(ty.initial);
                if matches!(origin, Origin::Defined(())) && defined.replace(*ty).is_some() {
                    return Err(object.malformed("it defines a second memory"));
                }
            }
            let ends =
                object.data.iter().map(|segment| u64::from(segment.address) + segment.bytes.len() as u64);
            pages = pages.max(ends.max().unwrap_or(0).div_ceil(1 << 16));
        }
        Ok(defined.map(|ty| MemoryType { initial: pages, ..ty }))
    }
}
