//! Interface files: all that importers and the link step need of a module, beside its object.
//!
//! A file is the line `gic interface VERSION`, a checksum, and its `Contents`. These hold the hash
//! of the object and of all that the module assumed of others, so that no mismatch goes unnoticed.

use crate::back::Back;
use crate::discover::Key;
use crate::front::Front;
use crate::hash::{decode, encode};
use crate::project::{Module, Origin};
use crate::{File, Hash, Home, Host, Options, Program, Project, Report, TailCalls, Target, VERSION};
use gic_base::{ModuleId, Symbol};
use serde::{Deserialize, Serialize};
use std::env::consts;
use std::sync::Arc;

pub const INTERFACE_EXTENSION: &str = "gi";
const MAGIC: &str = "gic interface ";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ObjectKind {
    Wasm,
    Native,
    Shared,
}

impl ObjectKind {
    /// The name of a module's object, in the folder of its interface.
    pub fn file_name(self, module: &str) -> String {
        match self {
            // Not plain `.wasm`, which would be the name of the linked program too.
            ObjectKind::Wasm => format!("{module}.o.wasm"),
            ObjectKind::Native => format!("{module}.o"),
            ObjectKind::Shared => format!("{module}.so"),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Contents {
    pub name: Symbol,
    pub home: Home,
    pub target: Target,
    pub tail_calls: TailCalls,
    pub machine: String,
    pub object: (ObjectKind, Hash),
    /// The direct ones.
    pub dependencies: Vec<Key>,
    /// The identity of each module that it depends on, directly or not, and the hash of its `Front`.
    pub assumed: Vec<(ModuleId, Hash)>,
    pub front: Arc<Front>,
    pub back: Arc<Back>,
}

impl Contents {
    fn is_sound(&self) -> bool {
        let Back { summary, closures, definitions, .. } = &*self.back;
        let front = self.front.exports.is_sound() && self.front.types.is_sound();
        front && summary.is_sound() && closures.is_sound() && definitions.is_sound()
    }
}

/// A module that `gic compile` compiled earlier.
pub(crate) struct Precompiled {
    pub path: String,
    pub contents: Contents,
}

/// What an interface file was compiled for, if the file is sound.
pub fn target_of(file: File) -> Option<(Target, TailCalls)> {
    let Contents { target, tail_calls, .. } = Precompiled::read(file, "").ok()?.contents;
    Some((target, tail_calls))
}

/// The flags that choose a kind of code. Objects of different kinds cannot be linked.
pub(crate) fn target_flags(target: Target, tail_calls: TailCalls) -> String {
    match (target, tail_calls) {
        (Target::Wasm32, TailCalls::Avoided) => format!("{target} --no-tail-calls"),
        _ => target.to_string(),
    }
}

fn machine(target: Target) -> String {
    match target {
        Target::Wasm32 => "wasm32".into(),
        Target::NativeBoehm | Target::NativeCopying => format!("{}-{}", consts::ARCH, consts::OS),
    }
}

fn unusable(code: &str, title: String, name: &str) -> Report {
    Report::error(code, title).hint(format!("compile `{name}` again"))
}

impl Precompiled {
    /// `name` is only for messages.
    pub fn read(File { path, bytes }: File, name: &str) -> Result<Precompiled, Report> {
        let corrupt = |cause: &str| {
            unusable(
                "corrupt-interface",
                format!("the interface of `{name}` is corrupt: {path} {cause}"),
                name,
            )
        };
        let rest = bytes.strip_prefix(MAGIC.as_bytes()).ok_or_else(|| corrupt("is not an interface file"))?;
        let line =
            rest.iter().take(80).position(|&byte| byte == b'\n').ok_or_else(|| corrupt("is cut short"))?;
        let version = String::from_utf8_lossy(&rest[..line]);
        if version != VERSION {
            let title = format!("`{name}` was compiled by another version of gic");
            let note = format!("{path} is from gic {}, and this is gic {VERSION}", version.escape_debug());
            return Err(unusable("version-mismatch", title, name).note(note));
        }
        let (checksum, encoded) =
            rest[line + 1..].split_first_chunk().ok_or_else(|| corrupt("is cut short"))?;
        if Hash::of_bytes(encoded).0 != *checksum {
            return Err(corrupt("does not match its checksum"));
        }
        let contents =
            decode(encoded).filter(Contents::is_sound).ok_or_else(|| corrupt("cannot be decoded"))?;
        Ok(Precompiled { contents, path })
    }

    pub fn read_for(file: File, Key { home, name }: Key, options: &Options) -> Result<Precompiled, Report> {
        let read = Precompiled::read(file, &name)?;
        let Precompiled { path, contents } = &read;
        let wanted = ModuleId::new(home.unit(), &name);
        let found = ModuleId::new(contents.home.unit(), &contents.name);
        if found != wanted {
            let title = format!("{path} should be the interface of `{wanted}`, but is that of `{found}`");
            return Err(unusable("module-name-mismatch", title, &name));
        }
        let theirs = target_flags(contents.target, contents.tail_calls);
        let (theirs, ours) = match target_flags(options.target, options.tail_calls) {
            ours if ours == theirs => (contents.machine.clone(), machine(options.target)),
            ours => (theirs, ours),
        };
        if theirs != ours {
            let note = format!("{path} is for `{theirs}`, and this build is for `{ours}`");
            return Err(unusable(
                "target-mismatch",
                format!("`{name}` was compiled for another target"),
                &name,
            )
            .note(note));
        }
        Ok(read)
    }

    pub fn object(&self, host: &dyn Host) -> Result<File, Report> {
        let Contents { name, object: (kind, hash), .. } = self.contents;
        let file = host.read_beside(&self.path, &kind.file_name(&name)).map_err(|cause| {
            unusable("missing-object", format!("the object of `{name}` is missing"), &name)
                .note(cause.diagnostic.title)
        })?;
        if Hash::of_bytes(&file.bytes) != hash {
            let title = format!("the object of `{name}` is corrupt or stale");
            let note = format!("{} is not the file that was written with {}", file.path, self.path);
            return Err(unusable("corrupt-object", title, &name).note(note));
        }
        Ok(file)
    }
}

impl Project<'_> {
    /// Takes a precompiled module's exports and types, unless those that it assumed have changed.
    pub(crate) fn adopt_front(&self, module: &Module, Precompiled { contents, .. }: &Precompiled) {
        let current = |identity| Some(self.named(identity)?.results.front.get()?.hash());
        let changed = contents.assumed.iter().find(|&&(identity, hash)| current(identity) != Some(hash));
        match changed {
            Some(&(other, _)) => self.report_stale(module, other),
            None => drop(module.results.front.set(contents.front.clone())),
        }
    }

    /// Likewise for the optimizer's summaries.
    pub(crate) fn adopt_back(&self, module: &Module) {
        let Origin::Precompiled(Precompiled { contents, .. }) = &module.origin else { return };
        if module.dependencies.iter().all(|&other| self.modules[other].results.back.get().is_some()) {
            match self.changed_summary(&contents.back) {
                Some(other) => self.report_stale(module, other),
                None => drop(module.results.back.set(contents.back.clone())),
            }
        }
    }

    fn report_stale(&self, module: &Module, changed: ModuleId) {
        let (name, other) = (module.name, self.named(changed));
        let other_name = other.map_or(changed.name(), |other| other.name);
        let title = format!("`{name}` is stale: it was compiled against another version of `{other_name}`");
        let note = other.map(|other| format!("{} does not match {}", module.path(), other.path()));
        self.report(module, [note.into_iter().fold(unusable("stale-object", title, &name), Report::note)]);
    }
}

impl Program<'_> {
    /// The interface file that goes with this `object` of the root module.
    pub fn interface(&self, kind: ObjectKind, object: &[u8]) -> Vec<u8> {
        let Program { project, root, .. } = self;
        let dependencies = root.dependencies.iter().map(|&other| &project.modules[other]);
        let encoded = encode(&Contents {
            name: root.name,
            home: root.home,
            target: project.options.target,
            tail_calls: project.options.tail_calls,
            machine: machine(project.options.target),
            object: (kind, Hash::of_bytes(object)),
            dependencies: dependencies.map(|other| Key { home: other.home, name: other.name }).collect(),
            assumed: project.assumed(root),
            front: root.front().clone(),
            back: root.back().clone(),
        });
        [format!("{MAGIC}{VERSION}\n").as_bytes(), &Hash::of_bytes(&encoded).0, &encoded].concat()
    }
}
