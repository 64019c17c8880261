//! What the prose of an RFC says about its rules.

use super::pages;
use std::ops::Range;

/// These define the notation, and so are cited beside any name.
const ABNF_RFCS: [&str; 4] = ["5234", "4234", "2234", "7405"];
/// In the notation of these, white space may stand between any two words.
const SPACED_RFCS: [&str; 3] = ["822", "2068", "2616"];
/// Rules that are only there to show where white space may stand.
const SPACE_RULES: [&str; 5] = ["ows", "bws", "sws", "fws", "cfws"];
const NEGATIONS: [&str; 7] = ["no", "not", "never", "removed", "without", "unlike", "eliminated"];

/// Whether a text says that white space may stand where the rules show none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ImpliedSpace {
    No,
    /// It speaks of an older notation that has that.
    InOldRules,
    Yes,
}

/// The range of each sentence. One that ends in a colon runs on into the next paragraph.
fn sentences(text: &str) -> Vec<Range<usize>> {
    let (mut all, mut start) = (Vec::new(), 0);
    for (at, mark) in text.match_indices(['.', '\n']) {
        let (before, after) = (&text[start..at], &text[at + 1..]);
        let is_end = match mark {
            "." => after.starts_with(char::is_whitespace) && !before.ends_with("Sec"),
            _ => {
                after.trim_start_matches(' ').starts_with('\n') && !before.trim_end().ends_with(':')
            }
        };
        if is_end {
            all.push(std::mem::replace(&mut start, at + 1)..at);
        }
    }
    all.push(start..text.len());
    all
}

/// The words of one sentence, in lower case. "RFC822" is only its number.
struct Sentence(Vec<String>);

impl Sentence {
    fn new(text: &str) -> Self {
        let text = text.to_ascii_lowercase().replace("rfc", " ");
        let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        Self(words.map(str::to_owned).collect())
    }

    fn has(&self, some: &[&str]) -> bool {
        self.0.iter().any(|word| some.contains(&&**word))
    }

    fn is_about_space(&self) -> bool {
        self.has(&["lws", "lwsp", "whitespace"]) || self.has(&["white"]) && self.has(&["space"])
    }

    fn is_about_notation(&self) -> bool {
        self.has(&["bnf", "abnf", "backus", "notation"])
    }

    fn says_implied(&self) -> bool {
        self.is_about_space() && self.has(&["implied", "implicit", "implicitly"])
    }

    /// Whether it takes over the notation of an older RFC, together with its implied white space.
    fn adopts_implied_space(&self) -> bool {
        self.is_about_notation()
            && self.has(&SPACED_RFCS)
            && self.says_implied()
            && !self.has(&NEGATIONS)
    }

    /// Whether it says that the rules show all their white space.
    fn spells_space_out(&self) -> bool {
        self.is_about_space()
            && self.has(&["explicit", "explicitly"])
            && !self.has(&NEGATIONS)
            && self.has(&["grammar", "rules", "syntax", "bnf", "abnf"])
    }

    fn verdict(&self) -> ImpliedSpace {
        let is_between_any = self.has(&["between"])
            && self.has(&["any", "adjacent", "freely"])
            && self.has(&["tokens", "words", "elements", "terminals"]);
        if (self.says_implied() || self.is_about_space() && is_between_any) && !self.has(&NEGATIONS)
        {
            ImpliedSpace::Yes
        } else if self.is_about_space() && self.has(&["linear", "implied"])
            || self.has(&["bnf", "abnf"]) && self.has(&SPACED_RFCS)
        {
            ImpliedSpace::InOldRules
        } else {
            ImpliedSpace::No
        }
    }
}

/// The strongest thing that `text` says of implied white space, and the sentence that says it.
/// `has_rule` says whether it defines a name.
pub fn implied_space(text: &str, has_rule: impl Fn(&str) -> bool) -> (ImpliedSpace, Range<usize>) {
    let trimmed = |it: Range<usize>| it.end - text[it.clone()].trim_start().len()..it.end;
    let read = |range: Range<usize>| (Sentence::new(&text[range.clone()]), trimmed(range));
    let all: Vec<(Sentence, Range<usize>)> = sentences(text).into_iter().map(read).collect();
    if let Some((_, range)) = all.iter().find(|it| it.0.adopts_implied_space()) {
        return (ImpliedSpace::Yes, range.clone());
    }
    let cites_abnf = |(sentence, range): &(Sentence, Range<usize>)| {
        sentence.is_about_notation()
            && cited_numbers(&text[range.clone()], text).any(|it| ABNF_RFCS.contains(&it))
    };
    let own_number =
        text.split_once("Request for Comments:").and_then(|it| it.1.split_whitespace().next());
    let is_settled = own_number.is_some_and(|it| ABNF_RFCS.contains(&it))
        || SPACE_RULES.into_iter().any(has_rule)
        || all.iter().any(|it| cites_abnf(it) || it.0.spells_space_out());
    let verdicts = all.into_iter().rev().map(|(sentence, range)| (sentence.verdict(), range));
    verdicts.max_by_key(|it| it.0).filter(|_| !is_settled).unwrap_or((ImpliedSpace::No, 0..0))
}

/// "RFC 3986", if a comment or a sentence names that beside `name`.
pub fn source_of(written: &str, name: &str) -> Option<String> {
    let text = pages::without_page_breaks(written);
    let comments = text.lines().filter_map(|line| Some(line.split_once(';')?.1));
    let own_rules =
        text.lines().filter(|line| line.split('=').next().is_some_and(|it| it.trim() == name));
    let is_prose = |sentence: &&str| !sentence.contains('=');
    let prose = sentences(&text).into_iter().map(|range| &text[range]).filter(is_prose);
    let commented_uses = text.lines().filter(|line| line.contains(';'));
    let mut places = own_rules.chain(comments).chain(prose).chain(commented_uses);
    let number = places.find_map(|place| {
        let (before, after) = place.split_at(find_name(place, name)?);
        citations(after, &text).next().or_else(|| citations(before, &text).last())
    })?;
    Some(format!("RFC {number}"))
}

fn find_name(text: &str, name: &str) -> Option<usize> {
    let is_inner = |c: char| c.is_ascii_alphanumeric() || c == '-';
    let is_whole = |&at: &usize| {
        !text[..at].ends_with(is_inner) && !text[at + name.len()..].starts_with(is_inner)
    };
    text.match_indices(name).map(|(at, _)| at).find(is_whole)
}

/// Those of [`cited_numbers`] that can define a name.
fn citations<'a>(part: &'a str, whole: &'a str) -> impl Iterator<Item = &'a str> {
    cited_numbers(part, whole).filter(|number| !ABNF_RFCS.contains(number))
}

/// The number of each RFC that `part` cites, by itself or by a tag that `whole` explains.
fn cited_numbers<'a>(part: &'a str, whole: &'a str) -> impl Iterator<Item = &'a str> {
    let cited = move |(at, _): (usize, &str)| {
        number_at(&part[at..]).or_else(|| {
            let tag = part[at..].split_inclusive(']').next().filter(|it| it.starts_with('['))?;
            let starts_line =
                |&(at, _): &(usize, &str)| whole[..at].trim_end_matches(' ').ends_with("\n\n");
            let entry =
                whole[whole.rmatch_indices(tag).find(starts_line)?.0..].split("\n\n").next()?;
            entry.match_indices("RFC").find_map(|(at, _)| number_at(&entry[at..]))
        })
    };
    part.match_indices(['R', '[']).filter_map(cited)
}

fn number_at(text: &str) -> Option<&str> {
    let rest =
        text.trim_start_matches('[').strip_prefix("RFC")?.trim_start_matches([' ', '\n', '-']);
    rest.split(|c: char| !c.is_ascii_digit()).next().filter(|number| !number.is_empty())
}
