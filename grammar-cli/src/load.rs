//! Compiles a grammar in any notation, without rustc.

use grammar_compiler::diagnostic::{Diagnostic, Diagnostics, Level};
use grammar_compiler::read::inline::{self, Written};
use grammar_compiler::read::{Files, Notation, TEXTBOOK, decode, excerpt};
use grammar_compiler::syntax::{Check, Document, FileId, Include, Place, Placed};
use grammar_compiler::{Built, compile_document};
use proc_macro2::TokenStream;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

/// The name of the macro's own notation.
pub const INLINE: &str = "inline";
/// More than the compiler takes, so that a device that never ends is refused.
const MOST_BYTES: u64 = 16_000_000;

#[derive(Clone, Default)]
pub struct Options {
    /// Without one, the extension or the text decides.
    pub notation: Option<String>,
    pub section: Option<String>,
    pub start: Option<String>,
    /// Whether useless symbols are kept, and are no mistake, since they are a part of the lesson.
    pub is_lesson: bool,
    /// As by `allow code;`.
    pub allows_code: bool,
}

pub struct Loaded {
    /// `None` after an error.
    pub built: Option<Built>,
    pub messages: Vec<Message>,
    /// The name of the notation that it was read in.
    pub notation: &'static str,
}

/// An error or a warning, which displays as rustc's do.
pub struct Message {
    pub is_error: bool,
    pub text: String,
    /// The bytes of the grammar's text that it is about.
    pub span: Option<Range<usize>>,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", if self.is_error { "error" } else { "warning" }, self.text)
    }
}

impl Loaded {
    fn failure(text: String, span: Option<Range<usize>>) -> Self {
        Self {
            built: None,
            messages: vec![Message { is_error: true, text, span }],
            notation: INLINE,
        }
    }
}

pub fn load_file(path: &Path, options: &Options) -> Loaded {
    let (name, mut bytes) = (path.display().to_string(), Vec::new());
    match File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 <= MOST_BYTES => load(&name, &bytes, options),
        Ok(_) => Loaded::failure(format!("`{name}` is too large to be a grammar"), None),
        Err(error) => Loaded::failure(format!("cannot read `{name}`: {error}"), None),
    }
}

pub fn load(name: &str, bytes: &[u8], options: &Options) -> Loaded {
    let read = decode(bytes).map_err(|cause| format!("cannot read `{name}`: {cause}"));
    let (text, notation) =
        match read.and_then(|it| Ok((notation(name, &it.text, options)?, it.text))) {
            Ok((notation, text)) => (text, notation),
            Err(message) => return Loaded::failure(message, None),
        };
    let anywhere = |text: &str| Placed { text: text.to_owned(), place: Place::Everywhere };
    let mut diagnostics = Diagnostics::default();
    let (mut document, written, files) = if notation.is_some() {
        let include = Include {
            path: anywhere(name),
            notation: notation.map(|it| it.name),
            section: options.section.as_deref().map(anywhere),
        };
        let document = Document { includes: vec![include], ..Document::default() };
        (document, None, Files::default().provide(name, bytes))
    } else {
        // Otherwise a page that is typed in for hours would keep every version of its text.
        proc_macro2::extra::invalidate_current_thread_spans();
        let (document, written) = match text.parse::<TokenStream>() {
            Ok(tokens) => inline::read(tokens, &mut diagnostics),
            Err(error) => {
                let span = error.span().byte_range();
                let cause = "a quote or a bracket is not closed, or this is not a Rust token";
                return Loaded::failure(
                    format!("{cause}{}", excerpt(name, &text, span.clone())),
                    Some(span),
                );
            }
        };
        (document, Some(written), files_beside(Path::new(name)))
    };
    let notation = notation.map_or(INLINE, |it| it.name);
    // That search is `lint`'s job, which says more than an error would.
    document.denies_ambiguity = None;
    document.allowed.extend(options.allows_code.then_some(Check::Code));
    let own_lexer = document.generation.lexer.as_ref().map(|it| it.path);
    document.keeps_unreachable = options.is_lesson;
    document.allowed.extend(options.is_lesson.then_some(Check::Unproductive));
    document
        .allowed
        .extend((notation == TEXTBOOK.name && options.is_lesson).then_some(Check::Undefined));
    if let Some(start) = &options.start {
        document.starts = vec![anywhere(start.trim_start_matches('<').trim_end_matches('>'))];
        document.allowed.push(Check::Unreachable);
    }
    let compilation = compile_document(document, files, diagnostics);
    let source = Source { name, text: &text, written, files: &compilation.files };
    let mut messages: Vec<Message> =
        compilation.diagnostics.iter().map(|it| source.message(it)).collect();
    if let Some(place) = own_lexer {
        let mut refusal =
            Diagnostic::error(place, "this lexer is Rust code, which only rustc can compile");
        refusal.help(
            "use the grammar in `grammar!`, or give its tokens patterns in place of the `lexer`",
        );
        messages.push(source.message(&refusal));
    }
    Loaded { built: compilation.built.filter(|_| own_lexer.is_none()), messages, notation }
}

/// A path starts in the grammar's folder. Failing that, it starts where the macro would have it, in
/// that of the crate, or else in the current one.
fn files_beside(grammar: &Path) -> Files {
    let folder = grammar.parent().unwrap_or(grammar);
    let absolute = std::path::absolute(grammar).unwrap_or_default();
    let of_crate = absolute.ancestors().find(|it| it.join("Cargo.toml").exists());
    Files::new(folder).or_in(of_crate.into_iter().chain([Path::new("")]).map(Path::to_owned))
}

/// `None` is the macro's own.
fn notation(
    name: &str,
    text: &str,
    options: &Options,
) -> Result<Option<&'static Notation>, String> {
    // A textbook neither quotes its terminals nor ends its rules.
    let looks_inline = !text.contains('→')
        && (text.contains('"')
            || text.contains(" '")
            || text.lines().any(|it| it.trim_end().ends_with(';')));
    match options.notation.as_deref() {
        Some(INLINE | "grammar") => Ok(None),
        Some(word) => Notation::named(word).map(Some).ok_or_else(|| {
            format!("there is no notation `{word}`\nhelp: the notations are {}, `{INLINE}` and `textbook`", Notation::all_names())
        }),
        None if Path::new(name).extension().is_some_and(|it| it.eq_ignore_ascii_case("grammar")) => Ok(None),
        None if options.section.is_some() => Ok(Notation::named("rfc")),
        None => Ok(Notation::of_text(text).or_else(|| Notation::of_path(name)).or((!looks_inline).then_some(&TEXTBOOK))),
    }
}

/// What messages point into.
struct Source<'a> {
    name: &'a str,
    text: &'a str,
    /// `None` if it is not in the macro's notation, and so is the first of the files.
    written: Option<Written>,
    files: &'a Files,
}

impl Source<'_> {
    fn span(&self, place: Place) -> Option<Range<usize>> {
        match (place, &self.written) {
            (Place::Tokens(..), Some(written)) => {
                let (first, last) = written.ends(place);
                Some(first.byte_range().start..last.byte_range().end)
            }
            (Place::File(FileId(0), start, end), None) => Some(start..end),
            _ => None,
        }
    }

    fn excerpt(&self, place: Place) -> String {
        self.span(place)
            .map_or_else(|| self.files.excerpt(place), |span| excerpt(self.name, self.text, span))
    }

    fn message(&self, diagnostic: &Diagnostic) -> Message {
        Message {
            is_error: diagnostic.level == Level::Error,
            text: diagnostic.text(|place| self.excerpt(place)),
            span: self.span(diagnostic.place),
        }
    }
}
