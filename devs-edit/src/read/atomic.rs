//! The picture of an atomic model: its struct, and its impl.

use devs_syntax::{
    Errors, Location,
    atomic::{self, Role, signature::returned},
    doc_of, model, name_of, text_of,
};
use quote::ToTokens;
use syn::{ImplItem, ItemImpl, Meta};

use super::parts::{self, known_bytes, leftovers};
use crate::{
    file::File,
    picture::{Atomic, Excerpt, Handler, Method, Model, Style, Variable},
};

/// An `#[atomic]` impl, which may stand far from its struct.
#[derive(Clone)]
pub struct Behaviour {
    style: atomic::Style,
    methods: Vec<Method>,
    statistics: Vec<Variable>,
    opaque: Vec<Excerpt>,
    source: Excerpt,
}

pub fn model(file: &File, tree: &model::Model, source: Excerpt) -> Model {
    let (mut model, mut atomic) = (parts::model(file, &tree.header, source), Atomic::default());
    for field in &tree.fields {
        let mut variable =
            Variable { watched: field.is_watched, ..parts::variable(file, &field.variable) };
        if field.member.is_none() {
            (variable.ty, variable.source) = (model.name.clone(), model.source.clone());
        }
        model.statistics.extend(field.is_statistic.then(|| variable.clone()));
        if field.is_parameter { &mut model.parameters } else { &mut atomic.state }.push(variable);
    }
    model.atomic = Some(atomic);

    let ports =
        file.at(model.source.start).attributes().filter(|it| it.is_any(&["input", "output"]));
    let lists = ports.map(|word| word.next()).filter(|open| open.is("("));
    let body = Some(file.before(model.source.end).partner()).filter(|open| open.is("{"));
    let known = known_bytes(&model, file);
    model.opaque = lists.chain(body).flat_map(|open| leftovers(open, &known)).collect();
    model
}

pub fn behaviour(file: &File, item: &ItemImpl, errors: &mut Errors) -> Option<Behaviour> {
    let is_ours =
        |path: &syn::Path| path.segments.last().is_some_and(|last| last.ident == "atomic");
    let arguments = match &item.attrs.iter().find(|it| is_ours(it.path()))?.meta {
        Meta::List(list) => list.tokens.clone(),
        _ => proc_macro2::TokenStream::new(),
    };
    let tree = atomic::parse(arguments, item.to_token_stream(), errors)?;
    let (mut methods, mut statistics) = (Vec::new(), Vec::new());
    for member in &item.items {
        let ImplItem::Fn(function) = member else { continue };
        let (name, doc) = (name_of(&function.sig.ident), doc_of(&function.attrs));
        let source = file.excerpt(Location::of(function).byte_range());
        let called = tree.methods.iter().find(|it| it.item.sig.ident == function.sig.ident);
        let statistic = called.and_then(|it| match it.role {
            Role::Statistic => {
                Some(returned(&function.sig).map_or_else(|| "()".to_owned(), text_of))
            }
            Role::Average => Some("f64".to_owned()),
            _ => None,
        });
        if let Some(ty) = statistic {
            let (name, doc, source) = (name.clone(), doc.clone(), source.clone());
            statistics.push(Variable { name, doc, ty, value: None, watched: false, source });
        }
        let role = called.map(|it| it.role.name().to_owned());
        let port = called.and_then(|it| it.port.as_ref()).map(name_of);
        let marks = file
            .at(source.start)
            .attributes()
            .filter(|it| it.is("derivative") && it.next().is("("));
        let variables = marks.flat_map(|it| it.next().children()).filter(|it| it.is_word());
        let variables = variables.map(|it| it.text().to_owned()).collect();
        methods.push(Method { name, doc, role, port, variables, source });
    }
    let source = file.excerpt(Location::of(item).byte_range());
    let known: Vec<_> = methods.iter().map(|method| method.source.range()).collect();
    let opaque = leftovers(file.before(source.end).partner(), &known);
    Some(Behaviour { style: tree.style, methods, statistics, opaque, source })
}

impl Behaviour {
    pub fn give_to(self, model: &mut Model) {
        let Some(atomic) = model.atomic.as_mut().filter(|it| it.behaviour.is_none()) else {
            return;
        };
        let has =
            |role: Role| self.methods.iter().any(|it| it.role.as_deref() == Some(role.name()));
        let takes_bags =
            has(Role::External) || has(Role::Unplanned) || self.style == atomic::Style::Update;
        let unhandled =
            model.inputs.iter().map(|port| Some(port.name.clone())).filter(|port| {
                !takes_bags && !self.methods.iter().any(|method| method.port == *port)
            });
        let roles = self.style.roles().iter().filter(|&&role| {
            !(has(role) || (matches!(role, Role::External | Role::Unplanned) && has(Role::Handler)))
        });
        atomic.addable = (unhandled
            .map(|port| Handler { role: Role::Handler.name().into(), port }))
        .chain(roles.map(|role| Handler { role: role.name().into(), port: None }))
        .collect();
        if self.style == atomic::Style::Continuous {
            let is_still = |it: &&Variable| {
                it.ty == "f64"
                    && !self.methods.iter().any(|method| method.variables.contains(&it.name))
            };
            let still = atomic.state.iter().filter(is_still);
            let derivatives = still.map(|it| (Role::Derivative, Some(it.name.clone())));
            let marks = derivatives.chain([(Role::Crossing, None), (Role::Average, None)]);
            atomic
                .addable
                .extend(marks.map(|(role, port)| Handler { role: role.name().into(), port }));
        }
        atomic.style = match self.style {
            atomic::Style::Textbook => Style::Textbook,
            atomic::Style::Handlers => Style::Handlers,
            atomic::Style::Continuous => Style::Continuous,
            atomic::Style::Update => Style::Update,
        };
        (atomic.methods, atomic.behaviour) = (self.methods, Some(self.source));
        model.statistics.extend(self.statistics);
        model.opaque.extend(self.opaque);
    }
}
