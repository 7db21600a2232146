//! A pseudo-terminal, and a command that a test talks to through one.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::{ptr, thread};

/// The end that a terminal emulator holds, and the program's end.
pub(crate) fn open() -> (File, File) {
    let (mut outer, mut inner) = (0, 0);
    // SAFETY: `openpty` fills both descriptors, which nothing else owns.
    unsafe {
        assert_eq!(
            libc::openpty(&mut outer, &mut inner, ptr::null_mut(), ptr::null_mut(), ptr::null_mut()),
            0
        );
        for descriptor in [outer, inner] {
            libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
        }
        (File::from_raw_fd(outer), File::from_raw_fd(inner))
    }
}

pub struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    /// What has been shown since the text that was last waited for.
    unread: Vec<u8>,
}

impl Terminal {
    /// The command gets the terminal as its three streams, and takes its Ctrl-C.
    pub fn start(command: &mut Command) -> Terminal {
        let (keyboard, inner) = open();
        let stream = || inner.try_clone().unwrap();
        command.env("TERM", "xterm").stdin(stream()).stdout(stream()).stderr(stream());
        // SAFETY: these calls may be made after a fork.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                Ok(())
            })
        };
        let child = crate::without_network(command).spawn().unwrap();
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let ((sender, screen), mut display) = (mpsc::channel(), keyboard.try_clone().unwrap());
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = display.read(&mut bytes)
                && sender.send(bytes[..count].to_vec()).is_ok()
            {}
        });
        Terminal { child, keyboard, screen, unread: Vec::new() }
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        loop {
            if let Some(at) = self.unread.windows(text.len()).position(|window| window == text.as_bytes()) {
                self.unread.drain(..at + text.len());
                return;
            }
            match self.screen.recv_timeout(crate::process::TIME_LIMIT) {
                Ok(bytes) => self.unread.extend(bytes),
                Err(_) => panic!("expected {text:?}, and saw {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    /// Waits for the exit code.
    pub fn finish(mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
