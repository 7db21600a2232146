//! Measures the parts of docs/performance.md, and rewrites each as soon as it is measured.

use crate::tools::{self, C_COMPILER, CABAL, GHC, GHC_MTL, LIBGC};
use crate::{builds, chart, large, page, programs, projects};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use gic_harness::{Case, repository};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

#[derive(clap::Args)]
pub struct Options {
    /// The parts to measure and rewrite: speed, techniques, builds, projects or large. Any other word selects
    /// the programs that have it in their names, and then no page is written
    words: Vec<String>,
    /// Measure this gic, and build none
    #[arg(long, value_name = "FILE")]
    gic: Option<PathBuf>,
    /// How often to repeat each measurement. The best counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Part {
    Speed,
    Techniques,
    Builds,
    Projects,
    Large,
}

pub fn run(Options { words, gic, runs }: &Options) -> Result<()> {
    let part = |word: &String| Part::from_str(word, false).ok();
    let filters: Vec<_> = words.iter().filter(|word| part(word).is_none()).collect();
    let mut parts: Vec<_> = words.iter().filter_map(part).collect();
    if parts.is_empty() {
        parts.extend(if filters.is_empty() {
            Part::value_variants()
        } else {
            &[Part::Speed, Part::Techniques]
        });
    }
    let mut cases = Case::find("tests/bench");
    for filter in &filters {
        ensure!(
            cases.iter().any(|case| case.name.contains(*filter)),
            "no benchmark has `{filter}` in its name"
        );
    }
    cases.retain(|case| filters.is_empty() || filters.iter().any(|filter| case.name.contains(*filter)));

    tools::provide(&[C_COMPILER, LIBGC])?;
    if env::var_os("GHC").is_none() && (parts.contains(&Part::Speed) || parts.contains(&Part::Builds)) {
        tools::provide(&[GHC, GHC_MTL])?;
    }
    if env::var_os("CABAL").is_none() && parts.contains(&Part::Projects) {
        tools::provide(&[GHC, CABAL])?;
    }
    let bench = Bench { gic: &tools::gic(gic.as_deref())?, cases, runs: *runs, writes: filters.is_empty() };
    parts.into_iter().try_for_each(|part| bench.measure(part))
}

struct Bench<'a> {
    gic: &'a Path,
    cases: Vec<Case>,
    runs: u32,
    writes: bool,
}

impl Bench<'_> {
    fn measure(&self, part: Part) -> Result<()> {
        let (cache, runs) = (tempfile::tempdir()?, self.runs);
        let gic = || {
            let mut command = Command::new(self.gic);
            command.env("GIC_CACHE_DIR", cache.path());
            command
        };
        let sections = match part {
            Part::Speed => {
                let peer = builds::peer()?;
                let rows = self.cases.iter().map(|case| programs::beside_ghc(&gic, case, runs));
                let rows = rows.collect::<Result<Vec<_>>>()?;
                self.write("docs/performance.svg", |_| chart::draw(&rows))?;
                page::speed(&rows, builds::hello_bytes(self.gic)?, &peer, runs)?
            }
            Part::Techniques => {
                // A cliff is exponential without hoisting, which cannot see through `--defunc`.
                let cases = self.cases.iter().filter(|case| !case.name.contains("/cliffs/"));
                let rows = cases.map(|case| programs::with_techniques(&gic, case, runs));
                page::techniques(&rows.collect::<Result<Vec<_>>>()?, runs)?
            }
            Part::Builds => {
                let peer = builds::peer()?;
                page::builds(&builds::measure(self.gic, &self.cases, runs)?, &peer, runs)?
            }
            Part::Projects => page::projects(&projects::measure(self.gic, runs)?, runs)?,
            Part::Large => page::large(&large::measure(self.gic, runs)?, runs)?,
        };
        println!("{sections}");
        self.write("docs/performance.md", |old| page::with_sections(old, &sections))
    }

    fn write(&self, path: &str, from_old: impl FnOnce(&str) -> String) -> Result<()> {
        let path = repository().join(path);
        if self.writes {
            fs::write(&path, from_old(&fs::read_to_string(&path).unwrap_or_default()))?;
        }
        Ok(())
    }
}
