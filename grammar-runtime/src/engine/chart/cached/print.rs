//! Prints what a cache knows of one grammar, so that a test can hold the worked example to it.

use super::CachedChart;
use super::items::{self, ChartChange, State};
use crate::engine::cache::{Cache, Handle, Topic, Transition};
use grammar_tables::{ChartTables, Class, CnfText, Parents};
use std::format;
use std::string::String;
use std::vec::Vec;

struct Printer<'a> {
    cache: Cache<'a>,
    tables: &'a ChartTables<'a>,
    names: Vec<&'a str>,
    shapes: Vec<Handle>,
    states: Vec<Handle>,
}

/// Each shape, then each state with its steps. A class is shown as the symbols that derive it.
pub(crate) fn print(machine: CachedChart<'_>, cnf: &CnfText<'_>, words: &mut [u32]) -> String {
    let Some((cache, _)) = Cache::open(words, machine.owner) else {
        return String::new();
    };
    let shapes = cache.items(Topic::Shape);
    let states = [&[cache.first_state()], &cache.items(Topic::State)[..]].concat();
    let (tables, names) = (machine.chart.tables, cnf.names.lines().collect());
    let printer = Printer { cache, tables, names, shapes, states };
    let mut lines: Vec<String> = printer.shapes.iter().map(|&it| printer.shape(it)).collect();
    for &state in &printer.states {
        lines.push(printer.state(state));
        for class in (0..tables.class_count() as u32).map(Class) {
            let steps = printer.cache.steps(state, class.index());
            lines.extend(
                steps.iter().map(|(read, transition)| printer.step(class, read, *transition)),
            );
        }
    }
    lines.join("\n") + "\n"
}

fn number(all: &[Handle], handle: Handle) -> usize {
    all.partition_point(|&other| other < handle)
}

impl Printer<'_> {
    fn shape(&self, shape: Handle) -> String {
        let entry = |&[want, parents, starts]: &items::StoredEntry| {
            format!("{} wants {}", self.made(parents, starts), self.names[want as usize])
        };
        let entries: Vec<String> = items::entries(&self.cache, shape).iter().map(entry).collect();
        let text = if entries.is_empty() { "the first column".into() } else { entries.join("; ") };
        format!("shape {}: {text}", number(&self.shapes, shape))
    }

    fn state(&self, state: Handle) -> String {
        if state == self.cache.first_state() {
            return "state 0: no input yet".into();
        }
        let State { shapes, due } = State::read(&self.cache, state);
        let due: Vec<String> =
            due.iter().map(|&[parents, starts]| self.made(parents, starts)).collect();
        let (state, shapes) = (number(&self.states, state), self.stack(shapes.iter().copied()));
        format!("state {state}: on shapes {shapes}, has found {}", due.join("; "))
    }

    fn step(&self, class: Class, read: &[(usize, Handle)], transition: Transition) -> String {
        let mut line = match class {
            Class::END => "  at the end".into(),
            _ => format!("  before {}", self.symbols(self.tables.derivers(class))),
        };
        if !read.is_empty() {
            line += &format!(", over {}", self.stack(read.iter().rev().map(|(_, shape)| shape.0)));
        }
        line + &match transition {
            Transition::Dead => ": reject".into(),
            Transition::State(_) if class == Class::END => ": accept".into(),
            Transition::State(state) => format!(": state {}", number(&self.states, state)),
            Transition::Change(change) => {
                let change = self.cache.change(change);
                let (state, ChartChange { popped, pushed, .. }) =
                    (change.state, ChartChange::read(change));
                let (pushed, state) =
                    (self.stack(pushed.iter().copied()), number(&self.states, state));
                format!(": pop {popped}, push {pushed}, state {state}")
            }
        }
    }

    fn stack(&self, shapes: impl Iterator<Item = u32>) -> String {
        format!("{:?}", shapes.map(|it| number(&self.shapes, Handle(it))).collect::<Vec<_>>())
    }

    fn made(&self, parents: u32, starts: u32) -> String {
        let distances =
            (1..=u32::BITS).filter(|distance| starts >> (u32::BITS - distance) & 1 != 0);
        let distances: Vec<String> = distances.map(|distance| format!("{distance}")).collect();
        format!("{} from {} down", self.symbols(Parents(parents)), distances.join(" and "))
    }

    fn symbols(&self, parents: Parents) -> String {
        let names = self.tables.parents(parents).map(|(symbol, _)| self.names[symbol.index()]);
        names.collect::<Vec<_>>().join("|")
    }
}
