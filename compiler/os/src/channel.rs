//! Passes open files between the prompt and the process that runs an input.
//!
//! Each message is the number by which the program knows a file, with its descriptor. A native
//! program's end is in `rt-native/c/descriptors.c`.

use std::fs::File;
use std::net::Shutdown;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::{io, mem};

/// Where a child finds its end.
const DESCRIPTOR: RawFd = 201;
const DESCRIPTOR_BYTES: u32 = size_of::<RawFd>() as u32;

pub struct Channel(UnixStream);

impl Channel {
    /// Starts a process that has the other end.
    pub fn spawn(mut command: Command) -> io::Result<(Channel, Child)> {
        let (own, other) = UnixStream::pair()?;
        // SAFETY: these calls may be made after a fork.
        unsafe {
            command.pre_exec(move || {
                let failed = libc::dup2(other.as_raw_fd(), DESCRIPTOR) < 0
                    || libc::fcntl(DESCRIPTOR, libc::F_SETFD, 0) < 0;
                if failed { Err(io::Error::last_os_error()) } else { Ok(()) }
            })
        };
        Ok((Channel(own), command.spawn()?))
    }

    /// The end that `spawn` has given to this process.
    pub fn inherited() -> io::Result<Channel> {
        // SAFETY: the copy is a new descriptor, which nothing else owns.
        match unsafe { libc::fcntl(DESCRIPTOR, libc::F_DUPFD_CLOEXEC, 3) } {
            ..0 => Err(io::Error::last_os_error()),
            copy => Ok(Channel(unsafe { UnixStream::from_raw_fd(copy) })),
        }
    }

    /// Nothing can be sent after these.
    pub fn send<'a>(&self, files: impl IntoIterator<Item = (u32, &'a File)>) -> io::Result<()> {
        let sent = files.into_iter().try_for_each(|(number, file)| {
            // SAFETY: `transfer` gives a valid message.
            let send = |message| unsafe { libc::sendmsg(self.0.as_raw_fd(), message, 0) };
            transfer(number, file.as_raw_fd(), |message| send(message)).map(drop)
        });
        self.0.shutdown(Shutdown::Write).and(sent)
    }

    /// All that the other end sends.
    pub fn receive(&self) -> io::Result<Vec<(u32, File)>> {
        let mut files = Vec::new();
        // SAFETY: `transfer` gives a valid message.
        let receive = |message| unsafe { libc::recvmsg(self.0.as_raw_fd(), message, 0) };
        while let Some((number, descriptor)) = transfer(0, -1, receive)? {
            if descriptor < 0 {
                return Err(io::Error::from_raw_os_error(libc::EMFILE));
            }
            // SAFETY: the system has just made the descriptor for this process.
            files.push((number, unsafe {
                libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
                File::from_raw_fd(descriptor)
            }));
        }
        Ok(files)
    }
}

/// Gives `call` a message, and gives what it holds afterwards, or nothing at the stream's end.
fn transfer(
    mut number: u32,
    descriptor: RawFd,
    call: impl Fn(*mut libc::msghdr) -> isize,
) -> io::Result<Option<(u32, RawFd)>> {
    let mut contents = libc::iovec { iov_base: (&raw mut number).cast(), iov_len: size_of::<u32>() };
    let mut control = [0u64; 4];
    // SAFETY: `control` is aligned, has room for one descriptor, and outlives the message.
    unsafe {
        let mut message: libc::msghdr = mem::zeroed();
        (message.msg_iov, message.msg_iovlen) = (&raw mut contents, 1);
        message.msg_control = control.as_mut_ptr().cast();
        message.msg_controllen = libc::CMSG_SPACE(DESCRIPTOR_BYTES) as _;
        let header = libc::CMSG_FIRSTHDR(&message);
        (*header).cmsg_len = libc::CMSG_LEN(DESCRIPTOR_BYTES) as _;
        ((*header).cmsg_level, (*header).cmsg_type) = (libc::SOL_SOCKET, libc::SCM_RIGHTS);
        let place = libc::CMSG_DATA(header).cast::<RawFd>();
        place.write_unaligned(descriptor);
        loop {
            match (call(&raw mut message), io::Error::last_os_error()) {
                (0, _) => return Ok(None),
                (1.., _) => return Ok(Some((number, place.read_unaligned()))),
                (_, error) if error.kind() == io::ErrorKind::Interrupted => {}
                (_, error) => return Err(error),
            }
        }
    }
}
