//! The gic command.

fn main() {}
