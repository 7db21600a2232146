//! Tests of the commands, as a user runs them.

mod advice;
mod cache;
mod combinators;
mod eval;
mod faulty_objects;
mod foreign;
mod habits;
mod hosts;
mod incremental;
mod installed;
mod large;
mod limits;
mod make;
mod messages;
mod modules;
mod passes;
mod portability;
mod repl;
mod running;
mod sandbox;
mod separate;
mod sharing;
mod sources;
mod surroundings;
mod techniques;
mod usage;
