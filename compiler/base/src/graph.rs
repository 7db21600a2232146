//! Dependency analysis.

use petgraph::graph::{DiGraph, NodeIndex};

/// A strongly connected component of a dependency graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    /// In ascending order.
    pub members: Vec<usize>,
    /// Whether any member depends on a member, itself included.
    pub recursive: bool,
}

/// Groups the nodes `0..dependencies.len()`, with each group after those that it depends on.
/// It does not recurse, so chains of any length are safe.
pub fn components(dependencies: &[Vec<usize>]) -> Vec<Component> {
    let mut graph = DiGraph::<(), ()>::with_capacity(dependencies.len(), dependencies.len());
    for _ in dependencies {
        graph.add_node(());
    }
    for (from, targets) in dependencies.iter().enumerate() {
        for &to in targets {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    let component = |nodes: Vec<NodeIndex>| {
        let mut members: Vec<usize> = nodes.into_iter().map(NodeIndex::index).collect();
        members.sort_unstable();
        Component { recursive: members.len() > 1 || dependencies[members[0]].contains(&members[0]), members }
    };
    petgraph::algo::kosaraju_scc(&graph).into_iter().map(component).collect()
}
