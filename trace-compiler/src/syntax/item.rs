//! Reads the whole item, from its tokens to a [`Source`].

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{AttrStyle, Item};

use super::ast::{Options, Source, Variable, output_variable};
use super::fault::{Fault, Faults, ItemFault};
use super::hoist::hoist;
use super::hygiene::Hygiene;
use super::sorter::{Sorter, stub};
use super::tokens::as_generated;
use super::trace_bodies::TraceBodies;
use super::{flow, fragments, serde, test_helpers, trace, wrapped};
use crate::invocation::invocation;

/// On failure, gives what is left of the item, for its users to compile against.
pub fn parse(options: Options, item: TokenStream) -> (Result<Source, TokenStream>, Faults) {
    let mut faults = Faults::default();
    let item = fragments::protect(item, &mut faults);
    (item.and_then(|item| source(options, item, &mut faults)), faults)
}

fn source(
    options: Options,
    tokens: TokenStream,
    faults: &mut Faults,
) -> Result<Source, TokenStream> {
    let mut bodies = TraceBodies::default();
    let item = syn::parse2(bodies.take(tokens.clone())).map_err(|error| {
        faults.add(error.span(), Fault::Item(ItemFault::Unreadable(error)));
        tokens.clone()
    })?;
    let mut sorter = Sorter::new(options.machine.is_some(), faults);
    let mut module = match item {
        Item::Fn(item) => {
            if let Some(fault) = wrapped::fault(&item) {
                faults.add(Span::call_site(), Fault::Item(fault));
                let attrs = item.attrs.iter().filter(|it| matches!(it.style, AttrStyle::Outer));
                let stub = stub(&item.vis, &item.sig);
                return Err(quote!(#(#attrs)* #stub));
            }
            sorter.function(item);
            None
        }
        Item::Mod(item) if item.content.is_some() => Some(sorter.module(item)),
        other => {
            let rest = sorter.strip(syn::parse2(tokens).unwrap_or(other));
            faults.add(Span::call_site(), Fault::Item(ItemFault::WrongKind));
            return Err(rest);
        }
    };
    let Sorter { function, operations, predicates, flows, mut traces, .. } = sorter;
    traces.iter_mut().for_each(|trace| bodies.put_back(trace));
    let Some(mut function) = function else {
        let shell = module.map(|module| module.shell);
        let at = shell.as_ref().map_or(Span::call_site(), |shell| shell.ident.span());
        faults.add(at, Fault::Item(ItemFault::NoProgram));
        // No lint looks at the macro's own code, which lacks its operations here.
        return Err(as_generated(quote!(#shell)));
    };

    if options.in_tests.is_some() {
        test_helpers::excuse(&traces, &mut function, module.as_mut());
    }

    let outputs = operations.iter().filter(|it| it.output.is_some());
    let outputs = outputs.map(|it| Variable {
        name: output_variable(&it.name),
        ty: it.output.clone(),
        is_parameter: false,
        starts_assigned: false,
    });
    function.outputs = outputs.collect();

    let before = faults.len();
    let flow = flows.iter().flat_map(|block| flow::parse(block, faults)).collect();
    let lacks_flow = faults.len() > before;
    let mut source = Source {
        options,
        function,
        module,
        operations,
        predicates,
        flow,
        traces: Vec::new(),
        lacks_traces: false,
        lacks_flow,
    };
    let hygiene = Hygiene::rename_in_program(&mut source, &tokens);
    if source.options.machine.is_some() {
        source.function.serde = serde::take_options(&mut source.function, faults);
    }
    if !invocation().is_editor {
        hoist(&mut source, &tokens);
    }
    let parse = |block| trace::parse(block, &source, &hygiene, faults);
    source.traces = traces.iter().filter_map(parse).collect();
    source.lacks_traces = source.traces.len() < traces.len();
    Ok(source)
}
