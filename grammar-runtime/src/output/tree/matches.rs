//! Finds the children that a method of a view gives.
//!
//! Groups have no nodes, so which item a child matched is worked out again from its alternative. That is
//! an automaton whose states are *positions*: its leaves, each with those that can come next, in order.

use super::{Children, Node};
use core::fmt;
use core::iter::FusedIterator;
use grammar_tables::{NONE, ViewTables};

/// The children that one item of a rule has matched, from a method of a view.
#[must_use = "iterators are lazy"]
pub struct Matches<'t, 'i, R, V> {
    children: Children<'t, 'i, R>,
    wanted: Wanted,
    cast: fn(Node<'t, 'i, R>) -> Option<V>,
}

#[derive(Clone, Copy)]
enum Wanted {
    Rule(u32),
    Label(u32, Cursor),
}

/// How far the children have been given their positions.
#[derive(Clone, Copy)]
struct Cursor {
    tables: &'static ViewTables<'static>,
    /// The list of the positions that can come next, and how many can be live at once.
    choices: u32,
    width: usize,
    /// So many children take the first position that fits, and the one after those takes this, unless it is
    /// `NONE`.
    plan: [u32; 2],
}

/// A position that a child can have, and the plan that leads there.
type Thread = (u32, [u32; 2]);

impl<'t, 'i, R, V> Matches<'t, 'i, R, V> {
    #[doc(hidden)]
    pub fn of_rule(
        node: Node<'t, 'i, R>,
        rule: u32,
        cast: fn(Node<'t, 'i, R>) -> Option<V>,
    ) -> Self {
        Self { children: node.children(), wanted: Wanted::Rule(rule), cast }
    }

    #[doc(hidden)]
    pub fn of_label(
        node: Node<'t, 'i, R>,
        tables: &'static ViewTables<'static>,
        label: u32,
        cast: fn(Node<'t, 'i, R>) -> Option<V>,
    ) -> Self {
        let (choices, width) = tables.start(node.element().form().unwrap_or_default());
        let cursor = Cursor { tables, choices, width, plan: [0, NONE] };
        Self { children: node.children(), wanted: Wanted::Label(label, cursor), cast }
    }

    #[doc(hidden)]
    pub fn only(mut self) -> V {
        self.next().expect("every tree is that of a sentence")
    }
}

fn letter<R>(node: Node<'_, '_, R>) -> u32 {
    node.rule_number()
        .map_or_else(|| ViewTables::token_letter(node.element().symbol()), ViewTables::rule_letter)
}

impl Cursor {
    /// The position of `child`, which has the `rest` after it.
    fn place<R>(&mut self, child: Node<'_, '_, R>, rest: &Children<'_, '_, R>) -> Option<u32> {
        const NARROW: usize = 16;
        let mut fitting = self.tables.fitting(self.choices, letter(child));
        let first = fitting.next()?;
        if self.plan == [0, NONE] && fitting.next().is_some() {
            let letters = [child].into_iter().chain(rest.clone()).map(letter);
            self.plan = match self.width {
                ..=NARROW => self.look_ahead::<NARROW>(letters),
                _ => self.look_ahead::<{ ViewTables::WIDEST }>(letters),
            }?;
        }
        let position;
        (position, self.plan) = match self.plan {
            [0, NONE] => (first, [0, NONE]),
            [0, planned] => (planned, [0, NONE]),
            [count, planned] => (first, [count - 1, planned]),
        };
        self.choices = self.tables.after(position);
        Some(position)
    }

    /// Follows every way through `letters` at once, the preferred first, until all that are left agree.
    #[inline(never)]
    fn look_ahead<const WIDTH: usize>(
        &self,
        letters: impl Iterator<Item = u32>,
    ) -> Option<[u32; 2]> {
        let [mut live, mut next]: [&mut [Thread]; 2] =
            [&mut [(0, [0; 2]); WIDTH], &mut [(0, [0; 2]); WIDTH]];
        let (tables, mut count) = (self.tables, 1);
        live[0] = (NONE, [0, NONE]);
        let choices =
            |position: u32| if position == NONE { self.choices } else { tables.after(position) };
        for letter in letters {
            let mut found = 0;
            for &(from, plan) in &live[..count] {
                for (index, position) in tables.fitting(choices(from), letter).enumerate() {
                    let plan = match plan {
                        [taken, NONE] if index == 0 => [taken + 1, NONE],
                        [taken, NONE] => [taken, position],
                        settled => settled,
                    };
                    if next[..found].iter().all(|it| it.0 != position) {
                        next[found] = (position, plan);
                        found += 1;
                    }
                }
            }
            (live, next, count) = (next, live, found);
            let &(_, plan) = live[..count].first()?;
            if live[..count].iter().all(|it| it.1 == plan) {
                return Some(plan);
            }
        }
        live[..count].iter().find(|it| tables.can_end(choices(it.0))).map(|it| it.1)
    }
}

impl<R, V> Iterator for Matches<'_, '_, R, V> {
    type Item = V;

    fn next(&mut self) -> Option<V> {
        loop {
            let child = self.children.next()?;
            let is_wanted = match &mut self.wanted {
                Wanted::Rule(rule) => child.rule_number() == Some(*rule),
                Wanted::Label(label, cursor) => cursor
                    .place(child, &self.children)
                    .is_some_and(|it| cursor.tables.has_label(it, *label)),
            };
            if is_wanted {
                return (self.cast)(child);
            }
        }
    }
}

impl<R, V> FusedIterator for Matches<'_, '_, R, V> {}

impl<R, V> Clone for Matches<'_, '_, R, V> {
    fn clone(&self) -> Self {
        Self { children: self.children.clone(), ..*self }
    }
}

impl<R, V: fmt::Debug> fmt::Debug for Matches<'_, '_, R, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// Lets a module of views name its grammar's `Rule`, even where that is local to a function.
pub trait Viewed {
    type Rule;
}

/// The alternative of `node`, if that is of the rule with this number.
#[inline]
pub fn alternative_if<R>(node: Node<'_, '_, R>, rule: u32) -> Option<usize> {
    (node.rule_number() == Some(rule)).then(|| node.alternative())
}
