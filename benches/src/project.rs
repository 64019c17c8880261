//! Builds and runs crates as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// The dependencies on the crates in the checkout at `root`.
pub fn dependencies(root: &Path) -> String {
    let line = |name: &str| format!("{name} = {{ path = {:?} }}\n", root.join(name));
    line("grammar-macro") + &line("grammar-runtime")
}

/// This repository.
pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub fn seconds(task: impl FnOnce()) -> f64 {
    let start = Instant::now();
    task();
    start.elapsed().as_secs_f64()
}

/// A user's crate, under the benchmarks' `target`.
pub struct Project(pub PathBuf);

impl Project {
    pub fn new(name: &str, dependencies: &str) -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/projects").join(name);
        fs::create_dir_all(folder.join("src")).expect("the folder should be writable");
        let project = Self(folder);
        let package = format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]");
        project.write("Cargo.toml", &format!("{package}\n[dependencies]\n{dependencies}"));
        project
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::write(self.0.join(path), text).expect("the file should be writable");
    }

    pub fn cargo(&self, command: &str) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(command.split(' '))
            .arg("--quiet")
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", "target")
            .env("CARGO_INCREMENTAL", "0");
        assert!(cargo.status().expect("cargo should run").success());
    }

    /// The best time of `cargo check` on a library with this source, its dependencies built.
    pub fn check(&self, source: &str) -> f64 {
        let once = |_| {
            self.write("src/lib.rs", source);
            seconds(|| self.cargo("check"))
        };
        (0..6).map(once).fold(f64::MAX, f64::min)
    }
}
