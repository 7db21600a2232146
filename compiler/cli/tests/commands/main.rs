//! Tests of the commands, as a user runs them.

mod cache;
mod eval;
mod faulty_objects;
mod foreign;
mod incremental;
mod make;
mod messages;
mod modules;
mod sandbox;
mod separate;
mod techniques;
mod usage;
