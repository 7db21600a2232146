//! `gic eval`: evaluates a whole program's NVIL by eduction, or its erased Core by graph reduction.

use crate::arguments::{Eval, misuse};
use crate::monitor;
use crate::session::{Failure, Session};
use crate::system::Files;
use gic_driver::{Entry, Level, Project, Report, Stage};
use gic_eduction::{End, Options};

/// As for a compiled program.
const HEAP_EXHAUSTED: i32 = 251;

/// Gives the program's exit code.
pub fn eval(eval: &Eval) -> Result<i32, Failure> {
    let Eval { file, combinators, trace, max_heap, arguments, common } = eval;
    if common.emit == Some(Stage::Dispatcher) {
        misuse("`gic eval` links nothing, so it cannot emit `dispatcher`");
    }
    if *combinators && *trace {
        misuse("--trace shows the demands for variables, and --combinators leaves no variables");
    }
    let name = file.file_stem().unwrap_or_default().to_owned();
    let mut system = Files::new(std::iter::once(name).chain(arguments.iter().cloned()).collect());
    // The evaluator takes a few times what the program needs.
    let room = gic_os::memory::address_limit().map_or(u64::MAX, |limit| limit as u64 / 8);
    let max_heap = room.min(*max_heap);
    let (end, definition) = if *combinators {
        let (definitions, main) = prepare(eval, |project| project.erased())?;
        gic_combinators::evaluate(main, definitions, max_heap, &mut system)
    } else {
        let (program, own) = prepare(eval, |project| project.intensional())?;
        let options = Options { traced: if *trace { &own } else { &[] }, max_heap };
        gic_eduction::evaluate(&program, &options, &mut system)
    };
    match end {
        End::Exit(code) => Ok(code),
        End::HeapExhausted => {
            monitor::say("heap exhausted: the program needs more memory\n");
            Ok(HEAP_EXHAUSTED)
        }
        End::Foreign => {
            Err(Report::error("unsupported", "`gic eval` cannot run a program's foreign declarations").into())
        }
        End::Undefined(cause) => {
            Err(Report::error("undefined-behaviour", format!("{cause}, in `{definition}`"))
                .note("only an unsafe operation, such as `unsafeCoerce` or `unsafeAt`, can cause this")
                .into())
        }
    }
}

/// Takes the program as far as `stage` does, and frees the rest of what the compiler has made.
fn prepare<T>(Eval { file, common, .. }: &Eval, stage: fn(&Project) -> Option<T>) -> Result<T, Failure> {
    let mut session = Session::new(common)?;
    // The program as it is written: to be followed in a trace, and to judge the optimizer.
    if common.level.is_none() {
        session.options.level = Level::O0;
    }
    let root = session.root(file, Entry::Required)?;
    let project = session.discover(root);
    session.conclude(&project, stage(&project))
}
