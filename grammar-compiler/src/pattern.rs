//! Checks that a regular expression can be a token under the longest-match rule.

use crate::plain::CharSet;
use regex_syntax::hir::{Class, Hir, HirKind};

/// The pattern, or what is wrong with it and how to mend that.
pub fn parse(pattern: &str) -> Result<Hir, (String, &'static str)> {
    let hir = regex_syntax::parse(pattern).map_err(|error| {
        let cause = match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        };
        (format!("this regex is not valid: {cause}"), "the syntax is that of the `regex` crate")
    })?;
    let (fault, help) = if !hir.properties().look_set().is_empty() {
        (
            "has an anchor or a word boundary",
            "remove it: a token begins where the last one ended, and is as long as it can be",
        )
    } else if can_be_empty(&hir) {
        (
            "matches the empty string, and a token cannot be empty",
            "use `+` in place of `*`; in a rule, also put `?` after `regex(…)`",
        )
    } else if !can_match(&hir) {
        ("matches nothing", "remove it")
    } else if is_lazy(&hir) {
        (
            "has a lazy repetition, but a token is always the longest match",
            r"say what may not come before the end, as in `/\*([^*]|\*+[^*/])*\*+/`",
        )
    } else {
        return Ok(hir);
    };
    Err((format!("this regex {fault}"), help))
}

/// The parser's `minimum_len` is no guide: it has no answer if any part matches nothing.
fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(can_be_empty),
        other => other.subs().iter().all(can_be_empty),
    }
}

fn can_match(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(class) => !class.is_empty(),
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(can_match),
        other => other.subs().iter().all(can_match),
    }
}

/// What parsing `pattern` costs, in the lexer's steps. Folding the case of a wide class is slow.
pub fn cost(pattern: &str) -> usize {
    let flags = pattern
        .split("(?")
        .skip(1)
        .flat_map(|rest| rest.chars().take_while(char::is_ascii_lowercase));
    let wide = pattern
        .split('\\')
        .skip(1)
        .filter(|rest| rest.starts_with(['p', 'P', 'W', 'S', 'D', 'u', 'U', 'x']));
    pattern.len() + wide.count() * if { flags }.any(|flag| flag == 'i') { 50_000 } else { 100 }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

pub fn class_set(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => {
            CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
        }
        Class::Bytes(class) => {
            CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
        }
    }
    .scalars()
}

pub fn is_all_white_space(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).trim().is_empty(),
        HirKind::Class(class) => class_set(class).is_all_white_space(),
        other => other.subs().iter().all(is_all_white_space),
    }
}

/// Whether it has a repetition of white space that takes in line ends, as `\s+` does.
pub fn repeats_line_ends(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Repetition(it) if it.max.is_none() => {
            is_all_white_space(hir) && first_characters(hir).contains('\n')
        }
        HirKind::Concat(_) => false,
        other => other.subs().iter().any(repeats_line_ends),
    }
}

/// The characters that a match can begin with.
pub fn first_characters(hir: &Hir) -> CharSet {
    let parts = match hir.kind() {
        HirKind::Literal(literal) => {
            let first = String::from_utf8_lossy(&literal.0).chars().next();
            return first.map(|c| CharSet::of_char(c, false)).unwrap_or_default();
        }
        HirKind::Class(class) => return class_set(class),
        HirKind::Concat(parts) => {
            let solid = parts.iter().position(|part| !can_be_empty(part));
            &parts[..solid.map_or(parts.len(), |at| at + 1)]
        }
        other => other.subs(),
    };
    CharSet::new(parts.iter().flat_map(|part| first_characters(part).ranges().to_vec()))
}
