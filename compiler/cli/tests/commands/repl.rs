//! `gic repl`. Values and types are as GHCi shows them.

use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::{Outcome, Terminal, execute, repository};
use std::fs;

on_both_targets!(expressions_see_the_latest_definitions, values_and_files_outlive_an_input);

fn session(sandbox: &Sandbox, lines: &str) -> Outcome {
    execute(sandbox.command(GIC).args(["repl", "--target", sandbox.target]), lines.as_bytes()).succeeded()
}

/// Types the lines of a script in `tests/prompt`.
#[track_caller]
fn replay(sandbox: &Sandbox, name: &str, flags: &str) -> Outcome {
    let read = |file: &str| fs::read(repository().join("tests/prompt").join(file)).unwrap();
    sandbox.write("Main.hs", read("Main.hs"));
    let mut command = sandbox.command(GIC);
    command.args(["repl", "--target", sandbox.target]).args(flags.split_whitespace());
    let ran = execute(&mut command, &read(&format!("{name}.ghci"))).succeeded();
    assert_eq!(ran.text(), String::from_utf8_lossy(&read(&format!("{name}.stdout"))), "{ran}");
    ran
}

fn values_and_files_outlive_an_input(sandbox: &Sandbox) {
    replay(sandbox, "values", "-O2 --gc copying").failed(0, &["after the effects"]);
    assert_eq!(replay(sandbox, "heap", "--nursery 4K").stderr, "");
}

#[test]
fn a_result_is_bound_to_a_pattern() {
    replay(&Sandbox::wasm(), "binding", "").failed(0, &["user error"]);
}

#[test]
fn an_exhausted_heap_leaves_the_earlier_values() {
    let lines =
        "import Data.IORef\nr <- newIORef 'a'\nwriteIORef r 'b' >> print (reverse [1 ..])\nreadIORef r\n";
    let sandbox = Sandbox::wasm();
    let ran = execute(sandbox.command(GIC).args(["repl", "--max-heap", "8M"]), lines.as_bytes());
    assert_eq!(ran.failed(0, &["heap exhausted"]).text(), "'a'\n");
}

#[test]
fn a_reference_has_one_type() {
    let lines = "import Data.IORef\nr <- newIORef []\nwriteIORef r \"text\"\nx <- 'c'\n";
    let ran = session(&Sandbox::wasm(), lines).failed(0, &["<input>:1:14", "<input>:1:6"]);
    assert!(!ran.stderr.contains("Gic.Input") && !ran.stderr.contains("it'"), "{ran}");
}

#[test]
fn types_and_declarations_are_described() {
    assert_eq!(replay(&Sandbox::wasm(), "types", "").stderr, "");
}

#[test]
fn commands_set_options_imports_and_arguments() {
    let absent = ["`toUpper` is not in scope", "`sort` is not in scope", "`count` is not in scope"];
    replay(&Sandbox::wasm(), "commands", "").failed(0, &absent);
}

#[test]
fn the_prompt_opens_a_component() {
    let sandbox = Sandbox::wasm();
    let stanza =
        "library\n  exposed-modules: Counter\n  build-depends: base\n  default-extensions: LambdaCase\n";
    sandbox.write("counter.cabal", format!("cabal-version: 2.4\nname: counter\nversion: 1\n{stanza}"));
    sandbox.write(
        "Counter.hs",
        "module Counter () where\nimport Data.IORef\nstep r = modifyIORef r (\\case n -> n + 1)\n",
    );
    let ran = session(&sandbox, "r <- newIORef 0\nstep r >> step r\n(\\case n -> n * 21) <$> readIORef r\n");
    assert_eq!(ran.text(), "Loaded Counter.\n42\n", "{ran}");
}

#[test]
fn a_module_is_browsed() {
    let sandbox = Sandbox::wasm();
    let source = "module Stack (Stack, Size (..), push) where\nnewtype Stack a = Stack [a]\n\
                  data Size = Size {count :: Int}\npush :: item -> Stack item -> Stack item\n\
                  push x (Stack xs) = Stack (x : xs)\n";
    sandbox.write("lib/Stack.hs", source);
    let ran = session(&sandbox, ":set -ilib\n:browse Stack\n:browse Absent\n:set -frob\n:info absent\n");
    assert_eq!(
        ran.text(),
        "type Size :: *\ndata Size = Size {count :: Int}\ntype Stack :: * -> *\nnewtype Stack a\n\
         push :: item -> Stack item -> Stack item\n"
    );
    ran.failed(0, &["`Absent`", "no option `-frob`", "`absent` is not in scope"]);
}

#[test]
fn foreign_imports_keep_their_meaning() {
    let lines = "foreign import ccall \"sqrt\" root :: Double -> Double\nroots = map root [4, 9]\nhead roots\n\
                 foreign import ccall \"fabs\" absolute :: Double -> Double\n(absolute (-16), roots)\n";
    assert_eq!(session(&Sandbox::native(), lines).text(), "2.0\n(16.0,[2.0,3.0])\n");
}

#[test]
fn a_whole_program_technique_keeps_no_values() {
    let sandbox = Sandbox::wasm();
    let ran =
        execute(sandbox.command(GIC).args(["repl", "--defunc", "typed"]), b"return 'a'\nx <- return 1\n");
    assert_eq!(ran.failed(0, &["--defunc"]).text(), "'a'\n");
}

#[test]
fn tab_completes_and_ctrl_c_keeps_earlier_values() {
    let sandbox = Sandbox::wasm();
    sandbox.write("numbers", (1..=20_000).map(|number| format!("{number}\n")).collect::<String>());
    let mut terminal =
        Terminal::start(sandbox.command(GIC).arg("repl").env("XDG_STATE_HOME", sandbox.path("state")));
    let mut ask = |line: &str, answer: &str| {
        terminal.wait_for("gic> ");
        terminal.press(line);
        terminal.wait_for(answer);
    };
    ask("import qualified Data.Rat\t as R\r", "\n");
    ask(":ty\t R.denom\t\r", "R.denominator :: ");
    ask("contents <- readFile \"numbers\"\r", "\n");
    ask("print (length conte\t) >> print (length [1 ..])\r", "108894");
    terminal.press("\x03");
    terminal.wait_for("gic> ");
    terminal.press("length (lines contents)\r");
    terminal.wait_for("20000");
}

fn expressions_see_the_latest_definitions(sandbox: &Sandbox) {
    let lines = "x :: Double; x = 20\nlet lookup y = x + y\nx = 'c'\n(lookup 1.5, x)\nprint (fst it)\n";
    assert_eq!(session(sandbox, lines).text(), "(21.5,'c')\n21.5\n");
}

#[test]
fn any_declaration_can_be_entered() {
    let lines = "import qualified Data.List as L (sort, (\\\\))\n\
                 data T = A | B deriving (Show, Eq, Ord)\n:{\nclass Size a where\n  size :: a -> Int\n\
                 instance Size T where\n  size _ = 2\n:}\n-- a comment\n\
                 return (L.sort [B, A] L.\\\\ [B], size A, [])\nreturn id\n:t size\n:type  not . fst\n:q\nA\n";
    let ran = session(&Sandbox::wasm(), lines);
    assert_eq!(
        ran.text(),
        "([A],2,[])\nsize :: Size a => a -> Int\nnot . fst :: (Bool, a) -> Bool\n",
        "{ran}"
    );
    assert_eq!(ran.stderr, "");
}

#[test]
fn an_error_shows_the_input_and_changes_nothing() {
    let lines = "x = 1\nx = not 'c'\n:{\nf 0 = 1\nf n = oops\n:}\n1 +\nid\nhead []\ny <-\n:frob\n:r\n:l Absent\n:t 'c'\n";
    let ran = session(&Sandbox::wasm(), lines);
    assert_eq!(ran.text(), "'c' :: Char\n");
    let places = ["<input>:1:9", "1 | x = not 'c'", "<input>:2:7", "1 | 1 +", "1 | id", "Show"];
    let ran = ran.failed(0, &places);
    let ran = ran.failed(
        0,
        &["empty list", "1 | y <-", "no command `:frob`", "no file is loaded", "cannot read Absent"],
    );
    assert!(!ran.stderr.contains("Gic.Input") && !ran.stderr.contains("it'"), "{ran}");
}

#[test]
fn a_terminal_has_history_reloads_files_and_survives_ctrl_c() {
    let sandbox = Sandbox::wasm();
    let helper = |word: &str| sandbox.write("app/Helper.hs", format!("module Helper where\nword = {word}\n"));
    sandbox.write("app/Main.hs", "import Helper\nhidden = reverse word\nmain = putStrLn word\n");
    helper("\"abc\"");
    let start = || {
        let mut command = sandbox.command(GIC);
        Terminal::start(command.arg("repl").env("XDG_STATE_HOME", sandbox.path("state")))
    };
    let mut terminal = start();
    let mut ask = |line: &str, answer: &str| {
        terminal.wait_for("gic> ");
        terminal.press(line);
        terminal.wait_for(answer);
    };
    ask(":load app/Main\r", "Loaded Main.");
    helper("oops");
    ask("hidden ++ word\r", "\"cbaabc\"");
    ask(":reload\r", "Helper.hs:2:8");
    helper("\"xyz\"");
    ask(":r\r", "Loaded Main.");
    ask("putStrLn hidden >> print (length [1 ..])\r", "zyx");
    terminal.press("\x03");
    terminal.wait_for("gic> ");
    terminal.press("6 * 7\r");
    terminal.wait_for("42");
    terminal.wait_for("gic> ");
    terminal.press("\x04");
    assert_eq!(terminal.finish(), Some(0));

    let mut terminal = start();
    terminal.wait_for("gic> ");
    terminal.press("\x1b[A00\r");
    terminal.wait_for("4200");
}
