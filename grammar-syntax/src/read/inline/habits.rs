//! What people write out of habit from other tools, and what to write here.

use super::tokens::{Token, Tokens};
use crate::read::{Parsed, fail};

const CONTEXT: &str = "declare state once, for every action: `context(cx: &mut Cx);`";
const LEXER: &str = r#"name your lexer's tokens in one place: `lexer lex { "if" => Token::If, Name => Token::Name(_) }`"#;

/// Fails if a statement begins as one of another tool does, and then steps over that.
pub fn at_statement(tokens: &mut Tokens<'_>) -> Parsed<()> {
    let (start, mut ahead) = (tokens.at, *tokens);
    let (has_percent, Some(word)) = (ahead.eat("%"), ahead.word()) else { return Ok(()) };
    let (message, help) = match &*word.text {
        "left" | "right" | "nonassoc" if has_percent => (
            "operators are ranked for one rule",
            r#"write `precedence Expr { left "+" "-"; left "*"; }`"#,
        ),
        "extern" if ahead.group('{').is_some() => ("there is no `extern` block", LEXER),
        "grammar" if ahead.group('(').is_some() => {
            ("a grammar has no parameters of its own", CONTEXT)
        }
        "pub" if { ahead }.word().is_some() => {
            ("a rule is never `pub`", "name the rules to parse from: `start A, B;`")
        }
        _ => return Ok(()),
    };
    *tokens = ahead;
    fail(Tokens { at: start + 1 + usize::from(has_percent), ..*tokens }.since(start), message, help)
}

/// Fails if Rust's parameters follow a rule's name, and then steps over them.
pub fn after_rule_name(tokens: &mut Tokens<'_>) -> Parsed<()> {
    let (start, mut ahead) = (tokens.at, *tokens);
    if ahead.group('(').is_none() || !(ahead.sees(":") || ahead.sees("->") || ahead.sees("=")) {
        return Ok(());
    }
    *tokens = ahead;
    let help = format!("{CONTEXT}\nhelp: a rule that takes items is written `List<T> -> …;`");
    fail(tokens.since(start), "a rule takes no Rust parameters", help)
}

/// Fails if a path such as `Token::Name(_)` stands for an item, and then steps over it.
pub fn at_item(tokens: &mut Tokens<'_>) -> Parsed<()> {
    let (start, mut ahead) = (tokens.at, *tokens);
    ahead.word();
    while ahead.at > start
        && ahead.sees("::")
        && matches!(ahead.all.get(ahead.at + 2), Some(Token::Word(_)))
    {
        ahead.at += 3;
    }
    if ahead.at <= start + 1 {
        return Ok(());
    }
    ahead.group('(');
    *tokens = ahead;
    fail(
        tokens.since(start),
        "a Rust path is not an item",
        format!("{LEXER}, and use those strings and names here"),
    )
}

/// Fails at yacc's `%prec NAME`, whose `%` has just been read, and then steps over it.
pub fn after_percent(tokens: &mut Tokens<'_>, is_rule: impl Fn(&str) -> bool) -> Parsed<()> {
    let (start, mut ahead) = (tokens.at - 1, *tokens);
    let is_prec = ahead.word().is_some_and(|it| it.text == "prec") && !is_rule("prec");
    if !is_prec || !matches!(ahead.peek(), Some(Token::Word(_) | Token::Literal(..))) {
        return Ok(());
    }
    ahead.skip();
    *tokens = ahead;
    let help = r#"remove it, and give the operator a level for this use of it: `prefix "-";` in `precedence`"#;
    fail(tokens.since(start), "there is no `%prec`", help)
}
