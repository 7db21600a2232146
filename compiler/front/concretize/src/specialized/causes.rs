//! Remembers why each clone was made, to notice when cloning cannot end and to say where.

use super::survey::size;
use gic_base::{Map, ModuleId, Name, Set};
use gic_core::Type;

/// No program that ends comes near these, unless it computes with its types.
const MOST_SIZES: usize = 48;
const LARGEST_TYPES: usize = 8000;
/// Where each clone needs several more,  a short chain must be enough to tell.
const FEW_SIZES: usize = 3;

const MOST_SIBLINGS: usize = 64;
const MOST_DEMANDS: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unspecializable {
    pub obstacle: Obstacle,
    /// The top-level definition that has it.
    pub definition: Name,
    /// That definition if it is the user's, and otherwise the one of the user's that needs it.
    pub place: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It is needed at ever larger types.
    Endless,
    /// It converts a value between these types, whose closures or constructors would differ.
    Coercion(Type, Type),
}

/// A tree of demands, each with the function that made it and its source.
pub(super) struct Causes<'a> {
    nodes: Vec<Node>,
    own: &'a [ModuleId],
    pub failure: Option<Unspecializable>,
}

struct Node {
    parent: usize,
    function: usize,
    source: Name,
    /// Of the types that it was made for.
    size: usize,
}

/// The cause of the program's entry.
pub(super) const START: usize = 0;

impl<'a> Causes<'a> {
    pub fn new(entry: Name, own: &'a [ModuleId]) -> Causes<'a> {
        Causes {
            nodes: vec![Node { parent: START, function: usize::MAX, source: entry, size: 0 }],
            own,
            failure: None,
        }
    }

    pub fn is_own(&self, name: Name) -> bool {
        self.own.contains(&name.module)
    }

    fn chain(&self, cause: usize) -> impl Iterator<Item = &Node> {
        let causes = std::iter::successors(Some(cause), |&cause| Some(self.nodes[cause].parent));
        causes.take_while(|&cause| cause != START).map(|cause| &self.nodes[cause])
    }

    /// Records that a function, which `parent` led to, needs something new at these types. If that is
    /// a member of a generated type, the type has `siblings` others.
    pub fn demand(
        &mut self,
        parent: usize,
        (function, source): (usize, Name),
        types: &[Type],
        siblings: usize,
    ) -> usize {
        let size = types.iter().map(|ty| size(ty, LARGEST_TYPES)).sum();
        self.nodes.push(Node { parent, function, source, size });
        let cause = self.nodes.len() - 1;
        // Only a chain in which one function's types keep changing in size can go on for ever.
        let sizes: Set<usize> =
            self.chain(cause).filter(|it| it.function == function).map(|it| it.size).collect();
        let endless = sizes.len() > MOST_SIZES
            || size >= LARGEST_TYPES
            || sizes.len() > FEW_SIZES && (siblings > MOST_SIBLINGS || cause > MOST_DEMANDS);
        if endless && self.failure.is_none() {
            let mut counts: Map<usize, (usize, Name)> = Map::default();
            self.chain(cause).for_each(|node| counts.entry(node.function).or_insert((0, node.source)).0 += 1);
            // Every function in the cycle repeats about as often, and the user can change only their own.
            let most = counts.values().map(|it| it.0).max().unwrap_or(0);
            let cycle = counts.values().filter(|it| 2 * it.0 > most).map(|it| it.1);
            let definition = cycle.min_by_key(|&name| (!self.is_own(name), name.text.starts_with('$')));
            self.fail(Obstacle::Endless, definition.unwrap_or(source), cause);
        }
        cause
    }

    pub fn fail(&mut self, obstacle: Obstacle, definition: Name, cause: usize) {
        let mut sources = std::iter::once(definition).chain(self.chain(cause).map(|node| node.source));
        let place = sources.find(|&name| self.is_own(name));
        drop(sources);
        self.failure.get_or_insert(Unspecializable { obstacle, definition, place });
    }
}
