//! Explains a conflict by the facts that cause it, without the steps of PubGrub's proof.
//!
//! ```text
//! `app` needs `chunker >=0.6`
//! `app` needs `hex-text <0.3`
//! `chunker` 0.6.0 and 0.6.1 need `hex-text >=0.3`
//! ```

use super::needs::{choices, is_flipped};
use super::provider::{Node, Obstacle, Provider};
use crate::description::Setting;
use crate::version::VersionSet;
use crate::{Error, Origin, PackageName, Version, VersionRange};
use gic_base::{Map, Set};
use pubgrub::{DerivationTree, External};

type Fact = External<Node, VersionSet, Obstacle>;

const LINE_LIMIT: usize = 10;
const TITLE: &str = "no choice of versions meets all the dependencies";

/// The leaves of a proof, whose branches may be shared.
pub fn facts(proof: &DerivationTree<Node, VersionSet, Obstacle>) -> Vec<&Fact> {
    let (mut facts, mut pending, mut seen) = (Vec::new(), vec![proof], Set::default());
    while let Some(step) = pending.pop() {
        match step {
            DerivationTree::External(fact) => facts.push(fact),
            DerivationTree::Derived(derived) if derived.shared_id.is_none_or(|id| seen.insert(id)) => {
                pending.extend([&*derived.cause1, &*derived.cause2]);
            }
            DerivationTree::Derived(_) => {}
        }
    }
    facts
}

pub fn blocked_by_bundled(facts: &[&Fact]) -> Vec<(Node, Version)> {
    let blocked = facts.iter().filter_map(|fact| match fact {
        External::Custom(node, versions, Obstacle::Bundled) => {
            Some((node.clone(), versions.as_singleton()?.clone()))
        }
        _ => None,
    });
    blocked.collect()
}

/// A package, with the flags under which something is said of it.
#[derive(PartialEq, Eq, Hash)]
struct Subject {
    package: PackageName,
    flags: String,
}

#[derive(Default)]
struct Summary {
    /// For each dependency of a subject, the versions of the subject that ask for each range.
    needs: Map<(Subject, PackageName), Map<VersionSet, Vec<Version>>>,
    obstacles: Map<(Subject, String), Vec<Version>>,
    goals: Set<String>,
    constraints: Set<String>,
    /// The packages of which something needs a version that does not exist.
    lacking: Set<PackageName>,
}

pub fn conflict(provider: &Provider, facts: &[&Fact]) -> Error {
    let mut facts = facts.to_vec();
    facts.sort_by_key(|fact| match fact {
        External::FromDependencyOf(node, _, other, _) => {
            [node, other].map(|it| provider.met.borrow().get_index_of(it))
        }
        External::Custom(node, ..) => [provider.met.borrow().get_index_of(node), None],
        _ => [None, None],
    });
    let mut summary = Summary::default();
    facts.iter().for_each(|fact| summary.add(provider, fact));
    let lines = summary.lines(provider);
    let mut error = summary.located(provider).unwrap_or_else(|| Error::new("dependency-conflict", TITLE));
    error.diagnostic.notes = shortened(lines);
    match summary.lacking.iter().find(|name| releases(provider, name).is_empty()) {
        Some(name) => {
            error.diagnostic.title = format!("cannot find the package `{name}`");
            error.hint("check its spelling and case, and the project's repositories")
        }
        None if summary.constraints.iter().any(|text| text.starts_with("cabal.project.freeze")) => {
            error.hint("delete `cabal.project.freeze`, and run `gic freeze` again")
        }
        None if summary.needs.len() > 1 => {
            error.hint("change a bound, or lift one with `allow-newer` in `cabal.project`")
        }
        None => error,
    }
}

fn shortened(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > LINE_LIMIT {
        let middle = LINE_LIMIT / 2..lines.len() - (LINE_LIMIT / 2 - 1);
        lines.splice(middle.clone(), [format!("… and {} more …", middle.len())]);
    }
    lines
}

fn releases(provider: &Provider, package: &PackageName) -> Vec<Version> {
    provider.problem.catalog.versions(package).map(|versions| versions.to_vec()).unwrap_or_default()
}

/// The package and its versions that a node's versions stand for.
fn subject(provider: &Provider, node: &Node, set: &VersionSet) -> Option<(Subject, Vec<Version>)> {
    match node {
        Node::Component(package, _) => {
            let versions = releases(provider, package).into_iter().filter(|version| set.contains(version));
            Some((Subject { package: package.clone(), flags: String::new() }, versions.collect()))
        }
        Node::Choice(id, _, group) => {
            let description = provider.problem.catalog.description(id).ok()?.ok()?;
            let choices: Vec<_> = choices(group).filter(|choice| set.contains(choice)).collect();
            let agreed = group.iter().filter_map(|&index| {
                let (flag, first) = (&description.flags[index], is_flipped(choices.first()?, group, index));
                let word = format!("{}{}", if flag.default != first { '+' } else { '-' }, flag.name);
                choices.iter().all(|choice| is_flipped(choice, group, index) == first).then_some(word)
            });
            let flags = agreed.collect::<Vec<_>>().join(" ");
            Some((Subject { package: id.name.clone(), flags }, vec![id.version.clone()]))
        }
        _ => None,
    }
}

fn version_list(mut versions: Vec<Version>) -> String {
    versions.sort();
    versions.dedup();
    match versions.as_slice() {
        [] => String::new(),
        [only] => only.to_string(),
        [first, second] => format!("{first} and {second}"),
        [first, second, third] => format!("{first}, {second} and {third}"),
        [first, .., last] => format!("{first} to {last}"),
    }
}

fn requirement(package: &PackageName, set: &VersionSet) -> String {
    if *set == VersionSet::full() {
        format!("`{package}`")
    } else {
        format!("`{package} {}`", VersionRange::from(set.clone()))
    }
}

impl Subject {
    fn describe(&self, provider: &Provider, versions: &[Version]) -> String {
        let Subject { package, flags } = self;
        let versions = match provider.problem.catalog.origin(package) {
            Origin::Local => String::new(),
            _ => format!(" {}", version_list(versions.to_vec())),
        };
        if flags.is_empty() {
            format!("`{package}`{versions}")
        } else {
            format!("`{package}`{versions} with `{flags}`")
        }
    }
}

impl Summary {
    fn add(&mut self, provider: &Provider, fact: &Fact) {
        match fact {
            External::FromDependencyOf(node, set, Node::Component(package, component), range) => {
                if !releases(provider, package).iter().any(|version| range.contains(version)) {
                    self.lacking.insert(package.clone());
                }
                match subject(provider, node, set) {
                    Some((subject, _)) if subject.package == *package => {}
                    Some((subject, versions)) => {
                        let ranges = self.needs.entry((subject, package.clone())).or_default();
                        ranges.entry(range.clone()).or_default().extend(versions);
                    }
                    None if provider.problem.is_for_tool => {
                        self.goals.insert(format!(
                            "the build tool `{}` needs {}",
                            component.name,
                            requirement(package, range)
                        ));
                    }
                    None => {}
                }
            }
            External::Custom(_, _, Obstacle::Constraint(text)) => _ = self.constraints.insert(text.clone()),
            External::Custom(node, set, Obstacle::Other(text)) => {
                if let Some((subject, versions)) = subject(provider, node, set) {
                    self.obstacles.entry((subject, text.clone())).or_default().extend(versions);
                }
            }
            _ => {}
        }
    }

    fn lines(&self, provider: &Provider) -> Vec<String> {
        let mut lines: Vec<_> = self.goals.iter().cloned().collect();
        for ((subject, package), ranges) in &self.needs {
            let line = |range: &VersionSet, versions: &[Version]| {
                let verb =
                    if versions.iter().any(|version| *version != versions[0]) { "need" } else { "needs" };
                format!("{} {verb} {}", subject.describe(provider, versions), requirement(package, range))
            };
            if ranges.len() <= 2 {
                lines.extend(ranges.iter().map(|(range, versions)| line(range, versions)));
            } else {
                let union = ranges.keys().fold(VersionSet::empty(), |union, range| union.union(range));
                lines.push(line(&union, &ranges.values().flatten().cloned().collect::<Vec<_>>()));
            }
        }
        lines.extend(self.constraints.iter().cloned());
        let obstacles = self.obstacles.iter();
        lines.extend(
            obstacles.map(|((subject, text), versions)| {
                format!("{} {text}", subject.describe(provider, versions))
            }),
        );
        lines.extend(self.lacking.iter().map(|package| {
            match (provider.problem.catalog.origin(package), version_list(releases(provider, package))) {
                (_, none) if none.is_empty() => format!("no repository has `{package}`"),
                (Origin::Repository, versions) => format!("the repositories have `{package}` {versions}"),
                (_, version) => format!("the project has `{package}` {version}"),
            }
        }));
        lines
    }

    /// The error, at the first dependency of a local package that takes part.
    fn located(&self, provider: &Provider) -> Option<Error> {
        self.needs.iter().find_map(|((subject, package), ranges)| {
            let project = provider.problem.catalog.project;
            let description =
                &project.packages.get(&subject.package).filter(|it| it.origin == Origin::Local)?.description;
            let entries = description
                .stanzas
                .iter()
                .flat_map(|it| it.tree.guarded(provider.problem.platform, &|_| None));
            let mut spans = entries.filter_map(|(_, entry)| match &entry.setting {
                Setting::Dependency(on) if on.package == *package => ranges
                    .contains_key(&project.settings.relaxed(&description.id, package, &on.range))
                    .then_some(entry.span),
                _ => None,
            });
            Some(description.error("dependency-conflict", spans.next()?, TITLE))
        })
    }
}
