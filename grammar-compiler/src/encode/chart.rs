//! Writes the `ChartTables`.

use super::{Blob, filters};
use crate::analysis::chart::Chart;
use crate::limits::{Budget, Limit};

pub fn write(chart: &mut Chart, budget: &mut Budget) -> Result<Blob, Limit> {
    let (binary, classes) = (&chart.binary, chart.binary.class_count);
    let filters = &mut chart.filters;
    let (predictions, predictors) =
        filters.predictions(chart.parents[classes..].iter().map(Vec::as_slice), budget)?;
    let cycles = binary.tail_cycles();
    // A symbol that begins one of its own rules always has more to do than complete an entry.
    let mut can_pile_up = vec![true; cycles.len()];
    binary
        .rules
        .iter()
        .filter(|rule| rule.left == Some(rule.parent))
        .for_each(|rule| can_pile_up[rule.parent as usize] = false);
    let pair = |&(want, list): &(u32, u32)| {
        let is_in_cycle = |&parent: &u32| {
            can_pile_up[parent as usize] && cycles[parent as usize] == cycles[want as usize]
        };
        let is_tail = chart.parents[list as usize].iter().any(is_in_cycle);
        [want, list, 2 * predictions[list as usize - classes] + u32::from(is_tail)]
    };
    let parent = |&symbol: &u32| [symbol, filters.follow_bits[symbol as usize]];
    let start = |&start: &u32| [start, binary.nullable[start as usize].into()];

    let mut blob = Blob::default();
    blob.number(binary.symbols.len());
    blob.number(binary.wanted);
    blob.number(predictors.len().div_ceil(32));
    blob.records(&binary.starts.iter().map(start).collect::<Vec<_>>());
    blob.lists(
        &chart.pairs.iter().map(|pairs| pairs.iter().map(pair).collect()).collect::<Vec<_>>(),
    );
    blob.lists(
        &chart.parents.iter().map(|list| list.iter().map(parent).collect()).collect::<Vec<_>>(),
    );
    blob.numbers(&[&vec![0; classes], &predictions[..]].concat());
    blob.bit_rows(&filters.opens(binary, budget)?);
    filters::write(filters, binary, &predictors, &mut blob, budget)?;
    Ok(blob)
}
