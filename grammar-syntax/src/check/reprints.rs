//! Decides between two definitions of one name. RFCs print a rule in the text and again in an
//! appendix, and stand in for another document's rule with prose.

use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Level};
use crate::read::Files;
use crate::read::is_within;
use crate::syntax::spelt;
use crate::syntax::{Bounds, Definition, Form, Item, Sequence, Standing, Unit};

/// The numbers of the RFCs that define the core rules.
const CORE_RFCS: [&str; 3] = ["5234", "4234", "2234"];
/// Words that only point to a definition. Any others may say how the rule differs from it.
const CITING_WORDS: &str = "a abnf also and appendix as b by core defined definition described from given \
    imported imports in is of per refer rfc rule rules same sec section see specified std the to";

fn is_prose(rule: &Definition) -> bool {
    let is_prose = |item: &Item| matches!(item.form, Form::Prose(_));
    rule.alternatives.iter().all(|it| !it.items.is_empty() && it.items.iter().all(is_prose))
}

/// As in `uri = URI`, which is meant to name another document's rule.
fn is_alias(rule: &Definition) -> bool {
    let is_own = |name: &str| name != rule.name.text && name.eq_ignore_ascii_case(&rule.name.text);
    rule.name.place.file().is_some()
        && matches!(rule.only_item(), Some(Item { form: Form::Rule(name, _), .. }) if is_own(name))
}

fn is_unreadable(rule: &Definition) -> bool {
    matches!(rule.only_item(), Some(Item { form: Form::Invalid, .. }))
}

/// Whether the rule only stands in for one that is defined elsewhere.
pub(super) fn is_placeholder(rule: &Definition) -> bool {
    is_prose(rule) || is_alias(rule)
}

/// Whether a rule with a core rule's name means that rule, as `DIGIT = <see RFC 5234>` does. Notes a
/// doubt if its prose says more than that.
pub(super) fn stands_for_core(rule: &mut Definition) -> bool {
    if !is_prose(rule) {
        return is_alias(rule);
    }
    let mut prose = String::new();
    for item in rule.alternatives.iter().flat_map(|it| &it.items) {
        if let Form::Prose(words) = &item.form {
            prose += &format!(" {}", words.to_lowercase());
        }
    }
    let cites = prose.split(|c: char| !c.is_ascii_digit()).any(|it| CORE_RFCS.contains(&it));
    let is_citing = |word: &str| {
        word.eq_ignore_ascii_case(&rule.name.text) || CITING_WORDS.split(' ').any(|it| it == word)
    };
    let mut words = prose.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    if cites && !words.all(is_citing) {
        let name = &rule.name.text;
        rule.remarks.push(Diagnostic::doubt(
            rule.alternatives[0].place,
            format!("this is read as the core rule `{name}`, but its prose may say more than that"),
            format!("if it does, write `{} -> …;` in the macro", spelt(name)),
        ));
    }
    cites
}

/// How surely a definition is the real one.
fn rank(rule: &Definition) -> u8 {
    match (rule.standing != Standing::Sure, is_unreadable(rule)) {
        (true, true) => 0,
        (true, false) => 1,
        _ if is_placeholder(rule) => 2,
        (_, true) => 3,
        _ => 4,
    }
}

/// Leaves in `old` the definition that counts. A clash is an error only once a start reaches it.
pub(super) fn combine(old: &mut Definition, mut new: Definition, files: &Files) {
    if rank(&new) > rank(old) {
        std::mem::swap(old, &mut new);
    }
    if is_unreadable(&new) && new.standing == Standing::Sure && !is_unreadable(old) {
        let cause = new.remarks.iter().find(|it| it.level == Level::Error);
        let doubt = cause.map(|cause| {
            Diagnostic::doubt(
                cause.place,
                format!(
                    "another printing of rule `{}` is used, since this one cannot be read",
                    old.name.text
                ),
                "check that the two say the same",
            )
        });
        old.remarks.extend(doubt);
    }
    if rank(old) > rank(&new)
        && new.standing == Standing::Doubtful
        && !is_unreadable(&new)
        && comparable(old, files) != comparable(&new, files)
    {
        let message = format!(
            "this is taken for prose or an example, but it may be a printing of rule `{}` that differs",
            old.name.text
        );
        let help =
            format!("if it is the right one, write `{} -> …;` in the macro", spelt(&old.name.text));
        old.remarks.push(Diagnostic::doubt(new.name.place, message, help));
    }
    if rank(old) > rank(&new) || is_placeholder(old) || is_unreadable(old) {
        return;
    }
    if comparable(old, files) != comparable(&new, files) {
        let message = format!("rule `{}` is defined twice, differently", new.name.text);
        let mut clash = Diagnostic::error(new.name.place, message);
        clash.also = Some((old.name.place, "it is first defined here"));
        clash.help(cure(old, &new, files));
        clash.help(format!("or settle it in the macro: `{} -> …;`", spelt(&old.name.text)));
        old.remarks.push(clash);
    } else if new.remarks.is_empty() {
        // A second printing that agrees settles any doubt about the first.
        old.remarks.retain(|it| it.level == Level::Error);
    }
}

/// What to do about two printings that differ.
fn cure(first: &Definition, second: &Definition, files: &Files) -> String {
    let is_one_file = first.name.place.file() == second.name.place.file();
    if let (Some(first), Some(second)) = (&first.section, &second.section)
        && is_one_file
        && !is_within(first, second)
        && !is_within(second, first)
    {
        return format!(
            "choose the first with `as rfc section {first:?}`, or this one with `section {second:?}`"
        );
    }
    let own = files.conventions(first.name.place).clash_help.filter(|_| is_one_file);
    own.unwrap_or("rename or remove one").to_owned()
}

/// The right side with no needless brackets, each string as the values that it matches, and names in
/// lower case wherever case means nothing.
fn comparable(rule: &Definition, files: &Files) -> Vec<Sequence> {
    plain_choice(&rule.alternatives, files.conventions(rule.name.place).names_ignore_case)
}

fn plain_choice(alternatives: &[Sequence], names_ignore_case: bool) -> Vec<Sequence> {
    let mut plain = Vec::new();
    for sequence in alternatives {
        let mut items = Vec::new();
        sequence.items.iter().for_each(|item| add_plain(item, names_ignore_case, &mut items));
        match &mut items[..] {
            [Item { form: Form::Group(inside), .. }] => plain.append(inside),
            _ => plain.push(Sequence { items, ..*sequence }),
        }
    }
    plain
}

fn add_plain(item: &Item, names_ignore_case: bool, items: &mut Vec<Item>) {
    let class = |set: CharSet| Form::Class {
        unit: Unit::Char,
        ranges: set.ranges().to_vec(),
        is_negated: false,
    };
    let mut add = |form: Form| items.push(Item { form, ..*item });
    match &item.form {
        Form::Rule(name, _) if names_ignore_case => {
            add(Form::Rule(name.to_ascii_lowercase(), None))
        }
        Form::Text { text, ignores_case } => {
            text.chars().for_each(|c| add(class(CharSet::of_char(c, *ignores_case))))
        }
        Form::Values(_, values) if values.iter().all(|&it| it < 0x80) => {
            values.iter().for_each(|&it| add(class(CharSet::range(it, it))))
        }
        Form::Prose(words) => add(Form::Prose(words.split_whitespace().collect())),
        Form::Repeat(inner, Bounds { min: 1, max: Some(1), .. }) => {
            add_plain(inner, names_ignore_case, items)
        }
        Form::Repeat(inner, Bounds { min: count @ 2..=8, max, .. })
            if *max == Some(*count) && matches!(inner.form, Form::Rule(..)) =>
        {
            (0..*count).for_each(|_| add_plain(inner, names_ignore_case, items))
        }
        Form::Group(inside) => match &mut plain_choice(inside, names_ignore_case)[..] {
            [only] => items.append(&mut only.items),
            several => add(Form::Group(several.to_vec())),
        },
        other => {
            let mut form = other.clone();
            for operand in form.operands_mut() {
                let alone = Sequence { items: vec![operand.clone()], place: operand.place };
                operand.form = Form::Group(plain_choice(&[alone], names_ignore_case));
            }
            add(form);
        }
    }
}
