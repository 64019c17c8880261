//! The right side of an ANTLR rule, in the lexer or the parser.

use super::file::{Alternative, Atom, Element};
use super::header::{named_actions, options, version_3};
use super::scan::{self, code, eat, expect, name, sees, skip_blanks, word};
use crate::read::cursor::{Cursor, unclosed};
use crate::read::{Parsed, deeper};
use crate::syntax::{Bounds, Code, Place};

pub struct Body<'b, 'a> {
    pub cursor: &'b mut Cursor<'a>,
    pub is_lexical: bool,
    pub code: &'b mut Vec<Code>,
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
        let is_right_associative = self.element_options()? == "<assoc=right>";
        while self.skip_code()? {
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
        Ok(Alternative { elements, place, label, is_right_associative, commands })
    }

    /// Steps over actions and predicates, and returns whether an element comes next.
    fn skip_code(&mut self) -> Parsed<bool> {
        while let Some(place @ Place::File(_, start, end)) = code(self.cursor, '{', '}')? {
            let mut inside = Cursor { at: start + 1, ..*self.cursor };
            skip_blanks(&mut inside);
            if inside.rest().starts_with("$channel") {
                return version_3(place, "this action");
            }
            let is_in_lexer = self.is_lexical;
            let what = match (eat(self.cursor, "?"), is_in_lexer) {
                (true, true) => Some("a lexer's predicate"),
                (true, false) => Some("a predicate"),
                (false, true) if inside.at + 1 < end => Some("a lexer's action"),
                (false, _) => None,
            };
            self.code.extend(what.map(|what| Code { place, what, is_in_lexer }));
            self.element_options()?;
        }
        skip_blanks(self.cursor);
        if ["=>", "^", "!"].iter().any(|mark| sees(*self.cursor, mark)) {
            return version_3(self.cursor.here(), "this mark");
        }
        Ok(!matches!(self.cursor.peek(), None | Some('|' | ';' | ')' | '#'))
            && !sees(*self.cursor, "->"))
    }

    /// Steps over any `<…>`, and returns it without its spaces.
    fn element_options(&mut self) -> Parsed<String> {
        Ok(match code(self.cursor, '<', '>')? {
            Some(Place::File(_, start, end)) => {
                self.cursor.text[start..end].split_whitespace().collect()
            }
            _ => String::new(),
        })
    }

    fn element(&mut self, depth: usize) -> Parsed<Element> {
        let mut ahead = *self.cursor;
        if word(&mut ahead).is_some()
            && !sees(ahead, "=>")
            && (eat(&mut ahead, "=") || eat(&mut ahead, "+="))
        {
            *self.cursor = ahead;
        }
        let inner = self.atom(depth)?;
        let mut ahead = *self.cursor;
        skip_blanks(&mut ahead);
        let Some(bounds) = ahead.bump().and_then(Bounds::of_operator) else { return Ok(inner) };
        let bounds = Bounds { is_lazy: eat(&mut ahead, "?"), ..bounds };
        *self.cursor = ahead;
        let place = inner.place.to(ahead.since(ahead.at));
        Ok(Element { atom: Atom::Repeat { inner: inner.into(), bounds }, place })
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
        self.element_options()?;
        Ok(Element { atom, place })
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
            return version_3(option.place, "this option");
        }
        named_actions(self.cursor)?;
        eat(self.cursor, ":");
        let inside = self.alternatives(depth)?;
        if eat(self.cursor, ")") { Ok(Atom::Block(inside)) } else { unclosed(opening, '(', ')') }
    }
}
