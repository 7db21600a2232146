//! Core without types: the optimizer's language.
