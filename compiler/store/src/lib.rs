//! Gets Cabal packages from repositories and from git, and keeps them unpacked in a folder that all of a
//! user's builds share.
//!
//! Whatever enters that folder is first made elsewhere and then renamed, so builds need no locks, and a
//! failure leaves nothing behind. An unpacked package never changes. Nothing of a package is run.

mod archive;
mod digest;
mod git;
mod http;
mod progress;
mod repositories;
mod settings;
mod store;
mod tree;

pub use repositories::Repositories;
pub use settings::Settings;
pub use store::Store;
