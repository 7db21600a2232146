//! Kind and type inference, and elaboration to Core.
