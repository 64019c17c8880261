//! The types and the methods that `views` defines.

use crate::check::Outline;
use crate::plain::{Child, RuleShapes, Shape};
use heck::{ToSnakeCase, ToUpperCamelCase};
use std::collections::{HashMap, HashSet};

/// What cannot be a raw identifier, and the methods that every view has.
const TAKEN: [&str; 7] = ["Self", "self", "super", "crate", "_", "cast", "node"];

#[derive(Debug)]
pub struct View {
    pub name: String,
    /// Its rule's index in the outline.
    pub rule: usize,
    /// For a `# Label`: that, and the alternatives that have it.
    pub label: Option<(String, Vec<usize>)>,
    pub body: Body,
}

#[derive(Debug)]
pub enum Body {
    Methods(Vec<Method>),
    /// Each variant's name, and the index of its view.
    Variants(Vec<(String, usize)>),
}

#[derive(Debug)]
pub struct Method {
    pub name: String,
    pub subject: Subject,
    pub count: Count,
    /// The index of the view that it gives, unless it gives nodes.
    pub gives: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Rule(usize),
    /// Its text, and its number among [`labels`].
    Label(String, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

/// A number for each label in the grammar.
pub fn labels(shapes: &[RuleShapes]) -> HashMap<&str, u32> {
    let mut numbers = HashMap::new();
    for shape in shapes.iter().flat_map(|it| &it.alternatives) {
        shape.each(&mut |part| {
            if let Shape::Labelled(label, _) = part {
                let next = numbers.len() as u32;
                numbers.entry(&**label).or_insert(next);
            }
        });
    }
    numbers
}

/// Spells names so that no two are the same. The later gets a number.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn add(&mut self, wanted: &str, before_number: &str) -> String {
        let needs_start = !wanted.starts_with(char::is_alphabetic);
        let mut stem = format!("{}{wanted}", if needs_start { "_" } else { "" });
        stem.extend(TAKEN.contains(&&*stem).then_some('_'));
        let numbered = (2..).map(|number| format!("{stem}{before_number}{number}"));
        let free = [stem.clone()].into_iter().chain(numbered).find(|it| self.0.insert(it.clone()));
        free.expect("the numbers never end")
    }
}

struct Planner<'a> {
    shapes: &'a [RuleShapes],
    outline: &'a Outline,
    labels: HashMap<&'a str, u32>,
    /// By rule: the index of its view.
    indexes: Vec<Option<usize>>,
}

/// Those of the rules come first, and then those of the labelled alternatives.
pub fn plan(shapes: &[RuleShapes], outline: &Outline) -> Vec<View> {
    let rules: Vec<usize> = (0..shapes.len()).filter(|&it| !shapes[it].is_token).collect();
    let indexes = (0..shapes.len()).map(|rule| rules.binary_search(&rule).ok()).collect();
    let (planner, mut types) =
        (Planner { shapes, outline, labels: labels(shapes), indexes }, Names::default());
    let names: Vec<String> = rules
        .iter()
        .map(|&it| types.add(&outline.rules[it].identifier.to_upper_camel_case(), ""))
        .collect();
    let (mut views, mut labelled) = (Vec::new(), Vec::new());
    for (&rule, name) in rules.iter().zip(names) {
        let all: Vec<usize> = (0..shapes[rule].alternatives.len()).collect();
        let Some(groups) = planner.by_label(rule) else {
            views.push(View { name, rule, label: None, body: planner.methods(rule, &all) });
            continue;
        };
        let (mut variants, mut variant_names) = (Vec::new(), Names::default());
        for (label, alternatives) in groups {
            let (wanted, body) =
                (label.to_upper_camel_case(), planner.methods(rule, &alternatives));
            variants.push((variant_names.add(&wanted, ""), rules.len() + labelled.len()));
            labelled.push(View {
                name: types.add(&wanted, ""),
                rule,
                label: Some((label, alternatives)),
                body,
            });
        }
        views.push(View { name, rule, label: None, body: Body::Variants(variants) });
    }
    views.into_iter().chain(labelled).collect()
}

impl Planner<'_> {
    /// Each label of `rule` with its alternatives, if all of those that can match have one.
    fn by_label(&self, rule: usize) -> Option<Vec<(String, Vec<usize>)>> {
        let mut groups = Vec::<(String, Vec<usize>)>::new();
        for (index, shape) in self.shapes[rule].alternatives.iter().enumerate() {
            let label =
                self.outline.rules[rule].alternative_labels.get(index).filter(|it| !it.is_empty());
            match (label, groups.iter_mut().find(|it| Some(&it.0) == label)) {
                (_, Some((_, alternatives))) => alternatives.push(index),
                (Some(label), None) => groups.push((label.clone(), vec![index])),
                (None, _) if bounds(shape, None, false).is_none() => {}
                (None, _) => return None,
            }
        }
        Some(groups).filter(|it| !it.is_empty())
    }

    /// Those of the labels come first, and so keep their names.
    fn methods(&self, rule: usize, alternatives: &[usize]) -> Body {
        let whole = Shape::Choice(
            alternatives.iter().map(|&it| self.shapes[rule].alternatives[it].clone()).collect(),
        );
        let (mut subjects, mut children) = (Vec::new(), HashMap::<Subject, HashSet<Child>>::new());
        let mut note = |subject: Subject, child: Child| {
            subjects.extend((!children.contains_key(&subject)).then(|| subject.clone()));
            children.entry(subject).or_default().insert(child);
        };
        whole.each(&mut |part| {
            if let Shape::Labelled(label, inner) = part {
                let subject = Subject::Label(label.clone(), self.labels[&**label]);
                each_child(inner, &mut |child| note(subject.clone(), child));
            }
        });
        each_child(&whole, &mut |child| {
            if let Child::Rule(rule) = child {
                note(Subject::Rule(rule), child);
            }
        });
        let mut names = Names::default();
        let method = |subject: Subject| {
            let wanted = match &subject {
                Subject::Rule(rule) => &self.outline.rules[*rule].identifier,
                Subject::Label(label, _) => label.trim_start_matches("r#"),
            };
            let gives = match Vec::from_iter(&children[&subject])[..] {
                [&Child::Rule(only)] => self.indexes[only],
                _ => None,
            };
            let count = match bounds(&whole, Some(&subject), false) {
                Some([1, 1]) => Count::One,
                Some([_, most]) if most > 1 => Count::Many,
                _ => Count::Optional,
            };
            Method { name: names.add(&wanted.to_snake_case(), "_"), subject, count, gives }
        };
        Body::Methods(subjects.into_iter().map(method).collect())
    }
}

fn each_child(shape: &Shape, visit: &mut impl FnMut(Child)) {
    shape.each(&mut |part| {
        if let Shape::One(children) = part {
            children.iter().copied().for_each(&mut *visit);
        }
    });
}

/// The fewest and the most children that `subject` can have in `shape`, or `None` if that never matches.
fn bounds(shape: &Shape, subject: Option<&Subject>, is_under: bool) -> Option<[u64; 2]> {
    let of = |part: &Shape| bounds(part, subject, is_under);
    match shape {
        Shape::One(children) => {
            let is_its = |child: &Child| {
                is_under
                    || matches!((child, subject), (Child::Rule(a), Some(Subject::Rule(b))) if a == b)
            };
            Some([children.iter().all(is_its).into(), children.iter().any(is_its).into()])
        }
        Shape::Sequence(parts) => parts.iter().try_fold([0_u64; 2], |sum, part| {
            of(part).map(|it| [sum[0].saturating_add(it[0]), sum[1].saturating_add(it[1])])
        }),
        Shape::Choice(parts) => {
            parts.iter().filter_map(of).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        }
        Shape::Repeat(inner, times) => match of(inner) {
            Some([least, most]) => {
                Some([least.saturating_mul(times.min), most.saturating_mul(times.max.unwrap_or(2))])
            }
            None => (times.min == 0).then_some([0, 0]),
        },
        Shape::Labelled(label, inner) => bounds(
            inner,
            subject,
            is_under || matches!(subject, Some(Subject::Label(its, _)) if its == label),
        ),
    }
}
