use crate::{grammar_in, json, on_a_small_stack};
use grammar_compiler::encode::Engine;
use grammar_runtime::__private::stack_scratch;
use grammar_runtime::{Error, Limits};
use support::{CrossCheck, PATHS, Paths, build, compile_with, messages};

grammar_in!(pairs: S -> S S | 'a';);
grammar_in!(palindromes: P -> 'a' P 'a' | 'a' | (););

#[test]
fn deep_json_gets_its_true_verdict() {
    on_a_small_stack(|| {
        let deep = "[{\"a\": ".repeat(50_000) + "1" + &"}]".repeat(50_000);
        assert!(json::recognize(&deep));
        assert!(!json::recognize(&deep[..deep.len() - 1]));
    });
}

#[test]
fn four_thousand_ambiguous_letters_pass() {
    assert!(pairs::recognize(&"a".repeat(4000)));
}

#[test]
#[should_panic(expected = "call `check`")]
fn recognize_panics_where_check_gives_up() {
    let _ =
        palindromes::GRAMMAR.with_limits(Limits::new().with_work(100)).recognize(&"a".repeat(100));
}

#[test]
fn parse_and_table_have_limits_too() {
    let input = "a".repeat(100);
    let parse = |limits| pairs::GRAMMAR.with_limits(limits).parse(&input).map(drop);
    assert_eq!(parse(Limits::new().with_memory(10_000)), Err(Error::MemoryLimit));
    assert_eq!(parse(Limits::new().with_work(10_000)), Err(Error::WorkLimit));
    assert_eq!(parse(Limits::NONE), Ok(()));
    let strict = pairs::GRAMMAR.with_limits(Limits::new().with_work(1000));
    assert_eq!(strict.table(&input[..64]).err(), Some(Error::WorkLimit));
}

#[test]
fn reading_tokens_again_counts_as_work() {
    grammar_in!(comments: skip regex(r"/\*[^!]*!"); S -> ("/" | "*")*;);
    let strict = comments::GRAMMAR.with_limits(Limits::new().with_work(1_000_000));
    assert_eq!(strict.check("/*".repeat(100)), Ok(()));
    assert_eq!(strict.check("/*".repeat(5000)), Err(Error::WorkLimit));
}

/// With a fixed allowance for each symbol and a small scratch, on every engine.
#[test]
fn these_jobs_are_linear_in_time_and_constant_in_memory() {
    const LENGTH: usize = 20_000;
    let letters = "a".repeat(LENGTH);
    let json = include_str!("../../examples/grammars/json.rs")
        .split_once("grammar! {")
        .unwrap()
        .1
        .trim_end()
        .trim_end_matches('}');
    let cases = [
        ("S -> L '.' | '!' L 'a'; L -> 'a' L | 'a';", format!("{letters}.")),
        ("S -> L '.' | '!' L 'a'; L -> 'a' M; M -> L | ();", format!("!{letters}")),
        ("S -> 'a'..='z'* W; W -> 'a' 'a' 'b';", format!("{letters}b")),
        ("S -> ('a'+ ' '?)*;", letters.clone()),
        (json, format!("[{}]", " ".repeat(LENGTH))),
        (json, format!("[{}0]", "{\"a\": [1.5, \"b\"]}, ".repeat(LENGTH / 20))),
    ];
    let limits = Limits::new().with_work(300 * LENGTH as u64).with_memory(0);
    for (source, input) in &cases {
        let built = build(source);
        for paths in PATHS {
            let runner = CrossCheck::new(&built);
            let mut job = runner.limited(paths, limits);
            job.pipeline.stack = stack_scratch::<1024>;
            assert_eq!(job.check(input.as_bytes()), Ok(()), "{paths:?}: {source}");
        }
    }
    for (source, input) in &cases[..2] {
        let built = build(source);
        let runner = CrossCheck::new(&built);
        let mut job = runner.limited(Paths::All, limits.with_memory(300 * LENGTH));
        job.pipeline.stack = stack_scratch::<1024>;
        assert!(runner.parse_by(job, Paths::All, input).is_ok(), "{source}");
    }
}

#[test]
fn common_grammars_compile_to_automata() {
    let engine = |source: &str| build(source).tables.engines.remove(0);
    let levels: String =
        (0..12).map(|n| format!("E{n} -> E{n} \"op{n}\" E{0} | E{0};", n + 1)).collect();
    assert_eq!(engine("S -> 'a' S | 'b' T; T -> T 'c' | ();"), Engine::FiniteAutomaton);
    assert_eq!(
        engine(&format!("{levels} E12 -> \"(\" E0 \")\" | \"x\";")),
        Engine::PushdownAutomaton
    );
    assert_eq!(engine("include \"examples/grammars/json.abnf\";"), Engine::PushdownAutomaton);
    assert!(matches!(engine("S -> .* 'a' .{20};"), Engine::Chart(_)));
}

#[test]
fn large_grammars_compile_on_a_small_stack() {
    on_a_small_stack(|| {
        const RULES: usize = 15_000;
        let chain = |link: fn(usize) -> String| {
            (0..RULES).map(link).collect::<String>() + &format!("R{RULES} -> \"end\";")
        };
        let links: [fn(usize) -> String; 3] = [
            |n| format!("R{n} -> \"w{n}\" R{} | \"end\";", n + 1),
            |n| format!("R{n} -> R{} | \"w{n}\";", n + 1),
            |n| format!("R{n} -> R{} \"x\"?;", n + 1),
        ];
        for link in &links[..2] {
            let built = build(&chain(*link));
            assert!(CrossCheck::new(&built).accepts("end"));
        }
        // Its normal form is quadratic.
        assert!(messages(&compile_with(&chain(links[2]), &[]))[0].contains("limit"));
    });
}

#[test]
fn what_would_swell_in_the_macro_is_cut_short() {
    let noise = "?\n".repeat(100_000);
    let shown = messages(&compile_with("include \"g.cfg\";", &[("g.cfg", noise.as_bytes())]));
    assert!(shown.len() == 50 && shown[49].ends_with("99950 more are not shown"));
    let long_name = format!("S -> {0}{{10000}}; {0} -> 'a';", "N".repeat(20_000));
    let slow_pattern = format!("S -> regex(r\"(?i){}\");", r"\p{Any}".repeat(1500));
    for source in [long_name, slow_pattern] {
        assert!(messages(&compile_with(&source, &[]))[0].contains("past the limit"));
    }
}

#[test]
fn nesting_is_limited_in_every_notation() {
    let nest = |inside: &str| format!("{}{inside}{}", "(".repeat(100_000), ")".repeat(100_000));
    let files = [
        ("g.abnf", format!("s = {}", nest("\"a\""))),
        ("g.gbnf", format!("root ::= {}", nest("\"a\""))),
        ("g.gbnf", format!("root ::= \"a\"{}", "?".repeat(100_000))),
    ];
    let mut all = vec![
        compile_with(&format!("S -> {};", nest("'a'")), &[]),
        compile_with(&format!("S -> 'a'{};", "*".repeat(100_000)), &[]),
    ];
    all.extend(files.map(|(path, text)| {
        compile_with(&format!("include {path:?};"), &[(path, text.as_bytes())])
    }));
    for messages in all.iter().map(messages) {
        assert!(messages.len() == 1 && messages[0].contains("limit of 128 levels"), "{messages:?}");
    }
}

/// Each step tries every rule, so it costs far more than any allowance for a symbol.
#[test]
fn a_huge_grammar_does_not_earn_unlimited_time() {
    const RULES: usize = 70_000;
    let rules: String = (0..RULES).map(|n| format!("R{n} -> 'a' R{} | 'b';", n + 1)).collect();
    let built = build(&format!("{rules} R{RULES} -> 'a';"));
    let runner = CrossCheck::new(&built);
    let check = |limits: Limits, letters: usize| {
        runner.limited(Paths::All, limits).check(("a".repeat(letters) + "b").as_bytes())
    };
    assert_eq!(check(Limits::new(), 100), Ok(()));
    assert_eq!(check(Limits::new().with_work(100 * RULES as u64), 100), Err(Error::WorkLimit));
}

#[test]
fn trees_of_these_inputs_take_linear_work_and_memory() {
    const LENGTH: usize = 20_000;
    let (letters, json) = ("a".repeat(LENGTH), "include \"examples/grammars/json.abnf\";");
    let cases = [
        ("S -> W '[' W W ']' W; W -> ' '*;", format!("[{}]", " ".repeat(LENGTH))),
        (json, format!("[{0}[{0}]{0}]", " ".repeat(LENGTH / 3))),
        ("L -> Item ',' L | Item; Item -> 'a'+;", "a,".repeat(LENGTH / 2) + "a"),
        ("S -> L '.' | '!' L 'a'; L -> 'a' M; M -> E L | (); E -> ();", format!("!{letters}")),
        ("S -> ('a'..='z'+ ' '?)*;", letters.clone()),
        ("S -> ('a'..='z'+ ' '?)*;", format!("ab c {letters}")),
        ("S -> (Word Gap)*; Word -> 'a'+ 'a'*; Gap -> ' '* ' '*;", format!("a {letters}")),
        ("S -> 'a'..='z'* W; W -> 'a' 'a' 'b';", format!("{letters}b")),
    ];
    let limits = Limits::new().with_work(2000 * LENGTH as u64).with_memory(1000 * LENGTH);
    let in_both_orders = |it| [("longest", it), ("first", it)];
    // In the first two, `prefer first` goes back over a whole run to tell one `W` from the next.
    let all = cases[..2]
        .iter()
        .map(|it| ("longest", it))
        .chain(cases[2..].iter().flat_map(in_both_orders));
    for (order, (source, input)) in all {
        let source = format!("prefer {order}; {source}");
        let built = build(&source);
        let runner = CrossCheck::new(&built);
        for paths in [Paths::Plain, Paths::All] {
            let span = runner
                .tree_by(runner.limited(paths, limits), paths, input)
                .map(|it| it.root().span());
            assert_eq!(span, Ok(0..input.len()), "{paths:?}: {source}");
        }
    }
}

#[test]
fn a_long_chain_of_parameters_is_no_endless_one() {
    let chain: String = (0..100).map(|n| format!("R{n}<T> -> R{}<T>;", n + 1)).collect();
    let built = build(&format!("S -> R0<'a'>; {chain} R100<T> -> T;"));
    assert!(CrossCheck::new(&built).accepts("a"));
    let endless = support::compile_with("S -> A<'a'>; A<T> -> T | B<(T T)>; B<T> -> A<T>;", &[]);
    assert!(support::messages(&endless)[0].contains("grow without end"));
}

#[test]
fn too_many_levels_are_not_blamed_on_a_bound() {
    let operators: String = (0..1200).map(|n| format!(r#"E "o{n}" E | "#)).collect();
    let levels: String = (0..1200).map(|n| format!(r#"left "o{n}";"#)).collect();
    let source = format!(r#"E -> {operators} "n"; precedence E {{ {levels} }}"#);
    let said = support::messages(&support::compile_with(&source, &[])).concat();
    assert!(said.contains("put operators on one level") && !said.contains("bound"), "{said}");
}
