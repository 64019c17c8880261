//! Compiles a grammar in any notation, without rustc.

use crate::detect::{INLINE, likely_notations};
use grammar_compiler::diagnostic::{Diagnostic, Diagnostics, Level};
use grammar_compiler::read::inline::{self, Written};
use grammar_compiler::read::{Files, Foreign, Notation, TEXTBOOK, decode, excerpt};
use grammar_compiler::syntax::{Calls, Check, Code, FileId, Include, Place, Placed, Preference};
use grammar_compiler::{Built, compile_document};
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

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
    /// As by `prefer`, in place of what the grammar says.
    pub preference: Option<Preference>,
    /// For a file in another notation than the macro's: what would stand beside its `include`.
    pub directives: String,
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

/// Unless the notation is stated, it is the likeliest of those in which there are the fewest errors.
pub fn load(name: &str, bytes: &[u8], options: &Options) -> Loaded {
    let text = match decode(bytes) {
        Ok(decoded) => decoded.text,
        Err(cause) => return Loaded::failure(format!("cannot read `{name}`: {cause}"), None),
    };
    let notations = match (&options.notation, &options.section) {
        (Some(stated), _) => vec![&**stated],
        (None, Some(_)) if !name.to_ascii_lowercase().ends_with(".grammar") => vec!["rfc"],
        (None, _) => likely_notations(name, &text),
    };
    let errors = |loaded: &Loaded| loaded.messages.iter().filter(|it| it.is_error).count();
    let mut best = load_as(notations[0], name, bytes, &text, options);
    for notation in &notations[1..] {
        if best.built.is_none() {
            best =
                std::cmp::min_by_key(best, load_as(notation, name, bytes, &text, options), errors);
        }
    }
    // Such an extension is the user's word that the notation is ours.
    let is_guessed = options.notation.is_none() && !name.to_ascii_lowercase().ends_with(".grammar");
    let is_named = Notation::of_text(&text).or_else(|| Notation::of_path(name)).is_some();
    if let Some(format) = Foreign::of(name, &text).filter(|_| is_guessed && !is_named) {
        let text = format!("{}\nhelp: {}", format.message(name), format.help);
        if best.built.is_none() {
            return Loaded::failure(text, None);
        }
        let text = format!("{text}\nnote: it is read as `{}`", best.notation);
        best.messages.push(Message { is_error: false, text, span: None });
    }
    best
}

fn load_as(word: &str, name: &str, bytes: &[u8], text: &str, options: &Options) -> Loaded {
    let notation = Notation::named(word);
    if notation.is_none() && ![INLINE, "grammar"].contains(&word) {
        let all = Notation::all_names();
        let help = format!("help: the notations are {all}, `{INLINE}` and `textbook`");
        return Loaded::failure(format!("there is no notation `{word}`\n{help}"), None);
    }
    let is_file = notation.is_some();
    let (inline_name, inline_text) =
        if is_file { ("directives", &*options.directives) } else { (name, text) };
    // Otherwise a page that is typed in for hours would keep every version of its text.
    proc_macro2::extra::invalidate_current_thread_spans();
    let mut diagnostics = Diagnostics::default();
    let mut files =
        if is_file { Files::default().provide(name, bytes) } else { files_beside(Path::new(name)) };
    let (mut document, written) = match inline::tokens_of(inline_text) {
        Ok(tokens) => inline::read(tokens, &mut files, &mut diagnostics),
        Err(inline::Fault(span, cause, help)) => {
            let message =
                format!("{cause}{}\nhelp: {help}", excerpt(inline_name, inline_text, span.clone()));
            return Loaded::failure(message, Some(span).filter(|_| !is_file));
        }
    };
    let anywhere = |text: &str| Placed { text: text.to_owned(), place: Place::Everywhere };
    if let Some(notation) = notation {
        let section = options.section.as_deref().map(anywhere);
        document.includes.insert(
            0,
            Include {
                variable: None,
                path: anywhere(name),
                notation: Some(notation.name),
                section,
            },
        );
    }
    let notation = notation.map_or(INLINE, |it| it.name);
    // That search is `lint`'s job, which says more than an error would.
    document.denies_ambiguity = None;
    document.allowed.extend(options.allows_code.then_some(Check::Code));
    document.preference = options.preference.or(document.preference);
    let own_lexer = document.generation.lexer.as_ref().map(|it| it.path);
    document.is_lesson = options.is_lesson;
    document.allowed.extend(options.is_lesson.then_some(Check::Unproductive));
    document
        .allowed
        .extend((notation == TEXTBOOK.name && options.is_lesson).then_some(Check::Undefined));
    if let Some(start) = &options.start {
        document.starts = vec![anywhere(start.trim_start_matches('<').trim_end_matches('>'))];
        document.allowed.push(Check::Unreachable);
    }
    let compilation = compile_document(document, &written, files, diagnostics);
    let source = Source { inline_name, inline_text, written, is_file, files: &compilation.files };
    let mut messages: Vec<Message> =
        compilation.diagnostics.iter().map(|it| source.message(it)).collect();
    let code = &compilation.outline.code;
    let refusal = match (own_lexer, code.calls.as_ref().and_then(Calls::first_place)) {
        (Some(place), _) => {
            Some((place, "lexer", "give its tokens patterns in place of the `lexer`"))
        }
        (None, arm) => arm.map(|place| (place, "arm", "make each arm `true`, `false` or `()`")),
    };
    if let Some((place, what, help)) = refusal {
        let message = format!("this {what} is Rust code, which only rustc can compile");
        let mut refusal = Diagnostic::error(place, message);
        messages.push(
            source.message(refusal.help(format!("use the grammar in `grammar!`, or {help}"))),
        );
    } else if compilation.built.is_some() && !code.ignored.is_empty() {
        let mut text =
            "these actions of the lexer are ignored, so its tokens may differ from ANTLR's:"
                .to_owned();
        for Code { place, text: action, .. } in &code.ignored {
            let action = action.lines().next().unwrap_or_default();
            text += &format!("\n  `{action}` at {}", compilation.files.position(*place));
        }
        messages.push(Message { is_error: false, text, span: None });
    }
    Loaded { built: compilation.built.filter(|_| refusal.is_none()), messages, notation }
}

/// A path starts in the grammar's folder. Failing that, it starts where the macro would have it, in
/// that of the crate, or else in the current one.
fn files_beside(grammar: &Path) -> Files {
    let folder = grammar.parent().unwrap_or(grammar);
    let absolute = std::path::absolute(grammar).unwrap_or_default();
    let of_crate = absolute.ancestors().find(|it| it.join("Cargo.toml").exists());
    Files::new(folder).or_in(of_crate.into_iter().chain([Path::new("")]).map(Path::to_owned))
}

/// What messages point into.
struct Source<'a> {
    /// What is in the macro's notation: the grammar, or else the directives.
    inline_name: &'a str,
    inline_text: &'a str,
    written: Written,
    /// Whether the grammar is the first of the files.
    is_file: bool,
    files: &'a Files,
}

impl Source<'_> {
    fn inline_span(&self, place: Place) -> Option<Range<usize>> {
        let (first, last) = matches!(place, Place::Tokens(..)).then(|| self.written.ends(place))?;
        Some(first.byte_range().start..last.byte_range().end)
    }

    /// In the grammar's text.
    fn span(&self, place: Place) -> Option<Range<usize>> {
        match place {
            Place::File(FileId(0), start, end) if self.is_file => Some(start..end),
            _ => self.inline_span(place).filter(|_| !self.is_file),
        }
    }

    fn excerpt(&self, place: Place) -> String {
        match self.inline_span(place) {
            Some(span) => excerpt(self.inline_name, self.inline_text, span),
            None => self.files.excerpt(place),
        }
    }

    fn message(&self, diagnostic: &Diagnostic) -> Message {
        Message {
            is_error: diagnostic.level == Level::Error,
            text: diagnostic.text(|place| self.excerpt(place)),
            span: self.span(diagnostic.place),
        }
    }
}
