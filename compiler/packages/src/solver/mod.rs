//! Chooses a version of each package and a value for each automatic flag, with PubGrub.
//!
//! PubGrub knows only packages with versions, so components, flags and conditional dependencies
//! each become one: see [`Node`]. Only the components that are needed take part.

mod catalog;
mod explain;
mod needs;
mod provider;

pub use catalog::Catalog;

use crate::description::{Description, Entry};
use crate::version::VersionSet;
use crate::{ComponentName, Origin, PackageId, PackageName, Platform, Result, Version};
use gic_base::{Map, Set};
use provider::{Node, Provider};
use pubgrub::{PubGrubError, SelectedDependencies};
use std::sync::Arc;

/// A component that the solution must have.
#[derive(Clone, Debug)]
pub struct Goal {
    pub package: PackageName,
    pub component: ComponentName,
    pub versions: VersionSet,
}

pub struct Problem<'a> {
    pub catalog: &'a Catalog<'a>,
    pub platform: &'a Platform,
    pub goals: Vec<Goal>,
    /// Only the constraints with `any.` hold for a build tool.
    pub is_for_tool: bool,
}

pub struct Chosen {
    pub description: Arc<Description>,
    pub origin: Origin,
    /// The value of each of the description's flags.
    pub flags: Vec<bool>,
    pub components: Vec<ComponentName>,
}

impl Chosen {
    /// A component's entries, with its conditionals decided.
    pub fn entries(&self, component: &ComponentName, platform: &Platform) -> Vec<&Entry> {
        let stanza = self.description.stanza(component);
        stanza.map_or_else(Vec::new, |stanza| stanza.tree.flatten(platform, &self.flags))
    }
}

/// Without the bundled packages.
pub type Solution = Map<PackageName, Chosen>;

/// A bound on a bundled package holds at first. Those that take part in a conflict are then
/// lifted, and the search starts again.
pub fn solve(problem: &Problem) -> Result<Solution> {
    let mut lifted = Set::default();
    loop {
        let provider = Provider::new(problem, &lifted);
        let tree = match pubgrub::resolve(&provider, Node::Root, Version::new(&[0])) {
            Ok(selected) => return solution(&provider, &selected),
            Err(PubGrubError::NoSolution(tree)) => tree,
            Err(
                PubGrubError::ErrorRetrievingDependencies { source, .. }
                | PubGrubError::ErrorChoosingVersion { source, .. }
                | PubGrubError::ErrorInShouldCancel(source),
            ) => return Err(source),
        };
        let facts = explain::facts(&tree);
        let blocked = explain::blocked_by_bundled(&facts);
        if blocked.is_empty() {
            return Err(explain::conflict(&provider, &facts));
        }
        lifted.extend(blocked);
    }
}

fn solution(provider: &Provider, selected: &SelectedDependencies<Node, Version>) -> Result<Solution> {
    let mut components: Vec<_> = selected
        .iter()
        .filter_map(|(node, version)| match node {
            Node::Component(name, component) => {
                Some((PackageId { name: name.clone(), version: version.clone() }, component))
            }
            _ => None,
        })
        .collect();
    components.sort();
    let mut solution = Solution::default();
    for same in components.chunk_by(|(one, _), (other, _)| one == other) {
        let (id, catalog) = (&same[0].0, provider.problem.catalog);
        let description = catalog.description(id)??;
        let fixed = provider.fixed_flags(&description).unwrap_or_default();
        let flags = description.flags.iter().enumerate().map(|(index, flag)| {
            let is_flipped = selected.get(&Node::Flag(id.clone(), index)).is_some_and(|it| it.number(0) == 1);
            fixed.get(index).copied().flatten().unwrap_or(flag.default != is_flipped)
        });
        let (flags, components) = (flags.collect(), same.iter().map(|(_, name)| (*name).clone()).collect());
        solution.insert(
            id.name.clone(),
            Chosen { description, origin: catalog.origin(&id.name), flags, components },
        );
    }
    Ok(solution)
}
