/// Each case is a grammar, inputs that it accepts, and inputs that it rejects.
macro_rules! cases {
    ($($name:ident { $($rules:tt)* } $accepted:expr, $rejected:expr;)*) => {$(
        #[test]
        fn $name() {
            grammar_macro::grammar! { $($rules)* }
            for input in $accepted {
                assert!(recognize(input), "{input:?} should be accepted");
            }
            for input in $rejected {
                assert!(!recognize(input), "{input:?} should be rejected");
            }
            // The printed normal form has the same language, in every mode.
            let again = support::build(&GRAMMAR.cnf().to_string());
            support::assert_language(&again, &$accepted, &$rejected);
        }
    )*};
}

cases! {
    words_are_whole { S -> "she" "eats" "a"?; } ["she eats", " she\u{A0}eats\ta "], ["sheeats", "she eatsa", "She eats", ""];
    marks_need_no_spaces { E -> E "+" E | E "<=" E | E "<" E | "id"; } ["id+id", "id<=id<id"], ["idid", "id< =id"];
    one_letter_strings_split { S -> "a" S "b" | ; } ["", "aabb", "a ab b"], ["aab", "ba"];
    a_string_with_a_space_is_two_tokens { S -> "New York"; } ["New York", "New\n York"], ["NewYork", "New"];
    case_is_folded_in_ascii_only { allow doubtful; S -> "ask"i "é"i; } ["ASK é", "aSk é"], ["as\u{212A} é", "aſk é", "ask É"];
    every_terminal_that_matches_counts {
        skip regex("#.*"), regex(r"/\*([^*]|\*+[^*/])*\*+/");
        S -> "sin" "(" Name ")" | Name "/" Name; Name -> regex("[a-z]+");
    } ["sin(sin)", "sin / x # y", "a /* * / */ / b"], ["sine(x)", "a /* b", "a / # b"];
    classes_are_tokens_too { input tokens; S -> 'a'..='z' "=" ['0'..='9' | '_']+; } ["x = 1 2", "x=12_"], ["xy=1", "x="];
    words_split_only_at_white_space { input words; S -> "a" "+" "a.m." | .; } ["a + a.m.", " é "], ["a+ a.m.", "éé", "a + a.m"];
    characters_are_exact { input chars; S -> "ab"+ " "; } ["ab ", "abab "], ["ab", " ab ", "ab ab "];
    characters_are_not_bytes { S -> . '!' | [^ 'a'..='z' | 'é'] '?'; } ["é!", "🦀?", "\u{10FFFF}!"], ["é?", "ab!", "!"];
    bytes_are_exact { S -> b'\xC3' b'\x80'..=b'\xBF' | b"ok" | [^ b'\0'..=b'y']; } ["é", "ok", "z"], ["Ã©", "€", "o k"];
    text_stands_for_its_bytes { allow doubtful; input bytes; S -> "Ké"i ['ê' | 'ë' | 'x'] . .; } ["kéëé", "Kéxab"], ["kÉxab", "kéx€"];
    angle_brackets_may_wrap_it {< <a list> ::= <a list><item-1>|<item-1>; <item-1> ::= "x" >} ["x", "x x"], [""];
    keywords_are_names {
        <type> ::= <self> r#fn start input regex; <self> ::= 's'; fn ::= 'f'; start -> 't'; input -> 'i'; regex -> 'r';
    } ["sftir"], ["sft"];
    repetition_gives_input_back { S -> '0'..='9'* '0' | 'k'{2} | 'm'{2,} | 'n'{1,2}; } ["0", "100", "kk", "mmm", "nn"], ["01", "kkk", "m", "nnn"];
    hidden_left_recursion { S -> T 'y' | 'x'; T -> N S; N -> (); } ["x", "xyy"], ["yx", ""];
    cycles { S -> S S | T | ""; T -> S | 't'; } ["", "ttt"], ["s"];
    repeated_names_add_alternatives { S -> 'a'; S -> 'b' } ["a", "b"], ["ab"];
    allowed_gaps_match_nothing { allow undefined, unproductive; S -> A B | Gap | '0'; A -> '1'; B -> B B; } ["0"], ["1", ""];
}

#[test]
fn an_empty_language_rejects_everything() {
    grammar_macro::grammar! { allow unproductive; S -> 'a' S; }
    let message = GRAMMAR.check("a").unwrap_err().to_string();
    assert_eq!(message, "1:1: expected nothing, since the grammar has no sentences, found 'a'");
    assert!(!recognize("") && GRAMMAR.parse("").is_err());
}

#[test]
fn ordered_choice_does_not_spoil_uris() {
    mod uri {
        include!("../../examples/grammars/uri.rs");
    }
    use uri::recognize;
    assert!(
        ["http://192.168.1.1/", "http://[1::2]/", "a:", "x://u@h:1/%41?q#f"]
            .into_iter()
            .all(recognize)
    );
    assert!(!["http://[1:::2]/", "1:", "a:%4", "a:é"].into_iter().any(recognize));
}

#[test]
fn a_large_bound_is_exact() {
    grammar_macro::grammar! { S -> 'k'{0,3000}; }
    assert!(recognize(&"k".repeat(3000)) && !recognize(&"k".repeat(3001)));
}
