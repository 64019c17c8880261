//! Flattens the macro's token trees, so that nothing recurses before the nesting limit is checked.

use crate::syntax::{Place, Placed};
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use std::collections::BTreeMap;
use syn::Lit;

pub enum Token {
    Word(String),
    /// A mark, and whether it touches the next one.
    Mark(char, bool),
    /// A literal, and its source text.
    Literal(Lit, String),
    /// An opening bracket, and the index of its partner.
    Open(char, usize),
    Close,
}

/// The macro's tokens as they came, which a [`Place::Tokens`] indexes. A closing bracket has no tree.
#[derive(Default)]
pub struct Written {
    trees: Vec<(Span, Option<TokenTree>)>,
    /// By token that has come from a file's text: where in that it is.
    pub(super) in_files: BTreeMap<usize, Place>,
}

impl Written {
    /// The spans of the first and the last token.
    pub fn ends(&self, place: Place) -> (Span, Span) {
        let span = |index: usize| self.trees.get(index).map_or_else(Span::call_site, |it| it.0);
        match place {
            Place::Tokens(first, last) => (span(first), span(last)),
            _ => (Span::call_site(), Span::call_site()),
        }
    }

    /// `place`, or where it is in a file if its tokens have come from one.
    pub fn in_file(&self, place: Place) -> Place {
        let Place::Tokens(first, last) = place else { return place };
        let ends = self.in_files.get(&first).zip(self.in_files.get(&last));
        ends.map_or(place, |(first, last)| first.to(*last))
    }

    /// The tokens of a type, a label or an action.
    pub fn tokens(&self, place: Place) -> TokenStream {
        let Place::Tokens(first, last) = place else { return TokenStream::new() };
        let (mut depth, mut stream) = (0, TokenStream::new());
        for (_, tree) in &self.trees[first..=last] {
            stream.extend(tree.clone().filter(|_| depth == 0));
            match tree {
                Some(TokenTree::Group(_)) => depth += 1,
                None => depth -= 1,
                Some(_) => {}
            }
        }
        stream
    }
}

/// Adds the tokens of `stream` to both lists.
pub fn flatten(stream: TokenStream, tokens: &mut Vec<Token>, written: &mut Written) {
    let mut open = vec![(stream.into_iter(), None::<(char, usize, Span)>)];
    while let Some((trees, bracket)) = open.last_mut() {
        let tree = trees.next();
        let (token, span) = match tree.clone() {
            Some(TokenTree::Ident(word)) => {
                (Token::Word(word.to_string().trim_start_matches("r#").into()), word.span())
            }
            Some(TokenTree::Punct(mark)) => {
                (Token::Mark(mark.as_char(), mark.spacing() == Spacing::Joint), mark.span())
            }
            Some(TokenTree::Literal(literal)) => {
                let (text, span) = (literal.to_string(), literal.span());
                (Token::Literal(Lit::new(literal), text), span)
            }
            Some(TokenTree::Group(group)) => {
                let bracket = match group.delimiter() {
                    Delimiter::Parenthesis => Some('('),
                    Delimiter::Bracket => Some('['),
                    Delimiter::Brace => Some('{'),
                    // What a `macro_rules!` fragment arrives in.
                    Delimiter::None => None,
                };
                let closing = bracket.map(|bracket| (bracket, tokens.len(), group.span_close()));
                open.push((group.stream().into_iter(), closing));
                let Some(bracket) = bracket else { continue };
                (Token::Open(bracket, 0), group.span_open())
            }
            None => {
                let bracket = *bracket;
                open.pop();
                let Some((bracket, at, span)) = bracket else { continue };
                tokens[at] = Token::Open(bracket, tokens.len());
                (Token::Close, span)
            }
        };
        tokens.push(token);
        written.trees.push((span, tree));
    }
}

/// The tokens from `at` up to `end`.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub all: &'a [Token],
    pub written: &'a Written,
    pub at: usize,
    pub end: usize,
}

impl<'a> Tokens<'a> {
    pub fn peek(&self) -> Option<&'a Token> {
        self.all[..self.end].get(self.at)
    }

    pub fn is_empty(&self) -> bool {
        self.at >= self.end
    }

    /// Steps over one token or one whole group.
    pub fn skip(&mut self) {
        self.at = 1 + if let Some(&Token::Open(_, close)) = self.peek() { close } else { self.at };
    }

    /// The place of the next token, or else of the last.
    pub fn here(&self) -> Place {
        if self.is_empty() { self.previous() } else { Place::Tokens(self.at, self.at) }
    }

    pub fn previous(&self) -> Place {
        self.since(self.at.saturating_sub(1))
    }

    pub fn since(&self, start: usize) -> Place {
        Place::Tokens(start, self.at.saturating_sub(1).max(start))
    }

    /// The tokens since `start`, with their text run together.
    pub fn placed_since(&self, start: usize) -> Placed {
        let place = self.since(start);
        Placed { text: self.written.tokens(place).to_string().replace(' ', ""), place }
    }

    /// All that is left, as it came.
    pub fn stream(&self) -> TokenStream {
        if self.is_empty() {
            return TokenStream::new();
        }
        self.written.tokens(Place::Tokens(self.at, self.end - 1))
    }

    pub fn sees(&self, marks: &str) -> bool {
        { *self }.eat(marks)
    }

    /// Reads marks in a row. Another macro may have put spaces between them.
    pub fn eat(&mut self, marks: &str) -> bool {
        let mut ahead = *self;
        for mark in marks.chars() {
            match ahead.peek() {
                Some(&Token::Mark(found, _)) if found == mark => ahead.at += 1,
                _ => return false,
            }
        }
        *self = ahead;
        true
    }

    pub fn word(&mut self) -> Option<Placed> {
        let Some(Token::Word(word)) = self.peek() else { return None };
        self.at += 1;
        Some(Placed { text: word.clone(), place: self.previous() })
    }

    /// Reads a string that has no suffix.
    pub fn string(&mut self) -> Option<Placed> {
        let Some(Token::Literal(Lit::Str(string), _)) = self.peek() else { return None };
        string.suffix().is_empty().then(|| {
            self.at += 1;
            Placed { text: string.value(), place: self.previous() }
        })
    }

    /// Reads a group that opens with `bracket`, and returns what is inside.
    pub fn group(&mut self, bracket: char) -> Option<Self> {
        let Some(&Token::Open(found, close)) = self.peek() else { return None };
        let inside = Self { at: self.at + 1, end: close, ..*self };
        (found == bracket).then(|| self.skip()).map(|()| inside)
    }

    /// Reads `Name` or `<a name-in brackets>`.
    pub fn name(&mut self) -> Option<Placed> {
        let (start, mut ahead) = (self.at, *self);
        if !ahead.eat("<") {
            return self.word();
        }
        let (mut text, mut after_word) = (String::new(), false);
        while !(after_word && ahead.eat(">")) {
            match ahead.peek()? {
                Token::Word(word) | Token::Literal(Lit::Int(_) | Lit::Float(_), word) => {
                    text += if after_word { " " } else { "" };
                    text += word;
                    after_word = true;
                }
                &Token::Mark(mark @ ('-' | '.' | '/'), _) if !text.is_empty() => {
                    text.push(mark);
                    after_word = false;
                }
                _ => return None,
            }
            ahead.at += 1;
        }
        *self = ahead;
        Some(Placed { text, place: self.since(start) })
    }

    /// Reads `a-name` that lacks its angle brackets, or does not move.
    pub fn hyphenated(&mut self) -> Option<Placed> {
        let (start, mut ahead) = (self.at, *self);
        let mut text = ahead.word()?.text;
        while let [Token::Mark('-', _), Token::Word(part) | Token::Literal(Lit::Int(_), part), ..] =
            &ahead.all[ahead.at..ahead.end]
        {
            text.extend(["-", part]);
            ahead.at += 2;
        }
        (ahead.at > start + 1)
            .then(|| *self = ahead)
            .map(|()| Placed { text, place: self.since(start) })
    }

    /// Reads a name, rightly written or not.
    pub fn any_name(&mut self) -> Option<Placed> {
        self.hyphenated().or_else(|| self.name())
    }

    /// Reads `#[…]` or `#![…]`, and returns whether it is the second, and what is inside.
    pub fn attribute(&mut self) -> Option<(bool, Self)> {
        let mut ahead = *self;
        let is_inner = ahead.eat("#").then(|| ahead.eat("!"))?;
        ahead.group('[').inspect(|_| *self = ahead).map(|inside| (is_inner, inside))
    }

    /// Reads a `///` or `//!` comment.
    pub fn doc(&mut self) -> Option<String> {
        let mut ahead = *self;
        let (_, mut inside) = ahead.attribute()?;
        let is_doc = inside.word()?.text == "doc" && inside.eat("=");
        let text = inside.string().filter(|_| is_doc)?.text;
        *self = ahead;
        Some(text)
    }

    /// The next token, for a message.
    pub fn describe(&self) -> String {
        match self.peek() {
            Some(Token::Word(text) | Token::Literal(_, text)) => format!("`{text}`"),
            Some(Token::Mark(mark, _) | Token::Open(mark, _)) => format!("`{mark}`"),
            Some(Token::Close) | None => "nothing".into(),
        }
    }
}
