//! A project in `/project` and a repository in `/repository`, both in memory.

use gic_packages::{
    Component, Files, PackageId, PackageName, Plan, Planner, Platform, Project, Purpose, Release, Repository,
    Request, Result, Toolchain,
};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const BUNDLED: [(&str, &str); 3] = [("base", "Prelude"), ("base", "Data.List"), ("containers", "Data.Map")];

pub struct World {
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    pub platform: Platform,
    pub deprecated: Vec<&'static str>,
    /// The releases whose descriptions, and whose sources, were asked for.
    pub described: RefCell<Vec<String>>,
    pub unpacked: RefCell<Vec<String>>,
}

fn description(id: &str, body: &str) -> String {
    let PackageId { name, version } = id.parse().unwrap();
    format!("cabal-version: 3.0\nname: {name}\nversion: {version}\n{body}\n")
}

/// The body of a description with a library that has only dependencies.
pub fn needs(dependencies: &str) -> String {
    format!("library\n  build-depends: {dependencies}\n")
}

impl World {
    pub fn empty() -> World {
        let (files, deprecated, described, unpacked) = Default::default();
        World { files, platform: Platform::wasm(), deprecated, described, unpacked }
    }

    /// With the package `app`, whose description has this after its three first lines.
    pub fn new(body: &str) -> World {
        World::empty().file("app.cabal", description("app-1.0", body))
    }

    pub fn file(mut self, path: &str, bytes: impl Into<Vec<u8>>) -> World {
        self.files.insert(Path::new("/project").join(path), bytes.into());
        self
    }

    pub fn touch(self, paths: &str) -> World {
        paths.split(' ').fold(self, |world, path| world.file(path, ""))
    }

    pub fn local(self, folder: &str, id: &str, body: &str) -> World {
        self.file(&format!("{folder}/package.cabal"), description(id, body))
    }

    pub fn release(self, id: &str, body: &str) -> World {
        self.local(&format!("/repository/{id}"), id, body)
    }

    /// Writes `cabal.project`, with these lines after `packages: .`.
    pub fn settings(self, lines: &str) -> World {
        self.file("cabal.project", format!("packages: .\n{lines}\n"))
    }

    pub fn project(&self) -> Result<Project> {
        Project::find(&self.files, &self.platform, Path::new("/project")).map(Option::unwrap)
    }

    pub fn with_planner<T>(&self, project: &Project, action: impl FnOnce(Planner) -> T) -> T {
        let has_system_library = &|name: &str, _: &[PathBuf]| name == "z";
        let toolchain =
            &Toolchain { platform: self.platform.clone(), bundled_modules: &BUNDLED, has_system_library };
        action(Planner { project, toolchain, files: &self.files, repository: self })
    }

    pub fn plan_of(&self, project: &Project, purpose: Purpose, targets: &str, folder: &str) -> Result<Plan> {
        let targets: Vec<_> = targets.split_whitespace().map(str::to_owned).collect();
        let request = Request { purpose, targets: &targets, folder: Path::new(folder) };
        self.with_planner(project, |planner| planner.plan(&request))
    }

    pub fn plan_for(&self, purpose: Purpose, targets: &str) -> Result<Plan> {
        self.plan_of(&self.project()?, purpose, targets, "/project")
    }

    pub fn plan(&self) -> Plan {
        self.plan_for(Purpose::Build, "").unwrap_or_else(|error| panic!("{error}"))
    }

    /// The last component of the plan.
    pub fn component(&self) -> Component {
        self.plan().components.pop().unwrap()
    }

    /// The components that are not of `app`, in alphabetical order.
    pub fn chosen(&self) -> String {
        units(&self.plan())
    }

    pub fn error(&self) -> String {
        self.plan_for(Purpose::Build, "").unwrap_err().to_string()
    }

    pub fn freeze(&self) -> String {
        self.with_planner(&self.project().unwrap(), |planner| planner.freeze()).unwrap()
    }
}

pub fn units(plan: &Plan) -> String {
    let mut units: Vec<_> =
        plan.components.iter().map(Component::unit).filter(|it| !it.starts_with("app-")).collect();
    units.sort();
    units.join(" ")
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

impl Repository for World {
    fn releases(&self, package: &PackageName) -> Result<Vec<Release>> {
        let ids =
            self.files.list(Path::new("/repository")).into_iter().map(|it| it.parse::<PackageId>().unwrap());
        let release = |id: PackageId| Release {
            deprecated: self.deprecated.contains(&&*id.to_string()),
            version: id.version,
        };
        Ok(ids.filter(|id| id.name == *package).map(release).collect())
    }

    fn description(&self, package: &PackageId) -> Result<Vec<u8>> {
        self.described.borrow_mut().push(package.to_string());
        Ok(self.files[Path::new(&format!("/repository/{package}/package.cabal"))].clone())
    }

    fn sources(&self, packages: &[PackageId]) -> Result<Vec<PathBuf>> {
        self.unpacked.borrow_mut().extend(packages.iter().map(PackageId::to_string));
        Ok(packages.iter().map(|package| format!("/repository/{package}").into()).collect())
    }
}
