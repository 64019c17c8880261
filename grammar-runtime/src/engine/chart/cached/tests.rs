use super::CachedChart;
use crate::run::{Job, Pipeline, ScratchMut, ScratchState};
use crate::{Error, Limits, Rules};
use std::string::String;
use std::vec;
use std::vec::Vec;

mod nest {
    grammar_macro::grammar! { S -> 'a' S? 'b'; }
}

mod mirror {
    grammar_macro::grammar! { P -> 'a' P 'a' | (); }
}

fn machine<R: Rules>() -> CachedChart<'static> {
    CachedChart::new(R::ALPHABET, R::CHART, 0)
}

struct Scratch(Vec<u32>, ScratchState);

impl Scratch {
    fn new() -> Self {
        Self(vec![0; 1 << 14], ScratchState::NEW)
    }

    fn check<R: Rules>(&mut self, input: &str, work: u64) -> Result<(), Error> {
        let limits = Limits::new().with_work(work);
        let (lexer, alphabet, stack) = (R::LEXER, R::ALPHABET, R::STACK);
        let pipeline = Pipeline { lexer, machine: machine::<R>(), alphabet, limits, stack };
        let job = Job { pipeline, terminals: crate::run::Wording::new(R::TERMINALS) };
        job.check_in(input.as_bytes(), ScratchMut { words: &mut self.0, state: &mut self.1 })
    }

    fn print<R: Rules>(&mut self) -> String {
        let scratch = ScratchMut { words: &mut self.0, state: &mut self.1 };
        super::print::print(machine::<R>(), R::CNF, scratch.beside_cache().0.space().cache)
    }
}

#[test]
fn the_worked_example_is_what_is_stored_and_longer_input_adds_nothing() {
    let mut scratch = Scratch::new();
    assert_eq!(scratch.check::<nest::Rule>("aaaabbbb", u64::MAX), Ok(()));
    assert_eq!(scratch.print::<nest::Rule>(), include_str!("example.txt"));

    // Hits are not counted as work, so with no allowance every step must be one.
    assert_eq!(scratch.check::<nest::Rule>(&("a".repeat(100) + &"b".repeat(100)), 0), Ok(()));
    assert_eq!(scratch.print::<nest::Rule>(), include_str!("example.txt"));
}

#[test]
fn another_grammar_leaves_the_steps_of_the_first() {
    let mut scratch = Scratch::new();
    assert_eq!(scratch.check::<nest::Rule>("aaaabbbb", 0), Err(Error::WorkLimit));
    assert_eq!(scratch.check::<nest::Rule>("aaaabbbb", u64::MAX), Ok(()));
    assert_eq!(scratch.check::<mirror::Rule>("aaaaaa", u64::MAX), Ok(()));
    assert_eq!(scratch.check::<nest::Rule>("aaaabbbb", 0), Ok(()));
}

#[test]
fn a_run_that_needs_the_room_takes_it_from_the_cache() {
    let mut scratch = Scratch::new();
    assert_eq!(scratch.check::<nest::Rule>("aaaabbbb", u64::MAX), Ok(()));
    assert_eq!(
        scratch.check::<nest::Rule>(&("a".repeat(1000) + &"b".repeat(1000)), u64::MAX),
        Ok(())
    );
    assert_eq!(scratch.print::<nest::Rule>(), "");
}
