//! Tokens by logos, and then indentation as tokens of its own.

use logos::{Logos, SpannedIter};
use std::collections::VecDeque;
use std::ops::Range;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip(r"[ \r]+|#[^\n]*", allow_greedy = true))]
pub enum Token {
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("print")]
    Print,
    #[regex("[a-z_]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex("[-+*<=:()]", |lexer| lexer.slice().chars().next())]
    Mark(char),
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
    /// No arm of the grammar matches it, so it is reported as unknown text.
    Junk,
}

struct Layout<'a> {
    source: &'a str,
    tokens: SpannedIter<'a, Token>,
    ready: VecDeque<(Token, Range<usize>)>,
    /// The indentation of each open block.
    blocks: Vec<usize>,
    /// Line ends mean nothing inside brackets.
    brackets: usize,
    is_line_begun: bool,
}

pub fn lex(source: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let (tokens, ready) = (Token::lexer(source).spanned(), VecDeque::new());
    Layout { source, tokens, ready, blocks: Vec::new(), brackets: 0, is_line_begun: false }
}

impl Iterator for Layout<'_> {
    type Item = (Token, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.tokens.next() {
                Some((Ok(Token::Newline), _)) if self.brackets > 0 => {}
                Some((Ok(Token::Newline), span)) => self.end_line(span),
                Some((token, span)) => self.add(token.unwrap_or(Token::Junk), span),
                None => {
                    let end = self.source.len();
                    self.end_line(end..end);
                    self.indent_to(0, end);
                    break;
                }
            }
        }
        self.ready.pop_front()
    }
}

impl Layout<'_> {
    fn add(&mut self, token: Token, span: Range<usize>) {
        if !std::mem::replace(&mut self.is_line_begun, true) {
            let line = self.source[..span.start].rfind('\n').map_or(0, |at| at + 1);
            self.indent_to(span.start - line, span.start);
        }
        match token {
            Token::Mark('(') => self.brackets += 1,
            Token::Mark(')') => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        self.ready.push_back((token, span));
    }

    /// A blank line gives no token.
    fn end_line(&mut self, span: Range<usize>) {
        if std::mem::take(&mut self.is_line_begun) {
            self.ready.push_back((Token::Newline, span));
        }
    }

    /// A line between two levels closes one block and opens another, which the grammar refuses.
    fn indent_to(&mut self, width: usize, at: usize) {
        while self.blocks.pop_if(|open| *open > width).is_some() {
            self.ready.push_back((Token::Dedent, at..at));
        }
        if width > self.blocks.last().copied().unwrap_or(0) {
            self.blocks.push(width);
            self.ready.push_back((Token::Indent, at..at));
        }
    }
}
