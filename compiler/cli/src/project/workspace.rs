//! A project with its repositories, which is all that the planner needs.

use super::inputs::Inputs;
use super::{OUTPUT_FOLDER, current_folder, shortened};
use crate::arguments::misuse;
use crate::files::{self, Mode};
use crate::monitor;
use crate::native::Toolchain;
use crate::session::{self, Session};
use gic_base::{Map, Symbol};
use gic_driver::{Report, Target};
use gic_packages::{Error, Plan, Planner, Platform, Project, Purpose, Request};
use gic_store::{Settings, Store};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The code of the errors that a newer list of versions might cure.
const UNSOLVED: &str = "dependency-conflict";

pub struct Workspace {
    project: Project,
    store: Store,
    inputs: Arc<Inputs>,
    /// The current folder.
    pub folder: PathBuf,
}

pub fn platform(target: Target) -> Platform {
    if target == Target::Wasm32 { Platform::wasm() } else { Platform::native() }
}

pub fn report(Error { diagnostic, file }: Error) -> Report {
    let current = current_folder().unwrap_or_default();
    let source = file.map(|file| (shortened(Path::new(&file.name), &current).display().to_string(), file));
    Report { diagnostic, source }
}

impl Workspace {
    /// The project that the current folder is in.
    pub fn find(session: &Session) -> Result<Option<Workspace>, Report> {
        let found =
            Workspace::open(session, |inputs, platform, folder| Project::find(inputs, platform, folder))?;
        if found.is_some() && !session.common.packages.is_empty() {
            misuse("--package is for a single file: a project names its packages in `build-depends`");
        }
        found.iter().try_for_each(|workspace| workspace.watch_refreshes(session.common.refresh))?;
        Ok(found)
    }

    /// Nothing if the file needs no packages.
    pub fn of_script(session: &Session, path: &Path) -> Result<Option<Workspace>, Report> {
        Workspace::open(session, |inputs, platform, folder| {
            Project::script(inputs, platform, &folder.join(path), &session.common.packages)
        })
    }

    /// Nothing without `--package`.
    pub fn of_prompt(session: &Session) -> Result<Option<Workspace>, Report> {
        let packages = &session.common.packages;
        Workspace::open(session, |inputs, platform, folder| {
            (!packages.is_empty()).then(|| Project::prompt(inputs, platform, folder, packages)).transpose()
        })
    }

    fn open(
        session: &Session,
        read: impl FnOnce(&Inputs, &Platform, &Path) -> Result<Option<Project>, Error>,
    ) -> Result<Option<Workspace>, Report> {
        let (inputs, folder) = (session.disk.packages.inputs.clone(), current_folder()?);
        let project = read(&inputs, &platform(session.options.target), &folder).map_err(report)?;
        let Some(mut project) = project else { return Ok(None) };
        let mut settings = Settings::from_environment().map_err(report)?;
        settings.offline = session.common.offline;
        settings.progress = monitor::is_terminal().then(|| Box::new(monitor::say) as _);
        let store = Store::new(settings);
        if session.common.refresh {
            store.refresh();
        }
        for source in project.source_repositories.clone() {
            let checkout = store.checkout(&source, &project.root).map_err(report)?;
            project.add_checkout(&*inputs, &source, &checkout).map_err(report)?;
        }
        let urls = project.repositories.iter().filter_map(|entry| entry.url.as_deref());
        for folder in urls.filter_map(|url| url.strip_prefix("file+noindex:")?.split('#').next()) {
            inputs.watch(&project.root.join(folder.strip_prefix("//").unwrap_or(folder)));
        }
        show(session, std::mem::take(&mut project.warnings));
        Ok(Some(Workspace { project, store, inputs, folder }))
    }

    pub fn root(&self) -> &Path {
        &self.project.root
    }

    /// The project's package for each module that one exposes, whether or not a plan has it.
    pub fn exposers(&self, target: Target) -> Map<Symbol, Symbol> {
        let modules = self.project.exposed_modules(&platform(target)).into_iter();
        modules.map(|(module, package)| (module.into(), package.as_str().into())).collect()
    }

    pub fn output_folder(&self) -> PathBuf {
        self.project.root.join(OUTPUT_FOLDER)
    }

    /// Makes builds depend on the last `--refresh`, after which versions may be chosen differently.
    fn watch_refreshes(&self, refreshes: bool) -> Result<(), Report> {
        let mark = self.output_folder().join("refreshed");
        if refreshes {
            files::write(&mark, b"", Mode::Data)?;
        }
        self.inputs.watch(&mark);
        Ok(())
    }

    pub fn plan(&self, session: &Session, purpose: Purpose, targets: &[String]) -> Result<Plan, Report> {
        let request = Request { purpose, targets, folder: &self.folder };
        let mut plan = self.with_planner(session, |planner| planner.plan(&request))?;
        show(session, std::mem::take(&mut plan.warnings));
        Ok(plan)
    }

    /// If no versions fit, it asks the repositories for their news, and tries again.
    pub fn with_planner<T>(
        &self,
        session: &Session,
        work: impl Fn(&Planner) -> Result<T, Error>,
    ) -> Result<T, Report> {
        let (library, target) = (session.library(), session.options.target);
        let modules = library.public_modules().filter_map(|module| Some((library.package(module)?, module)));
        let has_system_library = |name: &str, folders: &[PathBuf]| {
            let compiler = target.collector().and_then(|it| Toolchain::find(&session.disk, it).ok());
            compiler.is_some_and(|compiler| compiler.has_library(name, folders))
        };
        let toolchain = &gic_packages::Toolchain {
            platform: platform(target),
            bundled_modules: &modules.collect::<Vec<_>>(),
            has_system_library: &has_system_library,
        };
        let (project, files) = (&self.project, &*self.inputs);
        let attempt = || {
            let repository = &self.store.repositories(&project.repositories, &project.root)?;
            work(&Planner { project, toolchain, files, repository })
        };
        let outcome = attempt().or_else(|error| {
            let may_help = error.diagnostic.code == UNSOLVED && self.store.refresh();
            if may_help { attempt() } else { Err(error) }
        });
        show(session, self.store.warnings());
        outcome.map_err(report)
    }
}

fn show(session: &Session, warnings: Vec<Error>) {
    session::show(&warnings.into_iter().map(report).collect::<Vec<_>>(), session.common.message_format);
}
