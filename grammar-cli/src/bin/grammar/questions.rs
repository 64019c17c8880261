//! `grammar lint` and `grammar compare`.

use crate::arguments::Search;
use crate::{Status, check, terminal};
use grammar_cli::compare::{self, Comparison};
use grammar_cli::runner::Runner;
use grammar_cli::text::printable;
use grammar_compiler::search::{Ambiguous, Effort, Finding, ambiguities, quoted};
use std::io::{self, Write};
use std::path::Path;

/// A few seconds, and with a limit to reach, as many steps as about two gigabytes hold.
const USUAL_STEPS: usize = 40_000_000;
const MOST_STEPS: usize = 160_000_000;

impl Search {
    fn effort(self) -> Effort {
        Effort {
            symbols: self.limit,
            steps: if self.limit.is_some() { MOST_STEPS } else { USUAL_STEPS },
        }
    }

    /// Says so if a search that has done every length below `searched` fell short of the limit.
    fn note_shortfall(self, searched: usize, out: &mut dyn Write) -> io::Result<Status> {
        if self.limit.is_some_and(|limit| searched <= limit) {
            writeln!(out, "The search could not go as far as the limit.")?;
        }
        Ok(Status::Fine)
    }
}

pub fn lint(
    runner: &Runner<'_>,
    search: Search,
    most: usize,
    out: &mut dyn Write,
) -> io::Result<Status> {
    let built = runner.built;
    for (start, engine) in built.plain.starts.iter().zip(&built.tables.engines) {
        writeln!(
            out,
            "{}",
            printable(&format!("`{}` runs on {engine}.", built.rule_names[start.index()]))
        )?;
    }
    out.flush()?;
    let all = match terminal::with_progress(|progress| {
        ambiguities(built, search.effort(), most.max(1), progress)
    }) {
        Ok(all) => all,
        Err(finding) => {
            writeln!(out, "{}", finding.summary())?;
            let Finding::NoneBelow(searched) = finding else { return Ok(Status::Fine) };
            return search.note_shortfall(searched, out);
        }
    };
    let texts: Vec<String> = all.iter().map(|it| printable(&details(runner, it))).collect();
    writeln!(out, "{}", texts.join("\n\n"))?;
    if all.len() >= most {
        writeln!(
            out,
            "\nThe search stopped there, as `--most` says. Other rules may be ambiguous too."
        )?;
    }
    Ok(Status::Found)
}

fn details(runner: &Runner<'_>, found: &Ambiguous) -> String {
    let rule = runner.built.rule_names.get(found.rule).map_or("", String::as_str);
    let mut text = format!(
        "{} has two derivations.\nThe grammar is ambiguous, and they part in rule `{rule}`:\n{}",
        found.quoted(),
        found.trees
    );
    if !found.is_shortest {
        text += "\nThere may be a shorter one.";
    }
    found.advice.iter().fold(text, |text, advice| format!("{text}\nhelp: {advice}"))
}

pub fn compare(
    grammars: [&Runner<'_>; 2],
    paths: [&Path; 2],
    search: Search,
    out: &mut dyn Write,
) -> io::Result<Status> {
    let summary = match terminal::with_progress(|progress| {
        compare::compare(grammars, search.effort(), progress)
    }) {
        Comparison::Differ(found) => {
            let [with, without] = if found.is_in_first { [0, 1] } else { [1, 0] };
            let (sentence, [has, lacks]) =
                (quoted(&found.sentence), [with, without].map(|it| check::name(paths[it])));
            writeln!(out, "{sentence} is a sentence of {has}, but not of {lacks}.")?;
            if let Err(error) = grammars[without].check(&found.sentence) {
                writeln!(out, "{}", printable(&error.report(&found.sentence).to_string()))?;
            }
            if !found.is_shortest {
                writeln!(out, "There may be a shorter one.")?;
            }
            return Ok(Status::Found);
        }
        Comparison::NoneBelow(searched @ 1..) => {
            writeln!(out, "Differences: none up to {} symbols.", searched - 1)?;
            if grammars[0].built.plain.mode.is_lexed() {
                writeln!(
                    out,
                    "That covers every sequence of tokens, but only some ways to put space between them."
                )?;
            }
            return search.note_shortfall(searched, out);
        }
        Comparison::NoneBelow(_) => {
            "Differences: none in a sample of sentences. The search itself gave up at once."
        }
        Comparison::NoneInSamples => {
            "Differences: none in a sample of sentences. The grammars read input in different modes, \
            so no search could cover every sentence of some length."
        }
        Comparison::Same => {
            "The languages are the same: all of their finitely many sentences were searched."
        }
    };
    writeln!(out, "{summary}").map(|()| Status::Fine)
}
