//! Values, and the heap of records that they point to.

use crate::{End, System, WRONG_TYPE, write_all};
use gic_base::Map;
use gic_erased::Con;

/// The fewest words that are allocated between two collections.
pub(crate) const LEAST_GROWTH: usize = 1 << 18;

/// The `constructor` of a value that was made from its position alone.
pub const UNNAMED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// An unboxed `Int`, or the bits of an unboxed `Float` or `Double`.
    Number(i64),
    Nullary {
        tag: u32,
        constructor: u32,
    },
    /// A constructor whose one field is a number.
    Boxed {
        constructor: u32,
        bits: i64,
    },
    /// The address of any other value.
    Value(u32),
    /// The address of a thunk. That holds its header at first, and then its value or another thunk.
    Thunk(u32),
    /// Starts a record in the heap, and is followed by `size` fields. Only a trace reads `context`.
    Header {
        kind: Kind,
        code: u32,
        size: u32,
        context: u32,
    },
}

/// The state token, and padding.
pub const NOTHING: Word = Word::Number(0);

/// `RaisedLoop`, the first constructor of what is thrown.
pub const LOOP: Word = Word::Nullary { tag: 0, constructor: UNNAMED };

impl Word {
    #[inline]
    pub fn number(self) -> Result<i64, End> {
        if let Word::Number(number) = self { Ok(number) } else { Err(WRONG_TYPE) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The constructor `code`, with its fields.
    Data,
    /// The function `code`, with its first arguments.
    Closure,
    /// An array or a reference.
    Slots,
    /// The buffer `code`.
    Bytes,
    /// A thunk that has not been entered: `code`, with the variables that it reads.
    Suspended,
    /// A thunk whose value is being computed.
    BlackHole,
    /// A thunk whose evaluation threw its field.
    Failed,
    /// For eduction: the traced variable `code`, which stands for its field.
    Traced,
    /// The same, after its first demand.
    Seen,
    /// During a collection: the record is now at `code`.
    Forwarded,
}

#[derive(Default)]
pub struct Heap {
    pub words: Vec<Word>,
    pub(crate) buffers: Vec<Vec<u8>>,
    /// The size of the buffers, in words.
    pub(crate) buffered: usize,
    /// The output buffers to write if the heap is exhausted, by descriptor.
    pub(crate) guarded: Map<i64, Word>,
    /// In words, with the stack: the size that starts the next collection, and the most that may be live.
    threshold: usize,
    pub(crate) limit: usize,
    /// The space that the last collection emptied, for the next to fill.
    pub(crate) spare: Vec<Word>,
}

impl Heap {
    pub fn new(max_bytes: u64) -> Heap {
        // Addresses have 32 bits, and the heap grows to a few times what is live.
        let limit = (max_bytes / size_of::<Word>() as u64).min(1 << 30) as usize;
        Heap { threshold: LEAST_GROWTH.min(limit), limit, ..Heap::default() }
    }

    /// Whether it is time to collect, when the evaluator's stack has this many words.
    #[inline]
    pub fn is_full(&self, stack: usize) -> bool {
        self.words.len() + self.buffered + stack > self.threshold
    }

    /// After a collection, sets the time of the next.
    pub fn resize(&mut self, stack: usize) -> Result<(), End> {
        let live = self.words.len() + self.buffered + stack;
        self.threshold = live + live.min(self.limit / 2).max(LEAST_GROWTH);
        if live > self.limit { Err(End::HeapExhausted) } else { Ok(()) }
    }

    /// The caller adds the fields.
    #[inline]
    pub fn start(&mut self, kind: Kind, code: u32, size: usize, context: u32) -> u32 {
        self.words.push(Word::Header { kind, code, size: size as u32, context });
        self.words.len() as u32 - 1
    }

    pub fn bytes(&mut self, buffer: Vec<u8>) -> Word {
        let code = self.keep_buffer(buffer);
        Word::Value(self.start(Kind::Bytes, code, 0, 0))
    }

    pub(crate) fn keep_buffer(&mut self, buffer: Vec<u8>) -> u32 {
        self.buffered += buffer.len() / size_of::<Word>() + 2;
        self.buffers.push(buffer);
        self.buffers.len() as u32 - 1
    }

    /// The code of a value of this kind, and the addresses of its fields.
    #[inline]
    pub fn open(&self, value: Word, wanted: Kind) -> Result<(u32, std::ops::Range<usize>), End> {
        if let Word::Value(address) = value
            && let Word::Header { kind, code, size, .. } = self.words[address as usize]
            && kind == wanted
        {
            let first = address as usize + 1;
            return Ok((code, first..first + size as usize));
        }
        Err(WRONG_TYPE)
    }

    pub(crate) fn buffer(&mut self, value: Word) -> Result<&mut [u8], End> {
        let (code, _) = self.open(value, Kind::Bytes)?;
        Ok(&mut self.buffers[code as usize])
    }

    pub(crate) fn slots(&mut self, value: Word) -> Result<&mut [Word], End> {
        let (_, fields) = self.open(value, Kind::Slots)?;
        Ok(&mut self.words[fields])
    }

    /// A constructor's position in its type, or a number itself.
    #[inline]
    pub fn tag(&self, value: Word, constructors: &[Con]) -> Result<i64, End> {
        let constructor = match value {
            Word::Number(number) => return Ok(number),
            Word::Nullary { tag, .. } => return Ok(tag.into()),
            Word::Boxed { constructor, .. } => constructor,
            _ => self.open(value, Kind::Data)?.0,
        };
        Ok(constructors[constructor as usize].tag.into())
    }

    /// Follows indirections: gives the value of a thunk that has one, and otherwise the thunk that will.
    #[inline]
    pub fn follow(&self, mut word: Word) -> Word {
        while let Word::Thunk(address) = word {
            match self.words[address as usize] {
                Word::Header { .. } => break,
                stored => word = stored,
            }
        }
        word
    }

    /// Writes the output that is still in the library's buffers, when the library cannot.
    pub fn write_guarded(&mut self, system: &mut dyn System) {
        for (descriptor, buffer) in std::mem::take(&mut self.guarded) {
            if let Ok(buffer) = self.buffer(buffer)
                && let Some((count, bytes)) = buffer.split_first_chunk()
                && let Some(pending) = bytes.get(..u64::from_le_bytes(*count) as usize)
            {
                write_all(system, descriptor, pending);
            }
        }
    }
}
