//! Prints whether its argument is in the language of `list.abnf`.

fn main() {
    assert!(consumer::check("she eats").is_ok() && consumer::is_binary("101"));
    assert!(!consumer::public::recognize("eats she"));
    let input = std::env::args().nth(1).unwrap_or_default();
    println!("{}", consumer::shadowed::recognize(&input));
}
