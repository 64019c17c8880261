//! Doc comments and `#[expected = "…"]`.

use super::Reader;
use super::tokens::Tokens;
use crate::syntax::Placed;

/// What stands before a rule.
#[derive(Default)]
pub(super) struct Attributes {
    pub docs: Vec<String>,
    pub label: Option<Placed>,
}

impl Reader<'_> {
    pub(super) fn attributes(&mut self, tokens: &mut Tokens<'_>) -> Attributes {
        let mut attributes = Attributes::default();
        loop {
            let start = tokens.at;
            let Some((is_inner, mut inside)) = tokens.attribute() else { return attributes };
            let name = inside.word().map(|it| it.text).unwrap_or_default();
            let text =
                inside.eat("=").then(|| inside.string()).flatten().filter(|_| inside.is_empty());
            let (message, help) = match (&*name, text) {
                ("doc", Some(line)) => {
                    let docs = if is_inner {
                        &mut self.document.generation.docs
                    } else {
                        &mut attributes.docs
                    };
                    docs.push(line.text);
                    continue;
                }
                ("expected", Some(_)) if attributes.label.is_some() => {
                    ("this rule already has an `expected`", "write it only once")
                }
                ("expected", Some(label)) if !is_inner && is_label(&label.text) => {
                    attributes.label = Some(label);
                    continue;
                }
                ("expected", _) => (
                    "`expected` takes a few words on one line",
                    "write `#[expected = \"a value\"]` before a rule",
                ),
                ("derive", _) => {
                    ("`derive` is a directive here", "write `derive serde::Serialize, FromStr;`")
                }
                ("allow" | "deny", _) => (
                    "`allow` and `deny` are directives here",
                    "write them as `allow unreachable;` and `deny ambiguous;`",
                ),
                _ => ("unknown attribute", "a rule takes doc comments and `#[expected = \"…\"]`"),
            };
            self.diagnostics.error(tokens.since(start), message).help(help);
        }
    }

    /// Reports a label that no rule follows.
    pub(super) fn report_stray(&mut self, label: Option<Placed>) {
        if let Some(label) = label {
            self.diagnostics
                .error(label.place, "this `expected` is not before a rule")
                .help("move it to the rule that it describes");
        }
    }
}

fn is_label(text: &str) -> bool {
    !text.trim().is_empty() && !text.contains(char::is_control)
}
