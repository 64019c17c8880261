//! Prints what a cache knows of one grammar, for people who work on the engine.

use super::records::{self, Change, State};
use crate::engine::Choice;
use crate::engine::cache::{self, Cache, Handle, Link, Record};
use crate::tables::{ChartTables, Class, CnfText, Parents};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

struct Printer<'a> {
    cache: Cache<'a>,
    tables: &'a ChartTables<'a>,
    names: Vec<&'a str>,
    shapes: Vec<Handle>,
    states: Vec<Handle>,
}

/// Each shape, then each state with its steps. A class is shown as the symbols that derive it.
#[inline]
pub(crate) fn print(choice: Choice<'_>, cnf: &CnfText<'_>, words: &mut [u32]) -> String {
    let Some(cache) = Cache::open(cache::split(words).0, super::owner(choice)) else {
        return String::new();
    };
    let shapes = cache.records(Record::Shape);
    let states = [&[cache.first_state()], &cache.records(Record::State)[..]].concat();
    let (tables, names) = (&choice.program.chart, cnf.names.lines().collect());
    let printer = Printer { cache, tables, names, shapes, states };
    let mut lines: Vec<String> = printer.shapes.iter().map(|&it| printer.shape(it)).collect();
    for &state in &printer.states {
        lines.push(printer.state(state));
        for class in (0..tables.class_count() as u32).map(Class) {
            let steps = printer.cache.steps(state, class.index());
            lines.extend(steps.iter().map(|(read, link)| printer.step(class, read, *link)));
        }
    }
    lines.join("\n") + "\n"
}

#[inline]
fn number(all: &[Handle], handle: Handle) -> usize {
    all.partition_point(|&other| other < handle)
}

impl Printer<'_> {
    #[inline]
    fn shape(&self, shape: Handle) -> String {
        let entry = |&[want, parents, starts]: &records::StoredEntry| {
            format!("{} wants {}", self.made(parents, starts), self.names[want as usize])
        };
        let entries: Vec<String> = records::entries(&self.cache, shape).iter().map(entry).collect();
        let text = if entries.is_empty() { "the first column".into() } else { entries.join("; ") };
        format!("shape {}: {text}", number(&self.shapes, shape))
    }

    #[inline]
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

    #[inline]
    fn step(&self, class: Class, read: &[(usize, Handle)], link: Link) -> String {
        let mut line = match class {
            Class::END => "  at the end".into(),
            _ => format!("  before {}", self.symbols(self.tables.derivers(class))),
        };
        if !read.is_empty() {
            line += &format!(", over {}", self.stack(read.iter().rev().map(|(_, shape)| shape.0)));
        }
        line + &match link {
            Link::Dead => ": reject".into(),
            Link::State(_) if class == Class::END => ": accept".into(),
            Link::State(state) => format!(": state {}", number(&self.states, state)),
            Link::Change(change) => {
                let Change { state, popped, pushed, .. } = Change::read(self.cache.words(), change);
                let (pushed, state) =
                    (self.stack(pushed.iter().copied()), number(&self.states, state));
                format!(": pop {popped}, push {pushed}, state {state}")
            }
        }
    }

    fn stack(&self, shapes: impl Iterator<Item = u32>) -> String {
        format!("{:?}", shapes.map(|it| number(&self.shapes, Handle(it))).collect::<Vec<_>>())
    }

    #[inline]
    fn made(&self, parents: u32, starts: u32) -> String {
        let distances =
            (1..=u32::BITS).filter(|distance| starts >> (u32::BITS - distance) & 1 != 0);
        let distances: Vec<String> = distances.map(|distance| format!("{distance}")).collect();
        format!("{} from {} down", self.symbols(Parents(parents)), distances.join(" and "))
    }

    #[inline]
    fn symbols(&self, parents: Parents) -> String {
        let names = self.tables.parents(parents).map(|(symbol, _)| self.names[symbol.index()]);
        names.collect::<Vec<_>>().join("|")
    }
}
