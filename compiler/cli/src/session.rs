//! What the building commands share: the host, the options, and the steps from a root to a program.

use crate::arguments::{Common, Form, MessageFormat, Runtime, misuse};
use crate::cache::Cache;
use crate::disk::{self, Disk};
use crate::files::{self, Mode};
use crate::javascript;
use crate::monitor::{self, Monitor};
use crate::native::Toolchain;
use crate::project::{self, Packages};
use gic_driver::{
    Entry, File, Host, Level, Library, NativeProgram, Options, Program, Project, Report, Root, Stage, Target,
};
use std::num::NonZeroUsize;
use std::path::{self, Path, PathBuf};
use std::{env, thread};

/// Why a command failed. Reports that have been printed already are left out.
#[derive(Default)]
pub struct Failure(pub Vec<Report>);

impl From<Report> for Failure {
    fn from(report: Report) -> Failure {
        Failure(vec![report])
    }
}

impl From<Vec<Report>> for Failure {
    fn from(reports: Vec<Report>) -> Failure {
        Failure(reports)
    }
}

/// Prints to standard error.
pub fn show(reports: &[Report], format: MessageFormat) {
    let colour = monitor::is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let text = reports.iter().map(|report| match format {
        MessageFormat::Text => report.render(colour),
        MessageFormat::Json => report.json().to_string(),
    });
    let between = if format == MessageFormat::Text { "\n\n" } else { "\n" };
    if !reports.is_empty() {
        monitor::say(&(text.collect::<Vec<_>>().join(between) + "\n"));
    }
}

pub struct Session<'a> {
    pub common: &'a Common,
    pub disk: Disk,
    pub options: Options,
    library: Library,
}

impl<'a> Session<'a> {
    pub fn new(common: &'a Common) -> Result<Session<'a>, Failure> {
        let options = common.options();
        let disk = Disk {
            source_folders: common.source_folders.clone(),
            object_folders: common.object_folders.clone(),
            compiles_imports: true,
            held: None,
            packages: Packages::default(),
            cache: Cache::open()?,
            monitor: Monitor::new(),
            threads: common
                .jobs
                .or_else(|| thread::available_parallelism().ok())
                .map_or(1, NonZeroUsize::get),
        };
        Ok(Session { common, disk, options, library: disk::library()? })
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    /// Reads the root's source, and gets the packages that its header and `--package` name.
    pub fn root(&mut self, path: &Path, entry: Entry) -> Result<Root, Failure> {
        let file = files::read(path)?;
        if self.options.unit.is_none() {
            project::enter_script(self, path, &file)?;
        }
        let file = self.disk.packages.preprocessed(path).unwrap_or(file);
        Ok(self.rooted(path, file, entry))
    }

    /// Like `root`, without packages.
    pub fn loose_root(&mut self, path: &Path, entry: Entry) -> Result<Root, Failure> {
        if !self.common.packages.is_empty() {
            misuse("`gic deps` writes the commands that compile a file with packages, module by module");
        }
        Ok(self.rooted(path, files::read(path)?, entry))
    }

    /// Puts the root's folder first among those searched for imports. For `src/Data/Stack.hs`, which
    /// holds `Data.Stack`, that is `src`.
    fn rooted(&mut self, path: &Path, file: File, entry: Entry) -> Root {
        let short = gic_driver::path_in_hierarchy(&self.disk, &self.options, &file).unwrap_or_default();
        self.disk.source_folders.insert(0, search_folder(path, &short));
        self.disk.source_folders.dedup();
        Root::Source(file, entry)
    }

    pub fn discover(&self, root: Root) -> Project<'_> {
        Project::discover(&self.disk, &self.library, &self.options, root)
    }

    /// Prints the project's errors and warnings, and the stage that `--emit` names.
    pub fn conclude<T>(&self, project: &Project, result: Option<T>) -> Result<T, Failure> {
        self.disk.monitor.clear();
        show(&project.reports(), self.common.message_format);
        project.emitted().map_or(Ok(()), files::print)?;
        result.ok_or_else(Failure::default)
    }

    /// Runs the front end, and the transformations of Core that the options ask for.
    pub fn check(&self, project: &Project) -> Result<(), Failure> {
        match self.options.transforms_core() {
            true => self.compile(project).map(drop),
            false => self.conclude(project, project.check().then_some(())),
        }
    }

    pub fn compile<'p>(&self, project: &'p Project) -> Result<Program<'p>, Failure> {
        let program = self.conclude(project, project.compile(self.options.level != Level::O2))?;
        if self.options.emit == Some(Stage::Dispatcher) {
            let text = program.dispatcher_text()?;
            self.disk.monitor.clear();
            files::print(&text)?;
        }
        Ok(program)
    }

    /// Refuses an output that would replace one of the project's inputs.
    pub fn protect(&self, project: &Project, output: &Path) -> Result<(), Report> {
        let outline = project.outline().unwrap_or_default();
        let sources =
            outline.iter().flat_map(|module| module.includes.iter().map(String::as_str).chain([module.path]));
        let objects = outline
            .iter()
            .filter_map(|module| Some(Path::new(module.path).with_file_name(module.object.as_ref()?)));
        files::protect(output, sources.map(PathBuf::from).chain(objects))
    }

    /// Links the program for its target. `output` is where it will be kept, if anywhere.
    pub fn link(
        &self,
        program: &Program,
        runtime: &Runtime,
        output: Option<&Path>,
    ) -> Result<Vec<u8>, Failure> {
        if self.options.target == Target::Wasm32 {
            if !runtime.link.is_empty() {
                misuse("--link needs --target native; on wasm32, the host provides C's functions as imports");
            }
            return Ok(program.link_wasm(&runtime.settings())?);
        }
        self.executable(program, program.link_native()?, runtime, output)
    }

    /// Compiles and links a program's C, with that of its packages.
    pub fn executable(
        &self,
        program: &Program,
        code: NativeProgram,
        runtime: &Runtime,
        output: Option<&Path>,
    ) -> Result<Vec<u8>, Failure> {
        let toolchain = Toolchain::find(&self.disk, self.options.target.collector().unwrap_or_default())?;
        let (mut runtime, scratch) = (runtime.clone(), files::scratch()?);
        if let Some(unit) = program.unit() {
            runtime.link.extend(self.disk.packages.link_inputs(unit, &toolchain, scratch.path())?);
        }
        Ok(toolchain.executable(code, &runtime, self.options.debug, output)?)
    }

    pub fn write(
        &self,
        program: &Program,
        runtime: &Runtime,
        output: &Path,
        form: &Form,
    ) -> Result<(), Failure> {
        let mode = if self.options.target == Target::Wasm32 { Mode::Data } else { Mode::Executable };
        form.check(&self.options);
        if form.split {
            return Ok(files::write_folder(output, program.link_split(&runtime.settings())?)?);
        } else if files::is_standard_output(output) {
            let linked = self.link(program, runtime, None)?;
            self.disk.monitor.clear();
            return Ok(files::print_bytes(&linked)?);
        }
        files::protect(output, runtime.link.iter().map(PathBuf::from))?;
        let linked = self.link(program, runtime, Some(output))?;
        Ok(if form.js { javascript::write(output, &linked) } else { files::write(output, &linked, mode) }?)
    }
}

/// The folder in which `file` has the path `short`. If there is none, the one that holds it.
fn search_folder(file: &Path, short: &str) -> PathBuf {
    let mut folder = file.parent().unwrap_or(file).to_owned();
    if path::absolute(file).is_ok_and(|file| file.ends_with(short)) {
        for _ in short.matches('/') {
            folder = if folder.file_name().is_some() { folder.with_file_name("") } else { folder.join("..") };
        }
    }
    folder
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.disk.leave();
        self.disk.monitor.clear();
        if self.common.timings {
            monitor::say(&self.disk.monitor.timings());
        }
    }
}
