//! Links the program of an input at the prompt, so that it can go on with the heap of the one before.
//!
//! That heap is in an image, whose format `rt-core/c/image.c` gives. It names code and static objects
//! only through its table of symbols. The new program must hold all that the table uses, and then the
//! table is rewritten with the new program's numbers.

use super::apply::partial_layout;
use super::retention::CONSTANTS;
use super::{Dispatch, Input, Program, Target, Word, link_with};
use crate::interface::{Reference, StaticEntry};
use crate::object::Kind;
use crate::{Constant, Support};
use gic_base::{Map, Name, Set, Table};

/// The positions of an image's first words.
const BYTES: usize = 0;
const FIRST_SYMBOL: usize = 5;
const TAG_LIMIT: usize = 3;
const IS_REFERRED_TO: u64 = 1;

/// What a header means, in any program.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Code {
    Named(Constant),
    Partial { arity: usize, held: usize },
}

/// How one program numbers what a heap may name.
#[derive(Clone)]
pub struct Symbols {
    /// The constants come first.
    statics: Set<Constant>,
    headers: Map<Code, u32>,
}

#[derive(Clone, Copy)]
enum Use {
    /// An object points to it.
    Static(Constant),
    /// Nothing does, but it is a constant that has been computed.
    Computed(Constant),
    Code(Code),
}

/// The heap that a program has left.
pub struct Image {
    bytes: Vec<u8>,
    word_bytes: usize,
    /// By the position of the symbol's word.
    uses: Vec<(usize, Use)>,
}

impl Image {
    /// Gives nothing if the bytes are not whole.
    pub fn new(bytes: Vec<u8>, word_bytes: usize, symbols: &Symbols) -> Option<Image> {
        let word = |at: usize| {
            let word = bytes.get(at * word_bytes..(at + 1) * word_bytes)?;
            Some(word.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
        };
        word(BYTES).filter(|&size| size == bytes.len() as u64)?;
        let codes: Table<u64, Code> = symbols.headers.iter().map(|(&code, &it)| (it.into(), code)).collect();
        let mut uses = Vec::new();
        for index in 0..symbols.statics.len() + 2 * word(TAG_LIMIT)? as usize {
            let at = FIRST_SYMBOL + index;
            let used = match (word(at)?, symbols.statics.get_index(index)) {
                (0, _) => None,
                (bits, Some(&object)) if bits & IS_REFERRED_TO != 0 => Some(Use::Static(object)),
                (_, Some(&constant)) => Some(Use::Computed(constant)),
                // The runtime's own headers are the same in every program.
                (header, None) => codes.get(&header).copied().map(Use::Code),
            };
            uses.extend(used.map(|used| (at, used)));
        }
        Some(Image { bytes, word_bytes, uses })
    }

    /// Makes the next program compute these constants afresh, unless an object points to them.
    pub fn forget(&mut self, forgotten: impl Fn(Name) -> bool) {
        let Image { bytes, word_bytes, uses } = self;
        uses.retain(|&(at, used)| {
            let is_forgotten = matches!(used, Use::Computed(Constant::Static(name)) if forgotten(name));
            if is_forgotten {
                bytes[at * *word_bytes..][..*word_bytes].fill(0);
            }
            !is_forgotten
        });
    }

    fn roots(&self) -> Vec<Reference> {
        let root = |&(_, used): &(usize, Use)| match used {
            Use::Static(it) | Use::Computed(it) | Use::Code(Code::Named(it)) => Reference::Constant(it),
            // With the closure that it holds, this gives the program such partial applications.
            Use::Code(Code::Partial { held, .. }) => Reference::Support(Support::Apply(held)),
        };
        // Selectors have the same headers in every program, so the table does not show them.
        self.uses.iter().map(root).chain([Reference::Support(Support::Select)]).collect()
    }

    /// The image as it is given to a program that was linked with it.
    pub fn translated(&self, symbols: &Symbols) -> Vec<u8> {
        let mut bytes = self.bytes.clone();
        for &(at, used) in &self.uses {
            let word = match used {
                Use::Static(it) | Use::Computed(it) => {
                    symbols.statics.get_index_of(&it).map(|at| at as u64 + 1)
                }
                Use::Code(code) => symbols.headers.get(&code).map(|&header| header.into()),
            };
            let word = word.expect("the program has all that the image uses").to_le_bytes();
            bytes[at * self.word_bytes..][..self.word_bytes].copy_from_slice(&word[..self.word_bytes]);
        }
        bytes
    }
}

pub fn link_input(
    inputs: &[Input],
    entry: Name,
    target: Target,
    dispatch: Dispatch,
    image: Option<&Image>,
) -> Result<(Program, Symbols), String> {
    let mut program = link_with(inputs, entry, &image.map_or(Vec::new(), Image::roots), target, dispatch)?;
    let statics = list_statics(&mut program);
    let is_header = |it: &Constant| matches!(it, Constant::ClosureHeader(..) | Constant::SuspensionHeader(_));
    let named = program
        .numbers
        .iter()
        .filter(|(it, _)| is_header(it))
        .map(|(&it, &header)| (Code::Named(it), header));
    let partial =
        (0..).zip(&program.closures.all).filter(|(_, it)| it.function.is_none()).map(|(tag, it)| {
            (
                Code::Partial { arity: it.arity, held: it.held },
                partial_layout(it.held).header(Kind::Function, tag),
            )
        });
    let headers = named.chain(partial).collect();
    Ok((program, Symbols { statics, headers }))
}

/// Puts a list of the other static objects after that of the constants, and gives both.
fn list_statics(program: &mut Program) -> Set<Constant> {
    let constants = program.reached.statics.iter().filter(|(_, it)| matches!(it, StaticEntry::Constant(_)));
    let mut statics: Set<Constant> = constants.map(|(&name, _)| Constant::Static(name)).collect();
    let constant_count = statics.len();
    statics.extend(
        program.data.iter().map(|it| it.constant).filter(|it| program.reached.constants.contains(it)),
    );
    for list in program.data.iter_mut().filter(|datum| datum.constant == CONSTANTS) {
        list.words
            .extend(statics.iter().skip(constant_count).map(|&it| Word::Linked(it)).chain([Word::Known(0)]));
    }
    statics
}
