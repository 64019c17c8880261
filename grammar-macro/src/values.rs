//! The code for typed rules: a function for each, which evaluates its node of a tree.
//!
//! Types, labels and actions are the user's own tokens. Everything around them has the macro's
//! hygiene, so that no label can clash with it and no lint looks at it.

use crate::context::Context;
use crate::runtime::located_at;
use grammar_compiler::read::inline::Written;
use grammar_compiler::syntax::{Place, RuleId};
use grammar_compiler::values::{Alternative, Binding, Outcome, Part, TypedRule, Value, Values};
use proc_macro2::{Ident, Span, TokenStream};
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
    pub context: Context,
    /// The type after `error`.
    pub own_error: Option<TokenStream>,
}

/// Where in a rule some code is.
#[derive(Clone, Copy)]
struct Site<'a> {
    rule: &'a TypedRule,
    /// Whether no node of the rule comes before it, so that a chain may have its value ready.
    is_first: bool,
}

fn function(rule: RuleId) -> Ident {
    format_ident!("__value_{}", rule.0)
}

pub fn kind(rule: RuleId) -> u32 {
    grammar_compiler::values::FIRST_RULE + rule.0
}

/// The enum for the values of a chain, and its variant for `member`.
fn chain_names(rule: &TypedRule, member: RuleId) -> [Ident; 2] {
    [format_ident!("__Chain{}", rule.chain[0].0), format_ident!("Rule{}", member.0)]
}

impl Writer<'_> {
    pub fn private(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private)
    }

    pub fn error(&self) -> TokenStream {
        let runtime = &self.runtime;
        self.own_error.clone().unwrap_or_else(|| quote!(#runtime::Error))
    }

    pub fn functions(&self) -> TokenStream {
        let rules = self.values.rules.iter().map(|rule| self.rule(rule));
        let kinds = self.values.rules.iter().map(|rule| kind(rule.id));
        let calls = self.values.rules.iter().map(|rule| self.call(&function(rule.id)));
        let run_head = self.head(&format_ident!("__run_and_drop"), None, &quote!(()));
        hidden! {
            #(#rules)*

            #run_head {
                match __node.kind() {
                    #(#kinds => { let _ = #calls?; })*
                    _ => {}
                }
                ::core::result::Result::Ok(())
            }
        }
    }

    /// The function `name`, which evaluates a whole tree whose root is of `rule`.
    pub fn root(&self, name: &Ident, rule: &TypedRule) -> TokenStream {
        let (head, call) =
            (self.head(name, None, &self.ty(&rule.ty)), self.call(&function(rule.id)));
        let rest = self.values.can_recover().then(|| {
            let catch = self.catch();
            hidden!(if __value.is_err() { #catch })
        });
        hidden!(#head { let __value = #call; #rest __value })
    }

    /// All of a function but its body. `more` is a last parameter.
    fn head(&self, name: &Ident, more: Option<TokenStream>, ty: &TokenStream) -> TokenStream {
        let (input, private, error) = (&self.input, self.private(), self.error());
        let (generics, context, bounds) =
            (self.context.generics(), self.context.parameters(), self.context.where_clause());
        hidden! {
            fn #name<#generics>(
                __evaluation: &mut #private::Evaluation<'input, '_, #input, #error>,
                __node: #private::ValueNode<'_>,
                #more
                #context
            ) -> ::core::result::Result<#ty, #private::Failure> #bounds
        }
    }

    fn call(&self, name: &Ident) -> TokenStream {
        self.call_with(name, None)
    }

    fn call_with(&self, name: &Ident, more: Option<TokenStream>) -> TokenStream {
        let (generics, context) = (self.context.turbofish(), self.context.arguments());
        hidden!(#name #generics(__evaluation, __node, #more #context))
    }

    /// After a failure under `node`: returns it, unless the evaluation is recovering.
    fn catch(&self) -> TokenStream {
        let run = self.call(&format_ident!("__run_and_drop"));
        hidden!(__evaluation.catch(__node, |__evaluation, __node| #run)?;)
    }

    /// `value` as a `Result`, which is an error only while recovering. `catch` finds the errors of the
    /// rules after a failure, but a group is no rule, so what may come before one is evaluated with this.
    fn attempt(&self, value: &TokenStream) -> TokenStream {
        let (private, catch) = (self.private(), self.catch());
        hidden!({
            let __value = #private::act::<::core::result::Result<_, #private::Failure>>(|| ::core::result::Result::Ok(#value));
            if __value.is_err() { #catch }
            __value
        })
    }

    /// A span that errors show at `place`, and that is the macro's own.
    fn at(&self, place: Place) -> Span {
        Span::mixed_site().located_at(self.written.ends(place).0)
    }

    fn rule(&self, rule: &TypedRule) -> TokenStream {
        let (ty, site) = (self.ty(&rule.ty), Site { rule, is_first: true });
        let choice = self.choice(&rule.alternatives, Some(&ty), true, site);
        let ready = (!rule.chain.is_empty()).then(|| hidden!(let mut __ready = __ready?;));
        let mut body = hidden!(#ready __evaluation.enter(__node)?; let __value: #ty = #choice; ::core::result::Result::Ok(__value));
        if let Some(fallback) = rule.fallback() {
            let (private, catch, value) =
                (self.private(), self.catch(), self.alternative(fallback, Some(&ty), site));
            body = hidden! {
                let __value = #private::act::<::core::result::Result<#ty, #private::Failure>>(|| { #body });
                if __value.is_ok() { return __value; }
                #catch
                ::core::result::Result::Ok(#value)
            };
        }
        let head = self.head(&function(rule.id), None, &ty);
        if rule.chain.is_empty() {
            return hidden!(#head { #body });
        }
        let (ready, private) = (self.ready(rule), self.private());
        let link_head = self.head(
            &link(rule.id),
            Some(hidden!(__ready: ::core::result::Result<#ready, #private::Failure>,)),
            &ty,
        );
        let definitions = (rule.chain[0] == rule.id).then(|| self.chain(rule));
        let (below, link) =
            (self.call(&below(rule)), self.call_with(&link(rule.id), Some(hidden!(__ready,))));
        hidden! {
            #definitions
            #head { __evaluation.enter(__node)?; let __ready = #below; #link }
            #link_head { #body }
        }
    }

    /// The type of the value that a chain has ready.
    fn ready(&self, rule: &TypedRule) -> TokenStream {
        let [chain, _] = chain_names(rule, rule.id);
        let types =
            rule.chain.iter().filter_map(|&it| self.values.rule(it)).map(|it| self.ty(&it.ty));
        hidden!(::core::option::Option<#chain<#(#types),*>>)
    }

    /// The loop that evaluates all of a chain that lies under a node. A failure is passed up the chain
    /// as a value is, since a link may have a `!`.
    fn chain(&self, rule: &TypedRule) -> TokenStream {
        let ([chain, _], head) =
            (chain_names(rule, rule.id), self.head(&below(rule), None, &self.ready(rule)));
        let variants: Vec<Ident> =
            rule.chain.iter().map(|&it| chain_names(rule, it)[1].clone()).collect();
        let kinds: Vec<u32> = rule.chain.iter().map(|&it| kind(it)).collect();
        let links = rule.chain.iter().map(|&it| self.call_with(&link(it), Some(hidden!(__ready,))));
        hidden! {
            enum #chain<#(#variants),*> { #(#variants(#variants)),* }

            #[inline]
            #head {
                let mut __ready = ::core::result::Result::Ok(::core::option::Option::None);
                for __node in __node.chain(|__kind| ::core::matches!(__kind, #(#kinds)|*)) {
                    __ready = match __node.kind() {
                        #(#kinds => #links.map(|__value| ::core::option::Option::Some(#chain::#variants(__value))),)*
                        _ => __ready,
                    };
                }
                __ready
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
        let last = alternatives.iter().rposition(|it| !it.is_fallback);
        if last.is_none() {
            return quote!(::core::unreachable!());
        }
        let matching = (0_u32..).zip(alternatives).filter(|(_, it)| !it.is_fallback);
        let arms = matching.map(|(number, alternative)| {
            let pattern = if Some(number as usize) == last { quote!(_) } else { quote!(#number) };
            let value = self.alternative(alternative, ty, site);
            if is_used {
                hidden!(#pattern => #value)
            } else {
                hidden!(#pattern => { let _ = #value; })
            }
        });
        hidden!(match __node.alternative() { #(#arms)* })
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
                let runtime = located_at(&self.runtime, span);
                quote_spanned!(span=> #runtime::__private::text::<#ty, _>(#text))
            }
            None => text,
        };
        let (mut statements, mut labels) = (Vec::new(), Vec::new());
        let goes_on = self.values.can_recover()
            && alternative.parts.iter().any(|it| it.value.has_fallible_group());
        let mut attempted = Vec::new();
        let mut last = quote_spanned!(span=> __result);
        for (index, Part { binding, value }) in alternative.parts.iter().enumerate() {
            let pattern = match binding {
                // Labels are bound after the context, so that they hide it and it cannot hide them.
                Binding::Label(place) => {
                    let (name, label) = (
                        format_ident!("__part{index}", span = self.at(*place)),
                        self.written.tokens(*place),
                    );
                    labels.push(hidden!(let #label = #name;));
                    quote!(#name)
                }
                Binding::Result => last.clone(),
                Binding::Dropped => quote!(_),
            };
            if *binding == Binding::Result && matches!(value, Value::Text { .. } | Value::WholeText)
            {
                last = as_text(last);
            }
            let (child, code) = (
                value.has_node().then(|| hidden!(let __node = __children.part();)),
                self.value(value, site),
            );
            if goes_on && value.has_node() {
                let (outcome, code) =
                    (format_ident!("__outcome{index}", span = span), self.attempt(&code));
                statements.push(hidden!(let #outcome = { #child #code };));
                attempted.push(
                    hidden!(let #pattern = #outcome.map_err(|_| __evaluation.fail_after(__node))?;),
                );
            } else {
                statements.push(hidden!(let #pattern = { #child #code };));
            }
            site.is_first &= !value.has_node();
        }
        statements.extend(attempted);
        if self.values.can_recover() && !alternative.is_fallback {
            statements.push(hidden!(__evaluation.check_whole(__node)?;));
        }
        let result = match &alternative.result {
            Outcome::Action(action) => {
                let (context, body) = (self.context.bindings(), self.written.tokens(action.body));
                statements.push(quote!(#context #(#labels)*));
                match (action.is_fallible, &self.own_error) {
                    (false, _) => hidden!(#private::act #known(|| #body)),
                    (true, None) => hidden!(__evaluation.try_act #known(__node, || #body)?),
                    (true, Some(_)) => hidden!(__evaluation.try_own_act #known(__node, || #body)?),
                }
            }
            Outcome::Part => last,
            Outcome::Text => {
                let text = quote_spanned!(span=> __text);
                statements.push(hidden!(let #text = __evaluation.text(__node);));
                as_text(text)
            }
            Outcome::Nothing => TokenStream::new(),
        };
        quote_spanned!(span=> { let mut __children = __node.children(); #(#statements)* #result })
    }

    /// The value of `node`.
    fn value(&self, value: &Value, site: Site<'_>) -> TokenStream {
        match value {
            Value::Span => hidden!(__node.span()),
            Value::WholeText | Value::Text { holds_rules: false } => {
                hidden!(__evaluation.text(__node))
            }
            Value::Text { holds_rules: true } => {
                let run = self.call(&format_ident!("__run_and_drop"));
                hidden!({
                    for __node in __node.children() { #run?; }
                    __evaluation.text(__node)
                })
            }
            Value::Rule(rule) if site.is_first && site.rule.chain.contains(rule) => {
                let ([chain, variant], call) =
                    (chain_names(site.rule, *rule), self.call(&function(*rule)));
                hidden!(match __ready.take() {
                    ::core::option::Option::Some(#chain::#variant(__value)) => __value,
                    _ => #call?,
                })
            }
            Value::Rule(rule) => {
                let call = self.call(&function(*rule));
                hidden!(#call?)
            }
            Value::Choice { alternatives, is_used } => {
                self.choice(alternatives, None, *is_used, site)
            }
            Value::Optional(element) => {
                let element = self.value(element, site);
                hidden!(match ::core::iter::Iterator::next(&mut __node.children()) {
                    ::core::option::Option::Some(__node) => ::core::option::Option::Some(#element),
                    ::core::option::Option::None => ::core::option::Option::None,
                })
            }
            Value::List { element, separator, is_used, place } => {
                let goes_on = self.values.can_recover() && value.has_fallible_group();
                let separator =
                    separator.as_ref().map(|it| self.value(it, Site { is_first: false, ..site }));
                self.list(&self.value(element, site), separator, is_used.then_some(*place), goes_on)
            }
        }
    }

    /// Evaluates each `element`, and collects them if the list is `used_at` some place. One that
    /// `goes_on` fails only at its end.
    fn list(
        &self,
        element: &TokenStream,
        separator: Option<TokenStream>,
        used_at: Option<Place>,
        goes_on: bool,
    ) -> TokenStream {
        let evaluate = |value: &TokenStream, then: TokenStream| {
            if !goes_on {
                return hidden!({ let __value = #value; #then });
            }
            let outcome = self.attempt(value);
            hidden!(match #outcome {
                ::core::result::Result::Ok(__value) => { #then }
                ::core::result::Result::Err(_) => __is_whole = false,
            })
        };
        let separator = separator.map(|value| {
            let value = evaluate(&value, hidden!(let _ = __value;));
            hidden!(if let ::core::option::Option::Some(__node) = ::core::iter::Iterator::next(&mut __children) { #value })
        });
        let (list, add) = match used_at.map(|place| self.at(place)) {
            Some(span) => (
                {
                    let runtime = located_at(&self.runtime, span);
                    quote_spanned!(span=> #runtime::__new_list!(::core::iter::Iterator::count(__node.children())))
                },
                hidden!(__list.push(__value);),
            ),
            None => (quote!(()), hidden!(let _ = __value;)),
        };
        let add = evaluate(element, add);
        let (before, after) = goes_on
            .then(|| {
                (
                    hidden!(let mut __is_whole = true;),
                    hidden!(if !__is_whole {
                        return ::core::result::Result::Err(__evaluation.fail_after(__node));
                    }),
                )
            })
            .unzip();
        hidden!({
            #before
            let (mut __list, mut __children) = (#list, __node.children());
            while let ::core::option::Option::Some(__node) = ::core::iter::Iterator::next(&mut __children) {
                #add
                #separator
            }
            #after
            __list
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
