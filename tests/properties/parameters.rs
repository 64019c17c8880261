//! Rules with parameters against the same rules, written out by hand for each use.

use crate::seeds;
use support::random::{Dice, joined, seeded};
use support::{CrossCheck, all_strings, build};

const TEMPLATES: usize = 3;

#[derive(Clone, PartialEq)]
enum Item {
    Letter(char),
    Start,
    Parameter(usize),
    Call(usize, Vec<Item>),
    Pair(Box<[Item; 2]>),
    Optional(Box<Item>),
}

type Body = Vec<Vec<Item>>;

/// It calls only the templates from `first` on, so that nothing grows without end.
fn item(dice: &mut Dice, first: usize, depth: usize) -> Item {
    let inner = |dice: &mut Dice| item(dice, first, depth - 1);
    match dice(if depth == 0 { 5 } else { 10 }) {
        2..=4 if first > 0 => Item::Parameter(dice(2)),
        4 => Item::Start,
        5..=7 if first < TEMPLATES => {
            Item::Call(first + dice(TEMPLATES - first), vec![inner(dice), inner(dice)])
        }
        8 => Item::Pair(Box::new([inner(dice), inner(dice)])),
        9 => Item::Optional(Box::new(inner(dice))),
        _ => Item::Letter(['a', 'b'][dice(2)]),
    }
}

/// Its alternatives differ in length, so that no two are the same.
fn body(dice: &mut Dice, first: usize) -> Body {
    let mut body: Body =
        (1..3).map(|length| (0..length).map(|_| item(dice, first, 2)).collect()).collect();
    if first > 0 {
        let swapped = Item::Call(first - 1, vec![Item::Parameter(1), Item::Parameter(0)]);
        body.push(vec![Item::Parameter(0), swapped, Item::Letter('a')]);
    }
    body
}

/// `call` gives the text for a call.
fn show(item: &Item, call: &mut dyn FnMut(usize, &[Item]) -> String) -> String {
    match item {
        Item::Letter(letter) => format!("{letter:?}"),
        Item::Start => "S".into(),
        Item::Parameter(number) => format!("P{number}"),
        Item::Call(template, arguments) => call(*template, arguments),
        Item::Pair(pair) => format!("({} {})", show(&pair[0], call), show(&pair[1], call)),
        Item::Optional(inner) => format!("({})?", show(inner, call)),
    }
}

fn show_body(body: &Body, call: &mut dyn FnMut(usize, &[Item]) -> String) -> String {
    let mut sequence = |items: &Vec<Item>| items.iter().map(|it| show(it, call) + " ").collect();
    body.iter().map(&mut sequence).collect::<Vec<String>>().join("| ")
}

fn as_call(template: usize, arguments: &[Item]) -> String {
    format!("T{template}<{}>", joined(arguments, ", ", |it| show(it, &mut as_call)))
}

fn substituted(item: &Item, arguments: &[Item]) -> Item {
    let inner = |it: &Item| substituted(it, arguments);
    match item {
        Item::Parameter(number) => arguments[*number].clone(),
        Item::Call(template, own) => Item::Call(*template, own.iter().map(inner).collect()),
        Item::Pair(pair) => Item::Pair(Box::new(pair.each_ref().map(inner))),
        Item::Optional(it) => Item::Optional(Box::new(inner(it))),
        other => other.clone(),
    }
}

/// Whether writing out the uses comes to an end before an argument is `DEEPEST` calls or groups deep.
fn ends(start: &Body, templates: &[Body]) -> bool {
    const DEEPEST: usize = 12;
    fn depth(item: &Item, uses: &mut Vec<(usize, Vec<Item>)>) -> usize {
        let parts = match item {
            Item::Call(template, own) => {
                let key = (*template, own.clone());
                uses.extend((!uses.contains(&key)).then_some(key));
                &own[..]
            }
            Item::Pair(pair) => &pair[..],
            Item::Optional(it) => std::slice::from_ref(&**it),
            _ => &[],
        };
        1 + parts.iter().map(|it| depth(it, uses)).max().unwrap_or(0)
    }
    let mut uses = Vec::new();
    start.iter().flatten().for_each(|it| _ = depth(it, &mut uses));
    let mut done = 0;
    while let Some((template, arguments)) = uses.get(done).cloned() {
        let mut items = templates[template].iter().flatten();
        if items.any(|it| depth(&substituted(it, &arguments), &mut uses) > DEEPEST) {
            return false;
        }
        done += 1;
    }
    true
}

#[test]
fn only_uses_that_never_end_are_said_to() {
    let (mut endless, mut finite) = (0, 0);
    for seed in seeds(300) {
        let mut dice = seeded(seed);
        let argument = |dice: &mut Dice| match dice(6) {
            0 => Item::Optional(Box::new(Item::Parameter(dice(2)))),
            1 => Item::Letter('b'),
            _ => Item::Parameter(dice(2)),
        };
        let body = |_| {
            let call = Item::Call(dice(TEMPLATES), vec![argument(&mut dice), argument(&mut dice)]);
            vec![vec![Item::Letter('a')], vec![Item::Letter('a'), call]]
        };
        let templates: Vec<Body> = (0..TEMPLATES).map(body).collect();
        let start = vec![vec![Item::Call(0, vec![Item::Letter('a'), Item::Letter('b')])]];
        let source = format!("allow unreachable; {}", with_calls(&start, &templates));
        let said = support::messages(&support::compile_with(&source, &[])).concat();
        let is_endless = said.contains("without end");
        assert_eq!(is_endless, !ends(&start, &templates), "{source}{said}");
        *if is_endless { &mut endless } else { &mut finite } += 1;
    }
    assert!(endless > 20 && finite > 20, "{endless}, {finite}");
}

fn with_calls(start: &Body, templates: &[Body]) -> String {
    let mut source = format!("S -> {};\n", show_body(start, &mut as_call));
    for (number, body) in templates.iter().enumerate() {
        source += &format!("T{number}<P0, P1> -> {};\n", show_body(body, &mut as_call));
    }
    source
}

/// A use of `T1` is a rule named `T1_…`.
fn by_hand(start: &Body, templates: &[Body]) -> String {
    let (mut uses, mut text) = (Vec::<(usize, Vec<Item>)>::new(), String::new());
    let mut next = Some(("S".to_owned(), start.clone()));
    for done in 0.. {
        let Some((name, body)) = next else { break };
        let mut name_of = |template: usize, arguments: &[Item]| {
            let key = (template, arguments.to_vec());
            let number = uses.iter().position(|it| *it == key).unwrap_or(uses.len());
            uses.extend((number == uses.len()).then_some(key));
            format!("T{template}_{number}")
        };
        text += &format!("{name} -> {};\n", show_body(&body, &mut name_of));
        next = uses.get(done).map(|(template, arguments)| {
            let sequence =
                |items: &Vec<Item>| items.iter().map(|it| substituted(it, arguments)).collect();
            (format!("T{template}_{done}"), templates[*template].iter().map(sequence).collect())
        });
    }
    text
}

#[test]
fn verdicts_counts_and_trees_are_those_of_the_rules_written_out() {
    let (inputs, mut accepted) = (all_strings("ab", 5), 0);
    for seed in seeds(80) {
        let mut dice = seeded(seed);
        let start = body(&mut dice, 0);
        let templates: Vec<Body> = (1..=TEMPLATES).map(|first| body(&mut dice, first)).collect();
        let source = with_calls(&start, &templates);
        let built = [&source, &by_hand(&start, &templates)]
            .map(|it| build(&format!("allow unproductive, unreachable; input chars; {it}")));
        let runners = built.each_ref().map(CrossCheck::new);
        for input in &inputs {
            let [ours, written_out] = runners.each_ref().map(|runner| {
                let (count, tree) = (runner.parse(input).ok()?.count(), runner.tree(input).ok()?);
                let nodes = tree.root().descendants().map(|node| {
                    let name = node.rule().map(|it| &runner.0.built.rule_names[it as usize]);
                    let name = name.and_then(|it| it.split('_').next());
                    (name, node.alternative(), node.span())
                });
                Some((count, nodes.collect::<Vec<_>>()))
            });
            assert_eq!(ours, written_out, "{source}{input:?}");
            accepted += usize::from(ours.is_some());
        }
    }
    assert!(accepted > 300, "{accepted}");
}
