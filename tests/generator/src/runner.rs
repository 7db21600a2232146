//! Runs a program in several ways, and compares each with unoptimized eduction.

use crate::Program;
use gic_harness::{Case, Outcome, Way, execute_within, with_quick_c};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;
use std::time::Duration;
use std::{fmt, fs};

/// A program takes a fraction of a second. These end one that has lost its sharing, or that hangs.
const TIME_LIMIT: Duration = Duration::from_secs(120);
const HEAP_LIMIT: &str = "--max-heap=256M";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Engine {
    Eval,
    Combinators,
    Wasm,
    Node,
    Boehm,
    Copying,
    Ghc,
}

/// A way to run a program, written as `wasm-O1`, `copying-O2-tiny` or `ghc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route {
    engine: Engine,
    level: u8,
    /// Whether it has a tiny nursery and stack budget.
    tiny: bool,
}

impl Route {
    const REFERENCE: Route = Route { engine: Engine::Eval, level: 0, tiny: false };
    const GHC: Route = Route { engine: Engine::Ghc, ..Route::REFERENCE };

    /// Unoptimized graph reduction, and then Wasm and both native collectors at each level.
    pub fn usual() -> Vec<Route> {
        let compiled = [Engine::Wasm, Engine::Boehm, Engine::Copying].into_iter().flat_map(Route::levels);
        std::iter::once(Route { engine: Engine::Combinators, ..Route::REFERENCE }).chain(compiled).collect()
    }

    fn levels(engine: Engine) -> [Route; 3] {
        [0, 1, 2].map(|level| Route { engine, level, tiny: false })
    }

    /// With a tiny nursery and stack budget, if it has those.
    pub fn tiny(self) -> Route {
        Route { tiny: !matches!(self.engine, Engine::Eval | Engine::Combinators | Engine::Ghc), ..self }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let engine = format!("{:?}", self.engine).to_lowercase();
        let level = if self.engine == Engine::Ghc { String::new() } else { format!("-O{}", self.level) };
        f.pad(&format!("{engine}{level}{}", if self.tiny { "-tiny" } else { "" }))
    }
}

impl FromStr for Route {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Route, Self::Err> {
        let others = [Engine::Eval, Engine::Combinators, Engine::Node]
            .into_iter()
            .flat_map(Route::levels)
            .chain([Route::GHC]);
        let mut all = Route::usual().into_iter().chain(others).flat_map(|route| [route, route.tiny()]);
        all.find(|route| route.to_string() == text)
            .ok_or("a way is ghc, or one of eval, combinators, wasm, node, boehm and copying with a level, as in wasm-O1")
    }
}

pub struct Fault {
    pub route: Route,
    /// The exit code, which is 0 if it is the output that is wrong.
    pub code: i32,
    pub details: String,
}

impl Fault {
    /// Whether a smaller program's fault is likely to have the same cause.
    pub fn is_like(&self, other: &Fault) -> bool {
        let gist = |fault: &Fault| -> String {
            let message = fault.details.lines().nth(1).filter(|_| fault.code != 0).unwrap_or_default();
            message.chars().filter(|c| c.is_alphabetic()).take(24).collect()
        };
        (self.route, self.code) == (other.route, other.code) && gist(self) == gist(other)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.route, self.details)
    }
}

pub struct Runner {
    gic: PathBuf,
    cache: PathBuf,
    /// For each way, how many programs it has run, and their CPU time with compilation.
    pub tally: BTreeMap<Route, (u32, Duration)>,
    /// How many checks have had a value, and how many were undefined.
    pub checks: (usize, usize),
}

impl Runner {
    /// Both paths must be absolute.
    pub fn new(gic: PathBuf, cache: PathBuf) -> Runner {
        Runner { gic, cache, tally: BTreeMap::new(), checks: (0, 0) }
    }

    /// Adds another runner's counts to its own.
    pub fn absorb(&mut self, other: Runner) {
        for (route, (count, time)) in other.tally {
            self.record(route, count, time);
        }
        self.checks = (self.checks.0 + other.checks.0, self.checks.1 + other.checks.1);
    }

    fn record(&mut self, route: Route, programs: u32, cpu: Duration) {
        let (count, time) = self.tally.entry(route).or_default();
        (*count, *time) = (*count + programs, *time + cpu);
    }

    /// Gives the first way that fails, or that prints something else than eduction does.
    pub fn compare(&mut self, program: &Program, routes: &[Route]) -> Result<(), Fault> {
        let folder = tempfile::tempdir().expect("a temporary folder");
        program.write(folder.path()).expect("the program is written");
        let expected = self.run(Route::REFERENCE, folder.path())?;
        let lines = expected.lines().count();
        if lines != program.checks() {
            let details = format!("{} checks printed {lines} lines", program.checks());
            return Err(Fault { route: Route::REFERENCE, code: 0, details });
        }
        fs::write(folder.path().join("Main.stdout"), &expected).expect("the output is written");
        let undefined = expected.matches("undefined").count();
        self.checks = (self.checks.0 + lines - undefined, self.checks.1 + undefined);
        for &route in routes.iter().filter(|&&route| route != Route::REFERENCE) {
            let found = self.run(route, folder.path())?;
            if found != expected {
                let mut pairs = expected.lines().zip(found.lines());
                let (theirs, ours) = pairs.find(|(a, b)| a != b).unwrap_or((&expected, &found));
                let details = format!("printed {ours:?}, where eduction printed {theirs:?}");
                return Err(Fault { route, code: 0, details });
            }
        }
        Ok(())
    }

    fn run(&mut self, route: Route, folder: &Path) -> Result<String, Fault> {
        let mut outcome = self.execute(route, folder);
        if route.engine == Engine::Node && outcome.code == 0 {
            let ran = self.run_in_node(folder).map_err(|details| Fault { route, code: 0, details })?;
            outcome = Outcome { cpu: outcome.cpu + ran.cpu, ..ran };
        }
        self.record(route, 1, outcome.cpu);
        match outcome.code {
            0 => Ok(outcome.text()),
            code => Err(Fault { route, code, details: outcome.to_string() }),
        }
    }

    /// Also compares what the built program prints with `Main.stdout`.
    fn run_in_node(&self, folder: &Path) -> Result<Outcome, String> {
        let main = Case::find(&folder.to_string_lossy()).into_iter().find(|case| case.title() == "Main");
        let node = Way::new(gic_harness::Engine::Node, 0);
        node.run(&|| Command::new(&self.gic), &main.expect("the program is written"), folder)
    }

    fn execute(&self, route: Route, folder: &Path) -> Outcome {
        let mut command =
            Command::new(if route == Route::GHC { gic_harness::ghc() } else { self.gic.clone() });
        match route.engine {
            Engine::Eval => command.arg("eval"),
            Engine::Combinators => command.args(["eval", "--combinators"]),
            Engine::Wasm => command.arg("run"),
            Engine::Node => command.args(["-o", "program.wasm"]),
            Engine::Boehm => command.args(["run", "--target=native", "--gc=boehm"]),
            Engine::Copying => command.args(["run", "--target=native", "--gc=copying"]),
            Engine::Ghc => command.args(["-w", "-e", ":main"]),
        };
        if route != Route::GHC {
            command.args([&format!("-O{}", route.level), "--verify", HEAP_LIMIT]);
            command.args(if route.tiny { &["--nursery=4K", "--stack-budget=1K"][..] } else { &[] });
            with_quick_c(command.env("GIC_CACHE_DIR", &self.cache));
        }
        execute_within(command.arg("Main.hs").current_dir(folder), b"", TIME_LIMIT)
    }
}
