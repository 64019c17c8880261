//! Repairs by the layout, by the grammar's brackets and by a lexer's modes, and the words for them.

use crate::grammar_in;
use grammar_runtime::{Error, Limits, Terminal};
use support::{CrossCheck, build, build_with};

const BLOCKS: &str = r#"reserve keywords; skip regex(r"/\*([^*]|\*+[^*/])*\*+/");
    Program -> Statement*;
    Statement -> Expr ";" | "if" Expr Block | "loop" Block;
    Block -> "begin" Statement* "end";
    Expr -> Expr ("+" | "-" | "*" | "/" | "%" | "<" | "==") Expr | ("-" | "!" | "~" | "&") Expr
         | Expr "(" (Expr % ",")? ")" | "(" Expr ")" | "true" | "nil" | Name | Text;
    #[expected = "a name"] Name -> regex("[a-z]+");
    Text -> regex("\"[^\"]*\"");"#;

/// Each repair, with the text of its opener's line from there on.
fn repairs(built: &grammar_compiler::Built, input: &str) -> Vec<String> {
    let (mistakes, outcome) = CrossCheck::new(built).0.mistakes(input.as_bytes());
    assert_eq!(outcome, Ok(()));
    let say = |it: &grammar_runtime::Mistake| match it.opener() {
        Some(span) => {
            format!("{} for {}", it.repair(), input[span.start..].lines().next().unwrap())
        }
        None => it.repair().to_owned(),
    };
    mistakes.iter().map(say).collect()
}

#[test]
fn what_was_typed_is_kept() {
    let built = build(BLOCKS);
    let said = repairs(&built, "a()\nb()\nc();");
    assert_eq!(said, [r#"insert ";" after ")" on line 1"#, r#"insert ";" after ")" on line 2"#]);
    assert_eq!(repairs(&built, "a + ;\nf(b);"), [r#"remove "+""#]);
    assert_eq!(repairs(&built, "f(a,, b);"), [r#"remove ",""#]);
    assert_eq!(repairs(&built, "((a);"), [r#"insert ")" after ")" for ((a);"#]);
}

#[test]
fn indentation_shows_which_block_is_open_however_far_back() {
    let rest = "  c;\n".repeat(500);
    let built = build(BLOCKS);
    assert_eq!(
        repairs(&built, &format!("loop begin\n  if a begin b;\n{rest}end\n")),
        [r#"insert "end" after ";" on line 2 for begin b;"#]
    );
    let built = build(r#"List -> "{" (List | regex("[a-z]"))* "}";"#);
    let rest = "  c\n".repeat(500);
    assert_eq!(
        repairs(&built, &format!("{{\n  {{\n    a\n  }}}}\n{rest}}}")),
        [r#"remove "}" on line 4"#]
    );
}

#[test]
fn a_string_or_a_comment_that_is_left_open_is_one_mistake_and_good_code_stays() {
    let built = build(BLOCKS);
    let said = repairs(&built, "f(\"one);\ng(\"two\");\nh(\"three\");");
    assert_eq!(said, [r#"close the string after "\"one" on line 1 for "one);"#]);
    let said = repairs(&built, "/* set the width\n and stop here\nf(a);\ng(b);\nh(c d);");
    let first = r#"close the comment after "… and stop here" for /* set the width"#;
    assert_eq!(said, [first, r#"insert "," after "c""#]);
}

#[test]
fn a_repair_changes_the_mode_in_which_the_rest_is_cut() {
    let lexer = br"lexer grammar L; KEY: [a-z]+; IS: '=' -> pushMode(V); WS: [ \n] -> skip;
        mode V; OPEN: '[' -> mode(A); NUMBER: [0-9]+ -> popMode; VS: ' ' -> skip;
        mode A; ITEM: [a-z0-9=]+; CLOSE: ']' -> popMode; AS: [ \n] -> skip; COMMA: ',';";
    let parser = b"parser grammar P; options { tokenVocab = L; }
        file: (KEY IS (NUMBER | OPEN ITEM (COMMA ITEM)* CLOSE))* EOF;";
    let built = build_with("include \"P.g4\";", &[("P.g4", parser), ("L.g4", lexer)]);
    let rest = "b = 2\n".repeat(50);
    let said = repairs(&built, &format!("a = [1, 2\n{rest}"));
    assert_eq!(said, [r#"insert "]" after "2" on line 1 for [1, 2"#]);
    assert_eq!(repairs(&built, &format!("a 1\n{rest}")), [r#"insert "=" after "a""#]);
    assert_eq!(repairs(&built, &format!("a =\n{rest}")), [r#"insert NUMBER after "=""#]);
}

#[test]
fn a_repair_goes_by_a_label_and_never_shows_a_pattern() {
    let built = build(
        r#"S -> "let" N "=" regex("[0-9]+") ";"; #[expected = "a name"] N -> regex("[a-z]");"#,
    );
    assert_eq!(repairs(&built, "let = 1;"), [r#"insert a name after "let""#]);
    assert_eq!(repairs(&built, "let a = ;"), [r#"insert a value after "=""#]);
}

#[test]
fn a_long_list_is_said_by_rules_and_operators() {
    let built = build(BLOCKS);
    let error = |input| match CrossCheck::new(&built).check(input) {
        Err(Error::Syntax(error)) => error,
        other => panic!("{other:?}"),
    };
    assert_eq!(error("f(a + ;").to_string(), r#"1:7: expected Expr, found ";""#);
    assert_eq!(
        error("f(a b").to_string(),
        r#"1:5: expected ")", "(", "," or an operator, found "b""#
    );
    assert_eq!(
        error("loop begin ;").to_string(),
        r#"1:12: expected "end" or Statement, found ";""#
    );
    assert_eq!((error("f(a + ;").expected().len(), error("f(a + ;").more_expected()), (8, 1));

    // The signs can come here, but not as a `Sign`.
    let built = build(
        r#"S -> N ("+" | "-" | "~" | "1" | "2" | "3" | "4" | "5" | "6") "!" Signed;
        Signed -> ("+" | "-" | "~") N; N -> "n";"#,
    );
    assert!(!CrossCheck::new(&built).check("n n").unwrap_err().to_string().contains("Signed"));
}

#[test]
fn giving_up_keeps_the_mistakes_so_far_and_all_cutting_is_metered() {
    grammar_in! { list: S -> regex(r#""([^"\\]|\\.)*""#) % ","; }
    let input = r#""a" "b","#.repeat(20_000);
    let (mistakes, outcome) =
        list::GRAMMAR.with_limits(Limits::new().with_memory(1 << 20)).mistakes(&input);
    assert!(mistakes.len() > 100 && outcome == Err(Error::MemoryLimit), "{outcome:?}");
    let (mistakes, outcome) =
        list::GRAMMAR.with_limits(Limits::new().with_memory(0)).mistakes(&input);
    assert_eq!((mistakes[0].error().offset(), outcome), (4, Err(Error::MemoryLimit)));

    let input = format!("\"{}", r#"a\""#.repeat(20_000));
    let within = |work| list::GRAMMAR.with_limits(Limits::new().with_work(work)).mistakes(&input);
    assert_eq!(within(10_000).1, Err(Error::WorkLimit));
    assert!(matches!(within(2_000_000), (all, Ok(())) if all.len() == 1));

    let input = format!("\"{}", "a\\\"\n".repeat(50_000));
    let (mistakes, outcome) =
        list::GRAMMAR.with_limits(Limits::new().with_work(9_000_000)).mistakes(&input);
    assert_eq!((mistakes.len(), outcome), (1, Ok(())));
}

#[test]
fn typed_recovery_gives_its_repairs() {
    grammar_macro::grammar! {
        recover repairs;
        List: Vec<Option<u8>> -> "[" Byte % "," "]";
        Byte: Option<u8> -> n:regex("[0-9]+") =>? { n.parse().map(Some).map_err(|_| "a byte") } | ! => { None };
    }
    let (list, mistakes, errors) = recover_list("[1, 300, 2");
    assert_eq!(list, Some(vec![Some(1), None, Some(2)]));
    assert!(
        mistakes
            .iter()
            .map(|it| (it.repair(), it.opener()))
            .eq([(r#"insert "]" after "2""#, Some(0..1))])
    );
    assert!(matches!(errors[..], [Error::Action(_)]));
}

#[test]
fn completion_takes_the_word_at_the_cursor_whatever_is_around_it() {
    let built = build(BLOCKS);
    let runner = CrossCheck::new(&built);
    let at = |input: &str| {
        runner.0.complete(input.replace('|', "").as_bytes(), input.find('|').unwrap()).unwrap()
    };
    let next = at("f(a;\nloop be| ) ) $");
    assert_eq!((next.span(), next.terminals().collect()), (10..12, vec![Terminal::Text("begin")]));
    assert!(next.rules().map(|it| &built.rule_names[it as usize]).eq(["Block"]));
    assert_eq!(at("f(\"a b|\");").span(), 2..6);
    assert_eq!(at("|f").rules().len(), 5);
}

mod lines {
    use std::ops::Range;

    pub enum Token {
        Word,
        Colon,
        Indent,
        Dedent,
    }

    /// Each line is a word, and perhaps a colon.
    fn lex(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
        let (mut tokens, mut depth, mut at) = (Vec::new(), 0, 0);
        for line in text.split_inclusive('\n').chain([""]) {
            let (word, indent) = (line.trim(), line.len() - line.trim_start().len());
            let (start, end) = (at + indent, at + indent + word.trim_end_matches(':').len());
            tokens.extend((depth..indent).map(|_| (Token::Indent, start..start)));
            tokens.extend((indent..depth).map(|_| (Token::Dedent, start..start)));
            tokens.extend((start < end).then_some((Token::Word, start..end)));
            tokens.extend(word.ends_with(':').then_some((Token::Colon, end..end + 1)));
            (depth, at) = (indent, at + line.len());
        }
        tokens.into_iter()
    }

    grammar_macro::grammar! {
        lexer lex { Word => Token::Word, ":" => Token::Colon, Indent => Token::Indent, Dedent => Token::Dedent }
        File -> Line*;
        Line -> Word | Word ":" Indent Word Line* Dedent | ":" Word;
    }
}

#[test]
fn an_empty_token_has_a_name_and_a_stray_indent_is_one_mistake_with_its_dedent() {
    let (mistakes, _) = lines::GRAMMAR.mistakes(" a\n b\n c\n d\nf\ng\n");
    assert_eq!(mistakes.len(), 1, "{mistakes:?}");
    assert!(mistakes[0].to_string().ends_with("found Indent; remove Indent"), "{}", mistakes[0]);
    let next = lines::GRAMMAR.complete("a:\n ", 4).unwrap();
    assert!(next.terminals().eq([Terminal::Named("Word")]));
}
