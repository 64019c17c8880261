//! A random grammar, written in each notation, has one language however the file is saved.

use crate::{for_grammars, mutated, seeds};
use support::random::{Dice, Expr, Grammar, joined, seeded};
use support::{CrossCheck, all_strings, build_with, compile_with, messages};

const DIRECTIVES: &str = "allow unproductive, unreachable; input chars; start R0;";

fn abnf(grammar: &Grammar, dice: &mut Dice) -> String {
    fn sequence(items: &[Expr]) -> String {
        if items.is_empty() { "\"\"".into() } else { joined(items, " ", item) }
    }
    fn item(expr: &Expr) -> String {
        match expr {
            Expr::Chars(b'a', b'a') => "%s\"a\"".into(),
            Expr::Chars(low, high) => format!("%x{low:x}-{high:X}"),
            Expr::Rule(rule) => format!("r{rule}"),
            Expr::Group(alternatives) => {
                format!("( {} )", joined(alternatives, " ; é\n / ", |it| sequence(it)))
            }
            Expr::Repeat(inner, 0, Some(1)) => format!("[{}]", item(inner)),
            Expr::Repeat(inner, min, max) => {
                format!("{min}*{}({})", max.map_or(String::new(), |it| it.to_string()), item(inner))
            }
        }
    }
    let mut text = String::new();
    for (rule, alternatives) in grammar.0.iter().enumerate() {
        for (number, items) in alternatives.iter().enumerate() {
            let head = if number == 0 { "=" } else { "=/" };
            text += &format!(
                "{}R{rule} {head}\n{}{}\n",
                " ".repeat(dice(4)),
                " ".repeat(dice(4)),
                sequence(items)
            );
        }
    }
    text
}

fn gbnf(grammar: &Grammar, _: &mut Dice) -> String {
    fn choice(alternatives: &[Vec<Expr>]) -> String {
        joined(alternatives, " # é\n | ", |items| joined(items, " ", item))
    }
    fn item(expr: &Expr) -> String {
        match expr {
            Expr::Chars(b'b', b'b') => r#""\x62""#.into(),
            Expr::Chars(low, high) => format!(r"[\u{low:04x}-{}]", char::from(*high)),
            Expr::Rule(rule) => format!("R{rule}"),
            Expr::Group(alternatives) => format!("({})", choice(alternatives)),
            Expr::Repeat(inner, 1, None) => format!("{}+", item(inner)),
            Expr::Repeat(inner, min, max) => format!(
                "{}{{{min},{}}}",
                item(inner),
                max.map_or(String::new(), |it| it.to_string())
            ),
        }
    }
    grammar.0.iter().enumerate().map(|(rule, it)| format!("R{rule} ::= {}\n", choice(it))).collect()
}

type Repetition = fn(&str, usize, Option<usize>) -> String;

/// `dialect` gives what joins a sequence, how it ends a rule, and how it writes a repetition.
fn ebnf(grammar: &Grammar, dialect: (&str, &str, Repetition)) -> String {
    fn choice(
        alternatives: &[Vec<Expr>],
        comma: &str,
        repeat: fn(&str, usize, Option<usize>) -> String,
    ) -> String {
        let item = |expr: &Expr| match expr {
            Expr::Chars(low, high) if low == high => format!("'{}'", char::from(*low)),
            Expr::Chars(low, high) => {
                format!("('{}' | \"{}\")", char::from(*low), char::from(*high))
            }
            Expr::Rule(rule) => format!("R{rule}"),
            Expr::Group(inside) => format!("( {} )", choice(inside, comma, repeat)),
            Expr::Repeat(inner, min, max) => {
                repeat(&choice(&[vec![*inner.clone()]], comma, repeat), *min, *max)
            }
        };
        joined(alternatives, "\n | ", |items| {
            if items.is_empty() { "''".into() } else { joined(items, comma, item) + " /* é */" }
        })
    }
    let (comma, end, repeat) = dialect;
    let rule = |(number, it): (usize, &Vec<Vec<Expr>>)| {
        format!("R{number} ::= {}{end}\n", choice(it, comma, repeat))
    };
    grammar.0.iter().enumerate().map(rule).collect()
}

fn w3c(grammar: &Grammar, _: &mut Dice) -> String {
    ebnf(
        grammar,
        (" ", "", |item, min, max| {
            let rest = max.map_or(format!("{item}*"), |max| format!("{item}? ").repeat(max - min));
            format!("( {}{rest} )", format!("{item} ").repeat(min))
        }),
    )
}

fn iso(grammar: &Grammar, _: &mut Dice) -> String {
    ebnf(
        grammar,
        (", ", ";", |item, min, max| {
            format!(
                "( {min} * {item}, {} )",
                max.map_or(format!("{{ {item} }}"), |max| format!("{} * [{item}]", max - min))
            )
        }),
    )
}

fn wirth(grammar: &Grammar, _: &mut Dice) -> String {
    ebnf(
        grammar,
        (" ", " .", |item, min, max| {
            let rest =
                max.map_or(format!("{{ {item} }}"), |max| format!("[{item}] ").repeat(max - min));
            format!("( {}{rest} )", format!("{item} ").repeat(min))
        }),
    )
}

/// For the notations with no operators: each group, range and repetition gets a rule.
fn flat(
    grammar: &Grammar,
    name: fn(usize) -> String,
    line: fn(String, String) -> String,
) -> String {
    let (mut rules, mut text, mut next) = (grammar.0.clone(), String::new(), 0);
    while let Some(alternatives) = rules.get(next).cloned() {
        let mut item = |expr: &Expr| {
            let alternatives = match expr {
                Expr::Chars(low, high) if low == high => return format!("'{}'", char::from(*low)),
                Expr::Rule(rule) => return name(*rule),
                Expr::Chars(low, high) => (*low..=*high).map(|c| vec![Expr::Chars(c, c)]).collect(),
                Expr::Group(alternatives) => alternatives.clone(),
                Expr::Repeat(inner, min, Some(max)) => {
                    (*min..=*max).map(|n| vec![*inner.clone(); n]).collect()
                }
                Expr::Repeat(inner, min, None) => {
                    vec![vec![*inner.clone(); *min], vec![*inner.clone(), Expr::Rule(rules.len())]]
                }
            };
            rules.push(alternatives);
            name(rules.len() - 1)
        };
        let sequences: Vec<String> = alternatives
            .iter()
            .map(|it| it.iter().map(&mut item).collect::<Vec<_>>().join(" "))
            .collect();
        text += &line(name(next), sequences.join(" | "));
        next += 1;
    }
    text
}

fn bnf(grammar: &Grammar, _: &mut Dice) -> String {
    flat(grammar, |rule| format!("<R{rule}>"), |name, body| format!("{name} ::=\n {body} ; é\n"))
}

fn nltk(grammar: &Grammar, _: &mut Dice) -> String {
    flat(grammar, |rule| format!("R{rule}"), |name, body| format!("# é\n{name} -> \\\n {body}\n"))
}

type Writer = fn(&Grammar, &mut Dice) -> String;
const WRITERS: [(&str, Writer); 7] = [
    ("g.abnf", abnf),
    ("g.GBNF", gbnf),
    ("g.bnf", bnf),
    ("g.cfg", nltk),
    ("w.ebnf", w3c),
    ("i.ebnf", iso),
    ("g.ebnf", wirth),
];

fn saved_otherwise(text: &str, way: usize) -> Vec<u8> {
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect()
    };
    match way {
        0 => format!("\u{FEFF}{text}").into(),
        1 => utf16(u16::to_le_bytes),
        2 => utf16(u16::to_be_bytes),
        3 => text.chars().map(|c| c as u8).collect(),
        4 => text.replace('\n', "\r\n").into(),
        5 => text.replace('\n', "\r").into(),
        6 => text.replace(' ', "\t").into(),
        _ => text.trim_end().into(),
    }
}

#[test]
fn every_notation_and_encoding_means_the_same() {
    let inputs = all_strings("abc", 4);
    for_grammars(60, |grammar, _, inline, dice| {
        for (path, write) in WRITERS {
            let (source, text) = (format!("include {path:?}; {DIRECTIVES}"), write(grammar, dice));
            let built = build_with(&source, &[(path, text.as_bytes())]);
            let saved = build_with(&source, &[(path, &saved_otherwise(&text, dice(8)))]);
            assert_eq!(built.tables, saved.tables, "{text}");
            let runner = CrossCheck::new(&built);
            inputs.iter().for_each(|input| {
                assert_eq!(runner.check(input), inline.check(input), "{text}\n{input:?}")
            });
        }
    });
}

#[test]
fn a_damaged_grammar_compiles_or_says_why_not() {
    let mut refused = 0;
    for seed in seeds(300) {
        let mut dice = seeded(seed);
        let grammar = Grammar::random(&mut dice);
        let damage = |text: String, dice: &mut Dice| {
            (0..3).fold(text, |text, _| mutated(&text, "\"'<>()[]{}|/\\*+?#%;:=-.,^0 \né", dice))
        };
        let mut compilations = Vec::new();
        for (path, write) in WRITERS {
            let text = damage(write(&grammar, &mut dice), &mut dice);
            compilations
                .push(compile_with(&format!("include {path:?};"), &[(path, text.as_bytes())]));
        }
        let text = damage(abnf(&grammar, &mut dice), &mut dice);
        compilations.push(compile_with("include \"g\" as rfc;", &[("g", text.as_bytes())]));
        let source = damage(grammar.to_string(), &mut dice);
        if source.parse::<proc_macro2::TokenStream>().is_ok() {
            compilations.push(compile_with(&source, &[]));
        }
        for compilation in compilations.iter().filter(|it| it.built.is_none()) {
            assert!(!messages(compilation).is_empty());
            refused += 1;
        }
    }
    assert!(refused > 500);
}

#[test]
fn a_comment_never_changes_how_ebnf_is_read() {
    const COMMENTS: [&str; 7] = [
        "a, b;",
        "[a-z]+ #x20",
        "{ a } ...",
        "`a` … `z`",
        "x ::= \"\\n\"",
        "it's <empty>",
        "[1] b = c .",
    ];
    for_grammars(40, |grammar, _, _, dice| {
        for write in [w3c, iso, wirth] {
            let (source, text) =
                (format!("include \"g.ebnf\"; {DIRECTIVES}"), write(grammar, dice));
            let tables = |text: &str| build_with(&source, &[("g.ebnf", text.as_bytes())]).tables;
            let mut comment = || format!("/* {} */", COMMENTS[dice(COMMENTS.len())]);
            let commented = format!("{}\n{}", comment(), text.replace("/* é */", &comment()));
            assert_eq!(tables(&commented), tables(&text), "{commented}");
        }
    });
}
