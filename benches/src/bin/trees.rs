//! Fields and trees, as ratios to peers in the same run. Arguments name the groups to run.

use benches::project::seconds;
use benches::report::{figure, race, row, run};
use benches::{compile, document, heap, inputs, peers};
use grammar_cli::runner::Runner;
use grammar_runtime::{Limits, Node, Scratch};
use std::hint::black_box;

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

macro_rules! subjects {
    ($($name:ident)*) => {$(
        #[allow(dead_code)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

subjects!(json json_kept uri_kept);

#[allow(dead_code)]
mod json_tokens {
    include!("../../../examples/grammars/json_tokens.rs");
}

/// The scheme, host, port and query.
type Fields<'a> = Option<[Option<&'a str>; 4]>;

fn main() {
    run(&[("fields", fields), ("json", json), ("forests", forests), ("open", open_tags)]);
}

fn fields_of<'i>(root: Node<'_, 'i, uri_kept::Rule>) -> [Option<&'i str>; 4] {
    use uri_kept::Rule;
    #[cfg(published)]
    let rules = [Rule::scheme, Rule::host, Rule::port, Rule::query];
    #[cfg(not(published))]
    let rules = [Rule::Scheme, Rule::Host, Rule::Port, Rule::Query];
    rules.map(|rule| root.find(rule).map(Node::text))
}

fn fields() {
    let regex = peers::uri_regex(true);
    let mut groups = regex.capture_locations();
    let real = document("urls.txt").map(|it| ("urls.txt", it.lines().map(str::to_owned).collect()));
    for (name, urls) in [("1,000 URLs", inputs::urls(1000))].into_iter().chain(real) {
        let mut theirs = |url: &'_ str| {
            regex.captures_read(&mut groups, url).map(|_| [1, 2, 3, 4].map(|it| groups.get(it)))
        };
        let spans: Vec<_> = urls.iter().map(|url: &String| theirs(url)).collect();
        let answers: Vec<Fields<'_>> = (urls.iter().zip(&spans))
            .map(|(url, spans)| {
                Some(spans.as_ref()?.map(|it| it.map(|(start, end)| &url[start..end])))
            })
            .collect();
        let mut scratch = Box::new(Scratch::<{ 128 << 10 }>::new());
        let mut ours = || {
            urls.iter().zip(&answers).all(|(url, answer)| {
                let tree = uri_kept::GRAMMAR.tree_in(black_box(url), &mut scratch);
                tree.ok().map(|tree| fields_of(tree.root())) == *answer
            })
        };
        let cold =
            seconds(|| assert_eq!(heap::peak(|| assert!(ours())), 0, "it should not allocate"));
        let times =
            race([&mut ours, &mut || urls.iter().zip(&spans).all(|(url, it)| theirs(url) == *it)]);
        row(&format!("Four fields of {name}, warm"), "regex captures", times, Some(2.0));
        row("The same, in a new scratch", "regex captures", [cold, times[1]], None);
    }
}

fn documents() -> impl Iterator<Item = (&'static str, String, f64)> {
    let real = [("canada.json", 0.5), ("citm_catalog.json", 0.2)].into_iter();
    let real = real.filter_map(|(name, target)| Some((name, document(name)?, target)));
    [("1 MB of JSON", inputs::json(1_000_000), 0.5)].into_iter().chain(real)
}

/// `task` is given a limit, since a call with none also uses a block that earlier calls have left.
fn with_heap(name: &str, text: &str, task: impl FnOnce(Limits) -> bool) -> String {
    let per_byte = heap::peak(|| assert!(task(Limits::NONE))) as f64 / text.len() as f64;
    format!("{name} ({} bytes of heap a byte)", figure(per_byte))
}

fn json() {
    for (name, text, target) in documents() {
        let values = peers::count_json_values(&text);
        let beside_pest = |name: &str, ours: &dyn Fn(Limits) -> bool, target: Option<f64>| {
            let times =
                race([&mut || ours(Limits::new()), &mut || peers::pest_pairs::accepts(&text)]);
            row(&with_heap(name, &text, ours), "pest", times, target);
            times[1]
        };
        let kept = |limits: Limits| {
            let tree = json_kept::GRAMMAR.with_limits(limits).tree(&text);
            tree.is_ok_and(|it| it.root().descendants().len() == 1 + values)
        };
        let whole = |limits: Limits| {
            let tree = json::GRAMMAR.with_limits(limits).tree(&text);
            tree.is_ok_and(|it| it.root().span().len() == text.len())
        };
        let tokens = |limits: Limits| {
            let tree = json_tokens::GRAMMAR.with_limits(limits).tree(&text);
            tree.is_ok_and(|it| it.root().text() == text.trim())
        };
        let cold = seconds(|| assert!(kept(Limits::new())));
        let pest = beside_pest(&format!("{name}, four rules kept"), &kept, Some(target));
        row("The same, the first time", "pest", [cold, pest], None);
        beside_pest("The same, every node", &whole, None);
        beside_pest("The same, by a grammar of tokens", &tokens, None);
    }
}

fn forests() {
    for (name, text, _) in documents() {
        let ours = |limits: Limits| {
            let forest = json::GRAMMAR.with_limits(limits).parse(&text);
            forest.is_ok_and(|it| it.tree().root().span().len() == text.len())
        };
        let times = race([&mut || ours(Limits::new()), &mut || peers::pest_pairs::accepts(&text)]);
        row(&with_heap(&format!("A forest of {name}"), &text, ours), "pest", times, None);
    }
}

/// Where any tag may be left open, a verdict holds all the open ones as bits, and a tree ranks each.
fn open_tags() {
    let built = compile(r#"Page -> Element*; Element -> "<" (Element* ">")? | "text";"#);
    let runner = Runner::new(&built);
    for paragraphs in [100, 200] {
        let page = "< text < text > < > ".repeat(paragraphs).into_bytes();
        let times = race([&mut || runner.tree(&page).is_ok(), &mut || runner.check(&page).is_ok()]);
        row(
            &format!("A tree of {paragraphs} paragraphs whose tags may be left open"),
            "`check`",
            times,
            None,
        );
    }
}
