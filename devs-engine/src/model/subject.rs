//! The model that a command is about.

use std::sync::Arc;

use devs_core::description::{Description, ModelDescription};

use super::erased::ModelType;

/// A model's type, with the name that the command line knows it by.
#[derive(Clone)]
pub struct Subject {
    pub name: String,
    pub model: Arc<dyn ModelType>,
    pub description: Description,
}

impl Subject {
    pub fn top(&self) -> &ModelDescription {
        self.description.model(&self.description.top).expect("a description holds its top model")
    }
}
