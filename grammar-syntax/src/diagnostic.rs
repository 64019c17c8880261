//! Errors and warnings, each at a place, with its cause and its fix.

use crate::place::Place;

/// More than this from one grammar means that it is not a grammar at all.
const MOST_SHOWN: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub level: Level,
    pub place: Place,
    pub message: String,
    /// A second place, in a file, and what is there.
    pub also: Option<(Place, &'static str)>,
    pub helps: Vec<String>,
}

impl Diagnostic {
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self { level: Level::Error, place, message: message.into(), also: None, helps: Vec::new() }
    }

    /// A warning that text may not mean what it seems to, which `allow doubtful;` silences.
    pub fn doubt(place: Place, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { level: Level::Warning, helps: vec![help.into()], ..Self::error(place, message) }
    }

    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.helps.push(help.into());
        self
    }

    /// All that it says. `excerpt` gives the lines that show a place.
    pub fn text(&self, excerpt: impl Fn(Place) -> String) -> String {
        let mut text = self.message.clone() + &excerpt(self.place);
        text.extend(self.also.map(|(place, what)| format!("\nnote: {what}{}", excerpt(place))));
        text.extend(self.helps.iter().map(|help| format!("\nhelp: {help}")));
        text
    }
}

#[derive(Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// The latest that is not kept, for its reporter to fill in.
    spare: Option<Diagnostic>,
    /// Held until the end, when it is known whether they are allowed.
    doubts: Vec<Diagnostic>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) -> &mut Diagnostic {
        // A rule is lowered again for each token or difference that uses it.
        if self
            .kept
            .iter()
            .any(|it| (it.place, &it.message) == (diagnostic.place, &diagnostic.message))
        {
            return self.spare.insert(diagnostic);
        }
        let count =
            if diagnostic.level == Level::Error { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count > MOST_SHOWN {
            return self.spare.insert(diagnostic);
        }
        let index = self.kept.len();
        self.kept.push(diagnostic);
        &mut self.kept[index]
    }

    pub fn error(&mut self, place: Place, message: impl Into<String>) -> &mut Diagnostic {
        self.push(Diagnostic::error(place, message))
    }

    pub fn warning(&mut self, place: Place, message: impl Into<String>) -> &mut Diagnostic {
        self.push(Diagnostic { level: Level::Warning, ..Diagnostic::error(place, message) })
    }

    pub fn doubt(&mut self, doubt: Diagnostic) {
        self.doubts.push(doubt);
    }

    /// The first error whose place `is_wanted`.
    pub fn first_error_mut(
        &mut self,
        is_wanted: impl Fn(Place) -> bool,
    ) -> Option<&mut Diagnostic> {
        self.kept.iter_mut().find(|it| it.level == Level::Error && is_wanted(it.place))
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether any more would be left out, so that a costly search for a suggestion is wasted.
    pub fn is_full(&self) -> bool {
        self.errors >= MOST_SHOWN
    }

    pub fn move_places(&mut self, moved: impl Fn(Place) -> Place) {
        for diagnostic in &mut self.kept {
            diagnostic.place = moved(diagnostic.place);
            diagnostic.also.iter_mut().for_each(|(place, _)| *place = moved(*place));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    /// In the order written, and without warnings if there are errors, which may have caused them.
    pub fn tidied(mut self, allows_doubts: bool) -> Self {
        if allows_doubts {
            self.doubts.clear();
        }
        for doubt in std::mem::take(&mut self.doubts) {
            self.push(doubt).help("if it is meant as it is read, add `allow doubtful;`");
        }
        if self.has_errors() {
            self.kept.retain(|diagnostic| diagnostic.level == Level::Error);
        }
        let hidden = if self.has_errors() { self.errors } else { self.warnings } - self.kept.len();
        self.kept.sort_by_key(|diagnostic| diagnostic.place);
        if let Some(last) = self.kept.last_mut()
            && hidden > 0
        {
            last.help(format!("{hidden} more are not shown"));
        }
        self
    }
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let simple = |text: &str| text.to_lowercase().replace(['-', ' '], "_");
    let (word, length) = (simple(word), word.chars().count());
    let reach = if length < 3 { 0 } else { length.div_ceil(4) };
    let close =
        candidates.into_iter().filter(|name| name.chars().count().abs_diff(length) <= reach);
    // The distance takes quadratic time, and nobody mistypes a name of hundreds of letters.
    let close = close.filter(|_| length <= 100);
    let scored = close.map(|name| (strsim::osa_distance(&word, &simple(name)), name));
    scored
        .filter(|&(distance, _)| distance <= reach)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// "`a`, `b` and `c`", shortened if there are many.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    const MOST: usize = 5;
    let mut names: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if names.len() > MOST + 1 {
        let more = names.drain(MOST..).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => names.concat(),
    }
}
