//! Modules and imports: which item a path means, and by which path an item can be reached.
//!
//! An item's id is the path of its definition. It starts with `crate` in `src/main.rs`, with the
//! name of a library, or with the file of another root.

use std::{collections::BTreeMap, ops::Range};

#[derive(Clone, Default)]
pub struct Names {
    pub modules: BTreeMap<String, Module>,
}

#[derive(Clone, Default)]
pub struct Module {
    pub file: String,
    pub bytes: Range<usize>,
    pub bindings: BTreeMap<String, Binding>,
    /// The modules of `use module::*`.
    pub globs: Vec<Binding>,
}

#[derive(Clone)]
pub struct Binding {
    pub is_public: bool,
    /// The path that it imports. Without one it is defined here.
    pub import: Option<String>,
}

/// The lookups under way, which a cycle of globs would repeat for ever.
type Pending = Vec<(String, String)>;

pub fn parent_of(id: &str) -> &str {
    id.rsplit_once("::").map_or("", |(parent, _)| parent)
}

pub fn last_of(id: &str) -> &str {
    id.rsplit("::").next().unwrap_or(id)
}

pub fn root_of(id: &str) -> &str {
    id.split("::").next().unwrap_or(id)
}

fn is_within(inner: &str, outer: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

impl Names {
    /// The id of what `path` means in `module`. One into an unknown crate stays as it is, and a
    /// bare name that nothing defines has none.
    pub fn resolve(&self, module: &str, path: &str) -> Option<String> {
        self.follow(module, path, &mut Pending::new())
    }

    fn follow(&self, module: &str, path: &str, pending: &mut Pending) -> Option<String> {
        let mut segments = path.trim_start_matches("::").split("::");
        let mut id = match segments.next()? {
            "crate" => root_of(module).to_owned(),
            "self" => module.to_owned(),
            "super" => parent_of(module).to_owned(),
            first => self.lookup(module, first, module, pending).or_else(|| {
                (path.contains("::") || self.modules.contains_key(first)).then(|| first.to_owned())
            })?,
        };
        for segment in segments {
            id = match segment {
                "self" => id,
                "super" => parent_of(&id).to_owned(),
                _ => {
                    self.lookup(&id, segment, module, pending).unwrap_or(format!("{id}::{segment}"))
                }
            };
        }
        Some(id)
    }

    fn lookup(&self, id: &str, name: &str, asker: &str, pending: &mut Pending) -> Option<String> {
        let (module, key) = (self.modules.get(id)?, (id.to_owned(), name.to_owned()));
        if pending.contains(&key) {
            return None;
        }
        pending.push(key);
        let is_seen = |binding: &&Binding| binding.is_public || is_within(asker, id);
        let found = match module.bindings.get(name).filter(is_seen) {
            Some(Binding { import: Some(path), .. }) => self.follow(id, path, pending),
            Some(_) => Some(format!("{id}::{name}")),
            None if name == "std" || self.modules.contains_key(name) => None,
            None => module.globs.iter().filter(is_seen).find_map(|glob| {
                let from = self.follow(id, glob.import.as_ref()?, pending)?;
                self.lookup(&from, name, id, pending)
            }),
        };
        pending.pop();
        found
    }

    /// Whether a glob brings names into `module` that cannot be listed.
    pub fn has_unknown_names(&self, module: &str) -> bool {
        self.modules[module].globs.iter().any(|glob| {
            let from = glob.import.as_ref().and_then(|path| self.resolve(module, path));
            from.is_none_or(|from| !self.modules.contains_key(&from))
        })
    }

    /// The name that an item already has in `module`.
    pub fn name_in<'a>(&'a self, module: &str, id: &'a str) -> Option<&'a str> {
        let renames = self.modules[module].bindings.keys().map(String::as_str);
        let mut names = std::iter::once(last_of(id)).chain(renames);
        names.find(|name| {
            self.resolve(module, name).as_deref() == Some(id) && !self.is_ambiguous(module, name)
        })
    }

    /// Whether two globs bring different items of this name, as `blocks` and `queueing` do.
    fn is_ambiguous(&self, id: &str, name: &str) -> bool {
        let module = &self.modules[id];
        let mut meanings = module.globs.iter().filter_map(|glob| {
            self.lookup(&self.resolve(id, glob.import.as_ref()?)?, name, id, &mut Pending::new())
        });
        let first = meanings.next();
        !module.bindings.contains_key(name) && meanings.any(|other| Some(other) != first)
    }

    /// A path by which code in `module` may name an item: its own, or that of a re-export.
    pub fn path_from(&self, module: &str, id: &str) -> Option<String> {
        if !self.modules.contains_key(parent_of(id)) {
            return Some(id.to_owned());
        }
        let exports = self.modules.keys().map(|other| format!("{other}::{}", last_of(id)));
        let path = std::iter::once(id.to_owned()).chain(exports).find(|path| {
            self.is_visible(module, path)
                && self.resolve(parent_of(path), last_of(path)).as_deref() == Some(id)
        })?;
        Some(match path.strip_prefix(root_of(module)).filter(|rest| rest.starts_with("::")) {
            Some(rest) => format!("crate{rest}"),
            None => path,
        })
    }

    fn is_visible(&self, module: &str, path: &str) -> bool {
        let Some((parent, name)) = path.rsplit_once("::") else {
            let is_library = path != "crate" && !path.ends_with(".rs");
            return is_library || path == root_of(module);
        };
        let binding = self.modules.get(parent).and_then(|parent| parent.bindings.get(name));
        binding.is_some_and(|binding| binding.is_public || is_within(module, parent))
            && self.is_visible(module, parent)
    }

    /// The innermost module at a byte of a file.
    pub fn module_at(&self, file: &str, byte: usize) -> Option<&str> {
        let around =
            self.modules.iter().filter(|(_, it)| it.file == file && it.bytes.contains(&byte));
        around.min_by_key(|(_, module)| module.bytes.len()).map(|(id, _)| id.as_str())
    }
}
