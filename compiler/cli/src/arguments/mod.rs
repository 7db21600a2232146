//! The commands' syntax and help.

mod examples;
mod flags;
mod ghc;

pub use flags::{Common, DispatchMethod, MessageFormat, Platform, Runtime, size};

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};
use examples::*;
use std::ffi::OsString;
use std::path::PathBuf;

/// Compiles Haskell to WebAssembly and to native code.
///
/// Without a command, builds a program and the modules that it imports.
#[derive(Parser)]
#[command(name = "gic", version = gic_driver::VERSION, after_help = EXAMPLES)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
#[command(args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub build: Build,
}

impl Arguments {
    /// The process's own. A mistake in them ends it.
    pub fn read() -> Arguments {
        let words = ghc::translate(std::env::args_os().collect());
        Arguments::parse_from(words.unwrap_or_else(|cause| misuse(&cause)))
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a program, as gic does without a command
    Build(Build),
    /// Build a program and run it, or run a built one
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Evaluate a program by eduction or by graph reduction, with no back end
    #[command(after_help = EVAL_EXAMPLES)]
    Eval(Eval),
    /// Evaluate expressions and definitions at a prompt
    #[command(after_help = crate::repl::HELP)]
    Repl(Repl),
    /// Show a module's errors, and build nothing
    Check(Check),
    /// Compile one module to an object and an interface
    #[command(after_help = SEPARATE_EXAMPLES)]
    Compile(Compile),
    /// Link compiled modules into a program, without their sources
    #[command(after_help = SEPARATE_EXAMPLES)]
    Link(Link),
    /// Print Makefile rules that build a program module by module
    #[command(after_help = DEPS_EXAMPLES)]
    Deps(Deps),
    /// Print a compiled module's interface
    Inspect {
        /// An interface (Lib.gi), or the object beside one
        file: PathBuf,
    },
    /// Empty the cache
    Clean,
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Build {
    /// The module that defines `main`
    #[arg(required = true)]
    pub file: Option<PathBuf>,
    /// Where to write the program, or - for standard output [default: the file's name, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also write an ES module that starts the program and has its exports, and its types
    #[arg(long, help_heading = "Program")]
    pub js: bool,
    /// As in GHC, the file may then be named by its module, or without its extension
    #[arg(long)]
    pub make: bool,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub runtime: Runtime,
}

#[derive(Args)]
pub struct Run {
    /// A Haskell source, a .wasm program, or a folder from `gic link --split`
    pub file: PathBuf,
    /// Let a Wasm program use this folder, as well as the current one
    #[arg(long = "dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
    /// The program's own arguments
    #[arg(last = true)]
    pub arguments: Vec<OsString>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub runtime: Runtime,
}

#[derive(Args)]
pub struct Eval {
    /// The module that defines `main` or `result`
    pub file: PathBuf,
    /// Translate the program to combinators and reduce them, instead of evaluating its NVIL by eduction
    #[arg(long)]
    pub combinators: bool,
    /// Print each demand for a variable of your modules, with its context, to standard error
    #[arg(long)]
    pub trace: bool,
    /// Stop the program when it needs more memory than this
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "2G")]
    pub max_heap: u64,
    /// The program's own arguments
    #[arg(last = true)]
    pub arguments: Vec<OsString>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Repl {
    /// A module to load
    pub file: Option<PathBuf>,
    /// Let a Wasm program use this folder, as well as the current one
    #[arg(long = "dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub runtime: Runtime,
}

#[derive(Args)]
pub struct Check {
    /// Any module, with or without `main`
    pub file: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Compile {
    /// The module's source. Its imports must have been compiled
    pub file: PathBuf,
    /// Where to write the object and the interface. It is searched for imports too
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out_dir: PathBuf,
    /// Write a shared object, which programs load when they start (native only)
    #[arg(long)]
    pub shared: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Link {
    /// Where to write the program, or - for standard output
    #[arg(short, long, value_name = "FILE", required_unless_present = "emit")]
    pub output: Option<PathBuf>,
    /// The module that defines `main`
    #[arg(long, value_name = "MODULE", default_value = "Main")]
    pub main: String,
    /// Write a folder with a .wasm file for each module, and a manifest (wasm32 only)
    #[arg(long)]
    pub split: bool,
    /// Also write an ES module that starts the program and has its exports, and its types
    #[arg(long, conflicts_with = "split", help_heading = "Program")]
    pub js: bool,

    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub runtime: Runtime,
}

#[derive(Args)]
pub struct Deps {
    /// The module that defines `main`
    pub file: PathBuf,
    /// Where the rules put objects and interfaces
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out_dir: PathBuf,
    /// Where the rules put the program [default: the file's name, in --out-dir]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub runtime: Runtime,
}

/// Ends gic as clap does for any other usage error.
pub fn misuse(message: &str) -> ! {
    Arguments::command().error(ErrorKind::ArgumentConflict, message).exit()
}
