//! Takes source text through parsing, resolution and type checking, against the real library.

use gic_base::{Diagnostic, Map, SourceFile, Symbol};
use gic_resolve::{Modules, Namespace};
use gic_syntax::Extensions;
use gic_types::{Checked, Entry, Environment, Interface, Options};
use std::path::PathBuf;
use std::sync::Arc;

/// The modules that have been checked so far.
pub struct Session {
    /// Where modules are looked for.
    pub folders: Vec<PathBuf>,
    modules: Map<Symbol, Result<Loaded, String>>,
}

struct Loaded {
    exports: Arc<gic_resolve::Interface>,
    interface: Interface,
    /// All that it imports, however indirectly.
    below: Vec<Symbol>,
}

/// A module that was accepted, and whose Core is well typed.
pub struct Accepted {
    pub checked: Checked,
    pub warnings: String,
    loaded: Loaded,
}

impl Modules for Session {
    fn interface(&self, import: &gic_syntax::ast::Import) -> Option<Arc<gic_resolve::Interface>> {
        Some(self.modules.get(&import.module)?.as_ref().ok()?.exports.clone())
    }

    fn exporters(&self, _: Namespace, _: Symbol) -> Vec<Symbol> {
        Vec::new()
    }
}

fn render(file: &SourceFile, diagnostics: &[Diagnostic]) -> String {
    let mut text = String::new();
    for diagnostic in diagnostics {
        let (line, column) = file.position(diagnostic.primary.span.start);
        text += &format!("{}:{line}:{column}: {}: {}\n", file.name, diagnostic.code, diagnostic.title);
        for label in [&diagnostic.primary].into_iter().chain(&diagnostic.secondary) {
            let source = &file.text[label.span.start as usize..label.span.end as usize];
            let line = format!("  `{}` {}", source.lines().next().unwrap_or_default(), label.message);
            text += &format!("{}\n", line.trim_end());
        }
        text.extend(diagnostic.notes.iter().map(|note| format!("  note: {note}\n")));
        text.extend(diagnostic.hints.iter().map(|hint| format!("  hint: {hint}\n")));
    }
    text
}

impl Session {
    pub fn new() -> Session {
        let library = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../stdlib");
        let packages = std::fs::read_dir(library).unwrap().map(|entry| entry.unwrap().path());
        Session { folders: packages.collect(), modules: Map::default() }
    }

    /// Checks a module of the folders, unless that has been done.
    pub fn load(&mut self, module: Symbol) -> Result<(), String> {
        if !self.modules.contains_key(&module) {
            self.modules.insert(module, Err(format!("`{module}` imports itself\n")));
            let path = module.replace('.', "/");
            let read = |path: String| {
                let bytes = self.folders.iter().find_map(|folder| std::fs::read(folder.join(&path)).ok())?;
                Some((path, bytes))
            };
            let found = match module.as_str() {
                "Gic.Prim" => Some((path, gic_core::primitive::module_source().into_bytes())),
                _ => read(format!("{path}.hs")).or_else(|| read(format!("{path}.lhs"))),
            };
            let found = found.ok_or(format!("there is no module `{module}`\n"));
            let loaded = found.and_then(|(name, bytes)| self.check(name, &bytes, Entry::Never));
            self.modules.insert(module, loaded.map(|accepted| accepted.loaded));
        }
        self.modules[&module].as_ref().map(|_| ()).map_err(String::clone)
    }

    /// Gives the errors as text.
    pub fn check(&mut self, name: String, bytes: &[u8], entry: Entry) -> Result<Accepted, String> {
        let source = gic_syntax::prepare(name, bytes, Extensions::default(), &mut |_| None)
            .map_err(|rejected| render(&rejected.file, &rejected.errors))?;
        let file = &source.file;
        let mut module = gic_syntax::parse(&source).map_err(|errors| render(file, &errors))?;
        let mut below = gic_base::Set::default();
        for import in &module.header.imports {
            self.load(import.module)?;
            below.extend(self.modules[&import.module].iter().flat_map(|loaded| &loaded.below).copied());
            below.insert(import.module);
        }
        let name = module.header.name.as_str().into();
        let resolved =
            gic_resolve::resolve(&mut module, name, self).map_err(|errors| render(file, &errors))?;
        let imports: Vec<_> =
            below.iter().flat_map(|name| &self.modules[name]).map(|loaded| &loaded.interface).collect();
        let options = Options { name, entry, warnings: entry != Entry::Never };
        let checked = gic_types::check(&module, &resolved, file, options, &imports)
            .map_err(|errors| render(file, &errors))?;
        gic_core::check(&checked.core, &Environment::new(&imports)).map_err(|violations| {
            violations.iter().map(|violation| format!("ill-typed Core {violation}\n")).collect::<String>()
        })?;
        let (exports, interface) = (Arc::new(resolved.interface), checked.interface.clone());
        let loaded = Loaded { exports, interface, below: below.into_iter().collect() };
        Ok(Accepted { warnings: render(file, &checked.warnings), checked, loaded })
    }
}
