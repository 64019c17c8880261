//! The normal form, for display.

use core::fmt;

/// A grammar in Chomsky Normal Form, from [`Grammar::cnf`](crate::Grammar::cnf).
///
/// It displays in the macro's own notation, and that text compiles to the same language.
#[derive(Clone, Copy, Debug)]
pub struct Cnf(pub(crate) &'static str);

impl fmt::Display for Cnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}
