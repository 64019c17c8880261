//! The macro's notation as text. Inside a macro, tokens that are made from text do not know where in it they
//! were, and a mistake in one says nothing. So this finds both again.

use super::tokens::Token;
use crate::limits::Limit;
use proc_macro2::TokenStream;
use std::ops::Range;

/// Where some text cannot be cut into Rust's tokens, why, and the cure.
pub struct Fault(pub Range<usize>, pub String, pub &'static str);

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Blank,
    Comment,
    Doc,
    Quoted,
    Unclosed,
    Other,
}

/// The sort and the length of what `rest` begins with. A word or a mark is taken a character at a time.
fn next(rest: &str) -> Option<(Sort, usize)> {
    let first = rest.chars().next()?;
    let line = rest.find('\n').unwrap_or(rest.len());
    let is_doc = ["///", "//!", "/**", "/*!"].iter().any(|it| rest.starts_with(it))
        && !["////", "/***", "/**/"].iter().any(|it| rest.starts_with(it));
    let comment = if is_doc { Sort::Doc } else { Sort::Comment };
    let hashes = rest.strip_prefix('r').map(|it| it.len() - it.trim_start_matches('#').len());
    let (sort, length) = match (first, hashes) {
        _ if rest.starts_with("//") => (comment, Some(line)),
        _ if rest.starts_with("/*") => (comment, comment_length(rest.as_bytes())),
        ('r', Some(count)) if rest[1 + count..].starts_with('"') => {
            let (start, closer) = (count + 2, format!("\"{}", "#".repeat(count)));
            (Sort::Quoted, rest[start..].find(&closer).map(|at| start + at + closer.len()))
        }
        ('"', _) => (Sort::Quoted, quoted_length(rest, '"')),
        // A lifetime has no closing quote.
        ('\'', _) if rest[1..].starts_with('\\') || rest.chars().nth(2) == Some('\'') => {
            (Sort::Quoted, quoted_length(&rest[..line], '\''))
        }
        _ if first.is_whitespace() => (Sort::Blank, Some(first.len_utf8())),
        _ => (Sort::Other, Some(first.len_utf8())),
    };
    Some(length.map_or((Sort::Unclosed, line), |length| (sort, length)))
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    let closes = |&(_, c): &(usize, char)| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        c == quote && !was_escaped
    };
    text.char_indices().skip(1).find(closes).map(|(at, _)| at + 1)
}

fn comment_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        (at, depth) = match text.get(at..at + 2)? {
            b"*/" => (at + 2, depth - 1),
            b"/*" => (at + 2, depth + 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

pub fn tokens_of(text: &str) -> Result<TokenStream, Fault> {
    let (mut at, mut open, mut long_string) = (0, Vec::new(), None);
    let mut fault = None;
    while let (Some((sort, length)), None) = (next(&text[at..]), &fault) {
        let (span, part) = (at..at + length, &text[at..at + length]);
        let say = |message: &str, help| Some(Fault(span.clone(), message.into(), help));
        fault = match (sort, part) {
            (Sort::Unclosed, _) if part.starts_with('/') => {
                say("this comment is never closed", "add `*/`")
            }
            (Sort::Unclosed, _) => say(UNCLOSED, CLOSE_IT),
            (Sort::Other, "(" | "[" | "{") => {
                open.push(span.clone());
                let (message, help) = Limit::Nesting.message();
                (open.len() > DEEPEST).then(|| Fault(span.clone(), message, help))
            }
            (Sort::Other, ")" | "]" | "}") => match open.pop() {
                Some(opener)
                    if ["()", "[]", "{}"].contains(&&*[&text[opener.clone()], part].concat()) =>
                {
                    None
                }
                Some(opener) => Some(unclosed(text, opener)),
                None => say("this bracket closes nothing", "remove it, or put it in quotes"),
            },
            _ => None,
        };
        if sort == Sort::Quoted && part.starts_with('"') {
            long_string = long_string.or(part.find('\n').map(|end| at..at + end));
        }
        at += length;
    }
    let fault = fault.or_else(|| open.pop().map(|opener| unclosed(text, opener)));
    let outcome = fault.map_or_else(|| text.parse().map_err(|_| stray(text)), Err);
    // A quote that is left out turns all the later strings inside out, so the fault shows far from its cause.
    outcome
        .map_err(|fault| long_string.map_or(fault, |span| Fault(span, UNCLOSED.into(), CLOSE_IT)))
}

const UNCLOSED: &str = "this quote is never closed";
const CLOSE_IT: &str = "add the closing quote";
/// Far past the limit on nesting, but few enough for the stack to drop the tokens.
const DEEPEST: usize = 1000;

fn unclosed(text: &str, opener: Range<usize>) -> Fault {
    let message = format!("this `{}` is never closed", &text[opener.clone()]);
    Fault(opener, message, "close it, or put it in quotes to match it in the input")
}

/// The first word or mark that is no token by itself.
fn stray(text: &str) -> Fault {
    let mut at = 0;
    while let Some((sort, mut length)) = next(&text[at..]) {
        let rest = &text[at..];
        if sort == Sort::Other && rest.starts_with('\'') {
            let word = rest[1..].trim_start_matches(char::is_alphanumeric);
            length = rest.len() - word.strip_prefix('\'').unwrap_or(word).len();
        }
        let part = &rest[..length];
        if sort != Sort::Doc && !"()[]{}".contains(part) && part.parse::<TokenStream>().is_err() {
            let help = match part.chars().next() {
                Some('\'') => "single quotes hold one character, so put a string in double quotes",
                Some('"') => "a string has Rust's escapes; for a pattern, write `r\"…\"`",
                _ => "put it in quotes to match it in the input",
            };
            return Fault(at..at + length, "this is not a Rust token".into(), help);
        }
        at += length;
    }
    Fault(0..0, "something here is not a Rust token".into(), "the notation is that of `grammar!`")
}

/// Where each of the `tokens` of `text` lies in it.
pub fn spans(text: &str, tokens: &[Token]) -> Vec<Range<usize>> {
    let (mut spans, mut at) = (Vec::new(), 0);
    while let Some(token) = tokens.get(spans.len()) {
        let rest = text.get(at..).unwrap_or_default();
        let (sort, length) = next(rest).unwrap_or((Sort::Other, 0));
        let word = || {
            rest.len()
                - rest
                    .trim_start_matches("r#")
                    .trim_start_matches(unicode_ident::is_xid_continue)
                    .len()
        };
        // A doc comment is `#`, any `!`, and `[doc = "…"]`.
        let (count, length) = match (sort, token) {
            (Sort::Blank | Sort::Comment, _) => (0, length),
            (Sort::Doc, _) => (6 + usize::from(rest[2..].starts_with('!')), length),
            (_, Token::Word(_)) => (1, word()),
            (_, Token::Literal(_, written)) if rest.starts_with(written) => (1, written.len()),
            _ => (1, length),
        };
        spans.extend(std::iter::repeat_n(at..at + length, count));
        at += length;
    }
    spans
}
