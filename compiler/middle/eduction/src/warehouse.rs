//! Values, and the store of entries and of the contexts that constructors carry.

use crate::End;

/// The commonest fault: `unsafeCoerce` has made a value seem to be something else.
pub(crate) const WRONG_TYPE: End = End::Undefined("a value is used at a type that it does not have");

/// The `constructor` of a value that was made from its position alone.
pub(crate) const UNNAMED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    /// An unboxed `Int`, or the bits of an unboxed `Double`.
    Number(i64),
    Nullary {
        tag: u32,
        constructor: u32,
    },
    /// A constructor whose one formal is a number.
    Boxed {
        constructor: u32,
        bits: i64,
    },
    /// The address of any other value.
    Value(u32),
    /// The address of an entry. That holds its head at first, and then its value or another entry.
    Entry(u32),
    /// Starts a record in the warehouse, and is followed by `size` fields.
    Head {
        kind: Kind,
        code: u32,
        size: u32,
        context: u32,
    },
}

/// The state token, and padding.
pub(crate) const NOTHING: Word = Word::Number(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The constructor `code`, with its formals.
    Data,
    /// The function `code`, with its first formals.
    Closure,
    /// An array or a reference.
    Slots,
    /// The buffer `code`.
    Bytes,
    /// An entry for the body `code`, with what that reads from its context. It has at least one field.
    Pending,
    /// An entry whose value is being computed.
    Demanded,
    /// An entry whose demand threw its field.
    Failed,
    /// The traced variable `code`, which stands for its field.
    Traced,
    /// The same, after its first demand.
    Seen,
    /// While entries are being retired: the record is now at `code`.
    Moved,
}

#[derive(Default)]
pub(crate) struct Warehouse {
    pub words: Vec<Word>,
    pub buffers: Vec<Vec<u8>>,
    /// The size of the buffers, in words.
    pub buffered: usize,
}

impl Warehouse {
    /// In words.
    pub fn size(&self) -> usize {
        self.words.len() + self.buffered
    }

    /// The caller adds the fields.
    pub fn start(&mut self, kind: Kind, code: u32, size: usize, context: u32) -> u32 {
        self.words.push(Word::Head { kind, code, size: size as u32, context });
        self.words.len() as u32 - 1
    }

    pub fn bytes(&mut self, buffer: Vec<u8>) -> Word {
        let code = self.keep_buffer(buffer);
        Word::Value(self.start(Kind::Bytes, code, 0, 0))
    }

    pub fn keep_buffer(&mut self, buffer: Vec<u8>) -> u32 {
        self.buffered += buffer.len() / size_of::<Word>() + 2;
        self.buffers.push(buffer);
        self.buffers.len() as u32 - 1
    }

    /// The code of a value of this kind, and the addresses of its fields.
    #[inline]
    pub fn open(&self, value: Word, wanted: Kind) -> Result<(u32, std::ops::Range<usize>), End> {
        if let Word::Value(address) = value
            && let Word::Head { kind, code, size, .. } = self.words[address as usize]
            && kind == wanted
        {
            let first = address as usize + 1;
            return Ok((code, first..first + size as usize));
        }
        Err(WRONG_TYPE)
    }

    pub fn buffer(&mut self, value: Word) -> Result<&mut [u8], End> {
        let (code, _) = self.open(value, Kind::Bytes)?;
        Ok(&mut self.buffers[code as usize])
    }

    pub fn slots(&mut self, value: Word) -> Result<&mut [Word], End> {
        let (_, fields) = self.open(value, Kind::Slots)?;
        Ok(&mut self.words[fields])
    }

    /// The value of an entry that has one, and otherwise the entry that will.
    #[inline]
    pub fn look_up(&self, mut word: Word) -> Word {
        while let Word::Entry(address) = word {
            match self.words[address as usize] {
                Word::Head { .. } => break,
                stored => word = stored,
            }
        }
        word
    }
}
