//! Cabal's packages, components and flags, as the packages and versions of PubGrub.

use super::Problem;
use crate::description::{Dependency, Description, Setting, Stanza, library_name};
use crate::project::settings::{Constraint, Demand, PackageOption};
use crate::syntax::Condition;
use crate::version::VersionSet;
use crate::{ComponentName, Error, Origin, PackageId, PackageName, Result, Version};
use gic_base::{Map, Set, Table};
use pubgrub::{Dependencies, DependencyProvider, PackageResolutionStatistics};
use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::fmt;
use std::rc::Rc;

/// How many flags of one condition the solver may change. The others keep their defaults.
const CHOICE_LIMIT: usize = 8;
/// How many decisions a search may take.
const STEP_LIMIT: u32 = 200_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

/// What a component asks for under some condition.
enum Need {
    Dependency(Dependency),
    /// It is unbuildable then, so the condition must not hold.
    Nothing,
}

/// A component's needs, by the flags that their conditions mention.
type Needs = Map<Vec<usize>, Vec<(Condition, Need)>>;
type Edges = std::result::Result<Vec<(Node, VersionSet)>, Obstacle>;

pub struct Provider<'a> {
    pub problem: &'a Problem<'a>,
    /// These may break their bounds on bundled packages.
    lifted: &'a Set<(Node, Version)>,
    /// The nodes in the order in which they were met.
    pub met: RefCell<Set<Node>>,
    needs: RefCell<Table<(PackageId, ComponentName), Rc<Needs>>>,
    steps: Cell<u32>,
}

fn numbered(number: u32) -> Version {
    Version::new(&[number])
}

/// Whether a version of a choice changes the flag at a position. The last flag changes first.
pub fn is_flipped(version: &Version, flags: &[usize], position: usize) -> bool {
    let bit = flags.len() - 1 - position;
    bit < CHOICE_LIMIT && version.number(0) >> bit & 1 == 1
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

    /// An unbuildable component needs nothing. That is an obstacle unless it is local.
    fn needs_of(&self, description: &Description, stanza: &Stanza, fixed: &[Option<bool>]) -> Needs {
        let entries = stanza.tree.guarded(self.problem.platform, &|index| fixed[index]);
        let refusals = entries.iter().filter(|(_, entry)| matches!(entry.setting, Setting::Buildable(false)));
        let buildable = Condition::all(refusals.map(|(guard, _)| guard.clone().negated()).collect());
        let is_local = self.problem.catalog.origin(&description.id.name) == Origin::Local;
        let mut needs = Needs::default();
        for (guard, entry) in entries {
            let (guard, need) = match &entry.setting {
                Setting::Dependency(on) if is_local => {
                    (Condition::all(vec![buildable.clone(), guard]), Need::Dependency(on.clone()))
                }
                Setting::Dependency(on) => (guard, Need::Dependency(on.clone())),
                Setting::Buildable(false) if !is_local => (guard, Need::Nothing),
                _ => continue,
            };
            let mut flags = std::collections::BTreeSet::new();
            guard.each_flag(&mut |flag| _ = flags.insert(flag));
            needs.entry(flags.into_iter().collect()).or_default().push((guard, need));
        }
        needs
    }

    fn component_edges(&self, node: &Node, id: &PackageId, component: &ComponentName) -> Result<Edges> {
        if let Some(obstacle) = self.broken_constraint(&id.name, &id.version) {
            return Ok(Err(obstacle));
        }
        let description = self.problem.catalog.description(id)?;
        let description =
            description.map_err(|error| Obstacle::Other(format!("cannot be read: {}", error.summary())));
        Ok(description.and_then(|description| {
            let missing = || Obstacle::Other(format!("has no `{component}`"));
            let stanza = description.stanza(component).ok_or_else(missing)?;
            let needs = Rc::new(self.needs_of(&description, stanza, &self.fixed_flags(&description)?));
            self.needs.borrow_mut().insert((id.clone(), component.clone()), needs.clone());
            let mut edges = vec![(Node::Package(id.name.clone()), VersionSet::singleton(id.version.clone()))];
            for flags in needs.keys().filter(|flags| !flags.is_empty()) {
                edges.extend(flags.iter().map(|&flag| (Node::Flag(id.clone(), flag), VersionSet::full())));
                edges.push((Node::Choice(id.clone(), component.clone(), flags.clone()), VersionSet::full()));
            }
            let always = needs.get(&Vec::new()).map_or(&[][..], Vec::as_slice);
            edges.extend(self.need_edges((node, &id.version), id, component, always, &|_| None)?);
            Ok(edges)
        }))
    }

    fn choice_edges(&self, node: &Node, version: &Version) -> Result<Edges> {
        let Node::Choice(id, component, flags) = node else { return Ok(Ok(Vec::new())) };
        let description = self.problem.catalog.description(id)??;
        let needs = self.needs.borrow()[&(id.clone(), component.clone())].clone();
        let flipped =
            |flag| flags.binary_search(&flag).is_ok_and(|position| is_flipped(version, flags, position));
        let value = |flag: usize| Some(description.flags[flag].default != flipped(flag));
        let ties = flags.iter().map(|&flag| {
            (Node::Flag(id.clone(), flag), VersionSet::singleton(numbered(flipped(flag).into())))
        });
        Ok(self
            .need_edges((node, version), id, component, &needs[flags], &value)
            .map(|edges| ties.chain(edges).collect()))
    }

    fn need_edges(
        &self,
        (node, version): (&Node, &Version),
        id: &PackageId,
        component: &ComponentName,
        needs: &[(Condition, Need)],
        flag: &dyn Fn(usize) -> Option<bool>,
    ) -> Edges {
        let (catalog, mut edges) = (self.problem.catalog, Vec::new());
        let is_lifted = self.lifted.contains(&(node.clone(), version.clone()));
        let holds =
            |guard: &Condition| guard.simplify(self.problem.platform, flag) == Condition::Constant(true);
        for (_, need) in needs.iter().filter(|(guard, _)| holds(guard)) {
            let Need::Dependency(Dependency { package, libraries, range }) = need else {
                return Err(Obstacle::Other(format!(
                    "says that its `{component}` is not buildable on this target"
                )));
            };
            let versions = match *package == id.name {
                true => VersionSet::singleton(id.version.clone()),
                false => catalog.project.settings.relaxed(id, package, range),
            };
            match catalog.bundled(package) {
                Some(bundled) if !is_lifted && !versions.contains(&bundled) => return Err(Obstacle::Bundled),
                Some(_) => {}
                None => edges.extend(
                    libraries
                        .iter()
                        .map(|it| (Node::Component(package.clone(), library_name(it)), versions.clone())),
                ),
            }
        }
        // The planner reports a library that depends on itself.
        edges.retain(|(other, _)| other != node);
        Ok(edges)
    }
}

impl DependencyProvider for Provider<'_> {
    type P = Node;
    type V = Version;
    type VS = VersionSet;
    type M = Obstacle;
    type Err = Error;
    type Priority = (u8, Reverse<usize>);

    /// Nearer to the goals comes first, and a package's flags come before what it depends on.
    fn prioritize(&self, node: &Node, _: &VersionSet, _: &PackageResolutionStatistics) -> Self::Priority {
        let rank = match node {
            Node::Root | Node::Package(_) => 3,
            Node::Flag(..) => 2,
            Node::Choice(..) => 1,
            Node::Component(..) => 0,
        };
        (rank, Reverse(self.met.borrow_mut().insert_full(node.clone()).0))
    }

    fn choose_version(&self, node: &Node, allowed: &VersionSet) -> Result<Option<Version>> {
        let first = |count: u32| (0..count).map(numbered).find(|version| allowed.contains(version));
        Ok(match node {
            Node::Root => first(1),
            Node::Flag(..) => first(2),
            Node::Choice(_, _, flags) => first(1 << flags.len().min(CHOICE_LIMIT)),
            Node::Package(name) | Node::Component(name, _) => self
                .problem
                .catalog
                .versions(name)?
                .iter()
                .find(|version| allowed.contains(*version))
                .cloned(),
        })
    }

    fn get_dependencies(
        &self,
        node: &Node,
        version: &Version,
    ) -> Result<Dependencies<Node, VersionSet, Obstacle>> {
        let edges = match node {
            Node::Root => {
                let goals = self.problem.goals.iter().cloned();
                Ok(goals.map(|goal| (Node::Component(goal.package, goal.component), goal.versions)).collect())
            }
            Node::Component(name, component) => self.component_edges(
                node,
                &PackageId { name: name.clone(), version: version.clone() },
                component,
            )?,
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
