//! The C runtime's sources.
