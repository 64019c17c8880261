//! Run-time speed, as ratios to peers in the same run. Arguments name the groups to run.

use benches::earley::{Earley, accepts};
use benches::report::{race, row, run};
use benches::{compile, document, inputs, peers};
use grammar_cli::runner::Runner;
use grammar_runtime::__private::{AnyMachine, CachedChart, Chart, stack_scratch};
use std::hint::black_box;

/// A grammar for us, and its text for gearley.
macro_rules! subject {
    ($name:ident { $($rules:tt)* }) => {
        #[allow(dead_code)]
        mod $name {
            grammar_macro::grammar! { $($rules)* }
            pub const SOURCE: &str = stringify!($($rules)*);
        }
    };
    ($name:ident, $path:expr) => {
        #[allow(dead_code)]
        mod $name {
            include!($path);
            pub const SOURCE: &str = include_str!($path);
        }
    };
}

subject!(pairs { S -> S S | 'a'; });
subject!(triples { S -> S S S | 'a'; });
subject!(expressions { E -> E '+' E | E '*' E | '(' E ')' | 'x'; });
subject!(palindromes { P -> 'a' P 'a' | 'b' P 'b' | 'a' | 'b' | (); });
subject!(right { S -> L '.' | '!' L 'a' | '(' P ')'; L -> 'a' L | 'a'; P -> 'p' P 'p' | (); });
subject!(sentence {
    S -> NP VP; VP -> VP PP | V NP | "eats"; PP -> P NP; NP -> Det N | "she";
    V -> "eats"; P -> "with"; N -> "fish" | "fork"; Det -> "a";
});
subject!(attachment {
    S -> NP VP; VP -> VP PP | "eats" NP; NP -> NP PP | "a" N | "she"; PP -> "with" NP; N -> "fish" | "fork";
});
subject!(json, concat!(env!("OUT_DIR"), "/json.rs"));
subject!(uri, concat!(env!("OUT_DIR"), "/uri.rs"));
#[cfg(published)]
subject!(toml, concat!(env!("OUT_DIR"), "/toml.rs"));
#[cfg(published)]
subject!(xml, concat!(env!("OUT_DIR"), "/xml.rs"));
#[cfg(published)]
const ATIS: &str = include_str!(concat!(env!("OUT_DIR"), "/atis.rs"));

type Recognize = fn(&str) -> bool;
/// Inputs, each with its right answer.
type Cases = [(String, bool)];

fn main() {
    run(&[
        ("dense", dense),
        ("sentence", sentences),
        ("json", json),
        ("urls", urls),
        #[cfg(published)]
        ("atis", atis),
        #[cfg(published)]
        ("toml", toml),
        #[cfg(published)]
        ("xml", xml),
        ("chart", chart),
        ("paths", paths),
        ("growth", growth),
    ]);
}

fn all_right(recognize: impl Fn(&str) -> bool, cases: &Cases) -> bool {
    cases.iter().all(|(input, answer)| recognize(black_box(input)) == *answer)
}

fn against_gearley(
    name: &str,
    source: &str,
    ours: impl Fn(&str) -> bool,
    cases: &Cases,
    hint: bool,
    target: Option<f64>,
) {
    let earley = Earley::new(&compile(source).plain);
    let classified: Vec<_> =
        cases.iter().map(|(input, answer)| (earley.classify(input), *answer)).collect();
    let mut theirs = || {
        classified.iter().all(|(input, answer)| {
            accepts(&mut earley.recognizer(), input.as_deref(), hint) == *answer
        })
    };
    row(name, "gearley", race([&mut || all_right(&ours, cases), &mut theirs]), target);
}

fn against(
    name: &str,
    peer: &str,
    ours: Recognize,
    theirs: impl Fn(&str) -> bool,
    cases: &Cases,
    target: Option<f64>,
) {
    row(
        name,
        peer,
        race([&mut || all_right(ours, cases), &mut || all_right(&theirs, cases)]),
        target,
    );
}

fn dense() {
    let letters = |count: usize| [("a".repeat(count), true)];
    against_gearley(
        "`S -> S S`, 200 letters",
        pairs::SOURCE,
        pairs::recognize,
        &letters(200),
        false,
        Some(1500.0),
    );
    let sum = [(inputs::expression(500), true)];
    against_gearley(
        "`E -> E '+' E`, 1,001 characters",
        expressions::SOURCE,
        expressions::recognize,
        &sum,
        false,
        Some(5000.0),
    );
    against_gearley(
        "`S -> S S S`, 201 letters",
        triples::SOURCE,
        triples::recognize,
        &letters(201),
        false,
        None,
    );
    against_gearley(
        "Palindromes, 1,000 letters",
        palindromes::SOURCE,
        palindromes::recognize,
        &letters(1000),
        false,
        Some(30.0),
    );
    against_bnf("`S -> S S`, 8 letters", "<s> ::= <s> <s> | 'a'", pairs::recognize, &letters(8));
}

fn against_bnf(name: &str, source: &str, ours: Recognize, cases: &Cases) {
    let grammar: bnf::Grammar = source.parse().expect("the grammar should be BNF");
    let parser = grammar.build_parser().expect("the grammar should be whole");
    against(name, "bnf", ours, |input| parser.parse_input(input).next().is_some(), cases, None);
}

fn sentences() {
    const TEXT: &str = "she eats a fish with a fork";
    let grammars: [(&str, &str, Recognize, Option<f64>); 2] = [
        ("The short sentence", sentence::SOURCE, sentence::recognize, Some(2.0)),
        ("The same, ambiguous", attachment::SOURCE, attachment::recognize, None),
    ];
    for (name, source, ours, target) in grammars {
        let earley = Earley::new(&compile(source).plain);
        let (input, mut recognizer) = (earley.classify(TEXT), earley.recognizer());
        let mut theirs = |hint: bool| {
            recognizer.reset();
            accepts(&mut recognizer, black_box(input.as_deref()), hint)
        };
        let times =
            [true, false].map(|hint| race([&mut || ours(black_box(TEXT)), &mut || theirs(hint)]));
        row(name, "gearley", if times[0][1] < times[1][1] { times[0] } else { times[1] }, target);
    }
    let source = "<s> ::= <np> ' ' <vp>\n<vp> ::= <vp> ' with ' <np> | 'eats ' <np> | 'eats'\n\
        <np> ::= 'a ' <n> | 'she'\n<n> ::= 'fish' | 'fork'";
    against_bnf("The short sentence", source, sentence::recognize, &[(TEXT.to_owned(), true)]);
}

fn json() {
    let real = ["citm_catalog.json", "canada.json"]
        .into_iter()
        .filter_map(|name| Some((name, document(name)?)));
    let made = [
        ("JSON, 600 KB indented", inputs::json(600_000)),
        ("JSON, 600 KB of strings past ASCII", inputs::wide_json(600_000)),
    ];
    for (name, text) in made.into_iter().chain(real) {
        let (cases, ours) = ([(text, true)], json::recognize);
        against_gearley(name, json::SOURCE, ours, &cases, true, Some(30.0));
        against(name, "pest", ours, peers::pest_silent::accepts, &cases, Some(4.0));
        against(name, "peg", ours, |text| peers::peg_json::text(text).is_ok(), &cases, None);
        against(
            name,
            "serde_json",
            ours,
            |text| serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok(),
            &cases,
            Some(0.7),
        );
    }
}

fn urls() {
    let regex = peers::uri_regex(false);
    let real =
        document("urls.txt").map(|text| ("urls.txt", text.lines().map(str::to_owned).collect()));
    for (name, urls) in [("1,000 URLs", inputs::urls(1000))].into_iter().chain(real) {
        let cases: Vec<(String, bool)> =
            urls.iter().map(|url: &String| (url.clone(), regex.is_match(url))).collect();
        against_gearley(name, uri::SOURCE, uri::recognize, &cases, true, Some(50.0));
        against(name, "regex", uri::recognize, |url| regex.is_match(url), &cases, Some(1.0));
    }
}

#[cfg(published)]
fn toml() {
    let cases = published_suite("toml");
    against_gearley(
        &format!("TOML, {} inputs", cases.len()),
        toml::SOURCE,
        toml::recognize,
        &cases,
        true,
        None,
    );
}

/// roxmltree has no way only to check, so it also builds a tree and matches the names of tags.
#[cfg(published)]
fn xml() {
    let (cases, theirs) =
        ([(inputs::xml(1_000_000), true)], |text: &str| roxmltree::Document::parse(text).is_ok());
    against("XML, 1 MB", "roxmltree", xml::recognize, theirs, &cases, None);
}

/// Its sentences repeat here and not in life, so the cache is off.
#[cfg(published)]
fn atis() {
    let (cases, built) = (published_suite("atis"), compile(ATIS));
    let runner = Runner::new(&built);
    let (fast, plain) = (Chart::new(&runner.chart, 0), Chart::plain(&runner.chart, 0));
    let name = format!("ATIS, {} inputs, with no cache", cases.len());
    against_gearley(&name, ATIS, by(&runner, fast), &cases, true, Some(15.0));
    let times = race([&mut || all_right(by(&runner, fast), &cases), &mut || {
        all_right(by(&runner, plain), &cases)
    }]);
    row("Narrow steps: ATIS", "the plain step", times, None);
}

/// Recognises with `machine`, whichever the grammar would get.
fn by<'t>(runner: &'t Runner<'_>, machine: impl Into<AnyMachine<'t>>) -> impl Fn(&str) -> bool {
    let mut pipeline = runner.job().with_machine(machine.into()).pipeline;
    pipeline.stack = stack_scratch::<16384>;
    move |input| pipeline.recognize(input.as_bytes()) == Ok(true)
}

#[cfg(published)]
fn published_suite(folder: &str) -> Vec<(String, bool)> {
    let path = benches::data()
        .expect("GRAMMAR_DATA should be set")
        .join("conformance/suites")
        .join(folder)
        .join("cases.jsonl");
    let case = |line: &str| {
        let case: serde_json::Value = serde_json::from_str(line).ok()?;
        Some((case["input"].as_str()?.to_owned(), case["accept"].as_bool()?))
    };
    let text = std::fs::read_to_string(path).expect("the suite should be there");
    text.lines().map(|line| case(line).expect("a case has an input and a label")).collect()
}

/// What a grammar gets if it has no automaton. The input repeats, so the cache is warm.
fn chart() {
    let regex = peers::uri_regex(false);
    let urls =
        inputs::urls(1000).into_iter().map(|url| (url.clone(), regex.is_match(&url))).collect();
    let workloads = [
        (
            "JSON, 600 KB, with no automaton, warm",
            json::SOURCE,
            vec![(inputs::json(600_000), true)],
        ),
        ("1,000 URLs, with no automaton, warm", uri::SOURCE, urls),
    ];
    for (name, source, cases) in workloads {
        let built = compile(source);
        let runner = Runner::new(&built);
        let ours = by(&runner, CachedChart::new(runner.lexer.alphabet(), &runner.chart, 0));
        against_gearley(name, source, ours, &cases, true, None);
    }
}

/// The chart's dense steps, with no cache: where they should gain, and where they should not lose.
fn paths() {
    let phrases = format!("she eats a fish{}", " with a fork".repeat(300));
    let workloads = [
        ("Dense steps: `S -> S S`, 200 letters", pairs::SOURCE, "a".repeat(200)),
        ("Dense steps: palindromes, 1,000 letters", palindromes::SOURCE, "a".repeat(1000)),
        ("Dense steps: 300 prepositional phrases", attachment::SOURCE, phrases),
    ];
    for (name, source, input) in workloads {
        let built = compile(source);
        let runner = Runner::new(&built);
        let [fast, plain] =
            [Chart::new, Chart::plain].map(|new| by(&runner, new(&runner.chart, 0)));
        row(name, "the plain step", race([&mut || fast(&input), &mut || plain(&input)]), None);
    }
}

/// Here the "peer" is ourselves on ten times the input, so 10× is linear and 100× is quadratic.
fn growth() {
    let grow = |name: &str, ours: Recognize, input: &dyn Fn(usize) -> String| {
        let (small, large) = (input(1), input(10));
        row(name, "ten times the input", race([&mut || ours(&small), &mut || ours(&large)]), None);
    };
    let list = |scale: usize| format!("{}.", "a".repeat(10_000 * scale));
    grow("JSON, 600 KB", json::recognize, &|scale| inputs::json(600_000 * scale));
    grow("Right recursion on the chart, 10,000 letters", right::recognize, &list);
    grow("The same, to a tree", |text| right::GRAMMAR.tree(text).is_ok(), &list);
    grow("The same, to a forest", |text| right::GRAMMAR.parse(text).is_ok(), &list);
    grow("`S -> S S`, 400 letters", pairs::recognize, &|scale| "a".repeat(400 * scale));
    grow("Palindromes, 400 letters", palindromes::recognize, &|scale| "a".repeat(400 * scale));
    grow("`S -> S S S`, 401 letters", triples::recognize, &|scale| "a".repeat(400 * scale + 1));
}
