//! A rule's right side: alternatives, groups and repetitions.

use super::tokens::{Token, Tokens};
use super::{EBNF_HELP, Reader, habits, terminals, typed};
use crate::diagnostic::Diagnostic;
use crate::read::{Parsed, bounds, deeper, fail, repeated_height};
use crate::syntax::{Bounds, Form, Item, Place, Sequence};
use syn::Lit;

impl Reader<'_> {
    /// The alternatives inside `depth` groups, and how many levels their deepest item has. Those of a rule
    /// leave their labels in `alternative_labels`.
    pub(super) fn alternatives(
        &mut self,
        tokens: &mut Tokens<'_>,
        depth: usize,
    ) -> (Vec<Sequence>, usize) {
        let (mut alternatives, mut height) = (Vec::new(), 0);
        loop {
            let (mut items, after) = (Vec::new(), tokens.previous());
            while !self.ends_alternative(*tokens, depth) {
                if tokens.doc().is_some() {
                    continue;
                }
                let start = tokens.at;
                if let Some(label) = alternative_label(tokens) {
                    let is_last = self.ends_alternative(*tokens, depth) || tokens.sees("=>");
                    if depth > 0 || !is_last || self.alternative_labels.len() > alternatives.len() {
                        let message = "a `# Label` names a whole alternative of a rule";
                        let help = "write one, after the alternative's items and before any action";
                        self.diagnostics.error(tokens.since(start), message).help(help);
                    } else {
                        self.alternative_labels.resize(alternatives.len(), String::new());
                        self.alternative_labels.push(label);
                    }
                    continue;
                }
                items.push(match self.item(tokens, depth) {
                    Ok((item, levels)) => {
                        height = height.max(levels);
                        item
                    }
                    Err(mut mistake) => {
                        if looks_like_ebnf(Tokens { at: start, ..*tokens }) {
                            mistake.help(EBNF_HELP);
                        }
                        self.diagnostics.push(*mistake);
                        while operator(tokens).is_some() {}
                        Item { form: Form::Invalid, place: tokens.since(start) }
                    }
                });
            }
            let sequence = Sequence::new(items, after);
            self.check_fallback(&sequence, &alternatives, depth);
            alternatives.push(sequence);
            let start = tokens.at;
            if matches!(tokens.peek(), Some(Token::Mark('|', true))) && tokens.eat("||") {
                let help = "write `|`; for an empty alternative, write `| () |`";
                self.diagnostics.error(tokens.since(start), "`||` is not an operator").help(help);
            } else if !tokens.eat("|") {
                return (alternatives, height);
            }
        }
    }

    fn check_fallback(&mut self, sequence: &Sequence, earlier: &[Sequence], depth: usize) {
        let Some(mark) = sequence.items.iter().find(|it| it.form == Form::Fallback) else { return };
        let is_idle = |item: &Item| match &item.form {
            Form::Labelled(_, inner) => inner.form == Form::Span,
            other => matches!(other, Form::Fallback | Form::Action(_) | Form::Invalid),
        };
        let message = if depth > 0 || !sequence.items.iter().all(is_idle) {
            "`!` must be a whole alternative of a rule"
        } else if earlier.iter().any(Sequence::is_fallback) {
            "this rule already has a `!`"
        } else {
            return;
        };
        let help = "write `| ! => { … }` once; the parser finds its own way past a mistake";
        self.diagnostics.error(mark.place, message).help(help);
    }

    fn ends_alternative(&self, tokens: Tokens<'_>, depth: usize) -> bool {
        tokens.is_empty()
            || tokens.sees("|")
            || depth == 0 && (tokens.sees(";") || self.begins_statement(tokens))
    }

    /// Reads an action, or an item and any label that it has.
    fn item(&mut self, tokens: &mut Tokens<'_>, depth: usize) -> Parsed<(Item, usize)> {
        if tokens.eat("=>") {
            return Ok((typed::action(tokens, |rest| self.ends_alternative(rest, depth))?, 0));
        }
        if tokens.sees("!") && is_fallback(*tokens) {
            tokens.skip();
            return Ok((Item { form: Form::Fallback, place: tokens.previous() }, 0));
        }
        let Some(label) = typed::label(tokens, |name| self.is_rule(name)) else {
            return self.combination(tokens, depth);
        };
        if self.ends_alternative(*tokens, 0) || tokens.sees("=>") {
            let message = format!("label `{}` has no item after it", label.text);
            return fail(label.place, message, "a label comes before its item: `n:Number`");
        }
        let (item, height) = self.combination(tokens, depth)?;
        let place = label.place.to(item.place);
        Ok((Item { form: Form::Labelled(label, Box::new(item)), place }, height))
    }

    /// Reads items with `-` or `%` between them, and at least one token even if it fails.
    pub(super) fn combination(
        &mut self,
        tokens: &mut Tokens<'_>,
        depth: usize,
    ) -> Parsed<(Item, usize)> {
        let start = tokens.at;
        let (mut item, mut height) = self.repetition(tokens, depth)?;
        while let Some(&Token::Mark(mark @ ('-' | '%'), _)) = tokens.peek()
            && !tokens.sees("->")
            && !tokens.sees("--")
        {
            tokens.skip();
            if mark == '%' {
                habits::after_percent(tokens, |name| self.may_include || self.is_rule(name))?;
            }
            if tokens.is_empty()
                || tokens.sees(";")
                || tokens.sees("|")
                || self.begins_statement(*tokens)
            {
                let usage = if mark == '-' {
                    "`x - y` is what `x` matches and `y` does not"
                } else {
                    "`x % y` is one or more `x`, with `y` between"
                };
                let help = format!("{usage}; to match it in the input, write `\"{mark}\"`");
                return fail(
                    tokens.previous(),
                    format!("this `{mark}` has nothing after it"),
                    help,
                );
            }
            let (right, levels) = self.repetition(tokens, depth)?;
            height = deeper(height.max(levels), right.place)?;
            let combine = if mark == '-' { Form::Difference } else { Form::Separated };
            item =
                Item { form: combine(Box::new(item), Box::new(right)), place: tokens.since(start) };
        }
        Ok((item, height))
    }

    /// Whether `tokens` begin with a name that lacks its angle brackets. Words that may be a
    /// difference are noted, for when the rules of the files are known too.
    fn is_hyphenated_name(&mut self, mut tokens: Tokens<'_>) -> bool {
        let (noted, here) = (&mut self.document.hyphenated, tokens.here());
        let is_noted = noted.last().is_some_and(|name| name.place.holds(here));
        let Some(name) = tokens.hyphenated().filter(|_| !is_noted) else { return false };
        let has_number =
            name.text.split('-').any(|it| it.starts_with(|c: char| c.is_ascii_digit()));
        if has_number || self.defined.contains(&name.text) {
            return true;
        }
        // The last word of `Name - regex("…")` is no name.
        if !(name.text.ends_with("-regex") && tokens.group('(').is_some()) {
            noted.push(name);
        }
        false
    }

    fn repetition(&mut self, tokens: &mut Tokens<'_>, depth: usize) -> Parsed<(Item, usize)> {
        let start = tokens.at;
        let (form, mut height) = match tokens.group('(') {
            Some(mut inside) => {
                let opening = Place::Tokens(start, start);
                let (alternatives, height) =
                    self.alternatives(&mut inside, deeper(depth, opening)?);
                (Form::Group(alternatives), deeper(height, opening)?)
            }
            None if self.is_hyphenated_name(*tokens) => {
                self.name(tokens);
                (Form::Invalid, 0)
            }
            None if self.sees_call(*tokens) => self.call(tokens, depth)?,
            None => match terminals::nested(tokens) {
                Some(nest) => (nest?, 0),
                None => (leaf(tokens)?, 0),
            },
        };
        // A pattern's mistakes are shown on its string.
        let place = match form {
            Form::Regex(_) => Place::Tokens(start + 2, start + 2),
            _ => tokens.since(start),
        };
        let mut item = Item { form, place };
        if operator(&mut { *tokens }).is_none() {
            self.doubt_class_of_one(&item, Tokens { at: start, ..*tokens });
        }
        while let Some(bounds) = operator(tokens) {
            height = repeated_height(&item, height, tokens.previous())?;
            item = Item { form: Form::Repeat(Box::new(item), bounds?), place: tokens.since(start) };
        }
        Ok((item, height))
    }

    /// In ABNF and EBNF, `['-']` is an optional sign.
    fn doubt_class_of_one(&mut self, item: &Item, mut written: Tokens<'_>) {
        if let (Form::Class { ranges, is_negated: false, .. }, Some(inside)) =
            (&item.form, written.group('['))
            && matches!(ranges[..], [(low, high)] if low == high)
        {
            let member = inside.describe();
            let member = member.trim_matches('`');
            self.diagnostics.doubt(Diagnostic::doubt(
                item.place,
                "square brackets hold a class of characters, so this one is not optional",
                format!("write `{member}?` to make it optional, or `{member}` alone"),
            ));
        }
    }
}

/// Whether the `!` that comes next has an action, as opposed to being another tool's lookahead.
fn is_fallback(mut tokens: Tokens<'_>) -> bool {
    tokens.skip();
    let has_span = typed::label(&mut tokens, |_| false).is_none() || tokens.eat("@");
    has_span && typed::sees_action(tokens)
}

/// Whether an item that could not be read begins as one of EBNF does.
fn looks_like_ebnf(mut tokens: Tokens<'_>) -> bool {
    let holds_no_character = |it: Tokens<'_>| {
        !matches!(
            it.peek(),
            None | Some(Token::Literal(Lit::Char(_) | Lit::Byte(_), _) | Token::Mark('^', _))
        )
    };
    let holds_no_bounds = |it: Tokens<'_>| {
        matches!(it.peek(), Some(Token::Word(_) | Token::Literal(Lit::Str(_) | Lit::Char(_), _)))
    };
    tokens.sees(",") || tokens.sees("#") || tokens.group('[').is_some_and(holds_no_character) || {
        // Braces after an item are taken for its bounds.
        let here = tokens.group('{');
        tokens.skip();
        here.or_else(|| tokens.group('{')).is_some_and(holds_no_bounds)
    }
}

/// Reads `# Name`, or does not move. EBNF's `#x20` is none.
fn alternative_label(tokens: &mut Tokens<'_>) -> Option<String> {
    let mut ahead = *tokens;
    let is_code =
        |it: &str| it.strip_prefix('x').is_some_and(|it| u32::from_str_radix(it, 16).is_ok());
    let label = ahead.eat("#").then(|| ahead.word())?.filter(|it| !is_code(&it.text))?;
    *tokens = ahead;
    Some(label.text)
}

/// Reads `?`, `*`, `+` or bounds in braces.
fn operator(tokens: &mut Tokens<'_>) -> Option<Parsed<Bounds>> {
    if let Some(&Token::Mark(mark, _)) = tokens.peek() {
        return Bounds::of_operator(mark).inspect(|_| tokens.skip()).map(Ok);
    }
    let start = tokens.at;
    let (mut inside, place) = (tokens.group('{')?, tokens.since(start));
    let min = number(&mut inside);
    let max = if inside.eat(",") { number(&mut inside) } else { min };
    Some(match min.filter(|_| inside.is_empty()) {
        Some(min) => bounds(min, max, place),
        None => fail(
            place,
            "braces hold the bounds of a repetition: `{2}`, `{2,}` or `{0,4}`",
            "to repeat something any number of times, write `( … )*`",
        ),
    })
}

fn number(tokens: &mut Tokens<'_>) -> Option<u64> {
    let Some(Token::Literal(Lit::Int(number), _)) = tokens.peek() else { return None };
    let digits = number.base10_digits();
    (number.suffix().is_empty() && !digits.starts_with('-')).then(|| {
        tokens.skip();
        digits.parse().unwrap_or(u64::MAX)
    })
}

fn leaf(tokens: &mut Tokens<'_>) -> Parsed<Form> {
    let start = tokens.at;
    habits::at_item(tokens)?;
    if let Some(pattern) = terminals::regex(tokens) {
        return Ok(Form::Regex(pattern.text));
    }
    if let Some(name) = tokens.name() {
        if name.text == "regex" && { *tokens }
            .group('(')
            .is_some_and(|it| matches!(it.peek(), Some(Token::Literal(..))))
        {
            tokens.skip();
            let help =
                r#"backslashes need a raw string, and flags go inside: `regex(r"(?i)\d+x")`"#;
            return fail(tokens.since(start), "`regex` takes one valid string", help);
        }
        let is_empty = name.text == "ε" && tokens.at == start + 1;
        return Ok(if is_empty { Form::text("") } else { Form::Rule(name.text, None) });
    }
    if let Some(inside) = tokens.group('[') {
        return terminals::class(inside, tokens.since(start));
    }
    match tokens.peek() {
        Some(Token::Literal(..)) => terminals::literal(tokens),
        Some(Token::Mark('.', _)) => {
            tokens.skip();
            Ok(Form::any_char())
        }
        Some(Token::Mark('@', _)) => {
            tokens.skip();
            Ok(Form::Span)
        }
        _ => stray(tokens),
    }
}

fn stray(tokens: &mut Tokens<'_>) -> Parsed<Form> {
    let start = tokens.at;
    if tokens.group('{').is_some() {
        let help = "to repeat something any number of times, write `( … )*`";
        return fail(
            tokens.since(start),
            "these braces follow nothing that they could repeat",
            help,
        );
    }
    let mut marks = String::new();
    while let Some(&Token::Mark(mark, is_joined)) = tokens.peek() {
        marks.push(mark);
        tokens.skip();
        if !is_joined || tokens.sees(";") || tokens.sees("|") || { *tokens }.name().is_some() {
            break;
        }
    }
    let quoted = format!("to match it in the input, write `{marks:?}`");
    let (message, help) = match marks.as_str() {
        "*" | "+" | "?" => (format!("this `{marks}` has nothing before it to repeat"), quoted),
        "-" | "%" => (format!("this `{marks}` has nothing before it"), quoted),
        "/" => {
            ("`/` is not an operator".into(), format!("separate alternatives with `|`; {quoted}"))
        }
        "," | "~" => (
            format!("`{marks}` is not an operator"),
            format!("items need only a space between them; {quoted}"),
        ),
        "!" if tokens.sees(";") || tokens.sees("|") => (
            "`!` gives a value when its rule is mended, so it needs an action".into(),
            format!("in a typed rule, write `| ! => {{ … }}`; {quoted}"),
        ),
        "!" | "&" => (
            "a context-free grammar has no lookahead".into(),
            format!("`[^ 'a']` is any character but one; {quoted}"),
        ),
        "'" => {
            tokens.word();
            (
                "this `'` is never closed".into(),
                "a character is `'a'`, and a string `\"ab\"`".into(),
            )
        }
        _ => (format!("`{marks}` is not an operator"), quoted),
    };
    fail(tokens.since(start), message, help)
}
