//! Seeded inputs.

use fastrand::Rng;
use serde_json::{Map, Value, json};

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(2..11)).map(|_| rng.lowercase()).collect()
}

fn value(rng: &mut Rng, depth: usize) -> Value {
    match rng.usize(..if depth == 0 { 6 } else { 9 }) {
        0 => json!(rng.i32(-99_999..99_999)),
        1 => json!(rng.f32() * 1e3),
        2 => [json!(true), json!(false), json!(null)][rng.usize(..3)].clone(),
        3 => json!(format!("{} \"é\"\n{}", word(rng), word(rng))),
        4 | 5 => json!((0..rng.usize(1..5)).map(|_| word(rng)).collect::<Vec<_>>().join(" ")),
        6 => Value::Array((0..rng.usize(..6)).map(|_| value(rng, depth - 1)).collect()),
        _ => Value::Object(
            (0..rng.usize(..7)).map(|_| (word(rng), value(rng, depth - 1))).collect::<Map<_, _>>(),
        ),
    }
}

/// An indented JSON array of about `bytes`, nested up to seven deep.
pub fn json(bytes: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::from("["));
    while text.len() < bytes {
        text += &format!("\n{:#},", value(&mut rng, 6)).replace('\n', "\n  ");
    }
    text + "\n  null\n]\n"
}

/// A JSON array of about `bytes`, of messages that are mostly in Japanese.
pub fn wide_json(bytes: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(4), String::from("["));
    while text.len() < bytes {
        let message: String = (0..rng.usize(5..140)).map(|_| rng.char('ぁ'..='ヶ')).collect();
        let line = json!({ "id": rng.u64(..), "user": word(&mut rng), "text": message });
        text += &format!("{line},\n");
    }
    text + "null]"
}

/// An indented XML document of about `bytes`, with attributes, references, comments and CDATA.
pub fn xml(bytes: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(5), String::from("<?xml version=\"1.0\"?>\n<all>\n"));
    while text.len() < bytes {
        text += &element(&mut rng, 1);
    }
    text + "</all>\n"
}

fn element(rng: &mut Rng, depth: usize) -> String {
    let (indent, name) = ("  ".repeat(depth), word(rng));
    let attributes: String =
        (0..rng.usize(..3)).map(|n| format!(" {}{n}=\"{}\"", word(rng), word(rng))).collect();
    let words = (0..rng.usize(1..12)).map(|_| word(rng)).collect::<Vec<_>>().join(" ");
    let content = match rng.usize(..if depth < 6 { 12 } else { 8 }) {
        0 => return format!("{indent}<{name}{attributes}/>\n"),
        1 => format!("<!-- {words} --><![CDATA[{words}]]>"),
        2 => format!("{words} &amp; caf&#xE9; é"),
        3..8 => words,
        _ => {
            let children: String = (0..rng.usize(1..6)).map(|_| element(rng, depth + 1)).collect();
            format!("\n{children}{indent}")
        }
    };
    format!("{indent}<{name}{attributes}>{content}</{name}>\n")
}

/// URLs of every form, one in fifty of them broken.
pub fn urls(count: usize) -> Vec<String> {
    let rng = &mut Rng::with_seed(2);
    let mut url = || {
        let host = match rng.usize(..20) {
            0 => format!("192.168.{}.{}:{}", rng.u8(..), rng.u8(..), rng.u16(..)),
            1 => format!("[2001:db8::{:x}]", rng.u16(..)),
            2 => format!("{}@{}.org", word(rng), word(rng)),
            _ => format!("www.{}.com", word(rng)),
        };
        let mut url = format!("{}://{host}", ["http", "https"][rng.usize(..2)]);
        for (mark, most) in [("/", 5), ("?q=%20", 2), ("#", 2)] {
            (0..rng.usize(..most)).for_each(|_| url += &format!("{mark}{}", word(rng)));
        }
        url + if rng.usize(..50) == 0 { "^" } else { "" }
    };
    (0..count).map(|_| url()).collect()
}

/// `x+x*x…` with `operators` random operators.
pub fn expression(operators: usize) -> String {
    let mut rng = Rng::with_seed(3);
    (0..operators).fold("x".to_owned(), |text, _| text + ["+x", "*x"][rng.usize(..2)])
}

/// About `bytes` of the language in `bin/languages.rs`.
pub fn script(bytes: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(3), String::new());
    while text.len() < bytes {
        text += &statement(&mut rng, 0);
    }
    text
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    let (indent, value) = ("    ".repeat(depth), term(rng, 3));
    let block = |rng: &mut Rng| {
        let body: String = (0..rng.usize(1..4)).map(|_| statement(rng, depth + 1)).collect();
        format!("{{\n{body}{indent}}}")
    };
    match rng.usize(..if depth < 4 { 9 } else { 6 }) {
        0..4 => format!("{indent}let {}_ = {value};\n", word(rng)),
        4 => format!("{indent}return {value};\n"),
        5 => format!("{indent}// {} {} {}\n", word(rng), word(rng), word(rng)),
        6 => format!("{indent}while {value} {}\n", block(rng)),
        7 => format!("{indent}if {value} {}\n", block(rng)),
        _ => format!("{indent}if {value} {} else {}\n", block(rng), block(rng)),
    }
}

fn term(rng: &mut Rng, depth: usize) -> String {
    const INFIX: [&str; 8] = ["or", "and", "<", "==", "+", "-", "*", "/"];
    match rng.usize(..if depth == 0 { 4 } else { 11 }) {
        0 | 1 => format!("{}_", word(rng)),
        2 => rng.u32(..1000).to_string(),
        3 => format!("\"{} {}\"", word(rng), word(rng)),
        4 => format!("-({})", term(rng, depth - 1)),
        5 => format!("{}_({}, {})", word(rng), term(rng, depth - 1), term(rng, 0)),
        _ => format!("{} {} {}", term(rng, depth - 1), INFIX[rng.usize(..8)], term(rng, depth - 1)),
    }
}
