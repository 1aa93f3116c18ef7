//! What atomic and coupled models declare alike.

use std::ops::Range;

use devs_syntax::{Header, Location, doc_of, name_of, text_of};
use proc_macro2::Span;
use quote::ToTokens;
use syn::{GenericParam, Generics, Type};

use crate::{
    file::{Cursor, File},
    picture::{Excerpt, Generic, Model, Port, Variable},
};

/// The bytes of a tree. One that the parser made up after a slip has none.
pub fn bytes_of(tree: impl ToTokens) -> Range<usize> {
    let bytes = Location::of(tree).byte_range();
    if bytes.is_empty() || bytes.start == 0 { 0..0 } else { bytes }
}

pub fn written(file: &File, tree: impl ToTokens) -> String {
    file.dedented(bytes_of(tree))
}

/// An entry of a list, from the attributes before its `name` to the byte `end`.
pub fn entry(file: &File, name: Span, end: usize) -> Excerpt {
    let name = name.byte_range();
    file.excerpt(file.at(name.start).with_attributes().start()..end.max(name.end))
}

pub fn type_text(ty: &Type) -> String {
    if bytes_of(ty).is_empty() || matches!(ty, Type::Verbatim(_)) {
        "_".into()
    } else {
        text_of(ty)
    }
}

pub fn generics(generics: &Generics) -> Vec<Generic> {
    let generic = |parameter: &GenericParam| {
        let (name, default) = match parameter {
            GenericParam::Lifetime(_) => return None,
            GenericParam::Type(it) => (&it.ident, it.default.as_ref().map(|(_, ty)| text_of(ty))),
            GenericParam::Const(it) => (&it.ident, it.default.as_ref().map(|(_, it)| text_of(it))),
        };
        Some(Generic { name: name_of(name), default })
    };
    generics.params.iter().filter_map(generic).collect()
}

/// A model with only its name, generics and ports.
pub fn model(file: &File, header: &Header, source: Excerpt) -> Model {
    let port = |port: &devs_syntax::Port| Port {
        name: port.text(),
        doc: port.doc.clone(),
        payload: type_text(&port.payload),
        lanes: port.len.as_ref().map(|len| written(file, len)),
        optional: port.is_optional,
        source: entry(file, port.name.span(), bytes_of(&port.payload).end),
    };
    Model {
        name: header.text(),
        doc: header.doc.clone(),
        generics: generics(&header.generics),
        time_base: header.time_base.as_ref().map(text_of),
        inputs: header.inputs.iter().map(port).collect(),
        outputs: header.outputs.iter().map(port).collect(),
        source,
        ..Model::default()
    }
}

pub fn variable(file: &File, variable: &devs_syntax::Variable) -> Variable {
    let devs_syntax::Variable { attributes, name, ty, value } = variable;
    // The field of a tuple struct has no name in the source.
    let first =
        if name.span().byte_range().is_empty() { Location::of(ty).start } else { name.span() };
    Variable {
        name: name_of(name),
        doc: doc_of(attributes),
        ty: type_text(ty),
        value: value.as_ref().map(|value| written(file, value)),
        watched: false,
        source: entry(file, first, bytes_of(ty).end.max(bytes_of(value).end)),
    }
}

/// The runs of tokens in a group that lie in none of the `known` bytes, which are in order.
pub fn leftovers(open: Cursor, known: &[Range<usize>]) -> Vec<Excerpt> {
    let (mut runs, mut is_running) = (Vec::<Range<usize>>::new(), false);
    for token in open.children() {
        let next = known.partition_point(|bytes| bytes.end <= token.start());
        let is_known = known.get(next).is_some_and(|bytes| bytes.contains(&token.start()));
        let is_left = !is_known && !token.is(";") && (is_running || !token.is(","));
        match runs.last_mut() {
            _ if !is_left || token.is(",") => {}
            Some(run) if is_running => run.end = token.partner().end(),
            _ => runs.push(token.start()..token.partner().end()),
        }
        is_running = is_left;
    }
    runs.into_iter().map(|bytes| open.file.excerpt(bytes)).collect()
}

/// The bytes of a model's parts, in order.
pub fn known_bytes(model: &Model, file: &File) -> Vec<Range<usize>> {
    let parts = model.parts().into_iter().map(|(_, source)| source);
    let mut known: Vec<_> = parts.filter(|it| it.file == file.path).map(Excerpt::range).collect();
    known.sort_by_key(|bytes| bytes.start);
    known
}
