//! What runs on the heap and what does not, seen by an allocator that counts and can refuse.

use grammar_runtime::{Count, Error, Grammar, Limits, Rules, Scratch};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Default)]
struct Usage {
    calls: usize,
    live: usize,
    peak: usize,
}

thread_local! {
    /// The cap and the usage, while this thread is being watched.
    static WATCH: Cell<Option<(usize, Usage)>> = const { Cell::new(None) };
}

struct Watched;

/// Notes that a block changes size, and returns whether it may.
fn permit(old: usize, new: usize) -> bool {
    let Some((cap, usage)) = WATCH.get() else { return true };
    let live = usage.live.saturating_sub(old) + new;
    if live <= cap {
        let calls = usage.calls + usize::from(new > 0);
        WATCH.set(Some((cap, Usage { calls, live, peak: usage.peak.max(live) })));
    }
    live <= cap
}

// SAFETY: each call goes to `System` unchanged, or fails with a null pointer.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if permit(0, layout.size()) {
            unsafe { System.alloc(layout) }
        } else {
            std::ptr::null_mut()
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if permit(layout.size(), size) {
            unsafe { System.realloc(block, layout, size) }
        } else {
            std::ptr::null_mut()
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        permit(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

fn under_cap<T>(cap: usize, task: impl FnOnce() -> T) -> (T, Usage) {
    WATCH.set(Some((cap, Usage::default())));
    let result = task();
    (result, WATCH.take().unwrap().1)
}

#[track_caller]
fn without_allocating(task: impl FnOnce() -> bool) {
    let (result, usage) = under_cap(usize::MAX, task);
    assert_eq!((result, usage.calls), (true, 0));
}

mod json {
    include!("../examples/grammars/json.rs");
}

mod uri {
    include!("../examples/grammars/uri.rs");
}

mod pairs {
    grammar_macro::grammar! { S -> S S | 'a'; }
}

#[test]
fn ten_megabytes_of_json_need_no_heap() {
    let record =
        "  {\n    \"name\": \"é \\u00e9\",\n    \"list\": [1, -2.5e3, [true, {}], null]\n  },\n";
    let input = format!("[\n{}0]", record.repeat(10_000_000 / record.len() + 1));
    without_allocating(|| json::recognize(&input));
}

#[test]
fn a_million_ambiguous_spaces_need_no_heap() {
    let input = format!("[{}]", " ".repeat(1_000_000));
    without_allocating(|| json::recognize(&input));
}

#[test]
fn a_million_possible_beginnings_need_no_heap() {
    grammar_macro::grammar! { S -> 'a'..='z'* W; W -> 'a' 'a' 'b'; }
    let input = "a".repeat(1_000_000) + "b";
    without_allocating(|| recognize(&input));
}

#[test]
fn urls_sentences_streams_and_errors_need_no_heap() {
    use std::io::Write;
    grammar_macro::grammar! { S -> S "with" S | "she" | "a" "fork"; }
    without_allocating(|| uri::recognize("http://[1::2]:80/a?b#c") && recognize("she with a fork"));
    without_allocating(|| {
        let mut scratch = Scratch::<2048>::new();
        let mut stream = GRAMMAR.stream_in(&mut scratch);
        let error = stream.feed("she wi").and_then(|()| stream.feed("th with ")).unwrap_err();
        write!(&mut [0; 200][..], "{}", error.report("she with with")).is_ok()
    });
}

#[test]
fn only_a_chart_that_outgrows_the_stack_moves_to_the_heap() {
    let input = "a".repeat(2000);
    let (verdict, usage) = under_cap(usize::MAX, || pairs::recognize(&input));
    assert!(verdict && usage.calls > 0 && usage.live == 0);
    without_allocating(|| {
        pairs::GRAMMAR.check_in(&input, &mut Scratch::<1000>::new()) == Err(Error::OutOfScratch)
    });
}

#[test]
fn each_limit_stops_a_run_before_the_allocator_does() {
    const CAP: usize = 200_000;
    let input = "a".repeat(5_000_000);
    let check = |limits| under_cap(CAP, || pairs::GRAMMAR.with_limits(limits).check(&input)).0;
    assert_eq!(check(Limits::new().with_memory(CAP)), Err(Error::MemoryLimit));
    assert_eq!(check(Limits::new().with_memory(0)), Err(Error::MemoryLimit));
    assert_eq!(check(Limits::new().with_work(10_000)), Err(Error::WorkLimit));
    assert_eq!(check(Limits::new()), Err(Error::OutOfMemory));
    assert_eq!(under_cap(CAP, || pairs::GRAMMAR.parse(&input).err()).0, Some(Error::OutOfMemory));
}

#[test]
fn the_default_limits_refuse_a_hostile_input() {
    let input = "a".repeat(5_000_000);
    let (result, _) = under_cap(256 << 20, || pairs::GRAMMAR.check(&input));
    assert!(matches!(result, Err(Error::MemoryLimit | Error::WorkLimit)), "{result:?}");
}

mod fields {
    grammar_macro::grammar! {
        keep Key, Value;
        Line -> Pair (';' Pair)* Mirror?;
        Pair -> ' '* Key ' '* ' '* '=' Value;
        Key -> 'a'..='z'+;
        Value -> '0'..='9'*;
        Mirror -> '!' Mirror '!' | '!';
    }
}

#[test]
fn a_cache_and_a_tree_in_a_scratch_need_no_heap() {
    let (mut small, mut large) = (Scratch::<4096>::new(), Box::new(Scratch::<100_000>::new()));
    for input in ["a=1; bc  =23", "x=!!!", "a=1; bc  =23"] {
        without_allocating(|| {
            fields::recognize(input) && fields::GRAMMAR.check(&input[1..2]).is_err()
        });
        without_allocating(|| fields::GRAMMAR.tree_in(input, &mut small).is_ok());
        without_allocating(|| fields::GRAMMAR.tree_in(input, &mut large).is_ok());
        without_allocating(|| {
            matches!(fields::GRAMMAR.tree_in("a;", &mut large), Err(Error::Syntax(_)))
        });
    }
}

/// Runs `task` under a range of limits, of which some must be enough and some not.
#[track_caller]
fn stays_under_every_limit(task: impl Fn(Limits) -> Result<(), Error>) {
    let fits = |limit: usize| {
        let (result, usage) = under_cap(usize::MAX, || task(Limits::new().with_memory(limit)));
        assert!(usage.peak <= limit, "{} bytes under a limit of {limit}", usage.peak);
        assert!(matches!(result, Ok(()) | Err(Error::MemoryLimit)), "{result:?}");
        result.is_ok()
    };
    let limits = std::iter::successors(Some(0), |limit| Some(limit + limit / 4 + 700));
    let outcomes: Vec<bool> = limits.take_while(|&limit| limit < 20_000_000).map(fits).collect();
    assert!(!outcomes[0] && outcomes[outcomes.len() - 1]);
}

fn spaced_json() -> String {
    format!("[{}0]", "  { \"a\": [  ] },\n".repeat(150))
}

#[test]
fn the_heap_stays_under_the_limit_for_a_verdict_a_tree_and_a_table() {
    let (text, letters) = (spaced_json(), "a".repeat(2000));
    stays_under_every_limit(|limits| pairs::GRAMMAR.with_limits(limits).check(&letters));
    stays_under_every_limit(|limits| json::GRAMMAR.with_limits(limits).tree(&text).map(drop));
    stays_under_every_limit(|limits| {
        pairs::GRAMMAR.with_limits(limits).tree(&letters[..40]).map(drop)
    });
    stays_under_every_limit(|limits| {
        pairs::GRAMMAR.with_limits(limits).table(&letters[..64]).map(drop)
    });
}

#[test]
fn recovery_stays_under_the_limit_and_outlives_an_allocator_that_refuses() {
    let text = spaced_json().replace("] }", "}").replace("0]", "[{");
    stays_under_every_limit(|limits| json::GRAMMAR.with_limits(limits).recover(&text).map(drop));
    stays_under_every_limit(|limits| {
        json::GRAMMAR.with_limits(limits).complete(&text, 999).map(drop)
    });

    let recover =
        |cap| under_cap(cap, || json::GRAMMAR.recover(&text[text.len() - 99..]).map(drop)).0;
    let outcomes: Vec<_> = (0..200).map(|it| recover(it * it * 20)).collect();
    assert!(outcomes.iter().all(|it| matches!(it, Ok(()) | Err(Error::OutOfMemory))));
    assert!(outcomes[0].is_err() && outcomes[199].is_ok());
}

fn forest<R: Rules>(grammar: Grammar<R>, input: &str) -> Result<(), Error> {
    let forest = grammar.parse(input)?;
    assert!(forest.count() != Count::Exact(1) && forest.ambiguities().len() > 0);
    assert_eq!(forest.tree().root().span(), 0..input.len());
    Ok(())
}

#[test]
fn the_heap_stays_under_the_limit_for_a_forest() {
    let (text, letters) = (spaced_json(), "a".repeat(40));
    stays_under_every_limit(|limits| forest(json::GRAMMAR.with_limits(limits), &text));
    stays_under_every_limit(|limits| forest(pairs::GRAMMAR.with_limits(limits), &letters));
}

#[test]
fn the_heap_stays_under_the_limit_for_a_forest_of_empty_rules() {
    mod empties {
        grammar_macro::grammar! { S -> E 'a' S | E; E -> F F | (); F -> () | 'b'?; }
    }
    let letters = "a".repeat(500);
    stays_under_every_limit(|limits| forest(empties::GRAMMAR.with_limits(limits), &letters));
}

#[test]
fn a_short_input_takes_little_heap_and_a_long_one_leaves_its_workspace_for_the_next() {
    let (result, usage) = under_cap(usize::MAX, || json::GRAMMAR.tree("[1, 2]").is_ok());
    assert!(result && usage.peak < 4096 && usage.live == 0, "{}", usage.peak);

    // Another test may take the workspace in between, and leave this one a new one.
    let text = spaced_json();
    let takes_only_its_tree = |_| {
        let (tree, usage) = under_cap(usize::MAX, || json::GRAMMAR.tree(&text).unwrap());
        // Its nodes, and a line and a column for each stretch of the input.
        usage.peak == 20 * tree.root().descendants().len() + 8 * (text.len() / 512)
    };
    assert!((0..20).any(takes_only_its_tree));
}

#[test]
fn verdicts_on_more_threads_than_workspaces_need_no_heap() {
    grammar_macro::grammar! { P -> 'a' P 'a' | 'b'; M -> 'a' M 'a' | 'a'; start M, P; }
    let check = || (0..200).for_each(|_| without_allocating(|| recognize("aaaaaaaaaaa")));
    std::thread::scope(|scope| (0..24).for_each(|_| _ = scope.spawn(check)));
}
