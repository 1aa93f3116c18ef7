//! Getting as much as possible out of source that does not parse.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::{Field, ImplItem, Item, parse::Parser};

use crate::file::BYTE_ORDER_MARK;

/// Bytes, and what is wrong there.
pub type Mistakes = Vec<(Range<usize>, String)>;

/// The tokens of a file. Where brackets or quotes do not match, indentation says what was meant.
pub fn lex(text: &str, mistakes: &mut Mistakes) -> TokenStream {
    let mut text = text.to_owned();
    if text.starts_with(BYTE_ORDER_MARK) {
        blank(&mut text, 0..BYTE_ORDER_MARK.len_utf8());
    }
    text.parse().unwrap_or_else(|_| {
        let whole = 0..text.len();
        mend(&mut text, whole, mistakes);
        text.parse().unwrap_or_default()
    })
}

fn lexes(text: &str) -> bool {
    text.parse::<TokenStream>().is_ok()
}

fn blank(text: &mut String, bytes: Range<usize>) {
    text.replace_range(bytes.clone(), &" ".repeat(bytes.len()));
}

/// Makes these lines lex, without moving a byte.
fn mend(text: &mut String, bytes: Range<usize>, mistakes: &mut Mistakes) {
    for lines in paragraphs(text, bytes) {
        let (first, last) = (lines[0].clone(), lines[lines.len() - 1].clone());
        let whole = first.start..last.end;
        if lexes(&text[whole.clone()]) {
            continue;
        }
        let is_shell = lines.len() > 2
            && !lexes(&text[first.clone()])
            && lexes(&[&text[first.clone()], &text[last.clone()]].concat());
        if is_shell {
            mend(text, first.end..last.start, mistakes);
            if lexes(&text[whole.clone()]) {
                continue;
            }
        }
        let trimmed = |bytes: Range<usize>| {
            let piece = &text[bytes.clone()];
            bytes.end - piece.trim_start().len()..bytes.start + piece.trim_end().len()
        };
        let unended = text[whole.clone()].strip_suffix('\n');
        if unended.is_some_and(|unended| lexes(&format!("{unended}}}"))) {
            mistakes.push((trimmed(first), "a `{` here is never closed".into()));
            text.replace_range(whole.end - 1..whole.end, "}");
        } else {
            mistakes
                .push((trimmed(whole.clone()), "a bracket or a quote here has no partner".into()));
            blank(text, whole);
        }
    }
}

/// Groups the lines: one, those indented under it, and one that closes it.
fn paragraphs(text: &str, bytes: Range<usize>) -> Vec<Vec<Range<usize>>> {
    let mut paragraphs: Vec<Vec<Range<usize>>> = Vec::new();
    let (mut at, mut open_at) = (bytes.start, None);
    for line in text[bytes].split_inclusive('\n') {
        let (bytes, code) = (at..at + line.len(), line.trim_start());
        let indent = line.len() - code.len();
        at = bytes.end;
        if code.is_empty() || code.starts_with("//") {
            continue;
        }
        let goes_on = code.starts_with(['}', ')', ']', '{']) || code.starts_with("where");
        match (paragraphs.last_mut(), open_at) {
            (Some(lines), Some(open)) if indent > open => lines.push(bytes),
            (Some(lines), Some(open)) if indent == open && goes_on => {
                lines.push(bytes);
                open_at = open_at.filter(|_| code.trim_end() != "}");
            }
            _ => {
                paragraphs.push(vec![bytes]);
                open_at = Some(indent);
            }
        }
    }
    paragraphs
}

fn is_mark(token: &TokenTree, marks: &str) -> bool {
    matches!(token, TokenTree::Punct(mark) if marks.contains(mark.as_char()))
}

pub fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

/// Cuts tokens after each one that `ends` a piece, and before attributes that follow other tokens.
fn pieces(tokens: TokenStream, ends: impl Fn(&[TokenTree]) -> bool) -> Vec<Vec<TokenTree>> {
    let (mut pieces, mut piece) = (Vec::new(), Vec::<TokenTree>::new());
    for token in tokens {
        if is_mark(&token, "#") && !piece.iter().step_by(2).all(|it| is_mark(it, "#")) {
            pieces.push(std::mem::take(&mut piece));
        }
        piece.push(token);
        if matches!(&piece[..], [hash, bang, _] if is_mark(hash, "#") && is_mark(bang, "!")) {
            piece.clear();
        } else if ends(&piece) {
            pieces.push(std::mem::take(&mut piece));
        }
    }
    pieces.extend((!piece.is_empty()).then_some(piece));
    pieces
}

/// The tokens of each item of a module or an impl.
pub fn items(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let is_word =
        |token: &TokenTree, word: &str| matches!(token, TokenTree::Ident(it) if it == word);
    pieces(tokens, |piece| {
        let last = &piece[piece.len() - 1];
        // Braces end an item, unless they are in a `use` tree, in generics or in a value.
        let goes_on = || {
            let has =
                |words: &[&str]| piece.iter().any(|it| words.iter().any(|word| is_word(it, word)));
            open_angles(piece) > 0 && has(&["fn", "impl", "struct", "enum", "trait"])
                || (has(&["use", "const", "static"])
                    && !has(&["fn", "impl", "struct", "enum", "trait"]))
        };
        is_mark(last, ";") || (braces(last).is_some() && !goes_on())
    })
}

fn open_angles(tokens: &[TokenTree]) -> isize {
    let step = |pair: &[TokenTree]| {
        isize::from(is_mark(&pair[1], "<"))
            - isize::from(is_mark(&pair[1], ">") && !is_mark(&pair[0], "-"))
    };
    tokens.windows(2).map(step).sum()
}

/// Parses an item. A struct or an impl does without the members that do not parse.
pub fn item(tokens: &[TokenTree], mistakes: &mut Mistakes) -> Option<Item> {
    let error = match syn::parse2(quote!(#(#tokens)*)) {
        Ok(item) => return Some(item),
        Err(error) => error,
    };
    let before = mistakes.len();
    let item = tokens.split_last().and_then(|(body, head)| {
        let body = braces(body)?;
        let with = |members| syn::parse2(with_body(head, body, members)).ok();
        match with(TokenStream::new())? {
            Item::Struct(_) => with(sound_fields(body, mistakes)),
            Item::Impl(_) => with(sound_members(body, mistakes)),
            empty => Some(empty),
        }
    });
    if mistakes.len() == before {
        note(&error, tokens, mistakes);
    }
    item
}

fn with_body(head: &[TokenTree], old: &Group, inside: TokenStream) -> TokenStream {
    let mut body = Group::new(Delimiter::Brace, inside);
    body.set_span(old.span());
    quote!(#(#head)* #body)
}

fn sound_fields(body: &Group, mistakes: &mut Mistakes) -> TokenStream {
    let ends =
        |piece: &[TokenTree]| is_mark(&piece[piece.len() - 1], ",") && open_angles(piece) <= 0;
    let sound = pieces(body.stream(), ends).into_iter().filter_map(|mut field| {
        let comma = field.pop_if(|last| is_mark(last, ","));
        let parsed = Field::parse_named.parse2(quote!(#(#field)*));
        field.extend(comma.filter(|_| field.is_empty()));
        parsed.map_err(|error| note(&error, &field, mistakes)).ok()
    });
    quote!(#(#sound,)*)
}

fn sound_members(body: &Group, mistakes: &mut Mistakes) -> TokenStream {
    let sound = items(body.stream()).into_iter().filter_map(|member| {
        let parsed = syn::parse2::<ImplItem>(quote!(#(#member)*));
        parsed.map_err(|error| note(&error, &member, mistakes)).ok().or_else(|| {
            let (body, head) = member.split_last()?;
            syn::parse2(with_body(head, braces(body)?, TokenStream::new())).ok()
        })
    });
    quote!(#(#sound)*)
}

fn note(error: &syn::Error, tokens: &[TokenTree], mistakes: &mut Mistakes) {
    // An error at the end of the input has no place of its own.
    let bytes = Some(error.span().byte_range()).filter(|bytes| !bytes.is_empty());
    let bytes = bytes.or_else(|| Some(tokens.last()?.span().byte_range()));
    mistakes.push((bytes.unwrap_or_default(), error.to_string()));
}
