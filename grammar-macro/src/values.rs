//! The code for typed rules: a function for each, which evaluates its node of a tree.
//!
//! Types, labels and actions are the user's own tokens. Everything around them has the macro's
//! hygiene, so that no label can clash with it and no lint looks at it.

use grammar_compiler::read::inline::Written;
use grammar_compiler::syntax::{Place, RuleId};
use grammar_compiler::values::{Alternative, Binding, Outcome, Part, TypedRule, Value, Values};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

/// `quote!`, with locals that only the macro can name.
macro_rules! hidden {
    ($($tokens:tt)*) => { quote_spanned!(Span::mixed_site()=> $($tokens)*) };
}

pub struct Writer<'a> {
    pub values: &'a Values,
    pub written: &'a Written,
    /// `str` or `[u8]`.
    pub input: TokenStream,
    pub runtime: TokenStream,
}

/// Where in a rule some code is.
#[derive(Clone, Copy)]
struct Site<'a> {
    rule: &'a TypedRule,
    /// Whether no node of the rule comes before it, so that a chain may have its value ready.
    is_first: bool,
}

pub fn function(rule: RuleId) -> Ident {
    format_ident!("__value_{}", rule.0)
}

fn kind(rule: RuleId) -> u32 {
    grammar_compiler::values::FIRST_RULE + rule.0
}

/// The enum for the values of a chain, its variant for `member`, and its type.
fn chain_names(rule: &TypedRule, member: RuleId) -> [Ident; 3] {
    let chain = rule.chain[0].0;
    [
        format_ident!("__Chain{chain}"),
        format_ident!("Rule{}", member.0),
        format_ident!("__Ready{chain}"),
    ]
}

impl Writer<'_> {
    pub fn private(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private)
    }

    /// The runtime's path, placed so that an error in the code that begins with it points to `span`.
    fn runtime_at(&self, span: Span) -> TokenStream {
        let moved = |mut token: TokenTree| {
            token.set_span(token.span().located_at(span));
            token
        };
        self.runtime.clone().into_iter().map(moved).collect()
    }

    pub fn functions(&self) -> TokenStream {
        let rules = self.values.rules.iter().map(|rule| self.rule(rule));
        let (kinds, functions): (Vec<u32>, Vec<Ident>) =
            self.values.rules.iter().map(|rule| (kind(rule.id), function(rule.id))).unzip();
        let (parameters, private) = (self.parameters(), self.private());
        hidden! {
            #(#rules)*

            fn __run_and_drop<'input>(#parameters) -> ::core::result::Result<(), #private::Failure> {
                for node in node.children() {
                    match node.kind() {
                        #(#kinds => { let _ = #functions(evaluation, node)?; })*
                        _ => {}
                    }
                }
                ::core::result::Result::Ok(())
            }
        }
    }

    fn parameters(&self) -> TokenStream {
        let (input, private) = (&self.input, self.private());
        hidden!(evaluation: &#private::Evaluation<'input, #input>, node: #private::ValueNode<'_>)
    }

    /// A span that errors show at `place`, and that is the macro's own.
    fn at(&self, place: Place) -> Span {
        Span::mixed_site().located_at(self.written.ends(place).0)
    }

    fn rule(&self, rule: &TypedRule) -> TokenStream {
        let (name, ty) = (function(rule.id), self.written.tokens(rule.ty));
        let (parameters, private) = (self.parameters(), self.private());
        let result = hidden!(::core::result::Result<#ty, #private::Failure>);
        let choice =
            self.choice(&rule.alternatives, Some(&ty), true, Site { rule, is_first: true });
        let body = hidden!(let value: #ty = #choice; ::core::result::Result::Ok(value));
        if rule.chain.is_empty() {
            return hidden!(fn #name<'input>(#parameters) -> #result { evaluation.check_stack()?; #body });
        }
        let ([_, _, ready], link) = (chain_names(rule, rule.id), link(rule.id));
        let definitions = (rule.chain[0] == rule.id).then(|| self.chain(rule));
        let below = below(rule);
        hidden! {
            #definitions

            fn #name<'input>(#parameters) -> #result {
                evaluation.check_stack()?;
                #link(evaluation, node, #below(evaluation, node)?)
            }

            fn #link<'input>(#parameters, mut ready: #ready<'input>) -> #result { #body }
        }
    }

    /// The loop that evaluates all of a chain that lies under a node.
    fn chain(&self, rule: &TypedRule) -> TokenStream {
        let ([chain, _, ready], below) = (chain_names(rule, rule.id), below(rule));
        let members = || rule.chain.iter().copied();
        let variants: Vec<Ident> = members().map(|it| chain_names(rule, it)[1].clone()).collect();
        let types =
            members().filter_map(|it| self.values.rule(it)).map(|it| self.written.tokens(it.ty));
        let (kinds, links): (Vec<u32>, Vec<Ident>) =
            members().map(|it| (kind(it), link(it))).unzip();
        let (parameters, private) = (self.parameters(), self.private());
        hidden! {
            enum #chain<#(#variants),*> { #(#variants(#variants)),* }
            type #ready<'input> = ::core::option::Option<#chain<#(#types),*>>;

            #[inline]
            fn #below<'input>(#parameters) -> ::core::result::Result<#ready<'input>, #private::Failure> {
                let mut ready = ::core::option::Option::None;
                for node in node.chain(|kind| ::core::matches!(kind, #(#kinds)|*)) {
                    ready = match node.kind() {
                        #(#kinds => ::core::option::Option::Some(#chain::#variants(#links(evaluation, node, ready)?)),)*
                        _ => ::core::option::Option::None,
                    };
                }
                ::core::result::Result::Ok(ready)
            }
        }
    }

    /// The value of `node`, by its alternative. `ty` is the type, if that is known.
    fn choice(
        &self,
        alternatives: &[Alternative],
        ty: Option<&TokenStream>,
        is_used: bool,
        site: Site<'_>,
    ) -> TokenStream {
        let arms = (0_u32..).zip(alternatives).map(|(number, alternative)| {
            let is_last = number as usize + 1 == alternatives.len();
            let pattern = if is_last { quote!(_) } else { quote!(#number) };
            let value = self.alternative(alternative, ty, site);
            if is_used {
                hidden!(#pattern => #value)
            } else {
                hidden!(#pattern => { let _ = #value; })
            }
        });
        hidden!(match node.alternative() { #(#arms)* })
    }

    fn alternative(
        &self,
        alternative: &Alternative,
        ty: Option<&TokenStream>,
        mut site: Site<'_>,
    ) -> TokenStream {
        let (span, private) = (self.at(alternative.place), self.private());
        let known = ty.map(|ty| quote!(::<#ty>));
        let as_text = |text: TokenStream| match ty {
            Some(ty) => {
                let runtime = self.runtime_at(span);
                quote_spanned!(span=> #runtime::__private::text::<#ty, _>(#text))
            }
            None => text,
        };
        let (mut statements, mut last) = (Vec::new(), quote_spanned!(span=> result));
        for Part { binding, value } in &alternative.parts {
            let pattern = match binding {
                Binding::Label(place) => self.written.tokens(*place),
                Binding::Result => last.clone(),
                Binding::Dropped => quote!(_),
            };
            if *binding == Binding::Result && matches!(value, Value::Text { .. } | Value::WholeText)
            {
                last = as_text(last);
            }
            let (child, code) = (
                value.has_node().then(|| hidden!(let node = children.part();)),
                self.value(value, site),
            );
            statements.push(hidden!(let #pattern = { #child #code };));
            site.is_first &= !value.has_node();
        }
        let result = match &alternative.result {
            Outcome::Action(action) => {
                let body = self.written.tokens(action.body);
                if action.is_fallible {
                    hidden!(node.try_act #known(|| #body)?)
                } else {
                    hidden!(#private::act #known(|| #body))
                }
            }
            Outcome::Part => last,
            Outcome::Text => {
                let text = quote_spanned!(span=> text);
                statements.push(hidden!(let #text = evaluation.text(node);));
                as_text(text)
            }
            Outcome::Nothing => TokenStream::new(),
        };
        quote_spanned!(span=> { let mut children = node.children(); #(#statements)* #result })
    }

    /// The value of `node`.
    fn value(&self, value: &Value, site: Site<'_>) -> TokenStream {
        match value {
            Value::Span => hidden!(node.span()),
            Value::WholeText | Value::Text { holds_rules: false } => hidden!(evaluation.text(node)),
            Value::Text { holds_rules: true } => hidden!({
                __run_and_drop(evaluation, node)?;
                evaluation.text(node)
            }),
            Value::Rule(rule) if site.is_first && site.rule.chain.contains(rule) => {
                let ([chain, variant, _], function) =
                    (chain_names(site.rule, *rule), function(*rule));
                hidden!(match ready.take() {
                    ::core::option::Option::Some(#chain::#variant(value)) => value,
                    _ => #function(evaluation, node)?,
                })
            }
            Value::Rule(rule) => {
                let function = function(*rule);
                hidden!(#function(evaluation, node)?)
            }
            Value::Choice { alternatives, is_used } => {
                self.choice(alternatives, None, *is_used, site)
            }
            Value::Optional(element) => {
                let element = self.value(element, site);
                hidden!(match ::core::iter::Iterator::next(&mut node.children()) {
                    ::core::option::Option::Some(node) => ::core::option::Option::Some(#element),
                    ::core::option::Option::None => ::core::option::Option::None,
                })
            }
            Value::List { element, separator, is_used, place } => self.list(
                self.value(element, site),
                separator.as_deref(),
                is_used.then_some(*place),
                site,
            ),
        }
    }

    /// Evaluates each `element`, and collects them if the list is `used_at` some place.
    fn list(
        &self,
        element: TokenStream,
        separator: Option<&Value>,
        used_at: Option<Place>,
        site: Site<'_>,
    ) -> TokenStream {
        let separator = separator.map(|value| {
            let value = self.value(value, Site { is_first: false, ..site });
            hidden!(if let ::core::option::Option::Some(node) = ::core::iter::Iterator::next(&mut children) { let _ = #value; })
        });
        let (list, add) = match used_at.map(|place| self.at(place)) {
            Some(span) => (
                {
                    let runtime = self.runtime_at(span);
                    quote_spanned!(span=> #runtime::__new_list!(::core::iter::Iterator::count(node.children())))
                },
                hidden!(list.push(#element);),
            ),
            None => (quote!(()), hidden!(let _ = #element;)),
        };
        hidden!({
            let (mut list, mut children) = (#list, node.children());
            while let ::core::option::Option::Some(node) = ::core::iter::Iterator::next(&mut children) {
                #add
                #separator
            }
            list
        })
    }
}

/// The function for a rule in a chain, given the value of the chain under it.
fn link(rule: RuleId) -> Ident {
    format_ident!("__link_{}", rule.0)
}

/// The function that evaluates the chain under a node of `rule`.
fn below(rule: &TypedRule) -> Ident {
    format_ident!("__below_{}", rule.chain[0].0)
}
