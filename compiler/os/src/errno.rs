//! WASI's numbers for the system's errors, which programs see on every target.

use rustix::io::Errno as E;
use std::io;

#[derive(Clone, Copy, Debug)]
pub struct Errno(pub u16);

impl Errno {
    pub const BAD_DESCRIPTOR: Errno = Errno(8);
    pub const FAULT: Errno = Errno(21);
    pub const INVALID: Errno = Errno(28);
    pub const IO: Errno = Errno(29);
    pub const IS_FOLDER: Errno = Errno(31);
    pub const NOT_IMPLEMENTED: Errno = Errno(52);
    pub const NOT_CAPABLE: Errno = Errno(76);
}

#[rustfmt::skip]
const NUMBERS: &[(E, u16)] = &[
    (E::ACCESS, 2), (E::AGAIN, 6), (E::BADF, 8), (E::BUSY, 10), (E::CONNRESET, 15), (E::DQUOT, 19),
    (E::EXIST, 20), (E::FBIG, 22), (E::ILSEQ, 25), (E::INTR, 27), (E::INVAL, 28), (E::ISDIR, 31),
    (E::LOOP, 32), (E::MFILE, 33), (E::NAMETOOLONG, 37), (E::NFILE, 41), (E::NODEV, 43),
    (E::NOENT, 44), (E::NOMEM, 48), (E::NOSPC, 51), (E::NOSYS, 52), (E::NOTDIR, 54), (E::NOTSUP, 58),
    (E::NOTTY, 59), (E::NXIO, 60), (E::OVERFLOW, 61), (E::PERM, 63), (E::PIPE, 64), (E::ROFS, 69),
    (E::SPIPE, 70), (E::TXTBSY, 74),
];

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Errno {
        match (E::from_io_error(&error), error.kind()) {
            (Some(number), _) => {
                NUMBERS.iter().find(|(known, _)| *known == number).map_or(Errno::IO, |(_, wasi)| Errno(*wasi))
            }
            // This is how cap-std refuses a path that leads out of its folder.
            (None, io::ErrorKind::PermissionDenied) => Errno::NOT_CAPABLE,
            (None, io::ErrorKind::InvalidInput) => Errno::INVALID,
            (None, _) => Errno::IO,
        }
    }
}
