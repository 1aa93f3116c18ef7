//! The model that a command is about.

use std::sync::Arc;

use devs_core::description::{Description, ModelDescription};

use super::erased::ModelType;

/// A model's type, with the name that the command line knows it by.
#[derive(Clone)]
pub(crate) struct Subject {
    pub(crate) name: String,
    pub(crate) model: Arc<dyn ModelType>,
    pub(crate) description: Description,
}

impl Subject {
    pub(crate) fn top(&self) -> &ModelDescription {
        self.description.model(&self.description.top).expect("a description holds its top model")
    }
}
