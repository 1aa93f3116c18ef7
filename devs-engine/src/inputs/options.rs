//! What a person may say about a file of inputs.

use serde::{Deserialize, Serialize};

use super::{DateOrder, Origin, Unit, Zone};

/// The settings for reading inputs, checked.
#[derive(Debug, Default)]
pub struct Options<'a> {
    pub encoding: Option<&'a str>,
    pub time_column: Option<&'a str>,
    pub port_column: Option<&'a str>,
    pub value_column: Option<&'a str>,
    pub input_port: Option<&'a str>,
    pub time_unit: Option<Unit>,
    pub origin: Option<Origin>,
    pub time_zone: Option<Zone>,
    pub local_time: bool,
    pub date_order: Option<DateOrder>,
    pub round_times: bool,
}

/// The settings for reading inputs, as they were given and as results record them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub port_column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value_column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_port: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_zone: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub local_time: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date_order: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub round_times: bool,
}
