//! Tells which notations a text may be in, from its name and the shape of its first rule.

use grammar_compiler::read::{Notation, TEXTBOOK};
use std::path::Path;

/// The name of the macro's own notation.
pub const INLINE: &str = "inline";
const ARROWS: [&str; 5] = ["::=", "→", "⟶", "->", "="];

/// At least one, the likeliest first.
pub fn likely_notations(name: &str, text: &str) -> Vec<&'static str> {
    if Path::new(name).extension().is_some_and(|it| it.eq_ignore_ascii_case("grammar")) {
        return vec![INLINE];
    } else if let Some(notation) = Notation::of_text(text).or_else(|| Notation::of_path(name)) {
        return vec![notation.name];
    }
    // A textbook neither quotes its terminals nor ends its rules.
    let ends_rules = text.lines().any(|it| it.trim_end().ends_with(';'));
    let has_quotes = text.contains('"') || text.contains(" '");
    let ours =
        if !text.contains('→') && (has_quotes || ends_rules) { INLINE } else { TEXTBOOK.name };
    match text.lines().find_map(head) {
        Some((_, "=")) => vec!["abnf", "ebnf", "rfc"],
        Some((name, "::=")) if name.starts_with('<') && !ends_rules => vec![ours, "bnf", "ebnf"],
        // A textbook would take the brackets of a class for terminals.
        Some(("root", "::=")) if !ends_rules && text.contains(['"', '[']) => {
            vec![INLINE, "gbnf", "ebnf"]
        }
        Some((_, "::=")) => vec![ours, "ebnf"],
        Some((name, "->" | "→")) if name.starts_with('<') && !ends_rules => vec![ours, "bnf"],
        Some((_, "->")) if !ends_rules && text.lines().any(has_weight) => vec!["nltk"],
        Some((_, "->")) if has_quotes && !ends_rules => vec![ours, "nltk"],
        _ => vec![ours],
    }
}

/// Whether `line` ends as in `S -> NP VP [0.7]`.
fn has_weight(line: &str) -> bool {
    let last = line.trim_end().strip_suffix(']').and_then(|it| it.rsplit_once('['));
    last.is_some_and(|(_, number)| number.contains('.') && number.parse::<f64>().is_ok())
}

/// The name and the arrow, if `line` begins a rule.
fn head(line: &str) -> Option<(&str, &'static str)> {
    let (at, arrow) = ARROWS.iter().filter_map(|&it| Some((line.find(it)?, it))).min()?;
    let is_in_name = |c: char| c.is_alphanumeric() || c.is_whitespace() || "<>[]-_'".contains(c);
    (line[..at].chars().all(is_in_name) && !line[at..].starts_with("=>"))
        .then(|| (line[..at].trim(), arrow))
}
