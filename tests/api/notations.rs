//! Each file notation, against its specification.

use support::{assert_language, build_with, compile_with, messages};

#[track_caller]
fn reads(path: &str, text: &str, accepted: &[&str], rejected: &[&str]) {
    assert_language(
        &build_with(&format!("include {path:?};"), &[(path, text.as_bytes())]),
        accepted,
        rejected,
    );
}

/// The only message names `place` and holds `words`.
#[track_caller]
fn refuses(path: &str, text: impl AsRef<[u8]>, place: &str, words: &str) {
    let compilation = compile_with(&format!("include {path:?};"), &[(path, text.as_ref())]);
    let messages = messages(&compilation);
    let is_right =
        |message: &String| message.contains(&format!("{path}{place}")) && message.contains(words);
    assert!(
        compilation.built.is_none() && messages.len() == 1 && is_right(&messages[0]),
        "{}",
        messages.join("\n")
    );
}

#[test]
fn abnf_values_strings_and_repetitions() {
    reads(
        "g.abnf",
        "s = %x41.42 / %d48-49 / %B1111010 / %X10FFFF",
        &["AB", "1", "z", "\u{10FFFF}"],
        &["ab", "2"],
    );
    reads("g.abnf", r#"s = "a\" %s"B" %I"c" """#, &["A\\BC"], &["a\\bc"]);
    reads(
        "g.abnf",
        "s = 2A 1*2B *1C 2*D [E] 0<no>\na=\"a\"\nb=\"b\"\nc=\"c\"\nd=\"d\"\ne=\"e\"",
        &["aabdd", "aabbcddde"],
        &["abdd", "aabbbdd", "aabd"],
    );
    reads(
        "g.abnf",
        "s = %xD7FF-E000 / %xD800 / %x10FFFF-FFFFFFFF",
        &["\u{D7FF}", "\u{E000}", "\u{10FFFF}"],
        &["\u{FFFD}"],
    );
    reads(
        "g.abnf",
        "   s\n = \"a\" ; b = c\n/ \"b\"\nS =/ \"c\"\ns = \"a\" / \"b\"",
        &["a", "b", "c"],
        &[""],
    );
}

#[test]
fn abnf_core_rules_can_be_overridden() {
    reads("g.abnf", "s = HEXDIG LWSP BIT VCHAR CTL", &["f \r\n\t1~\x7F"], &["g1~\0", "f\r\n1~\0"]);
    reads("g.abnf", "s = HEXDIG\ndigit = \"x\"", &["x", "A"], &["1"]);
    reads("g.abnf", "s = WSP\nWSP =/ \"_\"", &[" ", "_"], &["-"]);
    reads("g.abnf", "s = DIGIT\nDIGIT = <see RFC 5234>", &["7"], &["x"]);
}

#[test]
fn abnf_lists_allow_empty_elements_but_do_not_count_them() {
    reads("g.abnf", "s = #\"a\"", &["", ",", "a", " , a\t,,a , "], &[" ", " a", "a ", "a a"]);
    reads("g.abnf", "s = 1#\"a\"", &["a", "a ,a,", "a , ,a,a"], &["", ",", ",   ,"]);
    reads("g.abnf", "s = 2#3\"a\"", &["a,a", ",a,,a,a,"], &["a,,", "a,a,a,a"]);
}

#[test]
fn abnf_page_breaks_are_skipped() {
    let text = "s = \"a\" / ; see [Page 2]\n\nDoé & Roe      Standards Track     [Page 7]\n\x0C\nRFC 9999      A = Title      May 2030\n\n   \"b\"\n\x0CInternet-Draft   Title   June 2031\n / \"c\"";
    reads("g.abnf", text, &["a", "b", "c"], &[""]);
}

#[test]
fn abnf_of_octets_reads_bytes() {
    reads("g.abnf", "s = %xC2-DF %x80-BF\nunused = %x1000", &["é"], &["Ã©"]);
    reads("g.abnf", "s = 2OCTET", &["é", "ab"], &["éé"]);
    reads("g.abnf", "s = %xE9 / %x100", &["é", "Ā"], &["e"]);
}

#[test]
fn abnf_mistakes() {
    refuses("g.abnf", "s = a | a\na = \"a\"", ":1:7", "with `/`");
    refuses("g.abnf", "s = (a\na = \"a\"", ":1:5", "never closed");
    refuses("g.abnf", "s = \"a\nt = \"b\"", ":1:5", "never closed");
    refuses("g.abnf", "s = \"a\" /\nt = \"b\"", ":1:9", "nothing comes after");
    refuses("g.abnf", "s = 3*2\"a\"", ":1:5", "reversed");
    refuses("g.abnf", "s = %x39-30", ":1:5", "reversed");
    refuses("g.abnf", "s = %x4G", ":1:8", "hexadecimal");
    refuses("g.abnf", "s = %x110000", ":1:5", "past the end of Unicode");
    refuses("g.abnf", "s = “a”", ":1:5", "curled");
    refuses("g.abnf", "s ::= \"a\"", ":1:3", "as bnf");
    refuses("g.abnf", "s =/ \"a\"", ":1:1", "not defined");
    refuses("g.abnf", "s = \"a\"\nS = \"b\"", ":2:1", "defined twice");
    refuses("g.abnf", "s = t\nt = \"a\" t", ":2:1", "can never finish");
    reads("g.abnf", "s = \"a\"\nt = missing <prose> t", &["a"], &[""]);
}

#[test]
fn classic_bnf() {
    let book = "<stmt list> → <stmt><stmt  list>|ε # comment\n<stmt> ::= if <e> then <stmt>\n  | <e>:=<e> \";\"\n<e> -> x | <e> < <e> | <e> -> <e> | <e> <= x'";
    reads(
        "g.bnf",
        book,
        &["", "if x<x then x := x -> x; x:=x<=x';"],
        &["ifx then x:=x;", "x := x"],
    );
    reads(
        "g.bnf",
        "; <s> ::= 'no'\n<s> ::= 'a' <t>; <t> ::= '\\' ; a comment\n | \"\";",
        &["a \\", "a"],
        &["no"],
    );
    reads("g.bnf", "<s> ::= \"a\" \" \" \"\n\"", &["a \n"], &["a", "a  \n"]);
    reads("g.bnf", "S -> a S b | ε", &["aabb"], &["aab", "S"]);
    reads("g.bnf", "<e> ::= <e> + <e> | ( <e> ) | \"x\"", &["(x+x)"], &["x x"]);
}

#[test]
fn classic_bnf_in_doubt() {
    refuses("g.bnf", "<e> ::= <e> || <e> | x", ":1:14", "two bars");
    refuses("g.bnf", "<o> ::= ! | # | $", ":1:13", "could begin a comment");
    refuses("g.bnf", "<d> ::= 0 | 1 | ... | 9", ":1:17", "range");
    refuses("g.bnf", "<d> ::= \"0\"..\"9\"", ":1:12", "range");
    refuses("g.bnf", "<d> ::= \"0\" // 0", ":1:13", "comment");
    refuses("g.bnf", "<n> ::= <d>+\n<d> ::= 0|1", ":1:12", "EBNF");
    refuses("g.bnf", "<l> ::= x ; <l>", ":1:11", "could be a terminal");
    refuses("g.bnf", "<s> ::= <e> ;\n<e> ::= x", ":1:13", "could be a terminal");
    refuses("g.bnf", "<s> ::= \"a\" { \"b\" }", ":1:13", "EBNF");
    refuses("g.bnf", "<s> ::= \"a\"+ | \"b\"", ":1:12", "EBNF");
    refuses("g.bnf", "<s> ::= ( \"a\" | \"b\" )", ":1:9", "EBNF");
    refuses("g.bnf", "<s> ::= \"a\n<t> ::= \"b\"", ":1:9", "never closed");
    refuses("g.bnf", "<s> ::= <t> <t> ::= x", ":1:17", "line of its own");
    refuses("g.bnf", "A title\n<s> ::= x", ":1:1", "expected a rule");
}

#[test]
fn nltk() {
    let text = "# it's \\\nNP/x -> 'a' \\\n  \"o'clock\" |\n% start S-1\nS-1->NP/x V^2<b> # note\nV^2<b> -> '#' \n  | 'New York'";
    reads("g.cfg", text, &["#", "a o'clock New York"], &["a o'clock#", "a o'clock"]);
    refuses("g.cfg", "S -> NP[NUM=sg]", ":1:8", "features");
    refuses("g.cfg", "S -> 'a\nT -> 'b'", ":1:6", "never closed");
    refuses("g.cfg", "S = 'a'", ":1:3", "`->`");
    refuses("g.cfg", "%start T\nS -> 'a'", ":1:8", "not defined");
}

#[test]
fn gbnf() {
    let text = "other ::= \"x\"\nroot ::= # note\n  | [^\\x00-\\u007f] [a\\]-] . other{2} (\n \"\\\"\\t\\U0001F980\" | ) other{1,} other{ 0 , 1 }\n  | \"#\"+";
    reads("g.gbnf", text, &["", "é-\nxxx", "é]axx\"\t🦀xx", "##"], &["x", "a-axxx", "é-axx"]);
    refuses("g.gbnf", "root ::= <[1000]>", ":1:10", "tokenizer");
    refuses("g.gbnf", "root ::= !<think>", ":1:10", "tokenizer");
    refuses("g.gbnf", "root ::= \"\\d\"", ":1:11", "not an escape");
    refuses("g.gbnf", "root ::= \"a\nb ::= \"c\"", ":1:10", "never closed");
    refuses("g.gbnf", "root ::= [z-a]", ":1:11", "reversed");
    refuses("g.gbnf", "root ::= \"a\"{x}", ":1:14", "bounds");
}

#[test]
fn encodings_in_doubt() {
    assert_language(
        &build_with("include \"g.cfg\";", &[("g.cfg", b"S -> 'caf\xE9'")]),
        &["café"],
        &["cafe"],
    );
    assert_language(
        &build_with("include \"g.cfg\";", &[("g.cfg", b"# \x93x\x94\nS -> 'a'")]),
        &["a"],
        &[""],
    );
    refuses("g.cfg", b"S -> '\x80'", ":1:6", "Windows code page");
    refuses("g.cfg", b"# \xE9\nS -> '\xC3\xA9'", ":2:6", "mixes UTF-8");
    refuses("g.cfg", b"S\0 \0", "", "byte order mark");
    refuses("g.cfg", b"\xFF\xFES\0 ", "", "not valid UTF-16");
    refuses("g.cfg", b"# nothing", "", "no rules");
}
