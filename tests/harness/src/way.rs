//! The ways to build and run a case.

use crate::{Case, Outcome, execute, ghc};
use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Node can crash by a race of its own in a fast call to its WASI (nodejs/node#46777).
const NODE_FLAGS: [&str; 2] = ["--no-warnings", "--no-turbo-fast-api-calls"];
/// Node's own WASI, as an example of a stock host.
const NODE_HOST: &str = r#"
const { WASI } = require("node:wasi");
const args = process.argv.slice(1);
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens: { ".": "." }, returnOnExit: true });
const wasm = new WebAssembly.Module(require("node:fs").readFileSync(args[0]));
process.exitCode = wasi.start(new WebAssembly.Instance(wasm, wasi.getImportObject()));
"#;
/// Small enough that nearly every function meets a collection and an unwinding.
const TINY: [&str; 2] = ["--nursery=4K", "--stack-budget=1K"];
const CONSTANT_SPACE_MEGABYTES: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Wasmtime,
    Node,
    Boehm,
    Copying,
    /// The peer of the benchmarks.
    Ghc,
}

#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub engine: Engine,
    pub level: u8,
    /// Whether it has a tiny nursery and stack budget.
    pub tiny: bool,
}

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let engine = format!("{:?}", self.engine).to_lowercase();
        write!(f, "{engine}-O{}{}", self.level, if self.tiny { "-tiny" } else { "" })
    }
}

impl Way {
    pub const fn new(engine: Engine, level: u8) -> Way {
        Way { engine, level, tiny: false }
    }

    pub const fn tiny(self) -> Way {
        Way { tiny: true, ..self }
    }

    pub fn program(self, folder: &Path) -> PathBuf {
        folder.join(if matches!(self.engine, Engine::Wasmtime | Engine::Node) {
            "program.wasm"
        } else {
            "program"
        })
    }

    /// Builds `self.program(folder)`. `gic` makes the command that starts gic.
    pub fn build(self, gic: &dyn Fn() -> Command, case: &Case, folder: &Path, flags: &[&str]) -> Outcome {
        let mut command = if self.engine == Engine::Ghc { Command::new(ghc()) } else { gic() };
        // A GHC in a container may see little but the folder that it starts in, and the temporary one.
        command.current_dir(if self.engine == Engine::Ghc { case.folder() } else { folder });
        match self.engine {
            Engine::Wasmtime | Engine::Node => command.args(["--target", "wasm32"]),
            Engine::Boehm => command.args(["--target", "native"]),
            Engine::Copying => command.args(["--target", "native", "--gc", "copying"]),
            Engine::Ghc => command
                .args(["-v0", "-outputdir"])
                .arg(folder)
                .arg(format!("-i{}", case.source.parent().unwrap().display())),
        };
        command.arg(format!("-O{}", self.level)).args(flags).args(if self.tiny { &TINY[..] } else { &[] });
        execute(command.arg(&case.source).arg("-o").arg(self.program(folder)), b"")
    }

    /// Runs the built program, and compares what it does with what the case expects.
    pub fn run(self, gic: &dyn Fn() -> Command, case: &Case, folder: &Path) -> Result<Outcome, String> {
        let program = self.program(folder);
        let mut command = match self.engine {
            Engine::Wasmtime => gic(),
            Engine::Node => Command::new("node"),
            Engine::Boehm | Engine::Copying | Engine::Ghc => Command::new(&program),
        };
        match self.engine {
            Engine::Wasmtime => command.arg("run").arg(&program).arg("--"),
            Engine::Node => command.args(NODE_FLAGS).args(["-e", NODE_HOST]).arg(&program),
            Engine::Boehm | Engine::Copying | Engine::Ghc => &mut command,
        };
        let ran = case.run(command.current_dir(folder))?;
        if self.bounds_memory(case) && ran.megabytes > CONSTANT_SPACE_MEGABYTES {
            Err(format!("used {} MB, over {CONSTANT_SPACE_MEGABYTES}", ran.megabytes))
        } else {
            Ok(ran)
        }
    }

    /// Node has a large heap of its own.
    pub fn bounds_memory(self, case: &Case) -> bool {
        let title = case.title();
        self.engine != Engine::Node && (title.starts_with("const-") || title.starts_with("select-"))
    }
}

impl Case {
    /// Gives the case's arguments and input to a command, and compares its output and exit code.
    pub fn run(&self, command: &mut Command) -> Result<Outcome, String> {
        let ran = execute(command.args(self.words("args")), &self.part("stdin").unwrap_or_default());
        let code = self.words("exit").first().map_or(0, |code| code.parse().expect("an exit code"));
        let expected = self.part("stdout").ok_or_else(|| format!("{}.stdout is missing", self.name))?;
        if ran.code != code {
            Err(format!("expected exit code {code}; {ran}"))
        } else if ran.stdout != expected {
            Err(first_difference(&String::from_utf8_lossy(&expected), &ran.text()))
        } else {
            Ok(ran)
        }
    }
}

fn first_difference(expected: &str, found: &str) -> String {
    let [expected, found] = [expected, found].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let line = expected.iter().zip(&found).take_while(|(one, other)| one == other).count();
    let [expected, found] =
        [expected, found].map(|lines| lines.get(line).map_or("the end".into(), |line| format!("{line:?}")));
    format!("wrong output at line {}\nexpected {expected:.300}\n   found {found:.300}", line + 1)
}
