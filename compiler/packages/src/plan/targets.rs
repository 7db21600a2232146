//! Finds the components that a command's targets mean.

use super::{Key, Planner, Purpose, Request};
use crate::description::Setting;
use crate::files::join;
use crate::project::settings::PackageOption;
use crate::project::{Package, description_files};
use crate::solver::Solution;
use crate::{ComponentKind, Error, Origin, Platform, Project, Result};
use ComponentKind::*;
use gic_base::Map;
use std::path::Path;

const KINDS: [(ComponentKind, &[&str], &[&str]); 5] = [
    (Library, &["lib", "library"], &["libs", "libraries"]),
    (ForeignLibrary, &["flib", "foreign-library"], &["flibs", "foreign-libraries"]),
    (Executable, &["exe", "executable"], &["exes", "executables"]),
    (Test, &["test", "test-suite"], &["tests", "test-suites"]),
    (Benchmark, &["bench", "benchmark"], &["benches", "benchmarks"]),
];

pub struct Selection {
    purpose: Purpose,
    /// With whether each was named. One that was not is left out if it is unbuildable.
    components: Map<Key, bool>,
}

/// The components that are built when no target says otherwise.
pub fn usual(project: &Project) -> impl Iterator<Item = Key> {
    project
        .local_packages()
        .flat_map(|package| components(package, |kind| is_enabled(project, package, kind)))
}

fn is_enabled(project: &Project, package: &Package, kind: ComponentKind) -> bool {
    let options = project.settings.options_of(&package.description.id.name, package.origin);
    let stated = options.into_iter().rev().find_map(|option| match (option, kind) {
        (PackageOption::Tests(value), Test) | (PackageOption::Benchmarks(value), Benchmark) => Some(*value),
        _ => None,
    });
    stated.unwrap_or(matches!(kind, Library | Executable))
}

pub fn components(package: &Package, accepts: impl Fn(ComponentKind) -> bool) -> Vec<Key> {
    let stanzas = package.description.stanzas.iter().filter(|stanza| accepts(stanza.name.kind));
    stanzas.map(|stanza| (package.description.id.name.clone(), stanza.name.clone())).collect()
}

fn suits(purpose: Purpose, kind: ComponentKind) -> bool {
    match purpose {
        Purpose::Build | Purpose::Repl => true,
        Purpose::Run => matches!(kind, Executable | Test | Benchmark),
        Purpose::Test => kind == Test,
    }
}

fn target_error(title: String) -> Error {
    Error::new("target", title)
}

fn listed<'a>(keys: impl IntoIterator<Item = &'a Key>) -> String {
    let names: Vec<_> =
        keys.into_iter().map(|(package, component)| format!("`{package}:{component}`")).collect();
    if names.len() > 8 {
        format!("{}, and {} more", names[..8].join(", "), names.len() - 8)
    } else {
        names.join(", ")
    }
}

pub fn select(planner: &Planner, request: &Request) -> Result<Selection> {
    let mut selector = Selector { project: planner.project, request, components: Map::default() };
    if request.targets.is_empty() {
        selector.packages(&current_packages(planner, request.folder)?, None);
    }
    request.targets.iter().try_for_each(|target| selector.target(target))?;
    Ok(Selection { purpose: request.purpose, components: selector.components })
}

/// The package that a folder is in, or all of them if it is in none.
fn current_packages<'a>(planner: &Planner<'a>, folder: &Path) -> Result<Vec<&'a Package>> {
    let project = planner.project;
    for folder in folder.ancestors().filter(|_| !project.is_script) {
        let here: Vec<_> = project.local_packages().filter(|package| package.folder == folder).collect();
        if !here.is_empty() {
            return Ok(here);
        }
        if folder == project.root {
            break;
        }
        if let Some(stray) = description_files(planner.files, folder).first() {
            let title =
                format!("`{}` is not in the project in `{}`", stray.display(), project.root.display());
            return Err(target_error(title)
                .hint("add it to `packages:` there, or give it a `cabal.project` of its own"));
        }
    }
    Ok(project.local_packages().collect())
}

struct Selector<'a> {
    project: &'a Project,
    request: &'a Request<'a>,
    components: Map<Key, bool>,
}

impl<'a> Selector<'a> {
    /// Adds what the purpose takes from whole packages, or their components of one kind.
    fn packages(&mut self, packages: &[&Package], only: Option<ComponentKind>) {
        let of_kind =
            |kind| packages.iter().flat_map(|it| components(it, |other| other == kind)).collect::<Vec<_>>();
        let first_kind = |kinds: &[_]| kinds.iter().copied().map(of_kind).find(|found| !found.is_empty());
        let mut found = match (only, self.request.purpose) {
            (Some(kind), purpose) if suits(purpose, kind) => of_kind(kind),
            (Some(_), _) => Vec::new(),
            (None, Purpose::Test) => of_kind(Test),
            (None, Purpose::Run) => first_kind(&[Executable, Test, Benchmark]).unwrap_or_default(),
            (None, Purpose::Repl) => first_kind(&[Library, Executable, Test, Benchmark]).unwrap_or_default(),
            (None, Purpose::Build) => packages
                .iter()
                .flat_map(|it| components(it, |kind| is_enabled(self.project, it, kind)))
                .collect(),
        };
        let is_main =
            |(package, component): &Key| component.kind == Library && component.name == package.as_str();
        if self.request.purpose == Purpose::Repl && found.iter().any(is_main) {
            found.retain(is_main);
        }
        found.into_iter().for_each(|key| _ = self.components.entry(key).or_insert(false));
    }

    /// The packages that a name, a folder or a `.cabal` file stands for.
    fn named_packages(&self, word: &str) -> Vec<&'a Package> {
        let (all, path) = (|| self.project.packages.values(), join(self.request.folder, word));
        let by_name: Vec<_> = all().filter(|it| it.description.id.name.as_str() == word).collect();
        match word {
            "all" => self.project.local_packages().collect(),
            _ if !by_name.is_empty() => by_name,
            _ => {
                all().filter(|it| it.folder == path || Path::new(&it.description.file.name) == path).collect()
            }
        }
    }

    /// The components of that name, as `NAME`, `KIND:NAME`, `PACKAGE:NAME` or `PACKAGE:KIND:NAME`.
    fn named_components(&self, parts: &[&str]) -> Vec<Key> {
        let find = |package: &str, kind: Option<&str>, name: &str| -> Vec<Key> {
            let is_meant = |it| {
                KINDS
                    .iter()
                    .any(|(other, words, _)| *other == it && kind.is_none_or(|kind| words.contains(&kind)))
            };
            let all =
                self.named_packages(package).into_iter().flat_map(|package| components(package, is_meant));
            all.filter(|(_, component)| component.name == name).collect()
        };
        match *parts {
            [name] => find("all", None, name),
            [first, name] => Some(find("all", Some(first), name))
                .filter(|it| !it.is_empty())
                .unwrap_or_else(|| find(first, None, name)),
            [package, kind, name] => find(package, Some(kind), name),
            _ => Vec::new(),
        }
    }

    /// A package wins over a component of its name, unless that is a program to run.
    fn target(&mut self, target: &str) -> Result<()> {
        let parts: Vec<_> = target.strip_prefix("pkg:").unwrap_or(target).split(':').collect();
        let (packages, named) = (self.named_packages(parts[0]), self.named_components(&parts));
        let is_program =
            self.request.purpose == Purpose::Run && named.iter().any(|(_, it)| suits(Purpose::Run, it.kind));
        let plural = |word| KINDS.iter().find(|(.., words)| words.contains(&word)).map(|&(kind, ..)| kind);
        match parts[..] {
            [_] if !packages.is_empty() && !is_program => self.packages(&packages, None),
            _ if !named.is_empty() => _ = self.components.insert(self.choose(target, &named)?, true),
            [_, kinds] if !packages.is_empty() && plural(kinds).is_some() => {
                self.packages(&packages, plural(kinds))
            }
            _ => return Err(self.unknown(target)),
        }
        Ok(())
    }

    fn choose(&self, target: &str, named: &[Key]) -> Result<Key> {
        let purpose = self.request.purpose;
        let mut suited: Vec<_> = named.iter().filter(|(_, it)| suits(purpose, it.kind)).collect();
        if purpose == Purpose::Run && suited.iter().any(|(_, it)| it.kind == Executable) {
            suited.retain(|(_, it)| it.kind == Executable);
        }
        let wanted = if purpose == Purpose::Test { "a test suite" } else { "a program" };
        match suited[..] {
            [only] => Ok(only.clone()),
            [] => Err(target_error(format!("{} is not {wanted}", listed(&named[..1])))),
            _ => Err(target_error(format!("`{target}` is ambiguous"))
                .hint(format!("name one of {}", listed(suited)))),
        }
    }

    fn unknown(&self, target: &str) -> Error {
        let suited = |package| components(package, |kind| suits(self.request.purpose, kind));
        let known: Vec<_> = self.project.local_packages().flat_map(suited).collect();
        let error = target_error(format!("the project has no package or component `{target}`"));
        if known.is_empty() { error } else { error.note(format!("it has {}", listed(&known))) }
    }
}

impl Selection {
    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.components.keys()
    }

    /// The roots of the plan.
    pub fn buildable(&self, solution: &Solution, platform: &Platform) -> Result<Vec<Key>> {
        let is_buildable = |(package, component): &Key| {
            let chosen = &solution[package];
            let entries = chosen.entries(component, platform);
            chosen.origin != Origin::Local
                || !entries.iter().any(|it| matches!(it.setting, Setting::Buildable(false)))
        };
        let roots = self.components.iter().filter(|&(key, &is_named)| is_named || is_buildable(key));
        let roots: Vec<_> = roots.map(|(key, _)| key.clone()).collect();
        let (what, verb) = match self.purpose {
            Purpose::Test => return Ok(roots),
            Purpose::Build => ("component", "build"),
            Purpose::Run => ("program", "run"),
            Purpose::Repl => ("component", "load"),
        };
        match roots.len() {
            0 if self.components.is_empty() => Err(target_error(format!("there is no {what} to {verb}"))),
            0 => Err(target_error(format!("there is no {what} to {verb}"))
                .note(format!("not buildable: {}", listed(self.keys())))),
            2.. if self.purpose != Purpose::Build => {
                Err(target_error(format!("there is more than one {what} to {verb}"))
                    .hint(format!("name one of {}", listed(&roots))))
            }
            _ => Ok(roots),
        }
    }
}
