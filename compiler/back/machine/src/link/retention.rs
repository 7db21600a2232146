//! The tables with which the collector frees top-level constants that no live code can reach.
//!
//! Each closure, suspension and frame tag maps to one node. A node is a constant, or a static
//! object that points to other nodes, so the tables stay linear in the size of the program.

use super::apply::Closures;
use super::data::{Datum, known};
use super::dispatch::{answer, entry_point};
use super::reach::{Reached, code_of};
use crate::interface::{FunctionEntry, Reference, StaticEntry, Word};
use crate::object::{self, EVALUATED, Kind, Layout};
use crate::{Access, Binary, Constant, Expr, Function, Instruction, Local, Odds, Size, Type, Unary};
use gic_base::{Name, Set, Table, graph};

pub(super) const CONSTANTS: Constant = Constant::Table(0);
const LISTS: Constant = Constant::Table(1);
const BY_TAG: Constant = Constant::Table(2);

#[derive(Default)]
struct Nodes {
    /// The children of each `Constant::Reach`.
    objects: Set<Vec<Constant>>,
    of: Table<Reference, Constant>,
}

/// Code that calls a suspension's code runs it only on a suspension, which keeps what it needs itself.
fn retains(reached: &Reached, reference: &Reference) -> bool {
    !matches!(reference, Reference::Function(name) if reached.functions.get(name).is_some_and(|it| it.suspended))
}

impl Nodes {
    fn new(reached: &Reached) -> Nodes {
        let functions = reached.functions.iter().map(|(&name, entry)| {
            (
                Reference::Function(name),
                entry.references.iter().copied().filter(|it| retains(reached, it)).collect(),
            )
        });
        let mut nodes = Nodes::default();
        let constants = reached.constants.iter().map(|&constant| {
            let edges = match constant {
                Constant::Static(name) if matches!(reached.statics[&name], StaticEntry::Constant(_)) => {
                    nodes.of.insert(Reference::Constant(constant), constant);
                    Vec::new()
                }
                Constant::Static(name) => reached.statics[&name].references(),
                _ => code_of(constant).map(Reference::Function).into_iter().collect(),
            };
            (Reference::Constant(constant), edges)
        });
        let (references, edges): (Set<Reference>, Vec<Vec<Reference>>) = functions.chain(constants).unzip();
        let positions =
            |edges: &Vec<Reference>| edges.iter().filter_map(|edge| references.get_index_of(edge)).collect();
        for component in graph::components(&edges.iter().map(positions).collect::<Vec<_>>()) {
            if let Some(node) = nodes.join(component.members.iter().flat_map(|&member| &edges[member])) {
                nodes.of.extend(component.members.iter().map(|&member| (references[member], node)));
            }
        }
        nodes
    }

    /// The node that reaches all that these references reach.
    fn join<'a>(&mut self, references: impl IntoIterator<Item = &'a Reference>) -> Option<Constant> {
        let mut children: Set<Constant> =
            references.into_iter().filter_map(|it| self.of.get(it)).copied().collect();
        for child in children.clone() {
            if let Constant::Reach(object) = child {
                self.objects[object as usize].iter().for_each(|covered| _ = children.swap_remove(covered));
            }
        }
        let mut children: Vec<Constant> = children.into_iter().collect();
        children.sort_unstable();
        if children.len() > 1 {
            Some(Constant::Reach(self.objects.insert_full(children).0 as u32))
        } else {
            children.pop()
        }
    }
}

/// Adds the tables to the data, and gives the functions with which the runtime reads them.
pub(super) fn tables(
    reached: &Reached,
    suspensions: &[Name],
    closures: &Closures,
    resumable: &[(Name, &FunctionEntry)],
    data: &mut Vec<Datum>,
) -> [Function; 2] {
    let mut nodes = Nodes::new(reached);
    let of_function = |name: Name| nodes.of.get(&Reference::Function(name)).copied();
    let mut by_tag: Vec<Option<Constant>> =
        closures.all.iter().map(|closure| closure.function.and_then(of_function)).collect();
    let first_suspension = by_tag.len();
    by_tag.extend(
        (0..object::FIRST_SUSPENSION).map(|_| None).chain(suspensions.iter().copied().map(of_function)),
    );
    let first_frame = by_tag.len();
    by_tag.extend((0..object::FIRST_FRAME).map(|_| None));
    for (_, entry) in resumable {
        by_tag.extend(entry.frames.iter().map(|frame| {
            nodes.join(
                frame.iter().map(|&at| &entry.references[at as usize]).filter(|it| retains(reached, it)),
            )
        }));
    }

    let mut lists: Set<Option<Constant>> = Set::default();
    let indices: Vec<usize> = by_tag.into_iter().map(|node| lists.insert_full(node).0).collect();
    let width = [1, 2].into_iter().find(|width| lists.len() <= 1 << (8 * width)).unwrap_or(4);
    let bytes = indices.into_iter().flat_map(|index| index.to_le_bytes().into_iter().take(width)).collect();
    data.push(Datum::table(BY_TAG, Vec::new(), bytes));
    let lists = lists.into_iter().flat_map(|node| [node.map_or(known(0), Word::Linked), known(0)]);
    data.push(Datum::table(LISTS, lists.collect(), Vec::new()));
    let constants = reached.statics.iter().filter(|(_, entry)| matches!(entry, StaticEntry::Constant(_)));
    let constants = constants.map(|(&name, _)| Word::Linked(Constant::Static(name)));
    data.push(Datum::table(CONSTANTS, constants.chain([known(0)]).collect(), Vec::new()));
    for (at, children) in (0..).zip(nodes.objects) {
        let layout = Layout { pointers: children.len(), numbers: 0 };
        let heading = std::iter::once(layout.header(Kind::Constructor, 0)).chain(layout.counts()).map(known);
        let words = heading.chain(children.into_iter().map(Word::Linked)).collect();
        data.push(Datum::object(Constant::Reach(at), words, Vec::new(), EVALUATED));
    }
    [
        constants_of(first_suspension, first_frame, width as u8),
        answer("gic_constants", Expr::Constant(CONSTANTS)),
    ]
}

fn constants_of(first_suspension: usize, first_frame: usize, width: u8) -> Function {
    let mut code = entry_point("gic_constants_of", 1);
    let header = Expr::from(Local(0));
    let index = code.set(Type::Word, header.clone().with(Binary::ShiftRight, object::TAG_SHIFT));
    for (kind, first) in [(Kind::Suspension, first_suspension), (Kind::Frame, first_frame)] {
        code.when(
            header.clone().with(Binary::And, 0b1110).with(Binary::Equal, (kind as u32) << 1),
            Odds::Even,
            |code| {
                code.push(Instruction::Set(index, Expr::from(index).with(Binary::Add, first as u32)));
            },
        );
    }
    let entry =
        Expr::Constant(BY_TAG).binary(Binary::Add, Expr::from(index).with(Binary::Multiply, width.into()));
    let list = Expr::Load(Access::Narrow(width), Box::new(entry), Size::default()).unary(Unary::ToWord);
    let list =
        Expr::Constant(LISTS).binary(Binary::Add, list.binary(Binary::Multiply, Expr::Word(Size::words(2))));
    code.push(Instruction::Return(vec![list]));
    code.function
}
