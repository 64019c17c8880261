//! Finds the rules that `token` and `skip` name, and checks that the input mode has a use for them.

use super::names::{Names, suggest};
use super::parameters::refuse_template;
use super::reach::{reach, reach_until};
use super::{Context, lexer_help, reads};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Definition, Mode, Placed, RuleId};

/// The rules that are read by character, each as one token.
#[derive(Default)]
pub struct Lexical {
    pub tokens: Vec<RuleId>,
    pub skips: Vec<RuleId>,
    /// Nothing is skipped where one of these can begin.
    pub verbatim: Vec<RuleId>,
}

impl Lexical {
    pub(super) fn new(
        rules: &[Definition],
        names: &Names,
        starts: &[RuleId],
        context: &Context<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut find = |listed: &[Placed], directive: &str| {
            let mut found = Vec::new();
            for name @ Placed { text, place } in listed {
                match names.resolve(text, *place, context.files) {
                    Some(rule)
                        if directive != "verbatim"
                            && refuse_template(&rules[rule.index()], name, diagnostics) => {}
                    Some(rule) if !found.contains(&rule) => found.push(rule),
                    Some(_) => {
                        let message = format!("`{text}` is already a `{directive}` rule");
                        diagnostics.error(*place, message).help("remove this one");
                    }
                    None if context.is_incomplete => {}
                    None => {
                        let message = format!("`{directive}` rule `{text}` is not defined");
                        let error = diagnostics.error(*place, message);
                        if !suggest(text, rules, error) {
                            error.help(format!("`{directive}` names rules to read by character"));
                        }
                    }
                }
            }
            found
        };
        let mut tokens = find(&context.inline.token_rules, "token");
        let mut skips = find(&context.inline.skip_rules, "skip");
        let verbatim = find(&context.inline.verbatim_rules, "verbatim");
        let resolve = |name: &Placed| names.resolve(&name.text, name.place, context.files);
        skips.extend(context.file_skips.iter().filter_map(resolve));
        let set_apart: Vec<RuleId> =
            context.file_lexical_rules.iter().filter_map(resolve).collect();
        let used = reach_until(rules, starts, |it| set_apart.contains(&it) || tokens.contains(&it));
        tokens.extend(set_apart.iter().filter(|rule| used[rule.index()]));
        for rules in [&mut tokens, &mut skips] {
            rules.sort_unstable();
            rules.dedup();
        }
        for rule in tokens.iter().chain(&skips).map(|rule| &rules[rule.index()]) {
            if let Some(ty) = &rule.ty {
                let message = format!(
                    "rule `{}` is read as one token, so its value is its text",
                    rule.name.text
                );
                diagnostics
                    .error(ty.place, message)
                    .help("give the type to another rule that uses it");
            }
        }
        Self { tokens, skips, verbatim }
    }

    /// By rule: whether `starts` reach it other than inside a token.
    pub(super) fn above_tokens(&self, rules: &[Definition], starts: &[RuleId]) -> Vec<bool> {
        reach_until(rules, starts, |rule| self.tokens.contains(&rule))
    }

    /// By rule: whether it is read by character somewhere.
    pub(super) fn inside_tokens(&self, rules: &[Definition]) -> Vec<bool> {
        reach(rules, &[&self.tokens[..], &self.skips].concat())
    }
}

/// Whether `mode` has the lexer that the directives need. Reports those that it cannot serve.
pub(super) fn suits(mode: Mode, context: &Context<'_>, diagnostics: &mut Diagnostics) -> bool {
    let inline = context.inline;
    let first = |names: &[Placed]| match names {
        [first, ..] if !context.has_no_token_rules() => Some(first.place),
        _ => None,
    };
    let needs = [
        (first(&inline.token_rules), "token"),
        (first(&inline.skip_rules), "skip"),
        (inline.reserves_keywords, "reserve keywords"),
    ];
    let mut suits = true;
    for (place, directive) in needs {
        if let Some(place) = place
            && !matches!(mode, Mode::Tokens | Mode::Contextual)
        {
            let message = format!(
                "`{directive}` needs a lexer that takes the longest token, and this grammar reads {}",
                reads(mode, context.lexer())
            );
            diagnostics
                .error(place, message)
                .help(lexer_help(context.lexer(), "use `input tokens;` or `input contextual;`"));
            suits = false;
        }
    }
    if let Some(name) = inline.verbatim_rules.first()
        && mode != Mode::Contextual
    {
        let message = "`verbatim` needs a lexer that knows what can come next";
        diagnostics
            .error(name.place, message)
            .help(lexer_help(context.lexer(), "add `input contextual;`"));
    }
    suits
}
