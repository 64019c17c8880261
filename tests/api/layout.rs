//! Each crate's modules use only those under them.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().unwrap() == "rs" && !path.ends_with("tests.rs")).collect()
}

/// `layers` are modules of the crate in `folder`, from the bottom up.
fn assert_layered(folder: &str, layers: &[&str]) {
    let mut paths_seen = 0;
    for file in sources(Path::new(folder)) {
        let module = file.strip_prefix(folder).unwrap().iter().next().unwrap();
        let is_own = |layer: &&str| Path::new(module).file_stem().unwrap() == *layer;
        let Some(height) = layers.iter().position(is_own) else { continue };
        let text = fs::read_to_string(&file).unwrap();
        let lines = text.lines().take_while(|line| !line.starts_with("mod tests"));
        let code = lines.filter(|line| !line.trim_start().starts_with("//"));
        for path in code.flat_map(|line| line.split("crate::").skip(1)) {
            let mut allowed = layers[..=height].iter().chain(&["grammar_runtime"]);
            assert!(allowed.any(|it| path.starts_with(it)), "{} uses {path}", file.display());
            paths_seen += 1;
        }
    }
    assert!(paths_seen > 100);
}

#[test]
fn no_module_of_the_runtime_uses_one_above_it() {
    let layers = ["error", "input", "engine", "run", "output", "textbook", "recover"];
    assert_layered("grammar-runtime/src", &layers);
}

#[test]
fn no_module_of_the_readers_uses_one_above_it() {
    let layers = "components charset place diagnostic limits syntax read values check";
    assert_layered("grammar-syntax/src", &layers.split(' ').collect::<Vec<_>>());
}
