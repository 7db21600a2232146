//! Content hashes, and values that are decoded only when they are needed.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Hash(pub [u8; 32]);

impl Hash {
    pub fn of_bytes(bytes: &[u8]) -> Hash {
        Hash(blake3::hash(bytes).into())
    }

    pub fn of(value: &impl Serialize) -> Hash {
        Hash::of_bytes(&encode(value))
    }

    /// The cache key of what this build of gic makes, by the step `kind`, from `inputs`.
    pub fn key(kind: &str, inputs: &impl Serialize) -> Hash {
        Hash::of(&(crate::VERSION, kind, inputs))
    }
}

impl fmt::Display for Hash {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&blake3::Hash::from(self.0).to_hex())
    }
}

pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("the compiler's data can be serialized")
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

/// One part of a cache entry or of an interface file. Most builds need few of the parts.
pub(crate) struct Section<T> {
    pub hash: Hash,
    bytes: Vec<u8>,
    value: OnceLock<T>,
}

impl<T: Serialize + DeserializeOwned> Section<T> {
    pub fn new(value: T) -> Section<T> {
        let bytes = encode(&value);
        Section { hash: Hash::of_bytes(&bytes), bytes, value: OnceLock::from(value) }
    }

    /// Whether `get` can succeed. Only a file that was not written by gic can make it fail.
    pub fn is_sound(&self) -> bool {
        self.value.get().is_some() || decode(&self.bytes).is_some_and(|value| self.value.set(value).is_ok())
    }

    pub fn get(&self) -> &T {
        self.value.get_or_init(|| decode(&self.bytes).expect("its checksum and its version were checked"))
    }
}

impl<T> Serialize for Section<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Bytes<'a>(&'a [u8]);
        impl Serialize for Bytes<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_bytes(self.0)
            }
        }
        (self.hash, Bytes(&self.bytes)).serialize(serializer)
    }
}

impl<'de, T> Deserialize<'de> for Section<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (hash, bytes) = <(Hash, &[u8])>::deserialize(deserializer)?;
        Ok(Section { hash, bytes: bytes.to_vec(), value: OnceLock::new() })
    }
}
