//! What gic cannot build, refused by name before anything is compiled.

use super::assemble::Flat;
use super::{Component, Key, Origin, Planner};
use crate::description::{BuildType, Setting};
use crate::files::join;
use crate::solver::Chosen;
use crate::{ComponentKind, Error, Result};
use gic_base::{Map, Span};

/// Parts of the C library, which every target has without being asked.
const C_LIBRARY: [&str; 5] = ["c", "dl", "m", "pthread", "rt"];

pub fn check_buildable(flat: &Flat) -> Result<()> {
    match flat.entries.iter().find(|entry| matches!(entry.setting, Setting::Buildable(false))) {
        Some(entry) => {
            Err(flat.error("unbuildable", entry.span, format!("{} is not buildable", flat.title())))
        }
        None => Ok(()),
    }
}

fn refusal(flat: &Flat, span: Span, what: &str) -> Error {
    flat.error("unsupported-package", span, format!("gic cannot build {}, which needs {what}", flat.title()))
}

/// What the description alone shows, so that nothing is downloaded in vain.
pub fn check_description(flat: &Flat, flats: &Map<Key, Flat>) -> Result<()> {
    if let BuildType::Other(name, span) = flat.description.build_type {
        let what = match name {
            "Custom" => "a custom `Setup.hs`",
            "Configure" => "a `configure` script",
            _ => "`make`",
        };
        return Err(
            refusal(flat, span, what).note(format!("gic builds `build-type: Simple`, and this is `{name}`"))
        );
    }
    if flat.name.kind == ComponentKind::ForeignLibrary {
        return Err(refusal(flat, flat.span(), "to be linked as a `foreign-library`"));
    }
    for entry in &flat.entries {
        if let Setting::Unsupported(what) = &entry.setting {
            return Err(refusal(flat, entry.span, what));
        }
    }
    let private = flat
        .libraries()
        .find_map(|(key, span)| Some((flats.get(&key).filter(|it| is_private(it, flat))?, span)));
    private.map_or(Ok(()), |(library, span)| {
        Err(flat
            .error("private-library", span, format!("{} is private to its package", library.title()))
            .hint("only a sub-library with `visibility: public` serves other packages"))
    })
}

fn is_private(library: &Flat, user: &Flat) -> bool {
    let is_public = library.settings().any(|setting| matches!(setting, Setting::Public(true)));
    !is_public && library.id() != user.id() && library.name.name != library.id().name.as_str()
}

/// What depends on the package's files, or on the machine.
pub fn check_surroundings(component: &mut Component, flat: &Flat, planner: &Planner) -> Result<()> {
    if flat.description.build_type == BuildType::Unstated && has_custom_setup(component, planner) {
        return Err(refusal(flat, flat.span(), "a custom `Setup.hs`")
            .note("an old package without a `build-type` has `Custom`"));
    }
    check_paths(component, flat)?;
    let (toolchain, options) = (planner.toolchain, &mut component.options);
    for entry in &flat.entries {
        let Setting::Library(name) = &entry.setting else { continue };
        if C_LIBRARY.contains(&name.as_str()) {
            continue;
        }
        let missing = || refusal(flat, entry.span, &format!("the system library `{name}`"));
        if toolchain.platform.is_wasm() {
            return Err(missing().note("Wasm has no system libraries").hint("try `--target native`"));
        }
        if !(toolchain.has_system_library)(name, &options.library_folders) {
            return Err(
                missing().hint(format!("install `lib{name}`, or name its folder in `extra-lib-dirs`"))
            );
        }
        options.libraries.push(name.clone());
    }
    Ok(())
}

/// A release has no reason to reach outside its folder, as a package of a checkout may.
fn check_paths(component: &Component, flat: &Flat) -> Result<()> {
    let Component { origin, folder, source_folders, options, .. } = component;
    let mut paths = source_folders.iter().chain(&options.c_sources).filter(|_| *origin == Origin::Repository);
    paths.find(|path| !path.starts_with(join(folder, "."))).map_or(Ok(()), |path| {
        Err(refusal(flat, flat.span(), &format!("`{}`, outside its own folder", path.display())))
    })
}

fn has_custom_setup(component: &Component, planner: &Planner) -> bool {
    let setups = ["Setup.hs", "Setup.lhs"].map(|name| planner.files.read(&component.folder.join(name)));
    setups.iter().flatten().any(|setup| {
        let text = String::from_utf8_lossy(setup);
        let words: Vec<_> = text.split_whitespace().collect();
        let starts_plainly = words.windows(3).any(|run| run == ["main", "=", "defaultMain"]);
        !(starts_plainly && words.contains(&"Distribution.Simple"))
    })
}

pub fn skipped_foreign_libraries(chosen: &Chosen) -> impl Iterator<Item = Error> {
    let stanzas = chosen.description.stanzas.iter().filter(|_| chosen.origin == Origin::Local);
    stanzas.filter(|stanza| stanza.name.kind == ComponentKind::ForeignLibrary).map(|stanza| {
        let title = format!("gic does not build the foreign library `{}`", stanza.name.name);
        chosen.description.error("unsupported-package", stanza.span, title).lenient()
    })
}
