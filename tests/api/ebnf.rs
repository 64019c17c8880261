//! Each dialect of EBNF, against its specification.

use support::{compile_with, doubts, messages, reads_in_silence, refuses_file};

const EBNF: &str = "as ebnf";

#[test]
fn w3c() {
    let text = "/* Numbers */\n[1] List ::= Number ( ',' #x20* Number )*  [ WFC: Ascending ]\n   [VC: Small]\n\
        [2a]\nNumber ::= '-'? (Digit - '0') Digit* | Bit [3] Digit ::= [0-9]\n[4] Bit ::= 'b' [01]\n";
    reads_in_silence(EBNF, text, &["10, -2,b1"], &["01", "1 ,2", "b2"]);
    reads_in_silence(
        EBNF,
        "s ::= bit t\nbit ::= [01]\nt ::= [^a-c#x30-#x39\\] [-+] [+-] []x] '\\'",
        &["1d-+]\\"],
        &["1a--x\\", "1\\--x\\"],
    );
    reads_in_silence(EBNF, "s ::= c* - (c* 'ab' c*)\nc ::= [a-b]", &["", "bba"], &["bab"]);
    reads_in_silence(EBNF, "s ::= c-d c-e\nc ::= [a-b]\nd ::= 'a'\nc-e ::= 'x'", &["bx"], &["ax"]);
    reads_in_silence(EBNF, "<n> ::= [0-9]+ (\".\" <n>)?", &["12.5"], &["0-9"]);
    refuses_file(EBNF, "s ::= c\nc ::= [http://example.org/xml#Char]", "g:2:7", "prose");
    refuses_file(EBNF, "s ::= #x110000", "g:1:7", "past the end");
    refuses_file(EBNF, "s ::= [0-9] (a\na ::= #x20", "g:1:13", "never closed");
    doubts(EBNF, "s ::= [0-9]+ [ sign ] sign\nsign ::= '-'", "1:14", "optional");
    doubts(EBNF, "s ::= [0-9\\n]", "1:7", "no escapes");
}

#[test]
fn w3c_terminals_are_tokens() {
    let text = "doc ::= (NAME 'is' NAME '.')*\n@terminals\nNAME ::= ':' PART+\nPART ::= [a-z]\n@pass ::= '#' [^#xA]*";
    reads_in_silence(EBNF, text, &[":a is :bc . # note\n:c is:d."], &[": a is :b ."]);
    reads_in_silence("as ebnf; input chars; start doc", text, &[":ais:b."], &[":a is :b ."]);
    reads_in_silence("as ebnf; start PART", text, &[" a "], &["ab"]);
    reads_in_silence(
        EBNF,
        "doc ::= N N\nProductions for terminals\nN ::= [0-9]+",
        &["1 23"],
        &["123"],
    );
}

#[test]
fn iso_14977() {
    let text = "(* a (* nested *) comment *)\nwhole number = \"0\" | [ \"-\" ], leading\n digit, { digit }, [ '.', 2 * digit ] ;\n\
        leadingdigit = digit - \"0\" ; digit = \"0\" | \"1\". digit = \"2\";";
    reads_in_silence(EBNF, text, &["0", "-120", "1.02"], &["01", "1.2", "1 2"]);
    reads_in_silence(
        EBNF,
        "s = {'a'}-, (/ 'b' / 'c' /), (: 'd' ! 'e' :), ('f' | );",
        &["a", "aacdef"],
        &["", "abc"],
    );
    reads_in_silence(EBNF, "s = 2 * ['a'] -, '\\';", &["a\\", "aa\\"], &["\\"]);
    refuses_file(EBNF, "s = 'a', t;\nt = ? any letter ?;", "g:2:5", "prose");
    reads_in_silence("as ebnf; t -> 'b'", "s = 'a', t;\nt = ? any letter ?;", &["ab"], &["a"]);
    refuses_file(EBNF, "s = 'a', 'b' 'c';", "g:1:14", "commas");
    refuses_file(EBNF, "s = 'a'; (* open", "g:1:10", "never closed");
    doubts(EBNF, "s = 'a' - 'z', 'b';", "1:5", "not a range");
}

#[test]
fn wirth_and_go() {
    let text = "Call = name \"(\" [ name { \",\" name } ] \")\" . // a call\nname = letter { letter | `\\` | \"\\t\" } .\nletter = \"a\" … \"z\" .";
    reads_in_silence(EBNF, text, &["f()", "max(a\\b,c\t)"], &["f(a b)", "F()"]);
    reads_in_silence(
        EBNF,
        "s = \"\"\"\" {l} \"\"\"\". l = \"a\" | \"b\" | ... | \"f\" | \"0\"..\"9\".",
        &["\"acf5\""],
        &["\"g\""],
    );
    reads_in_silence(EBNF, "s ::= \"a\" [sign] \"b\"+\nsign ::= \"-\"", &["a-bb", "ab"], &["asb"]);
    reads_in_silence(EBNF, "s = \"a\" e .\ne = /* empty */ .", &["a"], &[""]);
    refuses_file(EBNF, "s = \"a\" l .\nl = /* a Unicode letter */ .", "g:2:5", "prose");
}

#[test]
fn bnf_with_brackets() {
    let sql = "<query> ::= SELECT [ ALL | DISTINCT ] <name> [ { <comma> <name> }... ] <bar> { ASC | DESC }\n\
        <name> ::= a | COUNT ( * ) | <open> b !! See the rules\n<comma> ::= ,\n<bar> ::= |\n<open> ::= [";
    reads_in_silence(
        "as ebnf; input tokens",
        sql,
        &["SELECT ALL a, COUNT(*), [b | ASC"],
        &["SELECT a |", "SELECT a | ASC ASC"],
    );
    let book = "<e> ::= [-] <t> { ( + | - ) <t> }\n<t> ::= ( <e> ) | <d>+\n<d> ::= 0 | 1 | ... | 9";
    reads_in_silence(EBNF, book, &["-1+(25-3)"], &["1+", "()"]);
    refuses_file(EBNF, "<s> ::= <space>...\n<space> ::= !! See the rules", "g:2:13", "prose");
}

#[test]
fn a_doubt_about_the_dialect_is_a_message() {
    let brackets = "s ::= [a] 'x'\na ::= 'y'";
    refuses_file(EBNF, brackets, "g:1:7", "as w3c");
    reads_in_silence("as w3c; start s", brackets, &["ax"], &["x"]);
    reads_in_silence("as wirth", brackets, &["x", "yx"], &["ax"]);
    let braces = "<s> ::= x { a | b }";
    refuses_file(EBNF, braces, "g:1:11", "as sql");
    reads_in_silence("as sql", braces, &["xa"], &["x", "xab"]);
    reads_in_silence("as wirth", braces, &["x", "xab"], &["a"]);
}

#[test]
fn other_readers_name_it() {
    for notation in ["as abnf", "as bnf", "as gbnf", "as nltk"] {
        for text in ["s = 'a', { 'b' } ;", "[1] s ::= 'a' [0-9]+", "S = \"a\" { \"b\" } ."] {
            let compilation =
                compile_with(&format!("include \"g\" {notation};"), &[("g", text.as_bytes())]);
            assert!(messages(&compilation).concat().contains("as ebnf"), "{notation}: {text}");
        }
    }
    for source in [
        "S -> A, A; A -> 'a';",
        "S -> [A]; A -> 'a';",
        "S -> A { A }; A -> 'a';",
        "S ::= #x20;",
        "S ::= [a-z];",
        "S = 'a';",
    ] {
        assert!(messages(&compile_with(source, &[]))[0].contains("as ebnf"), "{source}");
    }
}

#[test]
fn what_is_bare_among_quoted_terminals_is_a_doubt() {
    let rest = "\n<t> ::= \"b\" | \"c\"+";
    for (rule, place, cause) in [
        ("<s> ::= \"a\" <t> ; then a letter", "1:17", "comment"),
        ("<s> ::= \"a\", <t>", "1:12", "commas"),
        ("<s> ::= \"a\" t2 <t>", "1:13", "rule's name"),
        ("<s> ::= \"a\" & <t>", "1:13", "no such mark"),
        ("<s> ::= \"a\" @ <t>", "1:13", "no such mark"),
        ("<s> ::= <t> \"a", "1:13", "not closed"),
    ] {
        doubts(EBNF, format!("{rule}{rest}"), place, cause);
    }
    let number = format!("<s> ::= \"a\" <t> #10{rest}");
    refuses_file(EBNF, &number, "1:17", "quote this");
    doubts("as wirth", number, "1:17", "a character's number");
    reads_in_silence(
        EBNF,
        "<s> ::= \"a\" <comma> \"b\"+ (* two *)\n<comma> ::= ,",
        &["a,b"],
        &["ab"],
    );
}

#[test]
fn a_class_that_reads_as_something_else_is_a_doubt() {
    for (class, cause) in [
        ("[0.3]", "probability"),
        ("[NUM=sg]", "a feature"),
        ("[0-255]", "range of numbers"),
        ("[a - f]", "a range"),
        ("[a..f]", "a range"),
        ("[any letter]", "words"),
        ("[a, b, c]", "a list"),
    ] {
        doubts("as w3c", format!("s ::= 'x' {class}"), "1:11", cause);
    }
    reads_in_silence("as w3c", "s ::= [0-9.] [ ,] [a-f0-9] [+-] [eE]", &[".,a+e"], &[""]);
}
