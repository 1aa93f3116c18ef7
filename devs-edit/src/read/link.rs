//! What can be settled only when every file has been read.

use std::ops::Range;

use super::atomic::Behaviour;
use crate::{
    Project,
    file::{File, Kind},
    picture::{Component, End, Excerpt, Model, Port, Program, Socket},
    project::Impl,
    types::{Bound, Type},
};

#[derive(Default)]
pub struct Unlinked {
    /// Each has its module in place of the id of its type.
    pub impls: Vec<(Impl, Option<Behaviour>)>,
    /// With the module of each.
    programs: Vec<(String, Program)>,
    pub has_converting_macro: bool,
}

impl Unlinked {
    pub fn find_programs(&mut self, module: &str, file: &File, bytes: Range<usize>) {
        for word in file.tokens(bytes).filter(|it| it.is_any(&["new", "main"])) {
            let angle = word.next().next().next();
            let is_program = word.is("main") || word.path().ends_with("Program::new");
            if !(is_program && word.next().starts("::") && angle.is("<")) {
                continue;
            }
            let Some(call) = angle.onwards().find(|it| it.is("(") && it.follows(">")) else {
                continue;
            };
            let setting = |name: &str| {
                let mut chain = call.onwards().take_while(|it| !it.is_any(&[",", ";"]));
                let value = chain.find(|it| it.is(name) && it.follows("."))?.next().next();
                (value.kind() == Some(Kind::Literal))
                    .then(|| value.text().trim_matches('"').to_owned())
            };
            let program = Program {
                model: None,
                name: setting("name"),
                end: setting("end"),
                warm_up: setting("warm_up"),
                source: file.excerpt(angle.end()..call.previous().start()),
            };
            self.programs.push((module.to_owned(), program));
        }
    }
}

pub fn link(project: &mut Project, unlinked: Unlinked) {
    let id_of = |project: &Project, module: &str, ty: &str| match project
        .types
        .unaliased(project.types.read(module, ty, &Bound::new()))
    {
        Type::Named(id, _) => id,
        Type::Parameter(text) | Type::Other(text) => text,
    };
    for (mut item, behaviour) in unlinked.impls {
        item.of = id_of(project, &item.of, &item.ty);
        let model = project.picture.models.iter_mut().find(|model| model.id == item.of);
        if let (Some(model), Some(behaviour)) = (model, behaviour) {
            behaviour.give_to(model);
        }
        project.impls.push(item);
    }
    for (module, mut program) in unlinked.programs {
        let id = id_of(project, &module, &program.source.text);
        program.model = project.picture.model(&id).is_some().then_some(id);
        project.picture.programs.push(program);
    }
    if unlinked.has_converting_macro {
        let own = project.types.definitions.iter_mut().filter(|(id, _)| !id.starts_with("devs_"));
        own.for_each(|(_, definition)| definition.may_convert = true);
    }
    for unread in &project.unbalanced {
        let Some(place) = project.picture.place(&unread.file, unread.start) else { continue };
        let model = project.picture.models.iter_mut().find(|model| model.id == place.model);
        model.into_iter().for_each(|model| model.opaque.push(unread.clone()));
    }
    for number in 0..project.picture.models.len() {
        let holder = &project.picture.models[number];
        let components = holder.components().iter().map(|it| linked(project, holder, it)).collect();
        if let Some(coupled) = &mut project.picture.models[number].coupled {
            coupled.components = components;
        }
    }
}

/// A component with its model and its ports.
fn linked(project: &Project, holder: &Model, component: &Component) -> Component {
    let Some((model, bound)) = project.instance(holder, &component.ty) else {
        let inputs = named_sockets(component, holder.couplings().iter().map(|it| &it.to));
        let outputs = named_sockets(component, holder.couplings().iter().map(|it| &it.from));
        return Component { inputs, outputs, ..component.clone() };
    };
    let lanes = |length: &String| {
        let name = length.strip_prefix("self.").unwrap_or(length);
        let given =
            component.arguments.iter().find(|it| it.name == name).map(|it| it.value.clone());
        let parameter =
            model.parameters.iter().find(|it| it.name == name && component.expression.is_none());
        let generic = || bound.get(name).map(|it| project.types.show(it));
        given.or_else(|| parameter?.value.clone()).or_else(generic).unwrap_or(name.to_owned())
    };
    let socket = |port: &Port| Socket {
        name: port.name.clone(),
        payload: Some(project.types.show(&project.payload(model, &bound, port))),
        lanes: port.lanes.as_ref().map(lanes),
        optional: port.optional,
    };
    Component {
        model: Some(model.id.clone()),
        inputs: model.inputs.iter().map(socket).collect(),
        outputs: model.outputs.iter().map(socket).collect(),
        ..component.clone()
    }
}

/// The ports of a component that these ends name.
fn named_sockets<'a>(component: &Component, ends: impl Iterator<Item = &'a End>) -> Vec<Socket> {
    let mut sockets = Vec::<Socket>::new();
    for end in ends.filter(|end| end.component.as_ref() == Some(&component.name)) {
        if !sockets.iter().any(|socket| socket.name == end.port) {
            let lanes = end.lane.as_ref().map(|_| "_".to_owned());
            sockets.push(Socket { name: end.port.clone(), payload: None, lanes, optional: false });
        }
    }
    sockets
}

/// A model of an outline, without what would pass for its source.
pub fn as_block(mut model: Model) -> Model {
    if let Some(atomic) = &mut model.atomic {
        *atomic = crate::picture::Atomic { style: atomic.style, ..Default::default() };
    }
    let ports = model.inputs.iter_mut().chain(&mut model.outputs).map(|it| &mut it.source);
    let variables =
        model.parameters.iter_mut().chain(&mut model.statistics).map(|it| &mut it.source);
    ports.chain(variables).chain([&mut model.source]).for_each(|it| *it = Excerpt::default());
    model
}
