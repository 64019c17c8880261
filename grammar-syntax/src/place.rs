//! Where things are written.

grammar_tables::indexes! {
    /// A grammar file, by its order of reading.
    FileId;
}

/// Where something is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// The whole invocation.
    Everywhere,
    /// The first and last of the macro's tokens.
    Tokens(usize, usize),
    /// A range of bytes in a file's decoded text.
    File(FileId, usize, usize),
}

impl Place {
    /// From the start of this to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        match (self, last) {
            (Self::Tokens(first, _), Self::Tokens(_, last)) => Self::Tokens(first, last),
            (Self::File(file, start, _), Self::File(_, _, end)) => Self::File(file, start, end),
            _ => self,
        }
    }

    pub fn holds(self, part: Self) -> bool {
        match (self, part) {
            (Self::Tokens(a, b), Self::Tokens(c, d)) => a <= c && d <= b,
            (Self::File(one, a, b), Self::File(other, c, d)) => one == other && a <= c && d <= b,
            _ => false,
        }
    }

    pub fn file(self) -> Option<FileId> {
        if let Self::File(file, ..) = self { Some(file) } else { None }
    }
}

/// A name, a path, a pattern or a type.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed {
    pub text: String,
    pub place: Place,
}
