//! Tests of the commands, as a user runs them.

mod cache;
mod faulty_objects;
mod incremental;
mod make;
mod messages;
mod modules;
mod sandbox;
mod separate;
mod usage;
