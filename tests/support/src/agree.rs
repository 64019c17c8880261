//! The properties that hold a compiled grammar to the references.

use super::random::{Dice, Expr, Grammar};
use super::reference::Reference;
use super::{CrossCheck, PATHS, Paths, Words};
use grammar_compiler::search;
use grammar_runtime::__private::{AnyLexer, LexerTables};
use grammar_runtime::{Count, Error, Node, SyntaxErrorKind, Terminal};
use std::io::Write;

/// The verdict, the error's position and what it expects, from every engine.
pub fn verdict(grammar: &Grammar, runner: &CrossCheck, input: &str) {
    let accepts = |text: &str| Reference::new(grammar, text).accepts();
    let error = match runner.check(input) {
        Ok(()) => return assert!(accepts(input), "{grammar}\naccepts {input:?}"),
        Err(Error::Syntax(error)) => error,
        Err(gave_up) => panic!("{grammar}\n{input:?}: {gave_up}"),
    };
    assert!(!accepts(input), "{grammar}\nrejects {input:?}");
    let offset = (0..input.len()).find(|&at| !Reference::is_prefix(grammar, &input[..=at]));
    let kind =
        if offset.is_some() { SyntaxErrorKind::Unexpected } else { SyntaxErrorKind::EarlyEnd };
    let before = &input[..offset.unwrap_or(input.len())];
    let fits = |c: &char| Reference::is_prefix(grammar, &format!("{before}{c}"));
    let listed = error.expected().flat_map(|terminal| match terminal {
        Terminal::Chars(range) => range,
        other => panic!("{other}"),
    });
    assert_eq!(
        (error.offset(), error.kind(), listed.collect::<String>(), error.expected_end()),
        (before.len(), kind, ('a'..='d').filter(fits).collect(), accepts(before)),
        "{grammar}\n{input:?}"
    );
}

/// The count, the preferred tree, and the legality of the first few trees.
pub fn trees(grammar: &Grammar, runner: &CrossCheck, input: &str) {
    const LISTED: usize = 30;
    let mut reference = Reference::new(grammar, input);
    let forest = match runner.parse(input) {
        Ok(forest) => forest,
        Err(error) => {
            assert_eq!(runner.tree(input).err().as_ref(), Some(&error), "{grammar}\n{input:?}");
            return assert_eq!(Err(error), runner.check(input), "{grammar}\n{input:?}");
        }
    };
    let count = reference.count();
    assert_eq!(forest.count(), count, "{grammar}\n{input:?}");
    assert_eq!(forest.ambiguities().len() == 0, count == Count::Exact(1), "{grammar}\n{input:?}");
    if count != Count::Infinite {
        assert_eq!(forest.tree().to_string(), reference.tree(), "{grammar}\n{input:?}");
    }
    assert_eq!(runner.tree(input), Ok(forest.tree()), "{grammar}\n{input:?}");
    let trees: Vec<_> = forest.trees().take(LISTED).collect();
    assert_eq!(
        Count::Exact(trees.len() as u128),
        count.min(Count::Exact(LISTED as u128)),
        "{grammar}\n{input:?}"
    );
    assert_eq!(trees[0], forest.tree());
    for tree in &trees {
        assert_eq!(tree.root().span(), 0..input.len());
        assert!(tree.root().descendants().all(|node| is_legal(grammar, node)), "{grammar}\n{tree}");
    }
}

/// The digit of `(R0 …`. The buffer stops the printing there.
fn rule_of(node: Node<u32>) -> Option<usize> {
    let mut head = [0; 3];
    let _ = write!(&mut head[..], "{node}");
    (!node.is_token()).then(|| usize::from(head[2] - b'0'))
}

/// Whether the node's children tile its span and spell the alternative that it names.
fn is_legal(grammar: &Grammar, node: Node<u32>) -> bool {
    let Some(rule) = rule_of(node) else {
        return node.span().len() == 1;
    };
    let children: Vec<Node<u32>> = node.children().collect();
    let end = children.iter().try_fold(node.span().start, |at, child| {
        (child.span().start == at).then_some(child.span().end)
    });
    end == Some(node.span().end)
        && spell(&grammar.0[rule][node.alternative()], &children, vec![0]).contains(&children.len())
}

/// How many of `children` can have been used after `items`, from each count in `from`.
fn spell(items: &[Expr], children: &[Node<u32>], mut from: Vec<usize>) -> Vec<usize> {
    for item in items {
        let step = |fits: &dyn Fn(Node<u32>) -> bool| {
            from.iter()
                .filter(|&&at| children.get(at).is_some_and(|&child| fits(child)))
                .map(|at| at + 1)
                .collect()
        };
        from = match item {
            Expr::Chars(low, high) => {
                step(&|child| child.is_token() && (low..=high).contains(&&child.bytes()[0]))
            }
            Expr::Rule(rule) => step(&|child| rule_of(child) == Some(*rule)),
            Expr::Group(alternatives) => {
                alternatives.iter().flat_map(|it| spell(it, children, from.clone())).collect()
            }
            Expr::Repeat(inner, min, max) => {
                let once_more = |from| spell(std::slice::from_ref(inner), children, from);
                let mut all = (0..*min).fold(from, |from, _| once_more(from));
                let mut fresh = all.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    fresh = once_more(fresh);
                    fresh.retain(|count| !all.contains(count));
                    if fresh.is_empty() {
                        break;
                    }
                    all.extend(&fresh);
                }
                all
            }
        };
        from.sort_unstable();
        from.dedup();
    }
    from
}

/// A random chunking, in a scratch of `words`, gives the whole input's answer or runs out of room. If
/// it answers, it does so again in a scratch the size of its peak. Returns how many engines answered.
pub fn stream(runner: &CrossCheck, input: &[u8], words: usize, dice: &mut Dice) -> usize {
    let expected = runner.check(input);
    // Where each chunk ends, and whether the stream is then asked if it is complete.
    let mut chunks: Vec<(usize, bool)> = vec![(0, false)];
    while let Some(&(at, _)) = chunks.last().filter(|it| it.0 < input.len()) {
        chunks.push((input.len().min(at + dice(6) + usize::from(dice(4) != 3)), dice(8) == 0));
    }
    let answers = |paths: Paths, scratch: &mut Words| {
        let (mut stream, mut has_room) = (runner.job(paths).stream_in(scratch.lend()), true);
        for pair in chunks.windows(2) {
            let (at, (end, is_asked)) = (pair[0].0, pair[1]);
            let fed = stream.feed(&input[at..end]);
            assert!(
                fed.is_ok() || fed == expected || fed == Err(Error::OutOfScratch),
                "{fed:?} for {expected:?}"
            );
            match is_asked.then(|| stream.is_complete()) {
                Some(Ok(is_complete)) => {
                    let so_far = &input[..end];
                    assert_eq!(is_complete, runner.accepts(so_far), "{}", so_far.escape_ascii());
                }
                Some(Err(_)) => has_room = false,
                None => {}
            }
        }
        let result = stream.finish();
        if result != Err(Error::OutOfScratch) {
            assert_eq!(result, expected, "{paths:?}: {}", input.escape_ascii());
        }
        has_room && result == expected
    };
    let answers_again = |&paths: &Paths| {
        let mut scratch = Words::new(words);
        let has_answered = answers(paths, &mut scratch);
        let (peak, text) = (scratch.peak(), input.escape_ascii());
        assert!(
            !has_answered || answers(paths, &mut Words::new(peak)),
            "{paths:?}, {peak} of {words} words: {text}"
        );
        has_answered
    };
    PATHS.iter().copied().filter(answers_again).count()
}

/// The plain lexer and parser that the searches use read `input` as the runtime does, and so does the lexer
/// that is only for verdicts.
pub fn other_lexers(runner: &CrossCheck, input: &str) {
    let (job, source) = (runner.job(Paths::All), &runner.0.built.tables.cnf_source);
    let Some(is_accepted) = runner.0.accepts(input.as_bytes()) else { return };
    let spans = is_accepted.then(|| runner.0.symbol_spans(input.as_bytes()));
    let tokens = spans.map(|spans| spans.into_iter().map(|span| &input[span]).collect());
    assert_eq!(search::tokens(runner.0.built, 0, input), tokens, "{source}\n{input:?}");
    if let LexerTables::Tokens(tables) = runner.0.lexer {
        let tables = LexerTables::Tokens(tables.for_verdicts());
        let verdict = job.with_lexer(AnyLexer::new(&tables, None)).pipeline.recognize_text(input);
        assert_eq!(verdict, Ok(is_accepted), "{source}\n{input:?}");
    }
}
