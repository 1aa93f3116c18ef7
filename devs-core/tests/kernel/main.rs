//! The behaviour of the kernel and the macros, as a modeller sees it. Every expected value is
//! derived by hand from `docs/semantics.md`.

mod build_checks;
mod cells;
mod collectors;
mod declarations;
mod delivery;
mod description;
mod failures;
mod field_statistics;
mod guards;
mod inspecting;
mod livelock;
mod memory;
mod observers;
mod parameters;
mod payloads;
mod pools;
mod randomness;
mod real_time;
mod reordering;
mod running;
mod saving;
mod statistics;
mod styles;
mod support;
mod ties;
mod transitions;
