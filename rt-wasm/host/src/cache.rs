//! Keeps compiled code on disk, under a hash of the Wasm and of the engine's settings.
//!
//! An entry is the hash of the code, and then the code. One that is missing or damaged is rebuilt,
//! and a cache that cannot be written only makes the next start slower.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;
use wasmtime::{Engine, Module};

pub fn compile(engine: &Engine, wasm: &[u8], folder: Option<&Path>) -> wasmtime::Result<Module> {
    let Some(folder) = folder else { return Module::from_binary(engine, wasm) };
    let mut settings = DefaultHasher::new();
    engine.precompile_compatibility_hash().hash(&mut settings);
    let key = blake3::Hasher::new().update(&settings.finish().to_le_bytes()).update(wasm).finalize();
    let path = folder.join(format!("{}.cwasm", key.to_hex()));
    if let Some(module) = load(engine, &path, &key) {
        return Ok(module);
    }
    let module = Module::from_binary(engine, wasm)?;
    if let Ok(code) = module.serialize() {
        _ = save(folder, &path, &key, &code);
    }
    Ok(module)
}

fn load(engine: &Engine, path: &Path, key: &blake3::Hash) -> Option<Module> {
    let entry = std::fs::read(path).ok()?;
    let (checksum, code) = entry.split_first_chunk()?;
    if blake3::keyed_hash(key.as_bytes(), code) != *checksum {
        return None;
    }
    // SAFETY: the checksum shows that these are the bytes that `serialize` gave for this key.
    unsafe { Module::deserialize(engine, code) }.ok()
}

fn save(folder: &Path, path: &Path, key: &blake3::Hash, code: &[u8]) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(blake3::keyed_hash(key.as_bytes(), code).as_bytes())?;
    file.write_all(code)?;
    file.persist(path)?;
    Ok(())
}
