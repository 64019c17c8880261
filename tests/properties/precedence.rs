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
    /// `E < ~? E`, which shares a word with a prefix operator.
    TwoWords,
    /// `E ~? l E`.
    OptionalHead,
    /// `E b E + E`, which shares one with an infix operator.
    Between,
    /// `i E t E (e E)?`.
    If,
    /// `r E?`.
    Return,
}

/// Rules that hide words, and that `shape` does not show.
const HIDDEN: &str =
    "allow unreachable; Atom -> Paren; Paren -> '(' E ')'; Tilde -> '~'; Plus -> '+'; Then -> 't';";

/// Loosest first, each with its keyword.
struct Table(Vec<(&'static str, Vec<Operator>)>);

impl Table {
    fn random(dice: &mut Dice) -> Self {
        use Operator::*;
        let mut infix =
            vec![Infix('+'), Infix('-'), Infix('*'), Infix('<'), Ternary, Juxtaposition];
        let mut prefix = vec![Prefix('-'), Prefix('~'), Prefix('&')];
        // With two operands side by side, these would overlap in ways that only draw a warning.
        if dice(2) == 0 {
            infix = vec![Infix('+'), Infix('-'), Ternary, TwoWords, OptionalHead, Between];
            prefix = vec![Prefix('-'), Prefix('~'), Return, If];
        }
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
        // A Pratt parser cannot tell how far the operand before an optional `e` goes, unless nothing
        // is looser.
        levels.iter_mut().for_each(|(_, operators)| operators.retain(|&it| it != If));
        levels.retain(|(_, operators)| !operators.is_empty());
        if !prefix.contains(&If)
            && infix.iter().chain(levels.iter().flat_map(|it| &it.1)).any(|&it| it == Between)
        {
            levels.insert(0, ("prefix", vec![If]));
        }
        Self(levels)
    }

    fn operators(&self) -> impl Iterator<Item = Operator> {
        self.0.iter().flat_map(|level| level.1.clone())
    }

    /// The same grammar with no labels, and with a label on every group and optional item.
    fn sources(&self, dice: &mut Dice) -> [String; 2] {
        let hides_bracket = dice(2) == 0;
        let bracket = if hides_bracket { "Atom" } else { "'(' E ')'" };
        let mut alternatives = vec!["'n'".to_owned(), bracket.to_owned()];
        let mut group = Vec::new();
        for operator in self.operators() {
            let mut one_of = |texts: &[&str]| texts[dice(texts.len())].to_owned();
            let text = match operator {
                Operator::Infix(c) if one_of(&["", "alone"]).is_empty() => {
                    group.push(c);
                    continue;
                }
                Operator::Infix(c) => format!("E {c:?} E"),
                Operator::Ternary => "E '?' E ':' E".into(),
                Operator::Juxtaposition => "E E".into(),
                Operator::Prefix(c) => format!("{c:?} E"),
                Operator::Postfix(c) => format!("E {c:?}"),
                Operator::Index => "E '[' E ']'".into(),
                Operator::TwoWords => one_of(&[
                    "E _:('<' '~' | '<') E",
                    "E _:('<' | '<' '~') E",
                    "E '<' _:'~'? E",
                    "E '<' E | E '<' '~' E",
                    "E '<' _:Tilde? E",
                ]),
                Operator::OptionalHead => "E _:'~'? 'l' E".into(),
                Operator::Between => one_of(&["E 'b' _:(E) '+' E", "E 'b' E Plus E"]),
                Operator::If => one_of(&[
                    "'i' E 't' E _:('e' E)?",
                    "'i' E 't' E 'e' E | 'i' E 't' E",
                    "'i' E 't' E | 'i' E 't' E 'e' E",
                    "'i' E Then E | 'i' E 't' E 'e' E",
                ]),
                Operator::Return => one_of(&["'r' _:E?", "'r' | 'r' E"]),
            };
            alternatives.insert(dice(alternatives.len() + 1), text);
        }
        if !group.is_empty() {
            alternatives.push(format!("E _:({}) E", joined(&group, " | ", |c| format!("{c:?}"))));
        }
        let name = |operator: &Operator| match operator {
            Operator::Infix(c) | Operator::Prefix(c) | Operator::Postfix(c) => format!("{c:?}"),
            Operator::Ternary => "'?'".into(),
            Operator::Juxtaposition => "()".into(),
            Operator::Index => "'['".into(),
            Operator::TwoWords => "'<'".into(),
            Operator::OptionalHead => "'l'".into(),
            Operator::Between => "'b'".into(),
            Operator::If => "'i'".into(),
            Operator::Return => "'r'".into(),
        };
        let levels =
            joined(&self.0, " ", |(word, all)| format!("{word} {};", joined(all, " ", name)));
        let labelled = joined(&alternatives, " | ", |it| format!("{it} => {{}}"));
        [
            format!("E -> {}", alternatives.join(" | ").replace("_:", "")),
            format!("E: () -> {labelled}"),
        ]
        .map(|rule| format!("{rule}; {HIDDEN} precedence E {{ {levels} }}"))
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
            Some(Operator::TwoWords) => format!("{a}<{}{b}", &"~~"[dice(3)..]),
            Some(Operator::OptionalHead) => format!("{a}{}l{b}", &"~"[dice(2)..]),
            Some(Operator::Between) => format!("{a}b{}+{b}", self.sentence(size / 3, dice)),
            Some(Operator::If) if dice(2) == 0 => format!("int{a}"),
            Some(Operator::If) => format!("int{a}e{b}"),
            Some(Operator::Return) => format!("r{}", if cut == 0 { "" } else { &a }),
            None => format!("({a})"),
        }
    }

    fn begins_operand(&self, c: char) -> bool {
        let words = [('i', Operator::If), ('r', Operator::Return), (c, Operator::Prefix(c))];
        "n(".contains(c) || words.iter().any(|it| it.0 == c && self.level(it.1).is_some())
    }

    /// Reads an expression that is the right operand of an operator at level `pending`, and that
    /// leaves any `closer` to an operator that has begun.
    fn pratt(&self, rest: &mut &str, pending: Option<usize>, closer: char) -> Option<String> {
        let eat = |rest: &mut &str, c: char| rest.strip_prefix(c).map(|after| *rest = after);
        let inner =
            |rest: &mut &str, end| self.pratt(rest, None, end).filter(|_| eat(rest, end).is_some());
        let right = |rest: &mut &str, it| self.pratt(rest, Some(self.level(it)?), closer);
        let first = rest.chars().next().filter(|&c| self.begins_operand(c))?;
        eat(rest, first);
        let mut left = match first {
            'n' => "{n}".to_owned(),
            '(' => format!("{{({})}}", inner(rest, ')')?),
            'r' if !rest.starts_with(|c| self.begins_operand(c)) || rest.starts_with("~l") => {
                "{r}".into()
            }
            'r' => format!("{{r{}}}", right(rest, Operator::Return)?),
            'i' => {
                let (test, then) = (inner(rest, 't')?, right(rest, Operator::If)?);
                match eat(rest, 'e') {
                    Some(()) => format!("{{i{test}t{then}e{}}}", right(rest, Operator::If)?),
                    None => format!("{{i{test}t{then}}}"),
                }
            }
            c => format!("{{{c}{}}}", right(rest, Operator::Prefix(c))?),
        };
        while let Some(c) = rest.chars().next().filter(|&c| c != closer) {
            let readings = [
                (true, Operator::Infix(c)),
                (true, Operator::Postfix(c)),
                (c == '?', Operator::Ternary),
                (c == '[', Operator::Index),
                (c == '<', Operator::TwoWords),
                (c == 'l' || rest.starts_with("~l"), Operator::OptionalHead),
                (c == 'b', Operator::Between),
                (self.begins_operand(c), Operator::Juxtaposition),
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
            let length = match operator {
                Operator::Juxtaposition => 0,
                Operator::TwoWords if rest.starts_with("<~") => 2,
                Operator::OptionalHead if c == '~' => 2,
                _ => 1,
            };
            let words;
            (words, *rest) = rest.split_at(length);
            let after = match operator {
                Operator::Postfix(_) => String::new(),
                Operator::Index => format!("{}]", inner(rest, ']')?),
                Operator::Ternary => format!("{}:{}", inner(rest, ':')?, right(rest, operator)?),
                Operator::Between => format!("{}+{}", inner(rest, '+')?, right(rest, operator)?),
                _ => right(rest, operator)?,
            };
            left = format!("{{{left}{words}{after}}}");
        }
        Some(left)
    }
}

fn shape(node: Node<u32>) -> String {
    if node.is_token() {
        return node.text().to_owned();
    }
    let inside: String = node.children().map(shape).collect();
    if node.rule() == Some(0) { format!("{{{inside}}}") } else { inside }
}

#[test]
fn the_only_tree_is_the_pratt_parsers_with_labels_or_without() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in seeds(150) {
        let mut dice = seeded(seed);
        let table = Table::random(&mut dice);
        let [source, labelled] = table.sources(&mut dice);
        let (built, labelled) = (build(&source), build(&labelled));
        let (runner, labelled) = (CrossCheck::new(&built), CrossCheck::new(&labelled));
        for round in 0..30 {
            let mut input = table.sentence(dice(9), &mut dice);
            if round % 5 == 0 {
                input = crate::mutated(&input, "n+-!?:[]", &mut dice);
            }
            let mut rest = &input[..];
            let expected = table.pratt(&mut rest, None, ' ').filter(|_| rest.is_empty());
            assert_eq!(runner.accepts(&input), expected.is_some(), "{source}\n{input}");
            let Some(expected) = expected else {
                rejected += 1;
                continue;
            };
            accepted += 1;
            assert_eq!(runner.parse(&input).unwrap().count(), Count::Exact(1), "{source}\n{input}");
            assert_eq!(shape(runner.tree(&input).unwrap().root()), expected, "{source}\n{input}");
            assert_eq!(labelled.tree(&input), runner.tree(&input), "{source}\n{input}");
        }
    }
    assert!(accepted > 1000 && rejected > 300, "{accepted}, {rejected}");
}
