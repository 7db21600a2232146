//! The driver's host in JavaScript: an object that has the sources and the cache.

use gic_driver::{File, Found, Hash, Host, Options, Report, path_in_hierarchy, source_paths};
use std::cell::OnceCell;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    pub type World;

    #[wasm_bindgen(method)]
    fn read(this: &World, path: &str) -> Option<Vec<u8>>;
    #[wasm_bindgen(method)]
    fn list(this: &World, folder: &str) -> Vec<String>;
    #[wasm_bindgen(method, js_name = searchFolders)]
    fn search_folders(this: &World, root: &str, path_in_hierarchy: &str) -> Vec<String>;
    #[wasm_bindgen(method)]
    fn load(this: &World, key: &str) -> Option<Vec<u8>>;
    #[wasm_bindgen(method)]
    fn store(this: &World, key: &str, bytes: &[u8]);
    #[wasm_bindgen(method)]
    fn enter(this: &World, module: &str, pass: &str);
    #[wasm_bindgen(method)]
    fn deliver(this: &World, wasm: &[u8]);
    #[wasm_bindgen(method)]
    fn panicked(this: &World, message: &str, place: &str);
}

thread_local! {
    /// A `Host` and the panic hook must be `Sync`, which a JavaScript object is not.
    static WORLD: OnceCell<World> = const { OnceCell::new() };
}

fn world<T>(action: impl FnOnce(&World) -> T) -> T {
    WORLD.with(|world| action(world.get().expect("it is set before there is a host")))
}

pub struct JavaScriptHost {
    /// Each is empty, or ends with a separator.
    folders: Vec<String>,
}

impl JavaScriptHost {
    pub fn new(given: World) -> JavaScriptHost {
        assert!(WORLD.with(|world| world.set(given)).is_ok(), "an instance serves one build");
        std::panic::set_hook(Box::new(|panic| {
            let place = panic.location().map(|at| format!("{} line {}", at.file(), at.line()));
            world(|world| world.panicked(panic.payload_as_str().unwrap_or(""), &place.unwrap_or_default()));
        }));
        JavaScriptHost { folders: Vec::new() }
    }

    /// Reads the root's source, whose module's name decides where imports are looked for.
    pub fn root(&mut self, path: &str, options: &Options) -> Result<File, Report> {
        let file = require(path.to_owned())?;
        let short = path_in_hierarchy(self, options, &file).unwrap_or_default();
        self.folders = world(|world| world.search_folders(path, &short));
        Ok(file)
    }

    pub fn deliver(&self, wasm: &[u8]) {
        world(|world| world.deliver(wasm));
    }
}

fn read(path: String) -> Option<File> {
    Some(File { bytes: world(|world| world.read(&path))?, path })
}

fn require(path: String) -> Result<File, Report> {
    read(path.clone()).ok_or_else(|| Report::error("file", format!("there is no file {path}")))
}

impl Host for JavaScriptHost {
    fn find(&self, module: &str) -> Result<Option<Found>, Report> {
        let paths = source_paths(module);
        let mut candidates =
            self.folders.iter().flat_map(|folder| paths.iter().map(move |path| format!("{folder}{path}")));
        Ok(candidates.find_map(read).map(Found::Source))
    }

    fn neighbours(&self, module: &str) -> Vec<String> {
        let prefix = &module[..module.rfind('.').map_or(0, |dot| dot + 1)];
        let below = prefix.replace('.', "/");
        let names =
            self.folders.iter().flat_map(|folder| world(|world| world.list(&format!("{folder}{below}"))));
        let module_of = |name: String| {
            let stem = name.strip_suffix(".hs").or_else(|| name.strip_suffix(".lhs"))?;
            stem.starts_with(char::is_uppercase).then(|| format!("{prefix}{stem}"))
        };
        names.filter_map(module_of).collect()
    }

    fn searched(&self, module: &str) -> Option<String> {
        let [path, _] = source_paths(module);
        let paths: Vec<_> = self.folders.iter().map(|folder| format!("{folder}{path}")).collect();
        Some(format!("looked for {}", paths.join(", ")))
    }

    fn read_beside(&self, path: &str, relative: &str) -> Result<File, Report> {
        let folder = if relative.starts_with('/') { None } else { path.rfind(['/', '\\']) };
        require(format!("{}{relative}", &path[..folder.map_or(0, |separator| separator + 1)]))
    }

    fn load(&self, key: Hash) -> Option<Vec<u8>> {
        world(|world| world.load(&key.to_string()))
    }

    fn store(&self, key: Hash, bytes: &[u8]) {
        world(|world| world.store(&key.to_string(), bytes));
    }

    fn enter(&self, module: &str, pass: &'static str) {
        world(|world| world.enter(module, pass));
    }
}
