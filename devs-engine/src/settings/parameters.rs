//! Checks the parameters: those that are fixed, those that are swept, and scenarios.

use std::collections::HashSet;

use devs_core::{ParameterError, description::Variable};
use devs_files::error::{Error, Result, printable, quote, refusal, unknown};

use super::{
    Choice, Given, Key, Literal, MAX_RUNS, Origin, Parameters, Request, Scenarios, Settings, range,
    scenarios::LABEL,
};
use crate::{inputs::Marks, model::Subject};

pub fn default_parameters(subject: &Subject) -> Parameters {
    let defaults = subject.model.default_parameters().into_iter();
    defaults.map(|(name, text)| (name.to_owned(), Literal(text))).collect()
}

pub(super) struct Chooser<'a> {
    pub(super) subject: &'a Subject,
    pub(super) request: &'a Request,
    pub(super) defaults: &'a Parameters,
}

impl Chooser<'_> {
    pub(super) fn fill(&self, settings: &mut Settings) -> Result<()> {
        for (name, choice) in &self.request.parameters {
            let parameter = self.declared(name, &choice.values()[0].origin)?;
            match choice {
                Choice::Set(value) => self.check(parameter, value)?,
                Choice::Swept(values) => {
                    settings.sweep.insert(name.clone(), self.sweep(parameter, values)?);
                }
            }
        }
        if let Some(scenarios) = &self.request.scenarios {
            settings.scenarios = self.scenarios(scenarios)?;
        }
        let sizes = settings.sweep.values().map(Vec::len).chain([settings.scenarios.len().max(1)]);
        let points = sizes.map(|size| size as f64).product::<f64>();
        let runs = points * settings.replications.unwrap_or(1) as f64;
        if runs > MAX_RUNS as f64 {
            return Err(Error::new(format!(
                "the sweep has {runs} runs, past the limit of {MAX_RUNS}; \
                 give fewer values or replications"
            )));
        }
        for parameter in &self.subject.top().parameters {
            if settings.swept_names().any(|name| name == parameter.name) {
                continue;
            }
            let Variable { name, type_name, .. } = parameter;
            let value = self.fixed(parameter).ok_or_else(|| {
                Error::new(format!(
                    "the parameter `{name}` ({type_name}) has no default; \
                     give it with --set {name}=VALUE"
                ))
            })?;
            settings.parameters.insert(name.clone(), value);
        }
        Ok(())
    }

    fn declared(&self, name: &str, origin: &Origin) -> Result<&Variable> {
        let declared = &self.subject.top().parameters;
        declared.iter().find(|parameter| parameter.name == name).ok_or_else(|| {
            origin.error(if Key::named(name).is_some_and(Key::has_flag) {
                let flag = name.to_lowercase().replace('_', "-");
                format!("`{name}` is a setting and no parameter; give it with --{flag}")
            } else if let Some((component, inner)) = self.within_component(name) {
                format!(
                    "only the top model's parameters can be set, and {} lies within `{component}`; \
                     declare it under `parameters` in the top model and pass it on, as in \
                     `{component}: .. {{ {} }}`",
                    quote(name),
                    printable(inner)
                )
            } else {
                unknown("parameter", name, declared.iter().map(|parameter| &*parameter.name))
            })
        })
    }

    /// The component with which a path such as `tills[2].servers` begins, and the path's last name.
    fn within_component<'n>(&self, path: &'n str) -> Option<(&'n str, &'n str)> {
        let (first, (_, last)) = (path.split(['.', '[']).next()?, path.rsplit_once('.')?);
        self.subject.top().components.iter().any(|it| it.name == first).then_some((first, last))
    }

    /// What it was set to, or else its default.
    fn fixed(&self, parameter: &Variable) -> Option<Literal> {
        match self.request.parameters.get(&parameter.name) {
            Some(Choice::Set(given)) => Some(Literal(given.text.clone())),
            _ => parameter.value.as_ref().and(self.defaults.get(&parameter.name)).cloned(),
        }
    }

    fn sweep(&self, parameter: &Variable, values: &[Given]) -> Result<Vec<Literal>> {
        let (name, mut swept, mut seen) = (&parameter.name, Vec::new(), HashSet::new());
        for value in values {
            // Text that is a value of the parameter's type is never a range.
            let range = self
                .check(parameter, value)
                .err()
                .and_then(|_| range::expand(&value.text, self.subject.model.clock()));
            let texts = range.unwrap_or_else(|| Ok(vec![value.text.clone()]));
            for text in texts.map_err(|why| value.origin.error(why))? {
                self.check(parameter, &Given::new(&text, &value.origin))?;
                if !seen.insert(text.clone()) {
                    let message = format!("the sweep of `{name}` has {} twice", quote(&text));
                    return Err(value.origin.error(message));
                }
                swept.push(Literal(text));
            }
        }
        Ok(swept)
    }

    fn scenarios(
        &self,
        Scenarios { columns, rows, origin, delimiter }: &Scenarios,
    ) -> Result<Vec<Parameters>> {
        let mut scenarios = vec![Parameters::default(); rows.len()];
        let mut marks = delimiter.map(Marks::new);
        let origin_of = |at: usize| rows[at].values().next().map_or(origin, |cell| &cell.origin);
        for name in columns {
            if name == LABEL && !self.defaults.contains_key(name) {
                for (scenario, row) in scenarios.iter_mut().zip(rows) {
                    let label = row.get(name).map(|label| label.text.clone()).unwrap_or_default();
                    scenario.insert(name.clone(), Literal(label));
                }
                continue;
            }
            let parameter = self.declared(name, origin)?;
            if let Some(Choice::Swept(values)) = self.request.parameters.get(name) {
                let message = format!("`{name}` is swept, and is a column of the scenarios too");
                return Err(values[0].origin.error(message));
            }
            // R writes `NA` for an empty cell.
            let is_value = |cell: &&Given| cell.text != "NA" || self.accepts(parameter, "NA");
            let cells = rows.iter().map(|row| row.get(name).filter(is_value));
            if let Some(Choice::Set(Given { origin: flag @ Origin::Flag(_), .. })) =
                self.request.parameters.get(name)
                && cells.clone().all(|cell| cell.is_some())
            {
                return Err(flag.error(format!("every scenario has its own `{name}`")));
            }
            for (at, cell) in cells.enumerate() {
                let value = match cell {
                    Some(cell) => self.cell(parameter, cell, at, marks.as_mut())?,
                    None => self.fixed(parameter).ok_or_else(|| {
                        let message = format!("this scenario lacks `{name}`, which has no default");
                        origin_of(at).error(message)
                    })?,
                };
                scenarios[at].insert(name.clone(), value);
            }
        }
        let doubt = marks.and_then(|marks| marks.doubt());
        doubt.map_or(Ok(scenarios), |(at, why)| Err(origin_of(at).error(why)))
    }

    /// A spreadsheet may have written it with a decimal comma.
    fn cell(
        &self,
        parameter: &Variable,
        Given { text, origin }: &Given,
        row: usize,
        marks: Option<&mut Marks>,
    ) -> Result<Literal> {
        let is_text = || self.accepts(parameter, &text.replacen('.', ",", 1));
        let text = marks.map_or(text.into(), |marks| marks.with_point(text, row, is_text));
        let cell = Given::new(text, origin);
        self.check(parameter, &cell).map(|()| Literal(cell.text))
    }

    fn accepts(&self, parameter: &Variable, text: &str) -> bool {
        self.subject.model.check_parameter(&parameter.name, text).is_ok()
    }

    fn check(&self, parameter: &Variable, value: &Given) -> Result<()> {
        let Variable { name, type_name, .. } = parameter;
        // A default need not be readable from the text that shows it.
        if self.defaults.get(name).is_some_and(|default| default.0 == value.text) {
            return Ok(());
        }
        self.subject.model.check_parameter(name, &value.text).map_err(|error| {
            let cause = match error {
                ParameterError::Invalid(cause) => cause.to_string(),
                other => other.to_string(),
            };
            let what = format!("the parameter `{name}` ({type_name})");
            let is_several =
                |mark| value.text.split(mark).all(|part| self.accepts(parameter, part));
            let hint = if [",", "..", ":"].into_iter().any(is_several) {
                format!("; to try several values: --sweep {name}=A,B,C or --sweep {name}=A..B")
            } else {
                String::new()
            };
            value.origin.error(refusal(&what, &value.text, &cause) + &hint)
        })
    }
}
