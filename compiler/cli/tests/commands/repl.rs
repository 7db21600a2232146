//! `gic repl`. Values and types are as GHCi shows them.

use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::{Outcome, Terminal, execute};

on_both_targets!(expressions_see_the_latest_definitions);

fn session(sandbox: &Sandbox, lines: &str) -> Outcome {
    execute(sandbox.command(GIC).args(["repl", "--target", sandbox.target]), lines.as_bytes()).succeeded()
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
    let lines = "x = 1\nx = not 'c'\n:{\nf 0 = 1\nf n = oops\n:}\n1 +\nid\nhead []\ny <- getLine\n:frob\n:r\n:l Absent\n:t 'c'\n";
    let ran = session(&Sandbox::wasm(), lines);
    assert_eq!(ran.text(), "'c' :: Char\n");
    let places = ["<input>:1:9", "1 | x = not 'c'", "<input>:2:7", "1 | 1 +", "1 | id", "Show"];
    let ran = ran.failed(0, &places);
    let ran = ran
        .failed(0, &["empty list", "`<-`", "no command `:frob`", "no file is loaded", "cannot read Absent"]);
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
