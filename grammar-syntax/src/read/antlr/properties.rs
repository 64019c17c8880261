//! Unicode properties, by the names that ANTLR has for them.

use crate::charset::CharSet;
use crate::diagnostic::nearest;
use crate::read::cursor::Cursor;
use crate::read::{Parsed, fail};
use regex_syntax::hir::{Class, HirKind};
use unicode_blocks::{UnicodeBlock, find_unicode_block};

/// What ANTLR's emoji leave out or take, since a flag, a keycap or plain text can begin with it.
macro_rules! regional_and_keycap {
    () => {
        r"[\p{Regional_Indicator}*#0-9©®™〰〽]"
    };
}

/// Those that `regex_syntax` lacks, in terms of those that it has. The first five are POSIX's, as
/// Unicode's technical standard 18 defines them.
const COMPOUNDS: [(&str, &str); 14] = [
    ("alnum", r"[\p{Alphabetic}\p{Nd}]"),
    ("blank", r"[\p{Zs}\t]"),
    ("graph", r"[^\p{White_Space}\p{Cc}\p{Cn}]"),
    ("print", r"[[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}]"),
    ("xdigit", r"[\p{Nd}\p{Hex_Digit}]"),
    ("emojipresentation=emojidefault", r"\p{Emoji_Presentation}"),
    ("emojipresentation=textdefault", r"[\p{Emoji}--\p{Emoji_Presentation}]"),
    ("emojipresentation=text", r"\P{Emoji}"),
    ("emojirk", regional_and_keycap!()),
    ("emojinrk", concat!(r"[\p{Emoji}--", regional_and_keycap!(), "]")),
    ("ep", r"\p{Extended_Pictographic}"),
    ("cs", NO_CHARACTER),
    ("surrogate", NO_CHARACTER),
    ("generalcategory=surrogate", NO_CHARACTER),
];
const NO_CHARACTER: &str = "[a&&b]";

/// Short names of blocks that are in common use, and the names that they stand for.
const SHORT_BLOCKS: [(&str, &str); 4] = [
    ("ascii", "basiclatin"),
    ("latin1", "latin1supplement"),
    ("greek", "greekandcoptic"),
    ("cjk", "cjkunifiedideographs"),
];

const KNOWN: &str = "those known are general categories (`Lu`), scripts (`Greek`), blocks (`InBasic_Latin`), \
    binary properties (`Alphabetic`), POSIX's classes (`Alnum`), and the values of `Age`, \
    `Grapheme_Cluster_Break`, `Word_Break`, `Sentence_Break` and `EmojiPresentation`";

/// Reads `\p{…}` or `\P{…}`.
pub fn property(cursor: &mut Cursor<'_>) -> Parsed<Vec<(u32, u32)>> {
    let (start, is_negated) = (cursor.at, cursor.rest().starts_with("\\P"));
    cursor.at += 2;
    let name = loose(cursor.delimited('}')?);
    let block_name = ["block=", "blk=", "in"].into_iter().find_map(|it| name.strip_prefix(it));
    let Some(set) = by_pattern(&name).or_else(|| block(block_name?)) else {
        let help = block_name.and_then(nearest_block).map(|it| format!("did you mean `In{it}`?"));
        let message = "this Unicode property is not known";
        return fail(cursor.since(start), message, help.unwrap_or(KNOWN.into()));
    };
    Ok(if is_negated { set.complement(CharSet::LAST_CHAR) } else { set }.ranges().to_vec())
}

/// A name without what makes no difference to it.
fn loose(name: &str) -> String {
    name.to_ascii_lowercase().replace(['_', '-', ' '], "")
}

fn by_pattern(name: &str) -> Option<CharSet> {
    let compound = COMPOUNDS.iter().find(|it| it.0 == name).map(|it| it.1.to_owned());
    let pattern = compound.unwrap_or_else(|| format!(r"\p{{{name}}}"));
    Some(match regex_syntax::parse(&pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            CharSet::new(class.iter().map(|it| (it.start().into(), it.end().into())))
        }
        HirKind::Literal(only) => {
            CharSet::new(String::from_utf8_lossy(&only.0).chars().map(|c| (c.into(), c.into())))
        }
        _ => CharSet::default(),
    })
}

/// Every block begins at a multiple of 16.
fn blocks() -> impl Iterator<Item = UnicodeBlock> {
    let starts = (0..=CharSet::LAST_CHAR).step_by(16).filter_map(char::from_u32);
    starts.filter_map(|c| find_unicode_block(c).filter(|it| it.start() == c.into()))
}

fn block(name: &str) -> Option<CharSet> {
    let name = SHORT_BLOCKS.iter().find(|it| it.0 == name).map_or(name, |it| it.1);
    blocks().find(|it| loose(it.name()) == name).map(|it| CharSet::range(it.start(), it.end()))
}

/// The block that `name` is a slip for, or the beginning of.
fn nearest_block(name: &str) -> Option<String> {
    let names: Vec<String> = blocks().map(|it| loose(it.name())).collect();
    let is_begun = |it: &&String| name.len() > 3 && it.starts_with(name);
    let meant = nearest(name, names.iter().map(|it| &**it))
        .or(names.iter().find(is_begun).map(|it| &**it))?;
    blocks().find(|it| loose(it.name()) == meant).map(|it| it.name().replace([' ', '-'], "_"))
}
