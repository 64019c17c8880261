// Only the grammar's own mistake is reported, however it is used.
grammar_macro::grammar! {
    start Sentence, Noun;
    Sentence -> Noun Verb;
    Noun -> "she";
}

fn main() {
    let _ = recognize("she") && GRAMMAR.at(Start::Noun).check("she").is_ok();
    let _ = GRAMMAR.parse("she").map(|forest| forest.tree().root().rule() == Some(Rule::Sentence));
    let _ = (Rule::ALL[0].name(), Start::ALL, [0_u8; GRAMMAR.scratch_for(1)]);
}
