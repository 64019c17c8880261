//! The macro's reader of literals against `syn`.

use crate::seeds;
use grammar_compiler::read::inline::literal::{Literal, suffix};
use std::collections::HashSet;
use std::mem::discriminant;
use support::random::{Dice, seeded};
use syn::Lit;

fn source(dice: &mut Dice) -> String {
    let (is_number, parts) = (dice(3) == 0, dice(5));
    let mut some = |count: usize, choices: &str| -> String {
        let choices: Vec<&str> = choices.split('|').collect();
        (0..count).map(|_| choices[dice(choices.len())]).collect()
    };
    if is_number {
        return some(1, "0|1|0x|0o|0b|-1") + &some(parts, "0|1|7|9|F|_|.|e|E|e-|u8|99999999999");
    }
    let (prefix, quote, hashes) = (some(1, "||b|r|br|c"), some(1, "\"|'"), some(1, "||#|##"));
    let escapes = r#"\n|\r|\t|\0|\\|\'|\"|\x41|\xFF|\u{e9}|\u{1_F980}"#;
    let body = some(parts, &format!("a|é| |#|'|\"|\n|\r\n|\\\n|\\\r\n|\u{A0}|{escapes}"));
    format!("{prefix}{hashes}{quote}{body}{quote}{hashes}{}", some(1, "||i|Rule"))
}

#[test]
fn a_literal_has_the_value_that_syn_gives() {
    let mut kinds = HashSet::new();
    for seed in seeds(30_000) {
        let source = source(&mut seeded(seed));
        let Ok(token) = source.parse::<proc_macro2::Literal>() else { continue };
        let (ours, theirs) = (Literal::new(&source), Lit::new(token));
        let expected = match &theirs {
            Lit::Str(it) => Literal::Text(it.value()),
            Lit::ByteStr(it) => Literal::Bytes(it.value()),
            Lit::Char(it) => Literal::Char(it.value()),
            Lit::Byte(it) => Literal::Byte(it.value()),
            Lit::Int(it) if source.starts_with('-') || !it.suffix().is_empty() => {
                Literal::Integer(None)
            }
            Lit::Int(it) => Literal::Integer(Some(it.base10_parse().unwrap_or(u64::MAX))),
            Lit::Float(_) => Literal::Float,
            _ => Literal::Other,
        };
        assert_eq!(ours, expected, "{source:?}");
        if source.contains(['"', '\'']) {
            assert_eq!(suffix(&source), theirs.suffix(), "{source:?}");
        }
        kinds.insert(discriminant(&ours));
    }
    assert_eq!(kinds.len(), 7);
}
