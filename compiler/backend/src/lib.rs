//! The pipeline from typed Core to objects and linked programs.
