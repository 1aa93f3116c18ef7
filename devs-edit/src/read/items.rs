//! The items of one file.

use devs_syntax::{Errors, Location, doc_of, name_of, text_of};
use proc_macro2::{TokenStream, TokenTree};
use syn::{DeriveInput, Ident, Item, ItemImpl, ItemMacro, UseTree, Variant, Visibility};

use super::{
    FileModule, Reading,
    atomic::{self, Behaviour},
    coupled, folder_of,
    parts::generics,
    programs,
    salvage::{self, Mistakes},
};
use crate::{
    file::{Cursor, File},
    names::{Binding, Module, last_of},
    picture::{Enum, Excerpt, Message, Model, Picture, Program, Slip},
    project::{GENERATED, Impl},
    types::{Conversion, Definition, Types},
};

/// A file's share of a project, with no name resolved yet.
#[derive(Default)]
pub(super) struct Found {
    pub picture: Picture,
    pub types: Types,
    /// Each has its module in place of the id of its type.
    pub impls: Vec<(Impl, Option<Behaviour>)>,
    /// With the module of each.
    pub programs: Vec<(String, Program)>,
    pub unbalanced: Vec<Excerpt>,
    pub has_converting_macro: bool,
    /// The modules that it leaves to other files.
    pub files: Vec<FileModule>,
}

struct Items<'a> {
    found: Found,
    file: &'a File,
    mistakes: Mistakes,
}

pub(super) fn read(module: FileModule, text: &str) -> Reading {
    let mut mistakes = Mistakes::new();
    let tokens = salvage::lex(text, &mut mistakes);
    let file = File::new(&module.file, text, tokens.clone());
    let unbalanced = mistakes.iter().map(|(bytes, _)| file.excerpt(bytes.clone())).collect();
    let mut items =
        Items { found: Found { unbalanced, ..Found::default() }, file: &file, mistakes };
    *items.scope(&module.id) =
        Module { file: file.path.clone(), bytes: file.whole(), ..Module::default() };
    items.read(&module, tokens);

    let Items { mut found, mistakes, .. } = items;
    let slips =
        mistakes.into_iter().map(|(at, message)| Slip { message, source: file.excerpt(at) });
    found.picture.slips = slips.collect();
    Reading { module, file: file.into(), found }
}

impl Items<'_> {
    fn read(&mut self, module: &FileModule, tokens: TokenStream) {
        for tokens in salvage::items(tokens) {
            let first = self.file.at(tokens[0].span().byte_range().start);
            let is_test = module.is_test || first.attributes().any(|it| it.starts("cfg(test)"));
            let keyword = first.past_attributes();
            if keyword.is("mod") && keyword.next().is_word() {
                self.module(module, first, &tokens[tokens.len() - 1], is_test);
            } else if let Some(item) = salvage::item(&tokens, &mut self.mistakes) {
                let (models, messages) =
                    (self.found.picture.models.len(), self.found.picture.messages.len());
                self.item(&module.id, item, first);
                if is_test {
                    self.found.picture.models.truncate(models);
                    self.found.picture.messages.truncate(messages);
                } else {
                    let end = tokens[tokens.len() - 1].span().byte_range().end;
                    let programs = programs::find(self.file, first.start()..end);
                    self.found.programs.extend(programs.map(|it| (module.id.clone(), it)));
                }
            }
        }
    }

    fn module(&mut self, parent: &FileModule, first: Cursor, last: &TokenTree, is_test: bool) {
        let keyword = first.past_attributes();
        let name = keyword.next().text();
        self.bind(&parent.id, name, keyword.previous().is_any(&["pub", ")"]), None);
        let mut module = FileModule {
            id: format!("{}::{name}", parent.id),
            file: self.file.path.clone(),
            folder: format!("{}{name}/", parent.folder),
            is_test,
        };
        if let Some(body) = salvage::braces(last) {
            let bytes = self.file.at(body.span().byte_range().start).inside();
            let empty = Module { file: module.file.clone(), bytes, ..Module::default() };
            self.found.types.names.modules.insert(module.id.clone(), empty);
            return self.read(&module, body.stream());
        }
        if let Some(path) = first.attributes().find(|it| it.is("path")) {
            let path = path.next().next().text().trim_matches('"');
            module.file = joined(folder_of(&self.file.path), path);
            module.folder = folder_of(&module.file).to_owned();
        } else {
            module.file = format!("{}{name}.rs", parent.folder);
        }
        self.found.files.push(module);
    }

    fn item(&mut self, module: &str, item: Item, first: Cursor) {
        match item {
            Item::Use(item) => self.imports(module, &item.tree, "", is_public(&item.vis)),
            Item::Struct(item) => self.data(module, item.into(), first),
            Item::Enum(item) => {
                let variant = |it: &Variant| name_of(&it.ident) + text_of(&it.fields).trim();
                let variants = item.variants.iter().map(variant).collect();
                self.found.picture.enums.push(Enum { name: name_of(&item.ident), variants });
                self.data(module, item.into(), first);
            }
            Item::Impl(item) => self.implementation(module, &item, first),
            Item::Macro(item) => self.call(module, item),
            Item::Type(item) => {
                let (generics, alias) = (generics(&item.generics), Some(text_of(&item.ty)));
                let definition = Definition { generics, alias, may_convert: false };
                self.define(module, &item.ident, &item.vis, definition);
            }
            Item::Trait(item) => {
                self.bind(module, &name_of(&item.ident), is_public(&item.vis), None)
            }
            Item::Const(item) => {
                self.bind(module, &name_of(&item.ident), is_public(&item.vis), None)
            }
            Item::Static(item) => {
                self.bind(module, &name_of(&item.ident), is_public(&item.vis), None)
            }
            Item::Fn(item) => {
                self.bind(module, &name_of(&item.sig.ident), is_public(&item.vis), None)
            }
            _ => {}
        }
    }

    fn scope(&mut self, module: &str) -> &mut Module {
        self.found.types.names.modules.entry(module.to_owned()).or_default()
    }

    fn bind(&mut self, module: &str, name: &str, is_public: bool, import: Option<String>) {
        self.scope(module).bindings.entry(name.to_owned()).or_insert(Binding { is_public, import });
    }

    fn define(&mut self, module: &str, name: &Ident, vis: &Visibility, definition: Definition) {
        self.bind(module, &name_of(name), is_public(vis), None);
        self.found.types.definitions.insert(format!("{module}::{}", name_of(name)), definition);
    }

    fn imports(&mut self, module: &str, tree: &UseTree, prefix: &str, is_public: bool) {
        let path = |name: &Ident| match name_of(name) {
            name if prefix.is_empty() => name,
            name if name == "self" => prefix.to_owned(),
            name => format!("{prefix}::{name}"),
        };
        match tree {
            UseTree::Path(it) => self.imports(module, &it.tree, &path(&it.ident), is_public),
            UseTree::Group(it) => {
                it.items.iter().for_each(|tree| self.imports(module, tree, prefix, is_public));
            }
            UseTree::Name(it) => {
                self.bind(module, last_of(&path(&it.ident)), is_public, Some(path(&it.ident)));
            }
            UseTree::Rename(it) => {
                self.bind(module, &name_of(&it.rename), is_public, Some(path(&it.ident)));
            }
            UseTree::Glob(_) => {
                self.scope(module)
                    .globs
                    .push(Binding { is_public, import: Some(prefix.to_owned()) });
            }
        }
    }

    fn data(&mut self, module: &str, item: DeriveInput, first: Cursor) {
        let derives = |name| first.attribute_word("derive", name).is_some();
        let may_convert = derives("From") || derives("Into");
        let definition =
            Definition { generics: generics(&item.generics), alias: None, may_convert };
        self.define(module, &item.ident, &item.vis, definition);
        let (name, source) =
            (name_of(&item.ident), self.file.excerpt(Location::of(&item).byte_range()));
        if derives("Message") {
            let (id, doc) = (format!("{module}::{name}"), doc_of(&item.attrs));
            self.found.picture.messages.push(Message { id, name, doc, source: source.clone() });
        }
        // `#[stub]` derives the model, and leaves its behaviour to Python.
        let is_stub = item
            .attrs
            .iter()
            .any(|it| it.path().segments.last().is_some_and(|last| last.ident == "stub"));
        if derives("Model") || is_stub {
            let (vis, mut errors) = (item.vis.clone(), Errors::default());
            let tree = devs_syntax::model::parse(item, &mut errors);
            self.add_model(module, &vis, atomic::model(self.file, &tree, source));
            self.report(&errors, first.start());
        }
    }

    fn add_model(&mut self, module: &str, vis: &Visibility, mut model: Model) {
        model.id = format!("{module}::{}", model.name);
        for suffix in GENERATED {
            self.bind(module, &format!("{}{suffix}", model.name), is_public(vis), None);
        }
        if model.generics.is_empty() {
            self.found
                .types
                .definitions
                .insert(format!("{}Parameters", model.id), Definition::default());
        }
        self.found.picture.models.push(model);
    }

    fn implementation(&mut self, module: &str, item: &ItemImpl, first: Cursor) {
        let (ty, bytes) = (text_of(&item.self_ty), Location::of(item).byte_range());
        let of_trait = item.trait_.as_ref().and_then(|(path, _)| path.segments.last()).map(text_of);
        let argument =
            |name| Some(of_trait.as_ref()?.strip_prefix(name)?.strip_suffix('>')?.to_owned());
        let ends = (argument("From<").map(|from| (from, ty.clone())))
            .or_else(|| argument("Into<").map(|to| (ty.clone(), to)));
        self.found.types.conversions.extend(ends.map(|(from, to)| Conversion {
            module: module.to_owned(),
            generics: generics(&item.generics),
            from,
            to,
        }));
        let mut errors = Errors::default();
        let behaviour = atomic::behaviour(self.file, item, &mut errors);
        self.report(&errors, first.start());
        let of = module.to_owned();
        self.found
            .impls
            .push((Impl { of, ty, of_trait, file: self.file.path.clone(), bytes }, behaviour));
    }

    fn call(&mut self, module: &str, item: ItemMacro) {
        let name = item.mac.path.segments.last().map(|last| name_of(&last.ident));
        let bytes = Location::of(&item).byte_range();
        if name.as_deref() != Some("coupled") {
            if self.file.tokens(bytes).any(|it| it.is_any(&["From", "Into"])) {
                self.found.has_converting_macro = true;
            }
            return;
        }
        let mut errors = Errors::default();
        for tree in devs_syntax::coupled::parse(item.mac.tokens, &mut errors) {
            let header = &tree.header;
            let definition =
                Definition { generics: generics(&header.generics), ..Definition::default() };
            self.define(module, &header.name, &header.vis, definition);
            let model = coupled::model(self.file, &tree);
            let faults = coupled::faults(self.file, &tree, &model).into_iter();
            let faults =
                faults.map(|(bytes, message)| Slip { message, source: self.file.excerpt(bytes) });
            self.found.picture.faults.extend(faults);
            self.add_model(module, &header.vis, model);
        }
        self.report(&errors, bytes.start);
    }

    /// An error without a place of its own is put at the byte `item`.
    fn report(&mut self, errors: &Errors, item: usize) {
        self.mistakes.extend(errors.iter().map(|error| {
            let bytes = error.location.byte_range();
            (if bytes.is_empty() { item..item } else { bytes }, error.message.clone())
        }));
    }
}

fn is_public(vis: &Visibility) -> bool {
    !matches!(vis, Visibility::Inherited)
}

fn joined(folder: &str, path: &str) -> String {
    let mut segments: Vec<_> = folder.split_terminator('/').collect();
    for segment in path.split('/').filter(|segment| *segment != ".") {
        if segment != ".." || segments.pop().is_none() {
            segments.push(segment);
        }
    }
    segments.join("/")
}
