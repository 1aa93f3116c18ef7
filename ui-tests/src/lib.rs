//! Models that must not compile, and their legal look-alikes.
