//! The methods of views, against a matcher that backtracks over a node's children, and against a grammar in
//! which each labelled item is a rule.

use crate::seeds;
use grammar_compiler::views::{Body, Count, Subject};
use grammar_runtime::{Count as Derivations, Matches, Node};
use std::cell::RefCell;
use support::random::{Dice, joined, seeded};
use support::{CrossCheck, Paths, all_strings, build, compile_with};

const RULES: usize = 3;

enum Item {
    Token(char),
    Rule(usize),
    Group(Vec<Vec<Item>>),
    Repeat(Box<Item>, usize, Option<usize>),
    Labelled(char, Box<Item>),
}

fn alternatives(dice: &mut Dice, depth: usize) -> Vec<Vec<Item>> {
    (0..1 + dice(2)).map(|_| (0..1 + dice(3)).map(|_| item(dice, depth)).collect()).collect()
}

fn item(dice: &mut Dice, depth: usize) -> Item {
    let mut item = match dice(6) {
        0 if depth > 0 => Item::Group(alternatives(dice, depth - 1)),
        1 | 2 => Item::Rule(dice(RULES)),
        _ => Item::Token(['a', 'b'][dice(2)]),
    };
    if dice(2) == 0 {
        let (min, max) = [(0, Some(1)), (0, None), (1, None), (1, Some(2))][dice(4)];
        item = Item::Repeat(item.into(), min, max);
    }
    if dice(2) == 0 { Item::Labelled(['x', 'y'][dice(2)], item.into()) } else { item }
}

/// With `rules`, each labelled item becomes one of those, which is named after its label.
fn show(all: &[Vec<Item>], rules: Option<&RefCell<Vec<String>>>) -> String {
    fn one(item: &Item, rules: Option<&RefCell<Vec<String>>>) -> String {
        match (item, rules) {
            (Item::Token(c), _) => format!("'{c}'"),
            (Item::Rule(rule), _) => format!("R{rule}"),
            (Item::Group(inside), _) => format!("({})", show(inside, rules)),
            (Item::Repeat(inner, min, max), _) => {
                format!(
                    "{}{{{min},{}}}",
                    one(inner, rules),
                    max.map_or(String::new(), |it| it.to_string())
                )
            }
            (Item::Labelled(label, inner), None) => format!("{label}:{}", one(inner, None)),
            (Item::Labelled(label, inner), Some(all)) => {
                let (body, mut all) = (one(inner, rules), all.borrow_mut());
                let name = format!("{label}{}", all.len());
                all.push(format!("{name} -> {body};"));
                name
            }
        }
    }
    joined(all, " | ", |items| joined(items, " ", |it| one(it, rules)))
}

/// Each way through `items` from the child after those that `so_far` has the labels of.
fn ways(
    items: &[&Item],
    children: &[Node<u32>],
    labels: &str,
    so_far: Vec<String>,
) -> Vec<Vec<String>> {
    let Some((first, rest)) = items.split_first() else { return vec![so_far] };
    let child = children.get(so_far.len());
    let taken =
        |fits: bool| Vec::from_iter(fits.then(|| [so_far.clone(), vec![labels.into()]].concat()));
    let heads = match first {
        Item::Token(c) => {
            taken(child.is_some_and(|it| it.is_token() && it.text() == c.to_string()))
        }
        Item::Rule(rule) => taken(child.is_some_and(|it| it.name() == Some(&format!("R{rule}")))),
        Item::Group(inside) => inside
            .iter()
            .flat_map(|it| ways(&Vec::from_iter(it), children, labels, so_far.clone()))
            .collect(),
        Item::Labelled(label, inner) => {
            ways(&[inner], children, &format!("{labels}{label}"), so_far.clone())
        }
        Item::Repeat(inner, min, max) => {
            turns(inner, (*min, *max), children, labels, so_far.clone())
        }
    };
    heads.into_iter().flat_map(|it| ways(rest, children, labels, it)).collect()
}

fn turns(
    inner: &Item,
    (min, max): (usize, Option<usize>),
    children: &[Node<u32>],
    labels: &str,
    so_far: Vec<String>,
) -> Vec<Vec<String>> {
    let more =
        if max == Some(0) { Vec::new() } else { ways(&[inner], children, labels, so_far.clone()) };
    let more = more.into_iter().filter(|it| min > 0 || max.is_some() || it.len() > so_far.len());
    let fewer = (min.saturating_sub(1), max.map(|it| it.saturating_sub(1)));
    let all = more.flat_map(|it| turns(inner, fewer, children, labels, it));
    all.chain((min == 0).then(|| so_far.clone())).collect()
}

/// The labels of the children of each `R` node, parents first, by the grammar in which labels are rules.
fn by_rules(root: Node<u32>) -> Vec<Vec<String>> {
    let is_label = |node: &Node<u32>| node.name().is_some_and(|it| !it.starts_with('R'));
    let of_node = |node: Node<u32>| {
        let own = node
            .descendants()
            .skip(1)
            .filter(|it| !is_label(it) && it.ancestors().find(|it| !is_label(it)) == Some(node));
        own.map(|it| {
            it.ancestors().take_while(is_label).map(|it| &it.name().unwrap()[..1]).collect()
        })
        .collect()
    };
    root.descendants().filter(|it| !it.is_token() && !is_label(it)).map(of_node).collect()
}

#[test]
fn each_method_gives_just_the_children_that_matched_its_item() {
    const ALLOW: &str = "allow unproductive, unreachable, duplicate; start R0;";
    let (mut sound, mut sure, mut mended) = (0, 0, 0);
    for seed in seeds(100) {
        let dice = &mut seeded(seed);
        let (rules, added) = ([(); RULES].map(|()| alternatives(dice, 1)), Default::default());
        let text = |added| {
            (0..RULES)
                .map(|it| format!("R{it} -> {};", show(&rules[it], added)))
                .collect::<String>()
        };
        let source = format!("{ALLOW} views ast; {}", text(None));
        let compilation = Box::leak(Box::new(compile_with(&source, &[])));
        let built = compilation.built.as_ref().unwrap_or_else(|| panic!("{source}"));
        let other = build(&format!("{ALLOW} {} {}", text(Some(&added)), added.borrow().concat()));
        let (tables, runner, other) = (
            Box::leak(Box::new(built.tables.view_tables())),
            CrossCheck::new(built),
            CrossCheck::new(&other),
        );
        for input in all_strings("ab", 4) {
            let Ok(recovered) = runner.0.recover(runner.job(Paths::All), input.as_bytes()) else {
                continue;
            };
            let is_sound = recovered.mistakes().is_empty();
            let is_sure = other.parse(&input).is_ok_and(|it| it.count() == Derivations::Exact(1));
            let mut by_rules =
                is_sure.then(|| by_rules(other.tree(&input).unwrap().root()).into_iter());
            for node in recovered.tree().root().descendants().filter(|it| !it.is_token()) {
                let children: Vec<_> = node.children().collect();
                let items = Vec::from_iter(
                    &rules[node.name().unwrap()[1..].parse::<usize>().unwrap()][node.alternative()],
                );
                let by_rules = by_rules.as_mut().map(|it| it.next().unwrap());
                let naive = is_sound.then(|| ways(&items, &children, "", Vec::new()));
                let naive = naive.map(|all| {
                    all.into_iter().filter(|it| it.len() == children.len()).collect::<Vec<_>>()
                });
                let view = compilation
                    .views
                    .iter()
                    .find(|it| Some(it.rule as u32) == node.rule())
                    .unwrap();
                let Body::Methods(methods) = &view.body else { unreachable!() };
                for method in methods {
                    let ours: Vec<_> = match &method.subject {
                        Subject::Rule(rule) => Matches::of_rule(node, *rule as u32, Some).collect(),
                        Subject::Label(_, number) => {
                            Matches::of_label(node, tables, *number, Some).collect()
                        }
                    };
                    assert!(
                        matches!(
                            (method.count, ours.len()),
                            (Count::Many, _) | (Count::Optional, 0) | (_, 1)
                        ),
                        "{source} {input:?}"
                    );
                    assert!(method.gives.is_none_or(|view| {
                        ours.iter().all(|it| it.rule() == Some(compilation.views[view].rule as u32))
                    }));
                    let Subject::Label(label, _) = &method.subject else { continue };
                    let is_ours = |labels: &Vec<String>| {
                        children
                            .iter()
                            .zip(labels)
                            .filter(|it| it.1.contains(label))
                            .map(|it| it.0)
                            .eq(&ours)
                    };
                    assert!(
                        naive.as_ref().is_none_or(|all| all.iter().any(is_ours)),
                        "{source} {input:?}"
                    );
                    assert!(by_rules.as_ref().is_none_or(is_ours), "{source} {input:?}");
                }
            }
            *[&mut mended, &mut sound, &mut sure][usize::from(is_sound) + usize::from(is_sure)] +=
                1;
        }
    }
    assert!(sound > 100 && sure > 100 && mended > 100, "{sound}, {sure} and {mended}");
}
