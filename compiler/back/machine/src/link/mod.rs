//! The link step. It takes the closure interfaces of a program's modules, and gives the dispatchers
//! and the static data for what `main` can reach. It never looks at the modules' code.

mod apply;
mod data;
mod dispatch;
mod foreign;
mod image;
mod reach;
mod resume;
mod retention;

pub use crate::interface::Word;
pub use data::Datum;
pub use foreign::{Declarations, export_body, import_adapter, scalar_type};
pub use image::{Image, Symbols, link_input};

use crate::interface::{FunctionEntry, Reference};
use crate::object::{self, Kind, Layout, TAG_LIMIT};
use crate::{ClosureInterface, Constant, Function, Support};
use gic_base::{Map, ModuleId, Name, Set};

use reach::Reached;
use serde::Serialize;

pub struct Input<'a> {
    pub closures: &'a ClosureInterface,
    /// Whether all of the module counts as reachable.
    pub whole: bool,
}

pub struct Program {
    /// The modules' functions that are reachable, in order of name.
    pub functions: Vec<Name>,
    /// What the link step generated.
    pub dispatcher: Vec<Function>,
    /// The values of headers and tags.
    pub numbers: Map<Constant, u32>,
    pub data: Vec<Datum>,
    pub foreign: Declarations,
    reached: Reached,
    closures: apply::Closures,
}

/// The functions that the runtime calls.
pub const ENTRY_POINTS: [&str; 5] =
    ["gic_resume", "gic_tag_limit", "gic_constants_of", "gic_constants", "gic_static_end"];

/// What differs between the targets.
#[derive(Clone, Copy)]
pub struct Target {
    pub guarantees_tail_calls: bool,
    /// Whether static data is one range, whose end the runtime asks for.
    pub has_static_end: bool,
    pub has_javascript: bool,
}

/// How `applyN` and `force` find the code of a record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub enum Dispatch {
    /// Defunctionalization: a switch over direct calls.
    #[default]
    Tags,
    /// Closure conversion: the tag is the position of a code pointer in a table, as on Wasm it must be.
    Pointers,
}

impl Program {
    pub fn has_selectors(&self) -> bool {
        self.reached.support.contains(&Support::Select)
    }

    /// The functions and constants that the reachable code of these modules names.
    pub fn used_by(&self, modules: &dyn Fn(ModuleId) -> bool) -> (Set<Name>, Set<Constant>) {
        let (mut functions, mut constants) = (Set::default(), Set::default());
        for (name, entry) in self.reached.functions.iter().filter(|(name, _)| modules(name.module)) {
            constants.extend((!entry.frames.is_empty()).then_some(Constant::FirstFrame(*name)));
            for reference in &entry.references {
                match *reference {
                    Reference::Function(name) => functions.insert(name),
                    Reference::Support(support) => functions.insert(support.name()),
                    Reference::Constant(constant) => constants.insert(constant),
                };
            }
        }
        (functions, constants)
    }
}

/// `entry` is the action that the program runs.
pub fn link(inputs: &[Input], entry: Name, target: Target, dispatch: Dispatch) -> Result<Program, String> {
    link_with(inputs, entry, &[], target, dispatch)
}

/// The program also has what `roots` reach.
fn link_with(
    inputs: &[Input],
    entry: Name,
    roots: &[Reference],
    target: Target,
    dispatch: Dispatch,
) -> Result<Program, String> {
    let mut reached = reach::reach(inputs, entry, roots)?;
    let functions = reached.functions.keys().copied().collect();
    let mut numbers = Map::default();
    let mut suspensions: Vec<Name> =
        reached.functions.iter().filter(|(_, entry)| entry.suspended).map(|(&name, _)| name).collect();
    suspensions.sort_by_key(|name| reached.functions[name].dispatched);
    for (tag, name) in (object::FIRST_SUSPENSION..).zip(&suspensions) {
        let layout = Layout::holding(&reached.functions[name].slots);
        numbers.insert(Constant::SuspensionHeader(*name), layout.header(Kind::Suspension, tag));
    }
    let closures = apply::Closures::number(&reached, &mut numbers);
    let foreign = foreign::declarations(&reached, target.has_javascript)?;
    let codes =
        dispatch::Codes { suspensions: &suspensions, closures: &closures, foreign: &foreign, dispatch };
    let mut dispatcher = dispatch::generate(&mut reached, &codes);
    dispatcher.extend(foreign::exports(&foreign));
    let has_frames = |entry: &FunctionEntry| {
        !(entry.frames.is_empty() || entry.tail_calls_only && target.guarantees_tail_calls)
    };
    let mut resumable: Vec<(Name, &FunctionEntry)> = reached
        .functions
        .iter()
        .filter(|(_, entry)| has_frames(entry))
        .map(|(&name, entry)| (name, entry))
        .collect();
    resumable.sort_by_cached_key(|(_, entry)| resume::signature(entry));
    let mut frames = object::FIRST_FRAME;
    for (name, entry) in &resumable {
        numbers.insert(Constant::FirstFrame(*name), frames);
        frames += entry.frames.len() as u32;
    }
    let limit =
        frames.max(object::FIRST_SUSPENSION + suspensions.len() as u32).max(closures.all.len() as u32);
    if limit > TAG_LIMIT {
        return Err(format!(
            "the program has {limit} kinds of closure, suspension or frame, and the limit is {TAG_LIMIT}"
        ));
    }
    dispatcher.push(resume::dispatcher(&resumable, reached.entry));
    let mut data = data::statics(&reached, &numbers, &foreign);
    dispatcher.extend(retention::tables(&reached, &suspensions, &closures, &resumable, &mut data));
    dispatcher.push(dispatch::answer("gic_tag_limit", crate::Expr::word(limit)));
    if target.has_static_end {
        dispatcher.push(dispatch::answer("gic_static_end", crate::Expr::Constant(Constant::StaticEnd)));
    }
    Ok(Program { functions, dispatcher, numbers, data, foreign, reached, closures })
}
