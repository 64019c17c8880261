use crate::{grammar_in, json};
use grammar_runtime::{Error, Scratch, Stream};
use std::io::{self, Read};

grammar_in!(shell: S -> "set" ("speed" | "steps") regex("[0-9]+") | "stop" "!"?;);

fn expected(stream: &mut Stream) -> Vec<String> {
    stream.expected().unwrap().map(|terminal| terminal.to_string()).collect()
}

#[test]
fn a_shell_can_complete_and_check_a_prefix() {
    let mut scratch = Scratch::<1024>::new();
    let mut stream = shell::GRAMMAR.stream_in(&mut scratch);
    assert_eq!(expected(&mut stream), ["\"set\"", "\"stop\""]);
    stream.feed("stop").unwrap();
    assert_eq!((stream.is_complete(), stream.pending()), (Ok(true), &b"stop"[..]));
    stream.feed(" ").unwrap();
    assert_eq!((expected(&mut stream), stream.pending()), (vec!["\"!\"".into()], &b""[..]));
    // Nothing can make this token longer, so it is whole at once.
    stream.feed("!").unwrap();
    let error = stream.feed("!").unwrap_err();
    assert_eq!(Err(error.clone()), shell::GRAMMAR.check("stop !!"));
    assert_eq!((stream.is_complete(), stream.feed("x")), (Ok(false), Err(error.clone())));
    assert_eq!(stream.finish(), Err(error));
}

#[test]
fn a_stream_lists_all_that_an_error_leaves_out() {
    let mut scratch = Scratch::<2048>::new();
    let mut stream = json::GRAMMAR.stream_in(&mut scratch);
    assert!(stream.feed("[1,]").is_err());
    assert_eq!(expected(&mut stream).len(), 11);
}

#[test]
fn a_token_longer_than_the_scratch_gives_up() {
    let mut scratch = Scratch::<1024>::new();
    let mut stream = shell::GRAMMAR.stream_in(&mut scratch);
    stream.feed("set speed 1").unwrap();
    assert_eq!(stream.feed("0".repeat(2000)), Err(Error::OutOfScratch));
    assert_eq!(stream.is_complete(), Err(Error::OutOfScratch));
}

#[test]
fn four_kib_hold_json_ten_deep_however_it_is_spaced() {
    let mut scratch = Scratch::<4096>::new();
    for blank in ["", " ", " \r\n\t   "] {
        for (open, close) in [
            ("_[_", "_]_"),
            ("_[_1_,_", "_,_2_]_"),
            ("_{_\"k\"_:_", "_}_"),
            ("_{_\"a\"_:_1_,_\"k\"_:_", "_}_"),
        ] {
            let nest = format!("{}\"\\u00e9\"{}", open.repeat(9), close.repeat(9));
            let input = format!("_[_{}{nest}]_", format!("{nest},").repeat(20)).replace('_', blank);
            assert_eq!(
                json::GRAMMAR.check_in(&input, &mut scratch),
                Ok(()),
                "{open:?} with {blank:?}"
            );
            let mut stream = json::GRAMMAR.stream_in(&mut scratch);
            input.as_bytes().chunks(3).try_for_each(|chunk| stream.feed(chunk)).unwrap();
            assert_eq!(stream.finish(), Ok(()));
        }
    }
}

#[test]
fn one_scratch_serves_any_grammar_and_reports_its_peak() {
    grammar_in!(pairs: S -> S S | 'a';);
    let mut scratch = Scratch::<{ pairs::GRAMMAR.scratch_for(100) + 1 }>::new();
    assert_eq!(pairs::GRAMMAR.check_in("a".repeat(100), &mut scratch), Ok(()));
    let peak = scratch.peak();
    assert_eq!(json::GRAMMAR.check_in("[[[1]]]", &mut scratch), Ok(()));
    assert!(0 < scratch.peak() && scratch.peak() < peak);
    assert_eq!(pairs::GRAMMAR.check_in("aa", &mut Scratch::<0>::new()), Err(Error::OutOfScratch));
}

#[cfg(feature = "fast")]
#[test]
fn a_regular_grammar_needs_no_scratch() {
    grammar_in!(list: S -> L '.' | '!' L 'é'; L -> 'é' L | 'é';);
    let mut scratch = Scratch::<0>::new();
    assert_eq!(list::GRAMMAR.check_in("!éé.", &mut scratch), list::GRAMMAR.check("!éé."));
    let mut stream = list::GRAMMAR.stream_in(&mut scratch);
    "!ééé".bytes().try_for_each(|byte| stream.feed([byte])).unwrap();
    assert_eq!(stream.finish(), Ok(()));
}

/// Yields its bytes two at a time with interruptions, and then `end`.
struct Flaky(&'static [u8], bool, Option<io::ErrorKind>);

impl Read for Flaky {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        match self.2 {
            _ if self.1 => Err(io::ErrorKind::Interrupted.into()),
            Some(end) if self.0.is_empty() => Err(end.into()),
            _ => self.0.read(&mut buffer[..2]),
        }
    }
}

#[test]
fn a_reader_gives_the_whole_answer_or_its_own_error() {
    for input in ["[\"aé\"]", "[1,\n2 3]", "["] {
        let verdict = json::GRAMMAR.check_reader(Flaky(input.as_bytes(), false, None)).unwrap();
        assert_eq!(verdict, json::GRAMMAR.check(input));
    }
    let broken = json::GRAMMAR.check_reader(Flaky(b"[1]", false, Some(io::ErrorKind::BrokenPipe)));
    assert_eq!(broken.unwrap_err().kind(), io::ErrorKind::BrokenPipe);
}

#[test]
fn a_reader_may_move_to_the_heap() {
    let deep = "[".repeat(50_000) + &"]".repeat(50_000);
    assert_eq!(json::GRAMMAR.check_reader(deep.as_bytes()).unwrap(), Ok(()));
    let long = format!("set speed {}", "9".repeat(300_000));
    assert_eq!(shell::GRAMMAR.check_reader(long.as_bytes()).unwrap(), Ok(()));
}

#[test]
fn what_is_pending_holds_no_skipped_text() {
    grammar_macro::grammar! { input contextual; skip regex(" +"); Command -> "set" ("speed" | "steps"); }

    for (typed, pending) in [("set  ", ""), ("set  s", "s")] {
        let mut scratch = grammar_runtime::Scratch::<1024>::new();
        let mut stream = GRAMMAR.stream_in(&mut scratch);
        stream.feed(typed).unwrap();
        assert_eq!(stream.pending(), pending.as_bytes());
    }
}
