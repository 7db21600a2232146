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
    let is_script = project
        .local_packages()
        .all(|package| !package.description.file.name.to_lowercase().ends_with(".cabal"));
    for folder in folder.ancestors().filter(|_| !is_script) {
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

    fn target(&mut self, target: &str) -> Result<()> {
        let singular =
            |word: &str| KINDS.iter().find(|(_, words, _)| words.contains(&word)).map(|&(kind, ..)| kind);
        let plural =
            |word: &str| KINDS.iter().find(|(.., words)| words.contains(&word)).map(|&(kind, ..)| kind);
        let everywhere: Vec<_> = self.project.local_packages().collect();
        let parts: Vec<_> = target.strip_prefix("pkg:").unwrap_or(target).split(':').collect();
        let named = self.named_packages(parts[0]);
        let (packages, kind, name) = match parts[..] {
            [name] => (&everywhere, None, name),
            [kind, name] if singular(kind).is_some() && named.is_empty() => {
                (&everywhere, singular(kind), name)
            }
            [_, name] => (&named, None, name),
            [_, kind, name] if singular(kind).is_some() => (&named, singular(kind), name),
            _ => return Err(self.unknown(target)),
        };
        let found =
            packages.iter().flat_map(|it| components(it, |other| kind.is_none_or(|kind| kind == other)));
        let (suited, others): (Vec<_>, Vec<_>) =
            found.filter(|(_, it)| it.name == name).partition(|(_, it)| suits(self.request.purpose, it.kind));
        let is_package = parts.len() == 1 && !named.is_empty();
        match (&suited[..], &others[..]) {
            (suited, _) if is_package && (self.request.purpose != Purpose::Run || suited.is_empty()) => {
                self.packages(&named, None)
            }
            ([only], _) => _ = self.components.insert(only.clone(), true),
            ([], _) if parts.len() == 2 && !named.is_empty() && plural(name).is_some() => {
                self.packages(&named, plural(name))
            }
            ([], []) => return Err(self.unknown(target)),
            ([], [other, ..]) => {
                let wanted = if self.request.purpose == Purpose::Test { "a test suite" } else { "a program" };
                return Err(target_error(format!("{} is not {wanted}", listed([other]))));
            }
            (several, _) => {
                match several.iter().filter(|(_, it)| it.kind == Executable).collect::<Vec<_>>()[..] {
                    [only] if self.request.purpose == Purpose::Run => {
                        _ = self.components.insert(only.clone(), true)
                    }
                    _ => {
                        return Err(target_error(format!("`{target}` is ambiguous"))
                            .hint(format!("name one of {}", listed(several))));
                    }
                }
            }
        }
        Ok(())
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
