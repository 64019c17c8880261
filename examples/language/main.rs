//! The front end of a small language: an arena, interned names, strings with code in them, nested
//! comments, and every error of a file in one run.
//!
//! `cargo run --example language -- examples/language/mistakes.tally`

mod parser;
mod problem;
mod run;
mod syntax;

use bumpalo::Bump;
use problem::Problem;
use std::process::ExitCode;
use syntax::Names;

fn main() -> std::io::Result<ExitCode> {
    let (path, source) = match std::env::args().nth(1) {
        Some(path) => (path.clone(), std::fs::read_to_string(path)?),
        None => ("tour.tally".to_owned(), include_str!("tour.tally").to_owned()),
    };
    let (arena, mut names) = (Bump::new(), Names::default());
    let (program, mut problems) = parser::recover_program(&source, &arena, &mut names);
    if let (Some(program), true) = (program, problems.is_empty()) {
        problems.extend(run::program(program, &names).err());
    }
    problems.iter().try_for_each(|problem: &Problem| problem.draw(&path, &source))?;
    Ok(if problems.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
