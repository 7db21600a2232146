//! Tests of the store, against a server on loopback that follows hackage-server's routes.

mod archives;
mod git;
mod network;
mod repositories;
mod world;
