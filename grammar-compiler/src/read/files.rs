//! Finds included files, picks their readers, and quotes them in messages.

use super::cursor::Cursor;
use super::decode::{Decoded, decode};
use super::{Parsed, abnf, bnf, fail, gbnf, nltk, textbook};
use crate::diagnostic::Diagnostics;
use crate::limits::Limit;
use crate::syntax::{Document, FileId, Form, Include, Notation, Place, Placed, leaves};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// How many characters of a long line are quoted on each side of a mistake.
const CONTEXT: usize = 60;

pub struct File {
    /// The path as the user wrote it.
    pub name: String,
    pub notation: Notation,
    pub included_at: Place,
    text: String,
}

/// The files of one grammar.
#[derive(Default)]
pub struct Files {
    /// What a relative path is relative to.
    base: PathBuf,
    /// Contents that stand in for the file system, by path as written.
    provided: Vec<(String, Vec<u8>)>,
    files: Vec<File>,
    /// The files whose change must rebuild the grammar.
    pub read_paths: Vec<PathBuf>,
}

/// What the includes of a document hold.
#[derive(Default)]
pub struct Included {
    pub documents: Vec<(FileId, Document)>,
    /// ABNF's core rules, if any file is ABNF.
    pub core: Option<Document>,
    pub is_incomplete: bool,
}

impl Notation {
    /// The words after `as`, which are also the extensions.
    pub const NAMES: [(&str, Self); 5] = [
        ("abnf", Self::Abnf),
        ("bnf", Self::Bnf),
        ("cfg", Self::Nltk),
        ("nltk", Self::Nltk),
        ("gbnf", Self::Gbnf),
    ];

    pub fn named(word: &str) -> Option<Self> {
        let mut names = Self::NAMES.into_iter();
        names.find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, notation)| notation)
    }

    pub fn of_path(path: &str) -> Option<Self> {
        Self::named(Path::new(path).extension()?.to_str()?)
    }
}

impl Files {
    pub fn new(base: impl Into<PathBuf>) -> Self {
        Self { base: base.into(), ..Self::default() }
    }

    /// Makes `include "path"` read `contents`, not the disk.
    pub fn provide(mut self, path: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.provided.push((path.to_owned(), contents.into()));
        self
    }

    pub fn get(&self, file: FileId) -> &File {
        &self.files[file.index()]
    }

    /// The notation in which `place` is written, unless that is the macro's.
    pub fn notation(&self, place: Place) -> Option<Notation> {
        place.file().map(|file| self.get(file).notation)
    }

    pub fn include_all(&mut self, document: &Document, diagnostics: &mut Diagnostics) -> Included {
        let mut included = Included::default();
        for include in &document.includes {
            match self.include(include, diagnostics) {
                Ok((file, document)) => {
                    included.is_incomplete |= document.is_incomplete;
                    included.documents.push((file, document));
                }
                Err(mistake) => {
                    diagnostics.push(*mistake);
                    included.is_incomplete = true;
                }
            }
        }
        if let Some(first) = self.files.iter().find(|file| file.notation == Notation::Abnf) {
            let (name, text) = ("the ABNF core rules".to_owned(), abnf::CORE_RULES.to_owned());
            included.core = Some(self.read(File { name, text, ..*first }, diagnostics).1);
        }
        included
    }

    fn include(
        &mut self,
        include: &Include,
        diagnostics: &mut Diagnostics,
    ) -> Parsed<(FileId, Document)> {
        let Placed { text: name, place } = include.path.clone();
        let bytes = self.load(&name, place)?;
        let Some(notation) = include.notation.or_else(|| Notation::of_path(&name)) else {
            let help =
                format!("say which: `include {name:?} as abnf;`, or `bnf`, `nltk` or `gbnf`");
            return fail(place, format!("the extension of `{name}` names no notation"), help);
        };
        let Decoded { text, doubt } = decode(&bytes).or_else(|cause| {
            fail(place, format!("cannot read `{name}`: {cause}"), "save it as UTF-8")
        })?;
        let (file, mut document) =
            self.read(File { name, notation, included_at: place, text }, diagnostics);
        if let Some(cause) = doubt {
            self.report_doubt(&document, cause, diagnostics);
        }
        if document.definitions.is_empty() && !document.is_incomplete {
            diagnostics.error(place, format!("`{}` has no rules", self.get(file).name));
            document.is_incomplete = true;
        }
        Ok((file, document))
    }

    fn load(&mut self, name: &str, place: Place) -> Parsed<Vec<u8>> {
        if let Some((_, contents)) = self.provided.iter().find(|(path, _)| path == name) {
            return Ok(contents.clone());
        }
        let path = self.base.join(name);
        match read_regular_file(&path) {
            Ok(bytes) if bytes.len() > Limit::FileSize.value() => {
                let (message, help) = Limit::FileSize.message();
                fail(place, message, help)
            }
            Ok(bytes) => {
                self.read_paths.push(std::path::absolute(&path).unwrap_or(path));
                Ok(bytes)
            }
            Err(error) => {
                let cause = match error.kind() {
                    ErrorKind::NotFound => "there is no such file".to_owned(),
                    _ => error.to_string(),
                };
                let help = format!(
                    "looked for `{}`; a relative path starts in the folder of the crate's Cargo.toml",
                    path.display()
                );
                fail(place, format!("cannot read `{name}`: {cause}"), help)
            }
        }
    }

    fn read(&mut self, file: File, diagnostics: &mut Diagnostics) -> (FileId, Document) {
        let id = FileId(self.files.len() as u32);
        let reader = match file.notation {
            Notation::Abnf => abnf::read,
            Notation::Bnf => bnf::read,
            Notation::Nltk => nltk::read,
            Notation::Gbnf => gbnf::read,
            Notation::Textbook => textbook::read,
        };
        let document = reader(Cursor { file: id, text: &file.text, at: 0 }, diagnostics);
        self.files.push(file);
        (id, document)
    }

    fn report_doubt(&self, document: &Document, cause: &str, diagnostics: &mut Diagnostics) {
        let mut first = None;
        for definition in &document.definitions {
            leaves(&definition.alternatives, &mut |item| {
                if let Place::File(file, start, end) = item.place
                    && matches!(item.form, Form::Text { .. } | Form::Class { .. })
                    && !self.get(file).text[start..end].is_ascii()
                {
                    first.get_or_insert(item.place);
                }
            });
        }
        if let Some(place) = first {
            let message = format!("cannot tell which characters these are: {cause}");
            diagnostics.error(place, message).help("save it as UTF-8");
        }
    }

    /// New lines that show a place in a file as rustc would, or nothing for any other place.
    pub fn excerpt(&self, place: Place) -> String {
        let Place::File(file, start, end) = place else {
            return String::new();
        };
        let File { name, text, .. } = self.get(file);
        let line = text[..start].matches('\n').count() + 1;
        let before = text[..start].rsplit('\n').next().unwrap_or_default();
        let after = text[start..].split('\n').next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let before: String =
            before.chars().skip(column.saturating_sub(CONTEXT)).map(visible).collect();
        let shown: String = after.chars().take(CONTEXT).map(visible).collect();
        let marked = after[..after.len().min(end - start)].chars().count().clamp(1, CONTEXT);
        let gutter = " ".repeat(line.to_string().len());
        let (indent, carets) = (" ".repeat(before.chars().count()), "^".repeat(marked));
        format!(
            "\n{gutter}--> {name}:{line}:{column}\n{gutter} |\n\
            {line} | {before}{shown}\n{gutter} | {indent}{carets}"
        )
    }
}

/// Reads at most one byte past the limit. A pipe or a device could block the build for ever.
fn read_regular_file(path: &Path) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(Limit::FileSize.value() as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
