//! Serves the modules and the headers of a plan's components to the driver.

use super::components::{self, unit};
use super::inputs::Inputs;
use super::shortened;
use super::tools::Tools;
use super::workspace::{Workspace, platform};
use crate::session::{Failure, Session};
use gic_base::{Map, ModuleId, Set, Symbol, UnitId};
use gic_driver::{File, Report, source_paths};
use gic_packages::{Component, FileKind, Files, Module, Origin, Plan, Platform, Source};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The folder in which `#include` finds GHC's own headers.
pub const HEADERS: &str = "<ghc>/";
/// The folder of the modules that gic writes.
const GENERATED: &str = "<generated>/";
/// The module that calls the function that `-main-is` names.
pub const START_MODULE: &str = "Gic.Start";

/// Whether a path is only a name in messages.
pub fn is_virtual(path: &str) -> bool {
    path.starts_with(HEADERS) || path.starts_with(GENERATED)
}

/// It is empty outside a project.
#[derive(Default)]
pub struct Packages {
    /// In the plan's order.
    pub(super) components: Map<UnitId, Component>,
    /// The modules that gic and the build tools wrote.
    pub(super) written: Map<ModuleId, File>,
    pub(super) inputs: Arc<Inputs>,
    /// The component that the root is in.
    pub unit: Option<UnitId>,
    exposers: Map<Symbol, Symbol>,
    platform: Option<Platform>,
    current_folder: PathBuf,
}

pub fn modules(component: &Component) -> impl Iterator<Item = &Module> {
    component.modules.iter().chain(&component.main).chain(&component.implicit_modules)
}

impl Session<'_> {
    /// Gives the session a plan's components, and runs the build tools that their modules need.
    pub(super) fn install(&mut self, workspace: &Workspace, plan: Plan) -> Result<(), Failure> {
        self.options.components = components::for_driver(&plan, Some(self.common), &workspace.folder)?;
        self.install_sources(workspace, plan, &mut Tools::new(workspace))
    }

    pub(super) fn install_sources(
        &mut self,
        workspace: &Workspace,
        plan: Plan,
        tools: &mut Tools,
    ) -> Result<(), Failure> {
        let mut written = Map::default();
        for component in &plan.components {
            let identity = |name: &str| ModuleId::new(Some(unit(component)), name);
            for module in modules(component) {
                let file = match &module.source {
                    Source::Generated(text) => Some(generated(&module.name, text.clone())),
                    source => tools.preprocess(self, component, source)?,
                };
                written.extend(file.map(|file| (identity(&module.name), file)));
            }
            written.extend(start_module(component).map(|file| (identity(START_MODULE), file)));
        }
        self.disk.packages = Packages {
            components: plan.components.into_iter().map(|it| (unit(&it), it)).collect(),
            written,
            inputs: self.disk.packages.inputs.clone(),
            unit: None,
            exposers: workspace.exposers(self.options.target),
            platform: Some(platform(self.options.target)),
            current_folder: workspace.folder.clone(),
        };
        Ok(())
    }

    /// Puts the root in one of the components.
    pub fn enter(&mut self, unit: UnitId) {
        self.options.enter(unit);
        self.disk.packages.unit = Some(unit);
    }
}

/// A dependency cannot open the sandbox to more than its own folder.
fn data_folder(Component { data_folder, folder, origin, .. }: &Component) -> Option<PathBuf> {
    let is_inside = |data: &Path| Some(data.canonicalize().ok()?.starts_with(folder.canonicalize().ok()?));
    data_folder.clone().filter(|data| *origin == Origin::Local || is_inside(data) == Some(true))
}

fn generated(module: &str, text: String) -> File {
    File { path: format!("{GENERATED}{}", source_paths(module)[0]), bytes: text.into_bytes() }
}

fn start_module(component: &Component) -> Option<File> {
    let (module, function) = (&component.main.as_ref()?.name, &component.main_function);
    let text =
        format!("module {START_MODULE} where\nimport qualified {module}\nmain = {module}.{function}\n");
    (components::main_module(component)? == START_MODULE).then(|| generated(START_MODULE, text))
}

impl Packages {
    /// A module that the component lists, or one that is in its folders all the same.
    pub fn find(&self, unit: UnitId, module: &str) -> Result<Option<File>, Report> {
        if let Some(file) = self.written.get(&ModuleId::new(Some(unit), module)) {
            return Ok(Some(file.clone()));
        }
        let is_file = |path: &PathBuf| self.inputs.kind(path) == Some(FileKind::File);
        let path = self.listed(unit, module).or_else(|| self.candidates(unit, module).find(is_file));
        path.map(|path| self.inputs.file(&path)).transpose()
    }

    /// The file that a listed module comes from.
    pub fn listed(&self, unit: UnitId, module: &str) -> Option<PathBuf> {
        match &modules(self.components.get(&unit)?).find(|it| it.name == module)?.source {
            Source::Haskell(path) | Source::Preprocessed { path, .. } => {
                Some(shortened(path, &self.current_folder))
            }
            Source::Generated(_) => None,
        }
    }

    /// Where a module that is not listed could be.
    pub fn candidates(&self, unit: UnitId, module: &str) -> impl Iterator<Item = PathBuf> {
        let folders = self.components.get(&unit).into_iter().flat_map(|it| &it.source_folders);
        let paths = folders.flat_map(move |folder| source_paths(module).map(|path| folder.join(path)));
        paths.map(|path| shortened(&path, &self.current_folder))
    }

    /// One of the project's packages that has this module, or else a well-known one.
    pub fn package_with(&self, module: &str) -> Option<&'static str> {
        let own = self.exposers.get(&Symbol::from(module)).map(Symbol::as_str);
        own.or_else(|| gic_packages::package_of_module(module))
    }

    /// What a build tool made of the file at `path`, if that is in the root's component.
    pub fn preprocessed(&self, path: &Path) -> Option<File> {
        let unit = self.unit?;
        let is_from_path = |it: &ModuleId| self.listed(unit, &it.name()).is_some_and(|listed| listed == path);
        let mut own = self.written.iter().filter(|(identity, _)| identity.unit() == Some(unit));
        own.find(|(identity, _)| is_from_path(identity)).map(|(_, file)| file.clone())
    }

    /// Reads a file that a module includes. Nothing outside a project.
    pub fn include(&self, path: &Path) -> Option<Result<File, Report>> {
        let platform = self.platform.as_ref()?;
        let header = path.to_str().and_then(|path| platform.header(path.strip_prefix(HEADERS)?));
        let built_in = |text: String| File { path: path.display().to_string(), bytes: text.into_bytes() };
        Some(header.map(built_in).map_or_else(|| self.inputs.file(path), Ok))
    }

    /// A component and all the libraries below it, each before those that it depends on.
    pub(super) fn closure(&self, unit: UnitId) -> Vec<&Component> {
        let mut wanted: Set<usize> = self.components.get_index_of(&unit).into_iter().collect();
        let mut found = Vec::new();
        for (index, component) in self.components.values().enumerate().rev() {
            if wanted.contains(&index) {
                wanted.extend(component.dependencies.iter().map(|id| id.0 as usize));
                found.push(component);
            }
        }
        found
    }

    /// The folders of the data files that a program of this component may read.
    pub(super) fn data_folders_of(&self, unit: UnitId) -> Vec<PathBuf> {
        let folders = self.closure(unit).into_iter().filter_map(data_folder);
        let is_folder = |folder: &PathBuf| self.inputs.kind(folder) == Some(FileKind::Folder);
        folders.filter(is_folder).collect::<Set<_>>().into_iter().collect()
    }

    /// Likewise for the root's component.
    pub fn data_folders(&self) -> Vec<PathBuf> {
        self.unit.map(|unit| self.data_folders_of(unit)).unwrap_or_default()
    }

    /// The `.cabal` files and the project's own, on which every module depends.
    pub fn descriptions(&self) -> Vec<PathBuf> {
        let is_description = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.ends_with(".cabal") || name.starts_with("cabal.project")
        };
        let paths = self.inputs.files().into_iter().filter(is_description);
        paths.map(|path| shortened(&path, &self.current_folder)).collect()
    }
}
