//! The examples at the end of each command's help.

pub const EXAMPLES: &str = "\
Examples:
  gic run Main.hs                         Build to WebAssembly, and run
  gic run Main.hs -- input.txt            The same, with an argument
  gic Main.hs -O2 -o game.wasm            Build a WASI command
  gic Main.hs --target native -o game     Build an executable
  gic Lib.hs --js                         Build a module for JavaScript to import
  gic check Parser.hs -W                  Show errors and warnings
  gic repl Parser.hs                      Try a module's functions at a prompt
  gic run Main.hs --package split         Use a package from Hackage
  gic test                                Run the tests of this folder's Cabal project
  gic Main.hs --emit nvil                 Print the intensional program";

pub const PROJECT_EXAMPLES: &str = "\
Examples, in a Cabal project:
  gic build all
  gic build exe:server --target native -o server
  gic test spec --test-options=--quiet";

pub const RUN_EXAMPLES: &str = "\
Examples:
  gic run Main.hs -- --width 80
  gic run Main.hs --target native -O2 --stats
  gic run game.wasm --dir ../levels
  gic run server -- --port 8000";

pub const EVAL_EXAMPLES: &str = "\
Examples:
  gic eval Main.hs -- input.txt
  gic eval Main.hs --trace
  gic eval Main.hs --combinators";

pub const SEPARATE_EXAMPLES: &str = "\
Examples:
  gic compile Lib.hs --out-dir lib
  gic compile Main.hs --out-dir app -L lib
  gic link -L app -L lib -o program.wasm";

pub const DEPS_EXAMPLES: &str = "\
Examples:
  gic deps Main.hs --out-dir build -o program.wasm > Makefile
  make -j";

pub const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  gic completions bash > ~/.local/share/bash-completion/completions/gic
  gic completions fish > ~/.config/fish/completions/gic.fish";

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arguments::Arguments;
    use clap::Parser;

    #[test]
    fn every_example_is_a_valid_command() {
        let examples = [
            EXAMPLES,
            PROJECT_EXAMPLES,
            RUN_EXAMPLES,
            EVAL_EXAMPLES,
            SEPARATE_EXAMPLES,
            DEPS_EXAMPLES,
            COMPLETIONS_EXAMPLES,
        ]
        .join("\n");
        for line in examples.lines().map(str::trim).filter(|line| line.starts_with("gic ")) {
            let command = line.split("  ").next().and_then(|command| command.split(" > ").next()).unwrap();
            assert!(Arguments::try_parse_from(command.split(' ')).is_ok(), "{command}");
        }
    }
}
