//! Keeps the listings in a page of the docs true.

use crate::repository;
use std::{env, fs};

/// Gives `run` each command of the page's `console` blocks, and compares its answer with what follows
/// the command. `INSTA_UPDATE=always` rewrites the page instead.
pub fn check_listings(name: &str, run: impl Fn(&str) -> Result<String, String>) -> Result<(), String> {
    let path = repository().join(name);
    let (page, mut current, mut listing) = (fs::read_to_string(&path).unwrap(), String::new(), false);
    for line in page.lines() {
        let command = line.strip_prefix("$ ").filter(|_| listing);
        if !listing || command.is_some() || line == "```" {
            current += &format!("{line}\n");
            listing = command.is_some() || line == "```console";
        }
        if let Some(command) = command {
            run(command)?.trim_end().lines().for_each(|line| current += &format!("{}\n", line.trim_end()));
        }
    }
    if env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
        return fs::write(path, current).map_err(|error| format!("{name}: {error}"));
    }
    let same = page.lines().zip(current.lines()).take_while(|(old, new)| old == new).count();
    match page == current {
        true => Ok(()),
        false => {
            Err(format!("{name} is out of date from line {}: run this with INSTA_UPDATE=always", same + 1))
        }
    }
}
