//! Finds the words of a Rust type that can stand for a rule's parameters.
//!
//! It reads tokens, and not syn's tree of the type, since that does not reach into a macro's arguments.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

/// `ty`, with what `replace` gives in place of each word that begins a path.
pub fn replace_type_names(
    ty: TokenStream,
    replace: &mut dyn FnMut(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let tokens: Vec<TokenTree> = ty.into_iter().collect();
    let replaced = tokens.iter().enumerate().map(|(at, token)| match token {
        TokenTree::Ident(word) if begins_path(&tokens[..at], tokens.get(at + 1)) => replace(word)
            .map_or_else(|| token.clone(), |new| Group::new(Delimiter::None, new).into()),
        TokenTree::Group(group) => {
            let mut copy =
                Group::new(group.delimiter(), replace_type_names(group.stream(), replace));
            copy.set_span(group.span());
            copy.into()
        }
        _ => token.clone(),
    });
    replaced.collect()
}

/// Those words themselves.
pub(super) fn type_names(ty: TokenStream) -> Vec<String> {
    let mut names = Vec::new();
    replace_type_names(ty, &mut |word| {
        names.push(word.to_string());
        None
    });
    names
}

/// A word does unless it is a lifetime, a later part of a path, or an associated type that is being set.
fn begins_path(before: &[TokenTree], after: Option<&TokenTree>) -> bool {
    use TokenTree::Punct;
    match (before, after) {
        ([.., Punct(quote)], _) if quote.as_char() == '\'' => false,
        ([.., Punct(first), Punct(second)], _)
            if (first.as_char(), first.spacing(), second.as_char())
                == (':', Spacing::Joint, ':') =>
        {
            false
        }
        (_, Some(Punct(mark))) => mark.as_char() != '=',
        _ => true,
    }
}
