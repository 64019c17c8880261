//! Names the function of each typed start.

use super::Outline;
use crate::diagnostic::Diagnostics;
use crate::syntax::RuleId;
use crate::values::{Entry, Values};
use std::collections::HashMap;

/// `variants` has the rule of each of the outline's.
pub(super) fn entries(
    values: &Values,
    outline: &Outline,
    variants: &[RuleId],
    diagnostics: &mut Diagnostics,
) -> Vec<Entry> {
    let (mut entries, mut owners) = (Vec::new(), HashMap::<String, usize>::new());
    for &variant in outline.starts.iter().filter(|&&it| values.rule(variants[it]).is_some()) {
        let own = &outline.rules[variant];
        let function = format!("parse_{}", snake_case(&own.identifier));
        let names = [function.clone(), format!("{function}_in")];
        if let Some((name, &other)) = names.iter().find_map(|name| owners.get_key_value(name)) {
            let other = &outline.rules[other].name;
            let message = format!("starts `{other}` and `{}` would both define `{name}`", own.name);
            diagnostics.error(own.place, message).help("rename one of them");
            continue;
        }
        owners.extend(names.map(|name| (name, variant)));
        entries.push(Entry { rule: variants[variant], variant, function });
    }
    if let Some(rule) = values.rules.first()
        && entries.is_empty()
    {
        diagnostics
            .warning(rule.place, "no start rule has a type, so nothing gives this rule's value")
            .help("give a start rule a type, or name a typed rule in `start`");
    }
    entries
}

/// `JSONText` is `json_text`, and `dec_octet` stays as it is.
fn snake_case(identifier: &str) -> String {
    let (chars, mut snake) = (identifier.chars().collect::<Vec<_>>(), String::new());
    for (at, &c) in chars.iter().enumerate() {
        let ends_acronym = chars.get(at + 1).is_some_and(|next| next.is_lowercase());
        let begins_word =
            c.is_uppercase() && at > 0 && (!chars[at - 1].is_uppercase() || ends_acronym);
        if (begins_word || c == '_') && !snake.is_empty() && !snake.ends_with('_') {
            snake.push('_');
        }
        snake.extend(c.to_lowercase().filter(|&it| it != '_'));
    }
    snake.trim_end_matches('_').to_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_are_found_by_case_and_by_underscores() {
        let names = ["Line", "JSONText", "JSON_text", "dec_octet", "Utf8Char", "URI", "name_"];
        let expected = ["line", "json_text", "json_text", "dec_octet", "utf8_char", "uri", "name"];
        assert_eq!(names.map(super::snake_case), expected);
    }
}
