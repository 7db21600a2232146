//! The readers of interfaces, of Wasm objects and of a split program's manifest.
//!
//! An input's first byte chooses the reader.

use crate::programs::project;
use gic_driver::{File, Hash, ObjectKind, Options, Settings, VERSION, inspect};
use gic_wasm_link::Input;
use gic_wasm_link::split::{MANIFEST_FILE, Manifest};
use std::sync::LazyLock;

const MAIN: &str = "module Main where\ninfixr 5 :+\ndata T a = N | a :+ T a deriving Eq\nnewtype W = W { un :: Int }\n\
                    type P a = (a, W)\nclass Eq a => C a b | a -> b where c :: a -> P b\n\
                    instance C () () where c a = (a, W 1)\ntwice f = f . f\nmain = putStrLn (twice tail \"text\")\n";

struct Sound {
    interface: Vec<u8>,
    manifest: Vec<u8>,
    /// Each module's name and Wasm.
    modules: Vec<(String, Vec<u8>)>,
}

static SOUND: LazyLock<Sound> = LazyLock::new(|| {
    let options = Options::default();
    let project = project(MAIN.as_bytes(), &options);
    let program = project.compile(true).expect("the program is sound");
    let files = program.link_split(&Settings::default()).expect("it links");
    let file = |name: &str| files.iter().find(|file| file.0 == name).expect("it was written").1.clone();
    let modules = Manifest::parse(&file(MANIFEST_FILE)).expect("it was written").modules;
    Sound {
        interface: program.interface(ObjectKind::Wasm, program.code().expect("it has a source")),
        manifest: file(MANIFEST_FILE),
        modules: modules.into_iter().map(|module| (module.name, file(&module.file))).collect(),
    }
});

fn first_line() -> String {
    format!("gic interface {VERSION}\n")
}

pub fn read(bytes: &[u8]) -> bool {
    let Some((reader, bytes)) = bytes.split_first() else { return false };
    let interface = |bytes| inspect(File { path: "Main.gi".into(), bytes }, "Main").is_ok();
    match reader % 5 {
        0 => interface(bytes.to_vec()),
        // With the right checksum, or no change would get past it.
        1 => interface([first_line().as_bytes(), &Hash::of_bytes(bytes).0, bytes].concat()),
        2 => Manifest::parse(bytes).is_ok(),
        3 => merges("Main", bytes),
        _ => merges("dispatcher", bytes),
    }
}

fn merges(module: &str, replacement: &[u8]) -> bool {
    let inputs = SOUND
        .modules
        .iter()
        .map(|(name, bytes)| Input { name, bytes: if name == module { replacement } else { bytes } });
    let exports: Vec<_> = gic_rt_wasm::EXPORTS.iter().map(|name| ("runtime", *name)).collect();
    gic_wasm_link::merge(
        &inputs.collect::<Vec<_>>(),
        &gic_wasm_link::Options { exports: &exports, names: true },
    )
    .is_ok()
}

pub fn seeds() -> Vec<Vec<u8>> {
    let Sound { interface, manifest, modules } = &*SOUND;
    let module = |name: &str| &modules.iter().find(|module| module.0 == name).expect("it is linked").1[..];
    let contents = &interface[first_line().len() + size_of::<Hash>()..];
    let seeds = [interface, contents, manifest, module("Main"), module("dispatcher")];
    (0..).zip(seeds).map(|(reader, seed)| [&[reader], seed].concat()).collect()
}
