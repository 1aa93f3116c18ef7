//! Finding where code names a variable, a member or a type. Only tokens are looked at.

use super::draft::Draft;
use crate::{
    Project,
    file::{Cursor, Kind},
    picture::{Excerpt, Model, Part},
};

/// Whether a word follows the `.` of a member, and not a `..`.
pub fn is_member(word: Cursor) -> bool {
    word.follows(".") && !word.follows("..")
}

fn starts_entry(word: Cursor) -> bool {
    word.previous().is_any(&["{", ","]) && word.parent().is_some_and(|open| open.is("{"))
}

/// Whether a word is the name in `name: value`, between braces.
fn is_label(word: Cursor) -> bool {
    starts_entry(word) && word.next().is(":") && !word.next().starts("::")
}

/// Whether a word stands for `word: word`, in a struct literal or among a component's arguments.
pub fn is_shorthand(word: Cursor) -> bool {
    let follows_type = |open: Cursor| {
        let name = open.previous().text();
        (name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase))
            || open
                .parent()
                .is_some_and(|outer| outer.previous().is("components") && !open.follows("="))
                && (open.previous().is_any(&[">", "]"]) || name.starts_with(char::is_uppercase))
    };
    starts_entry(word) && word.next().is_any(&[",", "}"]) && word.parent().is_some_and(follows_type)
}

pub fn variables<'a>(
    tokens: impl Iterator<Item = Cursor<'a>>,
    name: &str,
) -> impl Iterator<Item = Cursor<'a>> {
    tokens.filter(move |&word| {
        let next = word.next();
        word.is_word()
            && word.is(name)
            && !(is_member(word) || word.follows("::") || is_label(word))
            && !(next.starts("::") || next.is("(") || (next.is("!") && !next.starts("!=")))
    })
}

/// The word before the `.` of a member, looking past an index.
pub fn owner(member: Cursor) -> Cursor {
    let before = member.previous().previous();
    if before.is("]") { before.partner().previous() } else { before }
}

/// Each `name` in `owner.name` or `owner[..].name`.
pub fn members<'a>(
    tokens: impl Iterator<Item = Cursor<'a>>,
    of: &str,
    name: &str,
) -> impl Iterator<Item = Cursor<'a>> {
    tokens.filter(move |&word| word.is(name) && is_member(word) && owner(word).is(of))
}

pub fn is_called(word: Cursor) -> bool {
    word.next().is("(") || word.next().starts("::")
}

/// The name in `fn f(name: &Type)`, and the brace that opens the body of that function.
fn argument_of_type(ty: Cursor) -> Option<(Cursor, Cursor)> {
    let mut before = ty.path_start().previous();
    while before.is_any(&["&", "mut"]) {
        before = before.previous();
    }
    let list = ty.parent().filter(|it| it.is("(") && before.is(":") && !ty.next().starts("::"))?;
    let body = list.onwards().find(|it| it.is_any(&["{", ";"]))?;
    (body.is("{") && before.previous().is_word()).then(|| (before.previous(), body))
}

/// Whether a word may stand in a pattern: after `let`, `for` or a closure's `|`, or before `=>`.
fn binds(word: Cursor) -> bool {
    let is_pattern = |it: Cursor| {
        let next = it.partner().next();
        it.previous().is_any(&["let", "for", "|"]) || next.is_any(&["=", "in", "|", ":", "if"])
    };
    std::iter::successors(Some(word), |it| it.parent()).take(3).any(is_pattern)
}

/// The first token of a field's entry in a struct literal or pattern.
pub fn entry_of<'a>(open: Cursor<'a>, field: &str) -> Option<Cursor<'a>> {
    open.children().find(|&it| {
        it.is(field) && (is_label(it) || (starts_entry(it) && it.next().is_any(&[",", "}"])))
    })
}

/// The entry that starts at this token, up to its comma.
pub fn entry_from(first: Cursor) -> Excerpt {
    let is_next = |it: &Cursor| {
        it.is(",")
            && (it.next().starts("..")
                || it.next().is("}")
                || it.next().next().is_any(&[":", ",", "}"]))
    };
    let last = first.onwards().take_while(|it| !is_next(it)).last().unwrap_or(first);
    first.file.excerpt(first.start()..last.partner().end())
}

impl Project {
    /// The word that a part is declared by.
    pub(super) fn name_token(&self, source: &Excerpt) -> Cursor<'_> {
        let first = self.first(source).past_attributes();
        let keyword = first.onwards().take(3).find(|it| it.is_any(&["fn", "struct", "enum"]));
        keyword.filter(|_| !first.next().is(":")).map_or(first, Cursor::next)
    }

    /// The tokens of a part after its name.
    pub(super) fn code_of(&self, source: &Excerpt) -> impl Iterator<Item = Cursor<'_>> + use<'_> {
        let name = self.name_token(source);
        name.file.tokens(name.end()..source.end)
    }

    /// The tokens of a coupled model in which its fields are variables.
    pub(super) fn coupled_code(&self, model: &Model) -> Vec<Cursor<'_>> {
        let mut code = Vec::new();
        for (part, source) in model.parts() {
            match part {
                Part::Coupling(_) | Part::Select(_) => {
                    let first = self.first(source).past_attributes();
                    code.extend(first.file.tokens(first.start()..source.end));
                }
                _ => code.extend(self.code_of(source)),
            }
        }
        code
    }

    /// The tokens in which `self` is this model.
    pub(super) fn own_code(&self, model: &Model) -> Vec<Cursor<'_>> {
        let impls =
            self.impls_of(model).flat_map(|it| self.files[&it.file].tokens(it.bytes.clone()));
        let in_couplings = |token: &Cursor| {
            model.couplings().iter().any(|it| it.source.range().contains(&token.start()))
        };
        self.tokens(&model.source).filter(|token| !in_couplings(token)).chain(impls).collect()
    }

    /// Each word in the project that means the item `id` by its own name.
    pub(super) fn uses_of(&self, id: &str) -> Vec<Cursor<'_>> {
        let (names, name) = (&self.types.names, crate::names::last_of(id));
        let words = self.files.values().flat_map(|file| file.tokens(file.whole()));
        let is_variant = |word: Cursor| {
            let is_enum = |open: Cursor| open.previous().previous().is("enum");
            word.parent().is_some_and(|open| open.is("{") && is_enum(open)) && !word.follows("::")
        };
        let means_it = |&word: &Cursor| {
            let module = names.module_at(&word.file.path, word.start());
            module.and_then(|module| names.resolve(module, &word.path())).as_deref() == Some(id)
        };
        words
            .filter(|&it| it.is_word() && it.is(name) && !is_member(it) && !is_variant(it))
            .filter(means_it)
            .collect()
    }

    /// Each `field` in `other.field`, where `other` is an argument whose type is this model.
    pub(super) fn reads_through_arguments(&self, model: &Model, field: &str) -> Vec<Cursor<'_>> {
        let selves = self.own_code(model).into_iter().filter(|it| it.is("Self"));
        let types = self.uses_of(&model.id).into_iter().chain(selves);
        let reads = types.filter_map(argument_of_type).flat_map(|(argument, body)| {
            // Once the name is bound anew, it may stand for another type.
            let is_rebound = move |word: Cursor| {
                word.is(argument.text()) && !is_member(word) && !word.next().is(".") && binds(word)
            };
            let code = body.file.tokens(body.inside()).take_while(move |&it| !is_rebound(it));
            members(code, argument.text(), field).filter(|&it| !is_member(owner(it)))
        });
        reads.filter(|&it| !is_called(it)).collect()
    }

    /// The opening brace of each literal or pattern of a model's struct, or of one with a `suffix`.
    pub(super) fn literals(&self, model: &Model, suffix: &str) -> Vec<Cursor<'_>> {
        let mut words = self.uses_of(&format!("{}{suffix}", model.id));
        if suffix.is_empty() {
            words.extend(self.own_code(model).into_iter().filter(|it| it.is("Self")));
        }
        let is_literal = |word: &Cursor| {
            let start = word.path_start();
            let is_component = word.parent().is_some_and(|it| it.previous().is("components"))
                && start.follows(":");
            let is_header = start.previous().is_any(&["struct", "enum", "impl", "for", "&", "mut"])
                || (start.follows(">") && !start.follows("=>"));
            word.next().is("{") && !is_component && !is_header
        };
        words.into_iter().filter(is_literal).map(Cursor::next).collect()
    }
}

impl<'a> Draft<'a> {
    /// Warns of the places, outside what is being removed, that name something that is gone.
    pub fn warn_of_uses(&mut self, name: &str, uses: impl IntoIterator<Item = Cursor<'a>>) {
        let left = uses.into_iter().filter(|it| it.kind() == Some(Kind::Word));
        let left = left.map(|it| it.file.excerpt(it.bytes())).filter(|it| !self.is_doomed(it));
        let mut places: Vec<_> = left.map(|it| format!("{}:{}", it.file, it.line)).collect();
        places.dedup();
        if !places.is_empty() {
            self.warn(format!(
                "`{name}` is still named at {}, which you need to change.",
                places.join(", ")
            ));
        }
    }
}
