//! Long runs of generated programs.

use clap::Parser;
use gic_generator::{Program, Route, Runner, generate, shrink};
use gic_harness::repository;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{self, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;
use std::{fs, io, thread};

/// Runs generated programs by eduction and in other ways, and shrinks those that differ
#[derive(Parser)]
struct Options {
    /// The first seed
    first: u64,
    /// How many programs to generate
    count: u64,
    /// Such as eval-O2,combinators-O1,node-O1,ghc. An odd seed also gets a tiny nursery and stack budget
    /// [default: combinators-O0, and wasm, boehm and copying, at each level]
    #[arg(long, value_delimiter = ',')]
    ways: Vec<Route>,
    /// Keep at most this many of each program's checks, which makes it quicker to run
    #[arg(long)]
    checks: Option<usize>,
    /// The compiler to test
    #[arg(long, default_value_os_t = repository().join("target/release/gic"))]
    gic: PathBuf,
    /// Where failing programs and the compiler's cache go
    #[arg(long, default_value_os_t = repository().join("target/generated"))]
    out: PathBuf,
    /// The most smaller programs to try for each failure
    #[arg(long, default_value_t = 300)]
    shrink: usize,
    /// How many programs to run at once
    #[arg(short, long, default_value = "1")]
    jobs: NonZeroUsize,
    /// Write the programs, and run nothing
    #[arg(long)]
    write: bool,
}

impl Options {
    fn program(&self, seed: u64) -> Program {
        generate(seed).with_checks(self.checks.unwrap_or(usize::MAX))
    }

    fn folder(&self, seed: u64) -> PathBuf {
        self.out.join(seed.to_string())
    }

    fn routes(&self, seed: u64) -> Vec<Route> {
        let routes = if self.ways.is_empty() { Route::usual() } else { self.ways.clone() };
        routes.into_iter().map(|route| if seed % 2 == 1 { route.tiny() } else { route }).collect()
    }

    fn runner(&self) -> io::Result<Runner> {
        Ok(Runner::new(path::absolute(&self.gic)?, path::absolute(self.out.join("cache"))?))
    }
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(options: &Options) -> io::Result<bool> {
    let mut seeds = options.first..options.first.saturating_add(options.count);
    if options.write {
        return seeds.try_for_each(|seed| options.program(seed).write(&options.folder(seed))).map(|()| true);
    }
    if !options.gic.is_file() {
        return Err(io::Error::other(format!(
            "{} is missing: build it, or pass --gic",
            options.gic.display()
        )));
    }
    let (remaining, mut runner, mut failures) = (Mutex::new(seeds.clone()), options.runner()?, 0);
    thread::scope(|scope| -> io::Result<()> {
        let jobs: Vec<_> =
            (0..options.jobs.get()).map(|_| scope.spawn(|| work(options, &remaining))).collect();
        for job in jobs {
            let (other, failed) = job.join().expect("a job does not panic")?;
            runner.absorb(other);
            failures += failed;
        }
        Ok(())
    })?;
    println!("{:<18}{:>9}{:>18}", "way", "programs", "CPU seconds each");
    for (route, (count, time)) in &runner.tally {
        println!("{route:<18}{count:>9}{:>18.2}", time.as_secs_f64() / f64::from(*count));
    }
    let (defined, undefined) = runner.checks;
    println!(
        "seeds {seeds:?}: {} checks, {undefined} of them undefined; {failures} programs failed",
        defined + undefined
    );
    Ok(failures == 0)
}

/// Takes seeds until none remains. Also gives the number of programs that failed.
fn work(options: &Options, remaining: &Mutex<Range<u64>>) -> io::Result<(Runner, usize)> {
    let (mut runner, mut shrinker, mut failures) = (options.runner()?, options.runner()?, 0);
    for seed in std::iter::from_fn(|| remaining.lock().ok()?.next()) {
        let program = options.program(seed);
        let Err(fault) = runner.compare(&program, &options.routes(seed)) else { continue };
        failures += 1;
        println!("seed {seed}: {fault}");
        let small = shrink(program, options.shrink, &mut |smaller| {
            shrinker.compare(smaller, &[fault.route]).is_err_and(|other| other.is_like(&fault))
        });
        let folder = options.folder(seed);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        small.write(&folder)?;
        println!("seed {seed}: written to {}", folder.display());
    }
    Ok((runner, failures))
}
