//! Dependency order that departs from source order only where it must.

use gic_base::graph::{self, Component};

/// The strongly connected components, each after those that it depends on.
pub fn components(dependencies: &[Vec<usize>]) -> Vec<Component> {
    if dependencies.iter().enumerate().all(|(node, targets)| targets.iter().all(|&target| target <= node)) {
        let alone = |(node, targets): (usize, &Vec<usize>)| Component {
            members: vec![node],
            recursive: targets.contains(&node),
        };
        return dependencies.iter().enumerate().map(alone).collect();
    }
    let mut components = graph::components(dependencies);
    let mut component_of = vec![0; dependencies.len()];
    for (index, component) in components.iter().enumerate() {
        component.members.iter().for_each(|&member| component_of[member] = index);
    }
    // Each is as urgent as the earliest in the source that needs it. The sort is stable, so among those
    // that one node needs, dependencies stay first.
    let mut urgency: Vec<usize> = components.iter().map(|component| component.members[0]).collect();
    for (index, component) in components.iter().enumerate().rev() {
        for &target in component.members.iter().flat_map(|&member| &dependencies[member]) {
            urgency[component_of[target]] = urgency[component_of[target]].min(urgency[index]);
        }
    }
    components.sort_by_key(|component| urgency[component_of[component.members[0]]]);
    components
}

/// The components of the graph that is left when only `nodes`, which are ascending, and the edges among
/// them are kept.
pub fn components_within<Edges: Iterator<Item = usize>>(
    nodes: &[usize],
    edges: impl Fn(usize) -> Edges,
) -> Vec<Component> {
    let within = |&node: &usize| edges(node).filter_map(|target| nodes.binary_search(&target).ok()).collect();
    let mut components = components(&nodes.iter().map(within).collect::<Vec<_>>());
    for member in components.iter_mut().flat_map(|component| &mut component.members) {
        *member = nodes[*member];
    }
    components
}
