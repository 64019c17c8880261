//! Finds included files, picks their readers, and quotes them in messages.

use super::cursor::Cursor;
use super::decode::{Decoded, decode};
use super::excerpt::{excerpt, line_and_column};
use super::{Foreign, Notation, Parsed, abnf, ebnf, fail, invisible, markdown};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::limits::Limit;
use crate::syntax::{Conventions, Document, FileId, Form, Include, Place, Placed, leaves};
use std::io::{ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

pub struct File {
    /// The path as the user wrote it.
    pub name: String,
    pub conventions: Conventions,
    pub included_at: Place,
    text: String,
}

/// The files of one grammar.
#[derive(Default)]
pub struct Files {
    /// What a relative path is relative to.
    base: PathBuf,
    /// Where else to look, outside the macro.
    other_bases: Vec<PathBuf>,
    /// Contents that stand in for the file system, by path as written.
    provided: Vec<(String, Vec<u8>)>,
    files: Vec<File>,
    /// The files whose change must rebuild the grammar.
    pub read_paths: Vec<PathBuf>,
    pub read_variables: Vec<String>,
}

/// What the includes of a document hold.
#[derive(Default)]
pub struct Included {
    pub documents: Vec<(FileId, Document)>,
    /// The core rules, if a file's notation has any.
    pub core: Option<Document>,
    pub is_incomplete: bool,
}

impl Files {
    pub fn new(base: impl Into<PathBuf>) -> Self {
        Self { base: base.into(), ..Self::default() }
    }

    /// Also looks for a file in each of `folders`, in turn.
    pub fn or_in(self, folders: impl IntoIterator<Item = PathBuf>) -> Self {
        Self { other_bases: folders.into_iter().collect(), ..self }
    }

    /// Makes `include "path"` read `contents`, not the disk.
    pub fn provide(mut self, path: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.provided.push((path.to_owned(), contents.into()));
        self
    }

    pub fn get(&self, file: FileId) -> &File {
        &self.files[file.index()]
    }

    /// The conventions of the notation in which `place` is written.
    pub fn conventions(&self, place: Place) -> Conventions {
        place.file().map(|file| self.get(file).conventions).unwrap_or_default()
    }

    /// The document that the text of a file says a name comes from.
    pub fn source_of(&self, name: &str, place: Place) -> Option<String> {
        let file = self.get(place.file()?);
        file.conventions.source_of?(&file.text, name)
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
        let with_core = |file: &File| Some((file.conventions.core_rules?, file.included_at));
        if let Some((text, included_at)) = self.files.iter().find_map(with_core) {
            let file = self.add("the ABNF core rules", text, included_at);
            let core = abnf::read(Cursor { file, text, at: 0 }, diagnostics);
            self.files[file.index()].conventions = core.conventions;
            included.core = Some(core);
        }
        included
    }

    fn include(
        &mut self,
        include: &Include,
        diagnostics: &mut Diagnostics,
    ) -> Parsed<(FileId, Document)> {
        let (name, place) = (self.path_of(include)?, include.path.place);
        let bytes = self.load(&name, place)?;
        let stated = include.notation.and_then(Notation::named);
        let Some(notation) = stated.or_else(|| Notation::of_path(&name)) else {
            if let Some(format) = Foreign::of(&name, &String::from_utf8_lossy(&bytes)) {
                return fail(place, format.message(&name), format.help);
            }
            let likely = if name.to_ascii_lowercase().contains("rfc") { "rfc" } else { "abnf" };
            let help = format!(
                "say which, as in `include {name:?} as {likely};`; the notations are {}",
                Notation::all_names()
            );
            return fail(place, format!("the extension of `{name}` names no notation"), help);
        };
        let decoded = decode_file(&name, &bytes, place)?;
        let prose_free =
            markdown::without_prose(&decoded.text).filter(|_| notation.read_section.is_none());
        let file = self.add(&name, &decoded.text, place);
        let cursor = Cursor { file, text: prose_free.as_deref().unwrap_or(&decoded.text), at: 0 };
        if let Some(format) = Foreign::of(&name, cursor.text).filter(|_| notation.refuses(cursor)) {
            return fail(place, format.message(&name), format.help);
        }
        let mut document = match (&include.section, notation.read_section, notation.read_linked) {
            (Some(number), Some(read), _) => read(cursor, number)?,
            (Some(number), None, _) => {
                return fail(number.place, "only an RFC has sections", "write `as rfc section …`");
            }
            (None, _, Some(read)) => {
                read(cursor, &mut |other| self.add_beside(&name, other, place), diagnostics)
            }
            (None, _, None) => (notation.read)(cursor, diagnostics),
        };
        self.files[file.index()..].iter_mut().for_each(|it| it.conventions = document.conventions);
        // Most ABNF with one slip is EBNF too, so this is only offered beside the slip's own cure.
        if let Some(error) = diagnostics.first_error_mut(|place| place.file() == Some(file))
            && !notation.is_ebnf
            && ebnf::can_read(cursor)
        {
            error.help(format!("this file can be read as EBNF: `include {name:?} as ebnf;`"));
        }
        doubt_terminals(&mut document, file, &decoded, diagnostics);
        if document.definitions.is_empty() && !document.is_incomplete {
            let part = include.section.as_ref().map(|it| format!("section {} of ", it.text));
            diagnostics.error(place, format!("{}`{name}` has no rules", part.unwrap_or_default()));
            document.is_incomplete = true;
        }
        Ok((file, document))
    }

    pub(super) fn path_of(&mut self, Include { variable, path, .. }: &Include) -> Parsed<String> {
        let Some(Placed { text: name, place }) = variable else { return Ok(path.text.clone()) };
        self.read_variables.push(name.clone());
        std::env::var(name).map(|value| value + &path.text).or_else(|_| {
            let help =
                format!("set it to the folder that holds `{}`", path.text.trim_start_matches('/'));
            fail(*place, format!("the environment variable `{name}` is not set"), help)
        })
    }

    fn add(&mut self, name: &str, text: &str, included_at: Place) -> FileId {
        self.files.push(File {
            name: name.into(),
            conventions: Conventions::default(),
            included_at,
            text: text.into(),
        });
        FileId(self.files.len() as u32 - 1)
    }

    /// Reads the file that the one at `path` names as `other`.
    fn add_beside(
        &mut self,
        path: &str,
        other: &Placed,
        included_at: Place,
    ) -> Parsed<(FileId, String)> {
        let name = Path::new(path).with_file_name(&other.text).to_string_lossy().into_owned();
        let bytes = self.load(&name, other.place).map_err(|mut error| {
            error.helps = vec![format!("put `{}` beside `{path}`", other.text)];
            error
        })?;
        let text = decode_file(&name, &bytes, other.place)?.text;
        Ok((self.add(&name, &text, included_at), text))
    }

    /// Reads the file that is included at `place`, whatever it holds.
    pub(super) fn add_text(&mut self, name: &str, place: Place) -> Parsed<(FileId, String)> {
        let text = decode_file(name, &self.load(name, place)?, place)?.text;
        Ok((self.add(name, &text, place), text))
    }

    fn load(&mut self, name: &str, place: Place) -> Parsed<Vec<u8>> {
        if let Some((_, contents)) =
            self.provided.iter().find(|(path, _)| plain(path.as_ref()) == plain(name.as_ref()))
        {
            return Ok(contents.clone());
        }
        let mut paths = [&self.base].into_iter().chain(&self.other_bases).map(|it| it.join(name));
        let path = paths.find(|path| path.exists()).unwrap_or_else(|| self.base.join(name));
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
                    "looked for `{}`; a relative path starts in the folder of {}",
                    path.display(),
                    if self.other_bases.is_empty() {
                        "the crate's Cargo.toml"
                    } else {
                        "the grammar"
                    }
                );
                fail(place, format!("cannot read `{name}`: {cause}"), help)
            }
        }
    }

    /// The text of a diagnostic, and the tokens to show it at. A mistake in a file is shown at its
    /// `include`.
    pub fn render(&self, diagnostic: &Diagnostic) -> (String, Place) {
        let place = diagnostic.place;
        let text = diagnostic.text(|place| self.excerpt(place));
        (text, place.file().map_or(place, |file| self.get(file).included_at))
    }

    /// `name:line:column`.
    pub fn position(&self, place: Place) -> String {
        let Place::File(file, start, _) = place else { return String::new() };
        let File { name, text, .. } = self.get(file);
        let (line, column) = line_and_column(text, start);
        format!("{name}:{line}:{column}")
    }

    /// New lines that show a place in a file as rustc would, or nothing for any other place.
    pub fn excerpt(&self, place: Place) -> String {
        let Place::File(file, start, end) = place else {
            return String::new();
        };
        let File { name, text, .. } = self.get(file);
        excerpt(name, text, start..end)
    }
}

/// `path` without any `.`, or any `..` that comes after a name.
pub(super) fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components().filter(|it| *it != Component::CurDir) {
        if part == Component::ParentDir && plain.file_name().is_some() {
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    plain
}

fn decode_file(name: &str, bytes: &[u8], place: Place) -> Parsed<Decoded> {
    decode(bytes)
        .or_else(|cause| fail(place, format!("cannot read `{name}`: {cause}"), "save it as UTF-8"))
}

/// Notes each terminal whose characters may not be those that its author typed.
fn doubt_terminals(
    document: &mut Document,
    file: FileId,
    decoded: &Decoded,
    diagnostics: &mut Diagnostics,
) {
    let mut is_first = true;
    for definition in &mut document.definitions {
        let mut terminals = Vec::new();
        leaves(&definition.alternatives, &mut |item| {
            if let (Place::File(its, start, end), Form::Text { .. } | Form::Class { .. }) =
                (item.place, &item.form)
                && its == file
            {
                terminals.push((&decoded.text[start..end], item.place));
            }
        });
        terminals.retain(|(written, _)| !written.is_ascii());
        let doubts = terminals.iter().filter_map(|&(text, place)| invisible::doubt(text, place));
        definition.remarks.extend(doubts);
        for &(_, place) in terminals.iter().filter(|(written, _)| holds_curled_quotes(written)) {
            let message = "this is read as one terminal, but its curled quotes may be meant to end and begin one";
            definition.remarks.push(Diagnostic::doubt(
                place,
                message,
                "if they are, make them straight",
            ));
        }
        match (terminals.first(), decoded.doubt) {
            (Some(&(_, place)), Some(cause)) if std::mem::take(&mut is_first) => {
                let message = format!("cannot tell which characters these are: {cause}");
                diagnostics.error(place, message).help("save it as UTF-8");
            }
            (Some(&(_, place)), None) if decoded.is_guessed => {
                let message = "the file is not UTF-8, so this is read as Latin-1, \
                    but it may be in another code page";
                definition.remarks.push(Diagnostic::doubt(place, message, "save it as UTF-8"));
            }
            _ => {}
        }
    }
}

/// Whether a terminal in straight quotes has a curled one that closes, and then one that opens.
fn holds_curled_quotes(written: &str) -> bool {
    let after_closing = written.split_once(['”', '’']).map_or("", |(_, rest)| rest);
    written.ends_with(['"', '\'']) && after_closing.contains(['“', '‘', '”'])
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
