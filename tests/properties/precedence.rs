//! Random tables of operators, against a Pratt parser.

use crate::seeds;
use grammar_runtime::{Count, Node};
use support::random::{Dice, joined, seeded};
use support::{CrossCheck, build};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operator {
    Infix(char),
    /// `E ? E : E`.
    Ternary,
    /// `E E`.
    Juxtaposition,
    Prefix(char),
    Postfix(char),
    /// `E [ E ]`.
    Index,
}

/// Loosest first, each with its keyword.
struct Table(Vec<(&'static str, Vec<Operator>)>);

impl Table {
    fn random(dice: &mut Dice) -> Self {
        use Operator::*;
        let mut infix =
            vec![Infix('+'), Infix('-'), Infix('*'), Infix('<'), Ternary, Juxtaposition];
        let mut prefix = vec![Prefix('-'), Prefix('~'), Prefix('&')];
        let mut postfix = vec![Postfix('!'), Postfix('%'), Index];
        let mut levels = Vec::new();
        for _ in 0..1 + dice(7) {
            let keyword = ["left", "right", "none", "left", "prefix", "postfix"][dice(6)];
            let pool = match keyword {
                "prefix" => &mut prefix,
                "postfix" => &mut postfix,
                _ => &mut infix,
            };
            let count = pool.len().min(1 + dice(2));
            let operators: Vec<_> =
                (0..count).map(|_| pool.swap_remove(dice(pool.len()))).collect();
            levels.extend((count > 0).then_some((keyword, operators)));
        }
        Self(levels)
    }

    fn operators(&self) -> impl Iterator<Item = Operator> {
        self.0.iter().flat_map(|level| level.1.clone())
    }

    fn source(&self, dice: &mut Dice) -> String {
        let mut alternatives = vec!["'n'".to_owned(), "'(' E ')'".to_owned()];
        let mut group = Vec::new();
        for operator in self.operators() {
            let text = match operator {
                Operator::Infix(c) if dice(2) == 0 => {
                    group.push(c);
                    continue;
                }
                Operator::Infix(c) => format!("E {c:?} E"),
                Operator::Ternary => "E '?' E ':' E".into(),
                Operator::Juxtaposition => "E E".into(),
                Operator::Prefix(c) => format!("{c:?} E"),
                Operator::Postfix(c) => format!("E {c:?}"),
                Operator::Index => "E '[' E ']'".into(),
            };
            alternatives.insert(dice(alternatives.len() + 1), text);
        }
        if !group.is_empty() {
            alternatives.push(format!("E ({}) E", joined(&group, " | ", |c| format!("{c:?}"))));
        }
        let name = |operator: &Operator| match operator {
            Operator::Infix(c) | Operator::Prefix(c) | Operator::Postfix(c) => format!("{c:?}"),
            Operator::Ternary => "'?'".into(),
            Operator::Juxtaposition => "()".into(),
            Operator::Index => "'['".into(),
        };
        let levels =
            joined(&self.0, " ", |(word, all)| format!("{word} {};", joined(all, " ", name)));
        format!("E -> {}; precedence E {{ {levels} }}", alternatives.join(" | "))
    }

    fn level(&self, operator: Operator) -> Option<usize> {
        self.0.iter().position(|level| level.1.contains(&operator))
    }

    fn sentence(&self, size: usize, dice: &mut Dice) -> String {
        let all: Vec<Operator> = self.operators().collect();
        if size == 0 {
            return "n".into();
        }
        let (cut, choice) = (dice(size), dice(all.len() + 1));
        let (a, b) = (self.sentence(cut, dice), self.sentence(size - 1 - cut, dice));
        match all.get(choice) {
            Some(Operator::Infix(c)) => format!("{a}{c}{b}"),
            Some(Operator::Ternary) => format!("{a}?{}:{b}", self.sentence(size / 3, dice)),
            Some(Operator::Juxtaposition) => format!("{a}{b}"),
            Some(Operator::Prefix(c)) => format!("{c}{a}"),
            Some(Operator::Postfix(c)) => format!("{a}{c}"),
            Some(Operator::Index) => format!("{a}[{b}]"),
            None => format!("({a})"),
        }
    }

    /// Reads an expression that is the right operand of an operator at level `pending`.
    fn pratt(&self, rest: &mut &str, pending: Option<usize>) -> Option<String> {
        let eat = |rest: &mut &str, c: char| rest.strip_prefix(c).map(|after| *rest = after);
        let inner =
            |rest: &mut &str, end| self.pratt(rest, None).filter(|_| eat(rest, end).is_some());
        let first = rest.chars().next()?;
        eat(rest, first);
        let mut left = match first {
            'n' => "{n}".to_owned(),
            '(' => format!("{{({})}}", inner(rest, ')')?),
            c => format!("{{{c}{}}}", self.pratt(rest, Some(self.level(Operator::Prefix(c))?))?),
        };
        while let Some(c) = rest.chars().next() {
            let begins = "n(".contains(c) || self.level(Operator::Prefix(c)).is_some();
            let readings = [
                (true, Operator::Infix(c)),
                (true, Operator::Postfix(c)),
                (c == '?', Operator::Ternary),
                (c == '[', Operator::Index),
                (begins, Operator::Juxtaposition),
            ];
            let mut readings = readings.into_iter().filter(|it| it.0);
            let Some((operator, level)) = readings.find_map(|(_, it)| Some((it, self.level(it)?)))
            else {
                break;
            };
            match (Some(level).cmp(&pending), self.0[level].0) {
                (std::cmp::Ordering::Equal, "none") => return None,
                (std::cmp::Ordering::Less, _) | (std::cmp::Ordering::Equal, "left") => break,
                _ => {}
            }
            if operator != Operator::Juxtaposition {
                eat(rest, c);
            }
            left = match operator {
                Operator::Postfix(_) => format!("{{{left}{c}}}"),
                Operator::Index => format!("{{{left}[{}]}}", inner(rest, ']')?),
                Operator::Ternary => {
                    format!("{{{left}?{}:{}}}", inner(rest, ':')?, self.pratt(rest, Some(level))?)
                }
                Operator::Juxtaposition => format!("{{{left}{}}}", self.pratt(rest, Some(level))?),
                _ => format!("{{{left}{c}{}}}", self.pratt(rest, Some(level))?),
            };
        }
        Some(left)
    }
}

fn shape(node: Node<u32>) -> String {
    if node.is_token() {
        return node.text().to_owned();
    }
    format!("{{{}}}", node.children().map(shape).collect::<String>())
}

#[test]
fn the_only_tree_is_the_pratt_parsers() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in seeds(150) {
        let mut dice = seeded(seed);
        let table = Table::random(&mut dice);
        let source = table.source(&mut dice);
        let built = build(&source);
        let runner = CrossCheck::new(&built);
        for round in 0..30 {
            let mut input = table.sentence(dice(9), &mut dice);
            if round % 5 == 0 {
                input = crate::mutated(&input, "n+-!?:[]", &mut dice);
            }
            let mut rest = &input[..];
            let expected = table.pratt(&mut rest, None).filter(|_| rest.is_empty());
            assert_eq!(runner.accepts(&input), expected.is_some(), "{source}\n{input}");
            let Some(expected) = expected else {
                rejected += 1;
                continue;
            };
            accepted += 1;
            assert_eq!(runner.parse(&input).unwrap().count(), Count::Exact(1), "{source}\n{input}");
            assert_eq!(shape(runner.tree(&input).unwrap().root()), expected, "{source}\n{input}");
        }
    }
    assert!(accepted > 1000 && rejected > 300, "{accepted}, {rejected}");
}
