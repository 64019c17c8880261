//! The right side of an ANTLR rule, in the lexer or the parser.

use super::actions::piece;
use super::file::{Alternative, Atom, Element};
use super::header::{named_actions, option_value, options, version_3};
use super::scan::{self, code, eat, expect, name, sees, skip_blanks, word};
use crate::diagnostic::Diagnostic;
use crate::read::cursor::{Cursor, unclosed};
use crate::read::{Parsed, deeper};
use crate::syntax::{Bounds, Code, Duty, Place, Placed};

pub struct Body<'b, 'a> {
    pub cursor: &'b mut Cursor<'a>,
    pub is_lexical: bool,
    pub code: &'b mut Vec<Code>,
    pub doubts: &'b mut Vec<Diagnostic>,
}

impl Body<'_, '_> {
    pub fn alternatives(&mut self, depth: usize) -> Parsed<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative(depth)?];
        while eat(self.cursor, "|") {
            alternatives.push(self.alternative(depth)?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, depth: usize) -> Parsed<Alternative> {
        let (start, mut elements, mut commands) = (self.cursor.at - 1, Vec::new(), Vec::new());
        let is_right_associative = self.associativity()?;
        let mut code = Vec::new();
        while self.code_before(elements.len(), &mut code)? {
            elements.push(self.element(depth)?);
        }
        let place = self.cursor.since(start);
        if eat(self.cursor, "->") {
            if !self.is_lexical {
                return version_3(
                    self.cursor.since(self.cursor.at - 2),
                    "a rewrite in a parser rule",
                );
            }
            while commands.is_empty() || eat(self.cursor, ",") {
                const HELP: &str = "commands look like `-> skip` and `-> type(A), pushMode(B)`";
                let command = name(self.cursor, HELP)?;
                let argument =
                    eat(self.cursor, "(").then(|| name(self.cursor, HELP)).transpose()?;
                argument.iter().try_for_each(|_| expect(self.cursor, ")", HELP))?;
                commands.push((command, argument));
            }
        }
        let label =
            eat(self.cursor, "#").then(|| name(self.cursor, "write `# Label`")).transpose()?;
        Ok(Alternative { elements, code, place, label, is_right_associative, commands })
    }

    /// Reads the actions and predicates before the element at `index`, and returns whether that comes next.
    fn code_before(&mut self, index: usize, all: &mut Vec<(usize, Duty, Place)>) -> Parsed<bool> {
        while let Some(place @ Place::File(_, start, end)) = code(self.cursor, '{', '}')? {
            let mut inside = Cursor { at: start + 1, ..*self.cursor };
            skip_blanks(&mut inside);
            if self.is_lexical && inside.rest().starts_with("$channel") {
                return version_3(place, "this action");
            }
            let duty = match (eat(self.cursor, "?"), self.is_lexical) {
                (true, true) => Duty::LexerPredicate,
                (true, false) => Duty::ParserPredicate,
                (false, true) => Duty::LexerAction,
                (false, false) => Duty::ParserAction,
            };
            if duty.is_predicate() || inside.at + 1 < end {
                self.code.push(piece(*self.cursor, duty, place));
                all.extend((duty != Duty::ParserAction).then_some((index, duty, place)));
            }
            self.element_options()?;
        }
        skip_blanks(self.cursor);
        if ["=>", "^", "!"].iter().any(|mark| sees(*self.cursor, mark)) {
            return version_3(self.cursor.here(), "this mark");
        }
        Ok(!matches!(self.cursor.peek(), None | Some('|' | ';' | ')' | '#'))
            && !sees(*self.cursor, "->"))
    }

    /// Reads any options of an alternative, and returns whether it groups to the right.
    fn associativity(&mut self) -> Parsed<bool> {
        let Some(value) = self.element_options()? else { return Ok(false) };
        if !matches!(&*value.text, "left" | "right") {
            let message = "this is neither `left` nor `right`, so the operator groups to the left";
            self.doubts.push(Diagnostic::doubt(value.place, message, "write one, in lower case"));
        }
        Ok(value.text == "right")
    }

    /// Reads any `<name = value, …>`, and returns the value of `assoc`.
    fn element_options(&mut self) -> Parsed<Option<Placed>> {
        let mut inside = *self.cursor;
        let mut assoc = None;
        if code(self.cursor, '<', '>')?.is_some() && eat(&mut inside, "<") {
            while let Some(option) = word(&mut inside) {
                let value = eat(&mut inside, "=").then(|| option_value(&mut inside)).transpose()?;
                assoc = value.filter(|_| option.text == "assoc").or(assoc);
                eat(&mut inside, ",");
            }
            // A value in braces may hold a `>` of its own.
            if eat(&mut inside, ">") {
                *self.cursor = inside;
            }
        }
        Ok(assoc)
    }

    fn element(&mut self, depth: usize) -> Parsed<Element> {
        let mut ahead = *self.cursor;
        let label = word(&mut ahead)
            .filter(|_| !sees(ahead, "=>") && (eat(&mut ahead, "=") || eat(&mut ahead, "+=")));
        if label.is_some() {
            *self.cursor = ahead;
        }
        let inner = Element { label, ..self.atom(depth)? };
        let mut ahead = *self.cursor;
        skip_blanks(&mut ahead);
        let Some(bounds) = ahead.bump().and_then(Bounds::of_operator) else { return Ok(inner) };
        let bounds = Bounds { is_lazy: eat(&mut ahead, "?"), ..bounds };
        *self.cursor = ahead;
        let place = inner.place.to(ahead.since(ahead.at));
        Ok(Element { atom: Atom::Repeat { inner: inner.into(), bounds }, label: None, place })
    }

    fn atom(&mut self, depth: usize) -> Parsed<Element> {
        skip_blanks(self.cursor);
        let (start, opening) = (self.cursor.at, self.cursor.here());
        let atom = match self.cursor.peek() {
            Some('\'') => scan::literal_or_range(self.cursor)?,
            Some('[') if self.is_lexical => scan::set(self.cursor)?,
            Some('.') => {
                self.cursor.bump();
                Atom::Any
            }
            Some('~') => {
                self.cursor.bump();
                Atom::Not(self.atom(deeper(depth, opening)?)?.into())
            }
            Some('(') => self.block(deeper(depth, opening)?)?,
            _ => Atom::Name(self.reference()?),
        };
        let place = self.cursor.since(start);
        if !self.is_lexical && matches!(atom, Atom::Name(_)) {
            code(self.cursor, '[', ']')?;
        }
        if let Some(value) = self.element_options()?.filter(|it| it.text == "right") {
            let message = "ANTLR 4 ignores `assoc` here, so this operator groups to the left";
            let help = "write `<assoc=right>` at the beginning of the alternative";
            self.doubts.push(Diagnostic::doubt(value.place, message, help));
        }
        Ok(Element { atom, label: None, place })
    }

    fn reference(&mut self) -> Parsed<String> {
        let help = match self.cursor.peek() {
            Some('"') => "a literal takes single quotes",
            Some('[') => "only a lexer rule, whose name begins with a capital, can have a set",
            Some(':') => "end the rule before this one with `;`",
            _ => "a rule is `name : elements ;`",
        };
        word(self.cursor).map_or_else(
            || self.cursor.unexpected("a name, a literal or a block", help),
            |it| Ok(it.text),
        )
    }

    fn block(&mut self, depth: usize) -> Parsed<Atom> {
        let opening = self.cursor.here();
        self.cursor.bump();
        if let Some((option, _)) = options(self.cursor)?.iter().find(|it| it.0.text == "greedy") {
            let message = "ANTLR 4 ignores this option, so the loop is greedy unless it has a `?`";
            let help = "write a lazy loop as `( … )*?`";
            self.doubts.push(Diagnostic::doubt(option.place, message, help));
        }
        named_actions(self.cursor, self.code)?;
        eat(self.cursor, ":");
        let inside = self.alternatives(depth)?;
        if eat(self.cursor, ")") { Ok(Atom::Block(inside)) } else { unclosed(opening, '(', ')') }
    }
}
