//! Resolves the names, the letter case and the commands in an ANTLR lexer's rules.

use super::file::{Alternative, Atom, DEFAULT_MODE, Element, Grammar, Part, Rule};
use super::vocabulary::{END, Vocabulary};
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, listed, nearest};
use crate::read::{Parsed, deeper, fail};
use crate::syntax::{
    Command, Duty, Effect, Form, Hook, Item, LexerAlternative, LexerRule, Lexicon, Pattern, Placed,
};
use std::collections::HashMap;

/// The runtime holds a mode in a byte.
const MOST_MODES: usize = 256;
/// A set may look into each rule once, and into this many more blocks and rules.
const SPARE_CALLS: usize = 256;

struct Resolver<'a> {
    rules: Vec<&'a Rule>,
    /// By name: the index among `rules`.
    indexes: HashMap<&'a str, usize>,
    modes: Vec<&'a str>,
    vocabulary: &'a Vocabulary,
    /// For the rule that is being resolved.
    ignores_case: bool,
}

pub fn lexicon(
    grammar: &Grammar,
    vocabulary: &Vocabulary,
    report: &mut dyn FnMut(Diagnostic),
) -> Lexicon {
    let rules: Vec<&Rule> = grammar.rules.iter().filter(|it| it.is_lexical()).collect();
    let (mut indexes, mut modes) = (HashMap::new(), vec![DEFAULT_MODE]);
    for (index, Rule { name, mode, .. }) in rules.iter().enumerate() {
        if let Some(first) = indexes.insert(&*name.text, index) {
            let mut mistake =
                Diagnostic::error(name.place, format!("rule `{}` is defined twice", name.text));
            mistake.help("rename or remove one").also =
                Some((rules[first].name.place, "it is first defined here"));
            report(mistake);
        }
        modes.extend((!modes.contains(&&**mode)).then_some(&**mode));
    }
    if modes.len() > MOST_MODES {
        report(Diagnostic::error(
            grammar.name.place,
            format!("this lexer has more than {MOST_MODES} modes"),
        ));
    }
    let mut resolver =
        Resolver { rules, indexes, modes, vocabulary, ignores_case: grammar.ignores_case };
    let implicit = |(number, literal): (u32, &Placed)| {
        let token = Some(Item { form: Form::text(&*literal.text), place: literal.place });
        let pattern = Pattern::Sequence(resolver.characters(&literal.text).collect());
        let (commands, effects) = (Vec::new(), vec![Effect::Type(number)]);
        LexerRule {
            name: literal.clone(),
            mode: Some(0),
            alternatives: vec![LexerAlternative { pattern, token, commands, effects }],
        }
    };
    let mut all: Vec<LexerRule> = (1..).zip(&vocabulary.implicit).map(implicit).collect();
    for rule in resolver.rules.clone() {
        resolver.ignores_case = rule.ignores_case.unwrap_or(grammar.ignores_case);
        let alternatives = rule.alternatives.iter().map(|it| resolver.alternative(rule, it));
        let alternatives =
            alternatives.filter_map(|it| it.map_err(|mistake| report(*mistake)).ok()).collect();
        let mode =
            resolver.modes.iter().position(|it| *it == rule.mode).filter(|_| !rule.is_fragment);
        all.push(LexerRule { name: rule.name.clone(), mode, alternatives });
    }
    let modes = resolver.modes.iter().map(|&it| it.to_owned()).collect();
    Lexicon { rules: all, modes, tokens: vocabulary.types() }
}

impl Resolver<'_> {
    fn alternative(&self, rule: &Rule, written: &Alternative) -> Parsed<LexerAlternative> {
        if let Some(Element { place, .. }) = written
            .elements
            .first()
            .filter(|it| matches!(&it.atom, Atom::Name(name) if *name == rule.name.text))
        {
            return fail(
                *place,
                "a lexer rule cannot begin with itself",
                "write a loop in place of that",
            );
        }
        let (mut token, mut fate) =
            (self.vocabulary.terminal(&rule.name.text, rule.name.place), None);
        let (mut is_hidden, mut commands) = (None, Vec::new());
        let mut effects = vec![self.set_type(&rule.name)];
        for (command, argument) in &written.commands {
            let effect = self.effect(command, argument.as_ref())?;
            match (effect, argument) {
                (Effect::Skip, _) => fate = Some(Command::Skip),
                (Effect::More, _) => fate = Some(Command::More),
                (Effect::Hide(hides), _) => is_hidden = Some(hides),
                (Effect::PopMode, _) => commands.push(Command::PopMode),
                (Effect::PushMode(mode), _) => commands.push(Command::PushMode(mode)),
                (Effect::SetMode(mode), _) => commands.push(Command::SetMode(mode)),
                (_, Some(name)) if name.text != END => {
                    (token, fate) = (self.vocabulary.terminal(&name.text, name.place), None)
                }
                _ => fate = Some(Command::End),
            }
            effects.push(effect);
        }
        let fate = fate.or((is_hidden == Some(true)).then_some(Command::Skip));
        // A channel holds for the rest of a token that `more` goes on with, unless a later part sets another.
        commands.extend(
            is_hidden.filter(|_| fate.is_none_or(|it| it == Command::More)).map(Command::Hide),
        );
        commands.extend(fate);
        Ok(LexerAlternative {
            pattern: self.sequence(written)?,
            token: fate.is_none().then_some(token),
            commands,
            effects,
        })
    }

    fn effect(&self, command: &Placed, argument: Option<&Placed>) -> Parsed<Effect> {
        // ANTLR finds a command by the name of its template, which has a capital.
        let mut letters = command.text.chars();
        let first = letters.next().map(|it| it.to_ascii_lowercase());
        Ok(match (&*first.into_iter().chain(letters).collect::<String>(), argument) {
            ("skip", None) => Effect::Skip,
            ("more", None) => Effect::More,
            ("type", Some(name)) => self.set_type(name),
            ("channel", Some(name)) => {
                Effect::Hide(!matches!(&*name.text, "0" | "DEFAULT_TOKEN_CHANNEL"))
            }
            ("popMode", None) => Effect::PopMode,
            ("pushMode", Some(name)) => Effect::PushMode(self.mode(name)?),
            ("mode", Some(name)) => Effect::SetMode(self.mode(name)?),
            _ => {
                let help = "the commands are `skip`, `more`, `popMode`, `type(…)`, `channel(…)`, `mode(…)` and `pushMode(…)`";
                return fail(command.place, "this is not a command, as it is written", help);
            }
        })
    }

    /// No parser takes a type that the grammar lacks.
    fn set_type(&self, name: &Placed) -> Effect {
        self.vocabulary.type_of(&name.text).map_or(Effect::Reject, Effect::Type)
    }

    fn mode(&self, name: &Placed) -> Parsed<u32> {
        let numbered = name.text.parse().ok().filter(|&it| it < self.modes.len());
        match self.modes.iter().position(|it| *it == name.text).or(numbered) {
            Some(mode) => Ok(mode as u32),
            None => {
                let help = format!("the modes are {}", listed(self.modes.iter().copied(), "and"));
                fail(name.place, format!("mode `{}` is not defined", name.text), help)
            }
        }
    }

    fn sequence(&self, written: &Alternative) -> Parsed<Pattern> {
        let mut parts = Vec::new();
        for part in written.parts() {
            let pattern = match part {
                Part::Element(element) => self.pattern(element)?,
                Part::Code(Duty::LexerAction, place) => Pattern::Action(Hook::at(place)),
                Part::Code(_, place) => Pattern::Predicate(Hook::at(place)),
            };
            match pattern {
                Pattern::Sequence(inside) => parts.extend(inside),
                other => parts.push(other),
            }
        }
        Ok(Pattern::Sequence(parts))
    }

    fn pattern(&self, element: &Element) -> Parsed<Pattern> {
        Ok(match &element.atom {
            Atom::Name(name) if name == END => Pattern::End,
            Atom::Name(name) => {
                Pattern::Rule(self.vocabulary.implicit.len() + self.index(name, element)?)
            }
            Atom::Literal(text) => Pattern::Sequence(self.characters(text).collect()),
            Atom::Set(..) | Atom::Any | Atom::Not(_) => {
                Pattern::Set(self.set(element, 0, &mut 0)?.scalars())
            }
            Atom::Block(inside) => {
                Pattern::Choice(inside.iter().map(|it| self.sequence(it)).collect::<Parsed<_>>()?)
            }
            &Atom::Repeat { ref inner, bounds } => {
                Pattern::Repeat { inner: self.pattern(inner)?.into(), bounds }
            }
        })
    }

    fn index(&self, name: &str, element: &Element) -> Parsed<usize> {
        self.indexes.get(name).copied().map_or_else(
            || {
                let meant = nearest(name, self.rules.iter().map(|it| &*it.name.text));
                let help = meant.map_or("a lexer rule can use only lexer rules".into(), |it| {
                    format!("did you mean `{it}`?")
                });
                fail(element.place, format!("lexer rule `{name}` is not defined"), help)
            },
            Ok,
        )
    }

    fn characters(&self, text: &str) -> impl Iterator<Item = Pattern> {
        text.chars().map(|c| Pattern::Set(CharSet::new(self.cases((c.into(), c.into())))))
    }

    /// The characters of an element that matches one. `calls` counts the rules that have been looked into.
    fn set(&self, element: &Element, depth: usize, calls: &mut usize) -> Parsed<CharSet> {
        let mut union = |alternatives: &[Alternative]| {
            let mut ranges = Vec::new();
            for alternative in alternatives {
                let [only] = &alternative.elements[..] else { return not_a_set(element) };
                ranges.extend(self.set(only, deeper(depth, element.place)?, calls)?.ranges());
            }
            *calls += 1;
            if *calls > self.rules.len() + SPARE_CALLS {
                not_a_set(element)
            } else {
                Ok(CharSet::new(ranges))
            }
        };
        match &element.atom {
            Atom::Set(ranges, properties) => Ok(CharSet::new(
                ranges
                    .iter()
                    .flat_map(|&it| self.cases(it))
                    .chain(properties.ranges().iter().copied()),
            )),
            Atom::Literal(text) if text.chars().count() == 1 => {
                Ok(CharSet::new(text.chars().flat_map(|c| self.cases((c.into(), c.into())))))
            }
            Atom::Any => Ok(CharSet::range(0, CharSet::LAST_CHAR)),
            Atom::Block(inside) => union(inside),
            Atom::Name(name) if name != END => {
                union(&self.rules[self.index(name, element)?].alternatives)
            }
            Atom::Not(inner) => Ok(self.set(inner, depth, calls)?.complement(CharSet::LAST_CHAR)),
            _ => not_a_set(element),
        }
    }

    /// A range in both cases if case is ignored, unless its ends do not have their other cases alike.
    fn cases(&self, (low, high): (u32, u32)) -> [(u32, u32); 2] {
        let only = |value: u32, mapped: Option<Vec<char>>| match mapped.as_deref() {
            Some(&[c]) => c.into(),
            _ => value,
        };
        if !self.ignores_case {
            return [(low, high); 2];
        }
        let lower =
            [low, high].map(|it| only(it, char::from_u32(it).map(|c| c.to_lowercase().collect())));
        let upper =
            [low, high].map(|it| only(it, char::from_u32(it).map(|c| c.to_uppercase().collect())));
        let is_mixed = (lower[0] == low) != (lower[1] == high);
        let is_alike =
            lower[0] <= lower[1] && lower[1] - lower[0] == upper[1].wrapping_sub(upper[0]);
        if is_alike && !is_mixed { [lower.into(), upper.into()] } else { [(low, high); 2] }
    }
}

fn not_a_set<T>(element: &Element) -> Parsed<T> {
    fail(
        element.place,
        "this is more than one character, so `~` cannot take it",
        "give `~` characters, ranges and sets",
    )
}
