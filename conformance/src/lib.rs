//! Checks of the generated simulators against outside results and a textbook interpreter.
