//! Use any context-free grammar exactly as it is written. See [`grammar!`].

// Every name that generated code keeps to itself begins with `__`. Hygiene is not enough: items have none,
// and a local is read as a pattern if the user has a constant or a variant of its name in scope.

mod code;
mod context;
mod emit;
mod entries;
mod pipeline;
mod report;
mod runtime;
mod types;
mod values;
mod views;

use grammar_compiler::read::Files;

/// Compiles a context-free grammar to static tables, and defines a recogniser for it.
///
/// Any grammar will do: ambiguous, left- or right-recursive, nullable or cyclic. A malformed one is
/// a compile error. The generated code needs the `grammar-runtime` crate.
///
/// ```
/// use grammar_macro::grammar;
///
/// grammar! {
///     S  -> NP VP;
///     VP -> VP PP | "eats" NP?;
///     PP -> "with" NP;
///     NP -> "she" | "a" ("fish" | "fork");
/// }
///
/// assert!(recognize("she eats a fish with a fork"));
/// assert!(!recognize("a fork she"));
/// ```
///
/// # What it defines
///
/// Wrap it in a `mod` to have several grammars.
///
/// | Item | Is |
/// | --- | --- |
/// | `pub fn recognize(&str) -> bool` | the verdict, from the first start rule |
/// | `pub const GRAMMAR: Grammar<Rule>` | errors, recovery, streams, limits and trees |
/// | `pub enum Rule` | every rule that a start can reach, with `name()` and `ALL` |
/// | `pub enum Start` | the start rules, with `name()` and `ALL` |
/// | `pub fn parse_<name>`, `parse_<name>_in` | the value of each start rule that has a type |
/// | `pub fn recover_<name>` | the same with every error, if the grammar has a `!` |
/// | `pub enum TokenKind`, `pub enum LexerMode` | an ANTLR lexer's tokens and modes, if `code` has Rust |
///
/// # Notation
///
/// | Form | Meaning |
/// | --- | --- |
/// | `A -> x y \| z;` or `A ::= …;` | A rule. Repeating its name adds alternatives. |
/// | `Name`, `<stmt-list>` | A nonterminal. |
/// | `"word"`, `"word"i` | A string; `i` ignores ASCII case. |
/// | `'c'`, `'a'..='z'`, `['a'..='z' \| '_']`, `[^ '"']`, `.` | One character. |
/// | `b'\xFF'`, `b'\x80'..=b'\xBF'`, `b"GET"` | Bytes. |
/// | `regex("[0-9]+")` | One token that matches a regular expression. |
/// | `nested("/*", "*/")` | One token that runs from an opener to its own closer. |
/// | `()` | The empty string. |
/// | `( … )`, `?`, `*`, `+`, `{n}`, `{n,}`, `{n,m}` | Groups and repetition, never greedy or ordered. |
/// | `A: Type -> n:x at:@ => { … };` | A typed rule, labels, a span and an action. A label is any pattern. After `=>?`, an action returns a `Result`. |
/// | `! => { … }` | A typed rule's value where the input has a mistake. It never matches. |
/// | `List<T> -> T % ",";` | A rule with parameters. An argument is any item. |
/// | `x % y` | One or more `x`, with `y` between. |
/// | `x - y` | What `x` matches and `y` does not. Both must be regular. |
/// | `start A, B;` | The start rules. Without it, the first rule. |
/// | `input tokens;`, or `contextual`, `words`, `chars`, `bytes` | How the input is read. |
/// | `skip regex("#.*"), A;` | Text to skip between tokens, as patterns or rules. |
/// | `token A, B;` | Each of these rules is read by character, as one token. |
/// | `reserve keywords;` | What a string matches is never a `regex` or a `token` rule. |
/// | `verbatim A, B;` | Under `contextual`, nothing is skipped where one of these rules can begin. |
/// | `lexer path { "if" => Token::If, Name => Token::Name }` | Your own lexer: a function from `&str` to an iterator of tokens and spans. |
/// | `code State { IsStrict => State::is_strict, "n > 0" => true }` | What each piece of code in an ANTLR grammar means. |
/// | `context<'a>(arena: &'a Bump);` | Generics and parameters for the generated functions, which every action sees. |
/// | `error Type;` | The error of `=>?` actions, in place of `&'static str`, and of the generated functions. It must be `From<Error>`. |
/// | `limits EXPRESSION;` | A constant `Limits` for all that the macro defines. |
/// | `precedence E { left "+" "-"; prefix "-"; }` | Ranks a rule's operators, loosest first. There are `right`, `none` and `postfix` too. |
/// | `prefer first;`, or `longest` | Which tree ambiguous input gets: the one that backtracking would find first, or the one with the longest children. |
/// | `include "uri.abnf";` | An ABNF, ANTLR, BNF, EBNF, NLTK or GBNF file, relative to `Cargo.toml`. |
/// | `include "rfc3339.txt" as rfc section "5.6";` | The ABNF in an RFC's text, or in one section of it. |
/// | `deny ambiguous;` | A compile error if a bounded search finds a sentence with two derivations. |
/// | `#[expected = "a value"]` | Before a rule: what errors call it. |
/// | `derive serde::Serialize, FromStr;` | More derives for `Rule` and `Start`. |
/// | `runtime my_crate::runtime;` | The path of `grammar-runtime`, if it is renamed or re-exported. |
/// | `views ast;` | A module with a type for each rule, and a method for each of its items. `# Name` labels an alternative. |
/// | `include "part.grammar";` | More rules and directives in this notation. |
/// | `keep A, B;` | Trees have only their root and these rules. |
/// | `allow undefined, unproductive, unreachable, duplicate, doubtful, code;` | Turns checks off. |
///
/// Strings and regexes read tokens, with white space skipped between them. Characters read every
/// character exactly, and byte literals every byte. A grammar that mixes them says which it means
/// with `input`.
///
/// ```
/// grammar_macro::grammar! {
///     input chars;
///     Version -> "v" Number ('.' Number){2};
///     Number  -> '0' | '1'..='9' '0'..='9'*;
/// }
///
/// assert!(recognize("v1.20.3"));
/// assert!(!recognize("v1. 20.3"));
/// ```
///
/// # Values
///
/// Actions run only after the whole input is accepted, or repaired.
///
/// ```
/// grammar_macro::grammar! {
///     context(scale: u32);
///
///     Sizes: Vec<u32> -> List<Size>;
///     List<T>: Vec<T> -> "[" T % "," "]";
///     Size: u32 -> n:regex("[0-9]") => { scale * n.parse::<u32>().unwrap() } | ! => { 0 };
/// }
///
/// assert_eq!(parse_sizes("[1, 2]", 10), Ok(vec![10, 20]));
/// let (sizes, errors) = recover_sizes("[1 2]", 10);
/// assert_eq!((sizes, errors.len()), (Some(vec![10, 20]), 1));
/// ```
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let files = Files::new(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (compilation, written) = grammar_compiler::compile(input.into(), files);
    let mut output = report::diagnostics(&compilation, &written);
    output.extend(emit::items(&compilation, &written));
    output.extend(entries::items(&compilation, &written));
    output.extend(views::items(&compilation, &written));
    output.into()
}
