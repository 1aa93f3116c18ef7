//! What can be settled only when every file has been read.

use devs_rules::Direction;

use crate::{
    Project,
    instance::TypedPort,
    picture::{Atomic, Component, End, Excerpt, Model, Picture, Socket},
    types::{Bound, Type, Types},
};

pub fn link(project: &mut Project) {
    let readings = project.readings.clone();
    let files = || readings.iter().map(|reading| &reading.found);
    for found in files() {
        let Picture { models, messages, enums, slips, faults, .. } = found.picture.clone();
        project.picture.models.extend(models);
        project.picture.messages.extend(messages);
        project.picture.enums.extend(enums);
        project.picture.slips.extend(slips);
        project.picture.faults.extend(faults);
        let Types { names, definitions, conversions } = found.types.clone();
        project.types.names.modules.extend(names.modules);
        project.types.definitions.extend(definitions);
        project.types.conversions.extend(conversions);
        project.unbalanced.extend(found.unbalanced.iter().cloned());
    }
    let id_of = |project: &Project, module: &str, ty: &str| match project
        .types
        .unaliased(project.types.read(module, ty, &Bound::new()))
    {
        Type::Named(id, _) => id,
        Type::Parameter(text) | Type::Other(text) => text,
    };
    for (mut item, behaviour) in files().flat_map(|found| found.impls.clone()) {
        item.of = id_of(project, &item.of, &item.ty);
        let model = project.picture.models.iter_mut().find(|model| model.id == item.of);
        if let (Some(model), Some(behaviour)) = (model, behaviour) {
            behaviour.give_to(model);
        }
        project.impls.push(item);
    }
    for (module, mut program) in files().flat_map(|found| found.programs.clone()) {
        let id = id_of(project, &module, &program.source.text);
        program.model = project.picture.model(&id).is_some().then_some(id);
        project.picture.programs.push(program);
    }
    if files().any(|found| found.has_converting_macro) {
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
    let Some(instance) = project.instance(holder, component) else {
        let inputs = named_sockets(component, holder.couplings().iter().map(|it| &it.to));
        let outputs = named_sockets(component, holder.couplings().iter().map(|it| &it.from));
        return Component { inputs, outputs, ..component.clone() };
    };
    let (model, bound) = (instance.model, &instance.bound);
    let lanes = |length: &String| {
        let name = length.strip_prefix("self.").unwrap_or(length);
        let given =
            component.arguments.iter().find(|it| it.name == name).map(|it| it.value.clone());
        let parameter =
            model.parameters.iter().find(|it| it.name == name && component.expression.is_none());
        let generic = || bound.get(name).map(|it| project.types.show(it));
        given.or_else(|| parameter?.value.clone()).or_else(generic).unwrap_or(name.to_owned())
    };
    let socket = |TypedPort { port, payload, is_optional }| Socket {
        name: port.name.clone(),
        payload: Some(project.types.show(&payload)),
        lanes: port.lanes.as_ref().map(lanes),
        optional: is_optional,
    };
    let sockets = |direction| instance.ports(project, direction).into_iter().map(socket).collect();
    Component {
        model: Some(instance.pool.unwrap_or(model).id.clone()),
        member: instance.pool.map(|_| model.id.clone()),
        inputs: sockets(Direction::Input),
        outputs: sockets(Direction::Output),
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
        let mut state = std::mem::take(&mut atomic.state);
        state.iter_mut().for_each(|it| it.source = Excerpt::default());
        *atomic = Atomic { style: atomic.style, state, ..Atomic::default() };
    }
    let ports = model.inputs.iter_mut().chain(&mut model.outputs).map(|it| &mut it.source);
    let variables =
        model.parameters.iter_mut().chain(&mut model.statistics).map(|it| &mut it.source);
    ports.chain(variables).chain([&mut model.source]).for_each(|it| *it = Excerpt::default());
    model
}
