//! Long runs, which the automaton and the lexer pass many bytes at a time, against the `regex` crate.

use crate::seeds;
use grammar_runtime::Error;
use regex::bytes::Regex;
use support::Paths;
use support::random::{Dice, seeded};
use support::{CrossCheck, PATHS, Words, build};

/// In order, with the ends of ASCII and of each length of UTF-8. None is white space.
const POINTS: [char; 20] = [
    '\0',
    '\x01',
    '"',
    '/',
    '0',
    '9',
    ':',
    'A',
    'Z',
    '_',
    'a',
    'z',
    '~',
    '\x7F',
    '\u{80}',
    'é',
    '\u{7FF}',
    '\u{800}',
    '\u{FFFF}',
    '\u{10FFFF}',
];
const NOT_UTF8: [&[u8]; 5] = [b"\x80", b"\xC3", b"\xE0\xA0", b"\xED\xA0\x80", b"\xC0\x80"];

/// Up to seven ranges. Half the time, the last has every character past ASCII.
fn class(dice: &mut Dice) -> Vec<(char, char)> {
    let mut ranges = Vec::new();
    for _ in 0..=dice(6) {
        let low = 2 + dice(POINTS.len() - 2);
        ranges.push((POINTS[low], POINTS[(low + dice(3)).min(POINTS.len() - 1)]));
    }
    ranges.extend((dice(2) == 0).then_some(('\0', '\x01')));
    ranges.extend((dice(2) == 0).then_some(('\u{80}', char::MAX)));
    ranges
}

/// Runs of the class that each end in `!`, with perhaps one intruder.
fn input(ranges: &[(char, char)], dice: &mut Dice) -> Vec<u8> {
    let mut pieces = Vec::new();
    while pieces.len() < 300 {
        let used = &ranges[dice(ranges.len())..];
        for _ in 0..=dice(90) {
            let (low, high) = used[dice(used.len())];
            pieces.push([low, high][dice(2)].to_string().into_bytes());
        }
        pieces.push(b"!".to_vec());
    }
    let at = dice(pieces.len());
    match dice(4) {
        0 => pieces.insert(at, NOT_UTF8[dice(NOT_UTF8.len())].to_vec()),
        1 | 2 => pieces.insert(at, POINTS[dice(POINTS.len())].to_string().into_bytes()),
        _ => {}
    }
    pieces.concat()
}

#[test]
fn a_long_run_ends_at_its_first_outsider() {
    let mut verdicts = [0, 0];
    for seed in seeds(60) {
        let mut dice = seeded(seed);
        let ranges = class(&mut dice);
        let items: Vec<String> = ranges.iter().map(|(a, z)| format!("{a:?}..={z:?}")).collect();
        let escaped =
            |&(a, z): &(char, char)| format!("{}-{}", a.escape_unicode(), z.escape_unicode());
        let pattern = format!("[{}]+", ranges.iter().map(escaped).collect::<String>());
        let prefix = Regex::new(&format!("^(?:{pattern}!)*(?:{pattern})?")).unwrap();
        let sources = [
            format!("S -> ([{}]+ '!')*;", items.join(" | ")),
            format!("input contextual; S -> (regex({pattern:?}) \"!\")*;"),
            format!("input tokens; S -> (regex({pattern:?}) \"!\")*;"),
        ];
        for source in sources {
            let built = build(&source);
            let runner = CrossCheck::new(&built);
            for _ in 0..12 {
                let input = input(&ranges, &mut dice);
                let good = prefix.find(&input).unwrap().end();
                let result = runner.check(&input);
                let offset = match &result {
                    Ok(()) => input.len(),
                    Err(Error::Syntax(error)) => error.offset(),
                    Err(gave_up) => panic!("{gave_up}"),
                };
                assert_eq!(offset, good, "{source}\n{}", input.escape_ascii());
                verdicts[usize::from(result.is_ok())] += 1;
                if let Ok(text) = str::from_utf8(&input) {
                    let verdict = runner.job(Paths::All).pipeline.recognize_text(text);
                    assert_eq!(verdict, Ok(result.is_ok()), "{source}\n{text:?}");
                }
                for paths in PATHS {
                    let mut scratch = Words::new(1000);
                    let mut stream = runner.job(paths).stream_in(scratch.lend());
                    let (first, second) = input.split_at(dice(input.len()));
                    let fed = stream.feed(first).and_then(|()| stream.feed(second));
                    assert_eq!(fed.and(stream.finish()).is_ok(), result.is_ok(), "{source}");
                }
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}
