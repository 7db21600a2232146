//! The commands' syntax and help.

mod examples;
mod flags;
mod ghc;

pub use flags::{Common, Details, DispatchMethod, Form, MessageFormat, Platform, Runtime, size};

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};
use examples::*;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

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
    /// Build a program, as gic does without a command, or a Cabal project
    #[command(after_help = PROJECT_EXAMPLES)]
    Build(Build),
    /// Build a program and run it, or run a built one
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Build a project's test suites, and run them
    #[command(after_help = PROJECT_EXAMPLES)]
    Test(Test),
    /// Evaluate a program by eduction or by graph reduction, with no back end
    #[command(after_help = EVAL_EXAMPLES)]
    Eval(Eval),
    /// Evaluate expressions and definitions at a prompt
    #[command(after_help = crate::repl::HELP)]
    Repl(Repl),
    /// Show the errors of a module or a project, and build nothing
    Check(Check),
    /// Write a small Cabal project
    New {
        /// The folder to make, which is also the package's name
        name: PathBuf,
    },
    /// Write the versions and flags that a project uses to cabal.project.freeze
    Freeze(Common),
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
    /// The module that defines `main`. For `gic build` in a project: its targets, or none
    #[arg(value_name = "FILE")]
    pub targets: Vec<PathBuf>,
    #[command(flatten)]
    pub form: Form,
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
    /// A Haskell source, a .wasm program, a folder from --split, or a project's executable
    pub file: Option<PathBuf>,
    /// As with cabal, the arguments of a project's executable or of a script may come before `--` too
    #[arg(hide = true)]
    pub operands: Vec<OsString>,
    /// Let a Wasm program use this folder, as well as the current one
    #[arg(long = "dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
    /// Let a Wasm program read this folder, but not change it
    #[arg(long = "read-dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub read_only: Vec<PathBuf>,
    /// The program's own arguments
    #[arg(last = true)]
    pub arguments: Vec<OsString>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub runtime: Runtime,
}

impl Run {
    pub fn all_arguments(&self) -> Vec<OsString> {
        [&self.operands[..], &self.arguments].concat()
    }
}

#[derive(Args)]
pub struct Test {
    /// Test suites, packages or `all` [default: the current folder's package]
    pub targets: Vec<String>,
    /// Let a Wasm suite use this folder, as well as its package's
    #[arg(long = "dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
    /// Arguments for each suite, between spaces
    #[arg(long = "test-options", value_name = "TEXT", allow_hyphen_values = true)]
    pub options: Vec<String>,
    /// One argument for each suite
    #[arg(long = "test-option", value_name = "TEXT", allow_hyphen_values = true)]
    pub option: Vec<OsString>,
    /// Which of the suites' outputs to show
    #[arg(long = "test-show-details", value_name = "WHICH", default_value = "direct")]
    pub details: Details,
    /// More arguments for each suite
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
    /// A module to load, or a component of a project
    pub file: Option<PathBuf>,
    /// Run the Wasm program of one input, for the prompt that has started this process
    #[arg(long, hide = true)]
    pub run_input: Option<PathBuf>,
    /// A folder that this program may only read
    #[arg(long = "read-dir", hide = true, requires = "run_input")]
    pub read_only: Vec<PathBuf>,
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
    /// Any module, with or without `main`. In a project: its targets, or none
    #[arg(value_name = "FILE")]
    pub targets: Vec<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Compile {
    /// The module's source, or with --for its name. Its imports must have been compiled
    pub file: PathBuf,
    /// The project's program, or the script, that needs the module
    #[arg(long = "for", value_name = "TARGET", requires = "unit", help_heading = "Packages")]
    pub program: Option<PathBuf>,
    /// The component that the module is in: PACKAGE, or as in PACKAGE:exe:NAME
    #[arg(long, requires = "program", help_heading = "Packages")]
    pub unit: Option<String>,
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
    /// The project's program, or the script, whose modules these are
    #[arg(long = "for", value_name = "TARGET", help_heading = "Packages")]
    pub program: Option<PathBuf>,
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
    /// The module that defines `main`, or a project's program
    pub file: Option<PathBuf>,
    /// Where the rules put objects and interfaces [default, for a project: dist-gic/make]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out_dir: Option<PathBuf>,
    /// Where the rules put the program [default: the file's name, in --out-dir]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub runtime: Runtime,
}

/// The operand of a command that has found no project.
pub fn one_file(operands: &[PathBuf]) -> &Path {
    match operands {
        [file] => file,
        [] => misuse(
            "name a <FILE>, or use `gic build`, `run`, `test` or `check` in the folder of a Cabal project",
        ),
        [first, second, ..] => misuse(&format!(
            "unexpected argument `{}` after `{}`\n\n  tip: name only the main module's file: gic finds its imports",
            second.display(),
            first.display()
        )),
    }
}

/// Ends gic as clap does for any other usage error.
pub fn misuse(message: &str) -> ! {
    Arguments::command().error(ErrorKind::ArgumentConflict, message).exit()
}
