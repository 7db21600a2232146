//! Prints the machine IR as C.
