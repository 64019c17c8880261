//! Any text in square brackets can be read as a class. This tells what else it may have been meant as.

/// What the text between the brackets seems to be, and how to write that.
pub(super) fn other_reading(inside: &str) -> Option<(&'static str, &'static str)> {
    let inside = inside.strip_prefix('^').unwrap_or(inside);
    Some(if is_fraction(inside) {
        ("a probability", "remove it, since a grammar here has no weights")
    } else if is_range_of_numbers(inside) {
        ("a range of numbers", "a class matches one character, so write out the digits")
    } else if is_loose_range(inside) {
        ("a range", "write a range as `[a-z]`, with no spaces or quotes")
    } else if is_feature(inside) {
        ("a feature", "write a rule for each value, since a grammar here has no features")
    } else if is_words(inside) {
        ("words", "write `( … )?` for an option, and put prose in `/* */`")
    } else if is_list(inside) {
        ("a list, of which the separators are no members", "write the members side by side")
    } else {
        return None;
    })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|it| it.is_ascii_digit())
}

/// `[0.3]` or `[.5]`, but not the digits and a point, in order.
fn is_fraction(inside: &str) -> bool {
    let has_few = |digits: &str| digits.len() < 10 && is_digits(digits);
    let parts = inside.trim().split_once('.');
    parts.is_some_and(|(whole, rest)| {
        has_few(whole) && is_digits(rest) && !rest.is_empty() && rest != "0123456789"
    })
}

/// `[0-255]`.
fn is_range_of_numbers(inside: &str) -> bool {
    inside.split_once('-').is_some_and(|(low, high)| {
        [low, high].iter().all(|it| !it.is_empty() && is_digits(it)) && high.len() > 1
    })
}

/// `[a - c]`, `[a..c]`, `[a–c]` or `['a'-'c']`.
fn is_loose_range(inside: &str) -> bool {
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let ends: Vec<(usize, char)> =
        inside.char_indices().filter(|it| it.1.is_ascii_alphanumeric()).collect();
    ends.iter().zip(ends.iter().skip(1)).any(|(&(from, low), &(to, high))| {
        let between = &inside[from + 1..to];
        let mark = between.trim_matches([' ', '"', '\'']);
        between != "-"
            && ["-", "–", "—", "−", "..", "...", "…"].contains(&mark)
            && low < high
            && kinds.iter().any(|is| is(&low) && is(&high))
    }) || inside.contains(" - ")
        || inside.contains(" to ")
}

/// `[NUM=sg]`.
fn is_feature(inside: &str) -> bool {
    inside.split_once('=').is_some_and(|(name, value)| {
        name.len() > 1 && name.chars().all(char::is_alphabetic) && !value.is_empty()
    })
}

/// Letters with a space among them, or with one of them twice, which no class needs.
fn is_words(inside: &str) -> bool {
    let has_repeat = inside.char_indices().any(|(at, c)| inside[..at].contains(c));
    inside.chars().all(|c| c.is_alphabetic() || c == ' ')
        && (has_repeat || inside.trim().contains(' '))
}

/// `[a, b]`, `[a-z | A-Z]` or `[#x20 #x9 #xA]`.
fn is_list(inside: &str) -> bool {
    let separates = |mark: char| {
        let parts: Vec<&str> = inside.split(mark).collect();
        let is_member = |it: &&str| it.contains(char::is_alphanumeric);
        let are_ranges = parts.iter().all(|it| it.contains('-')) && mark != ' ';
        let is_spaced = mark != ' ' && parts.iter().skip(1).all(|it| it.starts_with(' '));
        parts.iter().all(is_member)
            && (parts.len() > 2 || parts.len() == 2 && (are_ranges || is_spaced))
    };
    [',', '|', ' '].into_iter().any(separates)
}
