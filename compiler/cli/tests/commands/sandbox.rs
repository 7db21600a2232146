//! A temporary folder in which to run gic, with a cache of its own that already holds the library.

use gic_harness::{Outcome, execute, with_quick_c, without_network};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::UNIX_EPOCH;
use tempfile::TempDir;

pub const GIC: &str = env!("CARGO_BIN_EXE_gic");
pub const HELLO: &str = "main = putStrLn \"hello\"\n";

/// Defines a test for each target from a function of a `Sandbox`.
macro_rules! on_both_targets {
    ($($test:ident),* $(,)?) => {
        mod wasm {
            $(#[test] fn $test() { super::$test(&crate::sandbox::Sandbox::wasm()) })*
        }
        mod native {
            $(#[test] fn $test() { super::$test(&crate::sandbox::Sandbox::native()) })*
        }
    };
}
pub(crate) use on_both_targets;

pub struct Sandbox {
    folder: TempDir,
    pub target: &'static str,
}

impl Sandbox {
    pub fn wasm() -> Sandbox {
        Sandbox::cold("wasm32").warmed()
    }

    pub fn native() -> Sandbox {
        Sandbox::cold("native").warmed()
    }

    /// With an empty cache.
    pub fn cold(target: &'static str) -> Sandbox {
        let sandbox = Sandbox { folder: tempfile::tempdir().unwrap(), target };
        fs::create_dir(sandbox.path("")).unwrap();
        sandbox
    }

    /// Another one for the same target.
    pub fn sibling(&self) -> Sandbox {
        Sandbox::cold(self.target).warmed()
    }

    fn warmed(self) -> Sandbox {
        fs::create_dir_all(self.entries()).unwrap();
        for entry in fs::read_dir(seed().join(ENTRIES)).unwrap().flatten() {
            fs::copy(entry.path(), self.entries().join(entry.file_name())).ok();
        }
        self
    }

    pub fn is_wasm(&self) -> bool {
        self.target == "wasm32"
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("work").join(name)
    }

    pub fn cache(&self) -> PathBuf {
        self.folder.path().join("cache")
    }

    pub fn entries(&self) -> PathBuf {
        self.cache().join(ENTRIES)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, contents)).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The names in one of its folders, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap().flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A command that runs in the sandbox, with its cache.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.path("")).env("GIC_CACHE_DIR", self.cache()).env_remove("NO_COLOR");
        without_network(with_quick_c(&mut command));
        command
    }

    /// Runs gic with just these arguments, which spaces separate.
    pub fn bare(&self, arguments: &str) -> Outcome {
        execute(self.command(GIC).args(arguments.split_whitespace()), b"")
    }

    /// Like `bare`, for the sandbox's target.
    pub fn gic(&self, arguments: &str) -> Outcome {
        self.bare(&format!("{arguments} --target {}", self.target))
    }

    /// Builds `Main.hs` into `self.program()`.
    pub fn build(&self, flags: &str) -> Outcome {
        self.gic(&format!("Main.hs -o {} {flags}", self.program()))
    }

    pub fn program(&self) -> &'static str {
        if self.is_wasm() { "program.wasm" } else { "program" }
    }

    pub fn object(&self, module: &str) -> String {
        format!("{module}.{}", if self.is_wasm() { "o.wasm" } else { "o" })
    }

    pub fn run(&self, program: &str) -> Outcome {
        match self.is_wasm() {
            true => execute(self.command(GIC).args(["run", program]), b""),
            false => execute(&mut self.command(self.path(program)), b""),
        }
    }

    /// What `self.program()` prints.
    #[track_caller]
    pub fn output(&self) -> String {
        self.run(self.program()).succeeded().text()
    }
}

const ENTRIES: &str = "gic-cache-1";

/// A cache in which this gic has built hello world for both targets. Those of earlier builds of gic go.
fn seed() -> &'static Path {
    static SEED: OnceLock<PathBuf> = OnceLock::new();
    SEED.get_or_init(|| {
        let seeds = Path::new(env!("CARGO_TARGET_TMPDIR")).join("seeds");
        let built = fs::metadata(GIC).unwrap().modified().unwrap().duration_since(UNIX_EPOCH).unwrap();
        let seed = seeds.join(built.as_nanos().to_string());
        for old in fs::read_dir(seeds).into_iter().flatten().flatten().filter(|old| old.path() != seed) {
            fs::remove_dir_all(old.path()).ok();
        }
        let sandbox = Sandbox::cold("wasm32");
        sandbox.write("Seed.hs", "main = putStrLn \"seed\"\n");
        for target in ["wasm32", "native"] {
            execute(
                sandbox.command(GIC).args(["Seed.hs", "--target", target]).env("GIC_CACHE_DIR", &seed),
                b"",
            )
            .succeeded();
        }
        seed
    })
}

/// The parts for the numbers from 1 to `count`, one after another.
pub fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (1..=count).map(part).collect()
}

/// The modules that `--timings` lists as compiled, in order.
#[track_caller]
pub fn compiled_modules(outcome: Outcome) -> Vec<String> {
    let stderr = outcome.succeeded().stderr;
    let rows = stderr.lines().skip_while(|line| !line.starts_with("Modules compiled")).skip(1);
    let mut names: Vec<_> = rows.map_while(|row| Some(row.split_once(" ms  ")?.1.to_owned())).collect();
    names.sort();
    names
}

/// `Main` imports `Middle`, which imports `Base`. It prints `GREETING` and 30.
pub fn write_three_modules(sandbox: &Sandbox, greeting: &str) {
    let base = "{-# NOINLINE greet #-}\ngreet :: IO ()\ngreet = putStrLn \"GREETING\"\n\
                twice :: (a -> a) -> a -> a\ntwice f = f . f\n";
    sandbox.write("Base.hs", format!("module Base where\n{}", base.replace("GREETING", greeting)));
    sandbox.write(
        "Middle.hs",
        "module Middle (greet, grow) where\nimport Base\ngrow :: Int -> Int\ngrow = twice (+ 10)\n",
    );
    sandbox.write("Main.hs", "import Middle\nmain = greet >> print (grow 10)\n");
}
