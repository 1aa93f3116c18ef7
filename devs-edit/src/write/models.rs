//! Edits of whole models.

use super::{
    Done,
    checks::{check_name, check_type},
    draft::{Draft, doc_comment, indented},
    handlers::{Signatures, derivative, first_roles},
    mentions::entry_from,
};
use crate::{
    Field, Project, Refusal,
    change::refuse,
    file::{Cursor, Kind},
    names::parent_of,
    picture::{Formalism, Model, Part, Style},
    project::GENERATED,
};

/// Where a new item goes.
pub struct Spot<'a> {
    pub module: String,
    /// The item that it goes before, or the end of the file.
    next: Cursor<'a>,
}

pub fn formalism_attribute(formalism: Formalism) -> &'static str {
    match formalism {
        Formalism::Classic => "",
        Formalism::Parallel => "#[parallel]\n",
        Formalism::SuperDense => "#[super_dense]\n",
    }
}

impl Project {
    /// The first token of the item that holds a model: its struct, or its call of `coupled!`.
    fn item_start(&self, model: &Model) -> Cursor<'_> {
        let first = self.first(&model.source);
        let call = first.parent().filter(|_| model.coupled.is_some());
        call.map_or(first, |open| open.previous().previous().path_start().with_attributes())
    }

    fn neighbour(&self, beside: Option<&str>) -> Result<Option<&Model>, Refusal> {
        let models = &self.picture.models;
        let mut tops = self.picture.programs.iter().filter_map(|it| it.model.as_ref());
        let top = tops.find_map(|id| models.iter().find(|model| model.id == *id));
        let top = top.or_else(|| {
            models.iter().rfind(|it| it.coupled.is_some() && self.holders(it).is_empty())
        });
        beside.map(|id| self.own(id)).transpose().map(|beside| beside.or(top).or(models.last()))
    }

    pub(super) fn spot(&self, beside: Option<&str>) -> Result<Spot<'_>, Refusal> {
        if let Some(model) = self.neighbour(beside)? {
            return Ok(Spot {
                module: parent_of(&model.id).to_owned(),
                next: self.item_start(model),
            });
        }
        let root = ["src/main.rs", "src/lib.rs"].iter().find_map(|path| {
            let mut modules = self.types.names.modules.iter();
            Some((
                self.files.get(*path)?,
                modules.find(|(id, it)| it.file == *path && !id.contains("::"))?.0,
            ))
        });
        let Some((file, module)) = root else {
            refuse!("the project has no src/main.rs to write in")
        };
        Ok(Spot { module: module.clone(), next: file.at(file.text.len()) })
    }
}

impl<'a> Draft<'a> {
    pub fn add_item(&mut self, spot: &Spot<'a>, name: &str, text: &str) -> Done {
        self.project.check_type_name(&spot.module, name)?;
        self.import_prelude(&spot.module);
        self.made(format!("{}::{name}", spot.module));
        let (file, end) = (spot.next.file, spot.next.start());
        if spot.next.kind().is_some() {
            self.add_before(spot.next, &format!("{text}\n"));
        } else {
            let gap = if file.starts_line(end) { "\n" } else { "\n\n" };
            self.write(file, end..end, &format!("{gap}{text}\n"));
        }
        Ok(())
    }

    /// The new model has the formalism and the time base of its neighbour, which a tree must share.
    pub fn new_coupled(&mut self, name: &str, doc: Option<&str>, beside: Option<&str>) -> Done {
        let coupled = self.project.neighbour(beside)?.and_then(|it| it.coupled.as_ref());
        let formalism = formalism_attribute(coupled.map(|it| it.formalism).unwrap_or_default());
        let time_base = time_base_attribute(self.shared_time_base(beside)?);
        let text = format!("{}{formalism}{time_base}pub struct {name} {{}}", doc_comment(doc));
        self.add_item(
            &self.project.spot(beside)?,
            name,
            &format!("coupled! {{\n{}\n}}", indented(&text)),
        )
    }

    pub fn new_atomic(
        &mut self,
        name: &str,
        style: Style,
        doc: Option<&str>,
        beside: Option<&str>,
    ) -> Done {
        let time_base = self.shared_time_base(beside)?;
        let signatures = Signatures { name, generics: "", time_base, style };
        let mut methods: Vec<_> =
            first_roles(style).iter().map(|role| signatures.method(role)).collect();
        let spot = self.project.spot(beside)?;
        let (mut derives, mut fields) = ("Model, Default", String::new());
        let attribute = match style {
            Style::Textbook => "#[atomic]",
            Style::Handlers => "#[atomic(handlers)]",
            Style::Update => "#[atomic(update)]",
            Style::Continuous => {
                let solver = self.name_for(&spot.module, "devs_ode::Solver")?;
                self.depend_on("devs-ode");
                derives = "Model, Clone, Default";
                fields = format!("\n\tsolver: {solver},\n\t#[watch]\n\tlevel: f64,\n");
                methods.push(derivative("level_rate", "level"));
                "#[atomic(continuous)]"
            }
        };
        let text = format!(
            "{}#[derive({derives})]\n{}pub struct {name} {{{fields}}}\n\n{attribute}\nimpl {name} {{\n{}\n}}",
            doc_comment(doc),
            time_base_attribute(time_base),
            indented(&methods.join("\n\n")),
        );
        self.add_item(&spot, name, &text)
    }

    fn shared_time_base(&self, beside: Option<&str>) -> Result<Option<&'a str>, Refusal> {
        let neighbour = self.project.neighbour(beside)?;
        Ok(neighbour.and_then(|model| {
            model
                .time_base
                .as_deref()
                .filter(|base| model.generics.iter().all(|it| it.name != *base))
        }))
    }

    pub fn new_message(
        &mut self,
        name: &str,
        fields: &[Field],
        doc: Option<&str>,
        beside: Option<&str>,
    ) -> Done {
        let spot = self.project.spot(beside)?;
        let mut body = String::new();
        for (number, Field { name: field, ty, doc, .. }) in fields.iter().enumerate() {
            check_name(field)?;
            check_type(ty)?;
            if fields[..number].iter().any(|earlier| earlier.name == *field) {
                refuse!("`{name}` cannot have two fields `{field}`");
            }
            self.import_into(&spot.module, ty, &[name], None);
            body += &format!("\n{}pub {field}: {},", doc_comment(super::given(doc)), ty.trim());
        }
        let body =
            if fields.is_empty() { ";".to_owned() } else { format!(" {{{}\n}}", indented(&body)) };
        self.add_item(
            &spot,
            name,
            &format!("{}#[derive(Message, Clone)]\npub struct {name}{body}", doc_comment(doc)),
        )
    }

    pub fn rename_model(&mut self, model: &Model, to: &str) -> Done {
        if to == model.name {
            return Ok(());
        }
        let (project, module) = (self.project, parent_of(&model.id));
        project.check_type_name(module, to)?;
        for suffix in [""].iter().chain(&GENERATED) {
            for word in project.uses_of(&format!("{}{suffix}", model.id)) {
                let user = project.types.names.module_at(&word.file.path, word.start());
                if let Some(user) =
                    user.filter(|_| !word.follows("::") || word.next().is_any(&[";", ",", "}"]))
                {
                    project.check_type_name(user, to)?;
                }
                self.respell(word, format!("{to}{suffix}"));
            }
        }
        self.made(format!("{module}::{to}"));
        Ok(())
    }

    pub fn delete_model(&mut self, model: &'a Model) -> Done {
        let project = self.project;
        if let Some((holder, component)) = project.holders(model).first() {
            refuse!(
                "`{}` is the component `{}` of `{}`: remove that first",
                model.name,
                component.name,
                holder.name
            );
        }
        if project.picture.programs.iter().any(|it| it.model.as_ref() == Some(&model.id)) {
            refuse!("`{}` is the top model: make another one the top first", model.name);
        }
        let (first, last) = (project.first(&model.source), project.last(&model.source));
        let call = first.parent().filter(|_| {
            model.coupled.is_some()
                && first.previous().kind() == Some(Kind::Open)
                && last.next().kind() == Some(Kind::Close)
        });
        let bytes = call.map_or(model.source.range(), |open| {
            project.item_start(model).start()..open.partner().end()
        });
        self.doom(&first.file.excerpt(bytes));
        for item in project.impls_of(model) {
            self.doom(&project.files[&item.file].excerpt(item.bytes.clone()));
        }
        let suffixes = [""].iter().chain(&GENERATED);
        let uses: Vec<_> =
            suffixes.flat_map(|it| project.uses_of(&format!("{}{it}", model.id))).collect();
        uses.iter().for_each(|&word| self.remove_import(word));
        self.warn_of_uses(&model.name, uses);
        Ok(())
    }

    /// Removes a word from the `use` tree that it ends a branch of, if it does.
    fn remove_import(&mut self, word: Cursor<'a>) {
        let mut start = word.path_start();
        let leaf = start;
        while let Some(open) = start.parent().filter(|open| open.follows("::")) {
            start = open.previous().previous().previous().path_start();
        }
        if !start.previous().is("use") {
            return;
        }
        if leaf.start() == start.start() {
            let end = word.onwards().find(|it| it.is(";")).unwrap_or(word).end();
            self.doom(&word.file.excerpt(start.previous().with_attributes().start()..end));
        } else {
            self.doom(&entry_from(leaf));
        }
    }

    pub fn set_top(&mut self, model: &Model, program: usize) -> Done {
        let project = self.project;
        let Some(program) = project.picture.programs.get(program) else {
            refuse!("no `Program::new::<..>()` was found: add one to `main`");
        };
        if let Some(generic) = model.generics.iter().find(|it| it.default.is_none()) {
            refuse!(
                "`{}` needs a type for `{}`, so make it a component of the top model",
                model.name,
                generic.name
            );
        }
        let (names, source) = (&project.types.names, &program.source);
        let module = names.module_at(&source.file, source.start).unwrap_or_default();
        let name = match names.name_in(module, &model.id) {
            Some(name) => name.to_owned(),
            None if module.contains("::") => self.path_for(module, &model.id)?,
            None => self.path_for(module, &model.id)?.trim_start_matches("crate::").to_owned(),
        };
        let ty = self.in_space(module, model, name)?;
        self.patch(&project.files[&source.file], source.range(), ty);
        Ok(())
    }

    pub fn set_formalism(&mut self, model: &Model, formalism: Formalism) {
        if model.coupled.as_ref().is_some_and(|it| it.formalism == formalism) {
            return;
        }
        let first = self.project.first(&model.source);
        for word in first.attributes().filter(|it| it.is_any(&["parallel", "super_dense"])) {
            let bracket = word.previous();
            self.delete(word.file, bracket.previous().start()..bracket.partner().end());
        }
        if formalism != Formalism::Classic {
            self.write_above(after_attributes(first), formalism_attribute(formalism));
        }
        self.warn("All the coupled models of one tree must have the same formalism.");
    }

    pub fn set_doc(&mut self, model: &Model, part: Option<&Part>, doc: &str) -> Done {
        if let Some(Part::Select(_)) = part {
            refuse!("a select rule cannot have a doc comment");
        }
        let source = part.map_or(Ok(&model.source), |part| model.source_of(part))?;
        let (first, comment) = (self.project.first(source), doc_comment(Some(doc.trim())));
        let (file, name) = (first.file, first.past_attributes());
        if let Some(open) =
            first.parent().filter(|_| !file.starts_line(first.start()) && !comment.is_empty())
        {
            self.break_up(open);
            return self.then(|next| {
                let model = next.project.own(&model.id)?;
                let source = part.map_or(Ok(&model.source), |part| model.source_of(part))?;
                next.write_above(next.project.first(source), &comment);
                Ok(())
            });
        }
        let head = first.onwards().take_while(|it| it.start() < name.start());
        let old: Vec<_> = head.filter(|it| it.is_outer_doc()).collect();
        let unwanted = match old.split_first() {
            Some((line, later)) if file.ends_line(line.end()) && !comment.is_empty() => {
                self.write(file, line.bytes(), comment.trim_end());
                later
            }
            _ if comment.is_empty() => &old,
            _ => {
                self.write_above(first, &comment);
                &old
            }
        };
        unwanted.iter().for_each(|line| self.delete(file, line.bytes()));
        Ok(())
    }
}

/// The `pub`, or else the keyword or name, that follows the attributes which start here.
pub fn after_attributes(first: Cursor) -> Cursor {
    let name = first.past_attributes();
    first
        .onwards()
        .take_while(|it| it.start() < name.start())
        .find(|it| it.is("pub"))
        .unwrap_or(name)
}

pub fn time_base_attribute(base: Option<&str>) -> String {
    base.map(|base| format!("#[time_base({base})]\n")).unwrap_or_default()
}
