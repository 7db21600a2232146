//! Follows the passes that threads run: for the progress line, `--timings` and internal errors.

use crate::schedule::lock;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{backtrace, env, panic, process};

/// Builds shorter than this print nothing.
const QUIET_PERIOD: Duration = Duration::from_millis(300);
const LISTED_MODULES: usize = 10;
const CLEAR_LINE: &str = "\r\x1b[K";
/// `EX_SOFTWARE`, which tells gic's own faults from the user's.
pub const INTERNAL_ERROR: u8 = 70;

struct Activity {
    module: String,
    pass: &'static str,
    since: Instant,
}

thread_local! {
    static CURRENT: RefCell<Option<Activity>> = const { RefCell::new(None) };
}

#[derive(Default)]
struct State {
    jobs: usize,
    finished: usize,
    line_shown: bool,
    by_pass: BTreeMap<&'static str, Duration>,
    by_module: BTreeMap<String, Duration>,
}

pub struct Monitor {
    start: Instant,
    terminal: bool,
    state: Mutex<State>,
}

/// Whether standard error is a terminal that understands escapes.
pub fn is_terminal() -> bool {
    io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Prints to standard error, where a failure has nowhere to be reported.
pub fn say(text: &str) {
    io::stderr().write_all(text.as_bytes()).ok();
}

impl Monitor {
    pub fn new() -> Monitor {
        Monitor { start: Instant::now(), terminal: is_terminal(), state: Mutex::default() }
    }

    pub fn plan(&self, jobs: usize) {
        lock(&self.state).jobs += jobs;
    }

    pub fn finish_job(&self) {
        lock(&self.state).finished += 1;
    }

    /// `module` is empty for work on the whole program.
    pub fn enter(&self, module: &str, pass: &'static str) {
        self.leave();
        CURRENT.set(Some(Activity { module: module.to_owned(), pass, since: Instant::now() }));
        if self.terminal && self.start.elapsed() > QUIET_PERIOD {
            let mut state = lock(&self.state);
            let share = 100 * state.finished / state.jobs.max(1);
            let line = format!("[{share:3}%] {module} {pass}").replace("]  ", "] ");
            say(&format!("{CLEAR_LINE}{line:.70}"));
            state.line_shown = true;
        }
    }

    pub fn leave(&self) {
        if let Some(Activity { module, pass, since }) = CURRENT.take() {
            let (spent, mut state) = (since.elapsed(), lock(&self.state));
            *state.by_pass.entry(pass).or_default() += spent;
            if !module.is_empty() {
                *state.by_module.entry(module).or_default() += spent;
            }
        }
    }

    /// Removes the progress line, before anything else is printed.
    pub fn clear(&self) {
        if std::mem::take(&mut lock(&self.state).line_shown) {
            say(CLEAR_LINE);
        }
    }

    /// Where the time went. Threads' times add up, so the passes may exceed the total.
    pub fn timings(&self) -> String {
        let state = lock(&self.state);
        let mut text = String::new();
        let mut table = |title: String, mut rows: Vec<(&str, Duration)>, most: usize| {
            rows.sort_by_key(|&(_, spent)| std::cmp::Reverse(spent));
            writeln!(text, "{title}").ok();
            for (name, spent) in rows.iter().take(most) {
                writeln!(text, "{:10.1} ms  {name}", spent.as_secs_f64() * 1e3).ok();
            }
            if rows.len() > most {
                writeln!(text, "{:15}and {} more", "", rows.len() - most).ok();
            }
        };
        table(
            "Passes".into(),
            state.by_pass.iter().map(|(&pass, &spent)| (pass, spent)).collect(),
            usize::MAX,
        );
        let modules: Vec<_> =
            state.by_module.iter().map(|(module, &spent)| (module.as_str(), spent)).collect();
        table(format!("Modules compiled: {}", modules.len()), modules, LISTED_MODULES);
        table("Total".into(), vec![("elapsed", self.start.elapsed())], 1);
        text
    }
}

/// Makes a panic on any thread end the process, with a message that names the pass.
pub fn report_panics() {
    panic::set_hook(Box::new(|panic| {
        let place = CURRENT.with(|current| match current.try_borrow().as_deref() {
            Ok(Some(Activity { module, pass, .. })) if module.is_empty() => format!(" in the pass `{pass}`"),
            Ok(Some(Activity { module, pass, .. })) => {
                format!(" in the pass `{pass}`, on the module `{module}`")
            }
            _ => String::new(),
        });
        let mut text = String::from(if is_terminal() { CLEAR_LINE } else { "" });
        writeln!(text, "error[internal]: internal error{place}: {}", panic.payload_as_str().unwrap_or(""))
            .ok();
        let line =
            panic.location().map(|at| format!(", at {} line {}", at.file(), at.line())).unwrap_or_default();
        writeln!(text, "  = note: this is a fault in gic {}{line}, not in your program", gic_driver::VERSION)
            .ok();
        let trace = backtrace::Backtrace::capture();
        if trace.status() == backtrace::BacktraceStatus::Captured {
            writeln!(text, "{trace}").ok();
        }
        say(&text);
        process::exit(INTERNAL_ERROR.into());
    }));
}
