//! From an [`Edit`] to patches.

mod checks;
mod components;
mod couplings;
mod draft;
mod extract;
mod handlers;
mod imports;
mod lists;
mod mentions;
mod models;
mod remove;
mod rename;
mod replace;
mod variables;

use devs_rules::Direction;

use self::{components::Choice, draft::Draft, variables::NewPort};
use crate::{
    Change, Edit, Project, Refusal,
    change::refuse,
    picture::{Model, Slip},
    project::on_parser_thread,
};

type Done = Result<(), Refusal>;

const STREAMS: &str = "A component draws its random numbers from a stream that is named after its \
    path. The same seed will now give other numbers, and run files that name the old path need the new one.";

impl Project {
    /// The patches that carry out an edit.
    ///
    /// # Errors
    /// If the edit names what is not there, or would add a mistake that can be seen in the source.
    pub fn edit(&self, edit: &Edit) -> Result<Change, Refusal> {
        on_parser_thread(|| {
            let mut draft = Draft::new(self);
            draft.carry_out(edit)?;
            if !matches!(edit, Edit::Replace { .. }) {
                draft.then(|after| {
                    let (before, after) = (&self.picture, &after.project.picture);
                    let added =
                        added(&before.slips, &after.slips).or(added(&before.faults, &after.faults));
                    added.map_or(Ok(()), |slip| Err(slip.message.clone().into()))
                })?;
            }
            draft.finish()
        })
    }

    /// A model whose source can be patched.
    fn own(&self, id: &str) -> Result<&Model, Refusal> {
        let model = self.model(id)?;
        if !self.files.contains_key(&model.source.file) {
            refuse!("`{}` belongs to the toolkit, and cannot be changed", model.name);
        }
        let mut sources = std::iter::once(&model.source).chain(model.behaviour());
        // The tokens there are a guess, which is good enough to draw but not to write by.
        let guessed = sources.find_map(|source| {
            let mut all = self.unbalanced.iter();
            all.find(|it| it.file == source.file && it.start < source.end && source.start < it.end)
        });
        if let Some(text) = guessed {
            refuse!("first mend the brackets or quotes on line {} of {}", text.line, text.file);
        }
        Ok(model)
    }

    fn own_coupled(&self, id: &str) -> Result<&Model, Refusal> {
        match self.own(id)? {
            model if model.coupled.is_some() => Ok(model),
            model => refuse!("`{}` is an atomic model, so it has no components", model.name),
        }
    }
}

/// A mistake that is new, if there are more than before.
fn added<'a>(before: &[Slip], after: &'a [Slip]) -> Option<&'a Slip> {
    let count =
        |all: &[Slip], slip: &Slip| all.iter().filter(|it| it.message == slip.message).count();
    after.iter().find(|slip| after.len() > before.len() && count(after, slip) > count(before, slip))
}

/// Optional text, unless it is blank.
fn given(text: &Option<String>) -> Option<&str> {
    text.as_deref().map(str::trim).filter(|text| !text.is_empty())
}

impl Draft<'_> {
    fn carry_out(&mut self, edit: &Edit) -> Done {
        let project = self.project;
        let (own, coupled) = (|id| project.own(id), |id| project.own_coupled(id));
        match edit {
            Edit::NewCoupled { name, doc, beside } => {
                self.new_coupled(name, given(doc), given(beside))
            }
            Edit::NewAtomic { name, style, doc, beside } => {
                self.new_atomic(name, *style, given(doc), given(beside))
            }
            Edit::NewMessage { name, fields, doc, beside } => {
                self.new_message(name, fields, given(doc), given(beside))
            }
            Edit::RenameModel { model, to } => self.rename_model(own(model)?, to),
            Edit::DeleteModel { model } => self.delete_model(own(model)?),
            Edit::SetTop { model, program } => {
                self.set_top(project.model(model)?, program.unwrap_or(0))
            }
            Edit::SetFormalism { model, formalism } => {
                self.set_formalism(coupled(model)?, *formalism);
                Ok(())
            }
            Edit::SetDoc { model, part, doc } => self.set_doc(own(model)?, part.as_ref(), doc),
            Edit::AddComponent { model, name, of, generics, count, before } => {
                let choice = Choice { of: project.model(of)?, generics: given(generics) };
                self.add_component(coupled(model)?, name, choice, given(count), given(before))
            }
            Edit::SwapComponent { model, component, of, generics } => {
                let choice = Choice { of: project.model(of)?, generics: given(generics) };
                self.swap_component(coupled(model)?, component, choice)
            }
            Edit::MoveComponent { model, component, before } => {
                self.move_component(coupled(model)?, component, given(before))
            }
            Edit::SetArgument { model, component, parameter, value } => {
                self.set_argument(coupled(model)?, component, parameter, given(value))
            }
            Edit::Extract { model, components, name, component } => {
                self.extract(coupled(model)?, components, name, component)
            }
            Edit::AddCoupling { model, from, to, tail } => {
                self.add_coupling(coupled(model)?, from, to, given(tail))
            }
            Edit::AddSelect { model, members } => self.add_select(coupled(model)?, members),
            Edit::AddInput { model, name, payload, lanes, doc }
            | Edit::AddOutput { model, name, payload, lanes, doc } => {
                let is_input = matches!(edit, Edit::AddInput { .. });
                let direction = if is_input { Direction::Input } else { Direction::Output };
                let port =
                    NewPort { name, payload: payload.trim(), lanes: given(lanes), doc: given(doc) };
                self.add_port(own(model)?, direction, &port)
            }
            Edit::AddParameter { model, field } => self.add_parameter(own(model)?, field),
            Edit::AddState { model, field, watched } => {
                self.add_state(own(model)?, field, *watched)
            }
            Edit::AddStatistic { model, field } => self.add_statistic(own(model)?, field),
            Edit::AddHandler { model, role, port } => {
                self.add_handler(own(model)?, role, given(port))
            }
            Edit::Rename { model, part, to } => self.rename(own(model)?, part, to),
            Edit::Remove { model, part } => self.remove(own(model)?, part),
            Edit::Replace { file, start, end, text, must_parse } => {
                self.replace_text(file, *start..*end, text, *must_parse)
            }
        }
    }
}
