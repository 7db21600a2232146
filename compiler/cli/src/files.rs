//! Reads and writes files, with errors that name them. Writes are atomic.

use gic_driver::{File, Report};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::{fs, path};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Data,
    Executable,
}

/// An error from the system, such as "cannot read Main.hs: No such file or directory".
pub fn failure(verb: &str, path: &Path, error: &io::Error) -> Report {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default();
    Report::error("file", format!("cannot {verb} {}: {cause}", path.display()))
}

pub fn read(path: &Path) -> Result<File, Report> {
    let bytes = fs::read(path).map_err(|error| failure("read", path, &error))?;
    Ok(File { path: path.display().to_string(), bytes })
}

/// Writes one of the user's outputs, and makes its folder.
pub fn write(path: &Path, bytes: &[u8], mode: Mode) -> Result<(), Report> {
    let written = match fs::metadata(path) {
        // Renaming would replace a device or a pipe itself.
        Ok(existing) if !existing.is_file() => fs::write(path, bytes),
        Ok(_) => fs::canonicalize(path).and_then(|real| replace(&real, &[bytes], mode)),
        Err(_) => replace(path, &[bytes], mode),
    };
    written.map_err(|error| failure("write", path, &error))
}

/// Writes a split program: the manifest after the files that it names, and has none in the meantime.
pub fn write_folder(folder: &Path, mut contents: Vec<(String, Vec<u8>)>) -> Result<(), Report> {
    let is_manifest = |name: &str| !name.ends_with(".wasm");
    contents.sort_by_key(|(name, _)| is_manifest(name));
    for (name, _) in contents.iter().filter(|(name, _)| is_manifest(name)) {
        fs::remove_file(folder.join(name)).ok();
    }
    contents.iter().try_for_each(|(name, bytes)| write(&folder.join(name), bytes, Mode::Data))
}

/// Gives `path` these contents all at once, or leaves it as it was.
pub fn replace(path: &Path, parts: &[&[u8]], mode: Mode) -> io::Result<()> {
    let path = path::absolute(path)?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let mut builder = tempfile::Builder::new();
    if let Some(permissions) = gic_os::file::new_permissions(mode == Mode::Executable) {
        builder.permissions(permissions);
    }
    let mut file = builder.prefix(".gic-").tempfile_in(folder)?;
    parts.iter().try_for_each(|part| file.as_file_mut().write_all(part))?;
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}

/// A temporary folder, which is removed when it is dropped.
pub fn scratch() -> Result<tempfile::TempDir, Report> {
    let made = tempfile::Builder::new().prefix("gic-").tempdir();
    made.map_err(|error| failure("make a folder in", &std::env::temp_dir(), &error))
}

pub fn is_haskell(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        extension.eq_ignore_ascii_case("hs") || extension.eq_ignore_ascii_case("lhs")
    })
}

/// The source that a name stands for, as in GHC: a path, perhaps without its extension, or a module.
pub fn source_path(name: &Path) -> PathBuf {
    let of_module = name.to_str().into_iter().flat_map(gic_driver::source_paths).map(PathBuf::from);
    let mut candidates = ["hs", "lhs"].map(|it| name.with_added_extension(it)).into_iter().chain(of_module);
    candidates.find(|path| !is_haskell(name) && path.is_file()).unwrap_or_else(|| name.to_owned())
}

/// Refuses an output that is Haskell source, one of the `inputs` under any name, or a terminal.
pub fn protect(output: &Path, mut inputs: impl Iterator<Item = PathBuf>) -> Result<(), Report> {
    if is_standard_output(output) {
        let refusal = Report::error("output-is-terminal", "`-o -` will not write a program to a terminal")
            .hint("redirect the output, or name a file with -o");
        return if io::stdout().is_terminal() { Err(refusal) } else { Ok(()) };
    }
    let real = fs::canonicalize(output).ok();
    let kind = if is_haskell(output) || real.as_deref().is_some_and(is_haskell) {
        "the name of a source file"
    } else if real.is_some() && inputs.any(|input| fs::canonicalize(input).ok() == real) {
        "an input of this build"
    } else {
        return Ok(());
    };
    let title = format!("will not write the output to {}, which is {kind}", output.display());
    Err(Report::error("output-is-input", title).hint("name another file with -o"))
}

/// Whether an output's name is `-`, which stands for the standard output.
pub fn is_standard_output(output: &Path) -> bool {
    output.as_os_str() == "-"
}

pub fn print(text: &str) -> Result<(), Report> {
    print_bytes(text.as_bytes())
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print_bytes(bytes: &[u8]) -> Result<(), Report> {
    let mut output = io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(failure("write", Path::new("the standard output"), &error))
        }
        _ => Ok(()),
    }
}
