//! The `gic` command: the driver, with files, threads, a C compiler and a Wasm engine around it.

mod arguments;
mod cache;
mod commands;
mod disk;
mod eval;
mod files;
mod javascript;
mod makefile;
mod monitor;
mod native;
mod project;
mod repl;
mod run;
mod schedule;
mod session;
mod system;

use arguments::{Arguments, Command, MessageFormat};
use clap::CommandFactory;
use session::Failure;
use std::{process, thread};

fn main() {
    monitor::report_panics();
    schedule::fit_address_space();
    let arguments = Arguments::read();
    let work = || {
        execute(&arguments).unwrap_or_else(|Failure(reports)| {
            session::show(&reports, message_format(&arguments));
            1
        })
    };
    let code = thread::scope(|scope| {
        schedule::spawn(scope, &work).map_or_else(work, |thread| thread.join().unwrap_or(1))
    });
    process::exit(code);
}

/// Gives the exit code.
fn execute(arguments: &Arguments) -> Result<i32, Failure> {
    match &arguments.command {
        Some(Command::Run(run)) => return run::run(run),
        Some(Command::Eval(eval)) => return eval::eval(eval),
        None => commands::build(&arguments.build)?,
        Some(Command::Build(build)) => project::build(build)?.map_or_else(|| commands::build(build), Ok)?,
        Some(Command::Test(test)) => return project::test(test),
        Some(Command::New { name }) => project::new(name)?,
        Some(Command::Freeze(common)) => project::freeze(common)?,
        Some(Command::Repl(repl)) => return repl::repl(repl),
        Some(Command::Check(check)) => commands::check(check)?,
        Some(Command::Compile(compile)) => commands::compile(compile)?,
        Some(Command::Link(link)) => commands::link(link)?,
        Some(Command::Deps(deps)) => makefile::deps(deps)?,
        Some(Command::Inspect { file }) => commands::inspect(file)?,
        Some(Command::Clean) => files::print(&cache::Cache::open()?.clean()?)?,
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "gic", &mut script);
            files::print(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(0)
}

fn message_format(arguments: &Arguments) -> MessageFormat {
    let common = match &arguments.command {
        Some(Command::Build(build)) => &build.common,
        Some(Command::Run(run)) => &run.common,
        Some(Command::Test(test)) => &test.common,
        Some(Command::Freeze(common)) => common,
        Some(Command::Eval(eval)) => &eval.common,
        Some(Command::Repl(repl)) => &repl.common,
        Some(Command::Check(check)) => &check.common,
        Some(Command::Compile(compile)) => &compile.common,
        Some(Command::Link(link)) => &link.common,
        Some(Command::Deps(deps)) => &deps.common,
        _ => &arguments.build.common,
    };
    common.message_format
}
