//! The hashes by which downloads are checked, and entries of the store are named.

use serde::{Deserialize, Serialize};

/// What the bytes of a download must hash to, in hexadecimal.
#[derive(Clone, Serialize, Deserialize)]
pub enum Digest {
    Sha256(String),
    Md5(String),
}

impl Digest {
    pub fn check(&self, bytes: &[u8]) -> Result<(), String> {
        let (kind, expected, found) = match self {
            Digest::Sha256(expected) => ("SHA-256", expected, sha256(bytes)),
            Digest::Md5(expected) => ("MD5", expected, hexadecimal(&md5::compute(bytes).0)),
        };
        match found.eq_ignore_ascii_case(expected) {
            true => Ok(()),
            false => Err(format!("it has the wrong hash: its {kind} is {found}, and should be {expected}")),
        }
    }
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn sha256(bytes: &[u8]) -> String {
    hexadecimal(ring::digest::digest(&ring::digest::SHA256, bytes).as_ref())
}

/// A file name that stands for these parts.
pub fn key(parts: &[&str]) -> String {
    format!("{:.32}", sha256(parts.join("\0").as_bytes()))
}
