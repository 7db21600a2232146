//! The plan of a build: the components to compile, with every conditional decided.

mod assemble;
mod component;
mod freeze;
mod generated;
mod options;
mod refusals;
mod sources;
mod targets;
mod visibility;

pub use component::{Component, ComponentId, Home, Import, Module, Options, Origin, Plan, Source, Tool};

use crate::solver::{Catalog, Goal, Problem, Solution, solve};
use crate::version::VersionSet;
use crate::{ComponentKind, ComponentName, Error, Files, PackageName, Platform, Project, Repository, Result};
use gic_base::Set;
use std::path::{Path, PathBuf};

/// What gic itself brings to a build.
pub struct Toolchain<'a> {
    pub platform: Platform,
    /// The public modules of gic's library, each after its package: `("base", "Data.List")`.
    pub bundled_modules: &'a [(&'a str, &'a str)],
    /// Whether the C compiler finds a library such as `z`, given these further folders.
    /// It is not asked on Wasm.
    pub has_system_library: &'a dyn Fn(&str, &[PathBuf]) -> bool,
}

/// Decides what a missing target or a package's name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Libraries and executables, and the tests and benchmarks that `cabal.project` turns on.
    Build,
    /// Exactly one program.
    Run,
    /// Test suites.
    Test,
    /// Exactly one component: the library, if there is one.
    Repl,
}

pub struct Request<'a> {
    pub purpose: Purpose,
    /// As cabal takes them: `all`, `NAME`, `exe:NAME`, `PACKAGE:test:NAME`, `PACKAGE:tests`, a folder.
    pub targets: &'a [String],
    /// The absolute current folder. Its package is meant if there is no target.
    pub folder: &'a Path,
}

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub project: &'a Project,
    pub toolchain: &'a Toolchain<'a>,
    pub files: &'a dyn Files,
    pub repository: &'a dyn Repository,
}

/// A component of a package whose version is settled elsewhere.
type Key = (PackageName, ComponentName);

impl Planner<'_> {
    /// Solves, gets the sources that the targets need, and finds their modules.
    pub fn plan(&self, request: &Request) -> Result<Plan> {
        let selection = targets::select(self, request)?;
        let (solution, warning) = self.solve_targets(selection.keys().cloned().collect())?;
        let roots = selection.buildable(&solution, &self.toolchain.platform)?;
        let mut plan = assemble::plan(self, &solution, &roots)?;
        plan.warnings.extend(warning);
        Ok(plan)
    }

    /// Solves the whole project, so that all targets share their versions. If only something else
    /// in it stands in the way, that is a warning.
    fn solve_targets(&self, targets: Vec<Key>) -> Result<(Solution, Option<Error>)> {
        let catalog = self.catalog();
        let everything: Set<_> = targets::usual(self.project).chain(targets.iter().cloned()).collect();
        let has_others = everything.len() > targets.len();
        match self.solve(&catalog, everything.into_iter().collect()) {
            Err(error) if has_others => {
                let warning = error.note("the targets do not need this, so they were solved alone").lenient();
                Ok((self.solve(&catalog, targets)?, Some(warning)))
            }
            outcome => Ok((outcome?, None)),
        }
    }

    /// The plan whose one root is a build tool. It has versions of its own, and is for Wasm
    /// whatever the toolchain's platform, since a tool runs in the sandbox.
    pub fn plan_tool(&self, tool: &Tool) -> Result<Plan> {
        let toolchain = Toolchain { platform: Platform::wasm(), ..*self.toolchain };
        let solution = solve_tool(&self.catalog(), tool)?;
        assemble::plan(&Planner { toolchain: &toolchain, ..*self }, &solution, &[tool.key()])
    }

    fn catalog(&self) -> Catalog<'_> {
        Catalog::new(self.project, self.repository, &self.toolchain.platform)
    }

    fn solve(&self, catalog: &Catalog, goals: Vec<Key>) -> Result<Solution> {
        let goal = |(package, component)| Goal { package, component, versions: VersionSet::full() };
        let goals = goals.into_iter().map(goal).collect();
        solve(&Problem { catalog, platform: &self.toolchain.platform, goals, is_for_tool: false })
    }
}

fn solve_tool(catalog: &Catalog, tool: &Tool) -> Result<Solution> {
    let (package, component) = tool.key();
    let goals = vec![Goal { package, component, versions: tool.range.set.clone() }];
    solve(&Problem { catalog, platform: &Platform::wasm(), goals, is_for_tool: true })
}

impl Tool {
    fn key(&self) -> Key {
        (
            self.package.clone(),
            ComponentName { kind: ComponentKind::Executable, name: self.executable.clone() },
        )
    }
}
