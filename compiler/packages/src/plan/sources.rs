//! Finds the file of each module that a component lists.

use super::assemble::Flat;
use super::{Component, Module, Source, Tool, generated};
use crate::description::Setting;
use crate::files::{is_file, join};
use crate::{ComponentKind, Files, Result, VersionRange};
use gic_base::{Map, Span};
use std::path::{Path, PathBuf};

/// The extension of a file for a preprocessor, the program, and its arguments if gic runs it.
const PREPROCESSORS: [(&str, &str, Option<&str>); 7] = [
    ("gc", "greencard", None),
    ("chs", "c2hs", None),
    ("hsc", "hsc2hs", None),
    ("x", "alex", Some("-g")),
    ("y", "happy", Some("-agc")),
    ("ly", "happy", Some("-agc")),
    ("cpphs", "cpphs", None),
];

pub fn fill(component: &mut Component, flat: &Flat, main_module: String, files: &dyn Files) -> Result<()> {
    let finder = Finder { component, flat, files };
    let mut generated = generated::modules(component, flat.description);
    let mut modules = Map::default();
    for entry in &flat.entries {
        let (Setting::ExposedModule(name) | Setting::OtherModule(name)) = &entry.setting else { continue };
        if !modules.contains_key(name) {
            let stand_in =
                generated.extract_if(.., |module| module.name == *name).next().map(|module| module.source);
            let source = finder.module(name, entry.span)?.or(stand_in);
            let missing = || {
                finder.missing(
                    entry.span,
                    format!("the module `{name}`"),
                    &format!("{}.hs", name.replace('.', "/")),
                )
            };
            modules.insert(name.clone(), source.ok_or_else(missing)?);
        }
    }
    if flat.name.kind != ComponentKind::Library {
        let source = finder.main()?;
        // With `-main-is`, the module that starts the program may be one of those listed.
        let source = modules.shift_remove(&main_module).filter(|_| main_module != "Main").unwrap_or(source);
        component.main = Some(Module { name: main_module, source });
    }
    component.modules = modules.into_iter().map(|(name, source)| Module { name, source }).collect();
    component.implicit_modules = generated;
    Ok(())
}

struct Finder<'a> {
    component: &'a Component,
    flat: &'a Flat<'a>,
    files: &'a dyn Files,
}

impl Finder<'_> {
    /// The first source folder that has one of the files decides.
    fn find(&self, relatives: &[PathBuf]) -> Option<PathBuf> {
        let paths = self
            .component
            .source_folders
            .iter()
            .flat_map(|folder| relatives.iter().map(|it| join(folder, it)));
        paths.into_iter().find(|path| is_file(self.files, path))
    }

    /// As in Cabal, a preprocessor's input wins over a Haskell file of the same name.
    fn module(&self, name: &str, span: Span) -> Result<Option<Source>> {
        let stem = PathBuf::from(name.replace('.', "/"));
        let haskell =
            || self.find(&["hs", "lhs"].map(|extension| stem.with_extension(extension))).map(Source::Haskell);
        Ok(self.preprocessed(&stem, span)?.or_else(haskell))
    }

    fn preprocessed(&self, relative: &Path, span: Span) -> Result<Option<Source>> {
        let Some(path) = self.find(&PREPROCESSORS.map(|(extension, ..)| relative.with_extension(extension)))
        else {
            return Ok(None);
        };
        let row =
            PREPROCESSORS.iter().find(|(extension, ..)| path.extension().is_some_and(|it| it == *extension));
        let Some(&(_, program, arguments)) = row else { return Ok(None) };
        let Some(arguments) = arguments else {
            let file = path.strip_prefix(&self.component.folder).unwrap_or(&path).display();
            let title =
                format!("gic cannot build {}, which needs {program}, for `{file}`", self.flat.title());
            return Err(self.flat.error("unsupported-package", span, title));
        };
        let declared = self.component.tools.iter().find(|tool| tool.executable == program).cloned();
        let tool = declared.unwrap_or(Tool {
            package: program.parse()?,
            executable: program.into(),
            range: VersionRange::any(),
        });
        Ok(Some(Source::Preprocessed { path, tool, arguments: vec![arguments.to_owned()] }))
    }

    fn main(&self) -> Result<Source> {
        let stated = self.flat.entries.iter().rev().find_map(|entry| match &entry.setting {
            Setting::Main(file) => Some((file, entry.span)),
            _ => None,
        });
        let unstated = || {
            self.flat.error(
                "cabal-syntax",
                self.flat.span(),
                format!("{} has no `main-is`", self.flat.title()),
            )
        };
        let (file, span) = stated.ok_or_else(unstated)?;
        let path = PathBuf::from(file);
        if path
            .extension()
            .is_some_and(|extension| ["c", "cpp", "cxx", "m"].iter().any(|it| extension == *it))
        {
            let title = format!("gic cannot build {}, whose `main-is` is not Haskell", self.flat.title());
            return Err(self.flat.error("unsupported-package", span, title));
        }
        let source = self.preprocessed(&path, span)?.or_else(|| self.find(&[path]).map(Source::Haskell));
        source.ok_or_else(|| self.missing(span, "the main file".into(), file))
    }

    fn missing(&self, span: Span, what: String, file: &str) -> crate::Error {
        let tried = self.component.source_folders.iter().map(|folder| {
            format!(
                "`{}`",
                folder.strip_prefix(&self.component.folder).unwrap_or(folder).join(file).display()
            )
        });
        self.flat
            .error("missing-module", span, format!("cannot find {what} of {}", self.flat.title()))
            .note(format!("there is no {}", tried.collect::<Vec<_>>().join(" and no ")))
    }
}
