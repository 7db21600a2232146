//! The C sources and the system libraries of the packages in a native program.

use super::Packages;
use crate::files::{self, Mode};
use crate::native::Toolchain;
use gic_base::UnitId;
use gic_driver::Report;
use gic_packages::Component;
use std::ffi::OsString;
use std::path::Path;

/// How the `cc-options` that gic passes on begin. Others, such as `-fplugin=` and `-B`, can make the
/// compiler run a package's code.
const HARMLESS: [&str; 12] = [
    "-D",
    "-U",
    "-O",
    "-std=",
    "-m",
    "-fno-",
    "-fPIC",
    "-fwrapv",
    "-fvisibility=",
    "-funroll-loops",
    "-fsigned-char",
    "-funsigned-char",
];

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
            for source in &options.c_sources {
                let beside = source.parent().unwrap_or(source);
                options
                    .include_folders
                    .iter()
                    .map(AsRef::as_ref)
                    .chain([beside])
                    .for_each(|it| self.inputs.watch(it));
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
}

fn flags(Component { options, folder, .. }: &Component) -> Vec<OsString> {
    let is_harmless = |flag: &&String| {
        HARMLESS.iter().any(|start| flag.starts_with(start))
            && !["-D", "-U", "-mllvm"].contains(&flag.as_str())
    };
    let named = options.cc_options.iter().filter_map(|flag| Some(folder.join(flag.strip_prefix("-I")?)));
    let includes =
        options.include_folders.iter().cloned().chain(named).flat_map(|it| ["-I".into(), it.into()]);
    options.cc_options.iter().filter(is_harmless).map(OsString::from).chain(includes).collect()
}
