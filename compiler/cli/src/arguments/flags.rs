//! The flags that commands share, and the options that they stand for.

use super::misuse;
use crate::files;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use gic_driver::{
    Classes, Cpp, Defunctionalization, Dispatch, Extensions, FullLaziness, Level, Options, Settings, Stage,
    TailCalls, Target, Warnings,
};
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(Args)]
pub struct Common {
    /// Look for imported sources here, after the root file's folder
    #[arg(short = 'i', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Modules")]
    pub source_folders: Vec<PathBuf>,
    /// Look for compiled modules here
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Modules")]
    pub object_folders: Vec<PathBuf>,
    /// Turn on a language extension, or turn it off with NoNAME
    #[arg(short = 'X', value_name = "EXTENSION", help_heading = "Modules")]
    pub extensions: Vec<String>,
    /// Define a macro for CPP, as 1 unless it is given a value
    #[arg(short = 'D', value_name = "NAME[=VALUE]", help_heading = "Modules")]
    pub macros: Vec<String>,
    /// Look here for the files that CPP includes
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Modules")]
    pub include_folders: Vec<String>,

    /// Let a single file use a package: NAME, NAME-VERSION, or a name and a range
    #[arg(long = "package", value_name = "PACKAGE", help_heading = "Packages")]
    pub packages: Vec<String>,
    /// Use only the packages that are on this machine
    #[arg(long, help_heading = "Packages")]
    pub offline: bool,
    /// Ask the repositories for their new versions first
    #[arg(long, conflicts_with = "offline", help_heading = "Packages")]
    pub refresh: bool,

    /// What to build for [default: wasm32]
    #[arg(long, help_heading = "Code")]
    pub target: Option<Platform>,
    /// 0 does not optimize, 1 optimizes each module, and 2 also the whole program. -O alone is -O1 [default: 1, or 0 for eval]
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=2), help_heading = "Code")]
    pub level: Option<u8>,
    /// The garbage collector of a native program [default: boehm]
    #[arg(long, value_name = "COLLECTOR", help_heading = "Code")]
    pub gc: Option<Gc>,
    /// Make Wasm for hosts that lack its tail calls, such as Safari before 18.2
    #[arg(long, help_heading = "Code")]
    pub no_tail_calls: bool,
    /// Keep the names of functions, for profilers
    #[arg(short = 'g', help_heading = "Code")]
    pub debug: bool,

    /// How functions become data
    #[arg(long, value_name = "METHOD", default_value = "modular", help_heading = "Techniques")]
    pub defunc: Defunc,
    /// What instances of classes become
    #[arg(long, value_name = "FORM", default_value = "dictionaries", help_heading = "Techniques")]
    pub classes: ClassForm,
    /// How the code of a closure or a suspension is found
    #[arg(long, value_name = "METHOD", default_value = "tags", help_heading = "Techniques")]
    pub dispatch: DispatchMethod,
    /// Move all that does not depend on a function's parameter out of the function, not only what is costly
    #[arg(long, help_heading = "Techniques", overrides_with = "no_full_laziness")]
    pub full_laziness: bool,
    /// Move nothing out of a function or a loop, so that no call keeps a value for the next
    #[arg(long, help_heading = "Techniques", overrides_with = "full_laziness")]
    pub no_full_laziness: bool,

    /// Warn of incomplete and redundant patterns, missing methods, and unused names.
    /// As in GHC, there are also -Wall, -Werror, -w, -WNAME, -Wno-NAME and -Werror=NAME
    #[arg(short = 'W', value_name = "NAME", help_heading = "Messages")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "")]
    pub warnings: Vec<String>,
    /// How to print errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "text", help_heading = "Messages")]
    pub message_format: MessageFormat,
    /// Print the root module at this stage of the compiler
    #[arg(long, value_name = "STAGE", value_parser = stage_parser(), help_heading = "Messages")]
    pub emit: Option<Stage>,
    /// Show where the build's time went
    #[arg(long, help_heading = "Messages")]
    pub timings: bool,

    /// The most modules to compile at once [default: the number of cores]
    #[arg(short, long, value_name = "COUNT")]
    pub jobs: Option<NonZeroUsize>,
    /// Check the compiler's own work after each pass
    #[arg(long)]
    pub verify: bool,
    /// Likewise for the library's modules
    #[arg(long, hide = true)]
    pub verify_library: bool,
}

/// Where a program is written, and as what.
#[derive(Args, Default)]
pub struct Form {
    /// Where to write the program, or - for standard output [default: the file's name in the current folder, or in a project's dist-gic]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write a folder with a .wasm file for each module, and a manifest (wasm32 only)
    #[arg(long, help_heading = "Program")]
    pub split: bool,
    /// Also write an ES module that starts the program and has its exports, and its types
    #[arg(long, conflicts_with = "split", help_heading = "Program")]
    pub js: bool,
}

#[derive(Args, Clone)]
pub struct Runtime {
    /// Make the program report its allocation, collections, peak heap and time
    #[arg(long, help_heading = "Program")]
    pub stats: bool,
    /// Stop the program when its heap would pass this size, such as 512M
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Program")]
    pub max_heap: Option<u64>,
    /// Link a native program with a C source, an object, an archive, or -lLIBRARY
    #[arg(long, value_name = "FILE", allow_hyphen_values = true, help_heading = "Program")]
    pub link: Vec<String>,
    /// The bytes allocated between collections, for testing the collector
    #[arg(long, value_name = "SIZE", value_parser = small_size, hide = true)]
    pub nursery: Option<u32>,
    /// The bytes of stack used before unwinding, for testing it
    #[arg(long, value_name = "SIZE", value_parser = small_size, hide = true)]
    pub stack_budget: Option<u32>,
    /// Whether the program is an input at the prompt
    #[arg(skip)]
    pub image: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Platform {
    Wasm32,
    Native,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Gc {
    Boehm,
    Copying,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Defunc {
    /// Each module on its own, after types are erased
    Modular,
    /// The whole program's Core, with one guarded type and one polymorphic apply
    Typed,
    /// The whole program's Core, with clones, and a closure type for each function type
    Specialized,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ClassForm {
    /// Records of methods
    Dictionaries,
    /// Constructors, on which the methods dispatch
    Concretized,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum DispatchMethod {
    /// A switch over direct calls
    Tags,
    /// An indirect call, as after closure conversion
    Pointers,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Details {
    /// As they are written
    #[value(alias = "streaming", alias = "always")]
    Direct,
    /// Only those of the suites that fail
    Failures,
    Never,
}

impl Common {
    /// The target that the flags choose. What they leave open is as in `usual`.
    pub fn target_or(&self, usual: Target) -> Target {
        let native = self.target.map_or(usual != Target::Wasm32, |platform| platform == Platform::Native);
        let copying = self.gc.map_or(usual == Target::NativeCopying, |gc| gc == Gc::Copying);
        match (native, copying) {
            (false, _) => Target::Wasm32,
            (true, false) => Target::NativeBoehm,
            (true, true) => Target::NativeCopying,
        }
    }

    pub fn options(&self) -> Options {
        let mut extensions = Extensions::default();
        for name in &self.extensions {
            if let Err(error) = extensions.apply(name) {
                let hint = error.hint.map(|hint| format!("\n\n  tip: {hint}")).unwrap_or_default();
                misuse(&format!("-X {name}: {}{hint}", error.message));
            }
        }
        let mut warnings = Warnings::default();
        self.warnings.iter().try_for_each(|name| warnings.apply(name)).unwrap_or_else(|cause| misuse(&cause));
        Options {
            target: self.target_or(Target::Wasm32),
            level: [Level::O0, Level::O1, Level::O2][usize::from(self.level.unwrap_or(1))],
            extensions,
            cpp: Cpp::new(&self.macros, &self.include_folders).unwrap_or_else(|cause| misuse(&cause)),
            warnings,
            verify: self.verify,
            verify_library: self.verify_library,
            debug: self.debug,
            emit: self.emit,
            full_laziness: match (self.full_laziness, self.no_full_laziness) {
                (true, _) => FullLaziness::Everything,
                (_, true) => FullLaziness::Off,
                _ => FullLaziness::Costly,
            },
            dispatch: match self.dispatch {
                DispatchMethod::Tags => Dispatch::Tags,
                DispatchMethod::Pointers => Dispatch::Pointers,
            },
            tail_calls: if self.no_tail_calls { TailCalls::Avoided } else { TailCalls::Used },
            classes: match self.classes {
                ClassForm::Dictionaries => Classes::Dictionaries,
                ClassForm::Concretized => Classes::Concretized,
            },
            defunctionalization: match self.defunc {
                Defunc::Modular => Defunctionalization::Modular,
                Defunc::Typed => Defunctionalization::Typed,
                Defunc::Specialized => Defunctionalization::Specialized,
            },
            ..Options::default()
        }
    }

    /// For the commands that do not see all of a program's sources.
    pub fn refuse_whole_program_flags(&self, command: &str) {
        if self.options().transforms_core() {
            misuse(&format!(
                "--defunc and --classes transform a whole program from its sources, which `{command}` does not do"
            ));
        }
    }
}

impl Form {
    pub fn is_usual(&self) -> bool {
        self.output.is_none() && !self.split && !self.js
    }

    /// Ends gic if it cannot write such a program in this form.
    pub fn check(&self, options: &Options) {
        let is_printed = self.output.as_deref().is_some_and(files::is_standard_output);
        let is_native = options.target != Target::Wasm32;
        let faults = [
            (self.js && is_native, "--js needs --target wasm32"),
            (self.js && is_printed, "--js writes three files, so it cannot take `-o -`"),
            (self.split && is_printed, "--split writes a folder, so it cannot take `-o -`"),
            (
                self.split && is_native,
                "--split is for wasm32; on native, `gic compile --shared` keeps a module apart",
            ),
            (
                self.split && options.transforms_core(),
                "--split keeps modules apart, and --defunc and --classes join them",
            ),
        ];
        if let Some((_, message)) = faults.into_iter().find(|&(is_fault, _)| is_fault) {
            misuse(message);
        }
    }
}

impl Runtime {
    pub fn settings(&self) -> Settings {
        Settings {
            nursery_bytes: self.nursery,
            stack_budget: self.stack_budget,
            max_heap: self.max_heap,
            stats: self.stats,
            image: self.image,
        }
    }

    /// The flags that give these settings.
    pub fn flags(&self) -> Vec<String> {
        let flags = [
            self.stats.then(|| "--stats".to_owned()),
            self.max_heap.map(|bytes| format!("--max-heap={bytes}")),
            self.nursery.map(|bytes| format!("--nursery={bytes}")),
            self.stack_budget.map(|bytes| format!("--stack-budget={bytes}")),
        ];
        flags.into_iter().flatten().chain(self.link.iter().map(|it| format!("--link={it}"))).collect()
    }
}

fn stage_parser() -> impl TypedValueParser<Value = Stage> {
    PossibleValuesParser::new(Stage::ALL.map(|(name, _)| name))
        .try_map(|name| Stage::named(&name).ok_or("no such stage"))
}

/// A positive number of bytes, with K, M or G for powers of 1024.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let (count, shift) =
        digits.parse::<u64>().ok().zip(shift).ok_or("expected a size such as 4096, 64K, 512M or 2G")?;
    match count.checked_mul(1 << shift) {
        Some(0) => Err("the size must be more than 0"),
        bytes => bytes.ok_or("the size is too large"),
    }
}

fn small_size(text: &str) -> Result<u32, &'static str> {
    size(text)?.try_into().map_err(|_| "the size is too large")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_units() {
        assert_eq!(["7", "2k", "3MB", "1G"].map(size), [Ok(7), Ok(2048), Ok(3 << 20), Ok(1 << 30)]);
        for text in ["", "0", "M", "-1", "1.5G", "1T", "99999999999999G"] {
            assert!(size(text).is_err(), "{text}");
        }
    }
}
