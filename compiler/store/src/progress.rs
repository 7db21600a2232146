//! The progress bar. It has one line, which shows the oldest of the transfers that are under way.

use crate::settings::Screen;
use std::sync::{Mutex, MutexGuard, PoisonError};

const CLEAR_LINE: &str = "\r\x1b[K";
const BAR_WIDTH: u64 = 20;

#[derive(Default)]
struct State {
    started: usize,
    /// The number and the line of each transfer.
    lines: Vec<(usize, String)>,
    shown: String,
}

pub struct Progress {
    screen: Option<Screen>,
    state: Mutex<State>,
}

/// Leaves the line when it is dropped.
pub struct Transfer<'a> {
    progress: &'a Progress,
    number: usize,
    subject: &'a str,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Progress {
    pub fn new(screen: Option<Screen>) -> Progress {
        Progress { screen, state: Mutex::default() }
    }

    pub fn start<'a>(&'a self, subject: &'a str) -> Transfer<'a> {
        let mut state = lock(&self.state);
        state.started += 1;
        let number = state.started;
        state.lines.push((number, format!("Downloading {subject:.40}")));
        self.draw(&mut state);
        Transfer { progress: self, number, subject }
    }

    fn draw(&self, state: &mut State) {
        let line = state.lines.first().map_or("", |(_, line)| line);
        if let Some(screen) = self.screen.as_ref().filter(|_| line != state.shown) {
            screen(&format!("{CLEAR_LINE}{line}"));
            state.shown = line.to_owned();
        }
    }
}

impl Transfer<'_> {
    pub fn advance(&self, bytes: u64, total: Option<u64>) {
        let measure = match total.filter(|&total| total >= bytes.max(1)) {
            Some(total) => {
                let bar = "=".repeat((BAR_WIDTH * bytes / total) as usize);
                format!("[{bar:0$}] {1:3}%", BAR_WIDTH as usize, 100 * bytes / total)
            }
            None => format!("{:.1} MB", bytes as f64 / 1e6),
        };
        let mut state = lock(&self.progress.state);
        if let Some((_, line)) = state.lines.iter_mut().find(|(number, _)| *number == self.number) {
            *line = format!("Downloading {:.40} {measure}", self.subject);
        }
        self.progress.draw(&mut state);
    }
}

impl Drop for Transfer<'_> {
    fn drop(&mut self) {
        let mut state = lock(&self.progress.state);
        state.lines.retain(|(number, _)| *number != self.number);
        self.progress.draw(&mut state);
    }
}
