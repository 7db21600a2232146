//! What the link step must know of a foreign declaration.
//!
//! The type checker turns a declaration into calls of the library, and gives them its description
//! as a literal. So no pass between the two knows about foreign code. The link step finds the
//! reachable descriptions among the static data, and replaces each with its number.

use serde::{Deserialize, Serialize};

/// No source can hold this code point, so no other literal starts with it.
const MARK: u32 = 0x11_0000;
const ENCODED_MARK: [u8; 4] = [0xF4, 0x90, 0x80, 0x80];

/// How many arguments fit in the buffer through which they pass.
pub const MOST_PARAMETERS: usize = 64;

/// A type that can cross. The names are those of the section `gic.javascript`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scalar {
    Unit,
    Bool,
    Char,
    Int,
    Int8,
    Int16,
    Int32,
    Int64,
    Word,
    Word8,
    Word16,
    Word32,
    Word64,
    Float,
    Double,
    /// These three are only for JavaScript.
    String,
    JsString,
    JsVal,
}

impl Scalar {
    pub fn is_real(self) -> bool {
        matches!(self, Scalar::Float | Scalar::Double)
    }

    /// Whether C's type for an integer is signed, and its bits.
    pub fn integer(self) -> Option<(bool, u32)> {
        Some(match self {
            Scalar::Int8 => (true, 8),
            Scalar::Int16 => (true, 16),
            Scalar::Int32 | Scalar::Bool => (true, 32),
            Scalar::Int | Scalar::Int64 => (true, 64),
            Scalar::Word8 => (false, 8),
            Scalar::Word16 => (false, 16),
            Scalar::Word32 | Scalar::Char => (false, 32),
            Scalar::Word | Scalar::Word64 => (false, 64),
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Import,
    Export,
    /// Makes JavaScript functions of Haskell ones, which have the declaration's types.
    Wrapper,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Declaration {
    pub javascript: bool,
    pub role: Role,
    /// C may call back into Haskell. JavaScript may await, or gets a promise.
    pub safe: bool,
    pub parameters: Vec<Scalar>,
    pub result: Scalar,
    /// The name outside Haskell, or the code of a JavaScript import.
    pub entity: String,
    /// The name in Haskell, with its module.
    pub origin: String,
}

impl Declaration {
    pub fn to_literal(&self) -> Vec<u32> {
        let text = serde_json::to_string(self).expect("it is plain data");
        std::iter::once(MARK).chain(text.chars().map(u32::from)).collect()
    }

    /// Takes the bytes of any literal.
    pub fn from_literal(bytes: impl IntoIterator<Item = u8>) -> Option<Declaration> {
        let mut bytes = bytes.into_iter();
        bytes.by_ref().take(ENCODED_MARK.len()).eq(ENCODED_MARK).then_some(())?;
        serde_json::from_slice(&bytes.collect::<Vec<u8>>()).ok()
    }
}
