//! Makes one grammar of the inline rules and the files, and checks what it means.
//!
//! Afterwards every name that could be resolved has been, the start rules and the input mode are
//! chosen, and each reachable rule has a variant.

mod code;
mod entries;
mod growth;
mod hyphens;
mod keep;
mod lexical;
mod merge;
mod mode;
mod names;
mod octets;
mod parameters;
mod precedence;
mod productive;
mod reach;
mod reprints;
mod variants;

use crate::diagnostic::{Diagnostics, Level};
use crate::read::{Files, Included};
use crate::syntax::{
    Check, Definition, Document, Form, Generation, GivenLexer, Item, Lexicon, Mode, Place, Placed,
    Precedence, Preference, RuleId, Sequence,
};
use crate::values::{self, Values};
use lexical::Lexical;
use std::collections::HashMap;

pub use code::Bound;
pub use mode::{lexer_help, reads};
pub use variants::identifier;

/// What the generated enums are made from.
#[derive(Debug, Default)]
pub struct Outline {
    pub rules: Vec<Variant>,
    /// Indexes into `rules`.
    pub starts: Vec<usize>,
    /// The rules that `keep` names, likewise.
    pub kept: Vec<usize>,
    pub values: Values,
    pub generation: Generation,
    pub code: Bound,
}

#[derive(Debug)]
pub struct Variant {
    /// The name as written, and as an identifier without any `r#`.
    pub name: String,
    pub identifier: String,
    pub docs: Vec<String>,
    /// What errors call it.
    pub label: Option<String>,
    pub alternative_labels: Vec<String>,
    pub place: Place,
}

impl Variant {
    /// One with nothing but a name.
    pub fn named(name: String, place: Place) -> Self {
        let (identifier, docs, label, alternative_labels) = Default::default();
        Self { name, identifier, docs, label, alternative_labels, place }
    }
}

pub struct Checked {
    pub rules: Vec<Definition>,
    /// By rule, if the grammar has views: its alternatives with their labels still in them.
    pub labelled: Vec<Vec<Sequence>>,
    /// The rules whose mistakes matter.
    pub lowered: Vec<RuleId>,
    /// The rule of each variant of the outline.
    pub variants: Vec<RuleId>,
    pub outline: Outline,
    /// `None` if that is in doubt.
    pub mode: Option<Mode>,
    /// The lexer that the grammar brings, if its mode is not in doubt.
    pub given_lexer: Option<&'static GivenLexer>,
    pub skips: Vec<Placed>,
    pub skip_nests: Vec<Item>,
    pub lexicon: Option<Lexicon>,
    pub lexical: Lexical,
    pub reserves_keywords: bool,
    pub denies_ambiguity: Option<Place>,
    pub preference: Option<Preference>,
    pub precedences: HashMap<RuleId, Precedence>,
    pub allowed: Vec<Check>,
}

impl Checked {
    /// Where to report a fault of the whole grammar.
    pub fn place(&self) -> Place {
        self.outline
            .starts
            .first()
            .map_or(Place::Everywhere, |&start| self.outline.rules[start].place)
    }
}

/// What every check reads.
struct Context<'a> {
    inline: &'a Document,
    files: &'a Files,
    /// The lexer that the grammar brings, and where. The invocation's comes before a file's.
    given_lexer: Option<(&'static GivenLexer, Place)>,
    /// The rules that files skip between tokens, and those that they set apart as lexical.
    file_skips: Vec<Placed>,
    file_lexical_rules: Vec<Placed>,
    /// Whether a mistake may have hidden rules or directives.
    is_incomplete: bool,
}

impl Context<'_> {
    fn allows(&self, check: Check) -> bool {
        self.inline.allowed.contains(&check)
    }

    fn lexer(&self) -> Option<&'static GivenLexer> {
        self.given_lexer.map(|(lexer, _)| lexer)
    }

    fn has_no_token_rules(&self) -> bool {
        self.lexer().is_some_and(|it| it.replaces_token_rules)
    }

    /// Whether an arm of the `lexer` has made `rule`.
    fn is_arm(&self, rule: &Definition) -> bool {
        rule.name.place.file().is_none()
            && rule.only_item().is_some_and(|it| matches!(it.form, Form::Token(_)))
    }
}

pub fn check(
    mut inline: Document,
    mut included: Included,
    files: &Files,
    diagnostics: &mut Diagnostics,
) -> Checked {
    let definitions = std::mem::take(&mut inline.definitions);
    let is_incomplete = inline.is_incomplete || included.is_incomplete;
    let mut documents = included.documents.iter_mut().map(|(_, file)| file);
    let antlr = documents.find(|it| it.given_lexer.is_some());
    let code = code::bind(&inline, antlr, is_incomplete, files, diagnostics);
    let mut lexicons =
        included.documents.iter_mut().filter_map(|(id, file)| Some((*id, file.lexicon.take()?)));
    let lexicon = lexicons.next().map(|(_, lexicon)| lexicon);
    if let Some((second, _)) = lexicons.next() {
        let help = "include only the parser's file; its `tokenVocab` and `import` find the rest";
        diagnostics
            .error(files.get(second).included_at, "a grammar can include only one ANTLR grammar")
            .help(help);
    }
    let of_files = |names: fn(&Document) -> &[Placed]| -> Vec<Placed> {
        included.documents.iter().flat_map(|(_, file)| names(file)).cloned().collect()
    };
    // Read by character, a file has no tokens.
    let has_tokens = inline.mode.is_none_or(|mode| matches!(mode, Mode::Tokens | Mode::Contextual));
    let of_file = included
        .documents
        .iter()
        .find_map(|(id, file)| Some((file.given_lexer?, files.get(*id).included_at)));
    let context = Context {
        given_lexer: inline
            .given_lexer
            .zip(inline.generation.lexer.as_ref().map(|it| it.path))
            .or(of_file),
        file_skips: if has_tokens { of_files(|file| &file.skip_rules) } else { Vec::new() },
        file_lexical_rules: if has_tokens {
            of_files(|file| &file.lexical_rules)
        } else {
            Vec::new()
        },
        inline: &inline,
        files,
        is_incomplete,
    };
    let file_starts = of_files(|file| &file.starts);
    let file_modes = mode::of_files(&included);

    let (mut rules, names) = merge::merge(definitions, included, files, diagnostics);
    let expanded_tables =
        parameters::expand(&mut rules, &names, &inline.precedences, files, diagnostics);
    hyphens::report_names(&mut rules, &names, &context, diagnostics);
    names.resolve_all(&mut rules, files);
    let views = inline.generation.views;
    let labelled =
        rules.iter().filter(|_| views.is_some()).map(|it| it.alternatives.clone()).collect();
    if let Some(place) = views.filter(|_| !inline.kept.is_empty()) {
        let message = "views need every node, and `keep` leaves most of them out";
        diagnostics.error(place, message).help("remove one of the two");
    }
    let values = values::plan(&mut rules, views.is_some(), diagnostics);
    let starts = reach::starts(&rules, &names, file_starts, &context, diagnostics);
    let lexical = Lexical::new(&rules, &names, &starts, &context, diagnostics);
    let reached = reach::reachable(&rules, &starts, &lexical.skips, &context, diagnostics);
    // Inline rules are the user's own, and are checked whether a start reaches them or not.
    let is_checked = |rule: &usize| reached[*rule] || rules[*rule].name.place.file().is_none();
    let checked: Vec<RuleId> =
        (0..rules.len()).filter(is_checked).map(|rule| RuleId(rule as u32)).collect();
    report_remarks(&rules, &checked, diagnostics);
    names::report_undefined(&rules, &checked, &context, diagnostics);
    productive::report_unproductive(&rules, &checked, &context, diagnostics);
    let mode = mode::choose(&rules, &checked, &file_modes, &context, diagnostics)
        .filter(|&mode| lexical::suits(mode, &context, diagnostics));

    // A rule that is only ever read inside a token has no productions and no nodes of its own.
    let in_trees = lexical.above_tokens(&rules, &starts);
    let mut is_lexical = lexical.inside_tokens(&rules);
    is_lexical
        .iter_mut()
        .zip(&in_trees)
        .for_each(|(is_lexical, in_trees)| *is_lexical &= !in_trees);
    lexical.tokens.iter().for_each(|rule| is_lexical[rule.index()] = true);
    let precedences =
        precedence::by_rule(&rules, &names, &is_lexical, expanded_tables, &context, diagnostics);
    let is_lowered = |rule: &RuleId| {
        let is_core = names.is_core(&rules[rule.index()]);
        let is_template =
            !rules[rule.index()].parameters.is_empty() && rules[rule.index()].template.is_none();
        !is_template
            && (is_checked(&rule.index()) || inline.is_lesson && !is_core)
            && (!is_lexical[rule.index()] || lexical.tokens.contains(rule))
    };
    let lowered = (0..rules.len() as u32).map(RuleId).filter(is_lowered).collect();
    // After an error, a stub with too many variants is better than one that lacks some.
    let keeps_all = diagnostics.has_errors();
    let has_variant =
        |rule: &usize| (keeps_all || in_trees[*rule]) && rules[*rule].template.is_none();
    let shown = keep::kept_rules(&rules, &names, &in_trees, &is_lexical, &context, diagnostics);
    let variants: Vec<RuleId> =
        (0..rules.len()).filter(has_variant).map(|rule| RuleId(rule as u32)).collect();
    let numbers =
        |rules: &[RuleId]| rules.iter().filter_map(|it| variants.binary_search(it).ok()).collect();
    let mut outline = Outline {
        rules: variants::name(&rules, &variants, &in_trees, diagnostics),
        starts: numbers(&starts),
        kept: numbers(&shown),
        values,
        generation: inline.generation.clone(),
        code,
    };
    outline.values.entries = entries::entries(&outline.values, &outline, &variants, diagnostics);
    let given_lexer = mode.and(context.lexer());
    Checked {
        rules,
        labelled,
        lowered,
        variants,
        outline,
        mode,
        given_lexer,
        skips: inline.skips,
        skip_nests: inline.skip_nests,
        lexicon: if given_lexer.is_some_and(|it| !it.replaces_token_rules) {
            lexicon
        } else {
            None
        },
        lexical,
        reserves_keywords: inline.reserves_keywords.is_some(),
        denies_ambiguity: inline.denies_ambiguity,
        preference: inline.preference,
        precedences,
        allowed: inline.allowed,
    }
}

fn report_remarks(rules: &[Definition], checked: &[RuleId], diagnostics: &mut Diagnostics) {
    for remark in checked.iter().flat_map(|rule| &rules[rule.index()].remarks).cloned() {
        match remark.level {
            Level::Error => _ = diagnostics.push(remark),
            Level::Warning => diagnostics.doubt(remark),
        }
    }
}
