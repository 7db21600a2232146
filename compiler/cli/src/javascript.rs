//! `--js`: writes a Wasm program with an ES module that loads it, and that module's types.

use crate::files::{self, Mode};
use gic_driver::{GENERATED_MARK, Report, module_files};
use std::fs;
use std::path::{Path, PathBuf};

/// The Wasm file, the module and its types, for an output that names one of the first two.
fn paths(output: &Path) -> [PathBuf; 3] {
    let extension = output.extension().and_then(|extension| extension.to_str());
    let has_extension = matches!(extension, Some("wasm" | "js" | "mjs"));
    let extensions = if extension == Some("mjs") { ["wasm", "mjs", "d.mts"] } else { ["wasm", "js", "d.ts"] };
    extensions
        .map(|it| if has_extension { output.with_extension(it) } else { output.with_added_extension(it) })
}

pub fn write(output: &Path, wasm: &[u8]) -> Result<(), Report> {
    let [program, module, types] = paths(output);
    files::protect(&program, std::iter::empty())?;
    for path in [&module, &types] {
        if fs::read(path)
            .is_ok_and(|old| !old.is_empty() && !old.starts_with(GENERATED_MARK.trim_end().as_bytes()))
        {
            let title = format!("will not replace {}, which gic did not write", path.display());
            return Err(Report::error("output-is-input", title).hint("name another file with -o"));
        }
    }
    let text = module_files(wasm, program.file_name().unwrap_or_default().as_encoded_bytes());
    files::write(&program, wasm, Mode::Data)?;
    files::write(&types, text.types.as_bytes(), Mode::Data)?;
    files::write(&module, text.javascript.as_bytes(), Mode::Data)
}
