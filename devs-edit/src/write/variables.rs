//! Adding ports, parameters, state and statistics.

use devs_rules::Direction;

use super::{
    Done,
    checks::{check_type, check_value},
    draft::{Draft, doc_comment, indented},
    given,
    handlers::function,
    mentions::variables,
    models::after_attributes,
};
use crate::{
    Field, Project,
    change::refuse,
    file::File,
    picture::{Excerpt, Model},
};

pub struct NewPort<'a> {
    pub name: &'a str,
    pub payload: &'a str,
    pub lanes: Option<&'a str>,
    pub doc: Option<&'a str>,
}

impl NewPort<'_> {
    pub fn text(&self) -> String {
        let lanes = self.lanes.map(|lanes| format!("[{lanes}]")).unwrap_or_default();
        format!("{}{}{lanes}: {}", doc_comment(self.doc), self.name, self.payload)
    }
}

impl Field {
    /// As an entry of a block of `coupled!`.
    fn entry(&self) -> String {
        let value = given(&self.value).map(|value| format!(" = {value}")).unwrap_or_default();
        self.declaration("") + &value
    }

    fn declaration(&self, attributes: &str) -> String {
        format!("{}{attributes}{}: {}", doc_comment(given(&self.doc)), self.name, self.ty.trim())
    }
}

/// Whether an atomic model is constructed from its fields' attributes, and not by `Default`.
fn declares_values(model: &Model) -> bool {
    !model.parameters.is_empty()
        || model.atomic.iter().flat_map(|it| &it.state).any(|it| it.value.is_some())
}

impl Project {
    fn first_field<'a>(&self, model: &'a Model) -> Option<&'a Excerpt> {
        let state = model.atomic.iter().flat_map(|it| &it.state);
        let last_parameter = model.parameters.last().map_or(0, |it| it.source.start);
        state.map(|it| &it.source).find(|it| it.start > last_parameter)
    }
}

impl<'a> Draft<'a> {
    pub fn add_port(&mut self, model: &Model, direction: Direction, port: &NewPort) -> Done {
        model.check_port_name(direction, port.name)?;
        check_type(port.payload)?;
        port.lanes.map(check_value).transpose()?;
        self.import_for(model, port.payload, None);
        if model.coupled.is_some() {
            self.add_to_block(model, &format!("{direction}s"), &[port.text()]);
            return Ok(());
        }
        // Unlike in `coupled!`, a length reads a field through `self`.
        let is_field = |name: &&str| model.parameters.iter().any(|it| it.name == *name);
        let lanes = port.lanes.filter(is_field).map(|name| format!("self.{name}"));
        let text = NewPort { lanes: lanes.as_deref().or(port.lanes), ..*port }.text();
        let first = self.project.first(&model.source);
        let list =
            |name: &str| first.attributes().filter(|it| it.is(name) && it.next().is("(")).last();
        if let Some(word) = list(&direction.to_string()) {
            self.append(word.next(), &[text], ",");
        } else {
            let text = if text.contains('\n') { format!("\n{},\n", indented(&text)) } else { text };
            let next =
                list("output").map_or(after_attributes(first), |it| it.previous().previous());
            self.write_above(next, &format!("#[{direction}({text})]\n"));
        }
        let input = (direction == Direction::Input).then_some(port.name);
        self.then(|next| next.serve_port(next.project.own(&model.id)?, input))
    }

    fn check_and_import(&mut self, model: &Model, field: &Field) -> Done {
        check_type(&field.ty)?;
        given(&field.value).map(check_value).transpose()?;
        for text in [Some(&*field.ty), given(&field.value)].into_iter().flatten() {
            self.import_for(model, text, None);
        }
        Ok(())
    }

    pub fn add_parameter(&mut self, model: &Model, field: &Field) -> Done {
        let project = self.project;
        project.check_field_name(model, &field.name)?;
        self.check_and_import(model, field)?;
        let default = given(&field.value);
        self.add_to_literals(model, "Parameters", field);
        for (holder, component) in project.holders(model) {
            if default.is_none() && component.expression.is_none() && component.member.is_none() {
                self.warn_of_missing(holder, &component.name, &field.name);
            }
        }
        if model.coupled.is_some() {
            self.add_to_literals(model, "", field);
            self.add_to_block(model, "parameters", &[field.entry()]);
            return Ok(());
        }
        let default = default.map(|value| format!("(default = {value})")).unwrap_or_default();
        self.add_field(
            model,
            field,
            &format!("#[parameter{default}]\n"),
            project.first_field(model),
        )
    }

    pub fn add_state(&mut self, model: &Model, field: &Field, is_watched: bool) -> Done {
        if model.coupled.is_some() {
            refuse!("`{}` is a coupled model, whose state is that of its components", model.name);
        }
        self.project.check_field_name(model, &field.name)?;
        self.check_and_import(model, field)?;
        let initial = given(&field.value).map(|value| format!("#[initial({value})]\n"));
        let watch = if is_watched { "#[watch]\n" } else { "" };
        self.add_field(model, field, &(initial.unwrap_or_default() + watch), None)
    }

    pub fn add_statistic(&mut self, model: &'a Model, field: &Field) -> Done {
        model.check_statistic_name(&field.name)?;
        let state = model.atomic.iter().flat_map(|it| &it.state).find(|it| it.name == field.name);
        match (&model.coupled, given(&field.value), state) {
            (Some(_), None, _) => refuse!("the statistic `{}` needs a formula", field.name),
            (Some(_), Some(_), _) => {
                self.check_and_import(model, field)?;
                self.add_to_block(model, "statistics", &[field.entry()]);
                Ok(())
            }
            (None, Some(body), _) => {
                model.check_method_name(&field.name)?;
                check_type(&field.ty)?;
                check_value(&format!("{{\n{body}\n}}"))?;
                let (code, cx) =
                    (File::of_text(body), format!("cx: &{}", self.signatures(model).context()));
                let takes_cx = variables(code.tokens(code.whole()), "cx").next().is_some();
                let arguments = ["&self", &cx];
                let method = function(
                    &field.name,
                    &arguments[..=usize::from(takes_cx)],
                    Some(field.ty.trim()),
                    body,
                );
                self.add_methods(
                    model,
                    &[format!("{}#[statistic]\n{method}", doc_comment(given(&field.doc)))],
                )
            }
            (None, None, Some(state)) => {
                self.write_above(
                    after_attributes(self.project.first(&state.source)),
                    "#[statistic]\n",
                );
                Ok(())
            }
            (None, None, None) => {
                self.project.check_field_name(model, &field.name)?;
                self.check_and_import(model, field)?;
                self.add_field(model, field, "#[statistic]\n", None)
            }
        }
    }

    fn add_field(
        &mut self,
        model: &Model,
        field: &Field,
        attributes: &str,
        before: Option<&Excerpt>,
    ) -> Done {
        let (project, text) = (self.project, field.declaration(attributes));
        let (name, last) = (project.name_token(&model.source), project.last(&model.source));
        if name.previous().is("enum")
            || (last.is(";") && name.onwards().take_while(|it| !it.is(";")).any(|it| it.is("(")))
        {
            refuse!("`{}` is not a struct with named fields, so add this one as text", model.name);
        }
        match before {
            Some(next) => self.insert_entry(project.first(next), &text, ","),
            None if last.is(";") => {
                self.write(last.file, last.bytes(), &format!(" {{\n{},\n}}", indented(&text)));
                let impls = project
                    .impls_of(model)
                    .flat_map(|it| project.files[&it.file].tokens(it.bytes.clone()));
                let values = impls.filter(|it| it.is("Self") && it.next().is("}"));
                self.warn_of_uses("Self", values);
            }
            None => self.append(last.partner(), &[text], ","),
        }
        self.add_to_literals(model, "", field);
        self.settle_default(model)
    }

    /// Gives a new field its value wherever the struct is written out.
    pub fn add_to_literals(&mut self, model: &Model, suffix: &str, field: &Field) {
        // An initial value may read other fields, and a bare default may need converting.
        let code = File::of_text(given(&field.value).unwrap_or_default());
        let reads_variable = code.tokens(code.whole()).any(|word| {
            word.text().starts_with(char::is_lowercase)
                && !word.is_any(&["true", "false"])
                && variables(std::iter::once(word), word.text()).next().is_some()
        });
        let converts = field.ty.contains("Option") || field.ty.contains("Distribution");
        let value = match given(&field.value) {
            Some(value) if converts && value != "None" => format!("Into::into({value})"),
            value => value.unwrap_or("Default::default()").to_owned(),
        };
        for open in self.project.literals(model, suffix) {
            if open.children().any(|it| it.starts("..") && it.previous().is_any(&["{", ","])) {
                continue;
            }
            if reads_variable || open.partner().next().is("=") {
                let place = format!("{}:{}", open.file.path, open.file.line(open.start()));
                self.warn(format!(
                    "The struct is written out at {place}, where you need to add `{}`.",
                    field.name
                ));
            } else {
                self.append(open, &[format!("{}: {value}", field.name)], ",");
            }
        }
    }

    /// Derives `Default` while the model is constructed by it, and no longer.
    pub fn settle_default(&mut self, before: &Model) -> Done {
        if before.atomic.is_none() {
            return Ok(());
        }
        self.then(|next| {
            let project = next.project;
            let model = project.own(&before.id)?;
            let first = project.first(&model.source);
            let by_hand = project.impls_of(model).any(|it| it.of_trait.as_deref() == Some("Default"));
            let is_called = || {
                let holders = project.holders(model).into_iter();
                project.uses_of(&model.id).iter().any(|it| it.next().starts("::default"))
                    || project.own_code(model).iter().any(|it| it.starts("Self::default"))
                    || holders.into_iter().any(|(it, _)| project.first(&it.source).attribute_word("derive", "Default").is_some())
            };
            match (declares_values(before), declares_values(model), first.attribute_word("derive", "Default")) {
                (false, true, None) if by_hand => next.warn(format!(
                    "`{}` no longer starts from its `impl Default`. Give its fields initial values instead.",
                    model.name
                )),
                (false, true, Some(word)) if !is_called() => _ = next.doom(&word.file.excerpt(word.path_start().start()..word.end())),
                (true, false, None) if !by_hand => {
                    if let Some(open) = first.attribute_word("derive", "Model").and_then(|it| it.parent()) {
                        next.append(open, &["Default".into()], ",");
                    }
                }
                _ => {}
            }
            Ok(())
        })
    }
}
