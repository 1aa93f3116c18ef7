//! What a person may say about a file of inputs.

use serde::{Deserialize, Serialize};

use super::{DateOrder, Origin, Unit, Zone};

/// The settings for reading inputs, checked.
#[derive(Debug, Default)]
pub(crate) struct Options<'a> {
    pub(crate) encoding: Option<&'a str>,
    pub(crate) time_column: Option<&'a str>,
    pub(crate) port_column: Option<&'a str>,
    pub(crate) value_column: Option<&'a str>,
    pub(crate) input_port: Option<&'a str>,
    pub(crate) time_unit: Option<Unit>,
    pub(crate) origin: Option<Origin>,
    pub(crate) time_zone: Option<Zone>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) round_times: bool,
}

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
