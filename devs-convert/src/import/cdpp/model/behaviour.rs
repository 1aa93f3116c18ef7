//! The atomic models whose behaviour a file holds, and those whose behaviour it lacks.

use std::collections::HashSet;

use devs_core::description::{Kind, ModelDescription, Permit};
use devs_files::error::quote;
use devs_rules::Direction;

use super::Reader;
use crate::{
    import::cdpp::{
        folder::Folder,
        generator, palette,
        parameters::Instance,
        sections::{Section, Sections},
        space::{self, Context},
        words::{Word, noted},
    },
    structure::problem::{Problem, Severity, Site},
};

impl Reader<'_> {
    pub(super) fn read_spaces(
        &mut self,
        spaces: &[(usize, &Section)],
        sections: &Sections,
        folder: &mut Folder,
    ) {
        self.has_cells = true;
        // A space without ports is meant to stand alone.
        let is_closed =
            |model: &&ModelDescription| model.inputs.is_empty() && model.outputs.is_empty();
        let closed = spaces.iter().map(|&(number, _)| &self.models[number]).filter(is_closed);
        let closed: HashSet<_> = closed.map(|model| model.name.clone()).collect();
        for model in &mut self.models {
            if model.kind.is_coupled() {
                model.kind = Kind::Parallel;
            }
            // Results then show these names as CD++ does.
            model
                .inputs
                .iter_mut()
                .chain(&mut model.outputs)
                .for_each(|port| port.name = port.name.to_lowercase());
            for component in &mut model.components {
                component.name = component.name.to_lowercase();
                component
                    .permits
                    .extend(closed.contains(&component.model).then_some(Permit::Unconnected));
            }
        }
        self.behaviour.palette = palette::read(folder, spaces[0].1.name, &mut self.problems);
        let mut context =
            Context { sections, folder, problems: &mut self.problems, size: Default::default() };
        for &(number, section) in spaces {
            let space = space::read(section, &self.models[number], &mut context);
            self.behaviour
                .spaces
                .extend(noted(space, context.problems).map(|space| (number, space)));
        }
    }

    pub(super) fn read_generators(&mut self) {
        let Some(&(class, ref instances)) = self.classes.get("generator") else { return };
        for Instance { name, parent, position, section } in instances {
            let settings = generator::read(*name, *section, &mut self.problems);
            let settings = noted(settings, &mut self.problems);
            self.behaviour
                .generators
                .extend(settings.map(|settings| ((*parent, *position), settings)));
        }
        self.behaviour.generator = Some(class);
        let start = instances[0].name.start;
        self.add_port(class, Direction::Input, Word { text: "stop", start });
        self.add_port(class, Direction::Output, Word { text: "out", start });
    }

    /// Names each class whose behaviour is not in the file.
    pub(super) fn report_classes(&mut self, is_to_run: bool) {
        let severity = if is_to_run { Severity::Error } else { Severity::Warning };
        for &(class, _) in self.classes.values().filter(|(class, _)| !self.behaviour.covers(*class))
        {
            let name = quote(self.models[class].name.trim_end_matches("#2"));
            let message = format!(
                "the model needs the C++ class {name}, whose behaviour is not in this file"
            );
            let hint = "`devs convert --to rust` writes the model with a skeleton of that class, for you to fill in";
            self.problems.push(
                Problem::new(severity, self.spans.find(Site::model(class)), message).hint(hint),
            );
        }
    }
}
