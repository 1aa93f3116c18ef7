//! Makes a resolved from a description.

use devs_core::description::{Component, Description, Endpoint, Index, ModelDescription, Permit};
use devs_files::error::{Error, Result, quote};
use devs_rules::Direction;

use super::{
    End, Field, Model, Operand, Part, Pick, Resolved, Role, Wire,
    explicit::{Explicit, explicit, is_computed},
};
use crate::structure::{
    catalog::{Catalog, Numbers, numbers, ports},
    fields::own_state,
    syntax::{Type, Value, settings},
};

impl<'a> Resolved<'a> {
    /// The description must have passed its checks.
    pub(crate) fn new(description: &'a Description) -> Result<Self> {
        let catalog = Catalog::new(description);
        let mut notes = Vec::new();
        let scopes: Vec<_> =
            description.models.iter().map(|model| Scope::new(model, &mut notes)).collect();
        let mut models = Vec::new();
        for (number, source) in description.models.iter().enumerate() {
            let explicit = explicit(source, &mut notes)?;
            let model = Resolver { catalog: &catalog, scopes: &scopes, number }
                .model(&explicit, &mut notes);
            models.push(model.ok_or_else(|| {
                Error::new(format!(
                    "the elements of an array in {} differ in their ports",
                    quote(&source.name)
                ))
            })?);
        }
        for (model, scope) in models.iter_mut().zip(scopes) {
            model.fields = scope.fields;
        }
        let top =
            catalog.model(&description.top).ok_or_else(|| Error::new("there is no top model"))?;
        let (mut order, mut listed) = (Vec::new(), vec![false; models.len()]);
        (0..models.len()).for_each(|number| list(&models, number, &mut listed, &mut order));
        inherit_permits(&mut models, &order);
        Ok(Self { description, top, models, order, notes })
    }
}

fn list(models: &[Model], number: usize, listed: &mut [bool], order: &mut Vec<usize>) {
    if !std::mem::replace(&mut listed[number], true) {
        models[number].parts.iter().for_each(|part| list(models, part.model, listed, order));
        order.push(number);
    }
}

/// A loop that only `build()` can find is also allowed by a permit further up.
fn inherit_permits(models: &mut [Model], order: &[usize]) {
    let mut inherited = vec![false; models.len()];
    for &number in order.iter().rev() {
        let model = &mut models[number];
        let is_permitted = model.permits_loops || inherited[number];
        model.parts.iter().for_each(|part| inherited[part.model] |= is_permitted);
        let is_generic = model.source.name.contains('<');
        model.permits_loops |=
            is_permitted && (is_generic || model.source.couplings.iter().any(is_computed));
    }
}

/// The fields of one model.
#[derive(Default)]
struct Scope<'a> {
    fields: Vec<Field<'a>>,
    numbers: Numbers<'a>,
}

impl<'a> Scope<'a> {
    fn new(model: &'a ModelDescription, notes: &mut Vec<String>) -> Self {
        let parameters = model.parameters.iter().map(|source| (Role::Parameter, source));
        let constants = model.constants.iter().map(|source| (Role::Constant, source));
        let state = own_state(model).map(|(_, source)| (Role::State, source));
        let mut scope = Self::default();
        for (role, source) in parameters.chain(constants).chain(state) {
            let of = Type::parse(&source.type_name);
            let value = source.value.as_deref().and_then(|text| Value::parse(text, &of));
            // A default cannot read another parameter.
            let value =
                value.filter(|value| role != Role::Parameter || !matches!(value, Value::Name(_)));
            let value = value.and_then(|value| scope.operand(value, &of));
            if let (Some(text), None) = (&source.value, &value) {
                let [model, name, text] = [&model.name, &source.name, text].map(|text| quote(text));
                notes.push(format!(
                    "in {model}, the value {text} of {name} is code, which is not translated"
                ));
            }
            scope.numbers.insert(&source.name, scope.fields.len());
            scope.fields.push(Field { source, role, of, value });
        }
        scope
    }

    fn operand(&self, value: Value, of: &Type) -> Option<Operand> {
        let Value::Name(name) = &value else { return Some(Operand::Literal(value)) };
        let number = *self.numbers.get(&**name)?;
        let field = &self.fields[number];
        let is_readable = field.role == Role::Parameter
            || (field.role == Role::Constant && field.value.is_some());
        (is_readable && field.of == *of).then_some(Operand::Field(number))
    }

    fn parameter(&self, name: &str) -> Option<usize> {
        self.numbers
            .get(name)
            .copied()
            .filter(|&number| self.fields[number].role == Role::Parameter)
    }
}

struct Resolver<'r, 'a> {
    catalog: &'r Catalog<'a>,
    scopes: &'r [Scope<'a>],
    number: usize,
}

impl<'a> Resolver<'_, 'a> {
    fn model(
        &self,
        Explicit { model, origins }: &Explicit,
        notes: &mut Vec<String>,
    ) -> Option<Model<'a>> {
        let parts = model.components.iter().map(|component| self.part(component));
        let parts = parts.collect::<Option<Vec<_>>>()?;
        for part in &parts {
            let Some(text) = &part.untranslated else { continue };
            let [model, name, text] = [&model.name, &part.name, text].map(|text| quote(text));
            notes.push(format!(
                "in {model}, {name} is made by the code {text}, of which only plain values of \
                 parameters are translated"
            ));
        }
        let names = numbers(&model.components, |component| &component.name);
        let wires = model.couplings.iter().zip(origins).map(|(coupling, &origin)| {
            let from = self.end(&coupling.from, Direction::Output, &parts, &names)?;
            let to = self.end(&coupling.to, Direction::Input, &parts, &names)?;
            Some(Wire { from, to, origin, permits: coupling.permits.clone() })
        });
        let select = model.select.iter().map(|rule| {
            rule.iter()
                .map(|member| Some((*names.get(&*member.component)?, member.index)))
                .collect()
        });
        let (wires, select) = (wires.collect::<Option<_>>()?, select.collect::<Option<_>>()?);
        let source = &self.catalog.description.models[self.number];
        let permits_loops = source.permits.contains(&Permit::ZeroDelayLoop);
        Some(Model { source, fields: Vec::new(), parts, wires, select, permits_loops })
    }

    fn part(&self, component: &Component) -> Option<Part> {
        let model = self.catalog.model(&component.model)?;
        let (outer, inner) = (&self.scopes[self.number], &self.scopes[model]);
        let type_of = |name: &str| inner.parameter(name).map(|number| &inner.fields[number].of);
        let written =
            component.value.as_deref().map(|text| settings(text, type_of)).unwrap_or_default();
        let count = written.len();
        let settings = written.into_iter().flatten().filter_map(|(name, value)| {
            let number = inner.parameter(&name)?;
            Some((number, outer.operand(value, &inner.fields[number].of)?))
        });
        let settings: std::collections::BTreeMap<_, _> = settings.collect();
        Some(Part {
            name: component.name.clone(),
            doc: component.doc.clone(),
            model,
            size: component.size,
            untranslated: component.value.clone().filter(|_| settings.len() < count),
            settings: settings.into_iter().collect(),
            permits: component.permits.clone(),
        })
    }

    fn end(
        &self,
        end: &Endpoint,
        direction: Direction,
        parts: &[Part],
        names: &Numbers,
    ) -> Option<End> {
        let (part, owner, direction) = match &end.component {
            Some(name) => {
                names.get(&**name).map(|&part| (Some(part), parts[part].model, direction))?
            }
            None => (None, self.number, direction.opposite()),
        };
        let port = self.catalog.port(owner, direction, &end.port)?;
        let lanes = ports(&self.catalog.description.models[owner], direction)[port].len;
        let pick = |index: &Option<Index>, len: Option<usize>| match index {
            None => Some(Pick::Only),
            Some(Index::At(at)) => Some(Pick::At(*at)),
            Some(_) => len.map(Pick::All),
        };
        let element = pick(&end.index, part.map(|part| parts[part].size.count()))?;
        Some(End { part, element, port, lane: pick(&end.lane, lanes)? })
    }
}
