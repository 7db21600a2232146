//! The project's chores: tests, benchmarks, the npm package and the playground.

mod bench;
mod builds;
mod chart;
mod checks;
mod fuzz;
mod large;
mod page;
mod tools;
mod wasm32;
mod web;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install what the tests need, and run the linters and all the tests
    Test,
    /// Run only the linters
    Lint,
    /// Time programs and builds beside GHC's, and write docs/performance.md
    Bench(bench::Options),
    /// Feed arbitrary input to one of the readers, under libFuzzer
    Fuzz(fuzz::Options),
    /// Build the npm package, and write its tarball to target/npm
    Npm,
    /// Build the playground, and serve it on localhost
    Playground(web::Playground),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Test => checks::test(),
        Task::Lint => checks::lint(),
        Task::Bench(options) => bench::run(&options),
        Task::Fuzz(options) => fuzz::fuzz(&options),
        Task::Npm => web::install().and_then(|()| web::package()),
        Task::Playground(options) => web::playground(&options),
    }
}
