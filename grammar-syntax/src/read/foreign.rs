//! Well-known formats that no reader takes. To name one helps more than to list its marks as mistakes.

use std::path::Path;

pub struct Foreign {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line, without its indentation, is of a kind that only this format has.
    is_telling: fn(&str) -> bool,
    /// What to do instead.
    pub help: &'static str,
}

const AS_PEG: &str =
    "write its rules in the macro; a choice there is not ordered, and has no lookahead";

const FORMATS: [Foreign; 8] = [
    Foreign {
        name: "yacc or Bison",
        extensions: &["y", "yy", "ypp", "yacc", "bison", "mly", "jison"],
        is_telling: |line| line == "%%",
        help: "write its rules in the macro, and its `%left` and `%right` as `precedence`",
    },
    Foreign {
        name: "pest",
        extensions: &["pest"],
        is_telling: |line| {
            let body = line.split_once(" = ").map_or("", |it| it.1);
            ["_{", "@{", "${", "!{"].iter().any(|it| body.starts_with(it))
                || body.starts_with('{') && body.contains(" ~ ")
        },
        help: AS_PEG,
    },
    Foreign {
        name: "Lark",
        extensions: &["lark"],
        is_telling: |line| {
            ["%import ", "%ignore ", "?start:"].iter().any(|it| line.starts_with(it))
                || line.starts_with("start:") && !line.ends_with(';')
        },
        help: "write its rules in the macro, with `regex` for `/…/` and `skip` for `%ignore`",
    },
    Foreign {
        name: "JSGF",
        extensions: &["jsgf"],
        is_telling: |line| line.starts_with("#JSGF"),
        help: "write its rules in the macro with `input words;`, and leave out weights and tags",
    },
    Foreign {
        name: "PEG",
        extensions: &["peg", "pegjs", "peggy"],
        is_telling: |line| line.split_whitespace().nth(1) == Some("<-"),
        help: AS_PEG,
    },
    Foreign {
        name: "LALRPOP",
        extensions: &["lalrpop"],
        is_telling: |line| line == "grammar;",
        help: "write its rules in the macro, where they can keep their types and actions",
    },
    Foreign {
        name: "nearley",
        extensions: &["ne"],
        is_telling: |line| line.starts_with("@builtin ") || line.contains(" {% "),
        help: "write its rules in the macro, and its `{% … %}` as actions",
    },
    Foreign {
        name: "tree-sitter",
        extensions: &[],
        is_telling: |line| line.ends_with(" grammar({"),
        help: "write its rules in the macro, and its `prec` as `precedence`",
    },
];

impl Foreign {
    /// The format that a file seems to be in. Ask only once it has failed to be read.
    pub fn of(path: &str, text: &str) -> Option<&'static Self> {
        let extension = Path::new(path).extension().unwrap_or_default();
        let by_name =
            |it: &&Self| it.extensions.iter().any(|it| extension.eq_ignore_ascii_case(it));
        let by_text = |it: &&Self| text.lines().map(str::trim).any(it.is_telling);
        FORMATS.iter().find(by_name).or_else(|| FORMATS.iter().find(by_text))
    }

    pub fn message(&self, path: &str) -> String {
        format!("`{path}` looks like a {} grammar, and that format cannot be read", self.name)
    }
}
