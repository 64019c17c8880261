//! What only some grammars add to an error: a few words for a long list of what is expected, such as `expression`
//! or "an operator", and the name of a token that has no text.

use super::Expected;
use crate::error::{SyntaxError, SyntaxErrorKind};
use core::ops::Deref;
use grammar_tables::{Group, Kind, Sort, Terminals};

const MOST: usize = Terminals::SHOWN;

/// The terminals, with functions for those, so that only a grammar that needs one links it.
#[derive(Clone, Copy)]
pub struct Wording<'t> {
    terminals: &'t Terminals<'t>,
    sum_up: Option<fn(&Expected<'_>, &mut SyntaxError) -> Option<()>>,
    name_found: Option<fn(&Terminals<'_>, &mut SyntaxError, Kind)>,
}

impl<'t> Wording<'t> {
    pub const fn new(terminals: &'t Terminals<'t>) -> Self {
        Self {
            terminals,
            sum_up: if terminals.group_count() > 0 { Some(sum_up) } else { None },
            name_found: if terminals.alphabet.mode.is_given() { Some(name_found) } else { None },
        }
    }

    pub const fn terminals(&self) -> &'t Terminals<'t> {
        self.terminals
    }

    /// Gives `error` what is `expected`. If it has found a token, that is of the kind that was `refused`.
    pub(super) fn complete(
        &self,
        error: &mut SyntaxError,
        expected: &Expected<'_>,
        refused: Option<Kind>,
    ) {
        expected.add_to(error);
        if let Some(sum_up) = self.sum_up.filter(|_| error.more_expected() > 0)
            && sum_up(expected, error).is_none()
        {
            error.drop_summary();
        }
        if let Some((name_found, kind)) = self.name_found.zip(refused) {
            name_found(self.terminals, error, kind);
        }
    }
}

impl<'t> Deref for Wording<'t> {
    type Target = Terminals<'t>;

    fn deref(&self) -> &Terminals<'t> {
        self.terminals
    }
}

fn name_found(terminals: &Terminals<'_>, error: &mut SyntaxError, kind: Kind) {
    if error.kind() == SyntaxErrorKind::Unexpected
        && error.span().is_empty()
        && let Some(token) = terminals.of(kind)
    {
        error.name_found(token);
    }
}

/// Adds a summary that covers all that is `expected`. It fails if there is no short one.
fn sum_up(expected: &Expected<'_>, error: &mut SyntaxError) -> Option<()> {
    let terminals = expected.terminals;
    let is_left = |kind: Kind, groups: &[usize]| {
        expected.is_shown(kind) && !groups.iter().any(|&it| terminals.group(it).holds(kind))
    };
    let length = |groups: &[usize]| {
        let mut count = groups.len();
        expected.list(&|kind| is_left(kind, groups), &mut |_| count += 1);
        count
    };
    let (mut chosen, mut count, mut keywords) = ([0; MOST], 0, 0);
    for index in 0..terminals.group_count() {
        let (group, groups, mut gain) = (terminals.group(index), &chosen[..count], 0);
        let mut members =
            (0..terminals.alphabet.kind_count() as u32).map(Kind).filter(|&it| group.holds(it));
        let fits = members.all(|kind| {
            gain += usize::from(is_left(kind, groups));
            group.sort != Sort::Rule || expected.admits(kind)
        });
        if fits && gain >= Group::LEAST && (group.sort != Sort::Keywords || length(groups) > MOST) {
            *chosen.get_mut(count)? = index;
            (count, keywords) = (count + 1, usize::from(group.sort == Sort::Keywords));
        }
    }
    // "Another keyword" comes after as many as there is room for, and at least one.
    let (groups, mut has_fitted) = (&chosen[..count], true);
    let mut room = MOST.checked_sub(length(groups) + keywords)? + keywords;
    expected.list(&|kind| is_left(kind, groups), &mut |it| has_fitted &= error.sum_up(it));
    let is_keyword = |kind| is_left(kind, &groups[..count - keywords]) && !is_left(kind, groups);
    expected.list(&is_keyword, &mut |it| {
        has_fitted &= room == 0 || error.sum_up(it);
        room = room.saturating_sub(1);
    });
    groups.iter().for_each(|&it| has_fitted &= error.sum_up(terminals.group(it).name));
    has_fitted.then_some(())
}
