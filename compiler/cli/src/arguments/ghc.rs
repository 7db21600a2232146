//! Rewrites GHC's spellings of flags as gic's, and refuses by name those that gic has no use for.
//!
//! `-O -Wall -isrc:lib` becomes `-O1 -W=all -i src -i lib`. Otherwise clap would read a word such as
//! `-threaded` or `-odir` as a run of single letters. npm/src/cli/ghc.ts does the same.

use super::Arguments;
use clap::{Arg, Command, CommandFactory};
use std::ffi::OsString;
use std::path::Path;

const NO_PACKAGES: &str = "gic's own libraries are always there, and --package adds another";
const NO_RTS: &str = "see --max-heap and --stats";
const NO_FILES: &str = "gic keeps intermediate files in its cache, and `gic compile` has --out-dir";

/// Flags of GHC, each with what to do instead. A final `*` stands for any ending.
const ADVICE: &[(&str, &str)] = &[
    ("--interactive", "use `gic repl`"),
    ("-e", "use `gic repl`"),
    ("--run", "use `gic run`"),
    ("-c", "use `gic compile`"),
    ("-M", "use `gic deps`"),
    ("-fno-code", "use `gic check`"),
    ("--show-iface", "use `gic inspect`"),
    ("--numeric-version", "use --version"),
    ("-S", "see --emit"),
    ("-ddump-*", "see --emit"),
    ("-dcore-lint", "use --verify"),
    (
        "-ffull-laziness",
        "gic moves what is costly out of functions by default, and everything with --full-laziness",
    ),
    ("-fno-full-laziness", "use --no-full-laziness"),
    ("-fforce-recomp", "gic rebuilds whatever has changed, and `gic clean` empties its cache"),
    ("-main-is", "the file that you name is the main module, whatever it is called"),
    ("-threaded", "programs run on one thread, so leave it out"),
    ("-prof", "-g keeps the names of functions for the system's profiler"),
    ("-package*", NO_PACKAGES),
    ("-hide-*", NO_PACKAGES),
    ("+RTS", NO_RTS),
    ("-rtsopts*", NO_RTS),
    ("-with-rtsopts*", NO_RTS),
    ("-outputdir", NO_FILES),
    ("-odir", NO_FILES),
    ("-osuf", NO_FILES),
    ("-ohi", NO_FILES),
    ("-hidir", NO_FILES),
    ("-optl*", "--link takes libraries, and the variable CC may hold other flags"),
    ("-optc*", "the variable CC may hold flags for the C compiler"),
    ("-optP*", "CPP is built in, and takes -D and -I"),
    ("-ignore-*", "leave it out"),
    ("-l*", "a native program takes a library as in `--link -lm`"),
];

/// Takes the program's name first. What follows `--`, and the values of flags, stay as they are.
pub fn translate(words: Vec<OsString>) -> Result<Vec<OsString>, String> {
    let gic = Arguments::command();
    let mut words = words.into_iter().peekable();
    let mut translated: Vec<OsString> = words.next().into_iter().collect();
    let mut operands = Vec::new();
    while let Some(word) = words.next_if(|word| word != "--") {
        let Some(flag) = word.to_str().filter(|text| is_flag(text)) else {
            operands.extend((!word.as_encoded_bytes().starts_with(b"-")).then_some(translated.len()));
            translated.push(word);
            continue;
        };
        let before_number = words.peek().and_then(|next| next.to_str()).is_some_and(is_number);
        match respell(flag, before_number) {
            Some(spelling) => translated.extend(spelling.into_iter().map(OsString::from)),
            None => {
                let has_value = check(&gic, flag)?;
                translated.push(word);
                translated.extend(words.next_if(|_| has_value));
            }
        }
    }
    arrange(&gic, &mut translated, &operands)?;
    Ok(translated.into_iter().chain(words).collect())
}

fn is_flag(word: &str) -> bool {
    word.starts_with('-') && word != "-" || word == "+RTS"
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// gic's words for a flag that it spells differently.
fn respell(flag: &str, before_number: bool) -> Option<Vec<String>> {
    let after = |prefix| flag.strip_prefix(prefix);
    // Shorter words are runs of gic's own letters, as in `-Wg`.
    let is_name = |name: &&str| name.len() > 2 && name.starts_with(char::is_lowercase);
    if let Some(name) = after("-W").filter(is_name).or(after("-fwarn-")) {
        return Some(vec![format!("-W={name}")]);
    } else if let Some(name) = after("-fno-warn-") {
        return Some(vec![format!("-W=no-{name}")]);
    } else if let Some(list) = after("-i").filter(|list| list.contains(':') && !Path::new(list).exists()) {
        return Some(list.split(':').filter(|it| !it.is_empty()).map(|it| format!("-i={it}")).collect());
    }
    let spelling: &[&str] = match flag {
        "-O" if !before_number => &["-O1"],
        "-j" if !before_number => &[],
        "-w" => &["-W=no-everything"],
        "-cpp" => &["-XCPP"],
        "-g1" | "-g2" | "-g3" => &["-g"],
        // gic is silent already.
        "-v0" => &[],
        _ => return None,
    };
    Some(spelling.iter().map(|&word| word.to_owned()).collect())
}

/// Refuses a flag that gic lacks, and says whether the next word is its value.
fn check(gic: &Command, flag: &str) -> Result<bool, String> {
    let fits = |name: &str| name.strip_suffix('*').map_or(name == flag, |start| flag.starts_with(start));
    if let Some((_, advice)) = ADVICE.iter().find(|(name, _)| fits(name)) {
        return Err(format!("gic has no use for GHC's flag `{flag}`\n\n  tip: {advice}"));
    }
    let flags = || gic.get_subcommands().flat_map(Command::get_arguments);
    let needs_value = |arg: &Arg| arg.get_action().takes_values() && !arg.is_require_equals_set();
    if let Some(name) = flag.strip_prefix("--") {
        return Ok(flags().any(|arg| arg.get_long() == Some(name) && needs_value(arg)));
    }
    for (at, letter) in flag.char_indices().skip(1) {
        match flags().find(|arg| arg.get_short() == Some(letter)) {
            Some(arg) if needs_value(arg) => return Ok(at + 1 == flag.len()),
            Some(_) => {}
            None if matches!(flag, "-h" | "-V") || flag.starts_with("-W=") => break,
            None => {
                return Err(format!(
                    "gic has no flag `{flag}`\n\n  tip: if it is one of GHC's, leave it out"
                ));
            }
        }
    }
    Ok(false)
}

/// Moves a command in front of its flags, and refuses a second file. `operands` are places in `words`.
fn arrange(gic: &Command, words: &mut [OsString], operands: &[usize]) -> Result<(), String> {
    let Some(&first) = operands.first() else { return Ok(()) };
    let is_file = operands.len() == 1 && Path::new(&words[first]).is_file();
    if !is_file && (words[first] == "help" || gic.find_subcommand(&words[first]).is_some()) {
        words[1..=first].rotate_right(1);
        return Ok(());
    }
    let Some(&second) = operands.get(1) else { return Ok(()) };
    Err(format!(
        "unexpected argument `{}` after `{1}`\n\n  tip: `{1}` is no command, and a build takes only the main module's file: gic finds its imports",
        words[second].display(),
        words[first].display()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translated(line: &str) -> Result<String, String> {
        let words = translate(format!("gic {line}").split(' ').map(OsString::from).collect())?;
        Ok(words[1..].join(" ".as_ref()).into_string().unwrap())
    }

    #[test]
    fn ghc_spellings_become_gics() {
        for (typed, meant) in [
            ("-O A.hs -j -v0 -cpp -g2", "-O1 A.hs -XCPP -g"),
            ("A.hs -Wall -w -Werror=x -fno-warn-y", "A.hs -W=all -W=no-everything -W=error=x -W=no-y"),
            ("-isrc:lib A.hs", "-i=src -i=lib A.hs"),
            ("-O2 -o a build A.hs", "build -O2 -o a A.hs"),
        ] {
            assert_eq!(translated(typed).as_deref(), Ok(meant));
        }
    }

    #[test]
    fn gics_own_spellings_stay() {
        for line in [
            "A.hs -O 2 -j 3 -Wg -gWO2 -oprogram -i lib -D X=1 -I include -o - -h",
            "run A.hs --link -lm --link=-lz -- -O -Wall +RTS -threaded",
            "help run",
        ] {
            assert_eq!(translated(line).as_deref(), Ok(line));
        }
    }

    #[test]
    fn other_flags_are_refused_by_name() {
        for flag in
            ["-threaded", "-odir", "-optl-static", "-haddock", "-funbox-strict-fields", "+RTS", "B.hs"]
        {
            assert!(
                translated(&format!("A.hs {flag}")).unwrap_err().contains(&format!("`{flag}`")),
                "{flag}"
            );
        }
    }
}
