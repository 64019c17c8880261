//! What `context` adds to each generated function.

use grammar_compiler::read::inline::{self, Written};
use grammar_compiler::syntax::Place;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericParam, Type};

pub struct Context {
    written: inline::Context,
    runtime: TokenStream,
}

/// Labels cannot hide this name.
fn hidden_name(index: usize) -> Ident {
    format_ident!("__context{index}", span = Span::mixed_site())
}

/// What a `&mut` refers to.
fn lent(ty: &Type) -> Option<&Type> {
    match ty {
        Type::Reference(reference) => reference.mutability.map(|_| &*reference.elem),
        Type::Group(group) => lent(&group.elem),
        Type::Paren(inside) => lent(&inside.elem),
        _ => None,
    }
}

impl Context {
    pub fn new(place: Option<Place>, written: &Written, runtime: TokenStream) -> Self {
        let parsed = place.and_then(|place| syn::parse2(written.tokens(place)).ok());
        Self { written: parsed.unwrap_or_default(), runtime }
    }

    /// `'input` and the user's generics, each with a comma after it.
    pub fn generics(&self) -> TokenStream {
        let all = &self.written.generics;
        let input = all.lifetimes().all(|it| it.lifetime.ident != "input").then(|| quote!('input,));
        let parameters = all.params.iter();
        quote!(#input #(#parameters,)*)
    }

    pub fn where_clause(&self) -> TokenStream {
        let clause = &self.written.generics.where_clause;
        quote!(#clause)
    }

    /// The generics to call with, since one that only a rule's type uses cannot be inferred.
    pub fn turbofish(&self) -> TokenStream {
        let names = self.written.generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(ty) => Some(&ty.ident),
            GenericParam::Const(constant) => Some(&constant.ident),
            GenericParam::Lifetime(_) => None,
        });
        quote!(::<#(#names),*>)
    }

    /// The parameters as the user wrote them, and their names.
    pub fn public(&self) -> [TokenStream; 2] {
        let (names, types): (Vec<_>, Vec<_>) = self.written.parameters.iter().cloned().unzip();
        [quote!(#(#names: #types),*), quote!(#(#names),*)]
    }

    /// The parameters of an inner function. A `&mut` loses its lifetime, so that it can be lent again.
    pub fn parameters(&self) -> TokenStream {
        let parameter = |(index, (_, ty)): (usize, &(Ident, Type))| {
            let name = hidden_name(index);
            lent(ty).map_or_else(|| quote!(#name: #ty), |inner| quote!(#name: &mut #inner))
        };
        let all = self.written.parameters.iter().enumerate().map(parameter);
        quote!(#(#all),*)
    }

    fn lend(&self, index: usize) -> TokenStream {
        let (mut name, ty) = (hidden_name(index), &self.written.parameters[index].1);
        if lent(ty).is_some() {
            return quote!(&mut *#name);
        }
        // One that is not `Copy` is reported once, at its type.
        let span = Span::mixed_site().located_at(ty.span());
        name.set_span(span);
        let runtime = crate::runtime::located_at(&self.runtime, span);
        quote_spanned!(span=> #runtime::__private::copied(&#name))
    }

    pub fn arguments(&self) -> TokenStream {
        let all = (0..self.written.parameters.len()).map(|index| self.lend(index));
        quote!(#(#all),*)
    }

    /// Gives an action the user's names for the parameters.
    pub fn bindings(&self) -> TokenStream {
        let bind = |(index, (name, _)): (usize, &(Ident, Type))| {
            let value = self.lend(index);
            quote!(#[allow(unused_variables)] let #name = #value;)
        };
        self.written.parameters.iter().enumerate().map(bind).collect()
    }
}
