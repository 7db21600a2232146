//! Takes the inputs of a merge, and gives the files of a folder in which they stay apart, unchanged.
//!
//! A host instantiates them in order, so an import from a later module, such as the dispatcher,
//! cannot be met directly. A generated module, the forwarder, stands in: it exports `"MODULE NAME"`
//! as a copy of a constant, or as a call through a table that the host fills last.

use crate::object::{Constant, Objects, Origin, Place};
use crate::{Error, Input, Options, TailCalls, combine, is_host};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use wasm_encoder as wasm;
use wasm_encoder::reencode::{Reencode, RoundtripReencoder};
use wasmparser::{ExternalKind, FuncType, GlobalType, ValType};

pub const MANIFEST_FILE: &str = "manifest.json";
pub const MANIFEST_VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Manifest {
    pub version: u32,
    /// The size that memory needs before the modules after the runtime are instantiated.
    pub memory_pages: u64,
    pub forwarder: String,
    /// In the order of instantiation: `runtime`, the Haskell modules, and `dispatcher`.
    pub modules: Vec<Module>,
    /// The module and name of the function for each slot of the forwarder's table.
    pub forwarded: Vec<(String, String)>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Module {
    pub name: String,
    pub file: String,
}

impl Manifest {
    pub fn parse(text: &[u8]) -> Result<Manifest, String> {
        let value: serde_json::Value = serde_json::from_slice(text).map_err(|error| error.to_string())?;
        if value["version"] != MANIFEST_VERSION {
            return Err(format!(
                "it has version {}, and this gic reads {MANIFEST_VERSION}",
                value["version"]
            ));
        }
        let manifest: Manifest = serde_json::from_value(value).map_err(|error| error.to_string())?;
        match manifest.modules.iter().find(|module| !module.file.bytes().all(is_plain)) {
            Some(module) => Err(format!("`{}` is not a plain file name", module.file)),
            None => Ok(manifest),
        }
    }
}

fn is_plain(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"._-".contains(&byte)
}

/// A name that is safe in any file system and URL, and that no other module's has in any case.
fn file_name(module: &str) -> String {
    if module == "runtime" || module == "dispatcher" {
        return format!("gic-{module}.wasm");
    }
    let escape = |byte: u8| match byte {
        _ if is_plain(byte) && byte != b'-' => char::from(byte).to_string(),
        _ => format!("-{byte:02x}"),
    };
    module.bytes().map(escape).collect::<String>() + ".wasm"
}

/// Gives each file's name and contents. Calls between modules are direct if the Haskell modules come
/// after those that they import.
pub fn files(inputs: &[Input], tail_calls: TailCalls) -> Result<Vec<(String, Vec<u8>)>, Error> {
    let mut inputs = inputs.to_vec();
    inputs.sort_by_key(|input| (input.name != "runtime", input.name == "dispatcher"));
    let objects = Objects::read(&inputs, false)?;
    // This finds the live imports that nothing meets. Any others are dead, and get a stand-in.
    combine::combine(&objects, &Options { exports: &[("runtime", "_start")], names: false }, &[])?;

    let mut forwarder = Forwarder { tail_calls, ..Forwarder::default() };
    forwarder.add_imports(&objects)?;
    let manifest = Manifest {
        version: MANIFEST_VERSION,
        memory_pages: objects.memory()?.map_or(0, |memory| memory.initial),
        forwarder: "gic-forwarder.wasm".to_owned(),
        modules: inputs
            .iter()
            .map(|input| Module { name: input.name.to_owned(), file: file_name(input.name) })
            .collect(),
        forwarded: forwarder.forwarded.clone(),
    };
    let text = serde_json::to_vec(&manifest).map_err(|error| Error::Invalid(error.to_string()))?;
    let mut files = vec![(MANIFEST_FILE.to_owned(), text), (manifest.forwarder, forwarder.finish())];
    files.extend(inputs.iter().map(|input| (file_name(input.name), input.bytes.to_vec())));
    Ok(files)
}

#[derive(Default)]
struct Forwarder {
    tail_calls: TailCalls,
    forwarded: Vec<(String, String)>,
    exported: FxHashSet<String>,
    types: wasm::TypeSection,
    functions: wasm::FunctionSection,
    globals: wasm::GlobalSection,
    exports: wasm::ExportSection,
    code: wasm::CodeSection,
}

/// Where a module's import is to be found.
enum Provider {
    Earlier,
    Later(Place),
    Nowhere,
}

fn provider(
    objects: &Objects,
    kind: ExternalKind,
    user: Place,
    module: &str,
    name: &str,
) -> Result<Provider, Error> {
    let Ok((_, direct)) = objects.export("", module, name) else { return Ok(Provider::Nowhere) };
    let definition = objects.resolve(kind, user)?;
    Ok(if direct.object < user.object { Provider::Earlier } else { Provider::Later(definition) })
}

impl Forwarder {
    fn add_imports(&mut self, objects: &Objects) -> Result<(), Error> {
        for (position, object) in objects.all.iter().enumerate() {
            for (index, (signature, origin)) in (0..).zip(&object.functions) {
                let Origin::Imported { module, name } = *origin else { continue };
                let signature = &object.types[*signature as usize];
                let added = match provider(
                    objects,
                    ExternalKind::Func,
                    Place { object: position, index },
                    module,
                    name,
                )? {
                    _ if is_host(module) => Some(()),
                    Provider::Earlier => Some(()),
                    Provider::Later(_) => self.add_function(module, name, signature, true),
                    Provider::Nowhere => self.add_function(module, name, signature, false),
                };
                added.ok_or_else(|| {
                    object.malformed(format!("`{name}` has a type that cannot be forwarded"))
                })?;
            }
            for (index, (ty, origin)) in (0..).zip(&object.globals) {
                let Origin::Imported { module, name } = *origin else { continue };
                let value = match provider(
                    objects,
                    ExternalKind::Global,
                    Place { object: position, index },
                    module,
                    name,
                )? {
                    Provider::Earlier => continue,
                    Provider::Later(place) => match objects.all[place.object].globals[place.index as usize].1
                    {
                        Origin::Defined(constant) if !ty.mutable => Some(constant),
                        _ => None,
                    },
                    Provider::Nowhere if ty.content_type == ValType::I64 => Some(Constant::I64(0)),
                    Provider::Nowhere => (ty.content_type == ValType::I32).then_some(Constant::I32(0)),
                };
                let added = value.and_then(|value| self.add_global(module, name, *ty, value));
                added.ok_or_else(|| {
                    object.malformed(format!("`{name}` comes from a later module, and is no constant"))
                })?;
            }
        }
        Ok(())
    }

    /// Gives false if the import already has its stand-in.
    fn export(&mut self, module: &str, name: &str, kind: wasm::ExportKind, index: u32) -> bool {
        let name = format!("{module} {name}");
        let is_new = !self.exported.contains(&name);
        if is_new {
            self.exports.export(&name, kind, index);
            self.exported.insert(name);
        }
        is_new
    }

    fn add_function(&mut self, module: &str, name: &str, signature: &FuncType, exists: bool) -> Option<()> {
        let index = self.functions.len();
        if !self.export(module, name, wasm::ExportKind::Func, index) {
            return Some(());
        }
        self.types.ty().func_type(&RoundtripReencoder.func_type(signature.clone()).ok()?);
        self.functions.function(index);
        let mut function = wasm::Function::new([]);
        let mut code = function.instructions();
        if exists {
            (0..signature.params().len() as u32).for_each(|parameter| _ = code.local_get(parameter));
            code.i32_const(self.forwarded.len() as i32);
            match self.tail_calls {
                TailCalls::Used => code.return_call_indirect(0, index),
                TailCalls::Avoided => code.call_indirect(0, index),
            };
            self.forwarded.push((module.to_owned(), name.to_owned()));
        } else {
            code.unreachable();
        }
        code.end();
        self.code.function(&function);
        Some(())
    }

    fn add_global(&mut self, module: &str, name: &str, ty: GlobalType, value: Constant) -> Option<()> {
        if self.export(module, name, wasm::ExportKind::Global, self.globals.len()) {
            let ty = RoundtripReencoder.global_type(ty).ok()?;
            self.globals.global(ty, &wasm::ConstExpr::extended([value.instruction()]));
        }
        Some(())
    }

    fn finish(mut self) -> Vec<u8> {
        let slots = self.forwarded.len() as u64;
        let mut tables = wasm::TableSection::new();
        tables.table(wasm::TableType {
            element_type: wasm::RefType::FUNCREF,
            table64: false,
            minimum: slots,
            maximum: Some(slots),
            shared: false,
        });
        self.exports.export("table", wasm::ExportKind::Table, 0);
        let mut module = wasm::Module::new();
        module.section(&self.types).section(&self.functions).section(&tables);
        module.section(&self.globals).section(&self.exports).section(&self.code);
        module.finish()
    }
}
