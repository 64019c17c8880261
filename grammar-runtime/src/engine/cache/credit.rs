//! Decides when to step aside. Storing a step costs time that only later hits can repay, so each
//! owner has a balance, in words stored: hits add to it, and nothing is stored while it is spent.

use super::store::{Cache, MISSED_WHILE_FULL};

/// Enough for the first few hundred steps, of which few are hits in any grammar. Storing this many
/// words in vain takes about a tenth of a millisecond.
const FIRST_CREDIT: i32 = 3 << 14;
/// Looking up the half dozen items of a step takes as long as storing this many words.
const PRICE_OF_A_MISS: usize = 96;
/// A hit saves a step of 100 ns or more, and storing a word takes 2 or 3 ns with its page fault.
const CREDIT_PER_HIT: usize = 48;
/// A twentieth of that, so that an owner that has run out tries again, at little cost.
const CREDIT_PER_PLAIN_STEP: usize = 2;
/// However well a cache has served, an input that never repeats itself can waste only this much.
const MOST_CREDIT: i32 = 1 << 18;
/// A stored step takes about 64 words. A full cache is cleared once it has missed twice as many
/// steps as it holds, so that filling it again costs less than keeping it has.
const WORDS_PER_MISSED_STEP: usize = 32;

impl Cache<'_> {
    pub(super) fn is_worth_clearing(&self) -> bool {
        self.words[MISSED_WHILE_FULL] as usize > self.words.len() / WORDS_PER_MISSED_STEP
    }

    pub(super) fn give_first_credit(&mut self) {
        self.set_balance(FIRST_CREDIT);
    }

    pub fn has_credit(&self) -> bool {
        self.balance() > 0
    }

    pub fn note_hits(&mut self, hits: usize) {
        self.earn(hits.saturating_mul(CREDIT_PER_HIT));
    }

    /// Pays for the look-ups of a step that is about to be stored. `None` if there is no credit.
    pub fn pay_for_miss(&mut self) -> Option<()> {
        self.spend(PRICE_OF_A_MISS)
    }

    /// Notes steps that were taken without the cache.
    pub fn note_plain_steps(&mut self, steps: usize) {
        self.earn(steps.saturating_mul(CREDIT_PER_PLAIN_STEP));
        let missed = &mut self.words[MISSED_WHILE_FULL];
        if *missed > 0 {
            *missed = missed.saturating_add(steps.try_into().unwrap_or(u32::MAX));
        }
    }

    /// Pays for `words`. The last purchase may overdraw.
    pub(super) fn spend(&mut self, words: usize) -> Option<()> {
        let price = words.try_into().unwrap_or(i32::MAX);
        self.has_credit().then(|| self.set_balance(self.balance().saturating_sub(price)))
    }

    fn earn(&mut self, words: usize) {
        let balance = self.balance().saturating_add(words.try_into().unwrap_or(i32::MAX));
        self.set_balance(balance.min(MOST_CREDIT));
    }

    fn balance(&self) -> i32 {
        self.words[self.owner.index()].cast_signed()
    }

    fn set_balance(&mut self, balance: i32) {
        self.words[self.owner.index()] = balance.cast_unsigned();
    }
}

#[cfg(test)]
mod tests {
    use super::super::Topic;
    use super::super::store::tests::open;
    use super::*;

    #[test]
    fn an_owner_with_no_hits_stops_storing_and_hits_let_it_go_on() {
        let mut store = [0; 4 * FIRST_CREDIT as usize];
        let mut cache = open(&mut store);
        let stored = (0..).take_while(|&key| cache.intern(Topic::Shape, &[key], 63).is_some());
        assert_eq!(stored.count(), FIRST_CREDIT as usize / 64);
        assert!(cache.intern(Topic::Shape, &[0], 63).is_some(), "finding is free");
        cache.note_hits(1);
        assert!(cache.intern(Topic::State, &[0], 63).is_some());
        assert!(!cache.has_credit());
    }
}
