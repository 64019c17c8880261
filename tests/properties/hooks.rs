//! Code for random grammars. A predicate `p(n)` holds by chance, but always alike in one place.

use grammar_compiler::Built;
use grammar_compiler::syntax::Argument;
use grammar_runtime::__private::{Draft, Hooks, TokenList};
use grammar_runtime::code::{Lexing, Place, Vocabulary};
use std::cell::RefCell;
use support::{CrossCheck, compile_with, messages};

thread_local! {
    /// By call: its argument, and whether it is negated.
    static CALLS: RefCell<Vec<(usize, bool)>> = RefCell::default();
}

pub fn holds(number: usize, offset: usize) -> bool {
    !((number + 3) * (offset + 5) / 2).is_multiple_of(3)
}

#[derive(Clone, Copy)]
struct Unnamed;

impl Vocabulary for Unnamed {
    type Mode = ();
    const KINDS: &[Self] = &[];
    const MODES: &[()] = &[];

    fn number(self) -> u32 {
        unreachable!()
    }

    fn mode_number((): ()) -> u32 {
        unreachable!()
    }
}

struct Chance;

fn call(call: u32, offset: usize) -> bool {
    let (number, is_negated) = CALLS.with_borrow(|it| it[call as usize]);
    holds(number, offset) != is_negated
}

impl Hooks for Chance {
    fn lex(&mut self, number: u32, draft: &mut Draft<'_>) -> bool {
        call(number, Lexing::<Unnamed>::new(draft).span().end)
    }

    fn filter(&mut self, _: &mut Draft<'_>) {}

    fn holds(&self, number: u32, tokens: &TokenList<'_>, index: usize) -> bool {
        call(number, Place::<Unnamed>::new(tokens, index).next(0).span().start)
    }
}

/// `files` must call `p`.
pub fn build(directives: &str, files: &[(&str, &[u8])]) -> Result<Built, String> {
    let compilation = compile_with(&format!("{directives} code {{ p => p }}"), files);
    let said = messages(&compilation).join("\n");
    let calls = compilation.outline.code.calls.iter().flat_map(|it| &it.all);
    CALLS.set(
        calls
            .map(|it| match it.arguments[..] {
                [Argument::Number(number)] => (number as usize, it.is_negated),
                _ => unreachable!(),
            })
            .collect(),
    );
    compilation.built.ok_or(said)
}

pub fn runner(built: &Built) -> CrossCheck<'_> {
    let mut runner = CrossCheck::new(built);
    runner.0.new_hooks = Some(|| Box::new(Chance));
    runner
}
