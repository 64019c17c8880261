//! Random grammars over `a`, `b` and `c`, with empty rules, cycles and useless symbols.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Chars(u8, u8),
    Rule(usize),
    Group(Vec<Vec<Expr>>),
    Repeat(Box<Expr>, usize, Option<usize>),
}

/// Each rule's alternatives. The first rule is the start.
#[derive(Clone, Debug)]
pub struct Grammar(pub Vec<Vec<Vec<Expr>>>);

/// Gives a number below its argument: from a seed in the tests, and from the input in the fuzzer.
pub type Dice<'a> = dyn FnMut(usize) -> usize + 'a;

pub fn seeded(seed: u64) -> impl FnMut(usize) -> usize {
    let mut rng = fastrand::Rng::with_seed(seed);
    move |bound| rng.usize(..bound)
}

impl Grammar {
    pub fn random(dice: &mut Dice) -> Self {
        let (rules, depth) = (1 + dice(4), dice(3));
        let mut grammar = Self((0..rules).map(|_| alternatives(dice, rules, depth)).collect());
        if dice(3) == 0 {
            grammar.0.iter_mut().for_each(|alternatives| bracket(alternatives, dice));
        }
        grammar
    }

    /// A grammar of `rules` rules that all derive something, and that the first one reaches.
    pub fn large(dice: &mut Dice, rules: usize) -> Self {
        let one = |c| Expr::Chars(c, c);
        let mut grammar = Self(Vec::new());
        for rule in 0..rules {
            let depth = dice(2);
            let mut all = alternatives(dice, rules, depth);
            // With many empty rules, the normal form would be quadratic.
            all.iter_mut().filter(|it| it.len() < 2).for_each(|it| it.push(one(b'b')));
            let later =
                (2 * rule + 1..rules).take(2).map(|it| vec![one(b"abc"[dice(3)]), Expr::Rule(it)]);
            let mut distinct = Vec::new();
            for items in later.chain(all).chain([vec![one(b"abc"[rule % 3])]]) {
                if !distinct.contains(&items) {
                    distinct.push(items);
                }
            }
            grammar.0.push(distinct);
        }
        grammar
    }

    /// Its rules with strings in place of characters, so that a lexer reads them.
    pub fn with_strings(&self) -> String {
        let ranges = [("'a'..='b'", r#"("a" | "b"){1}"#), ("'a'..='a'", r#""a""#)];
        let ranges = ranges.into_iter().chain([("'b'..='b'", r#""b""#), ("'c'..='c'", r#""c""#)]);
        ranges.fold(self.to_string(), |text, (range, string)| text.replace(range, string))
    }

    /// A sentence of about `size` characters, if a random derivation finds one.
    pub fn sentence(&self, dice: &mut Dice, size: usize) -> Option<String> {
        let (mut text, mut pending) = (String::new(), vec![&Expr::Rule(0)]);
        for _ in 0..40 * size {
            let is_growing = text.len() + pending.len() < size;
            let alternatives = match pending.pop() {
                None => return Some(text),
                Some(&Expr::Chars(low, high)) => {
                    text.push(char::from(low + dice(usize::from(high - low) + 1) as u8));
                    continue;
                }
                Some(Expr::Repeat(inner, min, max)) => {
                    let extra =
                        if is_growing { dice(max.map_or(5, |max| max - min + 1)) } else { 0 };
                    pending.extend(std::iter::repeat_n(&**inner, min + extra));
                    continue;
                }
                Some(Expr::Rule(rule)) => &self.0[*rule],
                Some(Expr::Group(alternatives)) => alternatives,
            };
            let weight = |items: &&Vec<Expr>| {
                items.iter().filter(|it| !matches!(it, Expr::Chars(..))).count()
            };
            let picks = (0..4).map(|_| &alternatives[dice(alternatives.len())]);
            pending.extend(
                if is_growing { picks.max_by_key(weight) } else { picks.min_by_key(weight) }?
                    .iter()
                    .rev(),
            );
        }
        None
    }
}

fn alternatives(dice: &mut Dice, rules: usize, depth: usize) -> Vec<Vec<Expr>> {
    let mut all = Vec::new();
    for _ in 0..=dice(3) {
        let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][dice(9)];
        let sequence: Vec<Expr> = (0..length).map(|_| expr(dice, rules, depth)).collect();
        if !all.contains(&sequence) {
            all.push(sequence);
        }
    }
    all
}

/// Puts most rule names between `b` and `c`, and makes most other characters `a`. Such nesting can
/// often be read with a stack, which is rare by chance.
fn bracket(alternatives: &mut Vec<Vec<Expr>>, dice: &mut Dice) {
    let one = |c| Expr::Chars(c, c);
    for old in std::mem::take(alternatives) {
        let mut items = Vec::new();
        for mut item in old {
            let mut inner = &mut item;
            while let Expr::Repeat(repeated, ..) = inner {
                inner = repeated;
            }
            match inner {
                _ if dice(8) == 0 => {}
                Expr::Chars(..) => *inner = one(b'a'),
                _ => *inner = Expr::Group(vec![vec![one(b'b'), inner.clone(), one(b'c')]]),
            }
            items.push(item);
        }
        if !alternatives.contains(&items) {
            alternatives.push(items);
        }
    }
}

/// No two spellings mean the same expression, so alternatives that differ here differ to the macro.
fn expr(dice: &mut Dice, rules: usize, depth: usize) -> Expr {
    match dice(if depth == 0 { 9 } else { 12 }) {
        0..=4 => {
            let (low, high) = [
                (b'a', b'a'),
                (b'b', b'b'),
                (b'a', b'a'),
                (b'b', b'b'),
                (b'c', b'c'),
                (b'a', b'b'),
            ][dice(6)];
            Expr::Chars(low, high)
        }
        5..=8 => Expr::Rule(dice(rules)),
        9 => match alternatives(dice, rules, depth - 1) {
            one if one.len() == 1 && one[0].len() < 2 => Expr::Rule(dice(rules)),
            several => Expr::Group(several),
        },
        _ => {
            let (min, max) = [
                (0, Some(1)),
                (0, None),
                (1, None),
                (2, None),
                (2, Some(2)),
                (0, Some(3)),
                (1, Some(2)),
            ][dice(7)];
            Expr::Repeat(Box::new(expr(dice, rules, depth - 1)), min, max)
        }
    }
}

pub fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn show(alternatives: &[Vec<Expr>]) -> String {
    joined(alternatives, " | ", |items| joined(items, " ", Expr::to_string))
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            &Self::Chars(low, high) => write!(f, "{:?}", char::from(low)..=char::from(high)),
            Self::Rule(rule) => write!(f, "R{rule}"),
            Self::Group(alternatives) => write!(f, "({})", show(alternatives)),
            Self::Repeat(inner, min, None) => write!(f, "{inner}{{{min},}}"),
            Self::Repeat(inner, min, Some(max)) => write!(f, "{inner}{{{min},{max}}}"),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "allow unproductive, unreachable;")?;
        self.0.iter().enumerate().try_for_each(|(rule, it)| write!(f, " R{rule} -> {};", show(it)))
    }
}
