//! Typed rules, beside peg and lalrpop building the same values. Arguments name the groups to run.

mod json;
mod script;

use benches::report::{race, row, run};
use benches::{document, inputs};

fn main() {
    run(&[("script", script), ("json", json)]);
}

/// Times `ours` beside each peer. Every side builds its value and drops it.
fn compare<T: PartialEq>(
    name: &str,
    [ours, peg, lalrpop]: [&dyn Fn() -> Option<T>; 3],
    target: Option<f64>,
) {
    for (peer, theirs, target) in [("peg", peg, target), ("lalrpop", lalrpop, None)] {
        assert!(ours().is_some() && ours() == theirs(), "{peer} should build the same value");
        let times = race([&mut || ours().is_some(), &mut || theirs().is_some()]);
        row(name, peer, times, target);
    }
}

fn script() {
    let (text, parser) = (&inputs::script(1 << 20), script::lr::ProgramParser::new());
    let sides: [&dyn Fn() -> Option<_>; 3] =
        [&|| script::parse_program(text).ok(), &|| script::by_peg::program(text).ok(), &|| {
            parser.parse(text).ok()
        }];
    compare("1 MB of a script", sides, Some(0.7));

    let [own, by_logos] = [script::parse_program, script::by_logos::parse_program];
    assert!(own(text) == by_logos(text), "both lexers should give the same value");
    let times = race([&mut || by_logos(text).is_ok(), &mut || own(text).is_ok()]);
    row("The same script through logos", "our own lexer", times, Some(0.8));
}

fn json() {
    let parser = json::lr::ValueParser::new();
    let real = document("citm_catalog.json").map(|text| ("citm_catalog.json", text));
    for (name, text) in
        &[("1 MB of JSON", inputs::json(1 << 20))].into_iter().chain(real).collect::<Vec<_>>()
    {
        let sides: [&dyn Fn() -> Option<_>; 3] =
            [&|| json::parse_value(text).ok(), &|| json::by_peg::document(text).ok(), &|| {
                parser.parse(text).ok()
            }];
        compare(name, sides, Some(0.55));
    }
}
