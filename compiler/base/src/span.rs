//! Places in the source of the module that is being compiled.

use serde::{Deserialize, Serialize};

/// A range of bytes in a [`SourceFile`]'s text. Interfaces hold no spans, so that moving a
/// definition leaves them unchanged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Decoded source text, with an index of its lines.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// What run-time messages call the file: its path below its search folder, as in `Data/Tree.hs`.
    pub name: String,
    pub text: String,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn new(name: String, text: String) -> SourceFile {
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        SourceFile { line_starts: std::iter::once(0).chain(breaks).collect(), name, text }
    }

    /// The line and the column, in characters, of a byte offset. Both count from 1.
    pub fn position(&self, offset: u32) -> (u32, u32) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let end = (offset as usize).min(self.text.len());
        let before = &self.text.as_bytes()[self.line_starts[line - 1] as usize..end];
        let column = before.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        (line as u32, column as u32 + 1)
    }
}
