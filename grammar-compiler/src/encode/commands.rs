//! Writes the runtime's `Commands`.

use super::Blob;
use crate::analysis::labels::Labels;
use crate::lexer::Alphabet;
use crate::plain::{Grammar, Terminal, TerminalId};
use crate::syntax::Mode;
use grammar_runtime::__private::{self as tables, NONE};

pub fn write(alphabet: &Alphabet, grammar: &Grammar, labels: &Labels, blob: &mut Blob) {
    blob.number(
        labels.verbatim.and_then(|it| alphabet.own_kind(it)).map_or(0, |kind| kind as usize + 1),
    );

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

    // The states lie elsewhere in each layout.
    let (lexer, is_antlr) = (&alphabet.lexer, grammar.mode == Mode::Antlr);
    let [wide, compact] = [lexer.direct.as_deref().unwrap_or(lexer), lexer].map(|lexer| {
        let mut starts = Blob::default();
        starts.numbers(if is_antlr { &lexer.starts[1..] } else { &[] });
        starts
    });
    blob.append_each(&wide, &compact);
    let commands = |kind: &[u32]| {
        let of_terminal = |&terminal: &u32| match &grammar.terminals[terminal as usize] {
            Terminal::Commands(commands) => &commands[..],
            _ => &[],
        };
        kind.iter().flat_map(of_terminal).map(|it| it.numbers()).collect()
    };
    blob.lists(&alphabet.kinds().filter(|_| is_antlr).map(commands).collect::<Vec<_>>());

    // A token that no rule has is of the kind that holds no terminal.
    let arm_kind = |arm: &Option<TerminalId>| {
        arm.map_or(tables::Alphabet::SKIP, |it| alphabet.own_kind(it).unwrap_or(0))
    };
    blob.numbers(&grammar.arms.iter().map(arm_kind).collect::<Vec<_>>());
}
