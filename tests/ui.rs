//! Every diagnostic, as rustc shows it. `UI_RECORD=1 cargo test --test ui` records changes.
//!
//! It calls rustc on the crates that are already built. `trybuild` would build them all again, which
//! is a sixth of a clean `cargo test`.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

fn json_lines(bytes: &[u8]) -> Vec<Value> {
    let lines = str::from_utf8(bytes).unwrap().lines();
    lines.map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{line}"))).collect()
}

/// The arguments that give rustc the macro and the runtime.
fn libraries() -> Vec<String> {
    // The profile and the features of `cargo test --workspace`, which has built them already.
    let build = ["build", "--workspace", "--profile=test", "--test=ui", "--message-format=json"];
    let output = Command::new(env!("CARGO")).args(build).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut arguments = Vec::new();
    for artifact in json_lines(&output.stdout) {
        let Some(file) = artifact["filenames"][0].as_str() else { continue };
        arguments.push(format!("-Ldependency={}", Path::new(file).parent().unwrap().display()));
        if let Some(name @ ("grammar_macro" | "grammar_runtime")) =
            artifact["target"]["name"].as_str()
        {
            arguments.push(format!("--extern={name}={file}"));
        }
    }
    arguments
}

/// A folder with the files that the cases include.
fn project() -> PathBuf {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui");
    fs::create_dir_all(&project).unwrap();
    for file in fs::read_dir("tests/ui/files").unwrap().map(Result::unwrap) {
        fs::copy(file.path(), project.join(file.file_name())).unwrap();
    }
    // Too large to keep.
    fs::write(project.join("huge.abnf"), " ".repeat(16_000_001)).unwrap();
    let long_name = format!("root ::= {0}{{10000}}\n{0} ::= \"a\"", "n".repeat(20_000));
    fs::write(project.join("long_name.gbnf"), long_name).unwrap();
    project
}

/// `message` with the same paths on every system, and with no quotation of a library. Such a quotation
/// changes with each edit and with what is installed, and its line numbers set the indentation.
fn portable(message: &str) -> String {
    let is_place = |line: &str| line.trim_start().starts_with("--> ");
    let forward =
        |line: &str| if is_place(line) { line.replace('\\', "/") } else { line.to_owned() };
    let lines: Vec<String> = message.split_inclusive('\n').map(forward).collect();
    match lines.iter().position(|line| is_place(line) && line.contains("/src/")) {
        Some(library) => {
            lines[..library].iter().map(|line| line.trim_start()).collect::<String>() + "\n"
        }
        None => lines.concat(),
    }
}

/// Whether it only counts the other messages, or points to `--explain`.
fn is_summary(message: &Value) -> bool {
    message["level"] == "failure-note"
        || message["message"].as_str().unwrap().starts_with("aborting due to")
}

/// What rustc says of `case`, which must fail.
fn messages(case: &Path, project: &Path, libraries: &[String]) -> String {
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--edition=2024", "--emit=metadata", "--error-format=json", "-Adead_code"])
        .args(["--diagnostic-width=140", "--out-dir"])
        .args([project, case])
        .args(libraries)
        .env("CARGO_MANIFEST_DIR", project)
        .output()
        .unwrap();
    assert!(!output.status.success(), "{} compiles", case.display());
    let mut text = String::new();
    for message in json_lines(&output.stderr).iter().filter(|it| !is_summary(it)) {
        text += &portable(message["rendered"].as_str().unwrap());
    }
    text.trim_end().to_owned() + "\n"
}

fn compare(case: &Path, said: &str) {
    let record = case.with_extension("stderr");
    if env::var("UI_RECORD").is_ok_and(|it| it == "1") {
        fs::write(&record, said).unwrap();
    }
    assert!(
        fs::read_to_string(&record).is_ok_and(|recorded| recorded.replace("\r\n", "\n") == said),
        "{} differs; run with UI_RECORD=1, and read the diff. rustc now says:\n{said}",
        record.display()
    );
}

#[test]
fn diagnostics() {
    let (project, libraries) = (project(), libraries());
    let files = fs::read_dir("tests/ui").unwrap().map(|it| it.unwrap().path());
    let cases: Vec<PathBuf> =
        files.filter(|path| path.extension() == Some("rs".as_ref())).collect();
    assert!(!cases.is_empty());
    thread::scope(|scope| {
        for case in &cases {
            scope.spawn(|| compare(case, &messages(case, &project, &libraries)));
        }
    });
}
