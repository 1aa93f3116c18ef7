//! Example models, and a binary that runs them.
