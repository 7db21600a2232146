//! A program under `gic run` or `gic eval` behaves as a process of its own would, and so it does in
//! hosts that depart from WASI. The outputs and exit codes are GHC's.

use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::{Outcome, Terminal, execute};
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

on_both_targets!(a_run_has_the_process_to_itself, the_innermost_failing_message_is_reported);

const MAIN: &str = r#"import System.CPUTime
import System.Environment
import System.IO

main :: IO ()
main = getArgs >>= \[task] -> case task of
  "close" -> putStr "last" >> hClose stdout >> getLine >>= hPutStr stderr
  "time" -> getCPUTime >>= print
  "hoard" -> print (sum (reverse [1 :: Int ..]))
  _ -> print (foldr (+) 0 (reverse [1 .. 100000 :: Int]))
"#;

fn a_run_has_the_process_to_itself(sandbox: &Sandbox) {
    sandbox.write("Main.hs", MAIN);
    let run = format!("run Main.hs --stats --target {}", sandbox.target);
    closing_the_output_ends_it(sandbox, &run);
    let timed = time_counts_from_the_start_of_the_program(sandbox, &run);
    let total = timed.stderr.split_once("total ms:").unwrap().1.trim().parse().unwrap();
    assert!(4 * Duration::from_millis(total) < timed.cpu, "{timed}");
    the_address_space_may_be_limited(sandbox, &run);
    if !sandbox.is_wasm() {
        the_address_space_may_be_limited(sandbox, &format!("{run} --gc copying"));
    }
}

#[test]
fn an_evaluation_has_the_process_to_itself() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", MAIN);
    closing_the_output_ends_it(&sandbox, "eval Main.hs");
    time_counts_from_the_start_of_the_program(&sandbox, "eval Main.hs");
    the_address_space_may_be_limited(&sandbox, "eval Main.hs");
}

/// gic takes the place of a shell that has run `prelude`.
fn after(prelude: &str, sandbox: &Sandbox, line: &str) -> Command {
    let mut command = sandbox.command("sh");
    command.args(["-c", &format!("{prelude}; exec \"$0\" {line}"), GIC]);
    command
}

/// The program goes on only when its output has been read to the end.
fn closing_the_output_ends_it(sandbox: &Sandbox, line: &str) {
    let mut command = after(":", sandbox, &format!("{line} -- close"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut output, (sender, ended)) = (child.stdout.take().unwrap(), std::sync::mpsc::channel());
    std::thread::spawn(move || {
        let mut text = String::new();
        output.read_to_string(&mut text).unwrap();
        sender.send(text)
    });
    assert_eq!(ended.recv_timeout(Duration::from_secs(600)).as_deref(), Ok("last"));
    child.stdin.take().unwrap().write_all(b"still running\n").unwrap();
    assert!(child.wait_with_output().unwrap().stderr.starts_with(b"still running"));
}

/// The shell's loop stands for a long build.
fn time_counts_from_the_start_of_the_program(sandbox: &Sandbox, line: &str) -> Outcome {
    let work = "n=0; while [ $n -lt 200000 ]; do n=$((n + 1)); done";
    let ran = execute(&mut after(work, sandbox, &format!("{line} -- time")), b"").succeeded();
    let (reported, used) = (Duration::from_nanos(ran.text().trim().parse::<u64>().unwrap() / 1000), ran.cpu);
    assert!(4 * reported < used, "{reported:?} of {used:?}");
    ran
}

fn the_address_space_may_be_limited(sandbox: &Sandbox, line: &str) {
    let under = |kilobytes: u32, task: &str| {
        execute(
            &mut after(&format!("ulimit -v {kilobytes}"), sandbox, &format!("{line} -j64 -- {task}")),
            b"",
        )
    };
    assert_eq!(under(4_000_000, "sum").succeeded().text(), "5000050000\n");
    under(400_000, "hoard").failed(251, &["heap exhausted"]);
}

fn the_innermost_failing_message_is_reported(sandbox: &Sandbox) {
    let main = r#"import Control.Exception
import System.Environment
import System.Exit
import System.IO
main = getArgs >>= \[task] -> case task of
  "deep" -> foldr (\c inner -> errorWithoutStackTrace (c : inner)) (errorWithoutStackTrace "innermost") (replicate 1000 'x') `seq` pure ()
  "letter" -> errorWithoutStackTrace ['a', errorWithoutStackTrace "inner"]
  "exit" -> errorWithoutStackTrace ('a' : throw (ExitFailure 3))
  "closed" -> hClose stderr >> errorWithoutStackTrace "unseen"
  _ -> let endless = errorWithoutStackTrace endless in errorWithoutStackTrace endless
"#;
    sandbox.write("Main.hs", main);
    for (task, code, message) in [
        ("deep", 1, "Main: innermost\n"),
        ("letter", 1, "Main: inner\n"),
        ("exit", 3, ""),
        ("closed", 1, ""),
        // GHC never ends.
        ("endless", 1, "Main: the message of an exception throws without end\n"),
    ] {
        let ran = sandbox.bare(&format!("run Main.hs --target {} -- {task}", sandbox.target));
        assert_eq!((ran.code, ran.stderr.as_str()), (code, message), "{task}");
    }
}

#[test]
fn a_folder_that_is_given_hides_nothing_of_another() {
    let sandbox = Sandbox::wasm();
    sandbox.write(
        "Main.hs",
        "import System.Environment\nmain = getArgs >>= mapM readFile >>= putStr . unwords\n",
    );
    sandbox.write("file", "top");
    sandbox.write("sub/deep/file", "deep");
    sandbox.write("../secret", "outside");
    std::os::unix::fs::symlink("../file", sandbox.path("sub/link")).unwrap();
    let read = |paths: &str| sandbox.bare(&format!("run Main.hs --dir sub --dir sub/deep -- {paths}"));
    let absolute = sandbox.path("").canonicalize().unwrap().join("sub/../file");
    let paths = format!("sub/../file sub/deep/../../file sub/link {} sub/deep/file", absolute.display());
    assert_eq!(read(&paths).succeeded().text(), "top top top top deep");
    read("sub/../../secret").failed(1, &["permission denied"]);
}

/// Runs `program.wasm` in Node's WASI, with some calls replaced. They may use `real` and `memory`.
fn in_host(sandbox: &Sandbox, replacements: &str, input: &[u8]) -> Outcome {
    let host = format!(
        r#"const wasi = new (require("node:wasi").WASI)({{ version: "preview1", args: ["main"], preopens: {{ ".": "." }} }});
const [real, memory] = [wasi.wasiImport, () => new Uint8Array(instance.exports.memory.buffer)];
const wasm = new WebAssembly.Module(require("node:fs").readFileSync("program.wasm"));
const instance = new WebAssembly.Instance(wasm, {{ wasi_snapshot_preview1: {{ ...real, {replacements} }} }});
process.exitCode = wasi.start(instance);"#
    );
    execute(sandbox.command("node").args(["--no-warnings", "--no-turbo-fast-api-calls", "-e", &host]), input)
}

#[test]
fn a_host_may_refuse_to_close_the_standard_streams() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Main.hs", "import System.IO\nmain = interact reverse >> hClose stdout\n");
    sandbox.build("").succeeded();
    // EBADF, ENOSYS and ENOTCAPABLE.
    for error in [8, 52, 76] {
        assert_eq!(in_host(&sandbox, &format!("fd_close: () => {error}"), b"abc").succeeded().text(), "cba");
    }
    in_host(&sandbox, "fd_close: (file) => (file === 1 ? 51 : 0)", b"abc").failed(1, &["No space left"]);
}

#[test]
fn files_are_locked_by_their_paths_in_a_host_without_inodes() {
    let sandbox = Sandbox::wasm();
    let main = r#"import System.IO.Error
main = do
  writeFile "a" "hello"
  text <- readFile "a"
  tryIOError (writeFile ".//a" "") >>= print . either isAlreadyInUseError (const False)
  writeFile "b" text
  readFile "b" >>= putStr
"#;
    sandbox.write("Main.hs", main);
    sandbox.build("").succeeded();
    let status =
        "fd_filestat_get: (file, at) => real.fd_filestat_get(file, at) || (memory().fill(0, at, at + 16), 0)";
    assert_eq!(in_host(&sandbox, status, b"").succeeded().text(), "True\nhello");
}

/// The editor erases the cursor's line. A terminal of 80 columns has left it after 80 more characters.
#[test]
fn the_prompt_keeps_output_that_ends_within_a_line() {
    let sandbox = Sandbox::wasm();
    let mut terminal =
        Terminal::start(sandbox.command(GIC).arg("repl").env("XDG_STATE_HOME", sandbox.path("state")));
    terminal.wait_for("gic> ");
    terminal.press("putStr (reverse \"olleh\")\r");
    terminal.wait_for(&format!("hello{:80}\r", ""));
    terminal.wait_for("gic> ");
}
