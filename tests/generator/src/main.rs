//! Long runs of generated programs.

use clap::Parser;
use gic_generator::{Route, Runner, generate, shrink};
use gic_harness::repository;
use std::path::{self, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

/// Runs generated programs by eduction and in other ways, and shrinks those that differ
#[derive(Parser)]
struct Options {
    /// The first seed
    first: u64,
    /// How many programs to generate
    count: u64,
    /// Such as eval-O2,node-O1,ghc. An odd seed also gets a tiny nursery and stack budget
    /// [default: wasm, boehm and copying, at each level]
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
    /// Write the programs, and run nothing
    #[arg(long)]
    write: bool,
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
    let folder = |seed: u64| options.out.join(seed.to_string());
    let generate = |seed| generate(seed).with_checks(options.checks.unwrap_or(usize::MAX));
    if options.write {
        return seeds.try_for_each(|seed| generate(seed).write(&folder(seed))).map(|()| true);
    }
    if !options.gic.is_file() {
        return Err(io::Error::other(format!(
            "{} is missing: build it, or pass --gic",
            options.gic.display()
        )));
    }
    let (gic, cache) = (path::absolute(&options.gic)?, path::absolute(options.out.join("cache"))?);
    let (mut runner, mut shrinker) = (Runner::new(gic.clone(), cache.clone()), Runner::new(gic, cache));
    let routes = if options.ways.is_empty() { Route::compiled() } else { options.ways.clone() };
    let mut failures = 0;
    for seed in seeds.clone() {
        let program = generate(seed);
        let routes: Vec<Route> =
            routes.iter().map(|&it| if seed % 2 == 1 { it.tiny() } else { it }).collect();
        let Err(fault) = runner.compare(&program, &routes) else { continue };
        failures += 1;
        println!("seed {seed}: {fault}");
        let small = shrink(program, options.shrink, &mut |smaller| {
            shrinker.compare(smaller, &[fault.route]).is_err_and(|other| other.is_like(&fault))
        });
        if folder(seed).exists() {
            fs::remove_dir_all(folder(seed))?;
        }
        small.write(&folder(seed))?;
        println!("seed {seed}: written to {}", folder(seed).display());
    }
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
