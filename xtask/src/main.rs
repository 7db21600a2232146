//! The project's chores: `cargo xtask test` and `cargo xtask bench`.

mod bench;
mod builds;
mod chart;
mod checks;
mod page;
mod tools;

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
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Test => checks::lint().and_then(|()| checks::test()),
        Task::Lint => checks::lint(),
        Task::Bench(options) => bench::run(&options),
    }
}
