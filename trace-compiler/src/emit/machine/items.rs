//! Puts a machine's types and methods together.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use super::beginning::Beginning;
use super::body_items::Home;
use super::interface::Interface;
use super::methods::Writer;
use super::names::written_pauses;
use super::stored;
use super::types::Types;
use crate::lower::{Cfg, Method, Storage};
use crate::resolve::program::Program;
use crate::syntax::Source;
use crate::syntax::tokens::{as_generated, generated};

/// `runtime` is the path of the run-time library. `dead_code` goes where it is compiled but never run.
pub fn definition(
    program: &Program<'_>,
    cfg: &Cfg,
    runtime: &TokenStream,
    docs: Option<Attribute>,
    dead_code: TokenStream,
) -> TokenStream {
    let interface = Interface::new(program.source, runtime, Beginning::of(program, cfg));
    let storage = Storage::of(program, cfg, interface.can_finish);
    let (variables, states) = (&program.variables, &program.flow.states);
    let types = Types { interface: &interface, storage: &storage, variables, states };
    let writer = Writer { program, cfg, interface: &interface, storage: &storage, types };
    let bodies = [(Method::Start, dead_code), (Method::Resume, quote!()), (Method::Feed, quote!())];
    let methods = interface.methods(
        bodies.map(|(method, dead_code)| writer.body(method, dead_code)),
        types.waiting_in(),
    );
    let items = interface.items.at(Home::AroundMethods);
    let methods =
        if items.is_empty() { methods } else { quote!(const _: () = { #items #methods };) };
    let enums = interface.enums(storage.pauses.iter().map(|pause| types.variant(pause)).collect());
    let types = stored::types(types, docs);
    quote!(#types #enums #methods)
}

/// An `impl` of the machine's type that holds `items`.
pub fn inherent(source: &Source, items: TokenStream) -> TokenStream {
    let runtime = TokenStream::new();
    let Interface { name, sig, .. } = Interface::new(source, &runtime, Beginning::guess(source));
    let (generics, arguments, bounds) = sig.generics.split_for_impl();
    quote!(impl #generics #name #arguments #bounds { #items })
}

/// The machine's interface with `stub` for each body, beside `sketch`, the body of a function with the
/// program's signature.
pub fn outline(
    source: &Source,
    runtime: &TokenStream,
    stub: &TokenStream,
    sketch: Option<TokenStream>,
) -> TokenStream {
    let interface = Interface::new(source, runtime, Beginning::guess(source));
    let types =
        Types { interface: &interface, storage: &Storage::default(), variables: &[], states: &[] };
    let types = stored::outline(types, stub);
    let methods = interface.methods([stub, stub, stub].map(Clone::clone), stub.clone());
    let enums = interface.enums(written_pauses(source));
    let sketch = sketch.map(|body| {
        let mut sig = source.function.sig.clone();
        sig.ident.set_span(generated(sig.ident.span()));
        quote!(const _: () = { #sig { #body } };)
    });
    // The rows may not show that it can finish before its first pause.
    let start = (!interface.beginning.finishes)
        .then(|| inherent(source, interface.constructor(true, stub)));
    let methods = as_generated(quote!(#methods #start));
    quote!(#types #enums #methods #sketch)
}
