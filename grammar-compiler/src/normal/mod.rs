//! The conversion to Chomsky Normal Form: `A → B C`, `A → terminal`, and `S₀ → ε` only for a start,
//! which no right side names. Every pass keeps the language of every start.

pub mod bin;
pub mod del;
pub mod start;
pub mod term;
#[cfg(test)]
mod testing;
pub mod unit;
pub mod useless;

use crate::limits::Limit;
use crate::plain::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Useless,
    Start,
    Term,
    Bin,
    Del,
    Unit,
}

/// BIN comes before DEL, which would otherwise be exponential in a rule's optional symbols. UNIT
/// leaves new useless symbols.
pub const PASSES: [Pass; 7] =
    [Pass::Useless, Pass::Start, Pass::Term, Pass::Bin, Pass::Del, Pass::Unit, Pass::Useless];

impl Pass {
    pub fn apply(self, grammar: &mut Grammar) -> Result<(), Limit> {
        match self {
            Self::Useless => useless::remove(grammar),
            Self::Start => start::isolate(grammar),
            Self::Term => term::separate(grammar),
            Self::Bin => {
                // The normal form has no trees, so it may share every prefix.
                grammar.productions.iter_mut().for_each(|it| it.choice = None);
                bin::split(grammar);
            }
            Self::Del => del::remove(grammar),
            Self::Unit => unit::remove(grammar)?,
        }
        Ok(())
    }
}

pub fn convert(mut grammar: Grammar) -> Result<Grammar, Limit> {
    PASSES.iter().try_for_each(|pass| pass.apply(&mut grammar))?;
    Ok(grammar)
}

#[cfg(test)]
mod tests {
    use super::testing::check_passes;
    use crate::plain::Symbol::{Nonterminal, Terminal};

    #[test]
    fn the_result_is_strict() {
        check_passes(7, |grammar| {
            grammar.productions.iter().all(|production| match production.children[..] {
                [] => grammar.starts.contains(&production.parent),
                [Terminal(_)] => true,
                [Nonterminal(b), Nonterminal(c)] => {
                    !grammar.starts.contains(&b) && !grammar.starts.contains(&c)
                }
                _ => false,
            })
        });
    }
}
