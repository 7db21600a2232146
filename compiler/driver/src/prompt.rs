//! What the prompt needs: the names in scope with their descriptions, and programs that share a heap.

use crate::back::failure;
use crate::front::Imports;
use crate::project::Origin;
use crate::{Hash, NativeProgram, Program, Project, Report, Settings, Target};
use gic_base::{ModuleId, Name, Set, Table, known};
use gic_pipeline::{Image, LinkInput, Symbols};
use gic_resolve::{Entity, EntityKind};
use gic_syntax::ast::Fixity;
use gic_types::Environment;

/// What the root module imports.
pub struct Scope<'a> {
    /// Each entity with a way to write it.
    names: Vec<(String, Entity)>,
    /// The entities, each with whether it is a type.
    visible: Set<(Name, bool)>,
    types: Environment<'a>,
}

fn is_type(entity: &Entity) -> bool {
    matches!(entity.kind, EntityKind::Data | EntityKind::Synonym | EntityKind::Class)
}

impl Project<'_> {
    /// Once the modules have been checked.
    pub fn scope(&self) -> Option<Scope<'_>> {
        let module = &self.modules[self.root?];
        let Origin::Source(text) = &module.origin else { return None };
        let (tree, mut interfaces) = (gic_syntax::parse(&text.source).ok()?, self.types_below(module));
        interfaces.push(module.results.front.get()?.types.get());
        let names = gic_resolve::imported_names(&tree, module.identity, &Imports { project: self, module });
        let visible = names.iter().map(|(_, entity)| (entity.name, is_type(entity))).collect();
        Some(Scope { names, visible, types: Environment::new(&interfaces) })
    }

    /// The kind of a type that the root module defines, once it has been checked.
    pub fn kind(&self, text: &str) -> Option<String> {
        let module = &self.modules[self.root?];
        Environment::new(&[module.results.front.get()?.types.get()])
            .describe_kind(Name::new(module.identity, text))
    }
}

impl Scope<'_> {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|(written, _)| written.as_str())
    }

    fn meanings(&self, written: &str) -> impl Iterator<Item = &Entity> {
        self.names.iter().filter(move |(other, _)| other == written).map(|(_, entity)| entity)
    }

    fn only(&self, written: &str, as_type: bool) -> Option<Name> {
        let mut meanings = self.meanings(written).filter(|entity| is_type(entity) == as_type);
        meanings.next().filter(|_| meanings.next().is_none()).map(|entity| entity.name)
    }

    /// The signature of a value, if the name has one meaning.
    pub fn type_of(&self, written: &str) -> Option<String> {
        self.types.describe_value(self.only(written, false)?)
    }

    pub fn kind_of(&self, written: &str) -> Option<String> {
        self.types.describe_kind(self.only(written, true)?)
    }

    /// The lines of `:info`, for each meaning of a name. A constructor, a field or a method is shown in
    /// its declaration.
    pub fn info(&self, written: &str) -> Vec<String> {
        let (mut lines, visible) =
            (Vec::new(), |name| self.visible.contains(&(name, true)) || is_syntax(name));
        if let Some(name) = built_in(written) {
            lines.extend(self.types.describe_type(name, &|_| true));
            lines.extend(self.types.describe_instances(name, &visible));
        }
        for entity in self.meanings(written) {
            let parent = entity.parent.map(|text| Name { text, ..entity.name });
            let declaration = match parent {
                Some(parent) => self.describe_type(parent),
                None => self.declaration(written, entity),
            };
            lines.extend(declaration.filter(|it| !lines.contains(it)));
            if is_type(entity) {
                lines.extend(self.types.describe_instances(entity.name, &visible));
            }
            let text = entity.name.text;
            let operator = if is_operator(&text) { text.to_string() } else { format!("`{text}`") };
            lines.extend(
                (entity.fixity != Fixity::default()).then(|| format!("{} {operator}", entity.fixity)),
            );
        }
        lines
    }

    /// The declarations of the names that have this qualifier, but for those that another's includes.
    pub fn browse(&self, qualifier: &str) -> Vec<String> {
        let is_listed =
            |(written, entity): &&(String, Entity)| *written == format!("{qualifier}.{}", entity.name.text);
        let listed: Vec<&Entity> = self.names.iter().filter(is_listed).map(|(_, entity)| entity).collect();
        let parents: Set<Name> = listed.iter().filter(|it| is_type(it)).map(|it| it.name).collect();
        let is_included =
            |it: &Entity| match it.parent.filter(|&text| parents.contains(&Name { text, ..it.name })) {
                Some(_) if it.kind == EntityKind::Field => listed
                    .iter()
                    .any(|other| other.kind == EntityKind::Constructor && other.parent == it.parent),
                parent => parent.is_some(),
            };
        listed
            .iter()
            .filter(|it| !is_included(it))
            .filter_map(|it| self.declaration(&it.name.text, it))
            .collect()
    }

    /// The signatures of a module's variables that are in scope.
    pub fn variables(&self, module: &str) -> Vec<String> {
        let is_listed = |(written, it): &&(String, Entity)| {
            it.kind == EntityKind::Variable && it.name.module.name() == module && it.name.text == *written
        };
        self.names
            .iter()
            .filter(is_listed)
            .filter_map(|(written, it)| self.declaration(written, it))
            .collect()
    }

    fn describe_type(&self, name: Name) -> Option<String> {
        self.types.describe_type(name, &|value| self.visible.contains(&(value, false)))
    }

    fn declaration(&self, written: &str, entity: &Entity) -> Option<String> {
        if is_type(entity) {
            return self.describe_type(entity.name);
        }
        let ty = self.types.describe_value(entity.name)?;
        Some(if is_operator(&entity.name.text) {
            format!("({written}) :: {ty}")
        } else {
            format!("{written} :: {ty}")
        })
    }
}

/// The type that is written so, if it is part of the syntax.
fn built_in(written: &str) -> Option<Name> {
    match written {
        "[]" => Some(known::list()),
        "->" => Some(known::arrow()),
        "" => Some(known::tuple(0)),
        _ => written.bytes().all(|byte| byte == b',').then(|| known::tuple(written.len() + 1)),
    }
}

fn is_syntax(name: Name) -> bool {
    name == known::list() || name == known::arrow() || known::tuple_size(name).is_some()
}

fn is_operator(text: &str) -> bool {
    !text.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// The values that the inputs so far have computed.
#[derive(Default)]
pub struct Heap {
    image: Option<Image>,
    /// The hash of each module's closure interface, by which the image's symbols have their meaning.
    modules: Table<ModuleId, Hash>,
}

pub enum InputCode {
    Wasm(Vec<u8>),
    Native(NativeProgram),
}

/// How to read and write the images of one program.
pub struct InputLayout {
    symbols: Symbols,
    word_bytes: usize,
    modules: Table<ModuleId, Hash>,
}

impl Heap {
    /// What a program that was linked with this heap reads at its start.
    pub fn image_for(&self, layout: &InputLayout) -> Vec<u8> {
        self.image.as_ref().map_or(Vec::new(), |image| image.translated(&layout.symbols))
    }

    /// From what a program has written at its exit, if that is whole.
    pub fn from_image(bytes: Vec<u8>, layout: InputLayout) -> Option<Heap> {
        let mut image = Image::new(bytes, layout.word_bytes, &layout.symbols)?;
        // An input that reads all of the standard input must not close it for the next.
        image.forget(|name| name.module == "Gic.IO.Handle" && name.text == "stdin");
        Some(Heap { image: Some(image), modules: layout.modules })
    }

    /// Frees the constants of the modules that no later input can name.
    pub fn forget(&mut self, is_dead: impl Fn(ModuleId) -> bool) {
        self.image.iter_mut().for_each(|image| image.forget(|name| is_dead(name.module)));
    }
}

impl Program<'_> {
    /// Links a program that starts with `heap`, and leaves another. It is never optimized as a whole, since
    /// a name must stand for the same code in both. The root must import all that earlier programs had.
    pub fn link_input(
        &self,
        settings: &Settings,
        heap: &Heap,
    ) -> Result<(InputCode, InputLayout), Vec<Report>> {
        let (members, is_wasm) = (self.members(false)?, self.project.options.target == Target::Wasm32);
        let hashes = || members.iter().map(|it| (it.module.identity, it.module.back().closures.hash));
        if let Some((module, _)) =
            hashes().find(|(it, hash)| heap.modules.get(it).is_some_and(|old| old != hash))
        {
            let report =
                Report::error("stale", format!("`{}` has changed since an input used it", module.name()));
            return Err(vec![report.hint("use `:reload` or `:load`")]);
        }
        let (modules, main, image) = (hashes().collect(), self.root.identity, heap.image.as_ref());
        let options = self.wasm_options(settings);
        let linked = if is_wasm {
            let link = |inputs: &[LinkInput]| gic_pipeline::link_wasm_input(inputs, main, &options, image);
            self.link(&members, false, link).map(|(wasm, symbols)| (InputCode::Wasm(wasm), symbols))
        } else {
            let link =
                |inputs: &[LinkInput]| gic_pipeline::link_c_input(inputs, main, options.dispatch, image);
            let linked = self.link(&members, false, link);
            linked.map(|(parts, symbols)| {
                (InputCode::Native(NativeProgram::new(parts, members, false)), symbols)
            })
        };
        self.project.host.leave();
        let (code, symbols) = linked.map_err(|error| vec![failure("link the program", error)])?;
        Ok((code, InputLayout { symbols, word_bytes: if is_wasm { 4 } else { 8 }, modules }))
    }
}
