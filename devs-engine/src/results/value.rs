//! The value of a statistic.

use devs_core::statistics;
use serde::{Deserialize, Deserializer, Serialize, de::Error};
use serde_json::Number;

/// What one run gave for one statistic. It comes back from JSON exactly as it was.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value {
    /// No value, such as the mean of nothing.
    Missing,
    Flag(bool),
    /// An integer or a finite float. JSON has no infinity, so that is the text `inf`.
    Number(Number),
    /// Boxed, since an experiment holds millions of values.
    Text(Box<String>),
    Histogram(Box<Histogram>),
}

const _: () = assert!(size_of::<Value>() <= 16);

/// Counts of observations.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    /// In rising order. Empty bins may be left out.
    pub bins: Vec<Bin>,
}

/// The number of observations from `low` up to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bin {
    pub low: f64,
    pub high: f64,
    pub count: u64,
}

impl Value {
    /// A flag counts as 0 or 1, so that its mean is a proportion.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Self::Flag(flag) => Some(f64::from(*flag)),
            Self::Number(number) => number.as_f64(),
            _ => None,
        }
    }
}

/// A derived one would try each variant in turn, and build an error for each that does not fit.
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        use serde_json::Value as Json;
        Ok(match Json::deserialize(deserializer)? {
            Json::Null => Self::Missing,
            Json::Bool(flag) => Self::Flag(flag),
            Json::Number(number) => Self::Number(number),
            Json::String(text) => Self::Text(text.into()),
            other => Self::Histogram(serde_json::from_value(other).map_err(D::Error::custom)?),
        })
    }
}

impl From<&statistics::Value> for Value {
    fn from(value: &statistics::Value) -> Self {
        let float = |number: f64| match Number::from_f64(number) {
            Some(finite) => Self::Number(finite),
            None if number.is_nan() => Self::Missing,
            None => Self::Text(number.to_string().into()),
        };
        match value {
            statistics::Value::Integer(integer) => {
                Number::from_i128(*integer).map_or_else(|| float(*integer as f64), Self::Number)
            }
            statistics::Value::Number(number) => float(*number),
            statistics::Value::Flag(flag) => Self::Flag(*flag),
            statistics::Value::Text(text) => Self::Text(text.clone().into()),
            statistics::Value::Histogram(bins) => {
                let finite = |edge: f64| edge.clamp(f64::MIN, f64::MAX);
                let bins = bins.iter().map(|bin| Bin {
                    low: finite(bin.low),
                    high: finite(bin.high),
                    count: bin.count,
                });
                Self::Histogram(Box::new(Histogram { bins: bins.collect() }))
            }
            _ => Self::Missing,
        }
    }
}
