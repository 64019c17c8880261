//! What the page can ask. `web/types.d.ts` has the shape of each question and answer.

use crate::triangle;
use grammar_cli::load::{self, INLINE, Loaded, Options};
use grammar_cli::runner::Runner;
use grammar_cli::{json, steps};
use grammar_compiler::normal::useless;
use grammar_compiler::read::{Notation, TEXTBOOK};
use grammar_compiler::search::{Effort, Finding, ambiguity};
use grammar_compiler::syntax::spelt;
use grammar_runtime::{Error, Forest};
use serde_json::{Value, json};
use std::ops::Range;

/// More nodes than this make no picture that anyone can read, and more lines no list.
const MOST_NODES: usize = 1500;
const MOST_LINES: usize = 400;
const SENTENCES: usize = 12;
const SENTENCE_SIZE: usize = 15;
/// A second or two in a browser.
const SEARCH: Effort = Effort { symbols: None, steps: 10_000_000 };

pub fn answer(question: &Value) -> Value {
    let field = |name: &str| question[name].as_str().unwrap_or_default();
    let (grammar, notation, input) = (field("grammar"), field("notation"), field("input"));
    let extension = Notation::named(notation).and_then(|it| it.extensions.first());
    let name =
        format!("grammar.{}", extension.unwrap_or(if notation == INLINE { &"rs" } else { &"txt" }));
    let options = Options {
        notation: Some(notation.into()),
        start: Some(field("start").trim().to_owned()).filter(|it| !it.is_empty()),
        is_lesson: notation == TEXTBOOK.name,
        section: None,
        allows_code: false,
    };
    let loaded = load::load(&name, grammar.as_bytes(), &options);
    let runner = loaded.built.as_ref().map(Runner::new);
    match (field("topic"), runner) {
        ("verdict", runner) => json!({
            "messages": messages(&loaded, grammar),
            "invocation": runner.as_ref().map(|it| invocation(it, grammar, &name, &options)),
            "verdict": runner.map(|it| verdict(&it, input)),
        }),
        ("ambiguity", Some(runner)) => search(runner),
        ("steps", Some(runner)) => conversion(&runner),
        ("triangle", Some(runner)) => triangle::triangle(&runner, input),
        ("sentences", Some(runner)) => sentences(&runner, question["seed"].as_u64().unwrap_or(0)),
        _ => Value::Null,
    }
}

/// JavaScript counts in UTF-16.
fn in_utf16(text: &str, span: Range<usize>) -> [usize; 2] {
    [span.start, span.end]
        .map(|end| text.char_indices().take_while(|it| it.0 < end).map(|it| it.1.len_utf16()).sum())
}

fn messages(loaded: &Loaded, grammar: &str) -> Vec<Value> {
    let message = |it: &load::Message| json!({ "isError": it.is_error, "text": it.to_string(), "span": it.span.clone().map(|span| in_utf16(grammar, span)) });
    loaded.messages.iter().map(message).collect()
}

fn invocation(runner: &Runner<'_>, grammar: &str, file: &str, options: &Options) -> String {
    let start = options.start.as_deref().map(|it| it.trim_matches(['<', '>']));
    let start = start.map(|it| format!("start {};\n", spelt(it))).unwrap_or_default();
    let inside = match options.notation.as_deref().unwrap_or_default() {
        // A second `start` for the same rule would be an error.
        INLINE if grammar.contains("start ") && grammar.contains(start.trim_end()) => {
            grammar.to_owned()
        }
        INLINE => start + grammar,
        name if name == TEXTBOOK.name => {
            let mut plain = runner.built.plain.clone();
            useless::remove(&mut plain);
            plain.to_string()
        }
        name => format!(
            "// Save the grammar as {file}, beside Cargo.toml.\ninclude {file:?} as {name};\n{start}"
        ),
    };
    // Indenting would change a string that runs over several lines.
    let can_indent = inside.lines().all(|line| line.matches('"').count() % 2 == 0);
    let lines = inside.trim().lines().map(|line| {
        if can_indent && !line.is_empty() { format!("    {line}\n") } else { format!("{line}\n") }
    });
    format!("grammar_macro::grammar! {{\n{}}}\n", lines.collect::<String>())
}

/// The first two trees, each as JSON text, unless they are too large.
fn trees(runner: &Runner<'_>, forest: &Forest<'_, u32>) -> Vec<String> {
    let small = forest.trees().take(2).take_while(|it| it.root().descendants().len() <= MOST_NODES);
    small.map(|tree| json::tree(tree.root(), &runner.built.rule_names)).collect()
}

fn verdict(runner: &Runner<'_>, input: &str) -> Value {
    match runner.parse(input) {
        Ok(forest) => {
            json!({ "kind": "accepted", "text": forest.count().to_string(), "trees": trees(runner, &forest) })
        }
        Err(Error::Syntax(error)) => {
            // An early end is marked after the last token, as its message says.
            let end = input.trim_end().len();
            let span = if error.span().is_empty() { end..end } else { error.span() };
            json!({ "kind": "rejected", "text": error.to_string(), "span": in_utf16(input, span), "trees": [] })
        }
        Err(gave_up) => json!({ "kind": "unknown", "text": gave_up.to_string(), "trees": [] }),
    }
}

fn search(mut runner: Runner<'_>) -> Value {
    let finding = ambiguity(runner.built, SEARCH, &mut |_| {});
    let Finding::Ambiguous(found) = &finding else {
        return json!({ "summary": finding.summary(), "advice": [], "trees": [] });
    };
    runner.start = found.start;
    let sentence = str::from_utf8(&found.sentence).ok();
    let trees = sentence.and_then(|it| runner.parse(it).ok()).map(|forest| trees(&runner, &forest));
    json!({ "summary": finding.summary(), "sentence": sentence, "advice": runner.built.tables.advice, "trees": trees.unwrap_or_default() })
}

fn conversion(runner: &Runner<'_>) -> Value {
    let step = |step: steps::Step| {
        let lines =
            step.lines.iter().take(MOST_LINES).map(|it| json!([it.mark, it.name, it.sides]));
        json!({ "title": step.title, "notes": step.notes, "lines": Value::from_iter(lines), "more": step.lines.len().saturating_sub(MOST_LINES) })
    };
    steps::convert(&mut runner.built.plain.clone()).into_iter().map(step).collect()
}

fn sentences(runner: &Runner<'_>, seed: u64) -> Value {
    let random = (0..SENTENCES as u64)
        .map_while(|it| runner.generate(seed * SENTENCES as u64 + it, SENTENCE_SIZE));
    json!({
        "shortest": Value::from_iter(runner.sentences().take(SENTENCES)),
        "random": Value::from_iter(random.filter_map(|it| String::from_utf8(it).ok())),
    })
}
