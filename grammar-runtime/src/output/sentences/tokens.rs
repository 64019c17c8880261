//! Spells tokens by walking the lexer's automaton towards a state that accepts them.

use super::dice::Dice;
use super::letters::{self, Members};
use crate::tables::{Alphabet, Command, Kind, Mode, NONE};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec;
use alloc::vec::Vec;

/// How rarely a random walk takes an edge that has no printable ASCII, where it has the choice.
const ODD_EDGE: u64 = 16;

struct TokenState {
    /// The kind of the token that ends here, or `NONE`.
    kind: u32,
    is_skipped: bool,
    /// Letters, and the states that they lead to.
    edges: Vec<(u32, usize)>,
    sources: Vec<usize>,
}

/// By state that can reach some tokens: how many characters that takes.
pub(super) type Distances = BTreeMap<usize, usize>;

/// The lexer's states, which begin with the start of each of its modes.
pub(super) struct Lexer {
    states: Vec<TokenState>,
    mode_count: usize,
    /// By letter: its members, and those that can begin a token.
    letters: Vec<Members>,
    first_letters: Vec<Members>,
}

/// Marks what ANTLR's commands skip, and lets a match with `more` go on as the start of its mode does.
fn follow_commands(alphabet: &Alphabet<'_>, states: &mut [TokenState], mode_count: usize) {
    let mut modes = vec![0; states.len()];
    modes[..mode_count].iter_mut().zip(0..).for_each(|(its, mode)| *its = mode);
    // Each state was first found from an earlier one.
    for source in (0..states.len()).filter(|_| mode_count > 1) {
        states[source]
            .edges
            .iter()
            .filter(|it| it.1 > source)
            .for_each(|it| modes[it.1] = modes[source]);
    }
    for at in 0..states.len() {
        let (kind, mut mode) = (Some(Kind(states[at].kind)).filter(|it| it.0 != NONE), modes[at]);
        for command in kind.into_iter().flat_map(|it| alphabet.commands.of_kind(it)) {
            match command {
                Command::PushMode(next) | Command::SetMode(next) => mode = next as usize,
                Command::PopMode => mode = 0,
                Command::Skip => states[at].is_skipped = true,
                Command::GiveUp => {}
                Command::More => {
                    let is_new =
                        |edge: &(u32, usize)| states[at].edges.iter().all(|it| it.0 != edge.0);
                    let more: Vec<(u32, usize)> =
                        states[mode].edges.iter().copied().filter(is_new).collect();
                    states[at].edges.extend(more);
                    states[at].edges.sort_unstable();
                }
            }
        }
    }
}

impl Lexer {
    pub fn new(alphabet: &Alphabet<'_>, letters: Vec<Members>) -> Self {
        let skips_blanks = alphabet.mode.skips_white_space();
        let first = |it: &Members| if skips_blanks { it.without_white_space() } else { it.clone() };
        let first_letters: Vec<Members> = letters.iter().map(first).collect();
        // The start is never entered again, so that only it is short of white space.
        let modes = (1..).map_while(|mode| alphabet.commands.mode_start(mode));
        let mut offsets: Vec<u32> =
            [alphabet.lexer_start(false)].into_iter().chain(modes).collect();
        let (mode_count, mut numbers, mut states) =
            (offsets.len(), BTreeMap::new(), Vec::<TokenState>::new());
        while let Some(&offset) = offsets.get(states.len()) {
            let (state, is_start) = (alphabet.lexer_state(offset), states.is_empty());
            let mut edges = Vec::new();
            for letter in state.letters().filter(|&it| state.edge(it) != NONE) {
                if !is_start || !first_letters[letter as usize].0.is_empty() {
                    let target = *numbers.entry(state.edge(letter)).or_insert_with_key(|&offset| {
                        offsets.push(offset);
                        offsets.len() - 1
                    });
                    edges.push((letter, target));
                }
            }
            let is_skipped = if alphabet.mode == Mode::Contextual {
                state.context().is_skipped
            } else {
                state.before_break == Alphabet::SKIP
            };
            let kind = if state.before_break == Alphabet::SKIP { NONE } else { state.before_break };
            states.push(TokenState { kind, is_skipped, edges, sources: Vec::new() });
        }
        if alphabet.mode == Mode::Antlr {
            follow_commands(alphabet, &mut states, mode_count);
        }
        for source in 0..states.len() {
            for at in 0..states[source].edges.len() {
                let target = states[source].edges[at].1;
                states[target].sources.push(source);
            }
        }
        Self { states, mode_count, letters, first_letters }
    }

    /// The kinds that some text is, with repeats.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.states.iter().filter(|state| state.kind != NONE).map(|state| Kind(state.kind))
    }

    /// To a token of one of `kinds`, which ascend, or with none, to text that is skipped.
    pub fn distances(&self, kinds: &[Kind]) -> Distances {
        let is_end = |state: &TokenState| {
            if kinds.is_empty() {
                state.is_skipped
            } else {
                kinds.binary_search(&Kind(state.kind)).is_ok()
            }
        };
        let mut pending: VecDeque<(usize, usize)> = (0..self.states.len())
            .filter(|&it| is_end(&self.states[it]))
            .map(|it| (it, 0))
            .collect();
        let mut distances: Distances = pending.iter().copied().collect();
        while let Some((state, distance)) = pending.pop_front() {
            for &source in &self.states[state].sources {
                distances.entry(source).or_insert_with(|| {
                    pending.push_back((source, distance + 1));
                    distance + 1
                });
            }
        }
        distances
    }

    /// A text and its kind. With `dice` it is random and has about as many characters to spare as
    /// come with them. Without, it is the most readable of the shortest.
    pub fn spell(
        &self,
        distances: &Distances,
        mut dice: Option<(&mut Dice, usize)>,
    ) -> (Vec<u8>, Kind) {
        let (mut text, mut at) =
            (Vec::new(), (0..self.mode_count).find(|it| distances.contains_key(it)).unwrap_or(0));
        while let Some(&distance) = distances.get(&at) {
            let letters = if at == 0 { &self.first_letters } else { &self.letters };
            let may_wander = dice.as_ref().is_some_and(|(_, spare)| *spare > 0);
            let is_of_use =
                |target| distances.get(target).is_some_and(|&it| may_wander || it < distance);
            let edges = self.states[at].edges.iter().filter(|(_, target)| is_of_use(target));
            let edges = edges.map(|&(letter, target)| (&letters[letter as usize], target));
            let step = match &mut dice {
                Some((dice, spare)) => {
                    *spare = spare.saturating_sub(1);
                    let plain = edges.clone().filter(|it| it.0.has_printable_ascii());
                    let edge = (!dice.one_in(ODD_EDGE))
                        .then(|| dice.pick(plain))
                        .flatten()
                        .or_else(|| dice.pick(edges));
                    edge.map(|(members, target)| (members.random(false, dice), target))
                }
                None => edges
                    .filter_map(|(members, target)| Some((members.best()?, target)))
                    .min()
                    .map(|(best, target)| (best.1, target)),
            };
            let Some((value, target)) = step else { break };
            letters::write(value, Mode::Chars, &mut text);
            at = target;
        }
        (text, Kind(self.states[at].kind))
    }

    /// The length of the longest token that `text` begins with, and whether that is skipped.
    pub fn longest_match(&self, alphabet: &Alphabet<'_>, text: &[u8]) -> (usize, bool) {
        let (mut longest, mut state) = ((0, false), &self.states[0]);
        for (at, c) in str::from_utf8(text).unwrap_or_default().char_indices() {
            let Ok(edge) = state.edges.binary_search_by_key(&alphabet.letter(c.into()), |it| it.0)
            else {
                break;
            };
            state = &self.states[state.edges[edge].1];
            if state.kind != NONE || state.is_skipped {
                longest = (at + c.len_utf8(), state.is_skipped);
            }
        }
        longest
    }
}
