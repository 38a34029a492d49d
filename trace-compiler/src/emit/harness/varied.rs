//! The calls whose inputs the search chooses.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{FnArg, ReceiverKind, Type};
use trace_runtime::replay::search::ScalarKind;

use super::writer::{Harness, Mark};
use crate::emit::machine::{camel_case, type_names};
use crate::syntax::tokens::{local, name_of, refill, text};
use crate::vary::{CallFamily, Callee, HOLE, InputPlan, ListStyle, Template};

/// The statements before a call, its arguments, and the statements that show what it has changed.
struct Prepared {
    before: TokenStream,
    arguments: Vec<TokenStream>,
    after: TokenStream,
}

impl Harness<'_> {
    /// The body of each function, with the number that it is called by.
    pub(super) fn varied_calls(&self) -> Vec<(usize, TokenStream)> {
        let Some(plan) = self.exploring.and_then(|it| it.inputs) else { return Vec::new() };
        let (runtime, run, result) = (&self.runtime, local("__run"), local("__result"));
        let mut functions = Vec::new();
        for (id, family) in plan.families.iter().enumerate().filter(|it| plan.is_in_use(it.0)) {
            let (entry, prepared) = (plan.search.families[id].entry, self.prepare(family));
            let (Prepared { before, after, .. }, call) =
                (&prepared, self.varied_call(plan, family, &prepared));
            let body = quote!(#before match (#call) { #result => {
                #run.finish();
                #run.observe(#runtime::Shown(&#result).debug());
            } }; #after);
            functions.push((entry, self.mark(Mark::VariedCall(id), self.run_to_end(body))));
            let reference = self.reference(family, &prepared, &call);
            functions.extend(
                reference.map(|it| (entry + 1, self.mark(Mark::Reference, self.run_to_end(it)))),
            );
        }
        functions
    }

    fn prepare(&self, family: &CallFamily) -> Prepared {
        let (runtime, run, source) = (&self.runtime, local("__run"), self.program.source);
        let code = |part: usize| self.caller().outside(code(&family.parts[part], part, false));
        let (mut before, mut after) = (TokenStream::new(), TokenStream::new());
        for (around, part) in &family.set_up {
            let (around, value) =
                (self.caller().outside(around.code.clone()), part.map(code).into_iter());
            before.extend(quote!(#around #(#value;)*));
        }
        for (channel, &part) in family.inputs.iter().enumerate() {
            let (name, values) = (channel_name(channel), code(part));
            before.extend(quote!(let #name = #values;));
        }
        let arguments =
            family.arguments.iter().zip(&source.function.sig.inputs).map(|(&part, parameter)| {
                let (value, is_receiver) = (
                    code(part),
                    matches!(family.callee, Callee::Method(_)) && part == family.arguments[0],
                );
                if source.options.reference.is_none() || !is_mutable(parameter) {
                    return value;
                }
                let (name, borrow) =
                    (local(&format!("__argument{part}")), is_receiver.then(|| quote!(&mut)));
                before.extend(quote!(let #name = #borrow (#value);));
                after.extend(quote!(#run.observe(#runtime::Shown(&*#name).debug());));
                if is_receiver { quote!((*#name)) } else { quote!(&mut *#name) }
            });
        let arguments = arguments.collect();
        Prepared { before, arguments, after }
    }

    fn varied_call(
        &self,
        plan: &InputPlan,
        family: &CallFamily,
        prepared: &Prepared,
    ) -> TokenStream {
        let (runtime, run, value) = (&self.runtime, local("__run"), local("__value"));
        let call = match (&family.callee, &prepared.arguments[..]) {
            (Callee::Method(name), [receiver, rest @ ..]) => quote!((#receiver).#name(#(#rest),*)),
            (Callee::Path(path) | Callee::Method(path), all) => quote!(#path(#(#all),*)),
        };
        let watched = (0..self.variables.len()).filter(|&id| self.is_watched(id));
        let watchers = watched.map(|id| match self.variables[id].is_output() {
            true => quote!(|#run, #value| #run.observe(#runtime::Shown(#value).debug())),
            false => quote!(|_, _| {}),
        });
        let channels = (0..plan.channels.len()).map(channel_name);
        let extra = quote! {
            ::core::clone::Clone::clone(&#run) #(, #watchers)* #(, #runtime::Inputs::from_vec(#channels))*
        };
        self.caller().call(&call, &self.copy_name(), extra, self.added_generics())
    }

    /// Shows what the reference gives. If the run is not stopped then, it compares the two by `==`.
    fn reference(
        &self,
        family: &CallFamily,
        prepared: &Prepared,
        call: &TokenStream,
    ) -> Option<TokenStream> {
        let (source, Prepared { before, after, .. }) = (self.program.source, prepared);
        let (path, sig) = (
            self.caller()
                .outside(quote::ToTokens::into_token_stream(source.options.reference.as_ref()?)),
            &source.function.sig,
        );
        let [run, expected, actual] = ["__run", "__expected", "__actual"].map(local);
        let mut arguments = prepared.arguments.clone();
        if let (Callee::Method(_), Some(ReceiverKind::Reference(_, _, mutable))) =
            (&family.callee, sig.receiver().map(|it| &it.kind))
        {
            let receiver = &arguments[0];
            arguments[0] = quote!(&#mutable (#receiver));
        }
        let (inputs, awaits) =
            ((0..family.inputs.len()).map(channel_name), sig.asyncness.map(|_| quote!(.await)));
        let mut reference = quote!(#path(#(#arguments,)* #(&#inputs[..]),*) #awaits);
        if matches!(sig.safety, syn::Safety::Unsafe(_)) {
            reference = quote!(unsafe { #reference });
        }
        if source.options.machine.is_some() {
            let output = self.unwrapped_output(&expected);
            return Some(
                quote!(#before for #expected in #reference { #run.observe(::core::option::Option::Some(#output)); }),
            );
        }
        let rewind = quote!(::__from_traces::reader::rewind(););
        Some(quote! {
            { #before match (#reference) { #expected => #run.observe(::core::option::Option::Some(&#expected)) }; #after }
            #run.begin();
            #rewind #before
            match (#reference) { #expected => {
                #rewind #before
                match (#call) { #actual => #run.observe(::core::option::Option::Some(&(#actual == #expected))) };
            } };
        })
    }

    /// A machine's own outputs are seen before they are wrapped in its enum.
    fn unwrapped_output(&self, output: &Ident) -> TokenStream {
        let source = self.program.source;
        let operations: Vec<_> =
            source.operations.iter().filter(|it| it.output.is_some()).collect();
        if operations.iter().all(|it| text(&it.output) == text(&operations[0].output)) {
            return quote!(&#output);
        }
        let chosen = source.options.machine.as_ref().and_then(|it| it.name.as_ref()).map(name_of);
        let [.., name] = type_names(&name_of(&source.function.sig.ident), chosen.as_deref());
        let (name, variants) =
            (format_ident!("{name}"), operations.iter().map(|it| camel_case(&name_of(&it.name))));
        quote!(match &#output { #(#name::#variants(#output) => #output as &dyn ::core::fmt::Debug,)* })
    }
}

fn channel_name(channel: usize) -> Ident {
    local(&format!("__channel{channel}"))
}

fn is_mutable(parameter: &FnArg) -> bool {
    match parameter {
        FnArg::Receiver(it) => matches!(it.kind, ReceiverKind::Reference(_, _, Some(_))),
        FnArg::Typed(it) => matches!(&*it.ty, Type::Reference(it) if it.mutability.is_some()),
    }
}

/// Code that reads its values from `part` of the input. `is_nested` inside a closure or a `match`,
/// which no temporary outlives.
fn code(template: &Template, part: usize, is_nested: bool) -> TokenStream {
    let reader = quote!(::__from_traces::reader);
    match template {
        Template::Scalar { kind: ScalarKind::Byte, .. } => quote!(#reader::byte(#part)),
        Template::Scalar { kind: ScalarKind::Character, .. } => quote!(#reader::character(#part)),
        Template::Scalar { literal, .. } => quote!(#reader::number(#part, #literal)),
        Template::List(style, element) => {
            let element = code(element, part, true);
            let list = quote!(#reader::list(#part, || #element));
            match style {
                ListStyle::Text => quote!(#reader::text(#part)),
                ListStyle::Bytes => quote!(#reader::bytes(#part)),
                ListStyle::Array | ListStyle::Vec => list,
                ListStyle::Slice => quote!((&*#list.leak())),
                ListStyle::MutableSlice => quote!(#list.leak()),
            }
        }
        Template::Choice(all) => {
            let is_nested = is_nested || all.len() > 1;
            let mut arms = all.iter().map(|it| {
                let mut parts = it.parts.iter().map(|template| code(template, part, is_nested));
                match it.borrows().filter(|_| is_nested) {
                    Some(true) => quote!(#reader::leak(#(#parts)*)),
                    Some(false) => quote!((&*#reader::leak(#(#parts)*))),
                    None => fill(it.code.clone(), &mut parts),
                }
            });
            if all.len() == 1 {
                return arms.next().unwrap_or_default();
            }
            let cases = (0..all.len()).map(Literal::usize_unsuffixed);
            quote!((match #reader::choice(#part) { #(#cases => #arms,)* _ => ::core::unreachable!() }))
        }
    }
}

fn fill(code: TokenStream, parts: &mut dyn Iterator<Item = TokenStream>) -> TokenStream {
    let filled = code.into_iter().map(|token| match &token {
        TokenTree::Ident(name) if name == HOLE => parts.next().unwrap_or_default(),
        TokenTree::Group(group) => refill(group, fill(group.stream(), parts)).into(),
        _ => token.into(),
    });
    filled.collect()
}
