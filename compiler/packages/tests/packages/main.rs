//! Projects in memory, from their files to their plans. What is expected is what cabal 3.10 does.

mod descriptions;
mod plans;
mod projects;
mod solver;
mod world;
