//! `#[from_traces(machine)]`: the program as a type that pauses before each operation with an input.
//!
//! The program is written out three times, each as structured code: up to its first pause, from any
//! pause to the next, and from any pause on through a whole iterator of inputs.

mod channel;
mod interface;
mod methods;
mod storage;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use crate::emit;
use crate::resolve::program::Program;
use crate::syntax::Source;
use methods::{Method, Writer};
use storage::Storage;

pub use interface::{Beginning, Interface, camel_case, type_names};

/// `runtime` is the path of the run-time library. `unrun` goes where it is compiled but never run.
pub fn machine(
    program: &Program<'_>,
    runtime: &TokenStream,
    docs: Option<Attribute>,
    unrun: TokenStream,
) -> TokenStream {
    let interface = Interface::new(program.source, runtime, Beginning::of(program));
    let storage = Storage::of(program, interface.can_finish);
    let writer = Writer { program, interface: &interface, storage: &storage };
    let bodies = [(Method::Start, unrun), (Method::Resume, quote!()), (Method::Feed, quote!())];
    let methods = interface.methods(
        bodies.map(|(method, unrun)| writer.body(method, unrun)),
        storage.waiting_in(&interface),
    );
    let (types, names) =
        (storage.declare(&interface, docs), storage.pauses.iter().map(|pause| pause.name.clone()));
    let enums = interface.enums(names.collect());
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
    let types = Storage::default().declare(&interface, None);
    let methods = interface.methods([stub, stub, stub].map(Clone::clone), stub.clone());
    let enums = interface.enums(interface::written_pauses(source));
    let sketch = sketch.map(|body| {
        let sig = &source.function.sig;
        quote!(const _: () = { #[allow(dead_code)] #sig { #body } };)
    });
    let items = emit::prelude(&source.function, |_| interface.needs_body_items(), false);
    quote!(#types #enums #items #[allow(unused_variables, unused_mut)] #methods #sketch)
}
