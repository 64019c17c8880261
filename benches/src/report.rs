//! Times our side and a peer in turns, and prints the ratio.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The seconds that one call of each task takes at best. Each must return `true`, for "right".
pub fn race<const N: usize>(mut tasks: [&mut dyn FnMut() -> bool; N]) -> [f64; N] {
    let (began, mut best, mut batches) = (Instant::now(), [f64::MAX; N], [1_u32; N]);
    let mut rounds = 0;
    while rounds < 3 || began.elapsed() < Duration::from_millis(1500) {
        for (index, task) in tasks.iter_mut().enumerate() {
            let start = Instant::now();
            for _ in 0..batches[index] {
                assert!(black_box(task()), "side {index} gave a wrong answer");
            }
            best[index] =
                best[index].min(start.elapsed().as_secs_f64() / f64::from(batches[index]));
            // Long enough for the clock, and for warm caches after the other side's turn.
            batches[index] = (0.02 / best[index]).clamp(1.0, 1e6) as u32;
        }
        rounds += 1;
    }
    best
}

pub fn time(seconds: f64) -> String {
    let (scale, unit) = match seconds {
        ..1e-6 => (1e9, "ns"),
        ..1e-3 => (1e6, "µs"),
        ..1.0 => (1e3, "ms"),
        _ => (1.0, "s"),
    };
    format!("{} {unit}", figure(seconds * scale))
}

/// About three significant digits.
pub fn figure(value: f64) -> String {
    let decimals = if value < 10.0 { 2 } else { usize::from(value < 100.0) };
    format!("{value:.decimals$}")
}

pub fn heading() {
    println!(
        "| Workload | Peer | Ours | Peer's | Ratio | Target |\n| --- | --- | --- | --- | --- | --- |"
    );
}

/// One row. The ratio is the peer's time over ours, and `target` is the least that it should be.
pub fn row(workload: &str, peer: &str, [ours, theirs]: [f64; 2], target: Option<f64>) {
    let ratio = theirs / ours;
    let target = target.map_or(String::new(), |target| {
        format!(
            "{}×{}",
            figure(target).trim_end_matches(".00").trim_end_matches(".0"),
            if ratio < target { ", missed" } else { "" }
        )
    });
    println!(
        "| {workload} | {peer} | {} | {} | {}× | {target} |",
        time(ours),
        time(theirs),
        figure(ratio)
    );
}

/// Runs the groups that the command line names, or all of them.
pub fn run(groups: &[(&str, fn())]) {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = groups.iter().map(|&(name, _)| name).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no group `{unknown}`; the groups are {}", names.join(", "));
        std::process::exit(2);
    }
    heading();
    for (name, group) in groups {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            group();
        }
    }
}
