//! Writes the `Filters`.

use super::Blob;
use crate::analysis::binary::Binary;
use crate::analysis::filters::Filters;
use crate::analysis::sets::Set;
use crate::limits::{Budget, Limit};

/// `predictors` are the wanted symbols that make each prediction.
pub fn write(
    filters: &Filters,
    grammar: &Binary,
    predictors: &[Set],
    blob: &mut Blob,
    budget: &mut Budget,
) -> Result<(), Limit> {
    blob.bit_rows(&filters.begins(grammar, budget)?);
    blob.bit_rows(&filters.follows(grammar, budget)?);
    blob.bit_rows(&filters.predicts(grammar, predictors, budget)?);
    Ok(())
}
