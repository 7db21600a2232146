//! The address space, which `ulimit -v` may limit, and advice on pages.

use rustix::mm::{MapFlags, ProtFlags};
use std::ptr;

/// The most address space that the process may have, in bytes, if it is limited.
pub fn address_limit() -> Option<usize> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call only fills `limit`.
    let known = unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } == 0;
    usize::try_from(limit.rlim_cur).ok().filter(|_| known && limit.rlim_cur != libc::RLIM_INFINITY)
}

/// Whether this much address space is free, in one piece.
pub fn can_reserve(bytes: usize) -> bool {
    // SAFETY: the mapping is new, and nothing else learns of it.
    unsafe {
        rustix::mm::mmap_anonymous(ptr::null_mut(), bytes, ProtFlags::empty(), MapFlags::PRIVATE)
            .and_then(|start| rustix::mm::munmap(start, bytes))
            .is_ok()
    }
}

/// Keeps the allocator from reserving over `bytes` for threads that may never use them. Call it before
/// any thread starts.
pub fn limit_allocator_reserve(bytes: usize) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // glibc gives each thread an arena of this size, and never gives it back.
        const ARENA_BYTES: usize = 64 << 20;
        // SAFETY: the call takes plain values.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, (bytes / ARENA_BYTES).clamp(1, 1024) as libc::c_int) };
    }
    let _ = bytes;
}

/// Huge pages make first touches several times cheaper, and spare the TLB.
pub fn prefer_huge_pages(start: *mut u8, bytes: usize) {
    #[cfg(target_os = "linux")]
    // SAFETY: this advice changes no contents, and the system checks the range.
    unsafe {
        rustix::mm::madvise(start.cast(), bytes, rustix::mm::Advice::LinuxHugepage).ok()
    };
    let _ = (start, bytes);
}
