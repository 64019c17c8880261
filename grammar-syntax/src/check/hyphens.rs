//! Tells `dec-octet`, a name that lacks its angle brackets, from the difference `Name - Keyword`.
//! Rust gives a macro the same tokens for both, so only the rules that exist can decide.

use super::Context;
use super::names::Names;
use crate::diagnostic::{Diagnostics, nearest};
use crate::read::inline::report_hyphen;
use crate::syntax::{Check, Definition, Form, Place, Placed, for_each_leaf};

pub(super) fn report_names(
    rules: &mut [Definition],
    names: &Names,
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) {
    let is_name = |Placed { text, place }: &&Placed| {
        let exists = |name: &str| names.resolve(name, *place, context.files).is_some();
        let is_rule_or_slip = |part: &str| {
            exists(part) || nearest(part, rules.iter().map(|it| &*it.name.text)).is_some()
        };
        let may_lack_rules = context.is_incomplete || context.allows(Check::Undefined);
        let is_difference =
            may_lack_rules || text.split('-').any(exists) && text.split('-').all(is_rule_or_slip);
        exists(text) || !is_difference
    };
    let mistakes: Vec<&Placed> = context.inline.hyphenated.iter().filter(is_name).collect();
    if mistakes.is_empty() {
        return;
    }
    mistakes.iter().for_each(|name| report_hyphen(name, diagnostics));
    let is_part = |place: Place| mistakes.iter().any(|name| name.place.holds(place));
    let items = rules.iter_mut().flat_map(Definition::items_mut);
    for_each_leaf(items, |item| {
        if is_part(item.place) {
            item.form = Form::Invalid;
        }
    });
}
