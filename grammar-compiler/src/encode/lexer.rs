//! Writes the tables of the grammar's lexer.

use super::Blob;
use super::loops::Loops;
use crate::analysis::labels::Labels;
use crate::lexer::{Alphabet, Lexer, Partition};
use crate::plain::{Grammar, Guard, Terminal, TerminalId};
use crate::syntax::{Effect, Mode};
use grammar_tables::{LexerState, NONE, SKIP};

pub fn write(alphabet: &Alphabet, grammar: &Grammar, labels: &Labels) -> Blob {
    let mut blob = Blob::default();
    match grammar.mode {
        Mode::Bytes | Mode::Chars => {}
        Mode::Tokens | Mode::Words | Mode::Own => {
            write_states(&alphabet.lexer, &alphabet.partition, &mut blob);
            write_nests(alphabet, grammar, &mut blob);
            blob.number(is_ascii(alphabet).into());
        }
        Mode::Contextual => {
            write_states(&alphabet.lexer, &alphabet.partition, &mut blob);
            write_nests(alphabet, grammar, &mut blob);
            let verbatim = labels.verbatim.and_then(|it| alphabet.own_kind(it));
            blob.number(verbatim.unwrap_or(NONE) as usize);
        }
        Mode::Antlr => {
            write_states(&alphabet.lexer, &alphabet.partition, &mut blob);
            write_commands(alphabet, grammar, &mut blob);
            write_program(alphabet, &mut blob);
        }
        Mode::Coded => {
            let (effects, lexicon) = (&alphabet.lexer.effects, grammar.lexicon.iter());
            let numbers = |list: &Vec<Effect>| list.iter().map(|it| it.numbers()).collect();
            write_states(&alphabet.lexer, &alphabet.partition, &mut blob);
            blob.lists(&effects.lists.iter().map(numbers).collect::<Vec<_>>());
            write_program(alphabet, &mut blob);
            blob.number(lexicon.map(|(it, _)| it.modes.len()).sum());
            blob.numbers(&effects.tests);
            blob.numbers(&arm_kinds(alphabet, grammar));
            write_guards(alphabet, grammar, &mut blob);
        }
    }
    blob
}

fn write_program(alphabet: &Alphabet, blob: &mut Blob) {
    let program = &alphabet.lexer.program;
    blob.records(&program.operations.iter().map(|it| it.numbers()).collect::<Vec<_>>());
    blob.lists(&program.sets);
    blob.lists(&program.rules);
}

fn write_guards(alphabet: &Alphabet, grammar: &Grammar, blob: &mut Blob) {
    // No parse waits for a guard that is only in useless rules, and none admits the kind with no terminal.
    let record = |(guard, &kind): (&Guard, &u32)| {
        [guard.call, kind, alphabet.own_kind(guard.awaited).unwrap_or(0)]
    };
    blob.records(&grammar.guards.iter().zip(&alphabet.guard_kinds).map(record).collect::<Vec<_>>());
    let neighbours = |terminal: &Option<TerminalId>| {
        let word = |guards: &[Guard], side: usize| {
            let bits = guards.iter().map(|it| u32::from(it.neighbours[side].contains(terminal)));
            bits.rfold(0, |word, bit| word << 1 | bit)
        };
        grammar.guards.chunks(32).map(|it| [word(it, 0), word(it, 1)]).collect()
    };
    blob.lists(&grammar.arms.iter().map(neighbours).collect::<Vec<_>>());
}

/// Letter 0 is in no token.
fn is_ascii(alphabet: &Alphabet) -> bool {
    alphabet.partition.ranges()[1..].iter().flatten().all(|&(_, high)| high < 0x80)
}

/// The wide encoding has the direct layout, if there is one.
pub(super) fn write_states(lexer: &Lexer, partition: &Partition, blob: &mut Blob) {
    let laid_out = |states: &[u32], starts: &[u32]| {
        let mut blob = Blob::default();
        blob.numbers(states);
        blob.numbers(starts);
        blob
    };
    let (mut loops, mut direct_letters) = (Loops::default(), Vec::new());
    let compact = laid_out(&lexer.states, &lexer.starts);
    if let Some(direct) = &lexer.direct {
        let mut states = direct.states.clone();
        for &state in &direct.looping {
            let stays = |letter: u32| {
                direct.states[(state + letter) as usize + LexerState::HEADER] == state
            };
            states[state as usize - 1] =
                loops.of_state(&partition.runs, 0x7F, stays).unwrap_or(NONE);
        }
        blob.append_each(&laid_out(&states, &direct.starts), &compact);
        direct_letters.extend(partition.first_letters(128).iter().map(|&letter| letter as u8));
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
            Terminal::Commands(commands, _) => &commands[..],
            _ => &[],
        };
        kind.iter().flat_map(of_terminal).map(|it| it.numbers()).collect()
    };
    blob.lists(&alphabet.kinds().map(commands).collect::<Vec<_>>());
}

fn arm_kinds(alphabet: &Alphabet, grammar: &Grammar) -> Vec<u32> {
    // A token that no rule has is of the kind that holds no terminal.
    let kind = |arm: &Option<TerminalId>| arm.map_or(SKIP, |it| alphabet.own_kind(it).unwrap_or(0));
    grammar.arms.iter().map(kind).collect()
}

pub fn write_arms(alphabet: &Alphabet, grammar: &Grammar) -> Blob {
    let mut blob = Blob::default();
    blob.numbers(&arm_kinds(alphabet, grammar));
    blob
}
