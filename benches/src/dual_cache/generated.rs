//! The dual cache as a modeller writes it, in two styles. A message is a query's time of birth.

pub mod handlers;
mod network;
pub mod textbook;
