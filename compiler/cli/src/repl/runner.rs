//! Runs the program of an input in a process of its own, and keeps what it leaves: its heap and its open
//! files. If Ctrl-C or a fault ends the process, those of the input before are still here.

use crate::arguments::{Repl, Runtime};
use crate::files::{self, Mode};
use crate::session::{self, Failure, Session};
use gic_driver::{Heap, IMAGE_DESCRIPTOR, InputCode, InputLayout, Program, Report, Target};
use gic_os::channel::Channel;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Command, ExitStatus};

#[derive(Default)]
pub struct Runner {
    pub heap: Heap,
    /// By the numbers that the heap's handles have for them.
    files: Vec<(u32, File)>,
}

pub struct Outcome {
    pub succeeded: bool,
    /// Whether its heap has replaced the one before.
    pub kept: bool,
}

/// What a program has left.
struct Remains {
    status: ExitStatus,
    image: Vec<u8>,
    files: Vec<(u32, File)>,
}

impl Runner {
    pub fn run(
        &mut self,
        session: &Session,
        arguments: &Repl,
        program: &Program,
    ) -> Result<Outcome, Failure> {
        let (linked, layout) = self.link(session, &arguments.runtime, program)?;
        session.disk.monitor.clear();
        let (folder, is_wasm) = (files::scratch()?, session.options.target == Target::Wasm32);
        let path = folder.path().join(if is_wasm { "repl.wasm" } else { "repl" });
        files::write(&path, &linked, Mode::Executable)?;
        let positions: Vec<_> = self.files.iter().map(|(_, file)| (&*file).stream_position()).collect();
        let image = layout.as_ref().map_or(Vec::new(), |layout| self.heap.image_for(layout));
        let remains = command(&path, session, arguments)
            .and_then(|command| self.execute(command, &folder.path().join("image"), image));
        let Remains { status, image, files } =
            remains.map_err(|error| files::failure("run", &path, &error))?;
        if status.code().is_none() {
            let report = Report::error("interrupted", format!("the program was stopped ({status})"));
            session::show(&[report], arguments.common.message_format);
        }
        match layout.filter(|_| status.code().is_some()).and_then(|layout| Heap::from_image(image, layout)) {
            Some(heap) => *self = Runner { heap, files },
            None => {
                for ((_, file), position) in self.files.iter().zip(positions) {
                    position.and_then(|position| (&*file).seek(SeekFrom::Start(position))).ok();
                }
                return Ok(Outcome { succeeded: status.success() && !keeps_values(session), kept: false });
            }
        }
        Ok(Outcome { succeeded: status.success(), kept: true })
    }

    fn link(
        &self,
        session: &Session,
        runtime: &Runtime,
        program: &Program,
    ) -> Result<(Vec<u8>, Option<InputLayout>), Failure> {
        if !keeps_values(session) {
            return Ok((session.link(program, runtime, None)?, None));
        }
        let runtime = Runtime { image: true, ..runtime.clone() };
        let (code, layout) = program.link_input(&runtime.settings(), &self.heap)?;
        let linked = match code {
            InputCode::Wasm(wasm) => wasm,
            InputCode::Native(code) => session.executable(program, code, &runtime, None)?,
        };
        Ok((linked, Some(layout)))
    }

    /// The program reads `image` from a file at `path`, and appends its own.
    fn execute(&self, command: Command, path: &Path, mut image: Vec<u8>) -> io::Result<Remains> {
        fs::write(path, &image)?;
        let mut file = File::options().read(true).write(true).open(path)?;
        let (channel, mut child) = Channel::spawn(command)?;
        let given =
            self.files.iter().map(|(number, file)| (*number, file)).chain([(IMAGE_DESCRIPTOR, &file)]);
        let returned = channel.send(given).and_then(|()| channel.receive());
        drop(channel);
        let status = child.wait()?;
        file.seek(SeekFrom::Start(image.len() as u64))?;
        image.clear();
        let Ok(mut files) = returned else { return Ok(Remains { status, image, files: Vec::new() }) };
        files.retain(|(number, _)| *number != IMAGE_DESCRIPTOR);
        file.read_to_end(&mut image)?;
        Ok(Remains { status, image, files })
    }
}

/// A transformation of the whole program gives the same name different code in each.
pub fn keeps_values(session: &Session) -> bool {
    !session.options.transforms_core()
}

fn command(program: &Path, session: &Session, arguments: &Repl) -> io::Result<Command> {
    if session.options.target != Target::Wasm32 {
        return Ok(Command::new(program));
    }
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["repl", "--run-input"]).arg(program);
    command.args(arguments.folders.iter().flat_map(|folder| [Path::new("--dir"), folder]));
    let data = session.disk.packages.data_folders();
    command.args(data.iter().flat_map(|folder| [Path::new("--read-dir"), folder]));
    Ok(command)
}

/// The process that `command` starts for Wasm. Gives the program's exit code.
#[cfg(feature = "host")]
pub fn run_wasm(program: &Path, arguments: &Repl) -> Result<i32, Failure> {
    let prompt = Channel::inherited().map_err(|error| files::failure("run", program, &error))?;
    let outcome = crate::cache::Cache::open()?.lend(|cache| {
        let (folders, read_only) = (arguments.folders.clone(), arguments.read_only.clone());
        let options = gic_host::Options { arguments: vec!["repl".into()], folders, read_only, cache };
        gic_host::run_input(program, &options, &prompt)
    });
    Ok(outcome.map_err(|cause| Report::error("run", format!("cannot run the input: {cause:#}")))?)
}

#[cfg(not(feature = "host"))]
pub fn run_wasm(_: &Path, _: &Repl) -> Result<i32, Failure> {
    Err(Report::error("run", "this gic was built without the feature `host`, so it has no Wasm engine")
        .into())
}
