//! Files, folders and the standard streams, as a running program uses them.

use rustix::event::{PollFd, PollFlags};
use rustix::fs::{Mode, OFlags};
use std::ffi::OsStr;
use std::fs::{File, Metadata, Permissions};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

/// What a file is opened for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Access {
    pub read: bool,
    pub write: bool,
    pub append: bool,
    pub create: bool,
    /// It must not exist yet.
    pub exclusive: bool,
    pub truncate: bool,
}

pub fn open(path: &[u8], access: Access) -> io::Result<File> {
    let flags = [
        (access.read && access.write, OFlags::RDWR),
        (!access.read && access.write, OFlags::WRONLY),
        (access.append, OFlags::APPEND),
        (access.create, OFlags::CREATE),
        (access.exclusive, OFlags::EXCL),
        (access.truncate, OFlags::TRUNC),
    ];
    let wanted: OFlags = flags.into_iter().filter_map(|(on, flag)| on.then_some(flag)).collect();
    let open =
        || rustix::fs::open(path, wanted | OFlags::CLOEXEC | OFlags::NOCTTY, Mode::from_raw_mode(0o666));
    Ok(rustix::io::retry_on_intr(open)?.into())
}

/// A folder out of which no path or link leads.
pub struct Folder(cap_std::fs::Dir);

impl Folder {
    pub fn new(path: &Path) -> io::Result<Folder> {
        cap_std::fs::Dir::open_ambient_dir(path, cap_std::ambient_authority()).map(Folder)
    }

    pub fn open(&self, path: &[u8], access: Access) -> io::Result<File> {
        use cap_std::fs::OpenOptionsExt;
        let mut options = cap_std::fs::OpenOptions::new();
        options.read(access.read).write(access.write).append(access.append);
        options.create(access.create).create_new(access.exclusive).truncate(access.truncate);
        options.custom_flags(libc::O_NOCTTY);
        Ok(self.0.open_with(OsStr::from_bytes(path), &options)?.into_std())
    }
}

/// Copies of the standard input, output and error.
pub fn standard_streams() -> [Option<File>; 3] {
    [io::stdin().as_fd(), io::stdout().as_fd(), io::stderr().as_fd()]
        .map(|stream| stream.try_clone_to_owned().ok().map(File::from))
}

/// Gives up the process's own hold on the standard stream of this number, if it is one. Once the copy is
/// closed too, whoever is at the other end of a pipe sees that.
pub fn release_standard_stream(number: usize) {
    if number < 3
        && let Ok(nothing) = File::options().read(true).write(true).open("/dev/null")
    {
        // SAFETY: the number stays in use, so no file that is opened later is taken for the stream.
        unsafe { libc::dup2(nothing.as_raw_fd(), number as libc::c_int) };
    }
}

/// One system call, which may fill only the start of the buffer.
pub fn read(file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    transfer(file, PollFlags::IN, || rustix::io::read(file, &mut *buffer))
}

/// One system call, which may take only the first of the bytes.
pub fn write(file: &File, bytes: &[u8]) -> io::Result<usize> {
    transfer(file, PollFlags::OUT, || rustix::io::write(file, bytes))
}

/// Repeats an interrupted transfer, and waits if the descriptor does not block by itself.
fn transfer(
    file: &File,
    event: PollFlags,
    mut attempt: impl FnMut() -> rustix::io::Result<usize>,
) -> io::Result<usize> {
    loop {
        match attempt() {
            Err(rustix::io::Errno::INTR) => {}
            Err(rustix::io::Errno::AGAIN) => _ = rustix::event::poll(&mut [PollFd::new(file, event)], None),
            result => return Ok(result?),
        }
    }
}

/// The kinds of file, with WASI's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Other = 0,
    BlockDevice = 1,
    CharacterDevice = 2,
    Folder = 3,
    Regular = 4,
}

pub struct Status {
    pub device: u64,
    pub inode: u64,
    pub kind: Kind,
    pub links: u64,
    pub size: u64,
    /// Of the last read, write and change of status, in seconds since 1970.
    pub times: [i64; 3],
}

pub fn status(file: &File) -> io::Result<Status> {
    let metadata = file.metadata()?;
    Ok(Status {
        device: metadata.dev(),
        inode: metadata.ino(),
        kind: match metadata.file_type() {
            kind if kind.is_block_device() => Kind::BlockDevice,
            kind if kind.is_char_device() => Kind::CharacterDevice,
            kind if kind.is_dir() => Kind::Folder,
            kind if kind.is_file() => Kind::Regular,
            _ => Kind::Other,
        },
        links: metadata.nlink(),
        size: metadata.len(),
        times: [metadata.atime(), metadata.mtime(), metadata.ctime()],
    })
}

/// Numbers of which some change whenever a file is written or replaced, even if its times are set back.
pub fn fingerprint(metadata: &Metadata) -> [i64; 6] {
    let (inode, size) = (metadata.ino() as i64, metadata.size() as i64);
    [inode, size, metadata.mtime(), metadata.mtime_nsec(), metadata.ctime(), metadata.ctime_nsec()]
}

/// When a file or its status last changed, to the second.
pub fn changed(metadata: &Metadata) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(metadata.ctime().try_into().unwrap_or(0))
}

/// What to ask for when a file is made, if the system has such permissions.
pub fn new_permissions(executable: bool) -> Option<Permissions> {
    Some(Permissions::from_mode(if executable { 0o777 } else { 0o666 }))
}

/// Where the user's programs keep their caches.
pub fn cache_folder() -> Option<PathBuf> {
    if cfg!(target_os = "macos") {
        return Some(env::home_dir()?.join("Library/Caches"));
    }
    let chosen = env::var_os("XDG_CACHE_HOME").filter(|value| !value.is_empty());
    chosen.map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cache")))
}

/// Where the user's programs keep their histories.
pub fn state_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    variable("XDG_STATE_HOME").or_else(|| Some(variable("HOME")?.join(".local/state")))
}
