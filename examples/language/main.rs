//! The front end of a small language: an arena, interned names, strings with code in them, nested
//! comments, and every error of a file in one run.
//!
//! `cargo run --example language -- examples/language/mistakes.tally`, or with `--format` before the path.

mod format;
mod parser;
mod problem;
mod run;
mod syntax;

use bumpalo::Bump;
use problem::Problem;
use std::process::ExitCode;
use syntax::Names;

fn main() -> std::io::Result<ExitCode> {
    let (flags, paths): (Vec<String>, _) =
        std::env::args().skip(1).partition(|it| it == "--format");
    let (path, source) = match paths.into_iter().next() {
        Some(path) => (path.clone(), std::fs::read_to_string(path)?),
        None => ("tour.tally".to_owned(), include_str!("tour.tally").to_owned()),
    };
    let (arena, mut names) = (Bump::new(), Names::default());
    let (program, mistakes, mut problems) = parser::recover_program(&source, &arena, &mut names);
    problems.extend(mistakes.iter().map(Problem::from));
    problems.sort_by_key(Problem::start);
    if let (Some(program), true) = (program, problems.is_empty()) {
        if flags.is_empty() {
            problems.extend(run::program(program, &names).err());
        } else {
            print!("{}", format::format(&source).map_err(std::io::Error::other)?);
        }
    }
    problems.iter().try_for_each(|problem: &Problem| problem.draw(&path, &source))?;
    Ok(if problems.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
