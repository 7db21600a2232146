//! Builds programs from modules, without doing I/O itself.
