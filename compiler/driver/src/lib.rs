//! Builds programs from modules. It does no I/O, reads no clock and starts no thread: a [`Host`] does.
//!
//! [`Project::discover`] follows the imports of a root module, or of whole components. [`Project::check`] runs the front end
//! on the modules found, and [`Project::compile`] the back end too, each only where the cache has no
//! result. A compiled [`Program`] then gives one module's object and interface, or is linked.

mod back;
mod component;
mod discover;
mod exporters;
mod front;
mod hash;
mod host;
mod imports;
mod inspect;
mod interface;
mod library;
mod link;
mod module_file;
mod options;
mod project;
mod prompt;
mod report;
mod warnings;
mod whole;

pub use component::{Component, Home, ModuleOptions, Provider};
pub use discover::{path_in_hierarchy, prepared_source};
pub use gic_pipeline::{Dispatch, FullLaziness, TailCalls, gcc_flags};
pub use gic_rt_core::{IMAGE_DESCRIPTOR, Settings};
pub use gic_rt_native::Collector;
pub use gic_syntax::{Cpp, Extensions};
pub use hash::Hash;
pub use host::{File, Found, Host, MemoryHost, source_paths};
pub use inspect::inspect;
pub use interface::{INTERFACE_EXTENSION, ObjectKind, target_of};
pub use library::{Library, LibrarySource};
pub use link::{C_HEADERS, NativeCode, NativeProgram, Program};
pub use module_file::{GENERATED_MARK, ModuleFiles, module_files};
pub use options::{Classes, Defunctionalization, Entry, Level, Options, Root, Stage, Target};
pub use project::{Outline, Project};
pub use prompt::{Heap, InputCode, InputLayout, Scope};
pub use report::Report;
pub use warnings::Warnings;

/// The release, and a hash of the compiler's sources. Objects are only used by the build that made them.
pub const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("GIC_BUILD"));
