//! Runs lalrpop, and points the benchmarks at the published grammars if `GRAMMAR_DATA` says where
//! they are.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=GRAMMAR_DATA");
    println!("cargo::rustc-check-cfg=cfg(published)");
    let out = env::var("OUT_DIR").map_err(io::Error::other)?;
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .set_in_dir("src/bin/values")
        .set_out_dir(&out)
        .process()
        .map_err(|error| io::Error::other(error.to_string()))?;
    let Some(data) = env::var_os("GRAMMAR_DATA") else {
        return write_inline(Path::new(&out));
    };
    println!("cargo::rustc-cfg=published");
    let suites = Path::new(&data).join("conformance/suites");
    let grammars = [
        ("json", "json/grammar.abnf", "start <JSON-text>;"),
        (
            "json_kept",
            "json/grammar.abnf",
            "start <JSON-text>; keep object, array, string, number;",
        ),
        ("uri", "uri/grammar.abnf", "start URI;"),
        ("uri_kept", "uri/grammar.abnf", "start URI; keep scheme, host, port, query;"),
        ("toml", "toml/grammar.abnf", "start toml;"),
        ("atis", "atis/grammar.cfg", "start SIGMA;"),
        ("xml", "xml/grammar.ebnf", "start document;"),
    ];
    for (name, file, directives) in grammars {
        let source =
            format!("grammar_macro::grammar! {{ include {:?}; {directives} }}", suites.join(file));
        fs::write(Path::new(&out).join(name).with_extension("rs"), source)?;
    }
    Ok(())
}

/// The grammars of our own with the RFCs' structure, and the same with `keep`.
fn write_inline(out: &Path) -> io::Result<()> {
    for (name, kept) in
        [("json", "Object, Array, String, Number"), ("uri", "Scheme, Host, Port, Query")]
    {
        let path = format!("../examples/grammars/{name}.rs");
        println!("cargo::rerun-if-changed={path}");
        let source = fs::read_to_string(path)?;
        let with_keep = source.replacen("grammar! {", &format!("grammar! {{ keep {kept};"), 1);
        fs::write(out.join(format!("{name}.rs")), source)?;
        fs::write(out.join(format!("{name}_kept.rs")), with_keep)?;
    }
    Ok(())
}
