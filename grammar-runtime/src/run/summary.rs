//! Says a long list of what is expected in a few words: `expression`, or "an operator".

use super::Expected;
use crate::error::SyntaxError;
use grammar_tables::{Group, Kind, Sort, Terminals};

const MOST: usize = Terminals::SHOWN;

/// `error` with a summary that covers all that is `expected`, if there is a short one.
pub(super) fn add(expected: &Expected<'_>, mut error: SyntaxError) -> Option<SyntaxError> {
    let terminals = expected.terminals;
    let is_left = |kind: Kind, groups: &[usize]| {
        expected.is_shown(kind) && !groups.iter().any(|&it| terminals.group(it).holds(kind))
    };
    let count_left = |groups: &[usize]| {
        let mut count = 0;
        expected.list(&|kind| is_left(kind, groups), &mut |_| count += 1);
        count
    };
    let (mut chosen, mut count, mut keywords) = ([0; MOST], 0, None);
    for index in 0..terminals.group_count() {
        let (group, groups) = (terminals.group(index), &chosen[..count]);
        let fits = match group.sort {
            Sort::Rule => group.kinds().all(|it| expected.admits(it)),
            Sort::Operators => true,
            Sort::Keywords => count + count_left(groups) > MOST,
        };
        if fits && group.kinds().filter(|&it| is_left(it, groups)).nth(Group::LEAST - 1).is_some() {
            *chosen.get_mut(count)? = index;
            count += 1;
            keywords = (group.sort == Sort::Keywords).then_some(group);
        }
    }
    let groups = &chosen[..count];
    let (mut room, mut has_fitted) = (MOST.checked_sub(count + count_left(groups))?, true);
    expected.list(&|kind| is_left(kind, groups), &mut |it| has_fitted &= error.sum_up(it));
    if let Some(keywords) = keywords {
        // "Another keyword" must come after some.
        has_fitted &= room > 0;
        let is_wanted = |kind| keywords.holds(kind) && is_left(kind, &groups[..count - 1]);
        expected.list(&is_wanted, &mut |it| {
            has_fitted &= room == 0 || error.sum_up(it);
            room = room.saturating_sub(1);
        });
    }
    groups.iter().for_each(|&it| has_fitted &= error.sum_up(terminals.group(it).name));
    has_fitted.then_some(error)
}
