//! FIRST, FOLLOW and left corners: the sets that let an engine drop cells that no parse can use.

use super::binary::{Binary, Rule};
use super::bit_rows::BitRows;
use super::sets::{Set, Sets};
use crate::limits::{Budget, Limit};
use grammar_tables::Class;

pub struct Filters {
    classes: Sets,
    /// By symbol: the classes that can begin it.
    first: Vec<Set>,
    /// By symbol: its bit in a row of `follows`, which is the number of its FOLLOW set.
    pub follow_bits: Vec<u32>,
    follow_sets: Vec<Set>,
    predictors: Sets,
    /// By symbol: the wanted symbols of which it is a left corner.
    predicted_by: Vec<Set>,
}

impl Filters {
    pub fn new(grammar: &Binary, budget: &mut Budget) -> Result<Self, Limit> {
        let count = grammar.symbols.len();
        let (mut corners, mut corner_of, mut end_of) =
            (vec![Vec::new(); count], vec![Vec::new(); count], vec![Vec::new(); count]);
        let can_vanish =
            |child: Option<u32>| child.is_none_or(|child| grammar.nullable[child as usize]);
        for &Rule { parent, left, right } in &grammar.rules {
            for corner in [left, right.filter(|_| can_vanish(left))].into_iter().flatten() {
                corners[parent as usize].push(corner);
                corner_of[corner as usize].push(parent);
            }
            for end in [right, left.filter(|_| can_vanish(right))].into_iter().flatten() {
                end_of[end as usize].push(parent);
            }
        }

        let mut classes = Sets::new(grammar.class_count);
        let singles: Vec<Set> =
            (0..grammar.class_count as u32).map(|class| classes.single(class)).collect();
        let own =
            |matched: &Vec<u32>| matched.iter().map(|&class| singles[class as usize]).collect();
        let first = classes.close(
            &grammar.classes.iter().map(own).collect::<Vec<_>>(),
            &corners,
            budget,
        )?;

        let mut seeds = vec![vec![singles[Class::ANY.index()]]; count];
        grammar
            .starts
            .iter()
            .for_each(|&start| seeds[start as usize].push(singles[Class::END.index()]));
        for (left, right) in grammar.rules.iter().filter_map(|rule| rule.left.zip(rule.right)) {
            seeds[left as usize].push(first[right as usize]);
        }
        let follow = classes.close(&seeds, &end_of, budget)?;
        let (follow_bits, follow_sets) = classes.number(&follow);

        let mut predictors = Sets::new(grammar.wanted);
        let mut seeds: Vec<Vec<Set>> =
            (0..grammar.wanted as u32).map(|want| vec![predictors.single(want)]).collect();
        seeds.resize(count, Vec::new());
        let predicted_by = predictors.close(&seeds, &corner_of, budget)?;
        Ok(Self { classes, first, follow_bits, follow_sets, predictors, predicted_by })
    }

    pub fn can_follow(&self, symbol: u32, class: u32) -> bool {
        let set = self.follow_sets[self.follow_bits[symbol as usize] as usize];
        class != Class::ANY.0 && self.classes.contains(set, class)
    }

    /// By class: the wanted symbols of a normal form that it can begin and not end.
    pub fn opens(&mut self, grammar: &Binary, budget: &mut Budget) -> Result<BitRows, Limit> {
        let mut parts = vec![Vec::new(); grammar.wanted];
        for rule in &grammar.rules {
            if let (Some(parts), Some(left)) = (parts.get_mut(rule.parent as usize), rule.left) {
                parts.push(self.first[left as usize]);
            }
        }
        let sets: Result<Vec<Set>, Limit> =
            parts.iter_mut().map(|parts| self.classes.union(parts, budget)).collect();
        self.classes.transpose(&sets?, grammar.class_count, budget)
    }

    /// Numbers lists of symbols by where any of a list is predicted. Returns each list's prediction,
    /// and for each prediction the wanted symbols that make it.
    pub fn predictions<'a>(
        &mut self,
        lists: impl Iterator<Item = &'a [u32]>,
        budget: &mut Budget,
    ) -> Result<(Vec<u32>, Vec<Set>), Limit> {
        let mut sets = Vec::new();
        for list in lists {
            let mut parts = list.iter().map(|&symbol| self.predicted_by[symbol as usize]).collect();
            sets.push(self.predictors.union(&mut parts, budget)?);
        }
        Ok(self.predictors.number(&sets))
    }

    /// By class: the wanted symbols that it can begin.
    pub fn begins(&self, grammar: &Binary, budget: &mut Budget) -> Result<BitRows, Limit> {
        self.classes.transpose(&self.first[..grammar.wanted], grammar.class_count, budget)
    }

    /// By class: the FOLLOW sets that hold it.
    pub fn follows(&self, grammar: &Binary, budget: &mut Budget) -> Result<BitRows, Limit> {
        self.classes.transpose(&self.follow_sets, grammar.class_count, budget)
    }

    /// By wanted symbol: the predictions that it makes.
    pub fn predicts(
        &self,
        grammar: &Binary,
        predictors: &[Set],
        budget: &mut Budget,
    ) -> Result<BitRows, Limit> {
        self.predictors.transpose(predictors, grammar.wanted, budget)
    }
}
