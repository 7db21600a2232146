//! The machine IR, and the link step that generates dispatchers.
