//! The types of rules, with each parameter replaced by the type that it stands for.

use crate::values::Writer;
use grammar_compiler::read::inline::replace_type_names;
use grammar_compiler::syntax::ValueType;
use proc_macro2::TokenStream;
use quote::quote;

impl Writer<'_> {
    pub fn ty(&self, ty: &ValueType) -> TokenStream {
        let (input, private) = (&self.input, self.private());
        match ty {
            // A type that could not be read has no tokens.
            ValueType::Written(place, _) if self.written.tokens(*place).is_empty() => quote!(()),
            ValueType::Written(place, arguments) if arguments.is_empty() => {
                self.written.tokens(*place)
            }
            ValueType::Written(place, arguments) => {
                replace_type_names(self.written.tokens(*place), &mut |word| {
                    let (_, ty) = arguments.iter().find(|(name, _)| word == name)?;
                    Some(self.ty(ty))
                })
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
}
