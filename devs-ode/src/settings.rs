//! The method and the tolerances, and their text.

use std::{fmt, str::FromStr};

use devs_core::{prelude::*, save::Save};

#[derive(Save, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Automatic,
    Explicit,
    Implicit,
}

#[derive(Save, Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub method: Method,
    pub rtol: f64,
    pub atol: f64,
    /// In seconds.
    pub max_step: f64,
}

impl Method {
    const ALL: [Self; 3] = [Self::Automatic, Self::Explicit, Self::Implicit];

    fn name(self) -> &'static str {
        match self {
            Self::Automatic => "automatic",
            Self::Explicit => "explicit",
            Self::Implicit => "implicit",
        }
    }
}

impl Settings {
    pub const fn of(method: Method) -> Self {
        Self { method, rtol: 1e-9, atol: 1e-12, max_step: f64::INFINITY }
    }

    /// The error that one step may make in a variable of this size.
    pub fn tolerance(&self, value: f64) -> f64 {
        self.atol + self.rtol * value.abs()
    }

    pub fn check(&self) -> Result<(), String> {
        let Self { rtol, atol, max_step, .. } = *self;
        if !(1e-13..=0.1).contains(&rtol) {
            Err(format!("the solver's `rtol` is {rtol:?}, but must be from 1e-13 to 0.1"))
        } else if !(atol > 0.0 && atol.is_finite()) {
            Err(format!("the solver's `atol` is {atol:?}, but must be finite and above zero"))
        } else if max_step > 0.0 {
            Ok(())
        } else {
            Err(format!("the solver's `max_step` is {max_step:?}, but must be above zero"))
        }
    }

    fn set(&mut self, option: &str) -> Result<(), String> {
        let (name, value) = option.split_once(['=', ':']).unwrap_or((option, ""));
        let (name, value) = (name.trim(), value.trim());
        let number = value.parse().map_err(|_| format!("`{name}` takes a number, not `{value}`"));
        match name {
            "rtol" => self.rtol = number?,
            "atol" => self.atol = number?,
            "max_step" => {
                let time = DurationIn::<Attos>::parse(value).map(DurationIn::as_secs_f64);
                self.max_step = number.or(time).map_err(|error| error.to_string())?;
            }
            _ => {
                return Err(format!(
                    "a solver has no `{name}`: write `automatic`, `explicit` or `implicit`, with any \
                     of `rtol`, `atol` and `max_step`, as in `implicit(rtol=1e-6)`"
                ));
            }
        }
        Ok(())
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}(rtol={:e}, atol={:e}", self.method.name(), self.rtol, self.atol)?;
        if self.max_step.is_finite() {
            write!(f, ", max_step={:?}", self.max_step)?;
        }
        f.write_str(")")
    }
}

impl FromStr for Settings {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let call = text.strip_suffix(')').and_then(|call| call.split_once('('));
        let (name, options) = call.unwrap_or((text, ""));
        let method = Method::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(name.trim()));
        let Some(method) = method else {
            let mut settings = Self::of(Method::Automatic);
            // Options may stand alone. Anything else is refused as an unknown option.
            name.split(',').try_for_each(|option| settings.set(option))?;
            return settings.check().map(|()| settings);
        };
        let mut settings = Self::of(method);
        let mut options = options.split(',').filter(|option| !option.trim().is_empty());
        options.try_for_each(|option| settings.set(option))?;
        settings.check().map(|()| settings)
    }
}
