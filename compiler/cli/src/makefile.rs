//! `gic deps`: rules with which make runs `gic compile` on each module, and then `gic link`.

use crate::arguments::{Deps, DispatchMethod, misuse};
use crate::commands::program_name;
use crate::disk::interface_path;
use crate::files;
use crate::session::{Failure, Session};
use gic_driver::{Entry, ObjectKind, Outline, Report, Target};
use std::path::{self, Path, PathBuf};
use std::{env, iter};

pub fn deps(Deps { file, out_dir, output, common, runtime }: &Deps) -> Result<(), Failure> {
    common.refuse_whole_program_flags("gic deps");
    if common.emit.is_some() {
        misuse("`gic deps` compiles nothing, so it cannot --emit");
    }
    if output.as_deref().is_some_and(files::is_standard_output) {
        misuse("`gic deps` prints its rules already: its -o names the program that they build");
    }
    let mut session = Session::new(common)?;
    let root = session.root(file, Entry::Required)?;
    let project = session.discover(root);
    let modules = session.conclude(&project, project.outline())?;
    let target = session.options.target;
    let program = output.clone().unwrap_or_else(|| out_dir.join(program_name(file, target)));
    session.protect(&project, &program)?;

    let mut flags = vec![target.to_string(), format!("-O{}", common.level.unwrap_or(1))];
    flags.extend(common.extensions.iter().map(|name| format!("-X{name}")));
    let switches = [
        ("-g", common.debug),
        ("--no-tail-calls", common.no_tail_calls),
        ("--full-laziness", common.full_laziness),
        ("--no-full-laziness", common.no_full_laziness),
        ("--dispatch=pointers", common.dispatch == DispatchMethod::Pointers),
        ("--verify", common.verify),
        ("--verify-library", common.verify_library),
    ];
    flags.extend(switches.into_iter().filter(|&(_, on)| on).map(|(flag, _)| flag.to_owned()));
    flags.extend(common.warnings.iter().map(|name| quoted(&format!("-W{name}"))));
    flags.extend(common.macros.iter().map(|definition| quoted(&format!("-D{definition}"))));
    for folder in &common.include_folders {
        flags.push(format!("-I {}", argument(Path::new(folder))?));
    }
    for folder in &common.object_folders {
        flags.push(format!("-L {}", argument(folder)?));
    }
    let flags = flags.join(" ");

    let kind = if target == Target::Wasm32 { ObjectKind::Wasm } else { ObjectKind::Native };
    let interface = |module: &Outline| match module.object {
        Some(_) => PathBuf::from(module.path),
        None => interface_path(out_dir, module.name),
    };
    let object = |module: &Outline| {
        interface(module).with_file_name(module.object.clone().unwrap_or(kind.file_name(module.name)))
    };
    let (root, folder) = (modules.last().expect("the root is there").name, argument(out_dir)?);
    let linked = modules.iter().flat_map(|module| [interface(module), object(module)]);
    let link =
        format!("link {flags} -L {folder} --main {} -o {}", argument(Path::new(root))?, argument(&program)?);
    let mut text = format!(
        "# Written by `gic deps`. Write it again when the imports change.\n\nGIC ?= {}\ngic_equals := =\n",
        command()?
    );
    // Make passes over some names when it chooses its default goal.
    if program != Path::new("all") {
        text += &format!("\n.PHONY: all\nall: {}\n", name(&program)?);
    }
    let runtime_flags = runtime.flags().into_iter().map(|flag| plain(Path::new(&flag)).map(quoted));
    let link = iter::once(Ok(link)).chain(runtime_flags).collect::<Result<Vec<_>, _>>()?;
    let files = runtime.link.iter().filter(|input| !input.starts_with("-l")).map(PathBuf::from);
    text += &rule([program], linked.chain(files), &link.join(" "))?;
    for module in modules.iter().filter(|module| module.object.is_none()) {
        let imports = modules.iter().filter(|other| module.imports.contains(&other.name)).map(interface);
        let sources =
            iter::once(module.path).chain(module.includes.iter().map(String::as_str)).map(PathBuf::from);
        let compile = format!("compile {flags} {} --out-dir {folder}", argument(Path::new(module.path))?);
        text += &rule([interface(module), object(module)], sources.chain(imports), &compile)?;
    }
    Ok(files::print(&text)?)
}

fn rule<const N: usize>(
    targets: [PathBuf; N],
    inputs: impl Iterator<Item = PathBuf>,
    arguments: &str,
) -> Result<String, Report> {
    // A percent sign would make it a pattern rule. Among prerequisites, it means nothing.
    let targets: Vec<_> =
        targets.iter().map(|path| Ok(name(path)?.replace('%', "\\%"))).collect::<Result<_, Report>>()?;
    let inputs: Vec<_> = inputs.map(|path| name(&path)).collect::<Result<_, _>>()?;
    let colon = if N > 1 { " &:" } else { ":" };
    Ok(format!("\n{}{colon} {}\n\t$(GIC) {arguments}\n", targets.join(" "), inputs.join(" ")))
}

/// This gic, as the user called it.
fn command() -> Result<String, Report> {
    let called = PathBuf::from(env::args_os().next().unwrap_or_else(|| "gic".into()));
    let in_folder = called.components().count() > 1;
    Ok(argument(&path::absolute(&called).ok().filter(|_| in_folder).unwrap_or(called))?.replace('#', "\\#"))
}

/// Make has no way to quote some characters, so a path that has one is refused.
fn plain(path: &Path) -> Result<&str, Report> {
    let unquotable = |c: char| c.is_control() || "*?[;|\\".contains(c);
    let sound = |text: &&str| {
        !text.contains(unquotable)
            && !text.trim_start_matches("./").starts_with('~')
            && !text.ends_with([')', ' ', '&'])
    };
    path.to_str().filter(sound).ok_or_else(|| {
        Report::error("makefile-path", format!("a Makefile cannot name the path {path:?}"))
            .hint("rename it: make cannot quote * ? [ ; | \\, control characters, a first ~, or a last space, ) or &")
    })
}

/// A path as a target or a prerequisite.
fn name(path: &Path) -> Result<String, Report> {
    let quoted = plain(path)?.chars().map(|c| match c {
        ' ' | '#' | ':' => format!("\\{c}"),
        '$' => "$$".into(),
        '=' => "$(gic_equals)".into(),
        _ => c.into(),
    });
    Ok(quoted.collect())
}

/// A path as one word of a recipe, which make reads and then the shell.
fn argument(path: &Path) -> Result<String, Report> {
    let text = plain(path)?;
    Ok(quoted(&if text.starts_with('-') { format!("./{text}") } else { text.to_owned() }))
}

fn quoted(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-./=".contains(c)) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', "'\\''").replace('$', "$$"))
}
