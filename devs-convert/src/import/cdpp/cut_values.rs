//! Warns where CD++'s way of splitting a file gives a key another value than the one that it shows.

use std::collections::HashMap;

use devs_files::{
    cdpp::{clock, is_blank},
    error::quote,
};

use super::{
    sections::{Entry, Section},
    words::{Problems, Word},
};
use crate::structure::problem::{Problem, Span};

/// Checks one section of `file`. Rules have a reader of their own, which misses nothing.
pub(super) fn check(file: Word, section: &Section, has_parameters: bool, problems: &mut Problems) {
    let mut warn =
        |span, message: String, hint| problems.push(Problem::warning(span, message).hint(hint));
    let between = |span: Span| &file.text[span.start - file.start..span.end - file.start];
    let starts_line = |word: Word| {
        let before = between(file.start..word.start);
        before.trim_end_matches(|letter| letter != '\n' && is_blank(letter)).ends_with('\n')
    };
    let is_tight = |key: Word| {
        let mut after = between(key.end()..file.end()).chars();
        after.next() == Some(':') && after.next().is_some_and(|letter| !is_blank(letter))
    };

    for [before, entry] in section.entries.array_windows() {
        let is_cut = before.values.is_empty() || is_tight(entry.key) && !is_tight(before.key);
        let last = before.values.last().unwrap_or(&before.key);
        if is_cut && !between(last.end()..entry.key.start).contains('\n') {
            let [key, before] = [entry.key, before.key].map(|word| quote(word.text));
            let message = format!("{key} is read as a new key, so the value of {before} ends here");
            warn(entry.key.span(), message, "in CD++ every word before a `:` is a key");
        }
    }
    for entry in section.entries.iter().filter(|entry| !entry.key.is("rule")) {
        let key = quote(entry.key.text);
        let lost_key = entry.values.iter().enumerate().find(|&(at, word)| {
            let next = entry.values.get(at + 1).map_or("", |next| next.text);
            starts_line(*word) && (word.text.contains('=') || next.starts_with('=') || next == ":=")
        });
        if let Some((_, word)) = lost_key {
            let message = format!("this line is read as more of the value of {key}");
            warn(word.span(), message, "a key is followed by `:`, not by `=`");
        }
    }
    for comment in &section.comments {
        let Some(Entry { key, values }) = comment.after.map(|at| &section.entries[at]) else {
            continue;
        };
        let touches = |word: &Word| word.end() == comment.word.start;
        let mut after_marker = comment.word.text.trim_start_matches(['%', '#', '/']).chars();
        let is_one_word = after_marker.next().is_some_and(|letter| !is_blank(letter));
        let is_whole_value = values.is_empty() && key.start >= comment.line_start && is_one_word;
        let ends_word = values[..values.partition_point(|word| word.start < comment.word.start)]
            .last()
            .is_some_and(touches);
        // `50% of it` may be a parameter's value, while `a b% note` loses no port.
        if !key.is("rule") && (is_whole_value || ends_word && (has_parameters || is_one_word)) {
            let [comment_text, key] = [comment.word, *key].map(|word| quote(word.text));
            let message = format!(
                "{comment_text} is read as a comment, and not as part of the value of {key}"
            );
            warn(
                comment.word.span(),
                message,
                "a value cannot hold `%` or `#`, or start with `//`",
            );
        }
    }
}

/// Checks the section of an atomic model, whose values are passed on whatever they are.
pub(super) fn check_parameters(file: Word, section: &Section, problems: &mut Problems) {
    let mut firsts = HashMap::new();
    for Entry { key, values } in &section.entries {
        let name = quote(key.text);
        let first = *firsts.entry(key.folded()).or_insert(*key);
        if first.start != key.start {
            let message = format!("{name} is given twice, so its values are joined");
            problems.push(Problem::warning(key.span(), message).related(first.span()));
        }
        for word in values {
            let time = word.text.replace(is_blank, "");
            if let Some(message) = clock::three_fields(&time) {
                problems.push(Problem::warning(word.span(), message).hint("a time is `h:m:s:ms`"));
            }
        }
        // Numbers often run on over lines. A name after them is a key that lacks its colon.
        let is_name = |word: Word| word.text.starts_with(char::is_alphabetic);
        let breaks_line = |[a, b]: &[Word; 2]| {
            file.text[a.end() - file.start..b.start - file.start].contains('\n')
        };
        let run_on = values.array_windows().find(|pair| breaks_line(pair) && is_name(pair[1]));
        if let Some([_, word]) =
            run_on.filter(|_| !values.iter().any(|word| word.text.contains('=')))
        {
            let message = format!("this line is read as more of the value of {name}");
            problems.push(Problem::warning(word.span(), message).hint("a key is followed by `:`"));
        }
    }
}
