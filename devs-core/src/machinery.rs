//! What a modeller never names: the code that generated models are built from, and run by.
//!
//! Each module here is a layer, and imports only those before it:
//!
//! | Layer | Job |
//! |---|---|
//! | [`base`] | Small types that all layers share. |
//! | [`outline`] | What the macros record about a model type, as constants. |
//! | [`kernel`] | The clock, the schedule and the steps. It and the `Model` trait need each other. |
//! | [`atomic`], [`coupled`] | The two ways to implement `Model`. |
//! | [`reflect`] | Walking a tree of models without knowing their types. |
//! | [`probe`] | Asking what a type can do, from code that does not know the type. |
//! | [`verify`] | The checks that no single macro can make. |
//!
//! The folder `exports` holds the hidden modules through which generated code names all this.

pub mod atomic;
pub mod base;
pub mod coupled;
pub mod kernel;
pub mod outline;
pub mod probe;
pub mod reflect;
pub mod verify;
