//! A serialized map whose entries are decoded one at a time.
//!
//! A program uses little of the library, so loading a module must not cost in proportion to it.

use serde::de::{DeserializeOwned, Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;
use std::marker::PhantomData;

/// Little-endian words (the count, and then where each key and each value ends) followed by the keys
/// and values, in key order.
pub struct EncodedMap<T> {
    bytes: Vec<u8>,
    entry: PhantomData<fn() -> T>,
}

impl<T: Serialize + DeserializeOwned> EncodedMap<T> {
    /// The keys must be distinct.
    pub fn new<'a>(entries: impl IntoIterator<Item = (&'a str, &'a T)>) -> EncodedMap<T>
    where
        T: 'a,
    {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        let mut index = vec![entries.len() as u32];
        let mut data = Vec::new();
        for (key, value) in entries {
            data.extend_from_slice(key.as_bytes());
            index.push(data.len() as u32);
            data = postcard::to_extend(value, data).expect("writing to memory does not fail");
            index.push(data.len() as u32);
        }
        let bytes = index.into_iter().flat_map(u32::to_le_bytes).chain(data).collect();
        EncodedMap { bytes, entry: PhantomData }
    }

    pub fn get(&self, key: &str) -> Option<T> {
        let (mut low, mut high) = (0, self.count());
        while low < high {
            let middle = (low + high) / 2;
            match self.piece(2 * middle)?.cmp(key.as_bytes()) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => return postcard::from_bytes(self.piece(2 * middle + 1)?).ok(),
            }
        }
        None
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        (0..self.count()).map_while(|at| std::str::from_utf8(self.piece(2 * at)?).ok())
    }

    pub fn values(&self) -> impl Iterator<Item = T> {
        (0..self.count()).map_while(|at| postcard::from_bytes(self.piece(2 * at + 1)?).ok())
    }

    fn count(&self) -> usize {
        self.word(0).unwrap_or(0).min(self.bytes.len() / 8)
    }

    fn word(&self, at: usize) -> Option<usize> {
        Some(u32::from_le_bytes(*self.bytes.get(4 * at..)?.first_chunk()?) as usize)
    }

    fn piece(&self, at: usize) -> Option<&[u8]> {
        let start = if at == 0 { 0 } else { self.word(at)? };
        self.bytes.get(4 + 8 * self.count()..)?.get(start..self.word(at + 1)?)
    }
}

impl<T> Clone for EncodedMap<T> {
    fn clone(&self) -> Self {
        EncodedMap { bytes: self.bytes.clone(), entry: PhantomData }
    }
}

impl<T> Serialize for EncodedMap<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.bytes)
    }
}

impl<'de, T> Deserialize<'de> for EncodedMap<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Bytes;
        impl Visitor<'_> for Bytes {
            type Value = Vec<u8>;
            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("bytes")
            }
            fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
                Ok(bytes.to_vec())
            }
        }
        Ok(EncodedMap { bytes: deserializer.deserialize_bytes(Bytes)?, entry: PhantomData })
    }
}

#[cfg(test)]
mod tests {
    use super::EncodedMap;

    #[test]
    fn finds_entries_after_a_round_trip() {
        let encoded = EncodedMap::new([("pear", &vec![1u32, 2]), ("", &vec![]), ("fig", &vec![300])]);
        let encoded: EncodedMap<Vec<u32>> =
            postcard::from_bytes(&postcard::to_stdvec(&encoded).unwrap()).unwrap();
        assert_eq!(encoded.keys().collect::<Vec<_>>(), ["", "fig", "pear"]);
        assert_eq!(encoded.get("fig"), Some(vec![300]));
        assert_eq!(encoded.get("pear"), Some(vec![1, 2]));
        assert_eq!(encoded.get("plum"), None);
    }
}
