//! The types of rules, with each parameter replaced by the type that it stands for.

use crate::values::Writer;
use grammar_compiler::syntax::ValueType;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use quote::quote;

impl Writer<'_> {
    pub fn ty(&self, ty: &ValueType) -> TokenStream {
        let (input, private) = (&self.input, self.private());
        match ty {
            // A type that could not be read has no tokens.
            ValueType::Written(place, _) if self.written.tokens(*place).is_empty() => quote!(()),
            ValueType::Written(place, arguments) => {
                self.substitute(self.written.tokens(*place), arguments)
            }
            ValueType::Text => quote!(&'input #input),
            ValueType::Span => quote!(::core::ops::Range<::core::primitive::usize>),
            ValueType::Optional(inner) => {
                let inner = self.ty(inner);
                quote!(::core::option::Option<#inner>)
            }
            ValueType::List(inner) => {
                let inner = self.ty(inner);
                quote!(#private::Vec<#inner>)
            }
        }
    }

    fn substitute(&self, tokens: TokenStream, arguments: &[(String, ValueType)]) -> TokenStream {
        // A word after `::` or `'` is no parameter.
        let (mut result, mut is_hidden, mut is_joined) = (TokenStream::new(), false, false);
        for token in tokens {
            let argument = arguments
                .iter()
                .find(|it| matches!(&token, TokenTree::Ident(word) if *word == it.0));
            result.extend([match (&token, argument) {
                (_, Some((_, ty))) if !is_hidden => Group::new(Delimiter::None, self.ty(ty)).into(),
                (TokenTree::Group(group), _) if !arguments.is_empty() => {
                    let mut copy =
                        Group::new(group.delimiter(), self.substitute(group.stream(), arguments));
                    copy.set_span(group.span());
                    copy.into()
                }
                _ => token.clone(),
            }]);
            let mark = if let TokenTree::Punct(mark) = &token {
                Some((mark.as_char(), mark.spacing()))
            } else {
                None
            };
            is_hidden = matches!((mark, is_joined), (Some(('\'', _)), _) | (Some((':', _)), true));
            is_joined = mark == Some((':', Spacing::Joint));
        }
        result
    }
}
