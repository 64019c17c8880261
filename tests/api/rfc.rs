//! Finding the ABNF in an RFC's text. The documents here are made up, in the layout of real ones.

use support::{assert_language, build_with, doubts, reads_in_silence, refuses_file};

const RFC: &str = "as rfc; start pair";
const PAGE_BREAK: &str = "\n\nAuthor            Standards Track             [Page 3]\n\x0C\nRFC 9999          Pairs              May 2030\n\n\n";

fn document(rules: &str) -> String {
    format!(
        "Table of Contents\n\n   1.  Syntax ........ 2\n\n1.  Syntax\n\n   A pair is written so:\n\n{rules}\n\n\
        \x20  A key is one letter, and its case does not matter.\n\n1.1.  Parts\n\n   key = ALPHA\n   value = 1*DIGIT\n\n\
        2.  Examples\n\n      key=\"x\"\n      value = $2\n      SP=1\n\n   A receiver that finds an empty text takes it that\n   value = \"0\"\n"
    )
}

#[track_caller]
fn reads(rules: &str) {
    reads_in_silence(RFC, &document(rules), &["a 12", "-"], &["a", "a ", "x"]);
}

#[test]
fn a_rule_is_found_among_prose_and_examples() {
    reads("   pair = key SP value / \"-\"");
    reads("   pair\n      = key SP ; the gap\n          ; is one space\n        value\n   / \"-\"");
    reads("   pair = \"-\" / key SP\n   value");
    reads("   pair = \"-\" / ( key SP\n\n   value )\n   where a key comes first.");
    reads("   pair = \"-\"\n\n   Later versions add:\n\n   pair =/ key SP value");
}

#[test]
fn a_rule_goes_on_across_a_page_break() {
    reads(&format!("   pair = \"-\" / key SP{PAGE_BREAK}          value"));
    reads(&format!("   pair = key SP value{PAGE_BREAK}        / \"-\""));
    reads(&format!("   pair = key SP value /{PAGE_BREAK}   \"-\""));
    reads(&format!("   pair = key SP value / \"-\"{PAGE_BREAK}   The key is never left out."));
}

#[test]
fn slips_are_read_as_meant() {
    reads("   pair := key %x20-%x20 1* value | '-'");
    reads("   pair = key SP value / \"-\"\n\n   pair = ( key ( SP ) value ) / %x2D");
    reads("   pair = key %x20..%x20 value / `-'");
    reads("   pair = key SP value / \"-\"\n\n   A receiver does this:\n\n     pair := key");
    reads("   pair = key SP <value>\n   pair = / \"-\"");
    reads(
        "   pair = key SP value / \"-\"\n\n   Again:\n\n   Pair = KEY sp\n          value / \"-\"",
    );
    reads(
        "   pair = key SP value / \"-\"\n   unused = (broken $\n   other = \"a\"\n   other = \"b\"",
    );
}

#[test]
fn an_unclear_line_is_never_settled_in_silence() {
    doubts(RFC, document("   pair = key SP\n\n          value"), "11:11", "is read as a part");
    doubts(RFC, document("   pair = key SP\n\n   value"), "11:4", "is not read as a part");
    doubts(RFC, document("   pair = key SP\n   valeu"), "10:4", "is not read as a part");
    doubts(
        RFC,
        document("   pair = key ; a comment that\n          wraps onto its next line"),
        "10:11",
        "unclear",
    );
    doubts(RFC, document(&format!("   pair = key SP{PAGE_BREAK}   value")), "16:4", "unclear");
    doubts(
        RFC,
        document("   pair = key SP value\n\n   pair = key SP (value"),
        "11:18",
        "another printing",
    );
    refuses_file(RFC, &document("   pair = key SP\n          valeu"), "g:10:11", "not defined");
    refuses_file(
        RFC,
        &document("   pair = key SP\n          value, key"),
        "g:10:16",
        "cannot be read",
    );
    refuses_file(RFC, &document("   pair = key SP /"), "g:9:18", "cannot be read");
    refuses_file(RFC, &document("   pair = key\n   pair =/ key {"), "g:10:16", "cannot be read");
}

#[test]
fn a_section_settles_two_printings() {
    let text = document("   pair = key SP value")
        + "\nAppendix A.  Old Syntax\n\n   pair = \"-\"\n\nA.1.  Keys\n\n   pair =/ \"+\"\n\n10.  More\n\n   key = DIGIT";
    refuses_file(RFC, &text, "defined twice", r#"section "1"`, or this one with `section "A"`"#);
    let in_one = document("   pair = key\n\n   pair = value");
    refuses_file(RFC, &in_one, "defined twice", r#"choose one with `as rfc section "…"`"#);
    reads_in_silence("as rfc section \"1\"; start pair", &text, &["a 1"], &["-", "1 1"]);
    reads_in_silence("as rfc section \"Appendix A\"", &text, &["-", "+"], &["a 1"]);
    refuses_file("as rfc section \"1.2\"", &text, "no section", "`1.1`");
    refuses_file("as abnf section \"1\"", &text, "only an RFC", "as rfc");
}

#[test]
fn several_rfcs_combine() {
    let first = "1.  Lists\n\n   list = pair *(\",\" pair)\n   pair = <pair, see [RFC9999], Section 1>\n\n   So:\n\n   key=\"k\"\n";
    let second = document("   pair = key SP value");
    let files: &[(&str, &[u8])] = &[("a", first.as_bytes()), ("b", second.as_bytes())];
    let built = build_with("include \"a\" as rfc; include \"b\" as rfc; start list;", files);
    assert_language(&built, &["a 1,b 2"], &["a 1,"]);
}

#[test]
fn what_is_laid_out_oddly_is_never_lost_in_silence() {
    let cut = document("   pair = key SP\n\n          value unit");
    doubts(RFC, cut, "11:11", "unclear");
    let core = document("   pair = key SP value\n\n   The gap is this mark:\n   SP = %x5F");
    reads_in_silence(RFC, &core, &["a_1"], &["a 1"]);
    let in_prose = document("   pair = key SP value\n\n   The gap is a mark, and so\n   SP = %x5F");
    doubts(RFC, in_prose, "12:4", "a printing of rule `SP`");
    let example = document("   pair = key SP value\n\n   For example:\n\n   pair = /key");
    doubts(RFC, example, "13:4", "only an example");
}

#[test]
fn only_an_older_notation_has_implied_space() {
    let linear = "   There is implied white space.\n\n   pair = key SP value";
    doubts(RFC, document(linear), "7:4", "older than ABNF");
    for settled in [
        "   This uses the ABNF notation of [RFC5234].",
        "   The Augmented BNF is that of RFC 2234.",
        "   SWS = [SP]",
        "   White space is explicit in the grammar.",
    ] {
        let text = document(&format!("{settled}\n\n{linear}"));
        reads_in_silence(RFC, &text, &["a 1"], &["a  1"]);
    }
}
