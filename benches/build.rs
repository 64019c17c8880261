//! Points the benchmarks at the published grammars, if `GRAMMAR_DATA` says where they are.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=GRAMMAR_DATA");
    println!("cargo::rustc-check-cfg=cfg(published)");
    let Some(data) = env::var_os("GRAMMAR_DATA") else {
        return Ok(());
    };
    println!("cargo::rustc-cfg=published");
    let (suites, out) = (
        Path::new(&data).join("conformance/suites"),
        env::var("OUT_DIR").map_err(io::Error::other)?,
    );
    let grammars = [
        ("json", "abnf", "JSON-text"),
        ("uri", "abnf", "URI"),
        ("toml", "abnf", "toml"),
        ("atis", "cfg", "SIGMA"),
    ];
    for (name, extension, start) in grammars {
        let path = suites.join(name).join("grammar").with_extension(extension);
        let source = format!("grammar_macro::grammar! {{ include {path:?}; start {start:?}; }}");
        fs::write(Path::new(&out).join(name).with_extension("rs"), source)?;
    }
    Ok(())
}
