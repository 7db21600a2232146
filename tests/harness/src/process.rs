//! Runs a command to its end, with a time limit, and measures it.

use std::fs::File;
use std::io::{Read, Seek, Write};

use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fmt, thread};

/// Only there to end a hang: no test depends on how long it takes.
pub(crate) const TIME_LIMIT: Duration = Duration::from_secs(600);

pub struct Outcome {
    /// 128 plus the signal, if one ended it.
    pub code: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
    pub elapsed: Duration,
    pub cpu: Duration,
    pub megabytes: u64,
}

impl Outcome {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    #[track_caller]
    pub fn succeeded(self) -> Outcome {
        assert_eq!(self.code, 0, "{self}");
        self
    }

    /// Asserts the exit code, and that standard error has each of the `phrases`.
    #[track_caller]
    pub fn failed(self, code: i32, phrases: &[&str]) -> Outcome {
        assert_eq!(self.code, code, "{self}");
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "expected {phrase:?}; {self}");
        }
        self
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "exit code {}\n{:.3000}", self.code, self.stderr)
    }
}

pub fn execute(command: &mut Command, stdin: &[u8]) -> Outcome {
    execute_within(command, stdin, TIME_LIMIT)
}

/// Kills the command, and all that it started, once `limit` has passed.
pub fn execute_within(command: &mut Command, stdin: &[u8], limit: Duration) -> Outcome {
    let stderr = tempfile::tempfile().unwrap();
    let outcome = wait(command.stderr(stderr.try_clone().unwrap()), stdin, limit);
    Outcome { stderr: String::from_utf8_lossy(&contents(stderr)).into_owned(), ..outcome }
}

/// Its standard error is a terminal.
pub fn execute_on_terminal(command: &mut Command) -> Outcome {
    let (mut reader, writer) = crate::terminal::open();
    let shown = thread::spawn(move || {
        let mut bytes = Vec::new();
        // A terminal ends with an error, when its last writer closes.
        reader.read_to_end(&mut bytes).ok();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    let outcome = wait(command.env("TERM", "xterm").stderr(writer), b"", TIME_LIMIT);
    command.stderr(Stdio::null());
    Outcome { stderr: shown.join().unwrap(), ..outcome }
}

#[expect(clippy::zombie_processes, reason = "`wait4` reaps it, and also gives its use of memory")]
fn wait(command: &mut Command, stdin: &[u8], limit: Duration) -> Outcome {
    let (mut input, output) = (tempfile::tempfile().unwrap(), tempfile::tempfile().unwrap());
    input.write_all(stdin).and_then(|()| input.rewind()).unwrap();
    command.stdin(input).stdout(output.try_clone().unwrap()).env("LANG", "C.UTF-8").process_group(0);
    crate::without_network(command);
    let start = Instant::now();
    let child =
        command.spawn().unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
    let id = child.id() as libc::pid_t;
    let (running, ended) = mpsc::channel::<()>();
    thread::spawn(move || {
        if ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            // SAFETY: the group is the child's own, and the child has not been reaped.
            unsafe { libc::kill(-id, libc::SIGKILL) };
        }
    });
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        assert_eq!(libc::wait4(id, &mut status, 0, &mut usage), id);
        usage
    };
    drop(running);
    let time = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    Outcome {
        elapsed: start.elapsed(),
        code: if libc::WIFEXITED(status) { libc::WEXITSTATUS(status) } else { 128 + libc::WTERMSIG(status) },
        stdout: contents(output),
        stderr: String::new(),
        cpu: time(usage.ru_utime) + time(usage.ru_stime),
        megabytes: usage.ru_maxrss as u64 >> if cfg!(target_vendor = "apple") { 20 } else { 10 },
    }
}

fn contents(mut file: File) -> Vec<u8> {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
    bytes
}
