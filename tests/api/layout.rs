//! The runtime's folders use only those under them.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up.
const LAYERS: [&str; 7] = ["tables", "error", "input", "engine", "run", "output", "textbook"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().unwrap() == "rs" && !path.ends_with("tests.rs")).collect()
}

#[test]
fn no_folder_of_the_runtime_uses_one_above_it() {
    let mut paths_seen = 0;
    for (height, layer) in LAYERS.iter().enumerate() {
        for file in sources(&Path::new("grammar-runtime/src").join(layer)) {
            let text = fs::read_to_string(&file).unwrap();
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code = lines.filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let is_allowed =
                    LAYERS[..=height].iter().chain(&["__indexes"]).any(|it| path.starts_with(it));
                assert!(is_allowed, "{} uses crate::{path}", file.display());
                paths_seen += 1;
            }
        }
    }
    assert!(paths_seen > 100);
}
