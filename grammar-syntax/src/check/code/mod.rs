//! Gives each piece of code in an ANTLR grammar the meaning of its arm, and reports those that have none.
//!
//! Afterwards the rules hold only the pieces that run Rust. One that is `true` or `()` is gone, and one
//! that is `false` matches nothing.

mod missing;
mod piece;
mod rewrite;

use crate::diagnostic::{Diagnostics, nearest};
use crate::read::Files;
use crate::syntax::{
    Call, Calls, Check, Code, CodeArm, Document, Duty, GivenLexer, Meaning, Mode, Place,
};
use piece::{Invocation, squeezed};
use std::collections::HashMap;

/// The name of the arm for the filter.
const FILTER: &str = "nextToken";

static LEXER: GivenLexer = GivenLexer {
    mode: Mode::Coded,
    reads: "the tokens of its ANTLR lexer and its `code`",
    help: "do this with a lexer rule in the ANTLR grammar, or in `code`",
    replaces_token_rules: false,
};

/// What becomes of a piece. One that has none is as if it were not there.
#[derive(Clone, Copy)]
enum Fate {
    Fails,
    Calls(u32),
}

/// What the checks and the later stages need to know of a grammar's code.
#[derive(Debug, Default)]
pub struct Bound {
    /// `None` unless some arm is Rust.
    pub calls: Option<Calls>,
    /// The lexer's actions that `allow code;` has let pass.
    pub ignored: Vec<Code>,
}

struct Binder<'a> {
    arms: &'a [CodeArm],
    is_used: Vec<bool>,
    has_own_lexer: bool,
    calls: Calls,
    fates: HashMap<Place, Fate>,
    diagnostics: &'a mut Diagnostics,
}

/// `file` is the ANTLR grammar that `inline` includes, if there is one.
pub(super) fn bind(
    inline: &Document,
    file: Option<&mut Document>,
    is_incomplete: bool,
    files: &Files,
    diagnostics: &mut Diagnostics,
) -> Bound {
    let directive = inline.code_directive.as_ref();
    let Some(file) = file else {
        if let Some(directive) = directive.filter(|_| !is_incomplete) {
            let message = "`code` is for the code in an ANTLR grammar, and none is included";
            diagnostics
                .error(directive.place, message)
                .help("remove it, or `include` a `.g4` file");
        }
        return Bound::default();
    };
    let arms = directive.map_or(&[][..], |it| &it.arms);
    let mut binder = Binder {
        arms,
        is_used: vec![false; arms.len()],
        has_own_lexer: inline.given_lexer.is_some(),
        calls: Calls { state: directive.and_then(|it| it.state), ..Calls::default() },
        fates: HashMap::new(),
        diagnostics,
    };
    let (has_filter, mut left) = (binder.take_filter(), Vec::new());
    for piece in &file.code {
        let is_settled = match piece.duty {
            _ if binder.has_own_lexer && piece.duty.is_in_lexer() => true,
            Duty::LexerClass | Duty::ParserClass => directive.is_some(),
            Duty::LexerMembers => has_filter,
            _ => binder.bind(piece),
        };
        match (piece.duty, &piece.doubt) {
            _ if is_settled => {}
            (_, Some(doubt)) => binder.diagnostics.doubt(doubt.clone()),
            (Duty::LexerMembers | Duty::ParserAction, None) => {}
            _ => left.push(piece.clone()),
        }
    }
    if !is_incomplete {
        binder.report_unused(&file.code);
    }
    if !inline.allowed.contains(&Check::Code) && !inline.is_incomplete {
        missing::report(&left, directive, files, binder.diagnostics);
    }
    rewrite::apply(file, &binder.fates);
    left.retain(|it| it.duty == Duty::LexerAction);
    Bound { calls: binder.finish(file), ignored: left }
}

impl Binder<'_> {
    /// Returns whether it has an arm.
    fn take_filter(&mut self) -> bool {
        let is_filter = |arm: &CodeArm| !arm.is_text && arm.name.text == FILTER;
        let Some(index) = self.arms.iter().position(is_filter) else { return false };
        let arm = &self.arms[index];
        self.is_used[index] = true;
        if self.suits(arm, Duty::LexerAction, "the filter") && arm.meaning == Meaning::Rust {
            self.calls.filter = Some(arm.body);
        }
        true
    }

    /// Returns whether `piece` has an arm. One for its whole text comes before one for its function.
    fn bind(&mut self, piece: &Code) -> bool {
        let text = squeezed(&piece.text);
        let by_text = self.arms.iter().position(|it| it.is_text && squeezed(&it.name.text) == text);
        let by_name = || {
            let invocation = Invocation::of(&piece.text)?;
            let is_its = |arm: &CodeArm| !arm.is_text && arm.name.text == invocation.function;
            Some((self.arms.iter().position(is_its)?, invocation))
        };
        let Some((index, Invocation { is_negated, arguments, .. })) =
            by_text.map(|it| (it, Invocation::default())).or_else(by_name)
        else {
            return false;
        };
        let (arm, duty) = (&self.arms[index], piece.duty);
        self.is_used[index] = true;
        let fate = match arm.meaning {
            _ if !self.suits(arm, duty, duty.name()) => None,
            Meaning::Nothing => None,
            Meaning::Constant(holds) => (holds == is_negated).then_some(Fate::Fails),
            Meaning::Rust => {
                let (all, text) = (&mut self.calls.all, piece::on_one_line(&piece.text));
                let call = Call { duty, function: arm.body, is_negated, arguments, text };
                let known = all.iter().position(|it| *it == call);
                let number = known.unwrap_or(all.len());
                all.extend(known.is_none().then_some(call));
                Some(Fate::Calls(number as u32))
            }
        };
        self.fates.extend(fate.map(|it| (piece.place, it)));
        true
    }

    /// Whether `arm` can be the meaning of `what`. If not, it says why.
    fn suits(&mut self, arm: &CodeArm, duty: Duty, mut what: &str) -> bool {
        let (fault, help) = match (arm.meaning, duty) {
            (Meaning::Rust, _) if self.has_own_lexer => (
                "cannot be run with a `lexer` of your own",
                "give it a constant, or remove the `lexer` and let the grammar's own do the work",
            ),
            (Meaning::Constant(_) | Meaning::Rust, Duty::ParserAction) => (
                "is never run",
                "write `()`; a filter can gather what a predicate needs, and a tree gives the rest",
            ),
            (Meaning::Constant(_), Duty::LexerAction) => {
                ("has no value", "write a function, or `()` to do nothing")
            }
            (Meaning::Nothing, _) if duty.is_predicate() => {
                what = "a predicate";
                ("must say yes or no", "write a function, `true` or `false`")
            }
            _ => return true,
        };
        let message = format!("`{}` is {what}, which {fault}", arm.name.text);
        self.diagnostics.error(arm.body, message).help(help);
        false
    }

    fn report_unused(&mut self, pieces: &[Code]) {
        let names: Vec<String> = pieces.iter().filter_map(missing::arm_name).collect();
        for (index, arm) in self.arms.iter().enumerate().filter(|it| !self.is_used[it.0]) {
            let is_twin = |it: &CodeArm| squeezed(&it.name.text) == squeezed(&arm.name.text);
            if self.arms[..index].iter().any(is_twin) {
                let message = "an earlier arm is for this code";
                self.diagnostics.error(arm.name.place, message).help("keep only one of them");
                continue;
            }
            let own =
                if arm.is_text { format!("{:?}", arm.name.text) } else { arm.name.text.clone() };
            let help = match nearest(&own, names.iter().map(|it| &**it).chain([FILTER])) {
                Some(meant) if meant != own => format!("did you mean `{meant}`?"),
                _ => "remove it; with no arms at all, the error lists those that are needed".into(),
            };
            let message = format!("the arm `{own}` is for no piece of the grammar's code");
            self.diagnostics.error(arm.name.place, message).help(help);
        }
    }

    /// Gives `file` the lexer that runs Rust, if there is any to run.
    fn finish(self, file: &mut Document) -> Option<Calls> {
        let has_rust = self.arms.iter().any(|it| it.meaning == Meaning::Rust);
        let lexicon = file.lexicon.as_ref().filter(|_| has_rust && !self.has_own_lexer)?;
        file.given_lexer = Some(&LEXER);
        Some(Calls {
            token_names: lexicon.tokens.iter().map(|it| it.0.clone()).collect(),
            mode_names: lexicon.modes.clone(),
            ..self.calls
        })
    }
}
