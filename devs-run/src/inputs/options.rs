//! What a person may say about a file of inputs.

use serde::{Deserialize, Serialize};

/// The settings for reading inputs, as they were given and as results record them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reading {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time_column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) port_column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) value_column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) input_port: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) origin: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time_zone: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) date_order: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) round_times: Option<String>,
}
