//! Tests of the commands, as a user runs them.

mod cache;
mod eval;
mod faulty_objects;
mod foreign;
mod hosts;
mod incremental;
mod installed;
mod large;
mod limits;
mod make;
mod messages;
mod modules;
mod passes;
mod repl;
mod sandbox;
mod separate;
mod sources;
mod surroundings;
mod techniques;
mod usage;
