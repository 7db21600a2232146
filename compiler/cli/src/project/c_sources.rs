//! The C sources and the system libraries of the packages in a native program.

use super::Packages;
use crate::files::{self, Mode};
use crate::native::Toolchain;
use gic_base::{Set, UnitId};
use gic_driver::Report;
use gic_packages::{Component, Origin};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// How the `cc-options` that gic passes on begin. Others, such as `-fplugin=` and `-B`, can make the
/// compiler run a package's code.
const HARMLESS: &str = "-D -U -O -std= -march= -mtune= -maes -mavx -mbmi -mpclmul -mpopcnt -msse -mssse \
    -fno- -fPIC -fwrapv -fvisibility= -funroll-loops -fsigned-char -funsigned-char";

impl Packages {
    /// What to link a component's program with, as for `--link`. The objects are written in `scratch`.
    pub fn link_inputs(
        &self,
        unit: UnitId,
        compiler: &Toolchain,
        scratch: &Path,
    ) -> Result<Vec<String>, Report> {
        let (mut objects, mut libraries) = (Vec::new(), Vec::new());
        for component in self.closure(unit) {
            let options = &component.options;
            folders(component).for_each(|folder| self.inputs.watch(folder));
            for source in &options.c_sources {
                let object = compiler.foreign_object(source, flags(component));
                let note = format!("this is in the package `{}`", component.package);
                let path = scratch.join(format!("{}.o", objects.len()));
                files::write(&path, &object.map_err(|report| report.note(note))?, Mode::Data)?;
                objects.push(path.display().to_string());
            }
            libraries.extend(options.library_folders.iter().map(|folder| format!("-L{}", folder.display())));
            libraries.extend(options.libraries.iter().map(|name| format!("-l{name}")));
        }
        Ok([objects, libraries].concat())
    }

    /// Those of the root's program.
    pub fn c_sources(&self) -> Vec<PathBuf> {
        let components = self.unit.into_iter().flat_map(|unit| self.closure(unit));
        components.flat_map(|component| component.options.c_sources.clone()).collect()
    }
}

/// The folders of a component's C files and of their headers, unless those cannot change.
fn folders(Component { options, origin, .. }: &Component) -> impl Iterator<Item = &Path> {
    let beside = options.c_sources.iter().filter_map(|source| source.parent());
    let headers = options.include_folders.iter().filter(|_| !options.c_sources.is_empty());
    let folders: Set<&Path> = beside.chain(headers.map(PathBuf::as_path)).collect();
    folders.into_iter().filter(|_| *origin == Origin::Local)
}

fn flags(Component { options, folder, .. }: &Component) -> Vec<OsString> {
    let is_harmless = |flag: &&String| {
        HARMLESS.split(' ').any(|start| flag.starts_with(start)) && !["-D", "-U"].contains(&flag.as_str())
    };
    let named = options.cc_options.iter().filter_map(|flag| Some(folder.join(flag.strip_prefix("-I")?)));
    let includes =
        options.include_folders.iter().cloned().chain(named).flat_map(|it| ["-I".into(), it.into()]);
    options.cc_options.iter().filter(is_harmless).map(OsString::from).chain(includes).collect()
}
