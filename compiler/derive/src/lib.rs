//! Writes the methods of derived instances.
