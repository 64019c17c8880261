//! Finds the grammar in a file that puts it in Markdown's fences.

use super::lines::keep_or_blank;

const ARROWS: [&str; 3] = ["=", "->", "→"];

/// The mark of the fence that `line` opens or closes, and the label after it.
fn fence(line: &str) -> Option<(char, &str)> {
    let line = line.trim();
    let mark = ['`', '~']
        .into_iter()
        .find(|&mark| line.chars().take_while(|&c| c == mark).count() >= 3)?;
    let label = line.trim_start_matches(mark).trim();
    (!label.contains('`')).then_some((mark, label))
}

/// Whether `line` begins as a rule does: at most one name, and an arrow.
fn is_head(line: &str) -> bool {
    let Some(arrow) = ARROWS.iter().filter_map(|arrow| line.find(arrow)).min() else {
        return false;
    };
    let name = line[..arrow].trim().trim_end_matches(':').trim_end();
    let is_word = name.chars().all(|c| c.is_alphanumeric() || "-_/^<>".contains(c));
    is_word || name.starts_with('<') && name.ends_with('>')
}

fn holds_grammar(block: &str, label: Option<&str>) -> bool {
    match label.map(str::to_ascii_lowercase).as_deref() {
        None => block.lines().any(is_head),
        Some("" | "text" | "txt" | "plain" | "plaintext" | "none") => {
            ARROWS.iter().any(|arrow| block.contains(arrow))
        }
        Some(label) => ["bnf", "cfg", "nltk", "grammar"].iter().any(|it| label.contains(it)),
    }
}

/// `text` with its fences, prose and examples blanked, if a fence comes before any rule. Text
/// outside the fences is kept where it has a rule, so that none is dropped in silence.
pub fn without_prose(text: &str) -> Option<String> {
    let first = text.lines().find(|line| fence(line).is_some() || is_head(line))?;
    fence(first)?;
    let (mut kept, mut block_start) = (String::with_capacity(text.len()), 0);
    let (mut open, mut at): (Option<(char, &str)>, usize) = (None, 0);
    for line in text.split_inclusive('\n') {
        let closes =
            |&(mark, label): &(char, &str)| open.is_none_or(|it| it.0 == mark && label.is_empty());
        if let Some(found) = fence(line).filter(closes) {
            let block = &text[block_start..at];
            keep_or_blank(&mut kept, block, holds_grammar(block, open.map(|it| it.1)));
            keep_or_blank(&mut kept, line, false);
            (open, block_start) = (open.xor(Some(found)), at + line.len());
        }
        at += line.len();
    }
    let block = &text[block_start..];
    keep_or_blank(&mut kept, block, holds_grammar(block, open.map(|it| it.1)));
    Some(kept)
}
