//! `x - y`. Among characters it becomes the productions of an automaton, and among tokens one
//! terminal.

use super::lexical::Purpose;
use super::{Helper, Lowering};
use crate::check::lexer_help;
use crate::plain::{Nonterminal, Production, Regular, Symbol, Terminal, TerminalId};
use crate::syntax::{Form, Item, Place, Sequence};
use std::collections::HashSet;

/// Each difference that is met inside another takes a few frames of the compiler's stack for each
/// level of its groups.
const DEEPEST: usize = 32;

/// The address of a difference's left side. Its place would not tell the instances of a rule apart.
pub(super) type Identity = usize;

fn identity(sides: [&Item; 2]) -> Identity {
    std::ptr::from_ref(sides[0]).addr()
}

impl Lowering<'_> {
    pub(super) fn difference(&mut self, sides: [&Item; 2], place: Place) -> Symbol {
        if let Some(&symbol) = self.known.differences.get(&identity(sides)) {
            return symbol;
        }
        if self.checked.mode.is_none() || !self.can_open(identity(sides), place) {
            return self.undefined(&format!("{place:?}"));
        }
        self.open_differences.push(identity(sides));
        let symbol = if self.grammar.mode.is_lexed() {
            self.of_tokens(sides, place)
        } else {
            self.of_characters(sides, place)
        };
        self.open_differences.pop();
        self.known.differences.insert(identity(sides), symbol);
        symbol
    }

    fn can_open(&mut self, identity: Identity, place: Place) -> bool {
        let (message, help) = if self.open_differences.contains(&identity) {
            (
                "a side of `-` must be regular, but this one leads back to the difference".into(),
                "subtract outside the recursion",
            )
        } else if self.open_differences.len() == DEEPEST {
            (
                format!("differences nest past the limit of {DEEPEST} levels"),
                "write `x - (y | z)` in place of `x - y - z`",
            )
        } else {
            return true;
        };
        self.diagnostics.error(place, message).help(help);
        false
    }

    fn of_characters(&mut self, sides: [&Item; 2], place: Place) -> Symbol {
        let language = self.languages.get(&identity(sides)).cloned().unwrap_or_else(|| {
            let subject = "this difference".to_owned();
            let purpose = Purpose { place, subject, part: "a side of `-`" };
            self.regular(&purpose, |this| sides.map(|side| this.element(side)).into())
        });
        self.languages.insert(identity(sides), language.clone());
        match language.as_set() {
            Some(set) => self.set(set),
            None => self.helper(Helper::Regular(language.clone()), |this, whole| {
                this.spell_out(&language, whole, place)
            }),
        }
    }

    /// Gives each state a symbol for the texts that lead to it. That is left recursion, which the
    /// engine reads in constant memory, and no text has two derivations.
    fn spell_out(&mut self, language: &Regular, whole: Nonterminal, place: Place) {
        self.grammar.strings.push(whole);
        let edges: usize = language.states.iter().map(|state| state.edges.len()).sum();
        if !self.afford(3 * edges as u64, place) {
            return;
        }
        let symbols: Vec<Nonterminal> =
            language.states.iter().map(|_| self.grammar.helper_of(self.rule)).collect();
        self.grammar.productions.extend(symbols.first().map(|&it| Production::new(it, Vec::new())));
        for (state, &symbol) in language.states.iter().zip(&symbols) {
            let before = Symbol::Nonterminal(symbol);
            if state.accepts {
                self.grammar.productions.push(Production::new(whole, vec![before]));
            }
            for (set, target) in &state.edges {
                let children = vec![before, self.set(set.clone())];
                self.grammar.productions.push(Production::new(symbols[*target], children));
            }
        }
    }

    fn of_tokens(&mut self, sides: [&Item; 2], place: Place) -> Symbol {
        let [left, right] = sides.map(|side| self.single_tokens(side));
        let mut size = 0;
        left.iter()
            .chain(&right)
            .for_each(|&it| self.grammar.leaves(it, false, &mut |_, _| size += 1));
        let is_nest =
            |it: &TerminalId| matches!(self.grammar.terminals[it.index()], Terminal::Nested { .. });
        if self.grammar.mode.is_given() || left.iter().chain(&right).any(is_nest) {
            let help = lexer_help(
                self.checked.given_lexer,
                "`nested` is not regular, so it cannot be a side",
            );
            self.diagnostics
                .error(place, "a difference needs patterns whose texts it can compare")
                .help(help);
        }
        match (&left[..], &right[..]) {
            _ if !self.afford(size, place) => self.choice(Vec::new()),
            ([], _) => self.undefined(&format!("{place:?}")),
            _ => self.terminal(Terminal::Difference { left, right }),
        }
    }

    /// The terminals that `side` is a choice of.
    fn single_tokens(&mut self, side: &Item) -> Vec<TerminalId> {
        let checked = self.checked;
        let (mut pending, mut seen, mut symbols) = (vec![side], HashSet::new(), Vec::new());
        while let Some(item) = pending.pop() {
            let alternatives: &[Sequence] = match &item.form {
                Form::Rule(_, Some(rule)) if !seen.insert(*rule) => continue,
                Form::Rule(_, Some(rule)) if checked.lexical.tokens.contains(rule) => {
                    symbols.push(self.token(*rule));
                    continue;
                }
                Form::Rule(_, Some(rule)) => &checked.rules[rule.index()].alternatives,
                Form::Group(alternatives) => alternatives,
                Form::Node(_, inner) => {
                    pending.push(inner);
                    continue;
                }
                Form::Repeat(..) | Form::List(..) | Form::Separated(..) => {
                    return self.not_one_token(side, item.place);
                }
                _ => {
                    let before = symbols.len();
                    self.item(item, &mut symbols);
                    if symbols.len() > before + 1 {
                        return self.not_one_token(side, item.place);
                    }
                    continue;
                }
            };
            for alternative in alternatives.iter().rev() {
                match &alternative.items[..] {
                    [only] => pending.push(only),
                    _ => return self.not_one_token(side, alternative.place),
                }
            }
        }
        // What is left as a nonterminal matches nothing.
        let terminal = |symbol: &Symbol| symbol.terminals(&[]).first().copied();
        symbols.iter().filter_map(terminal).collect()
    }

    fn not_one_token(&mut self, side: &Item, cause: Place) -> Vec<TerminalId> {
        let what = match &side.form {
            Form::Rule(name, _) => format!("rule `{name}`"),
            _ => "this".to_owned(),
        };
        let message =
            format!("among tokens, a side of `-` must be regular and one token, but {what} is not");
        let error = self.diagnostics.error(side.place, message);
        error.also =
            matches!(side.form, Form::Rule(..)).then_some((cause, "this is not one token"));
        error.help("to read a rule by character, as one token, name it in `token …;`");
        Vec::new()
    }
}
