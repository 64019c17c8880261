grammar_macro::grammar! {
    allow unreachable;
    keep Host, Prot, Host, Spare, Fragment;
    Address -> Host ':' Port;
    Host -> 'a'..='z'+;
    Port -> '0'..='9'+;
    Spare -> 'x';
}

mod without_a_name {
    grammar_macro::grammar! { keep; S -> 'a'; }
}

fn main() {}
