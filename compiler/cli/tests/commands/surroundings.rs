//! Compiled programs meet closed pipes, full disks, bad input, Ctrl-C and the end of the heap.
//! The exit codes and the messages of exceptions are GHC's. It keeps no more output, and sometimes less.

use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::execute;
use std::io::{Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};

on_both_targets!(trouble_ends_a_program_cleanly);

const MAIN: &str = r#"import Control.Exception
import System.Environment
import System.IO
import System.IO.Error

main :: IO ()
main = getArgs >>= \[task] -> case task of
  "count" -> mapM_ print [1 :: Int ..]
  "greet" -> putStr "name? " >> getLine >>= putStrLn . ("hello " ++)
  "save" -> writeFile "/dev/full" "text" `catch` \e -> hPrint stderr (isFullError e)
  "hoard" -> putStrLn "kept" >> print (sum (reverse [1 :: Int ..]))
  _ -> do
    file <- openFile "log" WriteMode
    hPutStr file "logged"
    putStr "kept"
    hPutStrLn stderr "ready"
    if task == "wait" then getLine >>= putStr else print (length [1 :: Integer ..])
"#;

fn program(sandbox: &Sandbox, task: &str) -> Command {
    let mut command = sandbox.command(if sandbox.is_wasm() { GIC.into() } else { sandbox.path("program") });
    command.args(if sandbox.is_wasm() { &["run", "program.wasm", "--dir", "/dev", "--"][..] } else { &[] });
    command.arg(task);
    command
}

fn start(sandbox: &Sandbox, task: &str) -> Child {
    let mut command = program(sandbox, task);
    // SAFETY: `signal` may be called after a fork. A shell may have started the tests with Ctrl-C ignored.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[track_caller]
fn expect(stream: &mut Option<impl Read>, text: &str) {
    let mut bytes = vec![0; text.len()];
    stream.as_mut().unwrap().read_exact(&mut bytes).unwrap();
    assert_eq!(String::from_utf8_lossy(&bytes), text);
}

fn trouble_ends_a_program_cleanly(sandbox: &Sandbox) {
    sandbox.write("Main.hs", MAIN);
    sandbox.build("--max-heap 64M").succeeded();
    a_closed_pipe(sandbox);
    a_full_disk(sandbox);
    prompts_and_bad_input(sandbox);
    an_interrupt(sandbox);
    assert_eq!(
        execute(&mut program(sandbox, "hoard"), b"").failed(251, &["heap exhausted"]).text(),
        "kept\n"
    );
}

fn a_closed_pipe(sandbox: &Sandbox) {
    let mut child = start(sandbox, "count");
    expect(&mut child.stdout.take(), "1\n2\n");
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

fn a_full_disk(sandbox: &Sandbox) {
    let full = std::fs::File::create("/dev/full").unwrap();
    let ended = program(sandbox, "count").stdout(full).output().unwrap();
    let message = "program: <stdout>: commitBuffer: resource exhausted (No space left on device)\n";
    assert_eq!((ended.status.code(), &*String::from_utf8_lossy(&ended.stderr)), (Some(1), message));
    assert_eq!(execute(&mut program(sandbox, "save"), b"").succeeded().stderr, "True\n");
}

fn prompts_and_bad_input(sandbox: &Sandbox) {
    let mut child = start(sandbox, "greet");
    expect(&mut child.stdout, "name? ");
    child.stdin.take().unwrap().write_all("Zoë\n".as_bytes()).unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, "hello Zoë\n".as_bytes());
    let message = "program: <stdin>: hGetLine: invalid argument (invalid byte sequence)\n";
    assert_eq!(execute(&mut program(sandbox, "greet"), b"Zo\xEB\n").failed(1, &[]).stderr, message);
}

fn an_interrupt(sandbox: &Sandbox) {
    for task in ["wait", "spin"] {
        let mut child = start(sandbox, task);
        expect(&mut child.stderr, "ready\n");
        let _open = child.stdin.take();
        // SAFETY: the process is the test's own, and has not been reaped.
        unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) };
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.signal(), ended.stderr), (Some(libc::SIGINT), Vec::new()), "{task}");
        assert_eq!((ended.stdout, sandbox.read("log")), (b"kept".into(), b"logged".into()), "{task}");
    }
}
