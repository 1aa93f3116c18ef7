//! The palette is read from outlines of the toolkit's crates, which this makes from their source.
//!
//! After a change to a block, run this test with `UPDATE_OUTLINES=1`.

use std::{collections::BTreeSet, fmt::Write, fs, path::Path};

use devs_syntax::{Location, text_of};
use quote::ToTokens;
use syn::{Attribute, ImplItem, Item, ItemEnum, ItemImpl, ItemStruct, UseTree, Visibility};

use crate::{repository, rust_files};

const CORE_MODULES: [&str; 9] =
    ["blocks", "queueing", "pool", "cells", "message", "random", "statistics", "time", "timers"];

/// What a macro declares, and so no parser sees.
const TIME_BY_MACRO: &str = "\
impl<B> From<TimeIn<B>> for DenseTimeIn<B> {}
impl<B> From<DurationIn<B>> for DenseDurationIn<B> {}
";

/// A pool is a model by hand. The compiled tests couple each of these ports.
const POOL_PORTS: &str = "\
#[input(
    /// The parameters of a new member.
    #[optional] create: New<MemberParameters>,
    /// A member to remove.
    #[optional] remove: Id,
    /// Links to make.
    #[optional] link: Link,
    /// Links to cut.
    #[optional] unlink: Link,
)]
#[output(
    /// Each new member.
    created: Id,
    /// Each member that has gone.
    removed: Id,
)]
";

fn leaves(tree: &UseTree) -> Vec<String> {
    match tree {
        UseTree::Path(path) => leaves(&path.tree),
        UseTree::Group(group) => group.items.iter().flat_map(leaves).collect(),
        UseTree::Name(name) => vec![name.ident.to_string()],
        UseTree::Rename(_) | UseTree::Glob(_) => Vec::new(),
    }
}

fn exports(file: &Path) -> BTreeSet<String> {
    let items = syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap().items;
    let names = items.iter().flat_map(|item| match item {
        Item::Use(it) if is_public(&it.vis) && !has(&it.attrs, "doc") => leaves(&it.tree),
        Item::Struct(it) if is_public(&it.vis) => vec![it.ident.to_string()],
        Item::Type(it) if is_public(&it.vis) => vec![it.ident.to_string()],
        _ => Vec::new(),
    });
    names.collect()
}

fn is_public(vis: &Visibility) -> bool {
    matches!(vis, Visibility::Public(_))
}

fn has(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

fn written(source: &str, tree: impl ToTokens) -> &str {
    &source[Location::of(tree).byte_range()]
}

/// The attributes that the picture of a model shows, a line each.
fn shown(source: &str, attributes: &[Attribute]) -> String {
    let names =
        ["doc", "input", "output", "time_base", "parameter", "statistic", "watch", "atomic"];
    let shown = attributes.iter().filter(|it| names.iter().any(|name| it.path().is_ident(name)));
    shown.map(|attribute| format!("{}\n", written(source, attribute))).collect()
}

fn is_model(item: &ItemStruct) -> bool {
    let mut derives = item.attrs.iter().filter(|it| it.path().is_ident("derive"));
    derives.any(|derive| text_of(derive).split(['(', ',', ')']).any(|it| it.trim() == "Model"))
}

fn model(source: &str, item: &ItemStruct) -> String {
    let (name, generics) = (&item.ident, text_of(&item.generics));
    let mut text = format!(
        "\n{}#[derive(Model)]\npub struct {name}{generics} {{\n",
        shown(source, &item.attrs)
    );
    let marks = ["parameter", "statistic", "watch"];
    for field in item.fields.iter().filter(|it| marks.iter().any(|mark| has(&it.attrs, mark))) {
        let (name, ty) = (text_of(&field.ident), text_of(&field.ty));
        writeln!(text, "{}{name}: {ty},", shown(source, &field.attrs)).unwrap();
    }
    text + "}\n"
}

/// Only the blocks have enums among their parameters, so only theirs need their variants.
fn enumeration(item: &ItemEnum, folder: &Path) -> String {
    let is_choice = folder.ends_with("blocks") || folder.ends_with("queueing");
    let variants = item.variants.iter().filter(|_| is_choice);
    let variants: Vec<_> =
        variants.map(|it| format!("{}{}", it.ident, text_of(&it.fields))).collect();
    format!("pub enum {}{} {{ {} }}\n", item.ident, text_of(&item.generics), variants.join(", "))
}

fn behaviour(source: &str, item: &ItemImpl) -> String {
    let (generics, ty) = (text_of(&item.generics), text_of(&item.self_ty));
    let mut text = format!("{}impl{generics} {ty} {{\n", shown(source, &item.attrs));
    for member in &item.items {
        if let ImplItem::Fn(it) = member
            && has(&it.attrs, "statistic")
        {
            let (name, result) = (&it.sig.ident, text_of(&it.sig.output));
            writeln!(text, "{}fn {name}(&self) {result} {{}}", shown(source, &it.attrs)).unwrap();
        }
    }
    text + "}\n"
}

/// The items of a module's files that it exports, as if they stood in one file.
fn outline(main: &Path, folder: &Path) -> String {
    let (exports, mut text) = (exports(main), String::new());
    let is_exported = |name: &dyn ToString| exports.contains(&name.to_string());
    let inner =
        rust_files(folder).into_iter().filter(|file| file != main && !file.ends_with("tests.rs"));
    for file in std::iter::once(main.to_owned()).chain(inner) {
        let source = fs::read_to_string(file).unwrap().replace("\r\n", "\n");
        for item in &syn::parse_file(&source).unwrap().items {
            text += &match item {
                Item::Struct(it) if it.ident == "Pool" => continue,
                Item::Struct(it) if is_exported(&it.ident) && is_model(it) => model(&source, it),
                Item::Struct(it) if is_exported(&it.ident) => {
                    format!("pub struct {}{};\n", it.ident, text_of(&it.generics))
                }
                Item::Enum(it) if is_exported(&it.ident) => enumeration(it, folder),
                Item::Type(it) if is_exported(&it.ident) => {
                    format!(
                        "pub type {}{} = {};\n",
                        it.ident,
                        text_of(&it.generics),
                        text_of(&it.ty)
                    )
                }
                Item::Fn(it) if is_exported(&it.sig.ident) => {
                    format!("pub fn {}() {{}}\n", it.sig.ident)
                }
                Item::Const(it) if is_exported(&it.ident) => {
                    format!("pub const {}: () = ();\n", it.ident)
                }
                Item::Impl(it) if has(&it.attrs, "atomic") => behaviour(&source, it),
                Item::Impl(it @ ItemImpl { trait_: Some((path, _)), .. })
                    if text_of(path).starts_with("From<") =>
                {
                    let (generics, ty) = (text_of(&it.generics), text_of(&it.self_ty));
                    format!("impl{generics} {} for {ty} {{}}\n", text_of(path))
                }
                _ => continue,
            };
        }
    }
    text
}

fn pool(folder: &Path) -> String {
    let source = fs::read_to_string(folder.join("pool/books.rs")).unwrap().replace("\r\n", "\n");
    let items = syn::parse_file(&source).unwrap().items;
    let fields = items.iter().find_map(|item| match item {
        Item::Struct(it) if it.ident == "PoolStatistics" => Some(&it.fields),
        _ => None,
    });
    let statistics = fields.unwrap().iter().map(|field| {
        let (name, ty) = (text_of(&field.ident), text_of(&field.ty));
        format!("{}#[statistic] {name}: {ty},\n", shown(&source, &field.attrs))
    });
    format!(
        "pub struct Id;\npub use crate::statistics::Totals;\n\n\
         /// Members of one model, which are created and removed during the run.\n\
         {POOL_PORTS}#[derive(Model)]\npub struct Pool<Member> {{\n{}}}\n",
        statistics.collect::<String>()
    )
}

fn core() -> String {
    let folder = repository().join("devs-core/src");
    let prelude = fs::read_to_string(folder.join("prelude.rs")).unwrap();
    let prelude = syn::parse_file(&prelude).unwrap().items;
    let prelude: Vec<_> = prelude.iter().map(text_of).collect();
    let mut text = format!("pub mod prelude {{\n{}\n}}\n", prelude.join("\n"));
    for name in CORE_MODULES {
        let items = outline(&folder.join(name).with_extension("rs"), &folder.join(name));
        let by_hand = match name {
            "time" => TIME_BY_MACRO.to_owned(),
            "pool" => pool(&folder),
            _ => String::new(),
        };
        writeln!(
            text,
            "\npub mod {name} {{\nuse crate::{{blocks, prelude::*}};\n{items}{by_hand}}}"
        )
        .unwrap();
    }
    text
}

#[test]
fn the_outlines_are_those_of_the_real_crates() {
    assert_current("devs_core", &core());
}

fn assert_current(name: &str, outline: &str) {
    let path = repository().join(format!("devs-edit/outlines/{name}.txt"));
    let outline = format!("// Generated by tests/edit/outlines.rs.\n\n{outline}");
    if std::env::var_os("UPDATE_OUTLINES").is_some() {
        fs::write(&path, &outline).unwrap();
    }
    assert!(
        fs::read_to_string(&path).unwrap().replace("\r\n", "\n") == outline,
        "{name} has changed: run `UPDATE_OUTLINES=1 cargo test -p devs-edit outlines`"
    );
}
