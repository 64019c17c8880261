//! All of an ANTLR file but the right sides of its rules.

use super::actions::piece;
use super::body::Body;
use super::file::{DEFAULT_MODE, Grammar, Kind, Rule, is_token_name};
use super::scan::{self, code, eat, eat_word, expect, name, sees, skip_blanks, word};
use crate::diagnostic::Diagnostics;
use crate::read::cursor::Cursor;
use crate::read::{Parsed, fail};
use crate::syntax::{Code, Duty, Place, Placed};

const HEADER: &str =
    "an ANTLR file begins `grammar Name;`, `lexer grammar Name;` or `parser grammar Name;`";
/// What can come between a rule's name and its `:`.
const AFTER_NAME: [&str; 4] = ["returns", "throws", "locals", "options"];
const RULE: &str = "a rule is `name : elements ;`";

/// The grammars in a text, and whether they are all sound. A file has one, but a pasted text may have
/// the parser's and the lexer's together.
pub fn read(mut cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> (Vec<Grammar>, bool) {
    let (mut grammars, mut mode, mut is_sound) = (Vec::<Grammar>::new(), String::new(), true);
    loop {
        skip_blanks(&mut cursor);
        if cursor.peek().is_none() {
            return (grammars, is_sound);
        }
        let outcome = match grammars.last_mut().filter(|_| declaration(&mut { cursor }).is_err()) {
            Some(grammar) => statement(&mut cursor, grammar, &mut mode),
            None => declaration(&mut cursor).map(|grammar| {
                grammars.push(grammar);
                mode = DEFAULT_MODE.into();
            }),
        };
        if let Err(mistake) = outcome {
            let is_hopeless = grammars.is_empty() || mistake.message.contains(VERSION_3);
            diagnostics.push(*mistake);
            is_sound = false;
            if is_hopeless {
                return (grammars, false);
            }
            cursor.recover(|mut line| line.indentation() == 0 && word(&mut line).is_some());
        }
    }
}

const VERSION_3: &str = "the notation of ANTLR 3";

pub fn version_3<T>(place: Place, what: &str) -> Parsed<T> {
    fail(
        place,
        format!("{what} is in {VERSION_3} or earlier, and only ANTLR 4 can be read"),
        "use the grammar's `.g4` version",
    )
}

fn declaration(cursor: &mut Cursor<'_>) -> Parsed<Grammar> {
    let mut ahead = *cursor;
    if let Some(first) =
        word(&mut ahead).filter(|it| matches!(&*it.text, "tree" | "class" | "header"))
    {
        return version_3(first.place, "this");
    }
    let kinds = [("lexer", Kind::Lexer), ("parser", Kind::Parser)];
    let kind =
        kinds.into_iter().find(|it| eat_word(cursor, it.0)).map_or(Kind::Combined, |it| it.1);
    if !eat_word(cursor, "grammar") {
        skip_blanks(cursor);
        return cursor.unexpected("`grammar`", HEADER);
    }
    let name = name(cursor, HEADER)?;
    expect(cursor, ";", HEADER)?;
    let (imports, declared_tokens, rules, code, doubts) = Default::default();
    Ok(Grammar {
        name,
        kind,
        vocabulary: None,
        ignores_case: false,
        imports,
        declared_tokens,
        rules,
        code,
        doubts,
    })
}

fn statement(cursor: &mut Cursor<'_>, grammar: &mut Grammar, mode: &mut String) -> Parsed<()> {
    if sees(*cursor, "@") {
        return named_actions(cursor, &mut grammar.code);
    }
    let mut ahead = *cursor;
    let first = name(&mut ahead, RULE)?;
    match &*first.text {
        "options" if sees(ahead, "{") => {
            for (option, value) in options(cursor)? {
                match &*option.text {
                    "tokenVocab" => grammar.vocabulary = Some(value),
                    "caseInsensitive" => grammar.ignores_case = value.text == "true",
                    "superClass" => {
                        let is_in_lexer = grammar.kind == Kind::Lexer;
                        let duty = if is_in_lexer { Duty::LexerClass } else { Duty::ParserClass };
                        let (place, text) = (option.place, value.text);
                        grammar.code.push(Code { place, duty, text, doubt: None });
                    }
                    _ => {}
                }
            }
            return Ok(());
        }
        "tokens" | "channels" if eat(&mut ahead, "{") => {
            while let Some(name) = word(&mut ahead) {
                if sees(ahead, "=") {
                    return version_3(name.place, "a token with a value");
                }
                grammar.declared_tokens.extend((first.text == "tokens").then_some(name));
                let _ = eat(&mut ahead, ",") || eat(&mut ahead, ";");
            }
            expect(&mut ahead, "}", "write names with commas between them")?;
        }
        "import" if !sees(ahead, ":") => loop {
            let label = name(&mut ahead, "write `import A, B;`")?;
            grammar.imports.push(if eat(&mut ahead, "=") {
                name(&mut ahead, "write `import A, B;`")?
            } else {
                label
            });
            if !eat(&mut ahead, ",") {
                break expect(&mut ahead, ";", "write `import A, B;`")?;
            }
        },
        "mode" if !sees(ahead, ":") => {
            *mode = name(&mut ahead, "write `mode Name;`")?.text;
            expect(&mut ahead, ";", "write `mode Name;`")?;
        }
        "scope" if word(&mut { ahead }).is_some_and(|it| !AFTER_NAME.contains(&&*it.text)) => {
            return version_3(first.place, "`scope`");
        }
        _ => return rule(cursor, grammar, mode),
    }
    *cursor = ahead;
    Ok(())
}

/// Reads `options { name = value; … }`, if that comes next.
pub fn options(cursor: &mut Cursor<'_>) -> Parsed<Vec<(Placed, Placed)>> {
    const HELP: &str = "write `options { name = value; }`";
    let (mut ahead, mut options) = (*cursor, Vec::new());
    if eat_word(&mut ahead, "options") && eat(&mut ahead, "{") {
        *cursor = ahead;
        while !eat(cursor, "}") {
            let option = name(cursor, HELP)?;
            expect(cursor, "=", HELP)?;
            options.push((option, option_value(cursor)?));
            expect(cursor, ";", HELP)?;
        }
    }
    Ok(options)
}

/// A value without its quotes or braces, which make no difference to ANTLR.
pub fn option_value(cursor: &mut Cursor<'_>) -> Parsed<Placed> {
    skip_blanks(cursor);
    let start = cursor.at;
    let text = match (code(cursor, '{', '}')?, cursor.peek()) {
        (Some(_), _) => cursor.text[start + 1..cursor.at - 1].trim(),
        (None, Some(quote @ ('\'' | '"'))) => {
            cursor.bump();
            scan::skip_string(cursor, quote);
            cursor.text[start..cursor.at].trim_matches(quote)
        }
        (None, _) => cursor.take_while(|c| !c.is_whitespace() && !";},>/".contains(c)),
    };
    Ok(Placed { text: text.into(), place: cursor.since(start) })
}

/// Steps over each `@name { … }` that comes next.
pub fn named_actions(cursor: &mut Cursor<'_>, pieces: &mut Vec<Code>) -> Parsed<()> {
    const HELP: &str = "write `@name { code }`";
    while eat(cursor, "@") {
        let first = name(cursor, HELP)?;
        let (scope, action) = if eat(cursor, "::") {
            (first.text, name(cursor, HELP)?)
        } else {
            (String::new(), first)
        };
        let Some(place) = code(cursor, '{', '}')? else { return expect(cursor, "{", HELP) };
        let duty = match &*action.text {
            "members" if scope != "parser" => Duty::LexerMembers,
            "init" | "after" => Duty::ParserAction,
            _ => continue,
        };
        pieces.push(piece(*cursor, duty, place));
    }
    Ok(())
}

fn rule(cursor: &mut Cursor<'_>, grammar: &mut Grammar, mode: &str) -> Parsed<()> {
    let (mut name, mut is_fragment) = (name(cursor, RULE)?, false);
    while matches!(&*name.text, "fragment" | "public" | "private" | "protected")
        && !sees(*cursor, ":")
    {
        is_fragment |= name.text == "fragment";
        name = scan::name(cursor, RULE)?;
    }
    let mut ignores_case = None;
    code(cursor, '[', ']')?;
    while !eat(cursor, ":") {
        let start = cursor.at;
        if eat_word(cursor, "returns") || eat_word(cursor, "locals") {
            code(cursor, '[', ']')?;
        } else if eat_word(cursor, "throws") {
            while word(cursor).is_some() && (eat(cursor, ",") || eat(cursor, ".")) {}
        } else if eat_word(cursor, "scope") || eat(cursor, "!") {
            return version_3(name.place, "this rule");
        }
        let own = options(cursor)?.into_iter().find(|it| it.0.text == "caseInsensitive");
        ignores_case = own.map(|it| it.1.text == "true").or(ignores_case);
        named_actions(cursor, &mut grammar.code)?;
        if cursor.at == start {
            return expect(cursor, ":", RULE);
        }
    }
    let mut body = Body {
        cursor,
        is_lexical: is_token_name(&name.text),
        code: &mut grammar.code,
        doubts: &mut grammar.doubts,
    };
    let alternatives = body.alternatives(0)?;
    expect(cursor, ";", RULE)?;
    loop {
        let mut ahead = *cursor;
        let is_handler = eat_word(&mut ahead, "catch") && code(&mut ahead, '[', ']')?.is_some()
            || eat_word(&mut ahead, "finally");
        if !is_handler || code(&mut ahead, '{', '}')?.is_none() {
            break;
        }
        *cursor = ahead;
    }
    grammar.rules.push(Rule { name, is_fragment, mode: mode.into(), ignores_case, alternatives });
    Ok(())
}
