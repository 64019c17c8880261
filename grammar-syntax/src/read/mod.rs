//! The readers. Each turns one notation into the same [`Document`](crate::syntax::Document), and
//! guarantees that ranges and bounds are in order and that nesting is within its limit.

mod abnf;
mod antlr;
mod bnf;
mod cursor;
mod decode;
mod ebnf;
mod excerpt;
mod files;
mod foreign;
mod gbnf;
pub mod inline;
mod invisible;
mod lines;
mod markdown;
mod nltk;
mod notation;
mod rfc;
mod textbook;

use crate::diagnostic::Diagnostic;
use crate::limits::Limit;
use crate::syntax::{Bounds, FileId, Form, Item, Place, Placed};

pub use decode::decode;
pub use excerpt::excerpt;
pub use files::{File, Files, Included};
pub use foreign::Foreign;
pub use notation::{NOTATIONS, Notation, TEXTBOOK};
pub(crate) use rfc::is_within;

/// A reader's result for one rule, or for one item of it.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Gives the text of a file that lies beside the one that is being read.
type Load<'a> = &'a mut dyn FnMut(&Placed) -> Parsed<(FileId, String)>;

fn fail<T>(place: Place, message: impl Into<String>, help: impl Into<String>) -> Parsed<T> {
    let mut diagnostic = Diagnostic::error(place, message);
    diagnostic.help(help);
    Err(Box::new(diagnostic))
}

fn bounds(min: u64, max: Option<u64>, place: Place) -> Parsed<Bounds> {
    match max {
        Some(max) if max < min => fail(
            place,
            format!(
                "these bounds are reversed: nothing repeats at least {min} and at most {max} times"
            ),
            "put the smaller number first",
        ),
        _ => Ok(Bounds::new(min, max)),
    }
}

fn range(low: u32, high: u32, place: Place) -> Parsed<(u32, u32)> {
    if high < low {
        return fail(place, "this range is reversed, so it is empty", "put the lower end first");
    }
    Ok((low, high))
}

/// One level more than `depth`, if the limit allows it.
fn deeper(depth: usize, place: Place) -> Parsed<usize> {
    if depth >= Limit::Nesting.value() {
        let (message, help) = Limit::Nesting.message();
        return fail(place, message, help);
    }
    Ok(depth + 1)
}

/// The levels of `item` once it is repeated. A group and the operator after it count as one.
fn repeated_height(item: &Item, height: usize, place: Place) -> Parsed<usize> {
    if matches!(item.form, Form::Group(_)) { Ok(height) } else { deeper(height, place) }
}
