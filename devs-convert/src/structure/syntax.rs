//! Reads the pieces of Rust source that a description holds as text.
//!
//! A file's text is never copied into generated code. What matches the small grammar here becomes
//! data, which each target writes in its own words, and the rest is reported.

mod types;
mod values;

pub(crate) use types::Type;
pub(crate) use values::{Value, settings};

const DEEPEST: usize = 12;

#[derive(Clone, Debug, PartialEq)]
enum Token<'a> {
    /// A name, without any `r#`.
    Word(&'a str),
    Number(&'a str),
    Text(String),
    Letter(char),
    Mark(char),
}

fn tokens(source: &str) -> Option<Vec<Token<'_>>> {
    let (mut tokens, mut rest) = (Vec::new(), source.trim_start());
    while let Some(first) = rest.chars().next() {
        let (token, after) = if first == '"' {
            quoted(rest).map(|(text, after)| (Token::Text(text), after))?
        } else if first == '\'' {
            quoted(rest)
                .and_then(|(text, after)| Some((Token::Letter(text.parse().ok()?), after)))?
        } else if first.is_ascii_digit() {
            let (number, after) = rest.split_at(number_length(rest));
            (Token::Number(number), after)
        } else if is_word_letter(first) {
            let word = rest.strip_prefix("r#").unwrap_or(rest);
            let end = word.find(|letter| !is_word_letter(letter)).unwrap_or(word.len());
            (Token::Word(&word[..end]), &word[end..])
        } else {
            (Token::Mark(first), &rest[first.len_utf8()..])
        };
        tokens.push(token);
        rest = after.trim_start();
    }
    Some(tokens)
}

fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn number_length(text: &str) -> usize {
    let is_sign =
        |at: usize, letter| matches!(letter, '+' | '-') && text[..at].ends_with(['e', 'E']);
    let mut letters = text.char_indices();
    let end = letters
        .find(|&(at, letter)| !(is_word_letter(letter) || letter == '.' || is_sign(at, letter)));
    end.map_or(text.len(), |(at, _)| at)
}

/// The content of the literal that `source` starts with, and what follows it.
fn quoted(source: &str) -> Option<(String, &str)> {
    let (mut letters, mut text) = (source.chars(), String::new());
    let quote = letters.next()?;
    loop {
        text.push(match letters.next()? {
            '\\' => match letters.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                'u' => {
                    let (code, after) = letters.as_str().strip_prefix('{')?.split_once('}')?;
                    letters = after.chars();
                    char::from_u32(u32::from_str_radix(code, 16).ok()?)?
                }
                escaped @ ('\\' | '"' | '\'') => escaped,
                _ => return None,
            },
            letter if letter == quote => return Some((text, letters.as_str())),
            letter => letter,
        });
    }
}

/// The pieces between the separators that no bracket encloses. A last empty one is left out.
fn split<'t, 'a>(tokens: &'t [Token<'a>], separator: char) -> Vec<&'t [Token<'a>]> {
    let mut depth = 0_usize;
    let pieces = tokens.split(|token| {
        match token {
            Token::Mark('(' | '[' | '{' | '<') => depth += 1,
            Token::Mark(')' | ']' | '}' | '>') => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && *token == Token::Mark(separator)
    });
    let mut pieces: Vec<_> = pieces.collect();
    pieces.pop_if(|last| last.is_empty());
    pieces
}

/// The tokens from the last name of a path such as `a::b::c` on.
fn unqualified<'t, 'a>(mut tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    while let [Token::Word(_), Token::Mark(':'), Token::Mark(':'), rest @ ..] = tokens {
        tokens = rest;
    }
    tokens
}
