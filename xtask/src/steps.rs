//! Times the steps of a task, and ends with a table of them.

use anyhow::{Context, Result};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Steps may run side by side, so their times can add up to more than the total.
pub struct Steps {
    start: Instant,
    done: Mutex<Vec<Step>>,
}

struct Step {
    name: String,
    began: Duration,
    took: Duration,
    passed: bool,
}

impl Steps {
    pub fn run(&self, name: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let began = self.start.elapsed();
        let outcome = work().with_context(|| format!("the step `{name}` failed"));
        let step =
            Step { name: name.into(), began, took: self.start.elapsed() - began, passed: outcome.is_ok() };
        self.done.lock().unwrap_or_else(PoisonError::into_inner).push(step);
        outcome
    }
}

/// Prints the table whether or not the task succeeds.
pub fn timed(task: impl FnOnce(&Steps) -> Result<()>) -> Result<()> {
    let steps = Steps { start: Instant::now(), done: Mutex::default() };
    let outcome = task(&steps);
    let mut done = steps.done.into_inner().unwrap_or_else(PoisonError::into_inner);
    done.sort_by_key(|step| step.began);
    eprintln!("\n{:>7}{:>8}", "Began", "Took");
    for Step { name, began, took, passed } in done {
        eprintln!(
            "{:>7}{:>8}  {name}{}",
            minutes(began),
            minutes(took),
            if passed { "" } else { ": FAILED" }
        );
    }
    eprintln!("{:>15}  in all", minutes(steps.start.elapsed()));
    outcome
}

fn minutes(time: Duration) -> String {
    format!("{}:{:02}", time.as_secs() / 60, time.as_secs() % 60)
}
