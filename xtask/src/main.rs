//! The project's chores: tests, benchmarks, the npm package and the playground.

mod bench;
mod builds;
mod chart;
mod fuzz;
mod large;
mod lint;
mod musl;
mod page;
mod programs;
mod projects;
mod steps;
mod tiers;
mod tools;
mod wasm32;
mod web;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the Rust linters, the crates' own tests and a sample of the others
    Quick,
    /// Install what the tests need, and run the linters and all the tests, as CI does
    Test,
    /// Run `test`, and then the checks that take too long for CI
    Full(tiers::Full),
    /// Run only the linters
    Lint,
    /// Time programs and builds beside those of $GHC, and write docs/performance.md
    Bench(bench::Options),
    /// Feed arbitrary input to one of the readers, under libFuzzer
    Fuzz(fuzz::Options),
    /// Build gic for musl, and run a Wasm program and a native one with it
    Musl,
    /// Build the npm package, and write its tarball to target/npm
    Npm,
    /// Build the playground, and serve it on localhost
    Playground(web::Playground),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Quick => steps::timed(tiers::quick),
        Task::Test => steps::timed(tiers::test),
        Task::Full(options) => steps::timed(|steps| tiers::full(steps, &options)),
        Task::Lint => steps::timed(tiers::lint),
        Task::Bench(options) => bench::run(&options),
        Task::Fuzz(options) => fuzz::fuzz(&options),
        Task::Musl => musl::check(),
        Task::Npm => web::install().and_then(|()| web::package()),
        Task::Playground(options) => web::playground(&options),
    }
}
