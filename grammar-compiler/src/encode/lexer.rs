//! Writes the tables of the grammar's lexer.

use super::Blob;
use super::alphabet::small_letters;
use super::loops::Loops;
use crate::analysis::labels::Labels;
use crate::lexer::Alphabet;
use crate::plain::{Grammar, Terminal, TerminalId};
use crate::syntax::Mode;
use grammar_tables::{LexerState, NONE, SKIP};

pub fn write(alphabet: &Alphabet, grammar: &Grammar, labels: &Labels) -> Blob {
    let mut blob = Blob::default();
    match grammar.mode {
        Mode::Bytes | Mode::Chars => {}
        Mode::Tokens | Mode::Words | Mode::Own => {
            write_states(alphabet, &mut blob);
            write_nests(alphabet, grammar, &mut blob);
            blob.number(is_ascii(alphabet).into());
        }
        Mode::Contextual => {
            write_states(alphabet, &mut blob);
            write_nests(alphabet, grammar, &mut blob);
            let verbatim = labels.verbatim.and_then(|it| alphabet.own_kind(it));
            blob.number(verbatim.unwrap_or(NONE) as usize);
        }
        Mode::Antlr => {
            write_states(alphabet, &mut blob);
            write_commands(alphabet, grammar, &mut blob);
            let program = &alphabet.lexer.program;
            blob.records(&program.operations.iter().map(|it| it.numbers()).collect::<Vec<_>>());
            blob.lists(&program.sets);
            blob.lists(&program.rules);
        }
    }
    blob
}

/// Letter 0 is in no token.
fn is_ascii(alphabet: &Alphabet) -> bool {
    alphabet.partition.ranges()[1..].iter().flatten().all(|&(_, high)| high < 0x80)
}

/// The wide encoding has the direct layout, if there is one.
fn write_states(alphabet: &Alphabet, blob: &mut Blob) {
    let laid_out = |states: &[u32], starts: &[u32]| {
        let mut blob = Blob::default();
        blob.numbers(states);
        blob.numbers(starts);
        blob
    };
    let (mut loops, mut direct_letters) = (Loops::default(), Vec::new());
    let compact = laid_out(&alphabet.lexer.states, &alphabet.lexer.starts);
    if let Some(direct) = &alphabet.lexer.direct {
        let mut states = direct.states.clone();
        for &state in &direct.looping {
            let stays = |letter: u32| {
                direct.states[(state + letter) as usize + LexerState::HEADER] == state
            };
            states[state as usize - 1] =
                loops.of_state(&alphabet.partition.runs, 0x7F, stays).unwrap_or(NONE);
        }
        blob.append_each(&laid_out(&states, &direct.starts), &compact);
        direct_letters.extend(small_letters(alphabet).iter().map(|&letter| letter as u8));
        direct_letters.resize(256, 0);
    } else {
        blob.append_each(&compact, &compact);
    }
    blob.wide_only_bytes(&direct_letters);
    blob.wide_only_bytes(&loops.bytes);
}

fn write_nests(alphabet: &Alphabet, grammar: &Grammar, blob: &mut Blob) {
    let tokens = alphabet
        .own_kinds
        .iter()
        .map(|&(terminal, kind)| (&grammar.terminals[terminal as usize], kind));
    let (mut nests, mut marks) = (Vec::new(), String::new());
    for (terminal, kind) in tokens.chain(grammar.skips.iter().map(|skip| (skip, NONE))) {
        if let Terminal::Nested { opener, closer } = terminal {
            let start = marks.len() as u32;
            marks.extend([&**opener, closer]);
            nests.push([kind, start, start + opener.len() as u32, marks.len() as u32]);
        }
    }
    blob.records(&nests);
    blob.bytes(marks.as_bytes());
}

fn write_commands(alphabet: &Alphabet, grammar: &Grammar, blob: &mut Blob) {
    let commands = |kind: &[u32]| {
        let of_terminal = |&terminal: &u32| match &grammar.terminals[terminal as usize] {
            Terminal::Commands(commands) => &commands[..],
            _ => &[],
        };
        kind.iter().flat_map(of_terminal).map(|it| it.numbers()).collect()
    };
    blob.lists(&alphabet.kinds().map(commands).collect::<Vec<_>>());
}

pub fn write_arms(alphabet: &Alphabet, grammar: &Grammar) -> Blob {
    // A token that no rule has is of the kind that holds no terminal.
    let kind = |arm: &Option<TerminalId>| arm.map_or(SKIP, |it| alphabet.own_kind(it).unwrap_or(0));
    let mut blob = Blob::default();
    blob.numbers(&grammar.arms.iter().map(kind).collect::<Vec<_>>());
    blob
}
