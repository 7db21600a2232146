//! `gic deps`: rules with which make runs `gic compile` on each module, and then `gic link`.

use crate::arguments::{Common, Deps, DispatchMethod, Runtime, misuse, one_file};
use crate::commands::program_name;
use crate::disk::{interface_path, unit_folder};
use crate::session::{Failure, Session};
use crate::{files, project};
use gic_driver::{Entry, ObjectKind, Outline, Report, Root, Target};
use std::path::{self, Path, PathBuf};
use std::{env, iter};

/// What the rules of one Makefile share.
struct Rules<'a> {
    session: &'a Session<'a>,
    modules: &'a [Outline<'a>],
    out_dir: &'a Path,
    flags: String,
    /// The files that describe the packages, if there are any.
    descriptions: Vec<PathBuf>,
}

pub fn deps(Deps { file, out_dir, output, common, runtime }: &Deps) -> Result<(), Failure> {
    common.refuse_whole_program_flags("gic deps");
    if common.emit.is_some() {
        misuse("`gic deps` compiles nothing, so it cannot --emit");
    }
    if output.as_deref().is_some_and(files::is_standard_output) {
        misuse("`gic deps` prints its rules already: its -o names the program that they build");
    }
    let mut session = Session::new(common)?;
    let (root, target, name, out_dir) = match project::enter_program(&mut session, file.as_deref())? {
        Some(project::Target { main, target, name }) => {
            let out_dir = out_dir.clone().unwrap_or_else(|| Path::new(project::OUTPUT_FOLDER).join("make"));
            (Root::Module(main, Entry::Required), PathBuf::from(target), PathBuf::from(name), out_dir)
        }
        None => {
            let file = one_file(file.as_slice()).to_owned();
            let out_dir = out_dir.clone().unwrap_or_else(|| misuse("a file's rules need --out-dir <DIR>"));
            (session.root(&file, Entry::Required)?, file.clone(), file, out_dir)
        }
    };
    let project = session.discover(root);
    let modules = &session.conclude(&project, project.outline())?;
    let program = output.clone().unwrap_or_else(|| out_dir.join(program_name(&name, session.options.target)));
    session.protect(&project, &program)?;
    let flags = flags(common, session.options.target, session.options.unit.map(|_| &*target))?;
    let descriptions = session.disk.packages.descriptions();
    let rules = Rules { session: &session, modules, out_dir: &out_dir, flags, descriptions };
    Ok(files::print(&rules.text(program, runtime)?)?)
}

/// `program` is the target or the script, if the modules are in packages.
fn flags(common: &Common, target: Target, program: Option<&Path>) -> Result<String, Report> {
    let mut flags = vec![target.to_string()];
    // A package has a level of its own.
    flags.extend(common.level.or(program.is_none().then_some(1)).map(|level| format!("-O{level}")));
    flags.extend(common.extensions.iter().map(|name| format!("-X{name}")));
    let switches = [
        ("-g", common.debug),
        ("--no-tail-calls", common.no_tail_calls),
        ("--full-laziness", common.full_laziness),
        ("--no-full-laziness", common.no_full_laziness),
        ("--dispatch=pointers", common.dispatch == DispatchMethod::Pointers),
        ("--verify", common.verify),
        ("--verify-library", common.verify_library),
        ("--offline", common.offline),
    ];
    flags.extend(switches.into_iter().filter(|&(_, on)| on).map(|(flag, _)| flag.to_owned()));
    flags.extend(common.warnings.iter().map(|name| quoted(&format!("-W{name}"))));
    flags.extend(common.macros.iter().map(|definition| quoted(&format!("-D{definition}"))));
    flags.extend(common.packages.iter().map(|package| quoted(&format!("--package={package}"))));
    let includes = common.include_folders.iter().map(|folder| ("-I", Path::new(folder)));
    let objects = common.object_folders.iter().map(|folder| ("-L", &**folder));
    let sources = common.source_folders.iter().filter(|_| program.is_some()).map(|folder| ("-i", &**folder));
    for (flag, path) in includes.chain(objects).chain(sources).chain(program.map(|path| ("--for", path))) {
        flags.push(format!("{flag} {}", argument(path)?));
    }
    Ok(flags.join(" "))
}

impl Rules<'_> {
    fn text(&self, program: PathBuf, runtime: &Runtime) -> Result<String, Report> {
        let mut text = format!(
            "# Written by `gic deps`. Write it again when the imports change.\n\nGIC ?= {}\ngic_equals := =\n",
            command()?
        );
        // Make passes over some names when it chooses its default goal.
        if program != Path::new("all") {
            text += &format!("\n.PHONY: all\nall: {}\n", name(&program)?);
        }
        text += &self.link(program, runtime)?;
        for module in self.modules.iter().filter(|module| module.object.is_none()) {
            text += &self.compile(module)?;
        }
        Ok(text)
    }

    fn link(&self, program: PathBuf, runtime: &Runtime) -> Result<String, Report> {
        let main = argument(Path::new(self.modules.last().expect("the root is there").name))?;
        let (flags, folder) = (&self.flags, argument(self.out_dir)?);
        let link = format!("link {flags} -L {folder} --main {main} -o {}", argument(&program)?);
        let runtime_flags = runtime.flags().into_iter().map(|flag| plain(Path::new(&flag)).map(quoted));
        let link = iter::once(Ok(link)).chain(runtime_flags).collect::<Result<Vec<_>, _>>()?;
        let linked = self.modules.iter().flat_map(|module| self.outputs(module));
        let files = runtime.link.iter().filter(|input| !input.starts_with("-l")).map(PathBuf::from);
        rule([program], linked.chain(files).chain(self.session.disk.packages.c_sources()), &link.join(" "))
    }

    fn compile(&self, module: &Outline) -> Result<String, Report> {
        let (source, operand) = match module.identity.unit() {
            None => (None, argument(Path::new(module.path))?),
            Some(unit) => (
                self.session.disk.packages.listed(unit, module.name),
                format!("{} --unit {}", quoted(module.name), quoted(&unit.to_string())),
            ),
        };
        let read = iter::once(module.path).filter(|_| source.is_none());
        let read =
            read.chain(module.includes.iter().map(String::as_str)).filter(|it| !project::is_virtual(it));
        let sources = source.iter().cloned().chain(read.map(PathBuf::from)).chain(self.descriptions.clone());
        let imports = self.modules.iter().filter(|other| module.imports.contains(&other.identity));
        let interfaces = imports.map(|other| self.outputs(other)[0].clone());
        let compile = format!("compile {} {operand} --out-dir {}", self.flags, argument(self.out_dir)?);
        rule(self.outputs(module), sources.chain(interfaces), &compile)
    }

    /// A module's interface and its object.
    fn outputs(&self, module: &Outline) -> [PathBuf; 2] {
        let is_wasm = self.session.options.target == Target::Wasm32;
        let kind = if is_wasm { ObjectKind::Wasm } else { ObjectKind::Native };
        let interface = match module.object {
            Some(_) => PathBuf::from(module.path),
            None => interface_path(&unit_folder(self.out_dir, module.identity.unit()), module.name),
        };
        let object = interface.with_file_name(module.object.clone().unwrap_or(kind.file_name(module.name)));
        [interface, object]
    }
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
    if !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-./=:".contains(c)) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', "'\\''").replace('$', "$$"))
}
