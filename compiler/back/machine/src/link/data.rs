//! The static objects of a program.

use super::Declarations;
use super::reach::Reached;
use crate::Constant;
use crate::interface::{StaticEntry, Word};
use crate::object::{EVALUATED, Kind, Layout};
use gic_base::Map;

/// Words and then bytes, aligned to a word and writable.
pub struct Datum {
    pub constant: Constant,
    pub words: Vec<Word>,
    pub bytes: Vec<u8>,
    /// The constant's value is the address of this word, plus the tag.
    pub word: usize,
    pub tag: u8,
}

impl Datum {
    /// An object, after the word in which the collector marks it.
    pub(super) fn object(constant: Constant, mut words: Vec<Word>, bytes: Vec<u8>, tag: u8) -> Datum {
        words.insert(0, Word::Known(0));
        Datum { constant, words, bytes, word: 1, tag }
    }

    pub(super) fn table(constant: Constant, words: Vec<Word>, bytes: Vec<u8>) -> Datum {
        Datum { constant, words, bytes, word: 0, tag: 0 }
    }
}

pub(super) fn known(word: u32) -> Word {
    Word::Known(word as i32)
}

pub(super) fn statics(reached: &Reached, numbers: &Map<Constant, u32>, foreign: &Declarations) -> Vec<Datum> {
    let datum = |&constant: &Constant| {
        let (words, bytes, tag) = match constant {
            Constant::Static(name) => match &reached.statics[&name] {
                StaticEntry::Constant(code) => {
                    let header = Word::Linked(Constant::SuspensionHeader(*code));
                    (vec![header, known(0), header], Vec::new(), 0)
                }
                StaticEntry::Value { words, numbers } => (
                    words.clone(),
                    numbers.iter().flat_map(|number| number.to_le_bytes()).collect(),
                    EVALUATED,
                ),
            },
            Constant::Closure(name) => {
                (vec![known(numbers[&Constant::ClosureHeader(name, 0)])], Vec::new(), EVALUATED)
            }
            Constant::Boxed(tag, bits) => (
                vec![known(Layout::ONE_NUMBER.header(Kind::Constructor, tag))],
                bits.to_le_bytes().to_vec(),
                EVALUATED,
            ),
            Constant::Bytes(text) => {
                let bytes: Vec<u8> = match foreign.get_index_of(&text) {
                    Some(number) => (number as u32).to_le_bytes().to_vec(),
                    None => text.chars().map(|byte| byte as u8).collect(),
                };
                let header = Layout::default().header(Kind::Array, 0);
                (vec![known(header), known(0), known(bytes.len() as u32)], bytes, EVALUATED)
            }
            _ => return None,
        };
        Some(Datum::object(constant, words, bytes, tag))
    };
    reached.constants.iter().filter_map(datum).collect()
}
