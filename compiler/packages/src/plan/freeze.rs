//! Writes a solution as the constraints of `cabal.project.freeze`.

use super::assemble::{Flat, version_of};
use super::{Key, Planner, Tool, solve_tool, targets};
use crate::solver::Solution;
use crate::{ComponentKind, Origin, PackageName, Result, Version};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
struct Pins {
    /// A build tool may use another version than the project does.
    versions: BTreeMap<PackageName, BTreeSet<Version>>,
    flags: BTreeMap<PackageName, String>,
    tools: Vec<Tool>,
}

impl Planner<'_> {
    /// The text of `cabal.project.freeze`. It covers the tests too, if they can be solved, and the
    /// build tools that are declared.
    pub fn freeze(&self) -> Result<String> {
        let (catalog, usual) = (self.catalog(), || targets::usual(self.project));
        let tests = self
            .project
            .local_packages()
            .flat_map(|it| targets::components(it, |kind| kind == ComponentKind::Test));
        let solution = match self.solve(&catalog, usual().chain(tests).collect()) {
            Err(error) if error.is_conflict() => self.solve(&catalog, usual().collect())?,
            other => other?,
        };
        let mut pins = Pins::default();
        pins.add_flags(&solution);
        pins.add_versions(self, &solution);
        let mut done = 0;
        while let Some(tool) = pins.tools.get(done) {
            match solve_tool(&catalog, tool) {
                Ok(solution) => pins.add_versions(self, &solution),
                // It may never be run. If it is, the build reports the conflict.
                Err(error) if error.is_conflict() => {}
                Err(error) => return Err(error),
            }
            done += 1;
        }
        Ok(pins.text())
    }
}

impl Pins {
    fn add_flags(&mut self, solution: &Solution) {
        for (name, chosen) in
            solution.iter().filter(|(_, it)| it.origin != Origin::Local && !it.flags.is_empty())
        {
            let values: BTreeMap<_, _> =
                chosen.description.flags.iter().map(|flag| &flag.name).zip(&chosen.flags).collect();
            let words =
                values.into_iter().map(|(flag, &value)| format!(" {}{flag}", if value { '+' } else { '-' }));
            self.flags.insert(name.clone(), words.collect());
        }
    }

    fn add_versions(&mut self, planner: &Planner, solution: &Solution) {
        let keys = solution
            .iter()
            .flat_map(|(name, it)| it.components.iter().map(|it| -> Key { (name.clone(), it.clone()) }));
        for key in keys {
            let flat = Flat::new(planner, solution, &key);
            let packages = flat.libraries().map(|((package, _), _)| package).chain([key.0]);
            for package in packages.filter(|package| !planner.project.packages.contains_key(package)) {
                if let Some(version) = version_of(solution, &package) {
                    self.versions.entry(package).or_default().insert(version);
                }
            }
            for tool in flat.tools(planner) {
                if !self.tools.contains(&tool) {
                    self.tools.push(tool);
                }
            }
        }
    }

    fn text(&self) -> String {
        let names: BTreeSet<_> = self.versions.keys().chain(self.flags.keys()).collect();
        let lines = names.into_iter().flat_map(|name| {
            let versions = self.versions.get(name).map(|versions| {
                let exact: Vec<_> = versions.iter().map(|version| format!("=={version}")).collect();
                format!("any.{name} {}", exact.join(" || "))
            });
            versions.into_iter().chain(self.flags.get(name).map(|flags| format!("{name}{flags}")))
        });
        format!("constraints: {}\n", lines.collect::<Vec<_>>().join(",\n             "))
    }
}
