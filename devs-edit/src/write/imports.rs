//! The `use` lines and the dependencies that new text needs.

use std::collections::BTreeMap;

use super::{checks::ALWAYS_IN_SCOPE, draft::Draft, mentions::is_member};
use crate::{
    Refusal,
    change::refuse,
    file::{Cursor, File},
    names::{last_of, parent_of, root_of},
    picture::Model,
    read::MANIFEST,
    types::Type,
};

const PRELUDE: &str = "devs_core::prelude";

const STANDARD: [&str; 10] = [
    "std::cmp::Reverse",
    "std::collections::BTreeMap",
    "std::collections::BTreeSet",
    "std::collections::BinaryHeap",
    "std::collections::HashMap",
    "std::collections::HashSet",
    "std::collections::VecDeque",
    "std::marker::PhantomData",
    "std::rc::Rc",
    "std::sync::Arc",
];

impl<'a> Draft<'a> {
    /// How to name an item in `module`. It is imported, unless its name is taken there.
    pub fn name_for(&mut self, module: &str, id: &str) -> Result<String, Refusal> {
        let (names, name) = (&self.project.types.names, last_of(id));
        if let Some(name) = names.name_in(module, id).or((name == id).then_some(name)) {
            return Ok(name.to_owned());
        }
        let path = self.path_for(module, id)?;
        let is_promised = |(into, other): &(String, String)| {
            into == module && last_of(other) == name && *other != path
        };
        if names.resolve(module, name).is_some() || self.imports.iter().any(is_promised) {
            return Ok(path);
        }
        self.imports.insert((module.to_owned(), path));
        Ok(name.to_owned())
    }

    pub fn path_for(&self, module: &str, id: &str) -> Result<String, Refusal> {
        match self.project.types.names.path_from(module, id) {
            Some(path) => Ok(path),
            None => refuse!("`{id}` cannot be seen from `{module}`: make it and its modules `pub`"),
        }
    }

    pub fn type_for(&mut self, module: &str, ty: &Type) -> Result<String, Refusal> {
        let mut refusal = None;
        let text = self.project.types.write(ty, &mut |id| {
            self.name_for(module, id).map_err(|it| refusal = Some(it)).unwrap_or_default()
        });
        refusal.map_or(Ok(text), Err)
    }

    /// Adds a crate of the toolkit to the manifest, from wherever `devs-core` comes.
    pub fn depend_on(&mut self, name: &str) {
        let Some(file) = self.project.other_files.get(MANIFEST) else { return };
        let (mut table, mut at, mut core) = ("", 0, None);
        for line in file.text.split_inclusive('\n') {
            let key = line.split(['=', '.']).next().unwrap_or_default().trim();
            table = if key.starts_with('[') { line.trim() } else { table };
            if (table == "[dependencies]" && key == name)
                || table == format!("[dependencies.{name}]")
            {
                return;
            }
            core = core
                .or((table == "[dependencies]" && key == "devs-core")
                    .then_some((at, line.trim_end())));
            at += line.len();
        }
        let is_plain = |line: &str| {
            !["features", "workspace", "package"]
                .iter()
                .any(|key| line.contains(&format!("{key} =")))
        };
        match core.filter(|(_, line)| is_plain(line)) {
            Some((at, line)) => {
                // The name stands first, and last in a path. A folder between them may have it too.
                let mut line_for_it = line.replacen("devs-core", name, 1);
                for end in ["\"", "'", concat!("-", env!("CARGO_PKG_VERSION"), "\"")] {
                    line_for_it =
                        line_for_it.replace(&format!("devs-core{end}"), &format!("{name}{end}"));
                }
                self.insert(file, at + line.len(), format!("{}{line_for_it}", file.newline(at)));
            }
            None => {
                self.warn(format!("You need to add `{name}` to the dependencies in {MANIFEST}."))
            }
        }
    }

    pub fn import_prelude(&mut self, module: &str) {
        let names = &self.project.types.names;
        let needed = ["Model", "Message", "Context", "atomic", "coupled"];
        if needed.iter().any(|name| names.resolve(module, name).is_none()) {
            self.imports.insert((module.to_owned(), format!("{PRELUDE}::*")));
        }
    }

    /// Imports what typed text names in a model, looking first in the module `near`.
    pub fn import_for(&mut self, model: &Model, text: &str, near: Option<&str>) {
        let generics: Vec<_> = model.generics.iter().map(|it| it.name.as_str()).collect();
        self.import_into(parent_of(&model.id), text, &generics, near);
    }

    /// Imports each name in `text` that means nothing in `module`, is not `known`, and can mean only
    /// one thing.
    pub fn import_into(&mut self, module: &str, text: &str, known: &[&str], near: Option<&str>) {
        let (names, text) = (&self.project.types.names, File::of_text(text));
        let words: Vec<_> = text.tokens(text.whole()).filter(|it| it.is_word()).collect();
        if names.has_unknown_names(module)
            || words.iter().any(|it| it.is_any(&["use", "struct", "enum", "type"]))
        {
            return;
        }
        for word in words {
            let name = word.text();
            let is_item =
                name.starts_with(char::is_uppercase) || (near.is_some() && word.next().is("("));
            let is_known = known.contains(&name) || ALWAYS_IN_SCOPE.contains(&name);
            if is_item
                && !is_known
                && !is_member(word)
                && !word.follows("::")
                && names.resolve(module, name).is_none()
                && let Some(id) = self.only_meaning(module, name, near)
            {
                // An item that cannot be reached is left to the compiler, which says why.
                _ = self.name_for(module, &id);
            }
        }
    }

    fn only_meaning(&self, module: &str, name: &str, near: Option<&str>) -> Option<String> {
        let names = &self.project.types.names;
        if let Some(id) = near.into_iter().chain([PRELUDE]).find_map(|it| names.resolve(it, name)) {
            return Some(id);
        }
        let defined = names
            .modules
            .iter()
            .filter(|(_, it)| it.bindings.get(name).is_some_and(|it| it.import.is_none()));
        let standard =
            STANDARD.iter().filter(|path| last_of(path) == name).map(|path| (*path).to_owned());
        let all: Vec<_> = defined.map(|(id, _)| format!("{id}::{name}")).chain(standard).collect();
        let imported =
            || names.modules[module].bindings.values().filter_map(|it| it.import.as_deref());
        let preferences: [&dyn Fn(&&String) -> bool; 3] = [
            &|id| !root_of(id).starts_with("devs_"),
            &|id| imported().any(|path| parent_of(path) == parent_of(id)),
            &|_| true,
        ];
        let found =
            preferences.iter().map(|prefers| all.iter().filter(prefers).collect::<Vec<_>>());
        match found.into_iter().find(|found| !found.is_empty())?[..] {
            [only] => Some(only.clone()),
            _ => None,
        }
    }

    pub fn write_imports(&mut self) {
        let mut wanted = BTreeMap::<String, BTreeMap<String, Vec<String>>>::new();
        for (module, path) in std::mem::take(&mut self.imports) {
            let from = wanted.entry(module).or_default().entry(parent_of(&path).to_owned());
            from.or_default().push(last_of(&path).to_owned());
        }
        for (module, paths) in wanted {
            let module = &self.project.types.names.modules[&module];
            let file = &self.project.files[&module.file];
            let top: Vec<_> = file.at(module.bytes.start).onwards().collect();
            let is_plain =
                |it: &&Cursor| it.is("use") && it.with_attributes().start() == it.start();
            let uses: Vec<_> = top.iter().filter(is_plain).copied().collect();
            let mut lines = Vec::new();
            for (from, names) in paths {
                match &names[..] {
                    _ if self.join_import(&uses, &from, &names) => {}
                    _ if names.iter().any(|it| it == "*") => lines.push(format!("use {from}::*;")),
                    [name] => lines.push(format!("use {from}::{name};")),
                    names => lines.push(format!("use {from}::{{{}}};", names.join(", "))),
                }
            }
            if uses.is_empty() {
                let first = first_item(&top).unwrap_or(file.at(module.bytes.end));
                self.add_before(first, &(lines.join("\n") + "\n"));
            } else {
                lines.iter().for_each(|line| self.add_use(&uses, line));
            }
        }
    }

    /// Adds names to an import from the same module, if there is one.
    fn join_import(&mut self, uses: &[Cursor<'a>], from: &str, names: &[String]) -> bool {
        let words = uses.iter().flat_map(|&it| it.file.tokens(it.end()..end_of(it).start()));
        let mut leaves = words.filter(|it| {
            it.is_word() && it.next().is_any(&[",", "}", ";"]) && !it.previous().is("as")
        });
        let Some(leaf) =
            leaves.find(|it| parent_of(&it.path()) == from && !names.contains(&"*".into()))
        else {
            return false;
        };
        match leaf.parent().filter(|_| !leaf.follows("::")) {
            Some(open) => {
                let starts =
                    open.children().filter(|it| it.is_word() && it.previous().is_any(&["{", ","]));
                let starts: Vec<_> = starts.filter(|it| !it.is("self")).collect();
                let mut last = Vec::new();
                for name in names {
                    match starts.iter().find(|it| it.text() > name.as_str()) {
                        Some(&next) => self.insert_entry(next, name, ","),
                        None => last.push(name.clone()),
                    }
                }
                if !last.is_empty() {
                    self.append(open, &last, ",");
                }
            }
            None => {
                let mut all: Vec<_> = names
                    .iter()
                    .map(String::as_str)
                    .chain([&leaf.file.text[leaf.bytes()]])
                    .collect();
                all.sort_unstable();
                self.respell(leaf, format!("{{{}}}", all.join(", ")));
            }
        }
        true
    }

    /// Adds a line among the imports from the same crate, in the order of the alphabet.
    fn add_use(&mut self, uses: &[Cursor<'a>], line: &str) {
        let of_crate: Vec<_> = uses
            .iter()
            .filter(|it| line.starts_with(&format!("use {}::", it.next().text())))
            .collect();
        let later = of_crate
            .iter()
            .copied()
            .find(|it| &it.file.text[it.start()..end_of(**it).end()] > line);
        if let Some(&next) =
            later.or((of_crate.is_empty() && line.starts_with("use std")).then(|| &uses[0]))
        {
            return self.add_before(next, line);
        }
        let last = end_of(of_crate.last().map_or(uses[uses.len() - 1], |it| **it));
        let (file, end) = (last.file, last.file.line_end(last.end()));
        let at = if last.next().start() < end { last.end() } else { end };
        self.insert(file, at, format!("{}{}{line}", file.newline(at), file.indent(last.start())));
    }
}

fn end_of(keyword: Cursor) -> Cursor {
    keyword.onwards().find(|it| it.is(";")).unwrap_or(keyword)
}

/// The first token after a module's own doc comments and attributes.
fn first_item<'a>(top: &[Cursor<'a>]) -> Option<Cursor<'a>> {
    let is_inner = |it: &Cursor| {
        it.starts("//!") || it.starts("/*!") || it.starts("#!") || it.is("!") || it.follows("!")
    };
    top.iter().find(|it| !is_inner(it)).copied()
}
