//! What recovery costs, and how that grows. Arguments name the groups to run.

use benches::report::{figure, race, row, run};
use benches::{heap, inputs};
use grammar_runtime::Limits;

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

grammar_macro::grammar! {
    reserve keywords;
    skip regex("//.*");
    Program   -> Statement*;
    Block     -> "{" Statement* "}";
    Statement -> "let" Name "=" Expr ";" | "while" Expr Block | "if" Expr Block ("else" Block)? | "return" Expr ";";
    Expr      -> Expr ("or" | "and" | "<" | "==" | "+" | "-" | "*" | "/") Expr | ("-" | "!") Expr
              |  Expr "(" (Expr % ",")? ")" | "(" Expr ")" | Name | regex("\"[^\"\n]*\"") | regex("[0-9]+");
    Name      -> regex("[a-z_]+");
    precedence Expr {
        left "or"; left "and"; left "<" "=="; left "+" "-"; left "*" "/"; prefix "-" "!"; postfix "(";
    }
}

fn main() {
    run(&[("good", good), ("growth", growth), ("noise", noise)]);
}

fn finds(text: &str, count: usize) -> bool {
    GRAMMAR.recover(text).is_ok_and(|it| it.mistakes().len() == count)
}

fn good() {
    let text = inputs::script(1 << 20);
    let times = race([&mut || finds(&text, 0), &mut || GRAMMAR.tree(&text).is_ok()]);
    row("`recover` on 1 MB of a script with no mistake", "`tree`", times, Some(0.7));
}

/// A script from which so many `;` are missing, evenly spread.
fn broken(bytes: usize, mistakes: usize) -> String {
    let mut text = inputs::script(bytes);
    let ends: Vec<usize> = text.match_indices(';').map(|it| it.0).collect();
    ends.chunks_exact(ends.len() / mistakes)
        .take(mistakes)
        .rev()
        .for_each(|it| _ = text.remove(it[0]));
    text
}

fn growth() {
    let base = broken(200_000, 30);
    for (name, bytes, count) in
        [("the input", 2_000_000, 30), ("the mistakes", 200_000, 300), ("both", 2_000_000, 300)]
    {
        let text = broken(bytes, count);
        let times = race([&mut || finds(&text, count), &mut || finds(&base, 30)]);
        row(
            &format!("`recover` with ten times {name}"),
            "200 KB with 30 mistakes",
            times,
            Some(0.08),
        );
    }
}

fn noise() {
    const CAP: usize = 256 << 20;
    const WORDS: [&str; 14] =
        ["let ", "a ", "=", ";", "(", ")", "{", "}", "+", "1 ", "\"", "$", "\n", "if "];
    let (capped, mut rng) =
        (GRAMMAR.with_limits(Limits::new().with_memory(CAP)), fastrand::Rng::with_seed(1));
    let mut tokens = String::new();
    while tokens.len() < 1 << 20 {
        tokens += WORDS[rng.usize(..WORDS.len())];
    }
    let bytes: Vec<u8> = (0..1 << 20).map(|_| rng.u8(..)).collect();
    for (name, noise) in [("tokens", tokens.as_bytes()), ("bytes", &bytes)] {
        let mends = |input: &[u8]| capped.recover(input).is_ok_and(|it| !it.mistakes().is_empty());
        let times = race([&mut || mends(noise), &mut || mends(&noise[..noise.len() / 10])]);
        let heap = figure(heap::peak(|| mends(noise)) as f64 / f64::from(1 << 20));
        row(
            &format!("`recover` on 1 MB of random {name} ({heap} MiB of heap)"),
            "a tenth of it",
            times,
            Some(0.08),
        );
    }
}
