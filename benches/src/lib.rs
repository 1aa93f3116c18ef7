//! Generated, hand-written, dynamic and peer simulators on the same work.
