//! A formatter. It keeps every comment, and changes nothing on a second run.
//!
//! Each statement gets a line, and so does each field of a record whose first field is on a new line.

use crate::parser::{GRAMMAR, Rule, ast};
use grammar_runtime::{Error, Node};

const INDENT: &str = "    ";

/// What goes before some text. The wider wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Space,
    Line,
}

struct Page {
    text: String,
    depth: usize,
    /// What the last text wants after it, and the line ends that the source has had since.
    gap: Gap,
    line_ends: usize,
}

pub fn format(source: &str) -> Result<String, Error> {
    let tree = GRAMMAR.tree(source)?;
    let (mut page, mut done) =
        (Page { text: String::new(), depth: 0, gap: Gap::None, line_ends: 0 }, 0);
    for piece in tree.pieces() {
        match (piece.node(), piece.name()) {
            _ if piece.span().start < done => {}
            (Some(token), _) => done = page.token(token),
            (None, Some(name)) => page.comment(piece.text(), name == "LineComment"),
            (None, None) => page.line_ends += piece.text().matches('\n').count(),
        }
    }
    Ok(if page.text.is_empty() { page.text } else { page.text + "\n" })
}

/// Whether `node` is a record with a line for each field.
fn is_tall(node: Node<Rule>) -> bool {
    let first = ast::Fields::cast(node).and_then(|it| it.all().field().next());
    first.is_some_and(|field| field.node().line() > node.line())
}

impl Page {
    /// Returns where in the source it has got to.
    fn token(&mut self, mut token: Node<Rule>) -> usize {
        let parent = token.parent().unwrap_or(token);
        let (before, after) = match (token.text(), ast::Expr::cast(parent)) {
            // A string stays as it is, with any code in it.
            (_, Some(ast::Expr::Template(_))) => {
                token = parent;
                (Gap::None, Gap::None)
            }
            ("=", _) | (_, Some(ast::Expr::Binary(_))) => (Gap::Space, Gap::Space),
            (";", _) => (Gap::None, Gap::Line),
            ("{", _) if is_tall(parent) => (Gap::None, Gap::Line),
            ("}", _) if is_tall(parent) => (Gap::Line, Gap::None),
            ("}", _) => (Gap::Space, Gap::None),
            (",", _) if parent.parent().is_some_and(is_tall) => (Gap::None, Gap::Line),
            ("]", _) if self.gap == Gap::Space && self.text.ends_with(',') => {
                self.gap = Gap::None;
                (Gap::None, Gap::None)
            }
            ("let" | "print" | "{" | "," | ":", _) => (Gap::None, Gap::Space),
            _ => (Gap::None, Gap::None),
        };
        self.depth -= usize::from(token.text() == "}" && before == Gap::Line);
        self.write(token.text(), before, after);
        self.depth += usize::from(token.text() == "{" && after == Gap::Line);
        token.span().end
    }

    /// One that follows code on its line stays there.
    fn comment(&mut self, text: &str, ends_line: bool) {
        let is_alone = self.line_ends > 0 || self.text.is_empty();
        let after =
            if ends_line || is_alone || self.gap == Gap::Line { Gap::Line } else { Gap::Space };
        self.gap = Gap::None;
        self.write(text.trim_end(), if is_alone { Gap::Line } else { Gap::Space }, after);
    }

    fn write(&mut self, text: &str, before: Gap, after: Gap) {
        match before.max(self.gap) {
            _ if self.text.is_empty() => {}
            Gap::None => {}
            Gap::Space => self.text.push(' '),
            Gap::Line => {
                self.text += &("\n".repeat(self.line_ends.clamp(1, 2)) + &INDENT.repeat(self.depth))
            }
        }
        self.text += text;
        (self.gap, self.line_ends) = (after, 0);
    }
}
