//! Python. Its grammar has no predicates: a filter adds the indentation, and steers through f-strings.

use TokenKind::*;
use grammar_runtime::code::Lexing;

grammar_macro::grammar! {
    include concat!(env!("GRAMMARS_V4"), "/python/python3_14/PythonParser.g4");
    start file_input;

    code Python { nextToken => Python::filter }
}

#[derive(Default)]
struct Python {
    /// The widths of the blocks that are open.
    indents: Vec<usize>,
    open: Vec<Open>,
    /// Whether the logical line has had a token.
    is_in_line: bool,
}

#[derive(Clone, Copy)]
enum Open {
    Bracket,
    /// An f-string or a t-string, and a `{` in one. Each has the mode for that string's formats.
    String(LexerMode),
    Field(LexerMode),
}

impl Python {
    fn filter(&mut self, lexing: &mut Lexing<TokenKind>) {
        match lexing.kind() {
            _ if lexing.is_hidden() => {}
            BOM if lexing.before().is_empty() => lexing.hide(),
            NEWLINE if self.is_in_line && self.open.is_empty() => self.is_in_line = false,
            NEWLINE => lexing.hide(),
            EOF if self.open.is_empty() => {
                if self.is_in_line {
                    lexing.insert_before(NEWLINE);
                }
                self.indent(0, lexing);
            }
            _ => {
                if !std::mem::replace(&mut self.is_in_line, true) {
                    self.indent(width(lexing.before()), lexing);
                }
                self.follow_brackets(lexing);
            }
        }
    }

    fn indent(&mut self, width: usize, lexing: &mut Lexing<TokenKind>) {
        let mut has_closed = false;
        while self.indents.pop_if(|it| *it > width).is_some() {
            lexing.insert_before(DEDENT);
            has_closed = true;
        }
        // A line that falls between two blocks gets an `INDENT` too, which no rule takes there.
        if width > self.indents.last().copied().unwrap_or(0) {
            lexing.insert_before(INDENT);
            self.indents.extend((!has_closed).then_some(width));
        }
    }

    fn follow_brackets(&mut self, lexing: &mut Lexing<TokenKind>) {
        let is_in_code = lexing.mode() == LexerMode::DEFAULT_MODE;
        match (lexing.kind(), self.open.last().copied()) {
            (FSTRING_START | TSTRING_START, _) => {
                let [text, format] = string_modes(lexing.text());
                self.open.push(Open::String(format));
                lexing.push_mode(text);
            }
            (FSTRING_MIDDLE | TSTRING_MIDDLE, Some(Open::String(_)))
                if opens_field(lexing.text()) =>
            {
                lexing.give_back(1)
            }
            (LBRACE, Some(Open::String(format) | Open::Field(format))) if !is_in_code => {
                self.open.push(Open::Field(format));
                lexing.push_mode(LexerMode::DEFAULT_MODE);
            }
            // In `{x:=5}` the format is `=5`.
            (COLON | COLONEQUAL, Some(Open::Field(format))) => {
                lexing.give_back(lexing.text().len() - 1);
                lexing.set_kind(COLON);
                lexing.set_mode(format);
            }
            (FSTRING_END | TSTRING_END, _) => self.close(lexing),
            (RBRACE, Some(Open::Field(format))) => {
                // As Python's own tokenizer has it, a format ends in text, even if that is empty.
                let text =
                    if format.name().contains("FSTRING") { FSTRING_MIDDLE } else { TSTRING_MIDDLE };
                if !is_in_code && lexing.previous(0).kind() != text {
                    lexing.insert_before(text);
                }
                self.close(lexing);
            }
            (LPAR | LSQB | LBRACE, _) => self.open.push(Open::Bracket),
            (RPAR | RSQB | RBRACE, Some(Open::Bracket)) => _ = self.open.pop(),
            _ => {}
        }
    }

    fn close(&mut self, lexing: &mut Lexing<TokenKind>) {
        self.open.pop();
        lexing.pop_mode();
    }
}

/// The indentation of the line that `before` ends in.
fn width(before: &str) -> usize {
    let line = before.rsplit(['\n', '\u{C}', '\u{FEFF}']).next().unwrap_or_default();
    line.chars().fold(0, |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}

/// Whether a string's text has taken the lone `{` after a backslash or a quote.
fn opens_field(text: &str) -> bool {
    text.ends_with('{') && !text.ends_with("{{")
}

/// The modes for the text and for the formats of a string that begins with `start`, such as `rf"`.
fn string_modes(start: &str) -> [LexerMode; 2] {
    let quote = if start.ends_with('"') { 'D' } else { 'S' };
    let count = start.matches(['"', '\'']).count();
    let raw = if start.contains(['r', 'R']) { 'R' } else { '_' };
    let letter = if start.contains(['f', 'F']) { 'F' } else { 'T' };
    ["", "_FORMAT_SPECIFICATION"].map(|part| {
        let name = format!("{quote}Q{count}{raw}_{letter}STRING{part}_MODE");
        *LexerMode::ALL.iter().find(|it| it.name() == name).expect("the lexer has that mode")
    })
}
