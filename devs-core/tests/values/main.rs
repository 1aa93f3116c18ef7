//! Time, messages, randomness and collectors, apart from any simulation.

mod derive;
