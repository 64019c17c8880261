//! Files as people really write them: each is read as it was meant, or draws a message.

use support::{
    assert_language, build_with, compile_with, doubts, messages, reads_in_silence, refuses_file,
};

const BNF: &str = "as bnf";
const ABNF: &str = "as abnf";

#[test]
fn bnf_that_is_plainly_meant() {
    let plain = [
        "<a> ::= \"x\" | \"y\"\n\n----------\n",
        "// About a.\n<a> ::= \"x\" // the first\n  | \"y\" (* it's the \"second\" *)\n-- The end\n",
        "/* <old> ::= z */\n<a> ::= \"x\" /* one */ | \"y\" <!-- two -->\n% done\n",
        "<a> ::== \"x\" | <b>\n<b> ::== \"y\"",
        "<a> := x | <b>\n<b> := y",
        "<a> ::= „x“ | ‘y’",
        "<a> ::= x ¦ y",
        "<a> ::= <b> | <c> .\n<b> ::= x.\n<c> ::= y .",
        "<a> ::=\u{200B} x\u{200B} |\u{A0}\u{FEFF}y",
        "# Title\n\nSome prose.\n\n```bnf\n<a> ::= x | <b>\n```\n\nFor example:\n\n```json\nz = 1\n```\n~~~\n<b> ::= y\n~~~",
    ];
    plain.iter().for_each(|text| reads_in_silence(BNF, text, &["x", "y"], &["", "x y"]));
    reads_in_silence(BNF, r#"<s> ::= "\"" "a" "\"" | "\" "b""#, &["\"a\"", "\\b"], &["a"]);
    reads_in_silence(BNF, "<s> ::= a <s> | /* empty */", &["", "a a"], &["/*"]);
    reads_in_silence(BNF, "<c> ::= \" \"|!|?|,|*", &["?", "*"], &[""]);
}

#[test]
fn ordinary_bnf_draws_no_doubt() {
    let text = "<stmt> ::= if ( <e> ) <stmt> | <id> := <e> | <print>\n<print> ::= print <e>\n\
        <e> ::= <e> + <e> | <e>*<e> | <e> / <e> | ( <e> ) | <id> | true | null\n\
        \x20   | <e> <= <e> | <id> ( )\n<id> ::= a | e | x";
    reads_in_silence(BNF, text, &["if (a) print x+e", "a := x()"], &["if"]);
    reads_in_silence(BNF, "S -> a S b | A | ε\nA -> a", &["aab"], &["b"]);
}

#[test]
fn bnf_in_doubt() {
    let d = "\n<d> ::= 0 | 1";
    let cases = [
        ("<a> ::= x | y\n\nSee section 3.".into(), "3:1", "heading or prose"),
        ("<a> ::= x <b>\nTerms\n<b> ::= y".into(), "2:1", "heading or prose"),
        ("<a> ::= \"x\"\n    where x is a letter".into(), "2:5", "prose"),
        ("<a> ::= x -- a letter".into(), "1:11", "comment"),
        ("<a> ::= x | (* none *)".into(), "1:13", "comment"),
        ("<a> ::= \"x\" | \"y\" .".into(), "1:19", "end of the rule"),
        ("<d> ::= [0-9]+".into(), "1:9", "range or a class"),
        ("<d> ::= a..z".into(), "1:9", "range or a class"),
        ("<d> ::= \"0\" - \"9\"".into(), "1:13", "range or a class"),
        (format!("<n> ::= <d> ( \",\" <d> ){d}"), "1:13", "as ebnf"),
        (format!("<n> ::= ( + | - ) <d>{d}"), "1:9", "as ebnf"),
        (format!("<n> ::= [ - ] <d>{d}"), "1:9", "as ebnf"),
        (format!("<n> ::= x {{ , <d> }}{d}"), "1:11", "as ebnf"),
        (format!("<n> ::= <d>+ x{d}"), "1:12", "as ebnf"),
        (r#"<s> ::= "say \"hi\"""#.into(), "1:9", "no escapes"),
        (r#"<s> ::= "a" "\n""#.into(), "1:13", "no escapes"),
        ("<s> ::= «x» | y".into(), "1:9", "straight quotes"),
        ("<s> ::= x / y".into(), "1:11", "bar"),
        ("<s> ::= x <s> | λ".into(), "1:17", "empty string"),
        ("<m> ::= E | \"ha\" <m>".into(), "1:9", "empty string"),
        ("<s> ::= x <s> | epsilon".into(), "1:17", "empty string"),
        ("<s> ::=\n | x\n | y".into(), "2:2", "empty string"),
        ("<s> ::= x | #x20".into(), "1:13", "EBNF"),
        ("<s> ::= x | #define".into(), "1:13", "begins a comment"),
        ("Expr ::= term + Term\nTerm ::= x".into(), "1:10", "rule's name"),
        ("<s> ::= x | <s + y".into(), "1:13", "rule's name"),
        ("<s> ::= x <t>\n<t> ::= y | w\n<t> := z".into(), "3:5", "arrow"),
        ("<s> ::= \"a\u{200B}b\"".into(), "1:9", "U+200B"),
    ];
    cases.iter().for_each(|(text, place, words): &(String, _, _)| doubts(BNF, text, place, words));
}

#[test]
fn bnf_spelt_by_character_asks_for_a_mode() {
    let text = "<n> ::= <d> | <d> <n>\n<d> ::= 0 | <one>\n<one> ::= 1 | 2";
    doubts(BNF, text, "1:15", "input chars");
    reads_in_silence("as bnf; input chars", text, &["10"], &["1 0"]);
    reads_in_silence("as bnf; input tokens", text, &["1 0"], &[""]);
    reads_in_silence("as bnf; start d", text, &["1"], &["10"]);
}

#[test]
fn abnf_and_gbnf() {
    reads_in_silence(
        ABNF,
        "# Numbers\nn = 1*DIGIT [sign]\n# sign\n=====\nsign = \"-\"",
        &["1", "1-"],
        &["1-,-"],
    );
    reads_in_silence(ABNF, "   o = b \"x\"\n   e\n\n   b = \"{\"\n   e = \"}\"", &["{x}"], &["{x"]);
    reads_in_silence(ABNF, "a = \"x\" #b\nb = \"y\"", &["xy,y"], &["xyy"]);
    reads_in_silence(ABNF, "a = <b> \"x\"\nb = \"y\"\nA = <b> \"X\"", &["yx"], &["x"]);
    reads_in_silence(ABNF, "a = digit\ndigit = DIGIT", &["1"], &["a"]);
    reads_in_silence(
        ABNF,
        "a = DIGIT\nDIGIT = <as defined in RFC 5234, Appendix B.1>",
        &["1"],
        &["a"],
    );
    doubts(ABNF, "d = year\n\nYear\nyear = 4DIGIT", "3:1", "heading");
    doubts(ABNF, "d = year\nYear\nyear = 4DIGIT", "2:1", "heading");
    doubts(ABNF, "n = DIGIT # sign\nsign = \"-\"", "1:11", "comment begins with `;`");
    doubts(ABNF, "a = ALPHA* DIGIT", "1:10", "prefix");
    doubts(ABNF, "a = CHAR\nCHAR = <any of RFC 5234's but a quote>", "2:8", "core rule");
    doubts(ABNF, "a = \"GET\u{A0}/\"", "1:5", "no-break space");
    doubts(ABNF, "m = %xC2-DF %x80-BF / %x100-200", "1:5", "octets");
    doubts(ABNF, "m = %xC0-FF", "1:5", "input chars");
    refuses_file(ABNF, "a = DIGIT ALPHA*", "g:1:16", "prefix");
    refuses_file(ABNF, "a = DIGIT\n\nOther Rules\nb = ALPHA", "g:3:1", "heading");
    doubts("as gbnf", "root ::= item\n\nitem\nitem ::= \"x\"", "3:1", "heading");
    doubts("as gbnf", "root ::= \"a\" #x20", "1:14", "as ebnf");
    reads_in_silence("as gbnf", r"root ::= [^\uD800-\uDFFF] [a\uD800]", &["éa"], &["é"]);
    doubts("as nltk", "S ->\n  | 'a'", "2:3", "empty string");
}

#[test]
fn a_file_that_only_adds_to_core_rules_needs_a_start() {
    let files: &[(&str, &[u8])] = &[("g", b"digit =/ \"x\"")];
    for notation in [ABNF, "as rfc"] {
        let include = format!("include \"g\" {notation};");
        assert!(messages(&compile_with(&include, files))[0].contains("no start"));
        assert_language(
            &build_with(&format!("{include} start DIGIT;"), files),
            &["x", "1"],
            &["y"],
        );
    }
}

#[test]
fn a_code_page_is_not_taken_for_latin_1_in_silence() {
    doubts("as nltk", b"S -> '\xEF\xF0\xE8'", "1:6", "code page");
    doubts("as nltk", b"S -> '\xE8as'", "1:6", "code page");
    let range = compile_with("include \"g\" as wirth;", &[("g", b"s = \"a\" \x85 \"c\" .")]);
    assert!(messages(&range)[0].contains("code page"));
    reads_in_silence("as nltk", "S -> 'می\u{200C}روم'", &["می\u{200C}روم"], &[""]);
}

#[test]
fn a_group_and_its_operator_are_one_level() {
    let nested = |open: &str, close: &str| format!("{}{}", open.repeat(100), close.repeat(100));
    let (most, too_many) = ("a".repeat(100), "a".repeat(101));
    reads_in_silence(
        "as gbnf",
        &format!("root ::= {}", nested("(\"a\" ", ")?")),
        &[&most],
        &[&too_many],
    );
    reads_in_silence(ABNF, &format!("s = {}", nested("*1(\"a\" ", ")")), &[&most], &[&too_many]);
    assert_language(
        &build_with(&format!("S -> {};", nested("('a' ", ")?")), &[]),
        &[&most],
        &[&too_many],
    );
}

#[test]
fn rules_of_two_files() {
    let files: &[(&str, &[u8])] = &[
        ("login.abnf", b"login = \"go \" uri\nuri = URI"),
        ("uri.abnf", b"URI = ALPHA \":\""),
        ("other.abnf", b"uri = DIGIT"),
    ];
    let [login, uri, other] = ["login", "uri", "other"].map(|it| format!("include \"{it}.abnf\";"));
    assert_language(&build_with(&format!("{login} {uri}"), files), &["go x:"], &["go "]);
    assert_language(
        &build_with(&format!("{uri} {login} start login;"), files),
        &["go x:"],
        &["go "],
    );
    let clash = format!("{login} {uri} {other}");
    assert!(messages(&compile_with(&clash, files))[0].contains("settle it in the macro"));
    assert_language(&build_with(&format!("{clash} URI -> '!';"), files), &["go !"], &["go 1"]);
}

#[test]
fn inline_terminals_that_cannot_mean_what_they_seem() {
    let said = |source: &str| messages(&compile_with(source, &[]));
    let doubtful = [
        (r#"S -> "a" regex(r"[;\n]");"#, "input contextual"),
        (r#"S -> "a;\n" "b";"#, "input contextual"),
        (r#"input tokens; S -> "a" [';' | '\n'];"#, "input contextual"),
        (r#"token End; S -> "a" End; End -> ';' | '\n';"#, "input contextual"),
        (r#"input contextual; skip regex(r"\s+|#.*"); S -> "a" "\n" "b" "\n";"#, "line ends out"),
        (r#"S -> "если"i;"#, "(?i)"),
        ("N -> ['-'] '0';", "`'-'?`"),
    ];
    for (source, words) in doubtful {
        assert!(matches!(&said(source)[..], [only] if only.contains(words)), "{source}");
        assert_eq!(said(&format!("allow doubtful; {source}")), [""; 0]);
    }
    for source in [
        r#"S -> regex("[^;]+") "日本"i;"#,
        "N -> ['-']? [^ 'x'];",
        r#"input contextual; S -> "a\n";"#,
        r#"input contextual; skip regex(r"[ \t]+|\n"); S -> "a" "\n";"#,
    ] {
        assert_eq!(said(source), [""; 0]);
    }
}

#[test]
fn ebnf_that_holds_another_notations_marks() {
    let cases = [
        ("as w3c", r"a ::= [\x20-\x7E]+", "1:7", "no escapes"),
        ("as w3c", r#"a ::= "x\n""#, "1:7", "no escapes"),
        ("as ebnf", "<a> ::= <d>{4}\n<d> ::= \"0\"", "1:12", "count"),
        ("as w3c", "a ::= 'x' b\nb ::= /* any non-empty string */", "2:", "empty string"),
        ("as wirth", r#"a = "say ""hi""" ."#, "1:5", "doubled quote"),
        ("as sql", "<a> ::= COUNT(*) | <b>*\n<b> ::= x", "1:", "may be a terminal"),
        ("as w3c", "a ::= 'x'+?", "1:11", "repeats a repetition"),
    ];
    cases.iter().for_each(|(rest, text, place, words)| doubts(rest, text, place, words));
    reads_in_silence("as ebnf", "a ::= [#x20#x9]+", &[" \t"], &[""]);
    reads_in_silence("as ebnf", "a ::= (b ++ ',')\nb ::= [a-z]", &["a", "a,b"], &["a,", ""]);
    reads_in_silence("as ebnf", "a ::= (b ** ',')\nb ::= [a-z]", &["", "a,b"], &[","]);
}

#[test]
fn an_rfc_whose_prose_bears_on_its_rules() {
    const RFC: &str = "as rfc; start a";
    let implied =
        "1.  Notation\n\n   The rules have implied *LWS.\n\n2.  Header\n\n     a = \"A\" \":\"\n";
    doubts("as rfc section \"2\"; start a", implied, "", "implied");
    reads_in_silence(RFC, "   a = SP 1DIGIT\n\n   a = SP DIGIT\n", &[" 1"], &[" "]);
    reads_in_silence(RFC, "   <CODE BEGINS>\n   a = \"x\"\n   <CODE ENDS>\n", &["x"], &[""]);
    let borrowed = "   a = \"x\" host\n\n   The rule host is defined in RFC 3986.\n";
    refuses_file(RFC, borrowed, "g:1:12", "RFC 3986");
}

#[test]
fn weights_are_refused_once() {
    let text = b"S -> A 'x' [0.3] | A [0.7]\nA -> 'a' [1.0]";
    let said = messages(&compile_with("include \"g.pcfg\";", &[("g.pcfg", text)]));
    assert!(said.len() == 1 && said[0].contains("no weights") && !said[0].contains("ebnf"));
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (name, text, format) in [
        ("g.y", "%token N\n%%\ne : e '+' N | N ;\n%%", "yacc"),
        ("g.bnf", "%token N\n%%\ne : e '+' N | N ;\n%%", "yacc"),
        ("g.pest", "e = { n ~ (\"+\" ~ n)* }", "pest"),
        ("g.lark", "start: WORD\n%import common.WORD", "Lark"),
        ("g.txt", "#JSGF V1.0;\ngrammar g;\npublic <a> = b;", "JSGF"),
    ] {
        let said =
            messages(&compile_with(&format!("include {name:?};"), &[(name, text.as_bytes())]));
        assert!(said.len() == 1 && said[0].contains(format), "{said:?}");
    }
}
