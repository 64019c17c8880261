//! The error of a generated `FromStr`.

use core::fmt;

/// Text that names no variant of a `Rule` or a `Start`, in a grammar with `derive FromStr;`.
///
/// ```
/// grammar_macro::grammar! {
///     derive FromStr;
///     <bit-string> -> ('0' | '1')+;
/// }
///
/// assert_eq!("bit-string".parse(), Ok(Rule::bit_string));
/// assert!("bits".parse::<Start>().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownRule;

impl fmt::Display for UnknownRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no rule has this name")
    }
}

impl core::error::Error for UnknownRule {}
