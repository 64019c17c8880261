//! The edits that are tried at a site, each with its cost.

use super::race::ENOUGH;
use super::{Candidate, Change, Cost, Credit, Removed, Search, Site};
use crate::error::{Cause, GaveUp};
use crate::recover::blocks::{Hint, indentation};
use crate::recover::mender::{Mender, Spot};
use crate::recover::reader::Lexeme;
use crate::recover::unclosed::{Opener, before_trailers, line_end};
use crate::recover::words::{Role, is_word};
use alloc::vec::Vec;
use core::ops::Range;

/// How many of the marks at the end of its line an unclosed string may have been meant to hold.
const MOST_TRAILERS: usize = 4;

/// What an edit removes: the text from its site up to an offset.
type Cut = Option<(usize, Option<Opener>)>;

impl Search<'_, '_, '_> {
    /// Closes each bracket where the indentation says that it should have been, the earliest first.
    pub(super) fn try_layout(&mut self) -> Result<(), GaveUp> {
        for site in 0..self.sites.len() {
            let Spot { index, hint, nesting, lexeme, .. } = self.sites[site].spot;
            let is_suspect = index == self.error.index
                || self.mender.suspects.iter().any(|it| it.index == index);
            let is_outside =
                is_suspect && hint == Hint::Outside || lexeme.symbol == Err(Cause::EarlyEnd);
            let Some((opener, closer)) = self.mender.blocks.open(nesting).filter(|_| is_outside)
            else {
                continue;
            };
            let word = self.mender.words.iter().position(|it| it.kind == closer);
            for site in [self.closers_place(site, opener), site] {
                self.try_edit(site, None, word, Cost::SLIP)?;
            }
        }
        Ok(())
    }

    /// Where the closer of `opener` would be written, before the line that begins at `site`. It stands on the
    /// opener's line if all of the block does, and otherwise on one of its own.
    fn closers_place(&self, mut site: usize, opener: Range<usize>) -> usize {
        let (input, line) = (self.mender.input, site);
        let before = |site: usize| {
            let spot = self.sites[..site].last()?.spot;
            let is_inside = spot.index + 1 == self.sites[site].spot.index
                && spot.lexeme.span().start >= opener.end;
            is_inside.then(|| spot.lexeme.span())
        };
        while before(site).is_some_and(|it| input[it].trim_ascii().is_empty()) {
            site -= 1;
        }
        let last = before(site).unwrap_or(opener.clone());
        if input[opener.start..last.end].contains(&b'\n') {
            let ends_line = |&it: &usize| input[self.sites[it].spot.lexeme.span()].contains(&b'\n');
            return (site..line).find(ends_line).map_or(line, |it| it + 1);
        }
        // `[a;` has its terminator outside, and `{ a;` inside.
        let is_tight = input.get(opener.end).is_some_and(|it| !it.is_ascii_whitespace());
        site - usize::from(is_tight && last != opener && input[last] == *b";")
    }

    pub(super) fn try_slips(&mut self, site: usize) -> Result<(), GaveUp> {
        let (Spot { lexeme, .. }, input) = (self.sites[site].spot, self.mender.input);
        let (span, text) = (lexeme.span(), &input[lexeme.span()]);
        self.try_closing(site)?;
        self.try_respelling(site)?;
        let bracket = lexeme.symbol.ok().and_then(|it| self.mender.blocks.bracket(it, text));
        // Two openers in a row are common, and the first is no slip for a missing closer.
        let can_be_doubled = !is_word(text) && bracket.is_none_or(|it| it.role == Role::Closer);
        if can_be_doubled && !text.is_empty() && input[..span.start].ends_with(text) {
            let fits_layout = self.sites[site].spot.hint == Hint::ClosesEarly || bracket.is_none();
            let cost = if fits_layout { Cost::TYPO } else { Cost::SLIP };
            self.try_edit(site, Some((span.end, None)), None, cost)?;
        } else if lexeme.is_junk() && !is_word(text) {
            self.try_edit(site, Some((span.end, None)), None, Cost::SLIP)?;
        }
        // A terminator is likelier at the end of a line, and a comma within one.
        let is_at_line_end = text.starts_with(b"\n") || indentation(input, span.start).is_some();
        let (cost, roles) = match is_at_line_end && span.start < input.len() {
            true => (Cost::SLIP, [Role::Terminator, Role::Separator, Role::Closer]),
            false => (Cost::MISSING_MARK, [Role::Separator, Role::Closer, Role::Terminator]),
        };
        let marks = self.mender.words.partition_point(|it| it.cost <= Cost::MISSING_MARK);
        for role in roles {
            let cost = if role == Role::Closer { Cost::MISSING_MARK } else { cost };
            for word in 0..marks {
                if self.mender.words[word].role == role {
                    self.try_edit(site, None, Some(word), cost)?;
                }
            }
        }
        Ok(())
    }

    fn try_respelling(&mut self, site: usize) -> Result<(), GaveUp> {
        let (span, input) = (self.sites[site].spot.lexeme.span(), self.mender.input);
        if self.mender.scale > 1 || !is_word(&input[span.clone()]) {
            return Ok(());
        }
        // What is no keyword may have been cut into several tokens.
        let letters = input[span.end..].iter().take_while(|it| it.is_ascii_alphabetic());
        let end = span.end + letters.take(u8::MAX.into()).count();
        self.mender.credit.spend(Credit::steps_for(self.mender.words.len()) / 4);
        for word in 0..self.mender.words.len() {
            if self.mender.words[word].is_misspelt_as(&input[span.start..end]) {
                self.try_edit(site, Some((end, None)), Some(word), Cost::TYPO)?;
            }
        }
        Ok(())
    }

    /// Ends a string or a comment that opens at `site` with its line, or failing that with a later one.
    fn try_closing(&mut self, site: usize) -> Result<(), GaveUp> {
        let Mender { input, trial, reader, budget, words, scale, .. } = &mut *self.mender;
        let (Spot { lexeme, index, .. }, input, scale) = (self.sites[site].spot, *input, *scale);
        let (span, text) = (lexeme.span(), &input[lexeme.span()]);
        let opener = Opener::of(trial.terminals, &input[span.start..], lexeme.is_junk());
        let Some(opener) = opener.filter(|_| scale == 1) else { return Ok(()) };
        let inside = span.start + opener.text.len();
        let mut end = line_end(input, inside);
        let is_token = lexeme.symbol.is_ok() && span.end > inside;
        // A token may have ended at the quote that was meant to open the next.
        if is_token && span.end <= end {
            if index + 2 < self.error.index || !text.ends_with(opener.text.as_bytes()) {
                return Ok(());
            }
            end = inside.max(span.end - opener.text.len());
        }
        let mut kind_with = |inside| opener.with_string(inside, |it| reader.kind_of(it, budget));
        let spans_lines = opener.is_comment || kind_with(b'\n').is_some();
        let class = kind_with(b'x').map(|it| trial.terminals.alphabet.class(it));
        let word = words.iter().position(|it| Some(it.class) == class && it.spelling.is_none());
        if word.is_none() && !opener.is_comment && !lexeme.is_junk() {
            return Ok(());
        }
        let (first, least) = (self.candidates.len(), before_trailers(input, inside..end));
        let least = if opener.is_comment { end } else { least };
        for end in (least..end).take(MOST_TRAILERS).chain([end]) {
            self.try_edit(site, Some((end, Some(opener))), word, Cost::TYPO)?;
        }
        let reads_on = |it: &Candidate| it.reach.is_going || it.reach.taken >= ENOUGH;
        let floor = self.floor;
        while spans_lines && !is_token && end < input.len() {
            if self.candidates[first..].iter().any(reads_on) {
                break;
            }
            self.candidates.truncate(first);
            end = line_end(input, end + 1);
            // The last try is always paid for, or each later quote would be read to the end again.
            if self.mender.credit <= floor {
                (end, self.floor) = (input.len(), Credit::LOWEST);
            }
            self.try_edit(site, Some((end, Some(opener))), word, Cost::TYPO)?;
        }
        self.floor = floor;
        Ok(())
    }

    /// Removes the symbol at `site`, and inserts each word that can come, beside it and in its place. Each
    /// costs `more` too.
    pub(super) fn try_any_edit(&mut self, site: usize, more: Cost) -> Result<(), GaveUp> {
        let lexeme = self.sites[site].spot.lexeme;
        let cut = (lexeme.symbol != Err(Cause::EarlyEnd)).then_some((lexeme.span().end, None));
        let removal = match lexeme {
            _ if is_word(&self.mender.input[lexeme.span()]) => Cost::STRAY_WORD,
            _ if lexeme.is_junk() => Cost::SLIP,
            // A mark that ends its line is seldom there by accident.
            _ if ends_line(self.mender.input, lexeme.span()) => Cost::STRAY_WORD,
            _ => Cost::OTHER_MARK,
        };
        if self.mender.credit <= self.floor {
            return Ok(());
        }
        self.restore(site);
        let Mender { trial, words, credit, budget, .. } = &mut *self.mender;
        credit.spend(4 + Credit::steps_for(words.len()) + self.error.nesting.depth as usize);
        let (expected, mut admitted) = (trial.expected()?, Vec::new());
        for (index, word) in words.iter().enumerate() {
            if word.is_first_of_class && expected.admits(word.kind) {
                budget.push(&mut admitted, (index, word.cost))?;
            }
        }
        for &(word, cost) in admitted.iter().filter(|it| it.1 > Cost::MISSING_MARK) {
            self.try_edit(site, None, Some(word), cost + more)?;
        }
        if cut.is_some() {
            self.try_edit(site, cut, None, removal + more)?;
            for &(word, cost) in &admitted {
                // A word that is no token was more likely meant as a value than as a mark.
                let is_meant = lexeme.is_junk() && self.mender.words[word].spelling.is_none();
                let cost = if is_meant { cost } else { cost.replacing(removal) };
                self.try_edit(site, cut, Some(word), cost + more)?;
            }
        }
        self.mender.budget.free(admitted);
        Ok(())
    }

    /// Keeps an edit as a candidate, unless it lies before the error and does not get past that.
    fn try_edit(
        &mut self,
        site: usize,
        cut: Cut,
        word: Option<usize>,
        cost: Cost,
    ) -> Result<(), GaveUp> {
        let word = word.map(|it| it as u32);
        for changes_mode in [false, true] {
            if self.mender.credit <= self.floor || !changes_mode && !self.begin(site, word)? {
                break;
            }
            let Some(change) = self.change(site, cut, word.map(|it| (it, changes_mode)))? else {
                continue;
            };
            if changes_mode {
                self.begin(site, word)?;
            }
            let (reach, Site { spot, after, .. }) =
                (self.look_ahead(site, change.resume)?, &self.sites[site]);
            let is_past = reach.taken > 0
                || reach.is_sentence
                || change.resume.at > self.error.lexeme.next.at;
            if is_past || spot.index == self.error.index {
                let cost = after.map_or(cost, |it| self.candidates[it].cost + cost);
                let candidate = Candidate { site, change, cost, reach, is_followed: false };
                self.mender.budget.push(&mut self.candidates, candidate)?;
            }
            if word.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// `None` if the reader could not go on from such an edit.
    fn change(
        &mut self,
        site: usize,
        cut: Cut,
        word: Option<(u32, bool)>,
    ) -> Result<Option<Change>, GaveUp> {
        let Mender { reader, budget, words, blocks, .. } = &mut *self.mender;
        let Spot { bookmark, lexeme: lexeme @ Lexeme { start, symbol, .. }, .. } =
            self.sites[site].spot;
        let removed =
            cut.map(|(end, opener)| Removed { start, end: end as u32, kind: symbol.ok(), opener });
        let mut resume = Some(bookmark);
        if let Some(Removed { end, kind, .. }) = removed {
            // An indent has no text, and its dedent comes and goes with it.
            let bracket = kind.filter(|_| end == start).and_then(|it| blocks.bracket(it, b""));
            let partner =
                bracket.and_then(|it| if let Role::Opener(it) = it.role { Some(it) } else { None });
            resume = reader.after_removing(&lexeme, end, partner, budget)?;
        }
        if let Some(((word, changes_mode), at)) = word.zip(resume) {
            resume = reader.after_inserting(&words[word as usize], changes_mode, at, budget)?;
        }
        Ok(resume.map(|resume| Change { removed, word: word.map(|it| it.0), resume }))
    }
}

/// Whether the symbol at `span` is the last of several on its line.
fn ends_line(input: &[u8], span: Range<usize>) -> bool {
    let next = input[span.end..].iter().find(|it| !b" \t\r".contains(it));
    !span.is_empty() && next == Some(&b'\n') && indentation(input, span.start).is_none()
}
