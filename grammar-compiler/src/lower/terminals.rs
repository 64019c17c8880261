//! What each terminal means in each input mode.

use super::{Helper, Lowering};
use crate::check::{lexer_help, reads};
use crate::diagnostic::Diagnostic;
use crate::pattern;
use crate::plain::{CharSet, Symbol, Terminal, TerminalId};
use crate::syntax::{Form, Item, Mode, Place, Unit};

impl Lowering<'_> {
    pub(super) fn terminal_item(&mut self, item: &Item, out: &mut Vec<Symbol>) {
        let place = item.place;
        match &item.form {
            Form::Regex(pattern) if self.check_pattern(pattern, place, "regex") => {
                out.push(self.terminal(Terminal::Regex(pattern.clone())));
            }
            // While the mode is in doubt, so is everything below.
            _ if self.checked.mode.is_none() => {}
            Form::Text { text, ignores_case } => {
                self.doubt_text(text, *ignores_case, place);
                self.text(text, *ignores_case, place, out)
            }
            Form::Values(unit, values) => self.values(*unit, values, place, out),
            Form::Class { unit, ranges, is_negated } => {
                self.class(*unit, ranges, *is_negated, place, out)
            }
            _ => {}
        }
    }

    pub(super) fn check_pattern(&mut self, text: &str, place: Place, keyword: &str) -> bool {
        if let Err(limit) = self.pattern_budget.spend(pattern::cost(text)) {
            self.report_once(limit, place);
            return false;
        }
        let (message, help) = match (pattern::parse(text), self.checked.mode) {
            (Err(fault), _) => fault,
            (Ok(_), Some(mode)) if !matches!(mode, Mode::Tokens | Mode::Contextual) => (
                format!(
                    "`{keyword}` is only for tokens, and this grammar reads {}",
                    reads(mode, self.checked.given_lexer)
                ),
                lexer_help(
                    self.checked.given_lexer,
                    "add `input tokens;` or `input contextual;`, or write it with characters, classes and repetitions",
                ),
            ),
            (Ok(_), mode) if mode == Some(Mode::Contextual) || self.is_inside_token() => {
                return true;
            }
            // Skipping white space again is needless, but does no harm.
            (Ok(hir), _) if keyword == "skip" && pattern::is_all_white_space(&hir) => return true,
            (Ok(hir), _) if pattern::first_characters(&hir).is_all_white_space() => (
                "this regex can never match, because white space before a token is skipped".into(),
                "begin it after the white space, or add `input contextual;`, which skips only what `skip` names",
            ),
            (Ok(hir), _) => {
                if keyword != "skip" && pattern::first_characters(&hir).names_line_end() {
                    self.doubt_line_end(place);
                }
                return true;
            }
        };
        self.diagnostics.error(place, message).help(help);
        false
    }

    /// Warns of an inline terminal that counts on a line end, if the mode skips those.
    pub(super) fn doubt_line_end(&mut self, place: Place) {
        if place.file().is_none() && self.grammar.mode.skips_white_space() {
            self.diagnostics.doubt(Diagnostic::doubt(
                place,
                format!(
                    "the line end in this is never seen, because white space between {} is skipped",
                    reads(self.grammar.mode, self.checked.given_lexer)
                ),
                "if line ends matter, add `input contextual;`, which skips only what `skip` names",
            ));
        }
    }

    /// The longest match wins, so `skip regex(r"\s+")` takes any line end that has a space beside it.
    fn doubt_greedy_skips(&mut self) {
        if std::mem::replace(&mut self.has_line_end, true) {
            return;
        }
        for skip in &self.checked.skips {
            if pattern::parse(&skip.text).is_ok_and(|hir| pattern::repeats_line_ends(&hir)) {
                self.diagnostics.doubt(Diagnostic::doubt(
                    skip.place,
                    "this skips a line end that a rule wants, if other white space touches it",
                    "leave line ends out of it, as in `[ \\t\\r]+`",
                ));
            }
        }
    }

    fn doubt_text(&mut self, text: &str, ignores_case: bool, place: Place) {
        if text.contains(['\n', '\r']) {
            self.doubt_line_end(place);
        }
        if matches!(text, "\n" | "\r\n") && self.grammar.mode == Mode::Contextual {
            self.doubt_greedy_skips();
        }
        let has_other_case = |c: &char| !c.is_ascii() && !c.to_lowercase().eq(c.to_uppercase());
        if let Some(letter) =
            text.chars().find(has_other_case).filter(|_| ignores_case && place.file().is_none())
        {
            self.diagnostics.doubt(Diagnostic::doubt(
                place,
                format!("`i` ignores the case of ASCII only, and so not that of {letter:?}"),
                "among tokens, write `regex(\"(?i)…\")`; among characters, a class for each letter",
            ));
        }
    }

    pub(super) fn terminal(&mut self, terminal: Terminal) -> Symbol {
        let mut key = terminal.clone();
        if let Terminal::Text { text, ignores_case: true } = &mut key {
            text.make_ascii_lowercase();
        }
        Symbol::Terminal(*self.known.terminals.entry(key).or_insert_with(|| {
            self.grammar.terminals.push(terminal);
            TerminalId(self.grammar.terminals.len() as u32 - 1)
        }))
    }

    pub(super) fn set(&mut self, set: CharSet) -> Symbol {
        if set.ranges().is_empty() {
            self.choice(Vec::new())
        } else {
            self.terminal(Terminal::Set(set))
        }
    }

    /// One symbol for sets in a row, or none for none.
    fn string(&mut self, sets: impl Iterator<Item = CharSet>, place: Place) -> Option<Symbol> {
        let symbols: Vec<Symbol> = sets.map(|set| self.set(set)).collect();
        if symbols.len() < 2 {
            return symbols.first().copied();
        }
        Some(self.helper(Helper::String(symbols.clone()), |this, helper| {
            this.afford(symbols.len() as u64, place);
            this.grammar.strings.push(helper);
            this.define(helper, vec![(0, symbols)]);
        }))
    }

    fn text(&mut self, text: &str, ignores_case: bool, place: Place, out: &mut Vec<Symbol>) {
        match self.grammar.mode {
            Mode::Chars => out.extend(
                self.string(text.chars().map(|c| CharSet::of_char(c, ignores_case)), place),
            ),
            Mode::Bytes => {
                out.extend(self.string(
                    text.bytes().map(|byte| CharSet::of_char(byte.into(), ignores_case)),
                    place,
                ));
            }
            Mode::Contextual | Mode::Antlr | Mode::Own | Mode::Coded => {
                out.extend((!text.is_empty()).then(|| self.word(text, ignores_case)))
            }
            _ if !text.is_empty() && text.trim().is_empty() => self.white_space(place),
            Mode::Tokens | Mode::Words => {
                out.extend(text.split_whitespace().map(|word| self.word(word, ignores_case)));
            }
        }
    }

    fn word(&mut self, text: &str, ignores_case: bool) -> Symbol {
        let ignores_case = ignores_case && text.contains(|c: char| c.is_ascii_alphabetic());
        self.terminal(Terminal::Text { text: text.into(), ignores_case })
    }

    /// In a file it stands for the white space that is skipped anyway.
    fn white_space(&mut self, place: Place) {
        if place.file().is_none() {
            let message = format!(
                "this can never match, because white space between {} is skipped",
                reads(self.grammar.mode, self.checked.given_lexer)
            );
            self.diagnostics
                .error(place, message)
                .help("remove it, or add `input chars;` to match every character exactly")
                .help("if line ends or spaces matter between tokens, add `input contextual;`, and a `skip` for the rest");
        }
    }

    /// Whether values of `unit` up to `highest` mean anything in this mode.
    fn fits(&mut self, unit: Unit, highest: Option<u32>, place: Place) -> bool {
        let (message, help) = match (unit, self.grammar.mode == Mode::Bytes, highest) {
            (Unit::Byte, false, Some(0x80..)) => (
                format!(
                    "a byte past ASCII is not a character, and this grammar reads {}",
                    reads(self.grammar.mode, self.checked.given_lexer)
                ),
                "write a character, or use `input bytes;`",
            ),
            (Unit::Number, true, Some(0x100..)) => (
                "this value does not fit in a byte".to_owned(),
                "use `input chars;` to read it as a character",
            ),
            _ => return true,
        };
        self.diagnostics.error(place, message).help(help);
        false
    }

    fn values(&mut self, unit: Unit, values: &[u32], place: Place, out: &mut Vec<Symbol>) {
        if !self.fits(unit, values.iter().copied().max(), place) {
            return;
        }
        if self.grammar.mode == Mode::Bytes {
            return out
                .extend(self.string(values.iter().map(|&byte| CharSet::range(byte, byte)), place));
        }
        match values.iter().copied().map(char::from_u32).collect::<Option<String>>() {
            Some(text) => self.text(&text, false, place, out),
            // No text holds a surrogate.
            None => out.push(self.choice(Vec::new())),
        }
    }

    fn class(
        &mut self,
        unit: Unit,
        ranges: &[(u32, u32)],
        is_negated: bool,
        place: Place,
        out: &mut Vec<Symbol>,
    ) {
        let (mode, set) = (self.grammar.mode, CharSet::new(ranges.iter().copied()));
        if !self.fits(unit, set.highest(), place) {
            return;
        }
        if mode == Mode::Bytes && unit == Unit::Char && set.highest() > Some(0x7F) {
            return self.encoded_class(ranges, is_negated, place, out);
        }
        let last = if mode == Mode::Bytes { 0xFF } else { CharSet::LAST_CHAR };
        let set = if is_negated { set.complement(last) } else { set }.scalars();
        if mode.skips_white_space() && set.is_all_white_space() {
            return self.white_space(place);
        } else if set.names_line_end() {
            self.doubt_line_end(place);
        }
        out.push(self.set(set));
    }

    /// A class in a grammar of bytes, where each character past ASCII stands for its UTF-8.
    fn encoded_class(
        &mut self,
        ranges: &[(u32, u32)],
        is_negated: bool,
        place: Place,
        out: &mut Vec<Symbol>,
    ) {
        let (ascii, wide): (Vec<_>, Vec<_>) = ranges.iter().partition(|&&(_, high)| high <= 0x7F);
        if is_negated || wide.iter().any(|(low, high)| low != high) {
            let message = "a range of characters past ASCII is not a range of bytes";
            self.diagnostics
                .error(place, message)
                .help("write byte ranges such as `b'\\x80'..=b'\\xBF'`, or use `input chars;`");
            return;
        }
        let mut alternatives = Vec::new();
        if !ascii.is_empty() {
            alternatives.push(vec![self.set(CharSet::new(ascii))]);
        }
        let wide = CharSet::new(wide);
        for c in wide.ranges().iter().flat_map(|&(low, high)| low..=high).filter_map(char::from_u32)
        {
            let mut symbols = Vec::new();
            self.text(c.encode_utf8(&mut [0; 4]), false, place, &mut symbols);
            alternatives.push(symbols);
        }
        out.push(self.choice(alternatives));
    }
}
