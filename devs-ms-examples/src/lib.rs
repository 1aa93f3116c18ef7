//! Example models, and a binary that runs them.

#[cfg(doctest)]
mod manual;
