//! What the page can ask. `web/types.d.ts` has the shape of each question and answer.

use crate::triangle;
use grammar_cli::detect::INLINE;
use grammar_cli::load::{self, Loaded, Options};
use grammar_cli::runner::Runner;
use grammar_cli::steps;
use grammar_compiler::normal::useless;
use grammar_compiler::read::{Notation, TEXTBOOK};
use grammar_compiler::search::{Effort, Finding, ambiguity};
use grammar_compiler::syntax::spelt;
use grammar_runtime::{Error, Forest, SyntaxError};
use serde_json::{Value, json};
use std::ops::Range;

/// More nodes than this make no picture that anyone can read, and more lines no list.
const MOST_NODES: usize = 1500;
const MOST_LINES: usize = 400;
const MOST_MISTAKES: usize = 50;
/// The page's word for a notation that is not stated.
const DETECT: &str = "detect";
const SENTENCES: usize = 12;
const SENTENCE_SIZE: usize = 15;
/// A second or two in a browser.
const SEARCH: Effort = Effort { symbols: None, steps: 10_000_000 };

pub fn answer(question: &Value) -> Value {
    let field = |name: &str| question[name].as_str().unwrap_or_default();
    let filled = |name: &str| Some(field(name).trim().to_owned()).filter(|it| !it.is_empty());
    let (grammar, input) = (field("grammar"), field("input"));
    let options = |notation: Option<&str>| Options {
        notation: notation.map(str::to_owned),
        start: filled("start"),
        is_lesson: notation == Some(TEXTBOOK.name),
        section: filled("section").filter(|_| notation == Some("rfc")),
        allows_code: false,
        preference: None,
        directives: field("directives").into(),
    };
    let detect = || load::load("grammar", grammar.as_bytes(), &options(None));
    let notation = if field("notation") == DETECT { detect().notation } else { field("notation") };
    let extension = Notation::named(notation).and_then(|it| it.extensions.first());
    let name =
        format!("grammar.{}", extension.unwrap_or(if notation == INLINE { &"rs" } else { &"txt" }));
    let options = options(Some(notation));
    let loaded = load::load(&name, grammar.as_bytes(), &options);
    let runner = loaded.built.as_ref().map(Runner::new);
    match (field("topic"), runner) {
        ("verdict", runner) => json!({
            "notation": notation,
            "better": runner.is_none().then(detect).filter(|it| it.built.is_some()).map(|it| it.notation),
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
        name => {
            let section: String =
                options.section.iter().map(|it| format!(" section {it:?}")).collect();
            let note = format!("// Save the grammar as {file}, beside Cargo.toml.");
            format!("{note}\ninclude {file:?} as {name}{section};\n{start}{}", options.directives)
        }
    };
    // Indenting would change a string that runs over several lines.
    let can_indent = inside.lines().all(|line| line.matches('"').count() % 2 == 0);
    let lines = inside.trim().lines().map(|line| {
        if can_indent && !line.is_empty() { format!("    {line}\n") } else { format!("{line}\n") }
    });
    format!("grammar_macro::grammar! {{\n{}}}\n", lines.collect::<String>())
}

/// The first two trees, each as JSON text, unless they are too large.
fn trees(forest: &Forest<'_, u32>) -> Vec<String> {
    let small = forest.trees().take(2).take_while(|it| it.root().descendants().len() <= MOST_NODES);
    small.map(|tree| tree.root().json().to_string()).collect()
}

fn mistake(error: &SyntaxError, text: String, input: &str) -> Value {
    let span = Error::Syntax(*error).span().unwrap_or_default();
    json!({ "isError": true, "text": text, "span": in_utf16(input, span) })
}

fn verdict(runner: &Runner<'_>, input: &str) -> Value {
    match runner.parse(input) {
        Ok(forest) => {
            json!({ "kind": "accepted", "text": forest.count().to_string(), "trees": trees(&forest) })
        }
        Err(Error::Syntax(error)) => {
            let all = runner.mistakes(input.as_bytes()).0;
            let shown =
                all.iter().take(MOST_MISTAKES).map(|it| mistake(it.error(), it.to_string(), input));
            // Recovery can give up where the verdict did not.
            let first = all.is_empty().then(|| mistake(&error, error.to_string(), input));
            let mistakes = Value::from_iter(shown.chain(first));
            let more = all.len().saturating_sub(MOST_MISTAKES);
            json!({ "kind": "rejected", "text": error.to_string(), "mistakes": mistakes, "more": more, "trees": [] })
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
    let trees = sentence.and_then(|it| runner.parse(it).ok()).map(|forest| trees(&forest));
    json!({ "summary": finding.summary(), "sentence": sentence, "advice": found.advice, "trees": trees.unwrap_or_default() })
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
