//! Cabal's packages, components and flags, as the packages and versions of PubGrub.

use super::Problem;
use super::needs::{Need, Needs, choices, is_flipped};
use crate::description::{Dependency, Description, library_name};
use crate::project::settings::{Constraint, Demand, PackageOption};
use crate::version::VersionSet;
use crate::{ComponentName, Error, Origin, PackageId, PackageName, Result, Version};
use gic_base::{Set, Table};
use pubgrub::{Dependencies, DependencyProvider, PackageResolutionStatistics};
use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::fmt;

/// How many decisions a search may take.
const STEP_LIMIT: u32 = 200_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    /// It depends on the goals.
    Root,
    /// It keeps a package's components at one version.
    Package(PackageName),
    /// It has its package's versions, and its unconditional dependencies.
    Component(PackageName, ComponentName),
    /// The version 0 is its default, and 1 the opposite.
    Flag(PackageId, usize),
    /// A component's dependencies whose conditions mention just these flags. Its version has a bit
    /// for each flag's, and it depends on those.
    Choice(PackageId, ComponentName, Vec<usize>),
}

impl fmt::Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, out)
    }
}

/// Why a version of a node cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Obstacle {
    /// It has a bound that a bundled package does not meet.
    Bundled,
    /// A constraint excludes it. The text describes the constraint.
    Constraint(String),
    /// The text follows the package's name and version.
    Other(String),
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, out)
    }
}

type Edges = std::result::Result<Vec<(Node, VersionSet)>, Obstacle>;

pub struct Provider<'a> {
    pub problem: &'a Problem<'a>,
    /// These may break their bounds on bundled packages.
    lifted: &'a Set<(Node, Version)>,
    /// The nodes in the order in which they were met.
    pub met: RefCell<Set<Node>>,
    needs: RefCell<Table<(PackageId, ComponentName), Needs>>,
    steps: Cell<u32>,
}

impl<'a> Provider<'a> {
    pub fn new(problem: &'a Problem<'a>, lifted: &'a Set<(Node, Version)>) -> Provider<'a> {
        Provider { problem, lifted, met: RefCell::default(), needs: RefCell::default(), steps: Cell::new(0) }
    }

    fn constraints(&self, package: &PackageName) -> impl Iterator<Item = &'a Constraint> {
        let all = self.problem.catalog.project.settings.constraints.iter();
        all.filter(move |it| it.package == *package && (it.holds_for_tools || !self.problem.is_for_tool))
    }

    fn broken_constraint(&self, package: &PackageName, version: &Version) -> Option<Obstacle> {
        self.constraints(package).find_map(|Constraint { demand, place, .. }| match demand {
            Demand::Version(range) if !range.contains(version) => {
                Some(Obstacle::Constraint(format!("{place} requires `{package} {range}`")))
            }
            _ => None,
        })
    }

    /// The value of each flag that the solver must not change.
    pub fn fixed_flags(&self, description: &Description) -> std::result::Result<Vec<Option<bool>>, Obstacle> {
        let (name, catalog) = (&description.id.name, self.problem.catalog);
        let mut set = Table::default();
        for option in catalog.project.settings.options_of(name, catalog.origin(name)) {
            if let PackageOption::Flags(flags) = option {
                set.extend(flags.iter().map(|(flag, value)| (flag, *value)));
            }
        }
        for Constraint { demand, place, .. } in self.constraints(name) {
            let Demand::Flags(flags) = demand else { continue };
            if let Some((flag, _)) =
                flags.iter().find(|(flag, value)| set.insert(flag, *value) == Some(!value))
            {
                let text = format!(
                    "{place} sets the flag `{flag}` of `{name}`, and the project also sets the opposite"
                );
                return Err(Obstacle::Constraint(text));
            }
        }
        Ok(description
            .flags
            .iter()
            .map(|it| set.get(&it.name).copied().or(it.manual.then_some(it.default)))
            .collect())
    }

    fn component_edges(&self, node: &Node, id: &PackageId, component: &ComponentName) -> Result<Edges> {
        if let Some(obstacle) = self.broken_constraint(&id.name, &id.version) {
            return Ok(Err(obstacle));
        }
        let Problem { catalog, platform, .. } = self.problem;
        let unreadable = |error: Error| Obstacle::Other(format!("cannot be read: {}", error.summary()));
        Ok(catalog.description(id)?.map_err(unreadable).and_then(|description| {
            let stanza = description
                .stanza(component)
                .ok_or_else(|| Obstacle::Other(format!("has no `{component}`")))?;
            let is_local = catalog.origin(&id.name) == Origin::Local;
            let needs = Needs::new(stanza, platform, &self.fixed_flags(&description)?, is_local);
            let always = needs.under(&[], &id.version, &description.flags, platform);
            let mut edges = self.need_edges(id, &always, self.is_lifted(node, &id.version))?;
            edges.push((Node::Package(id.name.clone()), VersionSet::singleton(id.version.clone())));
            for group in needs.groups() {
                let flags = group.iter().map(|&flag| Node::Flag(id.clone(), flag));
                let choice = Node::Choice(id.clone(), component.clone(), group.clone());
                let nodes =
                    self.inevitable(&description, &needs, group).into_iter().chain(flags).chain([choice]);
                edges.extend(nodes.map(|node| (node, VersionSet::full())));
            }
            // The planner reports a library that depends on itself.
            edges.retain(|(other, _)| other != node);
            self.needs.borrow_mut().insert((id.clone(), component.clone()), needs);
            Ok(edges)
        }))
    }

    /// The libraries that a group needs under every choice. As in cabal, their versions are chosen
    /// first, and the flags follow.
    fn inevitable(&self, description: &Description, needs: &Needs, group: &[usize]) -> Set<Node> {
        let each = choices(group).filter_map(|choice| {
            let needs = needs.under(group, &choice, &description.flags, self.problem.platform);
            let edges = self.need_edges(&description.id, &needs, true).ok()?;
            Some(edges.into_iter().map(|(node, _)| node).collect::<Set<_>>())
        });
        each.reduce(|common, nodes| &common & &nodes).unwrap_or_default()
    }

    fn choice_edges(&self, node: &Node, choice: &Version) -> Result<Edges> {
        let Node::Choice(id, component, group) = node else { return Ok(Ok(Vec::new())) };
        let (description, all) = (self.problem.catalog.description(id)??, self.needs.borrow());
        let needs = all[&(id.clone(), component.clone())].under(
            group,
            choice,
            &description.flags,
            self.problem.platform,
        );
        let ties = group.iter().map(|&flag| {
            let value = Version::new(&[is_flipped(choice, group, flag).into()]);
            (Node::Flag(id.clone(), flag), VersionSet::singleton(value))
        });
        Ok(self.need_edges(id, &needs, self.is_lifted(node, choice)).map(|edges| ties.chain(edges).collect()))
    }

    fn is_lifted(&self, node: &Node, version: &Version) -> bool {
        self.lifted.contains(&(node.clone(), version.clone()))
    }

    /// In the order of the packages' names.
    fn need_edges(&self, id: &PackageId, needs: &[&Need], is_lifted: bool) -> Edges {
        let (catalog, mut edges) = (self.problem.catalog, Vec::new());
        for need in needs {
            let Need::Dependency(Dependency { package, libraries, range }) = need else {
                return Err(Obstacle::Other("is not buildable on this target".into()));
            };
            let versions = match *package == id.name {
                true => VersionSet::singleton(id.version.clone()),
                false => catalog.project.settings.relaxed(id, package, range),
            };
            let edge = |library| (Node::Component(package.clone(), library_name(library)), versions.clone());
            match catalog.bundled(package) {
                Some(bundled) if !is_lifted && !versions.contains(&bundled) => return Err(Obstacle::Bundled),
                Some(_) => {}
                None => edges.extend(libraries.iter().map(edge)),
            }
        }
        edges.sort_by(|(one, _), (other, _)| one.cmp(other));
        Ok(edges)
    }

    /// The first package's last component comes last, and so is taken first.
    fn goal_edges(&self) -> Vec<(Node, VersionSet)> {
        let mut goals = self.problem.goals.clone();
        goals.sort_by_key(|goal| (Reverse(goal.package.clone()), goal.component.kind));
        goals.into_iter().map(|goal| (Node::Component(goal.package, goal.component), goal.versions)).collect()
    }
}

impl DependencyProvider for Provider<'_> {
    type P = Node;
    type V = Version;
    type VS = VersionSet;
    type M = Obstacle;
    type Err = Error;
    type Priority = (u8, usize);

    /// Where several solutions exist, the order decides, so this follows cabal's: versions before
    /// flags, and first what was met last.
    fn prioritize(&self, node: &Node, _: &VersionSet, _: &PackageResolutionStatistics) -> Self::Priority {
        let rank = match node {
            Node::Root | Node::Package(_) => 3,
            Node::Component(..) => 2,
            Node::Flag(..) => 1,
            Node::Choice(..) => 0,
        };
        (rank, self.met.borrow_mut().insert_full(node.clone()).0)
    }

    fn choose_version(&self, node: &Node, allowed: &VersionSet) -> Result<Option<Version>> {
        let is_allowed = |version: &Version| allowed.contains(version);
        Ok(match node {
            Node::Root => choices(&[]).find(is_allowed),
            Node::Flag(_, flag) => choices(&[*flag]).find(is_allowed),
            Node::Choice(_, _, group) => choices(group).find(is_allowed),
            Node::Package(name) | Node::Component(name, _) => {
                self.problem.catalog.versions(name)?.iter().find(|version| is_allowed(version)).cloned()
            }
        })
    }

    fn get_dependencies(
        &self,
        node: &Node,
        version: &Version,
    ) -> Result<Dependencies<Node, VersionSet, Obstacle>> {
        let edges = match node {
            Node::Root => Ok(self.goal_edges()),
            Node::Component(name, component) => {
                let id = PackageId { name: name.clone(), version: version.clone() };
                self.component_edges(node, &id, component)?
            }
            Node::Choice(..) => self.choice_edges(node, version)?,
            Node::Package(_) | Node::Flag(..) => Ok(Vec::new()),
        };
        self.met.borrow_mut().extend(edges.iter().flatten().map(|(node, _)| node.clone()));
        Ok(edges.map_or_else(Dependencies::Unavailable, |edges| {
            Dependencies::Available(edges.into_iter().collect())
        }))
    }

    fn should_cancel(&self) -> Result<()> {
        if self.steps.replace(self.steps.get() + 1) < STEP_LIMIT {
            return Ok(());
        }
        Err(Error::new("dependency-conflict", format!("the solver gave up after {STEP_LIMIT} steps"))
            .hint("narrow the search with `constraints` in `cabal.project`"))
    }
}
