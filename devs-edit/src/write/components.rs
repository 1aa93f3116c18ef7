//! Adding, swapping and moving components, and setting their parameters.

use devs_rules::suggestion;

use super::{
    Done,
    checks::{check_type, check_value, component, raw},
    draft::Draft,
    lists::with_comments,
};
use crate::{
    Field, Refusal,
    change::refuse,
    instance::{POOL, SPACE},
    names::parent_of,
    picture::{Component, End, Formalism, Model, Size, Socket, Style},
    types::{Type, split},
};

/// A model from the palette.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub of: &'a Model,
    pub generics: Option<&'a str>,
}

pub fn argument_text(name: &str, value: &str) -> String {
    if raw(name) == value { value.to_owned() } else { format!("{}: {value}", raw(name)) }
}

pub fn braced(arguments: &[String]) -> String {
    if arguments.is_empty() { String::new() } else { format!(" {{ {} }}", arguments.join(", ")) }
}

impl<'a> Draft<'a> {
    pub fn add_component(
        &mut self,
        model: &Model,
        name: &str,
        choice: Choice,
        count: Option<&str>,
        before: Option<&str>,
    ) -> Done {
        self.project.check_field_name(model, name)?;
        count.map(check_value).transpose()?;
        let ty = self.type_of_choice(model, choice)?;
        let ty = count.map_or(ty.clone(), |count| format!("[{ty}; {count}]"));
        let entry = format!(
            "{name}: {ty}{}",
            braced(&self.required_arguments(model, name, choice.of, &[]))
        );
        match before {
            Some(next) => {
                self.insert_entry(self.project.first(&component(model, next)?.source), &entry, ",")
            }
            None => self.add_to_block(model, "components", &[entry]),
        }
        let value = Some("Construct::construct(Default::default(), rng)".to_owned());
        self.add_to_literals(
            model,
            "",
            &Field { name: name.to_owned(), value, ..Field::default() },
        );
        Ok(())
    }

    /// Passes on the holder's parameters that the model needs, and warns of the others.
    fn required_arguments(
        &mut self,
        holder: &Model,
        name: &str,
        model: &Model,
        set: &[&str],
    ) -> Vec<String> {
        let required =
            model.parameters.iter().filter(|it| it.value.is_none() && !set.contains(&&*it.name));
        let (passed, missing): (Vec<_>, _) = required.partition(|wanted| {
            holder.parameters.iter().any(|it| it.name == wanted.name && it.ty == wanted.ty)
        });
        missing.iter().for_each(|it| self.warn_of_missing(holder, name, &it.name));
        passed.iter().map(|it| raw(&it.name)).collect()
    }

    pub fn warn_of_missing(&mut self, holder: &Model, component: &str, parameter: &str) {
        self.warn(format!(
            "`{component}` in `{}` needs a value for `{parameter}`, which has no default.",
            holder.name
        ));
    }

    pub fn warn_if_required(&mut self, holder: &Model, component: &Component, parameter: &str) {
        let model = component.model.as_ref().and_then(|id| self.project.picture.model(id));
        if model
            .iter()
            .flat_map(|it| &it.parameters)
            .any(|it| it.name == parameter && it.value.is_none())
        {
            self.warn_of_missing(holder, &component.name, parameter);
        }
    }

    fn contains(&self, outer: &Model, inner: &Model) -> bool {
        let (mut seen, mut next) = (vec![&outer.id], 0);
        while let Some(model) = seen.get(next).and_then(|id| self.project.picture.model(id)) {
            for id in model.components().iter().filter_map(Component::held) {
                seen.extend((!seen.contains(&id)).then_some(id));
            }
            next += 1;
        }
        seen.contains(&&inner.id)
    }

    fn type_of_choice(
        &mut self,
        holder: &Model,
        Choice { of, generics }: Choice,
    ) -> Result<String, Refusal> {
        if self.contains(of, holder) {
            refuse!("`{}` would then contain itself", holder.name);
        }
        self.warn_of_formalism(holder, of);
        let module = parent_of(&holder.id);
        let typed = generics
            .map(|it| it.strip_prefix('<').and_then(|it| it.strip_suffix('>')).unwrap_or(it));
        let mut arguments: Vec<_> =
            split(typed.unwrap_or_default(), ',').into_iter().map(str::to_owned).collect();
        if arguments.len() > of.generics.len() {
            refuse!(
                "`{}` takes {} between `<` and `>`, not {}",
                of.name,
                of.generics.len(),
                arguments.len()
            );
        }
        self.import_for(holder, typed.unwrap_or_default(), None);
        // A tree has one time base, so a model that can take any is given that of its holder.
        let base = of.generics.iter().position(|it| Some(&it.name) == of.time_base.as_ref());
        let base = base.zip(holder.time_base.as_ref());
        for (number, generic) in of.generics.iter().enumerate().skip(arguments.len()) {
            match (base, &generic.default) {
                (Some((at, base)), _) if at == number => arguments.push(base.clone()),
                (_, None) => refuse!("`{}` needs a type for `{}`", of.name, generic.name),
                (Some((at, base)), Some(default)) if at > number => {
                    let ty =
                        self.project.types.read(parent_of(&of.id), default, &Default::default());
                    // A block's usual payload is a job on the usual time base.
                    let ty = match ty {
                        Type::Named(id, _) if id == "devs_core::blocks::Job" => {
                            Type::Named(id, vec![Type::Other(base.clone())])
                        }
                        other => other,
                    };
                    arguments.push(self.type_for(module, &ty)?);
                }
                _ => {}
            }
        }
        let mut ty = self.name_for(module, &of.id)?;
        if !arguments.is_empty() {
            ty = format!("{ty}<{}>", arguments.join(", "));
            check_type(&ty)?;
        }
        let member = self.project.types.names.resolve(module, typed.unwrap_or_default());
        if of.id == POOL
            && member
                .and_then(|id| self.project.picture.model(&id))
                .is_some_and(|it| self.contains(it, holder))
        {
            refuse!("`{}` would then contain itself", holder.name);
        }
        self.in_space(module, of, ty)
    }

    /// A cell rule is no model until it is in a space.
    pub fn in_space(&mut self, module: &str, model: &Model, ty: String) -> Result<String, Refusal> {
        let mut traits = self
            .project
            .impls_of(model)
            .filter_map(|it| it.of_trait.as_deref()?.strip_prefix("Rule"));
        let Some(generics) = traits.find(|rest| rest.is_empty() || rest.starts_with('<')) else {
            return Ok(ty);
        };
        let rest = generics.strip_prefix('<').map_or(">".to_owned(), |rest| format!(", {rest}"));
        Ok(format!("{}<{ty}{rest}", self.name_for(module, SPACE)?))
    }

    fn warn_of_formalism(&mut self, holder: &Model, model: &Model) {
        let is_update = model.atomic.as_ref().is_some_and(|it| it.style == Style::Update);
        let needed = model
            .coupled
            .as_ref()
            .map(|it| it.formalism)
            .or(is_update.then_some(Formalism::SuperDense));
        if let Some(needed) =
            needed.filter(|&it| holder.coupled.as_ref().is_some_and(|own| own.formalism != it))
        {
            let name = match needed {
                Formalism::Classic => "Classic DEVS",
                Formalism::Parallel => "Parallel DEVS",
                Formalism::SuperDense => "super-dense time",
            };
            self.warn(format!(
                "`{}` runs under {name}, so `{}` needs that formalism too.",
                model.name, holder.name
            ));
        }
    }

    pub fn swap_component(&mut self, model: &'a Model, name: &str, choice: Choice) -> Done {
        let (project, old, new) = (self.project, component(model, name)?, choice.of);
        let ty = self.type_of_choice(model, choice)?;
        let ty = match &old.size {
            Size::One => ty,
            Size::Array(length) => format!("[{ty}; {length}]"),
            Size::Vec if old.model.as_ref() == Some(&new.id) => format!("Vec<{ty}>"),
            Size::Vec => {
                refuse!("`{name}` is constructed by an expression, so change its type as text")
            }
        };
        let first = project.name_token(&old.source).next().next();
        let end = match &old.expression {
            Some(expression) if old.model.as_ref() == Some(&new.id) => {
                project.first(expression).previous().previous().end()
            }
            None if project.last(&old.source).is("}") => project.body(&old.source).previous().end(),
            _ => old.source.end,
        };
        self.patch(first.file, first.start().min(end)..end, ty);

        if let Some(expression) = old.expression.as_ref().filter(|it| it.end <= end) {
            self.warn(format!("`{name}` is no longer constructed by `{}`.", expression.text));
        }
        let has = |name: &String| new.parameters.iter().any(|it| it.name == *name);
        for argument in old.arguments.iter().filter(|it| !has(&it.name)) {
            self.drop_with_notice(&argument.source);
        }
        let former = old.model.as_ref().and_then(|id| project.picture.model(id));
        for statistic in former.iter().flat_map(|it| &it.statistics) {
            if !new.statistics.iter().any(|it| it.name == statistic.name) {
                self.drop_readers(
                    model,
                    &Component { member: None, ..old.clone() },
                    &statistic.name,
                );
            }
        }
        self.then(|next| {
            let model = next.project.own(&model.id)?;
            let swapped = component(model, name)?;
            let set: Vec<_> = swapped.arguments.iter().map(|it| it.name.as_str()).collect();
            if swapped.expression.is_none() {
                let arguments = next.required_arguments(model, name, new, &set);
                next.add_arguments(swapped, &arguments);
            }
            let fits = |end: &End, sockets: &[Socket]| {
                let is_it =
                    |it: &Socket| it.name == end.port && it.lanes.is_some() == end.lane.is_some();
                end.component.as_deref() != Some(name) || sockets.iter().any(is_it)
            };
            for it in model.couplings() {
                if !(fits(&it.from, &swapped.outputs) && fits(&it.to, &swapped.inputs)) {
                    next.drop_with_notice(&it.source);
                } else if [&it.from, &it.to]
                    .iter()
                    .any(|end| end.component.as_deref() == Some(name))
                {
                    next.warn_of_mismatch(model, &it.from, &it.to, it.tail.as_deref());
                }
            }
            Ok(())
        })
    }

    pub fn move_component(&mut self, model: &Model, name: &str, before: Option<&str>) -> Done {
        let (project, moved) = (self.project, component(model, name)?);
        let next = before.map(|next| component(model, next)).transpose()?;
        let present = model.components().iter().skip_while(|it| it.name != name).nth(1);
        if before == Some(name) || present.map(|it| &*it.name) == before {
            return Ok(());
        }
        let file = &project.files[&moved.source.file];
        let (bytes, entry) = with_comments(file, &moved.source);
        self.doom(&file.excerpt(bytes));
        self.then(|draft| {
            let model = draft.project.own(&model.id)?;
            match next {
                Some(next) => draft.insert_entry(
                    draft.project.first(&component(model, &next.name)?.source),
                    &entry,
                    ",",
                ),
                None => draft.add_to_block(model, "components", &[entry]),
            }
            Ok(())
        })
    }

    pub fn set_argument(
        &mut self,
        model: &Model,
        name: &str,
        parameter: &str,
        value: Option<&str>,
    ) -> Done {
        let (project, component) = (self.project, component(model, name)?);
        if component.expression.is_some() {
            refuse!("`{name}` is constructed by an expression, so change its parameters there");
        }
        let of = component.model.as_ref().and_then(|id| project.picture.model(id));
        let declared = of.and_then(|of| of.parameters.iter().find(|it| it.name == parameter));
        let old = component.arguments.iter().find(|it| it.name == parameter);
        if let (Some(of), None, None) = (of, declared, old) {
            let hint = suggestion(
                parameter,
                "parameters",
                of.parameters.iter().map(|it| it.name.as_str()),
            );
            refuse!("`{}` has no parameter `{parameter}`: {hint}", of.name);
        }
        let Some(value) = value else {
            old.inspect(|old| _ = self.doom(&old.source));
            self.warn_if_required(model, component, parameter);
            return Ok(());
        };
        check_value(value)?;
        self.import_for(model, value, of.map(|of| parent_of(&of.id)));
        match old {
            Some(old) if old.value == value => {}
            Some(old) => {
                let label = project.name_token(&old.source);
                if label.next().is(":") && raw(parameter) != value {
                    self.write(label.file, label.next().next().start()..old.source.end, value);
                } else {
                    self.write(
                        label.file,
                        label.start()..old.source.end,
                        &argument_text(parameter, value),
                    );
                }
            }
            None => self.add_arguments(component, &[argument_text(parameter, value)]),
        }
        Ok(())
    }

    fn add_arguments(&mut self, component: &Component, arguments: &[String]) {
        let last = self.project.last(&component.source);
        match arguments {
            [] => {}
            _ if last.is("}") => self.append(last.partner(), arguments, ","),
            _ => self.write(last.file, last.end()..last.end(), &braced(arguments)),
        }
    }
}
