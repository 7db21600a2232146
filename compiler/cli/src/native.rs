//! Compiles and links generated C with the system's C compiler. Objects are cached by their sources.

use crate::arguments::Runtime;
use crate::disk::Disk;
use crate::files;
use gic_driver::{C_HEADERS, Collector, Hash, Host, NativeCode, NativeProgram, ObjectKind, Report};
use gic_os::linker;
use std::ffi::OsString;
use std::path::{self, Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs, io};

/// Those before `-O2` make C's arithmetic and memory behave as Wasm's do.
const FLAGS: [&str; 7] = [
    "-ffp-contract=off",
    "-fno-math-errno",
    "-fwrapv",
    "-fno-strict-aliasing",
    "-O2",
    "-ffunction-sections",
    "-fdata-sections",
];
/// Generated code has had its inlining. More would only make `force` save registers, and builds slower.
/// With a long chain of small functions that each call the next twice, gcc's takes exponential memory.
const GENERATED_FLAGS: [&str; 5] =
    ["-c", "-w", "-fno-inline-functions", "-fno-inline-functions-called-once", "-fno-inline-small-functions"];
const SHOWN_LINES: usize = 12;

pub struct Toolchain<'a> {
    disk: &'a Disk,
    collector: Collector,
    /// The program and its leading arguments.
    command: Vec<String>,
    version: Vec<u8>,
}

/// One run of the C compiler on one file.
struct Job<'a> {
    /// The Haskell module, or nothing for generated code and the runtime.
    module: &'a str,
    pass: &'static str,
    source: &'a [u8],
    flags: Vec<String>,
}

impl<'a> Toolchain<'a> {
    pub fn find(disk: &'a Disk, collector: Collector) -> Result<Toolchain<'a>, Report> {
        let text = env::var("CC").ok().filter(|text| !text.trim().is_empty()).unwrap_or_else(|| "cc".into());
        let mut command: Vec<String> = match Path::new(&text).is_file() {
            true => vec![text.clone()],
            false => text.split_whitespace().map(String::from).collect(),
        };
        // It runs in another folder.
        if command[0].contains(path::is_separator) {
            command[0] = path::absolute(&command[0]).map_or(text.clone(), |path| path.display().to_string());
        }
        let version = Command::new(&command[0])
            .args(&command[1..])
            .arg("--version")
            .env("LC_ALL", "C")
            .stdin(Stdio::null())
            .output();
        match version {
            Ok(output) => Ok(Toolchain { disk, collector, command, version: output.stdout }),
            Err(error) => Err(Report::error("missing-c-compiler", "the native target needs a C compiler")
                .note(files::failure("run", Path::new(&text), &error).diagnostic.title)
                .hint(
                    "install gcc or clang (on Debian: `apt-get install gcc`), or name one in the variable CC",
                )),
        }
    }

    pub fn object(&self, module: &str, source: &[u8]) -> Result<Vec<u8>, Report> {
        self.compile(&self.generated(module, "compile C", source))
    }

    /// Compiles a C file of a package.
    pub fn foreign_object(&self, path: &Path, mut flags: Vec<OsString>) -> Result<Vec<u8>, Report> {
        self.disk.enter("", "compile C");
        flags.splice(0..0, ["-c", "-w", "-O2"].map(OsString::from));
        flags.push(path.into());
        self.run(&[], &flags, &format!("compile {}", path.display()))
    }

    /// Whether a program can be linked with `-lNAME`.
    pub fn has_library(&self, name: &str, folders: &[PathBuf]) -> bool {
        let searches = folders.iter().flat_map(|folder| ["-L".into(), folder.into()]);
        let arguments: Vec<OsString> =
            searches.chain(["main.c".into(), format!("-l{name}").into()]).collect();
        self.run(&[("main.c", b"int main(void) { return 0; }\n")], &arguments, "find a library").is_ok()
    }

    /// It leaves the runtime, the dispatchers and other modules for the program to provide.
    pub fn shared_object(&self, module: &str, source: &[u8], stamp: Hash) -> Result<Vec<u8>, Report> {
        let stamped =
            [source, format!("\nconst char {} = 0;\n", stamp_symbol(module, stamp)).as_bytes()].concat();
        let mut job = self.generated(module, "compile C", &stamped);
        let name = ObjectKind::Shared.file_name(module);
        job.flags.retain(|flag| flag != "-c");
        job.flags.extend(linker::shared_object_flags(&name));
        self.compile(&job)
    }

    /// `output` is where the executable will be kept, from which it finds its shared objects.
    pub fn executable(
        &self,
        program: NativeProgram,
        options: &Runtime,
        debug: bool,
        output: Option<&Path>,
    ) -> Result<Vec<u8>, Report> {
        let NativeProgram { mut parts, modules } = program;
        let (mut sources, mut objects, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for (module, code) in &modules {
            match code {
                NativeCode::Source(source) => {
                    sources.push((objects.len(), self.generated(module, "compile C", source)))
                }
                NativeCode::Object(_) => {}
                NativeCode::Shared { path, stamp } => {
                    parts[0] += &stamp_reader(&stamp_symbol(module, *stamp));
                    arguments.extend(
                        shared_arguments(Path::new(path), output)
                            .map_err(|error| files::failure("read", Path::new(path), &error))?,
                    );
                    continue;
                }
            }
            objects.push(if let NativeCode::Object(object) = code {
                OnceLock::from(Ok(object.clone()))
            } else {
                OnceLock::new()
            });
        }
        let runtime = gic_rt_native::source();
        let flags = ["-c".into()].into_iter().chain(self.collector.flags(&options.settings())).collect();
        let jobs = parts
            .iter()
            .map(|part| self.generated("", "compile the dispatchers and the library", part.as_bytes()));
        for job in
            jobs.chain([Job { module: "", pass: "compile the runtime", source: runtime.as_bytes(), flags }])
        {
            sources.push((objects.len(), job));
            objects.push(OnceLock::new());
        }
        // The longest start first, so that no thread is left with one at the end.
        sources.sort_by_key(|(_, job)| std::cmp::Reverse(job.source.len()));
        self.disk.run_jobs(&vec![Vec::new(); sources.len()], &|index| {
            let (place, job) = &sources[index];
            objects[*place].get_or_init(|| self.compile(job));
        });
        let objects: Vec<_> =
            objects.into_iter().filter_map(OnceLock::into_inner).collect::<Result<_, _>>()?;
        arguments
            .extend(options.link.iter().map(|input| link_argument(input)).collect::<Result<Vec<_>, _>>()?);
        self.link(&objects, arguments, debug)
    }

    fn link(
        &self,
        objects: &[Vec<u8>],
        mut arguments: Vec<OsString>,
        debug: bool,
    ) -> Result<Vec<u8>, Report> {
        self.disk.enter("", "link natively");
        let names: Vec<String> = (0..objects.len()).map(|index| format!("{index}.o")).collect();
        arguments.splice(0..0, names.iter().map(OsString::from));
        arguments.push("-O2".into());
        arguments.extend(linker::executable_flags(debug).iter().map(OsString::from));
        arguments.extend(self.collector.libraries().iter().map(OsString::from));
        let inputs: Vec<_> =
            names.iter().zip(objects).map(|(name, object)| (name.as_str(), object.as_slice())).collect();
        self.run(&inputs, &arguments, "link the program")
    }

    /// By what it says of itself, since `cc` may be either, and on macOS `gcc` is clang.
    fn is_gcc(&self) -> bool {
        String::from_utf8_lossy(&self.version).contains("Free Software Foundation")
    }

    /// Generated code is the same for both collectors, so they share its objects.
    fn generated<'j>(&self, module: &'j str, pass: &'static str, source: &'j [u8]) -> Job<'j> {
        let flags = GENERATED_FLAGS
            .map(String::from)
            .into_iter()
            .chain(if self.is_gcc() { gic_driver::gcc_flags() } else { Vec::new() })
            .collect();
        Job { module, pass, source, flags }
    }

    fn compile(&self, Job { module, pass, source, flags }: &Job) -> Result<Vec<u8>, Report> {
        let key = Hash::key(
            "C",
            &(&self.command, Hash::of_bytes(&self.version), FLAGS, flags, Hash::of_bytes(source)),
        );
        if let Some(object) = self.disk.load(key) {
            return Ok(object);
        }
        let _claim = self.disk.claim(key);
        if let Some(object) = self.disk.load(key) {
            return Ok(object);
        }
        self.disk.enter(module, pass);
        let mut inputs = vec![("code.c", *source)];
        inputs.extend(C_HEADERS.map(|(name, text)| (name, text.as_bytes())));
        let flags = FLAGS.into_iter().chain(flags.iter().map(String::as_str));
        let arguments: Vec<OsString> = flags.chain(["code.c"]).map(OsString::from).collect();
        let task =
            if module.is_empty() { (*pass).to_owned() } else { format!("compile the module `{module}`") };
        self.run(&inputs, &arguments, &task).inspect(|object| self.disk.store(key, object))
    }

    /// Runs the C compiler in a new folder that holds the `inputs`, so that no path reaches its output.
    fn run(&self, inputs: &[(&str, &[u8])], arguments: &[OsString], task: &str) -> Result<Vec<u8>, Report> {
        let folder = files::scratch()?;
        for (name, bytes) in inputs {
            let path = folder.path().join(name);
            fs::write(&path, bytes).map_err(|error| files::failure("write", &path, &error))?;
        }
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).args(arguments).args(["-o", "output.bin"]);
        let ran = command.current_dir(folder.path()).env("LC_ALL", "C").stdin(Stdio::null()).output();
        self.disk.leave();
        let ran = ran.map_err(|error| files::failure("run", Path::new(&self.command[0]), &error))?;
        if ran.status.success() {
            return Ok(files::read(&folder.path().join("output.bin"))?.bytes);
        }
        let said = String::from_utf8_lossy(&ran.stderr);
        let lacks_gc = [
            "gc.h: No such file",
            "gc.h' file not found",
            "find -lgc",
            "for -lgc",
            "'gc' not found",
            "library -lgc",
        ];
        if self.collector == Collector::Boehm && lacks_gc.iter().any(|phrase| said.contains(phrase)) {
            return Err(Report::error(
                "missing-libgc",
                "the native target needs the Boehm garbage collector, libgc",
            )
            .hint("install it (on Debian: `apt-get install libgc-dev`; with Homebrew: `brew install bdw-gc`)")
            .hint("or use `--gc copying`, which needs no library"));
        }
        let said = said.lines().take(SHOWN_LINES).collect::<Vec<_>>().join("\n");
        let title = format!("`{}` failed to {task} ({})", self.command.join(" "), ran.status);
        Err(Some(said)
            .filter(|said| !said.is_empty())
            .into_iter()
            .fold(Report::error("c-compiler", title), Report::note))
    }
}

/// The C compiler runs in another folder.
fn link_argument(input: &str) -> Result<OsString, Report> {
    if input.starts_with("-l") || input.starts_with("-L/") {
        return Ok(input.into());
    }
    let path = path::absolute(input).and_then(|path| fs::metadata(&path).map(|_| path));
    path.map(OsString::from).map_err(|error| files::failure("read", Path::new(input), &error))
}

/// A shared object defines this symbol and the program needs it. So the system refuses to start a
/// program with a version of the module that its dispatchers were not built for.
fn stamp_symbol(module: &str, stamp: Hash) -> String {
    format!("gic_interface_of_{}_{stamp:.16}", module.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}

/// C that needs the symbol, and that the linker cannot remove.
fn stamp_reader(symbol: &str) -> String {
    let body = format!("(void)*(const volatile char *)&{symbol};");
    format!(
        "\nextern const char {symbol};\n__attribute__((constructor)) static void read_{symbol}(void) {{ {body} }}\n"
    )
}

/// Links a shared object, to be found beside the program or where it now is in relation to it.
/// The linker exports to it just the symbols that it uses.
fn shared_arguments(object: &Path, output: Option<&Path>) -> io::Result<Vec<OsString>> {
    let object = fs::canonicalize(object)?;
    let folder = object.parent().unwrap_or(&object);
    let origin = Path::new(linker::ORIGIN);
    let places = match output.map(path::absolute).transpose()?.as_deref().and_then(Path::parent) {
        Some(home) => {
            fs::create_dir_all(home)?;
            vec![origin.to_owned(), origin.join(relative(&fs::canonicalize(home)?, folder))]
        }
        None => vec![folder.to_owned()],
    };
    let searches = places
        .into_iter()
        .flat_map(|place| ["-Xlinker".into(), "-rpath".into(), "-Xlinker".into(), place.into()]);
    Ok(std::iter::once(object.clone().into()).chain(searches).collect())
}

fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(one, other)| one == other).count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}
