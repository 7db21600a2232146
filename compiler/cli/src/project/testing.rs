//! `gic test`: runs each test suite in its package's folder, and reports as cabal does.

use super::build::{Built, Order, gic};
use super::commands::no_project;
use crate::arguments::{Details, Form, Test};
use crate::files;
use crate::session::Failure;
use gic_driver::{Report, Target};
use gic_packages::Purpose;
use std::ffi::OsString;
use std::path;
use std::process::{Command, Stdio};

/// Gives the exit code. A suite that fails does not stop the others.
pub fn test(test @ Test { targets, common, runtime, .. }: &Test) -> Result<i32, Failure> {
    let order = Order { purpose: Purpose::Test, targets, common, runtime, form: &Form::default() };
    let suites = order.carry_out()?.ok_or_else(no_project)?;
    let mut passed = 0;
    for suite in &suites {
        files::print(&format!("Test suite {}: RUNNING...\n", suite.name))?;
        let has_passed = run(suite, test)?;
        files::print(&format!("Test suite {}: {}\n", suite.name, if has_passed { "PASS" } else { "FAIL" }))?;
        passed += usize::from(has_passed);
    }
    files::print(&match suites.len() {
        0 => "There are no test suites to run.\n".to_owned(),
        all => format!("{passed} of {all} test suites passed.\n"),
    })?;
    Ok((passed < suites.len()).into())
}

fn run(suite: &Built, test: &Test) -> Result<bool, Report> {
    let mut command = command(suite, test)?;
    let words = test.options.iter().flat_map(|options| words(options)).map(OsString::from);
    command.args(words).args(&test.option).args(&test.arguments);
    command.current_dir(&suite.package_folder).stdin(Stdio::null());
    let failure = |error| files::failure("run", &suite.path, &error);
    if !matches!(test.details, Details::Failures | Details::Never) {
        return Ok(command.status().map_err(failure)?.success());
    }
    let output = command.output().map_err(failure)?;
    if test.details == Details::Failures && !output.status.success() {
        files::print_bytes(&[output.stdout, output.stderr].concat())?;
    }
    Ok(output.status.success())
}

fn command(suite: &Built, Test { folders, common, .. }: &Test) -> Result<Command, Report> {
    if common.target_or(Target::Wasm32) != Target::Wasm32 {
        return Ok(Command::new(&suite.path));
    }
    let mut command = gic(true)?;
    command.arg("run").arg(&suite.path).args(suite.data_flags());
    for folder in folders {
        command.arg("--dir").arg(path::absolute(folder).map_err(|it| files::failure("read", folder, &it))?);
    }
    command.arg("--");
    Ok(command)
}

/// Splits at spaces that are not between quotes.
fn words(text: &str) -> Vec<String> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    for character in text.chars() {
        match quote {
            Some(open) if character == open => quote = None,
            None if character.is_whitespace() => words.extend(word.take()),
            None if character == '"' || character == '\'' && word.is_none() => {
                (quote, word) = (Some(character), Some(word.unwrap_or_default()));
            }
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    words
}
