//! Ways between nodes, lines and pieces, against what going down from the root finds.

use crate::{for_grammars, mutated};
use grammar_runtime::{Node, Visit};
use support::{CrossCheck, Paths, Words, all_strings, build};

fn check<'t, 'i>(node: Node<'t, 'i, u32>, visits: &mut Vec<Visit<'t, 'i, u32>>) {
    visits.push(Visit::Enter(node));
    let children: Vec<_> = node.children().collect();
    for (index, &child) in children.iter().enumerate() {
        assert_eq!(child.parent(), Some(node));
        assert_eq!(child.previous_sibling(), children.get(index.wrapping_sub(1)).copied());
        assert_eq!(child.next_sibling(), children.get(index + 1).copied());
        check(child, visits);
    }
    for offset in 0..=node.span().end {
        assert_eq!(node.at(offset), node.descendants().rfind(|it| it.span().contains(&offset)));
    }
    visits.push(Visit::Leave(node));
}

#[test]
fn neighbours_walks_and_pieces_are_right_in_every_tree() {
    let mut trees = 0;
    for_grammars(60, |_, _, runner, dice| {
        for input in all_strings("abc", 3) {
            let input = mutated(&input.repeat(2), "abc", dice);
            let Ok(recovered) = runner.0.recover(runner.job(Paths::All), input.as_bytes()) else {
                continue;
            };
            let (tree, mut visits) = (recovered.tree(), Vec::new());
            check(tree.root(), &mut visits);
            assert!(tree.root().walk().eq(visits));
            assert_eq!(runner.0.pieces(tree).iter().map(|it| it.text()).collect::<String>(), input);
            trees += 1;
        }
    });
    assert!(trees > 1000, "{trees}");
}

#[test]
fn lines_and_columns_are_those_that_counting_gives() {
    for (seed, keep) in [(1, ""), (2, "keep Line;"), (3, "input bytes;")] {
        let built = build(&format!(r"{keep} S -> Line*; Line -> [^ '\n']* '\n';"));
        let (runner, mut dice) = (CrossCheck::new(&built), support::random::seeded(seed));
        let input: String =
            (0..100).map(|_| ["é", "x"][dice(2)].repeat(dice(2) * dice(400)) + "\n").collect();
        let (on_heap, mut words) = (runner.tree(&input).unwrap(), Words::new(1 << 20));
        let in_scratch = runner.tree_in(&input, &mut words).unwrap();
        for node in on_heap.root().descendants().chain(in_scratch.root().descendants()).step_by(7) {
            let before = &input.as_bytes()[..node.span().start];
            let line = before.rsplit(|&it| it == b'\n').next().unwrap();
            let column =
                if seed == 3 { line.len() } else { str::from_utf8(line).unwrap().chars().count() };
            let lines = before.iter().filter(|&&it| it == b'\n').count();
            assert_eq!((node.line(), node.column()), (lines + 1, column + 1));
        }
    }
}
